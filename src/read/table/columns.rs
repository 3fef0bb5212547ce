//! Picks the columns that a table's geometry is read from, given its headings and its first rows.

use super::cell::{self, Pairs};
use super::fields::Field;
use super::header::{Header, Pair, compound_pair, names_geometry, rival_headings};
use super::number::value_of;
use crate::quote::excerpt;
use crate::read::property::is_same_key;
use crate::read::request::Request;
use crate::read::words::is_missing;
use crate::read::{ReadNote, TextProblem};

/// So many filled cells of a column are looked at, to tell what it holds.
const VOTING_CELLS: usize = 10;

pub enum Columns {
    Pair(Pair),
    /// WKT, WKB or GeoJSON.
    Shapes(usize),
    /// Both coordinates in one cell, or lists of such pairs. A row has those in any one of these columns.
    Joined(Vec<usize>),
}

impl Columns {
    pub fn indices(&self) -> Vec<usize> {
        match self {
            Self::Pair(pair) => pair.axes.iter().flat_map(|axis| axis.columns.iter().copied()).collect(),
            Self::Shapes(column) => vec![*column],
            Self::Joined(columns) => columns.clone(),
        }
    }

    /// The column that a row has its geometry in, unless that is a pair of columns or the row has none.
    pub fn filled_in(&self, fields: &[Field]) -> Option<usize> {
        let columns = match self {
            Self::Pair(_) => &[],
            Self::Shapes(column) => std::slice::from_ref(column),
            Self::Joined(columns) => &columns[..],
        };
        columns.iter().copied().find(|column| fields.get(*column).is_some_and(|field| !cell::has_no_place(field.1)))
    }
}

pub type Picked = Option<(Columns, Option<ReadNote>)>;

/// A line that may be a header, and some of the rows under it.
pub struct Candidate<'c, 'a> {
    pub headings: &'c [&'a str],
    pub rows: &'c [Vec<Field<'a>>],
    pub request: &'c Request<'c>,
}

impl Candidate<'_, '_> {
    /// The columns whose headings were given, if it has both.
    pub fn given(&self) -> Result<Picked, TextProblem> {
        let Some(names) = self.request.columns else { return Ok(None) };
        let [x, y] = names.each_ref().map(|name| self.column_named(name.trim()));
        Ok(match (x?, y?) {
            (Some(x), Some(y)) if x != y => Some((Columns::Pair(Pair::given(self.headings, [x, y])?), None)),
            (Some(both), Some(_)) if self.holds(both, cell::is_shape) => Some((Columns::Shapes(both), None)),
            (Some(both), Some(_)) => Some((Columns::Joined(vec![both]), None)),
            _ => None,
        })
    }

    fn column_named(&self, name: &str) -> Result<Option<usize>, TextProblem> {
        let has_exact = self.headings.contains(&name);
        let fits = |heading: &str| if has_exact { heading == name } else { is_same_key(heading, name) };
        match self.those(|column| fits(self.headings[column]))[..] {
            [first, second, ..] => Err(TextProblem::TwoColumns(self.name(first), self.name(second))),
            [only] => Ok(Some(only)),
            [] => Ok(None),
        }
    }

    /// The columns with plain headings, or a column of shapes.
    pub fn named(&self) -> Result<Picked, TextProblem> {
        let shapes = self.shape_column();
        let header = match (Header::of(self.headings), self.headings) {
            // A table that was written here has its own coordinates first, and may have the user's after them.
            (Err(_), [x @ "x", y @ "y", rest @ ..] | [x @ "lon", y @ "lat", rest @ ..])
                if !rest.iter().any(|other| other.eq_ignore_ascii_case(x) || other.eq_ignore_ascii_case(y)) =>
            {
                let pair = Pair::given(self.headings, [0, 1])?;
                let note = self.picked(&pair);
                return Ok(Some((Columns::Pair(pair), Some(note))));
            }
            (header, _) => header?,
        };
        let Some(header) = header else {
            return Ok(shapes.map(|column| self.shapes_or_joined(column)));
        };
        let (pair, note) = match header {
            Header::Pair(pair) => (pair, None),
            Header::TwoPairs { planar, degrees, prefers_planar } => {
                let pair = self.one_of(planar, degrees, prefers_planar)?;
                let note = self.picked(&pair);
                (pair, Some(note))
            }
        };
        Ok(Some(self.pair_or_shapes(pair, note)))
    }

    /// The columns whose headings name the axes among other words.
    pub fn compound(&self) -> Result<Picked, TextProblem> {
        let holds_numbers = |column: usize| self.first_filled(column).is_some_and(|cell| value_of(cell).is_some());
        let rivals = rival_headings(self.headings);
        match compound_pair(self.headings) {
            Some(pair) if pair.columns().into_iter().all(holds_numbers) => {
                let note = self.picked(&pair);
                Ok(Some(self.pair_or_shapes(pair, Some(note))))
            }
            None if !rivals.is_empty() && rivals.iter().copied().any(holds_numbers) => {
                Err(TextProblem::ManyColumns(rivals.into_iter().map(|column| self.name(column)).collect()))
            }
            _ => Ok(None),
        }
    }

    /// The column that has both coordinates in each cell.
    pub fn joined(&self) -> Result<Picked, TextProblem> {
        let is_data = |heading: &&str| Pairs::are_in(heading) || heading.parse::<f64>().is_ok_and(f64::is_finite);
        if self.headings.iter().any(is_data) {
            return Ok(None);
        }
        let paths = self.path_columns();
        let mut points = self.those(|column| self.holds(column, Pairs::are_in));
        points.retain(|column| !paths.contains(column));
        // A fence may have its middle beside it.
        let takes_paths = points.is_empty() || !paths.is_empty() && !self.request.prefers_points;
        let columns = if takes_paths { paths } else { points };
        if columns.len() > 1 && !(takes_paths && self.are_exclusive(&columns)) {
            return Err(TextProblem::ManyColumns(columns.into_iter().map(|column| self.name(column)).collect()));
        }
        Ok((!columns.is_empty()).then_some((Columns::Joined(columns), None)))
    }

