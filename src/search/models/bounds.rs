//! Looks for the proofs that use the sites, and for those about a share. The checker decides what is kept.

use geo_types::Coord;

use super::candidates::candidates;
use super::max_cover::MaxCover;
use super::model::{Model, Place, sketch_of};
use super::reach::Reach;
use super::samples::{Extent, for_covering};
use super::site_cover::SiteCover;
use crate::proof::number::{Decimal, DecimalPoint, Planar, Rounding, squared_distance};
use crate::proof::optimum::{BoundChecker, Proof};
use crate::proof::share::Measure;
use crate::proof::{Budget, Covering, NEVER, Objective, Placement};
use crate::search::budget::WorkerBudget;
use crate::search::instance::Instance;
use crate::search::options::Options;
use crate::search::random::generator;

/// A point may move this share of the region's size to one that is proved to be in the region.
const SNAPPING: f64 = 1e-3;

/// The proof's margin is this many rounding errors of a coordinate, and for a curved region this share of its size.
const MARGIN_ROUNDINGS: f64 = 256.0;
const CURVED_MARGIN: f64 = 1e-9;

/// Finding points of the region, or cutting it into parts, is abandoned after this much work.
const MAX_WORK: u64 = 2_000_000_000;

/// The heaviest point of a proof has this weight.
const HEAVIEST: f64 = 1e8;

/// The search for holes that precedes the relaxation gives up after this many steps without a cover.
const STEPS: usize = 2_000;

/// A bound on the radius is first tried this share under the radius, and is bisected to the other.
const JUST_UNDER: f64 = 2e-7;
const PRECISION: f64 = 1e-4;

/// The point that is farthest from allowed sites is sought among this many samples.
const REMOTE_SAMPLES: usize = 5_000;

/// A length or an area is cut into parts of this many radii, but no fewer or more than the two limits.
const PART_STEP: f64 = 0.03;
const PARTS: [usize; 2] = [4_000, 12_000];

/// Prices are not sought if the pairs of a part and a candidate that touches it would be more than this.
const MAX_ENTRIES: usize = 30_000_000;

/// A bound on a share is rounded up to this many digits.
const SHARE_DIGITS: usize = 9;

/// Runs a task on the model of a covering's problem.
fn with_model<T>(covering: &Covering, task: impl FnOnce(&Model, &Extent) -> T) -> T {
    let sketch = sketch_of(covering.problem(), covering.new_count());
    let options = Options::default();
    let model = Model::new(Instance::new(covering.problem(), &options, &sketch), Vec::new());
    task(&model, &Extent::of(&model))
}

/// A margin, and for each point a nearby one that is proved to be within that of the region.
fn near_region(checker: &BoundChecker, points: &[DecimalPoint]) -> (Decimal, Vec<Option<DecimalPoint>>) {
    let region = checker.region();
    let bounds = region.bounds();
    let curved = if region.listed_points().is_some() { 0.0 } else { CURVED_MARGIN * bounds.extent() };
    let rounding = MARGIN_ROUNDINGS * f64::EPSILON * region.surface().period().unwrap_or(bounds.magnitude());
    let margin = Decimal::rounded(curved.max(rounding).max(f64::MIN_POSITIVE), 1, Rounding::Up);
    let found = |points: &[Coord], margin| {
        checker
            .oracle()
            .region_points(points, margin, &mut Budget::new(MAX_WORK, NEVER))
            .unwrap_or_else(|_| vec![None; points.len()])
    };
    let local = region.to_local(points);
    let snapped = found(&local, (SNAPPING * bounds.extent()).max(margin.to_f64())).into_iter().zip(&local).zip(points);
    let moved = snapped.map(|((own, local), written)| match own {
        Some(own) if (own.point - *local).norm() > margin.to_f64() / 4.0 => {
            region.to_world(&Decimal::shortest_point(own.point))
        }
        _ => written.clone(),
    });
    let moved: Vec<_> = moved.collect();
    let checked = found(&region.to_local(&moved), margin.to_f64());
    (margin, moved.into_iter().zip(checked).map(|(point, own)| own.map(|_| point)).collect())
}

fn remote(checker: &BoundChecker, point: DecimalPoint) -> Option<Proof> {
    let (margin, mut points) = near_region(checker, &[point]);
    Some(Proof::Remote { margin, point: points.pop()?? })
}

/// The covering with the proof that the sites cannot serve its witness, if they cannot.
pub fn with_remote_witness(covering: &Covering) -> Option<Covering> {
    let checker = BoundChecker::new(covering.problem(), NEVER);
    covering.with_unreachable(&checker, remote(&checker, Decimal::shortest_point(covering.witness().point))?).ok()
}

