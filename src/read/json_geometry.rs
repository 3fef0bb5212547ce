//! The geometry of GeoJSON (RFC 7946), in a file or in the cell of a table, and the `crs` member of its 2008 form.
//!
//! `serde_json` checks the syntax and hands over each value as written, so numbers keep their decimals.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::parts::Parts;
use super::scanner::Scanner;
use super::system::System;
use super::{ReadError, TextProblem};
use crate::limits::MAX_NESTING;
use crate::proof::number::DecimalPoint;
use crate::quote::excerpt;

/// Any GeoJSON object. Members that the format does not define are allowed, and ignored.
#[derive(Deserialize)]
pub struct Object<'a> {
    #[serde(borrow, rename = "type")]
    kind: Option<&'a RawValue>,
    pub features: Option<&'a RawValue>,
    pub geometry: Option<&'a RawValue>,
    geometries: Option<&'a RawValue>,
    coordinates: Option<&'a RawValue>,
    pub properties: Option<&'a RawValue>,
    pub id: Option<&'a RawValue>,
    crs: Option<&'a RawValue>,
}

/// Adds one geometry or the geometry of one feature to others, and returns its system.
pub fn add(text: &str, parts: &mut Parts) -> Result<System, ReadError> {
    let value = serde_json::from_str(text).map_err(|error| syntax(&error))?;
    let mut reader = Reader::new(text);
    let (object, kind) = reader.object(value)?;
    reader.feature(value, &object, &kind, parts)?;
    Ok(reader.system())
}

