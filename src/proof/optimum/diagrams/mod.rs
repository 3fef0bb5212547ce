use super::context::BoundChecker;
use crate::proof::budget::{Budget, OutOfWork};

#[derive(Clone, Debug, PartialEq)]
pub struct DiagramsProof {}

impl BoundChecker<'_> {
    pub fn refutes_diagrams(&self, _: &DiagramsProof, _: usize, _: f64, _: &mut Budget) -> Result<bool, OutOfWork> {
        Ok(false)
    }
}
