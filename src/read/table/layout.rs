//! Finds how a table is laid out: its header, its delimiter, and the columns that hold its geometry.

use std::ops::RangeInclusive;

use super::cell::{self, Pairs};
use super::columns::{Candidate, Columns, Picked};
use super::count_line::skip_lone_count;
use super::delimiter::{
    BLANKS, delimiter_of, delimiters_of_header, headings_of, sample, starts_with_angles, widest_row,
};
use super::fields::{DELIMITERS, Delimiter, Field, skip_comments, skip_to_content, split_row, texts};
use super::header::{Header, Pair};
use super::number::value_of;
use super::unnamed::{self, SAMPLED_ROWS};
use crate::read::request::Request;
use crate::read::scanner::{Scanner, decimal, ends_line};
use crate::read::words::is_missing;
use crate::read::{ReadError, ReadNote, TextProblem};

/// A header is looked for under at most this many lines of title.
pub const TITLE_LINES: usize = 20;

/// A line is tried as a header against this many rows, as the first ones may have no place.
const HEADER_ROWS: usize = 200;

pub struct Layout<'a> {
    pub delimiter: Delimiter,
    pub columns: Columns,
    /// One for each column, or none if the table has no header.
    pub headings: Vec<&'a str>,
    /// The most fields that a row may fill.
    pub width: usize,
    pub note: Option<ReadNote>,
}

/// The ways to tell a header, in the order in which the lines of a table are tried by them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    /// It has the headings that were given.
    Given,
    /// Its headings name the coordinates, or it stands above shapes.
    Named,
    /// It stands above cells that each hold both coordinates.
    Joined,
}

impl<'a> Layout<'a> {
    /// Finds the header, if there is one, and moves past it.
    pub fn find(scanner: &mut Scanner<'a>, request: &Request) -> Result<Self, ReadError> {
        skip_lone_count(scanner, 1);
        for evidence in [Evidence::Given, Evidence::Named, Evidence::Joined] {
            if evidence == Evidence::Given && request.columns.is_none() {
                continue;
            }
            if let Some(layout) = Self::under_header(scanner, evidence, request)? {
                skip_lone_count(scanner, 0);
                return Ok(layout);
            }
        }
        Self::of_first_row(scanner, request)
    }

    fn under_header(
        scanner: &mut Scanner<'a>,
        evidence: Evidence,
        request: &Request,
    ) -> Result<Option<Self>, ReadError> {
        let mut line = *scanner;
        let mut fields = Vec::new();
        for _ in 0..TITLE_LINES {
            if !skip_to_content(&mut line) {
                break;
            }
            let mut is_data = false;
            for delimiter in delimiters_of_header(line) {
                let mut rows = line;
                if split_row(&mut rows, &delimiter, &mut fields).is_err() {
                    continue;
                }
                // A title may hold a number, but does not start with one.
                is_data |= fields.first().is_some_and(|field| decimal(field.1).is_ok());
                let headings = headings_of(line, rows, texts(&fields), &delimiter);
                let layout = Self::under(headings, rows, delimiter, evidence, request);
                if let Some(layout) = layout.map_err(|problem| line.error(problem))? {
                    *scanner = rows;
                    return Ok(Some(layout));
                }
            }
            if is_data && evidence != Evidence::Given {
                break;
            }
            line.take_while(|c| !ends_line(c));
        }
        Ok(None)
    }

    /// The layout of the rows that follow these headings, if they are a header.
    fn under(
        mut headings: Vec<&'a str>,
        rows: Scanner<'a>,
        delimiter: Delimiter,
        evidence: Evidence,
        request: &Request,
    ) -> Result<Option<Self>, TextProblem> {
        let sampled = sample(rows, &delimiter, HEADER_ROWS);
        let first = sampled.first().map_or(&[][..], Vec::as_slice);
        // R and pandas may print an index without a heading.
        let has_index = first.len() == headings.len() + 1 && delimiter == BLANKS && ["0", "1"].contains(&first[0].1);
        if has_index && (evidence == Evidence::Given || Header::of(&headings)?.is_some()) {
            headings.insert(0, "");
        }
        let candidate = Candidate { headings: &headings, rows: &sampled, request };
        // Split at the wrong delimiter, a whole row is one cell, and a title is many headings.
        let is_quoted = first.first().is_some_and(|field| field.0.rest().starts_with('"'));
        let picked: Picked = match evidence {
            Evidence::Given => candidate.given()?,
            Evidence::Named => match candidate.named()? {
                None => match Self::of_frame(&headings, rows, &delimiter) {
                    Some(frame) => return frame.map(Some),
                    None if delimiter == BLANKS && headings.len() != 2 => None,
                    None => candidate.compound()?,
                },
                named => named,
            },
            Evidence::Joined if delimiter != BLANKS && (headings.len() > 1 || is_quoted) => candidate.joined()?,
            Evidence::Joined => None,
        };
        let Some((columns, mut note)) = picked else { return Ok(None) };
        if let Columns::Pair(pair) = &columns
            && request.columns.is_some()
            && evidence != Evidence::Given
        {
            note.get_or_insert_with(|| candidate.picked(pair));
        }
        let has_angles = matches!(columns, Columns::Pair(_)) && headings.len() == 2 && starts_with_angles(rows);
        let delimiter = if has_angles { Delimiter::BetweenAngles } else { delimiter };
        let layout = Self { delimiter, columns, width: headings.len(), headings, note };
        // Blanks that happen to line up make no table of fixed width.
        let is_chance = matches!(layout.delimiter, Delimiter::Aligned { is_ruled: false, .. })
            && !(sampled.iter().any(|row| layout.fits_fields(row))
                && sampled.iter().all(|row| layout.fits_fields(row) || layout.lacks_place(row)));
        Ok((!is_chance).then_some(layout))
    }

