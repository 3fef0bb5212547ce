//! A covering problem: the demand region, the metric, where centers may go, the fixed centers and the objective.
//!
//! The least radius for a given count is the continuous p-center problem (Z. Drezner, "The p-centre problem:
//! heuristic and optimal algorithms", 1984, which treats finitely many demand points). The fewest disks for a given
//! radius is its inverse, the unit disk cover problem. With listed sites they are the vertex p-center problem and the
//! location set covering problem (C. Toregas and others, 1971). The largest share is the maximal covering location
//! problem (R. Church and C. ReVelle, 1974).

use super::centers::{Centers, Radii};
use super::error::VerifyError;
use super::sites::{Sites, counted, take_one};
use super::surface::Surface;
use crate::proof::limits::DISK_SIZES;
use crate::proof::number::{Decimal, DecimalPoint, Interval, Truth};
use crate::proof::region::Region;

/// A covering problem.
///
/// ```
/// use diskcover::{Objective, Placement, Problem, Solver};
/// let road = "LINESTRING (0 0, 6 0)".parse()?;
/// let problem = Problem::new(road, Objective::LeastRadius(1)).with_fixed("1.5 0".parse()?);
/// let covering = Solver::new().solve(&problem.with_placement(Placement::Inside))?;
/// assert!(covering.radius().contains(&"1.5".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    /// The demand. Its surface gives the metric.
    region: Region,
    placement: Placement,
    fixed: Option<Centers>,
    objective: Objective,
    fold: usize,
    /// In the problem that a covering answers, no new disk is larger than this multiple of the radius.
    new_size: f64,
}

/// Where new centers may go.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// Anywhere in the plane or on the Earth.
    #[default]
    Anywhere,
    /// In the region, as written in decimals.
    Inside,
    /// In this set.
    Sites(Sites),
}

/// What is sought.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The radius, for this many new disks.
    LeastRadius(usize),
    /// The number of new disks, for this radius. On the Earth it is in metres.
    FewestDisks(Decimal),
    /// The least r, for one new disk of each of these multiples of r. Fixed disks have the radius r.
    LeastScale(Vec<Decimal>),
    /// The largest covered share, for this many new disks of this radius.
    LargestShare(usize, Decimal),
    /// The fewest new disks of a radius, given first, that cover at least a share, which is above 0 and at most 1.
    FewestForShare(Decimal, Decimal),
}

impl Objective {
    /// The radius, if that is given.
    pub fn radius(&self) -> Option<&Decimal> {
        match self {
            Self::LeastRadius(_) | Self::LeastScale(_) => None,
            Self::FewestDisks(radius) | Self::LargestShare(_, radius) | Self::FewestForShare(radius, _) => Some(radius),
        }
    }

    /// Whether a part of the region may stay uncovered.
    pub(crate) fn is_partial(&self) -> bool {
        matches!(self, Self::LargestShare(..) | Self::FewestForShare(..))
    }
}

impl Problem {
    /// To cover a region with disks that may go anywhere.
    pub fn new(region: Region, objective: Objective) -> Self {
        Self { region, placement: Placement::Anywhere, fixed: None, objective, fold: 1, new_size: 1.0 }
    }

    /// With centers that are already placed. They come first in the result, digit for digit. Counts are then of the
    /// new centers only, and may be zero. If they have [`ranges`](Centers::ranges), the objective needs a radius.
    pub fn with_fixed(self, centers: Centers) -> Self {
        Self { fixed: Some(centers), ..self }
    }

    /// With a constraint on the new centers.
    pub fn with_placement(self, placement: Placement) -> Self {
        Self { placement, ..self }
    }

    /// With another objective.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Every point needs this many disks, so the radius is the greatest distance to the `fold`-th nearest center.
    /// Centers may coincide, but a listed site serves once.
    pub fn with_fold(self, fold: usize) -> Self {
        Self { fold, ..self }
    }

    /// How many disks every point needs.
    pub fn fold(&self) -> usize {
        self.fold
    }

    /// What is to be covered.
    pub fn region(&self) -> &Region {
        &self.region
    }

    /// What distances are measured on.
    pub fn surface(&self) -> Surface {
        self.region.surface()
    }

