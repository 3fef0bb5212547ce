//! Radii on the Earth, against the closed forms of the equator and the meridian, and against sampling.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::common::{bounds, decimal, geodesic, on_earth, region, seeded};
use diskcover::geo_types::Coord;
use diskcover::{
    Centers, Covering, LengthError, PointType, Precision, RegionError, Search, Surface, Verdict, VerifyError,
    characteristic_points, dirichlet_zones, hausdorff_deviation, verify,
};
use proptest::prelude::*;

const EQUATOR_RADIUS: f64 = 6_378_137.0;
const WHOLE_EARTH: &str = "POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))";

fn certify(text: &str, centers: &str) -> Covering {
    verify(&on_earth(text), &centers.parse().unwrap(), Precision::default()).unwrap()
}

/// The length of the meridian between two latitudes, by Simpson's rule on its radius of curvature.
fn meridian(from: f64, to: f64) -> f64 {
    let flattening = 1.0 / 298.257_223_563;
    let squared = flattening * (2.0 - flattening);
    let radius = |latitude: f64| EQUATOR_RADIUS * (1.0 - squared) / (1.0 - squared * latitude.sin().powi(2)).powf(1.5);
    let step = (to - from).to_radians() / 2000.0;
    let weight = |index: u32| if index.is_multiple_of(2000) { 1.0 } else { f64::from(2 + 2 * (index % 2)) };
    (0..=2000).map(|index| weight(index) * radius(from.to_radians() + step * f64::from(index))).sum::<f64>() * step
        / 3.0
}

#[track_caller]
fn assert_brackets(text: &str, centers: &str, expected: f64) {
    let covering = certify(text, centers);
    let ((lower, upper), rounding) = (bounds(&covering), 1e-13 * expected);
    assert!(
        lower <= expected + rounding && expected - rounding <= upper,
        "{text}: {} misses {expected}",
        covering.radius()
    );
    assert!(covering.radius().relative_width() <= 1e-6, "{text}: {} is too wide", covering.radius());
}

fn distance_to_nearest(centers: &Centers, place: Coord) -> f64 {
    centers.to_floats().into_iter().map(|center| geodesic(center, place)).fold(f64::INFINITY, f64::min)
}

#[test]
fn the_equator_and_the_meridian_have_their_lengths() {
    let degree = EQUATOR_RADIUS.to_radians();
    assert_brackets("LINESTRING (0 0, 10 0)", "1 0\n8 0", 3.5 * degree);
    assert_brackets("LINESTRING (0 0, 0.0001 0)", "0 0", 1e-4 * degree);
    assert_brackets("LINESTRING (-180 0, 180 0)", "0 0\n120 0\n-120 0", 60.0 * degree);
    assert_brackets("LINESTRING (7 40, 7 50)", "7 42", meridian(42.0, 50.0));
    assert_brackets("POINT (7 80)", "-173 85", meridian(80.0, 90.0) + meridian(85.0, 90.0));
}

#[test]
fn the_antimeridian_is_crossed_however_it_is_written() {
    for line in [
        "LINESTRING (178 0, -179 0)",
        "LINESTRING (178 0, 181 0)",
        "MULTILINESTRING ((178 0, 180 0), (-180 0, -179 0))",
    ] {
        assert_brackets(line, "179 0", 2.0 * EQUATOR_RADIUS.to_radians());
        assert_brackets(line, "181.5 0", 3.5 * EQUATOR_RADIUS.to_radians());
    }
    // The farthest point is inside, at (180, 0), unless a hole takes it away.
    let corners = "179 1\n179 -1\n-179 1\n-179 -1";
    let middle = distance_to_nearest(&corners.parse().unwrap(), Coord { x: 180.0, y: 0.0 });
    let ring = "(179 -1, -179 -1, -179 1, 179 1, 179 -1)";
    assert_brackets(&format!("POLYGON ({ring})"), corners, middle);
    let holed = format!("POLYGON ({ring}, (-179.5 -0.5, 179.5 -0.5, 179.5 0.5, -179.5 0.5, -179.5 -0.5))");
    assert!(bounds(&certify(&holed, corners)).1 < 0.8 * middle);
}

