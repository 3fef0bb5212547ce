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
        // An open gap may hide cells of a cycle. Any other hides only whole cycles.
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
