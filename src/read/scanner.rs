//! A cursor over text, whose errors name the line and column.

use super::{ReadError, TextProblem};
use crate::proof::number::Decimal;
use crate::quote::excerpt;

/// What stands for a minus in typeset text: its own sign, hyphens, the figure and en dashes, and the wide form.
pub const MINUS_SIGNS: [char; 7] = ['-', '−', '‐', '‑', '‒', '–', '－'];

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        Self { text, rest: text }
    }

    /// A cursor at a byte of the text.
    #[cfg(feature = "formats")]
    pub fn at(text: &'a str, offset: usize) -> Self {
        Self { text, rest: &text[offset..] }
    }

    /// The cursor so many bytes further on.
    pub fn skipped(self, bytes: usize) -> Self {
        Self { rest: &self.rest[bytes..], ..self }
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        taken
    }

    /// Skips white space, and returns the next character.
    pub fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.rest.chars().next()
    }

    /// Skips one character, white space included.
    pub fn advance(&mut self) {
        let mut chars = self.rest.chars();
        chars.next();
        self.rest = chars.as_str();
    }

    pub fn accept(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        if found {
            self.advance();
        }
        found
    }

    pub fn accept_word(&mut self, wanted: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    pub fn expect(&mut self, wanted: char, description: &'static str) -> Result<(), ReadError> {
        if self.accept(wanted) { Ok(()) } else { Err(self.error(TextProblem::Expected(description))) }
    }

    /// As `take_while`, but quicker. `stops` must hold only for ASCII.
    pub fn take_until_byte(&mut self, stops: impl Fn(u8) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.bytes().position(stops).unwrap_or(self.rest.len()));
        taken
    }

    /// Reads up to the next white space, separator or bracket as a number.
    pub fn number(&mut self) -> Result<Decimal, ReadError> {
        self.peek();
        let start = *self;
        let word = self
            .take_until_byte(|byte| matches!(byte, 0..=b' ' | b',' | b';' | b'(' | b')' | b'[' | b']' | b'{' | b'}'));
        decimal(word.trim_end()).map_err(|problem| start.error(problem))
    }

    pub fn error(&self, problem: TextProblem) -> ReadError {
        let (line, column) = self.place();
        ReadError::Text { line, column, problem }
    }

    /// Gives this place to an error in a binary geometry.
    pub fn blamed(&self, error: ReadError) -> ReadError {
        if matches!(error, ReadError::File(_)) {
            self.error(TextProblem::Expected("points, lines or polygons as WKB"))
        } else {
            error
        }
    }

    /// Gives an error in a stretch that starts here its place in the whole text.
    pub fn rebased(&self, error: ReadError) -> ReadError {
        let ReadError::Text { line, column, problem } = error else { return error };
        let start = self.place();
        ReadError::Text {
            line: start.0 + line - 1,
            column: if line == 1 { start.1 + column - 1 } else { column },
            problem,
        }
    }

    fn place(&self) -> (usize, usize) {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line = before.matches('\n').count() + before.matches('\r').count() - before.matches("\r\n").count() + 1;
        (line, before.chars().rev().take_while(|c| !ends_line(*c)).count() + 1)
    }
}

pub fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// A number, which may have a typeset minus, Fortran's `D` or Mathematica's `*^` before its exponent, and
/// Mathematica's mark of precision.
pub fn decimal(word: &str) -> Result<Decimal, TextProblem> {
    if word.is_empty() {
        return Err(TextProblem::Expected("a number"));
    }
    let respelled = |_| {
        let (digits, mark) = word.split_once('`').unwrap_or((word, ""));
        let exponent = mark.trim_start_matches(|c: char| c.is_ascii_digit() || ".`".contains(c));
        [digits, exponent].concat().replace(MINUS_SIGNS, "-").replace(['D', 'd'], "e").replace("*^", "e").parse()
    };
    word.parse().or_else(respelled).map_err(|error| TextProblem::Number(excerpt(word), error))
}
