//! Brings centers into the system of their region.
//!
//! They are converted if both systems are known well enough. Otherwise they are refused where the systems are known to
//! differ, unless only the datums do. Then, and where it cannot be told, they get a note.

use std::str::FromStr;

use geo_types::Rect;

use super::conversion::Conversion;
use super::kind::{Grid, System};
use super::surface::fits_degrees;
use crate::proof::Surface;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::proof::region::Region;
use crate::quote::excerpt;
use crate::read::SystemNote;
use crate::read::epsg::datum::Datum;
use crate::read::length::Length;
use crate::read::{LengthError, ReadError, ReadNote, SystemError};

/// Ellipsoids whose radii differ by less than this many metres give one map, to about as much.
const MAX_RADIUS_DIFFERENCE: f64 = 1.0;

/// The coordinate system that a region was read in, against which its centers can be checked.
///
/// It comes from [`Reader::region_and_system`](crate::Reader::region_and_system), and goes to
/// [`Reader::centers_in`](crate::Reader::centers_in). The default is a plane with no system. [`str::parse`] reads one
/// from a code such as `EPSG:2272`, from the WKT of a `.prj` file, or from a PROJ string.
#[derive(Clone, Debug)]
pub struct CoordinateSystem {
    stated: System,
    surface: Surface,
    /// The projection that the region was converted from.
    original: Option<System>,
    /// Where the region lies, if it is on the Earth.
    bounds: Option<Rect>,
}

impl FromStr for CoordinateSystem {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let stated = System::named(text.trim_start_matches('\u{feff}'));
        let surface = match &stated {
            System::Degrees(_) => Surface::Earth,
            System::Planar(grid) if grid.map.is_some() || grid.metres.is_some() => Surface::Plane,
            System::Unusable(error, _) => return Err(ReadError::System(error.clone())),
            _ => return Err(ReadError::UnknownSystem(excerpt(text.trim()))),
        };
        Ok(Self { stated, surface, original: None, bounds: None })
    }
}

impl Default for CoordinateSystem {
    fn default() -> Self {
        Surface::Plane.into()
    }
}

impl From<Surface> for CoordinateSystem {
    /// The system of a region that states none: degrees on WGS 84, or a plane.
    fn from(surface: Surface) -> Self {
        Self { stated: System::Plane, surface, original: None, bounds: None }
    }
}

