//! The released functions, methods and constants.
#![allow(clippy::type_complexity, reason = "signatures are spelled out in full")]

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;
#[cfg(feature = "formats")]
use std::{io, path::Path, path::PathBuf};

use diskcover::geo_types::{Coord, GeometryCollection, MultiPolygon, Polygon, Rect};
use diskcover::*;

/// Each function or constant has exactly this type.
macro_rules! items {
    ($($([$($generics:tt)*])? $($path:ident)::+: $type:ty;)*) => {$(
        const _: () = {
            fn listed<$($($generics)*)?>() {
                let _: $type = $($path)::+;
            }
        };
    )*};
}

items! {
    verify: fn(&Region, &Centers, Precision) -> Result<Covering, VerifyError>;
    characteristic_points: fn(&Region, &Centers) -> Vec<CharacteristicPoint>;
    chebyshev_center: fn(&[Coord]) -> Option<Circle>;
    dirichlet_zones: fn(&Region, &Centers) -> Vec<MultiPolygon>;
    hausdorff_deviation: fn(&Region, &Centers) -> f64;
    voronoi_cells: fn(&Centers, Rect) -> Vec<Polygon>;
    characteristic_step: fn(&Region, &Centers) -> Centers;
    hexagonal_start: fn(&Region, usize, u64) -> Result<Centers, SearchError>;
    solve: fn(&Region, usize) -> Result<Covering, SearchError>;
    zone_step: fn(&Region, &Centers) -> Centers;

    Bracket::lower: fn(&Bracket) -> &Decimal;
    Bracket::upper: fn(&Bracket) -> &Decimal;
    Bracket::contains: fn(&Bracket, &Decimal) -> bool;
    Bracket::verdict: fn(&Bracket, &Decimal) -> Verdict;
    Bracket::relative_width: fn(&Bracket) -> f64;

    Centers::new: fn(Vec<DecimalPoint>) -> Result<Centers, CentersError>;
    [T: Into<Coord>, U: IntoIterator<Item = T>] Centers::from_floats: fn(U) -> Result<Centers, CentersError>;
    Centers::decimals: fn(&Centers) -> &[DecimalPoint];
    Centers::to_floats: fn(&Centers) -> Vec<Coord>;
    Centers::count: fn(&Centers) -> usize;
    Centers::with_ranges: fn(Centers, Vec<Decimal>) -> Result<Centers, CentersError>;
    Centers::ranges: fn(&Centers) -> Option<&[Decimal]>;
    Centers::sizes: fn(&Centers) -> Option<&[Decimal]>;

    CoordinateSystem::parse_fraction: fn(&CoordinateSystem, &str) -> Option<(u64, u64)>;
    CoordinateSystem::parse_length: fn(&CoordinateSystem, &str) -> Result<Decimal, LengthError>;
    CoordinateSystem::map_code: fn(&CoordinateSystem) -> Option<u32>;

    Covered::radius: fn(&Covered) -> &Decimal;
    Covered::share: fn(&Covered) -> &Bracket;
    Covered::most: fn(&Covered) -> Option<&Decimal>;

    Covering::region: fn(&Covering) -> &Region;
    Covering::centers: fn(&Covering) -> &Centers;
    Covering::radius: fn(&Covering) -> &Bracket;
    Covering::witness: fn(&Covering) -> Witness;
    Covering::claim: fn(&Covering) -> Option<&Claim>;
    Covering::precision: fn(&Covering) -> Precision;
    Covering::is_tight: fn(&Covering) -> bool;
    Covering::fixed_count: fn(&Covering) -> usize;
    Covering::new_count: fn(&Covering) -> usize;
    Covering::is_inside: fn(&Covering) -> bool;
    Covering::radius_needed: fn(&Covering) -> Option<&Decimal>;
    Covering::gap_percent: fn(&Covering) -> Option<Decimal>;
    Covering::count_needed: fn(&Covering) -> Option<usize>;
    Covering::with_claim: fn(Covering, &Decimal) -> Covering;
    Covering::problem: fn(&Covering) -> &Problem;
    Covering::covered: fn(&Covering) -> Option<&Covered>;
    Covering::is_impossible: fn(&Covering) -> bool;
    Covering::outcome: fn(&Covering) -> Outcome;
    Covering::misplaced: fn(&Covering) -> Option<Misplaced>;
    Covering::is_optimal: fn(&Covering) -> bool;

    Decimal::to_f64: fn(&Decimal) -> f64;

    GapSearch::new: fn() -> GapSearch;
    GapSearch::effort: fn(GapSearch, f64) -> GapSearch;
    GapSearch::time: fn(GapSearch, Duration) -> GapSearch;
    GapSearch::bound_radius: fn(&GapSearch, &Covering) -> Covering;
    [T: Fn(Progress) -> ControlFlow<()> + Sync]
    GapSearch::bound_radius_observed: fn(&GapSearch, &Covering, T) -> Covering;
    GapSearch::bound_count: fn(&GapSearch, &Covering) -> Covering;
    [T: Fn(Progress) -> ControlFlow<()> + Sync]
    GapSearch::bound_count_observed: fn(&GapSearch, &Covering, T) -> Covering;
    GapSearch::bound_share: fn(&GapSearch, &Covering) -> Covering;
    [T: Fn(Progress) -> ControlFlow<()> + Sync]
    GapSearch::bound_share_observed: fn(&GapSearch, &Covering, T) -> Covering;

    Objective::radius: fn(&Objective) -> Option<&Decimal>;

    Precision::relative: fn(f64) -> Result<Precision, PrecisionError>;
    Precision::exact: fn(u32) -> Result<Precision, PrecisionError>;
    Precision::digits: fn(Precision) -> Option<u32>;
    Precision::tolerance: fn(Precision) -> f64;

    Problem::new: fn(Region, Objective) -> Problem;
    Problem::with_fixed: fn(Problem, Centers) -> Problem;
    Problem::with_placement: fn(Problem, Placement) -> Problem;
    Problem::with_objective: fn(Problem, Objective) -> Problem;
    Problem::with_fold: fn(Problem, usize) -> Problem;
    Problem::fold: fn(&Problem) -> usize;
    Problem::region: fn(&Problem) -> &Region;
    Problem::surface: fn(&Problem) -> Surface;
    Problem::placement: fn(&Problem) -> &Placement;
    Problem::fixed: fn(&Problem) -> &[DecimalPoint];
    Problem::objective: fn(&Problem) -> &Objective;
    Problem::fixed_among: fn(&Problem, &Centers) -> Vec<usize>;
    Problem::fixed_centers: fn(&Problem) -> Option<&Centers>;

    Properties::with_centers: fn(Properties, &Properties) -> Properties;
    Properties::with_fixed: fn(Properties, &Properties) -> Properties;
    Properties::with_region: fn(Properties, &Properties) -> Properties;
    Properties::with_start: fn(Properties, &Properties) -> Properties;
    Properties::includes: fn(&Properties, &Properties) -> bool;
    Properties::names: fn(&Properties) -> &[String];

    ReadNote::of_centers: fn(&Centers, &Region) -> Option<ReadNote>;

    Reader::new: fn() -> Reader;
    Reader::window: fn(Reader, Window) -> Reader;
    Reader::surface: fn(Reader, Surface) -> Reader;
    [T: Into<String>, U: Into<String>] Reader::filter: fn(Reader, T, U) -> Reader;
    ['a, T: Into<Source<'a>>] Reader::region: fn(&Reader, T) -> Result<(Region, Vec<ReadNote>), ReadError>;
    ['a, T: Into<Source<'a>>] Reader::centers: fn(&Reader, T) -> Result<(Centers, Vec<ReadNote>), ReadError>;
    Reader::longitude_first: fn(Reader) -> Reader;
    Reader::crs: fn(Reader, CoordinateSystem) -> Reader;
    Reader::for_radius: fn(Reader, &str) -> Reader;
    Reader::filter_by: fn(Reader, Condition) -> Reader;
    [T: Into<String>, U: Into<String>] Reader::columns: fn(Reader, T, U) -> Reader;
    ['a, T: Into<Source<'a>>]
    Reader::region_with_properties:
        fn(&Reader, T) -> Result<(Region, CoordinateSystem, Properties, Vec<ReadNote>), ReadError>;
    ['a, T: Into<Source<'a>>]
    Reader::centers_with_properties:
        fn(&Reader, &CoordinateSystem, T) -> Result<(Centers, Properties, Vec<ReadNote>), ReadError>;
    Reader::read_as: fn(Reader, ReadAs) -> Reader;
    Reader::latitude_first: fn(Reader, bool) -> Reader;
    [T: Into<String>] Reader::weight: fn(Reader, T) -> Reader;
    [T: Into<String>] Reader::range: fn(Reader, T) -> Reader;
    ['a, T: Into<Source<'a>>]
    Reader::region_and_system: fn(&Reader, T) -> Result<(Region, CoordinateSystem, Vec<ReadNote>), ReadError>;
    ['a, T: Into<Source<'a>>]
    Reader::centers_in: fn(&Reader, &CoordinateSystem, T) -> Result<(Centers, Vec<ReadNote>), ReadError>;
    ['a, T: Into<Source<'a>>]
    Reader::sites_in: fn(&Reader, &CoordinateSystem, T) -> Result<(Sites, Properties, Vec<ReadNote>), ReadError>;

    Region::to_geometry: fn(&Region) -> GeometryCollection;
    Region::bounding_rect: fn(&Region) -> Rect;
    Region::flatten: fn(&Region, f64) -> Flattening;
    Region::from_formula: fn(&str, Option<Window>) -> Result<Region, RegionError>;
    Region::on_earth: fn(Region) -> Result<Region, RegionError>;
    Region::surface: fn(&Region) -> Surface;
    Region::with_weights: fn(Region, Vec<Decimal>) -> Result<Region, RegionError>;
    Region::weights: fn(&Region) -> Option<&[Decimal]>;

    Search::new: fn(usize) -> Search;
    Search::fewest: fn(Decimal) -> Search;
    Search::fixed: fn(Search, Centers) -> Search;
    Search::inside: fn(Search, bool) -> Search;
    Search::seed: fn(Search, u64) -> Search;
    Search::time: fn(Search, Duration) -> Search;
    Search::method: fn(Search, Method) -> Search;
    Search::start_from: fn(Search, Centers) -> Search;
    Search::precision: fn(Search, Precision) -> Search;
    Search::run: fn(&Search, &Region) -> Result<Covering, SearchError>;
    [T: Fn(Progress) -> ControlFlow<()> + Sync]
    Search::run_observed: fn(&Search, &Region, T) -> Result<Covering, SearchError>;

    Sites::new: fn(Region) -> Sites;
    Sites::region: fn(&Sites) -> &Region;
    Sites::tolerance: fn(&Sites) -> Option<&Decimal>;

    ['a] Solver::new: fn() -> Solver<'a>;
    ['a] Solver::seed: fn(Solver<'a>, u64) -> Solver<'a>;
    ['a] Solver::fraction: fn(Solver<'a>, u64, u64) -> Solver<'a>;
    ['a] Solver::time: fn(Solver<'a>, Duration) -> Solver<'a>;
    ['a] Solver::method: fn(Solver<'a>, Method) -> Solver<'a>;
    ['a] Solver::start_from: fn(Solver<'a>, Centers) -> Solver<'a>;
    ['a] Solver::precision: fn(Solver<'a>, Precision) -> Solver<'a>;
    ['a] Solver::gap: fn(Solver<'a>, bool) -> Solver<'a>;
    ['a] Solver::gap_time: fn(Solver<'a>, Duration) -> Solver<'a>;
    ['a] Solver::covered: fn(Solver<'a>, bool) -> Solver<'a>;
    ['a] Solver::route: fn(Solver<'a>, bool) -> Solver<'a>;
    ['a] Solver::observe: fn(Solver<'a>, &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Solver<'a>;
    ['a] Solver::solve: fn(&Solver<'a>, &Problem) -> Result<Covering, SearchError>;
    ['a] Solver::verify: fn(&Solver<'a>, &Problem, &Centers) -> Result<Covering, VerifyError>;

    Surface::parse_length: fn(Surface, &str) -> Result<Decimal, LengthError>;
    Surface::area: fn(Surface, &MultiPolygon) -> f64;

    limits::MAX_COORDINATE: f64;
    limits::MIN_EXTENT: f64;
    limits::MAX_EXPONENT: i32;
    limits::MIN_EXPONENT: i32;
    limits::MAX_NUMBER_LENGTH: usize;
    limits::MAX_CENTERS: usize;
    limits::MAX_SEARCH_CENTERS: usize;
    limits::MAX_VERTICES: usize;
    limits::MAX_DRAWING_SEGMENTS: usize;
    limits::MAX_DRAWING_BYTES: usize;
    limits::MAX_FILE_BYTES: u64;
    limits::MAX_FORMULA_LENGTH: usize;
    limits::MAX_NESTING: usize;
    limits::MAX_DIGITS: u32;
    limits::MAX_BUNDLED_FILES: usize;
    limits::MAX_ARCHIVE_NESTING: usize;
    limits::DISK_SIZES: RangeInclusive<f64>;
    limits::WEIGHTS: RangeInclusive<f64>;
}

#[cfg(feature = "formats")]
items! {
    Features::new: fn(Vec<Vec<u8>>) -> Features;
    [T: Into<String>] Features::with_system: fn(Features, T) -> Features;
    [T: Into<String>] Features::with_column: fn(Features, T, Vec<String>, bool) -> Features;

    Format::of_path: fn(&Path) -> Result<Format, WriteError>;
    Format::check: fn(Format, Surface) -> Result<(), WriteError>;

    [T: Into<PathBuf>] OutputFile::new: fn(T) -> io::Result<OutputFile>;
    OutputFile::path: fn(&OutputFile) -> &Path;
    OutputFile::format: fn(&OutputFile) -> Format;
    OutputFile::write: fn(&OutputFile, &Report) -> io::Result<()>;

    Recheck::holds: fn(&Recheck) -> bool;
    Recheck::outcome: fn(&Recheck) -> Outcome;
    Recheck::findings: fn(&Recheck) -> Vec<(Emphasis, String)>;

    ['a] Report::new: fn(&'a Covering) -> Report<'a>;
    ['a] Report::with_points: fn(Report<'a>) -> Report<'a>;
    ['a] Report::with_zones: fn(Report<'a>) -> Report<'a>;
    ['a] Report::points: for<'b> fn(&'b Report<'a>) -> Option<&'b [CharacteristicPoint]>;
    ['a] Report::zones: for<'b> fn(&'b Report<'a>) -> Option<&'b [MultiPolygon]>;
    ['a] Report::to_json: fn(&Report<'a>) -> String;
    ['a] Report::to_csv: fn(&Report<'a>) -> String;
    ['a] Report::to_geojson: fn(&Report<'a>) -> String;
    ['a] Report::to_kml: fn(&Report<'a>) -> Result<String, WriteError>;
    ['a] Report::to_wkt: fn(&Report<'a>) -> String;
    ['a] Report::to_svg: fn(&Report<'a>) -> String;
    ['a] Report::with_properties: fn(Report<'a>, &Properties) -> Report<'a>;
    ['a] Report::with_route: fn(Report<'a>) -> Report<'a>;
    ['a] Report::route_length: fn(&Report<'a>) -> Option<f64>;
    ['a] Report::to_bytes: fn(&Report<'a>, Format) -> Result<Vec<u8>, WriteError>;

    ['a, T: Into<Source<'a>>] SavedResult::read: fn(T) -> Result<SavedResult, ReadError>;
    SavedResult::region: fn(&SavedResult) -> &Region;
    SavedResult::centers: fn(&SavedResult) -> &Centers;
    SavedResult::recheck: fn(&SavedResult, Option<Precision>) -> Result<Recheck, VerifyError>;
    SavedResult::properties: fn(&SavedResult) -> Properties;
    SavedResult::has_route: fn(&SavedResult) -> bool;
    SavedResult::problem: fn(&SavedResult) -> &Problem;

    ['a] Solver::recheck: fn(&Solver<'a>, &SavedResult, Option<&Decimal>) -> Result<Recheck, VerifyError>;

    ['a] Summary::new: fn(&'a Report<'a>) -> Summary<'a>;
    ['a] Summary::named: fn(Summary<'a>, &'a str) -> Summary<'a>;
    ['a] Summary::with_centers: fn(Summary<'a>) -> Summary<'a>;
    ['a] Summary::with_recheck: fn(Summary<'a>, &'a Recheck) -> Summary<'a>;
    ['a, T: Fn(Emphasis, &str) -> String] Summary::marked: fn(&Summary<'a>, T) -> String;
}

#[cfg(feature = "png")]
items! {
    ['a] Report::to_png: fn(&Report<'a>) -> Vec<u8>;
}
