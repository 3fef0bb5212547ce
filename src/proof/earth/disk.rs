//! Proved bounds on the extent of a geodesic disk, in space and in degrees.
//!
//! Let `a` and `b` be the equatorial and polar radii. The linear map from the ellipsoid to the unit sphere takes a
//! path of length `r` to one of at most `r / b`, and its inverse stretches no length by more than `a`.

use geo_types::Coord;

use super::ellipsoid::{AXIS_RATIO, ECCENTRICITY_SQUARED, EQUATOR_RADIUS};
use super::geodesic::CHORD_ERROR;
use crate::proof::number::Interval;

/// Encloses a constant that took a few roundings to compute.
fn about(value: f64) -> Interval {
    Interval::point(value).widened(8.0 * f64::EPSILON * value)
}

/// The radius of a ball that holds the computed positions of all points of a geodesic disk.
///
/// Mapped to the sphere, the disk lies in a cap of angle `r / b`, and so in a ball of radius `sin(r / b)`, or 1 from
/// a right angle on. The ball of radius `r` around the disk's center holds it too, and the smaller one is taken.
pub fn enclosing_radius(radius: f64) -> f64 {
    let angle = Interval::new(0.0, radius) / (about(AXIS_RATIO) * EQUATOR_RADIUS);
    (Interval::new(0.0, (angle.sin() * EQUATOR_RADIUS).hi().min(radius)) + CHORD_ERROR).hi()
}

/// An upper bound on the straight distance between the computed positions of two places that are within `distance`.
/// Both are in the disk of half that radius around the midpoint of their geodesic.
pub fn longest_chord(distance: f64) -> f64 {
    2.0 * enclosing_radius((distance / 2.0).next_up())
}

/// A number `k` such that `u · d >= k |d|^2 / (2 chord)`, where a center is `chord` from a pivot in the direction `u`
/// along the surface, and at most that far from the place at the offset `d` from the pivot.
///
/// A place at a straight distance `s` from another lies between `s^2 b / (2 a^2)` and `s^2 a / (2 b^2)` under its
/// tangent plane.
pub fn bend(chord: f64) -> Option<f64> {
    let ratio = about(AXIS_RATIO);
    let most = Interval::point(chord) / (ratio.square() * EQUATOR_RADIUS);
    let least = ratio * chord / EQUATOR_RADIUS;
    let bend = (Interval::ONE - most.square() / 2.0) / (Interval::ONE - least.square() / 4.0).sqrt();
    (most.hi() <= 1.0).then_some(bend.lo())
}

/// Lower bounds in metres on a degree of longitude (x) and of latitude (y), at these latitudes.
pub fn shortest_degrees(latitudes: Interval) -> Coord {
    let [x, y] = degree_lengths(latitudes).map(Interval::lo);
    Coord { x, y }
}

/// Encloses the metres of a degree of longitude and of latitude, at these latitudes.
///
/// With `w = 1 - e^2 sin^2(lat)`, the radius of curvature is `N = a / sqrt(w)` across the meridian, and
/// `N (1 - e^2) / w` along it. The parallel has the radius `N cos(lat)`.
pub fn degree_lengths(latitudes: Interval) -> [Interval; 2] {
    let degree = Interval::PI / 180.0;
    let angle = latitudes.abs().min(Interval::point(90.0)) * degree;
    let squared = Interval::ONE - about(ECCENTRICITY_SQUARED) * angle.sin().square();
    let normal = degree * EQUATOR_RADIUS / squared.sqrt();
    let meridian = normal * (Interval::ONE - about(ECCENTRICITY_SQUARED)) / squared;
    [(normal * angle.cos()).max(Interval::ZERO), meridian]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::proof::earth::ellipsoid::normalized;
    use crate::proof::earth::geodesic::{EarthPoint, geodesic_distance};
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn agree_with_the_library(
            x in -180.0..180.0, y in -95.0..95.0_f64, step in (-1.0..1.0, -1.0..1.0), size in -5.0..2.3
        ) {
            let from = normalized(Coord { x, y });
            let to = normalized(from + Coord::from(step) * 10_f64.powf(size));
            let distance = geodesic_distance(from, to);
            let chord = (EarthPoint::new(from).position - EarthPoint::new(to).position).norm();
            prop_assert!(chord <= longest_chord(distance) && longest_chord(distance) <= 1.01 * chord + 1e-6);
            let units = shortest_degrees(Interval::point(from.y).widened(distance / 110_000.0));
            let offset = normalized(Coord { x: to.x - from.x, y: 0.0 }).x;
            prop_assert!((offset * units.x).hypot((to.y - from.y) * units.y) <= distance + 1e-7);
        }
    }
}
