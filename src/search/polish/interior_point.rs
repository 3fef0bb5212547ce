//! Solves the minimax model by a primal-dual interior-point method, with Mehrotra's predictor and corrector.
//!
//! ```text
//! minimize    epigraph + damping |moves|^2 / 2
//! subject to  |center - point|^2 / 2 <= epigraph      for each distance constraint
//! ```
//!
//! and to the stops and the walls. Lengths are in radii, so the new radius is `sqrt(2 epigraph)`. A point's own
//! unknowns occur only in its own constraints, so they are eliminated first. The Schur complement that remains is
//! banded in the centers, with one full row for `epigraph`.
//!
//! S. Mehrotra, "On the implementation of a primal-dual interior point method", SIAM Journal on Optimization 2, 1992.

use geo_types::Coord;
use smallvec::SmallVec;

use super::model::{Constraint, Freedom, ModelPoint};
use crate::proof::number::Planar;
use crate::search::budget::WorkerBudget;
use crate::search::skyline::Skyline;

/// The method takes at most this many iterations. The model is not convex and may never converge, and its answer is
/// tested on the true covering anyway.
const MAX_ITERATIONS: u32 = 40;

/// A step goes this share of the way to where a slack or a multiplier would vanish. At 1 the next matrix would be
/// singular, and much less would slow the convergence.
const STEP_SHARE: f64 = 0.995;

/// The method stops when the duality gap and the violation are under this share of the gain. The next round builds a
/// new model, so more accuracy would be wasted.
const DUALITY_GAP_SHARE: f64 = 0.01;
/// It also stops when they are under this many squared radii, where rounding takes over.
const MIN_DUALITY_GAP: f64 = 2e-14;

/// A Newton matrix is tried this many times, with ten times the regularization after each failure. One that is still
/// not positive definite would give no useful step.
const MAX_FACTORINGS: u32 = 12;

/// A constraint costs this much work each time that the matrix is assembled.
const ROW_WORK: usize = 150;
/// Factoring does this many multiplications per unit of work, since its inner loop is vectorized.
const FACTOR_WORK_DIVISOR: usize = 3;

/// A model is not solved if its matrix takes more multiplications than this to factor. That is about a second, and each
/// iteration would need it.
const MAX_FACTOR_COST: usize = 2_000_000_000;

/// This is added to the diagonal of a fixed center. It dwarfs every other entry, so the center's step is zero to
/// rounding, and is far from overflow.
const FIXED_DIAGONAL: f64 = 1e40;

/// The move of each center in radii, and the share of the radius that the model predicts they gain.
pub struct Plan {
    pub moves: Vec<Coord>,
    pub gain: f64,
}

/// A constraint `value <= 0` with its gradients at the present iterate. At a solution, `value + slack = 0` and
/// `slack * multiplier = 0`.
#[derive(Clone, Copy, Default)]
struct Row {
    value: f64,
    by_center: Coord,
    by_point: Coord,
    slack: f64,
    multiplier: f64,
    slack_step: f64,
    multiplier_step: f64,
}

/// One model point's unknowns (`shift`) and rows: its distance constraints first, then any stops.
struct Block<'a> {
    point: &'a ModelPoint,
    shift: Coord,
    step: Coord,
    rows: SmallVec<[Row; 4]>,
    /// `L^-1`, for the Cholesky factor `L` of its own 2 by 2 matrix: the two diagonal entries and the one below.
    inverse_factor: [f64; 3],
    /// `L^-1` times the Newton matrix's entries between its unknowns and each column that it touches: x and y of each
    /// of its centers, and last the epigraph variable.
    couplings: SmallVec<[(usize, Coord); 7]>,
}

struct InteriorPoint<'a> {
    blocks: Vec<Block<'a>>,
    /// Where each center's x is among the unknowns. Its y follows, and the epigraph variable is last.
    columns: &'a [usize],
    /// The number of fixed centers, which come first.
    fixed: usize,
    unknowns: Vec<f64>,
    step: Vec<f64>,
    matrix: Skyline,
    damping: f64,
}

