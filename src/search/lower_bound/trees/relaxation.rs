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
use super::tune;
use crate::proof::Interrupt;
use crate::proof::optimum::trees::Row;
use crate::search::polish::skyline::{Skyline, dot};

/// It takes at most this many steps. A few tens reach the limit of floats.
const MAX_STEPS: usize = 50;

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
    let mut solution = Solution { weights: vec![0.0; rows.len()], is_binding: vec![false; rows.len()], ..Default::default() };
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
    let step_work = ordering.cost / 4 + pairs / 2 + 7 * unordered.size() + 40 * unordered.sets.len();
    if step_work > limits.step_work {
        return None;
    }
    let mut order = needy.clone();
    needy.iter().zip(&ordering.places).for_each(|(row, place)| order[*place as usize] = *row);
    let columns = in_order(&order);
    let needs: Vec<_> = order.iter().map(|row| f64::from(rows[*row].need)).collect();
    let mut matrix = Skyline::new(ordering.first_columns);
    let mut point = Point::first(&columns, &needs);
    let width = columns.sets.len();
    let mut steps = 0;
    for _ in 0..MAX_STEPS {
        steps += 1;
        solution.work += step_work;
        let value = dot(&needs, &point.dual[width..]);
        let is_done = value > limits.goal || dot(&point.primal, &point.dual) < limits.tolerance;
        if is_done || (limits.interrupt)() || !point.advance(&columns, &mut matrix) {
            break;
        }
    }
    if tune("LOG", 0.0) > 1.0 && needy.len() > 200 {
        eprintln!("  rows {} sets {width} pairs {pairs} chol {} steps {steps}", needy.len(), ordering.cost);
    }
    let (weights, surpluses) = (&point.dual[width..], &point.primal[width..]);
    let is_binding: Vec<_> = weights.iter().zip(surpluses).map(|(weight, surplus)| *weight > tune("BIND", 0.3) * surplus).collect();
    let binding: Vec<_> = weights.iter().zip(&is_binding).map(|(weight, is)| if *is { *weight } else { 0.0 }).collect();
    let [all, binding] = [weights, &binding].map(|weights| columns.raised(weights));
    let [whole, sparse] = [&all, &binding].map(|weights| dot(&needs, weights));
    let is_enough = sparse > limits.goal || sparse.floor() >= whole.floor() && sparse > whole - limits.tolerance;
    let weights = if is_enough { binding } else { all };
    solution.value = dot(&needs, &weights);
    for (place, row) in order.into_iter().enumerate() {
        solution.weights[row] = weights[place];
        solution.is_binding[row] = is_binding[place];
    }
    let shares = columns.sets.iter().copied().zip(point.primal);
    solution.shares = shares.filter(|(_, share)| *share > tune("MINSHARE", 1e-3)).collect();
    Some(solution)
}

impl Point {
    /// Weights that load no set fully, and shares that exceed every need.
    fn first(columns: &Matrix, needs: &[f64]) -> Self {
        let even: Vec<_> = needs.iter().map(|need| need.recip()).collect();
        let weights: Vec<_> = columns.raised(&even).into_iter().map(|weight| tune("W0", 0.6) * weight).collect();
        let counts = columns.covers(&vec![1.0; columns.sets.len()]);
        let share = |column: &[(u32, f32)]| {
            tune("X0", 1.3) * column.iter().map(|(row, _)| needs[*row as usize] / counts[*row as usize]).fold(0.0, f64::max)
        };
        let mut primal: Vec<_> = columns.columns().map(share).collect();
        let covers = columns.covers(&primal);
        primal.extend(covers.iter().zip(needs).map(|(cover, need)| cover - need));
        let mut dual: Vec<_> = columns.loads(&weights).into_iter().map(|load| 1.0 - load).collect();
        dual.extend(weights);
        Self { primal, dual }
    }

    /// Takes one step, unless the normal equations `A (x / s) A' + t / w` cannot be factored.
    fn advance(&mut self, columns: &Matrix, matrix: &mut Skyline) -> bool {
        let width = columns.sets.len();
        let ratios: Vec<_> = self.primal.iter().zip(&self.dual).map(|(primal, dual)| primal / dual).collect();
        columns.write_normal(&ratios, matrix);
        if !matrix.factor(|_| true) {
            return false;
        }
        // The step that changes each product of partners by this much, to first order.
        let towards = |changes: &[f64]| {
            let alone: Vec<_> = changes.iter().zip(&self.dual).map(|(change, dual)| change / dual).collect();
            let covers = columns.covers(&alone);
            let mut weights: Vec<_> = alone[width..].iter().zip(covers).map(|(own, cover)| own - cover).collect();
            matrix.solve(&mut weights);
            let dual: Vec<_> = columns.loads(&weights).into_iter().map(|load| -load).chain(weights.iter().copied()).collect();
            let primal = alone.iter().zip(&ratios).zip(&dual).map(|((own, ratio), dual)| own - ratio * dual).collect();
            Self { primal, dual }
        };
        let products: Vec<_> = self.primal.iter().zip(&self.dual).map(|(primal, dual)| -primal * dual).collect();
        let gap = -products.iter().sum::<f64>();
        let affine = towards(&products);
        let left = self.moved(&affine, self.lengths(&affine, 1.0));
        let aim = (dot(&left.primal, &left.dual) / gap).powi(tune("SIG", 3.0) as i32) * gap / products.len() as f64;
        let second_order = affine.primal.iter().zip(&affine.dual).map(|(primal, dual)| primal * dual);
        let mut changes: Vec<_> = products.iter().zip(second_order).map(|(own, second)| own + aim - second).collect();
        let mut step = towards(&changes);
        let fraction = tune("FRAC", 0.98);
        let mut lengths = self.lengths(&step, fraction);
        // J. Gondzio's correctors (1996) aim a longer step at products that are all near the mean.
        for _ in 0..tune("CORR", 2.0) as usize {
            let trial = self.moved(&step, lengths.map(|length| (length + tune("LONGER", 0.3)).min(1.0)));
            for ((change, primal), dual) in changes.iter_mut().zip(trial.primal).zip(trial.dual) {
                let product = primal * dual;
                *change += (product.clamp(0.1 * aim, 10.0 * aim) - product).max(-10.0 * aim);
            }
            let corrected = towards(&changes);
            let longer = self.lengths(&corrected, fraction);
            if longer[0] + longer[1] < 1.02 * (lengths[0] + lengths[1]) {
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
