//! Well-known binary (OGC Simple Features), with the heights and measures of ISO and the flags of PostGIS.

use super::parts::Parts;
use super::system::System;
use super::{FileError, ReadError};
use crate::limits::MAX_NESTING;
use crate::proof::number::{Decimal, DecimalPoint};

/// The flags that PostGIS sets in a type: for a height, for a measure, and for an SRID.
const FLAGS: [u32; 3] = [1 << 31, 1 << 30, 1 << 29];

const POINT: u32 = 1;
const LINE_STRING: u32 = 2;
const POLYGON: u32 = 3;
const CIRCULAR_STRING: u32 = 8;
const COMPOUND_CURVE: u32 = 9;
const CURVE_POLYGON: u32 = 10;
const TRIANGLE: u32 = 17;

/// The types that are lists of geometries: the multiple ones, the collection, the polyhedral surface and the TIN.
const COLLECTIONS: [u32; 8] = [4, 5, 6, 7, 11, 12, 15, 16];

/// A point takes this many bytes, and no geometry with a vertex takes fewer.
const POINT_BYTES: usize = 21;

const DAMAGED: FileError = FileError::Damaged("wkb");

/// Whether a text is a geometry in hexadecimal digits, as PostGIS exports it.
pub fn is_hexadecimal(text: &str) -> bool {
    let text = digits(text);
    text.len() >= 2 * POINT_BYTES
        && text.len().is_multiple_of(2)
        && (text.starts_with("00") || text.starts_with("01"))
        && text.get(6..8).is_some_and(|digits| digits.starts_with('0'))
        && text.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// Without what PostgreSQL and other databases put before binary data.
fn digits(text: &str) -> &str {
    text.strip_prefix("\\x").or(text.strip_prefix("0x")).unwrap_or(text)
}

pub fn read_hexadecimal(text: &str, parts: &mut Parts) -> Result<System, ReadError> {
    let text = digits(text);
    let bytes = (0..text.len()).step_by(2).filter_map(|at| u8::from_str_radix(text.get(at..at + 2)?, 16).ok());
    Ok(match read(&bytes.collect::<Vec<_>>(), parts)? {
        None | Some(0) => System::Plane,
        Some(code) => System::named(&code.to_string()),
    })
}

/// Adds one geometry to others, and returns its SRID if it has one.
pub fn read(bytes: &[u8], parts: &mut Parts) -> Result<Option<u32>, ReadError> {
    let mut reader = Reader { rest: bytes, parts, is_little_endian: true, ordinates: 2, srid: None };
    reader.geometry(0)?;
    if reader.rest.is_empty() { Ok(reader.srid) } else { Err(DAMAGED.into()) }
}

struct Reader<'a> {
    rest: &'a [u8],
    parts: &'a mut Parts,
    is_little_endian: bool,
    ordinates: usize,
    srid: Option<u32>,
}

impl Reader<'_> {
    /// The next bytes, with the least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N], FileError> {
        let (bytes, rest) = self.rest.split_first_chunk().ok_or(DAMAGED)?;
        self.rest = rest;
        let mut bytes = *bytes;
        if !self.is_little_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    /// Each item takes some bytes, so a false count runs into the end.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, ReadError>) -> Result<Vec<T>, ReadError> {
        (0..u32::from_le_bytes(self.take()?)).map(|_| item(self)).collect()
    }

    /// Reads what starts a geometry, and returns its type without the heights and measures.
    fn header(&mut self) -> Result<u32, ReadError> {
        let [order @ (0 | 1)] = self.take()? else { return Err(DAMAGED.into()) };
        self.is_little_endian = order == 1;
        let code = u32::from_le_bytes(self.take()?);
        let [has_height, has_measure, has_srid] = FLAGS.map(|flag| code & flag != 0);
        let code = code & !FLAGS.iter().sum::<u32>();
        let further = [0, 1, 1, 2].get(code as usize / 1000).ok_or(DAMAGED)?;
        self.ordinates = 2 + further + usize::from(has_height) + usize::from(has_measure);
        if has_srid {
            self.srid = Some(u32::from_le_bytes(self.take()?));
        }
        Ok(code % 1000)
    }

    /// The types that may have arcs are read as long as all their edges are straight.
    fn geometry(&mut self, depth: usize) -> Result<(), ReadError> {
        match self.header()? {
            POINT => self.position().map(|point| self.parts.points.extend(point)),
            POLYGON | TRIANGLE => self.list(Self::chain).map(|rings| self.parts.polygons.push(rings)),
            CURVE_POLYGON => {
                let ring = |reader: &mut Self| reader.header().and_then(|kind| reader.curve(kind));
                self.list(ring).map(|rings| self.parts.polygons.push(rings))
            }
            kind if COLLECTIONS.contains(&kind) && depth < MAX_NESTING => {
                self.list(|reader| reader.geometry(depth + 1)).map(drop)
            }
            kind => self.curve(kind).map(|line| self.parts.lines.push(line)),
        }
    }

    /// The vertices of a line of this type, whose header has been read.
    fn curve(&mut self, kind: u32) -> Result<Vec<DecimalPoint>, ReadError> {
        match kind {
            LINE_STRING => self.chain(),
            COMPOUND_CURVE => {
                let section = |reader: &mut Self| match reader.header()? {
                    COMPOUND_CURVE => Err(DAMAGED.into()),
                    kind => reader.curve(kind),
                };
                let mut vertices = self.list(section)?.concat();
                vertices.dedup();
                Ok(vertices)
            }
            CIRCULAR_STRING => Err(FileError::Unread("curve of circular arcs").into()),
            _ => Err(DAMAGED.into()),
        }
    }

    fn chain(&mut self) -> Result<Vec<DecimalPoint>, ReadError> {
        self.list(|reader| Ok(reader.position()?.ok_or(DAMAGED)?))
    }

    /// An empty point is written as two NaN.
    fn position(&mut self) -> Result<Option<DecimalPoint>, ReadError> {
        let [x, y] = [self.take()?, self.take()?].map(f64::from_le_bytes);
        (2..self.ordinates).try_for_each(|_| self.take::<8>().map(drop))?;
        if x.is_nan() && y.is_nan() {
            return Ok(None);
        }
        self.parts.count_vertex()?;
        let [x, y] = [x, y].map(|value| Decimal::try_from(value).map_err(|_| DAMAGED));
        Ok(Some([x?, y?]))
    }
}
