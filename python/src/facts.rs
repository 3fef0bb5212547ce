//! What is proved about a plan, as plain Python data. Decimals cross as text, and points as packed floats.

use diskcover::geo_types::Coord;
use diskcover::{Bracket, Covering, Decimal, Outcome, Placement, Problem, Recheck, Surface};
use pyo3::prelude::*;

use crate::plan::Plan;

/// What one proof shows.
#[derive(IntoPyObject)]
struct Proof {
    radius: (String, String),
    /// The radius and its verdict.
    claim: Option<(String, String)>,
    covered: Option<(String, String)>,
    /// The index of a center that is not where it must be, and whether that is proved.
    misplaced: Option<(usize, bool)>,
    outcome: &'static str,
}

#[derive(IntoPyObject)]
pub struct Facts {
    decimals: Proof,
    /// The second proof, if `rounding` is not enough.
    floats: Option<Proof>,
    rounding: f64,
    centers: Vec<u8>,
    witness: (f64, f64),
    fixed_count: usize,
    is_on_earth: bool,
    is_constrained: bool,
    is_tight: bool,
    tolerance: f64,
    /// The radius that was given, or that ranges are measured in.
    given_radius: Option<String>,
    /// As packed floats.
    sizes: Option<Vec<u8>>,
    ranges: Option<Vec<u8>>,
    radius_needed: Option<String>,
    count_needed: Option<usize>,
    most: Option<String>,
    is_impossible: bool,
    is_optimal: bool,
    route_length: Option<f64>,
    /// The names of the centers' own columns.
    columns: Vec<String>,
    /// A note on centers that stand on fixed ones.
    twins: Option<String>,
    /// What could not be confirmed in a saved result, and whether any of it is false.
    findings: Vec<String>,
    is_refuted: bool,
}

pub fn packed(points: impl IntoIterator<Item = Coord>) -> Vec<u8> {
    points.into_iter().flat_map(|Coord { x, y }| [x, y]).flat_map(f64::to_le_bytes).collect()
}

fn ends(bracket: &Bracket) -> (String, String) {
    (bracket.lower().to_string(), bracket.upper().to_string())
}

impl Proof {
    fn of(covering: &Covering) -> Self {
        Self {
            radius: ends(covering.radius()),
            claim: covering.claim().map(|claim| (claim.radius.to_string(), claim.verdict.to_string())),
            covered: covering.covered().map(|covered| ends(covered.share())),
            misplaced: covering.misplaced().map(|center| (center.index, center.is_proved)),
            outcome: match covering.outcome() {
                Outcome::Proved => "proved",
                Outcome::Undecided => "undecided",
                Outcome::Refuted => "refuted",
            },
        }
    }
}

impl Facts {
    pub fn of(
        plan: &Plan,
        asked: &Problem,
        rounding: f64,
        floats: Option<&Covering>,
        recheck: Option<&Recheck>,
        twins: Option<String>,
    ) -> Self {
        let covering = &plan.covering;
        let floats_of = |numbers: &[Decimal]| numbers.iter().flat_map(|number| number.to_f64().to_le_bytes()).collect();
        let findings = recheck.into_iter().filter(|recheck| !recheck.holds()).flat_map(Recheck::findings);
        Self {
            decimals: Proof::of(covering),
            floats: floats.map(Proof::of),
            rounding,
            centers: packed(covering.centers().to_floats()),
            witness: covering.witness().point.x_y(),
            fixed_count: covering.fixed_count(),
            is_on_earth: asked.surface() == Surface::Earth,
            is_constrained: *asked.placement() != Placement::Anywhere,
            is_tight: covering.is_tight(),
            tolerance: covering.precision().tolerance(),
            given_radius: covering.problem().objective().radius().map(Decimal::to_string),
            sizes: covering.centers().sizes().map(floats_of),
            ranges: covering.centers().ranges().map(floats_of),
            radius_needed: covering.radius_needed().map(Decimal::to_string),
            count_needed: covering.count_needed(),
            most: covering.covered().and_then(|covered| covered.most()).map(Decimal::to_string),
            is_impossible: covering.is_impossible(),
            is_optimal: covering.is_optimal(),
            route_length: plan.route_length(),
            columns: plan.properties.names().to_vec(),
            twins,
            findings: findings.map(|finding| finding.1).collect(),
            is_refuted: recheck.is_some_and(|recheck| !recheck.refuted.is_empty()),
        }
    }
}
