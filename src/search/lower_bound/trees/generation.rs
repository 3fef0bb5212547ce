//! The points and cuts of the program, which change from round to round.
//!
//! A round lists the sets of the present points and solves the relaxation, which gives a bound. Then the rows that have
//! long had no weight leave, and the samples and cuts that the shares violate enter.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::cuts;
use super::part::{DIVISOR, Part, renumbered, rows_of};
use super::pool::Pool;
use super::relaxation::{self, Limits};
use crate::proof::number::{Decimal, Vector};
use crate::proof::optimum::trees::{Program, Row, Set, Step, Sums, TreesProof};
use crate::search::lower_bound::context::{BoundSearch, Stored};
use crate::search::lower_bound::samples::Samples;
use crate::search::random::{Generator, generator};

/// A round admits up to this many samples for each disk. The first takes more, since it starts from none.
const ENTRANTS: f64 = 2.0;
const FIRST_ENTRANTS: f64 = 4.0;

/// A round adds up to this many cuts for each disk.
const CUTS: f64 = 0.7;

/// A row leaves once it has been idle for this many rounds. After only one, many would come straight back.
const MAX_IDLE: u32 = 2;

/// A row that adds less than this to the value counts as idle. Its neighbours take over most of that, and the sets grow
/// with the square of the points' density.
const MIN_WORTH: f64 = 0.015;

/// All the points are taken if listing their sets needs at most this share of the work that is left.
const LISTING_SHARE: f64 = 0.02;

/// One step of the relaxation may take this share of the whole work. A solution takes ten or twenty.
const STEP_SHARE: f64 = 0.025;

/// The work of one entry of a row, for splitting the program and ordering its matrix.
const ENTRY_WORK: usize = 40;

/// The work of comparing the rows of two points that share a set.
const DOMINANCE_WORK: usize = 60;

/// What a row stands for.
enum Source {
    Point {
        sample: usize,
        stored: Stored,
        at: Vector,
    },
    /// Half the sum of these rows.
    Cut(Vec<u32>),
}

struct Entry {
    source: Source,
    /// The rounds since it had weight.
    idle: u32,
}

pub struct Generation {
    pool: Pool,
    margin: Decimal,
    /// The points, and then the cuts.
    entries: Vec<Entry>,
    /// The points of each set in use, and its share.
    shares: Vec<(Set, f64)>,
    generator: Generator,
}

impl Generation {
    pub fn new(search: &BoundSearch, samples: &Samples, precision: f64) -> Self {
        Self {
            pool: Pool::new(search, samples),
            margin: search.margin(precision),
            entries: Vec::new(),
            shares: Vec::new(),
            generator: generator(0, 0),
        }
    }

    fn points(&self) -> impl Iterator<Item = (&Stored, Vector)> {
        self.entries.iter().map_while(|entry| match &entry.source {
            Source::Point { stored, at, .. } => Some((stored, *at)),
            Source::Cut(_) => None,
        })
    }

    fn cuts(&self) -> Vec<Vec<u32>> {
        let terms = |entry: &Entry| if let Source::Cut(terms) = &entry.source { Some(terms.clone()) } else { None };
        self.entries.iter().filter_map(terms).collect()
    }

    fn program(&self, search: &mut BoundSearch, radius: f64) -> Option<Program> {
        let checker = search.checker;
        let places: Vec<_> = self.points().map(|(stored, _)| stored.local).collect();
        search.paid(|work| checker.program(&places, &Decimal::shortest(radius), self.margin.to_f64(), work))
    }

