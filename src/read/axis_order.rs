//! Tells which of two numbers is the latitude, where they stand together without a heading each. Publishers write
//! `49.1, 16.3` as often as `16.3, 49.1`, so on the Earth neither order is taken for granted.

use geo_types::Coord;

use super::astray::count_near_on_earth;
use super::parts::Parts;
use super::request::{AxisOrder, Request};
use super::system::System;
use super::{ReadNote, TextProblem};
use crate::proof::number::Decimal;

/// Puts x first in all the vertices, and returns their system and any note. `stated` is the order that a heading gives.
pub fn orient(
    parts: &mut Parts,
    stated: Option<AxisOrder>,
    request: &Request,
) -> Result<(System, Option<ReadNote>), TextProblem> {
    let written: Vec<_> = parts.all_vertices().map(Decimal::nearest_point).collect();
    let swapped: Vec<_> = written.iter().map(|point| Coord { x: point.y, y: point.x }).collect();
    let fit_degrees = |points: &[Coord]| points.iter().all(|point| point.x.abs() <= 360.0 && point.y.abs() <= 90.0);
    let fitting = [&written, &swapped].map(|points| fit_degrees(points));
    let given = stated.or(request.order);
    let order = match (given, fitting) {
        (Some(order), _) => order,
        (None, [false, false]) => return Ok((System::Plane, None)),
        (None, _) if request.wants_degrees != Some(true) => return Ok((System::Unstated, None)),
        (None, [true, false]) => AxisOrder::LongitudeFirst,
        (None, [false, true]) => AxisOrder::LatitudeFirst,
        (None, [true, true]) => {
            let bounds = request.region_bounds.ok_or(TextProblem::PairOrder)?;
            match [&written, &swapped].map(|points| count_near_on_earth(points, bounds)) {
                [near, 0] if 2 * near > written.len() => AxisOrder::LongitudeFirst,
                [0, near] if 2 * near > written.len() => AxisOrder::LatitudeFirst,
                _ => return Err(TextProblem::PairOrder),
            }
        }
    };
    let is_latitude_first = order == AxisOrder::LatitudeFirst;
    if is_latitude_first {
        for vertex in parts.vertices_mut() {
            vertex.swap(0, 1);
        }
    }
    let system = if fitting[usize::from(is_latitude_first)] { System::RegionDegrees } else { System::Plane };
    Ok((system, given.is_none().then_some(ReadNote::OrderInferred { is_latitude_first })))
}
