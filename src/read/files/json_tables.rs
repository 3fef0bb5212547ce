//! Writes out every table that plain JSON holds, at any depth, so that the reader of tables can find the one with
//! coordinates. It knows shapes of JSON and no publishers.
//!
//! | JSON | table |
//! | --- | --- |
//! | a list of objects, or one object a line | a row for each, in which `{"a": {"b": 1}}` is the column `a.b` |
//! | an object of like objects, or of lists | a row for each, with the column `key` |
//! | an object of columns | those columns |
//! | a list of lists, with a header as its first or in a list of `columns` beside it | that header and those rows |

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde_json::value::RawValue;

use super::sheets::{Sheet, quoted};
use crate::document::Members;
use crate::limits::MAX_FILE_BYTES;
use crate::read::json_geometry::text_of;
use crate::read::request::TableForm;
use crate::read::table::axis_keys;
use crate::read::words::is_listed;

/// A list under one of these keys comes before all others, in this order. Its items may be bare pairs.
const LISTS: [&str; 9] =
    ["centers", "centres", "points", "circles", "sites", "stations", "locations", "coordinates", "data"];

/// Tables and the columns of their rows are looked for this deep. Each level takes a pass over the text.
const MAX_DEPTH: usize = 8;

/// Nor are they looked for under keys that have more bytes than this in all, which each member's name would repeat.
const MAX_PATH_BYTES: usize = 1000;

/// The headings of a list may be this many levels below the object that has the list.
const MAX_HEADINGS_DEPTH: usize = 2;

/// Text that starts so may be a number, and is no heading.
const NUMBER_STARTS: [char; 13] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '+', '-', '.'];

/// Only so many of the most likely tables are tried.
const MAX_TABLES: usize = 200;

/// A column's key, and a cell as the text of a table has it.
type Row = Vec<(String, String)>;

/// The tables, the most likely first. There are none if the text is broken.
pub fn find(text: &str) -> Vec<Sheet> {
    let Ok(values) = serde_json::Deserializer::from_str(text).into_iter().collect::<Result<Vec<&RawValue>, _>>() else {
        return Vec::new();
    };
    let mut finder = Finder { found: Vec::new(), room: MAX_FILE_BYTES as usize, left_out: None };
    match values[..] {
        [value] => finder.value("", value, 0),
        _ => finder.records("", values.into_iter().map(|value| (Row::new(), value)).collect(), 0),
    }
    finder.found.sort_by_key(|(rank, _)| *rank);
    // A less likely table must not be read in place of one that there was no room for.
    finder.found.retain(|(rank, _)| finder.left_out.is_none_or(|left_out| *rank < left_out));
    finder.found.into_iter().take(MAX_TABLES).map(|(_, sheet)| sheet).collect()
}

/// A table's precedence and its number of rows. The least rank is the most likely.
type Rank = (usize, Reverse<usize>);

struct Finder {
    found: Vec<(Rank, Sheet)>,
    /// How many more bytes the tables may take. Rows that share few keys make a table far larger than their text.
    room: usize,
    /// The rank of the most likely table that there was no room for.
    left_out: Option<Rank>,
}

