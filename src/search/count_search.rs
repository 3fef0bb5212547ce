//! The fewest disks of a given radius.
//!
//! The set cover search gives the first covering, and improves it window by window. Where the region may be wide beside
//! the disks, multistarts then try for fewer, and go on while they come close. Without a first covering, short
//! multistarts called probes bracket the count: since the radius falls about as `1 / sqrt(n)`, one that reaches radius
//! `r` with `n` disks suggests `n (r / radius)^2` for the next.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::time::Duration;

use geo_types::Coord;

use super::candidate::{Candidate, farthest_first};
use super::error::SearchError;
use super::finish::finished;
use super::instance::{Instance, tighter};
use super::lower_bound::{Allowance, Deadline};
use super::options::Method;
use super::random::{Generator, generator};
use super::schedule::Schedule;
use super::set_cover::{Cover, Demand, largest_radius};
use super::shape::Methods;
use crate::geometry::RestrictedVoronoi;
use crate::limits::MAX_SEARCH_CENTERS;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::proof::optimum::BoundChecker;
use crate::proof::{Centers, Covering, NEVER, Precision, Proved, Verdict};

/// A probe gets this much work per center, which buys a few descents: enough to tell about what radius a count reaches.
const PROBE_WORK_PER_CENTER: f64 = 6e6;
/// A probe's share of the effort is kept between these. The first lets a long search probe more thoroughly, and the
/// second leaves room for several probes.
const PROBE_SHARES: [f64; 2] = [0.01, 0.15];

/// If probes have spent this share of the effort without a covering, one is made by farthest-first traversal. That is
/// wasteful of disks, so it comes late, but early enough to be improved on.
const PATIENCE: f64 = 0.6;

/// Before any multistart, the set cover search runs until this share of the effort is spent.
const FIRST_COVER_END: f64 = 0.15;
/// Where both methods suit, the multistarts end at this share. The windows then gain on the boundary of their result.
const MULTISTART_END: f64 = 0.8;
/// The search for the count ends at this share. The rest, enough for a polish, lowers the radius of the best covering.
const SEARCH_END: f64 = 0.96;

/// An attempt to beat a covering gets at least this share of the effort, and more after each failure.
const MIN_ATTEMPT_SHARE: f64 = 0.08;
/// Where both methods suit, the multistarts give way once an attempt falls short by more than this many disks, divided
/// by the failures at its count.
const FIRST_SHORTFALL: f64 = 2.0;

/// An attempt drops one disk, and one more for every this many. Among thousands, one disk changes the radius so little
/// that single steps would take too many attempts.
const DISKS_PER_DECREMENT: usize = 400;

/// The search's floats may misjudge a radius by this share. So an attempt aims that far under the given radius, and its
/// result is checked if it is less than that far over. A wider margin wastes work on both sides.
const MARGIN: f64 = 2e-5;
/// A radius within this share of the given one ties with it. It is about what a polish converges to.
const TIE: f64 = 3e-13;

/// Farthest-first traversal aims at this share of the radius, and then at its 2nd, 4th, ... 32nd power until the
/// covering is proved. A smaller share would add needless disks at the first try.
const FILLING_SHARE: f64 = 0.99;

/// It stops at this many times the estimated count. A radius that takes more is lost in the rounding of the region.
const MAX_FILLING_FACTOR: usize = 16;

/// A lower bound is sought for the first covering, so that the search can stop once it meets it. That gets the first
/// share of the default work of a bound, or under a time limit the second, and at most the third share of the time.
const BOUND_SHARES: [f64; 3] = [0.04, 0.15, 0.05];
/// It is not sought for more disks or vertices than these, where it would be slow and would not be met.
const MAX_BOUNDED: [usize; 2] = [1_000, 50_000];
/// Nor under a shorter time limit than this, as there is little to save.
const MIN_BOUNDED_TIME: Duration = Duration::from_secs(2);

