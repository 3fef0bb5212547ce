//! What is known of a Voronoi diagram in a convex polygon, and the questions that refine it.
//!
//! Nothing here is metric. The one promise is that if a `Diagram` is true of some centers in general position, so is
//! one of the `answers` to any question, once a new cell is given the next number.

use std::ops::RangeInclusive;

/// A set of cells, a bit for each.
type CellSet = u32;

/// A proof is about at most this many disks. A set of cells must fit in its integer, and trees for more are too large.
pub const MAX_CELLS: usize = 24;

/// A point of the boundary: a corner of the polygon in one cell, or a breakpoint, where the boundary changes cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    /// The cells just before and just after it. They are the same at a corner.
    pub before: u8,
    pub after: u8,
    /// A breakpoint is strictly between these two corners. A corner is both.
    pub first: u16,
    pub last: u16,
    /// Cells that have no point in the gap from here to the next mark.
    absent: CellSet,
}

impl Mark {
    pub fn is_corner(&self) -> bool {
        self.before == self.after
    }

    pub fn stretch(&self) -> RangeInclusive<usize> {
        self.first.into()..=self.last.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Between which marks does this corner lie, and in which cell?
    Owner { corner: usize },
    /// The gap after this mark ends in another cell than it starts in. Which cell follows the last exit from the first?
    Exit { mark: usize },
    /// Does this breakpoint come before or after this corner?
    Side { mark: usize, corner: usize },
    /// Which cell makes a triangle with this edge of this hole?
    Apex { hole: usize, edge: usize },
}

/// A partial description of a diagram. Its dual graph has an edge for each two cells that share a side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    /// How many cells have a number so far.
    cells: u8,
    /// In their order along the boundary. The first corner stands at both ends.
    marks: Vec<Mark>,
    /// Triangles of the dual graph. Each is three cells that meet in a point of the polygon.
    triangles: Vec<[u8; 3]>,
    /// Simple cycles of the dual graph, with no numbered cell and none of `edges` inside.
    holes: Vec<Vec<u8>>,
    /// For each cell, its neighbours along any hole that there has been.
    edges: [CellSet; MAX_CELLS],
    /// The cells that were found inside a hole, and so do not reach the boundary.
    inner: CellSet,
}

impl Diagram {
    /// What is true of every diagram in a polygon with this many corners.
    pub fn new(corners: u16) -> Self {
        let marks = [0, corners].map(|corner| Mark { before: 0, after: 0, first: corner, last: corner, absent: 0 });
        let edges = [0; MAX_CELLS];
        Self { cells: 1, marks: marks.into(), triangles: Vec::new(), holes: Vec::new(), edges, inner: 0 }
    }

    pub fn cells(&self) -> usize {
        self.cells.into()
    }

    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    pub fn holes(&self) -> &[Vec<u8>] {
        &self.holes
    }

    /// The marks whose gap starts and ends in different cells.
    pub fn open_gaps(&self) -> impl Iterator<Item = usize> {
        (0..self.marks.len() - 1).filter(|&mark| self.marks[mark].after != self.marks[mark + 1].before)
    }

    /// The points that are known to lie in some cells. Each has its mark, if it is on the boundary, and those cells.
    pub fn joints(&self) -> impl Iterator<Item = (Option<&Mark>, impl ExactSizeIterator<Item = usize>)> {
        let marks = self.marks[1..].iter();
        let marks = marks.map(|mark| (Some(mark), [mark.before, mark.after, 0], if mark.is_corner() { 1 } else { 2 }));
        let joints = marks.chain(self.triangles.iter().map(|cells| (None, *cells, 3)));
        joints.map(|(mark, cells, count)| (mark, cells.into_iter().take(count).map(usize::from)))
    }

    /// Every answer that a diagram of at most `count` cells can give, or `None` if the question makes no sense.
    pub fn answers(&self, question: Question, count: usize) -> Option<Vec<Self>> {
        // Cells without a number are all alike, so one stands for them.
        let choices = u8::try_from(count.min(self.cells() + 1)).ok().filter(|_| count <= MAX_CELLS)?;
        match question {
            Question::Owner { corner } => self.owners(corner.try_into().ok()?, choices),
            Question::Exit { mark } => self.exits(mark, choices),
            Question::Side { mark, corner } => self.sides(mark, corner.try_into().ok()?),
            Question::Apex { hole, edge } => self.apexes(hole, edge, choices),
        }
    }

