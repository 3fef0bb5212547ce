//! The plane and the Earth behind one interface: all that the checks of lower bounds need to know of either.
//!
//! Both are embedded in three-dimensional space. A disk on either lies in a ball, so the same tests on straight
//! distances in space serve for both.

use crate::proof::earth::{
    AXIS_RATIO, CONVEX_REACH, EarthPoint, METRES_PER_DEGREE, bend, degree_lengths, enclosing_radius, is_place,
    longest_chord, longest_crossing, normalized, shortest_degrees,
};
use crate::proof::number::{BoundingBox, Interval, Planar, Vector, root_bounds};
use geo_types::Coord;

/// The default relative width of a bracket in the plane. It is far enough above the rounding of floats to be reached
/// when the radius is much smaller than the coordinates.
const PLANE_TOLERANCE: f64 = 1e-9;

/// The default relative width of a bracket on the Earth. Brackets there are at least about a micrometre wide, which
/// would put the plane's default out of reach for small radii.
const EARTH_TOLERANCE: f64 = 1e-6;

/// A position in space counts as this many times the work on the Earth, where it takes sines and cosines.
const EARTH_WORK_FACTOR: usize = 5;

/// What a region's coordinates mean, and so how distance is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Surface {
    /// x and y, with straight distances in the same unit.
    #[default]
    Plane,
    /// Longitude and latitude in degrees on WGS 84, with geodesic distances in metres.
    Earth,
}

impl Surface {
    /// Whether it has no curvature, which some proofs need and some shortcuts use.
    pub(crate) fn is_flat(self) -> bool {
        self == Self::Plane
    }

    /// Whether coordinates stand for a point of the surface.
    pub(crate) fn has(self, point: Coord) -> bool {
        self == Self::Plane || is_place(point)
    }

    /// The usual coordinates of the same point. No rounding occurs.
    pub(crate) fn normalized(self, point: Coord) -> Coord {
        match self {
            Self::Plane => point,
            Self::Earth => normalized(point),
        }
    }

    /// The magnitude that bounds a point's rounding error, given its nearest floats as it is `written` and in the
    /// region's `local` coordinates.
    pub(crate) fn rounded_magnitude(self, written: Coord, local: Coord) -> f64 {
        match self {
            Self::Plane => local.magnitude(),
            // A longitude is rounded before it is normalized.
            Self::Earth => written.magnitude(),
        }
    }

    /// The period of x, which on the Earth is a whole turn of longitude.
    pub(crate) fn period(self) -> Option<f64> {
        (self == Self::Earth).then_some(360.0)
    }

    /// The shifts of x that give a point and its copies on either side.
    pub(crate) fn shifts(self) -> Vec<f64> {
        self.period().map_or(vec![0.0], |period| vec![-period, 0.0, period])
    }

    pub(crate) fn default_tolerance(self) -> f64 {
        match self {
            Self::Plane => PLANE_TOLERANCE,
            Self::Earth => EARTH_TOLERANCE,
        }
    }

    /// The work of `position` and `subdivide`, as a multiple of theirs in the plane.
    pub(crate) fn work_factor(self) -> usize {
        match self {
            Self::Plane => 1,
            Self::Earth => EARTH_WORK_FACTOR,
        }
    }

    /// A point's position in space. It is exact in the plane. On the Earth, `chord` and `enclosing_radius` allow for
    /// its error.
    pub(crate) fn position(self, point: Coord) -> Vector {
        match self {
            Self::Plane => Vector { x: point.x, y: point.y, z: 0.0 },
            Self::Earth => EarthPoint::new(point).position,
        }
    }

    /// A point with its position.
    pub(crate) fn located(self, point: Coord) -> EarthPoint {
        let place = self.normalized(point);
        EarthPoint { place, position: self.position(place) }
    }

    /// Encloses the distance between two points, to about this width if the arithmetic allows.
    pub(crate) fn distance_between(self, from: &EarthPoint, to: &EarthPoint, width: f64) -> Interval {
        match self {
            Self::Plane => root_bounds((from.place - to.place).norm_squared()),
            Self::Earth => from.distance_to(to, width),
        }
    }

    /// A quick lower bound on that distance, which grows with the straight distance between the positions.
    pub(crate) fn least_distance(self, from: &EarthPoint, to: &EarthPoint) -> f64 {
        if self == Self::Plane { self.distance_between(from, to, 0.0) } else { from.chord_to(to) }.lo()
    }

