//! What has been released stays. These lists may only grow: a line that stops compiling or passing is a broken promise.
//! They must also be complete, and a test says what to add when a public name is missing.
//!
//! The results that a release saved are tested in `saved.rs`.

mod api;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod options;