/// The state of the search. Its counts are of new centers, without the fixed ones.
pub struct CountSearch<'a> {
    instance: &'a Instance<'a>,
    /// The given radius, in the sketch.
    radius: f64,
    schedule: Schedule<'a>,
    /// The fewest centers that are proved to cover.
    best: Option<Covering>,
    /// The best centers of multistarts and of given starts, for each count.
    tried: BTreeMap<usize, Candidate>,
    /// Some centers with a lower bound on the count, if one was sought.
    bounded: Option<Covering>,
}

impl<'a> CountSearch<'a> {
    pub fn new(instance: &'a Instance<'a>, radius: &Decimal, schedule: Schedule<'a>) -> Self {
        Self {
            instance,
            radius: radius.to_f64() / instance.sketch.scale(),
            schedule,
            best: None,
            tried: BTreeMap::new(),
            bounded: None,
        }
    }

    /// The proved covering with the fewest disks that is found. `estimate` includes the fixed centers.
    pub fn run(mut self, estimate: usize, starts: Vec<Vec<DecimalPoint>>) -> Result<Covering, SearchError> {
        let Instance { sketch, restrictions, options, .. } = self.instance;
        for new in (self.fixed() > 0).then(Vec::new).into_iter().chain(starts) {
            self.try_given(new)?;
        }
        let is_wanted = options.method == Method::Auto && self.best_count().is_none_or(|best| best > 1);
        let radius = self.radius.min(largest_radius(sketch.metric()));
        let demand = is_wanted.then(|| Demand::new(sketch, restrictions, radius)).flatten();
        // Disks that are too large for the set cover search still get a first covering from smaller ones.
        let is_whole = radius == self.radius;
        let found = match demand {
            Some(demand) if is_whole => self.by_set_cover(&demand, estimate)?,
            Some(demand) => {
                self.first_cover(&demand, estimate, &mut generator(options.seed, 0)).map(|cover| cover.points())
            }
            None => None,
        };
        if let Some(new) = &found {
            self.prove(new, if is_whole { 1.0 } else { 2.0 * FIRST_COVER_END }, estimate)?;
        } else if let Some(points) = self.instance.unserved_points() {
            self.try_given(points)?;
        }
        if (found.is_none() || !is_whole) && self.best_count() != Some(0) {
            self.by_probes(estimate)?;
            self.lower_radius()?;
        }
        let best = self.best.ok_or(SearchError::Unproved)?;
        let Some(Proved { lower, proof }) = self.bounded.as_ref().and_then(Covering::fewest).cloned() else {
            return Ok(best);
        };
        let carried = best.with_fewest(&BoundChecker::new(best.problem(), NEVER), lower, proof);
        Ok(carried.unwrap_or(best))
    }

    /// No fewer new disks than this are worth trying.
    fn enough(&self) -> usize {
        self.bounded.as_ref().and_then(Covering::count_needed).unwrap_or(0).max(1)
    }

    /// Seeks a quick lower bound, where the search would be long or a bound is likely to be met.
    fn bound(&self, cover: &Cover) -> Option<Covering> {
        let Instance { problem, sketch, options, .. } = self.instance;
        let allowance = match options.time {
            _ if cover.count() > MAX_BOUNDED[0] || sketch.vertex_count() > MAX_BOUNDED[1] => return None,
            Some(time) if time >= MIN_BOUNDED_TIME => {
                Allowance { effort: BOUND_SHARES[1], time: Some(time.mul_f64(BOUND_SHARES[2])) }
            }
            None if !sketch.has_area() => Allowance { effort: BOUND_SHARES[0], time: None },
            _ => return None,
        };
        let centers = [&self.instance.restrictions.fixed[..], &cover.points()].concat();
        let new = self.instance.to_decimals(&Candidate { centers, radius: self.radius }).ok()?;
        let centers = problem.after_fixed((!new.is_empty()).then(|| Centers::found(new))).ok()?;
        let covering = Covering::certify(problem, centers, Precision::default(), &[], NEVER).ok()?;
        self.schedule.run(self.schedule.spent(), cover.count(), |shared| {
            let is_cancelled = shared.task(0).cancellation();
            let observer = |_| if is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            let checker = BoundChecker::new(covering.problem(), NEVER);
            Some(allowance.raise_count(&covering, &checker, Deadline::from_now(allowance.time), &observer))
        })
    }

