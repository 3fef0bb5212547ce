//! The budget of a search, in time or in work, and its division among the workers.
//!
//! Each operation charges a fixed estimate of its cost, in units of a nanosecond or two. Work is never timed, so a
//! search without a time limit gives the same centers on every run. The constants named `*_WORK` throughout the search
//! are these estimates: one that is too low lets the search run longer than planned, and one that is too high cuts it
//! short.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use geo_types::Coord;

use super::progress::{Observer, Progress, REPORT_INTERVAL, Stage};
use crate::geometry::{RestrictedVoronoi, Sketch};

/// A restricted Voronoi diagram costs this much work per center, for the triangulation and its circumcenters.
const DIAGRAM_CENTER_WORK: usize = 900;
/// It costs this much work per vertex of the sketch, for following the boundary through the cells.
const DIAGRAM_VERTEX_WORK: usize = 30;
/// It costs this much work per characteristic point on a curve, since each is found by iteration.
const CURVED_POINT_WORK: usize = 3_500;

/// The default work is this much per center, since more centers have more local optima to try.
const WORK_PER_CENTER: u64 = 150_000_000;
/// The default stops growing at this much work, so that an ordinary search takes a few seconds.
const MAX_WORK: u64 = 2_500_000_000;
/// The default is at least this much work per center, even past `MAX_WORK`, or a huge covering could not finish one
/// descent.
const DESCENT_WORK_PER_CENTER: u64 = 300_000;

/// A search by windows gets this much work per center, since each disk should be in some tens of them.
const WINDOW_WORK_PER_CENTER: u64 = 4_000_000;
/// That stops growing at this much work, about a quarter of a minute on two cores.
const MAX_WINDOW_WORK: u64 = 25_000_000_000;

/// One thread does about this much work in a second. It converts a time limit to work where a plan needs one.
pub const WORK_PER_SECOND: f64 = 7e8;

/// How long a search goes on.
#[derive(Clone, Copy, Debug)]
pub enum Effort {
    Time(Duration),
    Work(u64),
}

/// The work of a restricted Voronoi diagram of `count` centers, apart from its points on curves.
pub fn diagram_work(sketch: &Sketch, count: usize) -> usize {
    (DIAGRAM_CENTER_WORK * count + DIAGRAM_VERTEX_WORK * sketch.vertex_count()) * sketch.metric().work_factor()
}

impl Effort {
    /// The time if one is given, and otherwise the default work for `count` centers.
    pub fn of(time: Option<Duration>, count: usize) -> Self {
        let count = count as u64;
        time.map_or(
            Self::Work((WORK_PER_CENTER * count).min(MAX_WORK).max(DESCENT_WORK_PER_CENTER * count)),
            Self::Time,
        )
    }

    /// For a search that tries several counts or radii: the same time, or more work than `of` gives.
    pub fn for_many_turns(time: Option<Duration>, count: usize) -> Self {
        let for_windows = (WINDOW_WORK_PER_CENTER * count as u64).min(MAX_WINDOW_WORK);
        match Self::of(time, count) {
            Self::Work(work) => Self::Work((2 * work).max(for_windows)),
            time => time,
        }
    }

    /// The work that it stands for. For a time that is an estimate, for all threads together.
    pub fn work(self) -> f64 {
        match self {
            Self::Time(time) => time.as_secs_f64() * WORK_PER_SECOND * rayon::current_num_threads() as f64,
            Self::Work(work) => work as f64,
        }
    }

    /// A share of it, from 0 to 1.
    pub fn share(self, share: f64) -> Self {
        match self {
            Self::Time(time) => Self::Time(Duration::try_from_secs_f64(time.as_secs_f64() * share).unwrap_or(time)),
            Self::Work(work) => Self::Work((work as f64 * share) as u64),
        }
    }
}

