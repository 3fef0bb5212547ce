//! What must hold for any input at all. The tests and the fuzz targets run the same checks.
#![allow(dead_code, reason = "each fuzz target uses its own part")]

#[path = "formula_oracle.rs"]
pub mod formula_oracle;
#[path = "geodesic_oracle.rs"]
pub mod geodesic_oracle;
#[path = "model_invariants.rs"]
pub mod models;
#[path = "reader_invariants.rs"]
pub mod readers;
#[path = "specimens.rs"]
pub mod specimens;

use diskcover::{
    Centers, Covering, Precision, ReadError, Region, RegionError, Report, SavedResult, Statement, hausdorff_deviation,
    verify,
};

/// Loose enough that no input takes long.
fn rough() -> Precision {
    Precision::relative(1e-3).unwrap()
}

fn assert_overlap(a: &Covering, b: &Covering) {
    let (a, b) = (a.radius(), b.radius());
    assert!(a.lower() <= a.upper() && b.lower() <= b.upper(), "{a} or {b} is inverted");
    assert!(a.lower() <= b.upper() && b.lower() <= a.upper(), "{a} and {b} cannot both hold");
}

/// A result reads back with the same bracket, and nothing in it is refuted.
fn assert_round_trip(region: &Region, centers: &Centers, precision: Precision) -> Covering {
    let covering = verify(region, centers, precision).unwrap();
    let recheck = Report::new(&covering).to_json().parse::<SavedResult>().unwrap().recheck(None).unwrap();
    assert_overlap(&covering, &recheck.covering);
    assert_eq!((&recheck.refuted[..], &recheck.undecided[..]), (&[] as &[Statement], &[] as &[Statement]));
    covering
}

/// Text is refused with a message, or is a region whose brackets agree with each other.
fn region_text(text: &str) -> Option<Covering> {
    let region = text.parse::<Region>().map_err(|error| assert!(!error.to_string().is_empty())).ok()?;
    Some(assert_round_trip(&region, &"0.3 0.1\n-0.4 0.5\n0.1 -0.6".parse().unwrap(), rough()))
}

/// Shapes, curves and formulas. Within a window, which keeps most formulas bounded, the region can only shrink.
pub fn formula(text: &str) {
    let whole = region_text(text);
    match &whole {
        Some(covering) => assert_third_opinion_agrees(text, covering),
        None if matches!(text.parse::<Region>(), Err(ReadError::Region(RegionError::Empty))) => {
            assert_eq!(sure_members(text).next(), None, "{text} is said to be empty");
        }
        None => {}
    }
    if let Ok(cut) = Region::from_formula(text, Some(["-2", "-2", "2", "2"].map(|side| side.parse().unwrap())))
        && let Some(covering) = whole
    {
        assert!(verify(&cut, covering.centers(), rough()).unwrap().radius().lower() <= covering.radius().upper());
    }
}

/// Sample points that the independent evaluation puts in a formula's region: a spiral from 0.01 out to 1e6.
fn sure_members(text: &str) -> impl Iterator<Item = [f64; 2]> {
    let sizes = (1..400).map(|step| f64::from(step) / 100.0).chain((0..100).map(|step| 4.0 * 1.13_f64.powi(step)));
    let samples =
        sizes.zip(0..).map(|(size, turn)| [size * (2.4 * f64::from(turn)).cos(), size * (2.4 * f64::from(turn)).sin()]);
    samples.filter(move |sample| formula_oracle::holds_around(text, *sample, 0.0) == Some(true))
}

