//! Exact fractions of big integers, for the few signs that intervals cannot decide.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::float::FloatCore;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::interval::Interval;

/// The leading bits of the numerator and of the denominator that are converted to floats. They are well over a float's
/// 53, so that the rest is far below an ulp, and well under the 1024 at which a float overflows.
const KEPT_BITS: u64 = 100;

/// A fraction with a positive denominator. It is never reduced: for the short computations done
/// here, common factors cost less than finding them.
#[derive(Clone, Debug)]
pub struct Fraction {
    numerator: BigInt,
    denominator: BigInt,
}

impl Fraction {
    pub fn integer(value: impl Into<BigInt>) -> Self {
        Self { numerator: value.into(), denominator: BigInt::one() }
    }

    /// The denominator must not be zero.
    pub fn ratio(numerator: i32, denominator: u32) -> Self {
        Self { numerator: numerator.into(), denominator: denominator.into() }
    }

    /// `mantissa * base^exponent`.
    pub fn scaled(mantissa: BigInt, base: u8, exponent: i32) -> Self {
        let power = BigInt::from(base).pow(exponent.unsigned_abs());
        if exponent < 0 { Self { numerator: mantissa, denominator: power } } else { Self::integer(mantissa * power) }
    }

    /// The exact value of a finite float.
    pub fn of_float(value: f64) -> Self {
        let (mantissa, exponent, sign) = value.integer_decode();
        if mantissa == 0 {
            return Self::integer(0);
        }
        let zeros = mantissa.trailing_zeros();
        Self::scaled(BigInt::from(mantissa >> zeros) * sign, 2, i32::from(exponent) + zeros as i32)
    }

    /// The total length of the numerator and the denominator, which measures the cost of computing with them.
    pub fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    pub fn sign(&self) -> Ordering {
        match self.numerator.sign() {
            Sign::Minus => Ordering::Less,
            Sign::NoSign => Ordering::Equal,
            Sign::Plus => Ordering::Greater,
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }

    pub fn is_integer(&self) -> bool {
        (&self.numerator % &self.denominator).is_zero()
    }

    /// In lowest terms: `Less` if the denominator is even, `Greater` if the numerator is, and `Equal` if both are odd.
    pub fn evenness(&self) -> Ordering {
        self.numerator.trailing_zeros().unwrap_or(u64::MAX).cmp(&self.denominator.trailing_zeros().unwrap_or(0))
    }

    pub fn to_i32(&self) -> Option<i32> {
        self.is_integer().then(|| self.truncated().to_i32())?
    }

    /// Rounded towards zero.
    pub fn truncated(&self) -> BigInt {
        &self.numerator / &self.denominator
    }

    #[cfg(feature = "exact")]
    pub fn terms(&self) -> [&BigInt; 2] {
        [&self.numerator, &self.denominator]
    }

    pub fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    pub fn abs(self) -> Self {
        Self { numerator: self.numerator.abs(), ..self }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.denominator + &other.numerator * &self.denominator,
            denominator: &self.denominator * &other.denominator,
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.clone().negated())
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { numerator: &self.numerator * &other.numerator, denominator: &self.denominator * &other.denominator }
    }

    pub fn recip(&self) -> Option<Self> {
        (!self.numerator.is_zero())
            .then(|| Self { numerator: &self.denominator * self.numerator.signum(), denominator: self.numerator.abs() })
    }

    pub fn powi(&self, exponent: i32) -> Option<Self> {
        let count = exponent.unsigned_abs();
        let power = Self { numerator: self.numerator.pow(count), denominator: self.denominator.pow(count) };
        if exponent < 0 { power.recip() } else { Some(power) }
    }

    /// The square root, if it is rational.
    pub fn sqrt(&self) -> Option<Self> {
        let square = &self.numerator * &self.denominator;
        let root = (!square.is_negative()).then(|| square.sqrt())?;
        (&root * &root == square).then(|| Self { numerator: root, denominator: self.denominator.clone() })
    }

    /// The root of this degree of a positive fraction, if it is rational.
    pub fn root(&self, degree: u32) -> Option<Self> {
        let whole_root = |term: BigInt| Some(term.nth_root(degree)).filter(|root| root.pow(degree) == term);
        let [numerator, denominator] = self.reduced().map(whole_root);
        Some(Self { numerator: numerator?, denominator: denominator? })
    }

    /// The numerator and the denominator without a common factor, if they fit in 32 bits.
    pub fn lowest_terms(&self) -> Option<(i32, u32)> {
        let [numerator, denominator] = self.reduced();
        Some((numerator.to_i32()?, denominator.to_u32()?))
    }

    /// The numerator and the denominator without a common factor, if they are not negative and fit in 64 bits.
    pub fn unsigned_terms(&self) -> Option<(u64, u64)> {
        let [numerator, denominator] = self.reduced();
        Some((numerator.to_u64()?, denominator.to_u64()?))
    }

    fn reduced(&self) -> [BigInt; 2] {
        let common = self.numerator.gcd(&self.denominator);
        [&self.numerator / &common, &self.denominator / &common]
    }

    /// An interval that holds the value, and differs from it only by rounding.
    pub fn enclosure(&self) -> Interval {
        if self.numerator.is_zero() {
            return Interval::ZERO;
        }
        // Dropping low bits and rounding the rest both stay within an ulp.
        let leading = |term: &BigInt| {
            let dropped = term.bits().saturating_sub(KEPT_BITS);
            let kept = (term >> dropped).to_f64().map_or(Interval::ENTIRE, Interval::around);
            (kept, dropped as i64)
        };
        let (numerator, numerator_shift) = leading(&self.numerator);
        let (denominator, denominator_shift) = leading(&self.denominator);
        let Ok(shift) = i32::try_from(numerator_shift - denominator_shift) else { return Interval::ENTIRE };
        numerator / denominator * Interval::point(2.0).powi(shift)
    }
}