impl CoordinateSystem {
    /// The system of a region with these vertices.
    pub(crate) fn new<'a>(
        stated: &System,
        surface: Surface,
        mut vertices: impl Iterator<Item = &'a DecimalPoint>,
    ) -> Self {
        // GeoJSON means degrees, but is often written in a projection's coordinates without saying so.
        let is_mislabelled =
            matches!(stated, System::Degrees(_)) && surface == Surface::Plane && !vertices.all(fits_degrees);
        Self {
            stated: if is_mislabelled { System::Plane } else { stated.clone() },
            surface,
            original: None,
            bounds: None,
        }
    }

    /// The system of a region that was converted to longitude and latitude.
    pub(crate) fn converted_from(original: System) -> Self {
        Self { stated: System::WGS_84, surface: Surface::Earth, original: Some(original), bounds: None }
    }

    /// With the place of its region, which tells the order of pairs that have no headings.
    pub(crate) fn around(self, region: &Region) -> Self {
        Self { bounds: (region.surface() == Surface::Earth).then(|| region.bounding_rect()), ..self }
    }

    pub(crate) fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// This system, if input with these vertices states none of its own. Otherwise it is `None`.
    pub(crate) fn in_place_of<'a>(
        &self,
        stated: &System,
        mut vertices: impl Iterator<Item = &'a DecimalPoint>,
    ) -> Option<System> {
        let states_none = match stated {
            System::Plane | System::Unstated => true,
            System::RegionDegrees if self.surface == Surface::Earth => true,
            // GeoJSON and headings imply degrees, but are often written over a projection's coordinates.
            System::RegionDegrees | System::Degrees(None) => !vertices.all(fits_degrees),
            _ => false,
        };
        states_none.then(|| self.stated.clone())
    }

    /// Reads a length as [`Surface::parse_length`] does. A unit is also taken on a map whose own unit is known, and is
    /// converted to that. A quotient that does not end is rounded down to 15 digits.
    ///
    /// ```
    /// let (_, feet, _) = diskcover::Reader::new().region_and_system("SRID=2222;POINT (700000 900000)")?;
    /// assert_eq!(feet.parse_length("1mi")?.to_string(), "5280");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If it is no number, is negative, or has a unit that does not apply.
    pub fn parse_length(&self, text: &str) -> Result<Decimal, LengthError> {
        match self.surface.parse_length(text) {
            Err(LengthError::UnitInPlane) => self.convert(&Length::parse(text)?),
            read => read,
        }
    }

    /// The exact value of a length that [`parse_length`](Self::parse_length) rounds, as a numerator and a denominator
    /// for [`Solver::fraction`](crate::Solver::fraction). It is `None` if nothing is rounded, or the terms are too large.
    ///
    /// ```
    /// let survey_feet: diskcover::CoordinateSystem = "EPSG:2263".parse()?;
    /// assert_eq!(survey_feet.parse_fraction("1km"), Some((19685, 6)));
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    pub fn parse_fraction(&self, text: &str) -> Option<(u64, u64)> {
        let length = Length::parse(text).ok()?;
        let metres = match (&self.stated, self.surface, length.unit) {
            (System::Planar(grid), Surface::Plane, Some(_)) => grid.metres?,
            _ => 1.0,
        };
        let exact = length.exactly_in_unit(metres).ok()?;
        let is_rounded = self.convert(&length).ok()?.to_fraction().compare(&exact).is_ne();
        if is_rounded { exact.unsigned_terms() } else { None }
    }

    /// A length in the region's unit.
    pub(crate) fn convert(&self, length: &Length) -> Result<Decimal, LengthError> {
        match (&self.stated, self.surface.convert(length)) {
            (System::Planar(grid), Err(LengthError::UnitInPlane)) => {
                length.in_unit(grid.metres.ok_or(LengthError::UnitInPlane)?)
            }
            (_, converted) => converted,
        }
    }

    /// The code of EPSG or Esri for the map that the region was given on, if it states one.
    ///
    /// ```
    /// let (_, system, _) = diskcover::Reader::new().region_and_system("SRID=2056;POINT (2600000 1200000)")?;
    /// assert_eq!(system.map_code(), Some(2056));
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    pub fn map_code(&self) -> Option<u32> {
        if let System::Planar(grid) = self.original.as_ref().unwrap_or(&self.stated) { grid.code } else { None }
    }

    pub(crate) fn surface(&self) -> Surface {
        self.surface
    }

    /// Whether the region's coordinates are degrees, or are likely to be.
    pub(crate) fn is_in_degrees(&self) -> bool {
        self.surface == Surface::Earth || matches!(self.stated, System::Degrees(_) | System::RegionDegrees)
    }

    /// Converts centers in another system, or else refuses them or gives the note that they need.
    pub(crate) fn adopt(&self, stated: &System, centers: &mut [DecimalPoint]) -> Result<Option<ReadNote>, ReadError> {
        // Centers that state no system and cannot be degrees are on the region's own map.
        let is_on_original = || *stated == System::Plane && !centers.iter().all(fits_degrees);
        let stated = self.original.as_ref().filter(|_| is_on_original()).unwrap_or(stated);
        let finding = self.check(stated, centers);
        let differ = matches!(finding, Err(_) | Ok(Some(ReadNote::System(SystemNote::DatumsDiffer { .. }))));
        let conversions = centers.first().filter(|_| differ).and_then(|first| {
            let point = Decimal::nearest_point(first);
            let source = Conversion::from(stated, point)?;
            let target = Conversion::to(self.system(), source.to_wgs_84(point).unwrap_or(point))?;
            let is_needed = !source.is_identity() || !target.is_identity();
            let is_known = finding.is_err() || source.accuracy.and(target.accuracy).is_some();
            (is_needed && is_known).then_some([source, target])
        });
        let Some([source, target]) = conversions else { return finding };
        let mut places = Vec::new();
        for center in centers {
            let point = Decimal::nearest_point(center);
            let off_map = |system| ReadError::OffMap { point, system: name(system) };
            let place = source.to_wgs_84(point).ok_or_else(|| off_map(stated))?;
            places.push(place);
            *center = target.rounded(target.of_wgs_84(place).ok_or_else(|| off_map(self.system()))?);
        }
        let has_one_datum = datum_of(stated) == datum_of(self.system());
        let accuracies = source.accuracy_over(places.iter().copied()).zip(target.accuracy_over(places));
        let metres = accuracies.map(|(this, that)| (this + that).ceil() as u32);
        Ok(Some(ReadNote::System(SystemNote::CentersConverted {
            centers: name(if *stated == System::RegionDegrees { &System::WGS_84 } else { stated }),
            region: name(self.system()),
            metres: if has_one_datum { Some(0) } else { metres },
        })))
    }

    /// The system that the region's coordinates are taken to be in.
    fn system(&self) -> &System {
        match (&self.stated, self.surface) {
            (System::Plane | System::Unstated | System::Planar(_), Surface::Earth) => &System::WGS_84,
            (region, _) => region,
        }
    }

    /// Refuses centers in another system, or gives the note that they need.
    fn check(&self, stated: &System, centers: &[DecimalPoint]) -> Result<Option<ReadNote>, ReadError> {
        let unconfirmed = || Ok(Some(ReadNote::CentersIn(name(stated))));
        let refusal = |region: &System| Err(ReadError::SystemsDiffer { centers: name(stated), region: name(region) });
        let are_degrees = || centers.iter().all(fits_degrees);
        let region = self.system();
        match (stated, region) {
            (System::Plane | System::Unstated, _) => Ok(None),
            // The region may have been taken for degrees, though it states a map that the centers are really on.
            (System::Planar(_), System::Degrees(_)) if !are_degrees() => refusal(region),
            _ if *stated == self.stated => Ok(None),
            // One error may stand for many systems, such as grads from any meridian.
            (System::Unusable(this, _), System::Unusable(that, _)) if is_same_cause(this, that) => unconfirmed(),
            (System::Unusable(SystemError::Unknown, _), _) | (_, System::Unusable(SystemError::Unknown, _)) => {
                unconfirmed()
            }
            (System::Unusable(_, _), System::Plane | System::Unstated) => unconfirmed(),
            (System::Unusable(_, _), _) => refusal(region),
            (System::RegionDegrees, System::Unusable(_, _)) => Ok(None),
            (_, System::Unusable(_, _)) => refusal(region),
            (System::Degrees(this), System::Degrees(that)) => {
                let [this, that] = [this, that].map(|datum| datum.clone().unwrap_or_else(Datum::wgs_84));
                Ok((this != that).then(|| datums_differ(&this, &that)))
            }
            (System::Degrees(Some(_)), System::Plane | System::Unstated) => unconfirmed(),
            (System::Degrees(_) | System::RegionDegrees, System::Planar(grid)) if are_degrees() => {
                if grid.map.is_some() { refusal(region) } else { unconfirmed() }
            }
            (System::Degrees(_) | System::RegionDegrees, _) => Ok(None),
            (System::Planar(grid), System::Degrees(_)) if grid.map.is_some() || !are_degrees() => refusal(region),
            (System::Planar(this), System::Planar(that)) => match (are_on_one_map(this, that), &this.map, &that.map) {
                (Some(false), ..) => refusal(region),
                (Some(true), Some(this), Some(that)) => Ok(Some(datums_differ(&this.1, &that.1))),
                _ => unconfirmed(),
            },
            (System::Planar(_), _) => unconfirmed(),
        }
    }
}

