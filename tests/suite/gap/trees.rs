//! The proof by trees: its sets against a brute-force list, its steps by hand, and its search against exact optima.

use std::time::Instant;

use diskcover::{Objective, Placement, Problem, Sites, Solver, Summary};
use rand::{RngExt, SeedableRng};

use super::*;

type Generator = rand_pcg::Pcg64;

/// The corners of a regular pentagon of circumradius 1. A disk of radius 0.6 holds two neighbours and no more.
const PENTAGON: &str = "[1, 0], [0.309, 0.951], [-0.809, 0.588], [-0.809, -0.588], [0.309, -0.951]";

fn multipoint(points: &str) -> String {
    format!("MULTIPOINT ({})", points.replace("], [", ";").replace([',', '[', ']'], "").replace(';', ", "))
}

fn listed(points: &[[f64; 2]]) -> String {
    points.iter().map(|point| format!("{point:?}")).collect::<Vec<_>>().join(", ")
}

fn trees(radius: impl std::fmt::Display, points: &str, trees: &str) -> String {
    format!(r#"{{"trees": {{"radius": {radius}, "margin": 1e-12, "points": [{points}], "trees": [{trees}]}}}}"#)
}

fn scattered(count: usize, generator: &mut Generator) -> Vec<[f64; 2]> {
    (0..count).map(|_| [(); 2].map(|()| f64::from(generator.random_range(0..1000)) / 100.0)).collect()
}

/// The fewest disks that cover some points, by trying every circle through two of them for the first uncovered point.
fn fewest(points: &[[f64; 2]], radius: f64) -> usize {
    fn covers(sets: &[u64], open: u64, count: usize) -> bool {
        let first = open & open.wrapping_neg();
        open == 0 || count > 0 && sets.iter().any(|set| set & first != 0 && covers(sets, open & !set, count - 1))
    }
    let mut centers = points.to_vec();
    for (a, b) in points.iter().flat_map(|a| points.iter().map(move |b| (a, b))).filter(|(a, b)| a != b) {
        let [x, y] = [b[0] - a[0], b[1] - a[1]];
        let rise = (radius * radius / (x * x + y * y) - 0.25).sqrt();
        centers.extend(rise.is_finite().then_some([a[0] + x / 2.0 - rise * y, a[1] + y / 2.0 + rise * x]));
    }
    let held = |center: &[f64; 2]| {
        let is_held = |at: &[f64; 2]| (at[0] - center[0]).hypot(at[1] - center[1]) <= radius + 1e-9;
        points.iter().enumerate().map(|(index, at)| u64::from(is_held(at)) << index).sum()
    };
    let all: std::collections::BTreeSet<u64> = centers.iter().map(held).collect();
    let sets: Vec<_> =
        all.iter().copied().filter(|set| all.iter().all(|other| other == set || set & !other != 0)).collect();
    (0..).find(|count| covers(&sets, (1 << points.len()) - 1, *count)).unwrap()
}

#[test]
fn cuts_and_branches_prove_what_weights_cannot() {
    // Each of two pentagons takes 2.5 disks in fractions, and so 3.
    let both = format!("{PENTAGON}, [11, 0], [10.309, 0.951], [9.191, 0.588], [9.191, -0.588], [10.309, -0.951]");
    let region = region(&multipoint(&both));
    let holds = |count, steps: &str| accepts(&region, &heap("0 0", count), "", 0.6, &trees(0.6, &both, steps));
    let terms = |rows: std::ops::Range<usize>| rows.map(|row| format!("[{row}, 1]")).collect::<Vec<_>>().join(", ");
    let leaf = |rows| format!(r#"{{"leaf": [{}]}}"#, terms(rows));
    let cut = |rows| format!(r#"{{"cut": {{"terms": [{}], "divisor": 2}}}}"#, terms(rows));
    assert!(holds(4, &format!("[{}]", leaf(0..10))));
    assert!(!holds(5, &format!("[{}]", leaf(0..10))));

    let apart = format!("[{}], [{}]", leaf(0..5), leaf(5..10));
    let with_cuts = format!("[{}, {}, {}]", cut(0..5), cut(5..10), leaf(10..12));
    // If a disk holds 0 and 1, that is one disk and one and a half for the rest. If none does, 0, 1 and 3 are apart.
    let cases =
        r#"{"branch": [0, 1]}, {"leaf": [[10, 2], [2, 1], [3, 1], [4, 1]]}, {"leaf": [[0, 1], [1, 1], [3, 1]]}"#;
    for steps in [apart, with_cuts, format!("[{cases}], [{}]", leaf(5..10))] {
        assert!(holds(5, &steps), "{steps}");
        assert!(!holds(6, &steps), "{steps}");
    }
    for steps in [
        // The same disks must not count twice.
        format!("[{0}], [{0}]", leaf(0..5)),
        format!("[{}], [{}]", leaf(0..10), leaf(0..1)),
        // A case is missing, a step is too many, or a row is unknown.
        format!(r#"[{{"branch": [0, 2]}}, {}]"#, leaf(10..11)),
        format!("[{0}, {0}], [{1}]", leaf(0..5), leaf(5..10)),
        format!("[{}], [{}]", leaf(0..5), leaf(5..11)),
        // No disk holds 0 and 2, so the first case is impossible. Its row must not reach the second.
        format!(r#"[{{"branch": [0, 2]}}, {0}, {0}]"#, leaf(10..11)),
        // Nor may the sets that a second case excludes stay out in the next tree.
        format!(r#"[{{"branch": [5]}}, {0}, {0}], [{1}]"#, leaf(0..1), leaf(5..6)),
        with_divisor(&cut(0..10), 0) + &leaf(10..11) + "]",
        // A factor is not whole, or does not fit.
        format!("[{}], [{}]", leaf(0..5).replace(", 1]", ", 1.5]"), leaf(5..10)),
        format!("[{}], [{}]", leaf(0..5).replace(", 1]", ", -1]"), leaf(5..10)),
        format!("[{}], [{}]", leaf(0..5).replace(", 1]", ", 4294967297]"), leaf(5..10)),
        String::new(),
        "[]".to_owned(),
    ] {
        assert!(!holds(5, &steps), "{steps}");
    }
}

/// The start of a tree with this cut.
fn with_divisor(cut: &str, divisor: u32) -> String {
    format!("[{}, ", cut.replace(r#""divisor": 2"#, &format!(r#""divisor": {divisor}"#)))
}

#[test]
fn a_proof_holds_up_to_its_radius() {
    let region = region(&multipoint(PENTAGON));
    let proof = trees(0.6, PENTAGON, r#"[{"leaf": [[0, 1], [1, 1], [2, 1], [3, 1], [4, 1]]}]"#);
    assert!(accepts(&region, &heap("0 0", 2), "", 0.1, &proof));
    assert!(!accepts(&region, &heap("0 0", 2), "", 0.601, &proof));
    // Each of three rounds takes 2.5 disks, and a fixed disk on a corner leaves the other four.
    assert!(accepts(&region, &heap("0 0", 7), r#""fold": 3,"#, 0.6, &proof));
    assert!(!accepts(&region, &heap("0 0", 8), r#""fold": 3,"#, 0.6, &proof));
    assert!(accepts(&region, &heap("1 0", 2), r#""fixed": 1,"#, 0.6, &proof));
    assert!(!accepts(&region, &heap("1 0", 3), r#""fixed": 1,"#, 0.6, &proof));
}

/// Places on a circle, with no half of it empty, fit in a disk of its radius and in no smaller one.
#[test]
fn sets_on_the_earth_are_those_of_geodesic_disks() {
    use geographiclib_rs::{DirectGeodesic, Geodesic};
    let generator = &mut Generator::seed_from_u64(1);
    for center in [[0.0, 0.0], [179.9, 45.0], [30.0, -89.99], [0.0, 90.0], [-70.0, 29.9]] {
        for radius in [50.0, 3e4, 1e6, 5e6, 7e6] {
            let first = generator.random_range(0.0..360.0);
            let place = |turn: f64| {
                let (y, x): (f64, f64) = Geodesic::wgs84().direct(center[1], center[0], first + turn, radius);
                [x, y]
            };
            let points =
                listed(&[0.0, generator.random_range(100.0..170.0), generator.random_range(190.0..260.0)].map(place));
            let region = on_earth(&multipoint(&points));
            let holds = |radius: f64| {
                let proof = trees(radius, &points, r#"[{"leaf": [[0, 1], [1, 1], [2, 1]]}]"#);
                accepts(&region, &heap("0 0", 1), "", radius, &proof)
            };
            assert!(!holds(radius + 1e-6), "{center:?} {radius}");
            assert!(
                radius > 6e6 || holds(radius * if radius < 1e5 { 1.0 - 1e-5 } else { 0.99 }),
                "{center:?} {radius}"
            );
        }
    }
}

#[test]
fn the_count_for_random_points_is_the_optimum() {
    let generator = &mut Generator::seed_from_u64(2);
    for _ in 0..12 {
        let points = scattered(36, generator);
        let radius = f64::from(generator.random_range(800..1300)) / 1000.0 + 1e-4;
        let covering = verify(&region(&multipoint(&listed(&points))), &heap("0 0", 36), Precision::default()).unwrap();
        let bounded = thorough().bound_count(&covering.with_claim(&decimal(&radius.to_string())));
        assert_eq!(bounded.count_needed(), Some(fewest(&points, radius)), "{points:?} at {radius}");
    }
}

/// A result for random points whose proof has cuts, with its number of disks.
fn with_cuts() -> (Value, usize) {
    let solved = |seed| {
        let points = scattered(300, &mut Generator::seed_from_u64(seed));
        let problem = Problem::new(region(&multipoint(&listed(&points))), Objective::FewestDisks(decimal("0.8001")));
        let covering = Solver::new().solve(&problem).unwrap();
        let report = Report::new(&covering);
        assert_eq!(Summary::new(&report).to_string().contains("\nplan     optimal (proved)"), covering.is_optimal());
        let json = report.to_json();
        (covering.is_optimal() && json.contains(r#""cut""#))
            .then(|| (serde_json::from_str(&json).unwrap(), covering.new_count()))
    };
    (0..20).find_map(solved).unwrap()
}

#[test]
fn a_disk_for_each_point_ends_the_search_at_once() {
    let covering = verify(&region("MULTIPOINT (0 0, 1 0, 0 1)"), &heap("5 5", 3), Precision::default()).unwrap();
    assert_eq!(GapSearch::new().effort(1e6).bound_radius(&covering).radius_needed(), Some(&decimal("0")));
}

/// Changes, drops or repeats one item somewhere in a value.
fn mutate(value: &mut Value, generator: &mut Generator) {
    match value {
        Value::Array(items) if items.is_empty() => {}
        Value::Array(items) => {
            let index = generator.random_range(0..items.len());
            match generator.random_range(0..8) {
                0 if !items[index].is_number() => _ = items.remove(index),
                1 if !items[index].is_number() => items.push(items[index].clone()),
                _ => mutate(&mut items[index], generator),
            }
        }
        Value::Object(members) => {
            let index = generator.random_range(0..members.len());
            mutate(members.values_mut().nth(index).unwrap(), generator);
        }
        _ => {
            *value = match value.as_u64() {
                Some(whole) => {
                    json!([0, whole + 1, whole / 2, u32::MAX.into()][generator.random_range(0..4)].min(u32::MAX.into()))
                }
                None => json!(value.as_f64().unwrap_or(0.0) * generator.random_range(-0.5..2.0)),
            }
        }
    }
}

/// The plan itself shows that one more disk is not needed, so no change may prove that.
#[test]
fn no_change_to_a_proof_raises_it_past_a_plan() {
    let (result, count) = with_cuts();
    assert!(recheck(&result.to_string()).holds());
    let generator = &mut Generator::seed_from_u64(4);
    let mut refused = 0;
    for _ in 0..150 {
        let mut changed = result.clone();
        for _ in 0..generator.random_range(1..4) {
            let proof = &mut changed["fewest"]["proof"]["trees"];
            mutate(if generator.random_bool(0.7) { &mut proof["trees"] } else { proof }, generator);
        }
        refused += usize::from(!recheck(&changed.to_string()).holds());
        changed["fewest"]["lower"] = json!(count + 1);
        assert_eq!(recheck(&changed.to_string()).refuted, [Statement::Fewest], "{}", changed["fewest"]);
    }
    // A change that leaves a valid proof, such as a repeated point, is rightly accepted.
    assert!(refused > 100, "{refused}");
}

#[test]
fn the_radius_for_points_is_closed_and_the_search_stops() {
    let points = scattered(60, &mut Generator::seed_from_u64(5));
    let region = region(&multipoint(&listed(&points)));
    let radius = Solver::new().gap(true).solve(&Problem::new(region.clone(), Objective::LeastRadius(16))).unwrap();
    assert!(radius.is_optimal(), "{:?}", radius.gap_percent());
    // Only a bound that is met can end this search within the day.
    let problem = Problem::new(self::region("LINESTRING (0 0, 100 0)"), Objective::FewestDisks(decimal("2.1")));
    let started = Instant::now();
    let day = Duration::from_secs(86_400);
    let watch =
        |_| if started.elapsed() > day / 200 { panic!("it goes on") } else { std::ops::ControlFlow::Continue(()) };
    let line = Solver::new().time(day).observe(&watch).solve(&problem).unwrap();
    assert_eq!((line.new_count(), line.is_optimal()), (24, true));
}

/// Neighbouring sites on a ring of 5 each reach two of its points, and so do those of a ring of 7.
#[test]
fn odd_rings_of_sites_are_rounded_up() {
    let ring = |count: u32, x: f64, turn: f64| {
        let size = 0.5 / (PI / f64::from(count)).sin();
        (0..count)
            .map(move |index| 2.0 * PI * (f64::from(index) + turn) / f64::from(count))
            .map(move |angle| [x + size * angle.cos(), size * angle.sin()])
    };
    let both = |turn| region(&multipoint(&listed(&ring(5, 0.0, turn).chain(ring(7, 9.0, turn)).collect::<Vec<_>>())));
    let problem = Problem::new(both(0.0), Objective::FewestDisks(decimal("0.6")));
    let covering = Solver::new().solve(&problem.with_placement(Placement::Sites(Sites::new(both(0.5))))).unwrap();
    assert_eq!((covering.new_count(), covering.count_needed()), (7, Some(7)));
}

#[test]
fn the_bound_is_the_same_on_any_number_of_threads() {
    let covering = verify(&region(FRAME), &heap("0 0", 60), Precision::default()).unwrap().with_claim(&decimal("0.9"));
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        Report::new(&pool.install(|| GapSearch::new().effort(0.05).bound_count(&covering))).to_json()
    };
    assert!(on(1).contains(r#""trees""#));
    assert_eq!(on(1), on(3));
}

proptest! {
    #![proptest_config(seeded(80))]

    /// A small lattice gives ties, repeated points, and many points on one circle.
    #[test]
    fn a_leaf_holds_exactly_as_far_as_brute_force_says(
        points in prop::collection::vec((0..7, 0..7, 1..9_u32), 4..10),
        count in 1..4_usize,
    ) {
        let places = listed(&points.iter().map(|(x, y, _)| [*x, *y].map(f64::from)).collect::<Vec<_>>());
        let terms: Vec<_> = points.iter().enumerate().map(|(row, point)| [row, point.2 as usize]).collect();
        let radii = subset_radii(&points);
        let weight = |mask: usize| terms.iter().map(|[row, weight]| (mask >> row & 1) * weight).sum::<usize>();
        let heavy = (0..radii.len()).filter(|mask| weight(*mask) * count >= weight(radii.len() - 1));
        let limit = heavy.map(|mask| radii[mask]).fold(f64::INFINITY, f64::min);
        let holds = |radius: f64| {
            let proof = trees(radius, &places, &format!(r#"[{{"leaf": {terms:?}}}]"#));
            accepts(&region(&multipoint(&places)), &heap("-9 0", count), "", radius, &proof)
        };
        prop_assert!(holds(limit * (1.0 - 1e-7)));
        prop_assert!(!holds(limit + 1e-14));
    }
}

/// Paths and polygons that may cross themselves: in the plane, with a fixed center, and on the Earth.
#[test]
fn no_bound_is_above_a_plan() {
    let generator = &mut Generator::seed_from_u64(6);
    for kind in (0..6).cycle().take(18) {
        let mut points = scattered(7, generator);
        points.push(points[0]);
        let path = multipoint(&listed(&points)).replace("MULTIPOINT", "");
        let text = if kind % 2 == 0 { format!("POLYGON ({path})") } else { format!("LINESTRING {path}") };
        let (region, radius) = if kind < 4 { (region(&text), "1.1") } else { (on_earth(&text), "120000") };
        let mut problem = Problem::new(region, Objective::FewestDisks(decimal(radius)));
        if kind / 2 == 1 {
            problem = problem.with_fixed(heap("5 5", 1));
        }
        let plan = Solver::new().time(Duration::from_millis(100)).solve(&problem).unwrap();
        // With more centers than it needs, the ceiling cannot hold a false bound down.
        let poor = Solver::new().verify(&problem, &heap("0 0", 2 * plan.new_count())).unwrap();
        let needed = quick().bound_count(&poor).count_needed().unwrap();
        assert!(needed <= plan.new_count() && 3 * needed >= 2 * plan.new_count(), "{text}: {needed}");
    }
}
