//! Each released subcommand, option, exit status and output field, with the effect that scripts rely on.
//!
//! `options.rs` fails until each option of the command is on a command line here.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::common::command::{Folder, Run};

/// Two rectangles with names, 6 by 8 and 2 by 2.
const PLOTS: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "near"}, "geometry":
  {"type": "Polygon", "coordinates": [[[0, 0], [6, 0], [6, 8], [0, 8], [0, 0]]]}},
{"type": "Feature", "properties": {"name": "far"}, "geometry":
  {"type": "Polygon", "coordinates": [[[20, 0], [22, 0], [22, 2], [20, 2], [20, 0]]]}}]}"#;

/// Three towns in a row, of which the last has most of the people.
const TOWNS: &str = "x,y,name,people\n0,0,Ash,1\n2,0,Birch,1\n10,0,Cedar,6\n";

/// Two masts with their ranges: one in the middle of `rect:6,8`, and one at its corner.
const MASTS: &str = "x,y,name,reach\n3,4,Middle,5.5\n0,0,Corner,2\n";

/// A command on the Earth whose result has features of every role but those of the models.
const EVERY_ROLE: &str = "verify 'POLYGON ((0 0, 1 0, 0 1, 0 0))' '0.25 0.5' --geographic --points --zones";

/// A command on the Earth whose result has named centers, a route, and a town that stays uncovered.
const MODEL_ROLES: &str = "solve towns.csv --geographic --weight people --sites towns.csv -n 2 --radius 1km --route";

/// A role, the name of its folder in KML and its table in a GeoPackage, and the properties of its features.
type Role = (&'static str, &'static str, &'static [&'static str]);

/// Commands, and the roles of the features that each writes.
const ROLES: [(&str, &[Role]); 4] = [
    (
        EVERY_ROLE,
        &[
            ("center", "centers", &["index", "fixed", "radius"]),
            ("disk", "disks", &["index", "fixed", "radius"]),
            ("zone", "zones", &["index", "fixed", "area"]),
            ("point", "points", &["type", "distance", "centers"]),
            ("witness", "witness", &["type", "distance"]),
        ],
    ),
    (
        MODEL_ROLES,
        &[
            ("center", "centers", &["index", "fixed", "radius", "name", "people"]),
            ("route", "route", &["length"]),
            ("uncovered", "uncovered", &["weight"]),
        ],
    ),
    (
        "solve 'LINESTRING (0 0, 1 0)' --geographic -n 0 --fixed '0 0' --radius 50km",
        &[("uncovered", "uncovered", &["length"])],
    ),
    ("solve box:0,0,1,1 -n 0 --fixed '0 0' --radius 1km", &[("uncovered", "uncovered", &["area"])]),
];

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("plots.geojson", PLOTS);
    folder.write("middle.csv", "x,y\n3,4\n");
    folder.write("towns.csv", TOWNS);
    folder.write("masts.csv", MASTS);
    folder
}

#[track_caller]
fn run(folder: &Folder, line: &str, status: i32) -> Run {
    let words = shlex::split(line).unwrap();
    let run = folder.run(&words.iter().map(String::as_str).collect::<Vec<_>>(), "rect:6,8");
    assert_eq!(run.status, status, "{line}: {}", run.err);
    run
}

#[track_caller]
fn document(folder: &Folder, line: &str) -> Value {
    serde_json::from_str(&run(folder, &format!("{line} --json"), 0).out).unwrap()
}

/// Whether a value has all that is expected. An object may have more members, and a number may differ by a millionth.
fn includes(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (_, Value::Object(members)) => {
            members.iter().all(|(name, member)| found.get(name).is_some_and(|found| includes(found, member)))
        }
        (Value::Array(found), Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(found, item)| includes(found, item))
        }
        _ => match found.as_f64().zip(expected.as_f64()) {
            Some((found, expected)) => (found - expected).abs() <= 1e-6 * expected.abs(),
            None => found == expected,
        },
    }
}

#[track_caller]
fn assert_states(folder: &Folder, line: &str, expected: &Value) {
    let found = document(folder, line);
    assert!(includes(&found, expected), "{line} gives {found}, without {expected}");
}

fn radius(radius: f64) -> Value {
    json!({"radius": {"lower": radius, "upper": radius}})
}