/// Solves the model, or returns `None` if it is empty or too large, or the moves are not finite. `expected_gain` sets
/// how far inside the constraints the method starts.
pub fn solve_model(
    points: &[ModelPoint],
    columns: &[usize],
    fixed: usize,
    damping: f64,
    expected_gain: f64,
    budget: &mut WorkerBudget,
) -> Option<Plan> {
    let mut first_columns: Vec<_> = (0..2 * columns.len()).map(|column| column & !1).chain([0]).collect();
    for point in points {
        let least = point.constraints.iter().map(|constraint| columns[constraint.center]).min()?;
        for row in
            point.constraints.iter().flat_map(|constraint| [columns[constraint.center], columns[constraint.center] + 1])
        {
            first_columns[row] = first_columns[row].min(least);
        }
    }
    if Skyline::cost(&first_columns) > MAX_FACTOR_COST || points.is_empty() {
        return None;
    }
    let mut solver = InteriorPoint::new(points, columns, fixed, Skyline::new(first_columns), damping, expected_gain);
    let row_count = solver.rows().count();
    let mut regularization = 0.0;
    for _ in 0..MAX_ITERATIONS {
        let duality_gap = solver.duality_gap(0.0);
        let violation = solver.rows().map(|row| row.value).fold(0.0, f64::max);
        if duality_gap.max(violation) <= (DUALITY_GAP_SHARE * solver.gain()).max(MIN_DUALITY_GAP)
            || budget.is_interrupted()
        {
            break;
        }
        regularization /= 4.0;
        let is_factored = (0..MAX_FACTORINGS).any(|_| {
            budget.spend(ROW_WORK * row_count);
            !budget.is_interrupted() && solver.factor(regularization, budget) || {
                regularization = (10.0 * regularization).max(damping).max(1e-4 / row_count as f64);
                false
            }
        });
        if !is_factored {
            break;
        }
        // Mehrotra's rule: the more of the duality gap the predictor would close, the less the corrector centers.
        solver.find_step(None);
        let centering = (solver.duality_gap(solver.longest_step()) / duality_gap).powi(3).max(1e-4);
        solver.find_step(Some(centering * duality_gap / row_count as f64));
        solver.advance((STEP_SHARE * solver.longest_step()).min(1.0));
    }
    let moves: Vec<_> = (0..columns.len()).map(|center| pair(&solver.unknowns, columns[center])).collect();
    moves.iter().all(|shift| shift.norm_squared().is_finite()).then(|| Plan { moves, gain: solver.gain() })
}

fn pair(values: &[f64], column: usize) -> Coord {
    Coord { x: values[column], y: values[column + 1] }
}