/// No sure member is out of the region's box or beyond the upper bound, and the witness is not surely outside.
pub fn assert_third_opinion_agrees(text: &str, covering: &Covering) {
    let (bounds, centers) = (covering.region().bounding_rect(), covering.centers().to_floats());
    for [x, y] in sure_members(text) {
        let distance = centers.iter().map(|center| (center.x - x).hypot(center.y - y)).fold(f64::INFINITY, f64::min);
        let is_in_box =
            (bounds.min().x..=bounds.max().x).contains(&x) && (bounds.min().y..=bounds.max().y).contains(&y);
        assert!(is_in_box && distance * (1.0 - 1e-12) <= covering.radius().upper().to_f64(), "{text} has ({x}, {y})");
    }
    let witness = covering.witness().point;
    let opinion = formula_oracle::holds_around(text, witness.into(), 1e-9 * (1.0 + witness.x.abs() + witness.y.abs()));
    assert!(opinion != Some(false) || covering.radius().lower().to_f64() == 0.0, "{text} lacks {witness:?}");
}

fn is_wkt(text: &str) -> bool {
    ["POINT", "LINE", "POLYGON", "MULTI", "GEOMETRY", "SRID"].iter().any(|keyword| text.starts_with(keyword))
}

/// Any geometry can also be drawn with its points and zones.
pub fn wkt(text: &str) {
    if is_wkt(text)
        && let Some(covering) = region_text(text)
    {
        assert_drawable(&covering);
    }
}

/// The bracket for one place and one center is a few micrometres wide, and holds the independent distance.
pub fn assert_distance(from: [f64; 2], to: [f64; 2]) {
    let region = format!("POINT ({:e} {:e})", from[0], from[1]).parse::<Region>().unwrap().on_earth().unwrap();
    let covering = verify(&region, &Centers::from_floats([to]).unwrap(), Precision::relative(1e-15).unwrap()).unwrap();
    let (lower, upper) = (covering.radius().lower().to_f64(), covering.radius().upper().to_f64());
    let (expected, error) = (geodesic_oracle::distance(from, to), geodesic_oracle::ERROR);
    assert!(lower - error <= expected && expected <= upper + error, "{from:?} {to:?}: {expected} {lower} {upper}");
    assert!(upper - lower < 1e-5, "{from:?} {to:?}: {lower} {upper}");
}

/// Two places that are nearly antipodal, equal, polar or equatorial, or at the ends of the antipode's cut locus,
/// where geodesic solvers are weakest. Each may be off by anything from degrees down to nothing.
pub fn geodesic_pair(bytes: &[u8]) {
    let Some((&[kind, sizes @ ..], numbers)) = bytes.split_first_chunk::<4>() else { return };
    let share = |index: usize| {
        let word = numbers.iter().skip(4 * index).take(4).fold(0, |word, byte| word << 8 | u32::from(*byte));
        f64::from(word.cast_signed()) / f64::from(i32::MAX)
    };
    let offset = |index: usize| share(2 + index) * 0.1_f64.powi(i32::from(sizes[index] % 20));
    let latitude = [90.0 * share(0), 90.0 * share(0), offset(0), 90.0 - offset(0).abs()][usize::from(kind % 4)];
    let from = [if kind & 4 == 0 { 0.0 } else { 180.0 * share(1) }, latitude.clamp(-90.0, 90.0)];
    let cusp = 180.0 - 180.0 / 298.257_223_563 * from[1].to_radians().cos();
    let (east, y) = match kind / 8 % 6 {
        0 => (180.0, -from[1]),
        1 | 2 => (cusp, -from[1]),
        3 => (0.0, from[1]),
        4 => (180.0 * share(5), -from[1]),
        _ => (180.0 * share(5), 90.0 * share(6)),
    };
    let x = from[0] + east + offset(1);
    assert_distance(from, [if x > 180.0 { x - 360.0 } else { x }, (y + offset(2)).clamp(-90.0, 90.0)]);
}

