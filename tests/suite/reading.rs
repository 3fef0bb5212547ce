//! What the readers accept, and how they refuse the rest.

use crate::common::*;
use diskcover::geo_types::{LineString, Polygon};
use diskcover::{Centers, Precision, ReadError, ReadNote, Reader, Region, RegionError, Surface, verify};

#[test]
fn centers_read_the_same_in_every_form() {
    let expected = Centers::from_floats([(-0.5, 0.25), (1000.0, 2.0)]).unwrap();
    for text in [
        "x,y\n-0.5,0.25\n1e3,2\n,\n",
        "\u{feff}\"X\";\"Y\"\r\n\"-0.5\";\"0.25\"\r\n1000;2\r\n",
        "# a comment\ny\tx\n0.25\t-.5\n\n2\t+1000.",
        "  -0.50   0.25\r1000 2",
        "{(−0.5, 0.25),\n (1000, 2)}.",
        "Sites, 2026\n\npoint;Y (m);Center X;note\n1;0,25;-0,5;\"a;\n\"\"b\"\"\"\n2;2;1000",
        "lat,lon\n\"0,25\",\"-0,5\"\n2,1000",
        "point,x,y\na,-0.5,0.25\nb,1000,2",
        "  -5.0D-01  2.5d-1\n   1.0D+03  2.0D+00",
        "[[-0.5, 0.25], [1000, 2]]",
        "# lat,lon\n0.25 -0.5\n2 1000",
        "# by numpy\n# i y x\n1 0.25 -0.5\n# skipped\n2 2 1000",
        "#,x,y\n1,-0.5,0.25\n2,1000,2",
        "# y and x differ\nx,y\n#7,7\n-0.5,0.25\n1000,2",
        "Stops by latitude and longitude\nstop_id,stop_lat,stop_lon\na,0.25,-0.5\nb,2,1000",
        "decimalLatitude\tdecimalLongitude\n0.25\t-0.5\n2\t1000",
        "Out[12]= {{-5.`16.*^-1, 0.25`}, {1*^3, 2}}",
        "array([[-5.0e-01,  2.5e-01],\n       [ 1.0e+03,  2.0e+00]])",
        "[(np.float64(-0.5), np.float64(0.25)), (np.float64(1000.0), np.float64(2.0))]",
        "{(− 0,5; 0,25), (1000; 2)}",
        "S_2 = {(–0.5, 0.25), (1000, 2)}",
        "sep=;\n-0,5;0,25\n1000;2",
        "Point locations\nx y\n-0.5 0.25\n1000 2",
        "SRID=4326;POINT (-0.5 0.25)\nSRID=4326;POINT (1000 2)",
        "GEOMETRYCOLLECTION (MULTIPOINT (-0.5 0.25, 1000 2), GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 0 1)), POINT (7 7)))",
        "GEOMETRYCOLLECTION (MULTIPOINT (-0.5 0.25), GEOMETRYCOLLECTION (POINT (1000 2)))",
        "(-0.5; 0.25) (1000; 2)",
        "MULTIPOINT ((-0.5 0.25), (1000 2))",
        "point z (-0.5 0.25 7)\nPOINT(1000 2)",
    ] {
        assert_eq!(text.parse::<Centers>().as_ref(), Ok(&expected), "{text}");
    }
}

