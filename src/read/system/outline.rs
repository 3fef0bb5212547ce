//! Converts a projected region to longitude and latitude. An edge that is straight on the map is curved there, so it is
//! halved until its pieces follow that curve.

use geo_types::Coord;

use super::conversion::{Conversion, metres_between, rounded_place};
use super::kind::System;
use crate::geometry::antimeridian::beside;
use crate::limits::MAX_VERTICES;
use crate::proof::earth::METRES_PER_DEGREE;
use crate::proof::number::{BoundingBox, Decimal, DecimalPoint};
use crate::proof::region::{Geometry, RegionError};
use crate::read::figure::Figure;
use crate::read::flaws::winding;
use crate::read::system_note::MAX_CONVERTED_DEVIATION;
use crate::read::{ReadError, SystemNote};

/// A piece is measured at these shares of its length. Between them it may be a little farther off.
const SAMPLES: [f64; 3] = [0.5, 0.25, 0.75];

/// The deviation in metres that a piece may have at its samples.
const MAX_SAMPLED_DEVIATION: f64 = 0.8 * MAX_CONVERTED_DEVIATION;

/// A piece of more degrees of longitude than this is halved, so that it is read the way that it runs.
const MAX_PIECE_WIDTH: f64 = 20.0;

/// An edge that is still off after this many halvings jumps, and so leaves the map.
const MAX_HALVINGS: u32 = 40;

impl System {
    /// The geometry in degrees on WGS 84, if this is a projection.
    pub fn unprojected(&self, geometry: &Geometry) -> Result<Option<(Geometry, SystemNote)>, ReadError> {
        let Self::Planar(grid) = self else { return Ok(None) };
        let bounds = BoundingBox::enclosing(geometry.chains().flatten().map(Decimal::nearest_point));
        let Some(bounds) = bounds else { return Ok(None) };
        let conversion = Conversion::from(self, bounds.center()).ok_or(ReadError::Unconvertible(grid.name.clone()))?;
        let mut tracer = Tracer { conversion: &conversion, name: &grid.name, vertices: 0 };
        let mut converted = Geometry::default();
        for rings in &geometry.polygons {
            converted.add_polygon(rings.iter().map(|ring| tracer.ring(ring)).collect::<Result<_, _>>()?);
        }
        for line in &geometry.lines {
            converted.add_line(tracer.chain(line)?);
        }
        let places = converted.chains().flatten().map(Decimal::nearest_point);
        let metres = conversion.accuracy_over(places).map(|accuracy| accuracy.ceil() as u32);
        Ok(Some((converted, SystemNote::RegionConverted { name: grid.name.clone(), metres })))
    }
}

struct Tracer<'a> {
    conversion: &'a Conversion,
    name: &'a str,
    vertices: usize,
}

/// A point of the map, and its place.
type Node = (Coord, Coord);

impl Tracer<'_> {
    fn off_map(&self, point: Coord) -> ReadError {
        ReadError::OffMap { point, system: self.name.to_owned() }
    }

    fn node(&self, point: Coord) -> Result<Node, ReadError> {
        Ok((point, self.conversion.to_wgs_84(point).ok_or_else(|| self.off_map(point))?))
    }

    /// A ring round the Earth is read as holding the nearer pole, so it must hold that pole on the map.
    fn ring(&mut self, ring: &[DecimalPoint]) -> Result<Vec<DecimalPoint>, ReadError> {
        let converted = self.chain(ring)?;
        let pole = Figure::of(&converted, true).pole.and_then(|y| self.conversion.of_wgs_84(Coord { x: 0.0, y: -y }));
        match pole.filter(|pole| winding(&Figure::of(ring, false).vertices, *pole) != 0) {
            Some(far_pole) => Err(self.off_map(far_pole)),
            None => Ok(converted),
        }
    }

    fn chain(&mut self, chain: &[DecimalPoint]) -> Result<Vec<DecimalPoint>, ReadError> {
        let mut from = self.node(Decimal::nearest_point(&chain[0]))?;
        let mut places = vec![rounded_place(from.1)];
        for vertex in &chain[1..] {
            let mut ends = vec![(self.node(Decimal::nearest_point(vertex))?, 0)];
            while let Some((to, halvings)) = ends.pop() {
                if self.is_straight(from, to)? {
                    places.push(rounded_place(to.1));
                    from = to;
                } else if halvings < MAX_HALVINGS {
                    ends.extend([(to, halvings + 1), (self.node((from.0 + to.0) / 2.0)?, halvings + 1)]);
                } else {
                    return Err(self.off_map(to.0));
                }
                if self.vertices + places.len() > MAX_VERTICES {
                    return Err(RegionError::TooManyVertices.into());
                }
            }
        }
        self.vertices += places.len();
        Ok(places)
    }

    fn is_straight(&self, from: Node, to: Node) -> Result<bool, ReadError> {
        let end = beside(from.1, to.1);
        let is_at_pole = |place: Coord| (90.0 - place.y.abs()) * METRES_PER_DEGREE < MAX_SAMPLED_DEVIATION / 4.0;
        if (end.x - from.1.x).abs() > MAX_PIECE_WIDTH && !(is_at_pole(from.1) && is_at_pole(end)) {
            return Ok(false);
        }
        for share in SAMPLES {
            let on_edge = from.1 + (end - from.1) * share;
            let on_curve = self.node(from.0 + (to.0 - from.0) * share)?.1;
            if metres_between(on_edge, on_curve) > MAX_SAMPLED_DEVIATION {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
