//! A problem and centers for it, together with all that is proved about them.
//!
//! The fields are private to this file, so each bound is stored by the code that has just proved it.

use super::bracket::{Bracket, Claim, Verdict, Witness};
use super::budget::{Interrupt, NEVER};
use super::centers::Centers;
use super::checker::{bracket, check_input, is_plain, verdict_on_fraction};
use super::error::VerifyError;
use super::precision::Precision;
use super::problem::{Objective, Placement, Problem};
use super::share::bracket_share;
use super::sites::{counted, take_one};
use super::statement::Outcome;
use crate::proof::number::{Decimal, FRACTION_DIGITS, Fraction, Rounding, Truth};
use crate::proof::optimum::{BoundChecker, Proof};
use crate::proof::region::Region;

use std::sync::Arc;

/// A gap in percent is rounded up to this many significant digits, which overstates it by at most a hundredth of
/// itself.
const PERCENT_DIGITS: usize = 3;

/// A radius or a share counts as optimal within this much. Bounds on them are strict, so none meets it.
const OPTIMAL_WITHIN: f64 = 1e-6;

/// Disks that cover a region, and what is proved about them.
///
/// [`solve`](crate::solve) and [`verify`](crate::verify) return one. It carries its problem and its
/// centers, so a bound cannot be parted from what it is about.
///
/// ```
/// let covering = diskcover::solve(&"rect:6,8".parse()?, 1)?;
/// assert!(covering.radius().contains(&"5".parse()?));
/// assert_eq!(covering.centers(), &"3 4".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Covering {
    problem: Arc<Problem>,
    /// The problem's fixed centers, and then the new ones.
    centers: Centers,
    radius: Bracket,
    witness: Witness,
    precision: Precision,
    claim: Option<Claim>,
    misplaced: Option<Misplaced>,
    optimum: Option<Proved<Decimal>>,
    fewest: Option<Proved<usize>>,
    covered: Option<Covered>,
    /// The proof that no choice of sites covers at the claim's radius.
    unreachable: Option<Proof>,
}

/// The share of the region that disks of one radius cover, from 0 to 1.
///
/// It is a share of the area; of the length if the region has no area; and of the weight if it has only points.
#[derive(Clone, Debug)]
pub struct Covered {
    radius: Decimal,
    share: Bracket,
    most: Option<(Decimal, Proof)>,
}

impl Covered {
    /// The radius of the disks that have none of their own.
    pub fn radius(&self) -> &Decimal {
        &self.radius
    }

    /// The proved bracket around the share.
    pub fn share(&self) -> &Bracket {
        &self.share
    }

    /// A share that no as many new disks exceed under the same rules, if one was sought.
    pub fn most(&self) -> Option<&Decimal> {
        self.most.as_ref().map(|most| &most.0)
    }

    pub(crate) fn proof(&self) -> Option<&Proof> {
        self.most.as_ref().map(|most| &most.1)
    }
}

/// A new center that is not proved to be where the problem's [`Placement`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Misplaced {
    /// Its index among all the centers.
    pub index: usize,
    /// Whether it is proved not to be there. Otherwise it is too near the boundary to tell, or the check was
    /// interrupted.
    pub is_proved: bool,
}

/// A lower bound, and the proof that was checked for it.
#[derive(Clone, Debug)]
pub struct Proved<T> {
    pub lower: T,
    pub proof: Proof,
}

impl Covering {
    /// The problem that it answers. If a center is [`misplaced`](Self::misplaced), this problem has no constraint on
    /// placement.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The region that is covered.
    pub fn region(&self) -> &Region {
        self.problem.region()
    }

    /// The centers, any fixed ones first. All bounds hold for these decimals.
    pub fn centers(&self) -> &Centers {
        &self.centers
    }

    /// The proved bracket around their covering radius.
    ///
    /// With [`sizes`](Centers::sizes) it is of the least r at which the disks of their sizes times r cover. With
    /// [`ranges`](Centers::ranges) each size is its range over the objective's radius, which is 1 if none was given.
    pub fn radius(&self) -> &Bracket {
        &self.radius
    }

    /// The point of the region that is farthest from them.
    pub fn witness(&self) -> Witness {
        self.witness
    }

    /// The radius that was claimed, or that the fewest disks were sought for, with its verdict.
    pub fn claim(&self) -> Option<&Claim> {
        self.claim.as_ref()
    }

