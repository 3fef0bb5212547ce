//! Reads the rows of a table, once its layout is known.

use std::borrow::Cow;

use super::columns::Columns;
use super::count_line::may_be_header;
use super::fields::{Delimiter, Field, skip_comments, split_row, texts};
use super::geometry::Gathered;
use super::groups::Groups;
use super::header::names_radius;
use super::layout::Layout;
use super::record::{Origins, has_addresses, is_uncomputed, keys, properties, written_columns};
use super::unplaced::{check_unplaced, stray_zeros};
use crate::quote::excerpt;
use crate::read::filter::Filter;
use crate::read::parts::{Parts, Rows};
use crate::read::records::Origin;
use crate::read::request::{Request, TableForm};
use crate::read::scanner::Scanner;
use crate::read::system::System;
use crate::read::{FileError, ReadError, ReadNote, TextProblem};

/// A last row with one of these labels sums up the others.
const SUMMARY_LABELS: [&str; 7] = ["total", "totals", "grand total", "sum", "mean", "average", "summe"];

/// The rows' points or shapes, the system that the table suggests, and notes.
pub fn read(text: &str, request: &Request) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
    let mut scanner = Scanner::new(text);
    let layout = Layout::find(&mut scanner, request)?;
    let mut table = Table::new(text, scanner, &layout, request);
    let mut fields = Vec::new();
    loop {
        let before = scanner.rest();
        if !next_row(&mut scanner, &layout)? {
            return table.finish();
        }
        let skipped = &before[..before.len() - scanner.rest().len()];
        table.follows_gap |=
            skipped.matches('\n').count() > 1 || !skipped.contains('\n') && skipped.matches('\r').count() > 1;
        let start = scanner;
        split_row(&mut scanner, &layout.delimiter, &mut fields)?;
        if !table.admits(&fields)? {
            continue;
        } else if layout.lacks_place(&fields) {
            let line = &start.rest()[..start.rest().len() - scanner.rest().len()];
            check_unplaced(&layout, line, &fields, request.form).map_err(|problem| start.error(problem))?;
            table.leave_out(start);
        } else {
            table.add(start, &fields)?;
        }
    }
}

/// Moves to the next row, if there is one. A comment that would also be a row is refused.
fn next_row<'a>(scanner: &mut Scanner<'a>, layout: &Layout<'a>) -> Result<bool, ReadError> {
    let mut doubtful = None;
    let has_row =
        skip_comments(scanner, |comment| doubtful = doubtful.or_else(|| layout.fits(comment).then_some(comment)));
    doubtful.map_or(Ok(has_row), |comment| Err(comment.error(TextProblem::CommentOrRow)))
}

/// What has been read of a table.
struct Table<'a, 'r> {
    layout: &'r Layout<'a>,
    request: &'r Request<'r>,
    keys: Vec<Cow<'a, str>>,
    /// The columns that go into the records.
    kept: Vec<usize>,
    widths: std::ops::RangeInclusive<usize>,
    filter: Filter<'r>,
    gathered: Gathered<'a, 'r>,
    groups: Groups<'a>,
    origins: Origins<'a>,
    /// The first and the last row that were read.
    first_row: Vec<&'a str>,
    last_row: Vec<Field<'a>>,
    /// How many rows have no place, and where the first one is.
    unplaced: Option<(usize, Origin)>,
    /// Whether a blank row, or one without a place, has come since the last that was read.
    follows_gap: bool,
}

impl<'a, 'r> Table<'a, 'r> {
    fn new(text: &'a str, rows: Scanner, layout: &'r Layout<'a>, request: &'r Request<'r>) -> Self {
        let taken = layout.columns.indices();
        let mut kept: Vec<_> = (0..layout.width).filter(|column| !taken.contains(column)).collect();
        let groups = Groups::new(kept.iter().copied());
        // An address in the cell of its place is the user's text too.
        if !matches!(layout.columns, Columns::Pair(_)) && has_addresses(layout, rows) {
            kept.extend(taken);
        }
        Self {
            layout,
            request,
            keys: keys(layout),
            kept,
            widths: layout.widths(),
            filter: Filter::new(request.filter),
            gathered: Gathered::new(layout, request),
            groups,
            origins: Origins::new(text, request.form),
            first_row: Vec::new(),
            last_row: Vec::new(),
            unplaced: None,
            follows_gap: false,
        }
    }

