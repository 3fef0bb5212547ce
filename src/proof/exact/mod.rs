//! The exact checker: a second proof of the covering radius, in rationals and in intervals of any precision.
//!
//! It builds the exact Voronoi diagram of the centers, and finds the greatest distance by a method for each kind of
//! region. It shares the definition of a region with the fast checker, and none of its arithmetic or geometry.
//! `docs/exact.md` has the argument.

mod curve;
mod diagram;
mod disk;
mod drawing;
mod estimate;
mod implicit;
mod jet;
mod plane;
mod polygon;
mod program;
mod refine;
mod relaxation;
mod span;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use geo_types::Coord;
use rug::{Float, Rational};

use self::diagram::Diagram;
use self::estimate::{Accuracy, Estimate, GUARD_BITS};
use self::plane::{point, rational, squared_distance};
use super::bracket::{Bracket, PointType, Verdict, Witness};
use super::budget::Interrupt;
use crate::proof::number::{BoundingBox, Decimal, DecimalPoint};
use crate::proof::region::Definition;

/// For the witness's type, a center counts as nearest if it is within this many widths of the bracket above the upper
/// bound. The witness is only near the true maximum, so an exact comparison would miss ties.
const TYPE_WIDTHS: u32 = 8;

/// Brackets the covering radius to a relative width of `10^-digits`, and further until each threshold has a verdict.
/// If the work runs out, the bracket is wider but still holds. The result is `None` if the work is interrupted.
///
/// `bounds` is a box that holds the region. Only the search of a formula region uses it, as its starting box.
pub fn bracket_exactly(
    definition: &Definition,
    bounds: BoundingBox,
    centers: &[DecimalPoint],
    digits: u32,
    thresholds: &[Decimal],
    interrupt: Interrupt,
) -> Option<(Bracket, Witness)> {
    let interrupt: Interrupt = &remembered(interrupt);
    let diagram = Diagram::new(centers.iter().map(point).collect(), interrupt)?;
    let accuracy = Accuracy::new(digits, thresholds, interrupt);
    let estimate = estimate(definition, bounds, &diagram, &accuracy);
    // An interrupted estimate may have skipped centers.
    if interrupt() {
        return None;
    }
    let bracket = accuracy.bracket(&estimate);
    let witness = witness(estimate, &bracket, &diagram, &accuracy);
    Some((bracket, witness))
}

/// The verdict on a radius that is a fraction, given as its numerator and its denominator, which is not zero.
pub fn verdict_on_fraction(
    definition: &Definition,
    bounds: BoundingBox,
    centers: &[DecimalPoint],
    digits: u32,
    [numerator, denominator]: [u64; 2],
    interrupt: Interrupt,
) -> Verdict {
    let interrupt: Interrupt = &remembered(interrupt);
    let Some(diagram) = Diagram::new(centers.iter().map(point).collect(), interrupt) else { return Verdict::Undecided };
    let square = Rational::from((numerator, denominator)).square();
    let accuracy = Accuracy::new(digits, &[], interrupt).deciding_square(square.clone());
    let estimate = estimate(definition, bounds, &diagram, &accuracy);
    if interrupt() {
        Verdict::Undecided
    } else if estimate.upper <= square {
        Verdict::Covers
    } else if square < estimate.lower {
        Verdict::Fails
    } else {
        Verdict::Undecided
    }
}

/// An interrupt that stays on once it has been seen, even if the caller's answer changes.
fn remembered(interrupt: Interrupt) -> impl Fn() -> bool + Sync {
    let was_interrupted = AtomicBool::new(false);
    move || {
        was_interrupted.fetch_or(interrupt(), Relaxed);
        was_interrupted.load(Relaxed)
    }
}

/// Bounds on the square of the covering radius.
fn estimate(definition: &Definition, bounds: BoundingBox, diagram: &Diagram, accuracy: &Accuracy) -> Estimate {
    match definition {
        Definition::Geometry(geometry) => polygon::of_geometry(geometry, diagram, accuracy),
        Definition::Polygon(vertices) => polygon::of_expressions(vertices, diagram, accuracy),
        Definition::Disk(radius) => disk::estimate(&rational(radius), diagram, accuracy),
        Definition::Curve(formula) => curve::estimate(formula, diagram, accuracy),
        Definition::Drawing(drawing) => drawing::estimate(drawing, diagram, accuracy),
        // `check_input` refuses the Earth.
        Definition::GeodesicDisk(_) => refine::unbounded(),
        Definition::Formula(condition) => {
            match [bounds.x.lo(), bounds.y.lo(), bounds.x.hi(), bounds.y.hi()].map(Rational::from_f64) {
                [Some(left), Some(bottom), Some(right), Some(top)] => {
                    implicit::estimate(condition, &[[left, bottom], [right, top]], diagram, accuracy)
                }
                _ => refine::unbounded(),
            }
        }
    }
}

fn witness(estimate: Estimate, bracket: &Bracket, diagram: &Diagram, accuracy: &Accuracy) -> Witness {
    let point = estimate.witness.unwrap_or_default();
    let [lower, upper] = [&bracket.lower, &bracket.upper].map(rational);
    // The witness of an exact radius may itself be irrational, and rounded.
    let width = (&upper - lower).max(upper.clone() >> (accuracy.bits() + GUARD_BITS / 2));
    let squared_limit = (upper + width * TYPE_WIDTHS).square();
    let nearest = diagram.centers().iter().filter(|center| squared_distance(center, &point) <= squared_limit);
    let point_type = match nearest.take(3).count() {
        0 | 1 => PointType::I,
        2 => PointType::II,
        _ => PointType::III,
    };
    let [x, y] = point.map(|coordinate| Float::with_val(f64::MANTISSA_DIGITS, coordinate).to_f64());
    Witness { point: Coord { x, y }, point_type }
}
