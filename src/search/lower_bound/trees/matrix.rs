//! The sparse matrix `A` of a covering program, with a row for each point or cut and a column for each set.
//!
//! It is stored both ways, so that each entry of a product is one sum. The products are then the same on any number of
//! threads.

use rayon::prelude::*;

use crate::proof::optimum::trees::Row;
use crate::search::skyline::Skyline;

/// A thread takes rows or columns with at least about this many entries. For fewer, threads cost more than they save.
const MIN_TASK: usize = 20_000;

/// The index of a row or of a column, and the coefficient there.
pub type Entry = (u32, f32);

pub struct Matrix {
    /// For each column, its set. They come in the order of their first rows, which keeps a row's columns in the cache.
    pub sets: Vec<u32>,
    rows: Vec<Vec<Entry>>,
    /// The entries of all the columns, each in the order of its rows, and where each column starts.
    entries: Vec<Entry>,
    starts: Vec<usize>,
}

fn product(entries: &[Entry], values: &[f64]) -> f64 {
    let term = |(index, factor): &Entry| values[*index as usize] * f64::from(*factor);
    // Four partial sums need not wait for each other.
    let (blocks, rest) = entries.as_chunks::<4>();
    let sums = blocks.iter().fold([0.0; 4], |sums, block| std::array::from_fn(|own| sums[own] + term(&block[own])));
    sums.into_iter().chain(rest.iter().map(term)).sum()
}

impl Matrix {
    pub fn new(rows: &[&Row], is_excluded: &[bool]) -> Self {
        let mut sets = Vec::new();
        let mut numbers = vec![None; is_excluded.len()];
        let mut starts = vec![0];
        let mut entry = |&(set, coefficient): &(u32, u32)| {
            let column = *numbers[set as usize].get_or_insert_with(|| {
                sets.push(set);
                starts.push(0);
                sets.len() as u32 - 1
            });
            starts[column as usize + 1] += 1;
            (column, coefficient as f32)
        };
        let is_open = |entry: &&(u32, u32)| !is_excluded[entry.0 as usize];
        let rows: Vec<Vec<_>> =
            rows.iter().map(|row| row.entries.iter().filter(is_open).map(&mut entry).collect()).collect();
        (1..starts.len()).for_each(|column| starts[column] += starts[column - 1]);
        let mut entries = vec![(0, 0.0); starts[sets.len()]];
        let mut ends = starts.clone();
        for (row, index) in rows.iter().zip(0..) {
            for (column, coefficient) in row {
                entries[ends[*column as usize]] = (index, *coefficient);
                ends[*column as usize] += 1;
            }
        }
        Self { sets, rows, entries, starts }
    }

    /// The number of its entries.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    fn column(&self, index: usize) -> &[Entry] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    pub fn columns(&self) -> impl Iterator<Item = &[Entry]> {
        (0..self.sets.len()).map(|index| self.column(index))
    }

    /// How many of so many rows or columns make a task.
    fn task(&self, count: usize) -> usize {
        (count * MIN_TASK).div_ceil(self.size().max(1))
    }

    /// For each row, the rows that it shares a column with.
    pub fn neighbours(&self) -> Vec<Vec<u32>> {
        let near = |is_seen: &mut Vec<bool>, row: &Vec<Entry>| {
            let mut near = Vec::new();
            for (column, _) in row {
                let others = self.column(*column as usize).iter().map(|(other, _)| *other);
                near.extend(others.filter(|other| !std::mem::replace(&mut is_seen[*other as usize], true)));
            }
            near.iter().for_each(|other| is_seen[*other as usize] = false);
            near
        };
        let rows = self.rows.par_iter().with_min_len(self.task(self.rows.len()));
        rows.map_init(|| vec![false; self.rows.len()], near).collect()
    }

    /// `A'w`.
    pub fn loads(&self, weights: &[f64]) -> Vec<f64> {
        let columns = (0..self.sets.len()).into_par_iter().with_min_len(self.task(self.sets.len()));
        columns.map(|index| product(self.column(index), weights)).collect()
    }

    /// `A x`.
    pub fn covers(&self, shares: &[f64]) -> Vec<f64> {
        self.rows.par_iter().with_min_len(self.task(self.rows.len())).map(|row| product(row, shares)).collect()
    }

    /// Each weight over the load of the heaviest set of its row. No load is then above 1.
    pub fn raised(&self, weights: &[f64]) -> Vec<f64> {
        let loads = self.loads(weights);
        let heaviest =
            |row: &[Entry]| row.iter().map(|entry| loads[entry.0 as usize]).fold(f64::MIN_POSITIVE, f64::max);
        weights.iter().zip(&self.rows).map(|(weight, row)| weight / heaviest(row)).collect()
    }

    /// Writes `A C A' + R`, where the diagonals of `C` and then of `R` are the ratios.
    pub fn write_normal(&self, ratios: &[f64], normal: &mut Skyline) {
        let rows = normal.rows_mut().into_par_iter().enumerate().with_min_len(self.task(self.rows.len()) / 4);
        rows.for_each(|(index, (first, sums))| {
            sums.fill(0.0);
            sums[index - first] = ratios[self.sets.len() + index];
            for &(column, factor) in &self.rows[index] {
                let scale = ratios[column as usize] * f64::from(factor);
                for (other, coefficient) in self.column(column as usize) {
                    // The rows past the diagonal are past the end.
                    let Some(sum) = sums.get_mut(*other as usize - first) else { break };
                    *sum += scale * f64::from(*coefficient);
                }
            }
        });
    }
}
