//! Tells the kinds of region apart, and reads them.

use std::fmt;
use std::str::FromStr;

use super::error::excerpt;
use super::{ReadError, wkt};
use crate::formula::is_known_name;
use crate::region::{CurveFormula, Definition, Region, RegionError, SHAPE_NAMES, Window, shape};

/// A choice made in reading a region, which its author should hear of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegionNote {
    /// This many closed lines were read as the area inside them.
    ClosedLinesFilled(usize),
}

impl fmt::Display for RegionNote {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ClosedLinesFilled(1) => write!(formatter, "a closed LINESTRING is read as the area inside it"),
            Self::ClosedLinesFilled(count) => {
                write!(formatter, "{count} closed LINESTRINGs are read as the areas inside them")
            }
        }
    }
}

impl Region {
    /// Reads a named shape, a formula, a curve or WKT, and reports the choices made on the way.
    /// A window cuts a formula to a box. [`str::parse`] does the same without window or notes.
    ///
    /// # Errors
    /// If the text cannot be read, or is no bounded, non-empty region within the limits.
    pub fn read(text: &str, window: Option<Window>) -> Result<(Self, Vec<RegionNote>), ReadError> {
        let text = text.trim_start_matches('\u{feff}');
        let trimmed = text.trim();
        let mut notes = Vec::new();
        let curve = trimmed.split_once(':').filter(|(name, _)| name.eq_ignore_ascii_case("curve"));
        let definition = if wkt::is_wkt(text) {
            let mut geometry = wkt::read(text)?;
            let closed: Vec<_> =
                geometry.lines.extract_if(.., |line| line.len() > 3 && line.first() == line.last()).collect();
            notes.extend((!closed.is_empty()).then_some(RegionNote::ClosedLinesFilled(closed.len())));
            closed.into_iter().for_each(|ring| geometry.add_polygon(vec![ring]));
            Definition::Geometry(geometry)
        } else if let Some((_, parts)) = curve {
            Definition::Curve(CurveFormula::parse(parts)?)
        } else if let Some(shape) = shape(trimmed) {
            shape?
        } else if trimmed.is_empty() {
            return Err(RegionError::Empty.into());
        } else if looks_like_formula(trimmed) {
            return Ok((Self::from_formula(trimmed, window)?, notes));
        } else {
            let name = trimmed.split(':').next().unwrap_or_default();
            return Err(ReadError::UnknownRegion {
                text: excerpt(trimmed),
                suggestion: similar_shape(&excerpt(name).to_lowercase()),
            });
        };
        if window.is_some() {
            return Err(ReadError::WindowWithoutFormula);
        }
        Ok((Self::new((!wkt::is_wkt(text)).then_some(trimmed), definition)?, notes))
    }
}

fn looks_like_formula(text: &str) -> bool {
    let first_word = text.split(|c: char| !c.is_alphanumeric() && !"._/".contains(c)).next().unwrap_or_default();
    text.contains(['<', '>', '≤', '≥', '=', '^']) || is_known_name(first_word)
}

fn similar_shape(name: &str) -> Option<&'static str> {
    match name {
        "circle" => Some("disk"),
        "rectangle" => Some("rect"),
        _ => SHAPE_NAMES
            .iter()
            .map(|shape| shape.0)
            .chain(["curve"])
            .find(|known| strsim::damerau_levenshtein(known, name) <= known.len() / 3),
    }
}

impl FromStr for Region {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(Self::read(text, None)?.0)
    }
}

impl fmt::Display for Region {
    /// Writes text that reads back as this region, given the same window.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.text(), self.definition()) {
            (None, Definition::Geometry(geometry)) => formatter.write_str(&wkt::write(geometry)),
            (text, _) => formatter.write_str(text.unwrap_or_default()),
        }
    }
}
