//! Converts points between a coordinate system and WGS 84, with `proj4rs`.
//!
//! No bound rests on this: the proof is about the converted coordinates, which the result carries.

use std::collections::HashMap;

use geo_types::Coord;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::kind::System;
use crate::geometry::antimeridian::beside;
use crate::proof::earth::METRES_PER_DEGREE;
use crate::proof::number::{Decimal, DecimalPoint, Planar};
use crate::read::epsg::datum::Datum;
use crate::read::epsg::shift::{self, Shift};

/// A point is off its map unless projecting its place gives it back to within this many metres.
const MAX_ROUND_TRIP: f64 = 0.05;

/// Two shifts that put a place within this many metres are taken to be one, with its parameters rounded.
const MAX_SHIFT_ROUNDING: f64 = 0.05;

/// Converted degrees are rounded to this decimal place, about 0.1 mm.
const DEGREE_PLACE: i32 = -9;

/// Converted lengths are rounded to this decimal place of a metre, or finer.
const METRE_PLACE: f64 = -4.0;

pub struct Conversion {
    /// The map, and its own longitudes and latitudes. There is none if the system is in degrees.
    map: Option<[Proj; 2]>,
    /// Longitudes and latitudes on the system's datum and on WGS 84, if they differ.
    shift: Option<[Proj; 2]>,
    /// The accuracy in metres of the table's shift where the conversion was chosen, if it is known.
    pub accuracy: Option<f64>,
    datum: Datum,
}

impl Conversion {
    /// `None` unless the system is known well enough. Its datum is not shifted before `shifted_at`.
    fn unshifted(system: &System) -> Option<Self> {
        let (map, datum) = match system {
            System::Degrees(datum) => (None, datum.clone().unwrap_or_else(Datum::wgs_84)),
            System::RegionDegrees => (None, Datum::wgs_84()),
            System::Planar(grid) => {
                let map = Proj::from_proj_string(grid.proj.as_ref()?).ok().filter(Proj::has_inverse)?;
                let (a, b) = map.ellipse_parameters();
                (Some([map, degrees(&format!("+a={a} +b={b}"))?]), grid.map.as_ref()?.1.clone())
            }
            _ => return None,
        };
        Some(Self { map, shift: None, accuracy: datum.is_wgs_84().then_some(0.0), datum })
    }

    /// The conversion for points of a system that lie near one of its points.
    pub fn from(system: &System, point: Coord) -> Option<Self> {
        let unshifted = Self::unshifted(system)?;
        let place = unshifted.to_wgs_84(point).unwrap_or(point);
        unshifted.shifted_at(place)
    }

    /// The conversion for points of a system that lie near a place on WGS 84.
    pub fn to(system: &System, place: Coord) -> Option<Self> {
        Self::unshifted(system)?.shifted_at(place)
    }

    /// A shift that the file states comes before those of the table.
    fn shifted_at(self, place: Coord) -> Option<Self> {
        let known = self.datum.code.and_then(|code| shift::at(code, place));
        let stated = self.datum.stated_shift.as_deref();
        let Some(parameters) = stated.or(known.as_ref().map(|shift| shift.parameters)) else {
            return Some(self);
        };
        let accuracy = known.and_then(|shift| shift.accuracy);
        if is_zero(parameters) {
            return Some(Self { accuracy: accuracy.or(self.accuracy), ..self });
        }
        Some(Self { shift: Some(self.shift_by(parameters)?), accuracy, ..self })
    }

    fn shift_by(&self, parameters: &str) -> Option<[Proj; 2]> {
        let of_map = self.map.as_ref().map(|[map, _]| map.ellipse_parameters()).map(|(a, b)| format!("+a={a} +b={b}"));
        let own = degrees(&format!("{} +towgs84={parameters}", self.datum.ellipsoid().or(of_map)?))?;
        Some([own, degrees("+datum=WGS84")?])
    }

