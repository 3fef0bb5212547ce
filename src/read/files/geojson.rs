//! The features of GeoJSON (RFC 7946) and of its sequences (RFC 8142).

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::collector::Collector;
use crate::document::Members;
use crate::read::ReadError;
use crate::read::json_geometry::{Object, Reader, syntax, text_of};
use crate::read::property::{Property, Typing};
use crate::read::scanner::{Scanner, ends_line};
use crate::read::system::System;

/// What stands before each text of a sequence.
const RECORD_SEPARATOR: char = '\u{1e}';

/// What Python writes for floats that JSON does not have, and what is read in its place. A missing number becomes empty
/// text of the same length, so that errors keep their columns.
const NOT_FINITE: [(&str, &str); 3] = [("NaN", "\"\" "), ("-Infinity", "\"-Infinity\""), ("Infinity", "\"Infinity\"")];

/// Whether the text starts as a JSON object does, unlike a pasted list in braces.
pub fn is_json(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    // JSON under a comment or a fence is broken, but should be told so.
    while scanner.peek().is_some() && ["//", "/*", "```"].iter().any(|mark| scanner.rest().starts_with(mark)) {
        scanner.take_while(|c| !ends_line(c));
    }
    scanner.accept(RECORD_SEPARATOR);
    scanner.accept('[');
    scanner.accept('{') && scanner.accept('"')
}

/// The text with the floats that are not finite written as JSON allows.
pub fn with_finite_numbers(text: Cow<str>) -> Cow<str> {
    if !NOT_FINITE.iter().any(|(word, _)| text.contains(word)) {
        return text;
    }
    let mut mended = String::with_capacity(text.len());
    let mut rest = &text[..];
    let mut is_in_string = false;
    let mut is_escaped = false;
    while let Some(next) = rest.chars().next() {
        let word = NOT_FINITE.iter().find(|(word, _)| !is_in_string && rest.starts_with(word));
        let (written, read) = word.copied().unwrap_or((&rest[..next.len_utf8()], &rest[..next.len_utf8()]));
        is_in_string ^= next == '"' && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        mended += read;
        rest = &rest[written.len()..];
    }
    mended.into()
}

pub fn read(text: &str, collector: &mut Collector) -> Result<System, ReadError> {
    let text = text.trim_start_matches('\u{feff}');
    let text: Cow<str> =
        if text.contains(RECORD_SEPARATOR) { text.replace(RECORD_SEPARATOR, " ").into() } else { text.into() };
    let mut reader = Reader::new(&text);
    for value in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| syntax(&error))?;
        let objects = if value.get().starts_with('[') { reader.array(value)? } else { vec![value] };
        for object in objects {
            outermost(&mut reader, object, collector)?;
        }
    }
    Ok(reader.system())
}

fn outermost<'a>(reader: &mut Reader<'a>, value: &'a RawValue, collector: &mut Collector) -> Result<(), ReadError> {
    reader.has_crs = false;
    let (object, kind) = reader.object(value)?;
    if kind != "featurecollection" {
        return feature(reader, value, (object, kind), collector);
    }
    let features = object.features.ok_or_else(|| reader.expected(value, "`features` in this collection"))?;
    let is_inherited = reader.has_crs;
    for value in reader.array(features)? {
        reader.has_crs = is_inherited;
        let typed = reader.object(value)?;
        feature(reader, value, typed, collector)?;
    }
    Ok(())
}

fn feature<'a>(
    reader: &mut Reader<'a>,
    value: &'a RawValue,
    (object, kind): (Object<'a>, String),
    collector: &mut Collector,
) -> Result<(), ReadError> {
    if collector.admits(|| properties(object.properties, object.id)) {
        let before = collector.parts.vertices();
        reader.feature(value, &object, &kind, &mut collector.parts)?;
        collector.counts.empty_features += usize::from(collector.parts.vertices() == before);
    }
    Ok(())
}

/// They are in the order of their keys. The feature's `id` is one of them, or is `feature_id` beside another `id`.
pub fn properties<'a>(properties: Option<&'a RawValue>, id: Option<&'a RawValue>) -> Vec<Property<'a>> {
    let Members(mut members) =
        properties.and_then(|properties| serde_json::from_str(properties.get()).ok()).unwrap_or_default();
    match (id, members.iter().find(|(key, _)| key == "id")) {
        (Some(id), None) => members.push(("id".to_owned(), id)),
        (Some(id), Some((_, other))) if text_of(id) != text_of(other) => members.push(("feature_id".to_owned(), id)),
        _ => {}
    }
    members.sort_by(|a, b| a.0.cmp(&b.0));
    let property = |(key, value): (String, &'a RawValue)| Property {
        key: key.into(),
        value: text_of(value),
        typing: Typing::literal_if(!value.get().starts_with('"')),
    };
    members.into_iter().map(property).collect()
}
