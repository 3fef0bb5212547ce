//! Looks for a proof by trees: branch and cut on the program of covering finitely many points of the region.

mod branching;
mod cuts;
mod generation;
mod ordering;
mod relaxation;
mod part;
mod pool;

use self::branching::Tree;
use self::generation::Generation;
use self::part::{Part, rounded_up};
use self::pool::Pool;
use super::context::BoundSearch;
use super::samples::Samples;
use crate::proof::optimum::Proof;
use crate::proof::optimum::trees::{Step, TreesProof};

pub fn tune(name: &'static str, default: f64) -> f64 {
    thread_local!(static SEEN: std::cell::RefCell<Vec<(&'static str, f64)>> = const { std::cell::RefCell::new(Vec::new()) });
    SEEN.with_borrow_mut(|seen| {
        if let Some(found) = seen.iter().find(|own| own.0.as_ptr() == name.as_ptr() && own.0.len() == name.len()) {
            return found.1;
        }
        let value = std::env::var(name).map_or(default, |text| text.parse().unwrap());
        seen.push((name, value));
        value
    })
}

/// A bound on the radius of a finite set is sought to this share of its value.
const FINITE_PRECISION: f64 = 3e-7;
/// And that of any other region to this.
const PRECISION: f64 = 1e-4;

/// The search is not begun with less work than this for each disk, which pays for a few rounds.
const MIN_WORK_PER_DISK: f64 = 2e5;

/// Rounding the weights of a root may take this share of its surplus.
const ROOT_LOSS: f64 = 0.04;

struct TreeSearch<'a, 'b> {
    search: &'a mut BoundSearch<'b>,
    generation: Generation,
    is_finite: bool,
    precision: f64,
    /// The highest level so far, with its proof.
    best: Option<(f64, TreesProof)>,
}

/// What the rounds change.
#[derive(Clone, Copy)]
struct Plan {
    has_samples: bool,
    has_cuts: bool,
    follows: bool,
    until: f64,
}

pub fn seek(search: &mut BoundSearch, samples: &Samples, until: f64) {
    let is_finite = search.checker.region().listed_points().is_some();
    let precision = if is_finite { FINITE_PRECISION } else { PRECISION };
    let count = search.target.too_few(search.target.ceiling());
    let left = (until - search.fraction()) * search.allowance as f64;
    if count == 0 || left < MIN_WORK_PER_DISK * count as f64 || search.is_done(2.0 * precision) {
        return;
    }
    let generation = Generation::new(Pool::new(samples.points.clone(), search.radius()), search.margin(precision));
    let mut own = TreeSearch { search, generation, is_finite, precision, best: None };
    own.run(until);
    own.offer();
}

impl TreeSearch<'_, '_> {
    fn part_of(&self, share: f64, until: f64) -> f64 {
        let spent = self.search.fraction();
        spent + share * (until - spent)
    }

    fn proved(&self) -> f64 {
        self.best.as_ref().map_or(self.search.target.proved(), |best| best.0)
    }

    fn offer(&mut self) {
        if let Some((level, proof)) = self.best.take() {
            self.search.target.offer(self.search.checker, level, self.precision, Proof::Trees(proof));
            if tune("LOG", 0.0) > 0.0 {
                eprintln!("offered {level}, proved {}", self.search.target.proved());
            }
        }
    }

    fn run(&mut self, until: f64) -> Option<()> {
        let top = self.search.target.top(self.precision);
        let is_count = self.search.target.is_count();
        let takes_all = self.is_finite && self.generation.pool.samples.len() < tune("ALL", 20000.0) as usize;
        if !is_count || !takes_all {
            let first = if is_count || self.proved() == 0.0 { top } else { top.min(1.05 * self.proved()) };
            let plan = Plan { has_samples: true, has_cuts: !takes_all, follows: !is_count, until: self.part_of(tune("FIRST", 0.8), until) };
            let parts = self.rounds(first, plan)?;
            if is_count {
                return self.branch(&parts, top, until).map(drop);
            }
        }
        let mut high = top;
        let mut level = if takes_all { top } else { top.min(self.proved() * 1.002) };
        while self.search.fraction() < until && self.proved() < top {
            let end = if is_count { until } else { self.part_of(if level == top { 0.7 } else { 0.4 }, until) };
            let before = self.proved();
            if takes_all {
                self.generation.take_all(self.search, self.search.target.claim(level).radius)?;
            }
            let plan = Plan { has_samples: !takes_all, has_cuts: true, follows: false, until: self.part_of(tune("ROOT", 0.4), end) };
            let parts = self.rounds(level, plan)?;
            if self.proved() < level {
                self.branch(&parts, level, end)?;
            }
            if is_count {
                break;
            }
            high = if self.proved() < level { level } else { high };
            let next = self.search.target.between(self.proved(), high, 0.5, self.precision)?;
            level = if takes_all || self.proved() < level { next } else { next.min(level + 2.0 * (level - before)) };
        }
        Some(())
    }

    /// Keeps trees that need this many disks at a level's radius, if that is the best so far.
    fn keep(&mut self, level: f64, needed: usize, trees: impl FnOnce(usize) -> Vec<Vec<Step>>) {
        let radius = self.search.target.claim(level).radius;
        let reached = self.search.target.reached(level, needed);
        if reached > self.proved() {
            self.best = Some((reached, self.generation.proof(radius, trees(self.generation.point_count()))));
        }
    }

    fn rounds(&mut self, mut level: f64, plan: Plan) -> Option<Vec<Part>> {
        let top = self.search.target.top(self.precision);
        let first = self.search.fraction();
        let mut record = (0.0, 0);
        let mut has_cuts = !plan.has_samples;
        for round in 0.. {
            let radius = self.search.target.claim(level).radius;
            let count = self.search.target.too_few(level) as f64;
            let t0 = std::time::Instant::now();
            let w0 = self.search.budget.fraction();
            let wanted = (tune("ENTER", 1.0) * count) as usize + 4;
            let wanted = if self.generation.point_count() == 0 { 3 * wanted } else { wanted };
            let samples = if plan.has_samples { self.generation.violated_samples(self.search, radius, wanted) } else { Vec::new() };
            let idle = [if plan.has_samples { tune("IDLE", 2.0) as u32 } else { u32::MAX }, tune("CUTIDLE", 2.0) as u32];
            self.generation.renew(self.search, idle, &samples);
            let t1 = t0.elapsed();
            let w1 = self.search.budget.fraction();
            let tolerance = if plan.has_samples { tune("TOL", 0.003) * count / (1.0 + 0.1 * round as f64) } else { 1e-3 };
            let parts = self.generation.solve(self.search, radius, tolerance, self.search.allowance as usize / 50)?;
            let pieces: Vec<_> = parts.iter().flat_map(|part| part.pieces().into_iter().map(move |own| (part, own))).collect();
            let needed = pieces.iter().map(|(_, own)| rounded_up(own.value)).fold(0, usize::saturating_add);
            let value: f64 = pieces.iter().map(|(_, own)| own.value).sum();
            self.keep(level, needed, |points| {
                let tree = |(part, own): &(&Part, part::Leaf)| part.tree(vec![own.step(rounded_up(own.value), ROOT_LOSS)], points);
                pieces.iter().map(tree).collect()
            });
            // All the pieces but the largest count in whole disks.
            let largest = pieces.iter().map(|(_, own)| own.value).fold(0.0, f64::max);
            let worth = needed as f64 - (rounded_up(largest) as f64 - largest);
            let merit = if plan.follows { self.search.target.level_for_disks(worth, level) } else { value };
            if merit > record.0 * (1.0 + tune("GAIN", 2e-4)) {
                record = (merit, round);
            }
            let progress = (self.search.fraction() - first) / (plan.until - first);
            let is_stalled = round - record.1 > tune("STALL", 8.0) as usize + round / 4;
            if tune("LOG", 0.0) > 0.0 {
                eprintln!("smp {:.1}/{:.1} | {round} at {:.3} level {level:.6} value {value:.3} needed {needed} +{}", t1.as_secs_f64() * 1e3, (w1 - w0) * self.search.allowance as f64 / 1e6, self.search.fraction(), samples.len());
            }
            let is_reached = self.proved() >= if plan.follows { top } else { level };
            if is_reached || !(progress < 1.0) || is_stalled && (has_cuts || !plan.has_cuts) {
                return Some(parts);
            }
            if !has_cuts && plan.has_cuts && (progress > tune("CUTSAT", 0.3) || is_stalled || round > tune("CUTROUND", 40.0) as usize) {
                has_cuts = true;
                record.1 = round;
            }
            if has_cuts {
                self.generation.add_cuts(self.search, &parts, tune("CUTS", 0.3));
            }
            if plan.follows && round >= 3 {
                level += 0.5 * (merit * (1.0 - 2e-4) - level).clamp(-0.1 * level, 0.1 * level);
                level = level.max(self.proved()).min(top);
            }
        }
        None
    }

    fn branch(&mut self, parts: &[Part], level: f64, until: f64) -> Option<()> {
        let mut trees: Vec<_> = parts.iter().map(Tree::new).collect();
        let enough = self.search.target.too_few(level) + 1;
        branching::grow(self.search, &mut trees, enough, until);
        let needed = trees.iter().map(Tree::needed).fold(0, usize::saturating_add);
        self.keep(level, needed, |points| parts.iter().zip(&trees).map(|(part, tree)| part.tree(tree.steps(), points)).collect());
        Some(())
    }
}
