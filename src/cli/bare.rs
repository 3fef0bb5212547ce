//! Tells a file that holds only centers, or a covering as it was written, from one with content of the user's own.
//!
//! Each test is for a text that was already read as centers, and lets pass only what it knows.

use diskcover::Decimal;
use serde_json::Value;

/// Headings that say no more than which column is which.
const HEADINGS: [&str; 8] = ["x", "y", "lon", "lng", "long", "longitude", "lat", "latitude"];

/// What the features of a written covering are, and what is stated of them.
const ROLES: [&str; 5] = ["center", "disk", "zone", "point", "witness"];
const PROPERTIES: [&str; 8] = ["role", "index", "fixed", "radius", "area", "type", "distance", "centers"];

const WKT_WORDS: [&str; 5] = ["POINT", "MULTIPOINT", "POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"];

/// The elements that a written covering has, beside `name` and `Data`.
const KML_ELEMENTS: &str = "kml Document Folder Placemark Style IconStyle LabelStyle LineStyle PolyStyle color scale \
    width styleUrl ExtendedData value Point Polygon MultiGeometry tessellate outerBoundaryIs innerBoundaryIs \
    LinearRing coordinates";

/// Two numbers for each of so many centers, perhaps under plain headings.
pub fn is_bare_table(text: &str, count: usize) -> bool {
    let words = |line| {
        str::split(line, |c: char| c.is_whitespace() || ",;\"()[]{}".contains(c)).filter(|word| !word.is_empty())
    };
    let is_heading = |word: &str| HEADINGS.iter().any(|heading| word.eq_ignore_ascii_case(heading));
    let is_number = |word: &str| word.replace(['D', 'd'], "e").parse::<Decimal>().is_ok();
    let (first, rest) = text.trim_start().split_once(['\n', '\r']).unwrap_or((text, ""));
    let rows = if words(first).all(is_heading) { rest } else { text };
    // Between semicolons, a comma is a decimal mark.
    let rows = if rows.contains(';') { rows.replace(',', ".") } else { rows.to_owned() };
    words(&rows).all(is_number) && words(&rows).count() == 2 * count
}

/// How many centers it marks as fixed, if it is a table as it was written for a plan with fixed centers, whose other
/// columns are all `kept`.
pub fn fixed_in_written_table(text: &str, kept: &[String]) -> Option<usize> {
    // Quoted text may have line breaks.
    let text: String = text.split('"').step_by(2).collect();
    let (header, _) = text.split_once('\n')?;
    let others = ["x,y,", "lon,lat,"].iter().find_map(|axes| header.strip_prefix(axes))?.strip_suffix("fixed")?;
    let is_written = others.split_terminator(',').eq(kept) && !text.lines().any(|line| line.starts_with('#'));
    let rows_ending = |flag: &str| text.lines().filter(|line| line.ends_with(flag)).count();
    let has_only_rows = rows_ending(",true") + rows_ending(",false") + 1 == text.lines().count();
    (is_written && has_only_rows).then(|| rows_ending(",true"))
}

/// Without an SRID or heights.
pub fn is_bare_wkt(text: &str) -> bool {
    let is_keyword = |piece: &str| WKT_WORDS.iter().any(|word| piece.eq_ignore_ascii_case(word));
    let is_pair = |piece: &str| piece.split_whitespace().map(|word| word.parse::<f64>().is_ok()).eq([true; 2]);
    text.split(['(', ')', ',']).map(str::trim).all(|piece| piece.is_empty() || is_keyword(piece) || is_pair(piece))
}

/// How many centers it marks as fixed, if it is bare but for the `kept` properties.
pub fn fixed_in_bare_geojson(text: &str, kept: &[String]) -> Option<usize> {
    let root: Value = serde_json::from_str(text).ok()?;
    let features = root["features"].as_array().map_or(std::slice::from_ref(&root), Vec::as_slice);
    let is_fixed =
        |feature: &&Value| feature["properties"]["role"] == "center" && feature["properties"]["fixed"] == true;
    is_bare_object(&root, kept).then(|| features.iter().filter(is_fixed).count())
}

fn is_bare_object(object: &Value, kept: &[String]) -> bool {
    let is_bare_member = |(key, value): (&String, &Value)| match key.as_str() {
        "type" | "bbox" => true,
        "features" | "geometries" => {
            value.as_array().is_some_and(|objects| objects.iter().all(|object| is_bare_object(object, kept)))
        }
        "geometry" => is_bare_object(value, kept),
        "coordinates" => has_no_heights(value),
        "properties" => value.as_object().is_none_or(|properties| {
            let has_role = ROLES.iter().any(|role| value["role"] == *role);
            properties.keys().all(|key| has_role && (PROPERTIES.contains(&key.as_str()) || kept.contains(key)))
        }),
        "crs" => value["properties"]["name"]
            .as_str()
            .is_some_and(|name| name.starts_with("LOCAL_CS[\"planar\"") || name.ends_with("CRS84")),
        _ => false,
    };
    object.as_object().is_some_and(|members| members.iter().all(is_bare_member))
}

fn has_no_heights(coordinates: &Value) -> bool {
    let items = coordinates.as_array().map_or(&[][..], Vec::as_slice);
    if items.iter().any(Value::is_number) { items.len() == 2 } else { items.iter().all(has_no_heights) }
}

/// How many centers it marks as fixed, if it is bare but for the `kept` properties.
pub fn fixed_in_bare_kml(text: &str, kept: &[String]) -> Option<usize> {
    let document = roxmltree::Document::parse(text).ok()?;
    let is_fixed = |node: &roxmltree::Node| node.has_tag_name("styleUrl") && node.text() == Some("#fixed-center");
    let has_roles = document.descendants().any(|node| node.attribute("name") == Some("role"));
    let is_bare = |node: roxmltree::Node| match node.tag_name().name() {
        "" => node.is_root() || node.is_text(),
        "name" => has_roles && (node.text().is_some_and(is_written_name) || repeats_data(node)),
        "Data" => {
            has_roles
                && node
                    .attribute("name")
                    .is_some_and(|key| PROPERTIES.contains(&key) || kept.iter().any(|own| own == key))
        }
        "Style" => has_roles,
        "Placemark" if node.has_attribute("id") => false,
        "coordinates" => node.text().unwrap_or_default().split_whitespace().all(|tuple| tuple.split(',').count() == 2),
        element => KML_ELEMENTS.split_whitespace().any(|known| known == element),
    };
    document.descendants().all(is_bare).then(|| document.descendants().filter(is_fixed).count())
}

/// Whether the name of a placemark is one of its values.
fn repeats_data(name: roxmltree::Node) -> bool {
    let placemark = name.parent().filter(|parent| parent.has_tag_name("Placemark"));
    placemark.is_some_and(|own| own.descendants().any(|node| node.has_tag_name("value") && node.text() == name.text()))
}

/// `center 3`, `centers`, or `4 disks of radius 2 km`.
fn is_written_name(name: &str) -> bool {
    let is_role =
        |word: &str| ROLES.contains(&word) || word.strip_suffix('s').is_some_and(|role| ROLES.contains(&role));
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    name.split(' ').all(|word| is_role(word) || is_number(word) || ["of", "radius", "m", "km"].contains(&word))
}
