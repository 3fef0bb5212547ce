//! Reads an SVG file (W3C, SVG 1.1) as the area that it fills, or by its outlines.

mod css;
mod cursor;
mod element;
mod length;
mod path;
mod property;
mod shape;
mod style;
mod subpath;
mod transform;
mod view;
mod walk;

use roxmltree::{Document, ParsingOptions};

use self::{element::Element, walk::Walk};
use super::DrawingProblem;
use super::condition::Condition;
use super::filter::Filter;
use super::read_as::{ReadAs, prefixed};
use super::scanner::Scanner;
use super::{ReadError, ReadNote, TextProblem, xml};
use crate::limits::MAX_FILE_BYTES;
use crate::proof::region::{Definition, Drawing, Region};

/// The XML reader follows this many references for each one outside an entity.
const NESTED_REFERENCES: u64 = 256;

/// Whether text is XML whose first element is `svg`.
pub fn is_svg(text: &str) -> bool {
    xml::root_name(text).is_some_and(|(name, _)| name == "svg")
}

/// The region, whose text is plain SVG of its shapes alone, and a note on each feature that is not honoured.
pub fn read(text: &str, filter: &[Condition], kind: Option<ReadAs>) -> Result<(Region, Vec<ReadNote>), ReadError> {
    if kind == Some(ReadAs::Points) {
        return Err(ReadError::NotReadAs("a drawing", ReadAs::Points));
    }
    // XML allows nothing before its declaration, but files often have a blank line there.
    let mut start = Scanner::new(text);
    let blank_lines = start.take_while(char::is_whitespace).matches('\n').count();
    read_document(start.rest(), blank_lines, Filter::new(filter), kind).map_err(|error| start.rebased(error))
}

fn read_document(
    text: &str,
    lines_before: usize,
    filter: Filter,
    kind: Option<ReadAs>,
) -> Result<(Region, Vec<ReadNote>), ReadError> {
    let document = parse(text)?;
    let in_other_namespace = || at_start(TextProblem::Expected("the namespace http://www.w3.org/2000/svg"));
    let root =
        Element::new(document.root_element()).filter(|root| root.name() == "svg").ok_or_else(in_other_namespace)?;
    let mut walk = Walk::new(root, filter, kind);
    let found = walk.root(root)?;
    walk.filter.check()?;
    let Some(filled) = found else {
        return Err(root.error(DrawingProblem::NothingFilled(walk.features.into_keys().collect())));
    };
    let (joined, added_edges) = walk.open_paths.enclosed().ok_or_else(|| root.error(DrawingProblem::TooLarge))?;
    let drawing = if joined.is_empty() { filled } else { Drawing::Group(Vec::new(), [vec![filled], joined].concat()) };
    let text = kind.map(|kind| prefixed(&walk.plain, kind)).unwrap_or(walk.plain);
    let region = Region::new(Some(&text), Definition::Drawing(drawing))?;
    let notes = walk.features.into_iter().map(|(feature, node)| ReadNote::Drawing {
        feature,
        line: lines_before + document.text_pos_at(node.range().start).row as usize,
    });
    Ok((region, notes.chain(ReadNote::counted(ReadNote::EndsJoined, added_edges)).collect()))
}

fn at_start(problem: TextProblem) -> ReadError {
    ReadError::Text { line: 1, column: 1, problem }
}

/// Illustrator declares its namespaces and styles as entities. External ones are never fetched.
fn parse(text: &str) -> Result<Document<'_>, ReadError> {
    if most_entity_bytes(text) > MAX_FILE_BYTES {
        return Err(at_start(DrawingProblem::TooLarge.into()));
    }
    xml::parse(text, ParsingOptions { allow_dtd: true, ..ParsingOptions::default() })
}

/// A bound on the text that entities expand to.
fn most_entity_bytes(text: &str) -> u64 {
    let expansion = |(start, keyword): (usize, &str)| {
        let declaration = &text[start + keyword.len()..];
        let (quote, rest) = declaration[declaration.find(['"', '\'', '<'])?..].split_at(1);
        let (value, _) = Some(rest).filter(|_| quote != "<")?.split_once(quote)?;
        Some((value.len() as u64, value.contains('&')))
    };
    let entities = text.match_indices("<!ENTITY").filter_map(expansion);
    let (longest, is_nested) = entities.fold((0, false), |a, b| (a.0.max(b.0), a.1 || b.1));
    (longest * if is_nested { NESTED_REFERENCES } else { 1 }).saturating_mul(text.matches('&').count() as u64)
}
