//! Tables and lists as people and programs write them.

use diskcover::{Centers, ReadAs, ReadError, ReadNote, Reader, Surface, TextProblem};

const PLANAR: &str = "0.25 0.5\n0.75 0.125";
const PLACES: &str = "8.45 47.35\n-8.625 -47.325";

#[track_caller]
fn assert_all_read(texts: &[&str], expected: &str) {
    for text in texts {
        assert_eq!(text.parse::<Centers>(), expected.parse(), "{text}");
    }
}

fn problem(text: &str) -> TextProblem {
    match text.parse::<Centers>() {
        Err(ReadError::Text { problem, .. }) => problem,
        other => panic!("{text}: {other:?}"),
    }
}

fn notes(text: &str) -> String {
    Reader::new().centers(text).unwrap().1.iter().map(ToString::to_string).collect()
}

#[test]
fn headings_name_the_columns_in_many_words() {
    for header in [
        "@lat;@lon",
        "Breite;Länge",
        "Breitengrad;Längengrad",
        "latitud;longitud",
        "Latitudine;Longitudine",
        "Широта;Долгота",
        "纬度;经度",
        "decimalLatitude;decimalLongitude",
        "Site Latitude;Site Longitude",
        "Latitud del sitio;Longitud del sitio",
        "Site Y (m);Site X (m)",
        "Hochwert;Rechtswert",
        "N;E",
    ] {
        let text = format!("{header}\n47.35;8.45\n-47.325;-8.625");
        assert_all_read(&[&text, &text.replace(';', ","), &format!("Masts\n{text}").replace(';', "\t")], PLACES);
    }
}

#[test]
fn a_title_that_names_the_axes_gives_way_to_the_header() {
    assert_all_read(&["Site latitude, site longitude\nlon,lat\n8.45,47.35\n-8.625,-47.325"], PLACES);
    assert_eq!(problem("Min Latitude,Max Latitude,Site Longitude\n1,2,3"), TextProblem::UnknownHeader);
}

#[test]
fn angles_are_read_by_their_hemispheres() {
    assert_all_read(
        &[
            "47°21'00\"N 8°27'00\"E\n47°19'30\"S 8°37'30\"W",
            "N 47° 21.000 E 008° 27.000\nS 47° 19.500 W 008° 37.500",
            "E 8.45 N 47.35\nW 8.625 S 47.325",
            "47 21 0 N 8 27 0 E\n47 19 30 S 8 37 30 W",
            "47.35,N,8.45,E\n47.325,S,8.625,W",
            "N,47.35,E,8.45\nS,47.325,W,8.625",
            "A,47.35,N,8.45,E\nB,47.325,S,8.625,W",
            "1;47;21;N;8;27;E\n2;47;19.5;S;8;37.5;W",
            "lat,ns,lon,ew\n47.35,N,8.45,E\n47.325,S,8.625,W",
            "Latitude (N),Longitude (W)\n47.35,8.45E\n-47.325,8.625",
            "lat_deg,lat_min,lon_deg,lon_min\n47,21,8,27\n-47,19.5,-8,37.5",
        ],
        PLACES,
    );
    assert_eq!(problem("47°21' 8°27'"), TextProblem::AngleOrder);
    assert_eq!(problem("lat,ns,lon,ew\n-47.35,S,8.45,E"), TextProblem::UnsignedDegrees);
    assert!(matches!(problem("1,N,47.35,E,8.45"), TextProblem::Expected(_)));
    assert_eq!(Reader::new().region("47°N 8°E\n48°N 8°E\n48°N 9°E").unwrap().0.surface(), Surface::Earth);
}

#[test]
fn an_index_and_a_radius_are_passed_over() {
    assert_all_read(
        &[
            "1 0.25 0.5\n2 0.75 0.125",
            "0.25 0.5 0.4\n0.75 0.125 0.4",
            "1 0.25 0.5 0.4\n2 0.75 0.125 0.4",
            ",0,1\n0,0.25,0.5\n1,0.75,0.125",
            ",0.0,1.0\n0,0.25,0.5\n1,0.75,0.125",
            ",0,1,2\n0,0.25,0.5,0.4\n1,0.75,0.125,0.4",
            "      0      1\n0  0.25  0.500\n1  0.75  0.125",
            "      0      1    2\n0  0.25  0.500  0.4\n1  0.75  0.125  0.4",
            "      x      y\n0  0.25  0.500\n1  0.75  0.125",
            "[[0.25,0.5,0.4],[0.75,0.125,0.4]]",
            "(0.25,0.5,0.4),(0.75,0.125,0.4)",
            "[0.25 0.5; 0.75 0.125]",
            "1/4 1/2\n3/4 1/8",
        ],
        PLANAR,
    );
    assert_eq!(problem("1 0.25 0.25\n2 0.75 0.25"), TextProblem::TwoReadings([1, 2], [2, 3]));
    assert_eq!(problem("[0.1 0.2 0.3; 0.4 0.5 0.6]"), TextProblem::TwoRows);
    assert!(notes("x,y,radius_m\n1,2,300").contains("`radius_m` is not read"));
}

#[test]
fn a_fraction_that_does_not_end_is_cut_with_a_note() {
    let (centers, notes) = Reader::new().centers("2/3 1/4").unwrap();
    assert_eq!(Ok(centers), format!("0.{} 0.25", "6".repeat(40)).parse());
    assert_eq!(notes, [ReadNote::FractionsCut(1)]);
}