#[test]
fn bad_centers_are_refused_at_their_place() {
    for (text, message) in [
        ("", "there are no centers"),
        ("x,y\n0,0\n1,NaN", "line 3, column 3: `NaN` is not a finite number"),
        (
            "0,0\n1\n",
            "line 2, column 1: expected 2 fields and found 1; a table is two columns, or has a header that names x and y",
        ),
        ("x,y\n0,5,1,5", "line 2, column 1: expected 2 fields and found 4"),
        ("1,234\t5", "line 1, column 1: this comma could be a decimal mark or part thousands"),
        ("1.234;5\n2;0,5", "line 2, column 3: this comma could be"),
        ("x,y,lon,lat\n1,2,3,4", "line 1, column 1: the coordinates could be `x` and `y`, or `lon` and `lat`"),
        ("x,y,X\n1,2,3", "line 1, column 1: the columns `x` and `X` name the same coordinate"),
        ("x,y,name\n0,0,\"a\n1,1,b", "line 2, column 5: expected a closing quote"),
        ("up,right\n1,2", "line 1, column 1: expected numbers, or a header with x and y"),
        ("name,x,y\n#1,0,0\nB,4,0", "line 2, column 1: this could be a comment or a row"),
        ("# name,x,y\n#1,0,0\nB,4,0", "line 2, column 1: this could be a comment or a row"),
        ("# x and y\n1 2 3", "line 2, column 1: x and y could be the columns 1 and 2"),
        ("Latitude (N),Longitude (W)\n46.5,-7.5", "line 2, column 6: this has a minus and is marked south or west"),
        ("[1,2;3,4]", "line 1, column 1: these two rows could be two points"),
        ("0,0\n#DIV/0!,1", "line 2, column 1: `#DIV/0!` is not a number"),
        ("x,y\n,2", "line 2, column 1: expected a number"),
        ("{(0, 0), (1, 1)", "line 1, column 16: expected a pair in brackets, or the closing bracket of the list"),
        ("name,x,y\na,1,2\nb,3,4\nTotal,4,6", "line 4, column 1: this row seems to sum up the others"),
        ("SRID=4326;POINT (0 0)\nSRID=3857;POINT (1 1)", "line 2, column 1: expected the same SRID"),
        (
            "GEOMETRYCOLLECTION (MULTIPOINT (0 0), GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 0 1)))) POINT (1 1)",
            "centers must be points",
        ),
        ("1e101 0", "center 1 is past the limit of 1e100 on coordinates"),
        ("LINESTRING (0 0, 1 1)", "centers must be points, and this has 1 line(s) and 0 polygon(s)"),
    ] {
        let found = text.parse::<Centers>().expect_err(text).to_string();
        assert!(found.starts_with(message), "{text}: {found}");
    }
}

