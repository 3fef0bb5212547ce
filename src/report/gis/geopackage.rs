//! Writes GeoPackage 1.3 (OGC 12-128r17), with a table for each role.

use geo_types::{Coord, LineString};
use rusqlite::types::Value as Cell;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};

use super::features::{Shape, Value, spelled};
use super::text::joined;
use crate::document::Role;
use crate::geometry::rings_of;
use crate::proof::Surface;
use crate::proof::number::Decimal;
use crate::report::content::Report;

/// The tables that every GeoPackage has, with the three systems that it must list. The date is fixed, so that a result
/// always gives the same bytes.
const SCHEMA: &str = r#"
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10300;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
        || 'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
"#;

/// No table prints a float with more decimals than this.
const MAX_PRINTED_DECIMALS: usize = 40;

const ADD_CONTENTS: &str =
    "INSERT INTO gpkg_contents (table_name, data_type, identifier, description, last_change, srs_id)
    VALUES (?1, 'features', ?1, ?2, '1970-01-01T00:00:00.000Z', ?3)";

const ADD_COLUMN: &str = "INSERT INTO gpkg_geometry_columns VALUES (?1, 'geom', ?2, ?3, 0, 0)";

pub fn write_geopackage(report: &Report) -> rusqlite::Result<Vec<u8>> {
    let system = if report.covering.region().surface() == Surface::Earth { 4326 } else { -1 };
    let mut database = Connection::open_in_memory()?;
    database.execute_batch(SCHEMA)?;
    let tables = database.transaction()?;
    for role in Role::ALL {
        let features = spelled(report, role, |feature| feature.into_parts());
        let Some((shape, properties)) = features.first() else { continue };
        let table = role.plural();
        let kind = match shape {
            Shape::Point(_) => "POINT",
            Shape::Area(_) => "MULTIPOLYGON",
            Shape::Lines(_) => "MULTILINESTRING",
        };
        let types: Vec<_> = (0..properties.len())
            .map(|column| ColumnType::of(properties[column].0, features.iter().map(|feature| &feature.1[column].1)))
            .collect();
        let columns = joined(properties.iter().zip(&types), "", |((key, _), column_type)| {
            format!(", \"{}\" {}", key.replace('"', "\"\""), column_type.name())
        });
        tables.execute_batch(&format!(
            "CREATE TABLE {table} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {kind}{columns})"
        ))?;
        tables.execute(ADD_CONTENTS, params![table, report.caption(), system])?;
        tables.execute(ADD_COLUMN, params![table, kind, system])?;
        let mut insert =
            tables.prepare(&format!("INSERT INTO {table} VALUES (NULL, ?{})", ", ?".repeat(properties.len())))?;
        for (shape, properties) in features {
            let cells = properties.into_iter().zip(&types).map(|((_, value), column_type)| column_type.cell(value));
            insert.execute(params_from_iter([Cell::Blob(blob(&shape, system))].into_iter().chain(cells)))?;
        }
    }
    tables.commit()?;
    Ok(database.serialize(MAIN_DB)?.to_vec())
}

/// Each type can hold the values of those before it, unless they are flags or too long.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ColumnType {
    Boolean,
    Integer,
    Double,
    Text,
}

impl ColumnType {
    /// The narrowest type that changes none of the user's values.
    fn of<'a>(key: &str, values: impl Iterator<Item = &'a Value> + Clone) -> Self {
        let of_value = |value: &Value| match value {
            Value::Number(_) if key == "index" => Some(Self::Integer),
            Value::OwnNumber(number) if number.parse::<i64>().is_ok() => Some(Self::Integer),
            Value::Number(_) | Value::OwnNumber(_) => Some(Self::Double),
            Value::Flag(_) => Some(Self::Boolean),
            Value::Word(_) | Value::Indices(_) => Some(Self::Text),
            Value::Missing => None,
        };
        let would_round = |value: &Value| matches!(value, Value::OwnNumber(number) if !fits_float(number));
        match values.clone().filter_map(of_value).max() {
            Some(Self::Double) if values.clone().any(would_round) => Self::Text,
            widest => widest.unwrap_or(Self::Text),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Boolean => "BOOLEAN",
            Self::Integer => "INTEGER",
            Self::Double => "DOUBLE",
            Self::Text => "TEXT",
        }
    }

    fn cell(self, value: Value) -> Cell {
        match value {
            Value::Number(number) | Value::OwnNumber(number) => match self {
                Self::Integer => number.parse().map_or(Cell::Null, Cell::Integer),
                Self::Double => number.parse().map_or(Cell::Null, Cell::Real),
                Self::Boolean | Self::Text => Cell::Text(number),
            },
            Value::Flag(flag) => Cell::Integer(flag.into()),
            Value::Missing => Cell::Null,
            Value::Word(word) => Cell::Text(word),
            Value::Indices(indices) => Cell::Text(joined(indices, " ", |index| index.to_string())),
        }
    }
}

/// Whether a number has the value of some float's shortest decimal, or was printed from a float with decimals to spare.
fn fits_float(text: &str) -> bool {
    let Ok(number) = text.parse::<Decimal>() else { return false };
    let float = number.to_f64();
    let is_printed =
        |(_, decimals): (&str, &str)| format!("{float:.*}", decimals.len().min(MAX_PRINTED_DECIMALS)) == text;
    number == Decimal::shortest(float) || text.split_once('.').is_some_and(is_printed)
}

/// A header without an envelope, and well-known binary, both with the least significant byte first.
fn blob(shape: &Shape, system: i32) -> Vec<u8> {
    let count = |count: usize| (count as u32).to_le_bytes().to_vec();
    let geometry = |code: usize, body: Vec<u8>| [vec![1], count(code), body].concat();
    let list = |items: Vec<Vec<u8>>| [count(items.len()), items.concat()].concat();
    let position = |Coord { x, y }: Coord| [x.to_le_bytes(), y.to_le_bytes()].concat();
    let ring = |ring: &LineString| list(ring.coords().copied().map(position).collect());
    let binary = match shape {
        Shape::Point(point) => geometry(1, position(Decimal::nearest_point(point))),
        Shape::Lines(lines) => geometry(5, list(lines.iter().map(|line| geometry(2, ring(line))).collect())),
        Shape::Area(area) => {
            geometry(6, list(area.iter().map(|part| geometry(3, list(rings_of(part).map(ring).collect()))).collect()))
        }
    };
    [b"GP\0\x01", &system.to_le_bytes(), &binary[..]].concat()
}
