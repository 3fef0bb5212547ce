//! The result document: a JSON file (RFC 8259) that carries its region, its centers and its proofs, so that it can be
//! re-checked alone. These types mirror its members, and numbers that a bound rests on keep their decimals.

mod bound;
mod layout;
mod models;
mod number;
mod properties;
mod role;

use std::ops::Range;
use std::sync::Arc;

use geo_types::{LineString, MultiPolygon};
use serde::{Deserialize, Serialize, de};

use self::bound::{BoundEntry, ProofEntry};
use self::layout::Layout;
use self::models::CoveredEntry;
pub use self::models::RouteEntry;
pub use self::number::Number;
pub use self::properties::Members;
use self::properties::PropertiesEntry;
pub use self::role::{ROLE, Role};
use crate::geometry::{CharacteristicPoint, rings_of};
use crate::proof::number::{Decimal, DecimalPoint};
use crate::proof::region::{Region, Window};
use crate::proof::{
    Centers, Covering, Objective, Placement, PointType, Problem, Radii, Sites, Stated, Surface, Verdict,
};
use crate::properties::Table;
use crate::quote::excerpt;

const FORMAT: &str = "diskcover/1";

/// Why text is no document.
pub enum Unreadable {
    /// It is broken, as this message says.
    Damaged(String),
    /// It states another format. This is the start of that format's name.
    Format(String),
}

