//! A convex polygon just inside a convex region: the hull of its sketch, thinned and shrunk.

use geo::{Area, ConvexHull};
use geo_types::{Coord, LineString, Polygon};

use crate::proof::number::{Decimal, DecimalPoint, Planar};
use crate::proof::optimum::diagrams::ConvexPolygon;
use crate::search::lower_bound::context::BoundSearch;

/// A region counts as convex if it fills this share of its hull. A deeper dent would cost more than the proof gains.
const LEAST_FILLING: f64 = 0.999;

/// The polygon has at most this many corners. They follow a circle to five millionths of its radius, and each costs
/// space in the proof and time at each leaf.
const CORNERS: usize = 1024;

/// The shares by which the hull is shrunk, each tried if the last leaves it touching the boundary. The later ones
/// are for slight dents, as from coordinates with few digits.
const SHRINKAGES: [f64; 7] = [1e-10, 1e-8, 1e-6, 4e-6, 2e-5, 2e-4, 2e-3];

/// On a curve the trials start from this share. The sketch is no finer, and the check would take longer.
const CURVE_SHRINKAGE: f64 = 1e-6;

/// Corners are rounded to this share of the distance that they are moved in by.
const ROUNDING: f64 = 1e-2;

/// One trial may take this much work. It is part of every later check, which it must not dominate.
const TRIAL_WORK: u64 = 300_000_000;

/// The work of the hull, for each vertex of the sketch.
const VERTEX_WORK: usize = 100;

pub struct Inscribed {
    pub corners: Vec<DecimalPoint>,
    pub polygon: ConvexPolygon,
}

impl Inscribed {
    /// Smaller disks do not reach across the polygon even in a row.
    pub fn least_radius(&self, count: usize) -> f64 {
        self.polygon.bounds().extent() / (2 * count) as f64
    }
}

pub fn inscribe(search: &mut BoundSearch) -> Option<Inscribed> {
    let [ring] = search.sketch.chains() else { return None };
    ring.polygon?;
    search.budget.spend(VERTEX_WORK * ring.vertices.len());
    let shape = Polygon::new(LineString(ring.vertices.clone()), Vec::new());
    let hull = shape.convex_hull();
    if hull.unsigned_area() == 0.0 || shape.unsigned_area() < LEAST_FILLING * hull.unsigned_area() {
        return None;
    }
    let hull: Vec<_> = hull.exterior().0[1..].iter().map(|corner| search.sketch.to_local(*corner)).collect();
    let middle = hull.iter().fold(Coord::zero(), |sum, corner| sum + *corner) / hull.len() as f64;
    let sides = hull.iter().zip(hull.iter().cycle().skip(1));
    let inradius = sides.map(|(a, b)| height(*b, middle, *a)).fold(f64::INFINITY, f64::min);
    let checker = search.checker;
    let region = checker.region();
    let least = if search.sketch.is_curved() { CURVE_SHRINKAGE } else { 0.0 };
    for shrinkage in SHRINKAGES.into_iter().filter(|shrinkage| *shrinkage >= least) {
        let step = (ROUNDING * shrinkage * inradius).max(f64::MIN_POSITIVE);
        // Rounding must not make a corner reflex.
        let mut corners = thinned(hull.clone(), 4.0 * step);
        let distance = |index: &usize| (corners[*index] - middle).norm_squared();
        // The first corner is always an anchor, and a far one is likely to be sharp.
        let first = (0..corners.len()).max_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        corners.rotate_left(first);
        let store = |corner: &Coord| {
            let Coord { x, y } = *corner + (middle - *corner) * shrinkage;
            region.to_world(&[x, y].map(|value| Decimal::near(value, step.log10().floor() as i32)))
        };
        let corners: Vec<_> = corners.iter().map(store).collect();
        let local = region.to_local(&corners);
        if let Some(polygon) = search.paid_up_to(TRIAL_WORK, |work| checker.polygon_inside(local, work))? {
            return Some(Inscribed { corners, polygon });
        }
    }
    None
}

/// How far a corner stands out from the chord between its neighbours.
fn height(before: Coord, corner: Coord, after: Coord) -> f64 {
    (corner - before).cross(after - before) / (after - before).norm()
}

/// Drops corners until each stands out by the tolerance, which grows while there are too many.
fn thinned(mut corners: Vec<Coord>, mut tolerance: f64) -> Vec<Coord> {
    while corners.len() > 3 {
        let count = corners.len();
        let mut kept = Vec::with_capacity(count);
        for (index, &corner) in corners.iter().enumerate() {
            let before = kept.last().unwrap_or(&corners[count - 1]);
            let after = corners.get(index + 1).or(kept.first()).unwrap_or(&corner);
            if height(*before, corner, *after) >= tolerance {
                kept.push(corner);
            }
        }
        if kept.len() == count {
            if count <= CORNERS {
                break;
            }
            tolerance *= 1.5;
        }
        corners = kept;
    }
    corners
}
