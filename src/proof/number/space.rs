//! Vectors of space in plain floats, with z along the Earth's axis, and bounds on the rounding of squared distances.

use std::ops::{Add, Mul, Sub};

use super::interval::Interval;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub fn coordinates(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    pub fn norm(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * self.norm().recip()
    }

    /// The vector with z multiplied by this factor.
    pub fn stretched(self, factor: f64) -> Self {
        Self { z: self.z * factor, ..self }
    }

    /// Two unit vectors that make a right-handed frame with this unit vector: east and north, if it points up.
    pub fn tangents(self) -> [Self; 2] {
        let across = self.x.hypot(self.y);
        let (x, y) = if across > 0.0 { (-self.y / across, self.x / across) } else { (0.0, 1.0) };
        let east = Self { x, y, z: 0.0 };
        [east, self.cross(east)]
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }
}

#[inline]
pub fn squared_distance(a: Vector, b: Vector) -> f64 {
    (a - b).dot(a - b)
}

/// Encloses the ratio of a true squared distance to the computed one. Each term has five relative errors of
/// `EPSILON / 2`. Underflow adds less than the least normal float, which is allowed for separately.
const SQUARING: Interval = Interval::new(1.0 - 4.0 * f64::EPSILON, 1.0 + 4.0 * f64::EPSILON);

/// Points whose `squared_distance` is above this are farther apart than `distance`.
pub fn squared_limit(distance: f64) -> f64 {
    // The square, the product and the sum round once each.
    distance * distance * (SQUARING.hi() + 4.0 * f64::EPSILON) + 2.0 * f64::MIN_POSITIVE
}

/// At most the true square of the distance.
pub fn least_squared_distance(a: Vector, b: Vector) -> f64 {
    (SQUARING * squared_distance(a, b) - f64::MIN_POSITIVE).lo().max(0.0)
}
