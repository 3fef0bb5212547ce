//! A lower bound from weights on points, by the linear program that is dual to fractional set cover.
//!
//! ```text
//! packing:   maximize sum w(p)   with w >= 0, and at most 1 in total on the points of each disk
//! covering:  minimize sum y(D)   with y >= 0, and at least 1 in total on the disks over each point
//! ```
//!
//! If the total weight is above n, then n disks miss a point. There are infinitely many points and disks, so both are
//! generated as needed. Each round
//!
//! 1. admits the sample points that the multipliers `y` cover least,
//! 2. takes one proximal step on the weights, by coordinate descent on the multipliers,
//! 3. adds the disks that hold the most weight, which the checker's branch and bound finds, and
//! 4. moves the level towards that which the total weight would prove.
//!
//! The step is that of the proximal point method: R. T. Rockafellar, "Augmented Lagrangians and applications of the
//! proximal point algorithm in convex programming", Mathematics of Operations Research 1, 1976.

use geo_types::Coord;
use rand::seq::SliceRandom;

use super::context::BoundSearch;
use super::samples::{Sample, Samples};
use crate::proof::number::Vector;
use crate::proof::optimum::{BoxBound, BranchAndBound, FeasibleBoxes, Next, WeightedPoint};
use crate::search::random::{Generator, generator};
use crate::search::range_index::RangeIndex;

/// A proof's weights are whole numbers, and this one stands for a weight of 1. A smaller unit loses more to truncation,
/// and a much larger one passes the precision of `f32`.
const UNIT: f32 = 1e5;

/// The program on samples falls about this share short of the true one, so it is not tried if less is left to gain.
const RESOLUTION: f64 = 1e-3;

/// The rounds end at this number, so that a small program does not use up the budget for its last digits.
const MAX_ROUNDS: f64 = 300.0;

/// After this share of the rounds, they end if even the total weight, overloaded disks and all, promises less than is
/// proved. Before that, the weight is still building up.
const PATIENCE: f64 = 0.25;

/// A round admits `sqrt(work per disk / ENTRANT_WORK)` points per disk. Its cost grows with the points times the disks
/// over each, so a smaller value would leave work for too few rounds.
const ENTRANT_WORK: f64 = 1.25e6;
/// These are the limits on the points per disk that a round admits. Under the first the program is not tried, and more
/// than the second gain nothing.
const ENTRANTS: [f64; 2] = [1.0, 30.0];

/// They are the least covered of this many times as many samples. A larger batch finds better points, but each costs
/// work.
const SAMPLING: usize = 5;

/// The proximal step size falls from the first of these to the second. Long steps gain weight quickly, and short ones
/// leave no disk much overloaded.
const STEP_SIZES: [f64; 2] = [2.0, 0.05];

/// A step makes this many passes of coordinate descent. It need not converge, since the next step starts from its
/// multipliers.
const PASSES: usize = 10;
/// A pass costs this much work for each point of each disk.
const ENTRY_WORK: usize = 2;

/// Putting a point into a `RangeIndex` costs this much work.
const INDEXING_WORK: usize = 150;

/// A box of centers of up to this many radii is a tile, and gives at most one new disk a round. Smaller tiles add many
/// disks that are nearly alike, and larger ones leave overloaded disks out.
const TILE: f64 = 0.15;
/// Boxes of centers are halved down to this many radii, which matches `RESOLUTION`. Without a limit, a tie would never
/// be settled.
const MIN_BOX: f64 = 0.001;

/// A tile's heaviest disk is found to this share of its weight, times the root of the step size. So early rounds are
/// cheap, and the last are accurate.
const TOLERANCE: f64 = 0.01;

/// The level stays put for this many rounds, since weights that start from zero would at first drag it down.
const WARMING_ROUNDS: u32 = 5;
/// After that, a round moves the level this share of the way to its estimate. The estimate is noisy, and the weights
/// need some rounds to follow.
const FOLLOWING: f64 = 0.3;
/// The level aims at this share of the estimate, so that it settles where the weights prove it, and not on the very
/// edge.
const JUST_UNDER: f64 = 0.9995;
/// The way to the estimate counts as at most this share of the level, so that one wild round cannot spoil the weights.
const MAX_CHANGE: f64 = 0.1;

#[derive(Clone, Copy)]
struct Weighted {
    sample: usize,
    weight: f32,
}

/// A constraint of the packing program, with its dual variable.
#[derive(Clone, Copy)]
struct Disk {
    center: Vector,
    multiplier: f32,
}

