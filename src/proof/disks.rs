//! Disks of any sizes, indexed to find those that are near a point.
//!
//! Disks whose sizes are within a factor of two share an R-tree of their positions in space. It yields them by
//! increasing straight distance, which no distance on the surface is under. So one large disk does not make every
//! query visit all the small ones.

use std::collections::BTreeMap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::centers::{Centers, Radii};
use super::surface::Surface;
use crate::proof::earth::EarthPoint;
use crate::proof::number::{Decimal, DecimalPoint, Interval, Planar, Truth, rounding_error};
use crate::proof::region::Region;

/// A lower bound on a distance is reduced by this share before it ends a query. That is more than the rounding of the
/// order in the tree, and than the rounding of a center that is far from the point.
const ORDER_MARGIN: f64 = 64.0 * f64::EPSILON;

/// A center in the region's floats. Every distance from it is widened by `error`.
#[derive(Clone, Copy)]
pub struct Disk {
    pub center: EarthPoint,
    pub error: f64,
    pub size: Interval,
}

/// Positions, each with the index of its disk.
type Tree = RTree<GeomWithData<[f64; 3], usize>>;

pub struct Disks {
    surface: Surface,
    disks: Vec<Disk>,
    /// The greatest size in each tree, largest first.
    trees: Vec<(f64, Tree)>,
    slack: f64,
}

impl Disks {
    /// Distances will hold for the centers as written, from any point within `slack` of the one that is asked about.
    pub fn new(region: &Region, centers: &[DecimalPoint], sizes: Vec<Interval>, slack: f64) -> Self {
        let surface = region.surface();
        let disk = |((local, written), size)| {
            let rounding = rounding_error(surface.rounded_magnitude(Decimal::nearest_point(written), local));
            let error = (Interval::point(rounding) * surface.longest_unit() + slack).hi();
            Disk { center: surface.located(local), error, size }
        };
        let disks: Vec<_> = region.to_local(centers).into_iter().zip(centers).zip(sizes).map(disk).collect();
        let mut classes = BTreeMap::<u64, (f64, Vec<_>)>::new();
        for (index, disk) in disks.iter().enumerate() {
            let (largest, members) = classes.entry(disk.size.hi().to_bits() >> 52).or_default();
            *largest = disk.size.hi().max(*largest);
            members.push(GeomWithData::new(disk.center.position.coordinates(), index));
        }
        let trees = classes.into_values().rev().map(|(largest, members)| (largest, RTree::bulk_load(members)));
        Self { surface, disks, trees: trees.collect(), slack }
    }

    /// Disks whose sizes are their radii, where the common radius is given.
    pub fn of_radius(region: &Region, centers: &Centers, radius: &Decimal, slack: f64) -> Self {
        let common = radius.enclosure();
        let radii = match centers.radii() {
            None => vec![common; centers.count()],
            Some((Radii::Sizes, sizes)) => sizes.iter().map(|size| size.enclosure() * common).collect(),
            Some((Radii::Ranges, ranges)) => ranges.iter().map(Decimal::enclosure).collect(),
        };
        Self::new(region, centers.decimals(), radii, slack)
    }

    pub fn surface(&self) -> Surface {
        self.surface
    }

    pub fn all(&self) -> &[Disk] {
        &self.disks
    }

    /// Encloses the distance from a center, to about this width.
    pub fn distance(&self, index: usize, point: &EarthPoint, width: f64) -> Interval {
        let disk = &self.disks[index];
        self.surface.distance_between(&disk.center, point, width).widened(disk.error).max(Interval::ZERO)
    }

    /// Visits at least each disk that, scaled by `limit`, may come within `spread` of a point. `visit` returns a new
    /// limit, which is no higher, or `None` to end the query.
    pub fn visit_near(
        &self,
        point: &EarthPoint,
        spread: f64,
        mut limit: f64,
        mut visit: impl FnMut(usize) -> Option<f64>,
    ) {
        let magnitude = self.surface.period().map_or(point.place.magnitude(), |period| 2.0 * period);
        let rounding = Interval::point(rounding_error(magnitude)) * 2.0 * self.surface.longest_unit();
        let allowance = rounding + self.slack + spread;
        for (largest, tree) in &self.trees {
            for entry in tree.nearest_neighbor_iter(point.position.coordinates()) {
                let least = self.surface.least_distance(&self.disks[entry.data].center, point) * (1.0 - ORDER_MARGIN);
                if least > (Interval::new(0.0, limit) * *largest + allowance).hi() {
                    break;
                }
                let Some(next) = visit(entry.data) else { return };
                limit = next;
            }
        }
    }

    /// `True` if a disk, whose size is its radius, holds all within `spread` of a point, and `False` if none of it.
    pub fn holds(&self, index: usize, point: &EarthPoint, spread: f64) -> Truth {
        let radius = self.disks[index].size;
        let at_width = |width| match self.distance(index, point, width).widened(spread) {
            distance if distance.hi() <= radius.lo() => Truth::True,
            distance if distance.lo() > radius.hi() => Truth::False,
            _ => Truth::Unknown,
        };
        // On the Earth the chord is quick, and nearly always decides.
        Some(at_width(f64::INFINITY)).filter(|truth| *truth != Truth::Unknown).unwrap_or_else(|| at_width(spread))
    }

    /// The disks, whose sizes are their radii, that may come within `spread` of a point, and the number of others that
    /// had to be tested.
    pub fn reaching(&self, point: &EarthPoint, spread: f64) -> (Vec<usize>, usize) {
        let mut found = Vec::new();
        let mut misses = 0;
        self.visit_near(point, spread, 1.0, |index| {
            if self.holds(index, point, spread) == Truth::False {
                misses += 1
            } else {
                found.push(index)
            }
            Some(1.0)
        });
        (found, misses)
    }

    /// Whether all or none of the points within `spread` of one are in `fold` disks, whose sizes are their radii, and
    /// the number of disks that were tested. `decide` may settle a disk that floats leave open.
    pub fn cover(
        &self,
        point: &EarthPoint,
        spread: f64,
        fold: usize,
        decide: impl Fn(usize) -> Truth,
    ) -> (Truth, usize) {
        let [mut certain, mut possible, mut tested] = [0; 3];
        self.visit_near(point, spread, 1.0, |index| {
            let truth = Some(self.holds(index, point, spread)).filter(|truth| *truth != Truth::Unknown);
            let truth = truth.unwrap_or_else(|| decide(index));
            certain += usize::from(truth == Truth::True);
            possible += usize::from(truth != Truth::False);
            tested += 1;
            (certain < fold).then_some(1.0)
        });
        (if certain >= fold || possible < fold { (certain >= fold).into() } else { Truth::Unknown }, tested)
    }
}
