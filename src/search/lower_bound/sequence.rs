//! Tries each kind of proof in turn, the quick ones first: cells, area, hexagons, far-apart points, groups, diagrams,
//! weights and trees.

use std::f64::consts::PI;
use std::ops::Range;

use super::context::{BoundSearch, PRECISION};
use super::samples::Samples;
use super::target::Shortfall;
use super::{apart, cells, diagrams, groups, packing, trees};
use crate::proof::number::Decimal;
use crate::proof::optimum::{BoundChecker, Proof};
use crate::proof::{Budget, OutOfWork};

/// The bound by area measures the region in rows this many radii high. A strip about that wide is lost along the
/// boundary, and the work grows as the step shrinks.
const AREA_STEP: f64 = 1.0 / 256.0;
/// The bound by hexagons uses rows this many radii high. It gives up a whole radius along the boundary anyway, so a
/// finer step would gain little.
const HEXAGON_STEP: f64 = 1.0 / 16.0;

/// The region is sampled at most this many times. The spacing follows the ceiling, so it is sampled again when the
/// far-apart points halve that, as they can after poor centers.
const MAX_SAMPLINGS: usize = 3;

/// The searches for weights end at these shares of the budget, which leave enough to check their results.
const PACKING_END: f64 = 0.9;
const TREES_END: f64 = 0.98;
/// Where many centers are confined, either may prove more, so the first ends at this share.
const CONFINED_END: f64 = 0.6;

/// For a count, a region is wide if its area or its cells prove this share of the covering's. Even then weights gain on trees
/// only with this much work for each disk. With less they do not converge, and with more the trees afford as many points.
const WIDE_SHARE: f64 = 0.62;
const PACKING_WORK_PER_DISK: Range<f64> = 3e7..7e7;

pub fn try_each_proof(search: &mut BoundSearch) {
    // The other proofs let centers go anywhere, and so fall short of the one that `models::bounds` has found.
    if search.checker.problem().has_listed_sites() {
        let samples = Samples::new(search);
        trees::seek(search, &samples, TREES_END);
        return;
    }
    // A single disk this large covers the region, unless it must stand elsewhere.
    if search.target.claim(search.target.ceiling()).count > 0 {
        search.target.cap_radius(2.0 * search.sketch.bounds().extent() * search.sketch.scale());
    }
    if search.is_done(PRECISION) {
        return;
    }
    // Where cells succeed, the slower bisections by area then stop at their first step.
    cells::seek(search);
    by_area(search, search.step(AREA_STEP, search.radius()), BoundChecker::disks_by_area, |step| Proof::Area { step });
    // Hexagons beat the bound by area by a tenth at most, so it sets their step, however high the ceiling is.
    let Shortfall { count, radius: proved } = search.target.claim(search.target.proved());
    let is_wide = search.sketch.has_area()
        && if search.target.is_count() {
            let ceiling = search.target.ceiling();
            search.target.proved() > WIDE_SHARE * ceiling
                && PACKING_WORK_PER_DISK.contains(&(search.allowance as f64 / ceiling))
        } else {
            // It has more area than a strip along its boundary, one such radius in width.
            PI * count as f64 * proved > search.perimeter
        };
    if proved > 0.0 {
        by_area(search, search.step(HEXAGON_STEP, proved), BoundChecker::disks_by_hexagons, |step| Proof::Hexagons {
            step,
        });
    }
    for sampling in 1..=MAX_SAMPLINGS {
        if search.is_late() {
            return;
        }
        let radius = search.radius();
        let samples = Samples::new(search);
        apart::seek(search, &samples);
        if search.radius() > radius / 2.0 || sampling == MAX_SAMPLINGS {
            groups::seek(search);
            diagrams::seek(search);
            return by_weights(search, samples, is_wide);
        }
    }
}

/// Both `packing` and `trees` put weights on points. The first spreads them finely, which pays in a wide region, and it
/// alone sees where centers are confined. The second solves for fewer points exactly, and goes on to cuts and branches.
fn by_weights(search: &mut BoundSearch, samples: Samples, is_wide: bool) {
    let is_radius = !search.target.is_count();
    if is_wide || search.checker.may_confine_centers() {
        let is_few = search.target.too_few(search.target.ceiling()) <= groups::MAX_DISKS;
        packing::seek(search, samples.clone(), if is_wide || is_radius && is_few { PACKING_END } else { CONFINED_END });
        trees::seek(search, &samples, TREES_END);
    } else if !trees::seek(search, &samples, TREES_END) {
        packing::seek(search, samples, PACKING_END);
    }
}

/// Bisects for the highest level at which `disks`, a lower bound on the disks needed, exceeds the count, and offers it.
fn by_area<'a>(
    search: &mut BoundSearch<'a>,
    step: Decimal,
    disks: fn(&BoundChecker<'a>, f64, f64, &mut Budget) -> Result<f64, OutOfWork>,
    proof: fn(Decimal) -> Proof,
) {
    if !search.sketch.has_area() {
        return;
    }
    let checker = search.checker;
    // The area that counts shrinks as the radius grows. So a measurement bounds the disks from below at every smaller
    // radius, and from above at every larger one, and two or three decide a whole bisection.
    let mut measured: Vec<(f64, f64)> = Vec::new();
    let level = search.highest(|search, Shortfall { count, radius }| {
        let infer = |&(known, disks): &(f64, f64)| {
            let is_more = disks * (checker.reach(known, 0.0) / checker.reach(radius, 0.0)).powi(2) > count as f64;
            if is_more { known >= radius } else { known <= radius }.then_some(is_more)
        };
        for next in (measured.len() == 1).then(|| search.radius()).into_iter().chain([radius]) {
            if measured.iter().all(|own| infer(own).is_none()) {
                measured.push((next, search.paid(|work| disks(checker, next, step.to_f64(), work)).unwrap_or(0.0)));
            }
        }
        measured.iter().rev().find_map(infer) == Some(true)
    });
    if let Some(level) = level {
        search.target.offer(checker, level, PRECISION, proof(step));
    }
}
