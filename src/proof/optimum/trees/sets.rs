//! Lists the sets of points that one disk can hold.
//!
//! A disk can be slid, without losing a point, until one of its points is on its circle. So it is enough to turn a disk
//! about each point in turn, as in B. M. Chazelle and D. T. Lee, "On a circle placement problem", Computing 36, 1986.

use std::cmp::Reverse;

use geo_types::Coord;
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::circle::{Circle, Directions};
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{Vector, squared_distance, squared_limit};
use crate::proof::surface::Surface;

/// The work of finding one point's neighbours, and for each of them, of finding and sorting its directions.
const QUERY_WORK: usize = 1_500;
const NEIGHBOUR_WORK: usize = 60;

/// The work of handling one set, apart from its members and the comparisons with others.
const SET_WORK: usize = 100;

/// A point with `k` neighbours gives at most about `k^2` members of sets. The sum of these squares is capped, to keep
/// the memory to a gigabyte or two.
const MAX_MEMBERS: usize = 400_000_000;

/// The neighbours of this many points are found between two looks at the caps.
const BATCH: usize = 256;

/// The indices of some points.
pub type Set = Vec<u32>;

/// Sets such that whatever a disk of radius `reach` holds of the places is within one of them.
pub fn held_by_disks(
    surface: Surface,
    places: &[Coord],
    reach: f64,
    budget: &mut Budget,
) -> Result<Vec<Set>, OutOfWork> {
    let Some(circle) = Circle::new(surface, reach) else { return Ok(vec![(0..places.len() as u32).collect()]) };
    let positions: Vec<_> = places.iter().map(|place| surface.position(*place)).collect();
    let indexed = positions.iter().zip(0_u32..).map(|(at, index)| GeomWithData::new(at.coordinates(), index));
    let tree = RTree::bulk_load(indexed.collect());
    let diameter = 2.0 * circle.chord;
    let neighbours = |pivot: &Vector| {
        let lower = pivot.coordinates().map(|value| (value - diameter).next_down());
        let upper = pivot.coordinates().map(|value| (value + diameter).next_up());
        let boxed = tree.locate_in_envelope(AABB::from_corners(lower, upper)).map(|entry| entry.data);
        boxed.filter(|other| squared_distance(positions[*other as usize], *pivot) <= squared_limit(diameter)).collect()
    };
    let mut sets = Vec::new();
    let mut members = 0_usize;
    for pivots in positions.chunks(BATCH) {
        let near: Vec<Set> = pivots.par_iter().map(neighbours).collect();
        members += near.iter().map(|near| near.len().pow(2)).sum::<usize>();
        budget.spend(near.iter().map(|near| QUERY_WORK + NEIGHBOUR_WORK * near.len()).sum())?;
        if members > MAX_MEMBERS {
            return Err(OutOfWork);
        }
        sets.par_extend(pivots.par_iter().zip(near).flat_map_iter(|(pivot, near)| {
            let tangents = surface.tangents(*pivot);
            turned(&near, |point| circle.holding(positions[point as usize] - *pivot, tangents))
        }));
    }
    Ok(sets)
}

/// The sets that a disk holds just before it loses a point, as it turns once about the pivot. A set is left out if no
/// point has come in since the last one.
fn turned(near: &[u32], directions: impl Fn(u32) -> Directions) -> Vec<Set> {
    const LEAVES: u64 = 1 << 31;
    // Events sort by direction, and at one direction the points enter first.
    let event = |direction: u32, index: u64| u64::from(direction) << 32 | index;
    let mut events = Vec::with_capacity(2 * near.len());
    let mut held = Vec::new();
    // For each neighbour that is held, its index in `held`.
    let mut slots = vec![0; near.len()];
    for (index, point) in near.iter().enumerate() {
        let is_held = match directions(*point) {
            Directions::None => false,
            Directions::All => true,
            Directions::Arc { first, last } => {
                events.extend([event(first, index as u64), event(last, LEAVES | index as u64)]);
                last < first
            }
        };
        slots[index] = held.len();
        held.extend(is_held.then_some(index));
    }
    events.sort_unstable();
    let points = |held: &[usize]| held.iter().map(|index| near[*index]).collect();
    let mut sets = if events.is_empty() { vec![points(&held)] } else { Vec::new() };
    let mut has_grown = true;
    for event in events {
        let index = (event & (LEAVES - 1)) as usize;
        if event & LEAVES == 0 {
            slots[index] = held.len();
            held.push(index);
        } else {
            sets.extend(has_grown.then(|| points(&held)));
            slots[held[held.len() - 1]] = slots[index];
            held.swap_remove(slots[index]);
        }
        has_grown = event & LEAVES == 0;
    }
    sets
}

/// The sets that are within no other, each once, and the largest first.
pub fn maximal(mut sets: Vec<Set>, points: usize, budget: &mut Budget) -> Result<Vec<Set>, OutOfWork> {
    sets.sort_by_key(|set| Reverse(set.len()));
    let mut kept: Vec<Set> = Vec::new();
    // For each point, the kept sets that hold it, each with its signature.
    let mut holders: Vec<Vec<(u128, usize)>> = vec![Vec::new(); points];
    // For each point, the last of the sets that held it.
    let mut marks = vec![usize::MAX; points];
    for (index, set) in sets.into_iter().enumerate() {
        let Some(rivals) = set.iter().map(|point| &holders[*point as usize]).min_by_key(|own| own.len()) else { break };
        set.iter().for_each(|point| marks[*point as usize] = index);
        // A subset has no bit that its superset lacks, which dismisses nearly all other sets at once.
        let signature = set.iter().fold(0_u128, |bits, point| bits | 1 << (point % u128::BITS));
        let mut work = SET_WORK + 3 * set.len() + rivals.len() / 2;
        let is_within = rivals.iter().filter(|(bits, _)| signature & !bits == 0).any(|(_, rival)| {
            work += kept[*rival].len();
            kept[*rival].iter().filter(|point| marks[**point as usize] == index).count() == set.len()
        });
        budget.spend(work)?;
        if !is_within {
            set.iter().for_each(|point| holders[*point as usize].push((signature, kept.len())));
            kept.push(set);
        }
    }
    Ok(kept)
}