    fn owners(&self, corner: u16, choices: u8) -> Option<Vec<Self>> {
        let is_marked = self.marks.iter().any(|mark| mark.is_corner() && mark.first == corner);
        if is_marked || corner > self.marks.last()?.last {
            return None;
        }
        let mut answers = Vec::new();
        for (gap, ends) in self.marks.windows(2).enumerate() {
            let Mark { absent, first, .. } = ends[0];
            if first < corner && corner < ends[1].last {
                let mark = |cell| Mark { before: cell, after: cell, first: corner, last: corner, absent };
                answers.extend((0..choices).filter_map(|cell| self.with_mark(gap, mark(cell))));
            }
        }
        Some(answers)
    }

    fn exits(&self, gap: usize, choices: u8) -> Option<Vec<Self>> {
        self.open_gaps().find(|open| *open == gap)?;
        let Mark { after: before, first, absent, .. } = self.marks[gap];
        let last = self.marks[gap + 1].last;
        let mark = |after| Mark { before, after, first, last, absent: absent | 1 << before };
        Some((0..choices).filter_map(|cell| self.with_mark(gap, mark(cell))).collect())
    }

    fn sides(&self, mark: usize, corner: u16) -> Option<Vec<Self>> {
        self.marks.get(mark).filter(|mark| mark.first < corner && corner < mark.last)?;
        let mut answers = vec![self.clone(); 2];
        answers[0].marks[mark].last = corner;
        answers[1].marks[mark].first = corner;
        answers.iter_mut().for_each(|answer| answer.order_around(mark));
        Some(answers)
    }

    fn apexes(&self, hole: usize, edge: usize, choices: u8) -> Option<Vec<Self>> {
        let mut rest = self.clone();
        self.holes.get(hole)?.get(edge)?;
        // The hole runs from one end of the edge round to the other.
        let mut path = rest.holes.remove(hole);
        path.rotate_left(edge + 1);
        let end = path.len() - 1;
        let answer = |apex: u8, holes: &[&[u8]]| {
            let mut answer = rest.clone();
            answer.triangles.push([path[end], path[0], apex]);
            holes.iter().for_each(|hole| answer.add_hole(hole));
            answer
        };
        // Two convex cells share one side at most, so no edge of the dual graph comes twice.
        let may_join = |a: usize, b: usize| a + 1 == b || !self.has_edge(path[a], path[b]);
        let apexes = (1..end).filter(|&apex| may_join(0, apex) && may_join(apex, end));
        let mut answers: Vec<_> = apexes.map(|apex| answer(path[apex], &[&path[..=apex], &path[apex..]])).collect();
        if self.cells < choices {
            let answer = answer(self.cells, &[&[&path[..], &[self.cells]].concat()]);
            answers.push(Self { cells: self.cells + 1, inner: self.inner | 1 << self.cells, ..answer });
        }
        Some(answers)
    }

    /// The diagram with one more mark in a gap, unless that cannot be.
    fn with_mark(&self, gap: usize, mark: Mark) -> Option<Self> {
        if (mark.absent | self.inner) & 1 << mark.after != 0 {
            return None;
        }
        let mut answer = self.clone();
        answer.cells = self.cells.max(mark.after + 1);
        answer.marks.insert(gap + 1, mark);
        answer.order_around(gap + 1);
        let cycles = answer.cycles()?;
        // Without an open gap, each step of the walk is a breakpoint, and so an edge of the dual graph.
        if answer.open_gaps().next().is_none() {
            for cycle in cycles.iter().filter(|cycle| !self.has_edge(cycle[0], cycle[1])) {
                answer.add_hole(cycle);
            }
        }
        Some(answer)
    }

    /// Narrows the stretches of the other marks to agree with that of this one.
    fn order_around(&mut self, mark: usize) {
        let Mark { first, last, .. } = self.marks[mark];
        self.marks[..mark].iter_mut().for_each(|earlier| earlier.last = earlier.last.min(last));
        self.marks[mark..].iter_mut().for_each(|later| later.first = later.first.max(first));
    }

