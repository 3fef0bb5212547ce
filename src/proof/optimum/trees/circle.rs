//! Which points a disk holds while its center goes round a point of its circle, the pivot.
//!
//! Take the chord from the pivot to the center as the unit, and let `u` be its direction along the surface. A disk that
//! holds the point at the offset `d` from the pivot has
//!
//! ```text
//! u · d >= bend |d|^2 / 2
//! ```
//!
//! In the plane, `bend` is 1. `docs/guarantee.md` derives it for the Earth.

use geo_types::Coord;

use crate::proof::number::{Planar, Vector};
use crate::proof::surface::Surface;

/// The inequality is eased by this much. That widens each arc by at least 5e-13 radians at both ends, while all the
/// roundings on the way to a direction, and the tilt of the computed tangents, come to less than 1e-13.
const EASING: f64 = 1e-12;

/// A shorter chord is lengthened to this, so that no square of a length that matters underflows.
const MIN_CHORD: f64 = 1e-140;

/// The directions in which a point may be held. They are whole numbers that grow with the angle from the first tangent.
pub enum Directions {
    None,
    All,
    /// It passes zero if `last < first`.
    Arc {
        first: u32,
        last: u32,
    },
}

pub struct Circle {
    /// At least the straight distance from a disk's center to any of its points.
    pub chord: f64,
    bend: f64,
    easing: f64,
}

impl Circle {
    /// `None` if the disks are too large for the argument.
    pub fn new(surface: Surface, reach: f64) -> Option<Self> {
        let chord = surface.chord(reach).max(MIN_CHORD);
        // `chord(0)` is twice the error of a computed offset, which moves the two sides by under four such errors.
        let easing = EASING + 2.0 * surface.chord(0.0) / chord;
        Some(Self { chord, bend: surface.bend(chord)?, easing })
    }

    /// The directions for the point at this offset from the pivot, which is at most a diameter.
    pub fn holding(&self, offset: Vector, tangents: [Vector; 2]) -> Directions {
        let offset = offset * self.chord.recip();
        let level = Coord::from(tangents.map(|tangent| tangent.dot(offset)));
        let cosine = (self.bend * offset.dot(offset) / 2.0 - self.easing) / level.norm_squared().sqrt();
        if cosine >= 1.0 {
            Directions::None
        } else if cosine >= -0.5 {
            let across = level.perp() * ((1.0 - cosine) * (1.0 + cosine)).sqrt();
            Directions::Arc { first: direction(level * cosine - across), last: direction(level * cosine + across) }
        } else {
            // The ends of a nearly whole turn could change places in rounding.
            Directions::All
        }
    }
}

/// A number that grows with a vector's angle, at between a half and the whole of its rate, cut down to 32 bits.
fn direction(vector: Coord) -> u32 {
    let cosine = vector.x / (vector.x.abs() + vector.y.abs());
    let quarters = if vector.y >= 0.0 { 1.0 - cosine } else { 3.0 + cosine };
    (quarters * f64::from(1 << 30)) as u32
}
