//! Reads the tree of a proof. It is a string of bits, six to a character of the Base64 alphabet, highest bit first.

use geo_types::Coord;

use super::diagram::Question;
use super::forces::Framework;

/// The widths of the fields, in bits. They also cap the corners of the polygon and the marks of a diagram.
pub const KIND_BITS: u32 = 2;
pub const CORNER_BITS: u32 = 13;
pub const MARK_BITS: u32 = 7;
pub const HOLE_BITS: u32 = 5;
pub const WIDTH_BITS: u32 = 5;

pub struct Reader<'a> {
    rest: std::str::Bytes<'a>,
    /// The lowest `count` of these bits are yet to be read.
    bits: u64,
    count: u32,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text.bytes(), bits: 0, count: 0 }
    }

    /// Whether only the padding of the last character is left.
    pub fn is_at_end(&self) -> bool {
        self.rest.len() == 0
    }

    /// A number of at most 32 bits.
    fn number(&mut self, width: u32) -> Option<usize> {
        while self.count < width {
            let value = match self.rest.next()? {
                letter @ b'A'..=b'Z' => letter - b'A',
                letter @ b'a'..=b'z' => letter - b'a' + 26,
                digit @ b'0'..=b'9' => digit - b'0' + 52,
                b'+' => 62,
                b'/' => 63,
                _ => return None,
            };
            self.bits = self.bits << 6 | u64::from(value);
            self.count += 6;
        }
        self.count -= width;
        Some((self.bits >> self.count & ((1 << width) - 1)) as usize)
    }

    pub fn flag(&mut self) -> Option<bool> {
        Some(self.number(1)? == 1)
    }

    pub fn question(&mut self) -> Option<Question> {
        Some(match self.number(KIND_BITS)? {
            0 => Question::Owner { corner: self.number(CORNER_BITS)? },
            1 => Question::Exit { mark: self.number(MARK_BITS)? },
            2 => Question::Side { mark: self.number(MARK_BITS)?, corner: self.number(CORNER_BITS)? },
            _ => Question::Apex { hole: self.number(HOLE_BITS)?, edge: self.number(HOLE_BITS)? },
        })
    }

    /// A flag for each bar that is loaded, a width, and the forces that are given, as integers of one more bit.
    pub fn forces(&mut self, framework: &Framework) -> Option<Vec<Coord>> {
        let mut loaded = Vec::new();
        for bar in 0..framework.bars() {
            loaded.extend(self.flag()?.then_some(bar));
        }
        let width = self.number(WIDTH_BITS)? as u32;
        let mut part = || Some(self.number(width + 1)? as f64 - f64::from(1_u32 << width));
        framework.forces(loaded, |_| Some(Coord { x: part()?, y: part()? }))
    }
}
