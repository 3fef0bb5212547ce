//! Takes nearly optimal centers to a local minimum of the covering radius on the true boundary, to the last digits.
//!
//! Each round builds a minimax model of the covering (`model`, `walls`), solves it (`interior_point`), and measures the
//! true radius of the result. As in a trust-region method, moves are damped less after a round that gained what the
//! model predicted, and more after one that did not. The model is exact in the interior and of second order on a curve,
//! so few rounds are needed.

mod interior_point;
mod model;
mod walls;

use self::interior_point::solve_model;
use self::model::model_points;
pub use self::walls::half_planes;
use self::walls::walls;
use super::budget::WorkerBudget;
use super::feasible::Restrictions;
use crate::geometry::{CriticalKind, RestrictedVoronoi, Sketch};
use crate::proof::number::Planar;
pub use crate::search::skyline::dot;

/// A polish takes at most this many rounds. A few are usual, so this only ends one whose model keeps failing.
const MAX_ROUNDS: u32 = 60;

/// A diagram with more characteristic points than this is not polished. Its model would take gigabytes and minutes.
const MAX_POINTS: usize = 2_000_000;

/// A round that predicts and gains less than this share of the radius is the last. Smaller gains are rounding.
const CONVERGED: f64 = 1e-13;

/// The damping, times the number of centers, starts at this and is at least this after a failed round. Much less lets
/// loose centers move beyond where the model holds, and much more takes extra rounds.
const FIRST_DAMPING: f64 = 0.03;
/// It falls no lower than this, which keeps the Newton matrix regular for centers that no constraint holds.
const MIN_DAMPING: f64 = 1e-6;
/// The polish ends once it has risen past this, as the moves are then too short to gain anything.
const MAX_DAMPING: f64 = 1e7;

/// A polish is given up if this many rounds like the last would not reach the target. Fewer would drop optima that are
/// only slowed by the damping, and more would spend work on losers.
const LOOKAHEAD_ROUNDS: f64 = 10.0;

/// On a curved boundary, a point of the model costs this much work, for its tangent and curvature.
const FRAME_WORK: usize = 600;

/// A center that must be feasible costs this much work, for finding and testing the edges near it.
const WALLS_WORK: usize = 3_000;

/// Polishes until the radius converges, or is unlikely to get under `target`.
pub fn polish(
    sketch: &Sketch,
    restrictions: &Restrictions,
    mut diagram: RestrictedVoronoi,
    target: f64,
    budget: &mut WorkerBudget,
) -> RestrictedVoronoi {
    let columns = banded_order(sketch, &diagram);
    let mut damping = FIRST_DAMPING;
    // Both are first guesses, in radii. Later rounds take them from the last solution.
    let mut expected_gain = 1e-2;
    let mut leeway = 1e-3;
    // Boundary points that a failed round left too far from the centers. The next model includes them.
    let mut extra_peaks = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let is_too_large = diagram.critical_points.len() > MAX_POINTS;
        if diagram.radius == 0.0 || is_too_large || damping > MAX_DAMPING || budget.is_interrupted() {
            break;
        }
        let mut points = model_points(sketch, &diagram, &extra_peaks, leeway);
        if let Some(feasible) = &restrictions.feasible {
            let free = diagram.voronoi.sites.iter().copied().enumerate().skip(restrictions.fixed.len());
            points.extend(free.flat_map(|center| walls(feasible, center, diagram.radius)));
            budget.spend(WALLS_WORK * columns.len());
        }
        budget.spend(if sketch.is_curved() { FRAME_WORK * points.len() } else { 0 });
        let Some(plan) = solve_model(
            &points,
            &columns,
            restrictions.fixed.len(),
            damping / columns.len() as f64,
            expected_gain,
            budget,
        ) else {
            break;
        };
        let moved = diagram
            .voronoi
            .sites
            .iter()
            .zip(&plan.moves)
            .map(|(site, shift)| sketch.metric().shifted(*site, *shift * diagram.radius));
        let trial = budget.diagram(sketch, restrictions.enforced(moved.collect()));
        let gain = 1.0 - trial.radius / diagram.radius;
        let has_converged = plan.gain.abs() < CONVERGED && gain < CONVERGED;
        let went_as_planned = gain > 0.5 * plan.gain && gain > 0.0;
        if went_as_planned {
            damping = (damping / 10.0).max(MIN_DAMPING);
            extra_peaks.clear();
        } else {
            damping = (damping * 10.0).max(FIRST_DAMPING);
            let planned = diagram.radius * (1.0 - plan.gain);
            let surprises = trial
                .critical_points
                .iter()
                .filter(|critical| matches!(critical.kind, CriticalKind::Peak(..)) && critical.distance > planned);
            extra_peaks.extend(surprises.map(|critical| critical.point));
        }
        let longest_move = plan.moves.iter().map(|shift| shift.norm()).fold(0.0, f64::max);
        leeway = (if went_as_planned { leeway } else { leeway / 10.0 })
            .min(longest_move / 10.0)
            .min(plan.gain.abs())
            .max(CONVERGED);
        expected_gain = plan.gain.clamp(1e-6, 1e-2);
        if gain > 0.0 {
            diagram = trial;
        }
        if has_converged
            || (plan.gain > 0.0 && diagram.radius * (1.0 - LOOKAHEAD_ROUNDS * plan.gain.max(gain)) > target)
        {
            break;
        }
    }
    diagram
}

/// The matrix column of each center's x, by its rank along the region's longer side. Neighbours then have near columns,
/// which keeps the matrix banded.
fn banded_order(sketch: &Sketch, diagram: &RestrictedVoronoi) -> Vec<usize> {
    let sites = &diagram.voronoi.sites;
    let bounds = sketch.bounds();
    let position = |site: usize| if bounds.x.width() >= bounds.y.width() { sites[site].x } else { sites[site].y };
    let mut order: Vec<_> = (0..sites.len()).collect();
    order.sort_by(|&a, &b| position(a).total_cmp(&position(b)));
    let mut columns = vec![0; sites.len()];
    order.into_iter().enumerate().for_each(|(rank, site)| columns[site] = 2 * rank);
    columns
}
