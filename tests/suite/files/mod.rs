//! GeoJSON, KML and shapefiles: what is read of them, and how the rest is refused.

mod bundles;
mod further;
mod geodesics;
mod lists;
mod wrapped_rings;

use crate::common::invariants::specimens::*;
use crate::common::{covers, invariants, seeded};
use diskcover::ReadNote::*;
use diskcover::{
    Centers, FileError, FilterError, Precision, ReadError, ReadNote, Reader, Report, Source, Surface, verify,
};
use proptest::prelude::*;

const TRIANGLE: &str = "POLYGON ((0 0, 0 3, 4 0, 0 0))";
const CLOCKWISE: Ring = &[(0.0, 0.0), (0.0, 3.0), (4.0, 0.0), (0.0, 0.0)];

const TOWNS: &str = r#"{"features": [
  {"type": "Feature", "id": 7, "properties": {"name": "Zürich", "size": 12.50, "code": "007", "big": true},
   "geometry": {"type": "Point", "coordinates": [8.5, 47.25]}},
  {"type": "Feature", "properties": {"name": "Bern", "size": 3, "code": "7", "big": true},
   "geometry": {"coordinates": [7.5, 47, 540], "type": "Point"}},
  {"type": "Feature", "properties": {"name": "Chur", "size": 3, "big": false},
   "geometry": {"type": "MultiPoint", "coordinates": [[9.5, 46.75]]}}
], "type": "FeatureCollection", "format": "mine"}"#;

const PLACES: &str = r#"
<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>
  <Placemark><name>Caf&#233;</name><Polygon>
    <innerBoundaryIs><LinearRing><coordinates>1,1 2,1 1,2 1,1</coordinates></LinearRing></innerBoundaryIs>
    <outerBoundaryIs><LinearRing><coordinates>
      0,0,5 9, 0, 5 <!-- a comment -->
      0,9.00000000000000000001,5 0,0,5
    </coordinates></LinearRing></outerBoundaryIs>
  </Polygon></Placemark>
  <Placemark><ExtendedData><Data name="kind"><value>road</value></Data></ExtendedData><MultiGeometry>
    <LineString><coordinates>20,0 21,1</coordinates></LineString><Model/>
  </MultiGeometry></Placemark>
  <Placemark><ExtendedData><SchemaData><SimpleData name="kind">well</SimpleData></SchemaData></ExtendedData>
    <Point><coordinates><![CDATA[30,1]]></coordinates></Point></Placemark>
</Folder></Document></kml>"#;

fn filtered(conditions: &[(&str, &str)]) -> Reader {
    conditions.iter().fold(Reader::new(), |reader, (key, value)| reader.filter(*key, *value))
}

/// The region as WKT, its surface and its notes.
fn read<'a>(source: impl Into<Source<'a>>) -> (String, Surface, Vec<ReadNote>) {
    let (region, notes) = Reader::new().region(source).unwrap();
    (region.to_string(), region.surface(), notes)
}

fn picked<'a>(conditions: &[(&str, &str)], source: impl Into<Source<'a>>) -> String {
    filtered(conditions).region(source).map_or_else(|error| error.to_string(), |read| read.0.to_string())
}