impl Finder {
    /// Looks at a value that is not an item of a list. `path` is the keys that lead to it.
    fn value(&mut self, path: &str, value: &RawValue, depth: usize) {
        if !is_within_reach(path, depth) {
            return;
        }
        if let Some(items) = items(value) {
            self.list(path, value, items, depth);
        } else if let Some(members) = members(value) {
            self.add_table(
                if path.is_empty() { "the columns" } else { path },
                precedence(path, depth),
                rows_of_columns(&members),
            );
            if are_alike(&members) {
                let keyed = members.iter().map(|(key, value)| (vec![("key".to_owned(), quoted(key))], *value));
                return self.records(path, keyed.collect(), depth);
            }
            // One object may be one place, or one fence.
            let mut row = Row::new();
            let headings = headings_among(&members, 0).unwrap_or_default();
            for (key, value) in members {
                let is_row = |list: &&RawValue| items(list).is_some_and(|cells| cells.len() == headings.len());
                let lists = if headings.is_empty() { None } else { items(value) };
                if let Some(lists) = lists.filter(|lists| !lists.is_empty() && lists.iter().all(is_row)) {
                    let path = joined(path, &key);
                    self.add_table(&path, precedence(&path, depth + 1), rows_under(&headings, &lists));
                    continue;
                }
                self.value(&joined(path, &key), value, depth + 1);
                if !is_object(value) && !is_named_list(&key) && !has_objects(value) {
                    row.push((key, cell(value)));
                }
            }
            if row.len() > 1 || row.iter().any(|(_, cell)| cell.contains(|c: char| c.is_ascii_digit())) {
                self.add_table(if path.is_empty() { "the object" } else { path }, usize::MAX, vec![row]);
            }
        }
    }

    fn list(&mut self, path: &str, list: &RawValue, items: Vec<&RawValue>, depth: usize) {
        let header = items.first().and_then(|first| serde_json::from_str::<Vec<String>>(first.get()).ok());
        if are_objects(&items) {
            self.records(path, items.into_iter().map(|item| (Row::new(), item)).collect(), depth);
        } else if let Some(keys) = header.filter(|keys| are_headings(keys)) {
            self.add_table(path, precedence(path, depth), rows_under(&keys, &items[1..]));
        } else if is_named_list(last_key(path))
            && (depth == 1 || items.iter().all(|item| !is_scalar(item)))
            && !has_objects(list)
        {
            let sheet = Sheet::new(path.to_owned(), list.get().to_owned(), TableForm::Text);
            let precedence = precedence(path, depth);
            self.found.push(((precedence, Reverse(items.len())), Sheet { precedence, ..sheet }));
        } else if path.is_empty() || has_objects(list) {
            let mut row = Row::new();
            add_cells("paths", list, depth, &mut row, &mut Vec::new());
            self.add_table(path, precedence(path, depth), vec![row]);
        }
    }

    /// Adds the table of some values, each after the cells that it has already, and the tables of the lists in them.
    fn records(&mut self, path: &str, records: Vec<(Row, &RawValue)>, depth: usize) {
        if !is_within_reach(path, depth) {
            return;
        }
        let mut rows = Vec::new();
        let mut inner: BTreeMap<String, Vec<(Row, &RawValue)>> = BTreeMap::new();
        for (mut row, value) in records {
            let mut lists = Vec::new();
            add_cells("", value, depth, &mut row, &mut lists);
            rows.push(row);
            for (key, items) in lists {
                // The number of its parent tells the rows of one list from those of the next.
                let parent = vec![("parent".to_owned(), rows.len().to_string())];
                inner.entry(key).or_default().extend(items.into_iter().map(|item| (parent.clone(), item)));
            }
        }
        self.add_table(path, precedence(path, depth), rows);
        for (key, records) in inner {
            self.records(&joined(path, &key), records, depth + 1);
        }
    }

    /// The columns are in the order of their keys. A key that a row has twice takes two columns.
    fn add_table(&mut self, name: &str, precedence: usize, mut rows: Vec<Row>) {
        let name = if name.is_empty() { "the list" } else { name };
        let mut columns = BTreeSet::new();
        for row in &mut rows {
            row.sort_by(|a, b| a.0.cmp(&b.0));
        }
        for cells in rows.iter().flat_map(|row| row.chunk_by(|a, b| a.0 == b.0)) {
            columns.extend((0..cells.len()).map(|turn| (&cells[0].0, turn)));
        }
        if columns.is_empty() {
            return;
        }
        let rank = (precedence, Reverse(rows.len()));
        if columns.len().saturating_mul(rows.len()) > self.room {
            self.left_out = Some(self.left_out.map_or(rank, |other| other.min(rank)));
            return;
        }
        let mut text = columns.iter().map(|(key, _)| quoted(key)).collect::<Vec<_>>().join(";") + "\n";
        for row in &rows {
            let mut cells = row.iter().peekable();
            for (key, _) in &columns {
                text += cells.next_if(|cell| cell.0 == **key).map_or("", |cell| &cell.1);
                text.push(';');
            }
            text.pop();
            text.push('\n');
        }
        self.room = self.room.saturating_sub(size_of::<Sheet>() + name.len() + text.len());
        self.found.push((rank, Sheet { precedence, ..Sheet::new(name.to_owned(), text, TableForm::Json) }));
    }
}