    /// Solves the relaxation at this radius, to a tolerance in disks. `None` if it takes too much work.
    pub fn solve(&mut self, search: &mut BoundSearch, radius: f64, tolerance: f64) -> Option<Vec<Part>> {
        let Program { sets, mut rows } = self.program(search, radius)?;
        let cuts = self.cuts();
        let mut sums = Sums::new(sets.len());
        for terms in &cuts {
            let terms: Vec<_> = terms.iter().map(|row| (*row, 1)).collect();
            rows.push(search.paid(|work| sums.rounded(&rows, &terms, DIVISOR, work))??);
        }
        search.budget.spend(rows.iter().map(|row| ENTRY_WORK * row.entries.len()).sum());
        let mut parts = Part::split(rows, &cuts, sets.len());
        let interrupt = &search.interrupt();
        let step_work = (STEP_SHARE * search.allowance as f64) as usize;
        let solve = |part: &mut Part| {
            let tolerance = tolerance * part.rows.len() as f64 / self.entries.len() as f64;
            let limits = Limits { goal: f64::MAX, tolerance, step_work, interrupt };
            let rows: Vec<_> = part.rows.iter().collect();
            part.solution = relaxation::solve(&rows, &vec![false; part.set_numbers.len()], limits)?;
            Some(part.solution.work)
        };
        let work: Vec<_> = parts.par_iter_mut().with_max_len(1).map(solve).collect();
        search.budget.spend(work.iter().flatten().sum());
        if work.contains(&None) {
            return None;
        }
        self.shares.clear();
        for Part { rows, row_numbers, set_numbers, solution, .. } in &parts {
            for (own, number) in row_numbers.iter().enumerate() {
                let is_busy = solution.is_binding[own] && solution.weights[own] * f64::from(rows[own].need) > MIN_WORTH;
                let idle = &mut self.entries[*number as usize].idle;
                *idle = if is_busy { 0 } else { *idle + 1 };
            }
            let points = |set: u32| sets[set_numbers[set as usize] as usize].clone();
            self.shares.extend(solution.shares.iter().map(|(set, share)| (points(*set), *share)));
        }
        Some(parts)
    }

    /// Adds cuts that the shares of these parts violate, and returns their number.
    pub fn add_cuts(&mut self, search: &mut BoundSearch, parts: &[Part]) -> usize {
        let seeds: Vec<u64> = parts.iter().map(|_| self.generator.random()).collect();
        let separate = |(part, seed): (&Part, u64)| {
            let wanted = (CUTS * part.solution.value).ceil() as usize;
            cuts::violated(part, wanted, &mut Generator::seed_from_u64(seed))
        };
        let found: Vec<_> = parts.par_iter().zip(seeds).with_max_len(1).map(separate).collect();
        let before = self.entries.len();
        for (part, (cuts, work)) in parts.iter().zip(found) {
            search.budget.spend(work);
            let numbered = |terms: Vec<u32>| terms.into_iter().map(|term| part.row_numbers[term as usize]).collect();
            self.entries.extend(cuts.into_iter().map(|terms| Entry::new(Source::Cut(numbered(terms)))));
        }
        self.entries.len() - before
    }

    /// Drops the idle cuts. Given about the number of disks, it also trades the idle points for samples that the shares
    /// cover too little.
    pub fn renew(&mut self, search: &mut BoundSearch, radius: f64, disks: Option<f64>) {
        let positions: Vec<_> = self.points().map(|(_, at)| at).collect();
        let samples = disks.map_or(Vec::new(), |disks| {
            let wanted = (disks + 1.0) * if positions.is_empty() { FIRST_ENTRANTS } else { ENTRANTS };
            let reach = search.checker.reach(radius, self.margin.to_f64());
            self.pool.least_covered(search, (&self.shares, &positions), reach, wanted as usize)
        });
        let lasting = if disks.is_some() { 0 } else { positions.len() };
        let stays = self.entries.iter().enumerate().map(|(row, entry)| row < lasting || entry.idle < MAX_IDLE);
        self.keep(search, stays.collect(), &samples);
    }