    /// Where new centers may go.
    pub fn placement(&self) -> &Placement {
        &self.placement
    }

    /// The centers that are already placed.
    pub fn fixed(&self) -> &[DecimalPoint] {
        self.fixed.as_ref().map_or(&[], Centers::decimals)
    }

    /// What is sought.
    pub fn objective(&self) -> &Objective {
        &self.objective
    }

    /// The same, with any ranges.
    pub fn fixed_centers(&self) -> Option<&Centers> {
        self.fixed.as_ref()
    }

    /// Encloses the radius of each fixed disk, as a multiple of the common one.
    pub(crate) fn fixed_sizes(&self) -> Vec<Interval> {
        self.fixed.as_ref().map_or(Vec::new(), |fixed| fixed.relative_sizes(self.objective.radius()))
    }

    pub(crate) fn new_size(&self) -> f64 {
        self.new_size
    }

    pub(crate) fn sites(&self) -> Option<&Sites> {
        if let Placement::Sites(sites) = &self.placement { Some(sites) } else { None }
    }

    pub(crate) fn has_listed_sites(&self) -> bool {
        self.sites().is_some_and(|sites| sites.listed().is_some())
    }

    /// If the sites are a list, those that a new center may take. Where a point needs several disks, each site is here
    /// as often as it is listed, less once for each fixed center on it.
    pub(crate) fn open_sites(&self) -> Option<Vec<DecimalPoint>> {
        let fixed = counted(self.fixed());
        let copies = |(site, listings): (&DecimalPoint, &usize)| {
            let count = if self.fold == 1 { 1 } else { listings.saturating_sub(fixed.get(site).map_or(0, |n| *n)) };
            vec![site.clone(); count]
        };
        Some(self.sites()?.listed()?.iter().flat_map(copies).collect())
    }

    /// Refuses parts that have no meaning, alone or together.
    pub(crate) fn check(&self) -> Result<(), VerifyError> {
        let has_ranges = self.fixed.as_ref().is_some_and(|fixed| fixed.ranges().is_some());
        match &self.objective {
            _ if self.fold == 0 => Err(VerifyError::NoFold),
            _ if self.sites().is_some_and(|sites| sites.region().surface() != self.surface()) => {
                Err(VerifyError::SitesOnOtherSurface)
            }
            Objective::LeastScale(sizes) if !sizes.iter().all(|size| DISK_SIZES.contains(&size.to_f64())) => {
                Err(VerifyError::Sizes)
            }
            Objective::FewestForShare(_, share) if *share <= 0.into() || *share > 1.into() => Err(VerifyError::Share),
            objective if objective.is_partial() && objective.radius() < Some(&0.into()) => {
                Err(VerifyError::NegativeRadius)
            }
            _ if has_ranges => self.range_unit().map(drop),
            _ => Ok(()),
        }
    }

    /// The radius that ranges are multiples of.
    pub(super) fn range_unit(&self) -> Result<&Decimal, VerifyError> {
        self.objective.radius().filter(|radius| DISK_SIZES.contains(&radius.to_f64())).ok_or(VerifyError::RangeUnit)
    }

    /// What is proved of whether a new center may go at a point.
    pub(crate) fn admits(&self, center: &DecimalPoint) -> Truth {
        match &self.placement {
            Placement::Anywhere => Truth::True,
            Placement::Inside => self.region.membership(center),
            Placement::Sites(sites) => sites.admits(center),
        }
    }

    /// The indices of the centers that are not fixed, as a difference of multisets: each fixed center removes one copy
    /// of itself. A center with another range is no copy.
    fn new_indices(&self, centers: &Centers) -> Vec<usize> {
        let ranges = self.fixed.as_ref().and_then(Centers::ranges);
        let range = |index: usize| ranges.map(|ranges| &ranges[index]).or(self.objective.radius());
        let fixed = self.fixed().iter().enumerate().map(|(index, center)| (center, centers.ranges().and(range(index))));
        let mut fixed = counted(fixed);
        let disk = |index: usize| (&centers.decimals()[index], centers.ranges().map(|ranges| &ranges[index]));
        (0..centers.count()).filter(|index| !take_one(&mut fixed, &disk(*index))).collect()
    }

