//! Lower bounds on the radius and on the count: they are never too high, they are near, and only true proofs pass.

mod cells;
mod diagrams;
mod trees;

use std::f64::consts::{PI, SQRT_2};
use std::time::Duration;

use crate::common::*;
use diskcover::geo_types::Coord;
use diskcover::{
    Centers, GapSearch, Precision, Recheck, Region, Report, SavedResult, Statement, chebyshev_center, verify,
};
use proptest::prelude::*;
use serde_json::{Value, json};

/// Lengths on WGS 84 in metres: a degree of the equator, a meridian from 80 degrees to the pole, and from the equator.
const EQUATOR_DEGREE: f64 = 6_378_137.0 * PI / 180.0;
const POLAR_ARC: f64 = 1_116_825.857_4;
const QUARTER_MERIDIAN: f64 = 10_001_965.729_4;

fn quick() -> GapSearch {
    GapSearch::new().effort(0.02)
}

fn thorough() -> GapSearch {
    GapSearch::new().effort(0.15)
}

/// Centers that are all at one point. Their radius is far above the optimum, so it cannot hold a false bound down.
fn heap(point: &str, count: usize) -> Centers {
    format!("{point}\n").repeat(count).parse().unwrap()
}

/// The bound for these centers, under rules that are written as members of a result document.
fn optimum(search: &GapSearch, region: &Region, centers: &Centers, rules: &str) -> f64 {
    let ruled = recheck(&document(region, centers, &format!(r#"{rules} "points": null"#))).covering;
    search.bound_radius(&ruled).radius_needed().unwrap().to_f64()
}

#[track_caller]
fn assert_near(search: &GapSearch, region: &Region, centers: &Centers, best: f64, share: f64) {
    assert_within(optimum(search, region, centers, ""), best, share);
}

#[track_caller]
fn assert_within(lower: f64, best: f64, share: f64) {
    assert!((share * best..=best).contains(&lower), "{lower} against {best}");
}

/// The result document of these centers, with more members written in as text.
fn document(region: &Region, centers: &Centers, members: &str) -> String {
    let covering = verify(region, centers, Precision::default()).unwrap();
    let json = Report::new(&covering).to_json();
    format!("{}, {members}}}", json.trim_end().strip_suffix('}').unwrap())
}

fn recheck(document: &str) -> Recheck {
    document.parse::<SavedResult>().unwrap().recheck(None).unwrap()
}

/// Whether a proof is accepted. Anything but that or its refusal fails the test.
#[track_caller]
fn accepts(region: &Region, centers: &Centers, rules: &str, lower: impl std::fmt::Display, proof: &str) -> bool {
    let found =
        recheck(&document(region, centers, &format!(r#"{rules} "optimum": {{"lower": {lower}, "proof": {proof}}}"#)));
    assert!(found.holds() || (found.refuted == [Statement::Optimum] && found.undecided.is_empty()), "{found:?}");
    found.holds()
}

fn weights(points: &str) -> String {
    format!(r#"{{"weights": {{"margin": 1e-12, "points": [{points}]}}}}"#)
}

fn groups(points: &str) -> String {
    format!(r#"{{"groups": {{"margin": 1e-12, "points": [{points}]}}}}"#)
}

#[test]
fn no_bound_is_above_a_proved_optimum() {
    let mut rows = csv::Reader::from_reader(include_str!("../../data/proved-radii.csv").as_bytes());
    let rows: Vec<(String, usize, f64)> = rows.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 24);
    for (shape, count, best) in rows {
        assert_near(&thorough(), &region(&shape), &heap("-1 -1", count), best, if count <= 2 { 0.99 } else { 0.9 });
    }
}

#[test]
fn the_papers_regions_get_within_a_tenth() {
    for ((text, centers, ..), reached) in PAPER.into_iter().zip([0.2950552, 0.2658328, 0.1580353, 0.1458988]) {
        assert_near(&thorough(), &region(text), &centers.parse().unwrap(), reached, 0.9);
    }
}

#[test]
fn one_or_two_disks_are_nearly_exact() {
    for (text, count, best) in [
        ("POLYGON ((0 0, 6 0, 3 4, 0 0))", 1, 25.0 / 8.0),
        ("ellipse:2,1", 1, 2.0),
        (QUARTIC, 1, SQRT_2.sqrt()),
        ("square", 2, 5_f64.sqrt() / 4.0),
        ("MULTIPOINT (0 0, 1 0, 5 5, 7 1, 2 2)", 3, SQRT_2),
    ] {
        assert_near(&quick(), &region(text), &heap("9 9", count), best, 1.0 - 1e-7);
    }
}

#[test]
fn many_disks_are_bounded_by_area_or_length() {
    // A hexagonal lattice of radius 0.01267 covers the square with 53 rows of 46 and 47 disks, which are 2,464.
    let (count, hexagonal) = (2500, (2.0 / 27_f64.sqrt() / 2500.0).sqrt());
    let lower = optimum(&quick(), &region("square"), &heap("0 0", count), "");
    assert!((0.97 * hexagonal..0.01267).contains(&lower), "{lower}");
    assert_near(&quick(), &region("LINESTRING (0 0, 3 4)"), &heap("0 0", 100), 0.025, 0.95);
}

#[test]
fn far_huge_and_tiny_regions_keep_their_bounds() {
    let far = "POLYGON ((1e15 1e15, 1000000000000006 1e15, 1000000000000006 1000000000000008, 1e15 1000000000000008))";
    assert_near(&quick(), &region(far), &heap("1e15 1e15", 1), 5.0, 1.0 - 1e-7);
    assert_near(&quick(), &region("(x - 1e9)^2 + y^2 <= 1"), &heap("1e9 1", 7), 0.5, 0.9);
    assert_near(&quick(), &region("square:1e99"), &heap("0 0", 4), SQRT_2 * 0.25e99, 0.99);
    assert_near(&quick(), &region("square:1e-90"), &heap("0 0", 4), SQRT_2 * 0.25e-90, 0.99);
}

#[test]
fn bounds_hold_on_the_earth() {
    let across = on_earth("LINESTRING (179 0, -179 0)");
    assert_near(&quick(), &across, &heap("170 0", 4), EQUATOR_DEGREE / 4.0, 0.995);
    let cap = on_earth("POLYGON ((-180 80, 180 80, 180 90, -180 90, -180 80))");
    assert_near(&quick(), &cap, &heap("0 70", 1), POLAR_ARC, 0.99);
    let globe = on_earth("POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))");
    assert_near(&thorough(), &globe, &heap("0 0", 2), QUARTER_MERIDIAN, 0.9);
    // Two points on the 80th parallel are held by a disk on the pole, far from both in longitude.
    let (pair, proof) = (on_earth("MULTIPOINT (0 80, 180 80)"), weights("[0, 80, 1], [180, 80, 1]"));
    assert!(accepts(&pair, &heap("0 0", 1), "", 0.99 * POLAR_ARC, &proof));
    assert!(!accepts(&pair, &heap("0 0", 1), "", POLAR_ARC, &proof));
}

#[test]
fn areas_on_the_earth_are_those_of_the_ellipsoid() {
    // The whole of WGS 84 has 510,065,622 square kilometres.
    let (globe, centers) = (on_earth("POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))"), heap("0 0", 100));
    let (by_area, proof) = ((510_065_622e6 / PI / 100.0).sqrt(), r#"{"area": {"step": 0.05}}"#);
    assert!(accepts(&globe, &centers, "", 0.999 * by_area, proof));
    assert!(!accepts(&globe, &centers, "", by_area, proof));
    assert!(!accepts(&globe, &centers, "", 1, r#"{"hexagons": {"step": 0.05}}"#));
    // A fixed disk covers this box across the antimeridian, on both sides of it.
    let (patch, beside) = (on_earth("POLYGON ((179 0, -179 0, -179 1, 179 1))"), heap("180 0.5", 1));
    assert!(accepts(&patch, &beside, r#""fixed": 1,"#, 100e3, r#"{"area": {"step": 0.002}}"#));
    assert!(!accepts(&patch, &beside, r#""fixed": 1,"#, 125e3, r#"{"area": {"step": 0.002}}"#));
}

#[test]
fn fixed_centers_stay() {
    let (square, centers) = (region("square"), "0.25 0.25\n0.75 0.75\n0 0\n0 0".parse().unwrap());
    assert_within(optimum(&quick(), &square, &centers, r#""fixed": 2,"#), SQRT_2 / 4.0, 0.9999);
    assert_within(optimum(&quick(), &square, &heap("0 0", 1), r#""fixed": 1,"#), SQRT_2, 0.9999);
    // Both ends need a disk of their own, but a fixed one holds the first.
    let (ends, proof) = (region("MULTIPOINT (0 0, 10 0)"), weights("[0, 0, 1], [10, 0, 1]"));
    assert!(accepts(&ends, &heap("0 1", 2), r#""fixed": 1,"#, 0.999, &proof));
    assert!(!accepts(&ends, &heap("0 1", 2), r#""fixed": 1,"#, 1, &proof));
}

#[test]
fn centers_inside_need_larger_disks() {
    let (frame, corner) = (region(FRAME), heap("0 0", 1));
    assert_within(optimum(&quick(), &frame, &corner, r#""inside": true,"#), 106_f64.sqrt(), 0.99);
    assert_near(&quick(), &frame, &corner, 50_f64.sqrt(), 0.9999);
    let proof =
        r#"{"weights": {"margin": 0, "step": 0.01, "points": [[0, 0, 1], [10, 0, 1], [10, 10, 1], [0, 10, 1]]}}"#;
    assert!(accepts(&frame, &corner, r#""inside": true,"#, 10.2, proof));
    assert!(!accepts(&frame, &corner, r#""inside": true,"#, 10.296, proof));
    assert!(!accepts(&frame, &corner, "", 10.2, proof));
}

#[test]
fn counts_are_bounded_and_rechecked() {
    // The square needs four disks under a radius of 0.5038 and five under 0.3535; the disk needs seven under 0.5559.
    for (text, radius, least) in
        [("square", "0.45", 4), ("square", "0.35", 5), ("disk", "0.5", 7), ("MULTIPOINT (0 0, 1 0, 2 0)", "0", 3)]
    {
        let (region, centers, radius) = (region(text), heap("0 0", 12), decimal(radius));
        let covering =
            quick().bound_count(&verify(&region, &centers, Precision::default()).unwrap().with_claim(&radius));
        assert_eq!(covering.count_needed(), Some(least), "{text}");
        let json = Report::new(&covering).to_json();
        assert_eq!(recheck(&json).covering.count_needed(), Some(least));
        assert_eq!(covering.with_claim(&decimal("9")).count_needed(), None);
        let mut raised: Value = serde_json::from_str(&json).unwrap();
        raised["fewest"]["lower"] = json!(least + 1);
        assert_eq!(recheck(&raised.to_string()).refuted, [Statement::Fewest]);
    }
}

#[test]
fn a_tie_proves_nothing() {
    let (rectangle, center) = (region("rect:6,8"), heap("0 0", 1));
    let (triangle, corners) = (region("POLYGON ((0 0, 6 0, 3 4, 0 0))"), "[0, 0], [6, 0], [3, 4]");
    for (region, proof, under, tie) in [
        (&rectangle, groups("[0, 0], [6, 8]"), "4.9999999999", "5"),
        (&rectangle, weights("[0, 0, 1], [6, 8, 1]"), "4.999999", "5"),
        (&triangle, groups(corners), "3.1249999999", "3.125"),
        (&triangle, weights(&corners.replace(']', ", 1]")), "3.1249999999", "3.125"),
    ] {
        assert!(accepts(region, &center, "", under, &proof), "{proof}");
        assert!(!accepts(region, &center, "", tie, &proof), "{proof}");
    }
}

#[test]
fn false_proofs_are_refused() {
    let (square, centers) = (region("square"), heap("0 0", 3));
    let corners = |last: &str| weights(&format!("[0, 0, 1], [1, 0, 1], [0, 1, 1], {last}"));
    assert!(accepts(&square, &centers, "", 0.49, &corners("[1, 1, 1]")));
    let heaviest = "[0, 0, 4294967295], [1, 0, 4294967295], [0, 1, 4294967295], [1, 1, 4294967295]";
    assert!(accepts(&square, &centers, "", 0.49, &weights(heaviest)));
    for proof in [
        corners("[1, 1, 0]"),
        corners("[1, 1, 2]"),
        corners("[1, 1, -1]"),
        corners("[1, 1, 0.9]"),
        corners("[1, 1, 4294967297]"),
        corners("[1, 1.000001, 1]"),
        corners("[1e299, 1, 1]"),
        corners("[1, 1, 1]").replace("1e-12", "-1"),
        corners("[1, 1, 1]").replace("1e-12", "0.1"),
        corners("[1, 1, 1]").replace("1e-12", "1e299"),
        weights(""),
        groups(""),
        groups("[0, 0], [1, 0], [0, 1], [0, 1]"),
        groups(&["[0, 0]"; 129].join(", ")),
        r#""none""#.to_owned(),
        r#"{"area": {"step": 0.01}}"#.to_owned(),
        r#"{"area": {"step": 0}}"#.to_owned(),
        r#"{"hexagons": {"step": 1e299}}"#.to_owned(),
    ] {
        assert!(!accepts(&square, &centers, "", 0.49, &proof), "{proof}");
    }
    assert!(!accepts(&square, &centers, "", "1e299", &corners("[1, 1, 1]")));
    // A point in a hole, or just outside a curve, is not in the region.
    assert!(!accepts(&region(FRAME), &heap("0 0", 1), "", 1, &groups("[0, 0], [5, 5]")));
    assert!(!accepts(&region("disk"), &heap("0 0", 1), "", 0.5, &groups("[0.8, 0.6000001], [-0.8, -0.6]")));
    assert!(accepts(&region("disk"), &heap("0 0", 1), "", 0.5, &groups("[0.8, 0.6], [-0.8, -0.6]")));
}

#[test]
fn overlapping_parts_count_once() {
    let twice = region("MULTIPOLYGON (((0 0, 2 0, 2 1, 0 1)), ((1 0, 3 0, 3 1, 1 1)))");
    let (by_area, proof) = ((3.0 / PI / 50.0).sqrt(), r#"{"area": {"step": 0.001}}"#);
    assert!(accepts(&twice, &heap("0 0", 50), "", 0.995 * by_area, proof));
    assert!(!accepts(&twice, &heap("0 0", 50), "", by_area, proof));
}

#[test]
fn endless_proofs_are_undecided() {
    for (text, proof) in
        [("square", r#"{"area": {"step": 1e-300}}"#), ("LINESTRING (0 0, 1 0)", r#"{"hexagons": {"step": 1e-14}}"#)]
    {
        let members = format!(r#""optimum": {{"lower": 0.1, "proof": {proof}}}"#);
        assert_eq!(recheck(&document(&region(text), &heap("0 0", 3), &members)).undecided, [Statement::Optimum]);
    }
}

#[test]
fn the_search_repeats_and_takes_any_limit() {
    let (disk, centers) = (region("disk"), heap("0 0", 19));
    assert_eq!(optimum(&quick(), &disk, &centers, ""), optimum(&quick(), &disk, &centers, ""));
    // Nineteen disks of radius 1/√13 cover the disk.
    for search in [GapSearch::new().time(Duration::ZERO), GapSearch::new().effort(0.0), quick().effort(f64::NAN)] {
        assert_near(&search, &disk, &centers, 13_f64.sqrt().recip(), 0.75);
    }
}

#[test]
fn the_percentage_is_rounded_up() {
    let members = format!(r#""optimum": {{"lower": 3, "proof": {}}}"#, groups("[0, 0], [6, 8]"));
    let found = recheck(&document(&region("rect:6,8"), &heap("0 0", 1), &members));
    assert_eq!(found.covering.gap_percent(), Some(decimal("234")));
}

/// For each subset of the points, as a bit mask, the radius of the least disk that holds it.
fn subset_radii(points: &[(i32, i32, u32)]) -> Vec<f64> {
    let radius = |mask: usize| {
        let members = points.iter().enumerate().filter(|(index, _)| mask >> index & 1 == 1);
        let members: Vec<Coord> = members.map(|(_, (x, y, _))| (f64::from(*x), f64::from(*y)).into()).collect();
        chebyshev_center(&members).map_or(0.0, |circle| circle.radius)
    };
    (0..1 << points.len()).map(radius).collect()
}

/// The least radius at which `count` disks hold a subset, by trying every first group.
fn least_radius(radii: &[f64], mask: usize, count: usize) -> f64 {
    if count == 1 {
        return radii[mask];
    }
    let firsts = (0..=mask).filter(|first| first & !mask == 0);
    firsts.map(|first| radii[first].max(least_radius(radii, mask & !first, count - 1))).fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A small lattice gives ties, repeated points and points in a row.
    #[test]
    fn proofs_hold_exactly_as_far_as_brute_force_says(
        points in prop::collection::vec((0..7, 0..7, 1..9_u32), 5..9),
        count in 1..4_usize,
    ) {
        let listed = |item: &dyn Fn(&(i32, i32, u32)) -> String| points.iter().map(item).collect::<Vec<_>>().join(", ");
        let (region, centers) = (region(&format!("MULTIPOINT ({})", listed(&|(x, y, _)| format!("{x} {y}")))), heap("-9 0", count));
        let (radii, all) = (subset_radii(&points), (1 << points.len()) - 1);
        let weight = |mask: usize| points.iter().enumerate().map(|(index, point)| (mask >> index & 1) * point.2 as usize).sum::<usize>();
        let by_weights = (0..=all).filter(|mask| weight(*mask) * count >= weight(all)).map(|mask| radii[mask]).fold(f64::INFINITY, f64::min);
        for (proof, limit) in [
            (weights(&listed(&|(x, y, weight)| format!("[{x}, {y}, {weight}]"))), by_weights),
            (groups(&listed(&|(x, y, _)| format!("[{x}, {y}]"))), least_radius(&radii, all, count)),
        ] {
            prop_assert!(accepts(&region, &centers, "", limit * (1.0 - 1e-6), &proof), "{proof}");
            prop_assert!(!accepts(&region, &centers, "", limit + 1e-6, &proof), "{proof}");
        }
    }
}
