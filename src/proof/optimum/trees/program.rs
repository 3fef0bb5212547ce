//! The integer program of covering points by sets, and the two ways to add a row to it: a Chvátal-Gomory cut (V.
//! Chvátal, "Edmonds polytopes and a hierarchy of combinatorial problems", 1973), and a case of a branch.

use geo_types::Coord;

use super::sets::{Set, held_by_disks, maximal};
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::Decimal;
use crate::proof::optimum::BoundChecker;

/// The work of adding one entry of a row to a sum, and of storing one.
const ADDING_WORK: usize = 2;
const STORING_WORK: usize = 20;

/// The added rows of one proof have at most this many entries, which take 400 MB.
const MAX_ENTRIES: usize = 50_000_000;

/// The index of a row, and the factor that it is taken with.
pub type Term = (u32, u32);

/// The inequality `sum of coefficient * uses(set) >= need`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Row {
    pub need: u32,
    /// Distinct sets, each with its positive coefficient.
    pub entries: Vec<(u32, u32)>,
}

pub struct Program {
    /// What any new disk holds of the points is within one of these, and none is within another.
    pub sets: Vec<Set>,
    /// One for each point, with its sets in order.
    pub rows: Vec<Row>,
}

impl BoundChecker<'_> {
    /// The program for places within `margin` of the region, and new disks of this radius.
    pub fn program(
        &self,
        places: &[Coord],
        radius: &Decimal,
        margin: f64,
        budget: &mut Budget,
    ) -> Result<Program, OutOfWork> {
        let radius = radius.enclosure().hi();
        let reach = self.reach(radius, margin);
        let listed = self.problem().open_sites();
        let disks = self.reach_of(listed.as_deref().unwrap_or_default(), [radius, reach]);
        let mut by_sites = vec![Set::new(); disks.sites.all().len()];
        let mut rows = Vec::new();
        for (place, point) in places.iter().zip(0..) {
            let (need, holders) = disks.of(*place, 0.0, self.problem().fold(), budget)?;
            holders.into_iter().for_each(|site| by_sites[site].push(point));
            rows.push(Row { need: need.try_into().unwrap_or(u32::MAX), entries: Vec::new() });
        }
        let held = if listed.is_some() { by_sites } else { held_by_disks(self.surface(), places, reach, budget)? };
        let sets = maximal(held, places.len(), budget)?;
        for (set, index) in sets.iter().zip(0..) {
            set.iter().for_each(|point| rows[*point as usize].entries.push((index, 1)));
        }
        Ok(Program { sets, rows })
    }
}

/// A sum of rows: its need, and its positive coefficients.
type Sum = (u64, Vec<(u32, u64)>);

/// Adds up rows. Each method returns `None` if a row does not exist.
pub struct Sums {
    /// Zero for every set, between calls.
    totals: Vec<u64>,
    stored: usize,
}

impl Sums {
    pub fn new(sets: usize) -> Self {
        Self { totals: vec![0; sets], stored: 0 }
    }

    fn store(&mut self, entries: usize, budget: &mut Budget) -> Result<(), OutOfWork> {
        self.stored += entries;
        if self.stored > MAX_ENTRIES { Err(OutOfWork) } else { budget.spend(STORING_WORK * entries) }
    }

    /// Sums saturate, and the inequality stays true: a saturated coefficient meets the need alone.
    pub(super) fn of(&mut self, rows: &[Row], terms: &[Term], budget: &mut Budget) -> Result<Option<Sum>, OutOfWork> {
        let sizes = terms.iter().map(|(row, _)| Some(rows.get(*row as usize)?.entries.len() + 1));
        let Some(entries) = sizes.sum::<Option<usize>>() else { return Ok(None) };
        budget.spend(ADDING_WORK * entries)?;
        let mut need = 0_u64;
        let mut touched = Vec::new();
        for &(row, factor) in terms.iter().filter(|(_, factor)| *factor > 0) {
            let row = &rows[row as usize];
            need = need.saturating_add(u64::from(row.need) * u64::from(factor));
            for &(set, coefficient) in &row.entries {
                let total = &mut self.totals[set as usize];
                touched.extend((*total == 0).then_some(set));
                *total = total.saturating_add(u64::from(coefficient) * u64::from(factor));
            }
        }
        Ok(Some((need, touched.into_iter().map(|set| (set, std::mem::take(&mut self.totals[set as usize]))).collect())))
    }

    /// The sum over a positive divisor. Rounding the coefficients up keeps it true, and its left side is then whole, so
    /// the need may be rounded up too. No coefficient need be above the need.
    pub fn rounded(
        &mut self,
        rows: &[Row],
        terms: &[Term],
        divisor: u32,
        budget: &mut Budget,
    ) -> Result<Option<Row>, OutOfWork> {
        let (Some((need, totals)), 1..) = (self.of(rows, terms, budget)?, divisor) else { return Ok(None) };
        self.store(totals.len(), budget)?;
        let divided = |value: u64| u32::try_from(value.div_ceil(divisor.into())).unwrap_or(u32::MAX);
        let need = divided(need);
        let entries = totals.into_iter().filter(|_| need > 0).map(|(set, total)| (set, divided(total).min(need)));
        Ok(Some(Row { need, entries: entries.collect() }))
    }

    /// The row that asks for one of the sets that hold all these points. Any other choice of sets would be as sound.
    pub fn common(&mut self, rows: &[Row], indices: &[u32], budget: &mut Budget) -> Result<Option<Row>, OutOfWork> {
        let terms: Vec<_> = indices.iter().map(|row| (*row, 1)).collect();
        let Some((_, totals)) = self.of(rows, &terms, budget)? else { return Ok(None) };
        self.store(totals.len(), budget)?;
        let shared = totals.into_iter().filter(|(_, total)| *total >= indices.len() as u64);
        Ok(Some(Row { need: 1, entries: shared.map(|(set, _)| (set, 1)).collect() }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::budget::NEVER;

    /// Three points, of which each set holds two. Half of each set covers them, but whole sets take two.
    #[test]
    fn half_the_sum_of_an_odd_cycle_is_rounded_up() {
        let rows = [[0, 1], [1, 2], [0, 2]].map(|sets| Row { need: 1, entries: sets.map(|set| (set, 1)).into() });
        let budget = &mut Budget::new(1_000, NEVER);
        let mut cut = |terms: &[Term], divisor| Sums::new(3).rounded(&rows, terms, divisor, budget).unwrap();
        assert_eq!(cut(&[(0, 1), (1, 1), (2, 1)], 2), Some(Row { need: 2, entries: vec![(0, 1), (1, 1), (2, 1)] }));
        assert_eq!(cut(&[(0, 1)], 0), None);
        assert_eq!(cut(&[(3, 1)], 2), None);
    }
}
