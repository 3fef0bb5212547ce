//! Reads points or shapes from a table. What could be read in two ways is refused.

mod aligned;
mod angle;
mod cell;
mod columns;
mod count_line;
mod fields;
mod geometry;
mod groups;
mod header;
mod layout;
mod number;
pub mod unnamed;

use std::borrow::Cow;

use self::columns::Columns;
pub use self::fields::skip_to_content;
use self::fields::{Delimiter, Field, skip_comments, split_row, texts, unquoted};
use self::geometry::Gathered;
use self::groups::Groups;
pub use self::header::{axis_keys, names_radius};
use self::layout::{Layout, TITLE_LINES};
pub use self::number::Numbers;
use super::filter::Filter;
use super::parts::{Parts, Rows};
use super::property::{Property, Typing};
use super::records::Origin;
use super::request::{Request, TableForm};
use super::scanner::{Scanner, decimal, ends_line};
use super::system::System;
use super::{FileError, ReadError, ReadNote, TextProblem};
use crate::proof::number::{BoundingBox, Decimal, DecimalPoint};
use crate::quote::excerpt;

/// A last row with one of these labels sums up the others.
const SUMMARY_LABELS: [&str; 7] = ["total", "totals", "grand total", "sum", "mean", "average", "summe"];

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

/// The rows' points or shapes, the system that the table suggests, and notes.
pub fn read(text: &str, request: &Request) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
    let mut scanner = Scanner::new(text);
    let layout = Layout::find(&mut scanner, request)?;
    let taken = layout.columns.indices();
    let others: Vec<_> = (0..layout.width).filter(|column| !taken.contains(column)).collect();
    let keys = keys(&layout);
    let widths = layout.widths();
    let mut groups = Groups::new(others.iter().copied());
    let mut filter = Filter::new(request.filter);
    let mut gathered = Gathered::new(&layout, request);
    let mut origins = Origins { form: request.form, counted: text, line: 1 };
    // An address in the cell of its place is the user's text too.
    let mut kept = others.clone();
    if !matches!(layout.columns, Columns::Pair(_)) && has_addresses(&layout, scanner) {
        kept.extend(&taken);
    }
    let mut fields = Vec::new();
    let mut first_row = Vec::new();
    let mut last_row = Vec::new();
    let mut unplaced: Option<(usize, Origin)> = None;
    let mut follows_gap = false;
    loop {
        let before = scanner.rest();
        if !next_row(&mut scanner, &layout)? {
            break;
        }
        let skipped = &before[..before.len() - scanner.rest().len()];
        follows_gap |=
            skipped.matches('\n').count() > 1 || !skipped.contains('\n') && skipped.matches('\r').count() > 1;
        let start = scanner;
        split_row(&mut scanner, &layout.delimiter, &mut fields)?;
        let property = |column: usize| property(&keys[column], fields.get(column), request.form);
        if !filter.is_empty() && fields.len() <= layout.width {
            if let Some(column) =
                (0..fields.len()).find(|&at| is_uncomputed(fields[at], request.form) && filter.asks_about(&keys[at]))
            {
                return Err(fields[column].0.error(TextProblem::Uncomputed));
            } else if !filter.admits(&(0..layout.width).map(property).collect::<Vec<_>>()) {
                continue;
            }
        }
        if layout.lacks_place(&fields) {
            unplaced.get_or_insert_with(|| (0, origins.of(start))).0 += 1;
            follows_gap = true;
            continue;
        } else if !widths.contains(&fields.len()) {
            return Err(start.error(TextProblem::Arity { found: fields.len(), wanted: layout.width }));
        }
        let first_point = gathered.parts.points.len();
        gathered.add_row(&fields)?;
        if request.keeps_records && !kept.is_empty() && gathered.parts.points.len() > first_point {
            let record: Vec<_> = kept.iter().copied().map(property).collect();
            gathered.parts.records.add(first_point, origins.of(start), &record);
        }
        groups.add(&fields, std::mem::take(&mut follows_gap));
        if first_row.is_empty() {
            first_row = texts(&fields);
        }
        std::mem::swap(&mut fields, &mut last_row);
    }
    filter.check()?;
    if let (Some((count, _)), 0) = (unplaced, gathered.parts.vertices()) {
        return Err(FileError::EmptyFeatures(count).into());
    }
    let is_summary =
        |label: &str| SUMMARY_LABELS.iter().any(|word| label.trim_end_matches(':').eq_ignore_ascii_case(word));
    let has_rows = gathered.parts.points.len() > 1 && filter.is_empty();
    if let Some((place, _)) = last_row.iter().find(|field| has_rows && is_summary(field.1)) {
        return Err(place.error(TextProblem::SummaryRow));
    }

    let has_semicolons = layout.delimiter == Delimiter::Byte(b';');
    let mut notes = Vec::from_iter(gathered.numbers.finish(has_semicolons)?);
    notes.extend(layout.note.clone());
    notes.extend(unplaced.map(|(count, first)| ReadNote::RowsWithoutPlace { count, first: first.to_string() }));
    let system = gathered.finish(&mut notes)?;
    let Gathered { mut parts, numbers, .. } = gathered;
    parts.records.has_decimal_commas = numbers.takes_commas(has_semicolons);
    if let TableForm::Workbook { margin } = request.form {
        parts.records.sheet_columns = kept.iter().map(|column| column + margin).collect();
    }
    parts.records.written_columns = written_columns(&layout, &first_row, &last_row);
    let is_users = |heading: &&&str| !parts.records.written_columns.iter().any(|written| written == **heading);
    let radius =
        others.iter().filter_map(|column| layout.headings.get(*column)).find(|own| names_radius(own) && is_users(own));
    notes.extend(radius.map(|heading| ReadNote::RadiusUnread { key: excerpt(heading), circle: None }));
    if system == System::RegionDegrees {
        notes.extend(ReadNote::counted(ReadNote::RowsAtZero, stray_zeros(&parts.points)));
    }
    if !matches!(layout.columns, Columns::Shapes(_)) && parts.shape_counts() == [0, 0] {
        notes.extend(count_line::may_be_header(&first_row, &parts.points).then_some(ReadNote::PerhapsHeader));
        parts.rows = Some(Rows { has_names: groups.has_names, partitions: groups.partitions() });
    }
    Ok((parts, system, notes))
}