#[test]
fn the_options_of_both_subcommands_have_their_effects() {
    let folder = folder();
    // A degree of the equator, in metres.
    let degree = 6_378_137_f64.to_radians();
    let corner = json!({"type": "I", "distance": 5, "centers": [0], "point": [{}, {}]});
    for (region, center, options, expected) in [
        ("rect:6,8", "3 4", "", json!({"format": "diskcover/1", "region": {"text": "rect:6,8"}, "centers": [[3, 4]]})),
        ("rect:6,8", "3 4", "", json!({"witness": {"point": [{}, {}], "type": "I"}, "precision": {"tolerance": 1e-9}})),
        ("-", "3 4", "--threads 1", radius(5.0)),
        ("rect:6,8", "3 4", "--tolerance 0.001", json!({"precision": {"tolerance": 0.001}})),
        ("rect:6,8", "3 4", "--gap", json!({"optimum": {"lower": 5, "proof": {}}})),
        ("rect:6,8", "3 4", "--points", json!({"points": [corner, corner, corner, corner]})),
        ("rect:6,8", "3 4", "--zones", json!({"zones": [[[[{}, {}, {}, {}, {}]]]]})),
        ("plots.geojson", "3 4", "--planar --where name=near", radius(5.0)),
        ("'x >= 0'", "3 4", "--window -1,0,6,8", json!({"region": {"window": [-1, 0, 6, 8]}, "radius": {"upper": 5}})),
        ("'LINESTRING (0 0, 2 0)'", "1 0", "--geographic", radius(degree)),
        ("'LINESTRING (0 0, 2 0)'", "1 0", "--geographic", json!({"region": {"geographic": true}})),
        ("rect:6,8", "3 4", "--gap-time 0.1", json!({"optimum": {"lower": {}, "proof": {}}})),
        ("rect:6,8", "4 3", "--lat-lon", json!({"centers": [[3, 4]]})),
        ("rect:6,8", "masts.csv", "--centers-where name=Corner", radius(10.0)),
        // With a center on each corner, the middle of a long side is 4 from the nearest, and that of the area is 5.
        ("rect:6,8", "(0 0), (6 0), (0 8), (6 8)", "--as points", radius(0.0)),
        ("rect:6,8", "(0 0), (6 0), (0 8), (6 8)", "--as line", radius(4.0)),
        ("'LINESTRING (0 0, 6 0, 6 8, 0 8, 0 0)'", "(0 0), (6 0), (0 8), (6 8)", "--as area", radius(5.0)),
        ("rect:6,8", "(3 4), (0 0)", "--fold 2", json!({"fold": 2, "radius": {"lower": 10, "upper": 10}})),
    ] {
        assert_states(&folder, &format!("verify {region} '{center}' {options}"), &expected);
        assert_states(&folder, &format!("solve {region} -n 0 --fixed '{center}' {options}"), &expected);
    }
}

#[test]
fn the_options_of_solve_have_their_effects() {
    let folder = folder();
    for (line, expected) in [
        ("rect:6,8 -n 1 --method auto", radius(5.0)),
        ("rect:6,8 -n 1 --method paper", radius(5.0)),
        ("rect:6,8 -n 1 --from '0 0' --from middle.csv --time 0", radius(5.0)),
        ("rect:6,8 -n 0 --fixed middle.csv", json!({"fixed": 1, "centers": [[3, 4]]})),
        ("'MULTIPOINT (0 0, 2 0)' -n 1 --inside", json!({"inside": true, "radius": {"upper": 2}})),
        (
            "rect:6,8 --radius 5.1",
            json!({"claim": {"radius": 5.1, "verdict": "covers"}, "fewest": {"lower": 1, "proof": {}}}),
        ),
    ] {
        assert_states(&folder, &format!("solve {line}"), &expected);
    }
    // Three disks on a disk may be turned at will.
    let centers = |seed| document(&folder, &format!("solve disk -n 3 --method paper --seed {seed}"))["centers"].take();
    assert_ne!(centers(1), centers(2));
}

