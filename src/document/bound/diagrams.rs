use serde::{Deserialize, Serialize};

use crate::proof::optimum::diagrams::DiagramsProof;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DiagramsEntry {}

impl From<DiagramsProof> for DiagramsEntry {
    fn from(_: DiagramsProof) -> Self {
        Self {}
    }
}

impl From<DiagramsEntry> for DiagramsProof {
    fn from(_: DiagramsEntry) -> Self {
        Self {}
    }
}
