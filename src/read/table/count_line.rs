//! The line that counts the rows, which benchmark files have above their points.

use super::fields::skip_to_content;
use crate::proof::number::{BoundingBox, Decimal, DecimalPoint};
use crate::read::scanner::{Scanner, ends_line};

/// Moves past a line that holds nothing but the number of rows under it. `headers` more lines may be a header.
pub fn skip_lone_count(scanner: &mut Scanner, headers: usize) {
    let mut ahead = *scanner;
    skip_to_content(&mut ahead);
    let Ok(count) = ahead.take_while(|c| !ends_line(c)).trim().parse::<usize>() else { return };
    let mut rest = ahead;
    let mut lines = 0;
    while skip_to_content(&mut rest) {
        rest.take_while(|c| !ends_line(c));
        lines += 1;
    }
    if count > 0 && (count..=count.saturating_add(headers)).contains(&lines) {
        *scanner = ahead;
    }
}

/// Whether the first row may be no point, given its cells. `pandas` writes `0,1` above its columns, and some programs
/// write the number of points there, with a radius or a capacity.
pub fn may_be_header(cells: &[&str], points: &[DecimalPoint]) -> bool {
    let [first, rest @ ..] = points else { return false };
    let Some(bounds) = BoundingBox::enclosing(rest.iter().map(Decimal::nearest_point)) else { return false };
    let first = Decimal::nearest_point(first);
    let count = rest.len();
    let has_fractions = |axis: usize| rest.iter().any(|point| point[axis].to_f64().fract() != 0.0);
    let is_numbering = cells == ["0", "1"] && rest[0].iter().all(|value| value.to_f64().fract() != 0.0);
    let is_over_small_numbers =
        first.x == count as f64 && has_fractions(0) && bounds.x.lo().abs().max(bounds.x.hi().abs()) < first.x / 2.0;
    let offset = first - bounds.center();
    let is_apart = count > 2 && offset.x.abs().max(offset.y.abs()) > 1.5 * bounds.extent();
    let is_only_whole = count > 2 && first.x == count as f64 && rest.iter().all(|[x, _]| x.to_f64().fract() != 0.0);
    let has_count = cells.iter().any(|cell| cell.parse() == Ok(count));
    is_numbering || has_count && (is_over_small_numbers || is_apart || is_only_whole)
}
