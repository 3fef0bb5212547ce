//! The options that get past an error or a note. The library names none, as other front ends have their own.

use diskcover::{
    DrawingFeature, DrawingProblem, FileError, FilterError, LengthError, PrecisionError, ReadError, ReadNote,
    RegionError, SearchError, SystemNote, TextProblem, VerifyError, WriteError,
};

const NAME_COLUMNS: &str = "; --columns X,Y names the two to read";

pub trait Hint {
    /// The words that go on from the library's message, if any do.
    fn hint(&self) -> &'static str;
}

/// A hint with the options that are for the sites in place of the region's.
pub fn for_sites(hint: &str) -> String {
    hint.replace("--where", "--sites-where").replace("--as", "--sites-as").replace("covers", "allows")
}

impl Hint for ReadError {
    fn hint(&self) -> &'static str {
        match self {
            Self::InMember { name, error, .. } if name.contains("of the sheets") && error.hint().is_empty() => {
                "; --where sheet=NAME picks a sheet"
            }
            Self::InMember { error, .. } => error.hint(),
            Self::Text { problem, .. } | Self::InCell { problem, .. } => problem.hint(),
            Self::NotReadAs(..) => "; leave out --as",
            Self::Region(RegionError::Unbounded) => ", or cut it with --window X0,Y0,X1,Y1",
            Self::Region(RegionError::PerhapsUnbounded) => "; cut it with --window X0,Y0,X1,Y1",
            Self::Region(RegionError::NotDegrees(_)) => {
                "; if the coordinates are projected, name their system with --crs EPSG:CODE (--planar will do only if \
                 every input is on that one map), and if the latitude is first, give --lat-lon"
            }
            Self::System(_) => ", or say how to read it: --planar or --geographic",
            Self::File(FileError::MixedSystems(..)) => "; pick one with --where layer=NAME",
            Self::Filter(FilterError::NoFeatures) => "; leave out --where",
            Self::Filter(FilterError::NeverTogether) => "; leave out a --where",
            _ => "",
        }
    }
}

impl Hint for TextProblem {
    fn hint(&self) -> &'static str {
        match self {
            Self::AngleOrder => ", or give --lat-lon or --lon-lat",
            Self::PairOrder => "; say which with --lat-lon or --lon-lat",
            Self::TwoPairs(_) => "; --planar takes the first, and --geographic the second",
            Self::UnknownHeader | Self::ManyColumns(_) | Self::TwoReadings(..) => NAME_COLUMNS,
            Self::PlaceElsewhere => ", or name the others with --columns",
            Self::TwoColumns(first, second) if first == second => "; rename one of them",
            Self::TwoColumns(..) => NAME_COLUMNS,
            Self::Drawing(DrawingProblem::NothingFilled(features)) if features.contains(&DrawingFeature::Stroke) => {
                "; --as area fills its outlines, and --as line covers only those"
            }
            _ => "",
        }
    }
}

impl Hint for ReadNote {
    fn hint(&self) -> &'static str {
        match self {
            Self::LayersJoined(_) => "; --where layer=NAME picks one",
            Self::PerhapsDegrees => "; if they are longitude and latitude, --geographic gives metres",
            Self::TakenAsProjected(_) => "; --geographic converts it, or takes it for degrees if it fits them",
            Self::System(SystemNote::Distorted { .. }) => " with --geographic",
            Self::CentersSwapped => {
                "; --lat-lon swaps those of every input without a header, and --columns X,Y orders those with one"
            }
            Self::CentersAstray(_) => "; --crs names the system of input that states none",
            Self::ShapesRead(_) => "; --columns X,Y reads others",
            Self::PathsFilled(_) => "; --as line covers only the lines",
            Self::OrderInferred { .. } => "; --lat-lon and --lon-lat state the order",
            Self::RangesUnconverted { is_on_earth: false, .. } => "; --crs or --geographic gives those a unit",
            Self::PerhapsPlaces => "; --as points reads them as separate points",
            Self::LinesEnclose => "; --as area covers what they enclose",
            Self::ClosedLinesFilled(_) => "; --as line covers only the line",
            Self::SheetsLeftOut(_) => "; --where sheet=NAME picks one, and --centers-where for centers",
            _ => "",
        }
    }
}

impl Hint for VerifyError {
    fn hint(&self) -> &'static str {
        match self {
            Self::NotDegrees(_) => {
                "; if the coordinates are projected, name their system with --crs EPSG:CODE, and if the latitude is \
                 first, give --lat-lon"
            }
            Self::ShareWithoutRadius => "; give --radius",
            Self::FewerThanFold(_) => "; lower --fold",
            Self::ExactOnEarth | Self::ExactOnCurvedDrawing | Self::ExactOnModel => {
                "; leave out --exact, or ask for a smaller --tolerance"
            }
            _ => "",
        }
    }
}

impl Hint for SearchError {
    fn hint(&self) -> &'static str {
        match self {
            Self::Verify(error) => error.hint(),
            Self::Method => "; leave out --method",
            _ => "",
        }
    }
}

impl Hint for LengthError {
    fn hint(&self) -> &'static str {
        if *self == Self::UnitInPlane {
            ", or name its system with --crs, or use --geographic if the coordinates are longitude and latitude"
        } else {
            ""
        }
    }
}

impl Hint for PrecisionError {
    fn hint(&self) -> &'static str {
        if *self == Self::NoExactChecker {
            "; install m4, then repeat `cargo install` with `--features exact`"
        } else {
            ""
        }
    }
}

impl Hint for WriteError {
    fn hint(&self) -> &'static str {
        if matches!(self, Self::PlanarKml | Self::PlanarGpx) {
            ", or use --geographic if the coordinates are degrees"
        } else {
            ""
        }
    }
}
