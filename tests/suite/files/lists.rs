//! Lists of stations, fences and benchmarks, in the forms that they are published in.

use diskcover::{CoordinateSystem, ReadAs, TextProblem};

use super::*;

const STATIONS: &str = "16.33 49.11\n16.34 49.12";
const FENCES: &str =
    "MULTIPOLYGON (((16.3 49.1, 16.3 49.2, 16.4 49.2, 16.3 49.1)), ((15 48, 15 48.5, 15.5 48.5, 15 48)))";

fn town() -> CoordinateSystem {
    Reader::new().region_and_system("box:16.3,49.1,16.4,49.16").unwrap().1
}

/// The notes on a list, which must be the two stations, with the first one's `name` in a column.
#[track_caller]
fn stations<'a>(source: impl Into<Source<'a>> + Copy + std::fmt::Debug) -> Vec<ReadNote> {
    let read = Reader::new().centers_with_properties(&town(), source);
    let (found, properties, notes) = read.unwrap_or_else(|error| panic!("{source:?}: {error}"));
    assert_eq!(Ok(&found), centers(STATIONS).as_ref(), "{source:?}");
    let covering = diskcover::verify(&"POINT (0 0)".parse().unwrap(), &found, diskcover::Precision::default()).unwrap();
    let table = diskcover::Report::new(&covering).with_properties(&properties).to_csv();
    assert!(table.contains("Alder Cross"), "{source:?}: {table}");
    notes
}

fn problem(error: ReadError) -> TextProblem {
    match error {
        ReadError::Text { problem, .. } | ReadError::InCell { problem, .. } => problem,
        ReadError::InMember { error, .. } => problem(*error),
        other => panic!("{other:?}"),
    }
}

#[test]
fn one_cell_may_hold_both_coordinates() {
    for text in [
        "name,Geo Point\nAlder Cross,\"49.11, 16.33\"\nB,\"49.12,16.34\"",
        "name;LatLng\nAlder Cross;49,11 16,33\nB;49,12 16,34",
        "name,at\nAlder Cross,\"[16.33, 49.11]\"\nB,\"[16.34,49.12]\"",
        "name,at\nAlder Cross,\"49°06'36\"\"N 16°19'48\"\"E\"\nB,16.34E 49.12N",
        "id,Location\n1,\"Alder Cross\nTown 00000\n(49.11, 16.33)\"\n2,\"2 Main St\nTown\n(49.12, 16.34)\"",
        "id,Location\n1,\"Alder Cross\nPOINT (16.33 49.11)\"\n2,\"2 Main St\nPOINT (16.34 49.12)\"",
        "name;shape\nAlder Cross;\"{\"\"type\"\": \"\"Point\"\", \"\"coordinates\"\": [16.33, 49.11]}\"\n\
         B;{\"type\": \"Point\", \"coordinates\": [16.34, 49.12]}",
    ] {
        stations(text);
    }
}

#[test]
fn the_order_of_a_pair_is_never_guessed_on_the_earth() {
    let points = Reader::new().surface(Surface::Earth).read_as(ReadAs::Points);
    let text = "name,at\na,\"49.5, 16.5\"";
    let place = |reader: Reader, text: &str| reader.region(text).map(|read| read.0.to_string()).map_err(problem);
    assert_eq!(place(points.clone(), text), Err(TextProblem::PairOrder));
    assert_eq!(place(points.clone().latitude_first(true), text).unwrap(), "POINT (16.5 49.5)");
    assert_eq!(place(points.clone().longitude_first(), text).unwrap(), "POINT (49.5 16.5)");
    assert_eq!(place(points.clone(), &text.replace(",at", ",lat_lon")).unwrap(), "POINT (16.5 49.5)");
    assert_eq!(place(points, &text.replace("16.5", "-116.5")).unwrap(), "POINT (-116.5 49.5)");
    // Both orders lie in a region on the diagonal.
    let diagonal = Reader::new().region_and_system("box:10,10,50,50").unwrap().1;
    assert_eq!(Reader::new().centers_in(&diagonal, text).map_err(problem).err(), Some(TextProblem::PairOrder));
}

