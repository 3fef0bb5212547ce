//! Tries each kind of proof in turn, the cheapest first: area, hexagons, far-apart points, groups and weights.

use super::context::{BoundSearch, PRECISION};
use super::samples::Samples;
use super::target::Shortfall;
use super::{apart, cells, diagrams, groups, packing};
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

pub fn try_each_proof(search: &mut BoundSearch) {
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
    let proved = search.target.claim(search.target.proved()).radius;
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
            return packing::seek(search, samples);
        }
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
    // All claims on the count have the same radius, so one measurement serves them.
    let mut last = (f64::NAN, None);
    let level = search.highest(|search, Shortfall { count, radius }| {
        if last.0 != radius {
            last = (radius, search.paid(|work| disks(checker, radius, step.to_f64(), work)));
        }
        last.1.is_some_and(|disks| disks > count as f64)
    });
    if let Some(level) = level {
        search.target.offer(checker, level, PRECISION, proof(step));
    }
}
