//! Looks for {0, 1/2}-cuts that the shares violate (A. Caprara and M. Fischetti, 1996).
//!
//! Half the sum of some rows whose needs add up to an odd number is rounded up by a half. The shares violate the cut if
//!
//! ```text
//! cost = the slacks of the rows + the shares of the sets whose coefficients add up to an odd number < 1
//! ```
//!
//! That asks for a light word of a binary code. Gaussian elimination clears the costliest bits first, as in A. Koster,
//! A. Zymolka and M. Kutschka, "Algorithms to separate {0, 1/2}-Chvátal-Gomory cuts", 2009. It runs on windows of
//! neighbouring rows, so that its work grows only as fast as the part.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::part::Part;
use crate::search::random::Generator;

/// A share under this is ignored.
const MIN_SHARE: f64 = 2e-3;

/// A row goes into no cut if its slack or its need is above these. Cuts on cuts of a greater need are dense, and gain
/// no more.
const MAX_SLACK: f64 = 0.5;
const MAX_NEED: u32 = 6;

/// A cut has at most this many rows, and costs at most this much. Others slow the relaxation more than they raise it.
const MAX_TERMS: usize = 16;
const MAX_COST: f64 = 0.9;

/// A window has up to this many rows, and each row is in about this many windows.
const WINDOW: f64 = 128.0;
const VISITS: usize = 2;

/// The costs are changed at random by up to this share before they are ordered, so that each window gives other cuts.
const NOISE: f64 = 0.3;

/// The work of one word of a sum of two rows, with its part in pricing the sum.
const WORD_WORK: usize = 3;

/// A row that may go into a cut.
struct Tight {
    row: u32,
    slack: f64,
    is_odd: bool,
    /// The sets in use whose coefficient is odd, by their places among the shares.
    odd_sets: Vec<usize>,
}

struct Separation<'a> {
    shares: &'a [(u32, f64)],
    rows: Vec<Tight>,
    /// For each set in use, the rows in which it is odd.
    odd_rows: Vec<Vec<usize>>,
    /// The cuts so far, each with its merit.
    found: Vec<(f64, Vec<u32>)>,
    work: usize,
}

/// Up to `wanted` violated cuts, each as its rows, and the work that it took.
pub fn violated(part: &Part, wanted: usize, generator: &mut Generator) -> (Vec<Vec<u32>>, usize) {
    let shares: Vec<_> = part.solution.shares.iter().copied().filter(|(_, share)| *share > MIN_SHARE).collect();
    let mut separation = Separation::new(part, &shares);
    let mut seeds: Vec<_> = (0..separation.rows.len()).collect();
    seeds.shuffle(generator);
    let mut visits = vec![0; seeds.len()];
    for seed in seeds {
        if visits[seed] < VISITS {
            let window = separation.window(seed, (WINDOW * generator.random_range(0.3..1.0)) as usize);
            window.iter().for_each(|row| visits[*row] += 1);
            separation.eliminate(&window, generator);
        }
    }
    let Separation { mut found, work, .. } = separation;
    found.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    found.dedup_by(|a, b| a.1 == b.1);
    // Cuts on much the same rows do much the same.
    let mut uses = vec![0.0; part.rows.len()];
    let is_fresh = |rows: &Vec<u32>| {
        let is_fresh = rows.iter().map(|row| uses[*row as usize]).sum::<f64>() < rows.len() as f64;
        rows.iter().for_each(|row| uses[*row as usize] += f64::from(is_fresh));
        is_fresh
    };
    (found.into_iter().map(|(_, rows)| rows).filter(is_fresh).take(wanted).collect(), work)
}

impl<'a> Separation<'a> {
    fn new(part: &Part, shares: &'a [(u32, f64)]) -> Self {
        let mut places = vec![None; part.set_numbers.len()];
        shares.iter().enumerate().for_each(|(place, (set, _))| places[*set as usize] = Some(place));
        let mut own =
            Self { shares, rows: Vec::new(), odd_rows: vec![Vec::new(); shares.len()], found: Vec::new(), work: 0 };
        for (row, index) in part.rows.iter().zip(0..).filter(|(row, _)| row.need <= MAX_NEED) {
            let used = row.entries.iter().filter_map(|(set, factor)| Some((places[*set as usize]?, *factor)));
            let used: Vec<_> = used.collect();
            let cover: f64 = used.iter().map(|(place, factor)| shares[*place].1 * f64::from(*factor)).sum();
            let slack = (cover - f64::from(row.need)).max(0.0);
            own.work += 2 * row.entries.len();
            if slack < MAX_SLACK {
                let odd_sets: Vec<_> = used.into_iter().filter(|own| own.1 % 2 == 1).map(|own| own.0).collect();
                odd_sets.iter().for_each(|place| own.odd_rows[*place].push(own.rows.len()));
                own.rows.push(Tight { row: index, slack, is_odd: row.need % 2 == 1, odd_sets });
            }
        }
        own
    }