/// The points and disks that are in the program so far.
struct Program {
    samples: Vec<Sample>,
    /// Where in `samples` the next batch begins.
    cursor: usize,
    points: Vec<Weighted>,
    disks: Vec<Disk>,
    generator: Generator,
}

/// Searches until this share of the budget is spent.
pub fn seek(search: &mut BoundSearch, samples: Samples, until: f64) {
    let count = search.target.claim(search.target.ceiling()).count as f64;
    let first = search.fraction();
    let entrants = (search.allowance as f64 / count / ENTRANT_WORK).sqrt().min(ENTRANTS[1]);
    if count == 0.0 || entrants < ENTRANTS[0] || first >= until || search.is_done(RESOLUTION) {
        return;
    }
    let least_radius = search.target.claim(search.target.proved()).radius;
    let feasible = search.feasible();
    let mut program = Program::new(samples.uncovered(search, least_radius));
    let mut level = search.target.proved().midpoint(search.target.ceiling());
    let mut best_level = search.target.proved();
    let mut best = None;
    for round in 0.. {
        let progress = ((search.fraction() - first) / (until - first)).max(f64::from(round) / MAX_ROUNDS);
        if progress >= 1.0 {
            break;
        }
        let claim = search.target.claim(level);
        let step_size = STEP_SIZES[0] * pxfm::f_pow(STEP_SIZES[1] / STEP_SIZES[0], progress * progress);
        program.admit(search, claim.radius, (entrants * count) as usize);
        program.step(search, claim.radius, step_size as f32, (SAMPLING as f32 * entrants as f32).recip());
        let feasible = feasible.as_ref().map(|feasible| &feasible.1);
        let tolerance = TOLERANCE * step_size.sqrt();
        let Some(heaviest) = program.add_heavy_disks(search, feasible, claim.radius, tolerance) else { break };
        let total = program.points.iter().map(|point| f64::from(point.weight)).sum::<f64>();
        // Scaled so that the heaviest disk holds 1, the weights are feasible, and this many disks are needed.
        let disks = total / heaviest;
        if progress > PATIENCE && search.target.level_for(total, claim.radius) < search.target.proved() {
            break;
        }
        if disks > claim.count as f64 && level >= best_level {
            best = Some(program.weights());
            best_level = level;
        }
        if round >= WARMING_ROUNDS {
            let change = JUST_UNDER * search.target.level_for(disks, claim.radius) - level;
            level += FOLLOWING * change.clamp(-MAX_CHANGE * level, MAX_CHANGE * level);
            level = level.max(search.target.proved()).min(search.target.ceiling());
        }
    }
    for weights in best.into_iter().chain([program.weights()]) {
        search.offer_weights(&weights, feasible.as_ref());
    }
}

impl Program {
    fn new(mut samples: Vec<Sample>) -> Self {
        let mut generator = generator(0, 0);
        samples.shuffle(&mut generator);
        Self { samples, cursor: 0, points: Vec::new(), disks: Vec::new(), generator }
    }

    fn weights(&self) -> Vec<(Coord, u32)> {
        self.points.iter().map(|point| (self.samples[point.sample].point, (point.weight * UNIT) as u32)).collect()
    }

    /// Admits up to `wanted` points: the least covered of the next batch of samples.
    fn admit(&mut self, search: &mut BoundSearch, radius: f64, wanted: usize) {
        let mut is_in = vec![false; self.samples.len()];
        self.points.iter().for_each(|point| is_in[point.sample] = true);
        let size = (wanted * SAMPLING).min(self.samples.len());
        let batch = (self.cursor..self.cursor + size).map(|sample| sample % self.samples.len());
        let batch: Vec<_> = batch.filter(|sample| !is_in[*sample]).collect();
        self.cursor += size;
        let ranges = RangeIndex::new(batch.iter().map(|sample| self.samples[*sample].at).collect());
        let mut covers = vec![0.0; batch.len()];
        let mut work = INDEXING_WORK * batch.len();
        let reach = search.checker.surface().chord(radius);
        for disk in self.disks.iter().filter(|disk| disk.multiplier > 0.0) {
            work += ranges.within(disk.center, reach, |near| covers[near] += disk.multiplier);
        }
        ranges.near_fixed(search, radius, |near| covers[near] += 1.0);
        let mut entrants: Vec<(usize, f32)> = batch.into_iter().zip(covers).filter(|entrant| entrant.1 < 1.0).collect();
        entrants.sort_by(|a, b| a.1.total_cmp(&b.1));
        self.points.extend(entrants.into_iter().take(wanted).map(|(sample, _)| Weighted { sample, weight: 0.0 }));
        search.budget.spend(work);
    }

