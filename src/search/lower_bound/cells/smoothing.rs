//! Cuts a polygon back until a unit disk can roll round its outside and touch all of it. Lengths are radii.
//!
//! What remains is the plane less a union of disks. Their centers are all points far enough from the polygon, which
//! gives its morphological closing, and those of the `channels`.

use std::f64::consts::{FRAC_PI_2, TAU};

use geo::algorithm::buffer::{BufferStyle, LineCap, LineJoin};
use geo::orient::Direction;
use geo::{BooleanOps, Buffer, Contains, CoordsIter, Orient, Simplify};
use geo_types::{Coord, LineString, MultiLineString, MultiPolygon, Polygon};

use super::channels::{GREATEST_MISS, Segments, dig_notches};
use crate::geometry::rings_of;
use crate::proof::number::Planar;

/// The work of passing one vertex through a boolean operation.
pub(super) const OVERLAY_WORK: usize = 1_500;

/// The region's outline is thinned to this share of the clearance.
pub(super) const THINNING: f64 = 0.4;

/// The radius of the rolling disk is 1 and one of these numbers of clearances, since a round hole must be wider than a
/// disk and a step. The second is for the rare polygon that the checker refuses with the first.
pub const OVERSIZES: [f64; 2] = [6.0, 20.0];

/// Arcs and fans of spokes turn in steps of this times the root of the clearance. Their chords then sag by a quarter
/// of the clearance.
const ARC_ANGLE: f64 = 1.4;

/// The polygon is cut back by this many clearances: its own, what each approximation can take, and the sag of an arc.
const INSET: f64 = 1.0 + THINNING + GREATEST_MISS + NOISE + 0.25;

/// Straits are widened at most this many times. Each time may leave new corners.
const MAX_WIDENINGS: usize = 6;

/// The result is thinned to this share of the clearance, which drops the slivers between nearly equal arcs.
const NOISE: f64 = 0.1;

/// The disk that makes an edge is looked for this many steps of an arc from its end, where no other is as near.
const PROBE: f64 = 0.25;

/// A spoke whose disk misses the polygon by under this share of the clearance is taken to be in a strait.
const TIGHT: f64 = 0.25;

/// A smoothed polygon, with the angles of the spokes at each vertex of each ring.
pub struct Piece {
    pub polygon: Polygon,
    pub spokes: Vec<Vec<Vec<f64>>>,
}

/// The points within a distance of a shape, or at least minus that far inside it.
pub fn offset<S>(shape: &S, distance: f64, clearance: f64, work: &mut usize) -> MultiPolygon
where
    S: Buffer<Scalar = f64> + CoordsIter,
{
    let angle = ARC_ANGLE * clearance.sqrt();
    let style = BufferStyle::new(distance).line_join(LineJoin::Round(angle)).line_cap(LineCap::Round(angle));
    let result = shape.buffer_with_style(style);
    *work += (shape.coords_count() + result.coords_count()) * OVERLAY_WORK;
    result
}

/// The pieces that are left of a polygon, with a disk cut out around each of the `strays`.
pub fn smoothed(polygon: &Polygon, strays: &[Coord], oversize: f64, clearance: f64, work: &mut usize) -> Vec<Piece> {
    let radius = 1.0 + oversize * clearance;
    let cut = radius + INSET * clearance;
    let grown = offset(polygon, radius, clearance, work);
    let mut left = offset(&grown, -cut, clearance, work);
    let mut centers = Segments::around(&grown.0);
    let mut channels: Vec<_> = strays.iter().map(|stray| centers.dig([*stray; 2])).collect();
    channels.extend(dig_notches(polygon, &mut centers, radius, clearance, work));
    let mut pieces = Vec::new();
    for _ in 0..=MAX_WIDENINGS {
        if !channels.is_empty() {
            *work += left.coords_count() * OVERLAY_WORK;
            let dug = MultiLineString(std::mem::take(&mut channels));
            left = left.difference(&offset(&dug, cut, clearance, work));
        }
        // The middle of a bay can be left over too.
        left.0.retain(|piece| polygon.contains(&piece.exterior()[0]));
        let thinned = left.iter().map(|piece| piece.simplify(NOISE * clearance).orient(Direction::Default));
        let mut straits = Vec::new();
        pieces = thinned.map(|piece| with_spokes(piece, &centers, clearance, &mut straits, work)).collect();
        if straits.is_empty() {
            break;
        }
        channels.extend(straits.into_iter().map(|strait| centers.dig(strait)));
    }
    pieces
}

/// Gives each vertex a fan of spokes, from the disk that makes the edge before it to the one that makes the edge after.
/// Where a disk cannot roll from one to the other, the channel between them is added to `straits`.
fn with_spokes(
    polygon: Polygon,
    centers: &Segments,
    clearance: f64,
    straits: &mut Vec<[Coord; 2]>,
    work: &mut usize,
) -> Piece {
    let edges = Segments::around(std::slice::from_ref(&polygon));
    let step = ARC_ANGLE * clearance.sqrt();
    let mut fan = |vertex: Coord, neighbours: [Coord; 2]| {
        let ends = neighbours.map(|neighbour| {
            let probe = vertex + (neighbour - vertex) * (PROBE * step / (neighbour - vertex).norm()).min(0.5);
            probe + centers.way_from(probe, work)
        });
        let [first, last] = ends.map(|center| pxfm::f_atan2(center.y - vertex.y, center.x - vertex.x));
        let turn = (last - first + FRAC_PI_2).rem_euclid(TAU) - FRAC_PI_2;
        if turn.abs() <= step / 2.0 {
            return vec![first + turn / 2.0];
        }
        let count = (turn.abs() / step).ceil();
        let angle = |index| (first + turn * f64::from(index) / count).rem_euclid(TAU);
        let angles: Vec<_> = (0..=count as u32).map(angle).collect();
        let mut tips =
            angles.iter().map(|angle| pxfm::f_sincos(*angle)).map(|(y, x)| Coord { x, y } * (1.0 + clearance));
        if tips.any(|tip| edges.way_from(vertex + tip, work).norm() < 1.0 + TIGHT * clearance) {
            straits.push(ends);
        }
        angles
    };
    let mut spokes = Vec::new();
    for LineString(ring) in rings_of(&polygon) {
        let before = ring.iter().rev().skip(1).take(1).chain(ring);
        spokes.push(ring.windows(2).zip(before).map(|(edge, before)| fan(edge[0], [*before, edge[1]])).collect());
    }
    Piece { polygon, spokes }
}
