//! The meaning of a coordinate system's WKT: version 1 as Esri and OGC write it, or version 2 (ISO 19162).

use super::kind::{Grid, System};
use super::proj_string;
use super::projection::Projection;
use super::tree::Node;
use crate::quote::excerpt;
use crate::read::SystemError;
use crate::read::epsg::datum::{Datum, EARTH_RADII, WGS_84_RADIUS};

const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const LOCAL: &[&str] = &["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS", "DERIVEDPROJCRS"];
const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"];

/// The first child of one of these is the horizontal system, or holds it in turn.
const WRAPPERS: &[&str] = &["COMPD_CS", "COMPOUNDCRS", "HVCOORDSYS", "BOUNDCRS", "SOURCECRS", "COORDINATEMETADATA"];

const BASES: &[&str] = &["GEOGCS", "BASEGEOGCRS", "BASEGEODCRS"];
const CONVERSIONS: &[&str] = &["DERIVINGCONVERSION", "CONVERSION", "PROJECTION", "PARAMETER"];
const DATUMS: &[&str] = &["DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE"];
const ELLIPSOIDS: &[&str] = &["SPHEROID", "ELLIPSOID"];
const MERIDIANS: &[&str] = &["PRIMEM", "PRIMEMERIDIAN"];
const UNITS: &[&str] = &["UNIT", "ANGLEUNIT", "LENGTHUNIT", "SCALEUNIT"];

/// Words in the names of the parameters that `Projection` holds.
const USUAL_PARAMETERS: [&str; 7] =
    ["standardparallel", "latitudeof", "longitudeof", "centralmeridian", "scalefactor", "easting", "northing"];

/// These methods replace the ellipsoid by the sphere of the same area.
const ON_SPHERE_OF_EQUAL_AREA: [&str; 3] =
    ["lambertazimuthalequalareaspherical", "lambertcylindricalequalareaspherical", "millercylindrical"];

/// How the names start of the systems whose version 1, as PROJ writes it, describes a map that is kilometres away.
const MISSTATED_IN_VERSION_1: [&str; 9] = [
    // The text omits that the axes point south and west.
    "gusterberggrid",
    "ststephengrid",
    // The text omits that the formulas are those of a sphere.
    "nad27usnationalatlasequalarea",
    "wgs1984easegridglobal",
    "wgs1984easegridnorth",
    "wgs1984easegridsouth",
    "wgs84nsidceasegridglobal",
    "wgs84nsidceasegridnorth",
    "wgs84nsidceasegridsouth",
];

/// Files round the radians in a degree, by less than this share.
const MAX_DEGREE_ROUNDING: f64 = 1e-6;

/// `None` if the text is the WKT of no horizontal system.
pub fn system(text: &str) -> Option<System> {
    let root = Node::parse(text)?;
    let mut node = &root;
    while node.is(WRAPPERS) {
        node = node.children.first()?;
    }
    if node.is(&["GEOCCS"]) {
        Some(System::unusable(SystemError::Geocentric))
    } else if node.is(&["FITTED_CS"]) || has_rotated_pole(node) {
        Some(System::unusable(SystemError::Derived(excerpt(node.name()))))
    } else if node.is(GEOGRAPHIC) {
        Some(check_degrees(node).map_or_else(System::unusable, |()| System::degrees(datum(node))))
    } else if node.is(LOCAL) && node.name() == "planar" {
        // A planar covering is written with this, and has the coordinates of its region.
        Some(System::Plane)
    } else {
        (node.is(PROJECTED) || node.is(LOCAL)).then(|| System::Planar(Box::new(grid(node, text))))
    }
}

/// In lower case, without blanks or punctuation.
fn letters(name: &str) -> String {
    name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "")
}

/// What WKT cannot say, GDAL and PROJ add as a PROJ string.
fn extension(system: &Node) -> Option<System> {
    let mut texts = system.all(&["EXTENSION", "REMARK"]).flat_map(|node| &node.values);
    texts.find_map(|text| proj_string::system(&text[text.find("+proj")?..]))
}

