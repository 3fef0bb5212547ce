//! Refutes a diagram by a system of forces.
//!
//! A bar runs from the center of a cell to a joint in that cell, so it is no longer than the radius `r`. With any force
//! `f` on each bar, `Σ f · (joint - center) <= r Σ |f|`. The left side is the work of the resultants at the joints and
//! the centers, and each of those is known to lie on a stretch of the boundary, or at least in the polygon.

use geo_types::Coord;

use super::diagram::Diagram;
use super::polygon::ConvexPolygon;
use crate::proof::number::{Interval, Planar, root_bounds, rounding_error};

/// The work of balancing one bar and bounding its length.
const BAR_WORK: usize = 60;

/// The bars of a diagram, each as its center and its joint. Joints are numbered on from the centers.
pub struct Framework<'a> {
    diagram: &'a Diagram,
    bars: Vec<[usize; 2]>,
    /// For each center and joint, whether it may be anywhere in the polygon.
    is_free: Vec<bool>,
}

impl<'a> Framework<'a> {
    pub fn new(diagram: &'a Diagram) -> Self {
        let mut bars = Vec::with_capacity(diagram.joints().map(|joint| joint.1.len()).sum());
        let mut is_free = vec![true; diagram.cells()];
        for (mark, cells) in diagram.joints() {
            bars.extend(cells.map(|cell| [cell, is_free.len()]));
            is_free.push(mark.is_none());
        }
        Self { diagram, bars, is_free }
    }

    pub fn bars(&self) -> usize {
        self.bars.len()
    }

    /// About the work of `forces` and `least_radius`.
    pub fn work(&self) -> usize {
        let corners: usize = self.diagram.marks().iter().map(|mark| mark.stretch().count()).sum();
        (BAR_WORK + self.bars.len()) * self.bars.len() + corners
    }

    /// Forces on the `loaded` bars, which are drawn from `given`, last bar first. One that is the last unknown at a
    /// free center or joint is not drawn, but set to balance the others there. That only saves space: any forces will
    /// do.
    pub fn forces(&self, mut loaded: Vec<usize>, mut given: impl FnMut(usize) -> Option<Coord>) -> Option<Vec<Coord>> {
        let mut forces = vec![Coord::zero(); self.bars.len()];
        let mut nodes = vec![(0, Coord::zero()); self.is_free.len()];
        loaded.iter().flat_map(|&bar| self.bars[bar]).for_each(|node| nodes[node].0 += 1);
        while let Some(last) = loaded.len().checked_sub(1) {
            let balancing = |(index, bar): (usize, &usize)| {
                let node = self.bars[*bar].into_iter().find(|&node| nodes[node].0 == 1 && self.is_free[node])?;
                Some((index, -nodes[node].1))
            };
            let (index, force) =
                loaded.iter().enumerate().find_map(balancing).or_else(|| Some((last, given(loaded[last])?)))?;
            let bar = loaded.remove(index);
            forces[bar] = force;
            self.bars[bar].into_iter().for_each(|node| nodes[node] = (nodes[node].0 - 1, nodes[node].1 + force));
        }
        Some(forces)
    }

    /// A lower bound on the longest bar of any diagram in the polygon that this one is true of.
    pub fn least_radius(&self, forces: &[Coord], polygon: &ConvexPolygon) -> f64 {
        let bounds = polygon.bounds();
        let mut resultants = vec![[Interval::ZERO; 2]; self.is_free.len()];
        let mut total = Interval::ZERO;
        for (&[center, joint], force) in self.bars.iter().zip(forces).filter(|bar| *bar.1 != Coord::zero()) {
            total = total + root_bounds(force.norm_squared());
            for (axis, part) in [force.x, force.y].into_iter().enumerate() {
                resultants[joint][axis] = resultants[joint][axis] + part;
                resultants[center][axis] = resultants[center][axis] - part;
            }
        }
        let marks = (0..self.diagram.cells()).map(|_| None).chain(self.diagram.joints().map(|joint| joint.0));
        let mut work = Interval::ZERO;
        for ([x, y], mark) in resultants.into_iter().zip(marks).filter(|node| node.0 != [Interval::ZERO; 2]) {
            // On a stretch, the middle of the resultant does its least work at a corner. Any rest is free to roam.
            let mut rest = [x, y];
            if let Some(mark) = mark {
                let force = Coord { x: x.mid(), y: y.mid() };
                let stretch = &polygon.corners()[mark.stretch()];
                let least = stretch.iter().fold(f64::INFINITY, |least, at| least.min(force.dot(*at)));
                // Each product is at most `size`, and their sum twice that.
                let size = (Interval::point(force.magnitude()) * bounds.magnitude()).hi();
                work = work + Interval::point(least).widened(4.0 * rounding_error(size));
                rest = [x - force.x, y - force.y];
            }
            work = work + rest[0] * bounds.x + rest[1] * bounds.y;
        }
        if total.lo() > 0.0 { (work / total).lo() } else { 0.0 }
    }
}
