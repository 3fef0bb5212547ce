//! The convex polygon as the search sees it: about the origin, in units of the radius that it aims at.

use geo_types::Coord;

use crate::proof::number::Planar;
use crate::proof::optimum::diagrams::{ConvexPolygon, Mark};

/// A corner is sharp if the cosine of its turn is under this, which is 25 degrees. The centers press on such a corner
/// in nearly every diagram.
const SHARP_COSINE: f64 = 0.9;

/// Anchors are at least this many radii apart. A nearer one can share a cell with the last or have a cell that covers
/// nothing else, which multiplies the cases.
const LEAST_SPACING: f64 = 1.5;
/// Sharp corners are worth those cases down to this spacing.
const SHARP_SPACING: f64 = 1.0;

/// A breakpoint starts at most this many radii outside the chord of its stretch.
const MAX_START_HEIGHT: f64 = 0.3;

pub struct Outline {
    /// Counterclockwise, with the first again at the end.
    pub corners: Vec<Coord>,
    /// The half-planes that the polygon is the intersection of.
    pub sides: Vec<Wall>,
}

/// The half-plane of the points `p` with `normal · p >= offset`.
#[derive(Clone, Copy)]
pub struct Wall {
    pub normal: Coord,
    offset: f64,
}

impl Wall {
    fn new(point: Coord, normal: Coord) -> Self {
        let normal = normal / normal.norm();
        Self { normal, offset: normal.dot(point) }
    }

    pub fn clearance(&self, point: Coord) -> f64 {
        self.normal.dot(point) - self.offset
    }
}

impl Outline {
    pub fn new(polygon: &ConvexPolygon, unit: f64) -> Self {
        let corners: Vec<_> = polygon.corners().iter().map(|at| (*at - polygon.bounds().center()) / unit).collect();
        let sides = corners.windows(2).map(|ends| Wall::new(ends[0], (ends[1] - ends[0]).perp())).collect();
        Self { corners, sides }
    }

    /// The corners whose cells are asked for first: the sharp ones, and between those as many as need a cell each. They
    /// pin the cells to the boundary, so that most answers to later questions are plainly too far away.
    pub fn anchors(&self) -> Vec<usize> {
        let count = self.sides.len();
        let distance = |a: usize, b: usize| (self.corners[a] - self.corners[b]).norm();
        let cosine = |corner: usize| self.sides[corner - 1].normal.dot(self.sides[corner].normal);
        let mut sharp: Vec<_> = (1..count).filter(|corner| cosine(*corner) < SHARP_COSINE).collect();
        sharp.sort_by(|a, b| cosine(*a).total_cmp(&cosine(*b)));
        let mut anchors = vec![0, count];
        for corner in sharp {
            if anchors.iter().all(|anchor| distance(*anchor, corner) > SHARP_SPACING) {
                anchors.push(corner);
            }
        }
        anchors.sort_unstable();
        for ends in anchors.clone().windows(2) {
            let mut last = ends[0];
            for corner in ends[0] + 1..ends[1] {
                if distance(last, corner) > 2.0 && distance(corner, ends[1]) > LEAST_SPACING {
                    anchors.push(corner);
                    last = corner;
                }
            }
        }
        anchors.retain(|corner| corner % count != 0);
        // A stretch that goes all the way round has no chord.
        if anchors.is_empty() {
            anchors.extend((1..count).max_by(|a, b| distance(0, *a).total_cmp(&distance(0, *b))));
        }
        anchors
    }

    /// Three half-planes that hold the stretch of a breakpoint, and a point well inside them. They leave it free to
    /// move out of the polygon, where it gains nothing, so that even a single side has room.
    pub fn walls(&self, mark: &Mark) -> ([Wall; 3], Coord) {
        let stretch = &self.corners[mark.stretch()];
        let [start, end] = [stretch[0], stretch[stretch.len() - 1]];
        let chord = end - start;
        let wall_at = |point: Coord, side: Coord, along: Coord| {
            Wall::new(point, if side.dot(chord) >= 0.0 { along } else { side.perp() })
        };
        let walls = [
            Wall::new(start, -chord.perp()),
            wall_at(start, stretch[1] - start, chord),
            wall_at(end, end - stretch[stretch.len() - 2], -chord),
        ];
        let middle = (start + end) / 2.0;
        let room = walls[1].clearance(middle).min(walls[2].clearance(middle));
        (walls, middle + walls[0].normal * (room / 2.0).min(MAX_START_HEIGHT))
    }

    /// The least of `force · p` over the stretch of a mark.
    pub fn least_work(&self, mark: &Mark, force: Coord) -> f64 {
        let stretch = &self.corners[mark.stretch()];
        let [start, end] = [stretch[0], stretch[stretch.len() - 1]];
        let at_ends = force.dot(start).min(force.dot(end));
        if stretch.len() <= 2 {
            return at_ends;
        }
        let [first, last] = [stretch[1] - start, end - stretch[stretch.len() - 2]];
        // Within a half turn, the least is between the ends only if the work falls from both.
        if first.cross(last) > 0.0 && (force.dot(first) >= 0.0 || force.dot(last) <= 0.0) {
            return at_ends;
        }
        stretch.iter().map(|corner| force.dot(*corner)).fold(at_ends, f64::min)
    }
}
