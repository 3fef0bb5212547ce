//! The many spellings of a system's name: codes, URNs, URLs, and whole definitions.

use super::kind::System;
use super::{code, proj_string, well_known};
use crate::quote::excerpt;
use crate::read::SystemError;
use crate::read::epsg::datum::Datum;

/// What may follow the code in a link to a definition.
const LINK_ENDINGS: [&str; 11] =
    ["PROJ4", "OGCWKT", "ESRIWKT", "WKT", "WKT2", "PRETTYWKT", "PRJ", "JSON", "PROJJSON", "GML", "XML"];

/// The members that hold a name in the drafts of GeoJSON, and in Esri's JSON.
const JSON_MEMBERS: [&str; 2] = [r#""urn":"#, r#""wkid":"#];

/// The Earth's number among the bodies of the International Astronomical Union.
const IAU_EARTH: u32 = 399;

/// An IAU code is a body's number and two digits. From these on, they stand for a projection.
const MIN_IAU_PROJECTION: u32 = 10;

impl System {
    /// The system of a name such as `EPSG:4326`, `urn:ogc:def:crs:OGC:1.3:CRS84` or a bare code, or of a definition.
    pub fn named(name: &str) -> Self {
        let name = name.trim();
        let system = if name.starts_with('{') {
            let member = JSON_MEMBERS.iter().find_map(|member| name.split_once(member));
            member.and_then(|(_, rest)| of_identifier(rest.split([',', '}']).next()?.trim_matches('"')))
        } else {
            Self::defined(name).or_else(|| of_identifier(name)).or_else(|| Datum::find(name).map(Self::degrees))
        };
        system.unwrap_or_else(|| Self::unknown(excerpt(name), None))
    }

    /// The system that WKT or a PROJ string defines, if the text is either.
    pub fn defined(text: &str) -> Option<Self> {
        Some(match well_known::system(text).or_else(|| proj_string::system(text))? {
            Self::Unusable(error, _) => Self::Unusable(error, text.split_whitespace().collect()),
            system => system,
        })
    }
}

fn of_identifier(name: &str) -> Option<System> {
    let upper = name.to_ascii_uppercase();
    // Of a compound system, the first part is the horizontal one.
    let horizontal = upper.split([',', '+', '&']).find(|part| *part != "URN:OGC:DEF:CRS")?;
    let words: Vec<_> = horizontal.split([':', '/', '#', '=', '.', ' ']).filter(|word| !word.is_empty()).collect();
    let has = |prefix: &str| words.iter().any(|word| word.starts_with(prefix));
    // A title, such as `Belgian Lambert 2008`, may end in a number too.
    if horizontal.trim().contains(' ') && !has("EPSG") && !has("ESRI") || has("SR-ORG") {
        return None;
    }
    let last = words.iter().rfind(|word| !LINK_ENDINGS.contains(word))?;
    Some(match last.trim_start_matches("CRS").trim_start_matches("EPSG").trim_start_matches(['_', '-']) {
        "84" | "84H" | "WGS84" => System::WGS_84,
        "83" => code::system(4269),
        "27" => code::system(4267),
        // This is the only code that the two give to different systems. Esri's is Voirol Unifie 1960 (Paris).
        "4812" if has("ESRI") => System::unusable(SystemError::Unit("grad".to_owned())),
        digits if has("IAU") => of_iau_code(digits.parse().ok()?, excerpt(name)),
        digits => code::system(digits.parse().ok()?),
    })
}

fn of_iau_code(code: u32, name: String) -> System {
    match code / 100 {
        _ if code % 100 >= MIN_IAU_PROJECTION => System::unknown(name, None),
        IAU_EARTH => System::degrees(Datum::named(&name, None)),
        _ => System::unusable(SystemError::Ellipsoid(name)),
    }
}
