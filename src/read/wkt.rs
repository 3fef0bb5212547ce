//! Well-known text (OGC Simple Features). It has a reader of its own, to keep each decimal as written.

use super::parts::Parts;
use super::request::Purpose;
use super::scanner::Scanner;
use super::system::System;
use super::{ReadError, TextProblem};
use crate::limits::MAX_NESTING;
use crate::proof::number::DecimalPoint;

const KEYWORDS: [&str; 13] = [
    "POINT",
    "LINESTRING",
    "LINEARRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
    "CIRCULARSTRING",
    "COMPOUNDCURVE",
    "CURVEPOLYGON",
    "MULTICURVE",
    "MULTISURFACE",
];

/// The keyword that the text goes on with, and what is joined to its end, as in `POINTZ`.
fn keyword(scanner: &mut Scanner) -> Option<(&'static str, String)> {
    scanner.peek();
    let word = scanner.take_while(|c| c.is_ascii_alphabetic()).to_ascii_uppercase();
    KEYWORDS.into_iter().find_map(|keyword| {
        word.strip_prefix(keyword).filter(|tag| ["", "Z", "M", "ZM"].contains(tag)).map(|tag| (keyword, tag.to_owned()))
    })
}

/// Skips a prefix such as `SRID=4326;`, which PostGIS writes, and returns the system that it names.
fn system(scanner: &mut Scanner) -> Option<System> {
    let mut ahead = *scanner;
    ahead.peek();
    if !(ahead.take_while(|c| c.is_ascii_alphabetic()).eq_ignore_ascii_case("SRID") && ahead.accept('=')) {
        return None;
    }
    ahead.peek();
    let code = ahead.take_while(|c| c.is_ascii_digit() || c == '-');
    ahead.accept(';').then(|| {
        *scanner = ahead;
        // Both stand for an unknown system.
        if ["0", "-1"].contains(&code) { System::Plane } else { System::named(code) }
    })
}

pub fn is_wkt(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    // A table's first heading may be `point`, and its title may start with one.
    system(&mut scanner).is_some()
        || keyword(&mut scanner).is_some() && !scanner.rest().starts_with([',', ';', '\t', '_']) && {
            scanner.peek();
            let word = scanner.take_while(char::is_alphabetic).to_ascii_uppercase();
            ["", "Z", "M", "ZM", "EMPTY"].contains(&word.as_str())
        }
}

/// Reads one geometry, or several in a row, as their union. Heights and measures are dropped.
pub fn read(text: &str, purpose: Purpose) -> Result<(Parts, System), ReadError> {
    let mut parts = Parts::new(purpose);
    let mut scanner = Scanner::new(text);
    let first = system(&mut scanner).unwrap_or(System::Plane);
    match centers_of_covering(scanner).filter(|_| purpose == Purpose::Centers) {
        Some(scanner) => {
            Reader { scanner, parts: &mut parts, ordinates: None, keyword: "" }.geometry(0).map(|()| (parts, first))
        }
        None => add(text, &mut parts).map(|system| (parts, system)),
    }
}

/// Adds the geometries of a text to others, and returns their system.
pub fn add(text: &str, parts: &mut Parts) -> Result<System, ReadError> {
    let mut reader = Reader { scanner: Scanner::new(text), parts, ordinates: None, keyword: "" };
    let first = system(&mut reader.scanner).unwrap_or(System::Plane);
    loop {
        reader.geometry(0)?;
        reader.scanner.accept(';');
        if reader.scanner.peek().is_none() {
            return Ok(first);
        }
        let start = reader.scanner;
        if system(&mut reader.scanner).is_some_and(|next| next != first) {
            return Err(start.error(TextProblem::Expected("the same SRID for every geometry")));
        }
    }
}

/// Where the centers are, if the text is a written covering:
/// `GEOMETRYCOLLECTION (MULTIPOINT (centers), GEOMETRYCOLLECTION (disks and all else))`.
fn centers_of_covering(mut scanner: Scanner) -> Option<Scanner> {
    let opens =
        |scanner: &mut Scanner, wanted| keyword(scanner).is_some_and(|found| found.0 == wanted) && scanner.accept('(');
    opens(&mut scanner, "GEOMETRYCOLLECTION").then_some(())?;
    let centers = scanner;
    (opens(&mut scanner, "MULTIPOINT") && skip_to_closing(&mut scanner) && scanner.accept(',')).then_some(())?;
    let has_disks = opens(&mut scanner, "GEOMETRYCOLLECTION") && scanner.rest().contains("POLYGON");
    (has_disks && skip_to_closing(&mut scanner) && scanner.accept(')') && scanner.peek().is_none()).then_some(centers)
}

/// Moves past the parenthesis that closes an open one, if there is any.
fn skip_to_closing(scanner: &mut Scanner) -> bool {
    let mut depth = 1_usize;
    while depth > 0 && !scanner.rest().is_empty() {
        scanner.take_until_byte(|byte| matches!(byte, b'(' | b')'));
        if scanner.accept('(') {
            depth += 1;
        } else if scanner.accept(')') {
            depth -= 1;
        }
    }
    depth == 0
}

