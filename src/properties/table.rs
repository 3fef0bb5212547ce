//! Rows of cells under named columns. All the text is in one string, since a region may have millions of rows.

use std::collections::HashMap;

/// What the cells of a column are. A column that mixes kinds is text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// Each is spelled as JSON allows.
    Number,
    /// Each is `true` or `false`.
    Flag,
}

/// A value as it was written. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub kind: Kind,
}

/// Two columns may have one name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    names: Vec<String>,
    columns_by_name: HashMap<String, Vec<usize>>,
    /// A column has no kind until it has a cell.
    kinds: Vec<Option<Kind>>,
    text: String,
    /// The column of each filled cell, and where its text ends.
    cells: Vec<(usize, usize)>,
    /// The index of each row's first cell.
    row_starts: Vec<usize>,
}

impl Table {
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn row_count(&self) -> usize {
        self.row_starts.len()
    }

    /// The columns that have exactly this name.
    pub fn columns_named(&self, name: &str) -> &[usize] {
        self.columns_by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn add_column(&mut self, name: &str) -> usize {
        let column = self.names.len();
        self.names.push(name.to_owned());
        self.kinds.push(None);
        self.columns_by_name.entry(name.to_owned()).or_default().push(column);
        column
    }

    /// The first column of this name, which is added if there is none.
    pub fn column(&mut self, name: &str) -> usize {
        match self.columns_named(name).first() {
            Some(column) => *column,
            None => self.add_column(name),
        }
    }

    /// The same cells under other names, one for each column.
    pub fn renamed(self, names: &[String]) -> Self {
        let mut empty = Self::default();
        for name in names {
            empty.add_column(name);
        }
        Self { names: empty.names, columns_by_name: empty.columns_by_name, ..self }
    }

    pub fn add_row(&mut self) {
        self.row_starts.push(self.cells.len());
    }

    /// Fills a cell of the last row.
    pub fn fill(&mut self, column: usize, cell: Cell) {
        self.kinds[column] = match self.kinds[column] {
            Some(kind) if kind != cell.kind => Some(Kind::Text),
            _ => Some(cell.kind),
        };
        self.text.push_str(cell.text);
        self.cells.push((column, self.text.len()));
    }

    /// The filled cells of a row, each with its column. A row past the end has none.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, Cell<'_>)> + Clone {
        let start_of = |row: usize| self.row_starts.get(row).copied().unwrap_or(self.cells.len());
        (start_of(row)..start_of(row + 1)).map(|index| {
            let start = if index == 0 { 0 } else { self.cells[index - 1].1 };
            let (column, end) = self.cells[index];
            (column, Cell { text: &self.text[start..end], kind: self.kinds[column].unwrap_or(Kind::Text) })
        })
    }

    pub fn cell(&self, row: usize, column: usize) -> Option<Cell<'_>> {
        self.row(row).find(|filled| filled.0 == column).map(|filled| filled.1)
    }

    /// The cell of each column in a row.
    pub fn full_row(&self, row: usize) -> Vec<Option<Cell<'_>>> {
        let mut cells = vec![None; self.names.len()];
        for (column, cell) in self.row(row) {
            cells[column] = Some(cell);
        }
        cells
    }

    /// The columns that may hold what a row is called, the most likely first.
    pub fn name_columns(&self) -> Vec<usize> {
        const NAMES: [&str; 5] = ["name", "title", "label", "site", "id"];
        const IN_OTHER_LANGUAGES: [&str; 7] = ["nom", "nombre", "nome", "naam", "navn", "название", "名称"];
        let rank = |name: &str| {
            let name = name.to_lowercase();
            let speaks_of_name = name
                .split(|c: char| !c.is_alphabetic())
                .any(|word| word.ends_with("name") || IN_OTHER_LANGUAGES.contains(&word));
            let plain = NAMES.iter().position(|known| *known == name);
            if plain.is_none() && speaks_of_name { Some(NAMES.len()) } else { plain }
        };
        let mut ranked: Vec<_> = self.names.iter().zip(0..).filter_map(|(name, at)| Some((rank(name)?, at))).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, column)| column).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_that_mixes_kinds_is_text() {
        let mut table = Table::default();
        let plot = table.column("plot");
        for (text, kind) in [("3.1", Kind::Number), ("3.10", Kind::Text)] {
            table.add_row();
            table.fill(plot, Cell { text, kind });
        }
        assert_eq!(table.cell(0, plot), Some(Cell { text: "3.1", kind: Kind::Text }));
        assert_eq!(table.full_row(2), [None]);
    }
}
