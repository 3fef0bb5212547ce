//! A condition on a column or a property, such as `state!=broken` or `people>=1000`.

use std::cmp::Ordering;
use std::str::FromStr;

use super::FilterError;
use crate::proof::number::Decimal;
use crate::quote::excerpt;

/// A condition that features or rows must meet, for [`Reader::filter_by`](crate::Reader::filter_by).
///
/// It is read from `KEY=VALUE`, or the same with `!=`, `<`, `<=`, `>` or `>=`. The last four compare numbers, or dates
/// that are written as `2024-05-31`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub(super) key: String,
    pub(super) comparison: Comparison,
    pub(super) value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    /// The cell is on this side of the value.
    Beyond(Ordering),
    /// The cell is not on this side of the value.
    NotBeyond(Ordering),
}

/// Each sign comes before any that it starts with.
const SIGNS: [(&str, Comparison); 7] = [
    ("!=", Comparison::Unequal),
    ("<>", Comparison::Unequal),
    ("<=", Comparison::NotBeyond(Ordering::Greater)),
    (">=", Comparison::NotBeyond(Ordering::Less)),
    ("<", Comparison::Beyond(Ordering::Less)),
    (">", Comparison::Beyond(Ordering::Greater)),
    ("=", Comparison::Equal),
];

impl Condition {
    pub(super) fn equal(key: impl Into<String>, value: impl Into<String>) -> Self {
        Self { key: key.into(), comparison: Comparison::Equal, value: value.into() }
    }
}

impl FromStr for Condition {
    type Err = FilterError;

    fn from_str(text: &str) -> Result<Self, FilterError> {
        // The first `=` is part of the sign, so a key may hold `<`, and a value anything.
        let start = match text.split_once('=') {
            Some((before, _)) => before.strip_suffix(['!', '<', '>']).unwrap_or(before).len(),
            None => text.find(['<', '>']).unwrap_or(0),
        };
        let (key, rest) = text.split_at(start);
        let signed = SIGNS.iter().find_map(|(sign, comparison)| Some((rest.strip_prefix(sign)?, *comparison)));
        let (value, comparison) = signed.filter(|_| !key.trim().is_empty()).ok_or(FilterError::Malformed)?;
        let is_ordering = matches!(comparison, Comparison::Beyond(_) | Comparison::NotBeyond(_));
        if is_ordering && value.trim().parse::<Decimal>().is_err() && !is_date(value.trim()) {
            return Err(FilterError::Unordered(excerpt(value)));
        }
        Ok(Self { key: key.to_owned(), comparison, value: value.to_owned() })
    }
}

/// Whether text starts with a date of ISO 8601. Such dates are in the order of their text.
fn is_date(text: &str) -> bool {
    let fits = |(byte, pattern): (u8, u8)| if pattern == b'-' { byte == b'-' } else { byte.is_ascii_digit() };
    text.len() >= 10 && text.bytes().zip(*b"0000-00-00").all(fits)
}

/// How a cell compares with a value, if both are numbers or both are dates. A day is equal to any time on it.
pub(super) fn compare(cell: &str, value: &str) -> Option<Ordering> {
    let [cell, value] = [cell, value].map(str::trim);
    if is_date(value) {
        let [cell, value] = [cell, value].map(|date| date.replacen(' ', "T", 1));
        return is_date(&cell).then(|| cell.bytes().take(value.len()).cmp(value.bytes()));
    }
    // Before three digits, a comma may part thousands.
    let has_decimal_comma = cell.split_once(',').is_some_and(|(_, decimals)| decimals.len() != 3);
    let number: Decimal = if has_decimal_comma { cell.replace(',', ".").parse() } else { cell.parse() }.ok()?;
    Some(number.cmp(&value.parse().ok()?))
}