#[cfg(feature = "formats")]
#[test]
fn json_holds_rows_or_columns() {
    assert_all_read(
        &[
            r#"{"radius": 0.4, "centers": [[0.25, 0.5], [0.75, 0.125]]}"#,
            r#"{"centers": [["0.25", "0.5"], ["0.75", "0.125"]]}"#,
            r#"{"centers":[[0.25,0.5,0.4],[0.75,0.125,0.4]]}"#,
            "{\"centers\": [\n [\n  0.25,\n  0.5,\n  0.4\n ],\n [\n  0.75,\n  0.125,\n  0.4\n ]\n]}",
            r#"[{"y": 0.5, "x": 0.25}, {"x": 0.75, "y": 0.125, "name": "b"}]"#,
            r#"{"x": [0.25, 0.75], "y": [0.5, 0.125], "r": 0.4}"#,
            r#"{"centers": {"y": [0.5, 0.125], "x": [0.25, 0.75]}}"#,
            r#"{"x": {"9": 0.25, "10": 0.75}, "y": {"10": 0.125, "9": 0.5}}"#,
        ],
        PLANAR,
    );
    for ragged in [r#"{"x": [0.25, 0.75], "y": [0.5]}"#, r#"{"x": [0.25, null, 1], "y": [0.5, 1, 1]}"#] {
        assert!(ragged.parse::<Centers>().unwrap_err().to_string().contains("item 2"), "{ragged}");
    }
}

#[test]
fn the_likeliest_table_of_json_is_read_however_many_come_before_it() {
    let others: Vec<String> = (0..300).map(|turn| format!(r#""other{turn}": [{{"x": 9, "y": {turn}}}]"#)).collect();
    let stations = r#""stations": [{"x": 0.25, "y": 0.5}, {"x": 0.75, "y": 0.125}]"#;
    assert_all_read(&[&format!("{{{}, {stations}}}", others.join(", "))], PLANAR);
}

#[test]
fn a_column_holds_shapes_as_text_or_in_hexadecimal() {
    assert_all_read(
        &[
            "id,WKT\n1,POINT (0.25 0.5)\n2,POINT (0.75 0.125)",
            "id,geom\n1,0101000000000000000000D03F000000000000E03F\n2,00000000013FE80000000000003FC0000000000000",
        ],
        PLANAR,
    );
    let plots = "name,geometry\na,\"POLYGON ((0 0, 1 0, 0 1, 0 0))\"\nb,\"LINESTRING (5 5, 6 6)\"";
    assert_eq!(Reader::new().filter("name", "b").region(plots).unwrap().0.to_string(), "LINESTRING (5 5, 6 6)");
}

#[test]
fn of_two_pairs_the_one_that_suits_the_region_is_read() {
    let table = "X,Y,LON,LAT\n458000,5244000,8.45,47.35";
    for (surface, expected) in [(Surface::Earth, "8.45 47.35"), (Surface::Plane, "458000 5244000")] {
        let (centers, notes) = Reader::new().centers_in(&surface.into(), table).unwrap();
        assert_eq!(Ok(centers), expected.parse());
        assert!(matches!(notes[..], [ReadNote::ColumnsPicked { .. }]));
    }
}

#[test]
fn the_latitude_comes_first_only_without_a_header() {
    let reader = Reader::new().latitude_first(true);
    for text in ["47.35,8.45", "(47.35, 8.45)", "lon,lat\n8.45,47.35", "A,8.45,E,47.35,N", "0 1\n0 47.35 8.45"] {
        assert_eq!(reader.centers(text).map(|read| read.0), "8.45 47.35".parse(), "{text}");
    }
}

#[test]
fn a_formula_or_a_shape_with_two_numbers_is_no_row() {
    let reader = Reader::new().read_as(ReadAs::Area);
    for text in ["x^2 + y^2 <= 5 and x <= abs(x) + 1", "max(x,-1,-2,y)<=3 and\nmin(x,1,2,y)>=-5", "superellipse:4,2,1"]
    {
        assert_eq!(reader.region(text).unwrap().0.to_string().replace('\n', " "), text.replace('\n', " "));
    }
    for misspelt in ["x^2 + y^2 <= 5 and x <= ab(x) + 1", "mx(x,1,2,y)<=3 and\nmin(x,3,4,y)>=0", "superelipse:4,2,1"] {
        assert!(reader.region(misspelt).is_err(), "{misspelt}");
    }
}

#[test]
fn a_filter_picks_rows() {
    let table = "name,status,x,y\na,built,0.25,0.5\nb,planned,,\nc,built,0.75,0.125";
    assert_eq!(Reader::new().filter("Status", "built").centers(table).map(|read| read.0), PLANAR.parse());
    assert!(Reader::new().filter("status", "biult").centers(table).unwrap_err().to_string().contains("built"));
}

#[test]
fn closed_runs_of_rows_are_separate_rings() {
    let two = "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 0, 6 0, 5 1, 5 0)))";
    for text in
        ["0 0\n1 0\n0 1\n0 0\n\n5 0\n6 0\n5 1\n5 0", "id,x,y\na,0,0\na,1,0\na,0,1\na,0,0\nb,5,0\nb,6,0\nb,5,1\nb,5,0"]
    {
        assert_eq!(Reader::new().region(text).unwrap().0.to_string(), two, "{text}");
    }
    assert!(Reader::new().region("0 0\n1 0\n0 1\n\n5 0\n6 0\n5 1").unwrap().1.contains(&ReadNote::RunsJoined));
}

#[test]
fn rows_that_look_like_places_get_a_note_unless_they_are_read_so() {
    for text in ["name,x,y\na,0,0\nb,1,0\nc,0,1", "0 0\n1 1\n1 0\n0 1"] {
        assert!(Reader::new().region(text).unwrap().1.contains(&ReadNote::PerhapsPlaces), "{text}");
        let (places, notes) = Reader::new().read_as(ReadAs::Points).region(text).unwrap();
        assert!(places.to_string().matches("POINT (").count() > 2 && notes.is_empty(), "{places} {notes:?}");
    }
}
