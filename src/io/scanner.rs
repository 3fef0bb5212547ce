//! A cursor over text, whose errors name the line and column.

use super::error::excerpt;
use super::{ReadError, TextProblem};
use crate::num::Decimal;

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

    pub fn expect(&mut self, wanted: char, description: &'static str) -> Result<(), ReadError> {
        if self.accept(wanted) { Ok(()) } else { Err(self.error(TextProblem::Expected(description))) }
    }

    /// Reads up to the next white space, separator or bracket as a number. A typeset minus is a minus.
    pub fn number(&mut self) -> Result<Decimal, ReadError> {
        self.peek();
        let start = *self;
        // Digits are skipped as bytes, which is much quicker than as characters.
        let plain = self.rest.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-')).count();
        self.rest = &self.rest[plain..];
        let tail = self
            .take_while(|c| !matches!(c, ',' | ';' | '"' | '(' | ')' | '[' | ']' | '{' | '}') && !c.is_whitespace());
        let word = &start.rest[..plain + tail.len()];
        if word.is_empty() {
            return Err(start.error(TextProblem::Expected("a number")));
        }
        let parsed = if tail.is_ascii() { word.parse() } else { word.replace('−', "-").parse() };
        parsed.map_err(|error| start.error(TextProblem::Number(excerpt(word), error)))
    }

    pub fn error(&self, problem: TextProblem) -> ReadError {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line = before.matches('\n').count() + before.matches('\r').count() - before.matches("\r\n").count() + 1;
        ReadError::Text {
            line,
            column: before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1,
            problem,
        }
    }
}
