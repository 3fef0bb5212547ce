//! The lower bounds of a result document, with their proofs.

mod cells;
mod diagrams;
mod trees;

use serde::{Deserialize, Serialize};

use self::cells::CellsEntry;
use self::diagrams::DiagramsEntry;
use self::trees::TreesEntry;
use super::number::Number;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::proof::optimum::Proof;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BoundEntry<T> {
    pub lower: T,
    proof: ProofEntry,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
pub enum ProofEntry {
    None,
    Area {
        step: Number,
    },
    Hexagons {
        step: Number,
    },
    Weights {
        margin: Number,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        step: Option<Number>,
        /// x, y and the weight.
        points: Vec<[Number; 3]>,
    },
    Groups {
        margin: Number,
        points: Vec<[Number; 2]>,
    },
    Trees(TreesEntry),
    Cells(CellsEntry),
    Diagrams(DiagramsEntry),
    Remote {
        margin: Number,
        point: [Number; 2],
    },
    Prices {
        step: Number,
        /// x, y and the price.
        points: Vec<[Number; 3]>,
    },
}

impl<T> BoundEntry<T> {
    pub fn new(lower: T, proof: &Proof) -> Self {
        Self { lower, proof: proof.clone().into() }
    }

    pub fn proof(&self) -> Proof {
        self.proof.clone().into()
    }
}

impl From<Proof> for ProofEntry {
    fn from(proof: Proof) -> Self {
        match proof {
            Proof::None => Self::None,
            Proof::Area { step } => Self::Area { step: Number(step) },
            Proof::Hexagons { step } => Self::Hexagons { step: Number(step) },
            Proof::Weights { margin, step, points } => {
                Self::Weights { margin: Number(margin), step: step.map(Number), points: to_triples(points) }
            }
            Proof::Groups { margin, points } => Self::Groups {
                margin: Number(margin),
                points: points.into_iter().map(|point| point.map(Number)).collect(),
            },
            Proof::Trees(proof) => Self::Trees(proof.into()),
            Proof::Cells(proof) => Self::Cells(proof.into()),
            Proof::Diagrams(proof) => Self::Diagrams(proof.into()),
            Proof::Remote { margin, point } => Self::Remote { margin: Number(margin), point: point.map(Number) },
            Proof::Prices { step, points } => Self::Prices { step: Number(step), points: to_triples(points) },
        }
    }
}

impl From<ProofEntry> for Proof {
    fn from(entry: ProofEntry) -> Self {
        match entry {
            ProofEntry::None => Self::None,
            ProofEntry::Area { step } => Self::Area { step: step.0 },
            ProofEntry::Hexagons { step } => Self::Hexagons { step: step.0 },
            ProofEntry::Weights { margin, step, points } => {
                Self::Weights { margin: margin.0, step: step.map(|step| step.0), points: of_triples(points) }
            }
            ProofEntry::Groups { margin, points } => Self::Groups {
                margin: margin.0,
                points: points.into_iter().map(|[x, y]| -> DecimalPoint { [x.0, y.0] }).collect(),
            },
            ProofEntry::Trees(entry) => Self::Trees(entry.into()),
            ProofEntry::Cells(entry) => Self::Cells(entry.into()),
            ProofEntry::Diagrams(entry) => Self::Diagrams(entry.into()),
            ProofEntry::Remote { margin, point } => Self::Remote { margin: margin.0, point: point.map(|own| own.0) },
            ProofEntry::Prices { step, points } => Self::Prices { step: step.0, points: of_triples(points) },
        }
    }
}

fn to_triples(points: Vec<(DecimalPoint, Decimal)>) -> Vec<[Number; 3]> {
    points.into_iter().map(|([x, y], value)| [x, y, value].map(Number)).collect()
}

fn of_triples(points: Vec<[Number; 3]>) -> Vec<(DecimalPoint, Decimal)> {
    points.into_iter().map(|[x, y, value]| ([x.0, y.0], value.0)).collect()
}
