//! Reads points from a list in brackets, as a paper or a program shows it.

use super::parts::{Parts, Rows};
use super::request::Request;
use super::scanner::{MINUS_SIGNS, Scanner, decimal, ends_line};
use super::table::unnamed::{self, SAMPLED_ROWS};
use super::table::{self, Numbers};
use super::{ReadError, ReadNote, TextProblem};
use crate::limits::MAX_CENTERS;
use crate::proof::CentersError;
use crate::proof::number::Decimal;

/// An item has at most this many numbers: an index, x, y and a radius.
const MAX_WIDTH: usize = 4;

pub fn is_list(text: &str) -> bool {
    content(text).peek().and_then(closer).is_some()
}

pub fn read(text: &str, request: &Request) -> Result<(Parts, Vec<ReadNote>), ReadError> {
    let start = content(text);
    let items = Items::of(start, Items::tuples).or_else(|error| match start.rest().trim_start().strip_prefix('[') {
        Some(inside) if !inside.contains(['[', '(', '{']) => Items::of(start, Items::matrix),
        _ => Err(error),
    })?;
    let rows = || items.values.chunks(items.width.max(1));
    let floats = |row: &[Decimal]| row.iter().map(|value| Some(value.to_f64())).collect();
    let (mut axes, note) = match items.width {
        0 | 2 => ([0, 1], None),
        _ => unnamed::axes(&rows().take(SAMPLED_ROWS).map(floats).collect::<Vec<_>>())
            .map_err(|problem| start.error(problem))?,
    };
    axes.rotate_left(request.is_latitude_first().into());
    let mut parts = Parts::new(request.purpose);
    parts.points = rows().map(|row| axes.map(|axis| row[axis].clone())).collect();
    parts.rows = Some(Rows::default());
    Ok((parts, note.into_iter().chain(items.numbers.finish(true)?).collect()))
}

/// Past any comments, and any name that a paper or a program gives the list: `S_18 = {...}`, `Out[2]= {...}`.
pub fn content(text: &str) -> Scanner<'_> {
    let mut scanner = Scanner::new(text);
    table::skip_to_content(&mut scanner);
    let mut named = scanner;
    if named.take_while(|c| c.is_alphanumeric() || "_*'".contains(c)) == "Out" {
        named.take_while(|c| c.is_ascii_digit() || "[]".contains(c));
    }
    if !(named.accept('=') && named.peek().is_some()) {
        named = scanner;
    }
    let _ = named.accept_word("array") || named.accept_word("np.array");
    if named.peek().and_then(closer).is_some() { named } else { scanner }
}

fn closer(opener: char) -> Option<char> {
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| pair.0 == opener).map(|pair| pair.1)
}

/// Items of equally many numbers.
#[derive(Default)]
struct Items<'a> {
    values: Vec<Decimal>,
    width: usize,
    numbers: Numbers<'a>,
}

