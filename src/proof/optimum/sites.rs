//! Lower bounds that use the sites: a point that none of them reaches, and weights of which each listed site holds too
//! little. The second is weak duality for the linear relaxation of set multicover.

use std::collections::BTreeMap;

use geo_types::Coord;

use super::context::BoundChecker;
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::disks::Disks;
use crate::proof::number::{Decimal, DecimalPoint, Interval, Truth, rounding_error};
use crate::proof::region::Region;

/// The work of a query for the disks near a point, and of each disk that it finds.
const QUERY_WORK: usize = 600;
const DISK_WORK: usize = 60;

/// The work of a disk that it tests in vain. On the Earth that takes a geodesic.
const MISS_WORK: usize = 100;

/// The work of asking whether a set of sites comes near a box.
const BOX_WORK: usize = 5_000;

/// The listed sites and the fixed centers, as disks.
pub struct Reach {
    pub sites: Disks,
    fixed: Disks,
}

impl Reach {
    /// How many more disks a point needs than the fixed ones that may hold a place within `spread` of it, and the sites
    /// that may.
    pub fn of(
        &self,
        place: Coord,
        spread: f64,
        fold: usize,
        budget: &mut Budget,
    ) -> Result<(usize, Vec<usize>), OutOfWork> {
        let point = self.sites.surface().located(place);
        let [(fixed, fixed_misses), (sites, site_misses)] =
            [&self.fixed, &self.sites].map(|disks| disks.reaching(&point, spread));
        budget.spend(QUERY_WORK + DISK_WORK * (fixed.len() + sites.len()))?;
        budget.spend(MISS_WORK * self.sites.surface().work_factor() * (fixed_misses + site_misses))?;
        Ok((fold.saturating_sub(fixed.len()), sites))
    }
}

impl BoundChecker<'_> {
    /// The new disks have this radius, and all are widened by as much as `reach` exceeds it.
    pub(super) fn reach_of(&self, sites: &[DecimalPoint], [radius, reach]: [f64; 2]) -> Reach {
        let widened = |size: Interval| size * radius / self.problem().new_size() + reach - radius;
        let radii = self.problem().fixed_sizes().into_iter().map(widened).collect();
        Reach {
            sites: Disks::new(self.region(), sites, vec![Interval::point(reach); sites.len()], 0.0),
            fixed: Disks::new(self.region(), self.problem().fixed(), radii, 0.0),
        }
    }

    /// A lower bound on the number of sites that it takes to cover weighted points.
    ///
    /// Each point adds its weight to the load of every site that reaches it, and the chosen sites must bear that weight
    /// once for each disk that it needs. Sites that no chain of points links are counted apart, each group rounded up.
    pub(super) fn sites_needed(
        &self,
        sites: &[DecimalPoint],
        points: Vec<(Coord, u32)>,
        radii: [f64; 2],
        budget: &mut Budget,
    ) -> Result<usize, OutOfWork> {
        let reach = self.reach_of(sites, radii);
        let mut loads = vec![0_u128; sites.len()];
        let mut demands = loads.clone();
        let mut leaders: Vec<_> = (0..sites.len()).collect();
        for (place, weight) in points.into_iter().filter(|point| point.1 > 0) {
            let (need, holders) = reach.of(place, 0.0, self.problem().fold(), budget)?;
            if holders.len() < need {
                return Ok(usize::MAX);
            }
            let Some(&first) = holders.first().filter(|_| need > 0) else { continue };
            demands[first] += need as u128 * u128::from(weight);
            for site in holders {
                loads[site] += u128::from(weight);
                let [own, other] = [site, first].map(|site| leader_of(&mut leaders, site));
                leaders[own] = other;
            }
        }
        let mut groups = BTreeMap::<usize, (u128, Vec<u128>)>::new();
        for site in 0..sites.len() {
            let (demand, own_loads) = groups.entry(leader_of(&mut leaders, site)).or_default();
            *demand += demands[site];
            own_loads.push(loads[site]);
        }
        let needed = |(mut demand, mut loads): (u128, Vec<u128>)| {
            loads.sort_unstable();
            loads
                .iter()
                .rev()
                .take_while(|load| {
                    let is_needed = demand > 0;
                    demand = demand.saturating_sub(**load);
                    is_needed
                })
                .count()
        };
        Ok(groups.into_values().map(needed).sum())
    }

    /// Whether it is proved that the sites and the fixed centers cannot give a point all the disks that it needs.
    pub(super) fn is_remote(
        &self,
        place: Coord,
        [radius, reach]: [f64; 2],
        budget: &mut Budget,
    ) -> Result<bool, OutOfWork> {
        let Some(sites) = self.problem().sites() else { return Ok(false) };
        let listed = self.problem().open_sites();
        let disks = self.reach_of(listed.as_deref().unwrap_or_default(), [radius, reach]);
        let (need, holders) = disks.of(place, 0.0, self.problem().fold(), budget)?;
        if listed.is_some() || need == 0 {
            return Ok(holders.len() < need);
        }
        // The decimals of a float are within its rounding.
        let point = self.region().to_world(&Decimal::shortest_point(place));
        let rounding =
            Interval::point(rounding_error(place.x.abs().max(place.y.abs()))) * self.surface().longest_unit();
        stays_beyond(sites.region(), point, (rounding + reach).hi(), budget)
    }
}

/// The representative of an item's set, with path halving (R. E. Tarjan and J. van Leeuwen, 1984).
pub fn leader_of(leaders: &mut [usize], mut item: usize) -> usize {
    while leaders[item] != item {
        leaders[item] = leaders[leaders[item]];
        item = leaders[item];
    }
    item
}

/// Whether all of a region is proved to be farther than `reach` from a point. Its box is halved until each part is that
/// far, or misses the region.
fn stays_beyond(region: &Region, point: DecimalPoint, reach: f64, budget: &mut Budget) -> Result<bool, OutOfWork> {
    let surface = region.surface();
    let disk = Disks::new(region, &[point], vec![Interval::point(reach)], region.distance_slack());
    let mut open = vec![region.geodesic_disk().map_or(region.bounds(), |own| own.bounds())];
    while let Some(cell) = open.pop() {
        budget.spend(BOX_WORK)?;
        let (_, radius, halves) = surface.subdivide(cell);
        // On the Earth, the slack of the distances is more than the rounding of the middle.
        let truth = disk.holds(0, &surface.located(cell.center()), radius);
        let margin = (Interval::point(cell.radius()) + region.slack()).hi();
        if truth != Truth::False && region.comes_within(cell.center(), margin) != Truth::False {
            let Some(halves) = halves.filter(|_| truth == Truth::Unknown && radius > disk.all()[0].error) else {
                return Ok(false);
            };
            open.extend(halves);
        }
    }
    Ok(true)
}
