//! Conversions between coordinate systems. The places and lengths are those of pyproj 3.7.2, without grids.

use diskcover::geo_types::Coord;
use diskcover::{CoordinateSystem, Precision, ReadError, ReadNote, Reader, Surface, SystemNote, verify};

use crate::common::{bounds, decimal, distance, geodesic};

/// A code, a point in that system, and its longitude and latitude on WGS 84.
const POINTS: [(u32, [f64; 2], [f64; 2]); 23] = [
    (32632, [462_272.0, 5_249_737.0], [8.500_001_654, 47.399_996_439]),
    (32756, [333_569.0, 6_247_473.0], [151.200_000_574, -33.900_003_046]),
    (3857, [-7_792_364.0, 8_399_738.0], [-69.999_996_806, 60.000_000_495]),
    (2154, [652_302.0, 6_861_303.0], [2.350_005_899, 48.850_002_497]),
    (3035, [5_142_478.0, 4_208_976.0], [24.900_001_764, 60.199_997_736]),
    (2263, [989_791.0, 212_523.0], [-73.980_001_650, 40.750_001_320]),
    (5070, [-338_391.0, 1_894_100.0], [-100.000_004_800, 39.999_998_596]),
    (3031, [1_613_886.0, -284_572.0], [100.000_012_203, -75.000_003_476]),
    (2056, [2_683_186.0, 1_247_157.0], [8.539_996_275, 47.370_002_348]),
    (27700, [433_653.0, 344_859.0], [-1.500_004_401, 53.000_001_069]),
    (28992, [128_410.0, 445_807.0], [4.999_998_720, 52.000_004_414]),
    (5514, [-744_126.0, -1_041_424.0], [14.399_997_577, 50.100_002_295]),
    (8857, [8_965_340.0, 3_764_325.0], [99.999_999_069, 29.999_996_410]),
    (3375, [444_842.0, 331_944.0], [101.999_997_736, 3.000_002_902]),
    (4301, [139.7, 35.7], [139.696_770_959, 35.703_234_968]),
    // PROJ's pipelines for these datums have a step that only names the ellipsoid.
    (29903, [315_920.0, 234_694.0], [-6.259_999_958, 53.349_999_079]),
    (26332, [335_215.0, 1_001_706.0], [7.499_998_123, 9.060_002_344]),
    // These datums are shifted by way of ETRS89.
    (3399, [5_411_785.0, 5_657_958.0], [13.740_002_331, 51.050_000_542]),
    (3396, [3_642_630.0, 5_651_384.0], [11.029_995_241, 50.979_997_364]),
    // The accuracy of this shift is not known.
    (2999, [313_671.0, 8_706_427.0], [43.300_000_296, -11.700_003_596]),
    // A shift that is as accurate holds for a wider area.
    (21897, [997_504.0, 1_000_420.0], [-74.100_002_539, 4.599_997_897]),
    // The box of a more accurate shift for the sea holds this place.
    (26715, [500_016.0, 3_263_179.0], [-93.000_003_136, 29.500_002_841]),
    // The map has another ellipsoid than its datum has today.
    (3104, [500_000.0, 2_211_292.0], [-9.000_000_000, 20.000_003_812]),
];

fn system_of(region: &str) -> CoordinateSystem {
    Reader::new().region_and_system(region).unwrap().1
}

#[test]
fn centers_are_converted_both_ways_as_pyproj_does_it() {
    for (code, point, place) in POINTS {
        let text = format!("SRID={code};POINT ({} {})", point[0], point[1]);
        let (centers, notes) = Reader::new().centers_in(&Surface::Earth.into(), &text[..]).unwrap();
        assert!(geodesic(centers.to_floats()[0], place.into()) < 0.05, "{code}: {centers:?}");
        assert!(matches!(notes[..], [ReadNote::System(SystemNote::CentersConverted { .. })]), "{code}");

        let in_degrees = format!("SRID=4326;POINT ({} {})", place[0], place[1]);
        let (back, _) = Reader::new().centers_in(&system_of(&text), &in_degrees[..]).unwrap();
        let tolerance = if point[0].abs() < 180.0 { 5e-7 } else { 0.1 };
        assert!(distance(back.to_floats()[0], point.into()) < tolerance, "{code}: {back:?}");
    }
}

#[test]
fn a_converted_edge_follows_the_maps_straight_line() {
    let reader = Reader::new().surface(Surface::Earth);
    let (road, system, notes) =
        reader.region_and_system("SRID=32632;LINESTRING (400000 5300000, 700000 5300000)").unwrap();
    assert!(notes[0].to_string().contains("the proof is about the converted outline"), "{notes:?}");
    // The road passes this place, which is over a kilometre north of the straight line in degrees between its ends.
    let passed = Coord { x: 9.0, y: 47.853_341_945_608_85 };
    let vertices = &road.flatten(1e-6).lines.0[0].0;
    let edge = vertices.windows(2).find(|ends| ends[0].x <= passed.x && passed.x < ends[1].x).unwrap();
    let crossing = edge[0] + (edge[1] - edge[0]) * ((passed.x - edge[0].x) / (edge[1].x - edge[0].x));
    assert!(geodesic(crossing, passed) < 0.05, "{crossing:?}");

    // Centers that state no system are on the region's map. The west end is farthest from these.
    let (centers, _) = Reader::new().centers_in(&system, "500000 5300000\n650000 5300000").unwrap();
    let (lower, upper) = bounds(&verify(&road, &centers, Precision::default()).unwrap());
    assert!(lower - 1e-3 <= 100_035.917_08 && 100_035.917_08 <= upper + 1e-3, "{lower} to {upper}");
}

