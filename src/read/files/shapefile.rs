//! Shapefiles (ESRI Shapefile Technical Description, 1998). The `shapefile` crate reads each shape, and here the shapes
//! are paired with the rows of the .dbf.

use std::io::Cursor;
use std::path::Path;

use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, ReadableShape, Shape};

use super::bundle::Bundle;
use super::collector::Collector;
use super::dbase::Table;
use super::encoding::{self, CodePage};
use super::prj;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::quote::excerpt;
use crate::read::parts::Parts;
use crate::read::system::System;
use crate::read::{FileError, ReadError, rings};

/// How a .shp and a .shx start.
const FILE_CODE: [u8; 4] = 9994_u32.to_be_bytes();

/// The header of a .shp or a .shx has this many bytes.
const HEADER: usize = 100;

/// The header states the file's length at this byte.
const FILE_LENGTH: usize = 24;

/// The length of a record's header in the .shp, and of a record in the .shx.
const ENTRY: usize = 8;

pub fn is_shapefile(bytes: &[u8]) -> bool {
    bytes.starts_with(&FILE_CODE)
}

/// Reads a .shp, with the other parts that the bundle has under its name.
pub fn read(shp: &[u8], name: &Path, bundle: &Bundle, collector: &mut Collector) -> Result<System, ReadError> {
    let text = |extension| -> Result<_, ReadError> {
        Ok(bundle.sibling(name, extension)?.map(|bytes| encoding::decode(bytes.into())).transpose()?)
    };
    let records = records(shp, bundle.sibling(name, "shx")?.as_deref())?;
    let dbf = bundle.sibling(name, "dbf")?;
    let cpg = text("cpg")?.filter(|name| !name.trim().is_empty());
    let code_page = cpg.as_deref().and_then(CodePage::named);
    let table = dbf.as_deref().map(|dbf| Table::new(dbf, code_page)).transpose()?;
    if let Some(table) = table.as_ref().filter(|_| code_page.is_none()) {
        let driver = table.unknown_driver().map(|driver| format!("LDID/{driver}"));
        collector.unknown_code_pages.extend(cpg.map(|name| excerpt(name.trim())).or(driver));
    }
    if let Some(rows) = table.as_ref().map(Table::rows).filter(|rows| *rows != records.len()) {
        return Err(FileError::RowCount { rows, shapes: records.len() }.into());
    }
    let system = text("prj")?.map_or(System::Unstated, |text| prj::system(&text));
    let is_on_earth = collector.is_on_earth(&system);
    for (index, record) in records.into_iter().enumerate() {
        let is_deleted = table.as_ref().is_some_and(|table| table.is_deleted(index));
        collector.counts.deleted_rows += usize::from(is_deleted);
        if !is_deleted && collector.admits(|| table.as_ref().map(|table| table.properties(index)).unwrap_or_default()) {
            let before = collector.parts.vertices();
            Record { number: index + 1, is_on_earth, collector }.read(record)?;
            collector.counts.empty_features += usize::from(collector.parts.vertices() == before);
        }
    }
    Ok(system)
}

/// A length or an offset, which the format counts in 16-bit words, in bytes.
fn length_at(bytes: &[u8], place: usize) -> Option<usize> {
    usize::try_from(u32::from_be_bytes(*bytes.get(place..)?.first_chunk()?)).ok()?.checked_mul(2)
}

