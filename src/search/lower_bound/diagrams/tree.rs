//! The tree of a proof, grown best first. The open diagram with the least radius is always the next to be refined, so
//! the tree proves that radius at any time, and none is refined whose radius is above the optimum.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::prelude::*;

use super::branching::{Brancher, Finding};
use super::outline::Outline;
use super::writer::{Bits, Leaf};
use crate::proof::optimum::diagrams::{ConvexPolygon, Diagram, Framework};

/// The aim stays this share under any covering that is found. It is ten times the accuracy of the solver.
pub const PRECISION: f64 = 1e-8;

/// One round refines this share of the open diagrams, so that it strays little from their order.
const ROUND_SHARE: f64 = 0.125;
/// A round has at most this many, some tens of milliseconds of work, which keeps many threads busy.
const MAX_ROUND: usize = 256;

/// An open diagram is expected to take this many characters as a leaf.
const LEAF_CHARACTERS: usize = 25;
/// It is expected to take this much work to be written as one.
const LEAF_WORK: usize = 40_000;

enum Node {
    Open(Box<Diagram>),
    Leaf(Bits),
    Question(Bits, Range<usize>),
}

/// Radii are in units of the first aim, but for those that `finish` returns.
pub struct Tree<'a> {
    polygon: &'a ConvexPolygon,
    outline: Outline,
    anchors: Vec<usize>,
    count: usize,
    unit: f64,
    aim: f64,
    nodes: Vec<Node>,
    /// The bits of each open node's radius, and its index. Floats that are not negative sort as their bits do.
    open: BinaryHeap<Reverse<(u64, usize)>>,
    /// The length of the text of the other nodes.
    characters: usize,
}

impl<'a> Tree<'a> {
    pub fn new(polygon: &'a ConvexPolygon, count: usize, radius: f64) -> Self {
        let outline = Outline::new(polygon, radius);
        let nodes = vec![Node::Open(Box::new(Diagram::new(outline.sides.len() as u16)))];
        let anchors = outline.anchors();
        let open = [Reverse((0, 0))].into();
        Self { polygon, outline, anchors, count, unit: radius, aim: 1.0, nodes, open, characters: 0 }
    }

    /// It falls from 1 when a covering is found.
    pub fn aim(&self) -> f64 {
        self.aim
    }

    /// The radius that is proved so far. It is the aim once there is no more to do.
    pub fn bound(&self) -> f64 {
        self.open.peek().map_or(self.aim, |Reverse((radius, _))| f64::from_bits(*radius).min(self.aim))
    }

    /// About the length of the text, if the tree were finished now.
    pub fn characters(&self) -> usize {
        self.characters + LEAF_CHARACTERS * self.open.len()
    }

    /// About the work of `finish`.
    pub fn work_to_finish(&self) -> usize {
        LEAF_WORK * self.open.len()
    }

    fn brancher(&self, aim: f64) -> Brancher<'_> {
        Brancher::new(&self.outline, &self.anchors, self.count, aim)
    }

    /// Refines some of the weakest open diagrams. Returns the work.
    pub fn grow(&mut self) -> usize {
        let size = ((ROUND_SHARE * self.open.len() as f64) as usize).clamp(2, MAX_ROUND);
        let mut round = Vec::new();
        while round.len() < size && self.bound() < self.aim {
            round.extend(self.open.pop().map(|Reverse((radius, node))| (f64::from_bits(radius), node)));
        }
        let refine = |brancher: &mut Brancher, &(radius, node): &(f64, usize)| self.refine(brancher, node, radius);
        let refined: Vec<_> = round.par_iter().map_init(|| self.brancher(self.aim), refine).collect();
        let mut work = 0;
        for ((radius, node), refined) in round.into_iter().zip(refined) {
            work += refined.work;
            self.aim = self.aim.min(refined.covering * (1.0 - PRECISION));
            let Some(question) = refined.question else {
                // It stays open, and no more can be proved than it shows.
                self.aim = self.aim.min(refined.radius);
                self.open.push(Reverse((refined.radius.max(radius).to_bits(), node)));
                continue;
            };
            self.characters += question.characters();
            self.nodes[node] = Node::Question(question, self.nodes.len()..self.nodes.len() + refined.answers.len());
            for (answer, own) in refined.answers {
                match &answer {
                    Node::Leaf(bits) => self.characters += bits.characters(),
                    _ => self.open.push(Reverse((own.max(radius).to_bits(), self.nodes.len()))),
                }
                self.nodes.push(answer);
            }
        }
        work
    }

    fn refine(&self, brancher: &mut Brancher, node: usize, radius: f64) -> Refined {
        let Node::Open(diagram) = &self.nodes[node] else { unreachable!("only open nodes are queued") };
        let Finding { branch, covering } = brancher.examine(diagram);
        let mut refined = Refined { question: None, answers: Vec::new(), radius, covering, work: 0 };
        match branch {
            Some(branch) => {
                refined.question = Some(Bits::question(branch.question));
                for (answer, solution) in branch.answers {
                    let wanted = self.aim * self.unit;
                    let leaf = (solution.lower > self.aim)
                        .then(|| Leaf::new(&Framework::new(&answer), &solution.forces, self.polygon, wanted));
                    refined.work += leaf.as_ref().map_or(0, |leaf| leaf.work);
                    let bits = leaf.filter(|leaf| leaf.radius > wanted).map(|leaf| leaf.bits);
                    refined
                        .answers
                        .push((bits.map_or_else(|| Node::Open(Box::new(answer)), Node::Leaf), solution.lower));
                }
            }
            None => refined.radius = radius.max(brancher.solve_fully(diagram).lower),
        }
        refined.work += brancher.take_work();
        refined
    }

    /// Makes each open diagram a leaf. Returns the text of the tree, a radius that it rules out, and the work.
    pub fn finish(&self) -> (String, f64, usize) {
        let bound = self.bound();
        let wanted = bound * self.unit;
        let close = |brancher: &mut Brancher, node: &Node| {
            let Node::Open(diagram) = node else { return None };
            let leaf = Leaf::new(&Framework::new(diagram), &brancher.solve(diagram).forces, self.polygon, wanted);
            Some(Leaf { work: leaf.work + brancher.take_work(), ..leaf })
        };
        let closed: Vec<_> = self.nodes.par_iter().map_init(|| self.brancher(bound), close).collect();
        let mut bits = Bits::default();
        let mut pending = vec![0];
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                Node::Open(_) => closed[node].iter().for_each(|leaf| bits.append(&leaf.bits)),
                Node::Leaf(leaf) => bits.append(leaf),
                Node::Question(question, answers) => {
                    bits.append(question);
                    pending.extend(answers.clone());
                }
            }
        }
        let radius = closed.iter().flatten().map(|leaf| leaf.radius.next_down()).fold(wanted, f64::min);
        (bits.text(), radius, closed.iter().flatten().map(|leaf| leaf.work).sum())
    }
}

/// What became of an open diagram.
struct Refined {
    question: Option<Bits>,
    /// Each with its least radius.
    answers: Vec<(Node, f64)>,
    /// Its own least radius.
    radius: f64,
    covering: f64,
    work: usize,
}
