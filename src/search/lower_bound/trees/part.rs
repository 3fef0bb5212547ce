//! The parts of a covering program that share no set. Each is solved and rounded up on its own.

use std::collections::BTreeMap;

use super::relaxation::Solution;
use crate::proof::optimum::leader_of;
use crate::proof::optimum::trees::{Row, Step, Term};

/// A value must pass a whole number by this share to count, as its weights will be rounded to whole numbers.
pub const ROUNDING: f64 = 1e-5;

/// A weight of 1 is stored as at most this, so that it fits in 32 bits.
const MAX_UNIT: f64 = 4e9;

/// The divisor of every cut.
pub const DIVISOR: u32 = 2;

/// A part, with its own numbers for its rows and sets.
pub struct Part {
    /// Those of the points, and then the cuts.
    pub rows: Vec<Row>,
    /// For each cut, the rows that it is half the sum of.
    pub cuts: Vec<Vec<u32>>,
    /// The numbers of its rows and of its sets in the whole program.
    pub row_numbers: Vec<u32>,
    pub set_numbers: Vec<u32>,
    pub solution: Solution,
}

/// The number of disks that a value of the relaxation proves to be needed.
pub fn rounded_up(value: f64) -> usize {
    (value * (1.0 - ROUNDING)).ceil() as usize
}

/// For each row, a label that it shares with all the rows that a chain of sets links it to. The last rows are also
/// linked to those that they are cuts of.
fn linked(rows: &[&Row], cuts: &[Vec<u32>], sets: usize) -> Vec<usize> {
    let mut leaders: Vec<_> = (0..rows.len()).collect();
    let mut link = |pair: [usize; 2]| {
        if leaders[pair[0]] != leaders[pair[1]] {
            let [own, other] = pair.map(|row| leader_of(&mut leaders, row));
            leaders[own.max(other)] = own.min(other);
        }
    };
    let mut first_rows = vec![None; sets];
    for (index, row) in rows.iter().enumerate() {
        row.entries.iter().for_each(|(set, _)| link([index, *first_rows[*set as usize].get_or_insert(index)]));
    }
    for (terms, cut) in cuts.iter().zip(rows.len() - cuts.len()..) {
        terms.iter().for_each(|term| link([cut, *term as usize]));
    }
    (0..rows.len()).map(|row| leader_of(&mut leaders, row)).collect()
}

impl Part {
    /// Splits a program, whose last rows are these cuts.
    pub fn split(rows: Vec<Row>, cuts: &[Vec<u32>], sets: usize) -> Vec<Self> {
        let points = rows.len() - cuts.len();
        let labels = linked(&rows.iter().collect::<Vec<_>>(), cuts, sets);
        let mut parts = BTreeMap::new();
        let mut own_rows = Vec::new();
        let mut own_sets = vec![u32::MAX; sets];
        for (number, (mut row, label)) in rows.into_iter().zip(labels).enumerate() {
            let part = parts.entry(label).or_insert_with(|| Self {
                rows: Vec::new(),
                cuts: Vec::new(),
                row_numbers: Vec::new(),
                set_numbers: Vec::new(),
                solution: Solution::default(),
            });
            for (set, _) in &mut row.entries {
                if own_sets[*set as usize] == u32::MAX {
                    own_sets[*set as usize] = part.set_numbers.len() as u32;
                    part.set_numbers.push(*set);
                }
                *set = own_sets[*set as usize];
            }
            own_rows.push(part.rows.len() as u32);
            let terms = number.checked_sub(points).map(|cut| &cuts[cut]);
            part.cuts.extend(terms.map(|terms| terms.iter().map(|term| own_rows[*term as usize]).collect()));
            part.rows.push(row);
            part.row_numbers.push(number as u32);
        }
        parts.into_values().collect()
    }

    pub fn points(&self) -> usize {
        self.rows.len() - self.cuts.len()
    }

