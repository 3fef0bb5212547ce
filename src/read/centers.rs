//! Reads centers from plain text: columns, a list pasted from a paper, or WKT.

use super::parts::Parts;
use super::request::Request;
use super::system::System;
use super::{FilterError, ReadError, ReadNote, list, table, wkt};

/// The points, the system that the text states, and notes.
pub fn read(text: &str, request: &Request) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
    let is_wkt = wkt::is_wkt(text);
    let (parts, system, notes) = if !is_wkt && !list::is_list(text) {
        table::read(text, request)?
    } else if !request.filter.is_empty() {
        return Err(FilterError::NoFeatures.into());
    } else if is_wkt {
        wkt::read(text, request.purpose).map(|(parts, system)| (parts, system, Vec::new()))?
    } else {
        list::read(text, request).map(|(parts, notes)| (parts, System::Plane, notes))?
    };
    Ok((parts.only_points()?, system, notes))
}
