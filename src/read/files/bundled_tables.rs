//! The tables of an archive or a folder that has no layers, such as a timetable in GTFS or the files of a GBFS feed.

use super::bundle::{Bundle, Member, is_hidden, shown};
use super::json::{self, Dialect};
use super::layers::{self, extension};
use super::sheets::{SHEET, Sheet, Sheets};
use super::{encoding, geojson};
use crate::read::request::{Request, TableForm};
use crate::read::{ReadError, table};

/// A table of more bytes is unpacked only if this many show coordinates. A timetable can take gigabytes.
const HEAD: usize = 1 << 16;

/// The tables that may have coordinates, each named as its file is. It is `None` if there are none, or if
/// there are layers and no table is asked for by name.
pub fn read(bundle: &Bundle, request: &Request) -> Result<Option<Sheets>, ReadError> {
    let is_json = |member: &Member| ["json", "ndjson", "jsonl"].contains(&extension(&member.name).as_str());
    let mut members = layers::members_with_geometry(bundle);
    members.retain(|member| member.is_file() && !is_hidden(&member.name));
    let is_picked = |member: &&Member| {
        request.filter.iter().any(|condition| condition.key == SHEET && condition.value == shown(&member.name))
    };
    if !members.iter().any(is_picked) && members.iter().any(|member| layers::is_layer(member) && !is_json(member)) {
        return Ok(None);
    }
    let mut sheets = Vec::new();
    for member in members {
        let name = shown(&member.name);
        match extension(&member.name).as_str() {
            "csv" | "tsv" | "txt" if has_places(bundle, member, request) => {
                sheets.push(Sheet::new(name, text_of(bundle, member)?, TableForm::Text));
            }
            _ if is_json(member) => {
                let text = geojson::with_finite_numbers(text_of(bundle, member)?.into());
                match json::kind(&text).map_err(|error| member.blame(error))? {
                    Dialect::Plain(Sheets(own)) => {
                        sheets.extend(
                            own.into_iter().map(|sheet| Sheet { name: format!("{name}: {}", sheet.name), ..sheet }),
                        );
                    }
                    Dialect::GeoJson if !layers::has_features(&text) => {}
                    Dialect::GeoJson | Dialect::TopoJson => return Ok(None),
                }
            }
            _ => {}
        }
    }
    sheets.retain(|sheet| sheet.may_have_places(request));
    sheets.sort_by_key(|sheet| sheet.precedence);
    Ok((!sheets.is_empty()).then_some(Sheets(sheets)))
}

fn has_places(bundle: &Bundle, member: &Member, request: &Request) -> bool {
    let head = bundle.head(member, HEAD);
    // The head may end within a character.
    let lines = head.iter().rposition(|byte| *byte == b'\n').filter(|_| head.len() == HEAD).unwrap_or(head.len());
    encoding::decode(head[..lines].into()).is_ok_and(|text| table::headings_of_places(&text, request).is_some())
}

fn text_of(bundle: &Bundle, member: &Member) -> Result<String, ReadError> {
    let text = bundle.read(member).and_then(|bytes| encoding::decode(bytes.into()).map(|text| text.into_owned()));
    text.map_err(|error| member.blame(error.into()))
}
