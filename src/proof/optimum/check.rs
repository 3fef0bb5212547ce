//! Checks a stored proof of any kind. Nothing in it is trusted: its numbers are validated, and each of its points is
//! proved to be near the region.

use geo_types::Coord;

use super::certificate::Proof;
use super::context::BoundChecker;
use super::groups::{Conflicts, MAX_GROUPED_POINTS};
use super::weights::WeightedPoint;
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{Decimal, DecimalPoint, Truth};

/// The cap on checking one proof, in the unit of all work in this folder, which is a nanosecond or two. It keeps any
/// proof, whoever wrote it, to some seconds. A lower cap would leave large valid proofs undecided.
const MAX_WORK: u64 = 5_000_000_000;

impl BoundChecker<'_> {
    /// Whether the proof shows that `count` new disks of this radius and the fixed ones do not cover the
    /// region. It is `Unknown` if the check runs out of work.
    pub fn rules_out(&self, proof: &Proof, count: usize, radius: &Decimal) -> Truth {
        // A remote point must rule out every count.
        if self.is_under_fold(count) && !matches!(proof, Proof::Remote { .. }) {
            return Truth::True;
        }
        let mut budget = Budget::new(MAX_WORK, self.interrupt);
        self.check(proof, count, self.new_radius(radius), &mut budget).map_or(Truth::Unknown, Truth::from)
    }

    /// A share that `count` new disks of this radius and the fixed ones are proved not to exceed. It is 1 if the proof
    /// shows nothing, and `None` if its check runs out of work.
    pub fn most_covered(&self, proof: &Proof, count: usize, radius: &Decimal) -> Option<f64> {
        let mut budget = Budget::new(MAX_WORK, self.interrupt);
        let most = match proof {
            _ if self.is_under_fold(count) => 0.0,
            Proof::Area { .. } => self.share_by_area(count, radius),
            Proof::Prices { step, points } => {
                self.share_by_prices(step.to_f64(), points, count, self.new_radius(radius), &mut budget).ok()?
            }
            _ => 1.0,
        };
        (most < 1.0 || !(self.interrupt)()).then_some(most.min(1.0))
    }

    /// Whether there are fewer disks in all than a point needs. Nothing is then covered, which takes no proof.
    fn is_under_fold(&self, count: usize) -> bool {
        count.saturating_add(self.problem().fixed().len()) < self.problem().fold()
    }

    /// A larger radius is harder to rule out, so `radius` may be rounded up.
    fn check(&self, proof: &Proof, count: usize, radius: f64, budget: &mut Budget) -> Result<bool, OutOfWork> {
        let is_positive = |step: &Decimal| step.to_f64() > 0.0;
        // Each point needs `fold` disks, so area and weight must be covered that many times over.
        let rounds = count.div_ceil(self.problem().fold());
        Ok(match proof {
            Proof::None | Proof::Prices { .. } => false,
            Proof::Remote { margin, point } => {
                let near = self.places_near_region(std::slice::from_ref(point), margin, budget)?;
                let Some(&[place]) = near.as_deref() else { return Ok(false) };
                self.is_remote(place, [radius, self.reach(radius, margin.to_f64())], budget)?
            }
            Proof::Area { step } => {
                is_positive(step) && self.disks_by_area(radius, step.to_f64(), budget)? > rounds as f64
            }
            Proof::Hexagons { step } => {
                is_positive(step)
                    && self.has_no_larger_fixed()
                    && self.disks_by_hexagons(radius, step.to_f64(), budget)? > count as f64
            }
            Proof::Weights { margin, step, points } => {
                let (places, weights): (Vec<_>, Vec<_>) = points.iter().cloned().unzip();
                let weights: Option<Vec<u32>> = weights.iter().map(integer_weight).collect();
                let is_allowed = step.as_ref().is_none_or(|step| self.may_confine_centers() && is_positive(step));
                let (Some(weights), true) = (weights, is_allowed) else { return Ok(false) };
                let Some(places) = self.places_near_region(&places, margin, budget)? else { return Ok(false) };
                let reach = self.reach(radius, margin.to_f64());
                let points = places.into_iter().zip(weights);
                if let Some(sites) = self.problem().open_sites() {
                    return Ok(self.sites_needed(&sites, points.collect(), [radius, reach], budget)? > count);
                }
                let feasible = step.as_ref().map(|step| self.feasible_boxes(step.to_f64(), budget)).transpose()?;
                let points = points.map(|(at, weight)| WeightedPoint { at: self.surface().position(at), weight });
                self.outweighs(points.collect(), feasible.as_ref(), rounds, reach, budget)?
            }
            Proof::Trees(proof) => self.disks_by_trees(proof, radius, budget)? > count,
            Proof::Cells(proof) => self.overfills_cells(proof, count, radius, budget)?,
            Proof::Diagrams(proof) => self.refutes_diagrams(proof, count, radius, budget)?,
            Proof::Groups { points, .. } if points.len() > MAX_GROUPED_POINTS => false,
            Proof::Groups { margin, points } => {
                let Some(places) = self.places_near_region(points, margin, budget)? else { return Ok(false) };
                let places = places.into_iter().map(|place| self.surface().position(place)).collect();
                let reach = self.reach(radius, margin.to_f64());
                let mut conflicts = Conflicts::new(self.surface(), reach);
                for place in self.beyond_fixed(places, |place| *place, reach, budget)? {
                    conflicts.add(place, budget)?;
                }
                conflicts.partition(count, budget)?.is_none()
            }
        })
    }

    /// The floats of the points, if each is proved to be within `margin` of the region's `Boundary`
    /// set. The proof is then about those floats, so their rounding needs no allowance.
    pub(super) fn places_near_region(
        &self,
        points: &[DecimalPoint],
        margin: &Decimal,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Coord>>, OutOfWork> {
        budget.spend(points.len().saturating_mul(self.oracle.hardest_work()))?;
        let points = self.region().to_local(points);
        let margin = margin.to_f64();
        let near = self.region().bounds().widened(margin);
        if margin < 0.0 || !points.iter().all(|point| near.contains(*point)) {
            return Ok(None);
        }
        let are_near = self.oracle.region_points(&points, margin, budget)?.iter().all(Option::is_some);
        Ok(are_near.then_some(points))
    }
}

