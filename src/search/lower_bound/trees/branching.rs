//! Branch and bound on the parts of a covering program, lowest bound first.
//!
//! A node branches on whether some disk holds both of two points, after D. M. Ryan and B. A. Foster, "An integer
//! programming approach to scheduling", 1981. Of a few pairs that the shares hold about half together, it takes the one
//! whose two cases raise the bound most.

use rayon::prelude::*;

use super::relaxation::{self, Limits, Solution};
use super::part::{Leaf, Part, rounded_up, value_for};
use super::tune;
use crate::proof::Interrupt;
use crate::proof::optimum::trees::{Row, Step};
use crate::search::lower_bound::context::BoundSearch;

/// This many nodes are split at a time, on any number of threads.
const BATCH: usize = 16;

/// A tree is not begun unless the budget pays for this many of its nodes. Fewer seldom gain a disk.
const MIN_NODES: usize = 10;

/// All the leaves together have at most about this many weights, some ten megabytes in a result.
const MAX_WEIGHTS: usize = 1_000_000;

/// Shares within this of a whole number count as whole.
const WHOLE: f64 = 0.03;

/// Rounding the weights of a leaf may take this share of its surplus.
const LEAF_LOSS: f64 = 0.9;

/// A branch on the way to a node: the sets that hold some points, and whether one of them is used.
#[derive(Clone)]
struct Case {
    row: Row,
    is_used: bool,
}

struct Node {
    cases: Vec<Case>,
    solution: Solution,
    /// Whether the solution is near its optimum, or stopped at a goal.
    is_optimal: bool,
    /// Pairs that did well at its parent.
    promising: Vec<Vec<u32>>,
}

enum Branch {
    Open(Box<Node>),
    /// The points, and the index of the first of the two cases.
    Split(Vec<u32>, usize),
}

pub struct Tree<'a> {
    part: &'a Part,
    /// Each with the weights that bound it.
    nodes: Vec<(Leaf, Branch)>,
    /// The least value of an open node.
    value: f64,
    /// Whether it is too costly to grow, or its lowest node has whole shares, which no branching can exclude.
    is_finished: bool,
    work: usize,
}

/// Grows the trees until they need `enough` disks together, or this share of the budget is spent.
pub fn grow(search: &mut BoundSearch, trees: &mut [Tree], enough: usize, until: f64) {
    let mut weights = 0;
    for tree in trees.iter_mut() {
        tree.is_finished |= (MIN_NODES * tree.node_work()) as f64 > search.work_until(until);
    }
    while trees.iter().map(Tree::needed).fold(0, usize::saturating_add) < enough && weights < MAX_WEIGHTS {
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
        let splits: Vec<_> = {
            let interrupt = &search.interrupt();
            tasks.par_iter().with_max_len(1).map(|(tree, node)| trees[*tree].split(*node, interrupt)).collect()
        };
        for ((tree, node), (split, work)) in tasks.into_iter().zip(splits) {
            search.budget.spend(work);
            trees[tree].work += work;
            weights += trees[tree].record(node, split);
        }
    }
    if tune("LOG", 0.0) > 0.0 {
        for tree in trees.iter().filter(|tree| tree.nodes.len() > 3) {
            eprintln!("tree rows {} root {:.3} value {:.3} nodes {} solved {} at {:.2}", tree.part.rows.len(), tree.part.solution.value, tree.value, tree.nodes.len(), tree.is_finished, search.fraction());
        }
    }
}

/// What became of a node.
enum Split {
    /// More steps have raised its bound enough.
    Raised(Node),
    Whole,
    Cases(Vec<u32>, [Node; 2]),
}

impl<'a> Tree<'a> {
    pub fn new(part: &'a Part) -> Self {
        let mut tree = Self { part, nodes: Vec::new(), value: part.solution.value, is_finished: false, work: 0 };
        let root = tree.entry(Node { cases: Vec::new(), solution: part.solution.clone(), is_optimal: false, promising: Vec::new() });
        tree.nodes.push(root);
        tree
    }

    pub fn needed(&self) -> usize {
        rounded_up(self.value)
    }

    /// About the work of splitting a node.
    fn node_work(&self) -> usize {
        2 * tune("TRIALS", 4.0) as usize * self.part.solution.work + 1
    }

