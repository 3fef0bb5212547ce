//! The released types, with the traits that they implement.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
#[cfg(feature = "formats")]
use std::path::Path;
use std::str::FromStr;

use diskcover::geo_types::{
    Coord, Geometry, GeometryCollection, Line, LineString, MultiLineString, MultiPoint, MultiPolygon, Point, Polygon,
    Rect, Triangle,
};
use diskcover::*;
#[cfg(feature = "formats")]
use serde::{Deserialize, Serialize};

/// Each type implements these traits.
macro_rules! traits {
    ($($([$lifetime:lifetime])? $name:ident $(<$argument:lifetime>)? { $($trait:path),+ $(,)? })*) => {$(
        const _: () = {
            fn implements<$($lifetime,)? T>() where $(T: $trait),+ {}
            fn listed<$($lifetime)?>() {
                implements::<$name $(<$argument>)?>();
            }
        };
    )*};
}

/// Each alias stands for exactly this type.
macro_rules! aliases {
    ($($alias:ident: $type:ty;)*) => {$(
        const _: fn($alias) -> $type = |value| value;
    )*};
}

/// The traits that a private field can take away without a word.
trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// The re-exported `geo_types` is the one that callers depend on.
fn reexport(point: Coord) -> ::geo_types::Coord {
    point
}

aliases! {
    DecimalPoint: [Decimal; 2];
    Window: [Decimal; 4];
}

traits! {
    Bracket { AutoTraits, Clone, Debug, PartialEq, Eq, Display }
    Centers {
        AutoTraits, Clone, Debug, PartialEq, Eq, TryFrom<MultiPoint, Error = CentersError>, FromStr<Err = ReadError>,
    }
    CentersError { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Error, Display }
    CharacteristicPoint { AutoTraits, Clone, Debug, PartialEq }
    Circle { AutoTraits, Clone, Copy, Debug, PartialEq }
    Claim { AutoTraits, Clone, Debug, PartialEq, Eq }
    Condition { AutoTraits, Clone, Debug, PartialEq, Eq, FromStr<Err = FilterError> }
    CoordinateSystem { AutoTraits, Clone, Debug, Default, From<Surface>, FromStr<Err = ReadError> }
    Covered { AutoTraits, Clone, Debug }
    Covering { AutoTraits, Clone, Debug }
    Decimal {
        AutoTraits, Clone, Default, FromStr<Err = DecimalError>, TryFrom<f64, Error = DecimalError>, From<u32>, Display,
        Debug, Ord, PartialOrd, PartialEq, Eq,
    }
    DecimalError { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Error, Display }
    FileError { AutoTraits, Clone, Debug, PartialEq, Eq, Error, Display, From<io::Error> }
    FilterError { AutoTraits, Clone, Debug, PartialEq, Eq, Error, Display }
    Flattening { AutoTraits, Clone, Debug }
    FormulaError { AutoTraits, Clone, Debug, PartialEq, Eq, Display, Error }
    FormulaProblem { AutoTraits, Clone, Debug, PartialEq, Eq, Error, Display }
    GapSearch { AutoTraits, Clone, Debug, Default }
    LengthError { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Error, Display, From<DecimalError> }
    Method { AutoTraits, Clone, Copy, Debug, Default, PartialEq, Eq }
    Misplaced { AutoTraits, Clone, Copy, Debug, PartialEq, Eq }
    ['a] MultiPoint { From<&'a Centers> }
    Objective { AutoTraits, Clone, Debug, PartialEq, Eq }
    Outcome { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash }
    Placement { AutoTraits, Clone, Debug, Default, PartialEq, Eq }
    PointType { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display }
    Precision { AutoTraits, Clone, Copy, Debug, Default, PartialEq }
    PrecisionError { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Error, Display }
    Problem { AutoTraits, Clone, Debug }
    Progress { AutoTraits, Clone, Copy, Debug, PartialEq }
    Properties { AutoTraits, Clone, Debug, Default, PartialEq, Eq }
    ReadAs { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Hash }
    ReadError {
        AutoTraits, From<CentersError>, From<FileError>, From<FilterError>, Clone, Debug, PartialEq, Error, Display,
        From<RegionError>,
    }
    ReadNote { AutoTraits, Clone, Debug, PartialEq, Eq, Display }
    Reader { AutoTraits, Clone, Debug, Default }
    Region {
        AutoTraits, FromStr<Err = ReadError>, TryFrom<Geometry, Error = RegionError>,
        TryFrom<Point, Error = RegionError>, TryFrom<Line, Error = RegionError>, TryFrom<Polygon, Error = RegionError>,
        TryFrom<MultiPolygon, Error = RegionError>, TryFrom<Rect, Error = RegionError>,
        TryFrom<Triangle, Error = RegionError>, TryFrom<LineString, Error = RegionError>,
        TryFrom<MultiLineString, Error = RegionError>, TryFrom<MultiPoint, Error = RegionError>,
        TryFrom<GeometryCollection, Error = RegionError>, Display, Clone, Debug,
    }
    RegionError { AutoTraits, From<FormulaError>, Clone, Debug, PartialEq, Error, Display }
    Search { AutoTraits, Clone, Debug }
    SearchError { AutoTraits, From<VerifyError>, Clone, Copy, Debug, PartialEq, Error, Display }
    Sites { AutoTraits, Clone, Debug, PartialEq, Eq }
    ['a] Solver<'a> { Send, Sync, Unpin, Clone, Default, Debug }
    ['a] Source<'a> { AutoTraits, Clone, Copy, Debug, From<&'a str> }
    Stage { AutoTraits, Clone, Copy, Debug, PartialEq, Eq }
    Surface { AutoTraits, Clone, Copy, Debug, Default, PartialEq, Eq, Hash }
    SystemError { AutoTraits, Clone, Debug, PartialEq, Eq, Error, Display }
    SystemNote { AutoTraits, Clone, Debug, PartialEq, Eq, Display }
    TextProblem { AutoTraits, Clone, Debug, PartialEq, Eq, Error, Display }
    Verdict { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Hash, Display }
    VerifyError { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Error, Display }
    Witness { AutoTraits, Clone, Copy, Debug, PartialEq }
}

#[cfg(feature = "formats")]
traits! {
    ['a] Covering { Serialize, Deserialize<'a> }
    DrawingFeature { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Display }
    DrawingProblem { AutoTraits, Clone, Debug, PartialEq, Eq, Error, Display }
    Emphasis { AutoTraits, Clone, Copy, Debug, PartialEq, Eq }
    Features { AutoTraits, Clone, Debug }
    FileError { From<rawzip::Error>, From<calamine::XlsxError> }
    Format { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Hash }
    OutputFile { AutoTraits, Clone, Debug }
    ReadError { From<rusqlite::Error> }
    Recheck { AutoTraits, Clone, Debug, Serialize }
    ['a] Report<'a> { AutoTraits, Clone, Debug, Serialize }
    ['a] SavedResult { AutoTraits, Clone, Debug, FromStr<Err = ReadError>, Serialize, Deserialize<'a> }
    ['a] Source<'a> { From<&'a [u8]>, From<&'a Path> }
    Statement { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Hash, Display }
    ['a] Summary<'a> { AutoTraits, Clone, Copy, Debug, Display }
    TextProblem { From<DrawingProblem> }
    WriteError { AutoTraits, Clone, Copy, Debug, PartialEq, Eq, Error, Display }
}