    /// About `size` rows around one, breadth first.
    fn window(&mut self, seed: usize, size: usize) -> Vec<usize> {
        let mut is_taken = vec![false; self.rows.len()];
        let mut is_passed = vec![false; self.shares.len()];
        let mut window = vec![seed];
        is_taken[seed] = true;
        let mut next = 0;
        while next < window.len() && window.len() < size {
            for &set in &self.rows[window[next]].odd_sets {
                if window.len() < size && !std::mem::replace(&mut is_passed[set], true) {
                    window
                        .extend(self.odd_rows[set].iter().filter(|row| !std::mem::replace(&mut is_taken[**row], true)));
                }
            }
            next += 1;
        }
        self.work += (self.rows.len() + self.shares.len()) / 8;
        window
    }

    /// Each row of the window is a word, with a bit for each odd set and one for the row itself.
    fn eliminate(&mut self, window: &[usize], generator: &mut Generator) {
        let mut sets: Vec<_> = window.iter().flat_map(|row| self.rows[*row].odd_sets.iter().copied()).collect();
        self.work += 40 * sets.len();
        sets.sort_unstable();
        sets.dedup();
        let unordered =
            sets.iter().map(|set| self.shares[*set].1).chain(window.iter().map(|row| self.rows[*row].slack));
        let mut order: Vec<_> = unordered
            .enumerate()
            .map(|(item, cost)| (cost * generator.random_range(1.0 - NOISE..1.0 + NOISE), item, cost))
            .collect();
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut bits = vec![0; order.len()];
        order.iter().enumerate().for_each(|(bit, own)| bits[own.1] = bit);
        let costs: Vec<_> = order.iter().map(|own| own.2).collect();
        let length = costs.len().div_ceil(64);
        let mut words = vec![0_u64; length * window.len()];
        let mut are_odd: Vec<_> = window.iter().map(|row| self.rows[*row].is_odd).collect();
        for (index, (word, row)) in words.chunks_mut(length).zip(window).enumerate() {
            let items = self.rows[*row].odd_sets.iter().map(|set| sets.partition_point(|other| other < set));
            items.chain([sets.len() + index]).for_each(|item| word[bits[item] / 64] |= 1 << (bits[item] % 64));
        }
        let mut best: Vec<Option<(f64, Vec<u32>)>> = vec![None; window.len()];
        let mut consider = |index: usize, word: &[u64]| {
            let total =
                ones(word).try_fold(0.0, |total, bit| Some(total + costs[bit]).filter(|total| *total < MAX_COST));
            let Some(total) = total else { return };
            let members = ones(word).filter_map(|bit| order[bit].1.checked_sub(sets.len()));
            let rows: Vec<_> = members.map(|member| self.rows[window[member]].row).collect();
            let merit = (1.0 - total) / (rows.len() as f64).sqrt();
            if rows.len() <= MAX_TERMS && best[index].as_ref().is_none_or(|best| merit > best.0) {
                best[index] = Some((merit, rows));
            }
        };
        let mut free: Vec<_> = (0..window.len()).collect();
        let mut pivot_word = vec![0; length];
        for bit in 0..costs.len() {
            let has_bit = |words: &[u64], row: usize| words[row * length + bit / 64] >> (bit % 64) & 1 == 1;
            self.work += free.len();
            let Some(place) = free.iter().position(|row| has_bit(&words, *row)) else { continue };
            let pivot = free.remove(place);
            pivot_word.copy_from_slice(&words[pivot * length..][..length]);
            for row in (0..window.len()).filter(|row| *row != pivot) {
                if has_bit(&words, row) {
                    let word = &mut words[row * length..][..length];
                    word.iter_mut().zip(&pivot_word).for_each(|(own, other)| *own ^= other);
                    are_odd[row] ^= are_odd[pivot];
                    self.work += WORD_WORK * length + 20;
                    if are_odd[row] {
                        consider(row, word);
                    }
                }
            }
        }
        self.found.extend(best.into_iter().flatten().map(|(merit, mut rows)| {
            rows.sort_unstable();
            (merit, rows)
        }));
    }
}

/// The places of the bits that are set, in order.
fn ones(word: &[u64]) -> impl Iterator<Item = usize> {
    word.iter().enumerate().flat_map(|(block, &bits)| {
        let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|rest| *rest != 0).map(move |rest| 64 * block + rest.trailing_zeros() as usize)
    })
}