    /// The share that is covered, if that was asked for.
    pub fn covered(&self) -> Option<&Covered> {
        self.covered.as_ref()
    }

    /// Whether it is proved that no choice of sites covers at the claim's radius, since they cannot serve the witness.
    pub fn is_impossible(&self) -> bool {
        self.unreachable.is_some()
    }

    /// What is proved of whether the share that the objective asks for is covered.
    pub(crate) fn reaches_share(&self) -> Option<Outcome> {
        let Objective::FewestForShare(_, wanted) = self.problem.objective() else { return None };
        Some(match self.covered()?.share() {
            share if share.lower() >= wanted => Outcome::Proved,
            share if share.upper() < wanted => Outcome::Refuted,
            _ => Outcome::Undecided,
        })
    }

    /// Whether its claim, its placement and the share that it must cover, if it has them, are proved.
    pub fn outcome(&self) -> Outcome {
        let of_claim = self.claim.as_ref().map(|claim| match claim.verdict {
            Verdict::Covers => Outcome::Proved,
            Verdict::Fails => Outcome::Refuted,
            Verdict::Undecided => Outcome::Undecided,
        });
        let of_placement =
            self.misplaced.map(|center| if center.is_proved { Outcome::Refuted } else { Outcome::Undecided });
        of_claim.max(of_placement).max(self.reaches_share()).unwrap_or(Outcome::Proved)
    }

    /// The precision that was asked for.
    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// Whether the bracket is as narrow as was asked. It holds either way.
    pub fn is_tight(&self) -> bool {
        let wanted = match self.precision.digits() {
            Some(digits) => Fraction::scaled(1.into(), 10, -digits.cast_signed()),
            None => Fraction::of_float(self.precision.tolerance()),
        };
        self.radius.exact_width().compare(&wanted).is_le()
    }

    /// How many of the centers were given as fixed.
    pub fn fixed_count(&self) -> usize {
        self.problem.fixed().len()
    }

    /// How many are new.
    pub fn new_count(&self) -> usize {
        self.centers.count() - self.fixed_count()
    }

    /// Whether the new centers had to lie in the region, and are proved to.
    pub fn is_inside(&self) -> bool {
        *self.problem.placement() == Placement::Inside
    }

    /// The first new center that breaks the constraint on placement, or else the first that may.
    pub fn misplaced(&self) -> Option<Misplaced> {
        self.misplaced
    }

    /// A lower bound on the radius of any covering with as many new disks, if one was sought with
    /// [`GapSearch::bound_radius`](crate::GapSearch::bound_radius). The fixed centers and the placement are those of
    /// [`problem`](Self::problem).
    pub fn radius_needed(&self) -> Option<&Decimal> {
        self.optimum.as_ref().map(|optimum| &optimum.lower)
    }

    /// The radius is at most this many percent above the optimal one, rounded up. It is `None` without a
    /// [`radius_needed`](Self::radius_needed), or if that is zero and the radius is not.
    pub fn gap_percent(&self) -> Option<Decimal> {
        percent_above(self.radius_needed()?, &self.radius)
    }

    /// A lower bound on the number of new disks of the objective's radius that cover the region, or its share, with the same fixed
    /// centers and placement. [`Search::fewest`](crate::Search::fewest) and
    /// [`GapSearch::bound_count`](crate::GapSearch::bound_count) prove it.
    pub fn count_needed(&self) -> Option<usize> {
        self.fewest.as_ref().map(|fewest| fewest.lower)
    }

