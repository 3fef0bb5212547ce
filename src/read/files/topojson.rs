//! TopoJSON (M. Bostock and C. Metcalf, "The TopoJSON Format Specification", 1.0). Each of its objects is a layer.
//!
//! A quantized position is worked out in floats, as the specification's own code does.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::collector::{Collector, Layer};
use super::geojson;
use crate::document::Number;
use crate::limits::MAX_NESTING;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::read::scanner::Scanner;
use crate::read::system::System;
use crate::read::{ReadError, TextProblem, json_geometry};

#[derive(Deserialize)]
struct Topology<'a> {
    #[serde(borrow)]
    objects: BTreeMap<String, &'a RawValue>,
    #[serde(default)]
    arcs: Vec<&'a RawValue>,
    transform: Option<Transform>,
    crs: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(borrow, default)]
    geometries: Vec<&'a RawValue>,
    arcs: Option<&'a RawValue>,
    coordinates: Option<&'a RawValue>,
    properties: Option<&'a RawValue>,
    id: Option<&'a RawValue>,
}

/// `path` is that of the file in its archive or folder.
pub fn read(text: &str, path: &Path, collector: &mut Collector) -> Result<(), ReadError> {
    let text = text.trim_start_matches('\u{feff}');
    let topology: Topology = serde_json::from_str(text).map_err(|error| json_geometry::syntax(&error))?;
    let system = topology.crs.map_or(System::WGS_84, json_geometry::system);
    let mut reader = Reader { text, transform: topology.transform, arcs: Vec::new() };
    reader.arcs =
        topology.arcs.iter().map(|arc| reader.positions(arc, reader.parse(arc)?, true)).collect::<Result<_, _>>()?;
    topology.objects.into_iter().try_for_each(|(name, object)| {
        let layer = Layer { name, path: path.to_owned() };
        collector.layer(Some(layer), |collector| reader.object(object, 0, collector).map(|()| system.clone()))
    })
}

struct Reader<'a> {
    text: &'a str,
    transform: Option<Transform>,
    arcs: Vec<Vec<DecimalPoint>>,
}

impl<'a> Reader<'a> {
    fn at(&self, value: &'a RawValue) -> Scanner<'a> {
        Scanner::at(self.text, value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn parse<T: Deserialize<'a>>(&self, value: &'a RawValue) -> Result<T, ReadError> {
        serde_json::from_str(value.get()).map_err(|error| self.at(value).rebased(json_geometry::syntax(&error)))
    }

    /// With a transform, each position of an arc is a step from the one before.
    fn positions(
        &self,
        place: &'a RawValue,
        written: Vec<Vec<Number>>,
        are_steps: bool,
    ) -> Result<Vec<DecimalPoint>, ReadError> {
        let mut sum = [0.0; 2];
        let position = |numbers: Vec<Number>| {
            let [x, y] = numbers.first_chunk()?.clone().map(|number| number.0);
            let Some(Transform { scale, translate }) = &self.transform else { return Some([x, y]) };
            let before = if are_steps { sum } else { [0.0; 2] };
            sum = [before[0] + x.to_f64(), before[1] + y.to_f64()];
            let [x, y] = [0, 1].map(|axis| Decimal::try_from(sum[axis] * scale[axis] + translate[axis]).ok());
            Some([x?, y?])
        };
        let positions: Option<_> = written.into_iter().map(position).collect();
        positions.ok_or_else(|| self.at(place).error(TextProblem::Expected("positions, each [x, y]")))
    }

    /// The members of an outermost collection are the features.
    fn object(&self, value: &'a RawValue, depth: usize, collector: &mut Collector) -> Result<(), ReadError> {
        let object: Object = self.parse(value)?;
        if depth == 0 && object.kind.as_deref() == Some("GeometryCollection") {
            return object.geometries.iter().try_for_each(|feature| self.object(feature, 1, collector));
        }
        if collector.admits(|| geojson::properties(object.properties, object.id)) {
            let before = collector.parts.vertices();
            self.geometry(value, depth, collector)?;
            collector.counts.empty_features += usize::from(collector.parts.vertices() == before);
        }
        Ok(())
    }

    fn geometry(&self, value: &'a RawValue, depth: usize, collector: &mut Collector) -> Result<(), ReadError> {
        let object: Object = self.parse(value)?;
        let Some(kind) = object.kind.as_deref() else { return Ok(()) };
        let is_multiple = kind.starts_with("Multi");
        match kind.trim_start_matches("Multi") {
            _ if depth > MAX_NESTING => return Err(self.at(value).error(TextProblem::TooDeep)),
            "GeometryCollection" => {
                return object.geometries.iter().try_for_each(|part| self.geometry(part, depth + 1, collector));
            }
            "Point" => {
                for point in self.positions(value, self.each(value, object.coordinates, is_multiple)?, false)? {
                    collector.parts.count_vertex()?;
                    collector.parts.points.push(point);
                }
            }
            "LineString" => {
                for arcs in self.each::<Vec<i64>>(value, object.arcs, is_multiple)? {
                    let line = self.chain(value, &arcs, collector)?;
                    collector.parts.lines.push(line);
                }
            }
            "Polygon" => {
                for rings in self.each::<Vec<Vec<i64>>>(value, object.arcs, is_multiple)? {
                    let rings =
                        rings.iter().map(|arcs| self.chain(value, arcs, collector)).collect::<Result<_, _>>()?;
                    collector.parts.polygons.push(rings);
                }
            }
            _ => return Err(self.at(value).error(TextProblem::GeometryType(crate::quote::excerpt(kind)))),
        }
        Ok(())
    }

    /// The one part of a geometry, or its several parts.
    fn each<T: DeserializeOwned>(
        &self,
        object: &'a RawValue,
        member: Option<&'a RawValue>,
        is_multiple: bool,
    ) -> Result<Vec<T>, ReadError> {
        let missing = || self.at(object).error(TextProblem::Expected("`arcs` or `coordinates` in this geometry"));
        let member = member.ok_or_else(missing)?;
        if is_multiple { self.parse(member) } else { self.parse(member).map(|part| vec![part]) }
    }

    /// A negative index is the complement of that of an arc which is taken backwards.
    fn chain(
        &self,
        place: &'a RawValue,
        arcs: &[i64],
        collector: &mut Collector,
    ) -> Result<Vec<DecimalPoint>, ReadError> {
        let mut chain = Vec::new();
        for &index in arcs {
            let arc = usize::try_from(index.max(!index)).ok().and_then(|index| self.arcs.get(index));
            let mut arc =
                arc.ok_or_else(|| self.at(place).error(TextProblem::Expected("arcs that the file has")))?.clone();
            arc.iter().try_for_each(|_| collector.parts.count_vertex())?;
            if index < 0 {
                arc.reverse();
            }
            chain.append(&mut arc);
        }
        chain.dedup();
        Ok(chain)
    }
}
