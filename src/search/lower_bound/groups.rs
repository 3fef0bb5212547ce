//! A lower bound for a few disks, from a finite set of points that cannot be partitioned into n groups that each fit in
//! one disk. The set is grown by constraint generation.
//!
//! While a partition exists, each group gets the center of its least enclosing circle, and the point of the region that
//! is farthest from those centers joins the set. Once none exists, the level is proved, and bisection picks the next.

use geo_types::Coord;

use super::context::{BoundSearch, Stored};
use super::target::Shortfall;
use crate::geometry::{Metric, chebyshev_center};
use crate::proof::Budget;
use crate::proof::number::Decimal;
use crate::proof::optimum::{Conflicts, MAX_GROUPED_POINTS, Proof};

/// Claims about more disks than this are not tried. The partitions grow exponentially, and past this the search gets
/// nowhere that weights do not.
pub const MAX_DISKS: usize = 12;

/// The search ends once this share of the whole budget is spent, which leaves the larger part to the weights.
const LAST_FRACTION: f64 = 0.4;

/// The bound is bisected to this share of its value at best. It is far finer than for other proofs, since a few points
/// can prove the optimum itself.
const PRECISION: f64 = 1e-9;

/// A member within this share of the radius from its group's circle counts as on it. The circles shift from round to
/// round, so a much smaller share would drop members that are about to matter.
const ON_CIRCLE: f64 = 0.02;

/// When the set is full, this many members that have been idle longest are dropped. The conflicts must then be rebuilt,
/// so several go at once, while most of the set is kept.
const RETIRED: usize = 24;

/// A claim is given up after this many rounds, enough to replace the whole set a few times. Dropped members can return,
/// so the rounds might otherwise never end.
const MAX_ROUNDS: usize = 500;
/// The search goes on, at a lower level, after at most this many claims are given up. Each costs all its rounds and
/// proves nothing.
const MAX_GIVEN_UP: usize = 4;

/// A point of the set.
struct Member {
    in_sketch: Coord,
    stored: Stored,
    /// The rounds since it last was on its group's circle.
    idle: usize,
}

enum Finding {
    Proved,
    /// The claim is false, or this search cannot prove it.
    Refuted,
    GivenUp,
}

pub fn seek(search: &mut BoundSearch) {
    let margin = search.margin(PRECISION);
    let mut high = search.target.ceiling();
    let mut members = Vec::new();
    let mut low = search.target.proved();
    let mut best = None;
    let mut given_up = 0;
    while let Some(level) = search.target.between(low, high, 0.5, PRECISION) {
        let claim = search.target.claim(level);
        let outcome =
            if claim.count > MAX_DISKS { Some(Finding::Refuted) } else { decide(search, claim, &margin, &mut members) };
        match outcome {
            Some(Finding::Proved) => {
                low = level;
                best = Some(members.iter().map(|member| member.stored.decimals.clone()).collect());
            }
            Some(Finding::Refuted) => high = level,
            Some(Finding::GivenUp) if given_up < MAX_GIVEN_UP => {
                high = level;
                given_up += 1;
            }
            Some(Finding::GivenUp) | None => break,
        }
    }
    if let Some(points) = best {
        search.target.offer(search.checker, low, PRECISION, Proof::Groups { margin, points });
    }
}

/// Adds members until the claim is settled or given up. Returns `None` if the work runs out, or no point can be stored.
fn decide(
    search: &mut BoundSearch,
    Shortfall { count, radius }: Shortfall,
    margin: &Decimal,
    members: &mut Vec<Member>,
) -> Option<Finding> {
    let checker = search.checker;
    let reach = search.checker.reach(radius, margin.to_f64());
    let at = |member: &Member| checker.surface().position(member.stored.local);
    *members = search.paid(|work| checker.beyond_fixed(std::mem::take(members), at, reach, work))?;
    let conflicts_of = |members: &[Member], work: &mut Budget| {
        let mut conflicts = Conflicts::new(checker.surface(), reach);
        members.iter().try_for_each(|member| conflicts.add(at(member), work)).map(|()| conflicts)
    };
    let mut conflicts = search.paid(|work| conflicts_of(members, work))?;
    for _ in 0..MAX_ROUNDS {
        let left = (LAST_FRACTION - search.fraction()) * search.allowance as f64;
        let Some(groups) = search.paid_up_to(left as u64, |work| conflicts.partition(count, work))? else {
            return Some(Finding::Proved);
        };
        let mut centers = search.fixed.clone();
        for group in groups {
            centers.push(center_of(search.sketch.metric(), &group, members)?);
        }
        let is_first = centers.is_empty();
        let diagram = search
            .budget
            .diagram(&search.sketch, if is_first { vec![search.sketch.bounds().center()] } else { centers });
        let in_sketch = diagram.critical_points.iter().max_by(|a, b| a.distance.total_cmp(&b.distance))?.point;
        if !is_first && diagram.radius * search.sketch.scale() <= reach {
            return Some(Finding::Refuted);
        }
        let stored = search.stored(&[in_sketch], margin).pop()??;
        let is_known = members.iter().any(|member| member.stored.local == stored.local);
        let fresh = search
            .paid(|work| checker.beyond_fixed(vec![Member { in_sketch, stored, idle: 0 }], at, reach, work))?
            .pop();
        let Some(member) = fresh.filter(|_| !is_known) else { return Some(Finding::Refuted) };
        if members.len() == MAX_GROUPED_POINTS {
            members.sort_by_key(|member| member.idle);
            members.truncate(MAX_GROUPED_POINTS - RETIRED);
            conflicts = search.paid(|work| conflicts_of(members, work))?;
        }
        search.paid(|work| conflicts.add(at(&member), work))?;
        members.push(member);
    }
    Some(Finding::GivenUp)
}

/// The center of a group's least enclosing circle. It also updates how long each member has been idle.
fn center_of(metric: &Metric, group: &[usize], members: &mut [Member]) -> Option<Coord> {
    let circle_from = |start: Coord| {
        let offsets: Vec<_> = group.iter().map(|member| metric.offset(start, members[*member].in_sketch)).collect();
        chebyshev_center(&offsets).map(|circle| (metric.shifted(start, circle.center), circle.radius))
    };
    // On the Earth, offsets are true only as seen from near the center, so a first circle gives the place to look from.
    let (center, radius) = circle_from(circle_from(members[group[0]].in_sketch)?.0)?;
    for &member in group {
        let Member { in_sketch, idle, .. } = &mut members[member];
        *idle = if metric.distance(center, *in_sketch) >= (1.0 - ON_CIRCLE) * radius { 0 } else { *idle + 1 };
    }
    Some(center)
}
