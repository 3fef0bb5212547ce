//! Reads regions and centers: plain text always, and files with the feature `formats`.

mod astray;
mod axis_order;
mod centers;
mod condition;
mod content;
#[cfg(feature = "formats")]
mod drawing;
#[cfg(feature = "formats")]
mod drawing_report;
mod enclosure;
mod epsg;
mod error;
mod figure;
#[cfg(feature = "formats")]
mod files;
mod filter;
mod flaws;
#[cfg(feature = "formats")]
mod foreign;
#[cfg(feature = "formats")]
mod json_geometry;
mod length;
mod list;
#[cfg(feature = "formats")]
mod load;
mod note;
mod options;
mod parts;
mod place;
mod point_reading;
mod property;
mod quantities;
mod read_as;
mod reader;
mod records;
mod region;
mod region_reading;
mod request;
mod rings;
mod scanner;
mod source;
mod system;
mod system_note;
mod table;
mod unit;
mod wkb;
mod wkt;
mod words;
#[cfg(feature = "formats")]
mod xml;

pub use condition::Condition;
#[cfg(feature = "formats")]
pub use drawing_report::{DrawingFeature, DrawingProblem};
pub use error::{FileError, FilterError, ReadError, SystemError, TextProblem};
#[cfg(feature = "formats")]
pub use files::Features;
pub use length::LengthError;
pub use note::ReadNote;
pub use read_as::ReadAs;
pub use reader::Reader;
pub use source::Source;
pub use system::CoordinateSystem;
pub use system_note::SystemNote;
