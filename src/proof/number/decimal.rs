//! Decimal numbers that keep every digit they were written with, so that a bound holds for the input as written.
//!
//! Each is stored as its nearest float, with its text where the float does not determine it. Exact operations go
//! through a big integer and a power of ten.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use geo_types::Coord;
use num_bigint::BigInt;
use num_traits::Zero;

use super::fraction::Fraction;
use super::interval::Interval;
use crate::proof::limits::{MAX_EXPONENT, MAX_NUMBER_LENGTH, MIN_EXPONENT};

/// A decimal of at most this many significant digits is the shortest one that rounds to its float, if that is normal.
/// Its text therefore need not be kept.
const FAITHFUL_DIGITS: usize = 15;

/// A number prints without an `e` if the exponent of its first digit is in this range. Outside it, the zeros would be
/// too many to count by eye.
const PLAIN_EXPONENTS: std::ops::Range<i32> = -7..21;

/// A radius that is a fraction, and does not end in decimals, is rounded to this many digits.
pub const FRACTION_DIGITS: i32 = 40;

/// A number that means exactly the decimal it is written as: `0.1` is one tenth.
///
/// A float converts to the shortest decimal that rounds to it, which is how Rust prints it.
///
/// ```
/// use diskcover::Decimal;
/// let just_under: Decimal = "0.24999999999999999999".parse()?;
/// assert!(just_under < "0.25".parse()?);
/// assert_eq!(just_under.to_f64(), 0.25);
/// # Ok::<(), diskcover::DecimalError>(())
/// ```
#[derive(Clone, Default)]
pub struct Decimal {
    nearest: f64,
    /// The text, unless the number is known to be the shortest decimal that rounds to `nearest`.
    written: Option<Box<str>>,
}

/// A point with decimal coordinates, `[x, y]`.
pub type DecimalPoint = [Decimal; 2];

/// Why text or a float is no [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecimalError {
    /// The text has not the form of a number.
    #[error("is not a number")]
    Malformed,
    /// NaN or an infinity.
    #[error("is not a finite number")]
    NotFinite,
    /// Too large or too small.
    #[error("is past the limit on magnitudes, 1e{MIN_EXPONENT} to 1e{MAX_EXPONENT}")]
    OutOfRange,
    /// Too many digits.
    #[error("is past the limit of {MAX_NUMBER_LENGTH} characters in a number")]
    TooLong,
}

/// The side to which a bound is rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Down,
    Up,
}

