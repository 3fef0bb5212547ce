//! Geometry that is written in one cell: a shape, a pair of coordinates, or a list of such pairs.

use super::angle;
use super::fields::Field;
use crate::limits::MAX_NESTING;
use crate::proof::number::DecimalPoint;
use crate::read::parts::Parts;
use crate::read::request::{AxisOrder, Purpose};
use crate::read::scanner::{Scanner, decimal};
use crate::read::system::System;
use crate::read::words::{is_listed, is_missing, words};
use crate::read::{ReadError, TextProblem, wkb, wkt};

/// Whether a cell is WKT, WKB in hexadecimal digits, or GeoJSON.
pub fn is_shape(cell: &str) -> bool {
    is_wkt(last_line(cell)) || is_wkt(cell) || wkb::is_hexadecimal(cell) || is_geojson(cell)
}

/// Whether a shape is one point.
pub fn is_point(cell: &str) -> bool {
    let mut parts = Parts::new(Purpose::Region);
    add_shape((Scanner::new(cell), cell), &mut parts).is_ok() && parts.vertices() == 1
}

fn is_wkt(cell: &str) -> bool {
    cell.ends_with(')') && cell.contains('(') && wkt::is_wkt(cell)
}

fn is_geojson(cell: &str) -> bool {
    let has_key = |key: &str| cell.contains(&format!("\"{key}\""));
    cfg!(feature = "formats") && cell.starts_with('{') && has_key("type") && has_key("coordinates")
}

/// Open data portals put an address on the lines above a place.
fn last_line(cell: &str) -> &str {
    cell.lines().next_back().unwrap_or_default().trim()
}

/// Whether a cell of geometry has other text before its place.
pub fn has_address(cell: &str) -> bool {
    let is_above = last_line(cell) != cell && !wkt::is_wkt(cell) && !cell.starts_with(['[', '(', '{']);
    is_above || !is_shape(cell) && cell.split_once(['(', '[']).is_some_and(|(before, _)| !before.is_empty())
}

/// Whether a cell of geometry is blank, or has only an address such as others have before their place.
pub fn has_no_place(cell: &str) -> bool {
    let has_words = || cell.contains(char::is_alphabetic) && cell.contains(char::is_whitespace);
    let is_address =
        || !cell.contains(['(', '[', '{', '°']) && has_words() && !has_decimals(cell) && Pairs::parse(cell).is_none();
    is_blank(cell) || is_address()
}

pub fn has_decimals(text: &str) -> bool {
    text.as_bytes().windows(3).any(|three| matches!(three, [b'0'..=b'9', b'.', b'0'..=b'9']))
}

/// Whether a cell is a list of pairs, or is meant as one.
pub fn is_path(cell: &str) -> bool {
    let inside = cell.strip_prefix('[').unwrap_or_default().trim_start();
    let is_damaged = || inside.starts_with('[') && has_decimals(cell) && !cell.contains('{');
    matches!(Pairs::parse(cell), Some(Pairs::Paths(_))) || is_damaged()
}

pub fn is_blank(cell: &str) -> bool {
    let is_empty_shape = || !cell.contains('(') && wkt::is_wkt(cell) && cell.to_ascii_uppercase().ends_with("EMPTY");
    is_missing(cell.trim_matches(['(', ')', '[', ']', ',', ' '])) || is_empty_shape()
}

/// Adds the shape in a cell to others, and returns its system.
pub fn add_shape((place, cell): Field, parts: &mut Parts) -> Result<System, ReadError> {
    #[cfg(feature = "formats")]
    if cell.starts_with('{') {
        return crate::read::json_geometry::add(&super::fields::unquoted(cell), parts)
            .map_err(|error| place.rebased(error));
    }
    if wkb::is_hexadecimal(cell) {
        return wkb::read_hexadecimal(cell, parts).map_err(|error| place.blamed(error));
    }
    let text = if !wkt::is_wkt(cell) && is_wkt(last_line(cell)) { last_line(cell) } else { cell };
    wkt::add(text, parts).map_err(|error| place.rebased(error))
}

/// Coordinates without a heading each.
pub enum Pairs {
    /// In the order that they are written in.
    Point(DecimalPoint),
    /// Their hemispheres have told their order, and the longitude is now first.
    Place(DecimalPoint),
    /// Lists of vertices, in the order that they are written in.
    Paths(Vec<Vec<DecimalPoint>>),
}

