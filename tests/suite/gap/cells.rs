//! The proof by cells: it is near on wide regions, never above a real covering, and each hypothesis is checked.

use diskcover::{Objective, Problem, Solver};

use super::*;

/// The best known radius for 100 disks on the unit disk.
const DISK_100: f64 = 0.115_446_95;

/// The best known radius for 36 disks on the unit triangle. They are nearly hexagonal, so a bound has little room.
const TRIANGLE_36: f64 = 0.072_168_79;

/// The clearance of the proofs that are written here, and the degrees between their spokes.
const CLEARANCE: f64 = 0.002;
const FAN_STEP: f64 = 3.0;

/// The bound for so many disks and its proof, which must be by cells.
#[track_caller]
fn by_cells(region: &Region, count: usize) -> (f64, Value) {
    let covering = verify(region, &heap("1 1", count), Precision::default()).unwrap();
    let json = Report::new(&GapSearch::new().effort(0.04).bound_radius(&covering)).to_json();
    assert!(recheck(&json).holds());
    let optimum = serde_json::from_str::<Value>(&json).unwrap()["optimum"].take();
    assert!(optimum["proof"]["cells"].is_object(), "{}", optimum["lower"]);
    (optimum["lower"].as_f64().unwrap(), optimum["proof"].clone())
}

/// A ring with a fan of spokes at each convex corner, and one on the bisector of each other.
fn ring(points: &[[f64; 2]]) -> Value {
    let heading = |index: usize| {
        let [from, to] = [index, index + 1].map(|index| points[index % points.len()]);
        (to[1] - from[1]).atan2(to[0] - from[0]).to_degrees()
    };
    let vertex = |(index, [x, y]): (usize, &[f64; 2])| {
        let before = heading(index + points.len() - 1);
        let turn = (heading(index) - before + 180.0).rem_euclid(360.0) - 180.0;
        let count = (turn / FAN_STEP).ceil().max(1.0);
        let spoke = |spoke| (before - 90.0 + turn * (f64::from(spoke) + 0.5) / count) % 360.0;
        json!([x, y, (0..count as u32).map(spoke).collect::<Vec<_>>()])
    };
    points.iter().enumerate().map(vertex).collect()
}

