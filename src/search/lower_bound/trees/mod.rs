//! Looks for a proof by trees: branch and cut on the program of covering finitely many points of the region.
//!
//! ```text
//! generation        the points and cuts, which change from round to round
//!   pool            the samples that the relaxation covers least
//!   cuts            the cuts that it violates
//! part              the program, split where it shares no set
//!   relaxation      the linear program, on a `matrix` whose rows have an `ordering`
//! branching         branch and bound, where the rounds end short of the level
//! ```

mod branching;
mod cuts;
mod generation;
mod matrix;
mod ordering;
mod part;
mod pool;
mod relaxation;

use self::branching::Tree;
use self::generation::Generation;
use self::part::{Leaf, Part, rounded_up};
use super::context::{BoundSearch, PRECISION};
use super::samples::Samples;
use crate::proof::optimum::Proof;
use crate::proof::optimum::trees::{Step, TreesProof};

/// A bound on the radius for separate points is sought to this share, which is well within what counts as optimal.
const POINTS_PRECISION: f64 = 3e-7;

/// The search is not begun with less work than this for each disk, which pays for a few rounds.
const MIN_WORK_PER_DISK: f64 = 2e5;

/// Of the budget that is left, rounds that add samples get the first share, and rounds that only add cuts the second.
/// The rest is for branching, which gains little where there are samples to add.
const SAMPLING_SHARE: f64 = 0.95;
const CUTTING_SHARE: f64 = 0.4;

/// A level of a bisection gets this share of the budget that is left: without branching, and with it.
const LEVEL_SHARES: [f64; 2] = [0.15, 0.6];
/// The bisection without branching ends at this precision.
const ROUGH_PRECISION: f64 = 2e-3;
/// It goes no lower than this share of the ceiling.
const MIN_LEVEL: f64 = 1e-12;
/// Branching is tried up to this factor above the radius that is proved without it.
const BRANCHING_GAIN: f64 = 1.02;

/// Cuts and branches seldom raise the relaxation by more than this factor and one disk.
const INTEGRALITY_GAIN: f64 = 1.04;

/// A radius that follows the rounds starts at this share of the ceiling, about where most bounds end, but at no more
/// than the second times the proved one, since poor centers give a ceiling far too high.
const FIRST_LEVEL: [f64; 2] = [0.94, 1.5];
/// Until this share of the rounds' budget, it allows for the gain of this many more rounds like the last.
const HOPE: (f64, f64) = (0.6, 4.0);
/// It stays this share under what the last round suggests, so that the next one proves it.
const CAUTION: f64 = 3e-4;

/// Beside samples, cuts begin after this many rounds. Before that, new points gain more at less cost.
const FIRST_CUTS: usize = 10;

/// The rounds have stalled once this many, and a quarter of all so far, have together gained less than this share.
const STALL: (usize, f64) = (8, 2e-4);

/// A round takes up to about this many times as long as the last.
const ROUND_GROWTH: f64 = 1.3;

/// The first relaxation is solved to this share of the count, since new points soon change it by more. Later ones are
/// solved more closely, down to the second, in disks.
const TOLERANCE: (f64, f64) = (3e-3, 1e-3);

/// Rounding the weights of a root may take this share of its surplus.
const ROOT_LOSS: f64 = 0.05;

struct TreeSearch<'a, 'b> {
    search: &'a mut BoundSearch<'b>,
    generation: Generation,
    /// Whether the region is separate points, and few enough to take them all.
    takes_all: bool,
    precision: f64,
    /// The highest level that is worth trying.
    top: f64,
    /// The highest level so far, with its proof.
    best: Option<(f64, TreesProof)>,
}