#[test]
fn columns_may_be_lined_up_or_framed() {
    for text in [
        "STATION NAME   LATITUDE  LONGITUDE  ELEV\nAlder Cross     49.1100    16.3300   200\nBirch           49.1200    16.3400",
        "Masts, 2024\n\nID NAME        LAT    LON\n== =========== ====== ======\n1  Alder Cross 49.11  16.33\n2             49.120 16.34000",
        "Site ID      Lat    Lon    Elev  Town\nAlder Cross  49.11  16.33  40\nB            49.12  16.34  41    Bad Aachen",
        "Name         Lat    Lon    Call Sign\nAlder Cross  49.11  16.33  A\nEngine 9     49.12  16.34  B",
        "Nummer Breite Laenge Stationsname\n------ ------ ------ ------------\n1 49.11 16.33 Alder Cross\n2 49.12 16.34 Birchington",
        "| name | lat | lon |\n|---|---:|---|\n| Alder Cross | 49.11 | 16.33 |\n| B | 49.12 | 16.34 |",
    ] {
        assert_eq!(stations(text), []);
    }
    // A word is never cut at the edge of a column, which would lose this minus.
    assert_eq!(centers("x     y\n----- -----\n1    -2"), centers("1 -2"));
}

#[test]
fn rows_without_a_place_are_left_out_and_counted() {
    let notes =
        stations("name,lat,lon,kind\nStair,,,3\nAlder Cross,49.11,16.33,1\nLift,NA,NA\nB,49.12,16.34,1\nSource: city");
    assert_eq!(notes[0].to_string(), "3 rows without coordinates are left out; the first is at line 2");
    assert!(centers("name,lat,lon\na,49.11,16.33\nb,49.12,").is_err());
    for elsewhere in ["X,Y,lat,lon\n5e5,5e6,49,16\n6e5,5e6,,", "lat,lon,geometry\n49,16,\n,,POINT (16 48)"] {
        let error = Reader::new().centers_in(&town(), elsewhere).unwrap_err();
        assert_eq!(problem(error), TextProblem::PlaceElsewhere, "{elsewhere}");
    }
    assert!(centers("name,lat,lon\na,49.11,16.33\nb 49.12 16.34").is_err());
    // A damaged first row is no header.
    assert_refused("id,WKT\na,POINT (1\nb,POINT (1 2)\nc,POINT (3 4)", "line 2");
    let notes = stations("name,at\nc,7 Mill Road\nAlder Cross,\"(49.11, 16.33)\"\nb,\"(49.12, 16.34)\"");
    assert!(matches!(notes[0], RowsWithoutPlace { count: 1, .. }));
    assert_eq!(centers("name,lat,lon\na,,"), Err(FileError::EmptyFeatures(1).into()));
    assert_eq!(Reader::new().centers("lat,lon\n0,0\n49,16\n48,16").unwrap().1, [RowsAtZero(1)]);
}

