//! The fast checker on the Earth: branch and bound over pieces of the boundary and boxes of longitude and latitude.
//!
//! The distance field is 1-Lipschitz, so on any piece it is at most its value in the middle plus the piece's radius.
//! Where the field is under `CONVEX_REACH`, two sharper rules hold:
//!
//! - Along an edge, the distance to one center exceeds its values at the ends by at most the edge's `bulge`.
//! - A local maximum in the interior has at least three nearest centers, since with two a step along their bisector
//!   increases the distance. So a box in which fewer than three can be nearest is dropped.

use geo_types::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::earth_demand::{Demand, Path, Stretch};
use super::narrowing::{StoppingRule, narrow};
use crate::proof::bracket::{Bracket, PointType, Witness};
use crate::proof::budget::{Budget, Interrupt};
use crate::proof::earth::{CONVEX_REACH, DIAMETER, EarthPoint, METRES_PER_DEGREE, longest_crossing, normalized};
use crate::proof::number::{BoundingBox, Decimal, Interval, rounding_error};

/// The cap on work for the smallest input, in distance evaluations. It stands for a few seconds, after which a
/// maximum along a whole curve is left with a wider bracket.
const BASE_WORK: usize = 12_000_000;

/// Each center adds this many distance evaluations to the cap, as it brings local maxima that must be refined.
const WORK_PER_CENTER: usize = 10_000;

/// Each edge adds this many distance evaluations to the cap, so that all can be bounded and halved a few times.
const WORK_PER_EDGE: usize = 50;

/// A distance evaluation counts as this many interval operations, which is the unit of point location.
const OPERATIONS_PER_DISTANCE: usize = 50;

/// Refinement stops before more than this many pieces are open, which caps the memory.
const MAX_PIECES: usize = 8_000_000;

/// A piece of at most this many metres across is not halved. It is already below the error of a distance.
const MIN_PIECE_SIZE: f64 = 1e-8;

/// A distance may be enclosed to this share of its piece's size. A smaller share calls for geodesics where chords
/// would do, and a larger one weakens the piece's bound.
const DISTANCE_WIDTH_SHARE: f64 = 0.25;

/// The witness is rounded to this many steps per degree. A step is coarser than the grid that vertices are snapped
/// to, so a vertex is printed as it was written.
const WITNESS_STEPS: f64 = 1e12;

/// The distance to the nearest center, as a function on the Earth.
struct DistanceField(RTree<GeomWithData<[f64; 3], EarthPoint>>);

/// The field at one place.
struct FieldValue {
    nearest: EarthPoint,
    distance: Interval,
    /// How many centers may be within a given margin of the least distance, counted up to three.
    near_count: usize,
    work: usize,
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    /// The part of a path whose parameter is in this interval.
    Path(Path<'a>, Interval),
    /// The local maxima of the field that are in a box and in the region. An interior box is known to lie in the
    /// region.
    Box { cell: BoundingBox, is_interior: bool },
}

struct BoundedPiece<'a> {
    upper: f64,
    /// A lower bound on the field at a place of the region, and that place.
    found: Option<(f64, Coord)>,
    halves: Option<[Piece<'a>; 2]>,
    work: usize,
}

impl DistanceField {
    fn new(mut places: Vec<Coord>) -> Self {
        places.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        places.dedup();
        let points = places.into_iter().map(EarthPoint::new);
        Self(RTree::bulk_load(points.map(|point| GeomWithData::new(point.position.coordinates(), point)).collect()))
    }

