//! The records of a result's centers or points: a list with an object for each, whose members keep their order and
//! their spelling.

use std::fmt;
use std::sync::Arc;

use serde::ser::{Error, SerializeMap};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;

use crate::properties::{Cell, Kind, Table};

/// The members of a JSON object as they are written, in order and with any repeated keys.
#[derive(Clone, Default)]
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Members<'de>;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Members<'de>, A::Error> {
                let mut members = Vec::new();
                while let Some(member) = map.next_entry()? {
                    members.push(member);
                }
                Ok(Members(members))
            }
        }
        deserializer.deserialize_map(Visitor)
    }
}

#[derive(Clone, Debug)]
pub struct PropertiesEntry(pub Arc<Table>);

impl PropertiesEntry {
    /// The names of the columns, unless the rows show them all, each first in its turn.
    pub fn columns(&self) -> Option<Vec<String>> {
        let mut shown = 0;
        for row in 0..self.0.row_count() {
            for (column, _) in sorted_row(&self.0, row) {
                if column > shown {
                    return Some(self.0.names().to_vec());
                }
                shown = shown.max(column + 1);
            }
        }
        (shown < self.0.names().len()).then(|| self.0.names().to_vec())
    }

    /// These rows, with the stated `columns` first.
    pub fn table(&self, columns: Option<&[String]>, rows: std::ops::Range<usize>) -> Table {
        let mut table = Table::default();
        for name in columns.unwrap_or_default() {
            table.column(name);
        }
        let columns: Vec<_> = self.0.names().iter().map(|name| table.column(name)).collect();
        for row in rows {
            table.add_row();
            for (column, cell) in self.0.row(row) {
                table.fill(columns[column], cell);
            }
        }
        table
    }
}

fn sorted_row(table: &Table, row: usize) -> Vec<(usize, Cell<'_>)> {
    let mut cells: Vec<_> = table.row(row).collect();
    cells.sort_by_key(|cell| cell.0);
    cells
}

struct RowEntry<'a>(&'a Table, usize);

impl Serialize for RowEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(table, row) = *self;
        let mut map = serializer.serialize_map(None)?;
        for (column, cell) in sorted_row(table, row) {
            let name = &table.names()[column];
            if cell.kind == Kind::Text {
                map.serialize_entry(name, cell.text)?;
            } else {
                map.serialize_entry(name, serde_json::from_str::<&RawValue>(cell.text).map_err(S::Error::custom)?)?;
            }
        }
        map.end()
    }
}

impl Serialize for PropertiesEntry {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.0.row_count()).map(|row| RowEntry(&self.0, row)))
    }
}

impl<'de> Deserialize<'de> for PropertiesEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut table = Table::default();
        // The last row that has filled each column.
        let mut filled_by = Vec::new();
        for (row, json) in Vec::<&RawValue>::deserialize(deserializer)?.into_iter().enumerate() {
            let Members(members) =
                serde_json::from_str(json.get()).map_err(|_| de::Error::custom("properties must be objects"))?;
            table.add_row();
            for (name, value) in members {
                let column = table.column(&name);
                filled_by.resize(table.names().len(), None);
                if filled_by[column].replace(row) == Some(row) {
                    return Err(de::Error::custom("a property is given twice"));
                }
                let json = value.get();
                match serde_json::from_str::<String>(json) {
                    Ok(text) if text.is_empty() => {}
                    Ok(text) => table.fill(column, Cell { text: &text, kind: Kind::Text }),
                    Err(_) if json.starts_with(['t', 'f']) => table.fill(column, Cell { text: json, kind: Kind::Flag }),
                    Err(_) if json.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => {
                        table.fill(column, Cell { text: json, kind: Kind::Number });
                    }
                    Err(_) => return Err(de::Error::custom("a property must be text, a number, true or false")),
                }
            }
        }
        Ok(Self(table.into()))
    }
}
