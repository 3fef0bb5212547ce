//! Where input comes from, and what kind it is.

#[cfg(feature = "formats")]
use std::path::Path;

use super::ReadError;
use super::content::Content;
#[cfg(feature = "formats")]
use super::files::{Dataset, Features};
#[cfg(feature = "formats")]
use super::load;
use super::request::{Purpose, Request};
#[cfg(feature = "formats")]
use crate::document::Document;

/// What a [`Reader`](super::Reader) reads. `&str`, `&[u8]` and `&Path` convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// The text itself, never a file's name.
    Text(&'a str),
    /// The content of a file, in any encoding that is read.
    #[cfg(feature = "formats")]
    Bytes(&'a [u8]),
    /// A file, or a folder of layers. A shapefile's other parts are found beside it.
    #[cfg(feature = "formats")]
    Path(&'a Path),
    /// All of standard input.
    #[cfg(feature = "formats")]
    StandardInput,
    /// Shapes that are in memory already.
    #[cfg(feature = "formats")]
    Features(&'a Features),
}

impl<'a> Source<'a> {
    #[cfg(feature = "formats")]
    pub(super) fn load(self, request: &Request) -> Result<Content<'a>, ReadError> {
        match self {
            Self::Text(text) => load::of_text(text.into()),
            Self::Bytes(bytes) => load::of_bytes(bytes.into(), None, request),
            Self::Path(path) => load::of_path(path, request),
            Self::StandardInput => load::of_standard_input(request),
            Self::Features(features) => Ok(Content::Features(Dataset::InMemory(features))),
        }
    }

    /// The document that it holds, if it is a saved result.
    #[cfg(feature = "formats")]
    pub(crate) fn document(self) -> Result<Document, ReadError> {
        match self.load(&Request::new(Purpose::Region))? {
            Content::Saved(text) => Ok(Document::parse(&text)?),
            _ => Err(ReadError::NotSaved),
        }
    }

    #[cfg(not(feature = "formats"))]
    pub(super) fn load(self, _: &Request) -> Result<Content<'a>, ReadError> {
        let Self::Text(text) = self;
        Ok(Content::Text(text.into()))
    }
}

impl<'a> From<&'a str> for Source<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

#[cfg(feature = "formats")]
impl<'a> From<&'a [u8]> for Source<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Bytes(bytes)
    }
}

#[cfg(feature = "formats")]
impl<'a> From<&'a Path> for Source<'a> {
    fn from(path: &'a Path) -> Self {
        Self::Path(path)
    }
}