    /// How many metres these converted places may be off, if that is known.
    ///
    /// One shift serves them all, and may be the file's own. Where the table has another for a place, the distance
    /// between the two adds to the accuracy of that one.
    pub fn accuracy_over(&self, places: impl IntoIterator<Item = Coord>) -> Option<f64> {
        let mut worst = self.accuracy?;
        let Some(code) = self.datum.code else { return Some(worst) };
        let mut shifts = HashMap::new();
        for place in places {
            let Some(Shift { parameters, accuracy: Some(accuracy) }) = shift::at(code, place) else { continue };
            let local = shifts
                .entry(parameters)
                .or_insert_with(|| if is_zero(parameters) { None } else { self.shift_by(parameters) });
            let distance = metres_between(place, shifted(local.as_ref(), self.on_own_datum(place)?)?);
            worst = worst.max(if distance > MAX_SHIFT_ROUNDING { accuracy + distance } else { accuracy });
        }
        Some(worst)
    }

    /// Whether it leaves every point as it is.
    pub fn is_identity(&self) -> bool {
        self.map.is_none() && self.shift.is_none()
    }

    /// The longitude and latitude of a point, unless it is off the map.
    pub fn to_wgs_84(&self, point: Coord) -> Option<Coord> {
        let own = match &self.map {
            Some([map, degrees]) => {
                let place = transformed(map, degrees, point)?;
                // On the map's seam, rounding may have put the place on the other side.
                let is_back = |nudge: f64| {
                    let back = transformed(degrees, map, place + Coord { x: nudge, y: 0.0 });
                    back.is_some_and(|back| (back - point).norm() * map.to_meter() <= MAX_ROUND_TRIP)
                };
                [0.0, -2e-9, 2e-9].into_iter().any(is_back).then_some(place)?
            }
            None => Coord { x: point.x.to_radians(), y: point.y.to_radians() },
        };
        shifted(self.shift.as_ref(), own).filter(|place| place.y.abs() <= 90.0 + 1e-9)
    }

    /// The point for a longitude and a latitude, unless the map has none.
    pub fn of_wgs_84(&self, place: Coord) -> Option<Coord> {
        let own = self.on_own_datum(place)?;
        match &self.map {
            Some([map, degrees]) => transformed(degrees, map, own),
            None => Some(Coord { x: own.x.to_degrees(), y: own.y.to_degrees() }),
        }
    }

    /// The angles on the system's datum, in radians, for a place on WGS 84.
    fn on_own_datum(&self, place: Coord) -> Option<Coord> {
        let place = Coord { x: place.x.to_radians(), y: place.y.to_radians() };
        match &self.shift {
            Some([own_datum, wgs_84]) => transformed(wgs_84, own_datum, place),
            None => Some(place),
        }
    }

    /// A point of the system, in short decimals.
    pub fn rounded(&self, point: Coord) -> DecimalPoint {
        let Some([map, _]) = &self.map else { return rounded_place(point) };
        [point.x, point.y].map(|length| Decimal::near(length, (METRE_PLACE - map.to_meter().log10()).floor() as i32))
    }
}

pub fn rounded_place(place: Coord) -> DecimalPoint {
    let steps = 10_f64.powi(-DEGREE_PLACE);
    [place.x, place.y].map(|degrees| Decimal::shortest((degrees * steps).round() / steps))
}

/// The degrees on WGS 84 for angles in radians on the datum that a shift starts from.
fn shifted(shift: Option<&[Proj; 2]>, own: Coord) -> Option<Coord> {
    let Coord { x, y } = match shift {
        Some([own_datum, wgs_84]) => transformed(own_datum, wgs_84, own)?,
        None => own,
    };
    Some(Coord { x: x.to_degrees(), y: y.to_degrees() })
}

/// The metres between two places that are close together.
pub fn metres_between(place: Coord, other: Coord) -> f64 {
    let step = beside(place, other) - place;
    (step.x * place.y.to_radians().cos()).hypot(step.y) * METRES_PER_DEGREE
}

fn is_zero(parameters: &str) -> bool {
    parameters.split(',').all(|part| part.is_empty() || part.parse() == Ok(0.0))
}

fn degrees(datum: &str) -> Option<Proj> {
    Proj::from_proj_string(&format!("+proj=longlat {datum}")).ok()
}

/// Angles are in radians.
fn transformed(from: &Proj, to: &Proj, Coord { x, y }: Coord) -> Option<Coord> {
    transform_xy(from, to, x, y).ok().filter(|(x, y)| x.abs() < 1e15 && y.abs() < 1e15).map(Coord::from)
}