impl Block<'_> {
    /// The derivatives of the point's place by its two unknowns. That by an unused unknown is zero.
    fn axes(&self) -> [Coord; 2] {
        match self.point.freedom {
            Freedom::Free => [Coord { x: 1.0, y: 0.0 }, Coord { x: 0.0, y: 1.0 }],
            Freedom::Sliding { tangent, bend, .. } => [tangent + bend * self.shift.x, Coord::zero()],
            Freedom::Fixed { .. } | Freedom::Wall { .. } => [Coord::zero(); 2],
        }
    }

    /// The factor of `|center - point|^2 / 2 - epigraph` in its constraints: 1 for a point, and 0 for a wall.
    fn distance_factor(&self) -> f64 {
        if matches!(self.point.freedom, Freedom::Wall { .. }) { 0.0 } else { 1.0 }
    }

    /// Sets the value and the gradients of each row, at the present unknowns.
    fn linearize(&mut self, unknowns: &[f64], columns: &[usize]) {
        let epigraph = unknowns[unknowns.len() - 1];
        let axes = self.axes();
        let along = self.shift.x;
        let (moved, correction, stops) = match self.point.freedom {
            Freedom::Free => (self.shift, Coord::zero(), [None; 2]),
            Freedom::Sliding { tangent, bend, stops } => {
                ((tangent + bend * (along / 2.0)) * along, Coord::zero(), stops)
            }
            Freedom::Fixed { correction } | Freedom::Wall { correction, .. } => (Coord::zero(), correction, [None; 2]),
        };
        let constraints = self.point.constraints.iter().map(|constraint| {
            let shift = pair(unknowns, columns[constraint.center]);
            let separation = constraint.offset + constraint.at_point(shift) - moved;
            let projected = correction.dot(shift);
            if let Freedom::Wall { outward, room, .. } = self.point.freedom {
                return (
                    outward.dot(shift) + projected * projected / 2.0 - room,
                    outward + correction * projected,
                    Coord::zero(),
                );
            }
            (
                (separation.norm_squared() + projected * projected) / 2.0 - epigraph,
                constraint.at_center(separation) + correction * projected,
                -Coord { x: separation.dot(axes[0]), y: separation.dot(axes[1]) },
            )
        });
        let stops = stops
            .into_iter()
            .zip([-1.0, 1.0])
            .filter_map(|(stop, sign)| Some((sign * along - stop?, Coord::zero(), Coord { x: sign, y: 0.0 })));
        for (index, (value, by_center, by_point)) in constraints.chain(stops).enumerate() {
            if index == self.rows.len() {
                self.rows.push(Row::default());
            }
            self.rows[index] = Row { value, by_center, by_point, ..self.rows[index] };
        }
    }

    /// `L^-1 vector`.
    fn forward_solve(&self, vector: Coord) -> Coord {
        let [first, second, below] = self.inverse_factor;
        Coord { x: first * vector.x, y: below * vector.x + second * vector.y }
    }

    /// Adds this block's part of the Newton matrix, with its own unknowns eliminated. Returns whether its own matrix is
    /// positive.
    fn assemble(&mut self, matrix: &mut Skyline, columns: &[usize], diagonal: f64) -> bool {
        let epigraph = 2 * columns.len();
        let axes = self.axes();
        let distance_factor = self.distance_factor();
        let (correction, bend) = match self.point.freedom {
            Freedom::Free => (Coord::zero(), Coord::zero()),
            Freedom::Sliding { bend, .. } => (Coord::zero(), bend),
            Freedom::Fixed { correction } | Freedom::Wall { correction, .. } => (correction, Coord::zero()),
        };
        let mut xx = diagonal;
        let mut xy = 0.0;
        let mut yy = diagonal;
        let mut epigraph_coupling = Coord::zero();
        self.couplings.clear();
        for (index, &Row { by_center, by_point, slack, multiplier, .. }) in self.rows.iter().enumerate() {
            let weight = multiplier / slack;
            xx += weight * by_point.x * by_point.x;
            xy += weight * by_point.x * by_point.y;
            yy += weight * by_point.y * by_point.y;
            let Some(constraint) = self.point.constraints.get(index) else { continue };
            let center = constraint.center;
            let axes = axes.map(|axis| constraint.at_center(axis));
            xx += multiplier * (axes[0].norm_squared() - by_center.dot(bend));
            yy += multiplier * axes[1].norm_squared();
            let column = columns[center];
            let weighted = by_center * weight;
            matrix.add(
                column,
                column,
                multiplier * (distance_factor + correction.x * correction.x) + weighted.x * by_center.x,
            );
            matrix.add(column + 1, column, multiplier * correction.x * correction.y + weighted.x * by_center.y);
            matrix.add(
                column + 1,
                column + 1,
                multiplier * (distance_factor + correction.y * correction.y) + weighted.y * by_center.y,
            );
            matrix.add(epigraph, column, -weighted.x * distance_factor);
            matrix.add(epigraph, column + 1, -weighted.y * distance_factor);
            matrix.add(epigraph, epigraph, weight * distance_factor);
            self.couplings.push((column, by_point * weighted.x - Coord { x: axes[0].x, y: axes[1].x } * multiplier));
            self.couplings
                .push((column + 1, by_point * weighted.y - Coord { x: axes[0].y, y: axes[1].y } * multiplier));
            epigraph_coupling = epigraph_coupling - by_point * weight;
        }
        self.couplings.push((epigraph, epigraph_coupling));
        let second_pivot = (yy - xy * xy / xx).max(f64::EPSILON * yy);
        self.inverse_factor = [xx.sqrt().recip(), second_pivot.sqrt().recip(), -xy / xx / second_pivot.sqrt()];
        for index in 0..self.couplings.len() {
            self.couplings[index].1 = self.forward_solve(self.couplings[index].1);
            let (row, coupling) = self.couplings[index];
            self.couplings[..=index].iter().for_each(|&(column, other)| matrix.add(row, column, -coupling.dot(other)));
        }
        xx > 0.0
    }
}

