//! Reads points or shapes from a table. What could be read in two ways is refused.

mod aligned;
mod angle;
mod cell;
mod columns;
mod count_line;
mod delimiter;
mod fields;
mod geometry;
mod groups;
mod header;
mod layout;
mod number;
mod record;
mod rows;
pub mod unnamed;
mod unplaced;

use self::columns::Columns;
pub use self::fields::skip_to_content;
pub use self::header::{axis_keys, names_radius};
use self::layout::{Layout, TITLE_LINES};
pub use self::number::Numbers;
pub use self::record::position_in_sheet;
pub use self::rows::read;
use super::request::Request;
use super::scanner::{Scanner, decimal, ends_line};
use super::{ReadError, TextProblem};

/// Whether the text has two rows of numbers near its top. A formula has none, however it is broken into lines.
pub fn is_table(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    let mut rows = 0;
    for _ in 0..TITLE_LINES + 2 {
        skip_to_content(&mut scanner);
        let line = scanner.take_while(|c| !ends_line(c));
        let numbers =
            |parts: fn(char) -> bool| line.split(parts).filter(|field| decimal(field.trim()).is_ok()).take(2).count();
        let has_operator =
            line.contains(['<', '>', '≤', '≥', '^', '*', '(']) || line.contains(" + ") || line.contains(" - ");
        let in_fields = numbers(|c| matches!(c, ',' | ';' | '\t' | '"')) == 2;
        rows += usize::from(in_fields || (!has_operator && numbers(|c| c == ',' || c.is_whitespace()) == 2));
    }
    rows >= 2
}

/// Whether the text starts as a table does, with a header or a row whose geometry can be read. Two numbers among
/// other words are not enough, as a formula or a shape has those too.
pub fn has_layout(text: &str, request: &Request) -> bool {
    let mut scanner = Scanner::new(text);
    let Ok(layout) = Layout::find(&mut scanner, request) else { return false };
    let is_guessed = matches!(&layout.columns, Columns::Pair(pair) if !pair.names_degrees)
        && layout.headings.is_empty()
        && layout.width > 2;
    !is_guessed && layout.fits_first(scanner)
}

/// The headings of a table, if they name its geometry or leave only in doubt which columns hold it.
pub fn headings_of_places<'a>(text: &'a str, request: &Request) -> Option<Vec<&'a str>> {
    match Layout::find(&mut Scanner::new(text), request) {
        Ok(layout) => Some(layout.headings).filter(|headings| !headings.is_empty()),
        Err(ReadError::Text {
            problem: TextProblem::TwoColumns(..) | TextProblem::TwoPairs(_) | TextProblem::ManyColumns(_),
            ..
        }) => Some(Vec::new()),
        Err(_) => None,
    }
}
