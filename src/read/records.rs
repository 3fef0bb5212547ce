//! The rows or features that points come from, with their other columns.

use std::fmt;

use super::property::Property;
use crate::properties::{Cell, Table};
use crate::quote::excerpt;

/// Where a record is in its file, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Line(usize),
    Feature(usize),
    /// A row of a workbook.
    Row(usize),
    /// An item of a list in JSON.
    Item(usize),
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(formatter, "line {line}"),
            Self::Feature(feature) => write!(formatter, "feature {feature}"),
            Self::Row(row) => write!(formatter, "row {row}"),
            Self::Item(item) => write!(formatter, "item {item}"),
        }
    }
}

/// A workbook's name for a cell, such as `cell B2`. The column is counted from 0, and the row from 1.
pub fn cell_name(column: usize, row: usize) -> String {
    let mut letters = String::new();
    let mut rest = column + 1;
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    format!("cell {letters}{row}")
}

#[derive(Default)]
pub struct Records {
    table: Table,
    /// For each row of the table, the index of its first point and where it is.
    starts: Vec<(usize, Origin)>,
    /// For each column of the table, the last row that has had it.
    last_rows: Vec<usize>,
    /// For each column of the table, its index in its sheet.
    pub sheet_columns: Vec<usize>,
    /// The columns that a written covering has of its own, and that a result will have again.
    pub written_columns: Vec<String>,
    pub has_decimal_commas: bool,
}

impl Records {
    /// The records of a saved result, which has one for each point.
    pub fn of_table(table: Table) -> Self {
        let starts = (0..table.row_count()).map(|row| (row, Origin::Item(row + 1))).collect();
        Self { table, starts, ..Self::default() }
    }

    /// Adds the record of the points from this index on.
    pub fn add<'a>(&mut self, first: usize, origin: Origin, properties: impl IntoIterator<Item = &'a Property<'a>>) {
        let row = self.starts.len();
        self.starts.push((first, origin));
        self.table.add_row();
        for (turn, property) in properties.into_iter().enumerate() {
            // Most rows have the same keys in the same order. A key that comes twice takes two columns.
            let is_free = |column: &usize| self.last_rows[*column] != row;
            let in_turn = self.table.names().get(turn).is_some_and(|name| *name == property.key) && is_free(&turn);
            let known = if in_turn {
                Some(turn)
            } else {
                self.table.columns_named(&property.key).iter().copied().rfind(is_free)
            };
            let column = known.unwrap_or_else(|| self.table.add_column(&property.key));
            self.last_rows.resize(self.table.names().len(), row);
            self.last_rows[column] = row;
            if let Some(cell) = property.cell() {
                self.table.fill(column, cell);
            }
        }
    }

    pub fn names(&self) -> &[String] {
        self.table.names()
    }

    fn row_of(&self, point: usize) -> Option<usize> {
        self.starts.partition_point(|start| start.0 <= point).checked_sub(1)
    }

    pub fn cell(&self, point: usize, column: usize) -> Option<Cell<'_>> {
        self.table.cell(self.row_of(point)?, column)
    }

    /// Where a point's cell is in its file, for a message.
    pub fn place(&self, point: usize, column: usize) -> String {
        match (self.row_of(point).map(|row| self.starts[row].1), self.sheet_columns.get(column)) {
            (Some(Origin::Row(row)), Some(column)) => cell_name(*column, row),
            (Some(origin), _) => origin.to_string(),
            (None, _) => format!("point {}", point + 1),
        }
    }

    /// How many records have more than one of so many points.
    pub fn multipoint_count(&self, points: usize) -> usize {
        let ends = self.starts.iter().skip(1).map(|start| start.0).chain([points]);
        self.starts.iter().zip(ends).filter(|(start, end)| end - start.0 > 1).count()
    }

    /// The names of the columns, fit for a message.
    pub fn shown_names(&self) -> Vec<String> {
        let names: std::collections::BTreeSet<_> = self.names().iter().map(|name| excerpt(name)).collect();
        names.into_iter().collect()
    }

    /// A row for each of so many points, in the user's own columns.
    pub fn into_table(self, points: usize) -> Table {
        let is_one_to_one = self.starts.len() == points && self.multipoint_count(points) == 0;
        if self.names().is_empty() || is_one_to_one && self.written_columns.is_empty() {
            return self.table;
        }
        let mut table = Table::default();
        let is_own = |name: &String| !self.written_columns.contains(name);
        let columns: Vec<_> = self.names().iter().map(|name| is_own(name).then(|| table.add_column(name))).collect();
        for point in 0..points {
            table.add_row();
            for (column, cell) in self.table.row(self.row_of(point).unwrap_or(self.starts.len())) {
                if let Some(column) = columns[column] {
                    table.fill(column, cell);
                }
            }
        }
        table
    }
}