    /// Keeps these rows and those that they rest on, and adds samples.
    fn keep(&mut self, search: &mut BoundSearch, mut stays: Vec<bool>, samples: &[usize]) {
        for (row, entry) in self.entries.iter().enumerate().rev() {
            if let (Source::Cut(terms), true) = (&entry.source, stays[row]) {
                terms.iter().for_each(|term| stays[*term as usize] = true);
            }
        }
        let in_sketch: Vec<_> = samples.iter().map(|sample| self.pool.samples[*sample].point).collect();
        samples.iter().for_each(|sample| self.pool.is_taken[*sample] = true);
        let surface = search.checker.surface();
        let fresh = search.stored(&in_sketch, &self.margin).into_iter().zip(samples).filter_map(|(stored, &sample)| {
            stored.map(|stored| Entry::new(Source::Point { sample, at: surface.position(stored.local), stored }))
        });
        let old = std::mem::replace(&mut self.entries, fresh.collect());
        let mut numbers = Vec::new();
        for (mut entry, stays) in old.into_iter().zip(stays) {
            numbers.push(stays.then_some(self.entries.len() as u32));
            match &mut entry.source {
                Source::Point { sample, .. } => self.pool.is_taken[*sample] = stays,
                Source::Cut(terms) => *terms = terms.iter().filter_map(|term| numbers[*term as usize]).collect(),
            }
            self.entries.extend(stays.then_some(entry));
        }
        for (points, _) in &mut self.shares {
            *points = points.iter().filter_map(|point| numbers[*point as usize]).collect();
        }
    }

    /// Whether the samples are few enough to take them all.
    pub fn can_take_all(&self, search: &BoundSearch, until: f64) -> bool {
        self.pool.listing_work(search.radius()) < LISTING_SHARE * search.work_until(until)
    }

    /// Takes all the samples, less those that every cover of the others covers too. `None` if that is too much work.
    pub fn take_all(&mut self, search: &mut BoundSearch, radius: f64) -> Option<()> {
        let missing: Vec<_> = (0..self.pool.samples.len()).filter(|sample| !self.pool.is_taken[*sample]).collect();
        let is_point = self.entries.iter().map(|entry| matches!(entry.source, Source::Point { .. }));
        self.keep(search, is_point.collect(), &missing);
        loop {
            let Program { sets, rows } = self.program(search, radius)?;
            let mut stays: Vec<_> = rows.iter().map(|row| row.need > 0).collect();
            for (point, row) in rows.iter().enumerate() {
                let Some((smallest, _)) = row.entries.last().filter(|_| stays[point]) else { continue };
                let holds = |other: &Row, set: &u32| other.entries.binary_search_by_key(set, |entry| entry.0).is_ok();
                for &other in sets[*smallest as usize].iter().filter(|other| **other as usize != point) {
                    let other_row = &rows[other as usize];
                    let stays = &mut stays[other as usize];
                    *stays = *stays
                        && !(other_row.need <= row.need && row.entries.iter().all(|own| holds(other_row, &own.0)));
                }
                search.budget.spend(DOMINANCE_WORK * (sets[*smallest as usize].len() + row.entries.len()));
            }
            if !stays.contains(&false) {
                return Some(());
            }
            self.keep(search, stays, &[]);
        }
    }

    /// The proof with these trees, and the points that they use.
    pub fn proof(&self, radius: f64, trees: Vec<(&Part, Vec<Step>)>) -> TreesProof {
        let all: Vec<_> = self.points().collect();
        let trees: Vec<_> = trees.into_iter().map(|(part, steps)| part.tree(steps, all.len())).collect();
        let mut is_used = vec![false; all.len()];
        for step in trees.iter().flatten() {
            rows_of(step).into_iter().filter(|row| *row < all.len()).for_each(|row| is_used[row] = true);
        }
        let mut points = Vec::new();
        let mut numbers = Vec::new();
        for ((stored, _), is_used) in all.iter().zip(is_used) {
            numbers.push(points.len() as u32);
            points.extend(is_used.then(|| stored.decimals.clone()));
        }
        let unused = (all.len() - points.len()) as u32;
        let number = |row: u32| numbers.get(row as usize).copied().unwrap_or_else(|| row - unused);
        let trees = trees.into_iter().map(|steps| steps.into_iter().map(|step| renumbered(step, number)).collect());
        TreesProof { radius: Decimal::shortest(radius), margin: self.margin.clone(), points, trees: trees.collect() }
    }
}

impl Entry {
    fn new(source: Source) -> Self {
        Self { source, idle: 0 }
    }
}
