//! The exact checker's bounds on the squared radius, the rule for when they are narrow enough, and their outward
//! rounding to a bracket of decimals.

use std::f64::consts::{LOG2_10, LOG10_2};

use rug::{Integer, Rational};

use super::plane::{Point, magnitude, power_of_ten, rational};
use crate::proof::bracket::Bracket;
use crate::proof::budget::Interrupt;
use crate::proof::limits::MIN_EXPONENT;
use crate::proof::number::Decimal;

/// This many bits are carried beyond those wanted, to absorb cancellation. Bounds hold with any number, but too few
/// would call for more refinement.
pub const GUARD_BITS: u32 = 64;

/// This many digits are printed beyond those asked for, so that rounding takes a small share of the width.
const GUARD_DIGITS: u32 = 2;

/// A radius that is exactly a decimal of up to this many digits is printed in full, however few were asked for, so
/// that its bracket has no width.
const SHORT_DIGITS: u32 = 40;

/// A search gives up once its bounds agree to this many digits more than were asked for, or than the longest
/// threshold has. The threshold then probably equals the radius, which no refinement could decide.
const TIE_DIGITS: u32 = 100;

/// No search tries to tell a radius below 10 to this power from zero, as a much smaller bound could not be read back.
const ZERO_EXPONENT: i32 = MIN_EXPONENT + 10;

/// Bounds on the square of the covering radius, which is often rational when the radius is not.
#[derive(Default)]
pub struct Estimate {
    pub lower: Rational,
    pub upper: Rational,
    /// Where `lower` comes from.
    pub witness: Option<Point>,
}

impl Estimate {
    /// Records a point of the region whose squared distance to every center is at least `lower`.
    pub fn raise_lower(&mut self, lower: &Rational, point: &Point) {
        if self.witness.is_none() || *lower > self.lower {
            self.lower = lower.clone();
            self.witness = Some(point.clone());
            self.raise_upper(lower);
        }
    }

    /// Records a squared distance that some part of the region may attain.
    pub fn raise_upper(&mut self, upper: &Rational) {
        if *upper > self.upper {
            self.upper.clone_from(upper);
        }
    }

    /// Whether the bounds on the square have a relative width of at most `10^-digits`. That of the radius is about
    /// half.
    fn agrees_to(&self, digits: u32) -> bool {
        Rational::from(&self.upper - &self.lower) * power_of_ten(digits.cast_signed()) <= self.upper
    }

    /// The bounds on the radius, rounded outward to `digits` or one more significant digits.
    fn rounded(&self, digits: u32) -> Bracket {
        let round = |square: &Rational, is_upward: bool| {
            let leading = (f64::from(magnitude(square) - 1) * LOG10_2 / 2.0).floor() as i32;
            let exponent = leading + 1 - digits.cast_signed();
            let scaled = power_of_ten(-2 * exponent) * square;
            let mut root = Integer::from(scaled.floor_ref()).sqrt();
            root += u32::from(is_upward && root.clone().square() < scaled);
            Decimal::from_parts(&root.to_string().parse().expect("an integer prints as digits"), exponent)
        };
        Bracket { lower: round(&self.lower, false), upper: round(&self.upper, true) }
    }
}

/// The digits wanted, and the claimed radii to decide.
pub struct Accuracy<'a> {
    digits: u32,
    /// Each threshold with its square. Negative ones are left out, as they fail against any bracket.
    thresholds: Vec<(Decimal, Rational)>,
    /// The square of a radius that is to be decided too, though it is no decimal.
    fraction_square: Option<Rational>,
    /// No search narrows a bracket past this many digits.
    max_digits: u32,
    pub interrupt: Interrupt<'a>,
}

impl<'a> Accuracy<'a> {
    pub fn new(digits: u32, thresholds: &[Decimal], interrupt: Interrupt<'a>) -> Self {
        let longest =
            thresholds.iter().map(|threshold| threshold.parts().0.to_string().len() as u32).fold(digits, u32::max);
        let thresholds = thresholds.iter().filter(|threshold| **threshold >= Decimal::default());
        let thresholds = thresholds.map(|threshold| (threshold.clone(), rational(threshold).square())).collect();
        Self { digits, thresholds, fraction_square: None, max_digits: longest + TIE_DIGITS, interrupt }
    }

    pub fn deciding_square(self, square: Rational) -> Self {
        Self { fraction_square: Some(square), ..self }
    }

    pub fn bits(&self) -> u32 {
        bits_of(self.digits + GUARD_DIGITS)
    }

    pub fn max_bits(&self) -> u32 {
        bits_of(self.max_digits)
    }

    /// Whether the estimate is narrow enough, and decides every threshold.
    pub fn is_met(&self, estimate: &Estimate) -> bool {
        let mut squares = self.thresholds.iter().map(|(_, square)| square).chain(&self.fraction_square);
        let is_decided = |square: &Rational| *square < estimate.lower || estimate.upper <= *square;
        estimate.witness.is_some() && estimate.agrees_to(self.digits) && squares.all(is_decided)
    }

    /// Whether a search should stop: the accuracy is met, or is missed only by a probable tie with a threshold or
    /// with zero.
    pub fn is_final(&self, estimate: &Estimate) -> bool {
        let is_vanishing = estimate.lower == 0 && estimate.upper < power_of_ten(2 * ZERO_EXPONENT);
        self.is_met(estimate) || (estimate.witness.is_some() && (is_vanishing || estimate.agrees_to(self.max_digits)))
    }

    /// Decimals that enclose the estimate, and decide each threshold that it decides.
    pub fn bracket(&self, estimate: &Estimate) -> Bracket {
        let mut digits = self.digits + GUARD_DIGITS;
        let mut bracket = estimate.rounded(digits.max(SHORT_DIGITS));
        if bracket.lower != bracket.upper {
            bracket = estimate.rounded(digits);
        }
        for (threshold, square) in &self.thresholds {
            while *square < estimate.lower && bracket.lower <= *threshold {
                digits += 1;
                bracket.lower = estimate.rounded(digits).lower;
            }
            if estimate.upper <= *square && *threshold < bracket.upper {
                bracket.upper = threshold.clone();
            }
        }
        bracket
    }
}

fn bits_of(digits: u32) -> u32 {
    (f64::from(digits) * LOG2_10).ceil() as u32
}