    /// Its weights, split where only rows of no weight link it.
    pub fn pieces(&self) -> Vec<Leaf> {
        let weighted: Vec<_> = self.solution.weights.iter().copied().zip(0_u32..).filter(|own| own.0 > 0.0).collect();
        let rows: Vec<_> = weighted.iter().map(|(_, row)| &self.rows[*row as usize]).collect();
        let mut pieces = BTreeMap::<usize, Leaf>::new();
        for ((label, (weight, index)), row) in
            linked(&rows, &[], self.set_numbers.len()).into_iter().zip(weighted).zip(rows)
        {
            pieces.entry(label).or_default().add(index, row.need, weight);
        }
        pieces.into_values().collect()
    }

    /// A tree of the proof: the cuts that these steps rest on, and then the steps. Its points have their numbers in the
    /// whole program, where they are `all_points` in all.
    pub fn tree(&self, steps: Vec<Step>, all_points: usize) -> Vec<Step> {
        let points = self.points();
        let mut is_used = vec![false; self.rows.len()];
        steps.iter().flat_map(rows_of).filter(|row| *row < self.rows.len()).for_each(|row| is_used[row] = true);
        for (cut, terms) in self.cuts.iter().enumerate().rev() {
            if is_used[points + cut] {
                terms.iter().for_each(|term| is_used[*term as usize] = true);
            }
        }
        let mut numbers = self.row_numbers[..points].to_vec();
        let mut tree = Vec::new();
        for (terms, is_used) in self.cuts.iter().zip(&is_used[points..]) {
            numbers.push((all_points + tree.len()) as u32);
            let terms = terms.iter().map(|term| (numbers[*term as usize], 1)).collect();
            tree.extend(is_used.then_some(Step::Cut { terms, divisor: DIVISOR }));
        }
        let first_branch = all_points + tree.len();
        let number = |row: u32| {
            numbers.get(row as usize).copied().unwrap_or_else(|| (first_branch + row as usize - numbers.len()) as u32)
        };
        tree.extend(steps.into_iter().map(|step| renumbered(step, number)));
        tree
    }
}

/// Weights that load no set by more than 1.
#[derive(Clone, Default)]
pub struct Leaf {
    weights: Vec<(u32, f64)>,
    pub value: f64,
    /// The sum of the needs of its rows, which is the most that rounding the weights down can lose.
    needs: f64,
}

impl Leaf {
    pub fn of(rows: &[&Row], solution: &Solution) -> Self {
        let mut leaf = Self::default();
        rows.iter()
            .zip(&solution.weights)
            .zip(0..)
            .for_each(|((row, weight), index)| leaf.add(index, row.need, *weight));
        // That value is infinite where no set is left for a row.
        Self { value: solution.value, ..leaf }
    }

    pub fn size(&self) -> usize {
        self.weights.len()
    }

    fn add(&mut self, row: u32, need: u32, weight: f64) {
        if weight > 0.0 {
            self.weights.push((row, weight));
            self.value += f64::from(need) * weight;
            self.needs += f64::from(need);
        }
    }

    /// With whole weights that prove this many disks. They are short, at the cost of this share of the surplus.
    pub fn step(&self, needed: usize, loss: f64) -> Step {
        let surplus = (self.value - (needed as f64 - 1.0)).max(ROUNDING * self.value);
        let unit = (self.needs / (loss * surplus)).clamp(1.0, MAX_UNIT).ceil();
        let terms = self.weights.iter().map(|(row, weight)| (*row, (weight * unit) as u32));
        Step::Leaf(terms.filter(|term: &Term| term.1 > 0).collect())
    }
}

/// The rows that a step names.
pub fn rows_of(step: &Step) -> Vec<usize> {
    match step {
        Step::Cut { terms, .. } | Step::Leaf(terms) => terms.iter().map(|(row, _)| *row as usize).collect(),
        Step::Branch(points) => points.iter().map(|point| *point as usize).collect(),
    }
}

pub fn renumbered(step: Step, number: impl Fn(u32) -> u32) -> Step {
    let all = |terms: Vec<Term>| terms.into_iter().map(|(row, factor)| (number(row), factor)).collect();
    match step {
        Step::Cut { terms, divisor } => Step::Cut { terms: all(terms), divisor },
        Step::Leaf(terms) => Step::Leaf(all(terms)),
        Step::Branch(points) => Step::Branch(points.into_iter().map(number).collect()),
    }
}
