//! The members of a result that only the planner's models have.

use serde::{Deserialize, Serialize};

use super::bound::ProofEntry;
use super::number::Number;
use crate::proof::{Covering, Objective, StatedShare};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CoveredEntry {
    pub radius: Number,
    lower: Number,
    upper: Number,
    /// The share that was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wanted: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub most: Option<Number>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub proof: Option<ProofEntry>,
}

impl CoveredEntry {
    pub fn of(covering: &Covering) -> Option<Self> {
        let covered = covering.covered()?;
        Some(Self {
            radius: Number(covered.radius().clone()),
            lower: Number(covered.share().lower().clone()),
            upper: Number(covered.share().upper().clone()),
            wanted: match covering.problem().objective() {
                Objective::FewestForShare(_, wanted) => Some(Number(wanted.clone())),
                _ => None,
            },
            most: covered.most().cloned().map(Number),
            proof: covered.proof().cloned().map(ProofEntry::from),
        })
    }

    pub fn stated(&self) -> StatedShare {
        StatedShare {
            radius: self.radius.0.clone(),
            lower: self.lower.0.clone(),
            upper: self.upper.0.clone(),
            most: self.most.clone().map(|most| (most.0, self.proof.clone().unwrap_or(ProofEntry::None).into())),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RouteEntry {
    pub length: f64,
}