fn corners([x0, y0, x1, y1]: [f64; 4]) -> [[f64; 2]; 4] {
    [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
}

/// A clockwise circle.
fn hole([x, y]: [f64; 2], radius: f64) -> Value {
    let angles = (0..200).map(|index| -f64::from(index) * PI / 100.0);
    ring(&angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect::<Vec<_>>())
}

fn cells(parts: &[&[Value]]) -> String {
    let parts: Vec<_> = parts.iter().map(|rings| json!({"center": [0, 0], "rings": rings})).collect();
    json!({"cells": {"clearance": CLEARANCE, "step": 0.02, "parts": parts}}).to_string()
}

/// Whether a proof shows that so many disks of radius 1 are too few.
#[track_caller]
fn rules_out(text: &str, count: usize, proof: &str) -> bool {
    accepts(&region(text), &heap("0 0", count), "", 1, proof)
}

/// Fails if the bound is above the radius of a covering that the solver finds, and returns their ratio.
#[track_caller]
fn share_of_covering(problem: &Problem) -> f64 {
    let found = Solver::new().time(Duration::from_millis(60)).solve(problem).unwrap();
    // The search stays under its covering's radius, so it is given a poor one.
    let fixed = problem.fixed_centers().map_or(Vec::new(), Centers::to_floats);
    let heaped = fixed.iter().copied().chain(std::iter::repeat_n(Coord { x: 1.0, y: 1.0 }, found.new_count()));
    let rules = format!(r#""fixed": {},"#, fixed.len());
    let lower = optimum(&quick(), problem.region(), &Centers::from_floats(heaped).unwrap(), &rules);
    assert!(lower < bounds(&found).1, "{lower} against {}", found.radius());
    lower / bounds(&found).1
}

#[test]
fn wide_regions_get_within_three_percent() {
    assert_within(by_cells(&region("disk"), 100).0, DISK_100, 0.97);
    assert_within(by_cells(&region("triangle"), 36).0, TRIANGLE_36, 0.975);
    // The hexagonal covering of the plane has this radius, and the boundary adds under 2%.
    assert_within(by_cells(&region("square:1e80"), 1000).0, 1.02e80 * (2.0 / 27_f64.sqrt() / 1000.0).sqrt(), 0.98);
    assert_within(by_cells(&region("(x - 1e9)^2 + y^2 <= 1"), 100).0, DISK_100, 0.97);
    // A cap of 100 km is flat to 1e-4.
    assert_within(by_cells(&region("circle:170,70,100km"), 100).0, 1e5 * DISK_100, 0.97);
}

#[test]
fn a_straight_boundary_adds_a_fifth_of_its_length() {
    // An arc that is 2 sin(t) long adds sqrt(27) / 4 - 1 / 2 - sin(2 t) / 2, which is least per length at 0.1991.
    let expected = 1.0 + (3600.0 + 0.1991 * 240.0) / 6.75_f64.sqrt();
    let proof = cells(&[&[ring(&corners([0.5, 0.5, 60.5, 60.5]))]]);
    assert!(rules_out("square:61", expected as usize - 3, &proof));
    assert!(!rules_out("square:61", expected as usize + 1, &proof));
}

#[test]
fn a_polygon_must_lie_in_the_region() {
    let proof = cells(&[&[ring(&corners([1.0, 1.0, 9.0, 9.0]))]]);
    assert!(rules_out("square:9.003", 20, &proof));
    let pierced = "POLYGON ((0 0, 10 0, 10 10, 0 10), (5 5, 5.001 5, 5 5.001))";
    let around = "POLYGON ((0 0, 10 0, 10 10, 0 10), (0.5 0.5, 9.5 0.5, 9.5 9.5, 0.5 9.5))";
    for text in ["square:9.001", "square:0.5", pierced, around, "(x - 5)^2 + (y - 5)^2 <= 32", "MULTIPOINT (1 1, 9 9)"]
    {
        assert!(!rules_out(text, 20, &proof), "{text}");
    }
}

#[test]
fn rings_must_make_a_polygon_that_a_disk_rolls_round() {
    let square = corners([1.0, 1.0, 19.0, 19.0]);
    let outer = ring(&square);
    let passes = |rings: &[Value]| rules_out("square:20", 20, &cells(&[rings]));
    assert!(passes(&[outer.clone(), hole([10.0, 10.0], 1.1)]));
    let slit = [[1.0, 1.0], [19.0, 1.0], [19.0, 19.0], [10.5, 19.0], [10.0, 9.0], [9.5, 19.0], [1.0, 19.0]];
    let bare: Value = square.iter().map(|[x, y]| json!([x, y, []])).collect();
    for (index, rings) in [
        vec![],
        vec![json!([])],
        vec![bare],
        vec![ring(&square.repeat(2))],
        vec![ring(&[square[3], square[2], square[1], square[0]])],
        vec![ring(&slit)],
        vec![outer.clone(), outer.clone()],
        vec![outer.clone(), hole([10.0, 10.0], 0.9)],
        vec![outer.clone(), hole([18.5, 10.0], 1.1)],
        vec![outer.clone(), hole([30.0, 10.0], 1.1)],
        vec![outer.clone(), hole([10.0, 10.0], 5.0), hole([10.0, 10.0], 1.1)],
        vec![outer.clone(), ring(&corners([8.0, 8.0, 12.0, 12.0]))],
    ]
    .iter()
    .enumerate()
    {
        assert!(!passes(rings), "case {index}");
    }
}

#[test]
fn parts_add_up_only_if_no_disk_serves_two() {
    let speck = |x: f64| [ring(&corners([x, 5.0, x + 0.1, 5.1]))];
    let pair = |x: f64| cells(&[&speck(1.0), &speck(x)]);
    assert!(rules_out("square:10", 1, &pair(3.11)) && !rules_out("square:10", 2, &pair(3.11)));
    assert!(!rules_out("square:10", 1, &pair(3.1)) && !rules_out("square:10", 1, &pair(1.0)));
    assert!(!rules_out("square:10", 1, &pair(3.1).replacen("[0,0]", "[1,5]", 1)));
    let whole = [ring(&corners([1.0, 1.0, 9.0, 9.0]))];
    assert!(!rules_out("square:10", 1, &cells(&[&whole, &speck(5.0)])));
    assert!(!rules_out("square:10", 1, &cells(&[&speck(5.0), &whole])));
}

#[test]
fn fixed_disks_count_where_they_reach() {
    let (square, proof) = (region("square:10"), cells(&[&[ring(&corners([1.0, 1.0, 1.1, 1.1]))]]));
    assert!(accepts(&square, &heap("2.2 1", 1), r#""fixed": 1,"#, 1, &proof));
    assert!(!accepts(&square, &heap("2.1 1", 1), r#""fixed": 1,"#, 1, &proof));
}

#[test]
fn the_far_side_of_the_earth_is_not_the_near_one() {
    let patch = on_earth("POLYGON ((-5 -5, 5 -5, 5 5, -5 5))");
    let proof = cells(&[&[ring(&corners([-4.0, -4.0, 4.0, 4.0]))]]);
    assert!(accepts(&patch, &heap("0 0", 30), "", 1e5, &proof));
    // Seen from behind, a clockwise ring is counterclockwise.
    let mut mirrored: Value = serde_json::from_str(&proof.replace("[0,0]", "[180,0]")).unwrap();
    for vertex in mirrored["cells"]["parts"][0]["rings"][0].as_array_mut().unwrap() {
        vertex[0] = json!(-vertex[0].as_f64().unwrap());
    }
    assert!(!accepts(&patch, &heap("0 0", 30), "", 1e5, &mirrored.to_string()));
    // The image of a parallel bends towards the pole, so a chord of 38 degrees rises 1.6 degrees above its ends.
    let band = on_earth("POLYGON ((-20 40, 20 40, 20 50, -20 50))");
    let reaching = |north| {
        let places = corners([-19.0, 41.0, 19.0, north]);
        let images = places.map(|place| {
            let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = place.map(|angle| angle.to_radians().sin_cos());
            [cos_lat * sin_lon, (sin_lat - cos_lat * cos_lon) / SQRT_2]
        });
        let mut ring = ring(&images);
        for (index, [x, y]) in places.into_iter().enumerate() {
            ring[index] = json!([x, y, ring[index][2]]);
        }
        cells(&[&[ring]]).replace("[0,0]", "[0,45]")
    };
    assert!(accepts(&band, &heap("0 45", 30), "", 1e5, &reaching(48.2)));
    assert!(!accepts(&band, &heap("0 45", 30), "", 1e5, &reaching(48.7)));
}

#[test]
fn disks_that_barely_overlap_need_no_more_than_one_each() {
    // Their area alone would ask for more hexagons than that, at the wider spacing.
    for spacing in [1.5, 1.7] {
        let disk = |index| {
            format!("(x - {})^2 + (y - {})^2 <= 1", spacing * f64::from(index % 3), spacing * f64::from(index / 3))
        };
        let beads = region(&(0..9).map(disk).collect::<Vec<_>>().join(" or "));
        assert!(optimum(&quick(), &beads, &heap("0 0", 9), "") <= 1.0, "{spacing}");
    }
}

#[test]
fn holes_straits_and_islands_keep_most_of_the_bound() {
    for (text, count) in [
        ("1 <= x^2 + y^2 <= 9", 80),
        ("MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9)), ((9 0, 18 0, 18 9, 9 9)))", 300),
        ("POLYGON ((0 0, 9 0, 9 9, 0 9), (4 4, 4.1 4, 4 4.1))", 120),
        ("POLYGON ((0 0, 12 0, 12 12, 6.1 12, 6.1 8, 8 8, 8 4, 4 4, 4 8, 5.9 8, 5.9 12, 0 12))", 150),
        ("MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9)), ((9.1 0, 15 0, 15 6, 9.1 6)), ((30 0, 35 0, 35 5)))", 200),
    ] {
        let region = region(text);
        by_cells(&region, count);
        assert!(share_of_covering(&Problem::new(region, Objective::LeastRadius(count))) > 0.8, "{text}");
    }
}

#[test]
fn no_mutation_proves_a_false_bound() {
    let disk = region("disk");
    let centers = heap("1 1", 19);
    let proof = by_cells(&disk, 19).1;
    let mutations = prop::collection::vec((any::<prop::sample::Index>(), 0..7, -1.0..1.0_f64), 1..4);
    proptest!(seeded(40), |(mutations in mutations)| {
        let mut proof = proof.clone();
        for (index, kind, size) in mutations {
            let parts = proof["cells"]["parts"].as_array_mut().unwrap();
            let part = parts[0].clone();
            let ring = parts[0]["rings"][0].as_array_mut().unwrap();
            let index = index.index(ring.len());
            let scale = |value: &mut Value, factor: f64| *value = json!(value.as_f64().unwrap() * factor);
            match kind {
                0 => scale(&mut ring[index][0], 10_f64.powf(200.0 * size.powi(9))),
                1 => ring.iter_mut().for_each(|vertex| scale(&mut vertex[1], 1.0 + size / 4.0)),
                2 => ring.truncate(index + 1),
                3 => ring.extend_from_within(..),
                4 => ring[index][2] = json!([360.0 * size]),
                5 => parts.push(part),
                _ => proof["cells"][if size < 0.0 { "step" } else { "clearance" }] = json!(size.abs() - 0.2),
            }
        }
        // Nineteen disks of radius 1 / sqrt(13) cover the disk.
        prop_assert!(!accepts(&disk, &centers, "", 0.277_351, &proof.to_string()));
    });
}

proptest! {
    #![proptest_config(seeded(12))]

    /// A star with a hole and an island, in the plane or across the antimeridian.
    #[test]
    fn no_bound_is_above_a_covering(
        radii in prop::collection::vec(2.0..6.0_f64, 5..24),
        [hole, island] in [0.01..1.0_f64, 6.0..12.0_f64],
        count in 15..70_usize,
        fixed in 0..4_u32,
        is_on_earth: bool,
    ) {
        let [east, north] = if is_on_earth { [178.0, 40.0] } else { [0.0; 2] };
        let point = |x: f64, y: f64| format!("{} {}", east + x, north + y);
        let ray = |(index, radius): (usize, &f64)| {
            let (sin, cos) = (2.0 * PI * index as f64 / radii.len() as f64).sin_cos();
            point(radius * cos, radius * sin)
        };
        let star = radii.iter().enumerate().map(ray).collect::<Vec<_>>().join(", ");
        let triangle = |x: f64, size: f64| [point(x, 0.0), point(x + size, 0.0), point(x, size)].join(", ");
        let text = format!("MULTIPOLYGON ((({star}), ({})), (({})))", triangle(0.0, hole), triangle(island, 2.0));
        let region = if is_on_earth { on_earth(&text) } else { region(&text) };
        let problem = Problem::new(region, Objective::LeastRadius(count));
        let centers: String = (0..fixed).map(|index| point(-2.0, 2.0 * f64::from(index) - 2.0) + "\n").collect();
        share_of_covering(&if fixed > 0 { problem.with_fixed(centers.parse().unwrap()) } else { problem });
    }
}
