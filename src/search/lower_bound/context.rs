//! What the searches for each kind of proof share: the sketch, the budget, bisection on the level, and the rounding of
//! points to the decimals that a proof stores.

use geo_types::Coord;

use super::deadline::Deadline;
use super::target::{BoundTarget, Shortfall};
use crate::geometry::Sketch;
use crate::proof::number::{Decimal, DecimalPoint, Planar, Rounding, Truth};
use crate::proof::optimum::{BoundChecker, FeasibleBoxes, Proof, WeightedPoint};
use crate::proof::{Budget, OutOfWork};
use crate::search::budget::WorkerBudget;

/// Curves are sketched to this share of the region's size. It is well under `PRECISION`, so the sketch costs a bound
/// little.
const FINENESS: f64 = 1e-6;

/// A point of the sketch may move this share of the region's size to a point that is proved to be in the region. That
/// is far more than the sketch's error, so few points are lost.
const SNAPPING: f64 = 1e-4;

/// Bounds by area and by weights are bisected to this share of their value. Each halving costs a whole check, and these
/// bounds are seldom so near the optimum that more digits would matter.
pub const PRECISION: f64 = 1e-4;

/// A bisection first tests the level this share of the way from the proved one to the ceiling. If that fails, the proof
/// gains too little to be worth more checks.
const FIRST_LEVEL_SHARE: f64 = 1e-3;

/// Once the work or the time is spent, a bisection stops at this share instead, which keeps most of the bound for few
/// checks.
const HASTY_PRECISION: f64 = 1e-2;

/// The boundary of the feasible region is held in small disks of this many radii. Centers count as feasible that far
/// outside it, so a larger step weakens the bound.
const FEASIBLE_STEP: f64 = 1.0 / 4096.0;

/// Any step along the boundary is lengthened to give no more than about this many disks, which bounds the work of a
/// check.
const MAX_BOUNDARY_DISKS: f64 = 1e5;

/// A proof's margin is this share of its precision times the radius. The margin comes off the bound, while a smaller
/// one needs longer decimals.
const MARGIN_SHARE: f64 = 0.02;
/// The margin is at least this many rounding errors of a coordinate, or the checker could not prove a point to be
/// within it.
const MARGIN_ROUNDINGS: f64 = 64.0;

/// A trial check is abandoned after this much work. That is well under the checker's own cap, so a proof that is kept
/// can be checked again.
const CHECK_WORK: u64 = 1_500_000_000;

/// The state of one search for a lower bound.
pub struct BoundSearch<'a> {
    pub checker: &'a BoundChecker<'a>,
    pub target: &'a mut dyn BoundTarget,
    pub sketch: Sketch<'a>,
    /// The fixed centers in the sketch.
    pub fixed: Vec<Coord>,
    /// The length of the boundary, to rounding.
    pub perimeter: f64,
    pub budget: WorkerBudget<'a>,
    /// The work that the whole search may take.
    pub allowance: u64,
    deadline: Deadline,
}

/// A point as it is stored in a proof, and as the checker will read it.
pub struct Stored {
    pub decimals: DecimalPoint,
    pub local: Coord,
}

impl<'a> BoundSearch<'a> {
    pub fn new(
        checker: &'a BoundChecker<'a>,
        target: &'a mut dyn BoundTarget,
        budget: WorkerBudget<'a>,
        allowance: u64,
        deadline: Deadline,
    ) -> Self {
        let (sketch, fixed) = match checker.problem().fixed() {
            [] => (Sketch::new(checker.region(), FINENESS), Vec::new()),
            fixed => Sketch::with_centers(checker.region(), FINENESS, fixed),
        };
        let edges = sketch.chains().iter().flat_map(|chain| chain.vertices.windows(2));
        let perimeter = edges.map(|ends| (ends[1] - ends[0]).norm()).sum::<f64>() * sketch.scale();
        Self { checker, target, sketch, fixed, perimeter, budget, allowance, deadline }
    }

    /// The radius of the claim at the ceiling, which sets the scale of steps and spacings.
    pub fn radius(&self) -> f64 {
        self.target.claim(self.target.ceiling()).radius
    }

    /// The share of the work or of the time that is spent.
    pub fn fraction(&self) -> f64 {
        self.budget.fraction().max(self.deadline.share())
    }

    /// About the work that is left before this share of the budget is spent.
    pub fn work_until(&self, fraction: f64) -> f64 {
        ((fraction - self.fraction()) * self.allowance as f64).max(0.0)
    }

