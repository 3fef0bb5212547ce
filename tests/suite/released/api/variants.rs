//! The released variants of enums. Those with named fields are in `fields.rs`.

use std::io;
#[cfg(feature = "formats")]
use std::path::Path;

use diskcover::geo_types::Coord;
use diskcover::*;

/// Each unit or tuple variant can be built from exactly this payload.
macro_rules! variants {
    (@one $enum:ident $variant:ident) => {
        let _: $enum = $enum::$variant;
    };
    (@one $enum:ident $variant:ident $($payload:ty),+) => {
        let _: fn($($payload),+) -> _ = $enum::$variant;
    };
    ($($([$lifetime:lifetime])? $enum:ident { $($variant:ident $(($($payload:ty),+))?),+ $(,)? })*) => {$(
        const _: () = {
            fn listed<$($lifetime)?>() {
                $(variants!(@one $enum $variant $($($payload),+)?);)+
            }
        };
    )*};
}

/// Callers may match these without a wildcard, so they can gain no variant.
fn exhaustive_enums(verdict: Verdict, point_type: PointType, outcome: Outcome) {
    let (Verdict::Covers | Verdict::Fails | Verdict::Undecided) = verdict;
    let (PointType::I | PointType::II | PointType::III) = point_type;
    let (Outcome::Proved | Outcome::Undecided | Outcome::Refuted) = outcome;
}

