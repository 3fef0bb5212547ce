//! A polygon that is proved to be convex, and the proof that it lies in a region.

use geo_types::Coord;

use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{BoundingBox, Interval, Planar, along, root_bounds};
use crate::proof::region::{Boundary, Capsule};

/// The work of testing one segment against the side that faces it.
const SEGMENT_WORK: usize = 300;

/// The work of one interval operation, which is the unit that a `Boundary` reports in.
const OPERATION_WORK: usize = 10;

/// A segment is halved at most this many times, after which floats cannot tell its ends apart.
const MAX_HALVINGS: u32 = 60;

/// Strictly convex and counterclockwise. Its corners are exactly these floats.
pub struct ConvexPolygon {
    corners: Vec<Coord>,
    bounds: BoundingBox,
    middle: Coord,
}

/// Twice the signed area of a triangle.
fn turn(a: Coord, b: Coord, c: Coord) -> Interval {
    let [[bx, by], [cx, cy]] = [b, c].map(|to| [Interval::point(to.x) - a.x, Interval::point(to.y) - a.y]);
    bx * cy - by * cx
}

impl ConvexPolygon {
    pub fn new(mut corners: Vec<Coord>) -> Option<Self> {
        let &[first, second, _, ..] = &corners[..] else { return None };
        let count = corners.len();
        let bounds = BoundingBox::enclosing(corners.iter().copied()).filter(|bounds| bounds.is_bounded())?;
        let middle = corners.iter().fold(Coord::zero(), |sum, corner| sum + *corner) / count as f64;
        corners.push(first);
        // The fan from the first corner opens by less than a half turn, so the polygon is simple. And it turns left.
        let is_convex = (2..count).all(|index| {
            let [before, corner] = [corners[index - 1], corners[index]];
            [[first, second, corner], [first, before, corner], [before, corner, corners[index + 1]]]
                .into_iter()
                .all(|[a, b, c]| turn(a, b, c).lo() > 0.0)
        });
        is_convex.then_some(Self { corners, bounds, middle })
    }

    /// The corners, with the first again at the end.
    pub fn corners(&self) -> &[Coord] {
        &self.corners
    }

    pub fn bounds(&self) -> BoundingBox {
        self.bounds
    }

    /// Whether it is proved that no point of the boundary is within its slack of the polygon.
    pub(super) fn misses<B: Boundary>(&self, boundary: &B, budget: &mut Budget) -> Result<bool, OutOfWork> {
        let mut pieces = boundary.pieces();
        while let Some(piece) = pieces.pop() {
            let enclosure = boundary.enclose(piece);
            budget.spend(SEGMENT_WORK + OPERATION_WORK * enclosure.work)?;
            for capsule in enclosure.capsules {
                let error = (Interval::point(capsule.error) + boundary.slack()).hi();
                if !self.misses_capsule(Capsule { error, ..capsule }, MAX_HALVINGS, budget)? {
                    let Some(halves) = boundary.split(piece) else { return Ok(false) };
                    pieces.extend(halves);
                    break;
                }
            }
        }
        Ok(true)
    }

    fn misses_capsule(&self, capsule: Capsule, halvings: u32, budget: &mut Budget) -> Result<bool, OutOfWork> {
        budget.spend(SEGMENT_WORK)?;
        let Capsule { start, end, error } = capsule;
        let (middle, rounding) = along(start, end, 0.5);
        let [a, b] = self.side_facing(middle);
        let is_beyond = |point| (turn(a, b, point) + root_bounds((b - a).norm_squared()) * error).hi() < 0.0;
        if is_beyond(start) && is_beyond(end) {
            return Ok(true);
        }
        let error = (Interval::point(error) + rounding).hi();
        Ok(halvings > 0
            && is_beyond(middle)
            && self.misses_capsule(Capsule { start, end: middle, error }, halvings - 1, budget)?
            && self.misses_capsule(Capsule { start: middle, end, error }, halvings - 1, budget)?)
    }

    /// The side that the ray from the middle through a point crosses, to rounding. Any side would be sound.
    fn side_facing(&self, point: Coord) -> [Coord; 2] {
        let axis = self.corners[0] - self.middle;
        // It grows with the angle from the axis.
        let bearing = |point: Coord| {
            let [x, y] = [axis.dot(point - self.middle), axis.cross(point - self.middle)];
            let cosine = x / (x.abs() + y.abs());
            if y >= 0.0 { -cosine } else { 2.0 + cosine }
        };
        let sought = bearing(point);
        let side = self.corners[1..self.corners.len() - 1].partition_point(|corner| bearing(*corner) <= sought);
        [self.corners[side], self.corners[side + 1]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_convex_polygon_that_goes_round_once_is_accepted() {
        let pentagon = [(0.0, 0.0), (2.0, 0.0), (3.0, 2.0), (1.0, 3.0), (-1.0, 2.0), (1.0, 2.0), (1.0, 0.0)];
        let is_accepted =
            |order: &[usize]| ConvexPolygon::new(order.iter().map(|index| pentagon[*index].into()).collect()).is_some();
        assert!(is_accepted(&[0, 1, 2, 3, 4]));
        // Clockwise, a star, twice round, dented, straight, and too few.
        for order in
            [&[4, 3, 2, 1, 0][..], &[0, 2, 4, 1, 3], &[0, 1, 2, 0, 1, 2], &[0, 1, 2, 5, 4], &[0, 6, 1, 2], &[0, 1]]
        {
            assert!(!is_accepted(order), "{order:?}");
        }
    }
}