impl Decimal {
    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        self.nearest
    }

    /// The shortest decimal that rounds to a finite float.
    pub(crate) fn shortest(value: f64) -> Self {
        debug_assert!(value.is_finite());
        Self { nearest: value + 0.0, written: None }
    }

    /// A finite float rounded to a multiple of `10^place`, or its shortest decimal if that would take over 15 digits.
    pub(crate) fn near(value: f64, place: i32) -> Self {
        let units = value / 10_f64.powi(place);
        if units.abs() < 1e15 { Self::from_parts(&(units.round() as i64).into(), place) } else { Self::shortest(value) }
    }

    /// `mantissa * 10^exponent`, which must not overflow a float.
    pub(crate) fn from_parts(mantissa: &BigInt, exponent: i32) -> Self {
        let text = format!("{mantissa}e{exponent}");
        Self { nearest: text.parse().expect("digits and an exponent are a float"), written: Some(text.into()) }
    }

    /// The value as `mantissa * 10^exponent`, with no trailing zero in the mantissa.
    pub(crate) fn parts(&self) -> (BigInt, i32) {
        let (negative, digits, exponent) = self.digits();
        let size: BigInt = digits.parse().unwrap_or_default();
        (if negative { -size } else { size }, exponent)
    }

    /// The sign, the significant digits (none for zero) and the exponent of the last.
    fn digits(&self) -> (bool, String, i32) {
        let text = self.written.as_deref().map_or_else(|| format!("{:e}", self.nearest), str::to_owned);
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        let all: String = mantissa.chars().filter(char::is_ascii_digit).collect();
        let unpadded = all.trim_end_matches('0');
        if unpadded.is_empty() {
            return (false, String::new(), 0);
        }
        let exponent: i32 = exponent.parse().expect("the exponent was checked on entry");
        let last = exponent - decimals as i32 + (all.len() - unpadded.len()) as i32;
        (text.starts_with('-'), unpadded.trim_start_matches('0').to_owned(), last)
    }

    /// A decimal of `digits` significant digits on the given side of a finite float.
    pub(crate) fn rounded(value: f64, digits: usize, side: Rounding) -> Self {
        let text = format!("{value:.*e}", digits - 1).replace('.', "");
        let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
        let mantissa: BigInt = mantissa.parse().expect("the format has digits");
        let exponent = exponent.parse::<i32>().expect("the exponent is small") - (digits as i32 - 1);
        let nudge = match (Fraction::scaled(mantissa.clone(), 10, exponent).compare(&Fraction::of_float(value)), side) {
            (Ordering::Less, Rounding::Up) => 1,
            (Ordering::Greater, Rounding::Down) => -1,
            _ => 0,
        };
        Self::from_parts(&(mantissa + nudge), exponent)
    }

    pub(crate) fn to_fraction(&self) -> Fraction {
        let (mantissa, exponent) = self.parts();
        Fraction::scaled(mantissa, 10, exponent)
    }

    /// The narrowest interval that holds the value.
    pub(crate) fn enclosure(&self) -> Interval {
        match self.to_fraction().compare(&Fraction::of_float(self.nearest)) {
            Ordering::Less => Interval::new(self.nearest.next_down(), self.nearest),
            Ordering::Equal => Interval::point(self.nearest),
            Ordering::Greater => Interval::new(self.nearest, self.nearest.next_up()),
        }
    }

    /// The exact sum.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        if other.is_zero() {
            return self.clone();
        }
        let (a, a_exponent) = self.parts();
        let (b, b_exponent) = other.parts();
        let exponent = a_exponent.min(b_exponent);
        let aligned = |mantissa, from: i32| mantissa * BigInt::from(10).pow(from.abs_diff(exponent));
        Self::from_parts(&(aligned(a, a_exponent) + aligned(b, b_exponent)), exponent)
    }

    /// The exact product, which must not overflow a float.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let (a, a_exponent) = self.parts();
        let (b, b_exponent) = other.parts();
        Self::from_parts(&(a * b), a_exponent + b_exponent)
    }

    pub(crate) fn negated(&self) -> Self {
        let (mantissa, exponent) = self.parts();
        Self::from_parts(&-mantissa, exponent)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.nearest == 0.0 && (self.written.is_none() || self.parts().0.is_zero())
    }

    /// The nearest floats of a point.
    pub(crate) fn nearest_point([x, y]: &DecimalPoint) -> Coord {
        Coord { x: x.nearest, y: y.nearest }
    }

    /// The shortest decimals that round to a finite point.
    pub(crate) fn shortest_point(point: Coord) -> DecimalPoint {
        [Self::shortest(point.x), Self::shortest(point.y)]
    }
}

impl FromStr for Decimal {
    type Err = DecimalError;

    /// Reads an optional sign, digits with an optional point, and an optional exponent.
    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let nearest: f64 = text.parse().map_err(|_| DecimalError::Malformed)?;
        if text.len() > MAX_NUMBER_LENGTH {
            return Err(DecimalError::TooLong);
        }
        let mantissa = &text[..text.bytes().position(|byte| byte.eq_ignore_ascii_case(&b'e')).unwrap_or(text.len())];
        if !mantissa.bytes().any(|byte| byte.is_ascii_digit()) {
            return Err(DecimalError::NotFinite);
        }
        let significant = mantissa.trim_matches(['+', '-', '.', '0']);
        if significant.is_empty() {
            return Ok(Self::default());
        }
        if nearest.is_normal() && nearest.abs() < 10_f64.powi(MAX_EXPONENT) {
            return Ok(Self { nearest, written: (significant.len() > FAITHFUL_DIGITS).then(|| text.into()) });
        }
        let has_small_exponent = text.get(mantissa.len() + 1..).is_none_or(|tail| tail.parse::<i16>().is_ok());
        let extreme = Self { nearest, written: Some(text.into()) };
        let is_tiny_in_range = nearest.abs() < 1.0 && has_small_exponent && {
            let (_, digits, last) = extreme.digits();
            last + digits.len() as i32 > MIN_EXPONENT
        };
        if is_tiny_in_range { Ok(extreme) } else { Err(DecimalError::OutOfRange) }
    }
}

