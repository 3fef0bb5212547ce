//! A lower bound for a few disks on a convex region, by branch and bound over the combinatorial types of their Voronoi
//! diagram. Each type has a convex program, so the search ends at the optimum itself.
//!
//! `inscribed` finds the polygon, and `tree` grows the proof. `branching` chooses its questions, `program` solves for
//! the forces on the polygon's `outline`, and `writer` encodes both.

mod branching;
mod inscribed;
mod outline;
mod program;
mod tree;
mod writer;

use self::inscribed::{Inscribed, inscribe};
use self::tree::{PRECISION, Tree};
use super::context::BoundSearch;
use super::target::Shortfall;
use crate::proof::optimum::Proof;
use crate::proof::optimum::diagrams::{DiagramsProof, MAX_CELLS};

/// The search ends once this share of the whole budget is spent, with the work of writing the proof. What is left is
/// for its check and for the weights.
const LAST_FRACTION: f64 = 0.7;

/// A tree stops growing at this many characters, which is some hundred thousand leaves.
const MAX_CHARACTERS: usize = 5_000_000;

/// The search is not begun with less work than this, times the ratio for each disk. The square takes one to four times
/// as much from 11 disks on, and a long or pointed region less.
const FIRST_WORK: f64 = 2e4;
const WORK_RATIO: f64 = 2.2;
/// A polygon with more corners than this takes as much work as one with few would with so many more disks.
const FEW_CORNERS: usize = 8;
const ROUNDNESS_DISKS: usize = 3;

/// A tree is given up if it has used this share of its work or length, and its bound is under the second share of its
/// aim. Most of the tree is then still to come.
const TRIAL_SHARE: f64 = 0.3;
const HOPEFUL: f64 = 0.9;

/// The polygon inside a curve loses about this share of the radius, so a smaller gap is left alone.
const CURVE_PRECISION: f64 = 1e-5;

/// Each aim is this many times the last. The questions suit an aim that is not much above the optimum, and the trees
/// for lower aims cost little beside the last.
const AIM_RATIO: f64 = 1.1;

/// Within this share of its aim, a bound is near enough for most uses.
const NEAR: f64 = 5e-4;
/// From there a tree may grow to this many times its length, or to the length below. That closes most gaps, but not
/// those of a disk, whose coverings can be turned.
const LAST_GROWTH: usize = 2;
const SMALL_CHARACTERS: usize = 200_000;

pub fn seek(search: &mut BoundSearch) {
    let problem = search.checker.problem();
    let applies = problem.surface().is_flat() && problem.fixed().is_empty() && problem.fold() == 1;
    let precision = if search.sketch.is_curved() { CURVE_PRECISION } else { 2.0 * PRECISION };
    let Some(level) = search.target.between(search.target.proved(), search.target.ceiling(), 0.0, precision) else {
        return;
    };
    let claim = search.target.claim(level);
    if !applies || !is_in_reach(search, claim.count, 0) {
        return;
    }
    let Some(inscribed) = inscribe(search) else { return };
    // Claims on the count all have the same radius.
    if claim.radius < search.radius() {
        raise_radius(search, &inscribed);
    } else {
        raise_count(search, &inscribed);
    }
}

/// Whether the work that is left may be enough for this many disks, in a polygon with this many corners.
fn is_in_reach(search: &BoundSearch, count: usize, corners: usize) -> bool {
    let disks = count + if corners > FEW_CORNERS { ROUNDNESS_DISKS } else { 0 };
    let least_work = (0..disks.min(2 * MAX_CELLS)).fold(FIRST_WORK, |work, _| work * WORK_RATIO);
    (1..=MAX_CELLS).contains(&count) && least_work < (LAST_FRACTION - search.fraction()) * search.allowance as f64
}

/// Aims ever higher, since the ceiling may be far above the optimum.
fn raise_radius(search: &mut BoundSearch, inscribed: &Inscribed) {
    let Shortfall { count, radius: unit } = search.target.claim(1.0);
    if !is_in_reach(search, count, inscribed.corners.len()) {
        return;
    }
    let mut aims = vec![search.radius() * (1.0 - PRECISION)];
    let least = (unit * search.target.proved()).max(inscribed.least_radius(count));
    while let Some(lower) = aims.last().map(|aim| aim / AIM_RATIO).filter(|aim| *aim > least) {
        aims.push(lower);
    }
    while let Some(aim) = aims.pop() {
        // An aim under the ceiling may still be well above the optimum, so a bound far under it tells nothing.
        let hopeful = if aims.is_empty() { HOPEFUL } else { 0.0 };
        let tree = grown(search, Tree::new(&inscribed.polygon, count, aim), hopeful);
        if tree.bound() * aim > unit * search.target.proved() && search.fraction() < 1.0 {
            let (proof, radius) = finished(search, &tree, inscribed);
            search.target.offer(search.checker, radius / unit, PRECISION, proof);
        }
        if tree.aim() < 1.0 || tree.bound() < 1.0 - NEAR {
            return;
        }
    }
}

/// Rules out one count after another.
fn raise_count(search: &mut BoundSearch, inscribed: &Inscribed) {
    while let Some(level) = search.target.between(search.target.proved(), search.target.ceiling(), 0.0, PRECISION) {
        let Shortfall { count, radius } = search.target.claim(level);
        let reach = search.checker.reach(radius, 0.0);
        if !is_in_reach(search, count, inscribed.corners.len()) || reach < inscribed.least_radius(count) {
            return;
        }
        let tree = grown(search, Tree::new(&inscribed.polygon, count, reach), HOPEFUL);
        if tree.bound() == 1.0 {
            let (proof, _) = finished(search, &tree, inscribed);
            search.target.offer(search.checker, level, PRECISION, proof);
        }
        if search.target.proved() < level {
            return;
        }
    }
}

/// Grows a tree until it reaches its aim or a limit, or is too slow to reach the `hopeful` share of its aim.
fn grown<'a>(search: &mut BoundSearch, mut tree: Tree<'a>, hopeful: f64) -> Tree<'a> {
    let first = search.fraction();
    let mut most = MAX_CHARACTERS;
    while tree.bound() < tree.aim() {
        let fraction = search.fraction() + tree.work_to_finish() as f64 / search.allowance as f64;
        let used = ((fraction - first) / (LAST_FRACTION - first)).max(tree.characters() as f64 / most as f64);
        let is_hopeless = used > TRIAL_SHARE && tree.bound() < hopeful * tree.aim();
        if fraction >= LAST_FRACTION || used >= 1.0 || is_hopeless {
            break;
        }
        search.budget.spend(tree.grow());
        if tree.bound() > (1.0 - NEAR) * tree.aim() {
            most = most.min((LAST_GROWTH * tree.characters()).max(SMALL_CHARACTERS));
        }
    }
    tree
}

/// The proof, and a radius that it rules out for the true region.
fn finished(search: &mut BoundSearch, tree: &Tree, inscribed: &Inscribed) -> (Proof, f64) {
    let (tree, reach, work) = tree.finish();
    search.budget.spend(work);
    let radius = (reach - search.checker.reach(0.0, 0.0)) * (1.0 - 8.0 * f64::EPSILON);
    (Proof::Diagrams(DiagramsProof { corners: inscribed.corners.clone(), tree }), radius)
}