    /// One proximal step. With `cover` the sum of the multipliers of the disks over a point, its weight `w` becomes
    ///
    /// ```text
    /// max(0, w + rate (1 - cover)),    rate = step_size (w + base)
    /// ```
    ///
    /// Coordinate descent adjusts each multiplier in turn, so that its disk comes to hold at most 1. `base` lets a
    /// point of no weight gain some.
    fn step(&mut self, search: &mut BoundSearch, radius: f64, step_size: f32, base: f32) {
        let ranges = RangeIndex::new(self.points.iter().map(|point| self.samples[point.sample].at).collect());
        let reach = search.checker.surface().chord(radius);
        // Each state is `(rate, height)`, with `height = w / rate + 1 - cover`. The new weight is
        // `rate max(0, height)`.
        let mut states: Vec<_> = (self.points.iter())
            .map(|point| (step_size * (point.weight + base), point.weight))
            .map(|(rate, weight)| (rate, weight / rate + 1.0))
            .collect();
        ranges.near_fixed(search, radius, |near| states[near].0 = 0.0);
        let mut members = Vec::new();
        let mut rows = Vec::new();
        let mut work = INDEXING_WORK * states.len();
        for (index, disk) in self.disks.iter().enumerate() {
            let first = members.len();
            let mut rate = f32::MIN_POSITIVE;
            work += ranges.within(disk.center, reach, |near| {
                members.push(near as u32);
                states[near].1 -= disk.multiplier;
                rate += states[near].0;
            });
            rows.push((index, first..members.len(), rate));
        }
        for _ in 0..PASSES {
            rows.shuffle(&mut self.generator);
            for (index, row, rate) in &rows {
                let row = &members[row.clone()];
                let disk = &mut self.disks[*index];
                let held: f32 = row
                    .iter()
                    .map(|member| states[*member as usize])
                    .map(|(rate, height)| rate * height.max(0.0))
                    .sum();
                let change = ((held - 1.0) / rate).max(-disk.multiplier);
                if change != 0.0 {
                    disk.multiplier += change;
                    row.iter().for_each(|member| states[*member as usize].1 -= change);
                }
            }
        }
        search.budget.spend(work + PASSES * ENTRY_WORK * members.len());
        self.points.iter_mut().zip(states).for_each(|(point, (rate, height))| point.weight = rate * height.max(0.0));
        self.points.retain(|point| point.weight * UNIT >= 1.0);
        self.disks.retain(|disk| disk.multiplier > 0.0);
    }

    /// Adds, for each tile of centers, its heaviest disk if that holds more than 1. Returns about the most that any
    /// disk holds, and at least 1, or `None` if the search takes too much work.
    fn add_heavy_disks(
        &mut self,
        search: &mut BoundSearch,
        feasible: Option<&FeasibleBoxes>,
        radius: f64,
        tolerance: f64,
    ) -> Option<f64> {
        let weighted_point = |point: &Weighted| WeightedPoint {
            at: self.samples[point.sample].at,
            weight: (point.weight * UNIT) as u32,
        };
        let checker = search.checker;
        let weighted = self.points.iter().map(weighted_point).collect();
        let mut tile_depth = 0;
        let mut tile_best = UNIT as u64;
        let mut heaviest = UNIT as u64;
        let tile = TILE * radius;
        let finest = MIN_BOX * radius;
        let judge = |bound: BoxBound| {
            // The boxes come depth first, so one that is no deeper than the present tile has left it.
            if bound.depth <= tile_depth || bound.radius > tile {
                tile_depth = bound.depth + usize::from(bound.radius > tile);
                tile_best = UNIT as u64;
            }
            if bound.at_middle > tile_best && bound.radius <= if bound.is_admitted { tile } else { finest } {
                if tile_best > UNIT as u64 {
                    self.disks.pop();
                }
                self.disks.push(Disk { center: bound.middle, multiplier: 0.0 });
                tile_best = bound.at_middle;
                heaviest = heaviest.max(bound.at_middle);
            }
            let may_gain = bound.at_most as f64 > tile_best as f64 * (1.0 + tolerance) && bound.radius > finest;
            if may_gain { Next::Halve } else { Next::Settled }
        };
        search.paid(|work| BranchAndBound::run(checker, weighted, feasible, radius, work, judge))?;
        Some(heaviest as f64 / f64::from(UNIT))
    }
}
