//! The proof by trees, as it is stored.

use serde::{Deserialize, Serialize};

use crate::document::number::Number;
use crate::proof::optimum::trees::{Step, Term, TreesProof};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TreesEntry {
    radius: Number,
    margin: Number,
    points: Vec<[Number; 2]>,
    trees: Vec<Vec<StepEntry>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase")]
enum StepEntry {
    Cut { terms: Vec<Term>, divisor: u32 },
    Branch(Vec<u32>),
    Leaf(Vec<Term>),
}

fn converted<A, B>(trees: Vec<Vec<A>>, step: fn(A) -> B) -> Vec<Vec<B>> {
    trees.into_iter().map(|steps| steps.into_iter().map(step).collect()).collect()
}

impl From<TreesProof> for TreesEntry {
    fn from(TreesProof { radius, margin, points, trees }: TreesProof) -> Self {
        Self {
            radius: Number(radius),
            margin: Number(margin),
            points: points.into_iter().map(|point| point.map(Number)).collect(),
            trees: converted(trees, |step| match step {
                Step::Cut { terms, divisor } => StepEntry::Cut { terms, divisor },
                Step::Branch(points) => StepEntry::Branch(points),
                Step::Leaf(terms) => StepEntry::Leaf(terms),
            }),
        }
    }
}

impl From<TreesEntry> for TreesProof {
    fn from(TreesEntry { radius, margin, points, trees }: TreesEntry) -> Self {
        Self {
            radius: radius.0,
            margin: margin.0,
            points: points.into_iter().map(|point| point.map(|own| own.0)).collect(),
            trees: converted(trees, |step| match step {
                StepEntry::Cut { terms, divisor } => Step::Cut { terms, divisor },
                StepEntry::Branch(points) => Step::Branch(points),
                StepEntry::Leaf(terms) => Step::Leaf(terms),
            }),
        }
    }
}
