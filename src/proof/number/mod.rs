//! The numbers that proofs compute with: outward-rounded intervals, decimals as written, exact fractions, and points of
//! floats with bounds on their rounding errors.

mod bounding_box;
mod decimal;
mod elementary;
mod fraction;
mod interval;
mod plane;
mod space;
mod truth;

pub use self::bounding_box::BoundingBox;
pub use self::decimal::{Decimal, DecimalError, DecimalPoint, FRACTION_DIGITS, Rounding};
pub use self::fraction::Fraction;
pub use self::interval::Interval;
pub use self::plane::{Planar, along, nearest_share, root_bounds, rounding_error, side_of};
pub use self::space::{Vector, least_squared_distance, squared_distance, squared_limit};
pub use self::truth::Truth;
