//! Turns the region into the parts of a proof by cells. The largest polygon goes first, and each later one gives up
//! what is within a diameter of those before it. Polygons that are near each other share a projection.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Area, BooleanOps, BoundingRect, Contains, Densify, Euclidean, Intersects, MapCoords, Simplify};
use geo_types::{Coord, MultiPolygon, Polygon};

use super::channels::Segments;
use super::smoothing::{OVERLAY_WORK, OVERSIZES, Piece, THINNING, offset, smoothed};
use crate::geometry::{Chart, area_of, rings_of};
use crate::proof::earth::{AXIS_RATIO, EQUATOR_RADIUS};
use crate::proof::number::{Decimal, DecimalPoint, Planar, Vector};
use crate::proof::optimum::cells::{Part, ProvedPart, Vertex};
use crate::proof::projection::Projection;
use crate::proof::{Budget, Surface};
use crate::search::lower_bound::context::BoundSearch;

/// The work of thinning one vertex.
const THINNING_WORK: usize = 100;

/// An outline with more vertices than this is given up, as smoothing it would take a second or so.
const MAX_VERTICES: usize = 20_000;

/// No further part is begun after this share of the search's work, or after the least, which is about a tenth of a
/// second. Those that are left are the smallest.
const PARTS_SHARE: f64 = 0.1;
const MIN_PARTS_WORK: f64 = 1e8;

/// The check of one part is abandoned after this much work, so that the whole proof is quick to check.
const PART_CHECK_WORK: u64 = 300_000_000;

/// Parts are kept this many radii apart, as measured on outlines of the second precision. The checker asks for 2 and
/// two clearances.
const SEPARATION: f64 = 2.06;
const ZONE_THINNING: f64 = 0.02;

/// Two groups of polygons get separate projections only if their balls stay apart when enlarged by this factor and, on
/// the Earth, these metres. The checker's balls are larger than the least ones by less than that.
const BALL_FACTOR: f64 = 1.2;
const BALL_METRES: f64 = 25_000.0;

/// On the Earth, edges of the sketch are cut to this many metres, over which the change of map bends them by a metre
/// or two. They are cut no shorter than a radius.
const EARTH_EDGE: f64 = 10_000.0;

/// Vertices are stored to this many radii, and spokes to this decimal place of a degree. Neither takes much of the
/// clearance.
const ROUNDING: f64 = 2e-5;
const SPOKE_PLACE: i32 = -1;

/// Stray boundary is sampled at this many radii. With more samples than this, little of the polygon would be left.
const STRAY_STEP: f64 = 0.2;
const MAX_STRAYS: usize = 1_000;

/// The sampling is abandoned after this much work, which is some hundred thousand samples.
const STRAYS_WORK: u64 = 20_000_000;

/// A part as it is stored, and as the checker has read it.
pub struct Found {
    pub stored: Part,
    pub proved: ProvedPart,
}

/// A polygon of the sketch, with a ball in space that holds it.
struct Island {
    polygon: Polygon,
    middle: Vector,
    radius: f64,
}

/// The region's area in the sketch, to within a tolerance.
pub fn area_within(search: &mut BoundSearch, tolerance: f64) -> Option<MultiPolygon> {
    search.budget.spend(search.sketch.vertex_count() * THINNING_WORK);
    let mut rings = search.sketch.thinned(tolerance);
    rings.retain(|chain| chain.polygon.is_some() && chain.vertices.len() > 3);
    let count: usize = rings.iter().map(|ring| ring.vertices.len()).sum();
    (count <= MAX_VERTICES).then(|| {
        search.budget.spend(count * OVERLAY_WORK);
        area_of(&rings)
    })
}

/// Parts that the checker accepts, each alone and all together.
pub fn find_parts(search: &mut BoundSearch, scale: Scale) -> Vec<Found> {
    let tolerance = THINNING / 2.0 * scale.clearance * scale.radius / search.sketch.scale();
    let polygons = area_within(search, tolerance).into_iter().flatten();
    let mut islands: Vec<_> = polygons.filter_map(|polygon| Island::new(search, polygon, scale)).collect();
    islands.sort_by(|a, b| a.radius.total_cmp(&b.radius));
    let mut finder = Finder { scale, found: Vec::new(), work: 0 };
    while let Some(largest) = islands.pop().filter(|_| finder.may_go_on(search)) {
        let Island { middle, mut radius, .. } = largest;
        let mut group = vec![largest.polygon];
        while let Some(index) = islands.iter().position(|own| (own.middle - middle).norm() <= radius + own.radius) {
            let island = islands.remove(index);
            radius = radius.max((island.middle - middle).norm() + island.radius);
            group.push(island.polygon);
        }
        finder.add_group(search, group, middle);
    }
    finder.found
}