    fn path_columns(&self) -> Vec<usize> {
        self.those(|column| self.holds(column, cell::is_path))
    }

    /// Whether these columns can be read as one: their pairs have one order, and no row fills two of them, as a fence has
    /// either one path or several.
    fn are_exclusive(&self, columns: &[usize]) -> bool {
        let is_filled =
            |row: &[Field], column: usize| row.get(column).is_some_and(|field| !cell::has_no_place(field.1));
        let order = |column: usize| cell::order_in(self.headings[column]);
        columns.iter().all(|column| order(*column) == order(columns[0]))
            && self.rows.iter().all(|row| columns.iter().filter(|column| is_filled(row, **column)).count() <= 1)
    }

    fn one_of(&self, planar: Pair, degrees: Pair, prefers_planar: bool) -> Result<Pair, TextProblem> {
        let values = planar.columns().map(|column| value_of(self.first_filled(column)?));
        let fits_degrees = matches!(values, [Some(x), Some(y)] if x.abs() <= 360.0 && y.abs() <= 90.0);
        match self.request.wants_degrees {
            Some(true) if !(prefers_planar && fits_degrees) => Ok(degrees),
            None if !prefers_planar => {
                let names = [planar, degrees].map(|pair| pair.columns().map(|column| self.name(column)));
                Err(TextProblem::TwoPairs(Box::new(names)))
            }
            _ => Ok(planar),
        }
    }

    /// Coordinates beside lines or polygons only place their labels, unless points are wanted.
    fn pair_or_shapes(&self, pair: Pair, note: Option<ReadNote>) -> (Columns, Option<ReadNote>) {
        let shapes = self.shape_column().filter(|column| self.has_more_than_points(*column));
        let paths = self.path_columns();
        let (others, column) = match (shapes, paths.first()) {
            (Some(column), _) => (Columns::Shapes(column), column),
            (None, Some(&column)) if self.are_exclusive(&paths) => (Columns::Joined(paths), column),
            (None, Some(&column)) => return (Columns::Pair(pair), Some(ReadNote::ShapesUnread(self.name(column)))),
            (None, None) => return (Columns::Pair(pair), note),
        };
        // A list of stations may give the areas of a few.
        let is_sparse = 2 * self.rows.iter().filter(|row| others.filled_in(row).is_some()).count() <= self.rows.len();
        if self.request.prefers_points || is_sparse {
            (Columns::Pair(pair), Some(ReadNote::ShapesUnread(self.name(column))))
        } else {
            (others, Some(ReadNote::ShapesRead(self.name(column))))
        }
    }

    fn shapes_or_joined(&self, shapes: usize) -> (Columns, Option<ReadNote>) {
        match self.joined() {
            Ok(Some((joined, _))) if self.request.prefers_points && self.has_more_than_points(shapes) => {
                (joined, Some(ReadNote::ShapesUnread(self.name(shapes))))
            }
            _ => (
                Columns::Shapes(shapes),
                self.has_other_shapes(shapes).then(|| ReadNote::ShapesRead(self.name(shapes))),
            ),
        }
    }

    /// Of several, the first that is of the wanted kind, and then that has a heading such as `geometry`.
    fn shape_column(&self) -> Option<usize> {
        let columns = self.shape_columns();
        let is_unwanted =
            |column: usize| columns.len() > 1 && self.has_more_than_points(column) == self.request.prefers_points;
        columns.iter().copied().min_by_key(|&column| (is_unwanted(column), !names_geometry(self.headings[column])))
    }

    fn shape_columns(&self) -> Vec<usize> {
        self.those(|column| self.holds(column, cell::is_shape) && !cell::is_shape(self.headings[column]))
    }

    fn has_other_shapes(&self, column: usize) -> bool {
        self.shape_columns() != [column]
    }

    fn has_more_than_points(&self, column: usize) -> bool {
        self.rows
            .iter()
            .filter_map(|row| row.get(column))
            .any(|(_, cell)| cell::is_shape(cell) && !cell::is_point(cell))
    }

    /// Whether a column's first filled cell fits. If that one is damaged, the others must tell, or its row would be taken
    /// for the header. A title is told from a header by being narrower, or by standing above one.
    fn holds(&self, column: usize, fits: fn(&str) -> bool) -> bool {
        let cells = self.rows.iter().filter_map(|row| Some(row.get(column)?.1));
        let mut filled = cells.filter(|cell| !cell::is_blank(cell)).take(VOTING_CELLS);
        let Some(first) = filled.next() else { return false };
        let is_title = self.headings.len() < self.rows[0].len().max(2) || names_geometry(first);
        fits(first) || !is_title && filled.any(fits)
    }

    fn first_filled(&self, column: usize) -> Option<Field<'_>> {
        self.rows.iter().filter_map(|row| row.get(column).copied()).find(|(_, cell)| !is_missing(cell))
    }

    fn those(&self, fits: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.headings.len()).filter(|column| fits(*column)).collect()
    }

    fn name(&self, column: usize) -> String {
        excerpt(self.headings[column])
    }

    pub fn picked(&self, pair: &Pair) -> ReadNote {
        let [x, y] = pair.columns().map(|column| self.name(column));
        ReadNote::ColumnsPicked { x, y }
    }
}