/// Searches until this share of the budget is spent. Returns whether it has solved the relaxation for the whole region,
/// so that no other weights can do better.
pub fn seek(search: &mut BoundSearch, samples: &Samples, until: f64) -> bool {
    let is_points = search.checker.region().listed_points().is_some();
    let precision = if is_points { POINTS_PRECISION } else { PRECISION };
    let count = search.target.too_few(search.target.ceiling());
    let surface = search.checker.surface();
    let is_too_large = surface.bend(surface.chord(search.target.claim(search.target.proved()).radius)).is_none();
    if count == 0 || search.is_done(2.0 * precision) {
        return true;
    } else if search.work_until(until) < MIN_WORK_PER_DISK * count as f64 || is_too_large {
        return false;
    }
    let generation = Generation::new(search, samples, precision);
    let takes_all = is_points && generation.can_take_all(search, until);
    let top = search.target.top(precision);
    let mut own = TreeSearch { search, generation, takes_all, precision, top, best: None };
    let outcome = if own.search.target.is_count() { own.attempt(top, true, until) } else { own.raise_radius(until) };
    if let Some((level, proof)) = own.best {
        own.search.target.offer(own.search.checker, level, precision, Proof::Trees(proof));
    }
    outcome.is_some() && takes_all
}

/// Each method returns `None` if the program grows too large.
impl TreeSearch<'_, '_> {
    fn proved(&self) -> f64 {
        self.best.as_ref().map_or(self.search.target.proved(), |best| best.0)
    }

    /// The point at this share of the way to a point of the budget.
    fn towards(&self, until: f64, share: f64) -> f64 {
        let spent = self.search.fraction();
        spent + share * (until - spent)
    }

    fn raise_radius(&mut self, until: f64) -> Option<()> {
        if self.takes_all {
            self.bisect(self.top, false, until)?;
        } else {
            let most = if self.proved() > 0.0 { FIRST_LEVEL[1] * self.proved() } else { self.top };
            let first = (FIRST_LEVEL[0] * self.top).min(most).max(self.proved());
            self.rounds(first, true, until)?;
        }
        self.bisect(self.top.min(BRANCHING_GAIN * self.proved()), true, until)
    }

    /// Tries ever higher radii under `high`, and first of all the top, if that is `high`.
    fn bisect(&mut self, mut high: f64, may_branch: bool, until: f64) -> Option<()> {
        let precision = if may_branch { self.precision } else { ROUGH_PRECISION };
        let mut next = (high == self.top).then_some(high);
        while self.search.fraction() < until && self.proved() < self.top {
            let middle = self.search.target.between(self.proved(), high, 0.5, precision);
            // With a disk for each point, the optimum is zero and no level is ever proved.
            let Some(level) = next.take().or(middle).filter(|level| *level > MIN_LEVEL * self.top) else { break };
            self.attempt(level, may_branch, self.towards(until, LEVEL_SHARES[usize::from(may_branch)]))?;
            if self.proved() < level {
                high = level;
            }
        }
        Some(())
    }

    /// Tries to prove one level. A bound on the count also keeps any lower one.
    fn attempt(&mut self, level: f64, may_branch: bool, until: f64) -> Option<()> {
        if self.takes_all {
            self.generation.take_all(self.search, self.search.target.claim(level).radius)?;
        }
        let share = if self.takes_all && may_branch { CUTTING_SHARE } else { SAMPLING_SHARE };
        let parts = self.rounds(level, false, self.towards(until, share))?;
        let value = parts.iter().map(|part| part.solution.value).sum();
        if may_branch && self.proved() < level && self.is_promising(level, value) {
            let mut trees: Vec<_> = parts.iter().map(Tree::new).collect();
            branching::grow(self.search, &mut trees, self.search.target.too_few(level) + 1, until);
            let needed = trees.iter().map(|tree| tree.needed).fold(0, usize::saturating_add);
            self.keep(level, needed, || parts.iter().zip(&trees).map(|(part, tree)| (part, tree.steps())).collect());
        }
        Some(())
    }

    /// Whether more work at a level may raise the bound, given the value of its relaxation.
    fn is_promising(&self, level: f64, value: f64) -> bool {
        self.search.target.is_count() || INTEGRALITY_GAIN * value + 1.0 > self.search.target.too_few(level) as f64
    }