#[test]
fn json_may_hold_its_list_anywhere() {
    let [a, b] = [r#""name": "Alder Cross", "lat": 49.11, "lon": 16.33"#, r#""lat": "49.12", "lon": 16.34, "v": NaN"#];
    for text in [
        format!(r#"{{"ttl": 30, "format": "list", "data": {{"stations": [{{{a}}}, {{{b}}}]}}}}"#),
        format!(r#"{{"net": {{"at": {{"lat": 49, "lon": 16}}, "docks": [{{{a}}}, {{{b}}}]}}}}"#),
        format!(
            r#"{{"lands": [{{"lat": 49, "lon": 16, "cities": [{{"docks": [{{{a}}}]}}, {{"docks": [{{{b}}}]}}]}}]}}"#
        ),
        format!(r#"{{"17": {{{a}}}, "18": {{{b}}}}}"#),
        format!("{{{a}}}\n{{{b}}}\n"),
        format!(r#"{{"hits": [{{"place": {{{a}}}}}, {{"place": null, "id": 2}}, {{"place": {{{b}}}}}]}}"#),
        r#"[{"name": "Alder Cross", "type": "dock", "coordinates": [16.33, 49.11]}, {"coordinates": [16.34, 49.12]}]"#
            .into(),
        r#"{"columns": ["name", "lat", "lon"], "index": [0, 1], "data": [["Alder Cross", 49.11, 16.33], ["B", 49.12, 16.34]]}"#.into(),
        r#"{"meta": {"view": {"columns": [{"id": 1, "name": "name"}, {"name": "lat"}, {"name": "lon"}]}},
            "data": [["Alder Cross", "49.11", "16.33"], ["B", "49.12", "16.34"]]}"#.into(),
        format!(r#"{{"all": {{"bikes": [{{{b}}}, {{{b}}}, {{{b}}}], "stations": [{{{a}}}, {{{b}}}]}}}}"#),
        r#"[["name", "lat", "lon"], ["Alder Cross", 49.11, 16.33], ["B", 49.12, 16.34]]"#.into(),
    ] {
        stations(&text[..]);
    }
    assert_eq!(centers(r#"{"centers": [["3/2", "1/2"], ["1/2", "1/2"]]}"#), centers("1.5 0.5\n0.5 0.5"));
    assert_refused(r#"{"a": {"b": [{"x": 1, "y": 2}, {"x": 1, "y": "far"}]}}"#, "item 2: `far` is not a number");
}

#[test]
fn the_table_of_places_is_found_among_those_of_an_archive() {
    let stops = "stop_id,stop_name,stop_lat,stop_lon\n1,Alder Cross,49.11,16.33\n2,B,49.12,16.34\n";
    let shapes = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nA,49,16,1\nA,48,16,2\nA,47,16,3\n";
    let times = format!("trip_id,stop_id,stop_sequence\n{}", "7,1,1\n".repeat(20_000));
    let feed = zip(&[
        ("shapes.txt", shapes.as_bytes()),
        ("stop_times.txt", times.as_bytes()),
        ("stops.txt", stops.as_bytes()),
    ]);
    assert_eq!(stations(&feed[..]), [SheetsLeftOut(vec!["stops.txt".into(), "shapes.txt".into()])]);
    assert_eq!(filtered(&[("sheet", "shapes.txt")]).centers(&feed[..]).unwrap().0.count(), 3);

    let folder = tempfile::TempDir::new().unwrap();
    let docks = r#"{"data": {"stations": [{"name": "Alder Cross", "lat": 49.11, "lon": 16.33}, {"lat": 49.12, "lon": 16.34}]}}"#;
    std::fs::write(folder.path().join("station_information.json"), docks).unwrap();
    std::fs::write(folder.path().join("station_status.json"), r#"{"data": {"stations": [{"bikes": 3, "docks": 4}]}}"#)
        .unwrap();
    assert_eq!(stations(folder.path()), []);
}

#[test]
fn fences_are_areas_in_each_of_their_forms() {
    let [first, second] = ["[[49.1, 16.3], [49.2, 16.3], [49.2, 16.4]]", "[[48, 15], [48.5, 15], [48.5, 15.5]]"];
    let vertices = |path: &str| {
        path[1..path.len() - 1].replace('[', "{\"lat\": ").replace(", 1", ", \"lng\": 1").replace(']', "}")
    };
    let sections = "[A]\r\n49.1,16.3\r\n49.2, 16.3\r\n49.2,16.4\r\n\r\n[2]\r\n48,15\r\n48.5,15\r\n48.5,15.5\r\n";
    let reader = Reader::new().surface(Surface::Earth).latitude_first(true);
    for text in [
        sections.to_owned(),
        format!(r#"[{{"name": "A", "path": {first}}}, {{"name": "2", "path": {second}}}]"#),
        format!(
            r#"{{"fences": [{{"lat": 1, "lon": 2, "points": {first}}}, {{"lat": 3, "lon": 4, "points": {second}}}]}}"#
        ),
        format!(r#"[{{"path": {first}}}, {{"multipath": [{second}]}}]"#),
        format!(r#"[{{"path": [{}]}}, {{"path": [{}]}}]"#, vertices(first), vertices(second)),
        format!(r#"{{"A": {first}, "B": {second}}}"#),
        format!("[{first}, {second}]"),
        format!(r#"{{"area": [[{}], [{}]]}}"#, vertices(first), vertices(second)),
        format!("name,fence\nA,\"{first}\"\nB,\"{second}\""),
    ] {
        let (region, notes) = reader.region(&text[..]).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(region.to_string(), FENCES, "{text}");
        assert!(notes.contains(&PathsFilled(2)), "{text}");
        // Several lists may each be a plan, and are not one list of centers.
        assert!(text.contains("\"lon\"") || reader.centers(&text[..]).is_err(), "{text}");
    }
    let line = reader.filter("name", "2").read_as(ReadAs::Line).region(sections).unwrap().0;
    assert_eq!(line.to_string(), "LINESTRING (15 48, 15 48.5, 15.5 48.5)");
}

#[test]
fn shapes_are_the_region_and_their_labels_are_the_centers() {
    let table = "name,lon,lat,outline\nhut,1,1,POINT (1 1)\npark,3,3,\"POLYGON ((2 2, 4 2, 4 4, 2 2))\"";
    let (text, _, notes) = read(table);
    assert_eq!(text, "GEOMETRYCOLLECTION (POLYGON ((2 2, 4 2, 4 4, 2 2)), POINT (1 1))");
    assert!(notes.contains(&ShapesRead("outline".into())));
    assert_eq!(Reader::new().centers(table), Ok((centers("1 1\n3 3").unwrap(), vec![ShapesUnread("outline".into())])));
}

#[test]
fn tsplib_has_points() {
    let file = |metric: &str| {
        format!(
            "NAME : two\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : {metric}\nNODE_COORD_SECTION\n 1 38.24 -20.42\n 2 3.9e1 26.15\n"
        )
    };
    let demands = file("EUC_2D") + "DEMAND_SECTION\n1 0\n2 7\nDEPOT_SECTION\n1\n-1\nEOF\n";
    assert_eq!(
        read(&demands[..]),
        ("GEOMETRYCOLLECTION (POINT (38.24 -20.42), POINT (39 26.15))".into(), Surface::Plane, vec![])
    );
    assert_eq!(
        Reader::new().weight("demand").region(&demands[..]).unwrap().0.weights(),
        Some(&[0.into(), 7.into()][..])
    );
    // The latitude is first, and 24 minutes are 0.4 degrees.
    assert_eq!(
        read(&file("GEO")[..]),
        ("GEOMETRYCOLLECTION (POINT (-20.7 38.4), POINT (26.25 39))".into(), Surface::Earth, vec![])
    );
    assert_eq!(read(&file("MAN_2D")[..]).2, [OtherMetric("MAN_2D".into())]);
    assert_refused(&demands.replace("DIMENSION : 2", "DIMENSION : 3")[..], "cut short");
}

#[test]
fn a_count_is_passed_over_or_noted() {
    for text in ["3\n0 0\n1 0\n0 1", "x y\n3\n0 0\n1 0\n0 1", "3\nx,y\n0,0\n1,0\n0,1"] {
        assert_eq!(Reader::new().centers(text), Ok((centers("0 0\n1 0\n0 1").unwrap(), vec![])), "{text}");
    }
    let counted = "x y w\n3 1.4 500\n5120 7310 0\n5123 7317 0\n5127 7311 1";
    assert_eq!(Reader::new().read_as(ReadAs::Points).region(counted).unwrap().1, [PerhapsHeader]);
}

#[test]
fn given_columns_settle_a_table_with_several_pairs() {
    let table = "Latitude depot,Longitude depot,Latitude scene,Longitude scene\n1,2,3,4";
    assert!(matches!(centers(table).map_err(problem), Err(TextProblem::ManyColumns(names)) if names.len() == 4));
    let by = |x: &str, y: &str, text: &str| Reader::new().columns(x, y).centers(text).map_err(problem);
    assert_eq!(by("longitude scene", "Latitude scene", table), Ok((centers("4 3").unwrap(), vec![])));
    assert!(matches!(by("Latitude scene", "Longitude scene", table), Err(TextProblem::ColumnsSwapped(..))));
    assert_eq!(by("3", "2", "1 0.25 0.5\n2 0.75 0.5").unwrap().0, centers("0.5 0.25\n0.5 0.75").unwrap());
    assert!(matches!(by("east", "nrth", "x,y,east,north_m\n1,2,3,4").unwrap().1[..], [ColumnsPicked { .. }]));
}

/// The central meridian of UTM zone 32 is 9 degrees east, at an easting of 500 km.
#[test]
fn a_given_system_is_that_of_input_that_states_none() {
    let reader = Reader::new().crs("EPSG:32632".parse().unwrap());
    let mislabelled = r#"{"type": "Point", "coordinates": [500000, 0]}"#;
    for text in
        ["X,Y\n500000,0", "POINT (500000 0)", mislabelled, "lon,lat\n500000,0", "lon,lat\n9,0", "SRID=4326;POINT (9 0)"]
    {
        assert_eq!(reader.centers_in(&Surface::Earth.into(), text).map(|read| read.0), centers("9 0"), "{text}");
        let region = reader.clone().surface(Surface::Earth).read_as(ReadAs::Points).region(text).unwrap().0;
        assert_eq!(region.to_string(), "POINT (9 0)", "{text}");
    }
    let (_, system, _) = reader.region_and_system("rect:600000,10").unwrap();
    assert_eq!(reader.centers_in(&system, "lon,lat\n9,0").map(|read| read.0), centers("500000 0"));
    assert_eq!(reader.surface(Surface::Earth).region("disk").err(), Some(ReadError::ShapeOnMap));
    assert!(matches!("EPSG:99999".parse::<CoordinateSystem>(), Err(ReadError::UnknownSystem(_))));
}

#[test]
fn coordinates_that_fit_degrees_are_not_taken_for_a_map_without_a_note() {
    let earth = Reader::new().surface(Surface::Earth);
    let (region, notes) = earth.region("SRID=3857;POINT (50 0)").unwrap();
    assert!(region.to_string() == "POINT (50 0)" && notes[0].to_string().contains("read as degrees"));
    // The system was given for the other input.
    let given = earth.crs("EPSG:32632".parse().unwrap());
    let (_, system, _) = given.region_and_system("LINESTRING (8 0, 10 1)").unwrap();
    assert_eq!(given.centers_in(&system, "500000 0").map(|read| read.0), centers("9 0"));
    let (found, notes) = given.centers_in(&town(), STATIONS).unwrap();
    assert!(Ok(found) == centers(STATIONS) && notes[0].to_string().contains("read as degrees"));
}

#[test]
fn a_length_with_a_unit_puts_degrees_by_heading_on_the_earth() {
    let surface = |reader: Reader, text: &str| reader.read_as(ReadAs::Points).region(text).unwrap().0.surface();
    assert_eq!(surface(Reader::new().for_radius("30km"), "lon,lat\n8,47"), Surface::Earth);
    assert_eq!(surface(Reader::new().range("reach_mi"), "lon,lat\n8,47"), Surface::Earth);
    assert_eq!(surface(Reader::new().for_radius("30"), "lon,lat\n8,47"), Surface::Plane);
    assert_eq!(surface(Reader::new().for_radius("30km"), "x,y\n8,47"), Surface::Plane);
}

#[test]
fn conditions_compare_numbers_and_dates() {
    let table =
        "x,y,size,built,state\n1,0,5,2020-01-01,ok\n2,0,50,2021-05-01 10:00,broken\n3,0,n/a,,\n4,0,9.5,2022-01-01,ok";
    let picked = |conditions: &[&str]| {
        let reader = conditions.iter().fold(Reader::new(), |reader, text| reader.filter_by(text.parse().unwrap()));
        reader.centers(table).map(|read| read.0.decimals().iter().map(|[x, _]| x.to_string()).collect::<String>())
    };
    for (conditions, rows) in [
        (&["size>5"][..], "24"),
        (&["size >= 5", "size<1e1"], "14"),
        (&["built<=2021-05-01"], "12"),
        (&["state!=broken"], "134"),
        (&["state!=broken", "state!="], "14"),
        (&["state!=sold"], "1234"),
    ] {
        assert_eq!(picked(conditions).as_deref(), Ok(rows), "{conditions:?}");
    }
    assert!(matches!(picked(&["state!=Brokn"]), Err(ReadError::Filter(FilterError::UnknownValue { .. }))));
    assert!(matches!(picked(&["state>3"]), Err(ReadError::Filter(FilterError::Incomparable { .. }))));
    let thousands = Reader::new().filter_by("p>800".parse().unwrap()).centers("x;y;p\n1,5;2;12.500\n1;2;900");
    assert!(matches!(thousands, Err(ReadError::Filter(FilterError::Incomparable { .. }))));
    assert_eq!("size>10km".parse::<diskcover::Condition>(), Err(FilterError::Unordered("10km".into())));
    assert_eq!(
        filtered(&[("w", "1")]).centers("x,y,w,w\n0,0,1,9").err(),
        Some(FilterError::TwoKeys("w".into()).into())
    );
}

#[test]
fn ordinary_quirks_of_geometry_are_read() {
    let triangle = "POLYGON ((8 47, 9 47, 9 48, 8 47))";
    let feature = r#"{"type": "Feature", "properties": {"a": NaN, "b": "NaN \" NaN", "c": -Infinity},
        "geometry": {"type": "Polygon", "coordinates": [[[8, 47], [9, 47], [9, 48], [8, 47]]]}}"#;
    let ring: String = [8.0_f64, 47.0, 9.0, 47.0, 9.0, 48.0, 8.0, 47.0]
        .iter()
        .map(|x| format!("{:016X}", x.to_bits().swap_bytes()))
        .collect();
    for text in [
        "POLYGON ((8 47 400 5, 9 47 400 5, 9 48 400 5, 8 47 400 5))",
        "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((8 47, 9 47), (9 47, 9 48, 8 47))))",
        feature,
        &format!("{feature}\n{{\"type\": \"Feature\"}}"),
        &format!("id,geom\n1,\\x01030000000100000004000000{ring}"),
        &format!("010C00000001000000010A00000001000000010200000004000000{ring}"),
    ] {
        assert_eq!(read(text).0, triangle, "{text}");
    }
    assert_eq!(picked(&[("b", "NaN \" NaN")], &zip(&[("a.geojsonl", feature.as_bytes())])[..]), triangle);
    assert_refused("LINESTRING (0 0 1 1)", "expected `,` or `)`");
    assert_refused("MULTICURVE (CIRCULARSTRING (0 0, 1 1, 2 0))", "circular arcs");
}

#[test]
fn a_formula_without_its_value_is_named_by_its_cell() {
    let sheet = |cell: &str| {
        format!(
            r#"<row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c r="D2" t="str"><v>w</v></c></row>
            <row r="3"><c r="B3"><v>1</v></c><c r="C3"><v>2</v></c><c r="D3" t="str"><v>two&#10;lines</v></c></row>
            <row r="4"><c r="B4"><v>3</v></c>{cell}</row>"#
        )
    };
    let book = |cell: &str| workbook(&[("a", &sheet(cell))]);
    assert_refused(&book(r#"<c r="C4"><f>C3+1</f><v/></c>"#)[..], "cell C4: this formula has no computed value");
    assert_refused(&book(r#"<c r="C4" t="str"><v>far</v></c>"#)[..], "cell C4: `far` is not a number");
    assert_refused(&book("")[..], "cell C4: expected a number");

    let zero = sheet(r#"<c r="C4"><f>C3-2</f><v>0</v></c>"#);
    assert_eq!(centers_of_bytes(&workbook(&[("a", &zero)])), centers("1 2\n3 0"));
    let mut parts = workbook_parts(&[("a", &zero)]);
    for (_, content) in &mut parts {
        *content = content.replace("</sheets>", r#"</sheets><calcPr fullCalcOnLoad="1"/>"#);
    }
    let placeholder = zip(&parts.iter().map(|(name, content)| (&name[..], content.as_bytes())).collect::<Vec<_>>());
    assert_refused(&placeholder[..], "cell C4: this formula has no computed value");

    let beside = book(r#"<c r="C4"><v>4</v></c><c r="D4"><f>B4*2</f></c>"#);
    assert_eq!(Reader::new().centers(&beside[..]).unwrap().1, [FormulasUncomputed(1)]);
    assert!(filtered(&[("w", "6")]).centers(&beside[..]).unwrap_err().to_string().contains("cell D4: this formula"));
    assert!(Reader::new().weight("w").region(&beside[..]).unwrap_err().to_string().starts_with("cell D3: `w` is"));
}

/// The serial number 45443 is 31 May 2024.
#[test]
fn a_workbook_keeps_its_dates_its_postcodes_and_its_text() {
    let text = |word: &str| format!(r#"<c t="str"><v>{word}</v></c>"#);
    let header = ["x", "y", "built", "zip", "code"].map(text).concat();
    let cells = r#"<c><v>1</v></c><c><v>2</v></c><c s="1"><v>45443</v></c><c s="2"><v>2134</v></c>"#;
    let book = workbook(&[("a", &format!("<row>{header}</row><row>{cells}{}</row>", text("12")))]);
    let (found, properties, _) =
        Reader::new().centers_with_properties(&CoordinateSystem::default(), &book[..]).unwrap();
    let covering = verify(&"POINT (0 0)".parse().unwrap(), &found, Precision::default()).unwrap();
    let document = Report::new(&covering).with_properties(&properties).to_json();
    assert!(document.contains(r#"{"built": "2024-05-31", "zip": "02134", "code": "12"}"#), "{document}");
}

fn centers_of_bytes(bytes: &[u8]) -> Result<Centers, ReadError> {
    Reader::new().centers(bytes).map(|read| read.0)
}
