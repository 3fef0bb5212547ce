//! A lower bound for a few disks on a convex region, by branch and bound over the combinatorial types of their Voronoi
//! diagram. Each type has a convex program, so the search ends at the optimum itself.
//!
//! `inscribed` finds the polygon, and `tree` grows the proof. `branching` chooses its questions, `program` solves for the
//! forces on the polygon's `outline`, and `writer` encodes both.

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
use crate::proof::Surface;
use crate::proof::optimum::Proof;
use crate::proof::optimum::diagrams::{DiagramsProof, MAX_CELLS};

/// The search ends once this share of the whole budget is spent, with the work of writing the proof. What is left is for
/// its check and for the weights.
const LAST_FRACTION: f64 = 0.7;

/// A tree stops growing at this many characters, which is some hundred thousand leaves.
const MAX_CHARACTERS: usize = 5_000_000;

/// Each aim is this many times the last. The questions suit an aim that is not much above the optimum, and the trees for
/// lower aims cost little beside the last.
const AIM_RATIO: f64 = 1.1;

/// Within this share of its aim, a bound is near enough for most uses.
const NEAR: f64 = 5e-4;
/// From there a tree may grow to this many times its length, or to the length below. That closes most gaps, but not
/// those of a disk, whose coverings can be turned.
const LAST_GROWTH: usize = 2;
const SMALL_CHARACTERS: usize = 200_000;

pub fn seek(search: &mut BoundSearch) {
    let problem = search.checker.problem();
    let applies = problem.surface() == Surface::Plane && problem.fixed().is_empty() && problem.fold() == 1;
    let Some(level) = search.target.between(search.target.proved(), search.target.ceiling(), 0.0, 2.0 * PRECISION)
    else {
        return;
    };
    if !applies || !is_in_reach(search, search.target.claim(level).count) {
        return;
    }
    let Some(inscribed) = inscribe(search) else { return };
    if search.target.claim(level).radius < search.radius() {
        raise_radius(search, &inscribed);
    } else {
        raise_count(search, &inscribed);
    }
}

fn is_in_reach(search: &BoundSearch, count: usize) -> bool {
    (1..=MAX_CELLS).contains(&count) && search.fraction() < LAST_FRACTION
}

/// Aims ever higher, since the ceiling may be far above the optimum.
fn raise_radius(search: &mut BoundSearch, inscribed: &Inscribed) {
    let Shortfall { count, radius: unit } = search.target.claim(1.0);
    let mut aims = vec![search.radius() * (1.0 - PRECISION)];
    // No disk is longer than its diameter.
    let least = (unit * search.target.proved()).max(inscribed.polygon.bounds().extent() / (2 * count) as f64);
    while let Some(lower) = aims.last().map(|aim| aim / AIM_RATIO).filter(|aim| *aim > least) {
        aims.push(lower);
    }
    while let Some(aim) = aims.pop() {
        let tree = grown(search, Tree::new(&inscribed.polygon, count, aim));
        if tree.bound() * aim > unit * search.target.proved() {
            let (proof, radius) = finished(search, &tree, inscribed);
            search.target.offer(search.checker, radius / unit, PRECISION, proof);
        }
        if tree.bound() < 1.0 {
            return;
        }
    }
}

/// Rules out one count after another.
fn raise_count(search: &mut BoundSearch, inscribed: &Inscribed) {
    while let Some(level) = search.target.between(search.target.proved(), search.target.ceiling(), 0.0, PRECISION) {
        let Shortfall { count, radius } = search.target.claim(level);
        let reach = search.checker.reach(radius, 0.0);
        if !is_in_reach(search, count) || inscribed.polygon.bounds().extent() > (2 * count) as f64 * reach {
            return;
        }
        let tree = grown(search, Tree::new(&inscribed.polygon, count, reach));
        if tree.bound() == 1.0 {
            let (proof, _) = finished(search, &tree, inscribed);
            search.target.offer(search.checker, level, PRECISION, proof);
        }
        if search.target.proved() < level {
            return;
        }
    }
}

/// Grows a tree until it reaches its aim, or a limit.
fn grown<'a>(search: &mut BoundSearch, mut tree: Tree<'a>) -> Tree<'a> {
    let mut most = MAX_CHARACTERS;
    while tree.bound() < tree.aim() && tree.characters() < most {
        if search.fraction() + tree.work_to_finish() as f64 / search.allowance as f64 >= LAST_FRACTION {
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
