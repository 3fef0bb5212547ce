//! The released API. The lists do not run: the compiler is their test, and rejects any line that stops being true.
//! `completeness.rs` fails when they lack a public name.
//!
//! Generic parameters stand in brackets before an entry, with the bounds that callers have to meet. An entry that needs
//! a feature is in the list under that feature's `cfg`.
#![allow(clippy::extra_unused_lifetimes, reason = "the macros declare the lifetime of every entry")]

mod completeness;
#[allow(dead_code, reason = "the list is only compiled")]
mod fields;
#[allow(dead_code, reason = "the list is only compiled")]
mod items;
mod outline;
#[allow(dead_code, reason = "the list is only compiled")]
mod types;
#[allow(dead_code, reason = "the list is only compiled")]
mod variants;
