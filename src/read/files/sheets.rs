//! Tables that come in another format, or several in one, written out as text so that one reader serves them all.

use crate::quote::{excerpt, listed};
use crate::read::filter::Filter;
use crate::read::property::Property;
use crate::read::records::{Origin, cell_name};
use crate::read::request::{Request, TableForm};
use crate::read::words::{is_listed, words};
use crate::read::{ReadError, ReadNote, TextProblem, table};

/// The key that picks a sheet.
pub const SHEET: &str = "sheet";

pub struct Sheet {
    pub name: String,
    pub text: String,
    pub form: TableForm,
    /// The lower it is, the sooner it is read among those of one archive.
    pub precedence: usize,
    /// The row and the column, both from 0 and as in the text, of each formula that has no computed value.
    pub uncomputed: Vec<(usize, usize)>,
}

/// The most likely table comes first. There is at least one.
pub struct Sheets(pub Vec<Sheet>);

/// A cell of text.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Sheets {
    /// Of the sheets that the filter admits, reads the first that looks like a table of coordinates, and notes any others.
    pub fn read<T>(
        &self,
        request: &Request,
        read: impl FnOnce(&str, &Request) -> Result<T, ReadError>,
    ) -> Result<(T, Vec<ReadNote>), ReadError> {
        let (own, of_rows): (Vec<_>, Vec<_>) =
            request.filter.iter().cloned().partition(|condition| condition.key.trim().eq_ignore_ascii_case(SHEET));
        let mut filter = Filter::new(&own);
        let mut admitted: Vec<_> =
            self.0.iter().filter(|sheet| filter.admits(&[Property::text(SHEET, &sheet.name)])).collect();
        filter.check()?;
        admitted.sort_by_cached_key(|sheet| sheet.fitness(request));
        let sheet = admitted[0];
        let found = read(&sheet.text, &Request { filter: &of_rows, form: sheet.form, ..*request });
        let found = found.map_err(|error| self.blame(sheet, sheet.placed(error)))?;
        // Each sheet of a workbook is the user's own, whereas JSON and archives hold many tables of other things.
        let is_rival =
            |sheet: &&&Sheet| matches!(sheet.form, TableForm::Workbook { .. }) || sheet.may_have_places(request);
        let names: Vec<_> =
            [sheet].iter().chain(admitted[1..].iter().filter(is_rival)).map(|own| excerpt(&own.name)).collect();
        let mut notes = Vec::from_iter((names.len() > 1).then_some(ReadNote::SheetsLeftOut(names)));
        notes.extend(ReadNote::counted(ReadNote::FormulasUncomputed, sheet.uncomputed.len()));
        Ok((found, notes))
    }

    fn blame(&self, sheet: &Sheet, error: ReadError) -> ReadError {
        let name = excerpt(&sheet.name);
        match error {
            ReadError::Text { .. } | ReadError::InCell { .. } | ReadError::UnknownRegion { .. } if self.0.len() > 1 => {
                let names: Vec<_> = self.0.iter().map(|sheet| excerpt(&sheet.name)).collect();
                ReadError::InMember { name: format!("`{name}`, of the sheets {}", listed(&names)), error: error.into() }
            }
            ReadError::Text { .. } | ReadError::InCell { .. } => ReadError::InMember { name, error: error.into() },
            _ => error,
        }
    }
}

/// How much a sheet looks like the one that is meant, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fitness {
    Places,
    /// Its rows are numbered along paths, as the `shapes.txt` beside the `stops.txt` of a timetable.
    Vertices,
    /// It has numbers, and no header that names coordinates.
    Numbers,
    Other,
}

impl Sheet {
    pub fn new(name: String, text: String, form: TableForm) -> Self {
        Self { name, text, form, precedence: 0, uncomputed: Vec::new() }
    }

    pub fn may_have_places(&self, request: &Request) -> bool {
        self.fitness(request) <= Fitness::Vertices
    }

    fn fitness(&self, request: &Request) -> Fitness {
        let request = Request { form: self.form, ..*request };
        let counts_vertices = |heading: &&str| words(heading).iter().any(|word| is_listed(word, "sequence seq"));
        let is_workbook = matches!(self.form, TableForm::Workbook { .. });
        match table::headings_of_places(&self.text, &request) {
            Some(headings) if !is_workbook && headings.iter().any(counts_vertices) => Fitness::Vertices,
            Some(_) => Fitness::Places,
            // A list of pairs that JSON has under a key such as `centers`.
            None if self.text.starts_with('[') => Fitness::Places,
            None if table::has_layout(&self.text, &request) || table::is_table(&self.text) => {
                if is_workbook {
                    Fitness::Places
                } else {
                    Fitness::Numbers
                }
            }
            None => Fitness::Other,
        }
    }

    /// An error with the cell or the item that it is in, in place of its line in the text that was made of those.
    fn placed(&self, error: ReadError) -> ReadError {
        let (mut at, mut problem) = match (error, self.uncomputed.first()) {
            (ReadError::Text { line, column, problem }, _) if self.form != TableForm::Text => {
                (table::position_in_sheet(start_of(&self.text, line, column)), problem)
            }
            (ReadError::UnknownRegion { .. } | ReadError::Region(_), Some(first)) => (*first, TextProblem::Uncomputed),
            (ReadError::UnknownRegion { .. }, None) if self.form != TableForm::Text => {
                ((0, 0), TextProblem::UnknownHeader)
            }
            (error, _) => return error,
        };
        if let TextProblem::Arity { found, wanted } = problem
            && found < wanted
        {
            (at.1, problem) = (found, TextProblem::Expected("a number"));
        }
        // A row without its values may be misjudged as a whole.
        let in_row = self.uncomputed.iter().filter(|cell| cell.0 == at.0).min_by_key(|cell| **cell != at);
        if let Some(cell) = in_row.filter(|cell| **cell == at || !matches!(problem, TextProblem::Number(..))) {
            (at, problem) = (*cell, TextProblem::Uncomputed);
        }
        let place = match self.form {
            TableForm::Workbook { margin } => cell_name(at.1 + margin, at.0 + 1),
            _ if at.0 == 0 => "its keys".to_owned(),
            _ => Origin::Item(at.0).to_string(),
        };
        ReadError::InCell { place, problem }
    }
}

/// The text before a line and a column, which are counted from 1.
fn start_of(text: &str, line: usize, column: usize) -> &str {
    let is_line_end = |(at, end): &(usize, &str)| *end == "\n" || !text[at + 1..].starts_with('\n');
    let line_end = text.match_indices(['\n', '\r']).filter(is_line_end).take(line - 1).last();
    let start = line_end.map_or(0, |(at, _)| at + 1);
    let length = text[start..].char_indices().nth(column - 1).map_or(text.len() - start, |(at, _)| at);
    &text[..start + length]
}
