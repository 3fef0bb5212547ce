//! The points and cuts of the program, which change from round to round.
//!
//! A round lists the sets of the present points and solves the relaxation, which gives a bound. Then the rows that have
//! long had no weight leave, and the samples and cuts that the shares violate enter.

use geo_types::Coord;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::relaxation::{self, Limits};
use super::part::{DIVISOR, Part, renumbered};
use super::pool::{Disk, Pool};
use super::{cuts, tune};
use crate::geometry::chebyshev_center;
use crate::proof::number::{Decimal, Vector, squared_distance};
use crate::proof::optimum::trees::{Program, Row, Set, Step, Sums, TreesProof};
use crate::proof::{Budget, OutOfWork, Surface};
use crate::search::lower_bound::context::{BoundSearch, Stored};
use crate::search::random::{Generator, generator};

/// The work of finding a set's center, for each of its points.
const CENTER_WORK: usize = 60;

/// What a row stands for.
enum Source {
    Point { sample: usize, stored: Stored, at: Vector },
    /// Half the sum of these rows.
    Cut(Vec<u32>),
}

struct Entry {
    source: Source,
    /// The rounds since it had weight.
    idle: u32,
}

pub struct Generation {
    pub pool: Pool,
    margin: Decimal,
    /// The points, and then the cuts.
    entries: Vec<Entry>,
    /// The points of each set in use, and its share.
    shares: Vec<(Set, f64)>,
    generator: Generator,
}

impl Generation {
    pub fn new(pool: Pool, margin: Decimal) -> Self {
        Self { pool, margin, entries: Vec::new(), shares: Vec::new(), generator: generator(0, 0) }
    }

    fn points(&self) -> impl Iterator<Item = (&Stored, Vector)> {
        self.entries.iter().map_while(|entry| match &entry.source {
            Source::Point { stored, at, .. } => Some((stored, *at)),
            Source::Cut(_) => None,
        })
    }

    pub fn point_count(&self) -> usize {
        self.points().count()
    }

    fn cuts(&self) -> Vec<Vec<u32>> {
        let terms = |entry: &Entry| if let Source::Cut(terms) = &entry.source { Some(terms.clone()) } else { None };
        self.entries.iter().filter_map(terms).collect()
    }

    fn program(&self, search: &mut BoundSearch, radius: f64) -> Option<Program> {
        let checker = search.checker;
        let places: Vec<_> = self.points().map(|(stored, _)| stored.local).collect();
        search.paid(|work| checker.program(&places, radius, self.margin.to_f64(), work))
    }

    /// Solves the relaxation at this radius. `None` if its sets take too much work.
    pub fn solve(&mut self, search: &mut BoundSearch, radius: f64, tolerance: f64, step_work: usize) -> Option<Vec<Part>> {
        let t0 = std::time::Instant::now();
        let w0 = search.budget.fraction();
        let Program { sets, mut rows } = self.program(search, radius)?;
        let t1 = t0.elapsed();
        let w1 = search.budget.fraction();
        let cuts = self.cuts();
        let with_cuts = |work: &mut Budget| -> Result<(), OutOfWork> {
            let mut sums = Sums::new(sets.len());
            for terms in &cuts {
                let terms: Vec<_> = terms.iter().map(|row| (*row, 1)).collect();
                let cut = sums.rounded(&rows, &terms, DIVISOR, work)?;
                rows.push(cut.unwrap_or_default());
            }
            Ok(())
        };
        search.paid(with_cuts)?;
        let nnz = rows.iter().map(|row| row.entries.len()).sum::<usize>();
        search.budget.spend(10 * nnz);
        let mut parts = Part::split(rows, &cuts, sets.len());
        let t2 = t0.elapsed();
        let w2 = search.budget.fraction();
        let all_rows = self.entries.len() as f64;
        let solve = |part: &mut Part| {
            let limits = Limits { goal: f64::MAX, tolerance: tolerance * part.rows.len() as f64 / all_rows, step_work };
            let rows: Vec<_> = part.rows.iter().collect();
            part.solution = relaxation::solve(&rows, &vec![false; part.set_numbers.len()], limits)?;
            Some(part.solution.work)
        };
        search.budget.spend(parts.par_iter_mut().with_max_len(1).map(solve).sum::<Option<_>>()?);
        self.shares.clear();
        for Part { row_numbers, set_numbers, solution, .. } in &parts {
            for (row, is_binding) in row_numbers.iter().zip(&solution.is_binding) {
                let idle = &mut self.entries[*row as usize].idle;
                *idle = if *is_binding { 0 } else { *idle + 1 };
            }
            let points = |set: u32| sets[set_numbers[set as usize] as usize].clone();
            self.shares.extend(solution.shares.iter().map(|(set, share)| (points(*set), *share)));
        }
        if tune("LOG", 0.0) > 0.0 {
            let a = search.allowance as f64 / 1e6;
            eprint!("pts {} cuts {} sets {} nnz {nnz} used {} x {:.2} parts {} ms {:.1}/{:.1} {:.1}/{:.1} {:.1}/{:.1} ", self.point_count(), cuts.len(), sets.len(), self.shares.len(), self.shares.iter().map(|own| own.1).sum::<f64>(), parts.len(), t1.as_secs_f64() * 1e3, (w1 - w0) * a, (t2 - t1).as_secs_f64() * 1e3, (w2 - w1) * a, (t0.elapsed() - t2).as_secs_f64() * 1e3, (search.budget.fraction() - w2) * a);
        }
        Some(parts)
    }

