//! The linear relaxation of a covering program, by a primal-dual interior point method (S. Mehrotra, "On the
//! implementation of a primal-dual interior point method", 1992).
//!
//! ```text
//! covering:  minimize sum x         with  A x - t = need,   x, t >= 0      x are the shares of the sets
//! packing:   maximize need · w      with  A'w + s = 1,      w, s >= 0      w are the weights of the rows
//! ```
//!
//! Both stay feasible throughout, so the weights give a bound whenever it stops. A solution from the middle of the
//! optimal face also needs fewer rounds of new points than a vertex would.

use super::matrix::Matrix;
use super::ordering::Ordering;
use crate::proof::Interrupt;
use crate::proof::optimum::trees::Row;
use crate::search::skyline::{Skyline, dot};

/// It takes at most this many steps. A few tens reach the limit of floats.
const MAX_STEPS: usize = 50;

/// The first weights load no set by more than the first of these, and the first shares give each row at least the second
/// times its need. That is well inside both programs.
const FIRST_LOAD: f64 = 0.6;
const FIRST_COVER: f64 = 1.3;

/// A step goes this share of the way to where a variable would be zero.
const STEP_SHARE: f64 = 0.98;

/// A step gets up to this many correctors, each of which tries to lengthen it by this much. They are far cheaper than
/// another step.
const CORRECTORS: usize = 2;
const LENGTHENING: f64 = 0.3;
/// A corrector brings each product to within this factor of the aim, and is kept if it gains the second.
const SPREAD: f64 = 10.0;
const MIN_GAIN: f64 = 1.02;

/// A row seems to bind if its weight is above this many times its surplus. One of the two tends to zero.
const BINDING: f64 = 0.3;

/// Smaller shares are left out of a solution.
const MIN_SHARE: f64 = 1e-3;

/// A step takes a unit of work for this many multiplications of the factorization, and for this many pairs of entries of
/// a column. Each entry and each column adds the other two.
const STEP_WORK: [usize; 4] = [4, 2, 7, 40];

/// When to stop: at a value above `goal`, or within `tolerance` of the optimum.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    pub goal: f64,
    pub tolerance: f64,
    /// The most work of one step.
    pub step_work: usize,
    pub interrupt: Interrupt<'a>,
}

#[derive(Clone, Default)]
pub struct Solution {
    /// For each row. They load no set by more than 1.
    pub weights: Vec<f64>,
    /// The number of disks that the weights show to be needed.
    pub value: f64,
    /// For each row, whether it seems to have weight in the optimum.
    pub is_binding: Vec<bool>,
    /// The sets that seem to be used, each with its share.
    pub shares: Vec<(u32, f64)>,
    pub work: usize,
}

/// The variables `x` and then `t`, and their partners `s` and then `w`.
struct Point {
    primal: Vec<f64>,
    dual: Vec<f64>,
}

/// `None` if a step would take too much work.
pub fn solve(rows: &[&Row], is_excluded: &[bool], limits: Limits) -> Option<Solution> {
    let is_open = |entry: &&(u32, u32)| !is_excluded[entry.0 as usize];
    let mut solution =
        Solution { weights: vec![0.0; rows.len()], is_binding: vec![false; rows.len()], ..Default::default() };
    let needy: Vec<_> = (0..rows.len()).filter(|row| rows[*row].need > 0).collect();
    if let Some(&row) = needy.iter().find(|row| !rows[**row].entries.iter().any(|entry| is_open(&entry))) {
        solution.weights[row] = 1.0;
        return Some(Solution { value: f64::INFINITY, ..solution });
    } else if needy.is_empty() {
        return Some(solution);
    }
    let in_order = |order: &[usize]| Matrix::new(&order.iter().map(|row| rows[*row]).collect::<Vec<_>>(), is_excluded);
    let unordered = in_order(&needy);
    let pairs: usize = unordered.columns().map(|column| column.len().pow(2) / 2).sum();
    if pairs > limits.step_work {
        return None;
    }
    let ordering = Ordering::new(&unordered.neighbours());
    let step_work = ordering.cost / STEP_WORK[0]
        + pairs / STEP_WORK[1]
        + STEP_WORK[2] * unordered.size()
        + STEP_WORK[3] * unordered.sets.len();
    if step_work > limits.step_work {
        return None;
    }
    let mut order = needy.clone();
    needy.iter().zip(&ordering.places).for_each(|(row, place)| order[*place as usize] = *row);
    let matrix = in_order(&order);
    let needs: Vec<_> = order.iter().map(|row| f64::from(rows[*row].need)).collect();
    let mut normal = Skyline::new(ordering.first_columns);
    let mut point = Point::first(&matrix, &needs);
    let width = matrix.sets.len();
    for _ in 0..MAX_STEPS {
        solution.work += step_work;
        let value = dot(&needs, &point.dual[width..]);
        let is_done = value > limits.goal || dot(&point.primal, &point.dual) < limits.tolerance;
        if is_done || (limits.interrupt)() || !point.advance(&matrix, &mut normal) {
            break;
        }
    }
    let weights = &point.dual[width..];
    let surpluses = &point.primal[width..];
    let is_binding: Vec<_> =
        weights.iter().zip(surpluses).map(|(weight, surplus)| *weight > BINDING * surplus).collect();
    let binding: Vec<_> = weights.iter().zip(&is_binding).map(|(weight, is)| if *is { *weight } else { 0.0 }).collect();
    let [all, binding] = [weights, &binding].map(|weights| matrix.raised(weights));
    let [whole, sparse] = [&all, &binding].map(|weights| dot(&needs, weights));
    // Without the rows that do not bind, a proof is shorter and may fall into more pieces.
    let is_enough = sparse > limits.goal || sparse.floor() >= whole.floor() && sparse > whole - limits.tolerance;
    let weights = if is_enough { binding } else { all };
    solution.value = dot(&needs, &weights);
    for (place, row) in order.into_iter().enumerate() {
        solution.weights[row] = weights[place];
        solution.is_binding[row] = is_binding[place];
    }
    let shares = matrix.sets.iter().copied().zip(point.primal);
    solution.shares = shares.filter(|(_, share)| *share > MIN_SHARE).collect();
    Some(solution)
}