    /// Splits the walk through the cells of the marks into simple cycles of three or more. Returns `None` if two cells
    /// alternate, as in `a b a b`, which disjoint convex cells cannot.
    fn cycles(&self) -> Option<Vec<Vec<u8>>> {
        let mut cycles = Vec::new();
        let mut path = Vec::with_capacity(MAX_CELLS);
        let mut seen: CellSet = 0;
        for cell in self.marks.iter().flat_map(|mark| [mark.before, mark.after]) {
            if seen & 1 << cell == 0 {
                seen |= 1 << cell;
                path.push(cell);
            }
            let start = path.iter().rposition(|other| *other == cell)?;
            if path.len() - start > 2 {
                cycles.push(path[start..].to_vec());
            }
            path.truncate(start + 1);
        }
        Some(cycles)
    }

    fn has_edge(&self, a: u8, b: u8) -> bool {
        self.edges[usize::from(a)] & 1 << b != 0
    }

    /// A cycle of two cells is one edge, and no hole.
    fn add_hole(&mut self, cycle: &[u8]) {
        if cycle.len() > 2 {
            for (&a, &b) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                self.edges[usize::from(a)] |= 1 << b;
                self.edges[usize::from(b)] |= 1 << a;
            }
            self.holes.push(cycle.to_vec());
        }
    }
}

#[cfg(test)]
mod tests {
    use geo_types::Coord;
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;
    use crate::proof::number::Planar;

    /// The ways to fill the holes so that there are exactly `count` cells.
    fn fillings(diagram: &Diagram, count: usize) -> usize {
        let Some(answers) = diagram.answers(Question::Apex { hole: 0, edge: 0 }, count) else {
            return usize::from(diagram.cells() == count);
        };
        answers.iter().map(|answer| fillings(answer, count)).sum()
    }

    /// W. G. Brown, "Enumeration of triangulations of the disk", Proc. London Math. Soc. 14, 1964.
    #[test]
    fn a_hole_has_as_many_triangulations_as_brown_counts() {
        let factorial = |k: usize| (1..=k as u128).product::<u128>();
        for (m, n) in (0..5).flat_map(|m| (0..5).map(move |n| (m, n))) {
            let mut diagram = Diagram { cells: m as u8 + 3, ..Diagram::new(3) };
            diagram.add_hole(&Vec::from_iter(0..diagram.cells));
            let above = 2 * factorial(2 * m + 3) * factorial(4 * n + 2 * m + 1);
            let below = factorial(m + 2) * factorial(m) * factorial(n) * factorial(3 * n + 2 * m + 3);
            assert_eq!(fillings(&diagram, m + 3 + n) as u128, above / below);
        }
    }

    /// A Voronoi diagram by brute force. A mark is its place in corners along the boundary, and its two cells.
    struct Voronoi {
        count: usize,
        corners: usize,
        marks: Vec<(f64, [usize; 2])>,
        triangles: Vec<[usize; 3]>,
    }

    impl Voronoi {
        fn new(corners: &[Coord], centers: &[Coord]) -> Self {
            let count = centers.len();
            let is_nearest = |cell: usize, point: Coord| {
                centers.iter().all(|other| (point - *other).norm() > (point - centers[cell]).norm() - 1e-12)
            };
            // The share of the way along a line at which it meets the bisector of two centers.
            let meeting = |start: Coord, direction: Coord, [a, b]: [usize; 2]| {
                ((centers[a] + centers[b]) / 2.0 - start).dot(centers[b] - centers[a])
                    / direction.dot(centers[b] - centers[a])
            };
            let pairs = || (0..count).flat_map(|a| (0..count).map(move |b| [a, b]));
            let mut marks = Vec::new();
            for (side, &start) in corners.iter().enumerate() {
                marks.extend((0..count).find(|cell| is_nearest(*cell, start)).map(|cell| (side as f64, [cell; 2])));
                let Some(direction) = corners.get(side + 1).map(|end| *end - start) else { break };
                for [a, b] in pairs().filter(|&[a, b]| direction.dot(centers[b] - centers[a]) > 0.0) {
                    let share = meeting(start, direction, [a, b]);
                    let is_mark = (0.0..1.0).contains(&share) && is_nearest(a, start + direction * share);
                    marks.extend(is_mark.then_some((side as f64 + share, [a, b])));
                }
            }
            marks.sort_by(|a, b| a.0.total_cmp(&b.0));
            let is_triangle = |&[a, b, c]: &[usize; 3]| {
                let [start, direction] = [(centers[a] + centers[b]) / 2.0, (centers[b] - centers[a]).perp()];
                let vertex = start + direction * meeting(start, direction, [a, c]);
                is_nearest(a, vertex)
                    && corners.windows(2).all(|ends| (ends[1] - ends[0]).cross(vertex - ends[0]) > 0.0)
            };
            let triples = pairs().filter(|[a, b]| a < b).flat_map(|[a, b]| (b + 1..count).map(move |c| [a, b, c]));
            Self { count, corners: corners.len() - 1, marks, triangles: triples.filter(is_triangle).collect() }
        }