variants! {
    CentersError { None, TooMany, Number(usize, DecimalError), TooLarge(usize), RadiusCount, Radius(usize) }
    DecimalError { Malformed, NotFinite, OutOfRange, TooLong }
    FileError {
        Io(io::ErrorKind, String), TooLarge, BrokenUtf16(usize), Binary, Zip(String), Checksum, Packing, NoLayers,
        MixedSystems(String, String), Damaged(&'static str), Shape(usize), Coordinate(usize, DecimalError),
        Unread(&'static str), EmptyFeatures(usize), Workbook(String), GeoPackage(String), TooManyFiles, NestedTooDeep,
        TooManyRings,
    }
    FilterError { NoFeatures, NeverTogether, Malformed, Unordered(String), TwoKeys(String) }
    FormulaProblem {
        Character(char), Number(DecimalError), Expected(&'static str), Equation, Ambiguous, Exponent, TooLong, TooDeep,
        ExponentInDoubt, LogarithmBase, CommaBesideOr, SharedBounds, RadiusBesideAxes, AngleRange, Expansion,
    }
    LengthError { Number(DecimalError), Negative, Unit, UnitInPlane, Fraction }
    Method { Auto, Paper }
    Objective {
        LeastRadius(usize), FewestDisks(Decimal), LeastScale(Vec<Decimal>), LargestShare(usize, Decimal),
        FewestForShare(Decimal, Decimal),
    }
    Outcome { Proved, Undecided, Refuted }
    Placement { Anywhere, Inside, Sites(Sites) }
    PointType { I, II, III }
    PrecisionError { Tolerance, Digits, NoExactChecker }
    ReadAs { Points, Line, Area }
    ReadError {
        Region(RegionError), Centers(CentersError), WindowWithoutFormula, File(FileError), Filter(FilterError),
        System(SystemError), NotSaved, Document(String), Format(String), Unconvertible(String),
        NotReadAs(&'static str, ReadAs), ShapeOnMap, UnknownSystem(String),
    }
    ReadNote {
        ClosedLinesFilled(usize), RingsClosed(usize), RepeatedVertices(usize), RingsCrossThemselves(usize),
        StrayHoles(usize), PolygonsOverlap(usize), RingsMiswound(usize), EmptyFeatures(usize),
        ElementsSkipped(&'static str, usize), LayersJoined(Vec<String>), PerhapsDegrees, OtherDatum(String),
        TakenAsProjected(String), PerhapsHeader, CentersIn(String), EdgesAcrossAntimeridian(usize),
        RingsAroundPole(usize), WideEdges(usize), System(SystemNote), FilesSkipped(Vec<String>), HiddenFeatures(usize),
        DeletedRows(usize), UnknownCodePage(String), GeodesicEdges(usize), StraightEdges(usize), CentersAstray(Surface),
        CentersSwapped, PerhapsPlaces, RunsJoined, LinesEnclose, EndsJoined(usize), PointsLeftOut(usize),
        ShapesLeftOut(usize), ShapesUnread(String), FractionsCut(usize), SheetsLeftOut(Vec<String>),
        FormulasUncomputed(usize), MultipointsWeighted(usize), OtherMetric(String), PathsFilled(usize),
        RowsAtZero(usize), ShapesRead(String),
    }
    RegionError {
        Formula(FormulaError), Shape(&'static str), Number(String, DecimalError), Window, Empty, PerhapsEmpty,
        Unbounded, PerhapsUnbounded, CurveForm, CurveUndefined(f64), CurveOpen(f64), TooLarge, TooSmall,
        NotDegrees(Coord), NotGeographic, TooManyVertices, NotPlanar, WeightsWithoutPoints, Weight(usize), NoWeight,
    }
    SearchError {
        Count, Radius, TooMany(f64), Unproved, Inside, Verify(VerifyError), TooFewSites(usize, usize), Method,
    }
    ['a] Source { Text(&'a str) }
    Stage { Search, Proof, LowerBound }
    Surface { Plane, Earth }
    SystemError {
        Unknown, Unit(String), Meridian(String), Ellipsoid(String), Derived(String), Axis(String), Geocentric,
    }
    SystemNote { Overruled(SystemError), TakenAsDegrees(String) }
    TextProblem {
        Expected(&'static str), Number(String, DecimalError), UnknownHeader, TwoColumns(String, String),
        UnsignedDegrees, CommentOrRow, DecimalMark, SummaryRow, TooDeep, Json(String), Xml(String),
        GeometryType(String), Angle, AngleOrder, TwoPairs(Box<[[String; 2]; 2]>), TwoReadings([usize; 2], [usize; 2]),
        TwoRows, Antipodal(usize), TooManyGeodesicVertices, ColumnsSwapped(String, String), ManyColumns(Vec<String>),
        PairOrder, PlaceElsewhere, Uncomputed,
    }
    Verdict { Covers, Fails, Undecided }
    VerifyError {
        NotDegrees(usize), ExactOnEarth, ExactOnCurvedDrawing, TooMany, ExactOnModel, NoFold, FewerThanFold(usize),
        SitesOnOtherSurface, Sizes, SizesAndRanges, RangeUnit, Share, NegativeRadius, ShareWithoutRadius, NoMeasure,
    }
}

#[cfg(feature = "formats")]
variants! {
    DrawingFeature {
        Stroke, Text, Image, Marker, ClipPath, Mask, Filter, Overflow, WhiteFill, UnknownFill, Css, Animation, Language,
        SelectorThroughUse,
    }
    DrawingProblem {
        Length(String), Displaced(&'static str), Link(String), Cycle, NumberTooLarge, TooLarge,
        NothingFilled(Vec<DrawingFeature>),
    }
    Emphasis { Strong, Good, Doubtful, Bad, Omission }
    Format { Json, Csv, GeoJson, Kml, Wkt, Svg, Gpx, GeoPackage, Html }
    ['a] Source { Bytes(&'a [u8]), Path(&'a Path), StandardInput, Features(&'a Features) }
    Statement {
        Upper, Lower, Witness, Claim, Inside, Points, Zones, Optimum, Fewest, Sites, Covered, Most, Unreachable, Route,
    }
    TextProblem { Drawing(DrawingProblem) }
    WriteError { PlanarKml, Extension, PlanarGpx, TooLarge }
}

#[cfg(feature = "png")]
variants! {
    Format { Png }
}
