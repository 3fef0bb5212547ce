//! A certified covering, ready to be written out.

use std::sync::Arc;

use geo_types::MultiPolygon;

use super::labels::{percent, spell_length};
use crate::geometry::{CharacteristicPoint, characteristic_points, dirichlet_zones};
use crate::proof::number::{Decimal, DecimalPoint};
use crate::proof::region::Region;
use crate::proof::{Covering, Radii};
use crate::properties::{Properties, Table};

/// A covering, to be written as a result document, for a GIS or as a picture.
///
/// ```
/// use diskcover::{Precision, Report, verify};
/// let covering = verify(&"disk".parse()?, &"0.5 0\n-0.5 0".parse()?, Precision::default())?;
/// assert!(Report::new(&covering).with_zones().to_svg().starts_with("<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report<'a> {
    pub(super) covering: &'a Covering,
    pub(super) points: Option<Vec<CharacteristicPoint>>,
    zones: Option<Vec<MultiPolygon>>,
    pub(super) center_records: Records,
    /// The records of the region's points.
    pub(super) point_records: Records,
    route_length: Option<f64>,
}

/// The user's own columns, with a row for each feature.
#[derive(Clone, Debug, Default)]
pub(super) struct Records {
    pub table: Arc<Table>,
    name_columns: Vec<usize>,
}

impl Records {
    fn new(table: Arc<Table>) -> Self {
        Self { name_columns: table.name_columns(), table }
    }

    /// What the feature at an index is called.
    pub fn name_of(&self, index: usize) -> Option<&str> {
        self.name_columns.iter().find_map(|column| self.table.cell(index, *column)).map(|cell| cell.text)
    }
}

impl<'a> Report<'a> {
    /// A report of all that is proved about a covering.
    pub fn new(covering: &'a Covering) -> Self {
        Self {
            covering,
            points: None,
            zones: None,
            center_records: Records::default(),
            point_records: Records::default(),
            route_length: None,
        }
    }

    /// Adds the [`characteristic_points`].
    #[must_use]
    pub fn with_points(self) -> Self {
        Self { points: Some(characteristic_points(self.covering.region(), self.covering.centers())), ..self }
    }

    /// Adds the [`dirichlet_zones`].
    #[must_use]
    pub fn with_zones(self) -> Self {
        Self { zones: Some(dirichlet_zones(self.covering.region(), self.covering.centers())), ..self }
    }

    /// Gives the centers and the region's points the names and the other columns that they came with.
    #[must_use]
    pub fn with_properties(self, properties: &Properties) -> Self {
        let points = properties.of_points();
        let count = self.covering.region().listed_points().map(|points| points.len());
        let points = if count == Some(points.row_count()) { points.clone() } else { Arc::default() };
        let centers = properties.of_centers(self.covering).into();
        Self { center_records: Records::new(centers), point_records: Records::new(points), ..self }
    }

    /// Adds the round trip through the new centers in their order, which [`Solver::route`](crate::Solver::route) makes
    /// short.
    #[must_use]
    pub fn with_route(self) -> Self {
        let new = &self.covering.centers().decimals()[self.covering.fixed_count()..];
        Self { route_length: Some(round_trip_length(self.covering.region(), new)), ..self }
    }

    /// The length of that round trip, to rounding, if it was added.
    pub fn route_length(&self) -> Option<f64> {
        self.route_length
    }

    /// The stops of the round trip, with the first one again at the end. There are none if it has no length.
    pub(super) fn route(&self) -> Vec<DecimalPoint> {
        let new = &self.covering.centers().decimals()[self.covering.fixed_count()..];
        new.iter().chain(new.first()).filter(|_| self.route_length > Some(0.0)).cloned().collect()
    }

    /// The radius that the disks are shown with: the upper bound, unless the result is about a given one.
    pub(super) fn shown_radius(&self) -> &Decimal {
        let covering = self.covering;
        let is_given =
            covering.covered().is_some() || covering.is_impossible() || covering.centers().ranges().is_some();
        covering.problem().objective().radius().filter(|_| is_given).unwrap_or(covering.radius().upper())
    }

    pub(super) fn radius_of(&self, center: usize) -> Decimal {
        self.covering.centers().radius_of(center, self.shown_radius())
    }

    /// The characteristic points, if they were added.
    pub fn points(&self) -> Option<&[CharacteristicPoint]> {
        self.points.as_deref()
    }

    /// The Dirichlet zones, if they were added.
    pub fn zones(&self) -> Option<&[MultiPolygon]> {
        self.zones.as_deref()
    }

    /// Such as `12 disks of radius 48.5 km`.
    pub(super) fn caption(&self) -> String {
        let count = self.covering.centers().count();
        let disks = if count == 1 { "disk" } else { "disks" };
        let radius = spell_length(self.covering.problem().surface(), self.shown_radius());
        let mut caption = match self.covering.centers().radii() {
            None => format!("{count} {disks} of radius {radius}"),
            Some((Radii::Sizes, _)) => format!("{count} {disks} of their sizes times {radius}"),
            Some((Radii::Ranges, _)) => format!("{count} {disks} of their own ranges"),
        };
        let fold = self.covering.problem().fold();
        caption.extend((fold > 1).then(|| format!(", {fold}-fold")));
        caption.extend(
            self.covering.covered().map(|covered| format!(", {} covered", percent(covered.share().lower(), 4))),
        );
        caption
    }
}

/// The length of the round trip through some points in their order, to rounding.
pub fn round_trip_length(region: &Region, stops: &[DecimalPoint]) -> f64 {
    let stops = region.to_local(stops);
    let legs = stops.iter().zip(stops.iter().cycle().skip(1));
    legs.map(|(from, to)| region.surface().estimate_distance(*from, *to)).fold(0.0, |sum, leg| sum + leg)
}