    /// The steps that prove `needed`.
    pub fn steps(&self) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut open = vec![0];
        while let Some(index) = open.pop() {
            match &self.nodes[index] {
                (leaf, Branch::Split(points, first)) if rounded_up(leaf.value) < self.needed() => {
                    steps.push(Step::Branch(points.clone()));
                    open.extend([first + 1, *first]);
                }
                (leaf, _) => steps.push(leaf.step(self.needed(), LEAF_LOSS)),
            }
        }
        steps
    }

    fn entry(&self, node: Node) -> (Leaf, Branch) {
        let mut leaf = Leaf::default();
        for ((row, weight), index) in self.rows(&node.cases).iter().zip(&node.solution.weights).zip(0..) {
            leaf.add(index, row.need, *weight);
        }
        if node.solution.value.is_infinite() {
            leaf.value = f64::INFINITY;
        }
        (leaf, Branch::Open(Box::new(node)))
    }

    fn open(&self) -> impl Iterator<Item = (f64, usize)> {
        let nodes = self.nodes.iter().enumerate().filter(|(_, node)| matches!(node.1, Branch::Open(_)));
        nodes.map(|(index, node)| (node.0.value, index))
    }

    /// The lowest of the open nodes that keep it from one more disk.
    fn lowest(&self) -> Vec<usize> {
        let mut open: Vec<_> = self.open().filter(|(value, _)| rounded_up(*value) <= self.needed()).collect();
        open.sort_by(|a, b| a.0.total_cmp(&b.0));
        open.into_iter().take(BATCH).map(|(_, index)| index).collect()
    }

    /// Returns about how many weights that adds to the proof.
    fn record(&mut self, index: usize, split: Split) -> usize {
        let mut weights = 0;
        match split {
            Split::Raised(node) => self.nodes[index] = self.entry(node),
            Split::Whole => self.is_finished = true,
            Split::Cases(points, cases) => {
                weights = cases[0].solution.weights.iter().filter(|weight| **weight > 0.0).count();
                self.nodes[index].1 = Branch::Split(points, self.nodes.len());
                let entries = cases.map(|node| self.entry(node));
                self.nodes.extend(entries);
            }
        }
        self.value = self.open().map(|(value, _)| value).fold(f64::INFINITY, f64::min);
        self.is_finished |= self.value.is_infinite();
        weights
    }

    fn rows<'b>(&'b self, cases: &'b [Case]) -> Vec<&'b Row> {
        self.part.rows.iter().chain(cases.iter().filter(|case| case.is_used).map(|case| &case.row)).collect()
    }

    /// A node solved afresh, in one more case if one is given.
    fn solved(&self, node: &Node, case: Option<Case>, interrupt: Interrupt, work: &mut usize) -> Node {
        let cases: Vec<_> = node.cases.iter().cloned().chain(case).collect();
        let mut is_excluded = vec![false; self.part.set_numbers.len()];
        let unused = cases.iter().filter(|case| !case.is_used);
        unused.flat_map(|case| &case.row.entries).for_each(|(set, _)| is_excluded[*set as usize] = true);
        let goal = value_for(self.needed() + 1) + 2e-3;
        let limits = Limits { goal, tolerance: tune("NODETOL", 0.005), step_work: usize::MAX, interrupt };
        let mut solution = relaxation::solve(&self.rows(&cases), &is_excluded, limits).unwrap_or_default();
        *work += solution.work;
        let is_optimal = solution.value <= goal;
        if solution.value < node.solution.value {
            solution.weights.clone_from(&node.solution.weights);
            solution.value = node.solution.value;
        }
        Node { cases, solution, is_optimal, promising: Vec::new() }
    }

    fn split(&self, index: usize, interrupt: Interrupt) -> (Split, usize) {
        let Branch::Open(open) = &self.nodes[index].1 else { return (Split::Whole, 0) };
        let mut work = 20 * self.nodes.len();
        let goal = value_for(self.needed() + 1);
        if !open.is_optimal {
            return (Split::Raised(self.solved(open, None, interrupt, &mut work)), work);
        }
        let node = open;
        let mut tried = Vec::new();
        for points in self.candidates(&node, &open.promising, &mut work) {
            let row = self.holding(&points);
            let cases = [true, false].map(|is_used| self.solved(node, Some(Case { row: row.clone(), is_used }), interrupt, &mut work));
            let gain = |case: &Node| (case.solution.value.min(goal) - node.solution.value).max(tune("MINGAIN", 0.003));
            let is_closed = cases.iter().all(|case| case.solution.value > goal);
            tried.push((gain(&cases[0]) * gain(&cases[1]), points, cases));
            if is_closed {
                break;
            }
        }
        tried.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut tried = tried.into_iter();
        let Some((_, points, mut cases)) = tried.next() else { return (Split::Whole, work) };
        let promising: Vec<_> = tried.take(tune("KEEP", 1.0) as usize).map(|(_, points, _)| points).collect();
        cases.iter_mut().for_each(|case| case.promising.clone_from(&promising));
        (Split::Cases(points, cases), work)
    }

    /// The row of the sets that hold all these points.
    fn holding(&self, points: &[u32]) -> Row {
        let sets_of = |point: &u32| &self.part.rows[*point as usize].entries;
        let mut entries = points.first().map(sets_of).cloned().unwrap_or_default();
        points.iter().map(sets_of).for_each(|own| entries.retain(|entry| own.contains(entry)));
        Row { need: 1, entries }
    }

    /// Pairs of points, or else the points of one set, that the shares hold neither wholly nor not at all.
    fn candidates(&self, node: &Node, promising: &[Vec<u32>], work: &mut usize) -> Vec<Vec<u32>> {
        let points = &self.part.rows[..self.part.points()];
        let mut shares = vec![0.0; self.part.set_numbers.len()];
        node.solution.shares.iter().for_each(|(set, share)| shares[*set as usize] = *share);
        let used = |row: &'a Row| row.entries.iter().map(|(set, _)| *set as usize).filter(|set| shares[*set] > 0.0);
        let mut members = vec![Vec::new(); shares.len()];
        points.iter().zip(0_u32..).for_each(|(row, point)| used(row).for_each(|set| members[set].push(point)));
        let doubt = |share: f64| share.min(1.0 - share);
        // Cuts take over the weight of their points, and pass it back here.
        let mut weights = node.solution.weights.clone();
        weights.resize(self.part.rows.len(), 0.0);
        for (cut, terms) in self.part.cuts.iter().enumerate().rev() {
            let half = weights[points.len() + cut] / 2.0;
            terms.iter().for_each(|term| weights[*term as usize] += half);
        }
        let mut together = vec![0.0; points.len()];
        let mut pairs = Vec::new();
        for (first, row) in points.iter().enumerate() {
            let others = || used(row).flat_map(|set| members[set].iter().map(move |other| (set, *other as usize)));
            others().for_each(|(set, other)| together[other] += shares[set]);
            *work += 4 * row.entries.len() + 6 * others().count();
            let merits = others().map(|(_, other)| (doubt(std::mem::take(&mut together[other])), other));
            let merits = merits.filter(|(doubt, _)| *doubt > WHOLE);
            let merits = merits.map(|(doubt, other)| (doubt * (WHOLE + weights[first].min(weights[other])), other));
            let best = merits.max_by(|a, b| a.0.total_cmp(&b.0));
            pairs.extend(best.map(|(merit, other)| (merit, vec![first.min(other) as u32, first.max(other) as u32])));
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        let is_doubtful = |points: &&Vec<u32>| {
            doubt(self.holding(points).entries.iter().map(|(set, _)| shares[*set as usize]).sum()) > WHOLE
        };
        let mut chosen: Vec<_> = promising.iter().filter(is_doubtful).cloned().collect();
        for (_, pair) in pairs {
            if chosen.len() < tune("TRIALS", 4.0) as usize && !chosen.iter().flatten().any(|point| pair.contains(point)) {
                chosen.push(pair);
            }
        }
        let single = (0..shares.len()).max_by(|a, b| doubt(shares[*a]).total_cmp(&doubt(shares[*b])));
        let single = single.filter(|set| chosen.is_empty() && doubt(shares[*set]) > WHOLE);
        chosen.extend(single.map(|set| members[set].clone()));
        chosen
    }
}