    /// A row that is too long is damaged, and is refused later whatever it holds.
    fn admits(&mut self, fields: &[Field<'a>]) -> Result<bool, ReadError> {
        if self.filter.is_empty() || fields.len() > self.layout.width {
            return Ok(true);
        }
        for (field, key) in fields.iter().zip(&self.keys) {
            if is_uncomputed(*field, self.request.form) && self.filter.asks_about(key) {
                return Err(field.0.error(TextProblem::Uncomputed));
            }
        }
        Ok(self.filter.admits(&properties(self.layout, &self.keys, 0..self.layout.width, fields, self.request.form)))
    }

    fn leave_out(&mut self, start: Scanner<'a>) {
        self.unplaced.get_or_insert_with(|| (0, self.origins.of(start))).0 += 1;
        self.follows_gap = true;
    }

    fn add(&mut self, start: Scanner<'a>, fields: &[Field<'a>]) -> Result<(), ReadError> {
        if !self.widths.contains(&fields.len()) {
            return Err(start.error(TextProblem::Arity { found: fields.len(), wanted: self.layout.width }));
        }
        let first_point = self.gathered.parts.points.len();
        self.gathered.add_row(fields)?;
        if self.request.keeps_records && !self.kept.is_empty() && self.gathered.parts.points.len() > first_point {
            let record = properties(self.layout, &self.keys, self.kept.iter().copied(), fields, self.request.form);
            self.gathered.parts.records.add(first_point, self.origins.of(start), &record);
        }
        self.groups.add(fields, std::mem::take(&mut self.follows_gap));
        if self.first_row.is_empty() {
            self.first_row = texts(fields);
        }
        self.last_row.clear();
        self.last_row.extend(fields);
        Ok(())
    }

    /// Refuses a table that has nothing that is wanted, or whose last row is no point.
    fn check(&self) -> Result<(), ReadError> {
        self.filter.check()?;
        if let (Some((count, _)), 0) = (self.unplaced, self.gathered.parts.vertices()) {
            return Err(FileError::EmptyFeatures(count).into());
        }
        let is_summary =
            |label: &str| SUMMARY_LABELS.iter().any(|word| label.trim_end_matches(':').eq_ignore_ascii_case(word));
        let has_rows = self.gathered.parts.points.len() > 1 && self.filter.is_empty();
        match self.last_row.iter().find(|field| has_rows && is_summary(field.1)) {
            Some((place, _)) => Err(place.error(TextProblem::SummaryRow)),
            None => Ok(()),
        }
    }

    fn finish(mut self) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
        self.check()?;
        let layout = self.layout;
        let has_semicolons = layout.delimiter == Delimiter::Byte(b';');
        let mut notes = Vec::from_iter(self.gathered.numbers.finish(has_semicolons)?);
        notes.extend(layout.note.clone());
        notes
            .extend(self.unplaced.map(|(count, first)| ReadNote::RowsWithoutPlace { count, first: first.to_string() }));
        let system = self.gathered.finish(&mut notes)?;

        let Gathered { mut parts, numbers, .. } = self.gathered;
        let records = &mut parts.records;
        records.has_decimal_commas = numbers.takes_commas(has_semicolons);
        if let TableForm::Workbook { margin } = self.request.form {
            records.sheet_columns = self.kept.iter().map(|column| column + margin).collect();
        }
        records.written_columns = written_columns(layout, &self.first_row, &self.last_row);
        let mut headings = self.kept.iter().filter_map(|column| layout.headings.get(*column));
        let radius =
            headings.find(|own| names_radius(own) && !records.written_columns.iter().any(|ours| ours == **own));
        notes.extend(radius.map(|heading| ReadNote::RadiusUnread { key: excerpt(heading), circle: None }));

        if system == System::RegionDegrees {
            notes.extend(ReadNote::counted(ReadNote::RowsAtZero, stray_zeros(&parts.points)));
        }
        if !matches!(layout.columns, Columns::Shapes(_)) && parts.shape_counts() == [0, 0] {
            notes.extend(may_be_header(&self.first_row, &parts.points).then_some(ReadNote::PerhapsHeader));
            parts.rows = Some(Rows { has_names: self.groups.has_names, partitions: self.groups.partitions() });
        }
        Ok((parts, system, notes))
    }
}