#[track_caller]
fn assert_refused<'a>(source: impl Into<Source<'a>>, cause: &str) {
    let message = Reader::new().region(source).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

fn centers(text: &str) -> Result<Centers, ReadError> {
    text.parse()
}

fn kml(body: &str) -> String {
    format!("<kml><Document>{body}</Document></kml>")
}

#[test]
fn geojson_is_read_in_every_wrapping_with_its_decimals() {
    let geometry =
        r#"{"type": "Polygon", "coordinates": [[[0, 0, 9], [0, 3e0, 9], [4.00000000000000000001, 0], [0, 0]]]}"#;
    let feature = format!(r#"{{"type": "Feature", "properties": null, "geometry": {geometry}}}"#);
    let empty = r#"{"type": "Feature", "geometry": null}"#;
    for (text, notes) in [
        (geometry.to_owned(), vec![]),
        (format!("\u{feff} {feature}"), vec![]),
        (format!(r#"{{"type": "GeometryCollection", "geometries": [{geometry}]}}"#), vec![]),
        (format!(r#"{{"type": "FeatureCollection", "features": [{empty}, {feature}]}}"#), vec![EmptyFeatures(1)]),
        (format!("\u{1e}{feature}\n\u{1e}{empty}\n"), vec![EmptyFeatures(1)]),
        (format!("[{feature}]"), vec![]),
        (geometry.replace("Polygon", "MultiLineString"), vec![ClosedLinesFilled(1)]),
    ] {
        assert_eq!(read(text.as_str()), (TRIANGLE.replace('4', "4.00000000000000000001"), Surface::Earth, notes));
    }
}

#[test]
fn a_crs_member_names_the_surface() {
    for (name, surface, notes) in [
        ("urn:ogc:def:crs:OGC:1.3:CRS84", Surface::Earth, vec![]),
        ("http://www.opengis.net/def/crs/EPSG/0/4326", Surface::Earth, vec![]),
        ("EPSG:4258", Surface::Earth, vec![OtherDatum("ETRS89".into())]),
        ("urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5773", Surface::Earth, vec![]),
        ("urn:ogc:def:crs:EPSG::3857", Surface::Plane, vec![TakenAsProjected("EPSG:3857".into())]),
    ] {
        let text =
            format!(r#"{{"type": "Point", "coordinates": [1, 2], "crs": {{"properties": {{"name": "{name}"}}}}}}"#);
        assert_eq!(read(text.as_str()), ("POINT (1 2)".into(), surface, notes));
    }
}

#[test]
fn bad_geojson_is_refused_at_its_place() {
    let nested = r#"{"type": "GeometryCollection", "geometries": ["#.repeat(200) + &"]}".repeat(200);
    for (text, cause) in [
        ("{\"type\": \"Point\",\n \"coordinates\": [1, \"2\"]}", "line 2, column 21: `\"2\"` is not a number"),
        (r#"{"type": "Point", "coordinates": [1]}"#, "column 36: expected a second coordinate"),
        (r#"{"type": "Polygon", "coordinates": [[0, 0], [1, 1]]}"#, "column 38: expected a position"),
        (r#"{"type": "Point", "coordinates": [1, 2], "coordinates": [3, 4]}"#, "duplicate field `coordinates`"),
        (r#"{"type": "Point", "coordinates": [1, 2"#, "broken JSON"),
        (r#"{"type": "Circle"}"#, "column 10: `Circle` is no type of GeoJSON geometry"),
        (r#"{"type": "Topology"}"#, "missing field `objects`"),
        (r#"{"type": "Feature", "coordinates": [1, 2]}"#, "expected `geometry`"),
        (r#"{"loops": []}"#, "which has a `type`"),
        (r#"{"type": "FeatureCollection", "features": []}"#, "the region is empty"),
        (r#"{"type": "Point", "coordinates": [2600000, 1200000]}"#, "cannot be a longitude"),
        (&nested, "limit of 100 levels"),
    ] {
        assert_refused(text, cause);
    }
}

#[test]
fn a_filter_wants_every_key_and_any_of_its_values() {
    let (zurich, bern) = ("POINT (8.5 47.25)", "POINT (7.5 47)");
    for (conditions, expected) in [
        (&[("name", "Zürich")][..], zurich),
        (&[("NAME", "Zu\u{308}rich")], zurich),
        (&[("size", "12.5")], zurich),
        (&[("id", "7")], zurich),
        (&[("code", "7")], bern),
        (&[("size", "3"), ("big", "true")], bern),
        (&[("name", "Bern"), ("name", "Zürich")], "GEOMETRYCOLLECTION (POINT (8.5 47.25), POINT (7.5 47))"),
        (
            &[("name", "Bern"), ("name", "zurich")],
            "no feature has `name` = `zurich`; the nearest values are `Zürich`, ",
        ),
        (&[("nme", "Bern")], "no feature has the key `nme`; the keys are `name`, "),
        (&[("name", "Chur"), ("big", "true")], "no feature meets every key"),
    ] {
        let found = picked(conditions, TOWNS);
        assert!(found.starts_with(expected), "{conditions:?}: {found}");
    }
    assert!(picked(&[("name", "Bern")], TRIANGLE).starts_with("features can be picked"));
}

#[test]
fn kml_gives_its_placemarks_and_names_what_it_leaves_out() {
    let cafe = "POLYGON ((0 0, 9 0, 0 9.00000000000000000001, 0 0), (1 1, 2 1, 1 2, 1 1))";
    let all = format!("GEOMETRYCOLLECTION ({cafe}, LINESTRING (20 0, 21 1), POINT (30 1))");
    let notes = vec![ElementsSkipped("Model", 1), StraightEdges(1)];
    assert_eq!(read(PLACES), (all.clone(), Surface::Earth, notes.clone()));
    assert_eq!(picked(&[("name", "Café")], PLACES), cafe);
    assert_eq!(picked(&[("kind", "road")], PLACES), "LINESTRING (20 0, 21 1)");
    assert_eq!(picked(&[("kind", "well")], PLACES), "POINT (30 1)");

    let link = kml("<NetworkLink><Link><href>files/a.kml</href></Link></NetworkLink>");
    let kmz = zip(&[("doc.kml", link.as_bytes()), ("files/a.kml", PLACES.as_bytes())]);
    assert_eq!(read(&kmz[..]), (all, Surface::Earth, notes));
    assert_refused(link.as_str(), "it has a NetworkLink, which is not read");
}

#[test]
fn kml_names_what_is_hidden_or_out_of_place() {
    let point = "<Point><coordinates>1,2</coordinates></Point>";
    let stray = vec![ElementsSkipped("misplaced or unknown geometry", 1)];
    for (body, notes) in [
        (format!("<Placemark><MultiPoint>{point}</MultiPoint></Placemark>"), stray.clone()),
        (format!("<NetworkLinkControl><Update><Placemark>{point}</Placemark></Update></NetworkLinkControl>"), stray),
        (format!("<Tour><Placemark>{point}</Placemark></Tour>"), vec![]),
        (format!("<Folder><visibility>0</visibility><Placemark>{point}</Placemark></Folder>"), vec![HiddenFeatures(1)]),
    ] {
        assert_eq!(read(kml(&(body + point)).as_str()).2, notes);
    }
    let bare_hole = PLACES.replacen("<LinearRing>", "", 1).replacen("</LinearRing>", "", 1);
    assert_refused(bare_hole.as_str(), "line 5, column 22: expected these coordinates in the LinearRing");
}

#[test]
fn a_crs_holds_only_for_its_own_object() {
    let plain = r#"{"type": "Point", "coordinates": [1, 2]}"#;
    let crs = r#""crs": {"properties": {"name": "EPSG:3857"}}"#;
    let projected = plain.replacen('{', &format!("{{{crs}, "), 1);
    for pair in [format!("{plain}, {projected}"), format!("{projected}, {plain}")] {
        assert_refused(format!("[{pair}]").as_str(), "the same `crs`");
        for (kind, member) in [("FeatureCollection", "features"), ("GeometryCollection", "geometries")] {
            let members = format!(r#""type": "{kind}", "{member}": [{pair}]"#);
            assert_refused(format!("{{{members}}}").as_str(), "the same `crs`");
            assert_eq!(read(format!("{{{members}, {crs}}}").as_str()).1, Surface::Plane);
        }
    }
}

#[test]
fn bad_kml_is_refused_at_its_place() {
    let line =
        |tuples| kml(&format!("<Placemark><LineString><coordinates>\n{tuples}</coordinates></LineString></Placemark>"));
    assert_refused(line("8,5,47,3 9,5,47,3").as_str(), "line 2, column 7: expected white space");
    assert_refused(line("8 47").as_str(), "line 2, column 3: expected a comma");
    assert_refused(line("8,47\n9,N").as_str(), "line 3, column 3: `N` is not a number");
    assert_refused("\n<kml>\n<Folder></kml>", "line 3, column 9: broken XML");
    assert_refused(kml(&("<Folder>".repeat(100_000) + &"</Folder>".repeat(100_000))).as_str(), "the region is empty");
}

#[test]
fn text_is_decoded_as_it_is_marked() {
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{TOWNS}");
    let latin = TOWNS.chars().map(|c| c as u8).collect();
    for bytes in [utf_16(&marked, u16::to_be_bytes), utf_16(TOWNS, u16::to_le_bytes), latin, marked.clone().into()] {
        assert_eq!(picked(&[("name", "Zürich")], &bytes[..]), "POINT (8.5 47.25)");
    }
    let cyrillic = b"<?xml version='1.0' encoding='windows-1251'?>\
        <Placemark><name>\xd3\xf4\xe0</name><Point><coordinates>56,55</coordinates></Point></Placemark>";
    assert_eq!(picked(&[("name", "Уфа")], &cyrillic[..]), "POINT (56 55)");
    assert_refused(&b"\xff\xfe0\0\n\0\x00\xd8"[..], "line 2 is broken UTF-16");
    assert_refused(&b"\x7fELF\x08\0\0\0\0\0"[..], "neither text");
}

#[test]
fn centers_are_the_points_of_any_format() {
    assert_eq!(centers(TOWNS), centers("8.5 47.25\n7.5 47\n9.5 46.75"));
    assert_eq!(filtered(&[("kind", "well")]).centers(PLACES).map(|read| read.0), centers("30 1"));
    let points = shp(&[point(0.1, 0.2), point(-3.0, 1e-7)]);
    assert_eq!(Reader::new().centers(&points[..]).map(|read| read.0), centers("0.1 0.2\n-3 1e-7"));
    let mixed = PLACES.replace("<Model/>", "");
    assert_eq!(Reader::new().centers(&mixed[..]), Ok((centers("30 1").unwrap(), vec![ShapesLeftOut(2)])));
    let road = filtered(&[("kind", "road")]).centers(&mixed[..]).unwrap_err().to_string();
    assert!(road.starts_with("centers must be points, and this has 1 line(s) and 0 polygon(s)"), "{road}");
    let unplaced = TOWNS.replace(r#"{"type": "Point", "coordinates": [8.5, 47.25]}"#, "null");
    assert_eq!(
        Reader::new().centers(&unplaced[..]),
        Ok((centers("7.5 47\n9.5 46.75").unwrap(), vec![EmptyFeatures(1)]))
    );
}

#[test]
fn roles_pick_the_centers_of_a_covering_and_of_nothing_else() {
    let with_roles = |roles: [&str; 3]| {
        let named = ["Zürich", "Bern", "Chur"].into_iter().zip(roles);
        named.fold(TOWNS.replace("\"name\"", "\"role\""), |text, (name, role)| text.replace(name, role))
    };
    assert_eq!(centers(&with_roles(["center", "witness", "center"])), centers("8.5 47.25\n9.5 46.75"));
    assert_eq!(centers(&with_roles(["center", "branch", "branch"])), centers(TOWNS));
    let placemark = |role, geometry| {
        format!(
            "<Placemark><ExtendedData><Data name='role'><value>{role}</value></Data></ExtendedData>\
             <{geometry}><coordinates>1,2</coordinates></{geometry}></Placemark>"
        )
    };
    assert_eq!(centers(&kml(&(placemark("disk", "LinearRing") + &placemark("center", "Point")))), centers("1 2"));
}

#[test]
fn a_saved_result_gives_its_region_and_surface() {
    let (region, sites) = (TOWNS.parse().unwrap(), centers("8 47").unwrap());
    let json = Report::new(&verify(&region, &sites, Precision::default()).unwrap()).to_json();
    assert_eq!(read(json.as_bytes()), read(TOWNS));
    assert_eq!(Reader::new().surface(Surface::Plane).region(json.as_str()).unwrap().0.surface(), Surface::Plane);
    assert_eq!(diskcover::SavedResult::read(json.as_bytes()).unwrap().centers(), &sites);
    assert_eq!(diskcover::SavedResult::read(TOWNS).unwrap_err(), ReadError::NotSaved);
}

#[test]
fn shapes_lose_their_heights_and_measures() {
    for kind in [5, 15, 25] {
        let file = shp(&[shape(kind, &[CLOCKWISE]), vec![0; 4]]);
        assert_eq!(read(&file[..]), (TRIANGLE.into(), Surface::Plane, vec![EmptyFeatures(1), PerhapsDegrees]));
        assert_eq!(
            read(&shp(&[shape(kind - 2, &[&[(0.1, 0.0), (1e6, 0.3)]])])[..]).0,
            "LINESTRING (0.1 0, 1000000 0.3)"
        );
    }
}

#[test]
fn a_shapefiles_rings_are_grouped_without_losing_area() {
    let clockwise = |low: f64, high: f64| [(low, low), (low, high), (high, high), (high, low), (low, low)];
    let against = |low, high| clockwise(low, high).map(|(x, y)| (y, x));
    for (rings, inside, outside, notes) in [
        // A pond on an island in a lake, in no order.
        (vec![against(4., 5.), clockwise(0., 9.), clockwise(3., 6.), against(1., 8.)], "3.5 4", "4.5 4.5", vec![]),
        (vec![against(0., 9.), clockwise(1., 8.)], "0.5 4", "4 4", vec![RingsMiswound(1)]),
        (
            vec![clockwise(0., 9.), against(20., 22.), against(21., 24.)],
            "21.5 21.5",
            "15 15",
            vec![RingsMiswound(2), PolygonsOverlap(2)],
        ),
        (vec![clockwise(0., 5.), clockwise(3., 9.), against(6., 7.)], "4 4", "6.5 6.5", vec![PolygonsOverlap(2)]),
        (vec![clockwise(0., 9.), clockwise(1., 8.)], "4 4", "10 4", vec![PolygonsOverlap(2)]),
        (vec![clockwise(0., 9.), against(0., 9.)], "4 4", "10 4", vec![RingsMiswound(1), PolygonsOverlap(2)]),
    ] {
        let file = shp(&[shape(5, &rings.iter().map(|ring| &ring[..]).collect::<Vec<_>>())]);
        let (region, found) = Reader::new().surface(Surface::Plane).region(&file[..]).unwrap();
        assert!(covers(&region, inside) && !covers(&region, outside), "{region}");
        assert_eq!(found, notes, "{region}");
    }
}

#[test]
fn a_hole_that_touches_its_outer_ring_stays_a_hole() {
    let outer = [(0.0, 0.0), (0.0, 10.0), (10.0, 10.0), (10.0, 0.0), (0.0, 0.0)];
    let twice = [(10.0, 5.0), (5.0, 10.0), (1.0, 1.0), (10.0, 5.0)];
    let repeated = [(10.0, 5.0), (10.0, 5.0), (1.0, 9.0), (1.0, 1.0), (10.0, 5.0)];
    let inscribed = [(10.0, 5.0), (5.0, 10.0), (0.0, 5.0), (5.0, 0.0), (10.0, 5.0)];
    for hole in [&twice[..], &repeated, &inscribed] {
        let (text, ..) = read(&shp(&[shape(5, &[&outer, hole])])[..]);
        assert!(text.starts_with("POLYGON ((0 0, 0 10, 10 10, 10 0, 0 0), (10 5, "), "{text}");
    }
}

#[test]
fn a_miswound_island_in_a_bay_is_no_hole() {
    let file = shp(&[shape(5, &[CLOCKWISE, &[(3.0, 2.0), (3.5, 2.0), (3.0, 2.5), (3.0, 2.0)]])]);
    assert_eq!(read(&file[..]).0, "MULTIPOLYGON (((0 0, 0 3, 4 0, 0 0)), ((3 2, 3.5 2, 3 2.5, 3 2)))");
}

#[test]
fn rows_are_paired_with_shapes_through_the_index() {
    let records = [point(1.0, 1.0), point(2.0, 2.0), point(3.0, 3.0), point(4.0, 4.0)];
    let table = dbf(0, &[(b"last", "12.500"), (b"*deleted", "1"), (b"third", "3")]);
    let file = zip(&[("d/A.SHP", &shp(&records)), ("d/A.SHX", &shx(&records, &[3, 1, 2])), ("d/a.dbf", &table)]);
    assert_eq!(Reader::new().centers(&file[..]).map(|read| read.0), centers("4 4\n3 3"));
    assert_eq!(read(&file[..]).2, [DeletedRows(1), PerhapsDegrees]);
    assert_eq!(picked(&[("name", "third")], &file[..]), "POINT (3 3)");
    assert_eq!(picked(&[("SIZE", "12.5")], &file[..]), "POINT (4 4)");
}

#[test]
fn a_table_is_decoded_by_its_cpg_or_else_its_language_driver() {
    for (cpg, driver, written, name) in [
        ("UTF-8", 3, "Côte".as_bytes(), "Côte"),
        ("88592\r\n", 3, b"\xa3\xf3d\xbc", "Łódź"),
        ("ANSI 1251", 0, b"\xd3\xf4\xe0", "Уфа"),
        ("", 101, b"\x93\xe4\xa0", "Уфа"),
        ("", 2, b"Z\x81rich", "Zürich"),
        ("", 19, b"\x93\x8c\x8b\x9e", "東京"),
        ("", 204, b"R\xeega", "Rīga"),
        ("", 125, b"\xf2\xeb\xe5", "עכו"),
        ("", 4, b"C\x99te", "Côte"),
        ("20866", 0, b"\xf5\xc6\xc1", "Уфа"),
        ("", 87, b"C\xf4te", "Côte"),
        ("", 0, "Côte".as_bytes(), "Côte"),
    ] {
        let table = dbf(driver, &[(written, "1")]);
        let file = zip(&[("a.shp", &shp(&[point(1.0, 2.0)])), ("a.dbf", &table), ("a.cpg", cpg.as_bytes())]);
        assert_eq!(picked(&[("NAME", name)], &file[..]), "POINT (1 2)");
    }
}

#[test]
fn an_unknown_code_page_is_named_when_the_table_is_read() {
    for (cpg, driver, name) in [("Klingon", 3, "Klingon"), ("", 105, "LDID/105")] {
        let table = dbf(driver, &[(b"a", "1")]);
        let file = zip(&[("a.shp", &shp(&[point(1.0, 200.0)])), ("a.dbf", &table), ("a.cpg", cpg.as_bytes())]);
        assert_eq!(filtered(&[("NAME", "a")]).region(&file[..]).unwrap().1, [UnknownCodePage(name.into())]);
        assert_eq!(read(&file[..]).2, []);
    }
}

#[test]
fn a_text_column_may_be_longer_than_255_bytes() {
    let short = dbf(0, &[(b"a", "7")]);
    let (row_length, name_length, name_end) = (10, 32 + 16, 97 + 13);
    let mut table = [&short[..name_end], &[b' '; 256], &short[name_end..]].concat();
    table[row_length + 1] = 1;
    table[name_length + 1] = 1;
    let file = zip(&[("a.shp", &shp(&[point(1.0, 2.0)])), ("a.dbf", &table)]);
    assert_eq!(picked(&[("SIZE", "7")], &file[..]), "POINT (1 2)");
}

#[test]
fn the_prj_names_the_surface() {
    let with_prj = |prj: &str| zip(&[("a.shp", &shp(&[point(1.0, 2.0)])), ("a.prj", prj.as_bytes())]);
    let heights = r#"VERTCS["EGM96",VDATUM["EGM96"],UNIT["Meter",1.0]]"#;
    let second_version = r#"GEOGCRS["WGS 84",ENSEMBLE["World Geodetic System 1984 ensemble",
        ELLIPSOID["WGS 84",6378137,298.257223563,LENGTHUNIT["metre",1]]],CS[ellipsoidal,2],
        AXIS["latitude",north,ANGLEUNIT["degree",0.0174532925199433]]]"#;
    for (prj, surface, note) in [
        (WGS_84, Surface::Earth, ""),
        (&format!("{WGS_84},{heights}"), Surface::Earth, ""),
        (second_version, Surface::Earth, ""),
        (
            &WGS_84.replace("D_WGS_1984", "D_Tokyo"),
            Surface::Earth,
            "degrees on the datum `D_Tokyo` are read as on WGS 84, with no shift; places may be off by up to about 700 m",
        ),
        (
            &format!(r#"PROJCS["Grid",{WGS_84},UNIT["Foot",0.3048]],{heights}"#),
            Surface::Plane,
            "lengths are in `Foot`, on the map of `Grid`",
        ),
    ] {
        let (_, found, notes) = read(&with_prj(prj)[..]);
        assert_eq!((found, notes.iter().map(ToString::to_string).collect()), (surface, note.to_owned()), "{prj}");
    }
    for (prj, cause) in [
        (WGS_84.replace(r#""Degree",0.0174532925199433"#, r#""Grad",0.015707963267949"#), "measures in `Grad`"),
        (WGS_84.replace(r#""Greenwich",0.0"#, r#""Paris",2.337"#), "counts longitude from `Paris`"),
        (WGS_84.replace("6378137", "3396190"), "not the Earth's"),
        ("Projection GEOGRAPHIC".into(), "no geographic or projected system"),
    ] {
        assert_refused(&with_prj(&prj)[..], cause);
        assert!(Reader::new().surface(Surface::Plane).region(&with_prj(&prj)[..]).is_ok());
    }
}

#[test]
fn layers_are_joined_if_their_systems_agree() {
    let (a, b) = (shp(&[point(1.0, 200.0)]), shp(&[point(3.0, 400.0)]));
    let agreeing = zip(&[("b.shp", &b), ("a.shp", &a), ("__MACOSX/._a.shp", b"junk")]);
    let both = "GEOMETRYCOLLECTION (POINT (1 200), POINT (3 400))".to_owned();
    assert_eq!(read(&agreeing[..]), (both, Surface::Plane, vec![LayersJoined(vec!["a".into(), "b".into()])]));
    let mixed = zip(&[("a.shp", &a), ("towns.geojson", TOWNS.as_bytes())]);
    assert_refused(&mixed[..], "the layers `a` and `towns` state their coordinate systems differently");
    assert_eq!(picked(&[("layer", "a")], &mixed[..]), "POINT (1 200)");
}

#[test]
fn a_shapefile_is_found_by_any_part_or_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in whole_shapefile() {
        std::fs::write(folder.path().join(name.to_uppercase()), content).unwrap();
    }
    for name in ["A.SHP", "A.DBF", "A.SHX", ""] {
        let (line, _) = filtered(&[("NAME", "b")]).region(folder.path().join(name).as_path()).unwrap();
        assert_eq!((line.to_string().as_str(), line.surface()), ("LINESTRING (1 1, 2 1)", Surface::Earth));
    }
}

#[test]
fn damaged_shapefiles_and_archives_are_refused() {
    let whole = shp(&[shape(5, &[CLOCKWISE])]);
    assert_refused(&whole[..whole.len() - 8], "the .shp is damaged or cut short");
    assert_refused(&shp(&[point(1.0, 2.0), shape(5, &[CLOCKWISE])[..60].into()])[..], "shape 2 is damaged");
    assert_refused(&shp(&[point(f64::NAN, 2.0)])[..], "a coordinate of shape 1 is not a finite number");
    assert_refused(&zip(&[("a.shp", &whole), ("a.dbf", &dbf(0, &[]))])[..], "a.shp: the .dbf has 0 rows for 1 shapes");
    assert_refused(&zip(&[("a.shp", &whole), ("a.dbf", b"short")])[..], "the .dbf is damaged");
    assert_refused(&zip(&[("notes.doc", b"")])[..], "it holds no .shp");

    let archive = zip(&[("a.shp", &whole)]);
    assert_refused(&archive[..archive.len() - 30], "a damaged zip archive");
    let directory = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    let (flags, checksum, size) = (8, 16, 24);
    for (field, value, cause) in [
        (flags, 0x8_0009_u32, "encrypted"),
        (checksum, 1, "stated size and checksum"),
        (size, 10, "stated size and checksum"),
        (size, 1 << 31, "past the limit of 1073741824 bytes"),
    ] {
        let mut altered = archive.clone();
        altered[directory + field..][..4].copy_from_slice(&value.to_le_bytes());
        assert_refused(&altered[..], cause);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn altered_files(which in 0..8_u8, changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4)) {
        let parts = whole_shapefile().map(|part| part.1);
        let others = [TOWNS.into(), PLACES.into(), zip(&[("a.shp", &parts[0])])];
        let mut bytes = parts.iter().chain(&others).nth(which.into()).unwrap().clone();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        invariants::file(&bytes);
        invariants::shapefile(&[&[which], &bytes[..]].concat());
    }
}
