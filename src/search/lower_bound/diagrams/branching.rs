//! Chooses the question to ask of a diagram that is not yet refuted.
//!
//! The cells along the boundary come first, and then the triangles inside. A stretch is halved, or a corner's cell is
//! asked for, only when the relaxed placement takes advantage of not knowing. Where several questions are alike, the
//! programs of their answers are solved to compare them, which integer programming calls strong branching.

use geo_types::Coord;

use super::outline::Outline;
use super::program::{Program, Solution};
use crate::proof::number::Planar;
use crate::proof::optimum::diagrams::{Diagram, MAX_MARKS, Question};

/// A program is solved until its bounds differ by this share of their distance from the aim. Fewer steps give forces
/// that need more digits, and a worse order of the open diagrams.
const TOLERANCE: f64 = 0.2;

/// Lengths under this many radii are lost in the rounding of the solver.
const NOISE: f64 = 1e-9;

/// A stretch is halved before the holes are filled if the boundary promises this many times the radius that is lacking.
/// The promise is too high, since breakpoints slide.
const PROMISE: f64 = 1.5;

/// A breakpoint counts as bearing this much more than its share of the load, so that an idle one is halved in the end.
const IDLE_LOAD: f64 = 0.01;

/// This many edges of holes are compared. More make the tree hardly smaller.
const EDGES_TRIED: usize = 2;

/// To compare questions, a refuted answer costs the first of these. An open one costs the second more, and the third
/// times the share of the radius that it lacks. The size of the tree depends little on them.
const COSTS: [f64; 3] = [0.1, 0.5, 20.0];

/// The work of testing one side or corner of the polygon.
const CORNER_WORK: usize = 3;

pub struct Brancher<'a> {
    outline: &'a Outline,
    anchors: &'a [usize],
    count: usize,
    aim: f64,
    program: Program<'a>,
}

pub struct Branch {
    pub question: Question,
    pub answers: Vec<(Diagram, Solution)>,
}

/// What came of looking at a diagram.
pub struct Finding {
    /// It is `None` if no question would help.
    pub branch: Option<Branch>,
    /// About a radius at which the polygon can be covered, or infinity.
    pub covering: f64,
}

/// Where a placement falls short of covering the boundary.
#[derive(Default)]
struct Flaws {
    /// The greatest depth of a breakpoint inside the polygon.
    depth: f64,
    /// About how much the radius would grow if the breakpoints were on the boundary.
    promise: f64,
    for_depth: Option<Question>,
    /// How far the worst corner is outside the disk of its cell.
    exposure: f64,
    for_exposure: Option<Question>,
}

impl<'a> Brancher<'a> {
    pub fn new(outline: &'a Outline, anchors: &'a [usize], count: usize, aim: f64) -> Self {
        Self { outline, anchors, count, aim, program: Program::new(outline) }
    }

