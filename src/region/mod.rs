//! Regions: what they are, how their boundary is flattened with a certified error, and a float
//! sketch of them for the search and the pictures.

mod boundary;
mod curve;
mod definition;
mod error;
mod flatten;
mod implicit;
mod linear;
mod proximity;
mod shape;
mod sketch;

use std::collections::BTreeSet;

use geo_types::Coord;

pub(crate) use boundary::{Anchor, Boundary, Capsule};
pub(crate) use definition::{CurveFormula, Definition, Geometry};
pub use error::RegionError;
pub use flatten::Flattening;
pub(crate) use linear::Chain;
pub(crate) use shape::{SHAPE_NAMES, shape};
pub(crate) use sketch::{Place, Sketch, area_of, rings_of};

use crate::formula::{Atom, Condition, Expr, parse_condition};
use crate::num::{Cell, Decimal, DecimalPoint, Truth};

/// A closed, bounded, non-empty set of the plane.
///
/// Read one from text with [`str::parse`], or convert a `geo_types` geometry with [`TryFrom`].
///
/// ```
/// let ring: diskcover::Region = "1 <= x^2 + y^2 <= 4".parse()?;
/// assert!("y >= x^2".parse::<diskcover::Region>().is_err());
/// # Ok::<(), diskcover::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Region {
    /// The text of a shape, formula or curve. A geometry is its own description.
    text: Option<String>,
    window: Option<Window>,
    definition: Definition,
    /// All floats below are relative to this point, so that a small region far out keeps its digits.
    origin: DecimalPoint,
    body: Body,
}

/// A box `[x0, y0, x1, y1]` that a formula region is cut to.
pub type Window = [Decimal; 4];

/// The region in the form that floats can work on.
#[derive(Clone, Debug)]
pub(crate) enum Body {
    Linear(linear::Linear),
    Curve(curve::Curve),
    Implicit(implicit::Implicit),
}

/// Runs the same generic code on whichever [`Boundary`] a region has.
macro_rules! with_boundary {
    ($region:expr, |$boundary:ident| $code:expr) => {
        match $region.body() {
            $crate::region::Body::Linear($boundary) => $code,
            $crate::region::Body::Curve($boundary) => $code,
            $crate::region::Body::Implicit($boundary) => $code,
        }
    };
}
pub(crate) use with_boundary;

impl Region {
    /// The points that satisfy inequalities in x and y, and lie in the window if one is given.
    ///
    /// # Errors
    /// If the formula cannot be read, or the region is not proved to be bounded and non-empty.
    pub fn from_formula(text: &str, window: Option<Window>) -> Result<Self, RegionError> {
        let mut condition = parse_condition(text)?;
        if let Some([x0, y0, x1, y1]) = window.clone() {
            if x0 > x1 || y0 > y1 {
                return Err(RegionError::Window);
            }
            let sides = [(0, x0, x1), (1, y0, y1)].into_iter().flat_map(|(axis, low, high)| {
                let variable = Expr::variable(axis);
                [Atom::at_most(Expr::number(low), variable.clone()), Atom::at_most(variable, Expr::number(high))]
            });
            condition = Condition::All(sides.map(Condition::Atom).chain([condition]).collect());
        }
        Ok(Self { window, ..Self::new(Some(text), Definition::Formula(condition))? })
    }

    pub(crate) fn new(text: Option<&str>, definition: Definition) -> Result<Self, RegionError> {
        let mut origin = DecimalPoint::default();
        let body = match &definition {
            Definition::Geometry(geometry) => {
                origin = geometry.origin();
                Body::Linear(linear::Linear::of_geometry(geometry, &origin)?)
            }
            Definition::Polygon(vertices) => Body::Linear(linear::Linear::of_expressions(vertices)?),
            Definition::Disk(radius) => Body::Curve(curve::Curve::new(CurveFormula::ellipse(radius, radius))?),
            Definition::Curve(formula) => {
                let mut curve = curve::Curve::new(formula.clone())?;
                if definition::is_far_out(curve.bounds()) {
                    let [(x, rest_of_x), (y, rest_of_y)] = formula.coordinates.each_ref().map(Expr::split_constant);
                    curve = curve::Curve::new(CurveFormula { coordinates: [rest_of_x, rest_of_y], ..formula.clone() })?;
                    origin = [x, y];
                }
                Body::Curve(curve)
            }
            Definition::Formula(condition) => {
                let mut implicit = implicit::Implicit::new(condition.clone())?;
                if let Some(near) = definition::round_origin(implicit.bounds())
                    && let Ok(moved) = implicit::Implicit::new(condition.measured_from(&near))
                {
                    (origin, implicit) = (near, moved);
                }
                Body::Implicit(implicit)
            }
        };
        Ok(Self { text: text.map(|text| text.trim().to_owned()), window: None, definition, origin, body })
    }

    pub(crate) fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    pub(crate) fn window(&self) -> Option<&Window> {
        self.window.as_ref()
    }

    pub(crate) fn definition(&self) -> &Definition {
        &self.definition
    }

    /// The region's points, if it is given as nothing but points.
    pub(crate) fn isolated_points(&self) -> Option<BTreeSet<&DecimalPoint>> {
        let Definition::Geometry(geometry) = &self.definition else { return None };
        geometry
            .chains()
            .all(|chain| chain.iter().all(|vertex| *vertex == chain[0]))
            .then(|| geometry.chains().flatten().collect())
    }

    pub(crate) fn body(&self) -> &Body {
        &self.body
    }

    /// A box that holds the region, relative to the origin.
    pub(crate) fn bounds(&self) -> Cell {
        with_boundary!(self, |boundary| boundary.bounds())
    }

    /// A box that holds the region where it is.
    #[cfg(feature = "exact")]
    pub(crate) fn world_bounds(&self) -> Cell {
        let Cell { x, y } = self.bounds();
        Cell { x: x + self.origin[0].enclosure(), y: y + self.origin[1].enclosure() }
    }

    pub(crate) fn contains(&self, local: Coord) -> Truth {
        with_boundary!(self, |boundary| boundary.contains(local))
    }

    /// The nearest floats of points, relative to the origin.
    pub(crate) fn to_local(&self, points: &[DecimalPoint]) -> Vec<Coord> {
        definition::relative_to(&self.origin, points)
    }

    /// The decimals of a point given relative to the origin.
    pub(crate) fn to_world(&self, [x, y]: &DecimalPoint) -> DecimalPoint {
        [x.plus(&self.origin[0]), y.plus(&self.origin[1])]
    }

    /// As `to_world`, to rounding.
    pub(crate) fn to_world_roughly(&self, local: Coord) -> Coord {
        local + Decimal::nearest_point(&self.origin)
    }
}
