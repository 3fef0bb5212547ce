//! Coordinate systems: what a file says of its coordinates, and what follows for a region and its centers.
//!
//! A system is stated by a code, by WKT or by a PROJ string. All three are brought to one [`System`], so that they can
//! be compared and converted.

mod agreement;
mod code;
mod conversion;
mod kind;
mod name;
mod outline;
mod proj_string;
mod projection;
mod scale;
mod surface;
mod tree;
mod well_known;

pub use agreement::CoordinateSystem;
pub use kind::System;
pub use surface::fits_degrees;