    /// Adds the cuts that the shares of these parts violate, up to this many for each disk. Returns their number.
    pub fn add_cuts(&mut self, search: &mut BoundSearch, parts: &[Part], per_disk: f64) -> usize {
        let seeds: Vec<u64> = parts.iter().map(|_| self.generator.random()).collect();
        let separate = |(part, seed): (&Part, u64)| {
            let wanted = (per_disk * part.solution.value).ceil() as usize;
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

    /// Samples that the shares cover too little, up to `wanted` of them.
    pub fn violated_samples(&self, search: &mut BoundSearch, radius: f64, wanted: usize) -> Vec<usize> {
        let checker = search.checker;
        let surface = checker.surface();
        let reach = checker.reach(radius, self.margin.to_f64());
        let positions: Vec<_> = self.points().map(|(_, at)| at).collect();
        let disk = |(points, share): &(Set, f64)| {
            let points: Vec<_> = points.iter().map(|point| positions[*point as usize]).collect();
            Some(Disk { center: center_of(surface, &points)?, radius: surface.chord(reach), share: *share })
        };
        let mut disks: Vec<_> = self.shares.par_iter().filter_map(disk).collect();
        disks.extend(checker.fixed_balls(reach).map(|(center, radius)| Disk { center, radius, share: 1.0 }));
        let (candidates, work) = self.pool.least_covered(&disks, checker.problem().fold() as f64, reach);
        let centers_work: usize = self.shares.iter().map(|(points, _)| CENTER_WORK * points.len()).sum();
        search.budget.spend(work + centers_work + 300 * candidates.len());
        self.pool.apart(&candidates, tune("APART", 0.5) * reach, wanted)
    }

    /// Drops the cuts that have been idle for this many rounds, and the points likewise, and adds samples.
    pub fn renew(&mut self, search: &mut BoundSearch, [point_idle, cut_idle]: [u32; 2], samples: &[usize]) {
        let is_busy = |entry: &Entry| entry.idle < if matches!(entry.source, Source::Cut(_)) { cut_idle } else { point_idle };
        let stays = self.entries.iter().map(is_busy).collect();
        self.keep(search, stays, samples);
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

    /// Takes all the samples, less those that every cover of the others covers too. `None` if that is too much work.
    pub fn take_all(&mut self, search: &mut BoundSearch, radius: f64) -> Option<()> {
        let missing: Vec<_> = (0..self.pool.samples.len()).filter(|sample| !self.pool.is_taken[*sample]).collect();
        self.renew(search, [u32::MAX, 0], &missing);
        loop {
            let Program { sets, rows } = self.program(search, radius)?;
            let mut stays: Vec<_> = rows.iter().map(|row| row.need > 0).collect();
            for (point, row) in rows.iter().enumerate() {
                let Some((smallest, _)) = row.entries.last().filter(|_| stays[point]) else { continue };
                let holds = |other: &Row, set: &u32| other.entries.binary_search_by_key(set, |entry| entry.0).is_ok();
                for &other in sets[*smallest as usize].iter().filter(|other| **other as usize != point) {
                    let other_row = &rows[other as usize];
                    let stays = &mut stays[other as usize];
                    *stays = *stays && !(other_row.need <= row.need && row.entries.iter().all(|own| holds(other_row, &own.0)));
                }
                search.budget.spend(60 * sets[*smallest as usize].len() + 20 * row.entries.len());
            }
            if !stays.contains(&false) {
                return Some(());
            }
            self.keep(search, stays, &[]);
        }
    }

    /// The proof with these trees, and the points that they use.
    pub fn proof(&self, radius: f64, trees: Vec<Vec<Step>>) -> TreesProof {
        let all: Vec<_> = self.points().collect();
        let mut is_used = vec![false; all.len()];
        for step in trees.iter().flatten() {
            renumbered(step.clone(), |row| is_used.get_mut(row as usize).map_or(row, |own| u32::from(std::mem::replace(own, true))));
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

/// About the center of the least disk that holds some positions.
fn center_of(surface: Surface, points: &[Vector]) -> Option<Vector> {
    let first = *points.first()?;
    let farthest = points.iter().max_by(|a, b| squared_distance(**a, first).total_cmp(&squared_distance(**b, first)))?;
    let middle = (first + *farthest) * 0.5;
    let tangents = surface.tangents(middle);
    let offsets: Vec<_> = points.iter().map(|at| Coord::from(tangents.map(|own| own.dot(*at - middle)))).collect();
    let offset = chebyshev_center(&offsets)?.center;
    let center = middle + tangents[0] * offset.x + tangents[1] * offset.y;
    Some(if surface == Surface::Plane { center } else { center * (first.norm() / center.norm()) })
}