    /// Says, on any thread, whether the time is up or the search is cancelled.
    pub fn interrupt(&self) -> impl Fn() -> bool + Sync + use<'a> {
        let deadline = self.deadline;
        let is_cancelled = self.budget.cancellation();
        move || is_cancelled() || deadline.share() >= 1.0
    }

    /// Whether the time is up.
    pub fn is_late(&self) -> bool {
        self.deadline.share() >= 1.0
    }

    /// Whether the proved level is within this precision of the ceiling.
    pub fn is_done(&self, precision: f64) -> bool {
        self.target.between(self.target.proved(), self.target.ceiling(), 0.5, precision).is_none()
    }

    /// Runs a part of the checker and charges its work to the budget. Returns `None` if it passes `CHECK_WORK` or the
    /// time.
    pub fn paid<T>(&mut self, task: impl FnOnce(&mut Budget) -> Result<T, OutOfWork>) -> Option<T> {
        self.paid_up_to(CHECK_WORK, task)
    }

    /// As `paid`, with a lower cap on the work.
    pub fn paid_up_to<T>(&mut self, most: u64, task: impl FnOnce(&mut Budget) -> Result<T, OutOfWork>) -> Option<T> {
        let most = most.min(CHECK_WORK);
        let is_too_late = self.deadline.trial_limit();
        let mut work = Budget::new(most, &is_too_late);
        let outcome = task(&mut work);
        self.budget.spend(work.spent().min(most) as usize);
        outcome.ok()
    }

    /// By bisection, the highest level above the proved one whose claim passes a test.
    pub fn highest(&mut self, mut passes: impl FnMut(&mut Self, Shortfall) -> bool) -> Option<f64> {
        let proved = self.target.proved();
        let mut high = self.target.ceiling();
        // Poor centers give a ceiling so high that even a small share of the way to it cannot be proved.
        let scale = if proved > 0.0 { high.min(4.0 * proved) } else { high };
        let mut low = self.target.between(proved, scale, FIRST_LEVEL_SHARE, PRECISION)?;
        if !passes(self, self.target.claim(low)) {
            return None;
        }
        let precision = |search: &Self| if search.fraction() < 1.0 { PRECISION } else { HASTY_PRECISION };
        while let Some(level) = self.target.between(low, high, 0.5, precision(self)) {
            *(if passes(self, self.target.claim(level)) { &mut low } else { &mut high }) = level;
        }
        Some(low)
    }

    /// A step along the boundary of about this share of a radius, as a short decimal in the units of the coordinates.
    pub fn step(&self, share: f64, radius: f64) -> Decimal {
        let span = self.perimeter.max(self.sketch.scale());
        short((share * radius.min(span)).max(span / MAX_BOUNDARY_DISKS) / self.checker.surface().longest_unit())
    }

    /// How far off the region the points of a proof may be, for a bound of this precision.
    pub fn margin(&self, precision: f64) -> Decimal {
        let bounds = self.checker.region().bounds();
        let wanted = MARGIN_SHARE * precision * self.radius() / self.checker.surface().longest_unit();
        short(wanted.max(MARGIN_ROUNDINGS * f64::EPSILON * bounds.magnitude()))
    }

    /// Moves points of the sketch into the region, and rounds them well within the margin. A point that cannot then be
    /// proved to be within the margin of the region gives `None`.
    pub fn stored(&mut self, points: &[Coord], margin: &Decimal) -> Vec<Option<Stored>> {
        let checker = self.checker;
        let margin = margin.to_f64();
        let local: Vec<_> = points.iter().map(|point| self.sketch.to_local(*point)).collect();
        let leeway = (SNAPPING * checker.region().bounds().extent()).max(margin);
        let region_points = self.paid(|work| checker.oracle().region_points(&local, leeway, work));
        let place = (margin / 2.0).log10().floor() as i32;
        let store = |point: Coord| {
            let decimals = checker.region().to_world(&[point.x, point.y].map(|value| Decimal::near(value, place)));
            Stored { local: checker.region().to_local(std::slice::from_ref(&decimals))[0], decimals }
        };
        let region_points = region_points.unwrap_or_else(|| vec![None; points.len()]);
        let stored: Vec<_> = region_points.into_iter().map(|region_point| Some(store(region_point?.point))).collect();
        // The checker must find them in the region again, which at a cusp or on a thin formula it may not.
        let local: Vec<_> = stored.iter().flatten().map(|point| point.local).collect();
        let mut found =
            self.paid(|work| checker.oracle().region_points(&local, margin, work)).unwrap_or_default().into_iter();
        stored.into_iter().map(|point| point.filter(|_| found.next().flatten().is_some())).collect()
    }

    /// The checker's boxes for where centers may lie, and the step that they were built with. It is `None` if centers
    /// may lie anywhere, or the boxes take too much work.
    pub fn feasible(&mut self) -> Option<(Decimal, FeasibleBoxes<'a>)> {
        let checker = self.checker;
        let step = self.step(FEASIBLE_STEP, self.radius());
        let feasible =
            checker.may_confine_centers().then(|| self.paid(|work| checker.feasible_boxes(step.to_f64(), work)))??;
        Some((step, feasible))
    }

    /// Offers the best bound that weights on points of the sketch prove.
    pub fn offer_weights(&mut self, weighted: &[(Coord, u32)], feasible: Option<&(Decimal, FeasibleBoxes)>) {
        let checker = self.checker;
        let margin = self.margin(PRECISION);
        let (points, weights): (Vec<_>, Vec<_>) = weighted.iter().copied().unzip();
        let stored = self.stored(&points, &margin).into_iter().zip(weights);
        let stored: Vec<_> = stored.filter_map(|(point, weight)| Some((point?, weight))).collect();
        let weighted: Vec<_> = (stored.iter())
            .map(|(point, weight)| WeightedPoint { at: checker.surface().position(point.local), weight: *weight })
            .collect();
        let level = self.highest(|search, Shortfall { count, radius }| {
            let reach = checker.reach(radius, margin.to_f64());
            let feasible = feasible.map(|feasible| &feasible.1);
            search.paid(|work| checker.outweighs(weighted.clone(), feasible, count, reach, work)) == Some(true)
        });
        if let Some(level) = level {
            let points = stored.into_iter().map(|(point, weight)| (point.decimals, weight.into())).collect();
            let proof = Proof::Weights { margin, step: feasible.map(|feasible| feasible.0.clone()), points };
            self.target.offer(checker, level, PRECISION, proof);
        }
    }

    /// Whether a point of the sketch is proved to be in the region.
    pub fn contains(&mut self, point: Coord) -> bool {
        let checker = self.checker;
        let local = self.sketch.to_local(point);
        self.paid(|work| checker.oracle().contains(local, work)) == Some(Truth::True)
    }
}

/// The value rounded up to one significant digit.
fn short(value: f64) -> Decimal {
    Decimal::rounded(value.max(f64::MIN_POSITIVE), 1, Rounding::Up)
}