    /// Within this distance of a point, the distance from that point is convex.
    pub(crate) fn convex_reach(self) -> f64 {
        if self == Self::Plane { f64::INFINITY } else { CONVEX_REACH }
    }

    /// Encloses the lengths of a unit step in x and in y, wherever y is in a range.
    pub(crate) fn unit_lengths(self, y: Interval) -> [Interval; 2] {
        if self == Self::Plane { [Interval::ONE; 2] } else { degree_lengths(y) }
    }

    /// An upper bound on the straight distance between the positions of two points that are within `radius` on the
    /// surface.
    pub(crate) fn chord(self, radius: f64) -> f64 {
        match self {
            Self::Plane => radius,
            Self::Earth => longest_chord(radius),
        }
    }

    /// The radius of a ball that holds the positions of all points of a disk. The ball's center need not be on the
    /// surface.
    pub(crate) fn enclosing_radius(self, radius: f64) -> f64 {
        match self {
            Self::Plane => radius,
            Self::Earth => enclosing_radius(radius),
        }
    }

    /// Two unit vectors along the surface at a position, at right angles, to rounding.
    pub(crate) fn tangents(self, position: Vector) -> [Vector; 2] {
        let [x, y, z] = [(1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)].map(|(x, y, z)| Vector { x, y, z });
        if self == Self::Plane {
            return [x, y];
        }
        let normal = position.stretched((AXIS_RATIO * AXIS_RATIO).recip()).unit();
        let first = if normal.z.abs() < 0.5 { z } else { x };
        let first = first.cross(normal).unit();
        [first, normal.cross(first)]
    }

    /// A lower bound on the curvature along the surface, times the chord, of the circle at this straight distance from
    /// a center. It is `None` on the Earth from about 60 degrees on.
    pub(crate) fn bend(self, chord: f64) -> Option<f64> {
        match self {
            Self::Plane => chord.is_finite().then_some(1.0),
            Self::Earth => bend(chord),
        }
    }

    /// An upper bound on the length of a unit step in either coordinate.
    pub(crate) fn longest_unit(self) -> f64 {
        match self {
            Self::Plane => 1.0,
            Self::Earth => METRES_PER_DEGREE,
        }
    }

    /// Lower bounds on the lengths of a unit step in x and in y, wherever y is in a range.
    pub(crate) fn shortest_units(self, y: Interval) -> Coord {
        match self {
            Self::Plane => Coord { x: 1.0, y: 1.0 },
            Self::Earth => shortest_degrees(y),
        }
    }

    /// Encloses the y of every point that is within `radius` of one whose y is in a range.
    pub(crate) fn widened(self, y: Interval, radius: f64) -> Interval {
        y.widened((Interval::point(radius) / self.shortest_units(Interval::ZERO).y).hi())
    }

    /// A box that holds the centers of some optimal covering of a region with these bounds.
    ///
    /// In the plane, moving a center to the nearest point of the box takes it farther from no point in the box. This
    /// is valid if centers may be anywhere, or must be in the region. If they must lie in some other set, which the
    /// move could leave, the bounds must be that set's.
    pub(crate) fn centers_box(self, bounds: BoundingBox) -> BoundingBox {
        match self {
            Self::Plane => bounds,
            Self::Earth => BoundingBox { x: Interval::new(-180.0, 180.0), y: Interval::new(-90.0, 90.0) },
        }
    }

    /// For a box that comes from halving `centers_box`: the position of its middle, an upper bound on the distance
    /// from the middle to any point of the box, and the halves that cut its longer side.
    pub(crate) fn subdivide(self, cell: BoundingBox) -> (Vector, f64, Option<[BoundingBox; 2]>) {
        let middle = self.position(cell.center());
        match self {
            Self::Plane => (middle, cell.radius(), cell.halves()),
            Self::Earth => {
                let is_wide = cell.x.width() * pxfm::f_cos(cell.y.abs().lo().to_radians()) >= cell.y.width();
                let halves = if is_wide { cell.halves_in_x() } else { cell.halves_in_y() };
                // The middle is rounded, and `longest_chord` allows for that.
                (middle, (longest_crossing(cell) / 2.0).next_up(), halves)
            }
        }
    }
}