    /// The indices of the given centers that stand on fixed ones, and so are taken for the same stations.
    ///
    /// ```
    /// use diskcover::{Objective, Problem};
    /// let problem = Problem::new("square".parse()?, Objective::LeastRadius(1)).with_fixed("0 0".parse()?);
    /// assert_eq!(problem.fixed_among(&"1 1\n0 0".parse()?), [1]);
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    pub fn fixed_among(&self, centers: &Centers) -> Vec<usize> {
        let new = self.new_indices(centers);
        (0..centers.count()).filter(|index| new.binary_search(index).is_err()).collect()
    }

    /// The centers that are not fixed.
    pub(crate) fn new_among(&self, centers: &Centers) -> Vec<DecimalPoint> {
        self.new_indices(centers).into_iter().map(|index| centers.decimals()[index].clone()).collect()
    }

    /// The fixed centers, and then those of `given` that are not fixed.
    pub(crate) fn beside_fixed(&self, given: &Centers) -> Result<Centers, VerifyError> {
        let new =
            if self.fixed.is_some() { given.picked(self.new_indices(given).into_iter()) } else { Some(given.clone()) };
        self.after_fixed(new)
    }

    /// The fixed centers and then new ones. If any disks are unequal, all get a size or a range.
    pub(crate) fn after_fixed(&self, mut new: Option<Centers>) -> Result<Centers, VerifyError> {
        if let Objective::LeastScale(sizes) = &self.objective {
            let sized = new.map(|new| new.with_radii(Radii::Sizes, sizes.clone()));
            new = sized.transpose().map_err(|_| VerifyError::Sizes)?;
        }
        let (Some(fixed), Some(new)) = (&self.fixed, &new) else {
            return self.fixed.clone().or(new).ok_or(VerifyError::FewerThanFold(self.fold));
        };
        let all = Centers::new([fixed.decimals(), new.decimals()].concat()).map_err(|_| VerifyError::TooMany)?;
        let (kind, common) = match [fixed, new].map(|centers| centers.radii().map(|radii| radii.0)) {
            [None, None] => return Ok(all),
            [Some(this), Some(that)] if this != that => return Err(VerifyError::SizesAndRanges),
            kinds if kinds.contains(&Some(Radii::Sizes)) => (Radii::Sizes, 1.into()),
            _ => (Radii::Ranges, self.range_unit()?.clone()),
        };
        let values =
            [fixed, new].map(|own| own.radii().map_or(vec![common.clone(); own.count()], |own| own.1.to_vec()));
        all.with_radii(kind, values.concat()).map_err(|_| VerifyError::Sizes)
    }

    /// This problem with the count and the sizes of some centers, which start with its fixed ones.
    pub(super) fn answered_by(self, centers: &Centers) -> Self {
        let fixed = self.fixed().len();
        let count = centers.count() - fixed;
        let objective = match (self.objective.clone(), centers.sizes()) {
            (Objective::LeastRadius(_) | Objective::LeastScale(_), None) => Objective::LeastRadius(count),
            (Objective::LeastRadius(_) | Objective::LeastScale(_), Some(sizes)) => {
                Objective::LeastScale(sizes[fixed..].to_vec())
            }
            (Objective::LargestShare(_, radius), _) => Objective::LargestShare(count, radius),
            (other, _) => other,
        };
        let sizes = centers.radii().map_or(Vec::new(), |_| centers.relative_sizes(objective.radius()).split_off(fixed));
        let new_size = sizes.into_iter().map(Interval::hi).reduce(f64::max).unwrap_or(1.0);
        Self { fixed: centers.picked(0..fixed), objective, new_size, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fixed_center_removes_one_copy_of_itself() {
        let on_axis = |xs: &[f64]| Centers::from_floats(xs.iter().map(|x| (*x, 0.0))).unwrap();
        let disk = Region::from_formula("x^2 + y^2 <= 1", None).unwrap();
        let problem = Problem::new(disk, Objective::LeastRadius(2)).with_fixed(on_axis(&[1.0, 3.0]));
        assert_eq!(problem.new_among(&on_axis(&[1.0, 2.0, 1.0])), on_axis(&[2.0, 1.0]).decimals());
    }
}
