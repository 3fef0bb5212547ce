//! GPX, GeoPackage, workbooks, TopoJSON and `.poly`, and the formats that are refused by name.

use diskcover::{Format, ReadAs};

use super::*;
use crate::common::certify;

const WALK: &str = r#"<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">
  <wpt lat="47.35" lon="8.45"><name>hut</name><ele>400</ele></wpt>
  <rte><name>plan</name><rtept lat="1" lon="2"/><rtept lat="3" lon="4"/></rte>
  <trk><trkseg><trkpt lat="5" lon="6"/><trkpt lat="7" lon="8"/></trkseg>
       <trkseg><trkpt lat="9" lon="10"/><trkpt lat="11" lon="12"/></trkseg></trk></gpx>"#;

/// Two triangles that share the arc from (10, 20) to (14, 26).
const TOPOLOGY: &str = r#"{"type": "Topology", "transform": {"scale": [2, 3], "translate": [10, 20]},
  "arcs": [[[0, 0], [2, 2]], [[2, 2], [-2, 0], [0, -2]], [[0, 0], [2, 0], [0, 2]]],
  "objects": {"plots": {"type": "GeometryCollection", "geometries": [
      {"type": "Polygon", "id": "a", "arcs": [[0, 1]]},
      {"type": "Polygon", "properties": {"name": "b"}, "arcs": [[2, -1]]}]},
    "wells": {"type": "MultiPoint", "coordinates": [[1, 1], [1, 2]]}}}"#;

fn centers_of<'a>(reader: &Reader, source: impl Into<Source<'a>>) -> Result<Centers, ReadError> {
    reader.centers(source).map(|read| read.0)
}