/// The members of a result. An unknown member is refused, since it could be a statement that would go unchecked.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Document {
    format: String,
    pub region: RegionEntry,
    /// One for each point of the region.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    weights: Option<Vec<Number>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sites: Option<RegionEntry>,
    pub centers: Vec<[Number; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sizes: Option<Vec<Number>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ranges: Option<Vec<Number>>,
    /// One for each center. Nothing is proved of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    properties: Option<PropertiesEntry>,
    /// The names of those properties in order, where the rows do not tell it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    columns: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fold: Option<usize>,
    /// How many of the first centers were given rather than found.
    #[serde(default, skip_serializing_if = "num_traits::Zero::is_zero")]
    pub fixed: usize,
    /// Whether the centers that are not fixed lie in the region.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub inside: bool,
    pub radius: RadiusEntry,
    pub witness: WitnessEntry,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub claim: Option<ClaimEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    covered: Option<CoveredEntry>,
    /// The proof that no choice of sites covers at the claimed radius.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unreachable: Option<ProofEntry>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub route: Option<RouteEntry>,
    #[serde(default)]
    pub precision: PrecisionEntry,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub points: Option<Vec<PointEntry>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub zones: Option<Vec<ZoneEntry>>,
    /// A lower bound on the number of new disks of the claimed radius.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fewest: Option<BoundEntry<usize>>,
    /// A lower bound on the optimal radius.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub optimum: Option<BoundEntry<Number>>,
    /// One for each point of the region. Nothing is proved of them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    region_properties: Option<PropertiesEntry>,
    /// The names of those properties in order, where the rows do not tell it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    region_columns: Option<Vec<String>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RegionEntry {
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    window: Option<[Number; 4]>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    geographic: bool,
    /// For sites with lines, how far from them a center may be.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    within: Option<Number>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RadiusEntry {
    pub lower: Number,
    pub upper: Number,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WitnessEntry {
    pub point: [f64; 2],
    #[serde(rename = "type", with = "PointTypeName")]
    pub point_type: PointType,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClaimEntry {
    pub radius: Number,
    #[serde(with = "VerdictName")]
    pub verdict: Verdict,
}

/// What was asked of the checker: a tolerance of the fast one, or digits of the exact one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PrecisionEntry {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub digits: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PointEntry {
    pub point: [f64; 2],
    #[serde(rename = "type", with = "PointTypeName")]
    pub point_type: PointType,
    pub distance: f64,
    pub centers: Vec<usize>,
}

/// A zone's polygons, each as its rings, as in the coordinates of a GeoJSON MultiPolygon.
pub type ZoneEntry = Vec<Vec<Vec<[f64; 2]>>>;

#[derive(Serialize, Deserialize)]
#[serde(remote = "PointType")]
#[expect(clippy::upper_case_acronyms, reason = "Roman numerals")]
enum PointTypeName {
    I,
    II,
    III,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Verdict", rename_all = "lowercase")]
enum VerdictName {
    Covers,
    Fails,
    Undecided,
}

/// Whether the text is JSON with our `format` or with any beside a `region`, and without GeoJSON's `type`, or is broken
/// JSON that starts as a result does.
pub fn is_document(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Keys {
        format: Option<serde_json::Value>,
        region: Option<de::IgnoredAny>,
        r#type: Option<de::IgnoredAny>,
    }
    let text = text.trim_start_matches('\u{feff}').trim_start();
    text.strip_prefix('{').is_some_and(|members| {
        match Keys::deserialize(&mut serde_json::Deserializer::from_str(text)) {
            Ok(Keys { format: Some(format), region, r#type: None }) => {
                region.is_some() || format.as_str().is_some_and(|name| name.starts_with("diskcover"))
            }
            Ok(_) => false,
            Err(_) => members.trim_start().starts_with("\"format\""),
        }
    })
}

impl RegionEntry {
    fn of(region: &Region, within: Option<&Decimal>) -> Self {
        Self {
            text: region.to_string(),
            window: region.window().map(|sides| sides.clone().map(Number)),
            geographic: region.surface() == Surface::Earth,
            within: within.cloned().map(Number),
        }
    }

    pub fn window(&self) -> Option<Window> {
        self.window.clone().map(|sides| sides.map(|side| side.0))
    }

    pub fn surface(&self) -> Surface {
        if self.geographic { Surface::Earth } else { Surface::Plane }
    }
}

impl Document {
    pub fn parse(text: &str) -> Result<Self, Unreadable> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
        }
        let text = text.trim_start_matches('\u{feff}');
        let damaged = |error: serde_json::Error| Unreadable::Damaged(error.to_string().replace(char::is_control, " "));
        let Header { format } = serde_json::from_str(text).map_err(damaged)?;
        if format != FORMAT {
            return Err(Unreadable::Format(excerpt(&format)));
        }
        let document: Self = serde_json::from_str(text).map_err(damaged)?;
        let count = document.centers.len();
        let faults = [
            (document.fixed > count, "`fixed` counts more centers than there are"),
            (document.sizes.is_some() && document.ranges.is_some(), "it has both `sizes` and `ranges`"),
            (
                document.properties.as_ref().is_some_and(|rows| rows.0.row_count() != count),
                "`properties` are not one for each center",
            ),
            (document.sites.is_some() && document.inside, "it has both `sites` and `inside`"),
            (
                document.sites.iter().flat_map(|sites| &sites.within).any(|within| within.0 < 0.into()),
                "`within` is negative",
            ),
            (
                document.covered.as_ref().is_some_and(|own| own.most.is_some() != own.proof.is_some()),
                "`most` and its `proof` must come together",
            ),
            (document.region.within.is_some(), "only `sites` have a `within`"),
            (
                document.claim.is_some() && document.covered.as_ref().is_some_and(|own| own.wanted.is_some()),
                "it has both a `claim` and a `wanted` share",
            ),
        ];
        faults
            .into_iter()
            .find(|fault| fault.0)
            .map_or(Ok(document), |fault| Err(Unreadable::Damaged(fault.1.to_owned())))
    }

    /// The records of the centers in a range.
    pub fn center_records(&self, range: Range<usize>) -> Table {
        self.properties.as_ref().map(|entry| entry.table(self.columns.as_deref(), range)).unwrap_or_default()
    }

    /// The records of the region's points.
    pub fn region_records(&self) -> Table {
        let table = |entry: &PropertiesEntry| entry.table(self.region_columns.as_deref(), 0..entry.0.row_count());
        self.region_properties.as_ref().map(table).unwrap_or_default()
    }

    /// The names of a table's columns must differ.
    pub fn set_records(&mut self, centers: &Arc<Table>, region: &Arc<Table>) {
        let entry = |table: &Arc<Table>| (!table.names().is_empty()).then(|| PropertiesEntry(table.clone()));
        self.properties = entry(centers);
        self.columns = self.properties.as_ref().and_then(PropertiesEntry::columns);
        self.region_properties = entry(region);
        self.region_columns = self.region_properties.as_ref().and_then(PropertiesEntry::columns);
    }

    /// Moves the centers out, as there may be millions.
    pub fn take_centers(&mut self) -> Vec<DecimalPoint> {
        std::mem::take(&mut self.centers).into_iter().map(|pair| pair.map(|number| number.0)).collect()
    }

    /// The document's statements, in the form that the checker tests. `centers` are those that `take_centers` moved
    /// out.
    pub fn stated(
        &self,
        mut region: Region,
        sites: Option<Region>,
        mut centers: Centers,
    ) -> Result<Stated, Unreadable> {
        let decimals = |numbers: &[Number]| numbers.iter().map(|number| number.0.clone()).collect();
        let damaged = |error: &dyn std::error::Error| Unreadable::Damaged(error.to_string());
        if let Some(entry) = &self.region_properties
            && region.listed_points().is_none_or(|points| points.len() != entry.0.row_count())
        {
            return Err(Unreadable::Damaged("`region_properties` are not one for each point".to_owned()));
        }
        if let Some(weights) = &self.weights {
            region = region.with_weights(decimals(weights)).map_err(|error| damaged(&error))?;
        }
        for (kind, values) in [(Radii::Sizes, &self.sizes), (Radii::Ranges, &self.ranges)] {
            if let Some(values) = values {
                centers = centers.with_radii(kind, decimals(values)).map_err(|error| damaged(&error))?;
            }
        }
        let new_count = centers.count() - self.fixed;
        let objective = match (&self.claim, &self.covered, centers.sizes()) {
            (Some(claim), ..) => Objective::FewestDisks(claim.radius.0.clone()),
            (_, Some(covered), _) => match &covered.wanted {
                Some(wanted) => Objective::FewestForShare(covered.radius.0.clone(), wanted.0.clone()),
                None => Objective::LargestShare(new_count, covered.radius.0.clone()),
            },
            (.., Some(sizes)) => Objective::LeastScale(sizes[self.fixed..].to_vec()),
            _ => Objective::LeastRadius(new_count),
        };
        let within = self.sites.as_ref().and_then(|sites| sites.within.clone()).map(|within| within.0);
        let placement = match sites {
            Some(sites) => Placement::Sites(Sites::new(sites).with_tolerance(within)),
            None if self.inside => Placement::Inside,
            None => Placement::Anywhere,
        };
        let problem = Problem::new(region, objective).with_placement(placement).with_fold(self.fold.unwrap_or(1));
        Ok(Stated {
            problem: centers.picked(0..self.fixed).into_iter().fold(problem, Problem::with_fixed),
            centers,
            covered: self.covered.as_ref().map(CoveredEntry::stated),
            unreachable: self.unreachable.clone().map(ProofEntry::into),
            lower: self.radius.lower.0.clone(),
            upper: self.radius.upper.0.clone(),
            verdict: self.claim.as_ref().map(|claim| claim.verdict),
            optimum: self.optimum.as_ref().map(|entry| (entry.lower.0.clone(), entry.proof())),
            fewest: self.fewest.as_ref().map(|entry| (entry.lower, entry.proof())),
        })
    }

    pub fn of(covering: &Covering, points: Option<&[CharacteristicPoint]>, zones: Option<&[MultiPolygon]>) -> Self {
        let bracket = covering.radius();
        let witness = covering.witness();
        let precision = covering.precision();
        let numbers = |values: &[Decimal]| values.iter().cloned().map(Number).collect();
        let point_entry = |point: &CharacteristicPoint| PointEntry {
            point: point.point.into(),
            point_type: point.point_type,
            distance: point.distance,
            centers: point.centers.clone(),
        };
        Self {
            format: FORMAT.to_owned(),
            region: RegionEntry::of(covering.region(), None),
            weights: covering.region().weights().map(numbers),
            sites: covering.problem().sites().map(|sites| RegionEntry::of(sites.region(), sites.tolerance())),
            sizes: covering.centers().sizes().map(numbers),
            ranges: covering.centers().ranges().map(numbers),
            properties: None,
            columns: None,
            region_properties: None,
            region_columns: None,
            fold: Some(covering.problem().fold()).filter(|fold| *fold != 1),
            covered: CoveredEntry::of(covering),
            unreachable: covering.unreachable().cloned().map(ProofEntry::from),
            route: None,
            centers: covering.centers().decimals().iter().map(|center| center.clone().map(Number)).collect(),
            fixed: covering.fixed_count(),
            inside: covering.is_inside(),
            radius: RadiusEntry { lower: Number(bracket.lower().clone()), upper: Number(bracket.upper().clone()) },
            witness: WitnessEntry { point: witness.point.into(), point_type: witness.point_type },
            claim: covering
                .claim()
                .map(|claim| ClaimEntry { radius: Number(claim.radius.clone()), verdict: claim.verdict }),
            precision: PrecisionEntry {
                tolerance: precision.digits().is_none().then(|| precision.tolerance()),
                digits: precision.digits(),
            },
            points: points.map(|points| points.iter().map(point_entry).collect()),
            zones: zones.map(|zones| zones.iter().map(zone_entry).collect()),
            fewest: covering.fewest().map(|fewest| BoundEntry::new(fewest.lower, &fewest.proof)),
            optimum: covering.optimum().map(|optimum| BoundEntry::new(Number(optimum.lower.clone()), &optimum.proof)),
        }
    }

    /// One member a line, and one item a line in its lists.
    pub fn to_json(&self) -> String {
        let mut bytes = Vec::new();
        let written = self.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, Layout::default()));
        written.expect("a document has only string keys, and memory takes every write");
        String::from_utf8(bytes).expect("JSON is UTF-8") + "\n"
    }
}

pub fn zone_entry(zone: &MultiPolygon) -> ZoneEntry {
    let ring = |ring: &LineString| ring.coords().map(|&vertex| vertex.into()).collect();
    zone.iter().map(|polygon| rings_of(polygon).map(ring).collect()).collect()
}
