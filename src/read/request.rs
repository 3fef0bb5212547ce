//! What is asked of a reader.

use geo_types::Rect;

use super::condition::Condition;
use super::read_as::ReadAs;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Region,
    Centers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisOrder {
    LongitudeFirst,
    LatitudeFirst,
}

/// What a table was before it was written out as text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TableForm {
    Text,
    /// A sheet, without so many empty columns at its left. Its text is in quotes, and nothing else is.
    Workbook {
        margin: usize,
    },
    /// A list in JSON, under one line of keys. Its text is in quotes too.
    Json,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub purpose: Purpose,
    /// What features or rows must meet.
    pub filter: &'a [Condition],
    pub kind: Option<ReadAs>,
    /// The order of coordinates that have no headings, if it was given.
    pub order: Option<AxisOrder>,
    /// The headings of x and y, if they were given.
    pub columns: Option<&'a [String; 2]>,
    /// Whether a table that has both a pair of coordinates and other shapes is read by the pair.
    pub prefers_points: bool,
    /// Where the region lies, if this is read for one on the Earth.
    pub region_bounds: Option<Rect>,
    pub form: TableForm,
    /// Whether longitude and latitude are wanted of a table that has x and y too, if that is known.
    pub wants_degrees: Option<bool>,
    /// Whether the other columns or properties of points are wanted.
    pub keeps_records: bool,
}

impl Request<'_> {
    /// For all of the input, as it describes itself.
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            filter: &[],
            kind: None,
            order: None,
            columns: None,
            prefers_points: purpose == Purpose::Centers,
            region_bounds: None,
            form: TableForm::Text,
            wants_degrees: None,
            keeps_records: false,
        }
    }

    pub fn is_latitude_first(&self) -> bool {
        self.order == Some(AxisOrder::LatitudeFirst)
    }
}
