//! Branch and bound on the parts of a covering program, lowest bound first.
//!
//! A node branches on whether some disk holds both of two points, after D. M. Ryan and B. A. Foster (1981). It takes a
//! heavy pair that the shares hold about half together. Trying several pairs first saves nodes, but not time.

use rayon::prelude::*;

use super::part::{Leaf, Part, ROUNDING, rounded_up};
use super::relaxation::{self, Limits, Solution};
use crate::proof::Interrupt;
use crate::proof::optimum::trees::{Row, Step};
use crate::search::lower_bound::context::BoundSearch;

/// This many nodes are split at a time, on any number of threads.
const BATCH: usize = 16;

/// A tree is not begun unless the budget pays for splitting this many of its nodes. Fewer seldom gain a disk.
const MIN_NODES: usize = 20;

/// All the leaves together have at most about this many weights, some ten megabytes in a result.
const MAX_WEIGHTS: usize = 1_000_000;

/// A node is solved to this many disks, or until it is the second past a whole number.
const TOLERANCE: f64 = 0.01;
const SURPLUS: f64 = 3e-3;

/// Shares within this of a whole number count as whole.
const WHOLE: f64 = 0.03;

/// Rounding the weights of a leaf may take this share of its surplus.
const LEAF_LOSS: f64 = 0.9;

/// The work of choosing a pair, for each entry of a row and for each pair of points in a set that is used.
const CHOOSING_WORK: usize = 6;

/// A branch on the way to a node: some points, and whether a set that holds them all is used.
#[derive(Clone)]
struct Case {
    points: Vec<u32>,
    is_used: bool,
}

enum State {
    /// With its cases, and its solution unless that stopped short of the optimum.
    Open(Vec<Case>, Option<Solution>),
    /// With the points, and the index of the first of its two cases.
    Split(Vec<u32>, usize),
}

struct Node {
    /// The weights that bound it.
    leaf: Leaf,
    state: State,
}

/// What became of an open node.
enum Outcome {
    Solved(Box<Node>),
    Whole,
    Split(Vec<u32>, Box<[Node; 2]>),
}

pub struct Tree<'a> {
    part: &'a Part,
    nodes: Vec<Node>,
    /// The number of disks that every open node needs.
    pub needed: usize,
    /// Whether it is too costly to grow, or its lowest node has whole shares, which no branching can exclude.
    is_finished: bool,
    work: usize,
}

/// Grows the trees until they need `enough` disks together, or this share of the budget is spent.
pub fn grow(search: &mut BoundSearch, trees: &mut [Tree], enough: usize, until: f64) {
    for tree in trees.iter_mut() {
        tree.is_finished = (MIN_NODES * tree.node_work()) as f64 > search.work_until(until);
    }
    let interrupt = &search.interrupt();
    let mut weights = 0;
    while trees.iter().map(|tree| tree.needed).fold(0, usize::saturating_add) < enough && weights < MAX_WEIGHTS {
        let mut turns: Vec<_> = (0..trees.len()).filter(|tree| !trees[*tree].is_finished).collect();
        turns.sort_by_key(|tree| trees[*tree].work);
        let tasks = turns.into_iter().flat_map(|tree| trees[tree].lowest().into_iter().map(move |node| (tree, node)));
        let mut left = search.work_until(until);
        let is_affordable = |(tree, _): &(usize, usize)| {
            left -= trees[*tree].node_work() as f64;
            left > 0.0
        };
        let tasks: Vec<_> = tasks.take(BATCH).take_while(is_affordable).collect();
        if tasks.is_empty() {
            break;
        }
        let visit = |(tree, node): &(usize, usize)| trees[*tree].visit(*node, interrupt);
        let outcomes: Vec<_> = tasks.par_iter().with_max_len(1).map(visit).collect();
        for ((tree, node), (outcome, work)) in tasks.into_iter().zip(outcomes) {
            search.budget.spend(work);
            trees[tree].work += work;
            weights += trees[tree].nodes[node].leaf.size();
            trees[tree].record(node, outcome);
        }
    }
}

impl<'a> Tree<'a> {
    pub fn new(part: &'a Part) -> Self {
        let leaf = Leaf::of(&part.rows.iter().collect::<Vec<_>>(), &part.solution);
        let needed = rounded_up(leaf.value);
        Self {
            part,
            nodes: vec![Node { leaf, state: State::Open(Vec::new(), None) }],
            needed,
            is_finished: false,
            work: 0,
        }
    }

