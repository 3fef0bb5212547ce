//! The whole way from a problem to a proved result: the search, the certifier and the lower bounds, in order.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

#[cfg(feature = "formats")]
use crate::proof::number::Decimal;
use crate::proof::{Centers, Covering, Interrupt, Objective, Precision, Problem, VerifyError, check_input};
#[cfg(feature = "formats")]
use crate::report::{Recheck, SavedResult};
use crate::search::{
    COUNT_GAP_SHARE, GapSearch, Method, Observer, Options, Progress, SearchError, Stage, find_covering, interrupt_by,
    routed,
};

/// A timed search for the least radius first takes this share of its time, and ends there if a bound meets the result.
const TRIAL_SHARE: f64 = 0.1;
/// It does so for up to this many disks, as no bound is met by more, and from this time on.
const MAX_TRIAL_DISKS: usize = 1_000;
const MIN_TRIAL_TIME: Duration = Duration::from_secs(2);

/// A bound that is not the one asked for gets this share of the default work.
const QUICK_SHARE: f64 = 0.15;

/// Solves a [`Problem`], or checks given centers for one. It runs on the current `rayon` pool.
///
/// ```
/// use diskcover::{Objective, Outcome, Placement, Problem, Solver};
/// let problem = Problem::new("rect:6,8".parse()?, Objective::FewestDisks("6".parse()?));
/// assert_eq!(Solver::new().solve(&problem)?.new_count(), 1);
///
/// let outside = Solver::new().verify(&problem.with_placement(Placement::Inside), &"3 4\n-1 0".parse()?)?;
/// assert_eq!(outside.outcome(), Outcome::Refuted);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Solver<'a> {
    options: Options,
    observer: Observer<'a>,
    measures_share: bool,
    routes: bool,
    fraction: Option<[u64; 2]>,
}

impl Default for Solver<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Solver<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Solver").field("options", &self.options).finish_non_exhaustive()
    }
}

impl<'a> Solver<'a> {
    /// With seed 0, the default effort and the default precision.
    pub fn new() -> Self {
        Self {
            options: Options::default(),
            observer: &|_| ControlFlow::Continue(()),
            measures_share: false,
            routes: false,
            fraction: None,
        }
    }

    /// Without a [`time`](Self::time), a seed gives the same centers on any number of threads.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Searches this long, rather than for a fixed amount of work, unless a quick lower bound shows a result to be optimal.
    /// Only the certification and any [`gap`](Self::gap) take more.
    pub fn time(mut self, time: Duration) -> Self {
        self.options.time = Some(time);
        self
    }

