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
pub use self::deadline::Deadline;
use self::sequence::try_each_proof;
use self::target::{BoundTarget, CountTarget, RadiusTarget};
use super::budget::{Effort, SharedBudget, WORK_PER_SECOND, WorkerBudget};
use super::progress::{Observer, Progress, Stage};
use crate::proof::Covering;
use crate::proof::optimum::BoundChecker;

/// An effort of 1 is this much work, about ten seconds. Most bounds improve with more, but slowly.
const WORK: f64 = 6e9;

/// What a search for a bound may spend.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// Times the default work.
    pub effort: f64,
    pub time: Option<Duration>,
}

impl Allowance {
    /// The covering with a bound on its radius, no lower than any that it has.
    pub fn raise_radius(
        &self,
        covering: &Covering,
        checker: &BoundChecker,
        deadline: Deadline,
        observer: Observer,
    ) -> Covering {
        let mut target = RadiusTarget::new(covering, checker);
        if !target.best.has_least_radius() {
            self.run(checker, covering.centers().count(), &mut target, deadline, observer);
        }
        target.best
    }

    /// The same for its count, if it has a radius to count disks for.
    pub fn raise_count(
        &self,
        covering: &Covering,
        checker: &BoundChecker,
        deadline: Deadline,
        observer: Observer,
    ) -> Covering {
        let Some(mut target) = CountTarget::new(covering, checker) else { return covering.clone() };
        if !covering.problem().objective().is_partial() && !target.best.is_optimal() {
            self.run(checker, covering.centers().count(), &mut target, deadline, observer);
        }
        target.best
    }

    /// The work that the effort allows, and that so many threads can do in the time.
    fn work(&self, threads: usize) -> u64 {
        let work_in_time =
            self.time.map_or(f64::INFINITY, |time| time.as_secs_f64() * WORK_PER_SECOND * threads as f64);
        (self.effort * WORK).max(1.0).min(work_in_time.max(1.0)) as u64
    }

    /// Gives a task the whole budget, which ends at the deadline.
    pub fn spend<T>(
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
        // None of these proofs knows that a listed site takes only one disk, which matters under a fold.
        if checker.problem().fold() > 1 && checker.problem().has_listed_sites() {
            return;
        }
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

fn staged(progress: Progress, deadline: Deadline) -> Progress {
    let fraction = progress.fraction.max(deadline.share()).min(1.0);
    Progress { stage: Stage::LowerBound, fraction, best_radius: None, ..progress }
}
