use super::context::BoundChecker;
use crate::proof::budget::{Budget, OutOfWork};

#[derive(Clone, Debug, PartialEq)]
pub struct CellsProof {}

impl BoundChecker<'_> {
    pub fn overfills_cells(&self, _: &CellsProof, _: usize, _: f64, _: &mut Budget) -> Result<bool, OutOfWork> {
        Ok(false)
    }
}