/// A proof that many of the listed sites are needed at a radius. The search for it ends at `enough` of them.
fn weights(
    covering: &Covering,
    checker: &BoundChecker,
    (model, extent): (&Model, &Extent),
    radius: &Decimal,
    enough: usize,
    budget: &mut WorkerBudget,
) -> Proof {
    let start = model.adopt(&covering.centers().decimals()[covering.fixed_count()..]);
    let mut cover = SiteCover::new(model, extent, radius, &[], &start);
    if let Some(proof) = cover.unserved.clone().and_then(|place| remote(checker, place.written)) {
        return proof;
    }
    // The holes that too few disks leave are the samples that matter.
    if model.points.as_ref().is_none_or(|points| points.len() > cover.samples.len()) {
        cover.cover_with(enough.saturating_sub(1), STEPS, &mut generator(0, 0), budget);
    }
    let (weights, _) = cover.cover.relaxation(enough, budget);
    let unit = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max) / HEAVIEST;
    let weighted =
        cover.samples.into_iter().zip(weights).map(|(place, weight)| (place.written, (weight / unit) as u32));
    let (points, weights): (Vec<_>, Vec<_>) = weighted.filter(|own| own.1 > 0).unzip();
    let (margin, points) = near_region(checker, &points);
    let points = points.into_iter().zip(weights).filter_map(|(point, weight)| Some((point?, weight.into()))).collect();
    Proof::Weights { margin, step: None, points }
}

/// The greatest number up to `most` that passes a test, with what the test gave. Zero must not be tried.
fn greatest<T>(most: usize, mut test: impl FnMut(usize) -> Option<T>) -> Option<T> {
    let mut passed = (0, None);
    let mut failed = most + 1;
    let mut trial = most;
    while passed.0 < trial && trial < failed {
        match test(trial) {
            Some(found) => passed = (trial, Some(found)),
            None => failed = trial,
        }
        // The answer is usually near the top, so the steps down start small.
        trial = if passed.1.is_some() {
            passed.0.midpoint(failed)
        } else {
            failed.saturating_sub(most + 1 - failed).max(failed / 2)
        };
    }
    passed.1
}

/// The covering with a lower bound on the number of listed sites.
pub fn count_of_sites(covering: &Covering, checker: &BoundChecker, budget: &mut WorkerBudget) -> Option<Covering> {
    let radius = covering.problem().objective().radius()?;
    let count = covering.new_count();
    let proof =
        with_model(covering, |model, extent| weights(covering, checker, (model, extent), radius, count, budget));
    greatest(count, |needed| covering.with_fewest(checker, needed, proof.clone()).ok())
}

/// The covering with a lower bound on the radius that its sites allow.
pub fn radius_by_sites(covering: &Covering, checker: &BoundChecker, budget: &mut WorkerBudget) -> Option<Covering> {
    let count = covering.new_count();
    let size = covering.problem().new_size();
    let under = |radius: f64| Decimal::rounded(radius, 9, Rounding::Down);
    with_model(covering, |model, extent| {
        if model.listed.is_none() {
            let samples = for_covering(model, extent, extent.spacing_for(REMOTE_SAMPLES), usize::MAX);
            let remoteness = |place: &Place| {
                let to_site = model.metric().distance(place.point, model.nearest_feasible(place.point)) / size;
                let to_fixed =
                    model.fixed_balls.iter().map(|ball| squared_distance(ball.at, place.at).sqrt() / ball.size);
                to_fixed.fold(to_site, f64::min)
            };
            let (distance, place) =
                samples.into_iter().map(|place| (remoteness(&place), place)).max_by(|a, b| a.0.total_cmp(&b.0))?;
            let proof = remote(checker, place.written).filter(|_| distance > 0.0)?;
            let bound = |share: f64| {
                covering.with_optimum(checker, under(distance * model.sketch().scale() * share), proof.clone()).ok()
            };
            return [1e-6, 1e-4, 1e-2].into_iter().find_map(|loss| bound(1.0 - loss));
        }
        let mut best = None;
        let mut proved = 0.0;
        let mut failed = covering.radius().lower().to_f64();
        let mut trial = failed * (1.0 - JUST_UNDER);
        while failed - proved > PRECISION * failed && (best.is_none() && !budget.is_interrupted() || !budget.is_spent())
        {
            let radius = under(trial);
            let proof = weights(
                covering,
                checker,
                (model, extent),
                &Decimal::shortest(checker.new_radius(&radius)),
                count + 1,
                budget,
            );
            match covering.with_optimum(checker, radius, proof) {
                Ok(bounded) => {
                    best = Some(bounded);
                    proved = trial;
                }
                Err(_) => failed = trial,
            }
            trial = if best.is_some() { proved.midpoint(failed) } else { 0.9 * failed };
            budget.spend(1_000_000);
        }
        best
    })
}

/// The parts of a region, and which candidates touch each.
struct Priced {
    step: Decimal,
    places: Vec<DecimalPoint>,
    cover: MaxCover,
    /// The share of the region that is in no part.
    rest: f64,
}

