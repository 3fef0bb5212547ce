//! The checker in floats: joins the bounds from the boundary and the interior, and rounds them outward.

use geo_types::Coord;

use super::interior::{self, InteriorBound};
use super::rim::{self, Goal};
use super::sites::{Field, Sites};
use super::{Bracket, Verdict, Witness};
use crate::dirichlet::{Centers, Delaunay, PointType};
use crate::num::{Decimal, Interval, Rounding};
use crate::region::{Anchor, Boundary, Region};

/// The share of the tolerance that refinement aims at. The rest is left for rounding.
const REFINED_SHARE: f64 = 0.8;

/// Digits printed beyond those that the tolerance asks for.
const SPARE_DIGITS: f64 = 3.0;

/// Digits that tell any two floats apart.
const ALL_DIGITS: usize = 17;

/// Centers tie for the witness within this many widths of the bracket, but at most this share of the radius.
const TIE_WIDTHS: f64 = 8.0;
const WIDEST_TIE: f64 = 1e-3;

/// From this many centers on, the triangulation and the k-d tree are built side by side.
const PARALLEL: usize = 4096;

/// The farthest point of the region that is proved so far.
pub struct Farthest {
    pub lower: f64,
    point: Coord,
}

impl Farthest {
    /// Takes the anchor if it is farther, and says whether it was.
    pub fn offer(&mut self, field: &Field, anchor: Anchor) -> bool {
        let lower =
            (Interval::point(field.nearest.distance_at_least(anchor.point)) + Interval::new(-anchor.error, 0.0)).lo;
        let is_farther = lower > self.lower;
        if is_farther {
            *self = Self { lower, point: anchor.point };
        }
        is_farther
    }
}

pub fn bracket<B: Boundary>(
    region: &Region,
    boundary: &B,
    centers: &Centers,
    tolerance: f64,
    marks: &[Decimal],
) -> (Bracket, Witness) {
    let sites = Sites::new(region.to_local(centers.decimals()), boundary.bounds());
    let (triangulate, index) = (|| Delaunay::new(&sites.points), || Field::new(&sites.points));
    let (delaunay, field) =
        if sites.points.len() < PARALLEL { (triangulate(), index()) } else { rayon::join(triangulate, index) };

    let mut farthest = Farthest { lower: 0.0, point: boundary.some_anchor().point };
    farthest.offer(&field, boundary.some_anchor());
    let InteriorBound { upper: inner, blur } = interior::bound(boundary, &field, &delaunay, &mut farthest);

    // The covering radius moves no more than the centers and the region do.
    let slack = (Interval::point(sites.slack) + boundary.slack()).hi;
    let reserve = 2.0 * slack + blur;
    let mut upper = sites.reach;
    let mut refine = |goal: Goal, digits: usize| {
        let outer = Interval::new(0.0, rim::bound(boundary, &field, &goal, &mut farthest)) + blur;
        upper = upper.min((outer.max(Interval::new(0.0, inner)) + slack).hi);
        let lower = (Interval::point(farthest.lower) - slack).lo.max(0.0);
        Bracket {
            lower: Decimal::rounded(lower, digits, Rounding::Down),
            upper: Decimal::rounded(upper, digits, Rounding::Up),
        }
    };

    let digits = ((SPARE_DIGITS - tolerance.log10()).round() as usize).min(ALL_DIGITS);
    let mut bracket = refine(
        Goal { tolerance: REFINED_SHARE * tolerance, reserve, enough_below: 0.0, enough_above: f64::INFINITY },
        digits,
    );
    for mark in marks {
        if bracket.verdict(mark) == Verdict::Undecided {
            let near = mark.enclosure().widened(4.0 * (slack + blur + f64::EPSILON * mark.to_f64()));
            bracket =
                refine(Goal { tolerance: 0.0, reserve, enough_below: near.lo, enough_above: near.hi }, ALL_DIGITS);
        }
    }

    let tie = (TIE_WIDTHS * (upper - farthest.lower + slack)).min(WIDEST_TIE * upper);
    let mut nearest = Vec::new();
    field.nearest.within(farthest.point, field.nearest.find(farthest.point).1.sqrt() + tie, |site| {
        nearest.push(sites.points[site])
    });
    (bracket, Witness { point: region.to_world_roughly(farthest.point), point_type: PointType::of(nearest) })
}