impl Island {
    fn new(search: &BoundSearch, polygon: Polygon, scale: Scale) -> Option<Self> {
        let surface = search.checker.surface();
        let position = |vertex: &Coord| surface.located(search.sketch.to_local(*vertex)).position;
        let positions: Vec<_> = polygon.exterior().coords().map(position).collect();
        let middle = |axis: fn(&Vector) -> f64| {
            Some(positions.iter().map(axis).reduce(f64::min)?.midpoint(positions.iter().map(axis).reduce(f64::max)?))
        };
        let middle = Vector { x: middle(|at| at.x)?, y: middle(|at| at.y)?, z: middle(|at| at.z)? };
        let radius = positions.iter().map(|at| (*at - middle).norm()).fold(0.0, f64::max);
        let depth = if surface.is_flat() { 0.0 } else { BALL_METRES };
        Some(Self { polygon, middle, radius: BALL_FACTOR * (radius + scale.radius) + depth })
    }
}

/// The sizes to which the polygons are made.
#[derive(Clone, Copy)]
pub struct Scale {
    pub radius: f64,
    /// In radii, as is the clearance.
    pub step: f64,
    pub clearance: f64,
}

struct Finder {
    scale: Scale,
    found: Vec<Found>,
    work: usize,
}

impl Finder {
    fn may_go_on(&self, search: &BoundSearch) -> bool {
        let allowed = (PARTS_SHARE * search.allowance as f64).max(MIN_PARTS_WORK);
        (self.work as f64) < allowed && !search.is_late() && !search.budget.is_interrupted()
    }

    /// Adds the parts of polygons of the sketch, in the projection about a position.
    fn add_group(&mut self, search: &mut BoundSearch, group: Vec<Polygon>, middle: Vector) -> Option<()> {
        let Scale { radius, clearance, .. } = self.scale;
        let surface = search.checker.surface();
        let center = self.written(search, place_at(surface, middle));
        let local = search.checker.region().to_local(std::slice::from_ref(&center))[0];
        let projection = Projection::new(surface, local, radius)?;
        let projected = |mut polygon: Polygon| {
            if !surface.is_flat() {
                polygon = Euclidean.densify(&polygon, EARTH_EDGE.max(radius) / search.sketch.scale());
            }
            let image = polygon.try_map_coords(|vertex| projection.image(search.sketch.to_local(vertex)).ok_or(()));
            Some(image.ok()?.simplify(THINNING / 2.0 * clearance))
        };
        let mut open: Vec<_> = group.into_iter().filter_map(projected).collect();
        let mut taken: Vec<Polygon> = Vec::new();
        while let Some(polygon) = pop_largest(&mut open).filter(|_| self.may_go_on(search)) {
            let bounds = polygon.bounding_rect()?;
            let mut work = 0;
            let mut free = MultiPolygon(vec![polygon]);
            for zone in taken.iter().filter(|zone| zone.bounding_rect().is_some_and(|own| own.intersects(&bounds))) {
                work += zone.exterior().0.len() * OVERLAY_WORK;
                free = free.difference(zone);
            }
            let largest = pop_largest(&mut free.0);
            open.extend(free);
            let mut strays = Vec::new();
            for (polygon, oversize) in largest.iter().cycle().zip(OVERSIZES) {
                let mut pieces = smoothed(polygon, &strays, oversize, clearance, &mut work);
                pieces.sort_by(|a, b| a.polygon.unsigned_area().total_cmp(&b.polygon.unsigned_area()));
                let Some(piece) = pieces.pop() else { break };
                if let Some(found) = self.checked(search, &piece, &center, &projection) {
                    self.found.push(found);
                    open.extend(pieces.into_iter().map(|piece| piece.polygon));
                    taken.extend(offset(&piece.polygon.simplify(ZONE_THINNING), SEPARATION, ZONE_THINNING, &mut work));
                    break;
                }
                let Some(points) = strays_in(search, &piece.polygon, &projection, &mut work) else { break };
                strays = points;
            }
            self.work += work;
            search.budget.spend(work);
        }
        Some(())
    }