/// The account that all workers share. Without a time limit, only a cancellation passes from it to running workers,
/// and its totals are read only while none runs. So the result does not depend on how their threads are scheduled.
pub struct SharedBudget<'a> {
    started: Instant,
    time: Option<Duration>,
    work: u64,
    count: AtomicUsize,
    spent: AtomicU64,
    /// The bits of the least radius so far. Floats that are not negative sort as their bits do.
    best_radius: AtomicU64,
    is_cancelled: AtomicBool,
    next_report: Mutex<Duration>,
    observer: Observer<'a>,
}

impl<'a> SharedBudget<'a> {
    pub fn new(effort: Effort, count: usize, observer: Observer<'a>) -> Self {
        let (time, work) = match effort {
            Effort::Time(time) => (Some(time), 0),
            Effort::Work(work) => (None, work),
        };
        Self {
            started: Instant::now(),
            time,
            work,
            count: AtomicUsize::new(count),
            spent: AtomicU64::new(0),
            best_radius: AtomicU64::new(f64::INFINITY.to_bits()),
            is_cancelled: AtomicBool::new(false),
            next_report: Mutex::new(Duration::ZERO),
            observer,
        }
    }

    /// The budget of one of `workers` workers. `scale` converts its radii to the region's units for the observer. It
    /// counts as spent once a radius of at most `stop_radius` is found.
    pub fn budget(&self, workers: usize, scale: f64, stop_radius: f64) -> WorkerBudget<'_> {
        let allowance = (self.work / workers as u64).max(1);
        WorkerBudget {
            shared: self,
            allowance,
            is_task: false,
            spent: 0,
            renewed_at: 0,
            reported: 0,
            scale,
            stop_radius,
            has_reached_stop_radius: false,
            is_interrupted: false,
        }
    }

    /// The budget of one task among many, which ends after this much work even under a time limit.
    pub fn task(&self, allowance: u64) -> WorkerBudget<'_> {
        let mut budget = self.budget(1, 1.0, f64::NEG_INFINITY);
        budget.allowance = allowance.max(1);
        budget.is_task = true;
        budget
    }

    /// The share of the time or work that is spent, as far as it has been reported.
    pub fn fraction(&self) -> f64 {
        match self.time {
            _ if self.is_cancelled.load(Relaxed) => f64::INFINITY,
            Some(time) => self.started.elapsed().as_secs_f64() / time.as_secs_f64().max(f64::MIN_POSITIVE),
            None => self.work_spent() as f64 / self.work.max(1) as f64,
        }
    }

    pub fn is_timed(&self) -> bool {
        self.time.is_some()
    }

    /// The work that is left. Under a time limit it is an estimate, for all threads together.
    pub fn work_left(&self) -> f64 {
        self.time.map_or(Effort::Work(self.work), Effort::Time).work() * (1.0 - self.fraction()).max(0.0)
    }

    /// Sets the number of centers that the observer is told.
    pub fn set_count(&self, count: usize) {
        self.count.store(count, Relaxed);
    }

    /// The work that the workers have reported. Each that is still running may hold back up to `CLOCK_INTERVAL`.
    pub fn work_spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    fn report_if_due(&self, elapsed: Duration) {
        let Ok(mut next_report) = self.next_report.try_lock() else { return };
        if elapsed >= *next_report {
            *next_report = elapsed + REPORT_INTERVAL;
            let fraction = self
                .time
                .map_or(self.spent.load(Relaxed) as f64 / self.work as f64, |time| elapsed.div_duration_f64(time));
            let best_radius = Some(f64::from_bits(self.best_radius.load(Relaxed))).filter(|radius| radius.is_finite());
            if (self.observer)(Progress {
                stage: Stage::Search,
                fraction: fraction.min(1.0),
                count: self.count.load(Relaxed),
                best_radius,
            })
            .is_break()
            {
                self.is_cancelled.store(true, Relaxed);
            }
        }
    }
}

/// One worker's account.
pub struct WorkerBudget<'a> {
    shared: &'a SharedBudget<'a>,
    allowance: u64,
    is_task: bool,
    spent: u64,
    renewed_at: u64,
    reported: u64,
    scale: f64,
    stop_radius: f64,
    has_reached_stop_radius: bool,
    is_interrupted: bool,
}