    /// Encloses the field to a width of `slack`, and counts the centers at most `margin` farther than the nearest.
    ///
    /// The R-tree yields the centers by increasing chord. No geodesic is shorter than its chord, so the loop can stop
    /// at the first chord that is too long to matter.
    fn value_at(&self, point: &EarthPoint, margin: f64, slack: f64) -> FieldValue {
        let mut value =
            FieldValue { nearest: *point, distance: Interval::point(f64::INFINITY), near_count: 0, work: 0 };
        // The three least lower bounds on a distance, in order, and a slot for the next one.
        let mut least = [f64::INFINITY; 4];
        for center in self.0.nearest_neighbor_iter(point.position.coordinates()) {
            let limit =
                (Interval::new(0.0, value.distance.hi()) + if value.near_count < 3 { margin } else { 0.0 }).hi();
            if point.chord_to(&center.data).lo() > limit {
                break;
            }
            let distance = point.distance_to(&center.data, slack);
            if distance.hi() < value.distance.hi() {
                value.nearest = center.data;
            }
            value.distance = value.distance.min(distance);
            least[3] = distance.lo();
            least.sort_by(f64::total_cmp);
            let near_limit = (value.distance + margin).hi();
            value.near_count = least[..3].iter().filter(|distance| **distance <= near_limit).count();
            value.work += 1;
        }
        value
    }

