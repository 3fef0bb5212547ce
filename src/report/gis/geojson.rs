//! Writes GeoJSON (RFC 7946), with one feature on each line.

use geo_types::{Coord, LineString, Polygon};

use super::features::{Feature, Shape, Value, spelled};
use super::text::joined;
use crate::document::Role;
use crate::geometry::rings_of;
use crate::proof::Surface;
use crate::report::content::Report;

/// The `crs` member of a planar result, as in the 2008 form of GeoJSON. Without it, coordinates would mean degrees.
/// GDAL reads this one as a local grid.
const PLANAR: &str = r#"
"crs": {"type": "name", "properties": {"name": "LOCAL_CS[\"planar\",UNIT[\"unknown\",1]]"}},"#;

pub fn write_geojson(report: &Report) -> String {
    let system = if report.covering.region().surface() == Surface::Plane { PLANAR } else { "" };
    let features = Role::ALL.into_iter().flat_map(|role| spelled(report, role, feature)).collect::<Vec<_>>();
    format!("{{\n\"type\": \"FeatureCollection\",{system}\n\"features\": [\n{}\n]\n}}\n", features.join(",\n"))
}

fn feature(feature: Feature) -> String {
    let (shape, properties) = feature.into_parts();
    let string = |text: &str| serde_json::Value::from(text).to_string();
    let properties = joined(properties, ", ", |(key, value)| {
        let value = match value {
            Value::Number(number) | Value::OwnNumber(number) => number,
            Value::Word(word) => string(&word),
            Value::Flag(flag) => flag.to_string(),
            Value::Indices(indices) => format!("{indices:?}"),
            Value::Missing => "null".to_owned(),
        };
        format!("{}: {value}", string(key))
    });
    let (kind, coordinates) = match shape {
        Shape::Point([x, y]) => ("Point", format!("[{x}, {y}]")),
        Shape::Area(area) => match &area.0[..] {
            [only] => ("Polygon", polygon(only)),
            parts => ("MultiPolygon", array(parts, polygon)),
        },
        Shape::Lines(lines) => match &lines[..] {
            [only] => ("LineString", line(only)),
            parts => ("MultiLineString", array(parts, line)),
        },
    };
    let geometry = format!(r#"{{"type": "{kind}", "coordinates": {coordinates}}}"#);
    format!(r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}"#)
}

fn polygon(polygon: &Polygon) -> String {
    array(rings_of(polygon), line)
}

fn line(line: &LineString) -> String {
    array(line, |Coord { x, y }| format!("[{x:?},{y:?}]"))
}

fn array<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    format!("[{}]", joined(items, ",", text))
}