fn datum_of(system: &System) -> Option<&Datum> {
    match system {
        System::Degrees(datum) => datum.as_ref(),
        System::Planar(grid) => grid.map.as_ref().map(|map| &map.1),
        _ => None,
    }
}

fn is_same_cause(this: &SystemError, that: &SystemError) -> bool {
    std::mem::discriminant(this) == std::mem::discriminant(that)
}

/// Whether two unequal grids have one projection of one ellipsoid, or `None` if that cannot be told.
fn are_on_one_map(this: &Grid, that: &Grid) -> Option<bool> {
    // They are unequal under one code, so either the code or the parameters are wrong.
    if this.code.is_some() && this.code == that.code {
        return None;
    }
    let by_parameters = this.map.as_ref().zip(that.map.as_ref()).and_then(|(this, that)| {
        if !this.0.is_same(&that.0)? {
            return Some(false);
        }
        Some((this.1.radius? - that.1.radius?).abs() < MAX_RADIUS_DIFFERENCE)
    });
    by_parameters.or_else(|| Some(this.code? == that.code?))
}

fn datums_differ(centers: &Datum, region: &Datum) -> ReadNote {
    ReadNote::System(SystemNote::DatumsDiffer {
        centers: centers.name.clone(),
        region: region.name.clone(),
        metres: centers.shift.zip(region.shift).map(|(this, that)| this + that),
    })
}

/// A system in a few words, for a message.
fn name(system: &System) -> String {
    match system {
        System::Plane | System::Unstated => "plane coordinates".to_owned(),
        System::Degrees(None) => "degrees on WGS 84".to_owned(),
        System::Degrees(Some(datum)) => format!("degrees on {}", datum.name),
        System::RegionDegrees => "degrees".to_owned(),
        System::Planar(grid) => grid.name.clone(),
        System::Unusable(SystemError::Unit(unit), _) => format!("angles in the unit {unit}"),
        System::Unusable(SystemError::Meridian(meridian), _) => format!("degrees from {meridian}"),
        System::Unusable(SystemError::Ellipsoid(ellipsoid), _) => format!("angles on {ellipsoid}"),
        System::Unusable(SystemError::Derived(name), _) => format!("the rotated or derived system {name}"),
        System::Unusable(SystemError::Axis(direction), _) => format!("degrees along the axis {direction}"),
        System::Unusable(SystemError::Geocentric, _) => "geocentric coordinates".to_owned(),
        System::Unusable(SystemError::Unknown, _) => "a system that is not understood".to_owned(),
    }
}
