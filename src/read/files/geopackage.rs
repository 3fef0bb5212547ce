//! GeoPackage (OGC 12-128r19), through SQLite. Each table of features is a layer.

use std::io::Read;
use std::path::Path;

use rusqlite::config::DbConfig;
use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, Row};

use super::collector::{Collector, Layer};
use super::prj;
use crate::quote::excerpt;
use crate::read::property::{Property, Typing};
use crate::read::system::System;
use crate::read::{FileError, ReadError, wkb};

/// The bytes of SQLite's header that give the version of its journal.
const JOURNAL_VERSIONS: std::ops::Range<usize> = 18..20;

/// SQLite may take this many steps for each byte of the file. A plain table needs under one, and a view might never end.
const STEPS_PER_BYTE: usize = 20;

/// SQLite reports after this many steps.
const STEP_BATCH: i32 = 10_000;

/// The bytes of a geometry's header before its envelope, and those of each kind of envelope.
const HEADER_BYTES: usize = 8;
const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];

const LAYERS: &str = "SELECT table_name, column_name, organization, organization_coordsys_id, definition, srs_id
    FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY table_name";

/// An extension holds WKT 2, for systems that WKT 1 cannot state.
const SECOND_DEFINITION: &str = "SELECT definition_12_063 FROM gpkg_spatial_ref_sys WHERE srs_id = ?1";

/// The columns of `SELECT *`, in order.
const COLUMNS: &str = "SELECT name, upper(type) FROM pragma_table_xinfo(?1) WHERE hidden != 1 ORDER BY cid";

impl From<rusqlite::Error> for ReadError {
    fn from(error: rusqlite::Error) -> Self {
        FileError::GeoPackage(error.to_string().replace(char::is_control, " ").chars().take(200).collect()).into()
    }
}

pub fn is_sqlite(bytes: &[u8]) -> bool {
    bytes.starts_with(b"SQLite format 3\0") && bytes.len() > JOURNAL_VERSIONS.end
}

/// `path` is that of the file in its archive or folder.
pub fn read(bytes: &[u8], path: &Path, collector: &mut Collector) -> Result<(), ReadError> {
    let database = open(bytes)?;
    if !database.table_exists(None, "gpkg_geometry_columns")? {
        return Err(crate::read::foreign::PLAIN_SQLITE);
    }
    let mut layers = database.prepare(LAYERS)?;
    let mut layers = layers.query([])?;
    while let Some(layer) = layers.next()? {
        let name: String = layer.get(0)?;
        let column: String = layer.get(1)?;
        let system = system(&database, layer);
        let read = |collector: &mut Collector| features(&database, &name, &column, collector).map(|()| system);
        collector.layer(Some(Layer { name: name.clone(), path: path.to_owned() }), read).map_err(
            |error| match error {
                ReadError::File(_) => ReadError::InMember { name: excerpt(&name), error: error.into() },
                _ => error,
            },
        )?;
    }
    Ok(())
}

/// A copy in memory, which can neither change the file nor run on for long.
fn open(bytes: &[u8]) -> rusqlite::Result<Connection> {
    let mut database = Connection::open_in_memory()?;
    // A database in memory cannot have a write-ahead log, so the header is given as that of a plain journal.
    let plain = bytes[..JOURNAL_VERSIONS.start].chain(&[1, 1][..]).chain(&bytes[JOURNAL_VERSIONS.end..]);
    database.deserialize_read_exact(MAIN_DB, plain, bytes.len(), true)?;
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_DEFENSIVE, true)?;
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false)?;
    database.set_limit(Limit::SQLITE_LIMIT_LENGTH, bytes.len().try_into().unwrap_or(i32::MAX))?;
    let mut batches = 0..=STEPS_PER_BYTE * bytes.len() / STEP_BATCH as usize;
    database.progress_handler(STEP_BATCH, Some(move || batches.next().is_none()))?;
    Ok(database)
}