#[test]
fn the_models_of_solve_have_their_effects() {
    let folder = folder();
    for (line, expected) in [
        (
            "rect:6,8 -n 1 --sites masts.csv",
            json!({"sites": {"text": {}}, "centers": [[3, 4]], "properties": [{"name": "Middle", "reach": 5.5}]}),
        ),
        ("rect:6,8 -n 1 --sites masts.csv --sites-where name=Corner", radius(10.0)),
        ("'POINT (3 4)' -n 1 --time 0 --sites rect:6,8 --sites-as points", radius(5.0)),
        ("'POINT (3 4)' -n 1 --time 0 --sites rect:6,8 --sites-as line", json!({"sites": {"within": 1e-8}})),
        ("'POINT (3 4)' -n 1 --time 0 --sites 'LINESTRING (0 0, 6 0, 6 8, 0 8, 0 0)' --sites-as area", radius(0.0)),
        (
            "towns.csv --weight people --sites towns.csv -n 1 --radius 3 --gap",
            json!({
                "weights": [1, 1, 6],
                "covered": {"radius": 3, "lower": 0.75, "upper": 0.75, "most": 0.75, "proof": {}},
            }),
        ),
        (
            "towns.csv --weight people --sites towns.csv --radius 3 --share 70%",
            json!({"centers": [[10, 0]], "covered": {"wanted": 0.7}, "fewest": {"lower": 1}}),
        ),
        (
            "'MULTIPOINT (0 0, 6 0)' --sizes 2 --sites 'POINT (0 0)'",
            json!({"sizes": [2], "radius": {"lower": 3, "upper": 3}}),
        ),
        ("'POINT (0 0)' --sizes 2x3,1 --time 0", json!({"sizes": [3, 3, 1]})),
        ("towns.csv --as points --sites towns.csv -n 3 --route", json!({"route": {"length": 20}})),
        (
            "'MULTIPOINT (3 9, 10 0)' --radius 1 --sites towns.csv --fixed masts.csv --range reach",
            json!({"fixed": 2, "centers": [[3, 4], [0, 0], [10, 0]], "ranges": [5.5, 2, 1]}),
        ),
    ] {
        assert_states(&folder, &format!("solve {line}"), &expected);
    }
    let out = run(&folder, "solve 'POINT (5 4)' --radius 1 --sites towns.csv --json", 1).out;
    let unreachable = json!({"claim": {"verdict": "fails"}, "unreachable": {"remote": {"point": [5, 4]}}});
    assert!(includes(&serde_json::from_str(&out).unwrap(), &unreachable), "{out}");
}

#[test]
fn the_options_of_verify_have_their_effects() {
    let folder = folder();
    for (line, expected) in [
        ("rect:6,8 '0 0' --fixed middle.csv", json!({"fixed": 1, "centers": [[3, 4], [0, 0]]})),
        ("rect:6,8 '3 4' --inside", json!({"inside": true})),
        ("rect:6,8 '3 4' --sites masts.csv", json!({"sites": {"text": {}}, "properties": [{"name": "Middle"}]})),
        ("rect:6,8 '3 0' --sites rect:6,8 --sites-as line", json!({"sites": {"within": 1e-8}})),
        ("rect:6,8 masts.csv --range reach", json!({"ranges": [5.5, 2], "claim": {"radius": 1, "verdict": "covers"}})),
        ("rect:6,8 '3 4' --radius 6 --covered", json!({"covered": {"radius": 6, "lower": 1, "upper": 1}})),
        ("towns.csv '5 0' --weight people --radius 6 --covered", json!({"weights": [1, 1, 6]})),
    ] {
        assert_states(&folder, &format!("verify {line}"), &expected);
    }
}

#[test]
fn the_models_have_their_statuses() {
    let folder = folder();
    for (line, status) in [
        ("verify rect:6,8 '7 4' --inside", 1),
        ("verify rect:6,8 '3 4' --sites masts.csv --sites-where name=Corner", 1),
        // A share does not excuse a claim that fails, but the largest share makes no claim.
        ("verify towns.csv '0 0' --as points --radius 3 --covered", 1),
        ("solve towns.csv --as points --sites 'POINT (0 0)' --radius 3 -n 1", 0),
        ("solve towns.csv --as points --sites 'POINT (0 0)' --radius 3 --share 0.6", 0),
        ("solve towns.csv --as points --sites 'POINT (0 0)' --radius 3 --share 0.7", 1),
    ] {
        run(&folder, line, status);
    }
}

#[test]
fn a_radius_on_the_earth_takes_each_unit() {
    for (unit, metres) in [("", 1.0), ("m", 1.0), ("km", 1e3), ("mi", 1609.344), ("nmi", 1852.0), ("ft", 0.3048)] {
        let line = format!("verify 'POINT (1 2)' '1 2' --geographic --radius 1{unit}");
        assert_states(&folder(), &line, &json!({"claim": {"radius": metres}}));
    }
}

#[test]
fn the_exact_checker_is_run_or_its_feature_is_named() {
    for (option, digits) in [("--exact", 30), ("--digits 40", 40)] {
        for command in ["verify rect:6,8 '3 4'", "solve rect:6,8 -n 0 --fixed '3 4'"] {
            let line = format!("{command} {option}");
            if cfg!(feature = "exact") {
                assert_states(&folder(), &line, &json!({"precision": {"digits": digits}}));
            } else {
                assert!(run(&folder(), &line, 2).err.contains("feature"), "{line}");
            }
        }
    }
}

