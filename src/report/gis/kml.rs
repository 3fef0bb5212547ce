//! Writes KML 2.2 (OGC 07-147r2), with a folder for each role and one placemark on each line.

use geo_types::{Coord, LineString, Polygon};

use super::features::{Feature, Shape, Value, spelled};
use super::text::{escaped, joined};
use crate::document::Role;
use crate::report::content::Report;
use crate::report::palette;
use crate::report::palette::Colour;

/// Each style's role, whether it is for a fixed center, its colour, and its fill's opacity or its icon's size.
const STYLES: [(Role, bool, Colour, f64); 10] = [
    (Role::Zone, false, palette::PAPER, 0.0),
    (Role::Zone, true, palette::PAPER, 0.0),
    (Role::Disk, false, palette::SKY, 0.2),
    (Role::Disk, true, palette::YELLOW, 0.2),
    (Role::Center, false, palette::SKY, 1.0),
    (Role::Center, true, palette::YELLOW, 1.0),
    (Role::Point, false, palette::GREEN, 0.6),
    (Role::Witness, false, palette::VERMILION, 1.0),
    (Role::Uncovered, false, palette::VERMILION, 0.5),
    (Role::Route, false, palette::GREEN, 1.0),
];

pub fn write_kml(report: &Report) -> String {
    let folder = |role: Role| {
        let placemarks = spelled(report, role, placemark);
        let name = role.plural();
        (!placemarks.is_empty()).then(|| format!("<Folder><name>{name}</name>\n{}</Folder>\n", placemarks.concat()))
    };
    let is_used = |style: &(Role, bool, Colour, f64)| match style.0 {
        Role::Uncovered => report.covering.covered().is_some(),
        Role::Route => report.route_length().is_some(),
        _ => true,
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n\
         <Document>\n<name>{}</name>\n{}{}</Document>\n</kml>\n",
        report.caption(),
        STYLES.into_iter().filter(is_used).map(style).collect::<String>(),
        Role::ALL.into_iter().filter_map(folder).collect::<String>()
    )
}

fn style_name(role: Role, is_fixed: bool) -> String {
    format!("{}{}", if is_fixed { "fixed-" } else { "" }, role.name())
}

fn style((role, is_fixed, Colour([red, green, blue]), amount): (Role, bool, Colour, f64)) -> String {
    let colour = |opacity: f64| format!("<color>{:02x}{blue:02x}{green:02x}{red:02x}</color>", (opacity * 255.0) as u8);
    let solid = colour(1.0);
    let fill = colour(amount);
    let parts = match role {
        Role::Zone | Role::Disk | Role::Route => {
            format!("<LineStyle>{solid}<width>2</width></LineStyle><PolyStyle>{fill}</PolyStyle>")
        }
        Role::Uncovered => format!(
            "<IconStyle>{solid}<scale>{amount}</scale></IconStyle><LabelStyle><scale>0</scale></LabelStyle>\
             <LineStyle>{solid}<width>2</width></LineStyle><PolyStyle>{fill}</PolyStyle>"
        ),
        // There are too many points to label.
        Role::Point => {
            format!("<IconStyle>{solid}<scale>{amount}</scale></IconStyle><LabelStyle><scale>0</scale></LabelStyle>")
        }
        Role::Center | Role::Witness => format!("<IconStyle>{solid}<scale>{amount}</scale></IconStyle>"),
    };
    format!("<Style id=\"{}\">{parts}</Style>\n", style_name(role, is_fixed))
}

fn placemark(feature: Feature) -> String {
    let role = feature.role.name();
    let name = feature.center.map_or(role.to_owned(), |(index, _)| format!("{role} {index}"));
    let name = feature.name.map_or(name, escaped);
    let style = style_name(feature.role, feature.center.is_some_and(|(_, is_fixed)| is_fixed));
    let (shape, properties) = feature.into_parts();
    let data = joined(properties, "", |(key, value)| {
        let value = match value {
            Value::Number(text) | Value::OwnNumber(text) => text,
            Value::Word(text) => escaped(&text),
            Value::Missing => return String::new(),
            Value::Flag(flag) => flag.to_string(),
            Value::Indices(indices) => joined(indices, " ", |index| index.to_string()),
        };
        format!("<Data name=\"{}\"><value>{value}</value></Data>", escaped(key))
    });
    let geometry = match shape {
        Shape::Point([x, y]) => format!("<Point><coordinates>{x},{y}</coordinates></Point>"),
        Shape::Area(area) => match &area.0[..] {
            [only] => polygon(only),
            parts => format!("<MultiGeometry>{}</MultiGeometry>", joined(parts, "", polygon)),
        },
        Shape::Lines(lines) => {
            let line = |line| {
                format!(
                    "<LineString><tessellate>1</tessellate><coordinates>{}</coordinates></LineString>",
                    coordinates(line)
                )
            };
            format!("<MultiGeometry>{}</MultiGeometry>", joined(&lines, "", line))
        }
    };
    format!(
        "<Placemark><name>{name}</name><styleUrl>#{style}</styleUrl><ExtendedData>{data}</ExtendedData>{geometry}</Placemark>\n"
    )
}

/// `tessellate` makes a viewer drape the edges over the Earth's surface.
fn polygon(polygon: &Polygon) -> String {
    let boundary = |side: &str, ring: &LineString| {
        let coordinates = coordinates(ring);
        format!(
            "<{side}BoundaryIs><LinearRing><coordinates>{coordinates}</coordinates></LinearRing></{side}BoundaryIs>"
        )
    };
    let holes = joined(polygon.interiors(), "", |hole| boundary("inner", hole));
    format!("<Polygon><tessellate>1</tessellate>{}{holes}</Polygon>", boundary("outer", polygon.exterior()))
}

fn coordinates(line: &LineString) -> String {
    joined(line, " ", |Coord { x, y }| format!("{x:?},{y:?}"))
}
