//! The samples that may become points of the program, and which of them the shares cover least.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::tune;
use crate::proof::number::{Vector, squared_distance};
use crate::search::lower_bound::samples::Sample;
use crate::search::range_index::RangeIndex;

/// The work of testing one sample against one disk.
const TEST_WORK: usize = 2;

/// A disk of the relaxation, or a fixed one.
pub struct Disk {
    pub center: Vector,
    pub radius: f64,
    pub share: f64,
}

/// Samples that lie within `radius` of the first of them.
struct Tile {
    samples: Vec<usize>,
    radius: f64,
}

pub struct Pool {
    pub samples: Vec<Sample>,
    /// For each sample, whether it is in the program or cannot be.
    pub is_taken: Vec<bool>,
    tiles: Vec<Tile>,
}

impl Pool {
    pub fn new(samples: Vec<Sample>, radius: f64) -> Self {
        let side = tune("TILE", 0.4) * radius;
        let mut tiles = BTreeMap::<[i64; 3], Tile>::new();
        for (index, sample) in samples.iter().enumerate() {
            let key = (sample.at - samples[0].at).coordinates().map(|value| (value / side).floor() as i64);
            let tile = tiles.entry(key).or_insert(Tile { samples: Vec::new(), radius: 0.0 });
            tile.samples.push(index);
            tile.radius = tile.radius.max(squared_distance(sample.at, samples[tile.samples[0]].at).sqrt());
        }
        Self { is_taken: vec![false; samples.len()], samples, tiles: tiles.into_values().collect() }
    }

    /// Samples that the disks cover less than `need`, at most one from a tile, the least covered first. Also the work.
    pub fn least_covered(&self, disks: &[Disk], need: f64, radius: f64) -> (Vec<usize>, usize) {
        let index = RangeIndex::new(disks.iter().map(|disk| disk.center).collect());
        let largest = disks.iter().map(|disk| disk.radius).fold(0.0, f64::max);
        // A disk can often shift a little. So to rank the samples, its cover fades out over a rim.
        let rim = tune("RIM", 0.1) * radius;
        let shortfall = tune("SHORT", 0.01);
        let least = |tile: &Tile| {
            let mut near = Vec::new();
            let first = self.samples[tile.samples[0]].at;
            let work = index.within(first, largest + rim + tile.radius, |disk| near.push(&disks[disk]));
            let covers = |sample: &usize| {
                let [mut hard, mut soft] = [0.0; 2];
                for disk in &near {
                    let beyond = squared_distance(self.samples[*sample].at, disk.center) - disk.radius * disk.radius;
                    hard += if beyond <= 0.0 { disk.share } else { 0.0 };
                    soft += disk.share * (1.0 - beyond / (2.0 * radius * rim)).clamp(0.0, 1.0);
                }
                (hard < need - shortfall).then_some((soft, *sample))
            };
            let open = tile.samples.iter().filter(|sample| !self.is_taken[**sample]).filter_map(covers);
            (open.min_by(|a, b| a.0.total_cmp(&b.0)), work + TEST_WORK * near.len() * tile.samples.len())
        };
        let (found, work): (Vec<_>, Vec<_>) = self.tiles.par_iter().map(least).unzip();
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        (found.into_iter().map(|(_, sample)| sample).collect(), work.into_iter().sum())
    }

    /// Up to `wanted` of some samples, in their order, no two of which are within this distance.
    pub fn apart(&self, candidates: &[usize], distance: f64, wanted: usize) -> Vec<usize> {
        let index = RangeIndex::new(candidates.iter().map(|sample| self.samples[*sample].at).collect());
        let mut is_near = vec![false; candidates.len()];
        let mut chosen = Vec::new();
        for (place, &sample) in candidates.iter().enumerate() {
            if !is_near[place] && chosen.len() < wanted {
                index.within(self.samples[sample].at, distance, |near| is_near[near] = true);
                chosen.push(sample);
            }
        }
        chosen
    }
}
