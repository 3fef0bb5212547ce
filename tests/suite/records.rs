//! What the user gave stays as it was given: names and columns, units, and files that must not change.

use rusqlite::types::Value as Stored;
use serde_json::{Value, json};

use crate::common::command::{Folder, Run};

const HEADINGS: &str = "name,plot,phone,code,sim,year,height,notes";
const CELLS: &str = "Alder Cross,3.10,+41445550100,12E3,8941000000000000000001,1988,2.5,\"two\nlines\"";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("old.csv", format!("lon,lat,{HEADINGS}\n8.01,47.01,{CELLS}\n8.08,47.02,Birch,3.1,,7,1,1990,3,\n"));
    folder
}

fn run(folder: &Folder, line: &str) -> Run {
    folder.run(&shlex::split(line).unwrap().iter().map(String::as_str).collect::<Vec<_>>(), "")
}

#[track_caller]
fn result(folder: &Folder, line: &str) -> Value {
    let done = run(folder, &format!("{line} --json"));
    serde_json::from_str(&done.out).unwrap_or_else(|_| panic!("{line}: {}", done.err))
}

fn record() -> Value {
    json!({"name": "Alder Cross", "plot": "3.10", "phone": "+41445550100", "code": "12E3",
        "sim": "8941000000000000000001", "year": 1988, "height": 2.5, "notes": "two\nlines"})
}

const REGION: &str = "box:8,47,8.1,47.05";

#[test]
fn a_cell_reaches_every_output_as_it_was_written() {
    let folder = folder();
    let files = "-o a.csv -o a.geojson -o a.gpkg -o a.kml -o a.gpx -o a.html";
    assert_eq!(result(&folder, &format!("verify {REGION} old.csv {files}"))["properties"][0], record());
    assert_eq!(folder.read("a.csv"), folder.read("old.csv"));
    let database = rusqlite::Connection::open(folder.0.path().join("a.gpkg")).unwrap();
    let stored: (Stored, Stored, Stored) =
        database.query_row("SELECT plot, year, height FROM centers", [], |row| row.try_into()).unwrap();
    assert_eq!(stored, (Stored::Text("3.10".into()), Stored::Integer(1988), Stored::Real(2.5)));
    for file in ["a.kml", "a.gpx", "a.html"] {
        let text = folder.read(file);
        assert!(["Alder Cross", "3.10", "+41445550100", "12E3"].iter().all(|cell| text.contains(cell)), "{file}");
    }
    for file in ["a.csv", "a.geojson", "a.gpkg"] {
        assert_eq!(result(&folder, &format!("verify {REGION} {file}"))["properties"][0], record(), "{file}");
    }
    assert_eq!(result(&folder, &format!("verify {REGION} a.kml"))["properties"][0]["notes"], "two\nlines");
}

#[test]
fn fixed_centers_keep_their_records_through_a_saved_result_and_a_start() {
    let folder = folder();
    let solve = format!("solve {REGION} --fixed old.csv -n 1 --time 0");
    assert_eq!(run(&folder, &format!("{solve} -o a.json -o a.csv -o a.geojson -o a.kml")).status, 0);
    let table = folder.read("a.csv");
    assert!(table.starts_with(&format!("lon,lat,{HEADINGS},fixed\n8.01,47.01,{CELLS},true\n")), "{table}");
    assert!(table.ends_with(",,,,,,,,,false\n"), "{table}");
    assert_eq!(run(&folder, "verify a.json -o b.csv --json").out, folder.read("a.json"));
    assert_eq!(folder.read("b.csv"), table);
    for file in ["a.json", "a.csv", "a.geojson", "a.kml"] {
        let again = run(&folder, &format!("{solve} --from {file} -o {file} -o c.csv"));
        assert!(again.status == 0 && !again.err.contains("may move"), "{file}: {}", again.err);
        assert_eq!(folder.read("c.csv").lines().next(), table.lines().next(), "{file}");
    }
    folder.write("bare.csv", "8.01,47.01\n8.08,47.02");
    let lossy = run(&folder, &format!("solve {REGION} --fixed bare.csv -n 1 --from a.csv -o a.csv"));
    assert!(lossy.status == 2 && lossy.err.contains("would be lost"), "{}", lossy.err);
}