/// The lower it is, the sooner a table is read, however few rows it has.
fn precedence(path: &str, depth: usize) -> usize {
    match LISTS.iter().position(|key| last_key(path).eq_ignore_ascii_case(key)) {
        Some(rank) if depth == 1 => rank,
        _ if depth == 0 => LISTS.len(),
        Some(rank) => LISTS.len() + 1 + rank,
        None => 2 * LISTS.len() + 1,
    }
}

fn are_headings(keys: &[String]) -> bool {
    !keys.is_empty() && !keys.iter().any(|key| key.starts_with(NUMBER_STARTS))
}

/// The rows of lists that each have a cell for each key. A cell past the last key is kept under its number.
fn rows_under(keys: &[String], lists: &[&RawValue]) -> Vec<Row> {
    let key = |place: usize| keys.get(place).cloned().unwrap_or_else(|| format!("column {}", place + 1));
    let row = |list: &&RawValue| {
        items(list).into_iter().flatten().enumerate().map(|(place, value)| (key(place), cell(value))).collect()
    };
    lists.iter().map(row).collect()
}

/// The names in a list of `columns` or `fields`, among these members or within them.
fn headings_among(members: &[(String, &RawValue)], depth: usize) -> Option<Vec<String>> {
    let name = |column: &&RawValue| match self::members(column) {
        None => serde_json::from_str(column.get()).ok(),
        Some(own) => {
            ["name", "id"].iter().find_map(|key| Some(text_of(own.iter().find(|own| own.0 == *key)?.1).into_owned()))
        }
    };
    members.iter().find_map(|(key, value)| {
        if is_listed(key, "columns fields header headers") {
            items(value)?.iter().map(name).collect()
        } else if depth < MAX_HEADINGS_DEPTH {
            headings_among(&self::members(value)?, depth + 1)
        } else {
            None
        }
    })
}

/// Adds the cells of a value under a key to a row. Lists of objects that are no path go to `lists` as well.
fn add_cells<'a>(
    key: &str,
    value: &'a RawValue,
    depth: usize,
    row: &mut Row,
    lists: &mut Vec<(String, Vec<&'a RawValue>)>,
) {
    let is_geometry = |members: &[(String, &RawValue)]| {
        let has = |wanted: &str| members.iter().any(|(key, _)| key == wanted);
        let is_typed =
            members.iter().any(|(key, name)| key == "type" && text_of(name).starts_with(['P', 'L', 'M', 'G']));
        !key.is_empty() && is_typed && (has("coordinates") || has("geometries"))
    };
    if let Some(members) = members(value).filter(|members| is_within_reach(key, depth) && !is_geometry(members)) {
        for (inner, value) in members {
            add_cells(&joined(key, &inner), value, depth + 1, row, lists);
        }
        return;
    }
    let key = if key.is_empty() { "value" } else { key };
    if let Some((order, pairs)) = path_of(value, depth) {
        row.push((format!("{key} ({order})"), quoted(&pairs)));
        return;
    } else if let Some(objects) = items(value).filter(|items| are_objects(items)) {
        lists.push((key.to_owned(), objects));
    }
    row.push((key.to_owned(), cell(value)));
}