    /// Keeps trees that need this many disks at a level's radius, if that is the best so far.
    fn keep<'p>(&mut self, level: f64, needed: usize, trees: impl FnOnce() -> Vec<(&'p Part, Vec<Step>)>) {
        let target = &self.search.target;
        let reached = if target.is_count() { level.min(needed as f64) } else { level };
        if reached > self.proved() && needed > target.too_few(reached) {
            self.best = Some((reached, self.generation.proof(target.claim(level).radius, trees())));
        }
    }

    /// Keeps the bound of the relaxation. Returns its worth in disks, of which only the largest piece has a fraction.
    fn keep_roots(&mut self, level: f64, parts: &[Part]) -> f64 {
        let pieces: Vec<_> =
            parts.iter().flat_map(|part| part.pieces().into_iter().map(move |own| (part, own))).collect();
        let needed = pieces.iter().map(|(_, own)| rounded_up(own.value)).fold(0, usize::saturating_add);
        let leaf = |own: &Leaf| vec![own.step(rounded_up(own.value), ROOT_LOSS)];
        self.keep(level, needed, || pieces.iter().map(|(part, own)| (*part, leaf(own))).collect());
        let largest = pieces.iter().map(|(_, own)| own.value).fold(0.0, f64::max);
        needed.saturating_sub(rounded_up(largest)) as f64 + largest
    }

    /// Adds points and cuts until the level is proved, or they gain no more. If it `follows`, the level moves to the
    /// radius at which the relaxation just needs too many disks.
    fn rounds(&mut self, mut level: f64, follows: bool, until: f64) -> Option<Vec<Part>> {
        let first = self.search.fraction();
        let count = self.search.target.too_few(level) as f64;
        // The best merit so far, and the round that reached it.
        let mut record = (0.0, 0);
        let mut merits = Vec::new();
        loop {
            let round = merits.len();
            let started = self.search.fraction();
            let radius = self.search.target.claim(level).radius;
            self.generation.renew(self.search, radius, (!self.takes_all).then_some(count));
            let loose = TOLERANCE.0 * count / (1.0 + (round * round) as f64 / 25.0);
            let tolerance = if self.takes_all { TOLERANCE.1 } else { loose.max(TOLERANCE.1) };
            let parts = self.generation.solve(self.search, radius, tolerance)?;
            let worth = self.keep_roots(level, &parts);
            let value = parts.iter().map(|part| part.solution.value).sum();
            // The count goes about as `1 / radius^2`, and no faster.
            let merit = if follows { level * (worth / count).sqrt() } else { value };
            if merit > record.0 * (1.0 + STALL.1) {
                record = (merit, round);
            }
            let last_merit = merits.last().copied().unwrap_or(0.0);
            merits.push(merit);
            // All later rounds together gain about as much as the last half did. Another proof may be far ahead.
            let outlook =
                record.0 + 2.0 * (record.0 - merits[round / 2]) + if follows { 0.0 } else { parts.len() as f64 };
            let is_behind =
                (follows || self.search.target.is_count()) && round >= FIRST_CUTS && outlook < self.proved();
            let spent = self.search.fraction();
            if self.proved() >= if follows { self.top } else { level }
                || spent + ROUND_GROWTH * (spent - started) >= until
                || round - record.1 > STALL.0 + round / 4
                || if self.takes_all { !self.is_promising(level, value) } else { is_behind }
            {
                return Some(parts);
            }
            if self.takes_all || round >= FIRST_CUTS {
                let added = self.generation.add_cuts(self.search, &parts);
                if self.takes_all && added == 0 && round > record.1 {
                    return Some(parts);
                }
            }
            if follows {
                let is_early = spent - first < HOPE.0 * (until - first) && worth <= count;
                let hoped = if is_early { level.min(merit + HOPE.1 * (merit - last_merit)) } else { 0.0 };
                level = hoped.max(merit * (1.0 - CAUTION)).max(self.proved()).min(self.top).min(FIRST_LEVEL[1] * level);
            }
        }
    }
}
