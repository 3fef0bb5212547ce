//! A lower bound on the number of disks from Euler's formula: the hexagon bound of L. Fejes Tóth, with a term for the
//! boundary. `docs/guarantee.md` has the proof.
//!
//! The Voronoi cells of `n` disks that cover a polygon have at most `2 n` vertices in it, less one for each time that
//! its boundary passes from cell to cell. The Delaunay triangle of a vertex is no larger than the equilateral one.
//! Those triangles fill the polygon but for a strip along its boundary, and a shortest path bounds what that strip can
//! save.
//!
//! `proof::projection` draws a polygon in the plane, in radii. `polygon` checks its shape, and `strip` counts its cells.

mod polygon;
mod strip;

use std::ops::RangeInclusive;

pub use self::polygon::{Part, Vertex};
use self::polygon::{Polygon, segment};
pub use self::strip::least_cells;
use super::context::BoundChecker;
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{Decimal, Planar, Truth};
use crate::proof::projection::{self, Projection, ROUNDING};
use crate::proof::region::{Boundary, Capsule, with_boundary};

/// The allowed clearances and steps, in radii. The least is far above `ROUNDING`. Up to the greatest, an arc of no
/// length has a positive cost in `strip`.
const LENGTHS: RangeInclusive<f64> = 1e-4..=0.25;

/// The work of projecting a capsule, and of telling whether two parts are far apart.
const PROJECTING_WORK: usize = 100;

/// The work of one interval operation, which is the unit that a `Boundary` reports in.
const OPERATION_WORK: usize = 10;

/// On the Earth, an edge of the region is halved until its image bends by no more than this share of the clearance.
const FLATNESS: f64 = 1.0 / 64.0;

/// Polygons in the region, so far apart that no disk serves two of them.
#[derive(Clone, Debug, PartialEq)]
pub struct CellsProof {
    /// How far the polygons keep from the region's boundary, in radii.
    pub clearance: Decimal,
    /// The greatest spacing of the samples on their rings, in radii.
    pub step: Decimal,
    pub parts: Vec<Part>,
}

/// A part to which the theorem is proved to apply.
pub struct ProvedPart {
    projection: Projection,
    pub polygon: Polygon,
    /// The polygon and its clearance lie within this many radii of the center.
    extent: f64,
    /// The number of fixed disks that may serve it.
    pub fixed: usize,
}

impl ProvedPart {
    /// The new disks that it needs, given a lower bound on its cells.
    pub fn new_disks(&self, cells: f64) -> usize {
        (cells.ceil().max(1.0) as usize).saturating_sub(self.fixed)
    }

    /// Whether no disk comes within the clearance of both parts.
    pub fn is_apart_from(&self, other: &Self, clearance: f64, budget: &mut Budget) -> Result<bool, OutOfWork> {
        budget.spend(PROJECTING_WORK)?;
        if self.projection.separates(self.extent, &other.projection, other.extent) {
            return Ok(true);
        }
        let distance = 2.0 + 2.0 * clearance + ROUNDING;
        Ok(self.projection == other.projection
            && self.polygon.avoids_all(other.polygon.edges(), distance, budget)?
            && other.polygon.avoids_all(self.polygon.edges(), distance, budget)?)
    }
}

impl BoundChecker<'_> {
    /// Whether the parts need more than `count` new disks of this radius.
    pub(super) fn overfills_cells(
        &self,
        proof: &CellsProof,
        count: usize,
        radius: f64,
        budget: &mut Budget,
    ) -> Result<bool, OutOfWork> {
        let [clearance, step] = [&proof.clearance, &proof.step].map(Decimal::to_f64);
        if !(LENGTHS.contains(&clearance) && LENGTHS.contains(&step)) {
            return Ok(false);
        }
        let mut parts = Vec::new();
        let mut needed = 0_usize;
        for part in &proof.parts {
            let Some(part) = self.proved_part(part, clearance, radius, budget)? else { return Ok(false) };
            for other in &parts {
                if !part.is_apart_from(other, clearance, budget)? {
                    return Ok(false);
                }
            }
            needed = needed.saturating_add(part.new_disks(least_cells(part.polygon.rings(), clearance, step, budget)?));
            parts.push(part);
        }
        Ok(needed > count)
    }

    /// The part in the plane, if it meets each hypothesis of the theorem.
    pub fn proved_part(
        &self,
        part: &Part,
        clearance: f64,
        radius: f64,
        budget: &mut Budget,
    ) -> Result<Option<ProvedPart>, OutOfWork> {
        let region = self.region();
        // A little more than is needed, so that the centers may move into general position.
        let reach = self.reach(radius, 0.0).next_up();
        let center = region.to_local(std::slice::from_ref(&part.center))[0];
        let Some(projection) = Projection::new(self.surface(), center, reach) else { return Ok(None) };
        let points = |ring: &[Vertex]| ring.iter().map(|vertex| vertex.point.clone()).collect::<Vec<_>>();
        let places: Vec<_> = part.rings.iter().map(|ring| region.to_local(&points(ring))).collect();
        let images = places.iter().map(|ring| ring.iter().map(|place| projection.image(*place)).collect()).collect();
        let Some(rings) = images else { return Ok(None) };
        let Some(polygon) = Polygon::new(rings, budget)? else { return Ok(None) };
        let extent = polygon.edges().map(|edge| edge.start.norm()).fold(0.0, f64::max) + clearance + ROUNDING;
        // The polygon and its clearance are connected. So they lie in the region if one point does and no boundary
        // does.
        let is_valid = self.has_no_larger_fixed()
            && projection.lifts(extent, places[0][0])
            && self.oracle.contains(places[0][0], budget)? == Truth::True
            && polygon.lets_disk_roll(part, clearance, budget)?
            && with_boundary!(region, |boundary| is_clear_of(boundary, &projection, &polygon, clearance, budget))?;
        if !is_valid {
            return Ok(None);
        }
        let mut fixed = 0;
        for (center, reach) in self.fixed_disks(reach) {
            let Some(image) = projection.image(center) else { return Ok(None) };
            let disk = Capsule { error: projection.error_at(image, reach), ..segment(image, image) };
            fixed += usize::from(!polygon.avoids(disk, clearance, budget)?);
        }
        Ok(Some(ProvedPart { projection, polygon, extent, fixed }))
    }
}

/// Whether the image of the region's boundary is proved to stay farther than `clearance` from the polygon.
fn is_clear_of<B: Boundary>(
    boundary: &B,
    projection: &Projection,
    polygon: &Polygon,
    clearance: f64,
    budget: &mut Budget,
) -> Result<bool, OutOfWork> {
    let mut pieces = boundary.pieces();
    while let Some(piece) = pieces.pop() {
        let enclosure = boundary.enclose(piece);
        budget.spend(PROJECTING_WORK + OPERATION_WORK * enclosure.work)?;
        let mut capsules = enclosure.capsules;
        while let Some(capsule) = capsules.pop() {
            budget.spend(PROJECTING_WORK * projection.work_factor())?;
            // Within the slack of the boundary, `contains` may answer for a point nearby.
            let Some(image) = projection.capsule_image(capsule, boundary.slack()) else { return Ok(false) };
            if polygon.avoids(image, clearance, budget)? {
                continue;
            }
            if projection.bend(capsule) > FLATNESS * clearance {
                capsules.extend(projection::halves(capsule));
                continue;
            }
            let Some(halves) = boundary.split(piece) else { return Ok(false) };
            pieces.extend(halves);
            break;
        }
    }
    Ok(true)
}
