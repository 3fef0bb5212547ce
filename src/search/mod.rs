//! The search for centers: the continuous p-center problem (the least radius for n disks) and its inverse, the fewest
//! disks of a given radius. It works in plain floats and is trusted for nothing: every radius that leaves it has been
//! proved by `crate::proof`.
//!
//! ```text
//! radius_search, count_search     for each objective: share the effort among the methods that suit the `shape`
//!   lattice                       the covering to beat
//!   set_cover                     fewer disks of one radius, window by window
//!   multistart                    independent workers for one count
//!     basin_hopping               the method for wide regions
//!       proposal                  a fresh start, or a perturbed local optimum
//!       descent                   minimizes a smooth penalty on the uncovered area
//!     chebyshev_iteration         the method of Ushakov and Lebedev ("the paper")
//!   polish                        minimizes the covering radius itself
//! models                          listed sites, backup cover, unequal disks and shares
//! route                           orders the centers into a round trip
//! gap, lower_bound                look for proofs that no centers do much better
//! ```
//!
//! Points and lengths are in the coordinates of a `Sketch`: the region's boundary as polylines, scaled to about unit
//! size. A length "in radii" is a multiple of the covering radius, or of an estimate of it. Work is counted in the
//! units of `budget`.

mod basin_hopping;
mod budget;
mod candidate;
mod chebyshev_iteration;
mod count_search;
mod descent;
mod error;
mod estimate;
mod feasible;
mod finish;
mod gap;
mod instance;
mod lattice;
mod layers;
mod lbfgs;
mod lower_bound;
mod models;
mod multistart;
mod options;
mod paper;
mod plain;
mod polish;
mod progress;
mod proposal;
mod radius_search;
mod random;
mod range_index;
mod rounding;
mod route;
mod sampler;
mod schedule;
mod set_cover;
mod shape;
mod skyline;
mod worker;

use std::time::Duration;

pub use self::error::SearchError;
pub use self::gap::{COUNT_GAP_SHARE, GapSearch};
pub use self::options::{Method, Options};
pub use self::paper::{characteristic_step, hexagonal_start, zone_step};
pub use self::progress::{Observer, Progress, Stage, interrupt_by};
pub use self::route::routed;
use crate::proof::number::Decimal;
use crate::proof::{Centers, Covering, Objective, Outcome, Problem, check_input};

/// A search for the fewest disks ends with a lower bound on their number, which gets this share of the default work of
/// a `GapSearch`, and at most this share of any time. It is small because the covering is what was asked for.
const COUNTING_SHARE: f64 = 0.15;
/// The work of that bound takes about this many seconds, so no more time is kept for it.
const COUNTING_SECONDS: f64 = 1.5;

/// Finds centers for a problem, and certifies them.
pub fn find_covering(problem: &Problem, options: &Options, observer: Observer) -> Result<Covering, SearchError> {
    let mut given = options.starts.iter().map(Centers::decimals).chain([problem.fixed()]);
    given.try_for_each(|centers| check_input(problem.region(), centers, options.precision.unwrap_or_default()))?;
    problem.check()?;
    let is_usable =
        |radius: &Decimal| *radius > 0.into() || radius.is_zero() && problem.region().isolated_points().is_some();
    if !problem.objective().radius().is_none_or(is_usable) {
        return Err(SearchError::Radius);
    }
    if !matches!(problem.objective(), Objective::FewestDisks(_) | Objective::FewestForShare(..)) {
        return search(problem, options, observer);
    }
    let part = |from: f64, to: f64| {
        move |progress: Progress| {
            observer(Progress { stage: Stage::Search, fraction: from + (to - from) * progress.fraction, ..progress })
        }
    };
    let share_of = |time: Duration| COUNTING_SHARE.min(COUNTING_SECONDS / time.as_secs_f64());
    let counting_share = if options.bounds_gap { 0.0 } else { options.time.map_or(COUNTING_SHARE, share_of) };
    let search_share = 1.0 - counting_share;
    let counting_time = options.time.map(|time| time.mul_f64(counting_share));
    let time = options.time.zip(counting_time).map(|(time, counting)| time.saturating_sub(counting));
    let covering = search(problem, &Options { time, ..options.clone() }, &part(0.0, search_share))?;
    if covering.outcome() != Outcome::Proved {
        return Ok(covering);
    } else if options.bounds_gap {
        return Ok(GapSearch::for_count(options.gap_time).bound_count_observed(&covering, observer));
    }
    let bounding = counting_time.into_iter().fold(GapSearch::new().effort(COUNTING_SHARE), GapSearch::time);
    Ok(bounding.bound_count_observed(&covering, part(search_share, 1.0)))
}

fn search(problem: &Problem, options: &Options, observer: Observer) -> Result<Covering, SearchError> {
    let starts = options.starts.iter().map(|start| problem.new_among(start)).collect();
    let has_equal_fixed = problem.fixed_centers().is_none_or(|fixed| fixed.radii().is_none());
    let is_plain = problem.fold() == 1 && problem.sites().is_none() && has_equal_fixed;
    match problem.objective() {
        Objective::LeastRadius(count) if is_plain => plain::least_radius(problem, options, *count, starts, observer),
        Objective::FewestDisks(radius) if is_plain => plain::fewest_disks(problem, options, radius, starts, observer),
        _ => models::solve(problem, options, starts, observer),
    }
}
