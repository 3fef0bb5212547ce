//! Checks proofs that no `n` disks of radius `r` cover a region, wherever they are put. Such a proof bounds from
//! below both the radius for a count and the count for a radius. `docs/guarantee.md` has the arguments.
//!
//! `certificate` lists the kinds of proof, and `check` passes each to `area`, `weights`, `groups`, `sites`, `trees`,
//! `cells` or `diagrams`. `prices` bounds the share that disks can cover.
//!
//! The checks run on the region's `Boundary`, which stands for a set within Hausdorff distance `slack` of the true
//! region. Disks that cover either set cover the other once they are widened by the slack.

mod area;
pub mod cells;
mod certificate;
mod check;
mod context;
pub mod diagrams;
mod feasible;
mod groups;
mod oracle;
mod prices;
mod sites;
pub mod trees;
mod weights;

pub use self::certificate::Proof;
pub use self::context::BoundChecker;
pub use self::feasible::FeasibleBoxes;
pub use self::groups::{Conflicts, MAX_GROUPED_POINTS};
pub use self::sites::leader_of;
pub use self::weights::{BoxBound, BranchAndBound, Next, WeightedPoint};
