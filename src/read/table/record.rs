//! What a row says beside its geometry: its cells under their keys, and where it is in its file.

use std::borrow::Cow;

use super::cell;
use super::columns::Columns;
use super::fields::{Delimiter, Field, skip_to_content, split_row, unquoted};
use super::layout::Layout;
use crate::read::property::{Property, Typing, may_part_thousands};
use crate::read::records::Origin;
use crate::read::request::TableForm;
use crate::read::scanner::Scanner;

/// Whether a row's coordinates suggest that a comma is its decimal mark.
fn has_decimal_commas(layout: &Layout, fields: &[Field], form: TableForm) -> bool {
    let Columns::Pair(pair) = &layout.columns else { return false };
    let has = |mark: char| {
        pair.columns().iter().any(|column| fields.get(*column).is_some_and(|field| field.1.contains(mark)))
    };
    form == TableForm::Text && (has(',') || layout.delimiter == Delimiter::Byte(b';') && !has('.'))
}

/// The key of each column. Without a header they are `column_1`, `column_2` and so on.
pub fn keys<'a>(layout: &Layout<'a>) -> Vec<Cow<'a, str>> {
    let key = |column: usize| {
        layout.headings.get(column).map_or_else(|| format!("column_{}", column + 1).into(), |own| unquoted(own))
    };
    (0..layout.width).map(key).collect()
}

/// The cells of a row in these columns.
pub fn properties<'a>(
    layout: &Layout,
    keys: &'a [Cow<str>],
    columns: impl Iterator<Item = usize>,
    fields: &[Field<'a>],
    form: TableForm,
) -> Vec<Property<'a>> {
    let has_commas = has_decimal_commas(layout, fields, form);
    columns.map(|column| property(&keys[column], fields.get(column), form, has_commas)).collect()
}

fn property<'a>(key: &'a str, field: Option<&Field<'a>>, form: TableForm, has_decimal_commas: bool) -> Property<'a> {
    let Some((place, value)) = field else { return Property::text(key, "") };
    let is_quoted = place.rest().starts_with('"');
    let typing = match form {
        TableForm::Text if has_decimal_commas && may_part_thousands(value) => Typing::Doubtful,
        TableForm::Text => Typing::Untyped,
        TableForm::Workbook { .. } | TableForm::Json => Typing::literal_if(!is_quoted),
    };
    Property { key: key.into(), value: if is_quoted { unquoted(value) } else { (*value).into() }, typing }
}

/// A workbook's formula stands in its cell, without quotes, if it has no value.
pub fn is_uncomputed((place, _): Field, form: TableForm) -> bool {
    matches!(form, TableForm::Workbook { .. }) && place.rest().starts_with('=')
}

/// Whether the first row with a place has other text in the cell of that place.
pub fn has_addresses(layout: &Layout, mut rows: Scanner) -> bool {
    let mut fields = Vec::new();
    while skip_to_content(&mut rows) && split_row(&mut rows, &layout.delimiter, &mut fields).is_ok() {
        if !layout.lacks_place(&fields) {
            return layout.columns.filled_in(&fields).is_some_and(|column| cell::has_address(fields[column].1));
        }
    }
    false
}

/// The columns that a covering with fixed centers has of its own, if the table is one as it was written.
pub fn written_columns(layout: &Layout, first_row: &[&str], last_row: &[Field]) -> Vec<String> {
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

/// Tells where rows are, which are asked about in their order.
pub struct Origins<'a> {
    form: TableForm,
    /// The text from the start of `line` on.
    counted: &'a str,
    line: usize,
}

impl<'a> Origins<'a> {
    pub fn new(text: &'a str, form: TableForm) -> Self {
        Self { form, counted: text, line: 1 }
    }

    pub fn of(&mut self, row: Scanner<'a>) -> Origin {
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
