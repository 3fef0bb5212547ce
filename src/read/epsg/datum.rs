//! Geodetic datums, and how far their degrees lie from those of WGS 84.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::tables;
use crate::proof::earth::AXIS_RATIO;
use crate::quote::excerpt;

pub const WGS_84_CODE: u32 = 4326;

/// The equatorial radius of WGS 84, in metres.
pub const WGS_84_RADIUS: f64 = 6_378_137.0;

/// The equatorial radii of the Earth's ellipsoids and spheres, in metres.
pub const EARTH_RADII: std::ops::Range<f64> = 6.35e6..6.4e6;

/// A datum, under the name that its file gives it. Two are equal if they are one datum, by whichever names.
#[derive(Clone, Debug)]
pub struct Datum {
    pub name: String,
    /// The code of its geographic system, if it is in the table.
    pub code: Option<u32>,
    /// The equatorial radius in metres, if it is known.
    pub radius: Option<f64>,
    /// The polar radius in metres, if it is known.
    pub polar_radius: Option<f64>,
    /// Its shift to WGS 84 as PROJ's `towgs84` takes it, if the file states one.
    pub stated_shift: Option<String>,
    /// About how many metres the same degrees on WGS 84 lie away at most, if that is known.
    pub shift: Option<u32>,
}

impl PartialEq for Datum {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code && (self.code.is_some() || key(&self.name) == key(&other.name))
    }
}

impl Datum {
    pub fn wgs_84() -> Self {
        Self {
            name: "WGS 84".to_owned(),
            code: Some(WGS_84_CODE),
            radius: Some(WGS_84_RADIUS),
            polar_radius: Some(WGS_84_RADIUS * AXIS_RATIO),
            stated_shift: None,
            shift: Some(0),
        }
    }

    pub fn is_wgs_84(&self) -> bool {
        self.code == Some(WGS_84_CODE)
    }

    /// Its ellipsoid as options of a PROJ string, if that is known.
    pub fn ellipsoid(&self) -> Option<String> {
        Some(format!("+a={} +b={}", self.radius?, self.polar_radius?))
    }

    /// The datum of a geographic system in degrees from Greenwich.
    pub fn of_code(code: u32) -> Option<Self> {
        INDEX.by_code.get(&code).map(|&row| INDEX.datums[row].clone())
    }

    /// The datum of this name, as EPSG, GDAL or Esri spell it.
    pub fn find(name: &str) -> Option<Self> {
        let key = key(name);
        if is_realization_of_wgs_84(&key) {
            return Some(Self::wgs_84());
        }
        let known = INDEX.datums[*INDEX.by_key.get(&key)?].clone();
        // A name that is cut short could not be found again.
        Some(if excerpt(name) == name { Self { name: name.to_owned(), ..known } } else { known })
    }

    /// The same, or else a datum of which only the radius may be known.
    pub fn named(name: &str, radius: Option<f64>) -> Self {
        Self::find(name).unwrap_or_else(|| Self {
            name: excerpt(name),
            code: None,
            radius,
            polar_radius: None,
            stated_shift: None,
            shift: None,
        })
    }
}

/// The end of a sentence that says what it costs to take this datum for WGS 84.
pub fn shift_clause(name: &str) -> String {
    match Datum::find(name).and_then(|datum| datum.shift) {
        Some(metres) => format!("; places may be off by up to about {metres} m"),
        None => "; places may be off by an unknown distance, which can be hundreds of metres".to_owned(),
    }
}

/// A name without what writers differ in: case, punctuation and Esri's prefixes.
fn key(name: &str) -> String {
    let name = name.trim_start_matches("D_").trim_start_matches("GCS_");
    let letters = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    letters.trim_end_matches("ensemble").to_owned()
}

/// The realizations are named by a week of GPS, as in `WGS 84 (G1762)`.
fn is_realization_of_wgs_84(key: &str) -> bool {
    let is_week = |rest: &str| rest.strip_prefix('g').is_some_and(|week| week.parse::<u32>().is_ok());
    let rests = ["wgs84", "wgs1984", "worldgeodeticsystem1984"].map(|name| key.strip_prefix(name));
    rests.into_iter().flatten().any(|rest| rest.is_empty() || rest == "transit" || is_week(rest))
}

#[derive(Default)]
struct Index {
    datums: Vec<Datum>,
    by_code: HashMap<u32, usize>,
    by_key: HashMap<String, usize>,
}

/// Each feature of a file may state its system, so a look-up must not scan the table.
static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut index = Index::default();
    for (row, [codes, name, radius, polar_radius, shift, other_names]) in tables::rows(tables::DATUMS).enumerate() {
        let codes: Vec<u32> = codes.split(' ').filter_map(|code| code.parse().ok()).collect();
        let code = codes.first().copied();
        let datum = Datum {
            name: name.to_owned(),
            code,
            radius: radius.parse().ok(),
            polar_radius: polar_radius.parse().ok(),
            stated_shift: None,
            shift: shift.parse().ok(),
        };
        index.datums.push(if datum.is_wgs_84() { Datum::wgs_84() } else { datum });
        let keys: Vec<_> = other_names.split_whitespace().chain([name]).map(key).collect();
        // Esri keeps its own row for some datums that EPSG has taken up since.
        let row = keys.iter().find_map(|key| index.by_key.get(key).copied()).unwrap_or(row);
        index.by_code.extend(codes.into_iter().map(|code| (code, row)));
        for key in keys {
            index.by_key.entry(key).or_insert(row);
        }
    }
    index
});