/// The order of the coordinates and the lists of pairs, if a list has only objects that are vertices, or lists of those.
fn path_of(list: &RawValue, depth: usize) -> Option<(&'static str, String)> {
    if depth > MAX_DEPTH || !has_objects(list) {
        return None;
    }
    let mut order = None;
    let mut parts = Vec::new();
    for item in items(list)? {
        let (own_order, part) = if is_object(item) { vertex_of(item)? } else { path_of(item, depth + 1)? };
        order = Some(own_order);
        parts.push(part);
    }
    Some((order?, format!("[{}]", parts.join(", "))))
}

fn vertex_of(object: &RawValue) -> Option<(&'static str, String)> {
    let mut members = members(object)?;
    members.retain(|(key, _)| !is_listed(&key.to_lowercase(), "z alt altitude ele elevation"));
    let [(first, _), (second, _)] = &members[..] else { return None };
    let ([x, y], are_degrees) = axis_keys(&[first, second])?;
    let pair = format!("[{}, {}]", text_of(members[x].1), text_of(members[y].1));
    Some((if are_degrees { "lon, lat" } else { "x, y" }, pair))
}

/// The rows of an object of columns. Each is a list, or an object with the numbers of its rows as keys, as from pandas.
fn rows_of_columns(members: &[(String, &RawValue)]) -> Vec<Row> {
    let mut rows: BTreeMap<usize, Row> = BTreeMap::new();
    let mut columns = 0;
    for (key, column) in members {
        let cells: BTreeMap<usize, &RawValue> = match items(column) {
            Some(items) => (0..).zip(items).collect(),
            None => serde_json::from_str(column.get()).unwrap_or_default(),
        };
        if !cells.is_empty() && cells.values().all(|cell| is_scalar(cell)) {
            columns += 1;
            for (row, value) in cells {
                rows.entry(row).or_default().push((key.clone(), cell(value)));
            }
        }
    }
    if columns > 1 { rows.into_values().collect() } else { Vec::new() }
}

/// Whether the members of an object are the items of a list under their names: all lists, or objects that share a key.
fn are_alike(members: &[(String, &RawValue)]) -> bool {
    let keys =
        |value: &RawValue| -> BTreeSet<_> { self::members(value).into_iter().flatten().map(|own| own.0).collect() };
    let [(_, first), rest @ ..] = members else { return false };
    let mut shared = keys(first);
    for (_, value) in rest {
        shared = &shared & &keys(value);
    }
    let is_bare_list = |(key, value): &(String, &RawValue)| {
        !is_named_list(key) && value.get().starts_with('[') && (!has_objects(value) || path_of(value, 0).is_some())
    };
    !rest.is_empty() && (!shared.is_empty() || members.iter().all(is_bare_list))
}

fn cell(value: &RawValue) -> String {
    match value.get() {
        "null" => String::new(),
        json if json.starts_with(['"', '[', '{']) => quoted(&text_of(value)),
        literal => literal.to_owned(),
    }
}

fn is_within_reach(path: &str, depth: usize) -> bool {
    depth <= MAX_DEPTH && path.len() <= MAX_PATH_BYTES
}

fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") }
}

fn last_key(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

/// Whether a list starts with an object, or with a list that does.
fn has_objects(list: &RawValue) -> bool {
    list.get().starts_with('[')
        && list.get().trim_start_matches(|c: char| c == '[' || c.is_whitespace()).starts_with('{')
}

fn is_named_list(key: &str) -> bool {
    LISTS.iter().any(|known| key.eq_ignore_ascii_case(known))
}

fn items(value: &RawValue) -> Option<Vec<&RawValue>> {
    value.get().starts_with('[').then(|| serde_json::from_str(value.get()).ok())?
}

fn members(value: &RawValue) -> Option<Vec<(String, &RawValue)>> {
    is_object(value).then(|| serde_json::from_str(value.get()).ok().map(|Members(members)| members))?
}

fn is_object(value: &RawValue) -> bool {
    value.get().starts_with('{')
}

fn is_scalar(value: &RawValue) -> bool {
    !value.get().starts_with(['[', '{'])
}

fn are_objects(items: &[&RawValue]) -> bool {
    !items.is_empty() && items.iter().all(|item| is_object(item))
}
