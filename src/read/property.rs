//! One value of a feature or a row, under its key.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::proof::number::Decimal;
use crate::properties::{Cell, Kind};

/// A whole number of more digits is a code, which a program that reads numbers as floats would round.
const MAX_WHOLE_DIGITS: usize = 15;

#[derive(Clone)]
pub struct Property<'a> {
    pub key: Cow<'a, str>,
    pub value: Cow<'a, str>,
    pub typing: Typing,
}

/// What a format says of the type of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    Text,
    /// It is no text: a number, `true`, `false` or `null`.
    Literal,
    /// The format has no types, as CSV has none.
    Untyped,
    /// It has a point that may part thousands, in a table whose decimal mark is a comma.
    Doubtful,
}

impl Typing {
    pub fn literal_if(is_literal: bool) -> Self {
        if is_literal { Self::Literal } else { Self::Text }
    }
}

impl<'a> Property<'a> {
    pub fn text(key: impl Into<Cow<'a, str>>, value: impl Into<Cow<'a, str>>) -> Self {
        Self { key: key.into(), value: value.into(), typing: Typing::Text }
    }

    pub fn to_owned(&self) -> Property<'static> {
        Property { key: self.key.to_string().into(), value: self.value.to_string().into(), typing: self.typing }
    }

    pub fn is_empty(&self) -> bool {
        let value = self.value.trim();
        value.is_empty() || self.typing == Typing::Literal && value == "null"
    }

    /// Its value, if it matches by value, so that `12` finds `12.000`. A code such as 007 is text.
    pub fn number(&self) -> Option<Decimal> {
        let is_padded = self.value.starts_with('0') && self.value[1..].starts_with(|c: char| c.is_ascii_digit());
        match self.typing {
            Typing::Text | Typing::Doubtful => None,
            Typing::Untyped if is_padded => None,
            Typing::Literal | Typing::Untyped => self.value.parse().ok(),
        }
    }

    /// Whether it has this value. Text must be the same.
    pub fn has(&self, value: &str) -> bool {
        let is_flag = |words: [&str; 2]| {
            self.typing == Typing::Literal
                && self.value == words[0]
                && words.iter().any(|word| word.eq_ignore_ascii_case(value.trim()))
        };
        is_same_text(&self.value, value)
            || self.is_empty() && value.trim().is_empty()
            || self.number().is_some_and(|own| value.trim().parse() == Ok(own))
            || is_flag(["true", "1"])
            || is_flag(["false", "0"])
    }

    /// Its cell in a result, unless it is empty. An untyped value is a number only if it would be printed back as it
    /// is, so `3.10`, `+41` and `12E3` are text.
    pub fn cell(&self) -> Option<Cell<'_>> {
        let trimmed = self.value.trim();
        let kind = match self.typing {
            _ if self.is_empty() => return None,
            Typing::Literal if ["true", "false"].contains(&trimmed) => Kind::Flag,
            Typing::Literal if is_json_number(trimmed) => Kind::Number,
            Typing::Untyped if is_json_number(trimmed) && prints_back(trimmed) => Kind::Number,
            _ => return Some(Cell { text: &self.value, kind: Kind::Text }),
        };
        Some(Cell { text: trimmed, kind })
    }
}

/// Whether text has a point before exactly three digits.
pub fn may_part_thousands(text: &str) -> bool {
    text.split('.').skip(1).any(|rest| rest.chars().take_while(char::is_ascii_digit).count() == 3)
}

fn is_json_number(text: &str) -> bool {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let mantissa = unsigned.split(['e', 'E']).next().unwrap_or_default();
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    is_digits(whole)
        && is_digits(decimals)
        && (whole == "0" || !whole.starts_with('0'))
        && text.parse::<f64>().is_ok_and(f64::is_finite)
}

fn prints_back(number: &str) -> bool {
    if number.contains(['.', 'e', 'E']) {
        number.parse::<f64>().is_ok_and(|float| float.to_string() == number || format!("{float:.1}") == number)
    } else {
        number.trim_start_matches('-').len() <= MAX_WHOLE_DIGITS && number != "-0"
    }
}

/// An accent may be one character with its letter, or follow it.
fn is_same_text(a: &str, b: &str) -> bool {
    a.trim().nfd().eq(b.trim().nfd())
}

pub fn is_same_key(a: &str, b: &str) -> bool {
    a.eq_ignore_ascii_case(b) || (!a.is_ascii() && is_same_text(&a.to_lowercase(), &b.to_lowercase()))
}

/// The properties that a key stands for: those that are spelled as it is, or else those in another letter case.
pub fn named<'p, 'a>(key: &str, properties: &'p [Property<'a>]) -> impl Iterator<Item = &'p Property<'a>> {
    let has_exact = properties.iter().any(|property| property.key == key);
    properties.iter().filter(move |own| if has_exact { own.key == key } else { is_same_key(&own.key, key) })
}