        /// Whether it has the marks and the triangles of a diagram whose cells are these of its own.
        fn has(&self, diagram: &Diagram, cells: &[usize]) -> bool {
            let own = |cell: u8| cells[usize::from(cell)];
            let mut marks = self.marks.iter();
            let has_mark = |mark: &Mark| {
                let stretch = f64::from(mark.first)..=f64::from(mark.last);
                marks.any(|(at, pair)| *pair == [mark.before, mark.after].map(own) && stretch.contains(at))
            };
            let has_triangle = |triangle: &[u8; 3]| {
                self.triangles.iter().any(|known| triangle.iter().all(|cell| known.contains(&own(*cell))))
            };
            diagram.marks.iter().all(has_mark) && diagram.triangles.iter().all(has_triangle)
        }

        /// Whether questions in a random order lead from a diagram to all of this one.
        fn is_reached(&self, diagram: &Diagram, cells: &[usize], random: &mut Pcg64) -> bool {
            let owners = (0..self.corners).map(|corner| Question::Owner { corner });
            let marks = (0..diagram.marks.len()).flat_map(|mark| {
                [Question::Exit { mark }, Question::Side { mark, corner: usize::from(diagram.marks[mark].first) + 1 }]
            });
            let apexes = (0..3).flat_map(|hole| (0..self.count).map(move |edge| Question::Apex { hole, edge }));
            let questions = owners.chain(marks).chain(apexes);
            let options: Vec<_> = questions.filter_map(|question| diagram.answers(question, self.count)).collect();
            if options.is_empty() {
                return diagram.marks.len() == self.marks.len() && diagram.triangles.len() == self.triangles.len();
            }
            options[random.random_range(0..options.len())].iter().any(|answer| {
                let unnumbered = (0..self.count).filter(|cell| !cells.contains(cell));
                let numberings = match answer.cells() - cells.len() {
                    0 => vec![cells.to_vec()],
                    _ => unnumbered.map(|cell| [cells, &[cell]].concat()).collect(),
                };
                numberings.iter().any(|cells| self.has(answer, cells) && self.is_reached(answer, cells, random))
            })
        }
    }

    /// Thin polygons give cells that meet the boundary twice, and round ones give inner cells. A center in the middle,
    /// with the others at the corners, gives a cell that meets it many times.
    #[test]
    fn every_real_diagram_is_among_the_answers() {
        let mut random = Pcg64::seed_from_u64(1);
        for case in 0..400 {
            let sides = 3 + case % 7;
            let corner = |index: usize| {
                let (y, x) = ((index % sides) as f64 / sides as f64 * std::f64::consts::TAU).sin_cos();
                Coord { x, y: y / (1 + case % 3 * 2) as f64 }
            };
            let corners: Vec<_> = (0..=sides).map(corner).collect();
            let center = |index: usize| {
                let side = random.random_range(0..sides);
                let [along, out] = [(); 2].map(|()| random.random::<f64>());
                let [along, out] = match (case % 4, index) {
                    (0, 0) => [along, 0.1 * out],
                    (0, _) => [0.1 * along, 0.9 + 0.1 * out],
                    _ => [along, out],
                };
                (corners[side] + (corners[side + 1] - corners[side]) * along) * out
            };
            let voronoi = Voronoi::new(&corners, &Vec::from_iter((0..=case % 11).map(center)));
            let first = voronoi.marks[0].1[0];
            assert!(voronoi.is_reached(&Diagram::new(sides as u16), &[first], &mut random), "{case}");
        }
    }
}
