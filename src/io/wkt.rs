//! Well-known text (OGC Simple Features). It has a reader of its own, to keep each decimal as written.

use std::fmt::Write;

use super::scanner::Scanner;
use super::{ReadError, TextProblem};
use crate::limits::{MAX_NESTING, MAX_VERTICES};
use crate::num::DecimalPoint;
use crate::region::{Geometry, RegionError};

const KEYWORDS: [&str; 8] = [
    "POINT",
    "LINESTRING",
    "LINEARRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];

/// The keyword that the text goes on with, and what is joined to its end, as in `POINTZ`.
fn keyword(scanner: &mut Scanner) -> Option<(&'static str, String)> {
    scanner.peek();
    let word = scanner.take_while(|c| c.is_ascii_alphabetic()).to_ascii_uppercase();
    KEYWORDS.into_iter().find_map(|keyword| {
        word.strip_prefix(keyword).filter(|tag| ["", "Z", "M", "ZM"].contains(tag)).map(|tag| (keyword, tag.to_owned()))
    })
}

pub fn is_wkt(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    // A table's first heading may be `point`.
    keyword(&mut scanner).is_some() && !scanner.rest().starts_with([',', ';', '\t', '_'])
}

/// Reads one geometry, or several in a row, as their union. Heights and measures are dropped.
pub fn read(text: &str) -> Result<Geometry, ReadError> {
    let mut reader =
        Reader { scanner: Scanner::new(text), geometry: Geometry::default(), vertices: 0, ordinates: None };
    loop {
        reader.geometry(0)?;
        reader.scanner.accept(';');
        if reader.scanner.peek().is_none() {
            return Ok(reader.geometry);
        }
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    geometry: Geometry,
    vertices: usize,
    /// How many numbers each vertex of the present geometry has, once known.
    ordinates: Option<usize>,
}

impl Reader<'_> {
    fn geometry(&mut self, depth: usize) -> Result<(), ReadError> {
        self.scanner.peek();
        let start = self.scanner;
        if depth > MAX_NESTING {
            return Err(start.error(TextProblem::TooDeep));
        }
        let wanted =
            TextProblem::Expected("POINT, LINESTRING, POLYGON, one of their MULTI forms, or GEOMETRYCOLLECTION");
        let (keyword, joined_tag) = keyword(&mut self.scanner).ok_or_else(|| start.error(wanted))?;
        let tag = ["Z", "M", "ZM"].into_iter().find(|tag| *tag == joined_tag || self.accept_word(tag));
        self.ordinates = tag.map(|tag| 2 + tag.len());
        match keyword {
            "POINT" => self.point(),
            "LINESTRING" | "LINEARRING" => self.line(),
            "POLYGON" => self.polygon(),
            "MULTIPOINT" => self.list(Self::point).map(drop),
            "MULTILINESTRING" => self.list(Self::line).map(drop),
            "MULTIPOLYGON" => self.list(Self::polygon).map(drop),
            _ => self.list(|reader| reader.geometry(depth + 1)).map(drop),
        }
    }

    fn accept_word(&mut self, word: &str) -> bool {
        self.scanner.peek();
        let mut ahead = self.scanner;
        let found = ahead.take_while(|c| c.is_ascii_alphabetic()).eq_ignore_ascii_case(word);
        if found {
            self.scanner = ahead;
        }
        found
    }

    /// `EMPTY`, or items between parentheses.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T, ReadError>) -> Result<Vec<T>, ReadError> {
        if self.accept_word("EMPTY") {
            return Ok(Vec::new());
        }
        self.scanner.expect('(', "`(` or EMPTY")?;
        let mut items = vec![item(self)?];
        while self.scanner.accept(',') {
            items.push(item(self)?);
        }
        self.scanner.expect(')', "`,` or `)`")?;
        Ok(items)
    }

    fn vertex(&mut self) -> Result<DecimalPoint, ReadError> {
        self.vertices += 1;
        if self.vertices > MAX_VERTICES {
            return Err(RegionError::TooManyVertices.into());
        }
        let vertex = [self.scanner.number()?, self.scanner.number()?];
        // Untagged text may have heights, but then on every vertex: a lost comma is no height.
        let has_height = |scanner: &mut Scanner| scanner.peek().is_some_and(|next| !matches!(next, ',' | ')'));
        let ordinates = *self.ordinates.get_or_insert_with(|| 2 + usize::from(has_height(&mut self.scanner)));
        (2..ordinates).try_for_each(|_| self.scanner.number().map(drop))?;
        Ok(vertex)
    }

    /// Within a MULTIPOINT the parentheses are optional.
    fn point(&mut self) -> Result<(), ReadError> {
        if !self.accept_word("EMPTY") {
            let is_enclosed = self.scanner.accept('(');
            let vertex = self.vertex()?;
            if is_enclosed {
                self.scanner.expect(')', "`)`")?;
            }
            self.geometry.add_line(vec![vertex]);
        }
        Ok(())
    }

    fn line(&mut self) -> Result<(), ReadError> {
        self.list(Self::vertex).map(|vertices| self.geometry.add_line(vertices))
    }

    fn polygon(&mut self) -> Result<(), ReadError> {
        self.list(|reader| reader.list(Self::vertex)).map(|rings| self.geometry.add_polygon(rings))
    }
}

/// Text that reads back as the same set.
pub fn write(geometry: &Geometry) -> String {
    let chain = |vertices: &[DecimalPoint]| {
        let mut text = String::from("(");
        for (index, [x, y]) in vertices.iter().enumerate() {
            let _ = write!(text, "{}{x} {y}", if index == 0 { "" } else { ", " });
        }
        text + ")"
    };
    let polygons = geometry
        .polygons
        .iter()
        .map(|rings| format!("({})", rings.iter().map(|ring| chain(ring)).collect::<Vec<_>>().join(", ")));
    if geometry.lines.is_empty() && geometry.polygons.len() > 1 {
        return format!("MULTIPOLYGON ({})", polygons.collect::<Vec<_>>().join(", "));
    }
    let mut parts: Vec<_> = polygons.map(|rings| format!("POLYGON {rings}")).collect();
    for line in &geometry.lines {
        match &line[..] {
            [_] => parts.push(format!("POINT {}", chain(line))),
            // A closed line would be read as an area, so it is written as its edges.
            _ if line.first() == line.last() => {
                parts.extend(line.windows(2).map(|edge| format!("LINESTRING {}", chain(edge))))
            }
            _ => parts.push(format!("LINESTRING {}", chain(line))),
        }
    }
    if parts.len() == 1 { parts.remove(0) } else { format!("GEOMETRYCOLLECTION ({})", parts.join(", ")) }
}
