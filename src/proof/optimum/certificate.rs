//! The kinds of proof of a lower bound, as they are stored in a result.

use super::cells::CellsProof;
use super::diagrams::DiagramsProof;
use super::trees::TreesProof;
use crate::proof::number::{Decimal, DecimalPoint};

/// Why some number of disks of some radius cannot cover a region. Lengths are in the units of its coordinates.
#[derive(Clone, Debug, PartialEq)]
pub enum Proof {
    /// No proof, which is enough for a lower bound of zero, or for as many disks as each point needs.
    None,
    /// The region has more area than the disks, as measured in rows of this height.
    Area { step: Decimal },
    /// The region holds more disks of the hexagonal covering of the plane than there are disks, as measured in rows
    /// of this height.
    Hexagons { step: Decimal },
    /// Each of the `n` disks holds less than `1 / n` of the weight of these points, which are within `margin` of the
    /// region. With a `step`, centers must lie in the region, and those more than about `step` outside it are
    /// ignored.
    Weights { margin: Decimal, step: Option<Decimal>, points: Vec<(DecimalPoint, Decimal)> },
    /// However these points, which are within `margin` of the region, are partitioned among the disks, some group
    /// fits in no disk.
    Groups { margin: Decimal, points: Vec<DecimalPoint> },
    /// Branch and cut shows that too many disks are needed for finitely many points.
    Trees(TreesProof),
    /// The Voronoi cells of the centers have too few sides, by Euler's formula, to hold the region's area and boundary.
    Cells(CellsProof),
    /// Whatever the combinatorial type of the Voronoi diagram, a system of forces shows that some disk is too small.
    Diagrams(DiagramsProof),
    /// This point, which is within `margin` of the region, is out of reach of the sites. So no number of disks covers.
    Remote { margin: Decimal, point: DecimalPoint },
    /// Each part of the region, about `step` wide, has the price of the nearest of these points, from 0 to 1. The disks
    /// hold so little of the priced measure that the rest of it stays uncovered. This bounds a share.
    Prices { step: Decimal, points: Vec<(DecimalPoint, Decimal)> },
}
