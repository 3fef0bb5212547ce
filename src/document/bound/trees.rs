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
    Cut { terms: Vec<[Whole; 2]>, divisor: Whole },
    Branch(Vec<Whole>),
    Leaf(Vec<[Whole; 2]>),
}

/// Any number is read, so that one that is not whole makes the proof wrong and leaves the file readable.
type Whole = serde_json::Number;

fn whole(number: &Whole) -> Option<u32> {
    number.as_f64().filter(|value| f64::from(*value as u32) == *value).map(|value| value as u32)
}

impl From<Step> for StepEntry {
    fn from(step: Step) -> Self {
        let all = |terms: Vec<Term>| terms.into_iter().map(|(row, factor)| [row.into(), factor.into()]).collect();
        match step {
            Step::Cut { terms, divisor } => Self::Cut { terms: all(terms), divisor: divisor.into() },
            Step::Branch(points) => Self::Branch(points.into_iter().map(Whole::from).collect()),
            Step::Leaf(terms) => Self::Leaf(all(terms)),
        }
    }
}

impl StepEntry {
    fn step(&self) -> Option<Step> {
        let term = |[row, factor]: &[Whole; 2]| whole(row).zip(whole(factor));
        let all = |terms: &[[Whole; 2]]| terms.iter().map(term).collect::<Option<_>>();
        Some(match self {
            Self::Cut { terms, divisor } => Step::Cut { terms: all(terms)?, divisor: whole(divisor)? },
            Self::Branch(points) => Step::Branch(points.iter().map(whole).collect::<Option<_>>()?),
            Self::Leaf(terms) => Step::Leaf(all(terms)?),
        })
    }
}

impl From<TreesProof> for TreesEntry {
    fn from(TreesProof { radius, margin, points, trees }: TreesProof) -> Self {
        Self {
            radius: Number(radius),
            margin: Number(margin),
            points: points.into_iter().map(|point| point.map(Number)).collect(),
            trees: trees.into_iter().map(|steps| steps.into_iter().map(StepEntry::from).collect()).collect(),
        }
    }
}

impl From<TreesEntry> for TreesProof {
    fn from(TreesEntry { radius, margin, points, trees }: TreesEntry) -> Self {
        // The checker refuses a tree without steps.
        let tree =
            |steps: &Vec<StepEntry>| steps.iter().map(StepEntry::step).collect::<Option<_>>().unwrap_or_default();
        Self {
            radius: radius.0,
            margin: margin.0,
            points: points.into_iter().map(|point| point.map(|own| own.0)).collect(),
            trees: trees.iter().map(tree).collect(),
        }
    }
}