#[test]
fn a_cap_holds_its_pole() {
    for cap in [
        "POLYGON ((-180 80, 180 80, 180 90, -180 90, -180 80))",
        "POLYGON ((0 80, 90 80, 180 80, -90 80, 0 80))",
        "POLYGON ((180 80, 60 80, -60 80, -180 80, 180 80))",
    ] {
        assert_brackets(cap, "0 90", meridian(80.0, 90.0));
        assert_brackets(cap, "0 80\n60 80\n120 80\n180 80\n-120 80\n-60 80", meridian(80.0, 90.0));
        assert_brackets(
            &cap.replace(" 80", " -80").replace(" 90,", " -90,"),
            "0 -70",
            meridian(70.0, 90.0) + meridian(80.0, 90.0),
        );
    }
    let band = "POLYGON ((0 70, 90 70, 180 70, -90 70, 0 70), (10 80, 100 80, -170 80, -80 80, 10 80))";
    assert_brackets(band, "0 0", meridian(0.0, 90.0) + meridian(70.0, 90.0));
    assert!(bounds(&certify(band, "0 75\n60 75\n120 75\n180 75\n-120 75\n-60 75")).1 < 0.8 * meridian(75.0, 90.0));
}

#[test]
fn no_rounding_turns_an_edge_or_picks_a_pole() {
    let half_way = meridian(-90.0, 90.0);
    assert_brackets("POLYGON ((-180 0, 180 0, 180 1e-30, -180 1e-30, -180 0))", "180 0", half_way);
    let ring = |y: &str| format!("POLYGON ((0 {y}, 90 {y}, 180 0, -90 0, 0 {y}))");
    assert_brackets(&ring("-1e-30"), "0 90", half_way);
    assert_brackets(&ring("1e-30"), "0 60", meridian(60.0, 90.0) + half_way / 2.0);
    assert_brackets("POLYGON ((0 -5, 90 0, 180 5, -90 0, 0 -5))", "0 -90", half_way);
    assert_brackets("POLYGON ((0 -5, 90 0, 180 4.99999999999999999999, -90 0, 0 -5))", "0 90", half_way);
    assert_brackets("LINESTRING (0 0, 269.999999999 0)", "0 0", 90.000_000_001 * EQUATOR_RADIUS.to_radians());
    assert_brackets("LINESTRING (0 0, 269.99999999899999999999 0)", "0 0", half_way);
}

#[test]
fn a_zone_may_start_on_the_antimeridian() {
    let area = |west: f64| {
        let text = format!("POLYGON (({west} -4, {0} 7, {1} 7, {west} -4))", west + 3.0, west + 12.0);
        let text = format!("{text} POLYGON (({0} -20, {1} -20, {1} -10, {0} -20))", west + 5.0, west + 15.0);
        Surface::Earth.area(&dirichlet_zones(&on_earth(&text), &"0 0".parse().unwrap())[0])
    };
    assert!((area(-180.0) / area(80.0) - 1.0).abs() < 1e-6);
}

#[test]
fn the_whole_earth_is_a_region() {
    assert_brackets(WHOLE_EARTH, "0 90", meridian(-90.0, 90.0));
    assert_brackets(WHOLE_EARTH, "0 0\n120 0\n-120 0", meridian(0.0, 90.0));
    // The best twelve are about an icosahedron's corners, whose faces have this circumradius.
    let icosahedral = ((5.0 + 2.0 * 5_f64.sqrt()) / 15.0).sqrt().acos() * meridian(0.0, 90.0) / FRAC_PI_2;
    let found = Search::new(12).run(&on_earth(WHOLE_EARTH)).unwrap();
    assert!((bounds(&found).1 / icosahedral - 1.0).abs() < 2e-3, "{}", found.radius());
}

#[test]
fn the_search_minimizes_the_geodesic_radius() {
    // Equal steps along a chart would be unequal on a line this long.
    let (_, upper) = bounds(&Search::new(4).run(&on_earth("LINESTRING (-60 0, 60 0)")).unwrap());
    assert!((upper / (EQUATOR_RADIUS * PI / 12.0) - 1.0).abs() < 3e-6, "{upper}");
    let (_, upper) = bounds(&Search::new(3).run(&on_earth("LINESTRING (20 -30, 20 85)")).unwrap());
    assert!((upper / (meridian(-30.0, 85.0) / 6.0) - 1.0).abs() < 3e-6, "{upper}");
}