impl Point {
    /// Weights that load no set fully, and shares that exceed every need.
    fn first(matrix: &Matrix, needs: &[f64]) -> Self {
        let even: Vec<_> = needs.iter().map(|need| need.recip()).collect();
        let weights: Vec<_> = matrix.raised(&even).into_iter().map(|weight| FIRST_LOAD * weight).collect();
        let counts = matrix.covers(&vec![1.0; matrix.sets.len()]);
        let share = |column: &[(u32, f32)]| {
            FIRST_COVER * column.iter().map(|(row, _)| needs[*row as usize] / counts[*row as usize]).fold(0.0, f64::max)
        };
        let mut primal: Vec<_> = matrix.columns().map(share).collect();
        let covers = matrix.covers(&primal);
        primal.extend(covers.iter().zip(needs).map(|(cover, need)| cover - need));
        let mut dual: Vec<_> = matrix.loads(&weights).into_iter().map(|load| 1.0 - load).collect();
        dual.extend(weights);
        Self { primal, dual }
    }

    /// Takes one step, unless the normal equations `A (x / s) A' + t / w` cannot be factored.
    fn advance(&mut self, matrix: &Matrix, normal: &mut Skyline) -> bool {
        let width = matrix.sets.len();
        let ratios: Vec<_> = self.primal.iter().zip(&self.dual).map(|(primal, dual)| primal / dual).collect();
        matrix.write_normal(&ratios, normal);
        if !normal.factor(|_| true) {
            return false;
        }
        // The step that changes each product of partners by this much, to first order.
        let towards = |changes: &[f64]| {
            let alone: Vec<_> = changes.iter().zip(&self.dual).map(|(change, dual)| change / dual).collect();
            let covers = matrix.covers(&alone);
            let mut weights: Vec<_> = alone[width..].iter().zip(covers).map(|(own, cover)| own - cover).collect();
            normal.solve(&mut weights);
            let dual: Vec<_> =
                matrix.loads(&weights).into_iter().map(|load| -load).chain(weights.iter().copied()).collect();
            let primal = alone.iter().zip(&ratios).zip(&dual).map(|((own, ratio), dual)| own - ratio * dual).collect();
            Self { primal, dual }
        };
        let products: Vec<_> = self.primal.iter().zip(&self.dual).map(|(primal, dual)| -primal * dual).collect();
        let gap = -products.iter().sum::<f64>();
        let affine = towards(&products);
        let left = self.moved(&affine, self.lengths(&affine, 1.0));
        let aim = (dot(&left.primal, &left.dual) / gap).powi(3) * gap / products.len() as f64;
        if !aim.is_normal() || aim < 0.0 {
            return false;
        }
        let second_order = affine.primal.iter().zip(&affine.dual).map(|(primal, dual)| primal * dual);
        let mut changes: Vec<_> = products.iter().zip(second_order).map(|(own, second)| own + aim - second).collect();
        let mut step = towards(&changes);
        let mut lengths = self.lengths(&step, STEP_SHARE);
        // J. Gondzio's correctors (1996) aim a longer step at products that are all near the mean.
        for _ in 0..CORRECTORS {
            let trial = self.moved(&step, lengths.map(|length| (length + LENGTHENING).min(1.0)));
            for ((change, primal), dual) in changes.iter_mut().zip(trial.primal).zip(trial.dual) {
                let product = primal * dual;
                *change += (product.clamp(aim / SPREAD, SPREAD * aim) - product).max(-SPREAD * aim);
            }
            let corrected = towards(&changes);
            let longer = self.lengths(&corrected, STEP_SHARE);
            if longer[0] + longer[1] < MIN_GAIN * (lengths[0] + lengths[1]) {
                break;
            }
            step = corrected;
            lengths = longer;
        }
        let next = self.moved(&step, lengths);
        let is_sound = next.primal.iter().chain(&next.dual).all(|value| *value > 0.0 && value.is_finite());
        if is_sound {
            *self = next;
        }
        is_sound
    }

    /// The lengths of a primal and a dual step that go this share of the way to the first zero, and at most 1.
    fn lengths(&self, step: &Self, share: f64) -> [f64; 2] {
        [(&self.primal, &step.primal), (&self.dual, &step.dual)].map(|(values, changes)| {
            share / values.iter().zip(changes).map(|(value, change)| -change / value).fold(share, f64::max)
        })
    }

    fn moved(&self, step: &Self, [primal, dual]: [f64; 2]) -> Self {
        let along = |values: &[f64], changes: &[f64], length: f64| {
            values.iter().zip(changes).map(|(value, change)| value + length * change).collect()
        };
        Self { primal: along(&self.primal, &step.primal, primal), dual: along(&self.dual, &step.dual, dual) }
    }
}
