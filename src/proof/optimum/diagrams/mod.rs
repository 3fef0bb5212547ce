//! The proof by diagrams: however a few centers divide a convex polygon into Voronoi cells, some cell is too large.
//!
//! The proof is a tree of questions about the diagram, which `diagram` answers in every possible way. At each leaf,
//! `forces` shows that what is known by then needs a larger radius. `polygon` shows that the polygon is in the region,
//! and `reader` decodes the tree. `docs/guarantee.md` has the argument.

mod diagram;
mod forces;
mod polygon;
pub mod reader;

use geo_types::Coord;

pub use self::diagram::{Diagram, MAX_CELLS, Mark, Question};
pub use self::forces::Framework;
pub use self::polygon::ConvexPolygon;
use self::reader::{CORNER_BITS, MARK_BITS, Reader};
use super::context::BoundChecker;
use crate::proof::budget::{Budget, OutOfWork};
use crate::proof::number::{DecimalPoint, Truth};
use crate::proof::region::with_boundary;

/// A question can name any corner of a polygon that has at most this many.
pub const MAX_CORNERS: usize = 1 << CORNER_BITS;

/// No question is asked of a diagram with more marks than this, since it could not name them all.
pub const MAX_MARKS: usize = 1 << MARK_BITS;

/// At most this many answers wait for their turn, which bounds the memory. Real trees need some hundreds.
const MAX_PENDING: usize = 10_000;

/// The work of trying one answer, and the further work for each mark.
const ANSWER_WORK: usize = 100;
const MARK_WORK: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub struct DiagramsProof {
    /// A convex polygon inside the region, counterclockwise. The proof is about the floats of its corners.
    pub corners: Vec<DecimalPoint>,
    /// The nodes in depth-first order, last answer first. Each is a set flag and a question, or a clear one and forces.
    pub tree: String,
}

impl BoundChecker<'_> {
    /// Whether the proof shows that `count` disks of this radius do not cover the region.
    pub fn refutes_diagrams(
        &self,
        proof: &DiagramsProof,
        count: usize,
        radius: f64,
        budget: &mut Budget,
    ) -> Result<bool, OutOfWork> {
        let applies = self.surface().is_flat() && self.problem().fixed().is_empty();
        if !applies || !(1..=MAX_CELLS).contains(&count) || proof.corners.len() > MAX_CORNERS {
            return Ok(false);
        }
        let Some(polygon) = self.polygon_inside(self.region().to_local(&proof.corners), budget)? else {
            return Ok(false);
        };
        let reach = self.reach(radius, 0.0);
        let mut reader = Reader::new(&proof.tree);
        let mut pending = vec![Diagram::new(proof.corners.len() as u16)];
        while let Some(diagram) = pending.pop() {
            let Some(is_question) = reader.flag() else { return Ok(false) };
            if is_question {
                let marks = diagram.marks().len();
                let question = reader.question().filter(|_| marks <= MAX_MARKS && pending.len() <= MAX_PENDING);
                let gaps = if matches!(question, Some(Question::Owner { .. })) { marks } else { 1 };
                budget.spend(gaps * count * (ANSWER_WORK + MARK_WORK * marks))?;
                let Some(answers) = question.and_then(|question| diagram.answers(question, count)) else {
                    return Ok(false);
                };
                pending.extend(answers);
            } else {
                let framework = Framework::new(&diagram);
                budget.spend(framework.work())?;
                if !reader.forces(&framework).is_some_and(|forces| framework.least_radius(&forces, &polygon) > reach) {
                    return Ok(false);
                }
            }
        }
        Ok(reader.is_at_end())
    }

    /// The polygon with these corners, if it is proved to be convex and to lie in the region's `Boundary` set. It is
    /// connected, so it does if it misses the boundary and has one point inside.
    pub fn polygon_inside(&self, corners: Vec<Coord>, budget: &mut Budget) -> Result<Option<ConvexPolygon>, OutOfWork> {
        let Some(polygon) = ConvexPolygon::new(corners) else { return Ok(None) };
        let is_inside = self.oracle.contains(polygon.corners()[0], budget)? == Truth::True
            && with_boundary!(self.region(), |boundary| polygon.misses(boundary, budget))?;
        Ok(is_inside.then_some(polygon))
    }
}
