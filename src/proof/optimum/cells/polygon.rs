//! A polygon with holes, in radii, and the test that a unit disk can roll round the outside of each ring.
//!
//! A Voronoi cell may meet a polygon in several pieces, and Euler's formula counts each. The rolling disk shows that
//! the pockets between such pieces are covered too, so that they can be filled.
//!
//! ```text
//!     .---------._____.--------.     the path of the disk's center
//!    /  \    |     \ /     |  / \
//!   :--  +---+._    |   _.-+-+ --:   spokes
//!        |      `---+--'     |       the ring
//! ```

use geo_types::Coord;
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{BoundingBox, Decimal, DecimalPoint, Interval, Planar, side_of};
use crate::proof::projection::{ROUNDING, snapped};
use crate::proof::region::Capsule;

/// The work of one search of the tree of edges, and of testing one edge that it finds.
const SEARCH_WORK: usize = 200;
const EDGE_WORK: usize = 100;

/// The work charged for storing an edge or a spoke. It is set high so that the cap on work also caps the memory.
const STORING_WORK: usize = 2_000;

/// A polygon whose edges are straight in the projection about `center`.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub center: DecimalPoint,
    /// The outer ring counterclockwise, then the holes clockwise. No vertex is repeated.
    pub rings: Vec<Vec<Vertex>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub point: DecimalPoint,
    /// The directions in which a disk touches it from outside, in degrees counterclockwise from east.
    pub spokes: Vec<Decimal>,
}

/// An edge with its ring, and the index of its start in that ring.
type Edge = GeomWithData<Line<[f64; 2]>, (usize, usize)>;

/// Simple rings that do not touch: one counterclockwise, and holes in it that are clockwise and outside each other.
pub struct Polygon {
    rings: Vec<Vec<Coord>>,
    edges: RTree<Edge>,
}

pub(super) fn segment(start: Coord, end: Coord) -> Capsule {
    Capsule { start, end, error: 0.0 }
}

pub(super) fn edges_of(ring: &[Coord]) -> impl Iterator<Item = Capsule> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(start, end)| segment(*start, *end))
}

/// Whether two segments may share a point. If they do, each has an end on either side of the other's line, or on it.
fn may_meet(a: Capsule, b: Capsule) -> bool {
    let straddles = |a: Capsule, b: Capsule| {
        let [from, to] = [b.start, b.end].map(|end| side_of(a.start, a.end, end));
        from.min(to) <= 0.0 && from.max(to) >= 0.0
    };
    let [p, q] = [a, b].map(|own| segment(own.start, own.end).bounds());
    p.x.intersection(q.x).and(p.y.intersection(q.y)).is_some() && straddles(a, b) && straddles(b, a)
}

/// An edge's part in the winding number of a point that is not on it, by the ray to the right.
fn crossing(Capsule { start, end, .. }: Capsule, point: Coord) -> i64 {
    let side = side_of(start, end, point);
    i64::from(start.y <= point.y && point.y < end.y && side > 0.0)
        - i64::from(end.y <= point.y && point.y < start.y && side < 0.0)
}

impl Polygon {
    /// Returns `None` unless the rings are proved to make such a polygon.
    pub(super) fn new(rings: Vec<Vec<Coord>>, budget: &mut Budget) -> Result<Option<Self>, OutOfWork> {
        let mut edges = Vec::new();
        for (ring, vertices) in rings.iter().enumerate() {
            budget.spend(vertices.len().saturating_mul(STORING_WORK))?;
            let mut area = Interval::ZERO;
            for (index, Capsule { start, end, .. }) in edges_of(vertices).enumerate() {
                area = area + Interval::point(start.x) * end.y - Interval::point(start.y) * end.x;
                edges.push(GeomWithData::new(Line::new(start.into(), end.into()), (ring, index)));
            }
            if (if ring == 0 { area } else { -area }).lo() <= 0.0 {
                return Ok(None);
            }
        }
        let polygon = Self { rings, edges: RTree::bulk_load(edges) };
        for (ring, vertices) in polygon.rings.iter().enumerate() {
            // If two neighbours overlap, the shorter ends on the longer, where the next edge meets it.
            for (index, edge) in edges_of(vertices).enumerate() {
                if polygon.meets_others(edge, ring, &[index + vertices.len() - 1, index, index + 1], budget)? {
                    return Ok(None);
                }
            }
            if ring > 0 && polygon.winding(vertices[0], Some(ring), budget)? != 1 {
                return Ok(None);
            }
        }
        Ok((!polygon.rings.is_empty()).then_some(polygon))
    }