#[test]
fn each_verdict_has_its_status() {
    let folder = folder();
    for (claim, verdict, status) in [("5.1", "covers", 0), ("4.9", "fails", 1), ("5", "undecided", 3)] {
        let out = run(&folder, &format!("verify rect:6,8 '3 4' --radius {claim} -o saved.json --json"), status).out;
        assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["claim"]["verdict"], verdict);
        run(&folder, "verify saved.json", status);
    }
    assert_eq!(run(&folder, "verify rect:6 '0 0'", 2).out, "");
}

#[test]
fn the_summary_has_each_line() {
    let folder = folder();
    let solved = run(&folder, "solve rect:6,8 --radius 5.1 --gap -o saved.json", 0).out;
    let verified = run(&folder, "verify saved.json", 0).out;
    let has_line = |out: &str, label| out.lines().any(|line| line.split(' ').next() == Some(label));
    for label in ["region", "disks", "radius", "witness", "claim", "fewest", "gap"] {
        assert!(has_line(&solved, label) && has_line(&verified, label), "{label}");
    }
    assert!(has_line(&solved, "centers") && has_line(&verified, "file"));
}

#[test]
fn the_summary_has_each_line_of_the_models_with_its_figure() {
    let folder = folder();
    let towns = "solve towns.csv --weight people --sites towns.csv --radius 3";
    for (line, status, expected) in [
        ("verify rect:6,8 '7 4' --inside", 1, &[("read as", "48"), ("center", "(7, 4)")][..]),
        ("verify rect:6,8 '(3 4), (0 0)' --fold 2", 0, &[("fold", "2")]),
        ("verify rect:6,8 masts.csv --range reach", 0, &[("ranges", "range")]),
        ("solve 'POINT (0 0)' --sizes 2 --time 0", 0, &[("sizes", "size")]),
        ("solve 'POINT (5 4)' --radius 1 --sites towns.csv", 1, &[("sites", "(5, 4)")]),
        ("solve towns.csv --as points --sites towns.csv -n 3 --route", 0, &[("route", "20")]),
        (&format!("{towns} -n 1 --gap"), 0, &[("covered", "75%"), ("most", "75"), ("plan", "optimal")]),
        (&format!("{towns} --share 0.7"), 0, &[("wanted", "70%")]),
    ] {
        let out = run(&folder, line, status).out;
        for (label, figure) in expected {
            let found = out.lines().find_map(|line| line.strip_prefix(&format!("{label} ")));
            assert!(found.is_some_and(|rest| rest.contains(figure)), "{line} has no `{label}` with {figure}:\n{out}");
        }
    }
}

#[test]
fn the_summary_has_each_list() {
    let line = "solve rect:6,8 --fixed '0 0' -n 1 --sites masts.csv --points --zones";
    let out = run(&folder(), line, 0).out;
    let list = |title| out.split("\n\n").find(|list| list.starts_with(title)).expect(title);
    let first_row = |title| Vec::from_iter(list(title).lines().nth(1).unwrap().split_whitespace());
    assert_eq!(first_row("fixed centers\n"), ["0", "0"]);
    assert_eq!(first_row("new centers\n"), ["3", "4", "Middle"]);
    assert_eq!(first_row("characteristic points")[..2], ["I", "5"]);
    // The zone of the corner is a right triangle with the legs 25/6 and 25/8.
    assert_eq!(first_row("zones"), ["0", "6.5104"]);
}

