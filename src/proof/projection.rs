//! Draws the surface in a plane, in radii, by a map that lengthens no distance. So a disk's image lies in a unit disk.
//!
//! In the plane the map is a shift. On the Earth it is the orthographic projection along the normal at a center, which
//! loses about `(s / R)^2 / 2` of the area at a distance `s` from there.

use geo_types::Coord;

use crate::proof::earth::EQUATOR_RADIUS;
use crate::proof::number::{Interval, Planar, Vector, along, least_squared_distance, rounding_error};
use crate::proof::region::Capsule;
use crate::proof::surface::Surface;

/// A bound in radii on the error of any point or length that takes a few operations, within `MAX_EXTENT` of the center.
/// Each operation there errs by under 1e-11, and `snapped` by under 1e-9. An image on the Earth errs by under 2e-7 m.
pub const ROUNDING: f64 = 1e-6;

/// A polygon may reach this many radii from its center, which is room for 1e8 disks.
const MAX_EXTENT: f64 = 16_000.0;

/// The least radius on the Earth in metres, at which `ROUNDING` still holds.
const MIN_EARTH_RADIUS: f64 = 1.0;

/// Images are multiples of this and at most `MAX_IMAGE`, so that no orientation test underflows or overflows.
const GRID: f64 = 1.0 / (1_u64 << 30) as f64;
const MAX_IMAGE: f64 = 1e100;

/// A lower bound in metres on the polar radius, and so on the distance from the Earth's center to its surface.
const POLAR_RADIUS: f64 = 6_356_752.0;

/// No normal passes farther than this many metres from the Earth's center. The greatest distance is `a - b`.
const NORMAL_OFFSET: f64 = 22_000.0;

/// A polygon on the Earth may reach this many metres from its center. The surface there is still far from the horizon.
const MAX_EARTH_EXTENT: f64 = 5e6;

/// An upper bound in metres on each second derivative of a position by longitude and latitude in radians. They are the
/// parallel's radius, `M sin(lat)` and `hypot(M, M')`, where the meridian's radius of curvature `M` is under 6.4e6 m.
const SECOND_DERIVATIVE: f64 = 6.5e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    surface: Surface,
    /// The position of the center.
    pub origin: Vector,
    /// East, north and up.
    pub axes: [Vector; 3],
    /// The length that the image's unit stands for.
    pub radius: f64,
}

pub fn snapped(point: Coord) -> Coord {
    Coord { x: (point.x / GRID).round() * GRID, y: (point.y / GRID).round() * GRID }
}

/// Two capsules that together hold this one.
pub fn halves(capsule: Capsule) -> [Capsule; 2] {
    let (middle, rounding) = along(capsule.start, capsule.end, 0.5);
    let error = (capsule.error + rounding).next_up();
    [Capsule { end: middle, error, ..capsule }, Capsule { start: middle, error, ..capsule }]
}

impl Projection {
    pub fn new(surface: Surface, center: Coord, radius: f64) -> Option<Self> {
        let vector = |[x, y, z]: [f64; 3]| Vector { x, y, z };
        let axes = match surface {
            Surface::Plane => [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
            Surface::Earth if radius < MIN_EARTH_RADIUS || !surface.has(center) => return None,
            Surface::Earth => {
                let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
                    [center.x, center.y].map(|angle| pxfm::f_sincos(angle.to_radians()));
                let north = [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat];
                [[-sin_lon, cos_lon, 0.0], north, [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]]
            }
        };
        Some(Self { surface, origin: surface.located(center).position, axes: axes.map(vector), radius })
    }

    pub fn work_factor(&self) -> usize {
        self.surface.work_factor()
    }

    pub fn image(&self, point: Coord) -> Option<Coord> {
        let offset = self.surface.located(point).position - self.origin;
        let image = Coord { x: offset.dot(self.axes[0]), y: offset.dot(self.axes[1]) } / self.radius;
        (image.x.abs() <= MAX_IMAGE && image.y.abs() <= MAX_IMAGE).then(|| snapped(image))
    }

    /// In radii, a bound on a length plus the error of an image, however far out that is.
    pub fn error_at(&self, image: Coord, length: f64) -> f64 {
        (Interval::point(length) / self.radius + ROUNDING + 4.0 * rounding_error(image.magnitude())).hi()
    }

    /// A bound on how far the image of a capsule's segment strays from its chord: an eighth of its acceleration.
    pub fn bend(&self, Capsule { start, end, .. }: Capsule) -> f64 {
        if self.surface == Surface::Plane {
            return 0.0;
        }
        let degrees = (Interval::point(end.x) - start.x).abs() + (Interval::point(end.y) - start.y).abs();
        ((degrees * Interval::PI / 180.0).square() * (SECOND_DERIVATIVE / 8.0) / self.radius).hi()
    }

    /// A capsule that holds the image of all points within `slack` of this one.
    pub fn capsule_image(&self, capsule: Capsule, slack: f64) -> Option<Capsule> {
        let [start, end] = [self.image(capsule.start)?, self.image(capsule.end)?];
        let width = ((Interval::point(capsule.error) + slack) * self.surface.longest_unit()).hi();
        let error = self.error_at(start, width).max(self.error_at(end, width)) + self.bend(capsule);
        Some(Capsule { start, end, error: error.next_up() })
    }

    /// Whether the disk of `extent` radii is the one-to-one image of the near side, and the point is on that side.
    pub fn lifts(&self, extent: f64, point: Coord) -> bool {
        let is_near = || self.surface.located(point).position.dot(self.axes[2]) > 0.0;
        extent <= MAX_EXTENT
            && self.surface.has(point)
            && (self.surface == Surface::Plane || (extent * self.radius <= MAX_EARTH_EXTENT && is_near()))
    }

    /// The radius of a ball around the origin that holds that part of the near side.
    ///
    /// A point of it that is `s` from the axis through the Earth's center has a height from `sqrt(b^2 - s^2)` to `a`.
    fn ball(&self, extent: f64) -> Interval {
        let across = Interval::point(extent) * self.radius;
        let lowest = (Interval::point(POLAR_RADIUS).square() - (across + NORMAL_OFFSET).square()).sqrt();
        let depth = if self.surface == Surface::Plane { Interval::ZERO } else { -lowest + EQUATOR_RADIUS };
        (across.square() + depth.square()).sqrt()
    }

    /// Whether no disk meets both what lies within `extent` here and what lies within `other_extent` there.
    pub fn separates(&self, extent: f64, other: &Self, other_extent: f64) -> bool {
        let least = self.ball(extent) + other.ball(other_extent) + Interval::point(2.0 + ROUNDING) * self.radius;
        least_squared_distance(self.origin, other.origin) > least.square().hi()
    }
}
