//! Reads centers: columns, a list pasted from a paper, WKT points, or a saved result.

use std::str::FromStr;

use super::scanner::Scanner;
use super::{ReadError, TextProblem, wkt};
use crate::dirichlet::{Centers, CentersError};
use crate::limits::MAX_CENTERS;
use crate::num::DecimalPoint;

impl FromStr for Centers {
    type Err = ReadError;

    /// Reads two columns parted by commas, semicolons, tabs or blanks, with an optional header
    /// `x,y`; pairs in brackets, such as `{(0.1, 0.2), (0.3, 0.4)}`; WKT points; or a saved result.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        let mut scanner = Scanner::new(text);
        skip_comments(&mut scanner);
        let points = if super::document::is_document(text) {
            return super::document::read_centers(text);
        } else if wkt::is_wkt(text) {
            let geometry = wkt::read(text)?;
            if !geometry.polygons.is_empty() || geometry.lines.iter().any(|line| line.len() > 1) {
                return Err(scanner.error(TextProblem::Expected("points, not lines or polygons")));
            }
            geometry.lines.into_iter().flatten().collect()
        } else if scanner.peek().and_then(closer).is_some() {
            pairs(scanner)?
        } else {
            columns(scanner)?
        };
        Ok(Self::new(points)?)
    }
}

fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// Whether the next line is a comment, or an empty row of a spreadsheet. A spreadsheet's error is
/// neither: skipping it would lose a center.
fn is_comment(scanner: &mut Scanner) -> bool {
    const ERRORS: [&str; 9] = ["#N/A", "#DIV/", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"];
    let is_separator = |c: char| matches!(c, ',' | ';' | ' ' | '\t');
    match scanner.peek() {
        Some('#') => {
            let is_overflow = scanner.rest().starts_with("###")
                && scanner.rest().trim_start_matches('#').starts_with([',', ';', '\t']);
            !is_overflow && !ERRORS.iter().any(|error| scanner.rest().starts_with(error))
        }
        Some(',' | ';') => scanner.rest().trim_start_matches(is_separator).chars().next().is_none_or(ends_line),
        _ => false,
    }
}

fn skip_comments(scanner: &mut Scanner) {
    while is_comment(scanner) {
        scanner.take_while(|c| !ends_line(c));
    }
}

fn closer(opener: char) -> Option<char> {
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| pair.0 == opener).map(|pair| pair.1)
}

fn add(points: &mut Vec<DecimalPoint>, point: DecimalPoint) -> Result<(), CentersError> {
    points.push(point);
    if points.len() > MAX_CENTERS { Err(CentersError::TooMany) } else { Ok(()) }
}

/// Pairs in brackets, perhaps all within one more pair of brackets.
fn pairs(mut scanner: Scanner) -> Result<Vec<DecimalPoint>, ReadError> {
    let mut inside = scanner;
    inside.advance();
    let outer = scanner
        .peek()
        .and_then(closer)
        .filter(|end| inside.peek().is_some_and(|next| next == *end || closer(next).is_some()));
    if outer.is_some() {
        scanner = inside;
    }
    let mut points = Vec::new();
    while let Some(end) = scanner.peek().and_then(closer) {
        scanner.advance();
        let x = scanner.number()?;
        let _ = scanner.accept(',') || scanner.accept(';');
        add(&mut points, [x, scanner.number()?])?;
        scanner.expect(end, "the closing bracket of a pair x, y")?;
        let _ = scanner.accept(',') || scanner.accept(';');
    }
    if let Some(end) = outer {
        scanner.expect(end, "a pair in brackets, or the closing bracket of the list")?;
    }
    scanner.accept('.');
    match scanner.peek() {
        None => Ok(points),
        Some(_) => Err(scanner.error(TextProblem::Expected("a pair in brackets, or the end"))),
    }
}

fn columns(mut scanner: Scanner) -> Result<Vec<DecimalPoint>, ReadError> {
    let mut past_header = scanner;
    let header = past_header.take_while(|c| !ends_line(c)).to_lowercase();
    let names: Vec<_> = header.split([',', ';', '\t', ' ', '"']).filter(|name| !name.is_empty()).collect();
    let is_swapped = names == ["y", "x"];
    if is_swapped || names == ["x", "y"] {
        scanner = past_header;
    }
    let mut points = Vec::new();
    loop {
        skip_comments(&mut scanner);
        if scanner.peek().is_none() {
            return Ok(points);
        }
        let [first, second] = row(&mut scanner)?;
        add(&mut points, if is_swapped { [second, first] } else { [first, second] })?;
    }
}

fn row(scanner: &mut Scanner) -> Result<DecimalPoint, ReadError> {
    let start = *scanner;
    let is_padding = |c: char| c == '"' || c.is_whitespace() && !ends_line(c);
    let mut point = DecimalPoint::default();
    let mut count = 0;
    loop {
        scanner.take_while(is_padding);
        if scanner.rest().chars().next().is_none_or(|next| ends_line(next) || (next == '#' && count >= 2)) {
            return if count == 2 { Ok(point) } else { Err(start.error(TextProblem::Arity(count))) };
        }
        point[count.min(1)] = scanner.number()?;
        count += 1;
        scanner.take_while(is_padding);
        if scanner.rest().starts_with([',', ';']) {
            scanner.advance();
        }
    }
}