/// Half of the inputs are a `geodesic_pair`. The rest are a polygon and centers on a lattice of the whole globe,
/// so that poles, antipodes and the antimeridian are the rule. The result reads back and can be written, and no vertex is beyond its upper bound.
pub fn globe(bytes: &[u8]) {
    let [layout, rest @ ..] = bytes else { return };
    if layout & 8 == 0 {
        return geodesic_pair(rest);
    }
    let place = |pair: &[u8]| format!("{} {}", 30 * i32::from(pair[0] % 19) - 180, 15 * i32::from(pair[1] % 13) - 90);
    let places: Vec<_> = rest.chunks_exact(2).take(16).map(place).collect();
    let Some((vertices, centers @ [_, ..])) = places.split_at_checked(1 + usize::from(layout % 8)) else { return };
    let shape = ["POLYGON ((#))", "LINESTRING (#)"][usize::from(layout / 192)].replace('#', &vertices.join(","));
    let [region, corners] = [shape, format!("MULTIPOINT ({})", vertices.join(","))]
        .map(|text| text.parse::<Region>().unwrap().on_earth().unwrap());
    let centers = centers.join("\n").parse().unwrap();
    let covering = assert_round_trip(&region, &centers, rough());
    assert!(verify(&corners, &centers, rough()).unwrap().radius().lower() <= covering.radius().upper());
    assert_drawable(&covering);
}

