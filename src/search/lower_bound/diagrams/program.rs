//! The convex program of a diagram: place its centers and joints so that the longest bar, from a joint to the center of
//! one of its cells, is as short as it can be.
//!
//! This is a primal-dual interior-point method (J. Nocedal and S. J. Wright, "Numerical Optimization", chapter 19) for
//! the least `s` with `|joint - center|² <= s`. Joints are not tied to each other, so they are eliminated one by one,
//! which leaves a small dense system in the centers and `s`. Each Newton step also yields forces that are in balance.
//! They give a lower bound long before the method converges.

use std::ops::Range;

use geo_types::Coord;

use super::outline::{Outline, Wall};
use crate::proof::number::Planar;
use crate::proof::optimum::diagrams::{Diagram, MAX_CELLS, Mark};

/// The unknowns that are left after the joints are eliminated, at most.
const UNKNOWNS: usize = 2 * MAX_CELLS + 1;

/// Programs take about ten steps. One that takes this many is stuck on rounding.
const MAX_STEPS: usize = 50;

/// A step goes this share of the way to where a slack or a multiplier would vanish.
const STEP_SHARE: f64 = 0.98;

/// The work of one step, for each bar.
const BAR_WORK: usize = 75;

/// A step aims the products of slacks and multipliers at a share of their mean, between these. After a short step the
/// iterate is far from the central path, so the share is high.
const CENTERING: [f64; 2] = [0.1, 0.8];

/// The squared radius starts at this multiple of the longest squared bar, and this much more, so that no slack is
/// small.
const START_ROOM: [f64; 2] = [1.2, 0.1];

/// A symmetric matrix of two rows.
#[derive(Clone, Copy, Default)]
struct Symmetric {
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Symmetric {
    /// Adds `diagonal I + weight v vᵀ`.
    fn plus(self, diagonal: f64, weight: f64, v: Coord) -> Self {
        Self {
            xx: self.xx + diagonal + weight * v.x * v.x,
            xy: self.xy + weight * v.x * v.y,
            yy: self.yy + diagonal + weight * v.y * v.y,
        }
    }

    fn times(self, v: Coord) -> Coord {
        Coord { x: self.xx * v.x + self.xy * v.y, y: self.xy * v.x + self.yy * v.y }
    }

    fn columns(self) -> [Coord; 2] {
        [Coord { x: self.xx, y: self.xy }, Coord { x: self.xy, y: self.yy }]
    }

    fn inverse(self) -> Self {
        let scale = (self.xx * self.yy - self.xy * self.xy).recip();
        Self { xx: self.yy * scale, xy: -self.xy * scale, yy: self.xx * scale }
    }
}

/// The slack of an inequality and its multiplier, with the changes that the step makes to them.
#[derive(Clone, Copy, Default)]
struct Pair {
    slack: f64,
    multiplier: f64,
    slack_step: f64,
    multiplier_step: f64,
}

impl Pair {
    fn new(slack: f64, product: f64) -> Self {
        Self { slack, multiplier: product / slack, ..Self::default() }
    }

    /// Sets the step that aims the product of the two at `target`. Returns the inverse of the longest step that keeps
    /// them positive.
    fn aim(&mut self, slack_step: f64, target: f64) -> f64 {
        self.slack_step = slack_step;
        self.multiplier_step = (target - self.multiplier * slack_step) / self.slack - self.multiplier;
        (-slack_step / self.slack).max(-self.multiplier_step / self.multiplier)
    }

