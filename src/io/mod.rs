//! Reading regions and centers, and writing results.

mod centers;
mod document;
mod error;
mod layout;
mod region;
mod report;
mod saved;
mod scanner;
mod svg;
mod table;
mod wkt;

pub use error::{ReadError, TextProblem};
pub use region::RegionNote;
pub use report::Report;
pub use saved::{Recheck, SavedResult, Statement};
