//! The Voronoi diagram of the centers, as the dual of their Delaunay triangulation.

use geo_types::Coord;

use super::{Delaunay, widest_first};
use crate::num::Planar;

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
        delaunay.for_each_site(|site, beside| {
            let first = neighbours.len();
            neighbours.extend(beside);
            spans[site] = Some(first..neighbours.len());
        });
        Self { sites, triangles: delaunay.triangles().collect(), spans, neighbours }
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

pub fn circumcenter(corners: [Coord; 3]) -> Coord {
    let [a, b, c] = widest_first(corners);
    let (u, v) = (b - a, c - a);
    let area = 2.0 * u.cross(v);
    a + u.perp() * (v.norm_squared() / area) - v.perp() * (u.norm_squared() / area)
}