    /// Returns the new product.
    fn advance(&mut self, length: f64) -> f64 {
        self.slack += length * self.slack_step;
        self.multiplier += length * self.multiplier_step;
        self.slack * self.multiplier
    }
}

#[derive(Clone, Copy, Default)]
struct Bar {
    cell: usize,
    pair: Pair,
    /// From the center to the joint.
    span: Coord,
    stiffness: Symmetric,
    force: Coord,
}

#[derive(Default)]
struct Joint {
    mark: Option<Mark>,
    place: Coord,
    bars: Range<usize>,
    walls: Range<usize>,
    /// The joint's step is `compliance (load + coupling Δs + Σ stiffness Δcenter)`. A corner has no compliance.
    compliance: Symmetric,
    load: Coord,
    coupling: Coord,
    step: Coord,
}

/// Bounds on the least radius, and the placement and the forces that show them.
#[derive(Clone, Default)]
pub struct Solution {
    pub lower: f64,
    pub upper: f64,
    pub centers: Vec<Coord>,
    pub joints: Vec<Coord>,
    /// One for each bar, in the order of `Diagram::joints`. Their lengths add up to 1.
    pub forces: Vec<Coord>,
}

/// A solver, which keeps its memory from one program to the next.
pub struct Program<'a> {
    outline: &'a Outline,
    centers: Vec<Coord>,
    squared_radius: f64,
    joints: Vec<Joint>,
    bars: Vec<Bar>,
    walls: Vec<(Wall, Pair)>,
    /// The lower triangle of the reduced system, with its right side as one more row.
    system: Box<[[f64; UNKNOWNS + 1]; UNKNOWNS + 1]>,
    /// All the work so far.
    pub work: usize,
}