    pub fn rings(&self) -> &[Vec<Coord>] {
        &self.rings
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Capsule> {
        self.rings.iter().flat_map(|ring| edges_of(ring))
    }

    /// Whether a test holds for any edge whose box meets this one. It is given the edge's ring and index too.
    fn any_near(
        &self,
        BoundingBox { x, y }: BoundingBox,
        budget: &mut Budget,
        mut test: impl FnMut(Capsule, (usize, usize)) -> bool,
    ) -> Result<bool, OutOfWork> {
        budget.spend(SEARCH_WORK)?;
        for edge in self.edges.locate_in_envelope_intersecting(AABB::from_corners([x.lo(), y.lo()], [x.hi(), y.hi()])) {
            budget.spend(EDGE_WORK)?;
            if test(segment(edge.geom().from.into(), edge.geom().to.into()), edge.data) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a segment may meet any edge but these of one ring, whose indices are taken modulo its length.
    fn meets_others(&self, line: Capsule, ring: usize, own: &[usize], budget: &mut Budget) -> Result<bool, OutOfWork> {
        let is_own = |id| own.iter().any(|index| id == (ring, index % self.rings[ring].len()));
        self.any_near(line.bounds(), budget, |edge, id| !is_own(id) && may_meet(line, edge))
    }

    /// How often the rings wind round a point, with perhaps one of them left out.
    fn winding(&self, point: Coord, without: Option<usize>, budget: &mut Budget) -> Result<i64, OutOfWork> {
        let mut winding = 0;
        let ray = BoundingBox { x: Interval::new(point.x, f64::MAX), y: Interval::point(point.y) };
        self.any_near(ray, budget, |edge, (ring, _)| {
            winding += if Some(ring) == without { 0 } else { crossing(edge, point) };
            false
        })?;
        Ok(winding)
    }

    /// Whether a capsule is proved to be farther than `distance` from every point of the polygon.
    pub(super) fn avoids(&self, capsule: Capsule, distance: f64, budget: &mut Budget) -> Result<bool, OutOfWork> {
        let is_near = |edge: Capsule, _| {
            let edge = Capsule { error: capsule.error, ..edge };
            // Segments that do not meet are nearest at an end of one.
            let is_end_near =
                |a: Capsule, b: Capsule| [b.start, b.end].iter().any(|end| a.may_come_within(*end, distance));
            is_end_near(capsule, edge) || is_end_near(edge, capsule) || may_meet(capsule, edge)
        };
        Ok(!self.any_near(capsule.bounds().widened(distance), budget, is_near)?
            && self.winding(capsule.start, None, budget)? == 0)
    }

    pub(super) fn avoids_all(
        &self,
        capsules: impl Iterator<Item = Capsule>,
        distance: f64,
        budget: &mut Budget,
    ) -> Result<bool, OutOfWork> {
        for capsule in capsules {
            if !self.avoids(capsule, distance, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether each vertex has spokes that meet the rings nowhere else, and their tips make a path round each ring that
    /// stays more than 1 from the polygon.
    pub(super) fn lets_disk_roll(&self, part: &Part, clearance: f64, budget: &mut Budget) -> Result<bool, OutOfWork> {
        for (ring, vertices) in self.rings.iter().enumerate() {
            let mut path = Vec::new();
            for (index, (vertex, Vertex { spokes, .. })) in vertices.iter().zip(&part.rings[ring]).enumerate() {
                if spokes.is_empty() {
                    return Ok(false);
                }
                for tip in spokes.iter().map(|degrees| tip(*vertex, degrees.to_f64(), clearance)) {
                    budget.spend(STORING_WORK)?;
                    if self.meets_others(segment(*vertex, tip), ring, &[index + vertices.len() - 1, index], budget)? {
                        return Ok(false);
                    }
                    path.push(tip);
                }
            }
            let winding: i64 = edges_of(&path).map(|edge| crossing(edge, vertices[0])).sum();
            if winding != i64::from(ring == 0) || !self.avoids_all(edges_of(&path), 1.0, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The end of a spoke, which is under `1 + clearance` long. Its direction need not be exact.
fn tip(vertex: Coord, degrees: f64, clearance: f64) -> Coord {
    let (y, x) = pxfm::f_sincos(degrees.clamp(-360.0, 360.0).to_radians());
    let direction = Coord { x, y };
    snapped(vertex + direction * ((1.0 + clearance - ROUNDING) / direction.norm()))
}