#[test]
fn a_converted_ring_holds_the_pole_that_it_holds_on_the_map() {
    let square = "SRID=3031;POLYGON ((-1e5 -1e5, 1e5 -1e5, 1e5 1e5, -1e5 1e5, -1e5 -1e5))";
    let (cap, _) = Reader::new().surface(Surface::Earth).region(square).unwrap();
    let covering = verify(&cap, &"0 90".parse().unwrap(), Precision::relative(1e-4).unwrap()).unwrap();
    // That is twice the quarter meridian.
    assert!((bounds(&covering).0 / 20_003_931.459 - 1.0).abs() < 2e-4, "{}", covering.radius());
}

#[test]
fn what_cannot_be_converted_is_refused() {
    let convert = |text: &str| Reader::new().surface(Surface::Earth).region(text).unwrap_err();
    assert!(matches!(convert("SRID=27200;POINT (2510000 6023150)"), ReadError::Unconvertible(_)));
    assert!(matches!(convert("SRID=3035;POINT (9e7 9e7)"), ReadError::OffMap { .. }));
}

#[test]
fn a_radius_is_converted_to_the_maps_unit() {
    // A US survey foot is 1200/3937 m.
    for (code, length, expected) in
        [(32632, "30km", "30000"), (2222, "1mi", "5280"), (2263, "1200m", "3937"), (2263, "1m", "3.28083333333333")]
    {
        let system = system_of(&format!("SRID={code};POINT (500000 500000)"));
        assert_eq!(system.parse_length(length), Ok(decimal(expected)), "{code}");
    }
    assert!(system_of("square").parse_length("1km").is_err());
}

/// The place of the first center that is read for a region on WGS 84, and the metres that the note gives.
fn converted_center(centers: &str) -> (Coord, Option<u32>) {
    let (centers, notes) = Reader::new().centers_in(&Surface::Earth.into(), centers).unwrap();
    let [ReadNote::System(SystemNote::CentersConverted { metres, .. })] = notes[..] else { panic!("{notes:?}") };
    (centers.to_floats()[0], metres)
}

#[test]
fn an_approximated_shift_is_as_good_as_its_note_says() {
    // EPSG shifts these datums by fixed angles, which no Helmert transformation does.
    for (code, [x, y], place) in [
        (2000, [288_860.0, 2_015_021.0], [-63.050_003_490, 18.219_997_970]),
        (5170, [335_179.0, 278_777.0], [128.500_001_137, 36.000_001_777]),
    ] {
        let (center, metres) = converted_center(&format!("SRID={code};POINT ({x} {y})"));
        let metres = f64::from(metres.unwrap());
        assert!(geodesic(center, place.into()) < metres && metres < 20.0, "{code}: {center:?}, {metres} m");
    }
    assert_eq!(converted_center("SRID=2999;POINT (313671 8706427)").1, None);
}

#[test]
fn the_note_holds_where_another_shift_applies() {
    // The line starts in Alaska, where NAD27 has a shift of its own, and its middle is in Montana.
    let line = "SRID=5069;LINESTRING (-3100000 5000000, 1400000 500000)";
    let (region, notes) = Reader::new().surface(Surface::Earth).region(line).unwrap();
    let [ReadNote::System(SystemNote::RegionConverted { metres: Some(metres), .. })] = notes[..] else {
        panic!("{notes:?}")
    };
    let start = Coord { x: -149.355_037_517, y: 60.523_581_152 };
    let vertices = &region.flatten(1e-6).lines.0[0].0;
    let error = vertices.iter().map(|vertex| geodesic(*vertex, start)).fold(f64::INFINITY, f64::min);
    assert!(10.0 < error && error < f64::from(metres), "{error} m off, and {metres} m in the note");

    // The first center decides the shift of all.
    let (_, metres) = converted_center("SRID=5069;MULTIPOINT (-850000 2750000, -3100000 5000000)");
    assert!(error < f64::from(metres.unwrap()), "{metres:?}");
}

#[test]
fn a_datums_figure_is_not_rounded_down() {
    // In Qatar, the same degrees on QND95 and on WGS 84 are up to 113 m apart.
    let (_, notes) = Reader::new().region("SRID=4614;POINT (51.5 25.3)").unwrap();
    assert!(notes[0].to_string().ends_with("up to about 120 m"), "{}", notes[0]);
    let (_, notes) = Reader::new().region("SRID=4671;POINT (3 36)").unwrap();
    assert!(notes[0].to_string().contains("an unknown distance"), "{}", notes[0]);
}
