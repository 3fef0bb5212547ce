//! The arguments of a call, as `_request.py` and `_input.py` lay them out. Their types and combinations are checked there.

use std::path::PathBuf;

use pyo3::prelude::*;

/// Keys and the values that they may have.
pub type Conditions = Vec<(String, String)>;

/// A region, sites or centers. It has text, a path or shapes.
#[derive(FromPyObject)]
pub struct Input {
    pub text: Option<String>,
    pub path: Option<PathBuf>,
    /// In well-known binary.
    pub shapes: Vec<Vec<u8>>,
    pub system: Option<String>,
    /// Each with its key, its values, and whether they are numbers.
    pub columns: Vec<(String, Vec<String>, bool)>,
    /// Whether its numbers were floats.
    pub has_floats: bool,
    pub conditions: Conditions,
    /// Further conditions, as the command takes them.
    pub comparisons: Vec<String>,
    pub kind: Option<String>,
    /// The column with the weights of a region, or with the ranges of centers.
    pub key: Option<String>,
    /// Those numbers themselves, as packed floats.
    pub values: Option<Vec<u8>>,
}

/// A number or a list of them, as the command would take it.
#[derive(FromPyObject)]
pub struct Number {
    pub text: String,
    pub is_float: bool,
}

#[derive(FromPyObject)]
pub struct Request {
    /// The region, or a saved result.
    pub region: Input,
    pub is_saved: bool,
    pub centers: Option<Input>,
    pub fixed: Option<Input>,
    pub sites: Option<Input>,
    pub starts: Vec<Input>,
    pub count: Option<usize>,
    pub radius: Option<Number>,
    pub share: Option<Number>,
    pub sizes: Option<Number>,
    pub window: Option<Number>,
    pub time: Option<Number>,
    pub gap_time: Option<Number>,
    pub tolerance: Option<f64>,
    pub digits: Option<u32>,
    pub fold: usize,
    pub seed: u64,
    pub threads: Option<usize>,
    pub outputs: Vec<PathBuf>,
    pub paper: bool,
    pub inside: bool,
    pub route: bool,
    pub covered: bool,
    pub gap: bool,
    pub exact: bool,
    pub points: bool,
    pub zones: bool,
    pub lat_lon: bool,
    pub lon_lat: bool,
    pub columns: Option<[String; 2]>,
    /// A code, a definition, or the name of a file.
    pub crs: Option<String>,
    pub geographic: bool,
    pub planar: bool,
}