#[test]
fn a_start_gives_its_records_to_the_centers_that_it_becomes() {
    let folder = Folder::new();
    folder.write("start.csv", "x,y,name\n3.5,0,east\n0.2,0,west");
    let done = run(&folder, "solve 'LINESTRING (0 0, 4 0)' -n 2 --from start.csv -o a.csv");
    assert!(done.err.contains("nearest new center"), "{}", done.err);
    let mut rows: Vec<_> = folder.read("a.csv").lines().skip(1).map(str::to_owned).collect();
    rows.sort();
    assert_eq!(rows, ["1,0,west", "3,0,east"]);
}

#[test]
fn uncovered_points_keep_their_records() {
    let folder = folder();
    let check = "verify old.csv '8.08 47.02' --weight year --radius 1km --covered";
    assert_eq!(run(&folder, &format!("{check} -o a.json -o a.html")).status, 1);
    assert_eq!(run(&folder, "verify a.json -o a.geojson -o a.kml").status, 1);
    let features: Value = serde_json::from_str(&folder.read("a.geojson")).unwrap();
    let mut properties = features["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]);
    let mut expected = record();
    expected["role"] = json!("uncovered");
    expected["weight"] = json!(1988);
    assert_eq!(properties.find(|own| own["role"] == "uncovered"), Some(&expected));
    assert!(folder.read("a.kml").contains("<name>Alder Cross</name>") && folder.read("a.html").contains("Alder Cross"));
}

#[test]
fn a_cell_past_the_headings_of_a_json_list_is_kept() {
    let folder = Folder::new();
    folder.write("rows.json", r#"[["x", "y"], [0.5, 0.5, "roof"]]"#);
    let checked = run(&folder, "verify square:1 rows.json -o out.csv");
    assert!(folder.read("out.csv").contains("roof"), "{}", checked.err);
}

#[test]
fn no_column_is_lost_to_another() {
    let folder = Folder::new();
    folder.write("sites.csv", "x,y,name,empty\n0,0,pole 7,");
    folder.write("given.csv", "x,y,w,w,fixed,name\n0,0,1,9,yes,Mill");
    assert_eq!(run(&folder, "verify square given.csv --sites sites.csv -o a.json").status, 0);
    assert_eq!(run(&folder, "verify a.json -o a.csv").status, 0);
    assert_eq!(folder.read("a.csv"), "x,y,name,empty,w,site_w,site_fixed,given_name\n0,0,pole 7,,1,9,yes,Mill\n");
    assert!(run(&folder, "verify square given.csv --range w").err.contains("two columns, which hold `1` and `9`"));
}

#[test]
fn ranges_are_converted_by_their_heading_and_shown_with_their_unit() {
    let folder = Folder::new();
    folder.write("a.csv", "lon,lat,range_feet,reachKm,r,r_unit,range_nm,spread\n8,47,12000,12,2,Miles,5,7 yards\n");
    for (key, metres, status) in
        [("range_feet", 3657.6, 1), ("REACHKM", 12e3, 0), ("r", 3218.688, 1), ("spread", 6.4008, 1)]
    {
        let line = format!("verify circle:8,47,10km a.csv --range {key}");
        assert_eq!(result(&folder, &line)["ranges"][0].as_f64(), Some(metres), "{key}");
        assert_eq!(run(&folder, &line).status, status, "{key}");
    }
    assert!(
        run(&folder, "verify circle:8,47,10km a.csv --range range_feet").out.contains("every range is 3.6576 km\n")
    );
    folder
        .write("b.csv", "lon,lat,latitude,longitude,buff_dist,buff_unit,radius,height_unit\n8,47,47,8,100,Feet,7,mi\n");
    assert_eq!(result(&folder, "verify box:8,47,9,48 b.csv --range buff_dist")["ranges"], json!([30.48]));
    assert_eq!(result(&folder, "verify box:8,47,9,48 b.csv --range radius -o c.csv")["ranges"], json!([7]));
    assert!(folder.read("c.csv").starts_with("lon,lat,radius,latitude,longitude,buff_dist,buff_unit,height_unit\n"));
    let doubtful = run(&folder, "verify circle:8,47,10km a.csv --range range_nm");
    assert!(doubtful.status == 2 && doubtful.err.contains("in doubt"), "{}", doubtful.err);
    assert!(run(&folder, "verify square a.csv --range reachKm").err.contains("`reachKm` are not converted"));
}

#[test]
fn a_center_on_a_fixed_one_gets_a_note_where_it_matters() {
    let folder = Folder::new();
    let check = |centers: &str, fold: usize| {
        run(&folder, &format!("verify square '{centers}' --fixed '0.5 0.5' --fold {fold}"))
    };
    assert!(check("(0.5, 0.5), (0, 0)", 2).err.contains("list it twice"));
    assert!(check("(0.5, 0.5)", 2).err.contains("list it twice"));
    assert!(check("(0.5, 0.5), (0.5, 0.5)", 2).out.contains("0.70710678118"));
    for (centers, fold) in [("(0.5, 0.5), (0, 0)", 1), ("(0.5, 0.5), (0, 0), (0, 1), (1, 0), (1, 1), (0.5, 0.5)", 2)] {
        assert_eq!(check(centers, fold).err, "", "{centers}");
    }
}

/// In the tie, the farthest point is where the bisector of the centers meets the line: 5/6 from each, as 3^2 + 4^2 = 5^2.
#[test]
fn a_fraction_is_decided_as_it_is_written() {
    let folder = Folder::new();
    assert_eq!(result(&folder, "verify square '0 0' --radius 1451/1024")["claim"]["radius"], json!(1.416_992_187_5));
    for (fraction, status) in [("17/12", 0), ("41/29", 1), ("1/0", 2)] {
        assert_eq!(run(&folder, &format!("verify square '0 0' --radius {fraction}")).status, status, "{fraction}");
    }
    // A kilometre is 3280.8333... survey feet, and is rounded down past this point.
    assert_eq!(run(&folder, "verify 'SRID=2263;POINT (3280.8333333333333 0)' '0 0' --radius 1km").status, 3);
    let tie = "verify 'LINESTRING (0 0, 1.5 0)' '(0, 0), (1.5, 0.5)' --radius 5/6";
    assert_eq!(run(&folder, tie).status, 3);
    if cfg!(feature = "exact") {
        assert_eq!(run(&folder, &format!("{tie} --exact -o tie.json")).status, 0);
        assert_eq!(run(&folder, "verify tie.json").status, 0);
        let just_under = format!("{} --exact", tie.replace("5/6", "83333333333333333/100000000000000000"));
        assert_eq!(run(&folder, &just_under).status, 1);
    }
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let folder = Folder::new();
    folder.write("a.csv", "kept");
    let path = folder.0.path().join("a.csv");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    let done = run(&folder, "solve square -n 1 -o a.csv");
    assert!(done.status == 2 && done.err.contains("read-only") && folder.read("a.csv") == "kept", "{}", done.err);
}

#[cfg(unix)]
#[test]
fn the_log_of_a_geopackage_is_found_behind_a_link() {
    let folder = folder();
    assert_eq!(run(&folder, &format!("verify {REGION} old.csv -o real.gpkg")).status, 0);
    folder.write("real.gpkg-wal", "edits");
    std::os::unix::fs::symlink("real.gpkg", folder.0.path().join("link.gpkg")).unwrap();
    assert!(run(&folder, &format!("verify {REGION} link.gpkg")).err.contains("real.gpkg-wal"));
}
