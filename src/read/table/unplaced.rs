//! Rows that seem to have no place: which of them may be left out, and which only stand in for one.

use super::cell;
use super::fields::{Delimiter, Field};
use super::header::names_coordinate;
use super::layout::Layout;
use super::number::value_of;
use crate::proof::number::{BoundingBox, Decimal, DecimalPoint};
use crate::read::TextProblem;
use crate::read::request::TableForm;

/// Refuses to leave out a row that has its place in other columns, or that is cut short or parted in another way.
pub fn check_unplaced(layout: &Layout, line: &str, fields: &[Field], form: TableForm) -> Result<(), TextProblem> {
    let taken = layout.columns.indices();
    let others = || fields.iter().zip(&layout.headings).enumerate().filter(|(column, _)| !taken.contains(column));
    let is_coordinate =
        |field: Field, heading: &str| names_coordinate(heading) && value_of(field).is_some_and(|value| value != 0.0);
    let has_pair = others().filter(|(_, (field, heading))| is_coordinate(**field, heading)).count() >= 2;
    let has_cell = others()
        .any(|(_, ((_, text), _))| cell::is_shape(text) || cell::Pairs::are_in(text) && cell::has_decimals(text));
    let is_cut = match layout.delimiter {
        Delimiter::Byte(byte) if form == TableForm::Text => {
            taken.iter().all(|column| line.bytes().filter(|own| *own == byte).count() < *column)
                && cell::has_decimals(line)
        }
        _ => false,
    };
    if is_cut {
        Err(TextProblem::Arity { found: fields.len(), wanted: layout.width })
    } else if has_pair || has_cell {
        Err(TextProblem::PlaceElsewhere)
    } else {
        Ok(())
    }
}

/// How many places are at (0, 0), if all others are far from there.
pub fn stray_zeros(places: &[DecimalPoint]) -> usize {
    /// The sea is open for more degrees than this around (0, 0).
    const CLEARANCE: f64 = 4.0;
    let is_zero = |place: &&DecimalPoint| place.iter().all(Decimal::is_zero);
    let others = BoundingBox::enclosing(places.iter().filter(|place| !is_zero(place)).map(Decimal::nearest_point));
    let is_far = |bounds: BoundingBox| {
        [bounds.x, bounds.y].iter().any(|side| side.lo().max(-side.hi()) > CLEARANCE.max(bounds.extent() / 4.0))
    };
    if others.is_some_and(is_far) { places.iter().filter(is_zero).count() } else { 0 }
}