impl Priced {
    fn new(model: &Model, extent: &Extent, checker: &BoundChecker, radius: &Decimal) -> Option<Self> {
        let region = checker.region();
        let scale = model.sketch().scale();
        let radius = checker.new_radius(radius);
        let spacing = |parts: usize| {
            if extent.area > 0.0 { (extent.area / parts as f64).sqrt() } else { extent.spacing_for(parts) }
        };
        let step = (PART_STEP * radius / scale).clamp(spacing(PARTS[1]), spacing(PARTS[0]));
        let step = Decimal::rounded(step * scale / region.surface().longest_unit(), 2, Rounding::Down);
        let parts =
            checker.parts(step.to_f64(), &mut Budget::new(MAX_WORK, NEVER)).ok().filter(|parts| !parts.is_empty())?;
        let places: Vec<_> = parts.iter().map(|part| region.to_world(&Decimal::shortest_point(part.place))).collect();
        let in_parts: f64 = parts.iter().map(|part| part.measure).sum();
        let total =
            if Measure::of(region) == Measure::Area { (extent.area * scale * scale).max(in_parts) } else { in_parts };
        let reach = radius + parts.iter().map(|part| part.radius).fold(0.0, f64::max);
        let samples = model.adopt(&places);
        let reach = Reach::new(model, candidates(model, &samples, reach / scale), &Decimal::shortest(reach));
        let samples: Vec<_> =
            samples.into_iter().zip(&parts).map(|(place, part)| (place, part.measure / total)).collect();
        (reach.entries(&samples) <= MAX_ENTRIES).then(|| Self {
            step,
            places,
            cover: reach.max_cover(&samples),
            rest: 1.0 - in_parts / total,
        })
    }

    /// Prices for `count` disks, from steps that aim at a share.
    fn proof(&self, count: usize, fold: usize, goal: f64, budget: &mut WorkerBudget) -> Proof {
        let (prices, _) = self.cover.prices(count, fold as u32, goal - self.rest, budget);
        let prices = prices.into_iter().map(|price| Decimal::near(price, -9));
        Proof::Prices { step: self.step.clone(), points: self.places.iter().cloned().zip(prices).collect() }
    }
}

/// Runs a task with the parts for prices, if they are affordable. Only listed sites tighten that proof, so other
/// constraints on placement are left out.
fn with_priced<T>(
    covering: &Covering,
    checker: &BoundChecker,
    radius: &Decimal,
    task: impl FnOnce(Option<&Priced>) -> T,
) -> T {
    let problem = covering.problem().clone();
    let problem = if problem.has_listed_sites() { problem } else { problem.with_placement(Placement::Anywhere) };
    let sketch = sketch_of(&problem, covering.new_count());
    let options = Options::default();
    let model = Model::new(Instance::new(&problem, &options, &sketch), Vec::new());
    task(Priced::new(&model, &Extent::of(&model), checker, radius).as_ref())
}

/// The proof by area takes no step for a share.
fn by_area() -> Proof {
    Proof::Area { step: Decimal::default() }
}

/// The covering with a share that no as many disks exceed.
pub fn largest_share(covering: &Covering, checker: &BoundChecker, budget: &mut WorkerBudget) -> Option<Covering> {
    let covered = covering.covered()?;
    let count = covering.new_count();
    let goal = covered.share().lower().to_f64();
    let by_prices = (goal < 1.0).then(|| {
        with_priced(covering, checker, covered.radius(), |priced| {
            priced.map(|priced| priced.proof(count, covering.problem().fold(), goal, budget))
        })
    });
    let bound = |proof: Proof| Some((checker.most_covered(&proof, count, covered.radius())?, proof));
    let bounds = [Proof::None, by_area()].into_iter().chain(by_prices.flatten()).filter_map(bound);
    let (most, proof) = bounds.min_by(|a, b| a.0.total_cmp(&b.0))?;
    // The checker compares the float under the decimal.
    let most = Decimal::rounded(most.max(0.0).next_up(), SHARE_DIGITS, Rounding::Up).min(1.into());
    covering.with_most(checker, most, proof).ok()
}

/// The covering with a lower bound on the number of disks that its share takes.
pub fn count_for_share(covering: &Covering, checker: &BoundChecker, budget: &mut WorkerBudget) -> Option<Covering> {
    let Objective::FewestForShare(radius, wanted) = covering.problem().objective() else { return None };
    let count = covering.new_count();
    let first = greatest(count, |needed| covering.with_fewest(checker, needed, by_area()).ok());
    let proved = first.as_ref().and_then(Covering::count_needed).unwrap_or(0);
    if proved == count {
        return first;
    }
    let fold = covering.problem().fold();
    let better = with_priced(covering, checker, radius, |priced| {
        let priced = priced?;
        let mut proof = None;
        greatest(count - proved, |more| {
            let needed = proved + more;
            // Prices for one count are good for its neighbours, so the last ones serve once the work is spent.
            if proof.is_none() || !budget.is_spent() {
                proof = Some(priced.proof(needed - 1, fold, wanted.to_f64() * (1.0 - 0.5 / needed as f64), budget));
            }
            covering.with_fewest(checker, needed, proof.clone()?).ok()
        })
    });
    better.or(first)
}
