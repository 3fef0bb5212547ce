//! The centers as floats, and bounds on the distance to the nearest of them.

use geo_types::Coord;

use crate::dirichlet::{Delaunay, Nearest};
use crate::num::{Cell, Interval, Planar, along, root_bounds, rounding_error};
use crate::region::Capsule;

/// A third center counts as nearer than two others only by more than this share of the squared distance.
const TIE: f64 = 16.0 * f64::EPSILON;

/// The centers that can be nearest to some point of the region.
pub struct Sites {
    pub points: Vec<Coord>,
    /// No true center that matters is farther than this from its float.
    pub slack: f64,
    /// A coarse upper bound on the covering radius, for the true centers.
    pub reach: f64,
}

impl Sites {
    /// `points` are the nearest floats of the centers, and `bounds` holds the region.
    ///
    /// Dropping the centers that are nowhere nearest keeps their large rounding errors out of the slack.
    pub fn new(mut points: Vec<Coord>, bounds: Cell) -> Self {
        let true_distance = |point: Coord| bounds.distance_to(point).widened(rounding_error(point.magnitude()));
        let middle = bounds.center();
        let central =
            points.iter().min_by(|a, b| (**a - middle).norm_squared().total_cmp(&(**b - middle).norm_squared()));
        let reach = central.map_or(f64::INFINITY, |point| true_distance(*point).hi);
        points.retain(|point| bounds.contains(*point) || true_distance(*point).lo <= reach);
        let magnitude = points.iter().map(|point| point.magnitude()).fold(0.0, f64::max);
        let slack = (Interval::point(rounding_error(magnitude)) + Delaunay::flush(&mut points)).hi;
        Self { points, slack, reach }
    }
}

/// The distance to the nearest site, as a function on the plane.
pub struct Field<'a> {
    pub points: &'a [Coord],
    pub nearest: Nearest,
}

/// The highest that the field gets on a capsule.
#[derive(Clone, Copy, Debug)]
pub struct Summit {
    /// Proved for the whole capsule.
    pub upper: f64,
    /// Where on the segment it seems to be.
    pub share: f64,
}

/// A point of a segment, and a site that is near it.
#[derive(Clone, Copy)]
struct Stop {
    share: f64,
    point: Coord,
    site: Coord,
}

impl<'a> Field<'a> {
    pub fn new(points: &'a [Coord]) -> Self {
        Self { points, nearest: Nearest::new(points) }
    }

    /// Bounds the field on a capsule, tightly unless the bound is under `floor`.
    ///
    /// The distance to one site is convex along a segment. So wherever the segment is cut, and
    /// whichever site each piece is given, the largest distance at an end of a piece is a bound.
    /// Floats choose the cuts, at bisectors.
    pub fn summit(&self, capsule: &Capsule, floor: f64) -> Summit {
        let stop_at = |share| {
            let point = along(capsule.start, capsule.end, share).0;
            Stop { share, point, site: self.points[self.nearest.find(point).0] }
        };
        let squared = |stop: &Stop, site: Coord| (stop.point - site).norm_squared();
        let squared_floor = (floor - capsule.error).max(0.0).powi(2);
        let (mut highest, mut highest_share) = (0.0, 0.0);
        let mut stretches: smallvec::SmallVec<[_; 4]> = smallvec::smallvec![(stop_at(0.0), stop_at(1.0))];
        // A segment enters each cell once; only rounding could ask for more cuts.
        let mut cuts_left = 2 * self.points.len();
        while let Some((from, to)) = stretches.pop() {
            let mut raise = |height: f64, share: f64| {
                if height > highest {
                    (highest, highest_share) = (height, share);
                }
            };
            raise(squared(&from, from.site), from.share);
            raise(squared(&to, to.site), to.share);
            if from.site == to.site {
                continue;
            }
            let excess = |stop: &Stop| (stop.point - (from.site + to.site) / 2.0).dot(to.site - from.site);
            let part = excess(&from) / (excess(&from) - excess(&to));
            let cut =
                stop_at((from.share + (to.share - from.share) * if part > 0.0 { part.min(1.0) } else { 0.0 }).min(1.0));
            let [by_from, by_to] = [from.site, to.site].map(|site| squared(&cut, site));
            let has_nearer = squared(&cut, cut.site) < by_from.min(by_to) * (1.0 - TIE);
            if has_nearer && by_from.max(by_to) > squared_floor && cuts_left > 0 {
                cuts_left -= 1;
                stretches.extend([(from, cut), (cut, to)]);
            } else {
                raise(by_from.max(by_to), cut.share);
            }
        }
        // The cuts are off the segment by their rounding, and so is the path through them.
        let rounding = along(capsule.start, capsule.end, 0.0).1;
        Summit { upper: (root_bounds(highest) + rounding + capsule.error).hi, share: highest_share }
    }
}