impl<'a> WorkerBudget<'a> {
    /// A worker reads the clock and reports after this much work, a fraction of a millisecond. Much less would make the
    /// threads contend for the shared account, and much more would overrun short time limits.
    const CLOCK_INTERVAL: u64 = 200_000;

    /// A worker may spend this multiple of its allowance to finish a polish, which would otherwise lose its last
    /// digits.
    const OVERDRAFT: f64 = 1.2;
    /// A task may spend this multiple, since its allowance can be less than one relaxation takes.
    const TASK_OVERDRAFT: f64 = 3.0;

    pub fn spend(&mut self, work: usize) {
        self.spent += work as u64;
        if self.spent - self.reported >= Self::CLOCK_INTERVAL {
            let shared = self.shared;
            let elapsed = self.shared.started.elapsed();
            shared.spent.fetch_add(self.spent - std::mem::replace(&mut self.reported, self.spent), Relaxed);
            shared.report_if_due(elapsed);
            self.is_interrupted = shared.is_cancelled.load(Relaxed) || shared.time.is_some_and(|time| elapsed >= time);
        }
    }

    /// Lets other threads report to the observer, and tells them whether it has cancelled the search.
    pub fn cancellation(&self) -> impl Fn() -> bool + Sync + use<'a> {
        let shared = self.shared;
        move || {
            shared.report_if_due(shared.started.elapsed());
            shared.is_cancelled.load(Relaxed)
        }
    }

    /// Begins a new allowance, which is this share of the last.
    pub fn renew(&mut self, share: f64) {
        self.renewed_at = self.spent;
        self.allowance = ((share * self.allowance as f64) as u64).max(1);
    }

    /// Whether even a polish under way must stop: the time is up, the search is cancelled, or the overdraft is spent.
    pub fn is_interrupted(&self) -> bool {
        let overdraft = if self.is_task { Self::TASK_OVERDRAFT } else { Self::OVERDRAFT };
        self.is_interrupted || ((self.is_task || self.shared.time.is_none()) && self.fraction() > overdraft)
    }

    /// The share of this worker's time or work that is spent. From 1 on, nothing new should be begun.
    pub fn fraction(&self) -> f64 {
        match self.shared.time {
            _ if self.is_interrupted || self.has_reached_stop_radius => f64::INFINITY,
            Some(time) if !self.is_task => {
                self.shared.started.elapsed().as_secs_f64() / time.as_secs_f64().max(f64::MIN_POSITIVE)
            }
            _ => (self.spent - self.renewed_at) as f64 / self.allowance as f64,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.fraction() >= 1.0
    }

    /// Builds the restricted Voronoi diagram of some centers, charges for it, and records its radius for the observer.
    pub fn diagram(&mut self, sketch: &Sketch, centers: Vec<Coord>) -> RestrictedVoronoi {
        let diagram = RestrictedVoronoi::new(sketch, centers);
        let on_curve =
            diagram.critical_points.iter().filter(|critical| sketch.is_curved() && critical.owners().len() < 3).count();
        self.note_radius(diagram.radius);
        self.spend(diagram_work(sketch, diagram.voronoi.sites.len()) + CURVED_POINT_WORK * on_curve);
        diagram
    }

    /// Records a radius for the observer, and ends the search if it is low enough.
    pub fn note_radius(&mut self, radius: f64) {
        self.shared.best_radius.fetch_min((radius * self.scale).to_bits(), Relaxed);
        if radius <= self.stop_radius {
            self.has_reached_stop_radius = true;
            // Stopping the others makes the result depend on timing, so it is done only under a time limit.
            self.shared.is_cancelled.fetch_or(self.shared.time.is_some(), Relaxed);
        }
    }
}

impl Drop for WorkerBudget<'_> {
    fn drop(&mut self) {
        self.shared.spent.fetch_add(self.spent - self.reported, Relaxed);
    }
}