impl TryFrom<f64> for Decimal {
    type Error = DecimalError;

    fn try_from(value: f64) -> Result<Self, DecimalError> {
        if !value.is_finite() {
            Err(DecimalError::NotFinite)
        } else if value.abs() >= 10_f64.powi(MAX_EXPONENT) {
            Err(DecimalError::OutOfRange)
        } else {
            Ok(Self::shortest(value))
        }
    }
}

impl From<u32> for Decimal {
    fn from(value: u32) -> Self {
        Self::shortest(value.into())
    }
}

impl fmt::Display for Decimal {
    /// Writes every significant digit, in a form that JSON accepts.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (negative, digits, last) = self.digits();
        let whole = last + digits.len() as i32;
        let zeros = |count: i32| "0".repeat(count as usize);
        let text = if digits.is_empty() {
            "0".to_owned()
        } else if !PLAIN_EXPONENTS.contains(&(whole - 1)) {
            let point = if digits.len() > 1 { "." } else { "" };
            format!("{}{point}{}e{}", &digits[..1], &digits[1..], whole - 1)
        } else if last >= 0 {
            digits + &zeros(last)
        } else if whole > 0 {
            format!("{}.{}", &digits[..whole as usize], &digits[whole as usize..])
        } else {
            format!("0.{}{digits}", zeros(-whole))
        };
        formatter.pad_integral(!negative, "", &text)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        // Rounding is monotone, so only equal floats that are written differently need the digits.
        if self.nearest == other.nearest && self.written != other.written {
            self.to_fraction().compare(&other.to_fraction())
        } else {
            self.nearest.total_cmp(&other.nearest)
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn decimal(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn every_digit_is_printed_back() {
        for (written, printed) in [
            ("+.5", "0.5"),
            ("-0e99999999999", "0"),
            ("1200.", "1200"),
            ("-001.2500E2", "-125"),
            ("0.10000000000000000000001", "0.10000000000000000000001"),
            ("12e-390", "1.2e-389"),
            ("1e21", "1e21"),
        ] {
            assert_eq!(decimal(written).to_string(), printed);
        }
    }

    #[test]
    fn refusals_name_their_cause() {
        for (text, error) in [
            ("", DecimalError::Malformed),
            ("1,5", DecimalError::Malformed),
            ("NaN", DecimalError::NotFinite),
            ("-inf", DecimalError::NotFinite),
            ("1e301", DecimalError::OutOfRange),
            ("1e-401", DecimalError::OutOfRange),
            ("1e-99999999999", DecimalError::OutOfRange),
            (&"1".repeat(3000), DecimalError::TooLong),
        ] {
            assert_eq!(text.parse::<Decimal>(), Err(error), "{text}");
        }
    }

    #[test]
    fn sums_are_exact() {
        assert_eq!(decimal("1000000000000.1").plus(&decimal("1e12").negated()), decimal("0.1"));
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn rounding_goes_outward(mantissa in 0.0..10.0_f64, exponent in -200..200, digits in 1..18_usize) {
            let value = mantissa * 10_f64.powi(exponent);
            // Rust prints a float exactly when given enough digits.
            let exact = decimal(&format!("{value:.800e}"));
            let [down, up] = [Rounding::Down, Rounding::Up].map(|side| Decimal::rounded(value, digits, side));
            prop_assert!(decimal(&down.to_string()) <= exact && exact <= decimal(&up.to_string()));
            prop_assert!(exact.to_fraction().enclosure().contains(value));
        }
    }
}