    /// The layout of a frame whose columns pandas has numbered from 0, after an index that has no heading.
    fn of_frame(headings: &[&str], rows: Scanner<'a>, delimiter: &Delimiter) -> Option<Result<Self, TextProblem>> {
        let numbers = if *delimiter == BLANKS { headings } else { headings.strip_prefix(&[""])? };
        let width = numbers.len() + 1;
        if width < 3 || (0..).zip(numbers).any(|(number, heading): (u32, _)| heading.parse() != Ok(f64::from(number))) {
            return None;
        }
        let rows = sample(rows, delimiter, SAMPLED_ROWS);
        rows.first().filter(|row| *delimiter != BLANKS || row.len() == width && row[0].1 == "0")?;
        let values = |row: Vec<Field>| [None].into_iter().chain(row.into_iter().skip(1).map(value_of)).collect();
        let axes =
            if width == 3 { Ok(([1, 2], None)) } else { unnamed::axes(&Vec::from_iter(rows.into_iter().map(values))) };
        Some(axes.map(|(axes, note)| Self {
            delimiter: delimiter.clone(),
            columns: Columns::Pair(Pair::plain(axes)),
            headings: Vec::new(),
            width,
            note,
        }))
    }

    /// A comment above the first row is its header if it has as many headings, as `numpy` writes them.
    fn of_first_row(scanner: &mut Scanner<'a>, request: &Request) -> Result<Self, ReadError> {
        let mut comments = Vec::new();
        let mut fields = Vec::new();
        skip_comments(scanner, |comment| comments.push(comment));
        let delimiter = delimiter_of(*scanner);
        split_row(&mut scanner.clone(), &delimiter, &mut fields)?;
        let width = fields.len();
        let shapes = fields.iter().position(|field| cell::is_shape(field.1));
        let angles = Pair::before_hemispheres(&texts(&fields));
        let is_formula = fields.iter().any(|field| field.1.contains(['<', '>', '≤', '≥', '\\', '=']) || field.1 == "+");
        let is_name = |field: &Field| {
            field.1.starts_with(char::is_alphabetic) && field.1.parse::<f64>().is_err() && value_of(*field).is_none()
        };
        if width > 0 && shapes.is_none() && fields.iter().all(is_name) {
            return Err(scanner.error(TextProblem::UnknownHeader));
        }
        for comment in comments.into_iter().rev().take(TITLE_LINES) {
            if let Some(layout) = Self::under_comment(comment, scanner, (&delimiter, width), request)? {
                return Ok(layout);
            }
        }
        let (columns, note) = match (numbered_columns(request, width), shapes, angles) {
            (Some(columns), ..) => (Columns::Pair(Pair::numbered(columns)), None),
            (None, Some(column), _) => (Columns::Shapes(column), None),
            _ if width <= 2 => (Columns::Pair(Pair::plain([0, 1])), None),
            (None, None, Some(pair)) => (Columns::Pair(pair.map_err(|problem| scanner.error(problem))?), None),
            // Text is passed over, but not that of a formula.
            _ if is_formula => return Err(scanner.error(TextProblem::Arity { found: width, wanted: 2 })),
            _ => {
                let values = |row: Vec<Field>| row.into_iter().map(value_of).collect();
                let rows: Vec<_> = sample(*scanner, &delimiter, SAMPLED_ROWS).into_iter().map(values).collect();
                let (axes, note) = unnamed::axes(&rows).map_err(|problem| scanner.error(problem))?;
                (Columns::Pair(Pair::plain(axes)), note)
            }
        };
        let width = match &columns {
            Columns::Pair(pair) if pair.is_given => widest_row(*scanner, &delimiter),
            Columns::Pair(_) => width.max(2),
            _ => width,
        };
        Ok(Self { delimiter, columns, headings: Vec::new(), width, note })
    }