#[test]
fn each_extension_writes_its_format() {
    let folder = folder();
    run(&folder, &format!("{EVERY_ROLE} --output a.json -o a.csv -o a.wkt -o a.svg -o a.png"), 0);
    run(&folder, "solve rect:6,8 -n 0 --fixed '3 4' --output planar.csv -o planar.geojson", 0);
    assert_eq!(serde_json::from_str::<Value>(&folder.read("a.json")).unwrap(), document(&folder, EVERY_ROLE));
    assert_eq!(folder.read("a.csv"), "lon,lat\n0.25,0.5\n");
    assert_eq!(folder.read("planar.csv"), "x,y,fixed\n3,4,true\n");
    assert!(folder.read("planar.geojson").contains(r#""crs""#));
    assert!(
        folder.read("a.wkt").starts_with("GEOMETRYCOLLECTION (MULTIPOINT ((0.25 0.5)), GEOMETRYCOLLECTION (POLYGON")
    );
    assert!(folder.read("a.svg").starts_with("<svg"));
    assert!(std::fs::read(folder.0.path().join("a.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn the_table_of_centers_has_their_radii_and_the_columns_of_their_sites() {
    let folder = folder();
    run(&folder, "verify rect:6,8 masts.csv --range reach -o ranges.csv", 0);
    assert_eq!(folder.read("ranges.csv"), "x,y,radius,name,reach\n3,4,5.5,Middle,5.5\n0,0,2,Corner,2\n");
    folder.write("sites.csv", "x,y,name,radius\n3,4,Middle,7\n");
    run(&folder, "solve rect:6,8 -n 1 --sites sites.csv -o plan.csv", 0);
    assert_eq!(folder.read("plan.csv"), "x,y,name,site_radius\n3,4,Middle,7\n");
}

/// The central meridian of UTM zone 32 is 9 degrees east, at an easting of 500 km.
#[test]
fn options_say_what_a_table_holds() {
    let folder = folder();
    folder.write("a.csv", "across,up,at,size\n500000,0,\"1.5, 2.5\",7\n0,0,,1\n");
    let centers = |options: &str| document(&folder, &format!("verify box:1,1,3,3 a.csv {options}"))["centers"].clone();
    assert_eq!(centers("--columns across,up --crs EPSG:32632 --centers-where size>=2"), json!([[9, 0]]));
    assert_eq!(centers("--lon-lat --centers-where size!=1"), json!([[1.5, 2.5]]));
    assert!(
        run(&folder, "verify rect:6,8 masts.csv --range reach", 0)
            .out
            .contains("\nreach    the ranges are from 2 to 5.5")
    );
}

#[test]
fn a_plan_is_written_as_waypoints_and_as_a_map() {
    let folder = folder();
    let line = "solve towns.csv --as points --geographic --fixed '0 0' --sites towns.csv -n 2 --route";
    run(&folder, &format!("{line} -o a.gpx -o a.html"), 0);
    let gpx = folder.read("a.gpx");
    for part in [
        r#"<wpt lat="0" lon="0"><name>center 0</name><type>fixed center</type></wpt>"#,
        r#"<wpt lat="0" lon="10"><name>Cedar</name><desc>name: Cedar; people: 6</desc><type>center</type></wpt>"#,
        "<rte><name>round trip</name>",
        r#"<rtept lat="0" lon="10">"#,
    ] {
        assert!(gpx.contains(part), "{gpx} has no {part}");
    }
    let html = folder.read("a.html");
    assert!(html.to_lowercase().starts_with("<!doctype html>") && html.contains("Cedar"));
}

#[test]
fn features_have_the_properties_of_their_roles() {
    for (line, roles) in ROLES {
        let folder = folder();
        run(&folder, &format!("{line} -o a.geojson -o a.kml -o a.gpkg"), 0);
        let geojson: Value = serde_json::from_str(&folder.read("a.geojson")).unwrap();
        let kml = folder.read("a.kml");
        let geopackage = rusqlite::Connection::open(folder.0.path().join("a.gpkg")).unwrap();
        for (role, layer, names) in roles {
            let mut features = geojson["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]);
            let properties = features.find(|properties| properties["role"] == *role).expect(role);
            let mark = format!(r#"<Data name="role"><value>{role}</value>"#);
            let placemark = kml.split("<Placemark>").find(|placemark| placemark.contains(&mark)).expect(role);
            assert!(kml.contains(&format!("<Folder><name>{layer}</name>")), "KML has no folder {layer}");
            let query = geopackage.prepare(&format!("SELECT * FROM {layer}")).expect(layer);
            let columns = BTreeSet::from_iter(query.column_names());
            assert!(columns.is_superset(&["fid", "geom", "role"].into()), "{layer} has only {columns:?}");
            for name in *names {
                assert!(properties.get(name).is_some(), "{role} has no {name} in GeoJSON");
                assert!(placemark.contains(&format!(r#"<Data name="{name}">"#)), "{role} has no {name} in KML");
                assert!(columns.contains(name), "{role} has no {name} in a GeoPackage");
            }
        }
    }
}

#[test]
fn help_version_and_completions_are_printed() {
    let folder = folder();
    for line in ["-h", "--help", "help", "help solve", "solve -h", "verify --help", "completions --help"] {
        assert!(run(&folder, line, 0).out.contains("Usage:"), "{line}");
    }
    for line in ["-V", "--version"] {
        assert_eq!(run(&folder, line, 0).out, format!("diskcover {}\n", env!("CARGO_PKG_VERSION")));
    }
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(run(&folder, &format!("completions {shell}"), 0).out.contains("geographic"), "{shell}");
    }
}
