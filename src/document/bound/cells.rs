use serde::{Deserialize, Serialize};

use crate::proof::optimum::cells::CellsProof;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CellsEntry {}

impl From<CellsProof> for CellsEntry {
    fn from(_: CellsProof) -> Self {
        Self {}
    }
}

impl From<CellsEntry> for CellsProof {
    fn from(_: CellsEntry) -> Self {
        Self {}
    }
}
