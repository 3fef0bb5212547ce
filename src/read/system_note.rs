//! What a coordinate system leaves in doubt.

use std::fmt;

use crate::read::SystemError;

/// A converted outline keeps within about this many metres of the original.
pub(super) const MAX_CONVERTED_DEVIATION: f64 = 0.05;

/// The cause of a [`ReadNote::System`](crate::ReadNote::System).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SystemNote {
    /// Lengths on the region's map are not those on the ground.
    #[non_exhaustive]
    Distorted {
        /// The name of the system.
        name: String,
        /// Whether it is a Mercator projection.
        is_mercator: bool,
        /// The least and the greatest scale over the region's bounding box, in percent, if they are known.
        percent: Option<[u32; 2]>,
    },
    /// The centers are on another datum than the region, and were not shifted.
    #[non_exhaustive]
    DatumsDiffer {
        /// The datum of the centers.
        centers: String,
        /// The datum of the region.
        region: String,
        /// About how far off they may be, if that is known.
        metres: Option<u32>,
    },
    /// The coordinates were read as longitude and latitude, as was asked, though their system says otherwise.
    Overruled(SystemError),
    /// The projected system of this name is stated, but all the coordinates fit degrees and were read as such.
    TakenAsDegrees(String),
    /// A projected region was converted to longitude and latitude on WGS 84.
    #[non_exhaustive]
    RegionConverted {
        /// The name of its system.
        name: String,
        /// How well its datum is tied to WGS 84, if that is known.
        metres: Option<u32>,
    },
    /// The centers were converted to the region's system.
    #[non_exhaustive]
    CentersConverted {
        /// The system of the centers.
        centers: String,
        /// The system of the region.
        region: String,
        /// How well their datums are tied, if that is known.
        metres: Option<u32>,
    },
}

impl fmt::Display for SystemNote {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Distorted { name, is_mercator, percent } => {
                let kind = if *is_mercator { "a Mercator map" } else { "a map" };
                let scale = match percent.map(|range| range.map(|percent| f64::from(percent) / 100.0)) {
                    None => "are not true".to_owned(),
                    Some([least, greatest]) if least == greatest => format!("are about {least:.2} times the true ones"),
                    Some([least, greatest]) => format!("are about {least:.2} to {greatest:.2} times the true ones"),
                };
                write!(
                    formatter,
                    "`{name}` is {kind} whose lengths over this region {scale}, the radius included; \
                     for distances on the ground, convert the region to longitude and latitude"
                )
            }
            Self::DatumsDiffer { centers, region, metres } => {
                let distance = metres
                    .map_or("an unknown distance, which can be hundreds of metres".to_owned(), |metres| {
                        format!("up to about {metres} m")
                    });
                write!(
                    formatter,
                    "the centers are on the datum `{centers}` and the region is on `{region}`; \
                     no shift is applied, so they may be off by {distance}"
                )
            }
            Self::RegionConverted { name, metres } => write!(
                formatter,
                "the region is converted from `{name}` to longitude and latitude; the proof is about the converted \
                 outline, which the result carries, and which follows the original to about {MAX_CONVERTED_DEVIATION} m{}",
                datum_clause(*metres)
            ),
            Self::CentersConverted { centers, region, metres } => write!(
                formatter,
                "the centers are converted from `{centers}` to `{region}`; the proof is about the converted ones{}",
                datum_clause(*metres)
            ),
            Self::TakenAsDegrees(name) => write!(
                formatter,
                "coordinates are said to be in `{name}`, but they all fit degrees, and are read as degrees"
            ),
            Self::Overruled(cause) => write!(formatter, "{cause}; it is read as longitude and latitude all the same"),
        }
    }
}

fn datum_clause(metres: Option<u32>) -> String {
    match metres {
        Some(0) => String::new(),
        Some(metres) => format!("; the shift of datum is good to about {metres} m"),
        None => "; the shift of datum is not known well, so places may be off by hundreds of metres".to_owned(),
    }
}
