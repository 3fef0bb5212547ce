//! Warns of centers that all lie far from their region, which suggests swapped columns or another coordinate system.

use geo_types::{Coord, Rect};

use super::ReadNote;
use crate::proof::region::Region;
use crate::proof::{Centers, Surface};

impl ReadNote {
    /// A note if the centers seem to have their coordinates swapped, or else if all lie far from the region.
    pub fn of_centers(centers: &Centers, region: &Region) -> Option<Self> {
        let centers = centers.to_floats();
        let swapped: Vec<_> = centers.iter().map(|center| Coord { x: center.y, y: center.x }).collect();
        let are_astray = count_near(&centers, region, ASTRAY) == Some(0);
        let miss = are_astray || region.surface() == Surface::Earth && count_near(&centers, region, OFF) == Some(0);
        let reach = if are_astray { ASTRAY } else { OFF };
        if miss && count_near(&swapped, region, reach).is_some_and(|count| 2 * count > centers.len()) {
            Some(Self::CentersSwapped)
        } else {
            are_astray.then_some(Self::CentersAstray(region.surface()))
        }
    }
}

/// Centers are astray if all are farther from the region than this many times its size. Useful centers can lie outside
/// a region, but not so far.
const ASTRAY: f64 = 2.0;

/// A center is off the region if it is farther from its box than this share of its size.
const OFF: f64 = 0.1;

/// On the Earth, a point is near a region within this many degrees, however small the region is.
const MIN_NEAR_DEGREES: f64 = 1.0;

/// How many points are within so many times the region's size of its box, unless it is a point, which has no size.
fn count_near(points: &[Coord], region: &Region, reach: f64) -> Option<usize> {
    let bounds = region.bounding_rect();
    let middle = bounds.center();
    let size = bounds.width().max(bounds.height());
    let has_size = size > f64::EPSILON.sqrt() * middle.x.abs().max(middle.y.abs());
    has_size.then(|| count_within(points, region.surface(), middle, (reach + 0.5) * size))
}

/// How many places are on or near a region with these bounds.
pub fn count_near_on_earth(places: &[Coord], bounds: Rect) -> usize {
    let size = bounds.width().max(bounds.height());
    count_within(places, Surface::Earth, bounds.center(), (OFF + 0.5) * size + MIN_NEAR_DEGREES)
}

/// How many points differ from the middle by at most `reach` in each coordinate.
fn count_within(points: &[Coord], surface: Surface, middle: Coord, reach: f64) -> usize {
    let is_near = |point: &&Coord| {
        surface.shifts().iter().any(|turn| (point.x + turn - middle.x).abs().max((point.y - middle.y).abs()) <= reach)
    };
    points.iter().filter(is_near).count()
}