impl<'a> InteriorPoint<'a> {
    fn new(
        points: &'a [ModelPoint],
        columns: &'a [usize],
        fixed: usize,
        matrix: Skyline,
        damping: f64,
        expected_gain: f64,
    ) -> Self {
        let block = |point| Block {
            point,
            shift: Coord::zero(),
            step: Coord::zero(),
            rows: SmallVec::new(),
            inverse_factor: [0.0; 3],
            couplings: SmallVec::new(),
        };
        let mut unknowns = vec![0.0; 2 * columns.len() + 1];
        unknowns[2 * columns.len()] = 0.5 + expected_gain;
        let mut solver = Self {
            blocks: points.iter().map(block).collect(),
            columns,
            fixed,
            step: unknowns.clone(),
            unknowns,
            matrix,
            damping,
        };
        solver.advance(0.0);
        // Start on the central path, where all products of slack and multiplier are equal. The multipliers are scaled
        // to sum to 1, as those of the distance constraints do at the optimum.
        let slack_of = |row: &Row| (-row.value).max(expected_gain);
        let product = solver.rows().map(|row| slack_of(row).recip()).sum::<f64>().recip();
        for row in solver.blocks.iter_mut().flat_map(|block| &mut block.rows) {
            row.slack = slack_of(row);
            row.multiplier = product / row.slack;
        }
        solver
    }

    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.blocks.iter().flat_map(|block| &block.rows)
    }

    fn gain(&self) -> f64 {
        1.0 - (2.0 * self.unknowns[2 * self.columns.len()]).max(0.0).sqrt()
    }

    /// The duality gap after this much of the step.
    fn duality_gap(&self, length: f64) -> f64 {
        self.rows()
            .map(|row| (row.slack + length * row.slack_step) * (row.multiplier + length * row.multiplier_step))
            .sum()
    }

    /// The largest multiple of the step, up to `1 / STEP_SHARE`, that keeps the slacks and multipliers from going
    /// negative.
    fn longest_step(&self) -> f64 {
        self.rows()
            .map(|row| (-row.slack_step / row.slack).max(-row.multiplier_step / row.multiplier))
            .fold(STEP_SHARE, f64::max)
            .recip()
    }

    fn factor(&mut self, regularization: f64, budget: &mut WorkerBudget) -> bool {
        self.matrix.clear();
        let diagonal = self.damping + regularization;
        (0..2 * self.columns.len()).for_each(|column| self.matrix.add(column, column, diagonal));
        for column in self.columns[..self.fixed].iter().flat_map(|&x| [x, x + 1]) {
            self.matrix.add(column, column, FIXED_DIAGONAL);
        }
        self.blocks.iter_mut().all(|block| block.assemble(&mut self.matrix, self.columns, diagonal))
            && self.matrix.factor(|cost| {
                budget.spend(cost / FACTOR_WORK_DIVISOR);
                !budget.is_interrupted()
            })
    }

    /// Finds the predictor step if `target` is `None`, and otherwise the corrector, which aims each product of slack
    /// and multiplier at `target`. The corrector uses the predictor that is stored.
    fn find_step(&mut self, target: Option<f64>) {
        let epigraph = 2 * self.columns.len();
        self.step.iter_mut().zip(&self.unknowns).for_each(|(step, unknown)| *step = -self.damping * unknown);
        self.step[epigraph] = -1.0;
        for block in &mut self.blocks {
            let mut own = block.shift * -self.damping;
            let distance_factor = block.distance_factor();
            for (index, row) in block.rows.iter_mut().enumerate() {
                let product = target.map_or(0.0, |target| target - row.slack_step * row.multiplier_step);
                // Until the system is solved, this holds what the new multiplier would be if no unknown moved.
                row.multiplier_step = (product + row.multiplier * (row.value + row.slack)) / row.slack;
                own = own - row.by_point * row.multiplier_step;
                if let Some(&Constraint { center, .. }) = block.point.constraints.get(index) {
                    self.step[self.columns[center]] -= row.by_center.x * row.multiplier_step;
                    self.step[self.columns[center] + 1] -= row.by_center.y * row.multiplier_step;
                    self.step[epigraph] += row.multiplier_step * distance_factor;
                }
            }
            block.step = block.forward_solve(own);
            block.couplings.iter().for_each(|&(column, coupling)| self.step[column] -= coupling.dot(block.step));
        }
        self.matrix.solve(&mut self.step);
        for block in &mut self.blocks {
            let reduced =
                block.couplings.iter().fold(block.step, |sum, &(column, coupling)| sum - coupling * self.step[column]);
            let [first, second, below] = block.inverse_factor;
            let distance_factor = block.distance_factor();
            block.step = Coord { x: first * reduced.x + below * reduced.y, y: second * reduced.y };
            for (index, row) in block.rows.iter_mut().enumerate() {
                let of_constraint = |&Constraint { center, .. }: &Constraint| {
                    row.by_center.dot(pair(&self.step, self.columns[center])) - self.step[epigraph] * distance_factor
                };
                let change =
                    row.by_point.dot(block.step) + block.point.constraints.get(index).map_or(0.0, of_constraint);
                row.slack_step = -(row.value + row.slack) - change;
                row.multiplier_step += row.multiplier / row.slack * change - row.multiplier;
            }
        }
    }

    fn advance(&mut self, length: f64) {
        self.unknowns.iter_mut().zip(&self.step).for_each(|(unknown, step)| *unknown += length * step);
        for block in &mut self.blocks {
            block.shift = block.shift + block.step * length;
            for row in &mut block.rows {
                row.slack += length * row.slack_step;
                row.multiplier += length * row.multiplier_step;
            }
            block.linearize(&self.unknowns, self.columns);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use smallvec::smallvec;

    use super::*;
    use crate::search::budget::{Effort, SharedBudget};

    /// A center at 0 serves points at 1 and -1/2. It is best at 1/4, where the radius is 3/4.
    #[test]
    fn a_center_moves_to_the_middle_of_two_points() {
        let points = [1.0, -0.5].map(|x: f64| ModelPoint {
            constraints: smallvec![Constraint::planar(0, Coord { x: -x, y: 0.0 })],
            freedom: Freedom::Fixed { correction: Coord::zero() },
        });
        let shared = SharedBudget::new(Effort::Work(1_000_000_000), 1, &|_| ControlFlow::Continue(()));
        let plan = solve_model(&points, &[0], 0, 1e-6, 1e-2, &mut shared.budget(1, 1.0, 0.0)).unwrap();
        assert!((plan.moves[0] - Coord { x: 0.25, y: 0.0 }).norm() < 0.01);
        assert!((plan.gain - 0.25).abs() < 0.01);
    }
}