/// The node whose children are the method and the parameters.
fn conversion<'n>(system: &'n Node) -> &'n Node<'n> {
    system.child(&["CONVERSION", "DERIVINGCONVERSION"]).unwrap_or(system)
}

fn method(system: &Node) -> Option<String> {
    conversion(system).child(&["METHOD", "PROJECTION"]).map(|method| letters(method.name()))
}

/// Version 1 has no derived systems, so a rotated pole is written there as if it were a projection.
fn has_rotated_pole(system: &Node) -> bool {
    let is_rotation =
        |name: &String| ["rotatedpole", "rotatedlat", "polerotation", "oprojl"].iter().any(|word| name.contains(word));
    method(system).iter().chain([&letters(system.name())]).any(is_rotation)
        || matches!(extension(system), Some(System::Unusable(SystemError::Derived(_), _)))
}

fn direction(axis: &Node) -> String {
    axis.values.get(1).map(|direction| direction.to_ascii_lowercase()).unwrap_or_default()
}

fn horizontal_axes<'n>(system: &'n Node) -> impl Iterator<Item = &'n Node<'n>> {
    system.all(&["AXIS"]).filter(|axis| !["up", "down"].contains(&direction(axis).as_str())).take(2)
}

/// The unit of each horizontal axis that has its own, and that of the whole.
fn units<'n>(system: &'n Node) -> impl Iterator<Item = &'n Node<'n>> {
    horizontal_axes(system).filter_map(|axis| axis.child(UNITS)).chain(system.child(UNITS))
}

/// The size of a unit of angle, in degrees. A degree is one exactly, however it is rounded.
fn degrees_in(unit: &Node) -> Option<f64> {
    let degrees = unit.number(1)?.to_degrees();
    Some(if (degrees - 1.0).abs() < MAX_DEGREE_ROUNDING { 1.0 } else { degrees })
}

fn ellipsoid<'n>(system: &'n Node) -> Option<&'n Node<'n>> {
    system.child(DATUMS).unwrap_or(system).child(ELLIPSOIDS)
}

/// The equatorial radius in metres.
fn radius(ellipsoid: &Node) -> Option<f64> {
    Some(ellipsoid.number(1)? * ellipsoid.child(UNITS).map_or(Some(1.0), |unit| unit.number(1))?)
}

/// The polar radius in metres. A sphere has an inverse flattening of 0.
fn polar_radius(ellipsoid: &Node) -> Option<f64> {
    let inverse_flattening = ellipsoid.number(2)?;
    Some(radius(ellipsoid)? * if inverse_flattening == 0.0 { 1.0 } else { 1.0 - inverse_flattening.recip() })
}

/// Refuses all but longitude and latitude in degrees from Greenwich on the Earth.
fn check_degrees(system: &Node) -> Result<(), SystemError> {
    let name = |node: &Node| excerpt(node.name());
    let is_earth = |ellipsoid: &&Node| radius(ellipsoid).is_some_and(|radius| EARTH_RADII.contains(&radius));
    let mut directions = horizontal_axes(system).map(direction);
    if system.child(BASES).or(system.child(CONVERSIONS)).is_some() {
        Err(SystemError::Derived(name(system)))
    } else if system.child(&["CS"]).is_some_and(|axes| !axes.name().eq_ignore_ascii_case("ellipsoidal")) {
        Err(SystemError::Geocentric)
    } else if let Some(direction) = directions.find(|direction| !["east", "north"].contains(&direction.as_str())) {
        Err(SystemError::Axis(excerpt(&direction)))
    } else if units(system).next().is_none() {
        Err(SystemError::Unknown)
    } else if let Some(unit) = units(system).find(|unit| degrees_in(unit) != Some(1.0)) {
        Err(SystemError::Unit(name(unit)))
    } else if let Some(meridian) = system.child(MERIDIANS).filter(|meridian| meridian.number(1) != Some(0.0)) {
        Err(SystemError::Meridian(name(meridian)))
    } else if let Some(ellipsoid) = ellipsoid(system).filter(|ellipsoid| !is_earth(ellipsoid)) {
        Err(SystemError::Ellipsoid(name(ellipsoid)))
    } else if let Some(System::Unusable(error, _)) = extension(system) {
        Err(error)
    } else {
        Ok(())
    }
}

