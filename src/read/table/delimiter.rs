//! Finds what parts the fields of a table, from its header or its first row, and samples rows with that.

use super::aligned::{self, is_ruler};
use super::angle;
use super::fields::{DELIMITERS, Delimiter, Field, skip_to_content, split_row};
use super::unnamed::SAMPLED_ROWS;
use crate::read::scanner::{Scanner, ends_line};

pub const BLANKS: Delimiter = Delimiter::Byte(b' ');

/// The delimiters that a line is tried with as a header. Fixed widths come before plain blanks, which would
/// shift the cells after one that holds a blank.
pub fn delimiters_of_header(mut line: Scanner) -> Vec<Delimiter> {
    let mut delimiters = Vec::from(DELIMITERS.map(Delimiter::Byte));
    let header = line.take_while(|c| !ends_line(c));
    let ruler = ruler_after(line);
    let mut rows = Vec::new();
    while rows.len() < SAMPLED_ROWS && skip_to_content(&mut line) {
        rows.push(line.take_while(|c| !ends_line(c)));
    }
    let is_padded = rows.iter().chain([&header]).any(|line| line.trim().contains("  "));
    let mut aligned = Vec::new();
    match ruler.map(aligned::spans_of_ruler) {
        _ if header.contains('\t') => {}
        Some(ruled) if ruled.len() > 1 => {
            // Some lists line their rows up with each other, and not with their ruler.
            let of_rows = aligned::spans_of_lines(None, &rows).filter(|spans| spans.len() == ruled.len());
            aligned.extend(of_rows.map(|spans| Delimiter::Aligned { spans, is_ruled: false }));
            aligned.push(Delimiter::Aligned { spans: ruled, is_ruled: true });
        }
        _ if is_padded => {
            let of_lines = aligned::spans_of_lines(Some(header), &rows);
            aligned.extend(of_lines.map(|spans| Delimiter::Aligned { spans, is_ruled: false }));
        }
        _ => {}
    }
    let blanks = delimiters.len() - 1;
    delimiters.splice(blanks..blanks, aligned);
    delimiters
}

/// The next line, if it is a ruler.
fn ruler_after(line_end: Scanner<'_>) -> Option<&str> {
    line_end.rest().lines().find(|line| !line.is_empty()).filter(|line| is_ruler(line))
}

/// The headings of the line between two scanners, given its filled fields.
pub fn headings_of<'a>(
    start: Scanner<'a>,
    end: Scanner<'a>,
    mut fields: Vec<&'a str>,
    delimiter: &Delimiter,
) -> Vec<&'a str> {
    let line = &start.rest()[..start.rest().len() - end.rest().len()];
    match delimiter {
        // A header need not line up with its ruler.
        Delimiter::Aligned { spans, .. }
            if ruler_after(end).is_some() && line.split_whitespace().count() == spans.len() =>
        {
            fields = line.split_whitespace().collect();
        }
        // An index has no heading, and may have been moved to the end.
        Delimiter::Byte(byte @ (b',' | b';' | b'\t')) if fields.len() > 2 && line.as_bytes().last() == Some(byte) => {
            let is_filled = sample(end, delimiter, 1).first().is_some_and(|row| row.len() == fields.len() + 1);
            fields.extend(is_filled.then_some(""));
        }
        _ => {}
    }
    fields
}

pub fn delimiter_of(rows: Scanner) -> Delimiter {
    let first_row = rows.rest().split(|c| ends_line(c) || c == '#').next().unwrap_or_default();
    // Without a header, bars are those of a formula.
    let parts = |delimiter: &u8| *delimiter != b'|' && first_row.trim().split(char::from(*delimiter)).nth(1).is_some();
    if angle::split_pair(first_row).is_some() {
        Delimiter::BetweenAngles
    } else if first_row.contains(",\t") {
        // In `1,<tab>2` the tab is only padding.
        Delimiter::Byte(b',')
    } else {
        DELIMITERS.into_iter().find(parts).map_or(BLANKS, Delimiter::Byte)
    }
}

pub fn widest_row(mut rows: Scanner, delimiter: &Delimiter) -> usize {
    let mut fields = Vec::new();
    let mut width = 0;
    while skip_to_content(&mut rows) && split_row(&mut rows, delimiter, &mut fields).is_ok() {
        width = width.max(fields.len());
    }
    width
}

pub fn starts_with_angles(rows: Scanner) -> bool {
    !sample(rows, &Delimiter::BetweenAngles, 1).is_empty()
}

/// The fields of the first rows, as far as they can be read.
pub fn sample<'a>(mut rows: Scanner<'a>, delimiter: &Delimiter, count: usize) -> Vec<Vec<Field<'a>>> {
    let mut next = || {
        let mut fields = Vec::new();
        (skip_to_content(&mut rows) && split_row(&mut rows, delimiter, &mut fields).is_ok()).then_some(fields)
    };
    (0..count).map_while(|_| next()).collect()
}
