//! The samples that may become points of the program, and which of them the relaxation covers least.

use std::collections::BTreeMap;

use geo_types::Coord;
use rayon::prelude::*;

use crate::geometry::chebyshev_center;
use crate::proof::Surface;
use crate::proof::number::{Vector, squared_distance};
use crate::proof::optimum::trees::Set;
use crate::search::lower_bound::context::BoundSearch;
use crate::search::lower_bound::samples::{Sample, Samples};
use crate::search::range_index::RangeIndex;

/// Samples are grouped in tiles with sides of this many radii, and those of a round are at least the second apart.
/// Nearer ones would mostly say the same.
const TILE: f64 = 0.4;
const SPACING: f64 = 0.5;

/// A disk can often shift a little. So to rank the samples, its cover fades out over a rim of this many radii.
const RIM: f64 = 0.03;

/// A sample must lack this much cover, as small shares are left out.
const MIN_SHORTFALL: f64 = 0.01;

/// The work of testing one sample against one disk, of finding a disk's center for each of its points, and of ranking
/// one tile.
const TEST_WORK: usize = 2;
const CENTER_WORK: usize = 60;
const TILE_WORK: usize = 300;

/// About this many samples stand for all, to estimate how crowded they are.
const PROBES: usize = 200;

/// Listing the sets costs a point the first of these for each neighbour, and the second for each pair of them.
const LISTING_WORK: [f64; 2] = [200.0, 1.0];

/// A disk of the relaxation, or a fixed one.
struct Disk {
    center: Vector,
    radius: f64,
    share: f64,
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
    /// The positions of the listed sites, if there are any.
    sites: Vec<Vector>,
    site_index: RangeIndex,
}

impl Pool {
    pub fn new(search: &BoundSearch, samples: &Samples) -> Self {
        let samples = samples.points.clone();
        let side = TILE * search.radius();
        let mut tiles = BTreeMap::<[i64; 3], Tile>::new();
        for (index, sample) in samples.iter().enumerate() {
            let key = (sample.at - samples[0].at).coordinates().map(|value| (value / side).floor() as i64);
            let tile = tiles.entry(key).or_insert(Tile { samples: Vec::new(), radius: 0.0 });
            tile.samples.push(index);
            tile.radius = tile.radius.max(squared_distance(sample.at, samples[tile.samples[0]].at).sqrt());
        }
        let checker = search.checker;
        let listed = checker.region().to_local(&checker.problem().open_sites().unwrap_or_default());
        let sites: Vec<_> = listed.into_iter().map(|site| checker.surface().position(site)).collect();
        Self {
            is_taken: vec![false; samples.len()],
            samples,
            tiles: tiles.into_values().collect(),
            site_index: RangeIndex::new(sites.clone()),
            sites,
        }
    }

    /// About the work of listing the sets of all the samples.
    pub fn listing_work(&self, radius: f64) -> f64 {
        let index = RangeIndex::new(self.samples.iter().map(|sample| sample.at).collect());
        let stride = self.samples.len().div_ceil(PROBES).max(1);
        let work = |sample: &Sample| {
            let mut near = 0.0;
            index.within(sample.at, 2.0 * radius, |_| near += 1.0);
            near * (LISTING_WORK[0] + LISTING_WORK[1] * near)
        };
        self.samples.iter().step_by(stride).map(work).sum::<f64>() * stride as f64
    }

    /// Up to `wanted` samples that lack cover from the fixed disks and from some sets of points, each with its share.
    pub fn least_covered(
        &self,
        search: &mut BoundSearch,
        (shares, positions): (&[(Set, f64)], &[Vector]),
        reach: f64,
        wanted: usize,
    ) -> Vec<usize> {
        let checker = search.checker;
        let surface = checker.surface();
        let radius = surface.chord(reach);
        let disk = |(points, share): &(Set, f64)| {
            let points: Vec<_> = points.iter().map(|point| positions[*point as usize]).collect();
            Some(Disk { center: self.center_of(surface, &points, radius)?, radius, share: *share })
        };
        let mut disks: Vec<_> = shares.par_iter().filter_map(disk).collect();
        disks.extend(checker.fixed_balls(reach).map(|(center, radius)| Disk { center, radius, share: 1.0 }));
        let (ranked, work) = self.ranked(&disks, checker.problem().fold() as f64, radius);
        let members: usize = shares.iter().map(|(points, _)| points.len()).sum();
        search.budget.spend(work + CENTER_WORK * members + TILE_WORK * ranked.len());

        let index = RangeIndex::new(ranked.iter().map(|sample| self.samples[*sample].at).collect());
        let mut is_near = vec![false; ranked.len()];
        let mut chosen = Vec::new();
        for (place, &sample) in ranked.iter().enumerate() {
            if !is_near[place] && chosen.len() < wanted {
                index.within(self.samples[sample].at, SPACING * radius, |near| is_near[near] = true);
                chosen.push(sample);
            }
        }
        chosen
    }

    /// About the center of the least disk that holds some positions, or the site that is best for them.
    fn center_of(&self, surface: Surface, points: &[Vector], radius: f64) -> Option<Vector> {
        let farthest = |from: Vector| {
            points.iter().map(|at| (squared_distance(*at, from), *at)).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let first = *points.first()?;
        let middle = (first + farthest(first)?.1) * 0.5;
        let tangents = surface.tangents(middle);
        let offsets: Vec<_> = points.iter().map(|at| Coord::from(tangents.map(|own| own.dot(*at - middle)))).collect();
        let offset = chebyshev_center(&offsets)?.center;
        let center = middle + tangents[0] * offset.x + tangents[1] * offset.y;
        let center = if surface.is_flat() { center } else { center * (first.norm() / center.norm()) };
        let mut sites = Vec::new();
        self.site_index
            .within(center, radius, |site| sites.extend(farthest(self.sites[site]).map(|own| (own.0, site))));
        Some(sites.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(center, |(_, site)| self.sites[site]))
    }

    /// Of each tile, the free sample that is covered least, if that is under `need`; the least covered first. It also
    /// returns the work.
    fn ranked(&self, disks: &[Disk], need: f64, radius: f64) -> (Vec<usize>, usize) {
        let index = RangeIndex::new(disks.iter().map(|disk| disk.center).collect());
        let largest = disks.iter().map(|disk| disk.radius).fold(0.0, f64::max);
        let fading = (2.0 * RIM * radius * radius).recip();
        let least = |tile: &Tile| {
            let mut near = Vec::new();
            let first = self.samples[tile.samples[0]].at;
            let work = index.within(first, largest + RIM * radius + tile.radius, |disk| near.push(&disks[disk]));
            let rank = |sample: &usize| {
                let mut cover = 0.0;
                let mut faded = 0.0;
                for disk in &near {
                    let beyond = squared_distance(self.samples[*sample].at, disk.center) - disk.radius * disk.radius;
                    cover += if beyond <= 0.0 { disk.share } else { 0.0 };
                    faded += disk.share * (1.0 - beyond * fading).clamp(0.0, 1.0);
                }
                (cover < need - MIN_SHORTFALL).then_some((faded, *sample))
            };
            let open = tile.samples.iter().filter(|sample| !self.is_taken[**sample]).filter_map(rank);
            (open.min_by(|a, b| a.0.total_cmp(&b.0)), work + TEST_WORK * near.len() * tile.samples.len())
        };
        let (found, work): (Vec<_>, Vec<_>) = self.tiles.par_iter().map(least).unzip();
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        (found.into_iter().map(|(_, sample)| sample).collect(), work.into_iter().sum())
    }
}
