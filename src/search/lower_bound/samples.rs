//! Sample points of the region, from which proofs are built: evenly spaced along the boundary, and on a square grid
//! inside.

use geo_types::Coord;

use super::context::BoundSearch;
use crate::geometry::BoundaryPosition;
use crate::proof::number::{Planar, Vector};
use crate::search::range_index::RangeIndex;

/// Samples are this many radii apart along the boundary. A bound can lose about the spacing, and the boundary, which
/// has one dimension, is cheap to sample finely.
const BOUNDARY_SPACING: f64 = 1.0 / 100.0;
/// Samples are this many radii apart in the interior, where their number grows with the inverse square of the spacing.
const INTERIOR_SPACING: f64 = 1.0 / 20.0;

/// The spacing is widened to keep to about this many samples of each kind, which bounds the memory.
const MAX_POINTS: f64 = 4e5;
/// It is also widened to leave this much of the allowed work per sample, so that a short search is not spent on
/// sampling.
const WORK_PER_POINT: f64 = 5e4;
/// However little the work, this many samples of each kind are allowed. They cost little, and fewer give a poor bound.
const MIN_POINTS: f64 = 4e3;

/// Placing a sample costs this much work.
const PLACING_WORK: usize = 150;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// In the sketch.
    pub point: Coord,
    /// In space, where the checker measures distances.
    pub at: Vector,
}

#[derive(Clone)]
pub struct Samples {
    /// The boundary in order, and then the interior in rows.
    pub points: Vec<Sample>,
    /// No point of the region is much farther than this from a sample, in the region's units.
    pub spacing: f64,
}

impl Samples {
    pub fn new(search: &mut BoundSearch) -> Self {
        let most = (search.allowance as f64 / WORK_PER_POINT).clamp(MIN_POINTS, MAX_POINTS);
        let scale = search.sketch.scale();
        let bounds = search.sketch.bounds();
        let radius = (search.radius() / scale).min(bounds.extent());
        let along = (BOUNDARY_SPACING * radius).max(search.perimeter / scale / most).max(f64::MIN_POSITIVE);
        let mut points = boundary(search, along);
        let [width, height] = [bounds.x.width(), bounds.y.width()];
        let across = (INTERIOR_SPACING * radius).max((width * height / most).sqrt()).max(bounds.extent() / most);
        if search.sketch.has_area() {
            let steps =
                |low: f64, side: f64| (0..(side / across) as usize).map(move |step| low + (step as f64 + 0.5) * across);
            for y in steps(bounds.y.lo(), height) {
                points.extend(
                    steps(bounds.x.lo(), width).map(|x| Coord { x, y }).filter(|point| search.contains(*point)),
                );
            }
        }
        search.budget.spend(PLACING_WORK * points.len());
        let sample = |point| Sample { point, at: search.checker.surface().position(search.sketch.to_local(point)) };
        Self { points: points.into_iter().map(sample).collect(), spacing: along.max(across) * scale }
    }

    /// The samples that the fixed disks leave uncovered at this radius.
    pub fn uncovered(self, search: &mut BoundSearch, radius: f64) -> Vec<Sample> {
        let mut is_covered = vec![false; self.points.len()];
        let ranges = RangeIndex::new(self.points.iter().map(|sample| sample.at).collect());
        ranges.near_fixed(search, radius, |near| is_covered[near] = true);
        self.points.into_iter().zip(is_covered).filter(|sample| !sample.1).map(|sample| sample.0).collect()
    }
}

/// The corners that stand out at this spacing, and points at this spacing between them.
fn boundary(search: &BoundSearch, spacing: f64) -> Vec<Coord> {
    let sketch = &search.sketch;
    let mut points = Vec::new();
    for (chain, (whole, thinned)) in sketch.chains().iter().zip(sketch.thinned(spacing / 4.0)).enumerate() {
        let mut corners = thinned.vertices.into_iter().peekable();
        let mut ahead = spacing;
        for (edge, &start) in whole.vertices.iter().enumerate() {
            points.extend(corners.next_if_eq(&start));
            let length = whole.vertices.get(edge + 1).map_or(0.0, |end| (*end - start).norm());
            while ahead < length {
                points.push(sketch.point_at(BoundaryPosition { chain, edge, share: ahead / length }));
                ahead += spacing;
            }
            ahead -= length;
        }
    }
    points.dedup();
    points
}

impl RangeIndex {
    /// Calls `visit` with the index of each point in each fixed disk of this radius.
    pub fn near_fixed(&self, search: &mut BoundSearch, radius: f64, mut visit: impl FnMut(usize)) {
        let checker = search.checker;
        search
            .budget
            .spend(checker.fixed_balls(radius).map(|(center, reach)| self.within(center, reach, &mut visit)).sum());
    }
}
