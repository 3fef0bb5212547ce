//! Lengths as people write them.

use super::unit::Unit;
use crate::proof::Surface;
use crate::proof::number::{Decimal, DecimalError, FRACTION_DIGITS, Fraction};

/// The terms of a fraction are under this, so that they fit in 64 bits.
const MAX_TERM: u64 = 10_u64.pow(18);

/// A quotient of such terms that ends does so within this many places.
const MAX_PLACES: i32 = 64;

/// A length that is converted to a map's unit keeps this many digits.
const CONVERTED_DIGITS: i32 = 15;

/// A unit within this share of a foot is that foot. The international and the US survey foot differ by 2e-6.
const MAX_UNIT_ROUNDING: f64 = 2e-7;

/// Why text is no length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LengthError {
    /// The number cannot be read.
    #[error(transparent)]
    Number(#[from] DecimalError),
    /// It is below zero.
    #[error("cannot be negative")]
    Negative,
    /// The unit is not known.
    #[error("has an unknown unit; the units are m, km, mi, nmi, ft and yd, also spelled out")]
    Unit,
    /// A length in the plane has a unit.
    #[error("has a unit, but the region is planar and its own unit is not known; give the length in that unit")]
    UnitInPlane,
    /// A fraction has terms that cannot be used.
    #[error("is no fraction of two whole numbers of up to 18 digits, with a divisor above zero")]
    Fraction,
}

impl Surface {
    /// Reads a length, exactly. On the Earth it is in metres, and may be written in `m`, `km`, `mi`, `nmi`, `ft` or
    /// `yd`, or with such a unit spelled out. A fraction such as `1/3` that does not end is rounded down to 40 digits.
    ///
    /// ```
    /// assert_eq!(diskcover::Surface::Earth.parse_length("3mi")?.to_string(), "4828.032");
    /// # Ok::<(), diskcover::LengthError>(())
    /// ```
    ///
    /// # Errors
    /// If it is no number, is negative, or has a unit that does not apply.
    pub fn parse_length(self, text: &str) -> Result<Decimal, LengthError> {
        self.convert(&Length::parse(text).map_err(|error| self.restated(error))?)
    }

    pub(super) fn convert(self, length: &Length) -> Result<Decimal, LengthError> {
        if self == Self::Plane && length.unit.is_some() {
            return Err(LengthError::UnitInPlane);
        }
        let [dividend, divisor] = length.terms();
        if divisor == 1.into() {
            // Reading the product back keeps it within the limits on numbers.
            return Ok(dividend.to_string().parse()?);
        }
        let quotient = quotient(&dividend, &divisor)?;
        let units = quotient.times(&Fraction::scaled(1.into(), 10, MAX_PLACES));
        if units.is_integer() {
            Ok(format!("{}e-{MAX_PLACES}", units.truncated()).parse()?)
        } else {
            rounded_down(&quotient, FRACTION_DIGITS)
        }
    }

    /// In a plane without units, letters after a number are just no number.
    fn restated(self, error: LengthError) -> LengthError {
        if self == Self::Plane && error == LengthError::Unit { DecimalError::Malformed.into() } else { error }
    }
}

/// A length as it is written.
pub struct Length {
    dividend: Decimal,
    /// It is 1 unless the length is a fraction.
    divisor: Decimal,
    pub unit: Option<&'static Unit>,
}

impl Length {
    pub fn parse(text: &str) -> Result<Self, LengthError> {
        let text = text.trim();
        let (number, unit) = text.split_at(text.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ').len());
        let number = if number.trim_matches(['+', '-']).is_empty() { text } else { number };
        let term = |text: &str| match text.trim().parse::<i64>() {
            Ok(term) if term.unsigned_abs() < MAX_TERM => Ok(Decimal::from_parts(&term.into(), 0)),
            _ => Err(LengthError::Fraction),
        };
        let (dividend, divisor) = match number.split_once('/') {
            Some((above, below)) => (term(above)?, term(below)?),
            None => (number.parse()?, 1.into()),
        };
        if dividend < Decimal::default() {
            return Err(LengthError::Negative);
        } else if divisor <= Decimal::default() {
            return Err(LengthError::Fraction);
        }
        let unit = if unit.is_empty() { None } else { Some(Unit::named(unit).ok_or(LengthError::Unit)?) };
        Ok(Self { dividend, divisor, unit })
    }

    /// Its dividend and its divisor, in metres if it has a unit.
    fn terms(&self) -> [Decimal; 2] {
        let [above, below] = self.unit.map_or([1.into(), 1.into()], Unit::metres);
        [self.dividend.times(&above), self.divisor.times(&below)]
    }

    /// A length that has a unit, in another unit of about so many metres.
    pub fn in_unit(&self, metres: f64) -> Result<Decimal, LengthError> {
        let exact = self.exactly_in_unit(metres)?;
        let in_metres = Surface::Earth.convert(self)?;
        if metres == 1.0 || in_metres.is_zero() { Ok(in_metres) } else { rounded_down(&exact, CONVERTED_DIGITS) }
    }

    pub fn exactly_in_unit(&self, metres: f64) -> Result<Fraction, LengthError> {
        let own = Decimal::try_from(metres).ok().filter(|_| metres > 0.0).ok_or(LengthError::UnitInPlane)?;
        // Files round the two feet, which are exact fractions of a metre.
        let feet = [(381, 1250), (1200, 3937)].map(|(numerator, denominator)| Fraction::ratio(numerator, denominator));
        let foot = feet.into_iter().find(|foot| (foot.enclosure().mid() / metres - 1.0).abs() < MAX_UNIT_ROUNDING);
        let unit = foot.unwrap_or_else(|| own.to_fraction());
        let [dividend, divisor] = self.terms();
        Ok(quotient(&dividend, &divisor)?.times(&unit.recip().ok_or(LengthError::UnitInPlane)?))
    }
}

fn quotient(dividend: &Decimal, divisor: &Decimal) -> Result<Fraction, LengthError> {
    Ok(dividend.to_fraction().times(&divisor.to_fraction().recip().ok_or(LengthError::Fraction)?))
}

fn rounded_down(length: &Fraction, digits: i32) -> Result<Decimal, LengthError> {
    let leading = Decimal::try_from(length.enclosure().mid())?.to_f64().log10().floor().max(-300.0) as i32;
    let place = leading + 1 - digits;
    Ok(Decimal::from_parts(&length.times(&Fraction::scaled(1.into(), 10, -place)).truncated(), place))
}