    /// Bounds the field on part of a path. `floor` is the lower bound so far, under which a coarse bound will do.
    fn bound_path<'a>(&self, path: Path<'a>, shares: Interval, floor: f64) -> BoundedPiece<'a> {
        let Some(stretch) = path.stretch(shares) else {
            return BoundedPiece { upper: DIAMETER, found: None, halves: None, work: 1 };
        };
        let Stretch { places: [start, middle, end], length } = stretch;
        let point = |place| EarthPoint::new(normalized(place));
        let value = self.value_at(&point(middle), 0.0, DISTANCE_WIDTH_SHARE * length);
        let mut upper = (value.distance + Interval::point(length) * 0.5).hi();
        let mut found = (value.distance.lo(), middle);
        if floor < upper && upper < CONVEX_REACH {
            let bulge = path.bulge(&stretch);
            let ends = [start, end].map(|end| (point(end).distance_to(&value.nearest, bulge).hi(), end));
            let (distance, farther) = if ends[0].0 > ends[1].0 { ends[0] } else { ends[1] };
            upper = upper.min((Interval::point(distance) + bulge).hi());
            if distance > floor {
                let at_end = (self.value_at(&point(farther), 0.0, 0.0).distance.lo(), farther);
                found = if at_end.0 >= found.0 { at_end } else { found };
            }
        }
        let halves = shares
            .halves()
            .filter(|_| length > MIN_PIECE_SIZE)
            .map(|halves| halves.map(|half| Piece::Path(path, half)));
        BoundedPiece { upper, found: Some(found), halves, work: 3 * value.work + 2 }
    }

    /// Bounds the field at the local maxima in a box. The box is dropped if none of them can be above `floor`.
    fn bound_box<'a>(&self, demand: Demand, cell: BoundingBox, was_interior: bool, floor: f64) -> BoundedPiece<'a> {
        let middle = cell.center();
        let size = longest_crossing(cell);
        // The middle is rounded, so it may be a little nearer to one side.
        let radius = (Interval::point(size) * 0.5 + rounding_error(360.0) * METRES_PER_DEGREE).hi();
        // A center that is nearest anywhere in the box is, at the middle, within two radii of the least distance.
        let value = self.value_at(&EarthPoint::new(middle), 2.0 * radius, DISTANCE_WIDTH_SHARE * radius);
        let upper = (value.distance + radius).hi();
        let dropped = BoundedPiece { upper: 0.0, found: None, halves: None, work: value.work };
        if upper <= floor || (value.near_count < 3 && upper < CONVEX_REACH) {
            return dropped;
        }
        let (is_crossed, is_inside, locating) =
            if was_interior { (false, true, 0) } else { demand.locate(cell, radius) };
        let dropped = BoundedPiece { work: dropped.work + locating / OPERATIONS_PER_DISTANCE, ..dropped };
        if !is_crossed && !is_inside {
            return dropped;
        }
        let is_wide = cell.y.width() * METRES_PER_DEGREE < size / 2_f64.sqrt();
        let halves = if is_wide { cell.halves_in_x() } else { cell.halves_in_y() };
        BoundedPiece {
            upper,
            found: is_inside.then_some((value.distance.lo(), middle)),
            halves: halves
                .filter(|_| size > MIN_PIECE_SIZE)
                .map(|halves| halves.map(|cell| Piece::Box { cell, is_interior: !is_crossed })),
            ..dropped
        }
    }

    /// An upper bound on the field in the region. It also raises `farthest`, the lower bound with its place.
    fn bound(&self, demand: Demand, rule: &StoppingRule, farthest: &mut (f64, Coord), interrupt: Interrupt) -> f64 {
        let edges = demand.paths().into_iter().map(|path| Piece::Path(path, Interval::UNIT));
        let mut open: Vec<_> = edges.chain([Piece::Box { cell: demand.bounds(), is_interior: false }]).collect();
        let allowance = BASE_WORK + WORK_PER_CENTER * self.0.size() + WORK_PER_EDGE * open.len();
        let mut budget = Budget::new(allowance as u64, interrupt);
        let mut upper = 0.0_f64;
        // A bound on all the open pieces, from their parents. It stands in for those that the budget does not reach.
        let mut inherited = self.bound_by_one_center(demand.bounds());
        while !open.is_empty() {
            let floor = farthest.0;
            let bounded = budget.map(&open, |piece, (): &mut ()| {
                let bounded = match *piece {
                    Piece::Path(path, shares) => self.bound_path(path, shares, floor),
                    Piece::Box { cell, is_interior } => self.bound_box(demand, cell, is_interior, floor),
                };
                let work = bounded.work;
                (bounded, work)
            });
            if bounded.len() < open.len() {
                upper = upper.max(inherited);
            }
            inherited = bounded.iter().map(|piece| piece.upper).fold(0.0, f64::max);
            let found = bounded.iter().filter_map(|piece| piece.found);
            *farthest = found.fold(*farthest, |best, found| if found.0 > best.0 { found } else { best });
            let settled_below = rule.settled_below(farthest.0).max(farthest.0);
            let unsettled = bounded.iter().filter(|piece| piece.upper > settled_below);
            let (count, next_work) = unsettled.fold((0, 0), |(count, work), piece| (count + 2, work + 2 * piece.work));
            let may_refine = budget.can_afford(next_work) && count <= MAX_PIECES && farthest.0 <= rule.enough_above;
            open.clear();
            for piece in bounded {
                match piece.halves.filter(|_| may_refine && piece.upper > settled_below) {
                    Some(halves) => open.extend(halves),
                    None => upper = upper.max(piece.upper),
                }
            }
        }
        // Boxes that were dropped are no higher than the lower bound.
        upper.max(farthest.0).min(DIAMETER)
    }

    /// A coarse upper bound on the field in the region.
    fn bound_by_one_center(&self, bounds: BoundingBox) -> f64 {
        (self.value_at(&EarthPoint::new(bounds.center()), 0.0, f64::INFINITY).distance + longest_crossing(bounds)).hi()
    }
}

/// `centers` are normalized places, each the nearest float of a center.
pub fn bracket_on_earth(
    demand: Demand,
    centers: Vec<Coord>,
    tolerance: f64,
    thresholds: &[Decimal],
    interrupt: Interrupt,
) -> (Bracket, Witness) {
    let field = DistanceField::new(centers);
    let slack = demand.slack();
    let mut farthest = (0.0, demand.some_place());
    let (bracket, tie) = narrow(tolerance, 2.0 * slack, thresholds, |rule| {
        let upper = field.bound(demand, rule, &mut farthest, interrupt);
        Interval::new(farthest.0, upper).widened(slack)
    });
    let place = normalized(farthest.1);
    let point_type = PointType::of(0..field.value_at(&EarthPoint::new(place), tie, 0.0).near_count);
    let [x, y] = [place.x, place.y].map(|degrees| (degrees * WITNESS_STEPS).round() / WITNESS_STEPS);
    (bracket, Witness { point: Coord { x, y }, point_type })
}
