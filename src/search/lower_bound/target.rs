//! What a lower bound is sought on: the radius for a given number of disks, or the number for a given radius.
//!
//! Both rest on claims that so many disks of some radius do not cover the region. So the searches work with a "level",
//! which is the radius or the count that would be the bound, and a `BoundTarget` turns it into a claim.

use crate::proof::Covering;
use crate::proof::number::{Decimal, Rounding};
use crate::proof::optimum::{BoundChecker, Proof};

/// The claim that `count` new disks of `radius` are not enough. Where a point needs K disks, they are a K-th of all.
#[derive(Clone, Copy, Debug)]
pub struct Shortfall {
    pub count: usize,
    pub radius: f64,
}

/// A quantity to bound from below, with the best bound so far.
pub trait BoundTarget {
    /// The best level that is proved.
    fn proved(&self) -> f64;

    /// A level that cannot be proved, so that bisection stays under it.
    fn ceiling(&self) -> f64;

    /// Records that the covering's number of disks can cover with about this radius. A bound on the radius takes it as
    /// its ceiling, if it is lower.
    fn cap_radius(&mut self, radius: f64);

    /// The claim that would prove a level.
    fn claim(&self, level: f64) -> Shortfall;

    /// The number of new disks that a level rules out, whatever the fold.
    fn too_few(&self, level: f64) -> usize;

    /// The highest level that is worth trying, to this precision.
    fn top(&self, precision: f64) -> f64;

    /// Whether all levels have the same radius.
    fn is_count(&self) -> bool;

    /// The level to expect if about `disks` disks of this radius are needed, and their number goes as `1 / radius^2`.
    fn level_for(&self, disks: f64, radius: f64) -> f64;

    /// A level at `share` of the way between two, unless they agree to this precision.
    fn between(&self, low: f64, high: f64, share: f64, precision: f64) -> Option<f64>;

    /// Keeps the level, rounded down to a tenth of this precision, if it is an improvement and the checker accepts the
    /// proof.
    fn offer(&mut self, checker: &BoundChecker, level: f64, precision: f64, proof: Proof);
}

pub struct RadiusTarget {
    ceiling: f64,
    pub best: Covering,
}

impl RadiusTarget {
    pub fn new(covering: &Covering, checker: &BoundChecker) -> Self {
        let trivial =
            covering.radius_needed().is_none().then(|| covering.with_optimum(checker, Decimal::default(), Proof::None));
        Self {
            ceiling: covering.radius().upper().to_f64(),
            best: trivial.and_then(Result::ok).unwrap_or_else(|| covering.clone()),
        }
    }
}

impl BoundTarget for RadiusTarget {
    fn proved(&self) -> f64 {
        self.best.radius_needed().map_or(0.0, Decimal::to_f64)
    }

    fn ceiling(&self) -> f64 {
        self.ceiling
    }

    fn cap_radius(&mut self, radius: f64) {
        // Sites may keep the disks from reaching it.
        if self.best.problem().sites().is_none() {
            self.ceiling = self.ceiling.min(radius / self.best.problem().new_size());
        }
    }

    fn claim(&self, radius: f64) -> Shortfall {
        let problem = self.best.problem();
        Shortfall { count: self.best.new_count().div_ceil(problem.fold()), radius: radius * problem.new_size() }
    }

    fn too_few(&self, _: f64) -> usize {
        self.best.new_count()
    }

    fn top(&self, precision: f64) -> f64 {
        self.ceiling * (1.0 - precision)
    }

    fn is_count(&self) -> bool {
        false
    }

    fn level_for(&self, disks: f64, radius: f64) -> f64 {
        let unit = self.claim(1.0);
        radius / unit.radius * (disks / unit.count as f64).sqrt()
    }

    fn between(&self, low: f64, high: f64, share: f64, precision: f64) -> Option<f64> {
        (high - low > precision * high).then_some(low + share * (high - low))
    }

    fn offer(&mut self, checker: &BoundChecker, level: f64, precision: f64, proof: Proof) {
        let lower = Decimal::rounded(level.next_down(), (2.0 - precision.log10()).round() as usize, Rounding::Down);
        if Some(&lower) > self.best.radius_needed()
            && let Ok(better) = self.best.with_optimum(checker, lower, proof)
        {
            self.best = better;
        }
    }
}

pub struct CountTarget {
    radius: f64,
    pub best: Covering,
}

impl CountTarget {
    /// Returns `None` if the covering has no radius to count disks for.
    pub fn new(covering: &Covering, checker: &BoundChecker) -> Option<Self> {
        let best = if covering.count_needed().is_some() {
            covering.clone()
        } else {
            let least = covering.problem().fold().saturating_sub(covering.fixed_count());
            [least, 0].into_iter().find_map(|count| covering.with_fewest(checker, count, Proof::None).ok())?
        };
        Some(Self { radius: checker.new_radius(covering.problem().objective().radius()?), best })
    }
}

impl BoundTarget for CountTarget {
    fn proved(&self) -> f64 {
        self.best.count_needed().unwrap_or(0) as f64
    }

    fn ceiling(&self) -> f64 {
        self.best.new_count() as f64 + 1.0
    }

    fn cap_radius(&mut self, _: f64) {}

    fn claim(&self, level: f64) -> Shortfall {
        Shortfall {
            count: (level as usize).saturating_sub(1).div_ceil(self.best.problem().fold()),
            radius: self.radius,
        }
    }

    fn too_few(&self, level: f64) -> usize {
        (level as usize).saturating_sub(1)
    }

    fn top(&self, _: f64) -> f64 {
        self.best.new_count() as f64
    }

    fn is_count(&self) -> bool {
        true
    }

    fn level_for(&self, disks: f64, _: f64) -> f64 {
        disks * self.best.problem().fold() as f64 + 1.0
    }

    fn between(&self, low: f64, high: f64, share: f64, _: f64) -> Option<f64> {
        Some((low + share * (high - low)).floor().max(low + 1.0)).filter(|level| *level < high)
    }

    fn offer(&mut self, checker: &BoundChecker, level: f64, _: f64, proof: Proof) {
        if level > self.proved()
            && let Ok(better) = self.best.with_fewest(checker, level as usize, proof)
        {
            self.best = better;
        }
    }
}
