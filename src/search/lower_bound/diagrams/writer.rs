//! Writes the tree of a proof as `Reader` reads it, with forces rounded to as few bits as will do.

use geo_types::Coord;
use smallvec::SmallVec;

use crate::proof::number::Planar;
use crate::proof::optimum::diagrams::reader::{CORNER_BITS, HOLE_BITS, KIND_BITS, MARK_BITS, WIDTH_BITS};
use crate::proof::optimum::diagrams::{ConvexPolygon, Framework, Question};

const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// The widths that forces are rounded to, in turn. Most leaves need under eight bits, so the first steps are short.
const WIDTHS: [u32; 11] = [2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 31];

#[derive(Clone, Default)]
pub struct Bits {
    /// Highest bit first.
    bytes: SmallVec<[u8; 16]>,
    count: usize,
}

/// The forces that refute a diagram.
pub struct Leaf {
    pub bits: Bits,
    /// What the checker will find to be the least radius.
    pub radius: f64,
    pub work: usize,
}

impl Bits {
    pub fn question(question: Question) -> Self {
        let fields: &[_] = match question {
            Question::Owner { corner } => &[(0, KIND_BITS), (corner, CORNER_BITS)],
            Question::Exit { mark } => &[(1, KIND_BITS), (mark, MARK_BITS)],
            Question::Side { mark, corner } => &[(2, KIND_BITS), (mark, MARK_BITS), (corner, CORNER_BITS)],
            Question::Apex { hole, edge } => &[(3, KIND_BITS), (hole, HOLE_BITS), (edge, HOLE_BITS)],
        };
        let mut bits = Self::default();
        bits.push(true);
        fields.iter().for_each(|&(value, width)| bits.number(value, width));
        bits
    }

    fn push(&mut self, bit: bool) {
        if self.count.is_multiple_of(8) {
            self.bytes.push(0);
        }
        self.bytes[self.count / 8] |= u8::from(bit) << (7 - self.count % 8);
        self.count += 1;
    }

    fn get(&self, index: usize) -> bool {
        index < self.count && self.bytes[index / 8] >> (7 - index % 8) & 1 == 1
    }

    fn number(&mut self, value: usize, width: u32) {
        (0..width).rev().for_each(|bit| self.push(value >> bit & 1 == 1));
    }

    pub fn append(&mut self, other: &Self) {
        (0..other.count).for_each(|index| self.push(other.get(index)));
    }

    /// The length of the text.
    pub fn characters(&self) -> usize {
        self.count.div_ceil(6)
    }

    pub fn text(&self) -> String {
        let value = |start: usize| (start..start + 6).fold(0, |value, index| value << 1 | usize::from(self.get(index)));
        (0..self.count).step_by(6).map(|start| char::from(ALPHABET[value(start)])).collect()
    }
}

impl Leaf {
    /// The coarsest rounding of the forces that shows more than this radius, or else the finest.
    pub fn new(framework: &Framework, forces: &[Coord], polygon: &ConvexPolygon, radius: f64) -> Self {
        let mut leaf = Self { bits: Bits::default(), radius: 0.0, work: 0 };
        let largest = forces.iter().map(|force| force.magnitude()).fold(0.0, f64::max);
        for width in WIDTHS {
            let offset = f64::from(1_u32 << width);
            let round = |part: f64| (part / largest * (offset - 1.0)).round();
            let rounded = |bar: usize| Coord { x: round(forces[bar].x), y: round(forces[bar].y) };
            let loaded: Vec<_> = (0..forces.len()).filter(|bar| rounded(*bar) != Coord::zero()).collect();
            let mut bits = Bits::default();
            bits.push(false);
            (0..framework.bars()).for_each(|bar| bits.push(loaded.binary_search(&bar).is_ok()));
            bits.number(width as usize, WIDTH_BITS);
            let read = framework.forces(loaded, |bar| {
                let force = rounded(bar);
                [force.x, force.y].into_iter().for_each(|part| bits.number((part + offset) as usize, width + 1));
                Some(force)
            });
            let shown = read.map_or(0.0, |forces| framework.least_radius(&forces, polygon));
            leaf = Self { bits, radius: shown, work: leaf.work + framework.work() };
            if shown > radius {
                break;
            }
        }
        leaf
    }
}