fn code(system: &Node) -> Option<u32> {
    let is_known = |id: &&Node| ["epsg", "esri"].contains(&letters(id.name()).as_str());
    system.all(&["AUTHORITY", "ID"]).find(is_known)?.values.get(1)?.parse().ok()
}

fn datum(geographic: &Node) -> Datum {
    let name = geographic.child(DATUMS).unwrap_or(geographic).name();
    // EPSG names a datum after its meridian too, as in `Monte Mario (Rome)`.
    let without_meridian = || {
        let meridian = letters(geographic.child(MERIDIANS)?.name());
        Datum::find(letters(name.trim_start_matches("D_")).strip_suffix(&meridian)?)
    };
    // PROJ's name for the datum of `+ellps=WGS84`.
    let is_based_on_wgs_84 = letters(name).ends_with("unknownbasedonwgs84ellipsoid");
    let datum = (Datum::find(name).or_else(without_meridian))
        .or_else(|| Datum::of_code(code(geographic)?))
        .or_else(|| is_based_on_wgs_84.then(Datum::wgs_84))
        .unwrap_or_else(|| Datum::named(name, ellipsoid(geographic).and_then(radius)));
    let stated_shift = geographic.child(DATUMS).and_then(|datum| datum.child(&["TOWGS84"]));
    Datum {
        polar_radius: datum.polar_radius.or_else(|| polar_radius(ellipsoid(geographic)?)),
        stated_shift: stated_shift.map(|shift| shift.values.join(",")),
        ..datum
    }
}

fn grid(system: &Node, text: &str) -> Grid {
    let (extended, extended_proj) = match extension(system) {
        Some(System::Planar(grid)) => (grid.map.map(|map| map.0), grid.proj),
        _ => (None, None),
    };
    let map = system.child(BASES).and_then(|base| {
        let projection = extended.or_else(|| projection(system, base))?;
        // Web Mercator has the degrees of WGS 84, whichever sphere is named for its formulas.
        let datum = if projection.method == "webmerc" { Datum::wgs_84() } else { datum(base) };
        Some((projection, datum))
    });
    let proj = extended_proj.or_else(|| {
        let own = ellipsoid(system.child(BASES)?)?;
        let radii = format!("+a={} +b={}", radius(own)?, polar_radius(own)?);
        map.as_ref()?.0.to_proj(&radii, &further_options(system)?)
    });
    let unit = units(system).next().filter(|unit| letters(unit.name()) != "unknown");
    Grid {
        metres: unit.and_then(|unit| unit.number(1)),
        proj,
        name: excerpt(system.name()),
        definition: text.split_whitespace().collect(),
        code: code(system),
        unit: Some(excerpt(units(system).next().map_or("unknown", Node::name))),
        map,
    }
}

