//! Pushes the rolling disk into each notch of a polygon, until it reaches all of the boundary. Lengths are radii.
//!
//! The disk's center may be anywhere on the outline that is one radius out, and on the *channels* that are dug from it.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Centroid, Contains, CoordsIter};
use geo_types::{Coord, LineString, MultiPolygon, Point, Polygon};
use rstar::RTree;
use rstar::primitives::Line;

use crate::geometry::rings_of;
use crate::proof::number::{Planar, nearest_share};

/// A notch is left alone if the disk misses it by under this share of the clearance. The disk that serves the middle of
/// a stretch of the boundary may miss its ends by the second share.
const SHALLOW: f64 = 0.4;
pub const GREATEST_MISS: f64 = 0.65;

/// A hole that is farther than this from any center gets a disk of its own, which then costs less than a channel.
const DEEP_HOLE: f64 = 2.5;

/// For a notch that the disk misses by more than this, it is swung about the deepest point by each of these angles, to
/// find where it takes least of the polygon. A shallower one costs little anyway.
const DEEP_NOTCH: f64 = 0.05;
const SWINGS: [f64; 11] = [0.0, -0.15, 0.15, -0.3, 0.3, -0.45, 0.45, -0.6, 0.6, -0.8, 0.8];

/// What it takes is counted on a grid of this spacing, with this many points to each side, which spans a diameter.
const GRID: f64 = 0.125;
const GRID_POINTS: i32 = 16;

/// The work of finding the nearest of some segments, or of locating a point.
const NEAREST_WORK: usize = 300;

/// Segments in a tree.
pub struct Segments(RTree<Line<[f64; 2]>>);

impl Segments {
    pub fn around(polygons: &[Polygon]) -> Self {
        let edges =
            polygons.iter().flat_map(rings_of).flat_map(LineString::lines).filter(|edge| edge.start != edge.end);
        Self(RTree::bulk_load(edges.map(|edge| Line::new(edge.start.into(), edge.end.into())).collect()))
    }

    /// The vector from a point to the nearest of their points.
    pub fn way_from(&self, point: Coord, work: &mut usize) -> Coord {
        *work += NEAREST_WORK;
        self.0.nearest_neighbor(point.into()).map_or(point, |line| line.nearest_point(&point.into()).into()) - point
    }

    /// Adds a channel, and returns it.
    pub fn dig(&mut self, [from, to]: [Coord; 2]) -> LineString {
        // A segment of no length has no nearest point.
        let nudge = if from == to { f64::from(f32::EPSILON) } else { 0.0 };
        self.0.insert(Line::new(from.into(), [to.x + nudge, to.y]));
        LineString(vec![from, to])
    }
}

/// Digs channels that bring a center within about `radius` of each point of the boundary. The deepest vertex goes
/// first, since its channel serves the walls of its notch too.
pub fn dig_notches(
    polygon: &Polygon,
    centers: &mut Segments,
    radius: f64,
    clearance: f64,
    work: &mut usize,
) -> Vec<LineString> {
    let mut channels = Vec::new();
    for hole in polygon.interiors() {
        if let Some(Point(middle)) = hole.centroid()
            && hole.coords().all(|vertex| centers.way_from(*vertex, work).norm() > DEEP_HOLE)
        {
            channels.push(centers.dig([middle; 2]));
        }
    }
    let mut vertices: Vec<_> = polygon.coords_iter().map(|at| (centers.way_from(at, work).norm(), at)).collect();
    vertices.sort_by(|a, b| b.0.total_cmp(&a.0));
    let inside = IntervalTreeMultiPolygon::new(&MultiPolygon(vec![polygon.clone()]));
    let mut center_for = |point: Coord| {
        let way = centers.way_from(point, work);
        if way.norm() <= radius + SHALLOW * clearance {
            return point + way;
        }
        let spoke = way * (radius / way.norm());
        let channel = if way.norm() > radius + DEEP_NOTCH {
            cheapest_channel(&inside, centers, point, spoke, work)
        } else {
            [point + way, point + spoke]
        };
        channels.push(centers.dig(channel));
        channel[1]
    };
    for (_, vertex) in vertices {
        center_for(vertex);
    }
    // A disk that holds both ends of a stretch holds all of it.
    let mut stretches: Vec<_> =
        rings_of(polygon).flat_map(LineString::lines).map(|edge| [edge.start, edge.end]).collect();
    while let Some([start, end]) = stretches.pop() {
        let middle = (start + end) / 2.0;
        let center = center_for(middle);
        if (start - center).norm().max((end - center).norm()) > radius + GREATEST_MISS * clearance {
            stretches.extend([[start, middle], [middle, end]]);
        }
    }
    channels
}

/// Of the channels to the end of a spoke as it swings about a point, the one that takes least of what is left inside.
fn cheapest_channel(
    inside: &IntervalTreeMultiPolygon<f64>,
    centers: &Segments,
    point: Coord,
    spoke: Coord,
    work: &mut usize,
) -> [Coord; 2] {
    let radius = spoke.norm();
    let steps = || (-GRID_POINTS..=GRID_POINTS).map(|step| f64::from(step) * GRID);
    let offsets = steps().flat_map(|x| steps().map(move |y| Coord { x, y }));
    let offsets = offsets.filter(|offset| offset.norm() <= f64::from(GRID_POINTS) * GRID);
    let mut left: Vec<_> = offsets.map(|offset| point + spoke + offset).collect();
    *work += left.len() * NEAREST_WORK;
    left.retain(|at| inside.contains(at) && centers.way_from(*at, work).norm() > radius);
    let channels = SWINGS.map(|swing| {
        let (sin, cos) = pxfm::f_sincos(swing);
        let center = point + spoke * cos + spoke.perp() * sin;
        [center + centers.way_from(center, work), center]
    });
    // A point near the rim counts in part, which smooths the count.
    let taken = |[from, to]: [Coord; 2]| {
        let depth = |at: &Coord| radius - (from + (to - from) * nearest_share(from, to, *at) - *at).norm();
        left.iter().map(|at| (depth(at) / GRID + 0.5).clamp(0.0, 1.0)).sum::<f64>()
    };
    channels.into_iter().min_by(|a, b| taken(*a).total_cmp(&taken(*b))).unwrap_or(channels[0])
}