    /// Whether a lower bound shows that no plan under the same rules does better.
    ///
    /// With a [`count_needed`](Self::count_needed), these disks do what is asked and no fewer can. Otherwise no as many
    /// disks cover a share that is larger by a millionth, if a share is the objective, or else have a radius that is
    /// smaller by a millionth of itself.
    ///
    /// ```
    /// use diskcover::{Objective, Problem, Solver};
    /// let problem = Problem::new("LINESTRING (0 0, 10 0)".parse()?, Objective::FewestDisks("2".parse()?));
    /// assert!(Solver::new().solve(&problem)?.is_optimal());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_optimal(&self) -> bool {
        let has_most = |covered: &Covered| {
            covered
                .most()
                .is_some_and(|most| (most.enclosure() - covered.share.lower().enclosure()).hi() < OPTIMAL_WITHIN)
        };
        self.outcome() == Outcome::Proved
            && match self.count_needed() {
                Some(needed) => needed >= self.new_count(),
                None if self.problem.objective().is_partial() => self.covered().is_some_and(has_most),
                None => self.has_least_radius(),
            }
    }

    /// Whether no as many disks have a radius that is smaller by a millionth of itself.
    pub(crate) fn has_least_radius(&self) -> bool {
        self.gap_percent().is_some_and(|percent| percent.to_f64() < 100.0 * OPTIMAL_WITHIN)
    }

    /// Decides whether disks of this radius cover the region, in place of any other claim. The
    /// bracket is narrowed past its precision if that decides it.
    ///
    /// ```
    /// use diskcover::{Precision, Verdict, verify};
    /// let covering = verify(&"rect:6,8".parse()?, &"3 4".parse()?, Precision::default())?;
    /// let claimed = covering.with_claim(&"4.99".parse()?);
    /// assert_eq!(claimed.claim().map(|claim| claim.verdict), Some(Verdict::Fails));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_claim(self, radius: &Decimal) -> Self {
        self.with_claim_until(radius, NEVER)
    }

    /// As `with_claim`. If that is interrupted, the bracket stays as it was.
    pub(crate) fn with_claim_until(mut self, radius: &Decimal, interrupt: Interrupt) -> Self {
        let objective = Objective::FewestDisks(radius.clone());
        let problem = self.problem().clone().with_objective(objective.clone());
        if self.centers.ranges().is_some() && self.problem.objective().radius() != Some(radius) {
            // The ranges are now multiples of another radius, so nothing that was proved carries over.
            let fresh = Self::certify(&problem, self.centers.clone(), self.precision, &[], interrupt);
            return fresh.map(|fresh| Self { misplaced: self.misplaced, ..fresh }).unwrap_or(self);
        }
        if self.radius.verdict(radius) == Verdict::Undecided {
            let thresholds = std::slice::from_ref(radius);
            let (narrowed, witness, _) = bracket(&problem, &self.centers, self.precision, thresholds, interrupt);
            if !interrupt() {
                self.radius = narrowed;
                self.witness = witness;
            }
        }
        // These hold only for the radius that they were proved for.
        let is_same = *self.problem.objective() == objective;
        Self {
            claim: Some(Claim { radius: radius.clone(), verdict: self.radius.verdict(radius) }),
            fewest: self.fewest.filter(|_| is_same),
            unreachable: self.unreachable.filter(|_| is_same),
            covered: self.covered.filter(|covered| covered.radius == *radius),
            problem: problem.into(),
            ..self
        }
    }

    /// With a claim whose verdict is that of a fraction, given that its present claim is the fraction rounded down.
    ///
    /// A claim is a decimal. What covers at the rounded radius covers at the fraction, and so only a failure needs
    /// another look, and only if the lower bound is not above the fraction too.
    pub(crate) fn with_fraction_decided(self, [numerator, denominator]: [u64; 2], interrupt: Interrupt) -> Self {
        let Some(claim) = self.claim.clone().filter(|claim| claim.verdict == Verdict::Fails) else { return self };
        let Some(per_denominator) = Fraction::integer(denominator).recip() else { return self };
        let fraction = Fraction::integer(numerator).times(&per_denominator);
        if self.radius.lower().to_fraction().compare(&fraction).is_gt() {
            return self;
        }
        match verdict_on_fraction(&self.problem, &self.centers, self.precision, [numerator, denominator], interrupt) {
            Verdict::Fails => self,
            Verdict::Covers => {
                // The claim is now the fraction rounded up, at which the disks cover too.
                let place = claim.radius.to_f64().log10().floor().max(-300.0) as i32 + 1 - FRACTION_DIGITS;
                let units = fraction.times(&Fraction::scaled(1.into(), 10, -place)).truncated();
                self.with_claim_until(&Decimal::from_parts(&(units + 1), place), interrupt)
            }
            // A weaker bracket is still true, and leaves the claim open.
            Verdict::Undecided => Self {
                radius: Bracket { lower: claim.radius.clone(), ..self.radius },
                claim: Some(Claim { verdict: Verdict::Undecided, ..claim }),
                ..self
            },
        }
    }

    /// Brackets the covering radius of the centers, checks their placement, and decides the objective's radius or
    /// brackets its share. The centers must start with the problem's fixed ones.
    ///
    /// The bracket is narrowed past `precision`, as far as the checker can, until the objective's radius and each of
    /// `thresholds` has a verdict: it is below the lower bound, or no less than the upper one.
    pub(crate) fn certify(
        problem: &Problem,
        centers: Centers,
        precision: Precision,
        thresholds: &[Decimal],
        interrupt: Interrupt,
    ) -> Result<Self, VerifyError> {
        check_input(problem.region(), centers.decimals(), precision)?;
        assert!(centers.decimals().starts_with(problem.fixed()), "the fixed centers come first");
        // The stored problem is one that these centers are proved to answer.
        let mut problem = problem.clone().answered_by(&centers);
        problem.check()?;
        centers.ranges().map(|_| problem.range_unit()).transpose()?;
        if centers.count() < problem.fold() {
            return Err(VerifyError::FewerThanFold(problem.fold()));
        } else if precision.digits().is_some() && (problem.objective().is_partial() || !is_plain(&problem, &centers)) {
            return Err(VerifyError::ExactOnModel);
        }
        let misplaced = misplaced_among(&problem, &centers, interrupt);
        if misplaced.is_some() {
            problem = problem.with_placement(Placement::Anywhere);
        }
        let is_partial = problem.objective().is_partial();
        let thresholds: Vec<_> = problem.objective().radius().into_iter().chain(thresholds).cloned().collect();
        let (radius, witness, precision) = bracket(&problem, &centers, precision, &thresholds, interrupt);
        let claimed = problem.objective().radius().filter(|_| !is_partial);
        let claim = claimed.map(|claimed| Claim { radius: claimed.clone(), verdict: radius.verdict(claimed) });
        let covering = Self {
            problem: problem.into(),
            centers,
            radius,
            witness,
            precision,
            claim,
            misplaced,
            optimum: None,
            fewest: None,
            covered: None,
            unreachable: None,
        };
        if is_partial { covering.with_covered(interrupt) } else { Ok(covering) }
    }

    /// With the share that is covered at the objective's radius.
    pub(crate) fn with_covered(self, interrupt: Interrupt) -> Result<Self, VerifyError> {
        let radius = self.problem.objective().radius().ok_or(VerifyError::ShareWithoutRadius)?.clone();
        let share = if self.covered.is_some() {
            return Ok(self);
        } else if radius < Decimal::default() {
            return Err(VerifyError::NegativeRadius);
        } else if self.precision.digits().is_some() {
            return Err(VerifyError::ExactOnModel);
        } else if self.radius.verdict(&radius) == Verdict::Covers {
            Bracket { lower: 1.into(), upper: 1.into() }
        } else {
            bracket_share(&self.problem, &self.centers, &radius, interrupt)?
        };
        Ok(Self { covered: Some(Covered { radius, share, most: None }), ..self })
    }

    /// With its new centers in another order, given by their indices among the new ones. No bound depends on that.
    pub(crate) fn reordered(self, order: &[usize]) -> Self {
        let fixed = self.fixed_count();
        let mut sorted = order.to_vec();
        sorted.sort_unstable();
        assert!(sorted.into_iter().eq(0..self.new_count()) && self.misplaced.is_none(), "each center comes once");
        let centers =
            self.centers.picked((0..fixed).chain(order.iter().map(|new| fixed + new))).unwrap_or(self.centers);
        Self { problem: Arc::unwrap_or_clone(self.problem).answered_by(&centers).into(), centers, ..self }
    }

    pub(crate) fn unreachable(&self) -> Option<&Proof> {
        self.unreachable.as_ref()
    }

    /// The bound on the radius of as many new disks.
    pub(crate) fn optimum(&self) -> Option<&Proved<Decimal>> {
        self.optimum.as_ref()
    }

    /// The bound on the number of new disks of the claim's radius.
    pub(crate) fn fewest(&self) -> Option<&Proved<usize>> {
        self.fewest.as_ref()
    }

    /// A copy with a lower bound on the radius, if the proof shows it. A bound of zero needs no proof. The error is
    /// `False` if the proof fails, and `Unknown` if its check ran out of work.
    pub(crate) fn with_optimum(&self, checker: &BoundChecker, lower: Decimal, proof: Proof) -> Result<Self, Truth> {
        if lower > Decimal::default() {
            self.require(checker, &proof, self.new_count(), &lower)?;
        }
        Ok(Self { optimum: Some(Proved { lower: lower.max(Decimal::default()), proof }), ..self.clone() })
    }

    /// As `with_optimum`, for a lower bound on the number of new disks. It fails unless that number is the objective.
    pub(crate) fn with_fewest(&self, checker: &BoundChecker, lower: usize, proof: Proof) -> Result<Self, Truth> {
        match (self.problem.objective(), lower.checked_sub(1)) {
            (Objective::FewestDisks(_) | Objective::FewestForShare(..), None) => {}
            // A proof for smaller disks says nothing of those of the radius.
            _ if self.problem.new_size() < 1.0 => return Err(Truth::False),
            (Objective::FewestDisks(radius), Some(too_few)) => self.require(checker, &proof, too_few, radius)?,
            (Objective::FewestForShare(radius, wanted), Some(too_few)) => {
                let most = self.checked_by(checker).most_covered(&proof, too_few, radius).ok_or(Truth::Unknown)?;
                if most >= wanted.enclosure().lo() {
                    return Err(Truth::False);
                }
            }
            _ => return Err(Truth::False),
        }
        Ok(Self { fewest: Some(Proved { lower, proof }), ..self.clone() })
    }

    /// As `with_optimum`, for a share that no as many new disks exceed. It fails without a covered share.
    pub(crate) fn with_most(&self, checker: &BoundChecker, most: Decimal, proof: Proof) -> Result<Self, Truth> {
        let covered = self.covered.clone().ok_or(Truth::False)?;
        if most > 1.into() {
            return Err(Truth::False);
        } else if most < 1.into() {
            let proved = self.checked_by(checker).most_covered(&proof, self.new_count(), &covered.radius);
            if proved.ok_or(Truth::Unknown)? > most.enclosure().lo() {
                return Err(Truth::False);
            }
        }
        Ok(Self { covered: Some(Covered { most: Some((most, proof)), ..covered }), ..self.clone() })
    }

    /// As `with_optimum`, for the proof that the sites cannot serve the witness at the claim's radius.
    pub(crate) fn with_unreachable(&self, checker: &BoundChecker, proof: Proof) -> Result<Self, Truth> {
        let claim = self.claim().filter(|_| matches!(proof, Proof::Remote { .. }) && self.problem.new_size() >= 1.0);
        self.require(checker, &proof, 0, &claim.ok_or(Truth::False)?.radius)?;
        Ok(Self { unreachable: Some(proof), ..self.clone() })
    }

    fn checked_by<'c, 'p>(&self, checker: &'c BoundChecker<'p>) -> &'c BoundChecker<'p> {
        assert!(
            std::ptr::eq(checker.problem(), self.problem()),
            "a bound holds for the problem that it was checked for"
        );
        checker
    }

    /// Succeeds if the proof shows that `count` new disks of this radius cannot cover the region.
    fn require(&self, checker: &BoundChecker, proof: &Proof, count: usize, radius: &Decimal) -> Result<(), Truth> {
        match self.checked_by(checker).rules_out(proof, count, radius) {
            Truth::True => Ok(()),
            other => Err(other),
        }
    }
}

