//! Tells apart the kinds of region that plain text can be.

use super::parts::Parts;
use super::read_as::{PREFIXES, ReadAs, prefixed};
use super::request::{Purpose, Request};
use super::scanner::Scanner;
use super::system::System;
use super::{FilterError, ReadError, ReadNote, TextProblem, list, place, table, wkb, wkt};
use crate::proof::formula::{is_known_name, parse_condition};
use crate::proof::number::BoundingBox;
use crate::proof::region::{CurveFormula, Definition, Region, RegionError, SHAPE_NAMES, Window, shape};
use crate::quote::excerpt;

const COMPARISON_SIGNS: [char; 10] = ['<', '>', '≤', '≥', '=', '≦', '≧', '⩽', '⩾', '∈'];

/// How LaTeX's comparisons start.
const COMPARISON_COMMANDS: [&str; 5] = ["\\le", "\\ge", "\\lt", "\\gt", "\\in"];

#[allow(clippy::large_enum_variant, reason = "there is one for each region that is read")]
pub enum Description {
    /// A shape, a formula, a curve or a drawing.
    Analytic(Box<Region>, Vec<ReadNote>),
    /// The parts, what they are read as, their system, and notes.
    Vertices(Parts, Option<ReadAs>, System, Vec<ReadNote>),
}

impl Description {
    /// With other notes before its own.
    pub fn after_notes(mut self, earlier: Vec<ReadNote>) -> Self {
        let (Self::Analytic(_, notes) | Self::Vertices(.., notes)) = &mut self;
        notes.splice(..0, earlier);
        self
    }
}

/// The window is applied to a formula, and refused with a shape, a curve or a drawing.
pub fn describe(text: &str, window: Option<&Window>, request: &Request) -> Result<Description, ReadError> {
    let (text, own_kind) = without_prefix(text.trim_start_matches('\u{feff}'));
    let kind = request.kind.or(own_kind);
    let analytic = |region: Region, notes| match window {
        Some(_) => Err(ReadError::WindowWithoutFormula),
        None => Ok(Description::Analytic(region.into(), notes)),
    };
    #[cfg(feature = "formats")]
    if super::drawing::is_svg(text) {
        return super::drawing::read(text, request.filter, kind).and_then(|(region, notes)| analytic(region, notes));
    }
    let trimmed = text.trim();
    let after = |wanted: &str| Some(trimmed.split_once(':').filter(|(name, _)| name.eq_ignore_ascii_case(wanted))?.1);
    let is_named = wkt::is_wkt(text) || ["curve", "circle", "box"].into_iter().any(|name| after(name).is_some());
    let is_list = list::is_list(text) && !looks_like_formula(list::content(text).rest());
    if !is_named && !is_list && is_table(text, request) {
        return table::read(text, request)
            .map(|(parts, system, notes)| Description::Vertices(parts, kind, system, notes));
    }
    let vertices = |parts, system| Description::Vertices(parts, kind, system, Vec::new());
    let description = if wkt::is_wkt(text) {
        wkt::read(text, Purpose::Region).map(|(parts, system)| vertices(parts, system))?
    } else if let Some(sides) = after("box") {
        vertices(place::lon_lat_box(sides)?, System::WGS_84)
    } else if let Some(sizes) = after("circle") {
        let circle = place::circle(sizes)?;
        kind.filter(|kind| *kind != ReadAs::Area)
            .map_or(Ok(()), |kind| Err(ReadError::NotReadAs("a circle on the Earth", kind)))?;
        analytic(circle, Vec::new())?
    } else if let Some(definition) =
        after("curve").map(|parts| CurveFormula::parse(parts).map(Definition::Curve)).or_else(|| shape(trimmed))
    {
        match (definition?, kind) {
            (Definition::Geometry(geometry), Some(ReadAs::Line | ReadAs::Points)) => {
                let mut parts = Parts::new(Purpose::Region);
                parts.polygons = geometry.polygons;
                vertices(parts, System::Plane)
            }
            (definition, None | Some(ReadAs::Area)) => analytic(Region::new(Some(trimmed), definition)?, Vec::new())?,
            (definition, Some(ReadAs::Line)) => {
                analytic(Region::new(Some(&prefixed(trimmed, ReadAs::Line)), outline(definition)?)?, Vec::new())?
            }
            (_, Some(kind)) => return Err(ReadError::NotReadAs("a shape without decimal vertices", kind)),
        }
    } else if trimmed.is_empty() {
        return Err(RegionError::Empty.into());
    } else if starts_with_axis_heading(trimmed) {
        // Sound rows would have made it a table above, so only the cause is left to find.
        table::read(text, request)?;
        return Err(Scanner::new(text).error(TextProblem::Expected("two or more rows of vertices under the header")));
    } else if is_list && trimmed.contains([',', ';', '\n']) {
        list::read(text, request).map(|(parts, notes)| Description::Vertices(parts, kind, System::Plane, notes))?
    } else if looks_like_formula(trimmed) {
        let region = Region::from_formula(trimmed, window.cloned())?;
        kind.filter(|kind| *kind != ReadAs::Area)
            .map_or(Ok(()), |kind| Err(ReadError::NotReadAs("a formula", kind)))?;
        Description::Analytic(region.into(), Vec::new())
    } else {
        let name = trimmed.split(':').next().unwrap_or_default();
        return Err(ReadError::UnknownRegion {
            text: excerpt(trimmed.lines().next().unwrap_or_default()),
            suggestion: similar_shape(&excerpt(name).to_lowercase()),
        });
    };
    if request.filter.is_empty() { Ok(description) } else { Err(FilterError::NoFeatures.into()) }
}