/// The weight as an integer, if its nearest float is one that fits.
fn integer_weight(weight: &Decimal) -> Option<u32> {
    Some(weight.to_f64() as u32).filter(|integer| f64::from(*integer) == weight.to_f64())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::proof::budget::NEVER;
    use crate::proof::problem::{Objective, Problem};
    use crate::proof::region::Region;

    #[test]
    fn two_points_rule_out_one_disk_of_under_half_their_distance() {
        let decimal = |text: &str| text.parse::<Decimal>().unwrap();
        let disk = Region::from_formula("x^2 + y^2 <= 1", None).unwrap();
        let problem = Problem::new(disk, Objective::LeastRadius(1));
        let checker = BoundChecker::new(&problem, NEVER);
        let pair = |xs: [&str; 2]| Proof::Groups {
            margin: decimal("0"),
            points: xs.map(|x| [decimal(x), decimal("0")]).into(),
        };
        assert_eq!(checker.rules_out(&pair(["-0.5", "0.5"]), 1, &decimal("0.49")), Truth::True);
        assert_eq!(checker.rules_out(&pair(["-0.5", "0.5"]), 1, &decimal("0.5")), Truth::False);
        assert_eq!(checker.rules_out(&pair(["-0.5", "0.5"]), 2, &decimal("0.49")), Truth::False);
        // A point outside the region proves nothing.
        assert_eq!(checker.rules_out(&pair(["-0.5", "5"]), 1, &decimal("0.49")), Truth::False);
    }
}