/// Moves to the next row, if there is one. A comment that would also be a row is refused.
fn next_row<'a>(scanner: &mut Scanner<'a>, layout: &Layout<'a>) -> Result<bool, ReadError> {
    let mut doubtful = None;
    let has_row =
        skip_comments(scanner, |comment| doubtful = doubtful.or_else(|| layout.fits(comment).then_some(comment)));
    doubtful.map_or(Ok(has_row), |comment| Err(comment.error(TextProblem::CommentOrRow)))
}

/// The key of each column. Without a header they are `column_1`, `column_2` and so on.
fn keys<'a>(layout: &Layout<'a>) -> Vec<Cow<'a, str>> {
    let key = |column: usize| {
        layout.headings.get(column).map_or_else(|| format!("column_{}", column + 1).into(), |own| unquoted(own))
    };
    (0..layout.width).map(key).collect()
}

fn property<'a>(key: &'a str, field: Option<&Field<'a>>, form: TableForm) -> Property<'a> {
    let Some((place, value)) = field else { return Property::text(key, "") };
    let is_quoted = place.rest().starts_with('"');
    let typing = if form == TableForm::Text { Typing::Untyped } else { Typing::literal_if(!is_quoted) };
    Property { key: key.into(), value: if is_quoted { unquoted(value) } else { (*value).into() }, typing }
}

/// A workbook's formula stands in its cell, without quotes, if it has no value.
fn is_uncomputed((place, _): Field, form: TableForm) -> bool {
    matches!(form, TableForm::Workbook { .. }) && place.rest().starts_with('=')
}

/// Whether the first row with a place has other text in the cell of that place.
fn has_addresses(layout: &Layout, mut rows: Scanner) -> bool {
    let mut fields = Vec::new();
    while skip_to_content(&mut rows) && split_row(&mut rows, &layout.delimiter, &mut fields).is_ok() {
        if !layout.lacks_place(&fields) {
            return layout.columns.filled_in(&fields).is_some_and(|column| cell::has_address(fields[column].1));
        }
    }
    false
}

/// The columns that a covering with fixed centers has of its own, if the table is one as it was written.
fn written_columns(layout: &Layout, first_row: &[&str], last_row: &[Field]) -> Vec<String> {
    let headings = &layout.headings[..];
    let is_written = matches!(headings, ["x", "y", .., "fixed"] | ["lon", "lat", .., "fixed"])
        && first_row.get(headings.len() - 1) == Some(&"true")
        && last_row.get(headings.len() - 1).is_some_and(|field| ["true", "false"].contains(&field.1));
    match headings.get(2) {
        _ if !is_written => Vec::new(),
        Some(&"radius") => vec!["radius".to_owned(), "fixed".to_owned()],
        _ => vec!["fixed".to_owned()],
    }
}

/// How many places are at (0, 0), if all others are far from there.
fn stray_zeros(places: &[DecimalPoint]) -> usize {
    /// The sea is open for more degrees than this around (0, 0).
    const CLEARANCE: f64 = 4.0;
    let is_zero = |place: &&DecimalPoint| place.iter().all(Decimal::is_zero);
    let others = BoundingBox::enclosing(places.iter().filter(|place| !is_zero(place)).map(Decimal::nearest_point));
    let is_far = |bounds: BoundingBox| {
        [bounds.x, bounds.y].iter().any(|side| side.lo().max(-side.hi()) > CLEARANCE.max(bounds.extent() / 4.0))
    };
    if others.is_some_and(is_far) { places.iter().filter(is_zero).count() } else { 0 }
}

/// Tells where rows are, which are asked about in their order.
struct Origins<'a> {
    form: TableForm,
    /// The text from the start of `line` on.
    counted: &'a str,
    line: usize,
}

impl<'a> Origins<'a> {
    fn of(&mut self, row: Scanner<'a>) -> Origin {
        let passed = &self.counted[..self.counted.len() - row.rest().len()];
        self.counted = row.rest();
        self.line += match self.form {
            TableForm::Text => passed.matches('\n').count().max(passed.matches('\r').count()),
            TableForm::Workbook { .. } | TableForm::Json => position_in_sheet(passed).0,
        };
        match self.form {
            TableForm::Text => Origin::Line(self.line),
            TableForm::Workbook { .. } => Origin::Row(self.line),
            TableForm::Json => Origin::Item(self.line - 1),
        }
    }
}

/// The row and the column, both from 0, that the start of a sheet or of a list ends in, once it is written out as text.
pub fn position_in_sheet(start: &str) -> (usize, usize) {
    let (mut row, mut column) = (0, 0);
    let mut is_quoted = false;
    for byte in start.bytes() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'\n' if !is_quoted => (row, column) = (row + 1, 0),
            b';' if !is_quoted => column += 1,
            _ => {}
        }
    }
    (row, column)
}