    /// Polishes new centers that cover in floats, until this share of the effort is spent, and offers them.
    fn prove(&mut self, new: &[Coord], until: f64, estimate: usize) -> Result<(), SearchError> {
        let total = self.fixed() + new.len();
        if total > MAX_SEARCH_CENTERS {
            return if self.best.is_some() { Ok(()) } else { Err(SearchError::TooMany(total as f64)) };
        }
        let found = finished(self.instance, new, new.len(), f64::INFINITY, &self.schedule, until);
        self.offer(self.instance.to_decimals(&found)?)?;
        self.tried.insert(new.len(), found);
        if self.best.is_none() { self.add_farthest_points(estimate) } else { Ok(()) }
    }

    /// Whether the checker could prove that centers cover, if floats give them this radius. Only the exact one decides
    /// a tie, and the other would spend its whole allowance on it.
    fn may_cover(&self, radius: f64) -> bool {
        let is_exact = self.instance.options.precision.is_some_and(|precision| precision.digits().is_some());
        radius <= self.radius * (1.0 + MARGIN) && (is_exact || (radius - self.radius).abs() > TIE * self.radius)
    }

    fn fixed(&self) -> usize {
        self.instance.restrictions.fixed.len()
    }

    fn best_count(&self) -> Option<usize> {
        self.best.as_ref().map(Covering::new_count)
    }

    fn try_given(&mut self, new: Vec<DecimalPoint>) -> Result<(), SearchError> {
        if (1..=MAX_SEARCH_CENTERS).contains(&(self.fixed() + new.len())) {
            let found = Candidate::of(&RestrictedVoronoi::new(self.instance.sketch, self.instance.adopt(&new)));
            let count = new.len();
            // Floats cannot judge a radius that is tiny beside the region.
            if (self.may_cover(found.radius) || found.radius < f64::EPSILON.sqrt()) && self.instance.admits(&new) {
                self.offer(new)?;
            }
            self.tried.insert(count, found);
        }
        Ok(())
    }