/// A single row is a table only if points are asked for, or if it holds a shape. A formula is none, though its lines
/// may look like rows.
fn is_table(text: &str, request: &Request) -> bool {
    let has_binary = || text.split([',', ';', '\t', '\n', '\r', '"']).any(wkb::is_hexadecimal);
    let has_rows = || {
        text.trim().lines().count() > 2 || request.kind.is_some() || text.contains(['(', '[', '{', '°']) || has_binary()
    };
    let has_layout = || {
        table::has_layout(text, request) || table::headings_of_places(text, request).is_some_and(|own| own.is_empty())
    };
    let is_formula = || parse_condition(text, BoundingBox::ENTIRE).is_ok();
    (table::is_table(text) || has_rows() && has_layout()) && !is_formula()
}

/// A table's title may start as a prefix does, so the rest must be a shape, a curve or a drawing.
fn without_prefix(text: &str) -> (&str, Option<ReadAs>) {
    let is_figure = |rest: &&str| {
        rest.starts_with("<svg") || rest.to_ascii_lowercase().starts_with("curve:") || shape(rest).is_some()
    };
    let stripped =
        |(prefix, kind): &(&str, _)| Some((text.trim().strip_prefix(prefix).filter(is_figure)?, Some(*kind)));
    PREFIXES.iter().find_map(stripped).unwrap_or((text, None))
}

/// The boundary alone, as a loop that goes round and back, and so winds around nothing.
fn outline(definition: Definition) -> Result<Definition, ReadError> {
    Ok(match definition {
        Definition::Disk(radius) => Definition::Curve(CurveFormula::ellipse(&radius, &radius).retraced()),
        Definition::Curve(curve) => Definition::Curve(curve.retraced()),
        Definition::Polygon(vertices) => Definition::Polygon(
            vertices.iter().chain(&vertices[..1]).chain(vertices[1..].iter().rev()).cloned().collect(),
        ),
        _ => return Err(ReadError::NotReadAs("a formula", ReadAs::Line)),
    })
}

/// A formula may start with `x` too, but it compares something.
fn starts_with_axis_heading(text: &str) -> bool {
    text.strip_prefix(['x', 'y', 'X', 'Y']).is_some_and(|rest| rest.starts_with([',', ';', '\t', '\r', '\n']))
        && !text.contains(COMPARISON_SIGNS)
}

fn looks_like_formula(text: &str) -> bool {
    let first_word = text.split(|c: char| !c.is_alphanumeric() && !"._/".contains(c)).next().unwrap_or_default();
    let compares = text.contains(COMPARISON_SIGNS) || COMPARISON_COMMANDS.iter().any(|command| text.contains(command));
    // What starts with `<` is XML.
    !text.starts_with('<') && (compares || text.replace("*^", "").contains('^') || is_known_name(first_word))
}

fn similar_shape(name: &str) -> Option<&'static str> {
    match name {
        "circle" => Some("disk"),
        "rectangle" => Some("rect"),
        "bbox" => Some("box"),
        _ => SHAPE_NAMES
            .iter()
            .map(|shape| shape.0)
            .chain(["curve"])
            .find(|known| strsim::damerau_levenshtein(known, name) <= known.len() / 3),
    }
}