impl Pairs {
    /// Reads `49.1, 16.3`, `[16.3, 49.1]`, `49°6'N 16°18'E`, an address before `(49.1, 16.3)`, or `[[0, 0], [1, 0]]`.
    pub fn parse(cell: &str) -> Option<Self> {
        let inside = cell.strip_prefix(['[', '(']).unwrap_or_default().trim_start();
        if inside.starts_with(['[', '(']) {
            // Some programs write each number as text.
            let cell = cell.replace('"', " ");
            let mut scanner = Scanner::new(&cell);
            let mut paths = Vec::new();
            add_paths(&mut scanner, 0, &mut paths).ok().filter(|()| scanner.peek().is_none())?;
            return Some(Self::Paths(paths));
        }
        let text = last_line(cell);
        let bracketed =
            text.strip_suffix([')', ']']).and_then(|text| text.rsplit_once(['(', '['])).map(|halves| halves.1);
        let text = bracketed.unwrap_or(text.strip_prefix("geo:").unwrap_or(text));
        match angle::split_pair(text).map(|halves| halves.map(angle::parse)) {
            Some([Some(first), Some(second)]) => Some(match first.axis {
                Some(0) => Self::Place([first.degrees, second.degrees]),
                Some(_) => Self::Place([second.degrees, first.degrees]),
                None => Self::Point([first.degrees, second.degrees]),
            }),
            _ => two_numbers(text, bracketed.is_some()).map(Self::Point),
        }
    }

    /// Whether a cell is surely such coordinates. Two whole numbers, such as `12 34`, may be anything.
    pub fn are_in(cell: &str) -> bool {
        let is_marked =
            cell.matches('.').count() >= 2 || cell.matches(',').count() >= 2 || cell.contains(['[', '(', '°']);
        is_marked && Self::parse(cell).is_some()
    }
}

/// `1,5` is one number with a decimal comma, unless it is in brackets.
fn two_numbers(text: &str, is_bracketed: bool) -> Option<DecimalPoint> {
    let has_decimal_commas = !text.contains('.') && text.matches(',').count() >= 2;
    if !is_bracketed && !text.contains(['.', ' ', ';']) {
        return None;
    }
    let separates = |c: char| c.is_whitespace() || ";\"'/".contains(c) || c == ',' && !has_decimal_commas;
    let mut numbers = text.split(separates).map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
    let mut next = || decimal(&numbers.next()?.replace(',', ".")).ok();
    let pair = [next()?, next()?];
    numbers.next().is_none().then_some(pair)
}

/// Reads a list of pairs, or a list of such lists. Any height after a pair is dropped.
fn add_paths(scanner: &mut Scanner, depth: usize, paths: &mut Vec<Vec<DecimalPoint>>) -> Result<(), ReadError> {
    let opens = |scanner: &mut Scanner| scanner.accept('[') || scanner.accept('(');
    let closes = |scanner: &mut Scanner| scanner.accept(']') || scanner.accept(')');
    let misfit = |scanner: &Scanner| scanner.error(TextProblem::Expected("a list of pairs"));
    if depth > MAX_NESTING || !opens(scanner) {
        return Err(misfit(scanner));
    }
    let mut path = Vec::new();
    while !closes(scanner) {
        let mut item = *scanner;
        if !opens(&mut item) {
            return Err(misfit(scanner));
        } else if matches!(item.peek(), Some('[' | '(')) {
            add_paths(scanner, depth + 1, paths)?;
        } else {
            let first = item.number()?;
            item.accept(',');
            path.push([first, item.number()?]);
            if item.accept(',') {
                item.number()?;
            }
            if !closes(&mut item) {
                return Err(misfit(&item));
            }
            *scanner = item;
        }
        scanner.accept(',');
    }
    paths.extend(Some(path).filter(|path| !path.is_empty()));
    Ok(())
}

/// Whether a heading speaks of x and y, and so not of degrees.
pub fn names_plane(heading: &str) -> bool {
    words(&heading.replace([',', ';', '&'], " ")).iter().any(|word| is_listed(word, "x y xy yx"))
}

/// The order that a heading such as `lat_lon`, `LatLng` or `xy` gives its pairs.
pub fn order_in(heading: &str) -> Option<AxisOrder> {
    let words = words(&heading.replace([',', ';', '&'], " "));
    let first = |names: &str| words.iter().position(|word| is_listed(word, names));
    match (first("lon lng long longitude x"), first("lat latitude y")) {
        (Some(x), Some(y)) => Some(if x < y { AxisOrder::LongitudeFirst } else { AxisOrder::LatitudeFirst }),
        _ if first("lonlat lnglat longlat xy lonlats lnglats").is_some() => Some(AxisOrder::LongitudeFirst),
        _ => first("latlon latlng latlong yx latlons latlngs").map(|_| AxisOrder::LatitudeFirst),
    }
}
