//! The released fields of structs and variants.

use diskcover::geo_types::{Coord, MultiLineString};
use diskcover::*;

/// Each struct, or variant with named fields, has these fields. It may gain more.
macro_rules! fields {
    ($($owner:ident $(::$variant:ident)? { $($field:ident: $type:ty),+ $(,)? })*) => {$(
        const _: () = {
            #[allow(irrefutable_let_patterns, reason = "a struct always matches")]
            fn listed(value: $owner) {
                if let $owner $(::$variant)? { $($field,)+ .. } = value {
                    $(let _: $type = $field;)+
                }
            }
        };
    )*};
}

fields! {
    CharacteristicPoint { point: Coord, point_type: PointType, distance: f64, centers: Vec<usize> }
    Circle { center: Coord, radius: f64 }
    Claim { radius: Decimal, verdict: Verdict }
    FileError::RowCount { rows: usize, shapes: usize }
    FilterError::Incomparable { key: String, cell: String, value: String }
    FilterError::UnknownKey { key: String, keys: Vec<String> }
    FilterError::UnknownValue { key: String, value: String, near: Vec<String> }
    Flattening { lines: MultiLineString, error: f64 }
    FormulaError { text: String, offset: usize, problem: FormulaProblem }
    FormulaProblem::Name { name: String, suggestion: Option<&'static str> }
    Misplaced { index: usize, is_proved: bool }
    Progress { stage: Stage, fraction: f64, count: usize, best_radius: Option<f64> }
    ReadError::Cell { place: String, key: String, problem: String }
    ReadError::Foreign { format: &'static str, remedy: &'static str }
    ReadError::InCell { place: String, problem: TextProblem }
    ReadError::InMember { name: String, error: Box<ReadError> }
    ReadError::NoColumn { key: String, keys: Vec<String> }
    ReadError::NotPoints { lines: usize, polygons: usize }
    ReadError::OffMap { point: Coord, system: String }
    ReadError::SystemsDiffer { centers: String, region: String }
    ReadError::Text { line: usize, column: usize, problem: TextProblem }
    ReadError::UnknownRegion { text: String, suggestion: Option<&'static str> }
    ReadNote::ColumnsPicked { x: String, y: String }
    ReadNote::OrderInferred { is_latitude_first: bool }
    ReadNote::Projected { name: String, unit: String }
    ReadNote::RadiusUnread { key: String, circle: Option<String> }
    ReadNote::RangesUnconverted { key: String, is_on_earth: bool }
    ReadNote::RowsWithoutPlace { count: usize, first: String }
    SearchError::Start { index: usize, found: usize, wanted: usize }
    SystemNote::CentersConverted { centers: String, region: String, metres: Option<u32> }
    SystemNote::DatumsDiffer { centers: String, region: String, metres: Option<u32> }
    SystemNote::Distorted { name: String, is_mercator: bool, percent: Option<[u32; 2]> }
    SystemNote::RegionConverted { name: String, metres: Option<u32> }
    TextProblem::Arity { found: usize, wanted: usize }
    Witness { point: Coord, point_type: PointType }
}

#[cfg(feature = "formats")]
fields! {
    ReadNote::Drawing { feature: DrawingFeature, line: usize }
    Recheck { covering: Covering, refuted: Vec<Statement>, undecided: Vec<Statement> }
}
