//! The Delaunay triangulation of the centers, from `spade`, and the Voronoi diagram that is its dual.

use geo_types::Coord;
use rayon::prelude::*;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::num::Planar;

/// After scaling to about 1, smaller coordinates are taken as zero. This keeps them in the range
/// where `spade` accepts them and its predicates are exact.
const NEGLIGIBLE: f64 = 1e-42;

/// Sites nearer to zero than this are scaled as if they reached it, so that scaling back cannot underflow.
const LEAST_MAGNITUDE: f64 = 1e-150;

struct Site {
    position: Point2<f64>,
    index: usize,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

/// A Delaunay triangulation. It has no constraint edges, so its dual is the Voronoi diagram.
pub struct Delaunay {
    triangulation: ConstrainedDelaunayTriangulation<Site>,
    /// The power of two by which the sites were divided.
    pub scale: f64,
}

impl Delaunay {
    /// A power of two near the magnitude of finite sites.
    fn scale_of(sites: &[Coord]) -> f64 {
        let magnitude = sites.iter().map(|site| site.magnitude()).fold(LEAST_MAGNITUDE, f64::max);
        // The exponent bits alone.
        f64::from_bits(magnitude.to_bits() & f64::INFINITY.to_bits())
    }

    /// Sets the negligible coordinates to zero, and returns a bound on how far that moves a site.
    pub fn flush(sites: &mut [Coord]) -> f64 {
        let negligible = NEGLIGIBLE * Self::scale_of(sites);
        for value in sites.iter_mut().flat_map(|site| [&mut site.x, &mut site.y]) {
            *value = if value.abs() < negligible { 0.0 } else { *value };
        }
        2.0 * negligible
    }

    /// Triangulates finite sites that were flushed. Of equal sites, one is kept.
    pub fn new(sites: &[Coord]) -> Self {
        let scale = Self::scale_of(sites);
        let sites = sites
            .iter()
            .enumerate()
            .map(|(index, site)| Site { position: Point2::new(site.x / scale, site.y / scale), index });
        let triangulation = ConstrainedDelaunayTriangulation::bulk_load(sites.collect());
        Self { triangulation: triangulation.expect("scaled and flushed sites are in spade's range"), scale }
    }

    /// Each triangle's corners, divided by `scale`.
    pub fn scaled_triangles(&self) -> impl IndexedParallelIterator<Item = [Coord; 3]> {
        let faces: Vec<_> = self.triangulation.fixed_inner_faces().collect();
        faces
            .into_par_iter()
            .map(|face| self.triangulation.face(face).positions().map(|Point2 { x, y }| Coord { x, y }))
    }
}

/// Who borders on whom.
#[derive(Debug)]
pub struct Voronoi {
    pub sites: Vec<Coord>,
    pub triangles: Vec<[usize; 3]>,
    /// The part of `neighbours` that belongs to each site, or `None` if an equal site stands for it.
    spans: Vec<Option<std::ops::Range<usize>>>,
    neighbours: Vec<usize>,
}

impl Voronoi {
    /// The sites must be finite.
    pub fn new(mut sites: Vec<Coord>) -> Self {
        Delaunay::flush(&mut sites);
        let delaunay = Delaunay::new(&sites);
        let mut spans = vec![None; sites.len()];
        let mut neighbours = Vec::with_capacity(6 * sites.len());
        for vertex in delaunay.triangulation.vertices() {
            let first = neighbours.len();
            neighbours.extend(vertex.out_edges().map(|edge| edge.to().data().index));
            spans[vertex.data().index] = Some(first..neighbours.len());
        }
        let triangles =
            delaunay.triangulation.inner_faces().map(|face| face.vertices().map(|vertex| vertex.data().index));
        Self { sites, triangles: triangles.collect(), spans, neighbours }
    }

    /// Whether the site has a cell, rather than an equal one that stands for it.
    pub fn has_cell(&self, site: usize) -> bool {
        self.spans[site].is_some()
    }

    pub fn neighbours(&self, site: usize) -> &[usize] {
        self.spans[site].clone().map_or(&[], |span| &self.neighbours[span])
    }

    /// The site whose cell holds the point, found by walking from `hint`.
    pub fn owner(&self, point: Coord, hint: usize) -> usize {
        let mut owner =
            if self.has_cell(hint) { hint } else { self.spans.iter().position(Option::is_some).unwrap_or(0) };
        // Rounding could lead the walk round in a circle.
        for _ in 0..self.sites.len() {
            match self.neighbours(owner).iter().find(|&&other| self.excess(point, owner, other) > 0.0) {
                Some(&nearer) => owner = nearer,
                None => break,
            }
        }
        owner
    }

    /// Half of how much the squared distance to `own` exceeds that to `other`. This form keeps its
    /// sign for sites that are an ulp apart.
    pub fn excess(&self, point: Coord, own: usize, other: usize) -> f64 {
        let (own, other) = (self.sites[own], self.sites[other]);
        (point - (own + other) / 2.0).dot(other - own)
    }

    /// The Voronoi vertex of a triangle; not finite if it is flat to rounding.
    pub fn vertex(&self, triangle: [usize; 3]) -> Coord {
        circumcenter(triangle.map(|site| self.sites[site]))
    }
}

/// The corners turned so that the widest comes first. From there a circumcenter is best conditioned.
pub fn widest_first([a, b, c]: [Coord; 3]) -> [Coord; 3] {
    let [facing_a, facing_b, facing_c] = [b - c, c - a, a - b].map(Planar::norm_squared);
    if facing_a >= facing_b && facing_a >= facing_c {
        [a, b, c]
    } else if facing_b >= facing_c {
        [b, c, a]
    } else {
        [c, a, b]
    }
}

pub fn circumcenter(corners: [Coord; 3]) -> Coord {
    let [a, b, c] = widest_first(corners);
    let (u, v) = (b - a, c - a);
    let area = 2.0 * u.cross(v);
    a + u.perp() * (v.norm_squared() / area) - v.perp() * (u.norm_squared() / area)
}
