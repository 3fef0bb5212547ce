//! Tells the kinds of JSON apart.

use serde::Deserialize;

use super::json_tables;
use super::sheets::Sheets;
use crate::document::Members;
use crate::read::json_geometry::text_of;
use crate::read::{ReadError, foreign};

/// The types of GeoJSON start with one of these, in lower case.
const GEOJSON_TYPES: [&str; 6] = ["feature", "point", "line", "polygon", "multi", "geometry"];

/// GeoJSON nearly always says so within this many bytes, which spares a pass over it.
const HEAD: usize = 64;

pub enum Dialect {
    /// Or anything broken or unknown, which that reader reports.
    GeoJson,
    TopoJson,
    Plain(Sheets),
}

/// The table of a list of lists that is more than a list of points: one under a header, or several lists of vertices.
pub fn nested_lists(text: &str) -> Option<Sheets> {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let head: String = text.chars().filter(|c| !c.is_whitespace()).take(HEAD).collect();
    let has_header = head.strip_prefix("[[\"").is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    let has_paths =
        head.starts_with("[[{\"") || head.starts_with("[[[") && text.replace(char::is_whitespace, "").contains("]],[[");
    let sheets = if has_header || has_paths { json_tables::find(text) } else { Vec::new() };
    (!sheets.is_empty()).then_some(Sheets(sheets))
}

pub fn kind(text: &str) -> Result<Dialect, ReadError> {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let head: String = text.chars().take(HEAD).filter(|c| !c.is_whitespace()).collect();
    if head.starts_with(r#"{"type":"Feature"#) {
        return Ok(Dialect::GeoJson);
    }
    let first = text.strip_prefix('[').unwrap_or(text);
    let Ok(Members(members)) = Members::deserialize(&mut serde_json::Deserializer::from_str(first)) else {
        return Ok(Dialect::GeoJson);
    };
    let member = |wanted: &str| members.iter().find(|(key, _)| key == wanted).map(|(_, value)| *value);
    let own_type = member("type").map(|name| text_of(name).to_ascii_lowercase());
    let has_geometry =
        ["features", "geometry", "geometries", "coordinates"].into_iter().any(|key| member(key).is_some());
    let is_list = first.len() < text.len();
    match own_type {
        Some(name) if name == "topology" => return Ok(Dialect::TopoJson),
        // The records of a list may have a `type` of their own, but a lone object has misspelt it.
        Some(name) if has_geometry && (!is_list || GEOJSON_TYPES.iter().any(|start| name.starts_with(start))) => {
            return Ok(Dialect::GeoJson);
        }
        _ => foreign::check_json(|key| member(key).is_some())?,
    }
    let sheets = json_tables::find(text);
    Ok(if sheets.is_empty() { Dialect::GeoJson } else { Dialect::Plain(Sheets(sheets)) })
}
