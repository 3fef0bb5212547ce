//! The proof by diagrams: it reaches the optimum of a few disks on a convex region, and cannot be made to pass it.

use diskcover::{Covering, solve};

use super::*;

/// The optimum for 7 disks on the square, as Heppes and Melissen proved it.
const SQUARE_7: f64 = 0.274_291_885_177_431_77;

fn bounded(search: &GapSearch, region: &Region, centers: &Centers) -> Covering {
    search.bound_radius(&verify(region, centers, Precision::default()).unwrap())
}

/// The bound that a covering stores, and its proof, which must be by diagrams.
#[track_caller]
fn stored(covering: &Covering) -> (f64, Value) {
    let json = Report::new(covering).to_json();
    assert!(recheck(&json).holds());
    let optimum = &serde_json::from_str::<Value>(&json).unwrap()["optimum"];
    assert!(optimum["proof"]["diagrams"].is_object(), "{optimum}");
    (covering.radius_needed().unwrap().to_f64(), optimum["proof"].clone())
}

fn square_7() -> (f64, Value) {
    stored(&bounded(&quick(), &region("square"), &heap("0 0", 7)))
}

#[test]
fn proved_optima_are_reached_from_poor_centers() {
    for (shape, count, best, share) in [
        ("square", 5, 0.326_160_584_003_987_3, 1e-7),
        ("square", 7, SQUARE_7, 1e-7),
        ("triangle", 6, 27_f64.sqrt().recip(), 1e-7),
        ("triangle", 9, 1.0 / 6.0, 1e-7),
        ("triangle", 10, 3_f64.sqrt() / 12.0, 1e-7),
        ("disk", 7, 0.5, 1e-3),
    ] {
        let search = GapSearch::new().effort(if shape == "disk" { 0.4 } else { 0.06 });
        assert_near(&search, &region(shape), &heap("-1 -1", count), best, 1.0 - share);
    }
}

/// Each cell then meets the boundary twice. A long rectangle is best cut into equal parts (Heppes and Melissen).
#[test]
fn a_row_of_disks_is_proved_best_at_any_scale() {
    let far = "POLYGON ((1e15 0, 1000000000000024 0, 1000000000000024 3, 1e15 3))";
    for (text, scale) in [("rect:24,3", 1.0), ("rect:24e40,3e40", 1e40), ("rect:24e-40,3e-40", 1e-40), (far, 1.0)] {
        let (lower, _) = stored(&bounded(&quick(), &region(text), &heap("0 0", 6)));
        assert_within(lower, 2.5 * scale, 1.0 - 1e-7);
    }
}

#[test]
fn the_count_is_proved_just_under_an_optimum() {
    for (radius, least) in [("0.27429", 8), ("0.27430", 7)] {
        let covering = verify(&region("square"), &heap("0 0", 12), Precision::default()).unwrap();
        let covering = quick().bound_count(&covering.with_claim(&decimal(radius)));
        assert_eq!(recheck(&Report::new(&covering).to_json()).covering.count_needed(), Some(least));
    }
}

#[test]
fn the_proof_is_the_same_on_any_number_of_threads() {
    let [one, three] =
        [1, 3].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(square_7));
    assert_eq!(one, three);
}

#[test]
fn a_proof_holds_only_for_its_own_problem() {
    let (lower, proof) = square_7();
    let holds = |region: &Region, count: usize, rules: &str, lower: f64| {
        accepts(region, &heap("0 0", count), rules, lower, &proof.to_string())
    };
    let square = region("square");
    assert!(holds(&square, 7, "", lower));
    assert!(holds(&square, 7, r#""inside": true,"#, lower));
    assert!(holds(&region("POLYGON ((0 0, 2 0, 2 1, 1 1, 1 2, 0 2))"), 7, "", lower));
    assert!(!holds(&square, 7, "", SQUARE_7));
    assert!(!holds(&square, 8, "", lower));
    assert!(!holds(&square, 100, "", lower));
    assert!(!holds(&square, 8, r#""fixed": 1,"#, lower));
    assert!(!holds(&on_earth("POLYGON ((0 0, 1 0, 1 1, 0 1))"), 7, "", lower));
    // Each of these lacks some of the polygon, though most have all its corners.
    for text in [
        "square:0.999999",
        "POLYGON ((0 0, 1 0, 1 1, 0.5 0.999999, 0 1))",
        "POLYGON ((0 0, 1 0, 1 1, 0 1), (0.5 0.5, 0.500001 0.5, 0.5 0.500001))",
        "POLYGON ((-2 -2, 3 -2, 3 3, -2 3), (-1 -1, 2 -1, 2 2, -1 2))",
        "LINESTRING (0 0, 1 0, 1 1, 0 1, 0 0.001)",
        "x^2 + y^2 <= 9 and (x - 0.3)^2 + (y - 0.6)^2 >= 1e-8",
    ] {
        assert!(!holds(&region(text), 7, "", lower), "{text}");
    }
}

#[test]
fn tampering_is_refused() {
    let (lower, proof) = square_7();
    let tree = proof["diagrams"]["tree"].as_str().unwrap();
    let corners = proof["diagrams"]["corners"].as_array().unwrap();
    let refuses = |member: &str, value: Value| {
        let mut proof = proof.clone();
        proof["diagrams"][member] = value;
        !accepts(&region("square"), &heap("0 0", 7), "", lower, &proof.to_string())
    };
    // The last ones ask for the owner of the first corner and of one past the last, which have no answers.
    for tree in ["", &tree[..tree.len() - 1], &tree[1..], &format!("{tree}A"), "é", "AAAA", "////", "gAA", "gAU"] {
        assert!(refuses("tree", json!(tree)), "{tree}");
    }
    for order in [&[3, 2, 1, 0][..], &[0, 2, 1, 3], &[0, 1, 2], &[0, 1, 2, 3, 0, 1, 2, 3], &[]] {
        assert!(refuses("corners", order.iter().map(|index: &usize| corners[*index].clone()).collect()), "{order:?}");
    }
    assert!(refuses("corners", json!([[0.5, 0.5], [1e299, 0], [1e299, 1e299], [0, 1e299]])));
}

/// The bound is false by so little that a change need only get past the tightest leaves.
#[test]
fn no_changed_letter_proves_a_false_bound() {
    let (square, centers) = (region("square"), heap("0 0", 7));
    let (_, mut proof) = square_7();
    let tree = proof["diagrams"]["tree"].as_str().unwrap().to_owned();
    for (index, letter) in (0..tree.len()).step_by(2).zip("Ag/Qw4f".chars().cycle()) {
        proof["diagrams"]["tree"] = json!(format!("{}{letter}{}", &tree[..index], &tree[index + 1..]));
        assert!(!accepts(&square, &centers, "", SQUARE_7, &proof.to_string()), "{index}");
    }
}

proptest! {
    #![proptest_config(seeded(5))]

    /// The corners lie on an ellipse, so the polygon is convex.
    #[test]
    fn the_bound_meets_the_solver_on_convex_polygons(
        degrees in prop::collection::btree_set(0..360, 3..10),
        length in 1.0..4.0_f64,
        count in 3..7_usize,
    ) {
        let corner = |degrees: &i32| {
            let (y, x) = f64::from(*degrees).to_radians().sin_cos();
            format!("{:.9} {y:.9}", length * x)
        };
        let polygon = region(&format!("POLYGON (({}))", degrees.iter().map(corner).collect::<Vec<_>>().join(", ")));
        let (_, found) = bounds(&solve(&polygon, count).unwrap());
        assert_near(&thorough(), &polygon, &heap("9 9", count), found, 1.0 - 1e-5);
    }
}