    /// The work since this was last called.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.program.work)
    }

    pub fn solve(&mut self, diagram: &Diagram) -> Solution {
        let aim = self.aim;
        self.program.solve(diagram, |lower, upper| upper - lower < (TOLERANCE * (lower - aim).abs()).max(NOISE))
    }

    pub fn solve_fully(&mut self, diagram: &Diagram) -> Solution {
        self.program.solve(diagram, |lower, upper| upper - lower < NOISE)
    }

    pub fn examine(&mut self, diagram: &Diagram) -> Finding {
        // The anchors come first and in order, so the corners that are marked count them. The first corner is two
        // marks.
        let corners = diagram.marks().iter().filter(|mark| mark.is_corner());
        let (questions, covering) = match self.anchors.get(corners.count() - 2) {
            _ if diagram.marks().len() > MAX_MARKS => (Vec::new(), f64::INFINITY),
            Some(&corner) => (vec![Question::Owner { corner }], f64::INFINITY),
            None if diagram.open_gaps().next().is_some() => {
                (diagram.open_gaps().map(|mark| Question::Exit { mark }).collect(), f64::INFINITY)
            }
            None => self.questions_by_placement(diagram),
        };
        Finding { branch: self.cheapest(diagram, questions), covering }
    }

    /// For a diagram without an open gap, the questions to choose from and the radius of any covering that it gives.
    fn questions_by_placement(&mut self, diagram: &Diagram) -> (Vec<Question>, f64) {
        let is_whole = diagram.holes().is_empty();
        let mut solution = self.solve(diagram);
        if solution.joints.is_empty() {
            return (Vec::new(), f64::INFINITY);
        }
        let mut flaws = self.flaws(diagram, &solution);
        // A loose solution can hide the flaws of the best one, or understate a covering.
        if is_whole && flaws.depth.max(flaws.exposure) < solution.upper - solution.lower {
            solution = self.solve_fully(diagram);
            flaws = self.flaws(diagram, &solution);
        }
        let question = match flaws {
            Flaws { exposure, depth, .. } if is_whole && exposure > depth => flaws.for_exposure,
            Flaws { promise, .. } if is_whole || promise > PROMISE * (self.aim - solution.lower) => flaws.for_depth,
            _ => None,
        };
        let questions = question.map_or_else(|| self.apexes(diagram, &solution.centers), |question| vec![question]);
        (questions, if is_whole { solution.upper + flaws.depth.max(flaws.exposure) } else { f64::INFINITY })
    }

    fn flaws(&mut self, diagram: &Diagram, solution: &Solution) -> Flaws {
        let Outline { corners, sides } = self.outline;
        self.program.work += 2 * CORNER_WORK * corners.len();
        let marks = diagram.marks();
        let halving =
            |mark: usize| Question::Side { mark, corner: marks[mark].first.midpoint(marks[mark].last).into() };
        let mut flaws = Flaws::default();
        let mut heaviest = 0.0;
        let mut bars = solution.forces.iter().copied();
        // The first corner after the last mark, where that is placed.
        let mut next = 1;
        for ((index, mark), &place) in marks.iter().enumerate().skip(1).zip(&solution.joints) {
            let [first, last] = [mark.first, mark.last].map(usize::from);
            let load = bars.by_ref().take(if mark.is_corner() { 1 } else { 2 }).fold(Coord::zero(), |sum, f| sum + f);
            let depths = (first..last).map(|side| (sides[side].clearance(place), side));
            let (depth, side) = depths.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, first));
            let center = solution.centers[usize::from(mark.before)];
            let passed = (next..side + usize::from(!mark.is_corner())).map(|at| (corners[at] - center, at));
            if let Some((span, corner)) = passed.max_by(|a, b| a.0.norm_squared().total_cmp(&b.0.norm_squared()))
                && span.norm() - solution.upper > flaws.exposure.max(NOISE)
            {
                flaws.exposure = span.norm() - solution.upper;
                // Asking for its cell would also branch on wasted cells, so a stretch that holds it is halved first.
                let holds = |mark: &usize| (marks[*mark].first + 1..marks[*mark].last).contains(&(corner as u16));
                flaws.for_exposure =
                    Some([index - 1, index].into_iter().find(holds).map_or(Question::Owner { corner }, halving));
            }
            next = side + 1;
            if depth > NOISE && last - first > 1 {
                flaws.depth = flaws.depth.max(depth);
                flaws.promise += depth * load.norm();
                if depth * (load.norm() + IDLE_LOAD) > heaviest {
                    heaviest = depth * (load.norm() + IDLE_LOAD);
                    flaws.for_depth = Some(halving(index));
                }
            }
        }
        flaws
    }

    /// The edges of holes that the fewest cells are near enough to make a triangle with.
    fn apexes(&self, diagram: &Diagram, centers: &[Coord]) -> Vec<Question> {
        let mut scored = Vec::new();
        for (hole, cycle) in diagram.holes().iter().enumerate() {
            let center = |index: usize| centers[usize::from(cycle[index % cycle.len()])];
            // Each edge then has the same answers.
            let is_plain = cycle.len() == 3 || (cycle.len() == 4 && diagram.cells() == self.count);
            for edge in 0..if is_plain { 1 } else { cycle.len() } {
                // It falls steeply as a side of the triangle grows past a radius.
                let nearness = |apex: usize| {
                    let [a, b] = [edge, edge + 1].map(|end| (center(apex) - center(end)).norm_squared());
                    (1.0 + a.max(b)).powi(4).recip()
                };
                scored.push(((edge + 2..edge + cycle.len()).map(nearness).sum::<f64>(), Question::Apex { hole, edge }));
            }
        }
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        scored.into_iter().take(EDGES_TRIED).map(|scored| scored.1).collect()
    }

    /// The question whose answers cost least. It stops at one whose answers are all refuted.
    fn cheapest(&mut self, diagram: &Diagram, questions: Vec<Question>) -> Option<Branch> {
        let [refuted, open, lacking] = COSTS;
        let mut best = None;
        let mut least = f64::INFINITY;
        'questions: for question in questions {
            let mut cost = 0.0;
            let mut answers = Vec::new();
            for answer in diagram.answers(question, self.count)? {
                let solution = self.solve(&answer);
                let share = 1.0 - solution.lower / self.aim;
                cost += refuted + if share < 0.0 { 0.0 } else { open + lacking * share };
                if cost >= least {
                    continue 'questions;
                }
                answers.push((answer, solution));
            }
            let is_final = answers.iter().all(|answer| answer.1.lower > self.aim);
            least = cost;
            best = Some(Branch { question, answers });
            if is_final {
                break;
            }
        }
        best
    }
}