pub struct Reader<'a> {
    text: &'a str,
    system: Option<System>,
    /// Whether the object that is being read, or one around it, has a `crs`.
    pub has_crs: bool,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, system: None, has_crs: false }
    }

    /// The system of all that was read.
    pub fn system(self) -> System {
        self.system.unwrap_or(System::WGS_84)
    }

    fn at(&self, value: &'a RawValue) -> Scanner<'a> {
        Scanner::at(self.text, value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }

    pub fn expected(&self, value: &'a RawValue, what: &'static str) -> ReadError {
        self.at(value).error(TextProblem::Expected(what))
    }

    pub fn array(&self, value: &'a RawValue) -> Result<Vec<&'a RawValue>, ReadError> {
        serde_json::from_str(value.get()).map_err(|_| self.expected(value, "an array"))
    }

    /// An object, and its type in lower case.
    pub fn object(&mut self, value: &'a RawValue) -> Result<(Object<'a>, String), ReadError> {
        if !value.get().starts_with('{') {
            return Err(self.expected(value, "a GeoJSON object"));
        }
        let object: Object =
            serde_json::from_str(value.get()).map_err(|error| self.at(value).rebased(syntax(&error)))?;
        if let Some(crs) = object.crs {
            self.has_crs = true;
            self.agree_on(system(crs), crs)?;
        }
        let kind = object.kind.ok_or_else(|| self.expected(value, "a GeoJSON object, which has a `type`"))?;
        Ok((object, text_of(kind).to_ascii_lowercase()))
    }

    fn agree_on(&mut self, system: System, place: &'a RawValue) -> Result<(), ReadError> {
        if *self.system.get_or_insert_with(|| system.clone()) == system {
            Ok(())
        } else {
            Err(self.expected(place, "the same `crs` throughout the file"))
        }
    }

    /// Adds the geometry of a feature, if it has any. A bare geometry counts as a feature too.
    pub fn feature(
        &mut self,
        value: &'a RawValue,
        object: &Object<'a>,
        kind: &str,
        parts: &mut Parts,
    ) -> Result<(), ReadError> {
        match object.geometry {
            _ if kind != "feature" => self.geometry(value, object, kind, 0, parts),
            Some(geometry) => self.nested_geometry(geometry, 0, parts),
            None if object.coordinates.is_some() => Err(self.expected(value, "`geometry` in this feature")),
            None => Ok(()),
        }
    }

    fn nested_geometry(&mut self, value: &'a RawValue, depth: usize, parts: &mut Parts) -> Result<(), ReadError> {
        if depth > MAX_NESTING {
            return Err(self.at(value).error(TextProblem::TooDeep));
        }
        let is_inherited = self.has_crs;
        let (object, kind) = self.object(value)?;
        self.geometry(value, &object, &kind, depth, parts)?;
        self.has_crs = is_inherited;
        Ok(())
    }

    fn geometry(
        &mut self,
        value: &'a RawValue,
        object: &Object<'a>,
        kind: &str,
        depth: usize,
        parts: &mut Parts,
    ) -> Result<(), ReadError> {
        let read: fn(&mut Coordinates) -> Result<(), ReadError> = match kind {
            "point" => |source| source.point(),
            "linestring" => |source| source.line(),
            "polygon" => |source| source.polygon(),
            "multipoint" => |source| source.list(Coordinates::point).map(drop),
            "multilinestring" => |source| source.list(Coordinates::line).map(drop),
            "multipolygon" => |source| source.list(Coordinates::polygon).map(drop),
            "geometrycollection" => {
                let members =
                    object.geometries.ok_or_else(|| self.expected(value, "`geometries` in this collection"))?;
                return self
                    .array(members)?
                    .into_iter()
                    .try_for_each(|member| self.nested_geometry(member, depth + 1, parts));
            }
            _ => {
                let written = object.kind.unwrap_or(value);
                return Err(self.at(written).error(TextProblem::GeometryType(excerpt(&text_of(written)))));
            }
        };
        let coordinates = object.coordinates.ok_or_else(|| self.expected(value, "`coordinates` in this geometry"))?;
        // A `crs` holds only for its own object and what is in it.
        if !self.has_crs {
            self.agree_on(System::WGS_84, value)?;
        }
        read(&mut Coordinates { scanner: self.at(coordinates), parts })
    }
}

struct Coordinates<'a, 'p> {
    scanner: Scanner<'a>,
    parts: &'p mut Parts,
}

impl Coordinates<'_, '_> {
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, ReadError>) -> Result<Vec<T>, ReadError> {
        self.scanner.expect('[', "an array, as this type of geometry nests them deeper")?;
        let mut items = Vec::new();
        while !self.scanner.accept(']') {
            items.push(item(self)?);
            self.scanner.accept(',');
        }
        Ok(items)
    }

    /// Whatever follows x and y is dropped.
    fn position(&mut self) -> Result<DecimalPoint, ReadError> {
        self.parts.count_vertex()?;
        self.scanner.expect('[', "a position, [x, y]")?;
        let x = self.scanner.number()?;
        self.scanner.expect(',', "a second coordinate")?;
        let position = [x, self.scanner.number()?];
        self.scanner.take_until_byte(|byte| matches!(byte, b']' | b'[' | b'{' | b'"'));
        self.scanner.expect(']', "a number, or the end of the position")?;
        Ok(position)
    }

    fn point(&mut self) -> Result<(), ReadError> {
        let mut ahead = self.scanner;
        if ahead.accept('[') && ahead.accept(']') {
            self.scanner = ahead;
            return Ok(());
        }
        self.position().map(|point| self.parts.points.push(point))
    }

    fn line(&mut self) -> Result<(), ReadError> {
        self.list(Self::position).map(|line| self.parts.lines.push(line))
    }

    fn polygon(&mut self) -> Result<(), ReadError> {
        self.list(|source| source.list(Self::position)).map(|rings| self.parts.polygons.push(rings))
    }
}

/// A string without its quotes, and any other value as written.
pub fn text_of(value: &RawValue) -> Cow<'_, str> {
    let is_string = value.get().starts_with('"');
    is_string.then(|| serde_json::from_str::<String>(value.get()).ok()).flatten().map_or(value.get().into(), Cow::from)
}

pub fn syntax(error: &serde_json::Error) -> ReadError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |parts| parts.0);
    ReadError::Text { line: error.line(), column: error.column().max(1), problem: TextProblem::Json(cause.to_owned()) }
}

pub fn system(crs: &RawValue) -> System {
    let value: Value = serde_json::from_str(crs.get()).unwrap_or_default();
    let places = ["/properties/name", "/properties/code", "/properties/href"];
    match places.into_iter().find_map(|place| value.pointer(place)).unwrap_or(&value) {
        Value::String(name) => System::named(name),
        other => System::named(&other.to_string()),
    }
}
