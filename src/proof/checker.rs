//! Chooses between the fast and the exact checker of the covering radius, and refuses input that they cannot take.

use super::bracket::{Bracket, PointType, Verdict, Witness};
use super::budget::Interrupt;
use super::centers::Centers;
use super::disks::Disks;
use super::error::VerifyError;
use super::precision::Precision;
use super::problem::Problem;
use super::radius::{bracket_in_floats, bracket_of_order};
use super::share::covered_points;
use super::sites::counted;
use super::surface::Surface;
use crate::proof::number::{Decimal, DecimalPoint, Truth};
use crate::proof::region::{Definition, Region};

/// Refuses a precision that no checker offers for the region, and centers that are not points of its surface.
pub fn check_input(region: &Region, centers: &[DecimalPoint], precision: Precision) -> Result<(), VerifyError> {
    match (region.definition(), region.surface(), precision.digits()) {
        (_, Surface::Earth, Some(_)) => return Err(VerifyError::ExactOnEarth),
        (Definition::Drawing(drawing), _, Some(_)) if !drawing.is_rational_polygon() => {
            return Err(VerifyError::ExactOnCurvedDrawing);
        }
        _ => {}
    }
    let off_surface = centers.iter().position(|center| !region.surface().has(Decimal::nearest_point(center)));
    off_surface.map_or(Ok(()), |index| Err(VerifyError::NotDegrees(index + 1)))
}

/// Whether every point needs one disk, and all disks are equal.
pub fn is_plain(problem: &Problem, centers: &Centers) -> bool {
    problem.fold() == 1
        && centers.sizes().or(centers.ranges()).is_none_or(|values| {
            let common = centers.ranges().and(problem.objective().radius()).cloned().unwrap_or(1.into());
            values.iter().all(|value| *value == common)
        })
}

/// The verdict on a radius that is a fraction. Only the exact checker can tell a fraction from the decimals next to it.
#[cfg_attr(not(feature = "exact"), expect(unused_variables, reason = "only the exact checker uses them"))]
pub fn verdict_on_fraction(
    problem: &Problem,
    centers: &Centers,
    precision: Precision,
    fraction: [u64; 2],
    interrupt: Interrupt,
) -> Verdict {
    #[cfg(feature = "exact")]
    if let Some(digits) = precision.digits().filter(|_| is_plain(problem, centers) && centers.ranges().is_none()) {
        let region = problem.region();
        return super::exact::verdict_on_fraction(
            region.definition(),
            region.world_bounds(),
            centers.decimals(),
            digits,
            fraction,
            interrupt,
        );
    }
    Verdict::Undecided
}

/// The bracket of the covering radius, its witness, and the precision of the checker that proved it.
///
/// The input must have passed `check_input`: the exact checker would take degrees for coordinates in the plane.
pub fn bracket(
    problem: &Problem,
    centers: &Centers,
    precision: Precision,
    thresholds: &[Decimal],
    interrupt: Interrupt,
) -> (Bracket, Witness, Precision) {
    let region = problem.region();
    let precision = precision.on(region.surface());
    let points = region.isolated_points();
    if let Some(points) = &points
        && let copies = counted(centers.decimals())
        && points.iter().all(|point| copies.get(point).is_some_and(|copies| *copies >= problem.fold()))
        && let Some(point) = points.first()
    {
        // Every point of the region is a center. Around a radius of zero no relative width can be reached with
        // rounding, so this case is decided on the decimals.
        let radius = Bracket { lower: Decimal::default(), upper: Decimal::default() };
        return (radius, Witness { point: Decimal::nearest_point(point), point_type: PointType::I }, precision);
    }
    #[cfg(feature = "exact")]
    if let Some(digits) = precision.digits().filter(|_| is_plain(problem, centers)) {
        let bounds = region.world_bounds();
        return match super::exact::bracket_exactly(
            region.definition(),
            bounds,
            centers.decimals(),
            digits,
            thresholds,
            interrupt,
        ) {
            Some((radius, witness)) => (radius, witness, precision),
            // An interrupted exact checker has proved nothing, so the fast one, which is quick, supplies the bracket.
            None => bracket(problem, centers, Precision::default(), thresholds, super::budget::NEVER),
        };
    }
    let tolerance = precision.tolerance();
    let (mut radius, witness) = if is_plain(problem, centers) {
        bracket_in_floats(region, centers, tolerance, thresholds, interrupt)
    } else {
        let sizes = centers.relative_sizes(problem.objective().radius());
        let disks = Disks::new(region, centers.decimals(), sizes, region.distance_slack());
        bracket_of_order(region, &disks, problem.fold(), tolerance, thresholds, interrupt)
    };
    // Whole numbers often put a point exactly on a circle. In the plane, the decimals decide that.
    for threshold in thresholds {
        let is_measured = centers.ranges().is_none() || problem.objective().radius() == Some(threshold);
        if points.is_some()
            && region.surface() == Surface::Plane
            && is_measured
            && radius.verdict(threshold) == Verdict::Undecided
        {
            let truths = covered_points(problem, centers, threshold, interrupt);
            if truths.into_iter().all(|truth| truth == Truth::True) {
                radius.upper = threshold.clone();
            }
        }
    }
    (radius, witness, precision)
}
