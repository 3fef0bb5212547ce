//! Cover a region of the plane or the Earth with the smallest or the fewest disks, and prove the result.
//!
//! ```
//! let region: diskcover::Region = "x^4 + y^4 <= 1".parse()?;
//! let covering = diskcover::solve(&region, 4)?;
//! println!("radius in {}, centers {:?}", covering.radius(), covering.centers().to_floats());
//! # assert!(covering.radius().upper().to_f64() < 0.71);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every bound in a [`Covering`] is a theorem, for the region and the centers as written in decimals.
//! All else is in floats, and right to rounding. The library never prints, and refuses bad input with an error.
//!
//! | to | use |
//! | --- | --- |
//! | describe the input | [`Region`], [`Centers`], [`Decimal`], [`Surface`]; [`Reader`] for files and options |
//! | state a problem, and solve or check it with any option | [`Problem`], [`Solver`] |
//! | find a covering | [`solve`], or [`Search`] for the fewest disks, fixed sites and other options |
//! | plan with sites, a budget, backup cover or unequal disks | [`Sites`], [`Objective`], [`Covered`], [`Problem::with_fold`], [`Centers::with_ranges`] |
//! | certify centers or decide a claim | [`verify`], [`Covering::with_claim`], [`Precision`] |
//! | prove how far from optimal they are | [`GapSearch`] |
#![cfg_attr(
    feature = "formats",
    doc = "| write a result, and re-check it | [`Report`], [`Summary`], [`OutputFile`], [`SavedResult`] |"
)]
//! | study the geometry | [`voronoi_cells`], [`dirichlet_zones`], [`characteristic_points`], [`hausdorff_deviation`], [`chebyshev_center`], [`Region::flatten`] |
//! | run Ushakov and Lebedev's method by steps | [`hexagonal_start`], [`zone_step`], [`characteristic_step`] |
//!
//! # Features
//!
//! With `default-features = false` there is only the geometry, which reads shapes, formulas, WKT and tables, and
//! converts between coordinate systems.
//!
//! | feature | adds |
//! | --- | --- |
//! | `formats` | files: GeoJSON, TopoJSON, KML, GPX, GeoPackage, shapefiles, workbooks and SVG in, and `Report` and `SavedResult`. It builds SQLite from source, with a C compiler |
//! | `png` | `Report::to_png`, with a built-in font |
//! | `cli` | the `diskcover` command, with both of those; the default |
//! | `exact` | [`Precision::exact`], a second checker in arbitrary precision. It links GMP and MPFR, which are under the LGPL, and building them needs `m4` |

// The geometry that only files need stays with its kin. A build with `formats` finds what is really unused.
#![cfg_attr(not(feature = "formats"), allow(dead_code, unused_imports))]

#[cfg(feature = "formats")]
mod document;
mod geometry;
pub mod limits;
mod proof;
mod properties;
mod quote;
mod read;
#[cfg(feature = "formats")]
mod report;
mod search;
mod shorthand;
mod solver;
#[cfg(test)]
mod testing;

pub use geo_types;
pub use geometry::{
    CharacteristicPoint, Circle, characteristic_points, chebyshev_center, dirichlet_zones, hausdorff_deviation,
    voronoi_cells,
};
#[cfg(feature = "formats")]
pub use proof::Statement;
pub use proof::formula::{FormulaError, FormulaProblem};
pub use proof::number::{Decimal, DecimalError, DecimalPoint};
pub use proof::region::{Flattening, Region, RegionError, Window};
pub use proof::{
    Bracket, Centers, CentersError, Claim, Covered, Covering, Misplaced, Objective, Outcome, Placement, PointType,
    Precision, PrecisionError, Problem, Sites, Surface, Verdict, VerifyError, Witness,
};
pub use properties::Properties;
pub use read::{
    Condition, CoordinateSystem, FileError, FilterError, LengthError, ReadAs, ReadError, ReadNote, Reader, Source,
    SystemError, SystemNote, TextProblem,
};
#[cfg(feature = "formats")]
pub use read::{DrawingFeature, DrawingProblem, Features};
#[cfg(feature = "formats")]
pub use report::{Emphasis, Format, OutputFile, Recheck, Report, SavedResult, Summary, WriteError};
pub use search::{GapSearch, Method, Progress, SearchError, Stage, characteristic_step, hexagonal_start, zone_step};
pub use shorthand::{Search, solve, verify};
pub use solver::Solver;

/// The README's code is run as a test.
#[cfg(all(doctest, feature = "formats"))]
#[doc = include_str!("../README.md")]
struct Readme;
