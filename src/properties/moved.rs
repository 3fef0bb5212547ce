//! Tells which center each one of a start has become, once a search has moved them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::proof::Surface;
use crate::proof::number::{Decimal, DecimalPoint};

/// Each start is looked up at most about this often on average. Only starts that crowd far from all centers need more.
const MAX_TRIES: usize = 64;

/// Pairs of the index of a start and that of a center, one to one. The nearest two are paired first, and so on.
pub fn nearest_pairs(surface: Surface, starts: &[&DecimalPoint], centers: &[&DecimalPoint]) -> Vec<(usize, usize)> {
    let located = centers.iter().enumerate().map(|(index, center)| GeomWithData::new(position(surface, center), index));
    let mut unpaired = RTree::bulk_load(located.collect());
    // Each start waits under a lower bound on its squared distance. The bits of such a float are in its order.
    let mut waiting: BinaryHeap<_> = (0..starts.len()).map(|start| Reverse((0, start))).collect();
    let mut tries_left = MAX_TRIES * starts.len();
    let mut pairs = Vec::new();
    while let Some(Reverse((bound, start))) = waiting.pop() {
        let mut neighbours = unpaired.nearest_neighbor_iter_with_distance_2(position(surface, starts[start]));
        let Some((&nearest, distance)) = neighbours.next() else { break };
        drop(neighbours);
        if distance.to_bits() > bound && tries_left > 0 {
            tries_left -= 1;
            waiting.push(Reverse((distance.to_bits(), start)));
        } else {
            pairs.push((start, nearest.data));
            unpaired.remove(&nearest);
        }
    }
    pairs
}

/// A point in space, where nearer means nearer on the surface too.
fn position(surface: Surface, point: &DecimalPoint) -> [f64; 3] {
    let point = Decimal::nearest_point(point);
    if surface == Surface::Plane {
        return [point.x, point.y, 0.0];
    }
    let (sin_longitude, cos_longitude) = pxfm::f_sincos(point.x.to_radians());
    let (sin_latitude, cos_latitude) = pxfm::f_sincos(point.y.to_radians());
    [cos_latitude * cos_longitude, cos_latitude * sin_longitude, sin_latitude]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_center_goes_to_the_nearer_of_two_starts() {
        let on_axis = |x: u32| [x.into(), 0.into()];
        let pairs = nearest_pairs(Surface::Plane, &[&on_axis(0), &on_axis(3)], &[&on_axis(2), &on_axis(9)]);
        assert_eq!(pairs, [(1, 0), (0, 1)]);
    }
}
