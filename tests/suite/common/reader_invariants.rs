//! What must hold for any table, container, place or coordinate system.

use std::sync::LazyLock;

use diskcover::{Centers, Format, ReadAs, Reader, Region, Report, Surface, verify};

use super::{assert_drawable, assert_round_trip, file, geodesic_oracle, rough, specimens};

/// However text is read, the region reads back from what a result stores. The latitude first only swaps centers.
pub fn table(text: &str) {
    // The checks of formulas are another target's, and slow.
    if text.contains(['<', '>', '≤', '≥', '\\', ':']) {
        return;
    }
    for kind in [ReadAs::Points, ReadAs::Line, ReadAs::Area] {
        if let Ok((region, _)) = Reader::new().surface(Surface::Plane).read_as(kind).region(text) {
            let stored = region.to_string();
            assert_eq!(stored.parse::<Region>().unwrap().bounding_rect(), region.bounding_rect(), "{text}");
        }
    }
    let [plain, swapped] = [false, true].map(|is_first| Reader::new().latitude_first(is_first).centers(text));
    if let (Ok((plain, _)), Ok((swapped, _))) = (plain, swapped) {
        let is_same = |([x, y], [u, v]): (&[_; 2], &[_; 2])| [x, y] == [u, v] || [x, y] == [v, u];
        assert!(plain.count() == swapped.count() && plain.decimals().iter().zip(swapped.decimals()).all(is_same));
    }
    file(text.as_bytes());
}

/// A workbook is read or refused, once the bytes after the first two are put into a part, at a place that those pick.
pub fn workbook(bytes: &[u8]) {
    let [which, place, inserted @ ..] = bytes else { return };
    let rows = r#"<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row>
        <row r="2"><c r="A2" s="0"><v>0.5</v></c><c r="B2"><v>2</v></c></row><row><c><v>3</v></c><c><v>4</v></c></row>"#;
    let mut parts: Vec<_> =
        specimens::workbook_parts(&[("a", rows)]).into_iter().map(|(name, text)| (name, text.into_bytes())).collect();
    let index = usize::from(*which) % parts.len();
    let content = &mut parts[index].1;
    let at = usize::from(*place) * content.len() / 255;
    content.splice(at..at, inserted.iter().copied());
    file(&specimens::zip(&parts.iter().map(|(name, content)| (&name[..], &content[..])).collect::<Vec<_>>()));
}

/// The same for a GeoPackage, of which each three bytes change one.
pub fn geopackage(bytes: &[u8]) {
    static SOUND: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let covering = verify(&"square".parse().unwrap(), &"0 0\n1 1".parse().unwrap(), rough()).unwrap();
        Report::new(&covering).with_zones().to_bytes(Format::GeoPackage).unwrap()
    });
    // Most of each page is unused zeros.
    static USED: LazyLock<Vec<usize>> = LazyLock::new(|| {
        (2..SOUND.len() - 2).filter(|at| SOUND[at - 2..=at + 2].iter().any(|byte| *byte != 0)).collect()
    });
    let mut damaged = SOUND.clone();
    for change in bytes.chunks_exact(3) {
        damaged[USED[usize::from(u16::from_le_bytes([change[0], change[1]])) % USED.len()]] = change[2];
    }
    file(&damaged);
}

/// The same for well-known binary in a table, whose byte order and type are sound.
pub fn wkb(bytes: &[u8]) {
    let [kind, flags, rest @ ..] = bytes else { return };
    let digits: String =
        [1, kind % 18, 0, 0, flags & 0xe0].iter().chain(rest).map(|byte| format!("{byte:02x}")).collect();
    file(format!("id,geom\n1,{digits}\n2,{digits}\n").as_bytes());
}

/// A circle or a box reads back and can be drawn. From any center, a circle's farthest point is one radius beyond its
/// middle, as long as that geodesic is a shortest path.
pub fn place(bytes: &[u8]) {
    let Some(&[x, y, u, v, size, digits, kind]) = bytes.first_chunk() else { return };
    let degrees = |byte: u8, reach: f64| reach * (f64::from(byte.min(240)) / 120.0 - 1.0);
    let [middle, center] = [[x, y], [u, v]].map(|[x, y]| [degrees(x, 180.0), degrees(y, 90.0)]);
    let centers = Centers::from_floats([center]).unwrap();
    if kind % 2 == 0 {
        let text = format!("box:{},{},{},{}", middle[0], middle[1].min(center[1]), center[0], middle[1].max(center[1]));
        return assert_drawable(&assert_round_trip(&text.parse().unwrap(), &centers, rough()));
    }
    let radius = (f64::from(digits.clamp(10, 199))) * 10_f64.powi(i32::from(size % 9) - 3);
    let circle: Region = format!("circle:{},{},{radius}", middle[0], middle[1]).parse().unwrap();
    let covering = assert_round_trip(&circle, &centers, rough());
    let expected = geodesic_oracle::distance(middle, center) + radius;
    let [lower, upper] = [covering.radius().lower(), covering.radius().upper()].map(|bound| bound.to_f64());
    assert!(lower <= expected + geodesic_oracle::ERROR, "{circle} from {center:?}: {lower}");
    assert!(expected - geodesic_oracle::ERROR <= upper || expected > 1.997e7, "{circle} from {center:?}: {upper}");
}

/// A point in any system is refused, or is the same place as a center and as a region.
pub fn conversion(bytes: &[u8]) {
    let Some(&[a, b, c, d, e, f, size]) = bytes.first_chunk() else { return };
    let code = u16::from_le_bytes([a, b]) % 31_000 + 2000;
    let scale = 10_f64.powi(i32::from(size % 5));
    let [x, y] = [[c, d], [e, f]].map(|word| f64::from(i16::from_le_bytes(word)) * scale + 400.0);
    let text = format!("SRID={code};POINT ({x} {y})");
    let reader = Reader::new().surface(Surface::Earth);
    if let Ok((region, _)) = reader.region(&text[..])
        && let Ok((centers, _)) = reader.centers_in(&Surface::Earth.into(), &text[..])
        && x.abs() > 360.0
    {
        assert!(verify(&region, &centers, rough()).unwrap().radius().upper().to_f64() < 1e-3, "{text}");
    }
    let _ = reader.region(&format!("SRID={code};POLYGON (({x} {y}, {} {y}, {x} {}))", x + 3e3, y + 3e3)[..]);
}