/// The content of each record. An edited file has gaps and records out of order, which only its index tells.
fn records<'a>(shp: &'a [u8], shx: Option<&[u8]>) -> Result<Vec<&'a [u8]>, FileError> {
    let stated_length = |bytes: &[u8]| {
        length_at(bytes, FILE_LENGTH).filter(|length| is_shapefile(bytes) && (HEADER..=bytes.len()).contains(length))
    };
    let record_at = |offset: usize| {
        let record = shp.get(offset..).filter(|_| offset >= HEADER)?;
        record.get(ENTRY..)?.get(..length_at(record, ENTRY / 2)?)
    };
    stated_length(shp).ok_or(FileError::Damaged("shp"))?;
    if let Some(shx) = shx {
        stated_length(shx).filter(|length| shx.len() - length < ENTRY).ok_or(FileError::Damaged("shx"))?;
        let entries = shx[HEADER..].chunks_exact(ENTRY).enumerate();
        return entries
            .map(|(index, entry)| length_at(entry, 0).and_then(record_at).ok_or(FileError::Shape(index + 1)))
            .collect();
    }
    let mut records = Vec::new();
    let mut offset = HEADER;
    while offset + ENTRY <= shp.len() {
        let record = record_at(offset).ok_or(FileError::Shape(records.len() + 1))?;
        offset += ENTRY + record.len();
        records.push(record);
    }
    Ok(records)
}

struct Record<'c, 'f> {
    /// Counted from 1.
    number: usize,
    is_on_earth: bool,
    collector: &'c mut Collector<'f>,
}

impl Record<'_, '_> {
    fn read(&mut self, content: &[u8]) -> Result<(), ReadError> {
        let size = i32::try_from(content.len()).map_err(|_| FileError::TooLarge)?;
        match Shape::read_from(&mut Cursor::new(content), size).map_err(|_| FileError::Shape(self.number))? {
            Shape::NullShape => Ok(()),
            Shape::Point(point) => self.points(&[point]),
            Shape::PointM(point) => self.points(&[point]),
            Shape::PointZ(point) => self.points(&[point]),
            Shape::Multipoint(shape) => self.points(shape.points()),
            Shape::MultipointM(shape) => self.points(shape.points()),
            Shape::MultipointZ(shape) => self.points(shape.points()),
            Shape::Polyline(shape) => self.lines(shape.parts()),
            Shape::PolylineM(shape) => self.lines(shape.parts()),
            Shape::PolylineZ(shape) => self.lines(shape.parts()),
            Shape::Polygon(shape) => self.polygons(shape.rings()),
            Shape::PolygonM(shape) => self.polygons(shape.rings()),
            Shape::PolygonZ(shape) => self.polygons(shape.rings()),
            Shape::Multipatch(_) => Err(FileError::Unread("MultiPatch").into()),
        }
    }

    fn parts(&mut self) -> &mut Parts {
        &mut self.collector.parts
    }

    fn vertices(&mut self, points: &[impl HasXY]) -> Result<Vec<DecimalPoint>, ReadError> {
        let number = self.number;
        let decimal = |value: f64| Decimal::try_from(value).map_err(|error| FileError::Coordinate(number, error));
        let vertex = |point| {
            self.parts().count_vertex()?;
            Ok([decimal(HasXY::x(point))?, decimal(HasXY::y(point))?])
        };
        points.iter().map(vertex).collect()
    }

    fn points(&mut self, points: &[impl HasXY]) -> Result<(), ReadError> {
        self.vertices(points).map(|points| self.parts().points.extend(points))
    }

    fn lines(&mut self, lines: &[Vec<impl HasXY>]) -> Result<(), ReadError> {
        lines.iter().try_for_each(|line| self.vertices(line).map(|line| self.parts().lines.push(line)))
    }

    fn polygons(&mut self, rings: &[PolygonRing<impl HasXY>]) -> Result<(), ReadError> {
        let rings = rings.iter().filter(|ring| !ring.is_empty());
        let mut rings = rings.map(|ring| self.vertices(ring.points())).collect::<Result<Vec<_>, _>>()?;
        let (polygons, miswound) = rings::group(&rings, self.is_on_earth).ok_or(FileError::TooManyRings)?;
        self.collector.counts.miswound_rings += miswound;
        for indices in polygons {
            self.parts().polygons.push(indices.into_iter().map(|index| std::mem::take(&mut rings[index])).collect());
        }
        Ok(())
    }
}