/// An SVG file, or path data, is written as plain SVG that reads back the same and can be drawn. The search's
/// estimate is no more than its bracket, and the exact checker agrees where it applies.
pub fn drawing(text: &str) {
    let text = if text.starts_with('<') { text } else { &format!(r#"<svg><path d="{text}"/></svg>"#) };
    let Some(covering) = text.contains("<svg").then(|| region_text(text)).flatten() else {
        return;
    };
    let (region, centers) = (covering.region(), covering.centers());
    let plain = region.to_string();
    assert_eq!(plain.parse::<Region>().unwrap().to_string(), plain);
    assert_drawable(&covering);
    let estimate = hausdorff_deviation(region, centers);
    assert!(estimate <= 1.001 * covering.radius().upper().to_f64(), "{estimate} and {}", covering.radius());
    if let Some(exact) = Precision::exact(25).ok().and_then(|precision| verify(region, centers, precision).ok()) {
        assert_overlap(&covering, &exact);
    }
}

fn assert_drawable(covering: &Covering) {
    let report = Report::new(covering).with_points().with_zones();
    for text in [report.to_svg(), report.to_geojson()] {
        assert!(!text.contains("NaN") && !text.contains("inf"));
    }
}

/// Centers that can be read are written as CSV that reads back the same.
pub fn centers(text: &str) {
    let Ok(centers) = text.parse::<Centers>() else { return };
    let square = "square".parse().unwrap();
    let covering = assert_round_trip(&square, &centers, rough());
    assert_eq!(Report::new(&covering).to_csv().parse().as_ref(), Ok(&centers));
    assert_drawable(&covering);
}

/// A file is refused with a message. Or else it is a region that is written as text that reads back the same.
pub fn file(bytes: &[u8]) {
    let refused = |error: diskcover::ReadError| assert!(!error.to_string().is_empty());
    let planar = diskcover::Reader::new().surface(diskcover::Surface::Plane);
    if let Ok((region, _)) = planar.region(bytes).map_err(refused) {
        let text = region.to_string();
        if is_wkt(&text) {
            assert_eq!(text.parse::<Region>().unwrap().to_string(), text);
        }
    }
    let _ = diskcover::Reader::new().filter("name", "a").region(bytes).map_err(refused);
    let _ = diskcover::Reader::new().surface(diskcover::Surface::Earth).weight("w").region(bytes).map_err(refused);
    let compared = diskcover::Reader::new().filter_by("w>1".parse().unwrap()).columns("a", "b").range("w");
    let _ = compared.centers(bytes).map_err(refused);
    if let Ok((centers, properties, _)) = planar.centers_with_properties(&Default::default(), bytes).map_err(refused) {
        assert_records_are_saved(&centers, &properties);
    }
}

/// A saved result has every cell that was read, and no other.
fn assert_records_are_saved(centers: &Centers, properties: &diskcover::Properties) {
    if properties.names().is_empty() {
        return;
    }
    let covering = verify(&"POINT (0 0)".parse().unwrap(), centers, rough()).unwrap();
    let report = Report::new(&covering).with_properties(properties);
    let saved = report.to_json().parse::<SavedResult>().unwrap().properties();
    assert!(saved.includes(properties) && properties.includes(&saved) && saved.names() == properties.names());
    assert_eq!(Report::new(&covering).with_properties(&saved).to_csv(), report.to_csv());
}

/// The same for a zipped shapefile, of which the first byte picks a part and the rest replaces it.
pub fn shapefile(bytes: &[u8]) {
    let [which, content @ ..] = bytes else { return };
    let mut parts = specimens::whole_shapefile();
    parts[usize::from(*which) % parts.len()].1 = content.into();
    file(&specimens::zip(&parts.each_ref().map(|(name, content)| (*name, &content[..]))));
}

/// The brackets that a document is re-checked with agree with each other, and with a fresh one.
pub fn document(text: &str) {
    let Ok(saved) = text.parse::<SavedResult>() else { return };
    let Ok(recheck) = saved.recheck(Some(rough())).map_err(|error| assert!(!error.to_string().is_empty())) else {
        return;
    };
    assert_overlap(&recheck.covering, &saved.recheck(Precision::relative(1e-2).ok()).unwrap().covering);
    // These give the radius another meaning than it has for the region and the centers alone.
    if !["fold", "sizes", "ranges", "\\u"].iter().any(|member| text.contains(member)) {
        assert_overlap(&recheck.covering, &verify(saved.region(), saved.centers(), rough()).unwrap());
    }
}

/// A polygon and centers from a small lattice, nudged by ulps, so that ties are the rule.
/// The fast bracket must be tight, and hold the exact one if this build has it.
pub fn degenerate(bytes: &[u8]) {
    let [layout, scale, rest @ ..] = bytes else { return };
    let (spacing, offset) = [(1.0, 0.0), (0.1, 0.0), (1.0 / 3.0, -1.0), (0.7, 1000.0), (1e-60, 0.0), (3e60, -9e60)]
        [usize::from(*scale) % 6];
    let coordinate = |byte: u8| {
        let value: f64 = offset + spacing * f64::from(byte % 8);
        match byte / 32 {
            5 => value.next_up(),
            6 => value.next_down(),
            7 => value.next_up().next_up(),
            _ => value,
        }
    };
    let points: Vec<_> = rest
        .chunks_exact(2)
        .take(40)
        .map(|pair| format!("{:e} {:e}", coordinate(pair[0]), coordinate(pair[1])))
        .collect();
    let (first, second) = (1 + usize::from(layout % 8), usize::from(layout / 8 % 8));
    let Some((vertices, centers)) = points.split_at_checked(first + second).filter(|(_, centers)| !centers.is_empty())
    else {
        return;
    };
    let (a, b) = (vertices[..first].join(","), vertices[first..].join(","));
    let text = match layout / 64 {
        _ if second == 0 => format!("POLYGON (({a}))"),
        0 | 1 => format!("POLYGON (({a}), ({b}))"),
        2 => format!("MULTIPOLYGON ((({a})), (({b})))"),
        _ => format!("GEOMETRYCOLLECTION (LINESTRING ({a}), MULTIPOINT ({b}))"),
    };
    let Ok(region) = text.parse::<Region>() else { return };
    let centers: Centers = centers.join("\n").parse().unwrap();
    let fast = assert_round_trip(&region, &centers, Precision::default());
    let (lower, upper) = (fast.radius().lower().to_f64(), fast.radius().upper().to_f64());
    let rounding = 1e-13 * (8.0 * spacing + offset.abs());
    assert!(upper - lower <= 1e-9 * upper + rounding, "{text} {centers:?}: {}", fast.radius());
    let estimate = hausdorff_deviation(&region, &centers);
    assert!(lower - 1e4 * rounding <= estimate && estimate <= upper + 1e4 * rounding, "{text} {centers:?}: {estimate}");
    if let Ok(precision) = Precision::exact(25) {
        assert_overlap(&fast, &assert_round_trip(&region, &centers, precision));
    }
}