/// The options for PROJ that `Projection` has no member for, or `None` if the method or a parameter is not understood.
fn further_options(system: &Node) -> Option<String> {
    let method = method(system)?;
    let title = letters(system.name());
    if system.is(&["PROJCS"]) && MISSTATED_IN_VERSION_1.iter().any(|start| title.starts_with(start)) {
        return None;
    }
    let base_degrees = system.child(BASES)?.child(UNITS).and_then(degrees_in).unwrap_or(1.0);
    let mut angles = [None; 2];
    for parameter in conversion(system).all(&["PARAMETER"]) {
        let name = letters(parameter.name());
        let value = parameter.number(1)?;
        let degrees = value * parameter.child(UNITS).and_then(degrees_in).unwrap_or(base_degrees);
        match name.as_str() {
            _ if method.starts_with("krovak") => {}
            _ if name.starts_with("azimuth") => angles[0] = Some(degrees),
            _ if name.contains("rectified") || name == "xyplanerotation" => angles[1] = Some(degrees),
            _ if USUAL_PARAMETERS.iter().any(|word| name.contains(word)) || value == 0.0 => {}
            _ => return None,
        }
    }
    let is_natural_origin = ["naturalorigin", "varianta", "obliquemercator"].iter().any(|end| method.ends_with(end));
    let origin = if is_natural_origin { "+no_uoff " } else { "" };
    match angles {
        _ if method.ends_with("variantc") => None,
        [Some(alpha), gamma] => Some(format!("{origin}+alpha={alpha} +gamma={}", gamma.unwrap_or(alpha))),
        _ if ON_SPHERE_OF_EQUAL_AREA.contains(&method.as_str()) => Some("+R_A".to_owned()),
        _ => Some(String::new()),
    }
}

fn projection(system: &Node, base: &Node) -> Option<Projection> {
    let unit = units(system).next()?.number(1)?;
    let base_degrees = base.child(UNITS).and_then(degrees_in).unwrap_or(1.0);
    let mut map = Projection { method: method(system)?, unit, ..Projection::default() };
    let mut is_turned = horizontal_axes(system).any(|axis| direction(axis) == "west");
    for parameter in conversion(system).all(&["PARAMETER"]) {
        // In version 1 a parameter has the unit of its system.
        let own_unit = parameter.child(UNITS);
        let value = parameter.number(1)?;
        let degrees = value * own_unit.and_then(degrees_in).unwrap_or(base_degrees);
        let metres = value * own_unit.and_then(|unit| unit.number(1)).unwrap_or(unit);
        let name = letters(parameter.name());
        match name.as_str() {
            "standardparallel2" | "latitudeof2ndstandardparallel" => map.standard_parallels[1] = degrees,
            // Krovak's axes point west and south, unless Esri mirrors them by this.
            "xscale" => is_turned = value > 0.0,
            _ if name.contains("standardparallel") && !name.starts_with("scale") => map.standard_parallels[0] = degrees,
            _ if name.starts_with("latitudeof") => map.origin_latitude = degrees,
            _ if name.starts_with("longitudeof") || name == "centralmeridian" => map.central_meridian = degrees,
            _ if name.starts_with("scalefactor") => {
                map.scale_factor = value * own_unit.and_then(|unit| unit.number(1)).unwrap_or(1.0)
            }
            _ if name.contains("easting") => map.false_origin[0] = metres,
            _ if name.contains("northing") => map.false_origin[1] = metres,
            _ => {}
        }
    }
    if let Some(meridian) = base.child(MERIDIANS) {
        map.central_meridian += meridian.number(1)? * meridian.child(UNITS).and_then(degrees_in).unwrap_or(1.0);
    }
    is_turned |= map.method.ends_with("southorientated");
    if map.method == "behrmann" {
        map.standard_parallels[0] = 30.0;
    }
    let mut map = map.normalized();
    if map.method == "merc" && is_web_mercator(system, base) {
        map.method = "webmerc".to_owned();
    }
    if is_turned {
        map.scale_factor = -map.scale_factor.abs();
    }
    Some(map)
}

/// Older files write it as a plain Mercator, which only its sphere or its name tells apart.
fn is_web_mercator(system: &Node, base: &Node) -> bool {
    let is_sphere = |ellipsoid: &Node| radius(ellipsoid) == Some(WGS_84_RADIUS) && ellipsoid.number(2) == Some(0.0);
    let name = letters(system.name());
    ellipsoid(base).is_some_and(is_sphere)
        || ["pseudomercator", "webmercator", "google"].iter().any(|word| name.contains(word))
}
