//! The WGS 84 ellipsoid, with proved bounds on geodesic distances and disks.
//!
//! A place is a `Coord` of longitude and latitude in degrees, and lengths are metres.

mod disk;
mod ellipsoid;
mod geodesic;

pub use self::disk::{bend, degree_lengths, enclosing_radius, longest_chord, shortest_degrees};
pub use self::ellipsoid::{AXIS_RATIO, ECCENTRICITY_SQUARED, EQUATOR_RADIUS, OVERSHOOT, is_place, normalized};
pub use self::geodesic::{
    CONVEX_REACH, DIAMETER, EarthPoint, METRES_PER_DEGREE, bulge, geodesic_distance, geodesic_end, longest_crossing,
};
