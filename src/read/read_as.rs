//! The ways to take a region's coordinates.

/// What a region's coordinates are to be taken for, in place of what its format says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReadAs {
    /// Its rows or vertices, as separate points.
    Points,
    /// Its lines and outlines, with nothing filled. The rows of a table make one open line.
    Line,
    /// What its lines enclose. Lines that meet end to end are joined, and an open end is closed by a straight edge.
    Area,
}

/// What the text of a shape, a curve or a drawing starts with if it is read as something else than it fills.
pub const PREFIXES: [(&str, ReadAs); 2] = [("line:", ReadAs::Line), ("area:", ReadAs::Area)];

/// The text that reads back as a shape, a curve or a drawing that is read so.
pub fn prefixed(text: &str, kind: ReadAs) -> String {
    PREFIXES.iter().filter(|prefix| prefix.1 == kind).map(|prefix| prefix.0).chain([text]).collect()
}