    fn first_cover<'b>(&mut self, demand: &'b Demand, estimate: usize, generator: &mut Generator) -> Option<Cover<'b>> {
        let given: Vec<_> = self.tried.values().map(|found| found.centers[self.fixed()..].to_vec()).collect();
        let mut cover =
            self.schedule.run(SEARCH_END, estimate, |shared| Cover::first(demand, &given, generator, shared))?;
        self.bounded = self.bound(&cover);
        self.reduce(&mut cover, FIRST_COVER_END, generator);
        Some(cover)
    }

    fn reduce(&self, cover: &mut Cover, until: f64, generator: &mut Generator) {
        self.schedule.run(until, self.fixed() + cover.count(), |shared| cover.reduce(self.enough(), generator, shared));
    }

    /// The fewest new centers that the set cover search finds, with any help from multistarts.
    fn by_set_cover(&mut self, demand: &Demand, estimate: usize) -> Result<Option<Vec<Coord>>, SearchError> {
        let fixed = self.fixed();
        let generator = &mut generator(self.instance.options.seed, 0);
        let Some(mut cover) = self.first_cover(demand, estimate, generator) else { return Ok(None) };
        let methods = Methods::suited(self.instance, fixed + cover.count(), &self.schedule);
        let mut hopped: Option<Vec<Coord>> = None;
        if methods != Methods::SetCover && cover.count() + fixed <= MAX_SEARCH_CENTERS {
            let count = self.best_count().map_or(cover.count(), |best| best.min(cover.count()));
            self.tried.entry(cover.count()).or_insert_with(|| Candidate {
                centers: [&self.instance.restrictions.fixed[..], &cover.points()].concat(),
                radius: self.radius,
            });
            hopped = self.by_multistarts(count, if methods == Methods::Both { MULTISTART_END } else { SEARCH_END })?;
        }
        // If the fewest centers that were tried only just fail, they may be the better arrangement to go on from.
        let last = self.tried.values().next().filter(|last| self.shortfall(last) < 1.0);
        if let Some(last) =
            last.filter(|last| last.centers.len() < fixed + cover.count() && self.schedule.spent() < SEARCH_END)
        {
            let completed = self
                .schedule
                .run(SEARCH_END, estimate, |shared| Cover::completed(demand, &last.centers[fixed..], shared));
            if let Some(mut other) = completed {
                self.reduce(&mut other, self.schedule.spent().midpoint(SEARCH_END), generator);
                cover = if other.count() <= cover.count() { other } else { cover };
            }
        }
        if hopped.as_ref().is_none_or(|points| points.len() > self.enough()) {
            self.reduce(&mut cover, SEARCH_END, generator);
        }
        Ok(Some(hopped.filter(|points| points.len() <= cover.count()).unwrap_or_else(|| cover.points())))
    }

    /// Tries for ever fewer than `count` disks, and returns the new centers of the last attempt that was proved.
    fn by_multistarts(&mut self, mut count: usize, until: f64) -> Result<Option<Vec<Coord>>, SearchError> {
        let mut proved = None;
        let mut failures = 0;
        while count > self.enough() && self.schedule.spent() < until {
            let fewer = count - 1 - count / DISKS_PER_DECREMENT;
            let share = self.probe_share(fewer).max(MIN_ATTEMPT_SHARE) * f64::from(1 + failures);
            self.attempt(fewer, until.min(self.schedule.spent() + share))?;
            failures += 1;
            if self.best_count().is_some_and(|best| best <= fewer) {
                proved = self.tried.get(&fewer).map(|found| found.centers[self.fixed()..].to_vec());
                count = fewer;
                failures = 0;
            } else if until < SEARCH_END && self.shortfall(&self.tried[&fewer]) > FIRST_SHORTFALL / f64::from(failures)
            {
                break;
            }
        }
        Ok(proved)
    }

    /// About how many more disks would bring the radius down to the given one, if it goes as `1 / sqrt(n)`.
    fn shortfall(&self, found: &Candidate) -> f64 {
        found.centers.len() as f64 * ((found.radius / self.radius).powi(2) - 1.0)
    }

    /// Brackets the count with probes, and spends the rest on a count just under that of the best proved covering.
    fn by_probes(&mut self, estimate: usize) -> Result<(), SearchError> {
        let fixed = self.fixed();
        let most = MAX_SEARCH_CENTERS - fixed;
        let mut count = estimate.saturating_sub(fixed).max(1);
        while self.best_count() > Some(1) || self.best.is_none() {
            let spent = self.schedule.spent();
            if self.best.is_none() && !self.tried.is_empty() && (spent >= PATIENCE || self.tried.contains_key(&most)) {
                self.add_farthest_points(estimate)?;
            }
            let highest_useful = self.best_count().map_or(most, |best| best - 1);
            if (self.best.is_some() && spent >= SEARCH_END) || highest_useful == 0 {
                break;
            }
            let highest_failed = self.tried.range(..=highest_useful).next_back().map_or(0, |(count, _)| *count);
            if let Some(best) =
                self.best_count().filter(|best| highest_failed + 1 + best / DISKS_PER_DECREMENT >= *best)
            {
                return self.by_multistarts(best, SEARCH_END).map(drop);
            }
            count = count.max(highest_failed + 1).min(highest_useful);
            let found = self.attempt(count, SEARCH_END.min(spent + self.probe_share(count)))?;
            let suggested = (count + fixed) as f64 * (found / self.radius).powi(2) - fixed as f64;
            count = suggested.round().min(4.0 * count as f64) as usize;
        }
        Ok(())
    }

    /// An attempt stops as soon as it covers, so this gives the best one a short turn to lower its radius.
    fn lower_radius(&mut self) -> Result<(), SearchError> {
        let spent = self.schedule.spent();
        let count = self.best_count().filter(|count| *count > 0 && spent.is_finite());
        if let Some((count, found)) = count.and_then(|count| self.tried.remove_entry(&count)) {
            let found =
                self.schedule.multistart(spent + 1.0 - SEARCH_END, self.instance, count, vec![found.centers], 0.0);
            self.offer(self.instance.to_decimals(&found)?)?;
        }
        Ok(())
    }

    fn probe_share(&self, count: usize) -> f64 {
        self.schedule
            .share_of(PROBE_WORK_PER_CENTER * (count + self.fixed()) as f64)
            .clamp(PROBE_SHARES[0], PROBE_SHARES[1])
    }

    /// Runs a multistart until this share of the effort is spent, from the results for this count and the nearest ones.
    /// Returns the radius that it reaches.
    fn attempt(&mut self, count: usize, until: f64) -> Result<f64, SearchError> {
        let below = self.tried.range(..count).next_back();
        let above = self.tried.range(count + 1..).next();
        // Centers for a count that differs by over 2% would start no better than a fresh lattice.
        let near = below.into_iter().chain(above).filter(|(other, _)| other.abs_diff(count) <= 1 + count / 50);
        let starts =
            near.map(|(_, found)| found).chain(self.tried.get(&count)).map(|found| found.centers.clone()).collect();
        let found = self.schedule.multistart(until, self.instance, count, starts, self.radius * (1.0 - MARGIN));
        if self.may_cover(found.radius) {
            self.offer(self.instance.to_decimals(&found)?)?;
        }
        let radius = found.radius;
        self.tried.insert(count, found);
        Ok(radius)
    }

    /// Keeps new centers if they are proved to cover, and are the fewest or as few with a smaller radius.
    fn offer(&mut self, mut new: Vec<DecimalPoint>) -> Result<(), SearchError> {
        let mut seen = BTreeSet::new();
        new.retain(|center| seen.insert(center.clone()));
        if self.best_count().is_none_or(|best| new.len() <= best) {
            let covering = self.instance.certified(new)?;
            if covering.claim().is_some_and(|claim| claim.verdict == Verdict::Covers) {
                let as_few = self.best.take().filter(|best| best.new_count() == covering.new_count());
                self.best = Some(as_few.into_iter().fold(covering, |covering, best| tighter(best, covering)));
            }
        }
        Ok(())
    }

    /// Makes a covering by adding centers to the attempt with the least radius.
    fn add_farthest_points(&mut self, estimate: usize) -> Result<(), SearchError> {
        let closest = self.tried.values().min_by(|a, b| a.radius.total_cmp(&b.radius));
        let mut centers = closest.map(|found| found.centers.clone()).unwrap_or_default();
        let Instance { sketch, restrictions, .. } = self.instance;
        let most = (MAX_FILLING_FACTOR * estimate.max(centers.len())).min(MAX_SEARCH_CENTERS);
        for power in (0..6).map(|step| 1 << step) {
            let aim = self.radius * FILLING_SHARE.powi(power);
            let found = farthest_first(sketch, restrictions, centers, most, aim);
            self.offer(self.instance.to_decimals(&found)?)?;
            centers = found.centers.clone();
            self.tried.insert(centers.len() - self.fixed(), found);
            if self.best.is_some() {
                return Ok(());
            }
        }
        Err(if centers.len() == MAX_SEARCH_CENTERS {
            SearchError::TooMany(MAX_SEARCH_CENTERS as f64 + 1.0)
        } else {
            SearchError::Unproved
        })
    }
}