    /// The steps that prove `needed`.
    pub fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut open = vec![0];
        while let Some(index) = open.pop() {
            let Node { leaf, state } = &self.nodes[index];
            match state {
                State::Split(points, first) if rounded_up(leaf.value) < self.needed => {
                    steps.push(Step::Branch(points.clone()));
                    open.extend([first + 1, *first]);
                }
                _ => steps.push(leaf.step(self.needed, LEAF_LOSS)),
            }
        }
        steps
    }

    /// About the work of splitting a node.
    fn node_work(&self) -> usize {
        2 * self.part.solution.work + self.nodes.len()
    }

    fn open(&self) -> impl Iterator<Item = (f64, usize)> {
        let nodes = self.nodes.iter().enumerate().filter(|(_, node)| matches!(node.state, State::Open(..)));
        nodes.map(|(index, node)| (node.leaf.value, index))
    }

    /// The lowest of the open nodes that keep it from one more disk.
    fn lowest(&self) -> Vec<usize> {
        let mut open: Vec<_> =
            self.open().filter(|(value, _)| value.is_finite() && rounded_up(*value) == self.needed).collect();
        open.sort_by(|a, b| a.0.total_cmp(&b.0));
        open.into_iter().take(BATCH).map(|(_, index)| index).collect()
    }

    fn record(&mut self, index: usize, outcome: Outcome) {
        match outcome {
            Outcome::Solved(node) => self.nodes[index] = *node,
            Outcome::Whole => self.is_finished = true,
            Outcome::Split(points, cases) => {
                self.nodes[index].state = State::Split(points, self.nodes.len());
                self.nodes.extend(*cases);
            }
        }
        self.needed = rounded_up(self.open().map(|(value, _)| value).fold(f64::INFINITY, f64::min));
    }

    /// Also returns the work.
    fn visit(&self, index: usize, interrupt: Interrupt) -> (Outcome, usize) {
        let Node { leaf, state } = &self.nodes[index];
        let mut work = 10 * self.nodes.len();
        let outcome = match state {
            State::Open(cases, None) => Outcome::Solved(self.solved(cases.clone(), leaf, interrupt, &mut work).into()),
            State::Open(cases, Some(solution)) => self.choose(solution, &mut work).map_or(Outcome::Whole, |points| {
                let with = |is_used| cases.iter().cloned().chain([Case { points: points.clone(), is_used }]).collect();
                let nodes = [true, false].map(|is_used| self.solved(with(is_used), leaf, interrupt, &mut work));
                Outcome::Split(points, nodes.into())
            }),
            State::Split(..) => Outcome::Whole,
        };
        (outcome, work)
    }

    /// The node for some cases. The weights of a node above it hold for it too.
    fn solved(&self, cases: Vec<Case>, above: &Leaf, interrupt: Interrupt, work: &mut usize) -> Node {
        let mut is_excluded = vec![false; self.part.set_numbers.len()];
        let mut added = Vec::new();
        for Case { points, is_used } in &cases {
            let mut entries = self.part.rows[points[0] as usize].entries.clone();
            points.iter().for_each(|point| entries.retain(|own| self.part.rows[*point as usize].entries.contains(own)));
            if *is_used {
                added.push(Row { need: 1, entries });
            } else {
                entries.iter().for_each(|(set, _)| is_excluded[*set as usize] = true);
            }
        }
        let rows: Vec<_> = self.part.rows.iter().chain(&added).collect();
        let goal = self.needed as f64 * (1.0 + 2.0 * ROUNDING) + SURPLUS;
        let limits = Limits { goal, tolerance: TOLERANCE, step_work: usize::MAX, interrupt };
        let solution = relaxation::solve(&rows, &is_excluded, limits).unwrap_or_default();
        *work += solution.work;
        let leaf = if solution.value > above.value { Leaf::of(&rows, &solution) } else { above.clone() };
        Node { leaf, state: State::Open(cases, Some(solution).filter(|solution| solution.value <= goal)) }
    }

    /// A pair of points, or else the points of one set, that the shares hold neither wholly nor not at all.
    fn choose(&self, solution: &Solution, work: &mut usize) -> Option<Vec<u32>> {
        let points = &self.part.rows[..self.part.points()];
        let mut shares = vec![0.0; self.part.set_numbers.len()];
        solution.shares.iter().for_each(|(set, share)| shares[*set as usize] = *share);
        let used = |row: &'a Row| row.entries.iter().map(|(set, _)| *set as usize).filter(|set| shares[*set] > 0.0);
        let mut members = vec![Vec::new(); shares.len()];
        points.iter().zip(0_u32..).for_each(|(row, point)| used(row).for_each(|set| members[set].push(point)));
        // Cuts take over the weight of their points, and pass it back here.
        let mut weights = solution.weights.clone();
        for (cut, terms) in self.part.cuts.iter().enumerate().rev() {
            let half = weights[points.len() + cut] / 2.0;
            terms.iter().for_each(|term| weights[*term as usize] += half);
        }
        let doubt = |share: f64| share.min(1.0 - share);
        let mut together = vec![0.0; points.len()];
        let mut best = (0.0, None);
        for (first, row) in points.iter().enumerate() {
            let others = || used(row).flat_map(|set| members[set].iter().map(move |other| (set, *other as usize)));
            others().for_each(|(set, other)| together[other] += shares[set]);
            *work += CHOOSING_WORK * (row.entries.len() + others().count());
            for (_, other) in others() {
                let doubt = doubt(std::mem::take(&mut together[other]));
                let merit = doubt * (WHOLE + weights[first].min(weights[other]));
                if doubt > WHOLE && merit > best.0 && other != first {
                    best = (merit, Some(vec![first as u32, other as u32]));
                }
            }
        }
        let doubtful =
            solution.shares.iter().filter(|(set, share)| doubt(*share) > WHOLE && !members[*set as usize].is_empty());
        let single = doubtful.max_by(|a, b| doubt(a.1).total_cmp(&doubt(b.1)));
        best.1.or_else(|| single.map(|(set, _)| members[*set as usize].clone()))
    }
}