    /// The layout of rows with this delimiter and width, if a comment is their header. It then moves past that comment.
    fn under_comment(
        comment: Scanner<'a>,
        rows: &mut Scanner<'a>,
        (delimiter, width): (&Delimiter, usize),
        request: &Request,
    ) -> Result<Option<Self>, ReadError> {
        // The `#` may be a mark, or the heading of a column of numbers.
        let mut unmarked = comment;
        unmarked.take_while(|c| "# \t".contains(c));
        let mut fields = Vec::new();
        for evidence in [Evidence::Given, Evidence::Named] {
            for (mut start, own) in [unmarked, comment].into_iter().flat_map(|at| DELIMITERS.map(|own| (at, own))) {
                if split_row(&mut start, &Delimiter::Byte(own), &mut fields).is_ok()
                    && fields.len() == width
                    && let Some(layout) = Self::under(texts(&fields), *rows, delimiter.clone(), evidence, request)
                        .map_err(|problem| comment.error(problem))?
                {
                    *rows = start;
                    return Ok(Some(layout));
                }
            }
        }
        Ok(None)
    }

    /// How many fields a row may fill. Blanks cannot mark an empty field, so a short row would shift its columns.
    pub fn widths(&self) -> RangeInclusive<usize> {
        let is_given = matches!(&self.columns, Columns::Pair(pair) if pair.is_given);
        let is_strict = self.delimiter == BLANKS && !is_given || self.headings.is_empty() && self.note.is_some();
        let columns = self.columns.indices().into_iter();
        let last_needed = if matches!(self.columns, Columns::Pair(_)) { columns.max() } else { columns.min() };
        (if is_strict { self.width } else { last_needed.unwrap_or(0) + 1 })..=self.width
    }

    /// Whether a line has its geometry where a row has it.
    pub fn fits(&self, mut line: Scanner) -> bool {
        let mut fields = Vec::new();
        split_row(&mut line, &self.delimiter, &mut fields).is_ok() && self.fits_fields(&fields)
    }

    /// Whether the first row that has anything where its geometry belongs has geometry there. Where the rows have shown
    /// which column holds it, that is known already.
    pub fn fits_first(&self, rows: Scanner) -> bool {
        let rows = sample(rows, &self.delimiter, HEADER_ROWS);
        let is_known = !self.headings.is_empty() && !matches!(self.columns, Columns::Pair(_));
        is_known || rows.iter().find(|row| !self.lacks_place(row)).is_some_and(|row| self.fits_fields(row))
    }

    fn fits_fields(&self, fields: &[Field]) -> bool {
        let filled = self.columns.filled_in(fields).map(|column| fields[column].1);
        self.widths().contains(&fields.len())
            && match self.columns {
                Columns::Pair(_) => self.columns.indices().into_iter().all(|column| value_of(fields[column]).is_some()),
                Columns::Shapes(_) => filled.is_some_and(cell::is_shape),
                Columns::Joined(_) => filled.and_then(Pairs::parse).is_some(),
            }
    }

    /// Whether a row under a header has nothing where its geometry belongs. One coordinate alone is a damaged row.
    pub fn lacks_place(&self, fields: &[Field]) -> bool {
        let cell = |column: usize| fields.get(column).map_or("", |field| field.1);
        let is_whole = fields.len() == self.width || fields.len() < self.width && self.delimiter != BLANKS;
        is_whole
            && !self.headings.is_empty()
            && match &self.columns {
                Columns::Pair(pair) => {
                    let [x, y] = pair.columns().map(cell);
                    is_missing(x) && is_missing(y) || pair.names_degrees && x == y && is_nines(x)
                }
                others => others.filled_in(fields).is_none(),
            }
    }
}

/// Lists of weather stations write -999 or the like for a value that is missing.
fn is_nines(cell: &str) -> bool {
    let (whole, decimals) = cell.trim_start_matches('-').split_once('.').unwrap_or((cell.trim_start_matches('-'), ""));
    whole.len() >= 3 && whole.bytes().all(|digit| digit == b'9') && decimals.bytes().all(|digit| b"09".contains(&digit))
}

/// The columns that were given by their numbers from 1, for a table without a header.
fn numbered_columns(request: &Request, width: usize) -> Option<[usize; 2]> {
    let column = |name: &String| name.trim().parse::<usize>().ok()?.checked_sub(1).filter(|column| *column < width);
    let [x, y] = request.columns?.each_ref().map(column);
    Some([x?, y?]).filter(|[x, y]| x != y)
}
