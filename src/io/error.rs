//! Why input cannot be read.

use crate::dirichlet::CentersError;
use crate::limits::MAX_NESTING;
use crate::num::DecimalError;
use crate::region::RegionError;

/// Why text is no region, no list of centers or no saved result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// Something is wrong at a place in the text.
    #[error("line {line}, column {column}: {problem}")]
    #[non_exhaustive]
    Text {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// The cause.
        problem: TextProblem,
    },
    /// The text was read, but is no usable region.
    #[error(transparent)]
    Region(#[from] RegionError),
    /// The text was read, but is no usable list of centers.
    #[error(transparent)]
    Centers(#[from] CentersError),
    /// The text is no kind of region at all.
    #[error("`{text}` is no shape, formula, curve or WKT{}", suggestion.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default())]
    #[non_exhaustive]
    UnknownRegion {
        /// The start of the text.
        text: String,
        /// A shape whose name is close to it.
        suggestion: Option<&'static str>,
    },
    /// A window was given with a region that is no formula.
    #[error("a window cuts only a region given by a formula")]
    WindowWithoutFormula,
    /// A saved result is damaged. The message is that of the JSON reader, with the place.
    #[error("not a whole result document: {0}")]
    Document(String),
    /// A saved result has a format that this release does not know.
    #[error("the result has format {0:?}, and this release reads \"diskcover/1\"; a newer release may read it")]
    Format(String),
}

/// The cause of a [`ReadError::Text`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextProblem {
    /// Something else belongs here.
    #[error("expected {0}")]
    Expected(&'static str),
    /// A number cannot be read.
    #[error("`{0}` {1}")]
    Number(String, DecimalError),
    /// A row has too many or too few fields.
    #[error("expected {wanted} fields and found {found}; a table is two columns, or has a header that names x and y")]
    #[non_exhaustive]
    Arity {
        /// The fields up to the last that is filled.
        found: usize,
        /// The fields of the header, or two.
        wanted: usize,
    },
    /// A comma may be a decimal mark or stand between thousands.
    #[error("this comma could be a decimal mark or part thousands; write the numbers with a decimal point alone")]
    DecimalMark,
    /// Collections are nested too deeply.
    #[error("past the limit of {MAX_NESTING} levels of nesting")]
    TooDeep,
}

/// The start of users' text, short and safe enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    const SHOWN: usize = 40;
    let shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    if text.chars().nth(SHOWN).is_some() { shown + "..." } else { shown }
}