/// The first new center that is proved to break the placement, or else the first that may.
fn misplaced_among(problem: &Problem, centers: &Centers, interrupt: Interrupt) -> Option<Misplaced> {
    let fixed = problem.fixed().len();
    let open = (problem.fold() > 1).then(|| problem.open_sites()).flatten();
    let mut unused = open.as_ref().map(counted);
    let new = centers.decimals()[fixed..].iter().filter(|_| *problem.placement() != Placement::Anywhere);
    let truths = new.map(|center| match &mut unused {
        Some(unused) => take_one(unused, &center).into(),
        None if interrupt() => Truth::Unknown,
        None => problem.admits(center),
    });
    // `False < Unknown < True`.
    let worst = truths.zip(fixed..).min().filter(|(truth, _)| *truth != Truth::True);
    worst.map(|(truth, index)| Misplaced { index, is_proved: truth == Truth::False })
}

/// `100 (upper - lower) / lower`, rounded up. It is `None` if the quotient is infinite, or too large for a decimal.
fn percent_above(lower: &Decimal, radius: &Bracket) -> Option<Decimal> {
    if radius.upper() <= lower {
        return Some(Decimal::default());
    }
    let excess = radius.upper().to_fraction().plus(&lower.to_fraction().negated());
    let percent = excess.times(&Fraction::integer(100)).times(&lower.to_fraction().recip()?).enclosure().hi();
    Decimal::try_from(percent).is_ok().then(|| Decimal::rounded(percent, PERCENT_DIGITS, Rounding::Up))
}
