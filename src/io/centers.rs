//! Reads centers: columns, a list pasted from a paper, WKT points, or a saved result.

use std::str::FromStr;

use super::scanner::Scanner;
use super::{ReadError, TextProblem, table, wkt};
use crate::dirichlet::{Centers, CentersError};
use crate::limits::MAX_CENTERS;
use crate::num::DecimalPoint;

impl FromStr for Centers {
    type Err = ReadError;

    /// Reads a table, which is two columns or has a header that names x and y; pairs in brackets,
    /// such as `{(0.1, 0.2), (0.3, 0.4)}`; WKT points; or a saved result.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        let mut scanner = Scanner::new(text);
        table::skip_to_content(&mut scanner);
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
            table::read(text)?
        };
        Ok(Self::new(points)?)
    }
}

fn closer(opener: char) -> Option<char> {
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| pair.0 == opener).map(|pair| pair.1)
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
        points.push([x, scanner.number()?]);
        if points.len() > MAX_CENTERS {
            return Err(CentersError::TooMany.into());
        }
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
