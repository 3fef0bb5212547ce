//! The trusted core: all the code that a bound rests on. It uses nothing else of the crate.
//!
//! A `Covering` is made only here, by `Covering::certify`, and gains a lower bound only if a proof passes its check.
//! So its bounds are theorems about its `Problem`, however the centers and the proofs were found.
//!
//! `radius` is the fast checker of the covering radius, and `exact` is a second, independent one. `share` brackets
//! the share that is covered, and `optimum` checks bounds on the best possible radius, count or share.
//! `docs/guarantee.md` has the arguments and a reading order.

mod bracket;
mod budget;
mod centers;
mod checker;
mod covering;
mod delaunay;
mod disks;
pub mod earth;
mod error;
#[cfg(feature = "exact")]
mod exact;
pub mod formula;
mod kd_tree;
pub mod limits;
pub mod number;
pub mod optimum;
mod precision;
mod problem;
pub mod projection;
mod radius;
mod recheck;
pub mod region;
pub mod share;
mod sites;
mod statement;
mod surface;

pub use self::bracket::{Bracket, Claim, PointType, Verdict, Witness};
pub use self::budget::{Budget, Interrupt, NEVER, OutOfWork};
pub use self::centers::{Centers, CentersError, Radii};
pub use self::checker::check_input;
pub use self::covering::{Covered, Covering, Misplaced, Proved};
pub use self::delaunay::{Delaunay, widest_first};
pub use self::disks::Disks;
pub use self::error::VerifyError;
pub use self::kd_tree::KdTree;
pub use self::precision::{Precision, PrecisionError};
pub use self::problem::{Objective, Placement, Problem};
pub use self::recheck::{Findings, Stated, StatedShare};
pub use self::sites::Sites;
pub use self::statement::{Outcome, Statement};
pub use self::surface::Surface;
