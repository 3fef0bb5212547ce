//! The proof by trees: branch and cut on the integer program of covering finitely many points.
//!
//! `sets` lists what one disk can hold of the points. A covering takes each such set a whole number of times, and these
//! numbers satisfy one `Row` for each point. A tree derives more rows by rounding, splits into cases, and ends each case
//! with weights on the rows. The format follows the idea of VIPR (K. Cheung, A. Gleixner and D. Steffy, "Verifying
//! integer programming results", 2017). Past the listing of the sets, all is in whole numbers.

mod circle;
mod program;
mod sets;

pub use self::program::{Program, Row, Sums, Term};
pub use self::sets::Set;
use super::context::BoundChecker;
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{Decimal, DecimalPoint};

#[derive(Clone, Debug, PartialEq)]
pub struct TreesProof {
    /// The radius of the new disks that the trees are about. Smaller ones need no fewer.
    pub radius: Decimal,
    /// How far off the region the points may be.
    pub margin: Decimal,
    pub points: Vec<DecimalPoint>,
    /// The steps of each tree, depth first. No set may be loaded by two trees, so that their bounds add up.
    pub trees: Vec<Vec<Step>>,
}

/// Rows are numbered from 0: those of the points, and then those that were added on the way from the root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Adds the row that is this sum of rows over the divisor, rounded up.
    Cut { terms: Vec<Term>, divisor: u32 },
    /// Takes two cases in turn. In the first, a set that holds all these points is used, which adds a row. In the
    /// second, none is.
    Branch(Vec<u32>),
    /// Ends a case: the sets must bear the need of this sum of rows, and none bears more than the heaviest.
    Leaf(Vec<Term>),
}

/// A branch whose second case is still to come.
struct Pending {
    /// The index of the row of its first case.
    row: usize,
    /// How many sets were excluded above it.
    excluded: usize,
}

/// The state that the trees of one proof share.
struct Replay {
    rows: Vec<Row>,
    sums: Sums,
    is_excluded: Vec<bool>,
    /// For each set, the tree that loads it.
    owners: Vec<Option<usize>>,
}

impl BoundChecker<'_> {
    /// The number of new disks of this radius that the proof shows to be needed. It is 0 if the proof is malformed.
    pub fn disks_by_trees(&self, proof: &TreesProof, radius: f64, budget: &mut Budget) -> Result<usize, OutOfWork> {
        let places = self.places_near_region(&proof.points, &proof.margin, budget)?;
        let (Some(places), true) = (places, radius <= proof.radius.enclosure().hi()) else { return Ok(0) };
        let Program { sets, rows } = self.program(&places, &proof.radius, proof.margin.to_f64(), budget)?;
        let count = sets.len();
        let mut replay =
            Replay { rows, sums: Sums::new(count), is_excluded: vec![false; count], owners: vec![None; count] };
        let mut needed = 0_usize;
        for (tree, steps) in proof.trees.iter().enumerate() {
            replay.rows.truncate(places.len());
            let Some(own) = replay.least_leaf(tree, steps, budget)? else { return Ok(0) };
            needed = needed.saturating_add(own);
        }
        Ok(needed)
    }
}

impl Replay {
    /// The least bound of a tree's leaves, or `None` if it is malformed or loads a set of another tree.
    fn least_leaf(&mut self, tree: usize, steps: &[Step], budget: &mut Budget) -> Result<Option<usize>, OutOfWork> {
        let mut pending = Vec::new();
        let mut excluded = Vec::new();
        let mut least = usize::MAX;
        for (index, step) in steps.iter().enumerate() {
            match step {
                Step::Cut { terms, divisor } => {
                    let Some(cut) = self.sums.rounded(&self.rows, terms, *divisor, budget)? else { return Ok(None) };
                    self.rows.push(cut);
                }
                Step::Branch(rows) => {
                    let Some(row) = self.sums.common(&self.rows, rows, budget)? else { return Ok(None) };
                    pending.push(Pending { row: self.rows.len(), excluded: excluded.len() });
                    self.rows.push(row);
                }
                Step::Leaf(terms) => {
                    let Some(bound) = self.leaf(tree, terms, budget)? else { return Ok(None) };
                    least = least.min(bound);
                    let branch = pending.pop();
                    for set in excluded.drain(branch.as_ref().map_or(0, |branch| branch.excluded)..) {
                        self.is_excluded[set] = false;
                    }
                    let Some(Pending { row, .. }) = branch else {
                        return Ok((index + 1 == steps.len()).then_some(least));
                    };
                    let sets = self.rows[row].entries.iter().map(|(set, _)| *set as usize);
                    excluded.extend(sets.filter(|set| !std::mem::replace(&mut self.is_excluded[*set], true)));
                    self.rows.truncate(row);
                }
            }
        }
        Ok(None)
    }

    /// How many of the sets that a leaf loads are needed in its case.
    fn leaf(&mut self, tree: usize, terms: &[Term], budget: &mut Budget) -> Result<Option<usize>, OutOfWork> {
        let Some((need, loads)) = self.sums.of(&self.rows, terms, budget)? else { return Ok(None) };
        let mut heaviest = 0;
        for (set, load) in loads.into_iter().filter(|(set, _)| !self.is_excluded[*set as usize]) {
            if *self.owners[set as usize].get_or_insert(tree) != tree {
                return Ok(None);
            }
            heaviest = load.max(heaviest);
        }
        Ok(Some(match (need, heaviest) {
            (0, _) => 0,
            // No set can meet the need, so the case is impossible.
            (_, 0) => usize::MAX,
            _ => need.div_ceil(heaviest).try_into().unwrap_or(usize::MAX),
        }))
    }
}