#[test]
fn claims_are_decided_past_the_tolerance() {
    let (line, center) = (on_earth("LINESTRING (0 0, 1 0)"), "0 0".parse().unwrap());
    for (radius, verdict) in [("111319.4908", Verdict::Covers), ("111319.4907", Verdict::Fails)] {
        let covering = verify(&line, &center, Precision::default()).unwrap().with_claim(&decimal(radius));
        assert_eq!(covering.claim().unwrap().verdict, verdict);
    }
}

#[test]
fn what_cannot_be_on_the_earth_is_refused() {
    assert!(matches!(region("POINT (10 91)").on_earth(), Err(RegionError::NotDegrees(_))));
    assert!(matches!(region("disk").on_earth(), Err(RegionError::NotGeographic)));
    let point = on_earth("POINT (10 90.00000000000003)");
    let centers = "8 47\n47 120".parse().unwrap();
    assert_eq!(verify(&point, &centers, Precision::default()).unwrap_err(), VerifyError::NotDegrees(2));
    if let Ok(exact) = Precision::exact(20) {
        assert_eq!(verify(&point, &"8 47".parse().unwrap(), exact).unwrap_err(), VerifyError::ExactOnEarth);
    }
}

#[test]
fn lengths_have_exact_units() {
    for (text, metres) in
        [("500m", "500"), ("0.1 KM", "100"), ("3mi", "4828.032"), ("2nmi", "3704"), ("1e1ft", "3.048"), ("7", "7")]
    {
        assert_eq!(Surface::Earth.parse_length(text), Ok(decimal(metres)));
    }
    assert_eq!(Surface::Plane.parse_length("5km"), Err(LengthError::UnitInPlane));
    assert_eq!(Surface::Earth.parse_length("5li"), Err(LengthError::Unit));
    assert_eq!(Surface::Earth.parse_length("-5m"), Err(LengthError::Negative));
    assert!(matches!(Surface::Earth.parse_length("9e299km"), Err(LengthError::Number(_))));
}

#[test]
fn characteristic_points_are_geodesic() {
    let (area, centers) =
        (on_earth("POLYGON ((0 60, 30 60, 30 75, 0 75, 0 60))"), "5 63\n25 64\n14 72".parse().unwrap());
    let points = characteristic_points(&area, &centers);
    assert_eq!(points.iter().filter(|point| point.point_type == PointType::III).count(), 1);
    for point in points {
        assert!((distance_to_nearest(&centers, point.point) / point.distance - 1.0).abs() < 1e-6);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A parallelogram anywhere, from metres to a continent across, with centers around it.
    #[test]
    fn no_sample_is_beyond_the_bracket(
        corner in (-180.0..180.0, -90.0..90.0_f64),
        size in -3.0..1.9_f64,
        shear in -0.5..0.5,
        shares in prop::collection::vec((-0.2..1.2, -0.2..1.2_f64), 1..12),
    ) {
        let size = 10_f64.powf(size);
        let (bottom, top) = (corner.1.min(90.0 - size), (corner.1 + size).min(90.0));
        let at = |(u, v): (f64, f64)| Coord { x: corner.0 + size * (u + shear * v), y: (bottom + (top - bottom) * v).clamp(-90.0, 90.0) };
        let ring = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(at).map(|Coord { x, y }| format!("{x} {y}"));
        let (area, centers) = (on_earth(&format!("POLYGON (({}))", ring.join(","))), Centers::from_floats(shares.into_iter().map(at)).unwrap());
        let covering = verify(&area, &centers, Precision::default()).unwrap();
        let (lower, upper) = bounds(&covering);
        prop_assert!(covering.is_tight());
        let grid = (0..=40).flat_map(|i| (0..=40).map(move |j| (f64::from(i) / 40.0, f64::from(j) / 40.0)));
        prop_assert!(grid.map(at).all(|place| distance_to_nearest(&centers, place) <= upper));
        prop_assert!(distance_to_nearest(&centers, covering.witness().point) >= lower);
        // The search's estimate comes from a Voronoi diagram, which the checker does not use.
        prop_assert!((hausdorff_deviation(&area, &centers) / upper - 1.0).abs() < 1e-4);
    }
}
