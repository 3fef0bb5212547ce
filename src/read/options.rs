//! What a `Reader` has been told about its input.

use super::condition::Condition;
use super::parts::Parts;
use super::read_as::ReadAs;
use super::request::{AxisOrder, Purpose, Request};
use super::system::{CoordinateSystem, System};
#[cfg(feature = "formats")]
use super::{FilterError, ReadError};
#[cfg(feature = "formats")]
use crate::document::Document;
use crate::proof::Surface;
use crate::proof::region::Window;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub window: Option<Window>,
    pub surface: Option<Surface>,
    pub filter: Vec<Condition>,
    pub kind: Option<ReadAs>,
    pub order: Option<AxisOrder>,
    pub columns: Option<[String; 2]>,
    /// The system of input that states none.
    pub crs: Option<CoordinateSystem>,
    /// Whether a length that goes with the region has a unit.
    pub has_true_lengths: bool,
    pub weight: Option<String>,
    pub range: Option<String>,
}

impl Options {
    pub fn request(&self, purpose: Purpose) -> Request<'_> {
        Request {
            filter: &self.filter,
            kind: self.kind,
            order: self.order,
            columns: self.columns.as_ref(),
            ..Request::new(purpose)
        }
    }

    /// The system that was given, if it applies to these parts.
    pub fn given_system(&self, stated: &System, parts: &Parts) -> Option<System> {
        self.crs.as_ref()?.in_place_of(stated, parts.all_vertices())
    }

    /// A saved result, which has no features to pick from.
    #[cfg(feature = "formats")]
    pub fn document(&self, text: &str) -> Result<Document, ReadError> {
        if self.filter.is_empty() { Ok(Document::parse(text)?) } else { Err(FilterError::NoFeatures.into()) }
    }
}
