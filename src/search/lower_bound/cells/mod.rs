//! Looks for a proof by cells, which is the strongest on a wide region.
//!
//! `parts` shares the region out into polygons that are far apart, and `smoothing` and `channels` give each the shape
//! that the proof needs. This module chooses their scale beforehand, and finds the highest level that they prove.

mod channels;
mod parts;
mod smoothing;

use geo::{Area, ConvexHull, Euclidean, Length};
use geo_types::Coord;

use self::parts::{Found, Scale, area_within, find_parts};
use super::context::{BoundSearch, PRECISION};
use super::target::Shortfall;
use crate::geometry::rings_of;
use crate::proof::number::{Decimal, Rounding};
use crate::proof::optimum::Proof;
use crate::proof::optimum::cells::{CellsProof, least_cells};

/// The area of the regular hexagon in a unit disk.
const HEXAGON: f64 = 2.598_076_211_353_316;

/// Each radius of a straight boundary adds this much area to what the hexagons must cover. A convex one adds less.
const BOUNDARY_GAIN: f64 = 0.2;

/// Each part adds up to this many disks: one by Euler's formula, and one by rounding up.
const PART_GAIN: f64 = 2.0;

/// The bound is estimated on an outline within this share of the region's size, which is true to a percent or so.
const ESTIMATE_FINENESS: f64 = 1e-3;

/// The polygons are made for a radius this much above the estimate, since they prove nothing of a larger one.
const HEADROOM: f64 = 1.02;

/// A region with less area than this in square radii, or than this times its boundary in radii, is left to the proofs
/// by weights and by groups, which do better there.
const MIN_AREA: f64 = 10.0;
const MIN_AREA_PER_LENGTH: f64 = 0.4;

/// It needs this much more for each radius by which its boundary is longer than that of its convex hulls. Notches cost
/// cells about that much, and the work is then better spent on weights.
const MIN_AREA_PER_DETOUR: f64 = 2.0;

/// The step is chosen so that a count of the cells tries this many arcs for each unit of the search's work, within
/// limits. The most take about 50 ms. Each arc of the best cycle loses an area of about one step.
const ARCS_PER_WORK: f64 = 1.0 / 400.0;
const MIN_ARCS: f64 = 5e5;
const MAX_ARCS: f64 = 1e7;

/// The greatest step in radii. It loses a third of what the boundary gains, but only where that is very long.
const MAX_STEP: f64 = 0.1;

/// The clearance as a share of the step. The polygons then lose about as much area as the step does.
const CLEARANCE_SHARE: f64 = 0.125;

/// A smaller clearance in radii would need finer arcs than `geo` draws.
const MIN_CLEARANCE: f64 = 6e-4;

/// The number of cells falls about as this power of the radius: the area's is 2, and the boundary's 1.
const EXPONENT: f64 = 1.9;

/// The cells are counted at no more than this many radii. Each is about ten times nearer to the bound than the last.
const MAX_COUNTS: usize = 4;

/// The level is offered with each of these shares taken off, since the last count was at a slightly different radius.
const DISCOUNTS: [f64; 4] = [0.0, 3e-4, 3e-3, 3e-2];

pub fn seek(search: &mut BoundSearch) {
    // A multiple covering need not split into simple ones, so the bound does not grow with the fold as that by area
    // does.
    if !search.sketch.has_area() || search.checker.problem().fold() > 1 || search.is_late() {
        return;
    }
    let Some(radius) = promising_radius(search) else { return };
    // Each of two laps has `perimeter / step` samples, and each sample ends `2 / step` arcs.
    let arcs = (search.allowance as f64 * ARCS_PER_WORK).clamp(MIN_ARCS, MAX_ARCS);
    let step = (4.0 * search.perimeter / radius / arcs).sqrt().min(MAX_STEP);
    let [step, clearance] =
        [step, (CLEARANCE_SHARE * step).max(MIN_CLEARANCE)].map(|length| Decimal::rounded(length, 2, Rounding::Up));
    let scale = Scale { radius, step: step.to_f64(), clearance: clearance.to_f64() };
    let found = find_parts(search, scale);
    let Some(level) = highest_level(search, &found, scale) else { return };
    let proof = Proof::Cells(CellsProof { clearance, step, parts: found.into_iter().map(|own| own.stored).collect() });
    for discount in DISCOUNTS {
        if search.target.proved() < level * (1.0 - DISCOUNTS[1]) {
            search.target.offer(search.checker, level * (1.0 - discount), PRECISION, proof.clone());
        }
    }
}

/// A radius a little above any that cells can rule out, unless they are unlikely to improve the bound.
fn promising_radius(search: &mut BoundSearch) -> Option<f64> {
    let outline = area_within(search, ESTIMATE_FINENESS * search.sketch.bounds().extent())?;
    let area = outline.unsigned_area();
    let length: f64 = outline.iter().flat_map(rings_of).map(|ring| Euclidean.length(ring)).sum();
    let unit = search.sketch.scale();
    let level = search.highest(|_, Shortfall { count, radius }| {
        let radius = radius / unit / HEADROOM;
        let parts = outline.iter().map(|polygon| (polygon.unsigned_area() / (radius * radius)).min(PART_GAIN));
        (area / radius + BOUNDARY_GAIN * length) / radius / HEXAGON + parts.sum::<f64>() > count as f64
    })?;
    let radius = search.target.claim(level).radius;
    let sketched = radius / unit;
    let hulls: f64 = outline.iter().map(|polygon| Euclidean.length(polygon.convex_hull().exterior())).sum();
    let for_boundary = MIN_AREA_PER_LENGTH * length + MIN_AREA_PER_DETOUR * (length - hulls);
    (sketched > 0.0 && area >= sketched * (MIN_AREA * sketched).max(for_boundary)).then_some(radius)
}

/// About the highest level that the parts prove. Counting is slow, so each count is extrapolated to the next radius.
fn highest_level(search: &mut BoundSearch, found: &[Found], scale: Scale) -> Option<f64> {
    let mut counted_at = scale.radius;
    let mut level = None;
    for _ in 0..MAX_COUNTS {
        let count = |Found { proved, .. }: &Found| {
            let enlarged =
                |ring: &Vec<Coord>| ring.iter().map(|vertex| *vertex * (scale.radius / counted_at)).collect();
            let rings: Vec<_> = proved.polygon.rings().iter().map(enlarged).collect();
            search.paid(|work| least_cells(&rings, scale.clearance, scale.step, work))
        };
        let Some(cells) = found.iter().map(count).collect::<Option<Vec<_>>>() else { break };
        level = search.highest(|_, Shortfall { count, radius }| {
            let growth = pxfm::f_pow(counted_at / radius, EXPONENT);
            let needed = found.iter().zip(&cells).map(|(own, cells)| own.proved.new_disks(cells * growth));
            radius <= scale.radius && needed.fold(0, usize::saturating_add) > count
        });
        let radius = search.target.claim(level?).radius;
        if (radius - counted_at).abs() <= DISCOUNTS[1] * radius || search.is_late() {
            break;
        }
        counted_at = radius;
    }
    level
}
