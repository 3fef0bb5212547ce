//! Counts the cells that a polygon needs, by a shortest cycle round each ring.
//!
//! A ring passes from cell to cell at points `p`, `q`, ... With `T = sqrt(27) / 4`, the area of the equilateral
//! triangle in a unit disk, the number of cells is at least `1 - holes + cost / 2T`. The cost is the area of the
//! polygon of those points, plus `T` for each of them, less the strip between them and the centers:
//!
//! ```text
//!    p-----------q-----------     each arc has a triangle with its center,
//!     `.       .' `.       .'     and each point has one with two centers
//!       `.   .'     `.   .'
//!         `c'---------`d'
//! ```
//!
//! The points are moved to samples of the ring on an integer lattice, so that all sums are exact.

use geo_types::Coord;

use super::polygon::edges_of;
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{Interval, Planar};

/// The steps of the lattice in a radius. Coordinates are then under 2^28, and their products fit in an `i64`.
const LATTICE: f64 = 16_384.0;

/// The work of trying one arc, and of one corner on it.
const ARC_WORK: usize = 6;
const CORNER_WORK: usize = 10;

/// The work charged for storing a sample. It is set high so that the cap on work also caps the memory.
const SAMPLE_WORK: usize = 300;

type Sample = [i64; 2];

/// A lower bound on the number of unit disks that cover a polygon and its clearance. The polygon must have passed the
/// checks of `proved_part`. The bound is zero if a ring may fit in one disk.
pub fn least_cells(rings: &[Vec<Coord>], clearance: f64, step: f64, budget: &mut Budget) -> Result<f64, OutOfWork> {
    // A center is this near to every sample of its arc. Two steps of the lattice allow for all rounding.
    let reach = ((1.0 + clearance.max(step / 2.0)) * LATTICE).ceil() as i64 + 2;
    let hexagon = Interval::point(6.75).sqrt() * (LATTICE * LATTICE);
    let mut cells = Interval::point(2.0 - rings.len() as f64);
    for ring in rings {
        let laps = Laps::new(ring, step, reach, budget)?;
        let Some(cost) = laps.least_cycle(hexagon.lo() as i64, budget)? else { return Ok(0.0) };
        cells = cells + Interval::around(cost as f64) / (hexagon * 2.0);
    }
    Ok(cells.lo())
}

fn difference(a: Sample, b: Sample) -> Sample {
    [a[0] - b[0], a[1] - b[1]]
}

fn dot(a: Sample, b: Sample) -> i64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: Sample, b: Sample) -> i64 {
    a[0] * b[1] - a[1] * b[0]
}

fn squared_distance(a: Sample, b: Sample) -> i64 {
    dot(difference(a, b), difference(a, b))
}

/// More than a value from 0 to 2^32, given as a few operations on floats compute it.
fn above(value: f64) -> i64 {
    value as i64 + 2
}

/// A ring, twice over.
struct Laps {
    /// Its vertices, and points between them at most a step apart.
    samples: Vec<Sample>,
    /// The indices of the convex vertices among them. Any samples would be sound.
    corners: Vec<usize>,
    reach: i64,
}

impl Laps {
    fn new(ring: &[Coord], step: f64, reach: i64, budget: &mut Budget) -> Result<Self, OutOfWork> {
        let mut laps = Self { samples: Vec::new(), corners: Vec::new(), reach };
        let mut before = Coord::zero();
        for edge in edges_of(ring).chain(edges_of(ring)) {
            let along = edge.end - edge.start;
            let count = (along.norm() / step).ceil().max(1.0);
            budget.spend((count as usize).saturating_mul(SAMPLE_WORK))?;
            laps.corners.extend((before.cross(along) > 0.0).then_some(laps.samples.len()));
            let points = (0..count as u64).map(|index| (edge.start + along * (index as f64 / count)) * LATTICE);
            laps.samples.extend(points.map(|point| [point.x.round() as i64, point.y.round() as i64]));
            before = along;
        }
        Ok(laps)
    }

    /// A bound on twice the area of the triangle of a chord and a center to its left, within `reach` of both ends.
    fn triangle_by_ends(&self, from: Sample, to: Sample) -> i64 {
        let square = squared_distance(from, to);
        above(((square * (4 * self.reach * self.reach - square)) as f64).sqrt() / 2.0)
    }

    /// The same for a center within `reach` of a corner to the right of the chord, and of the end farther from that.
    fn triangle_by_corner(&self, from: Sample, to: Sample, corner: Sample) -> i64 {
        let chord = difference(to, from);
        let height = cross(difference(corner, from), chord);
        if height <= 0 {
            return i64::MAX;
        }
        let end = if squared_distance(corner, from) > squared_distance(corner, to) { from } else { to };
        let span = squared_distance(corner, end);
        let squared_diameter = 4 * self.reach * self.reach;
        // The deepest point of the lens of those two disks is its tip, unless it is straight below the corner.
        if i128::from(squared_diameter) * i128::from(height).pow(2)
            <= i128::from(span).pow(2) * i128::from(dot(chord, chord))
        {
            let slope = ((squared_diameter - span).max(0) as f64 / span as f64).sqrt();
            above(dot(difference(corner, end), chord).abs() as f64 * slope / 2.0) - height / 2
        } else {
            above((dot(chord, chord) as f64).sqrt() * self.reach as f64) - height
        }
    }

    /// A lower bound on twice the cost of any cycle that goes once round, or `None` if one arc may go all the way.
    ///
    /// Let `least[i]` be the cost of the cheapest path from sample 0 to sample `i`. A cycle through sample `i` extends
    /// that path by a lap, so it costs at least `least[i + count] - least[i]`.
    fn least_cycle(&self, hexagon: i64, budget: &mut Budget) -> Result<Option<i128>, OutOfWork> {
        let count = self.samples.len() / 2;
        // The triangle with two centers has two sides of at most `reach`.
        let toll = hexagon - self.reach * self.reach;
        let mut least = vec![0_i128];
        let mut last_arcs = 0..0;
        let mut best_start = 0;
        for (end, &to) in self.samples.iter().enumerate().skip(1) {
            let is_near = |from: &&Sample| squared_distance(**from, to) <= 4 * self.reach * self.reach;
            let starts = end - self.samples[..end].iter().rev().take_while(is_near).count()..end;
            budget.spend(starts.len() * ARC_WORK)?;
            if starts.len() >= count {
                return Ok(None);
            }
            // Corners only raise a cost, so they are skipped for most arcs if a good one is tried first.
            let mut best = i128::MAX;
            for start in std::iter::once(best_start.max(starts.start)).chain(starts.clone()) {
                let from = self.samples[start];
                let cost = |triangle: i64| least[start] + i128::from(cross(from, to) + toll - triangle);
                let triangle = self.triangle_by_ends(from, to);
                if cost(triangle) < best {
                    let [first, last] = [start, end].map(|own| self.corners.partition_point(|corner| *corner < own));
                    budget.spend((last - first + 2) * CORNER_WORK)?;
                    let corners = self.corners[first..last].iter().map(|corner| self.samples[*corner]);
                    let triangle = corners.map(|at| self.triangle_by_corner(from, to, at)).fold(triangle, i64::min);
                    (best, best_start) = (best, best_start).min((cost(triangle), start));
                }
            }
            least.push(best);
            if end == count {
                last_arcs = starts;
            }
        }
        // Every cycle has an arc that starts before sample `count` and ends at or after it.
        Ok(last_arcs.map(|start| least[start + count] - least[start]).min())
    }
}
