//! The tests of the public API and of the command. They are one program, which links once.

mod architecture;
mod brackets;
mod caps;
#[cfg(feature = "cli")]
mod command;
mod common;
mod conversions;
#[cfg(feature = "formats")]
mod drawings;
mod earth;
#[cfg(feature = "exact")]
mod exact;
#[cfg(feature = "formats")]
mod files;
mod formulas;
#[cfg(feature = "formats")]
mod gap;
#[cfg(feature = "cli")]
mod html;
#[cfg(feature = "formats")]
mod invariants;
#[cfg(feature = "cli")]
mod manual;
#[cfg(feature = "formats")]
mod models;
#[cfg(feature = "cli")]
mod overwriting;
mod places;
#[cfg(feature = "formats")]
mod planning;
mod problem;
mod properties;
mod reading;
mod reading_as;
#[cfg(feature = "cli")]
mod records;
mod released;
#[cfg(feature = "formats")]
mod saved;
mod search;
mod set_cover;
#[cfg(feature = "formats")]
mod systems;
mod tables;
#[cfg(feature = "formats")]
mod writing;