/// How many numbers the vertices of a geometry without a tag have, given a scanner past the x and y of its first, and the
/// keyword. They may have heights and measures, but then all of them do: a lost comma is no height.
fn ordinates_of_first(mut scanner: Scanner, keyword: &str) -> usize {
    let mut further = 0;
    while further < 2 && scanner.peek().is_some_and(|next| !matches!(next, ',' | ')')) {
        scanner.take_while(|c| !c.is_whitespace() && !matches!(c, ',' | ')'));
        further += 1;
    }
    // Four numbers alone are as likely two vertices without their comma.
    scanner.accept(')');
    let is_alone = keyword != "POINT" && scanner.peek() != Some(',');
    if further == 2 && is_alone { 3 } else { 2 + further }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    parts: &'a mut Parts,
    /// How many numbers each vertex of the present geometry has, once known.
    ordinates: Option<usize>,
    /// The keyword of the present geometry.
    keyword: &'static str,
}

impl Reader<'_> {
    /// Reads the keyword of a geometry and its tag.
    fn header(&mut self) -> Result<&'static str, ReadError> {
        self.scanner.peek();
        let start = self.scanner;
        let wanted =
            TextProblem::Expected("POINT, LINESTRING, POLYGON, one of their MULTI forms, or GEOMETRYCOLLECTION");
        let (keyword, joined_tag) = keyword(&mut self.scanner).ok_or_else(|| start.error(wanted))?;
        if keyword == "CIRCULARSTRING" {
            return Err(start.error(TextProblem::Expected("straight edges; convert circular arcs to lines")));
        }
        let tag = ["Z", "M", "ZM"].into_iter().find(|tag| *tag == joined_tag || self.accept_word(tag));
        self.ordinates = tag.map(|tag| 2 + tag.len());
        self.keyword = keyword;
        Ok(keyword)
    }

    /// The types that may have arcs are read as long as all their edges are straight.
    fn geometry(&mut self, depth: usize) -> Result<(), ReadError> {
        self.scanner.peek();
        if depth > MAX_NESTING {
            return Err(self.scanner.error(TextProblem::TooDeep));
        }
        // A part of these types has a keyword only if it is not the plainest kind.
        let part = |plain: fn(&mut Self) -> Result<(), ReadError>| {
            move |reader: &mut Self| if reader.is_at_keyword() { reader.geometry(depth + 1) } else { plain(reader) }
        };
        match self.header()? {
            "POINT" => self.point(),
            "LINESTRING" | "LINEARRING" => self.line(),
            "POLYGON" => self.polygon(),
            "MULTIPOINT" => self.list(Self::point).map(drop),
            "MULTILINESTRING" => self.list(Self::line).map(drop),
            "MULTIPOLYGON" => self.list(Self::polygon).map(drop),
            "COMPOUNDCURVE" => self.compound_curve().map(|line| self.parts.lines.push(line)),
            "CURVEPOLYGON" => self.list(|reader| reader.section(true)).map(|rings| self.parts.polygons.push(rings)),
            "MULTICURVE" => self.list(part(Self::line)).map(drop),
            "MULTISURFACE" => self.list(part(Self::polygon)).map(drop),
            _ => self.list(|reader| reader.geometry(depth + 1)).map(drop),
        }
    }

    fn is_at_keyword(&self) -> bool {
        keyword(&mut self.scanner.clone()).is_some()
    }

    fn compound_curve(&mut self) -> Result<Vec<DecimalPoint>, ReadError> {
        let mut vertices = self.list(|reader| reader.section(false))?.concat();
        vertices.dedup();
        Ok(vertices)
    }

    /// A ring of a CURVEPOLYGON, which may be compound, or a section of a COMPOUNDCURVE.
    fn section(&mut self, may_be_compound: bool) -> Result<Vec<DecimalPoint>, ReadError> {
        let start = self.scanner;
        match if self.is_at_keyword() { self.header()? } else { "LINESTRING" } {
            "LINESTRING" => self.list(Self::vertex),
            "COMPOUNDCURVE" if may_be_compound => self.compound_curve(),
            _ => Err(start.error(TextProblem::Expected("a line"))),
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
        self.parts.count_vertex()?;
        let vertex = [self.scanner.number()?, self.scanner.number()?];
        let ordinates = *self.ordinates.get_or_insert_with(|| ordinates_of_first(self.scanner, self.keyword));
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
            self.parts.points.push(vertex);
        }
        Ok(())
    }

    fn line(&mut self) -> Result<(), ReadError> {
        self.list(Self::vertex).map(|vertices| self.parts.lines.push(vertices))
    }

    fn polygon(&mut self) -> Result<(), ReadError> {
        self.list(|reader| reader.list(Self::vertex)).map(|rings| self.parts.polygons.push(rings))
    }
}