impl<'a> Items<'a> {
    fn of(
        mut scanner: Scanner<'a>,
        rule: fn(&mut Self, &mut Scanner<'a>) -> Result<(), ReadError>,
    ) -> Result<Self, ReadError> {
        let mut items = Self::default();
        rule(&mut items, &mut scanner)?;
        let _ = scanner.accept('.') || scanner.accept(';');
        match scanner.peek() {
            None => Ok(items),
            Some(_) => Err(scanner.error(TextProblem::Expected("a pair in brackets, or the end"))),
        }
    }

    /// Ends an item of this many numbers, which started at a place.
    fn end_item(&mut self, width: usize, start: Scanner) -> Result<(), ReadError> {
        if self.width == 0 {
            self.width = width.clamp(2, MAX_WIDTH);
        }
        if width != self.width {
            Err(start.error(TextProblem::Arity {
                found: width,
                wanted: if self.values.len() > width { self.width } else { 2 },
            }))
        } else if self.values.len() > MAX_CENTERS * width {
            Err(CentersError::TooMany.into())
        } else {
            Ok(())
        }
    }

    /// Pairs in brackets, perhaps all within more brackets.
    fn tuples(&mut self, scanner: &mut Scanner<'a>) -> Result<(), ReadError> {
        let has_points = scanner.rest().trim_end().trim_end_matches('.').contains('.');
        let mut outer = Vec::new();
        while let Some(end) = scanner.peek().and_then(closer) {
            let mut inside = *scanner;
            inside.advance();
            if !inside.peek().is_some_and(|next| next == end || closer(next).is_some()) {
                break;
            }
            outer.push(end);
            *scanner = inside;
        }
        while let Some(end) = scanner.peek().and_then(closer) {
            let start = *scanner;
            scanner.advance();
            // A semicolon parts a pair where the comma is the decimal mark. In square brackets it may part rows.
            let has_decimal_commas =
                end == ')' && scanner.rest().split(end).next().is_some_and(|pair| pair.contains(';'));
            self.add_number(scanner, has_decimal_commas)?;
            let _ = scanner.accept(';') || !has_decimal_commas && scanner.accept(',');
            self.add_number(scanner, has_decimal_commas)?;
            let mut width = 2;
            // Without a blank, the commas of `(0,5,1)` may be decimal marks, unless points are, or it is JSON.
            let comma = if has_points || end == ']' && outer == [']'] { "," } else { ", " };
            while width < MAX_WIDTH
                && (scanner.accept_word(comma) || scanner.rest().starts_with(|c: char| c.is_ascii_digit()))
            {
                self.add_number(scanner, has_decimal_commas)?;
                width += 1;
            }
            scanner.expect(end, "the closing bracket of a pair x, y")?;
            self.end_item(width, start)?;
            let _ = scanner.accept(',') || scanner.accept(';');
        }
        outer
            .into_iter()
            .rev()
            .try_for_each(|end| scanner.expect(end, "a pair in brackets, or the closing bracket of the list"))
    }

    /// MATLAB's `[a b; c d]`, whose rows end with a semicolon or with their line.
    fn matrix(&mut self, scanner: &mut Scanner<'a>) -> Result<(), ReadError> {
        let whole = *scanner;
        scanner.accept('[');
        while !scanner.accept(']') {
            scanner.peek();
            let start = *scanner;
            let mut width = 0;
            while width <= MAX_WIDTH && !scanner.rest().starts_with(|c| ends_line(c) || ";]".contains(c)) {
                self.add_number(scanner, false)?;
                scanner.take_while(|c| ", \t".contains(c));
                width += 1;
            }
            self.end_item(width, start)?;
            scanner.accept(';');
            scanner.accept_word("...");
        }
        let text = whole.rest().trim();
        // Two rows may be all the x and then all the y, and `[1,2;3,4]` may be one pair with decimal commas.
        if self.values.len() == 2 * self.width && (self.width > 2 || !text.contains([' ', '.', '\n', '-'])) {
            return Err(whole.error(TextProblem::TwoRows));
        }
        Ok(())
    }

    /// A number as a paper sets it, as `numpy` shows it, or in quotes.
    fn add_number(&mut self, scanner: &mut Scanner, has_decimal_comma: bool) -> Result<(), ReadError> {
        if scanner.accept_word("np.float64(") {
            self.values.push(scanner.number()?);
            return scanner.expect(')', "a closing bracket");
        }
        let start = *scanner;
        let sign = scanner.take_while(|c| MINUS_SIGNS.contains(&c));
        scanner.peek();
        let digits =
            scanner.take_while(|c| !(c.is_whitespace() || ";()[]{}".contains(c) || c == ',' && !has_decimal_comma));
        let text = [sign, &digits.trim_matches(['"', '\'']).replace(',', ".")].concat();
        let number = decimal(&text).or_else(|problem| self.numbers.fraction(&text).ok_or_else(|| start.error(problem)));
        number.map(|number| self.values.push(number))
    }
}
