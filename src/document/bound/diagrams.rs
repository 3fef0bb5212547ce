//! The proof by diagrams, as a result document stores it.

use serde::{Deserialize, Serialize};

use crate::document::number::Number;
use crate::proof::optimum::diagrams::DiagramsProof;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DiagramsEntry {
    corners: Vec<[Number; 2]>,
    tree: String,
}

impl From<DiagramsProof> for DiagramsEntry {
    fn from(DiagramsProof { corners, tree }: DiagramsProof) -> Self {
        Self { corners: corners.into_iter().map(|corner| corner.map(Number)).collect(), tree }
    }
}

impl From<DiagramsEntry> for DiagramsProof {
    fn from(DiagramsEntry { corners, tree }: DiagramsEntry) -> Self {
        Self { corners: corners.into_iter().map(|[x, y]| [x.0, y.0]).collect(), tree }
    }
}