    /// Chooses the method of search.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = method;
        self
    }

    /// Adds centers to start from, as [`Search::start_from`](crate::Search::start_from) does.
    pub fn start_from(mut self, centers: Centers) -> Self {
        self.options.starts.push(centers);
        self
    }

    /// Chooses how results are certified.
    pub fn precision(mut self, precision: Precision) -> Self {
        self.options.precision = Some(precision);
        self
    }

    /// Whether also to prove how far from optimal a result is, as [`GapSearch`] does.
    pub fn gap(mut self, bounds_gap: bool) -> Self {
        self.options.bounds_gap = bounds_gap;
        self
    }

    /// Asks for the [`gap`](Self::gap), and searches up to this long for its bounds.
    pub fn gap_time(mut self, time: Duration) -> Self {
        self.options.gap_time = Some(time);
        self.gap(true)
    }

    /// Whether a check also proves the share that is [`covered`](Covering::covered) at the claimed radius.
    pub fn covered(self, measures_share: bool) -> Self {
        Self { measures_share, ..self }
    }

    /// Says that the claimed radius is this fraction, which [`parse_length`](crate::CoordinateSystem::parse_length) has
    /// rounded down. The verdict is then that of the fraction itself: where the exact checker finds that it covers and the
    /// rounded radius does not, the claim is rounded up.
    pub fn fraction(self, numerator: u64, denominator: u64) -> Self {
        Self { fraction: Some([numerator, denominator]), ..self }
    }

    /// Whether a search lists its new centers in the order of a short round trip.
    pub fn route(self, routes: bool) -> Self {
        Self { routes, ..self }
    }

    /// Calls `observer` about twenty times a second, from any thread. If it breaks, a search ends with
    /// the best so far, and a proof with a wider bracket. Either holds all the same.
    pub fn observe(self, observer: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { observer, ..self }
    }

    /// Searches, and then certifies.
    ///
    /// # Errors
    /// If the number of disks is zero or past its limit, a start has more centers than that, or what
    /// was asked cannot be proved. Where no choice of sites covers, there is no error: the covering's claim fails, and
    /// it [`is_impossible`](Covering::is_impossible).
    pub fn solve(&self, problem: &Problem) -> Result<Covering, SearchError> {
        let mut options = self.options.clone();
        let covering = match self.trial(problem, &mut options)? {
            Some(covering) => covering,
            None => self.with_gap(find_covering(problem, &options, self.observer)?),
        };
        Ok(if self.routes { routed(covering) } else { covering })
    }

    /// Certifies given centers beside the problem's fixed ones, which may be among them or not.
    ///
    /// An objective's radius is the [`claim`](Covering::claim) to decide, and its count gives way to theirs.
    /// [`Covering::misplaced`] tells whether they keep to the placement. If all have [`ranges`](Centers::ranges), the
    /// claim is that those cover.
    ///
    /// # Errors
    /// If a center on the Earth is no place, the centers are too many in all, or the exact checker is asked for
    /// on the Earth or on a curved drawing.
    pub fn verify(&self, problem: &Problem, centers: &Centers) -> Result<Covering, VerifyError> {
        let precision = self.options.precision.unwrap_or_default();
        [centers.decimals(), problem.fixed()]
            .iter()
            .try_for_each(|given| check_input(problem.region(), given, precision))?;
        let mut problem = problem.clone();
        let has_ranges = |centers: &Centers| centers.ranges().is_some();
        if problem.objective().radius().is_none()
            && has_ranges(centers)
            && problem.fixed_centers().is_none_or(has_ranges)
        {
            problem = problem.with_objective(Objective::FewestDisks(1.into()));
        }
        let all = problem.beside_fixed(centers)?;
        let interrupt = interrupt_by(self.observer, all.count());
        self.finished(Covering::certify(&problem, all, precision, &[], &interrupt)?, &interrupt)
    }

    /// Re-checks a saved result, as [`SavedResult::recheck`] does. The fresh covering then decides any further claim.
    ///
    /// # Errors
    /// As for [`verify`](Self::verify).
    #[cfg(feature = "formats")]
    pub fn recheck(&self, saved: &SavedResult, claim: Option<&Decimal>) -> Result<Recheck, VerifyError> {
        let interrupt = interrupt_by(self.observer, saved.centers().count());
        let recheck = saved.recheck_until(self.options.precision, &interrupt)?;
        let decide = |covering: Covering, radius| covering.with_claim_until(radius, &interrupt);
        Ok(Recheck {
            covering: self.finished(claim.into_iter().fold(recheck.covering, decide), &interrupt)?,
            ..recheck
        })
    }

    /// The result of a short first search for the least radius, if a bound meets it or the observer ends it. Otherwise
    /// the options go on from it, for the rest of the time.
    fn trial(&self, problem: &Problem, options: &mut Options) -> Result<Option<Covering>, SearchError> {
        let is_few = matches!(problem.objective(), Objective::LeastRadius(..=MAX_TRIAL_DISKS));
        let Some(time) = options.time.filter(|time| options.bounds_gap && is_few && *time >= MIN_TRIAL_TIME) else {
            return Ok(None);
        };
        let started = Instant::now();
        let part = time.mul_f64(TRIAL_SHARE);
        let is_cancelled = AtomicBool::new(false);
        let observer = |progress| {
            let flow = (self.observer)(Progress { stage: Stage::Search, fraction: 0.0, ..progress });
            is_cancelled.fetch_or(flow.is_break(), Relaxed);
            flow
        };
        let found = find_covering(problem, &Options { time: Some(part), ..options.clone() }, &observer)?;
        let bounded = GapSearch::new().effort(QUICK_SHARE).time(part / 2).bound_radius_observed(&found, observer);
        options.time = Some(time.saturating_sub(started.elapsed()));
        options.starts.push(found.centers().clone());
        Ok((bounded.is_optimal() || is_cancelled.into_inner()).then_some(bounded))
    }

    fn finished(&self, covering: Covering, interrupt: Interrupt) -> Result<Covering, VerifyError> {
        let covering = match self.fraction {
            Some(fraction) => covering.with_fraction_decided(fraction, interrupt),
            None => covering,
        };
        let mut covering = if self.measures_share { covering.with_covered(interrupt)? } else { covering };
        if self.options.bounds_gap && covering.count_needed().is_some() {
            let search = GapSearch::for_count(self.options.gap_time);
            covering = search.bound_count_observed(&covering, self.observer);
        }
        Ok(self.with_gap(covering))
    }

    fn with_gap(&self, covering: Covering) -> Covering {
        if !self.options.bounds_gap || covering.is_impossible() {
            return covering;
        }
        // A bound on the count has had its part of the time, and a share and a radius split the rest.
        let share = if covering.count_needed().is_some() { 1.0 - COUNT_GAP_SHARE } else { 1.0 };
        let has_both = covering.covered().is_some() && covering.claim().is_some();
        let search = GapSearch::for_share_of(self.options.gap_time, if has_both { share / 2.0 } else { share });
        let search =
            if covering.count_needed() >= Some(covering.new_count()) { search.effort(QUICK_SHARE) } else { search };
        let bounded = search.bound_share_observed(&covering, self.observer);
        // With ranges, the radius is a factor on all disks, and the count is what was made small.
        if covering.problem().objective().is_partial() || covering.centers().ranges().is_some() {
            bounded
        } else {
            search.bound_radius_observed(&bounded, self.observer)
        }
    }
}