#[test]
fn bad_regions_are_refused_with_their_cause() {
    for (text, cause) in [
        ("y^2 <= x^3 - x", "the region is unbounded"),
        ("y >= x^2", "the region is unbounded"),
        ("(x - y)^2 <= 1", "the region is unbounded"),
        ("sin(x) + sin(y) >= 1", "may be unbounded"),
        ("x^2 + y^2 <= -1", "the region is empty"),
        ("x^2 + y^2 <= 1 and x >= 2", "the region is empty"),
        ("POLYGON EMPTY", "the region is empty"),
        ("(x^2 - 2)^2 + y^2 <= 0", "may be empty"),
        ("x^2 + y^2 = 1", "needs an inequality"),
        ("sqare", "did you mean `square`?"),
        ("disk:-1", "R > 0"),
        ("disk:nan", "not a finite number"),
        ("ngon:2.5", "a whole K"),
        ("disk:1e101", "limit of 1e100"),
        ("square:1e-101", "limit of 1e-100"),
        ("square:1e-390", "limit of 1e-100"),
        ("curve:t;t^2;0;1", "not closed"),
        ("curve:cos(t);sqrt(sin(t))", "not defined"),
        ("curve:cos(t);1/sin(t)", "not defined"),
        ("curve:cos(t) + sqrt(t - t - 0.00001);sin(t)", "not defined"),
        ("curve:cos(t)", "curve:X;Y"),
        ("POLYGON ((0 0, 1 0 1 1, 0 0))", "line 1, column 20: expected `,` or `)`"),
        ("POLYGON ((0 0, 1 0, 1 1, 0 0)) x", "line 1, column 32"),
        (&"GEOMETRYCOLLECTION (".repeat(10_000), "limit of 100 levels"),
    ] {
        let message = text.parse::<Region>().unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn bounded_formulas_need_no_window() {
    for text in [
        "x^4 + y^2 <= 1 + x*y",
        "(y - x^2)^2 + x^2 <= 1",
        "exp(x) + exp(-x) + y^2 <= 4 + x",
        "x^2 + y^2 <= abs(x)^1.7 + 3",
    ] {
        assert!(text.parse::<Region>().is_ok(), "{text}");
    }
}

#[test]
fn a_window_cuts_a_formula_and_nothing_else() {
    let window = ["0", "0", "3", "4"].map(decimal);
    let cut = Region::from_formula("y >= x^2 - 9", Some(window.clone())).unwrap();
    assert!(verify(&cut, &"0 0".parse().unwrap(), Precision::default()).unwrap().radius().contains(&decimal("5")));
    assert_eq!(Reader::new().window(window).region("disk").unwrap_err(), ReadError::WindowWithoutFormula);
    assert_eq!(
        Region::from_formula("x <= y", Some(["1", "0", "0", "1"].map(decimal))).unwrap_err(),
        RegionError::Window
    );
}

#[test]
fn a_closed_line_in_text_is_an_area_and_one_from_code_stays_a_line() {
    let (area, notes) = Reader::new().region("LINESTRING (0 0, 6 0, 6 8, 0 8, 0 0)").unwrap();
    assert_eq!(notes, [ReadNote::ClosedLinesFilled(1)]);
    let line =
        Region::try_from(LineString::from(vec![(0.0, 0.0), (6.0, 0.0), (6.0, 8.0), (0.0, 8.0), (0.0, 0.0)])).unwrap();
    let corners = "0 0\n6 0\n6 8\n0 8".parse().unwrap();
    for (original, radius) in [(area, "5"), (line, "4")] {
        let written_and_read = region(&original.to_string());
        assert!(verify(&written_and_read, &corners, Precision::default()).unwrap().radius().contains(&decimal(radius)));
    }
}

#[test]
fn floats_that_are_not_finite_are_refused() {
    assert!(Region::try_from(Polygon::new(vec![(0.0, 0.0), (f64::NAN, 0.0), (0.0, 1.0)].into(), Vec::new())).is_err());
    assert!(Centers::from_floats([(0.0, f64::INFINITY)]).is_err());
}

#[test]
fn a_table_or_a_list_of_vertices_is_a_ring() {
    for (text, notes) in [
        ("0,0\n4,0\n0,3", vec![]),
        ("Plot 7, area = 6\nname;Y;X\na;0;0\nb;0;4,0\nc;3;0\na;0;0", vec![]),
        ("0 0\n4 0\n0 3", vec![]),
        ("{(0, 0), (4, 0), (0, 3)}", vec![]),
        ("lat,lon\n0,0\n0,4\n3,0", vec![ReadNote::PerhapsDegrees]),
    ] {
        let (ring, found) = Reader::new().region(text).unwrap();
        assert_eq!((ring.to_string().as_str(), ring.surface()), ("POLYGON ((0 0, 4 0, 0 3, 0 0))", Surface::Plane));
        assert_eq!(found, notes, "{text}");
    }
    let formula = "x^2 + 2 + 3\n + 4 + 5 + y^2\n <= 15";
    assert_eq!(region(formula).to_string(), formula);
}

#[test]
fn a_broken_table_of_vertices_is_not_taken_for_a_formula() {
    for (text, message) in [
        ("x,y\n", "line 1, column 1: expected two or more rows"),
        ("x;y\n1;2", "line 1, column 1: expected two or more rows"),
        ("x,y\n0,\n1,\n1,", "line 2, column 1: expected 2 fields and found 1"),
        ("x\r\n0\r\n1\r\n1", "line 1, column 1: expected numbers, or a header with x and y"),
    ] {
        let error = text.parse::<Region>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{text}: {error}");
    }
    let formula = "x\n^2 + y^2 <= 1";
    assert_eq!(region(formula).to_string(), formula);
}

#[test]
fn the_surface_is_that_of_the_srid_unless_another_is_set() {
    for (prefix, surface, notes) in [
        ("", Surface::Plane, vec![]),
        ("SRID=0;", Surface::Plane, vec![]),
        ("srid=4326; ", Surface::Earth, vec![]),
        ("SRID=4269;", Surface::Earth, vec![ReadNote::OtherDatum("NAD83".into())]),
        ("SRID=2056;", Surface::Plane, vec![ReadNote::TakenAsProjected("EPSG:2056".into())]),
    ] {
        let text = format!("{prefix}POINT (8 47)");
        let (point, found) = Reader::new().region(text.as_str()).unwrap();
        assert_eq!((point.surface(), found), (surface, notes));
        for set in [Surface::Plane, Surface::Earth] {
            assert_eq!(Reader::new().surface(set).region(text.as_str()).unwrap().0.surface(), set);
        }
    }
    let on_earth = Reader::new().surface(Surface::Earth);
    assert_eq!(on_earth.region("disk").unwrap_err(), RegionError::NotGeographic.into());
    assert!(on_earth.region("POINT (8 91)").unwrap_err().to_string().contains("cannot be a longitude"));
}

#[test]
fn each_flaw_has_its_note_and_loses_no_area() {
    use ReadNote::*;
    let shell = "(0 0, 9 0, 9 9, 0 9, 0 0)";
    let with_holes = |holes: &str| format!("POLYGON ({shell}, {holes})");
    let with_part = |part: &str| format!("MULTIPOLYGON (({shell}), ({part}))");
    for (text, notes, inside) in [
        (with_holes("(1 1, 2 1, 2 2, 1 1), (0 0, 1 3, 0.5 3, 0 0)"), vec![], "5 5"),
        (with_part("(9 0, 12 0, 9 4.1, 9 0)"), vec![], "10 1"),
        ("POLYGON ((0 0, 9 0, 9 0, 9 9))".into(), vec![RingsClosed(1), RepeatedVertices(1)], "8 1"),
        ("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))".into(), vec![RingsCrossThemselves(1)], "3.5 2"),
        ("POLYGON ((0 0, 2 2, 4 4, 4 0, 2 2, 0 4, 0 0))".into(), vec![RingsCrossThemselves(1)], "0.5 2"),
        ("POLYGON ((0 0, 9 0, 0 9, 0 0, 9 0, 0 9, 0 0))".into(), vec![RingsCrossThemselves(1)], "2 2"),
        (with_holes("(1 1, 5 1, 5 5, 1 5, 1 1), (3 3, 7 3, 7 7, 3 7, 3 3)"), vec![StrayHoles(1)], "4 4"),
        (with_holes("(20 0, 29 0, 29 9, 20 0)"), vec![StrayHoles(1)], "28 1"),
        (with_part("(5 5, 14 5, 14 14, 5 5)"), vec![PolygonsOverlap(2)], "8 6"),
        (with_part("(4 0, 14 0, 14 9, 4 9, 4 0)"), vec![PolygonsOverlap(2)], "6 6"),
        (with_part("(1 1, 5 1, 5 5, 1 1)"), vec![PolygonsOverlap(2)], "4 2"),
        (with_part(shell), vec![PolygonsOverlap(2)], "4 4"),
    ] {
        let (flawed, found) = Reader::new().region(text.as_str()).unwrap();
        assert_eq!(found, notes, "{text}");
        assert!(covers(&flawed, inside), "{text}");
    }
    assert_eq!(Reader::new().region(with_holes(shell).as_str()).unwrap().1, [StrayHoles(1)]);
}

#[test]
fn rings_that_wrap_around_the_earth_do_not_cross_themselves() {
    use ReadNote::*;
    for (ring, notes) in [
        ("170 0, -170 5, -160 20, -170 10, 170 12, 160 -9, 170 0", vec![EdgesAcrossAntimeridian(2)]),
        ("0 80, 120 70, -170 85, -60 60, 0 80", vec![EdgesAcrossAntimeridian(1), RingsAroundPole(1)]),
        ("-100 0, 100 0, 0 20, -100 0", vec![WideEdges(1)]),
    ] {
        assert_eq!(Reader::new().region(format!("SRID=4326;POLYGON (({ring}))").as_str()).unwrap().1, notes);
    }
}

#[test]
fn regions_convert_to_geo_types() {
    use geo::{Area, Contains};
    for (text, area, parts) in [
        ("POLYGON ((0 0, 4 0, 4 4, 0 4), (1 1, 2 1, 2 2, 1 2))", 15.0, 1),
        ("GEOMETRYCOLLECTION (POINT (5 5), LINESTRING (0 0, 1 1))", 0.0, 2),
        ("triangle:2", 3_f64.sqrt(), 1),
        ("ellipse:2,1", std::f64::consts::TAU, 1),
        ("1 <= (x - 1e6)^2 + y^2 <= 4", 3.0 * std::f64::consts::PI, 1),
    ] {
        let (geometry, bounds) = (region(text).to_geometry(), region(text).bounding_rect());
        assert!((geometry.unsigned_area() - area).abs() <= 1e-5 * area && geometry.len() == parts, "{text}");
        assert!(geo::BoundingRect::bounding_rect(&geometry).is_some_and(|own| bounds.contains(&own)), "{text}");
        assert_eq!(Region::try_from(geometry.clone()).unwrap().to_geometry(), geometry);
    }
}
