//! Cover a plane region with n equal disks of the least radius, and prove the radius.

mod certify;
mod dirichlet;
mod formula;
mod io;
pub mod limits;
mod num;
mod region;
mod search;
#[cfg(test)]
mod testing;

pub use geo_types;

pub use certify::{Bracket, Certificate, Claim, Precision, PrecisionError, Verdict, Witness, verify, verify_claim};
pub use dirichlet::{
    Centers, CentersError, CharacteristicPoint, Circle, PointType, characteristic_points, chebyshev_center,
    dirichlet_zones, hausdorff_deviation, voronoi_cells,
};
pub use formula::{FormulaError, FormulaProblem};
pub use io::{ReadError, Recheck, RegionNote, Report, SavedResult, Statement, TextProblem};
pub use num::{Decimal, DecimalError, DecimalPoint};
pub use region::{Flattening, Region, RegionError, Window};
pub use search::{
    Covering, Method, Progress, Search, SearchError, characteristic_step, hexagonal_start, solve, zone_step,
};