#[test]
fn gpx_has_points_and_a_line_for_each_route_and_segment() {
    assert_eq!(read(WALK).1, Surface::Earth);
    assert_eq!(picked(&[("name", "plan")], WALK), "LINESTRING (2 1, 4 3)");
    assert_eq!(
        picked(&[("element", "trk")], WALK),
        "GEOMETRYCOLLECTION (LINESTRING (6 5, 8 7), LINESTRING (10 9, 12 11))"
    );
    assert_eq!(Reader::new().centers(WALK), Ok((centers("8.45 47.35").unwrap(), vec![ShapesLeftOut(3)])));
    assert_refused(&WALK.replace(r#" lon="4""#, "")[..], "line 3");
}

#[test]
fn topojson_follows_its_arcs_both_ways() {
    assert_eq!(picked(&[("id", "a")], TOPOLOGY), "POLYGON ((10 20, 14 26, 10 26, 10 20))");
    assert_eq!(picked(&[("name", "b")], TOPOLOGY), "POLYGON ((10 20, 14 20, 14 26, 10 20))");
    assert_eq!(centers_of(&filtered(&[("layer", "wells")]), TOPOLOGY), centers("12 23\n12 26"));
    assert_refused(&TOPOLOGY.replace("[2, -1]", "[2, -4]")[..], "arcs that the file has");
}

#[test]
fn a_poly_file_has_rings_and_holes() {
    let text = "park\n1\n 0 0\n 9.0E+00 0\n 0 9\n 0 0\nEND\n!2\n 1 1\n 2 1\n 1 2\n 1 1\nEND\nEND\n";
    assert_eq!(read(text), ("POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))".into(), Surface::Earth, vec![]));
    assert_refused(&text.replace("park\n1", "park\n!1")[..], "a ring before this hole");
}

/// A package with a layer `plots`, which this statement makes, in the system of a code.
fn package(code: i32, plots: &str) -> Vec<u8> {
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    let tables = format!(
        "CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', {code}, 'undefined');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        INSERT INTO gpkg_geometry_columns VALUES ('plots', 'geom', 7); {plots}"
    );
    database.execute_batch(&tables).unwrap();
    database.serialize(rusqlite::MAIN_DB).unwrap().to_vec()
}

#[test]
fn a_geopackage_has_features_with_any_envelope_and_byte_order() {
    let point = "4750000107000000 0101000000 000000000000F03F 0000000000000040";
    // An envelope of four numbers, and a line with heights, with the most significant byte first.
    let line = format!(
        "4750000200000007 {} 00000003EA00000002 {one}{one}{one} 4008000000000000 4010000000000000 {one}",
        "00".repeat(32),
        one = "3FF0000000000000"
    );
    let rows = format!("('well', 1, X'{point}'), ('road', 2.5, X'{line}')").replace(' ', "");
    let plots = format!("CREATE TABLE plots (name, size, geom); INSERT INTO plots VALUES {rows}");
    let bytes = package(4326, &plots);
    assert_eq!(picked(&[("name", "well")], &bytes[..]), "POINT (1 2)");
    assert_eq!(picked(&[("layer", "plots"), ("size", "2.50")], &bytes[..]), "LINESTRING (1 1, 3 4)");
    assert_eq!([read(&bytes[..]).1, read(&package(32632, &plots)[..]).1], [Surface::Earth, Surface::Plane]);
    assert_eq!(read(&zip(&[("a.gpkg", &bytes)])[..]).0, read(&bytes[..]).0);
    assert_refused(&bytes[..bytes.len() / 2], "damaged GeoPackage");
    let mut misnamed = bytes.clone();
    misnamed[bytes.windows(5).position(|word| word == b"size,").unwrap()] = 0xff;
    assert_refused(&misnamed[..], "damaged GeoPackage");
}

#[test]
fn a_view_that_never_ends_is_stopped() {
    let view =
        "CREATE VIEW plots AS WITH RECURSIVE n(geom) AS (SELECT NULL UNION ALL SELECT geom FROM n) SELECT * FROM n";
    assert_refused(&package(4326, view)[..], "interrupted");
}

#[test]
fn written_gpx_and_geopackages_read_back_as_their_centers() {
    let covering = certify("box:8,47,9,48", "8.25 47.5\n0.0000001 -47.5");
    for format in [Format::Gpx, Format::GeoPackage] {
        let bytes = Report::new(&covering).with_zones().with_points().to_bytes(format).unwrap();
        assert_eq!(centers_of(&Reader::new(), &bytes[..]).as_ref(), Ok(covering.centers()), "{format:?}");
    }
    assert!(Format::Gpx.check(Surface::Plane).is_err());
}

#[test]
fn a_workbook_is_read_by_its_sheets() {
    let text = |place: &str, text: &str| format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let sheet = |latitude: &str| {
        let header = text("B2", "name") + &text("C2", "lat") + &text("D2", "lon");
        let mast =
            text("B3", "a;b") + &format!(r#"<c r="C3"{latitude}</v></c><c r="D3"><v>8.4499999999999993</v></c>"#);
        format!(r#"<row r="2">{header}</row><row r="3">{mast}</row>"#)
    };
    let bytes = workbook(&[("built", &sheet("><v>47.35")), ("planned", &sheet("><v>-1"))]);
    let left_out = SheetsLeftOut(vec!["built".into(), "planned".into()]);
    assert_eq!(Reader::new().centers(&bytes[..]), Ok((centers("8.45 47.35").unwrap(), vec![left_out])));
    assert_eq!(centers_of(&filtered(&[("sheet", "planned")]), &bytes[..]), centers("8.45 -1"));
    assert_eq!(Reader::new().read_as(ReadAs::Points).region(&bytes[..]).unwrap().0.to_string(), "POINT (8.45 47.35)");
    let prose = format!("<row>{}</row>", text("A1", "See the next sheet"));
    let later = workbook(&[("Read me", &prose), ("built", &sheet("><v>47.35"))]);
    let (found, notes) = Reader::new().centers(&later[..]).unwrap();
    assert!(Ok(found) == centers("8.45 47.35") && notes[0].to_string().contains("only `built` is read"), "{notes:?}");
    let broken = workbook(&[("built", &sheet(r#" t="e"><v>#N/A"#))]);
    assert!(centers_of(&Reader::new(), &broken[..]).unwrap_err().to_string().contains("cell C3"));
}

#[test]
fn an_archive_falls_back_on_other_layers_or_on_its_one_table() {
    let point = br#"{"type": "Point", "coordinates": [1, 2]}"#;
    assert_eq!(read(&zip(&[("a.json", point)])[..]).0, "POINT (1 2)");
    assert_eq!(read(&zip(&[("a.csv", b"x,y\n0,0\n0,3\n4,0")])[..]).0, TRIANGLE);
    let (text, _, notes) = read(&zip(&[("a.geojson", point), ("b.gpx", WALK.as_bytes())])[..]);
    assert!(text == "POINT (1 2)" && notes[0].to_string().contains("b.gpx"), "{text} {notes:?}");
}

#[test]
fn kml_may_use_a_prefix_that_it_does_not_declare() {
    let text =
        r#"<kml xsi:schemaLocation="a"><Placemark><Point><coordinates>1,2</coordinates></Point></Placemark></kml>"#;
    assert_eq!(read(text).0, "POINT (1 2)");
}

#[test]
fn another_format_is_named_with_the_way_to_convert_it() {
    for (bytes, format, way) in [
        (&b"  0\r\nSECTION\r\n  2\r\nHEADER"[..], "DXF", "ogr2ogr"),
        (b"fgb\x03fgb\0", "FlatGeobuf", "ogr2ogr"),
        (b"PAR1\x15\x04", "GeoParquet", "ogr2ogr"),
        (br#"{"geometryType": "esriGeometryPolygon", "features": []}"#, "Esri JSON", "f=geojson"),
        (br#"{"version": 0.6, "elements": []}"#, "Overpass", "osmtogeojson"),
        (br#"[{"place_id": 1, "osm_type": "way", "lat": "1", "lon": "2"}]"#, "Nominatim", "polygon_geojson=1"),
        (b"\xd0\xcf\x11\xe0\0", ".xls", ".xlsx"),
    ] {
        assert_refused(bytes, format);
        assert_refused(bytes, way);
    }
}
