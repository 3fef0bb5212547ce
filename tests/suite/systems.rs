//! Coordinate systems: which are degrees, which are refused, and whether centers are in that of their region.
//!
//! Codes, definitions, shifts and geodesic lengths are those of pyproj 3.7.2.

use diskcover::{Precision, ReadError, ReadNote, Reader, Region, Report, Surface, SystemError, SystemNote, verify};

use crate::common::geodesic;
use crate::common::invariants::specimens::{WGS_84, point, shp, zip};

const TOKYO: &str = r#"GEOGCS["GCS_Tokyo",DATUM["D_Tokyo",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;
const PARIS: &str = r#"GEOGCS["GCS_NTF_Paris",DATUM["D_NTF",SPHEROID["Clarke_1880_IGN",6378249.2,293.466021293627]],PRIMEM["Paris",2.33722917],UNIT["Grad",0.0157079632679489]]"#;
const DATUM: &str = r#"DATUM["World Geodetic System 1984",ELLIPSOID["WGS 84",6378137,298.257223563]]"#;
const DEGREE: &str = r#"ANGLEUNIT["degree",0.0174532925199433]"#;

fn projected(name: &str, method: &str, parameters: &[(&str, f64)]) -> String {
    let parameters: String =
        parameters.iter().map(|(name, value)| format!(r#"PARAMETER["{name}",{value}],"#)).collect();
    format!(r#"PROJCS["{name}",{WGS_84},PROJECTION["{method}"],{parameters}UNIT["Meter",1.0]]"#)
}

fn utm(central_meridian: f64) -> String {
    let parameters = [("False_Easting", 5e5), ("Central_Meridian", central_meridian), ("Scale_Factor", 0.9996)];
    projected("UTM", "Transverse_Mercator", &parameters)
}

/// A point in a system: a shapefile if that is defined, WKT if it is a bare code, and else GeoJSON.
fn place(system: &str, x: f64, y: f64) -> Vec<u8> {
    if system.contains(['[', ' ']) {
        zip(&[("a.shp", &shp(&[point(x, y)])), ("a.prj", system.as_bytes())])
    } else if system.parse::<u32>().is_ok() {
        format!("SRID={system};POINT ({x} {y})").into()
    } else {
        format!(r#"{{"type": "Point", "coordinates": [{x}, {y}], "crs": {{"properties": {{"name": "{system}"}}}}}}"#)
            .into()
    }
}

fn read(system: &str) -> Result<(Surface, Vec<ReadNote>), ReadError> {
    Reader::new().region(&place(system, 10.0, 20.0)[..]).map(|(region, notes)| (region.surface(), notes))
}

fn centers_notes(region: &[u8], centers: &[u8]) -> Result<Vec<ReadNote>, ReadError> {
    let (_, system, _) = Reader::new().region_and_system(region).unwrap();
    Reader::new().centers_in(&system, centers).map(|(_, notes)| notes)
}

fn compare(region: &str, centers: &str) -> Result<Vec<ReadNote>, ReadError> {
    centers_notes(&place(region, 10.0, 20.0), &place(centers, 10.0, 20.0))
}

#[test]
fn a_geographic_code_gives_metres() {
    let (road, _) = Reader::new().region("SRID=4619;LINESTRING (12 58, 18 60)").unwrap();
    let covering = verify(&road, &"12 58".parse().unwrap(), Precision::default()).unwrap();
    assert!((covering.radius().upper().to_f64() - 410_324.054).abs() < 1.0);
    // In three dimensions, compound, deprecated, Esri's, and of the last to be added.
    for code in ["4977", "5628", "4126", "104602", "20046"] {
        assert!(matches!(read(code), Ok((Surface::Earth, notes)) if notes.len() == 1), "{code}");
    }
}

#[test]
fn a_code_is_known_in_every_spelling() {
    for name in [
        "epsg:4619",
        "EPSG:4619+5613",
        "urn:ogc:def:crs:EPSG:6.6:4619",
        "urn:x-ogc:def:crs:EPSG:4619",
        "http://www.opengis.net/gml/srs/epsg.xml#4619",
        "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/4619&2=x/5613",
        "http://spatialreference.org/ref/epsg/4619/proj4/",
        "https://epsg.io/4619.wkt",
        "+init=epsg:4619",
        "SWEREF99",
    ] {
        assert_eq!(read(name), Ok((Surface::Earth, vec![ReadNote::OtherDatum("SWEREF99".into())])), "{name}");
    }
    for name in ["CRS:84", "OGC:CRS84h", "9057", "+proj=longlat +datum=WGS84 +no_defs"] {
        assert_eq!(read(name), Ok((Surface::Earth, vec![])), "{name}");
    }
    assert_eq!(read("SR-ORG:4619").unwrap().0, Surface::Plane);
}

#[test]
fn other_angles_are_refused() {
    let axes = |x: &str, y: &str| format!(r#"CS[ellipsoidal,2],AXIS["a",{x},{DEGREE}],AXIS["b",{y},{DEGREE}]"#);
    let usual = axes("east", "north");
    let extension = r#"EXTENSION["PROJ4","+proj=ob_tran +o_proj=longlat +o_lat_p=39.25"]"#;
    for (system, cause) in [
        ("4807", "measures in `grad`"),
        ("7400", "measures in `grad`"),
        ("ESRI:4812", "measures in `grad`"),
        ("4806", "from `Rome`"),
        ("4978", "geocentric"),
        ("ESRI:104905", "not the Earth's"),
        ("IAU_2015:49900", "not the Earth's"),
        (&format!(r#"GEOGCRS["a",BASEGEOGCRS["b",{DATUM}],DERIVINGCONVERSION["c",METHOD["d"]],{usual}]"#), "derived"),
        (&format!(r#"FITTED_CS["a",PARAM_MT["Affine"],{WGS_84}]"#), "derived"),
        (&WGS_84.replace("PRIMEM", &format!("{extension},PRIMEM")), "rotated"),
        (&projected("a", "Rotated_Pole", &[]), "rotated"),
        ("+proj=ob_tran +o_proj=longlat +o_lat_p=39.25", "rotated"),
        (&format!(r#"GEOGCRS["a",{DATUM},{}]"#, axes("west", "north")), "axis `west`"),
        (&WGS_84.replace("PRIMEM", r#"AXIS["y",SOUTH],AXIS["x",EAST],PRIMEM"#), "axis `south`"),
        (&format!(r#"GEODCRS["a",{DATUM},{}]"#, usual.replace("ellipsoidal", "spherical")), "geocentric"),
        (&format!(r#"GEOGCRS["a",{DATUM},{}]"#, usual.replacen(DEGREE, r#"ANGLEUNIT["radian",1]"#, 1)), "`radian`"),
        ("+proj=longlat +axis=wnu", "axis `wnu`"),
        ("+proj=longlat +pm=paris", "from `paris`"),
        ("+proj=longlat +R=1737400", "not the Earth's"),
        (&"A[".repeat(100_000), "no geographic or projected system"),
    ] {
        let error = read(system).unwrap_err();
        assert!(matches!(error, ReadError::System(_)) && error.to_string().contains(cause), "{system}: {error}");
    }
}

#[test]
fn a_surface_that_is_set_does_not_hide_the_system() {
    let notes = |code| Reader::new().surface(Surface::Earth).region(&place(code, 1.0, 2.0)[..]).unwrap().1;
    assert_eq!(notes("4301"), [ReadNote::OtherDatum("Tokyo".into())]);
    assert_eq!(notes("4806"), [ReadNote::System(SystemNote::Overruled(SystemError::Meridian("Rome".into())))]);
}

#[test]
fn another_datum_is_noted_with_its_shift() {
    // In Tokyo itself, the same degrees on the two datums are 464 m apart.
    for (region, centers) in [(WGS_84, TOKYO), (TOKYO, "OGC:CRS84"), ("6668", "4301")] {
        let notes = compare(region, centers).unwrap();
        let [ReadNote::System(SystemNote::DatumsDiffer { metres: Some(464..1000), .. })] = notes[..] else {
            panic!("{notes:?}")
        };
        assert!(notes[0].to_string().contains("Tokyo"));
    }
    assert!(read(TOKYO).unwrap().1[0].to_string().contains("off by up to about"));
    assert!(compare("25832", "32632").unwrap()[0].to_string().contains("up to about 1 m"));
    assert!(compare(WGS_84, &TOKYO.replace("Tokyo", "Atlantis")).unwrap()[0].to_string().contains("unknown distance"));
}

#[test]
fn centers_in_another_system_are_converted_or_else_refused() {
    let is_converted =
        |notes: Vec<ReadNote>| matches!(notes[..], [ReadNote::System(SystemNote::CentersConverted { .. })]);
    for (region, centers) in [(WGS_84, PARIS), ("4326", "4807"), ("990001", "990002"), ("27200", "32632")] {
        assert!(matches!(compare(region, centers), Err(ReadError::SystemsDiffer { .. })), "{region} {centers}");
    }
    for (region, centers) in [
        ("4326", "3857"),
        ("32632", "4326"),
        ("32632", "32633"),
        ("32632", "32732"),
        ("32632", "23032"),
        ("3857", "3395"),
        ("2263", "32118"),
        (&utm(9.0), &utm(15.0)),
        (&utm(9.0), "32633"),
        (&utm(9.0), "OGC:CRS84"),
        (WGS_84, &utm(9.0)),
    ] {
        assert!(compare(region, centers).is_ok_and(is_converted), "{region} {centers}");
    }
    let field = place("32632", 5e5, 5e6);
    let (town, _) = Reader::new().region("SRID=4326;POINT (9 45)").unwrap();
    let covering = verify(&town, &"9 45".parse().unwrap(), Precision::default()).unwrap();
    let report = Report::new(&covering);
    for degrees in [report.to_csv(), report.to_json(), report.to_geojson(), report.to_kml().unwrap()] {
        assert!(centers_notes(&field, degrees.as_bytes()).is_ok_and(is_converted), "{degrees}");
        assert_eq!(centers_notes(&place(TOKYO, 9.0, 45.0), degrees.as_bytes()), Ok(vec![]));
    }
}

#[test]
fn one_system_in_other_words_is_no_alarm() {
    for (region, centers) in [
        ("4301", TOKYO),
        (WGS_84, "4979"),
        ("32632", &utm(9.0)),
        (&utm(9.0), "+proj=utm +zone=32 +datum=WGS84"),
        ("3857", "900913"),
        ("ESRI:102100", &projected("a", "Mercator_Auxiliary_Sphere", &[])),
        ("27700", "7405"),
        ("4171", "ESRI:104107"),
        ("990001", "EPSG:990001"),
    ] {
        assert_eq!(compare(region, centers), Ok(vec![]), "{region} {centers}");
    }
    let grads = place(PARIS, 1.0, 50.0);
    let (_, system, _) = Reader::new().surface(Surface::Plane).region_and_system(&grads[..]).unwrap();
    assert_eq!(Reader::new().centers_in(&system, &grads[..]).unwrap().1, []);
    // These state no system, or one that their coordinates cannot be in.
    for centers in ["500000 5000000", r#"{"type": "Point", "coordinates": [500000, 5000000]}"#] {
        assert_eq!(centers_notes(&place("32632", 5e5, 5e6), centers.as_bytes()), Ok(vec![]));
    }
}

/// The scale in percent that a note gives for a point.
fn scale(system: &str, x: f64, y: f64) -> Option<[u32; 2]> {
    Reader::new().region(&place(system, x, y)[..]).unwrap().1.into_iter().find_map(|note| match note {
        ReadNote::System(SystemNote::Distorted { percent, .. }) => percent,
        _ => None,
    })
}

#[test]
fn a_stretched_map_is_noted_with_its_scale() {
    // At 60 degrees north, a parallel is half as long as the equator.
    let sphere = projected("a", "Mercator", &[]).replace("298.257223563", "0.0");
    let esri = projected("a", "Mercator_Auxiliary_Sphere", &[]);
    for system in ["3857", "900913", "3785", "102100", "102113", &sphere, &esri, "+proj=webmerc +datum=WGS84"] {
        assert_eq!(scale(system, 1e6, 8_399_738.0), Some([200, 200]), "{system}");
    }
    assert_eq!(scale("3395", 1e6, -8_362_699.0), Some([199, 199]));
    for system in ["4087", "32662", &projected("a", "Plate_Carree", &[])] {
        assert_eq!(scale(system, 1e6, 6_679_169.0), Some([100, 200]), "{system}");
    }
    // At the pole, a stereographic map that is true at 71 degrees has the scale (1 + sin 71°) / 2.
    assert_eq!(scale("3031", 0.0, 0.0), Some([97, 97]));
    for (system, x, y) in [("32632", 7e5, 6e6), ("2154", 7e5, 66e5), ("3857", 1e6, 0.0)] {
        assert_eq!(scale(system, x, y), None, "{system}");
    }
    let notes = Reader::new().region("SRID=3857;LINESTRING (0 -8399738, 0 8399738)").unwrap().1;
    assert!(notes[1].to_string().contains("Mercator map whose lengths over this region are about 1.00 to 2.00 times"));
    assert!(read("ESRI:54030").unwrap().1[1].to_string().contains("are not true"));
}

/// A map on WGS 84 in version 2 of WKT.
fn second_version(method: &str, parameters: &str) -> String {
    let conversion = format!(r#"CONVERSION["c",METHOD["{method}"],{parameters}]"#);
    format!(r#"PROJCRS["a",BASEGEOGCRS["b",{DATUM}],{conversion},LENGTHUNIT["metre",1]]"#)
}

fn converted(system: &str, [x, y]: [f64; 2]) -> Result<(Region, Vec<ReadNote>), ReadError> {
    Reader::new().surface(Surface::Earth).region(&place(system, x, y)[..])
}

#[test]
fn a_definition_is_converted_as_pyproj_does_it() {
    let parallel = r#"PARAMETER["Latitude of 1st standard parallel",30]"#;
    let scale = r#"PARAMETER["Scale factor at natural origin",999600,SCALEUNIT["parts per million",1E-06]]"#;
    for (system, point, expected) in [
        (projected("a", "Miller_Cylindrical", &[]), [11_119_505.0, 6_075_629.0], [99.999_998_221, 50.000_002_826]),
        (
            second_version("Lambert Cylindrical Equal Area (Spherical)", parallel),
            [9_629_774.0, 5_635_487.0],
            [100.000_000_220, 50.000_003_589],
        ),
        (second_version("Transverse Mercator", scale), [100_000.0, 5_000_000.0], [1.272_032_960, 45.146_392_876]),
    ] {
        let found = converted(&system, point).unwrap().0.bounding_rect().center();
        assert!(geodesic(found, expected.into()) < 0.05, "{system}: {found:?}");
    }
}

#[test]
fn a_definition_that_misstates_its_map_is_not_converted() {
    for (name, method) in [
        ("Gusterberg_Grid_Ferro", "Cassini"),
        ("St. Stephen Grid (Ferro)", "Cassini_Soldner"),
        ("NAD27 / US National Atlas Equal Area", "Lambert_Azimuthal_Equal_Area"),
    ] {
        let outcome = converted(&projected(name, method, &[]), [1e4, 1e4]);
        assert!(matches!(outcome, Err(ReadError::Unconvertible(_))), "{name}");
        assert!(converted(&projected("a", method, &[]), [1e4, 1e4]).is_ok(), "{method}");
    }
}

#[test]
fn a_stated_shift_does_not_borrow_the_accuracy_of_another() {
    // This point is in Tokyo, where no shift at all is 464 m off.
    let unshifted = TOKYO.replace("299.1528128]", "299.1528128],TOWGS84[0,0,0]");
    let notes = converted(&utm(141.0).replace(WGS_84, &unshifted), [382_000.0, 3_951_000.0]).unwrap().1;
    let [ReadNote::System(SystemNote::RegionConverted { metres: Some(464..490), .. })] = notes[..] else {
        panic!("{notes:?}")
    };
}
