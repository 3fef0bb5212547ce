//! Turns the search's floats into decimals no longer than they need to be.

use geo_types::Coord;

use super::Candidate;
use crate::dirichlet::{Centers, Survey};
use crate::limits::MAX_COORDINATE;
use crate::num::{Decimal, DecimalPoint};
use crate::region::Sketch;

/// The digits kept below the radius's first, tried in this order.
const KEPT_DIGITS: [i32; 3] = [6, 10, 13];

/// Shorter decimals may cost this share of the radius.
const HARMLESS: f64 = 1e-13;

pub fn to_centers(sketch: &Sketch, found: &Candidate) -> Centers {
    let region = sketch.region();
    let radius = found.radius * sketch.scale();
    let rounded = |kept: i32| -> Vec<DecimalPoint> {
        let last_place = radius.max(f64::EPSILON * sketch.scale()).log10().floor() as i32 - kept;
        let round = |center: &Coord| {
            let Coord { x, y } = sketch.to_local(*center);
            region.to_world(&[x, y].map(|value| Decimal::near(value, last_place)))
        };
        found.centers.iter().map(round).collect()
    };
    let [shorter @ .., longest] = KEPT_DIGITS;
    let is_harmless = |centers: &Vec<DecimalPoint>| {
        Survey::new(sketch, sketch.adopt(centers)).radius <= found.radius * (1.0 + HARMLESS)
    };
    let centers = shorter.into_iter().map(rounded).find(is_harmless).unwrap_or_else(|| rounded(longest));
    let within_limit =
        |value: Decimal| value.clamp(Decimal::shortest(-MAX_COORDINATE), Decimal::shortest(MAX_COORDINATE));
    Centers::new(centers.into_iter().map(|center| center.map(within_limit)).collect())
        .expect("the count and the coordinates are within the limits")
}
