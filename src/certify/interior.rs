//! Bounds the distance at the local maxima inside the region.
//!
//! Such a maximum lies in the convex hull of its nearest sites, or a step away from them would
//! gain. So it is the circumcenter of a Delaunay triangle that is not obtuse.

use geo_types::Coord;
use rayon::prelude::*;

use super::fast::Farthest;
use super::sites::Field;
use crate::dirichlet::{Delaunay, widest_first};
use crate::num::{Cell, Interval, Truth};
use crate::region::{Anchor, Boundary};

/// Below this many triangles, threads cost more than they save.
const PARALLEL: usize = 4096;

/// The distance at an interior maximum is at most `upper`, or at most `blur` more than somewhere on the boundary.
#[derive(Clone, Copy, Debug, Default)]
pub struct InteriorBound {
    pub upper: f64,
    pub blur: f64,
}

/// A Voronoi vertex within `error` of `point`, at most `upper` from its sites.
struct Vertex {
    point: Coord,
    error: f64,
    upper: f64,
}

pub fn bound<B: Boundary>(
    boundary: &B,
    field: &Field,
    triangles: &[[usize; 3]],
    farthest: &mut Farthest,
) -> InteriorBound {
    let (scale, bounds) = (Delaunay::scale_of(field.points), boundary.bounds());
    let candidate = |triangle: &[usize; 3]| vertex(triangle.map(|site| field.points[site]), scale, bounds);
    let mut vertices: Vec<_> = triangles.par_iter().with_min_len(PARALLEL).filter_map(candidate).collect();
    vertices.par_sort_by(|a, b| b.upper.total_cmp(&a.upper));
    let mut bound = InteriorBound::default();
    for vertex in vertices {
        match boundary.contains(vertex.point) {
            // If the true vertex is in the region all the same, the boundary passes between the two.
            Truth::False => bound.blur = bound.blur.max(vertex.error),
            Truth::Unknown => bound.upper = bound.upper.max(vertex.upper),
            Truth::True => {
                bound.upper = bound.upper.max(vertex.upper);
                farthest.offer(field, Anchor { point: vertex.point, error: 0.0 });
                break;
            }
        }
    }
    bound
}

/// The circumcenter, unless the triangle is proved obtuse or the circumcenter is proved outside `bounds`.
///
/// Dividing by the power of two `scale` is exact, and keeps the cubes from overflow and underflow.
fn vertex(corners: [Coord; 3], scale: f64, bounds: Cell) -> Option<Vertex> {
    let [a, b, c] = widest_first(corners.map(|corner| corner / scale));
    let side = |end: Coord| (Interval::point(end.x) - a.x, Interval::point(end.y) - a.y);
    let ((ux, uy), (vx, vy)) = (side(b), side(c));
    if (ux * vx + uy * vy).hi < 0.0 {
        return None;
    }
    let (uu, vv) = (ux.square() + uy.square(), vx.square() + vy.square());
    let per_area = ((ux * vy - uy * vx) * 2.0).recip();
    let (dx, dy) = ((vy * uu - uy * vv) * per_area, (ux * vv - vx * uu) * per_area);
    let x = ((dx + a.x) * scale).intersection(bounds.x)?;
    let y = ((dy + a.y) * scale).intersection(bounds.y)?;
    let around = Cell { x, y };
    Some(Vertex {
        point: around.center(),
        error: around.radius(),
        upper: ((dx.square() + dy.square()).sqrt() * scale).hi,
    })
}
