//! The search for lower bounds on the optimum: proofs that no centers do much better. It is trusted for nothing: a
//! bound is kept only once `proof::optimum` has checked its proof.
//!
//! | module | the proof that it looks for |
//! | --- | --- |
//! | `sequence` | by area and by the hexagonal covering; it then calls the others |
//! | `cells` | by the sides of the Voronoi cells, in a wide region |
//! | `apart` | more points than disks, no two of which fit in one disk |
//! | `groups` | points that cannot be partitioned among the disks |
//! | `diagrams` | forces against every type of Voronoi diagram, for a few disks |
//! | `packing` | weights on points, of which each disk holds too little |
//! | `trees` | branch and cut on finitely many points |
//!
//! The proofs that use the sites, and those about a share, are sought in `models::bounds`.

mod apart;
mod cells;
mod context;
mod deadline;
mod diagrams;
mod groups;
mod packing;
mod samples;
mod sequence;
mod target;
mod trees;

use std::ops::ControlFlow;
use std::time::Duration;

use self::context::BoundSearch;
use self::deadline::Deadline;
use self::sequence::try_each_proof;
use self::target::{BoundTarget, CountTarget, RadiusTarget};
use super::budget::{Effort, SharedBudget, WORK_PER_SECOND, WorkerBudget};
use super::models::bounds;
use super::progress::{Observer, Progress, Stage};
use crate::proof::optimum::BoundChecker;
use crate::proof::{Covered, Covering, NEVER};

/// An effort of 1 is this much work, about ten seconds. Most bounds improve with more, but slowly.
const WORK: f64 = 6e9;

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
    effort: f64,
    time: Option<Duration>,
}

impl Default for GapSearch {
    fn default() -> Self {
        Self::new()
    }
}

impl GapSearch {
    /// A search at the default effort.
    pub fn new() -> Self {
        Self { effort: 1.0, time: None }
    }

    /// A search that only a share of this time limits, or else one with that share of the default work.
    pub(crate) fn for_share_of(time: Option<Duration>, share: f64) -> Self {
        let part = |time: Duration| Duration::try_from_secs_f64(time.as_secs_f64() * share).unwrap_or(time);
        time.map_or(Self::new().effort(share), |time| Self { effort: f64::INFINITY, time: Some(part(time)) })
    }

    /// Does this many times the default work, which takes up to about ten seconds on one core. Work is
    /// counted, so without a [`time`](Self::time) the result is the same on every run and any number of threads.
    pub fn effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Stops after about this long, even if work is left. The last proof is then checked.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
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
        let deadline = Deadline::from_now(self.time);
        let checker = BoundChecker::new(covering.problem(), NEVER);
        let mut best = RadiusTarget::new(covering, &checker).best;
        if covering.problem().sites().is_some() {
            let found =
                self.spend(covering, deadline, &observer, |budget| bounds::radius_by_sites(&best, &checker, budget));
            best = found.filter(|found| found.radius_needed() > best.radius_needed()).unwrap_or(best);
        }
        if !is_open(&best, best.has_least_radius()) {
            return best;
        }
        let mut target = RadiusTarget::new(&best, &checker);
        self.run(&checker, covering.centers().count(), &mut target, deadline, &observer);
        target.best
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
        let deadline = Deadline::from_now(self.time);
        let checker = BoundChecker::new(covering.problem(), NEVER);
        let Some(mut target) = CountTarget::new(covering, &checker) else { return covering.clone() };
        let seek: Option<fn(&Covering, &BoundChecker, &mut WorkerBudget) -> _> = match covering.problem() {
            problem if problem.objective().is_partial() => Some(bounds::count_for_share),
            problem if problem.has_listed_sites() => Some(bounds::count_of_sites),
            _ => None,
        };
        if let Some(seek) = seek.filter(|_| !target.best.is_optimal()) {
            let found = self.spend(covering, deadline, &observer, |budget| seek(covering, &checker, budget));
            target.best =
                found.filter(|found| found.count_needed() > target.best.count_needed()).unwrap_or(target.best);
        }
        if !covering.problem().objective().is_partial() && is_open(&target.best, target.best.is_optimal()) {
            self.run(&checker, covering.centers().count(), &mut target, deadline, &observer);
        }
        target.best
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
        let deadline = Deadline::from_now(self.time);
        let checker = BoundChecker::new(covering.problem(), NEVER);
        let found =
            self.spend(covering, deadline, &observer, |budget| bounds::largest_share(covering, &checker, budget));
        let most = |own: &Covering| own.covered().and_then(Covered::most).cloned();
        found
            .filter(|found| most(covering).is_none_or(|old| most(found) < Some(old)))
            .unwrap_or_else(|| covering.clone())
    }

    /// The work that the effort allows, and that so many threads can do in the time.
    fn work(&self, threads: usize) -> u64 {
        let work_in_time =
            self.time.map_or(f64::INFINITY, |time| time.as_secs_f64() * WORK_PER_SECOND * threads as f64);
        (self.effort * WORK).max(1.0).min(work_in_time.max(1.0)) as u64
    }

    /// Gives a task the whole budget, which ends at the deadline.
    fn spend<T>(
        &self,
        covering: &Covering,
        deadline: Deadline,
        observer: Observer,
        task: impl FnOnce(&mut WorkerBudget) -> T,
    ) -> T {
        let relay = |progress| match observer(staged(progress, deadline)) {
            _ if deadline.share() >= 1.0 => ControlFlow::Break(()),
            flow => flow,
        };
        let shared = SharedBudget::new(Effort::Work(self.work(1)), covering.centers().count(), &relay);
        task(&mut shared.budget(1, 1.0, f64::NEG_INFINITY))
    }

    fn run(
        &self,
        checker: &BoundChecker,
        count: usize,
        target: &mut dyn BoundTarget,
        deadline: Deadline,
        observer: Observer,
    ) {
        let relay = |progress| observer(staged(progress, deadline));
        // Under a time limit, the clock must end the search before an estimate of the work does.
        let shared = SharedBudget::new(Effort::Work(self.work(2 * rayon::current_num_threads())), count, &relay);
        try_each_proof(&mut BoundSearch::new(
            checker,
            target,
            shared.budget(1, 1.0, f64::NEG_INFINITY),
            self.work(1),
            deadline,
        ));
    }
}

/// Whether the proofs of this module may raise a bound. None of them knows that a listed site takes only one disk.
fn is_open(covering: &Covering, is_met: bool) -> bool {
    let problem = covering.problem();
    !is_met && (problem.fold() == 1 || !problem.has_listed_sites())
}

fn staged(progress: Progress, deadline: Deadline) -> Progress {
    let fraction = progress.fraction.max(deadline.share()).min(1.0);
    Progress { stage: Stage::LowerBound, fraction, best_radius: None, ..progress }
}