fn system(database: &Connection, layer: &Row) -> System {
    let text = |column| layer.get::<_, String>(column).unwrap_or_default();
    let is_defined = |text: &String| !text.trim().is_empty() && !text.to_ascii_lowercase().contains("undefined");
    let second = || database.query_row(SECOND_DEFINITION, [layer.get::<_, i64>(5).ok()?], |row| row.get(0)).ok();
    let definition = Some(text(4)).filter(is_defined).or_else(|| second().filter(is_defined));
    match layer.get::<_, u32>(3) {
        Ok(code @ 1..) if ["EPSG", "ESRI"].contains(&text(2).to_ascii_uppercase().as_str()) => {
            let known = System::named(&code.to_string());
            let is_unknown = matches!(&known, System::Planar(grid) if grid.map.is_none());
            definition.filter(|_| is_unknown).and_then(|text| System::defined(&text)).unwrap_or(known)
        }
        _ => definition.map_or(System::Unstated, |text| prj::system(&text)),
    }
}

/// A value as its column's type means it, and whether it is no text. SQLite stores every number in 64 bits.
fn spelled(value: ValueRef, column_type: &str) -> Option<(String, bool)> {
    Some(match value {
        ValueRef::Integer(flag @ (0 | 1)) if column_type == "BOOLEAN" => ((flag == 1).to_string(), true),
        ValueRef::Integer(value) => (value.to_string(), true),
        ValueRef::Real(value) if column_type == "FLOAT" && f64::from(value as f32) == value => {
            (format!("{:?}", value as f32), true)
        }
        ValueRef::Real(value) => (format!("{value:?}"), true),
        ValueRef::Text(text) => (String::from_utf8_lossy(text).into_owned(), false),
        ValueRef::Null => (String::new(), false),
        ValueRef::Blob(_) => return None,
    })
}

fn features(database: &Connection, table: &str, column: &str, collector: &mut Collector) -> Result<(), ReadError> {
    let mut statement = database.prepare(&format!("SELECT * FROM \"{}\"", table.replace('"', "\"\"")))?;
    // A statement's own names would panic in `rusqlite` if they were not UTF-8.
    let keys: Vec<(String, String)> = database
        .prepare(COLUMNS)?
        .query_map([table], |row| Ok((row.get(0)?, row.get(1)?)))?
        .collect::<Result<_, _>>()?;
    let geometry = keys.iter().position(|(key, _)| key.eq_ignore_ascii_case(column));
    let geometry = geometry.ok_or_else(|| rusqlite::Error::InvalidColumnName(column.to_owned()))?;
    let mut rows = statement.query([])?;
    let mut number = 0;
    while let Some(row) = rows.next()? {
        number += 1;
        let property = |(at, (key, column_type)): (usize, &(String, String))| {
            let (value, is_literal) = spelled(row.get_ref(at).ok()?, column_type).filter(|_| at != geometry)?;
            Some(Property { key: key.clone().into(), value: value.into(), typing: Typing::literal_if(is_literal) })
        };
        if !collector.admits(|| keys.iter().enumerate().filter_map(property).collect()) {
            continue;
        }
        let before = collector.parts.vertices();
        if let Some(blob) = row.get_ref(geometry)?.as_blob_or_null().map_err(|_| FileError::Shape(number))? {
            let envelope = blob.get(3).and_then(|flags| ENVELOPE_BYTES.get(usize::from(flags >> 1 & 7)));
            let binary =
                envelope.filter(|_| blob.starts_with(b"GP")).and_then(|bytes| blob.get(HEADER_BYTES + bytes..));
            wkb::read(binary.unwrap_or_default(), &mut collector.parts).map_err(|error| match error {
                ReadError::File(FileError::Damaged(_)) => FileError::Shape(number).into(),
                _ => error,
            })?;
        }
        collector.counts.empty_features += usize::from(collector.parts.vertices() == before);
    }
    Ok(())
}
