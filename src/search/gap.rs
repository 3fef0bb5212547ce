//! The public search for bounds on the optimum. It joins those of `lower_bound` with those of the planner's models.

use std::ops::ControlFlow;
use std::time::Duration;

use super::budget::WorkerBudget;
use super::lower_bound::{Allowance, Deadline};
use super::models::bounds;
use super::progress::Progress;
use crate::proof::optimum::BoundChecker;
use crate::proof::{Covered, Covering, NEVER};

/// Where the count is sought, its bound gets this share of any time for the gap. The bound on the radius matters less.
pub const COUNT_GAP_SHARE: f64 = 0.8;

/// A search for bounds on what any centers can reach: on the radius, the number of disks or the covered share.
///
/// The bounds are theorems. They hold under the covering's own rules: its fixed centers stay, and
/// the new ones keep to the region or the sites if they had to.
///
/// ```
/// let covering = diskcover::solve(&"rect:6,8".parse()?, 1)?;
/// let bounded = diskcover::GapSearch::new().bound_radius(&covering);
/// assert!(bounded.radius_needed().is_some_and(|needed| needed.to_f64() > 4.9999));
/// assert!(bounded.gap_percent().is_some_and(|percent| percent.to_f64() < 0.001));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct GapSearch {
    allowance: Allowance,
}

impl Default for GapSearch {
    fn default() -> Self {
        Self::new()
    }
}

impl GapSearch {
    /// A search at the default effort.
    pub fn new() -> Self {
        Self { allowance: Allowance { effort: 1.0, time: None } }
    }

    /// A search that only a share of this time limits, or else one with that share of the default work.
    pub(crate) fn for_share_of(time: Option<Duration>, share: f64) -> Self {
        let part = |time: Duration| Duration::try_from_secs_f64(time.as_secs_f64() * share).unwrap_or(time);
        time.map_or(Self::new().effort(share), |time| Self::new().effort(f64::INFINITY).time(part(time)))
    }

    /// The search for a bound on the count: with its share of this time, or else the whole default work.
    pub(crate) fn for_count(time: Option<Duration>) -> Self {
        time.map_or_else(Self::new, |_| Self::for_share_of(time, COUNT_GAP_SHARE))
    }

    /// Does this many times the default work, which takes up to about ten seconds on one core. Work is
    /// counted, so without a [`time`](Self::time) the result is the same on every run and any number of threads.
    pub fn effort(self, effort: f64) -> Self {
        Self { allowance: Allowance { effort, ..self.allowance } }
    }

    /// Stops after about this long, even if work is left. The last proof is then checked.
    pub fn time(self, time: Duration) -> Self {
        Self { allowance: Allowance { time: Some(time), ..self.allowance } }
    }

    /// The covering with a [`radius_needed`](Covering::radius_needed), no lower than any that it has.
    #[must_use]
    pub fn bound_radius(&self, covering: &Covering) -> Covering {
        self.bound_radius_observed(covering, |_| ControlFlow::Continue(()))
    }

    /// As [`bound_radius`](Self::bound_radius), and calls `observer` several times a second. If it
    /// breaks, the best bound so far is kept.
    #[must_use]
    pub fn bound_radius_observed(
        &self,
        covering: &Covering,
        observer: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Covering {
        let deadline = Deadline::from_now(self.allowance.time);
        let checker = BoundChecker::new(covering.problem(), NEVER);
        let seek = |budget: &mut WorkerBudget| bounds::radius_by_sites(covering, &checker, budget);
        let found = covering.problem().sites().and_then(|_| self.allowance.spend(covering, deadline, &observer, seek));
        let best = found.as_ref().filter(|found| found.radius_needed() > covering.radius_needed()).unwrap_or(covering);
        self.allowance.raise_radius(best, &checker, deadline, &observer)
    }

    /// The covering with a [`count_needed`](Covering::count_needed), no lower than any that it has,
    /// if its objective is the fewest disks. The search aims no higher than its own count.
    #[must_use]
    pub fn bound_count(&self, covering: &Covering) -> Covering {
        self.bound_count_observed(covering, |_| ControlFlow::Continue(()))
    }

    /// As [`bound_count`](Self::bound_count), with an observer as in
    /// [`bound_radius_observed`](Self::bound_radius_observed).
    #[must_use]
    pub fn bound_count_observed(
        &self,
        covering: &Covering,
        observer: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Covering {
        let deadline = Deadline::from_now(self.allowance.time);
        let checker = BoundChecker::new(covering.problem(), NEVER);
        let problem = covering.problem();
        let seek = if problem.objective().is_partial() { bounds::count_for_share } else { bounds::count_of_sites };
        let is_model = problem.objective().is_partial() || problem.has_listed_sites();
        let spend = || self.allowance.spend(covering, deadline, &observer, |budget| seek(covering, &checker, budget));
        let found = is_model.then(spend).flatten();
        let best = found.as_ref().filter(|found| found.count_needed() > covering.count_needed()).unwrap_or(covering);
        self.allowance.raise_count(best, &checker, deadline, &observer)
    }

    /// The covering with a share that no as many disks exceed, as [`Covered::most`](crate::Covered::most), if it has a
    /// [`covered`](Covering::covered) share. The bound is no higher than any that it has.
    #[must_use]
    pub fn bound_share(&self, covering: &Covering) -> Covering {
        self.bound_share_observed(covering, |_| ControlFlow::Continue(()))
    }

    /// As [`bound_share`](Self::bound_share), with an observer as in
    /// [`bound_radius_observed`](Self::bound_radius_observed).
    #[must_use]
    pub fn bound_share_observed(
        &self,
        covering: &Covering,
        observer: impl Fn(Progress) -> ControlFlow<()> + Sync,
    ) -> Covering {
        if covering.covered().is_none() {
            return covering.clone();
        }
        let deadline = Deadline::from_now(self.allowance.time);
        let checker = BoundChecker::new(covering.problem(), NEVER);
        let found = self
            .allowance
            .spend(covering, deadline, &observer, |budget| bounds::largest_share(covering, &checker, budget));
        let most = |own: &Covering| own.covered().and_then(Covered::most).cloned();
        found
            .filter(|found| most(covering).is_none_or(|old| most(found) < Some(old)))
            .unwrap_or_else(|| covering.clone())
    }
}