impl<'a> Program<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        Self {
            outline,
            centers: Vec::new(),
            squared_radius: 0.0,
            joints: Vec::new(),
            bars: Vec::new(),
            walls: Vec::new(),
            system: Box::new([[0.0; _]; _]),
            work: 0,
        }
    }

    /// Narrows the bounds until they are `enough`, or can get no better.
    pub fn solve(&mut self, diagram: &Diagram, enough: impl Fn(f64, f64) -> bool) -> Solution {
        let mut product = self.start(diagram);
        let mut best = Solution { upper: f64::INFINITY, ..Solution::default() };
        let mut centering = 2.0 * CENTERING[0];
        for _ in 0..MAX_STEPS {
            self.work += BAR_WORK * self.bars.len();
            self.assemble(centering * product);
            let steps = self.eliminate();
            let length = self.substitute(&steps, centering * product);
            if length.is_nan() || steps.iter().any(|step| !step.is_finite()) {
                break;
            }
            product = self.advance(&steps, length);
            self.record(&mut best);
            if enough(best.lower, best.upper) {
                break;
            }
            centering = ((1.0 - length) * (1.0 - length)).clamp(CENTERING[0], CENTERING[1]);
        }
        best
    }

    /// Sets a strictly feasible start. Returns the product of each slack and its multiplier.
    fn start(&mut self, diagram: &Diagram) -> f64 {
        self.joints.clear();
        self.bars.clear();
        self.walls.clear();
        let mut sums = [(Coord::zero(), 0.0_f64); MAX_CELLS];
        let mean = |(sum, count): (Coord, f64)| sum / count.max(1.0);
        for (mark, cells) in diagram.joints() {
            let [first_bar, first_wall] = [self.bars.len(), self.walls.len()];
            self.bars.extend(cells.map(|cell| Bar { cell, ..Bar::default() }));
            let bars = &self.bars[first_bar..];
            let place = match mark {
                Some(mark) if mark.is_corner() => self.outline.corners[usize::from(mark.first)],
                Some(mark) => {
                    let (walls, place) = self.outline.walls(mark);
                    self.walls.extend(walls.map(|wall| (wall, Pair::new(wall.clearance(place), 0.0))));
                    place
                }
                None => bars.iter().fold(Coord::zero(), |sum, bar| sum + mean(sums[bar.cell])) / 3.0,
            };
            bars.iter().for_each(|bar| sums[bar.cell] = (sums[bar.cell].0 + place, sums[bar.cell].1 + 1.0));
            let [bars, walls] = [first_bar..self.bars.len(), first_wall..self.walls.len()];
            self.joints.push(Joint { mark: mark.copied(), place, bars, walls, ..Joint::default() });
        }
        self.centers.clear();
        self.centers.extend(sums[..diagram.cells()].iter().copied().map(mean));
        self.squared_radius = START_ROOM[0] * self.measure() + START_ROOM[1];
        let slack = |bar: &Bar| self.squared_radius - bar.span.norm_squared();
        let product = self.bars.iter().map(|bar| slack(bar).recip()).sum::<f64>().recip();
        self.bars.iter_mut().for_each(|bar| bar.pair = Pair::new(slack(bar), product));
        self.walls.iter_mut().for_each(|(_, pair)| *pair = Pair::new(pair.slack, product));
        product
    }

    /// Updates the spans, and returns the greatest squared one.
    fn measure(&mut self) -> f64 {
        let mut longest = 0_f64;
        for joint in &self.joints {
            for bar in &mut self.bars[joint.bars.clone()] {
                bar.span = joint.place - self.centers[bar.cell];
                longest = longest.max(bar.span.norm_squared());
            }
        }
        longest
    }

    /// Builds the Newton system for the centers and `s`.
    fn assemble(&mut self, target: f64) {
        let radius = 2 * self.centers.len();
        let right = radius + 1;
        let system = &mut *self.system;
        (0..=right).for_each(|row| system[row][..=row].fill(0.0));
        system[right][radius] = -1.0;
        for joint in &mut self.joints {
            let mut total = Symmetric::default();
            joint.load = Coord::zero();
            joint.coupling = Coord::zero();
            for bar in &mut self.bars[joint.bars.clone()] {
                let Pair { slack, multiplier, .. } = bar.pair;
                let weight = multiplier / slack;
                let pull = target / slack - weight * (self.squared_radius - bar.span.norm_squared() - slack);
                let gradient = bar.span * 2.0;
                bar.stiffness = Symmetric::default().plus(2.0 * multiplier, weight, gradient);
                total = total.plus(2.0 * multiplier, weight, gradient);
                joint.load = joint.load - gradient * pull;
                joint.coupling = joint.coupling + gradient * weight;
                let at = 2 * bar.cell;
                system[at][at] += bar.stiffness.xx;
                system[at + 1][at] += bar.stiffness.xy;
                system[at + 1][at + 1] += bar.stiffness.yy;
                for (row, factor) in [(radius, weight), (right, pull)] {
                    system[row][at] += factor * gradient.x;
                    system[row][at + 1] += factor * gradient.y;
                    system[row][radius] += factor;
                }
            }
            if joint.bars.len() == 1 {
                continue;
            }
            for (wall, pair) in &self.walls[joint.walls.clone()] {
                total = total.plus(0.0, pair.multiplier / pair.slack, wall.normal);
                joint.load = joint.load + wall.normal * (target / pair.slack);
            }
            joint.compliance = total.inverse();
            let bars = &self.bars[joint.bars.clone()];
            let by_radius = joint.compliance.times(joint.coupling);
            system[radius][radius] -= by_radius.dot(joint.coupling);
            system[right][radius] += by_radius.dot(joint.load);
            for bar in bars {
                for (column, stiffness) in (2 * bar.cell..).zip(bar.stiffness.columns()) {
                    let moved = joint.compliance.times(stiffness);
                    system[radius][column] -= moved.dot(joint.coupling);
                    system[right][column] += moved.dot(joint.load);
                    for other in bars.iter().filter(|other| other.cell >= bar.cell) {
                        let force = other.stiffness.times(moved);
                        system[2 * other.cell][column] -= force.x;
                        system[2 * other.cell + 1][column] -= force.y;
                    }
                }
            }
        }
    }

    /// Solves the system by Cholesky's method without roots. An unknown whose pivot is lost to rounding stays put.
    fn eliminate(&mut self) -> [f64; UNKNOWNS] {
        let size = 2 * self.centers.len() + 1;
        let system = &mut *self.system;
        let mut inverses = [0.0; UNKNOWNS];
        let mut column = [0.0; UNKNOWNS + 1];
        for pivot in 0..size {
            inverses[pivot] = if system[pivot][pivot] > 0.0 { system[pivot][pivot].recip() } else { 0.0 };
            for row in pivot + 1..=size {
                column[row] = system[row][pivot];
                let factor = column[row] * inverses[pivot];
                if factor != 0.0 {
                    let entries = system[row][pivot + 1..=row].iter_mut().zip(&column[pivot + 1..=row]);
                    entries.for_each(|(entry, above)| *entry -= factor * above);
                }
            }
        }
        let mut steps = [0.0; UNKNOWNS];
        steps[..size].copy_from_slice(&system[size][..size]);
        for row in (0..size).rev() {
            steps[row] *= inverses[row];
            let step = steps[row];
            steps[..row].iter_mut().zip(&system[row]).for_each(|(earlier, entry)| *earlier -= entry * step);
        }
        steps
    }

    /// Finds the rest of the step, and the forces at its end. Returns the share of it to take.
    fn substitute(&mut self, steps: &[f64], target: f64) -> f64 {
        let radius_step = steps[2 * self.centers.len()];
        let center_step = |bar: &Bar| Coord { x: steps[2 * bar.cell], y: steps[2 * bar.cell + 1] };
        let mut steepest = STEP_SHARE;
        for joint in &mut self.joints {
            let bars = &mut self.bars[joint.bars.clone()];
            let load = joint.load + joint.coupling * radius_step;
            let load = bars.iter().fold(load, |load, bar| load + bar.stiffness.times(center_step(bar)));
            joint.step = joint.compliance.times(load);
            for bar in bars {
                let span_step = joint.step - center_step(bar);
                let residual = self.squared_radius - bar.span.norm_squared() - bar.pair.slack;
                steepest = steepest.max(bar.pair.aim(residual + radius_step - 2.0 * bar.span.dot(span_step), target));
                bar.force =
                    bar.span * (bar.pair.multiplier + bar.pair.multiplier_step) + span_step * bar.pair.multiplier;
            }
            for (wall, pair) in &mut self.walls[joint.walls.clone()] {
                steepest = steepest.max(pair.aim(wall.normal.dot(joint.step), target));
            }
        }
        STEP_SHARE / steepest
    }

    /// Takes a share of the step. Returns the mean product of a slack and its multiplier.
    fn advance(&mut self, steps: &[f64], length: f64) -> f64 {
        for (center, step) in self.centers.iter_mut().zip(steps.chunks_exact(2)) {
            *center = *center + Coord { x: step[0], y: step[1] } * length;
        }
        self.squared_radius += length * steps[2 * self.centers.len()];
        self.joints.iter_mut().for_each(|joint| joint.place = joint.place + joint.step * length);
        let count = self.bars.len() + self.walls.len();
        let pairs = self.bars.iter_mut().map(|bar| &mut bar.pair).chain(self.walls.iter_mut().map(|wall| &mut wall.1));
        pairs.map(|pair| pair.advance(length)).sum::<f64>() / count as f64
    }

    /// Keeps the placement and the forces, each if it is the best so far.
    fn record(&mut self, best: &mut Solution) {
        let upper = self.measure().sqrt();
        if upper < best.upper {
            best.upper = upper;
            best.centers.clone_from(&self.centers);
            best.joints.clear();
            best.joints.extend(self.joints.iter().map(|joint| joint.place));
        }
        let mut on_centers = [Coord::zero(); MAX_CELLS];
        let [mut work, mut total, mut imbalance] = [0.0; 3];
        for joint in &self.joints {
            let mut resultant = Coord::zero();
            for bar in &self.bars[joint.bars.clone()] {
                resultant = resultant + bar.force;
                on_centers[bar.cell] = on_centers[bar.cell] + bar.force;
                total += bar.force.norm_squared().sqrt();
            }
            match &joint.mark {
                Some(mark) => work += self.outline.least_work(mark, resultant),
                None => imbalance += resultant.x.abs() + resultant.y.abs(),
            }
        }
        imbalance += on_centers[..self.centers.len()].iter().map(|force| force.x.abs() + force.y.abs()).sum::<f64>();
        // A polygon that can be covered reaches no farther from the origin than a radius for each cell.
        let lower = (work - imbalance * MAX_CELLS as f64) / total;
        if lower > best.lower {
            best.lower = lower;
            best.forces.clear();
            best.forces.extend(self.bars.iter().map(|bar| bar.force / total));
        }
    }
}
