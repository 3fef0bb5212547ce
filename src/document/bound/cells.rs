//! A proof by cells, as a result document writes it.

use serde::{Deserialize, Serialize};

use crate::document::number::Number;
use crate::proof::optimum::cells::{CellsProof, Part, Vertex};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CellsEntry {
    clearance: Number,
    step: Number,
    parts: Vec<PartEntry>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PartEntry {
    center: [Number; 2],
    rings: Vec<Vec<VertexEntry>>,
}

/// x, y and the directions of the spokes.
type VertexEntry = (Number, Number, Vec<Number>);

fn converted<A, B>(rings: Vec<Vec<A>>, convert: fn(A) -> B) -> Vec<Vec<B>> {
    rings.into_iter().map(|ring| ring.into_iter().map(convert).collect()).collect()
}

impl From<CellsProof> for CellsEntry {
    fn from(CellsProof { clearance, step, parts }: CellsProof) -> Self {
        let vertex =
            |Vertex { point: [x, y], spokes }| (Number(x), Number(y), spokes.into_iter().map(Number).collect());
        let entry = |Part { center, rings }| PartEntry { center: center.map(Number), rings: converted(rings, vertex) };
        Self { clearance: Number(clearance), step: Number(step), parts: parts.into_iter().map(entry).collect() }
    }
}

impl From<CellsEntry> for CellsProof {
    fn from(CellsEntry { clearance, step, parts }: CellsEntry) -> Self {
        let vertex = |(x, y, spokes): VertexEntry| Vertex {
            point: [x.0, y.0],
            spokes: spokes.into_iter().map(|spoke| spoke.0).collect(),
        };
        let part = |PartEntry { center, rings }| Part {
            center: center.map(|number| number.0),
            rings: converted(rings, vertex),
        };
        Self { clearance: clearance.0, step: step.0, parts: parts.into_iter().map(part).collect() }
    }
}