    /// The polygon as a part, if the checker accepts it beside those that are found.
    fn checked(
        &mut self,
        search: &mut BoundSearch,
        Piece { polygon, spokes }: &Piece,
        center: &DecimalPoint,
        projection: &Projection,
    ) -> Option<Found> {
        let Scale { radius, clearance, .. } = self.scale;
        let checker = search.checker;
        let vertex = |(image, angles): (&Coord, &Vec<f64>)| Vertex {
            point: self.written(search, preimage(checker.surface(), projection, *image)),
            spokes: angles.iter().map(|angle| Decimal::near(angle.to_degrees(), SPOKE_PLACE)).collect(),
        };
        let rings = rings_of(polygon).zip(spokes).map(|(ring, spokes)| ring.coords().zip(spokes).map(vertex).collect());
        let stored = Part { center: center.clone(), rings: rings.collect() };
        let proved = search.paid_up_to(PART_CHECK_WORK, |work| {
            let mut proved = checker.proved_part(&stored, clearance, radius, work)?;
            for other in &self.found {
                if let Some(own) = &proved
                    && !own.is_apart_from(&other.proved, clearance, work)?
                {
                    proved = None;
                }
            }
            self.work += work.spent() as usize;
            Ok(proved)
        });
        Some(Found { stored, proved: proved?? })
    }

    fn written(&self, search: &BoundSearch, local: Coord) -> DecimalPoint {
        let place = (ROUNDING * self.scale.radius / search.checker.surface().longest_unit()).log10().floor() as i32;
        search.checker.region().to_world(&[local.x, local.y].map(|value| Decimal::near(value, place)))
    }
}

/// Points deep in a polygon that the checker takes for boundary: a border that two polygons share, a line across one,
/// or the seam of a polar formula. Returns `None` if they are too many.
fn strays_in(
    search: &mut BoundSearch,
    polygon: &Polygon,
    projection: &Projection,
    work: &mut usize,
) -> Option<Vec<Coord>> {
    let checker = search.checker;
    let step = STRAY_STEP * projection.radius / checker.surface().longest_unit();
    let edges = Segments::around(std::slice::from_ref(polygon));
    let inside = IntervalTreeMultiPolygon::new(&MultiPolygon(vec![polygon.clone()]));
    let mut strays: Vec<Coord> = Vec::new();
    let visit = |center, _, _: &mut Budget| {
        let is_new = |image: &Coord| strays.iter().all(|stray| (*stray - *image).norm() > STRAY_STEP / 2.0);
        let image = projection.image(center).filter(|image| strays.len() <= MAX_STRAYS && inside.contains(image));
        let image = image.filter(|image| edges.way_from(*image, work).norm() > 2.0 * STRAY_STEP && is_new(image));
        strays.extend(image);
        Ok(())
    };
    search.paid_up_to(STRAYS_WORK, |budget| checker.oracle().boundary_disks(step, budget, visit))?;
    (strays.len() <= MAX_STRAYS).then_some(strays)
}

fn pop_largest(polygons: &mut Vec<Polygon>) -> Option<Polygon> {
    let areas = polygons.iter().map(Area::unsigned_area).enumerate();
    areas.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index).map(|index| polygons.swap_remove(index))
}

/// The local coordinates of the point of the surface over a position.
fn place_at(surface: Surface, position: Vector) -> Coord {
    if surface.is_flat() { Coord { x: position.x, y: position.y } } else { Chart::place_towards(position) }
}

/// The point of the near side that has this image. Past the horizon it is some point on the horizon.
fn preimage(surface: Surface, projection: &Projection, image: Coord) -> Coord {
    let [east, north, up] = projection.axes;
    let flat = projection.origin + (east * image.x + north * image.y) * projection.radius;
    if surface.is_flat() {
        return place_at(surface, flat);
    }
    // Stretched along its axis, the ellipsoid is a sphere.
    let [from, along] = [flat, up].map(|vector| vector.stretched(AXIS_RATIO.recip()));
    let [a, b, c] = [along.dot(along), from.dot(along), from.dot(from) - EQUATOR_RADIUS * EQUATOR_RADIUS];
    place_at(surface, flat + up * (((b * b - a * c).max(0.0).sqrt() - b) / a))
}
