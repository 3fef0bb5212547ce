//! KML 2.2 (OGC 07-147r2): the points, lines and polygons of its placemarks.
//!
//! Its section 6.3 says how edges run. A polygon on the ground is straight in longitude and latitude, whatever its
//! `tessellate`. Every other edge is a chord through space, whose track on the ground is taken to be the geodesic.
//! But a line on the ground without `tessellate` is what flat maps write, so it is read as they draw it, with a note.

use std::path::Path;

use roxmltree::{Document, Node};

use super::collector::Collector;
use super::densify;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::read::property::Property;
use crate::read::scanner::{Scanner, decimal};
use crate::read::system::System;
use crate::read::xml::{self, at, children, name};
use crate::read::{ReadError, TextProblem};

/// Elements that only hold others.
const CONTAINERS: [&str; 4] = ["kml", "Document", "Folder", "MultiGeometry"];

/// Elements that have a place on the Earth, but are not read.
const UNREAD: [&str; 6] = ["NetworkLink", "GroundOverlay", "PhotoOverlay", "Model", "Track", "MultiTrack"];

/// Elements whose coordinates, if they have any, are no part of the map.
const ANNOTATIONS: [&str; 4] = ["ExtendedData", "Metadata", "description", "Tour"];

/// What a note calls any other element with coordinates in it.
const STRAY: &str = "misplaced or unknown geometry";

/// The values of `altitudeMode` that lift a geometry off the ground.
const LIFTED: [&str; 3] = ["absolute", "relativeToGround", "relativeToSeaFloor"];

/// A straight edge gets a note if it may be this many metres from its geodesic. In mid-latitudes that takes 7 km.
const MIN_NOTED_DEVIATION: f64 = 1.0;

/// How the edges of a geometry run.
#[derive(Clone, Copy)]
enum Interpolation {
    /// Straight in longitude and latitude.
    Straight,
    /// The same, but some viewers draw geodesics.
    Disputed,
    Geodesic,
}

impl Interpolation {
    fn of(geometry: Node) -> Self {
        let is_lifted = values(geometry, "altitudeMode").any(|mode| LIFTED.contains(&mode));
        // A polygon's may stand in its rings.
        let is_tessellated = geometry.descendants().any(|part| flag(part, "tessellate") == Some(true));
        match (name(geometry), is_tessellated) {
            _ if is_lifted => Self::Geodesic,
            ("Polygon", false) => Self::Straight,
            ("Polygon", true) | (_, false) => Self::Disputed,
            (_, true) => Self::Geodesic,
        }
    }
}

pub fn is_kml(text: &str) -> bool {
    Scanner::new(text).accept('<')
        && ["<kml", ":kml ", "<Placemark", "<coordinates"].iter().any(|tag| text.contains(tag))
}

/// Links are relative to `path`, which is that of the file in its archive or folder.
pub fn read(text: &str, path: &Path, collector: &mut Collector) -> Result<System, ReadError> {
    xml::with_document(text, |document| read_document(document, path, collector))?;
    Ok(System::WGS_84)
}

fn read_document(document: &Document, path: &Path, collector: &mut Collector) -> Result<(), ReadError> {
    let mut open = vec![(document.root_element(), false)];
    // Geometry outside any placemark counts as one feature.
    let mut admits_bare = None;
    while let Some((node, is_in_hidden)) = open.pop() {
        let is_hidden = is_in_hidden || flag(node, "visibility") == Some(false);
        match name(node) {
            "Placemark" if !collector.admits(|| properties(node)) => {}
            "Placemark" => {
                let before = (collector.parts.vertices(), collector.skipped.values().sum::<usize>());
                geometries(node.children().collect(), collector)?;
                let is_empty = before == (collector.parts.vertices(), collector.skipped.values().sum());
                collector.counts.empty_features += usize::from(is_empty);
                collector.counts.hidden_features += usize::from(is_hidden && collector.parts.vertices() > before.0);
            }
            "NetworkLink" => match link(node) {
                Some(address) => collector.links.add(path, address),
                None => geometries(vec![node], collector)?,
            },
            container if CONTAINERS.contains(&container) => {
                open.extend(node.children().rev().map(|child| (child, is_hidden)));
            }
            "Point" | "LineString" | "LinearRing" | "Polygon"
                if !*admits_bare.get_or_insert_with(|| collector.admits(Vec::new)) => {}
            _ => geometries(vec![node], collector)?,
        }
    }
    Ok(())
}

/// Reads those of the nodes that are geometry, in their order.
fn geometries(mut open: Vec<Node>, collector: &mut Collector) -> Result<(), ReadError> {
    open.reverse();
    while let Some(node) = open.pop() {
        match name(node) {
            "MultiGeometry" => open.extend(node.children().rev()),
            "Point" => {
                let points = vertices(node, collector)?;
                collector.parts.points.extend(points);
            }
            "LineString" => {
                let line = chain(node, Interpolation::of(node), collector)?;
                collector.parts.lines.push(line);
            }
            "LinearRing" => {
                let ring = chain(node, Interpolation::of(node), collector)?;
                collector.parts.polygons.push(vec![ring]);
            }
            "Polygon" => polygon(node, collector)?,
            other => {
                let is_stray = || !ANNOTATIONS.contains(&other) && has_coordinates(node);
                let known = UNREAD.into_iter().find(|unread| *unread == other);
                if let Some(unread) = known.or_else(|| is_stray().then_some(STRAY)) {
                    *collector.skipped.entry(unread).or_default() += 1;
                }
            }
        }
    }
    Ok(())
}

fn polygon(node: Node, collector: &mut Collector) -> Result<(), ReadError> {
    let rings = |boundary| children(node, boundary).flat_map(|boundary| children(boundary, "LinearRing"));
    if has_coordinates(node) && !rings("outerBoundaryIs").any(has_coordinates) {
        return Err(at(node).error(TextProblem::Expected("a LinearRing in this polygon's outerBoundaryIs")));
    }
    let is_in_place = |list: &Node| {
        let mut outward = list.ancestors().skip(1);
        outward.next().is_some_and(|ring| name(ring) == "LinearRing")
            && outward.next().is_some_and(|boundary| ["outerBoundaryIs", "innerBoundaryIs"].contains(&name(boundary)))
            && outward.next() == Some(node)
    };
    if let Some(stray) = node.descendants().filter(is_filled_list).find(|list| !is_in_place(list)) {
        return Err(at(stray).error(TextProblem::Expected("these coordinates in the LinearRing of a boundary")));
    }
    let interpolation = Interpolation::of(node);
    let mut read = |boundary| -> Result<Vec<_>, ReadError> {
        rings(boundary).map(|ring| chain(ring, interpolation, collector)).collect()
    };
    let mut outer = read("outerBoundaryIs")?.into_iter().filter(|ring| !ring.is_empty());
    let holes = read("innerBoundaryIs")?;
    collector.parts.polygons.push(outer.next().into_iter().chain(holes).collect());
    collector.parts.polygons.extend(outer.map(|ring| vec![ring]));
    Ok(())
}

/// The vertices of a line or a ring, with as many more as it takes for straight edges to run as its own do.
fn chain(node: Node, interpolation: Interpolation, collector: &mut Collector) -> Result<Vec<DecimalPoint>, ReadError> {
    let written = vertices(node, collector)?;
    match interpolation {
        _ if !collector.is_on_earth(&System::WGS_84) => Ok(written),
        Interpolation::Straight => Ok(written),
        Interpolation::Disputed => {
            let deviation = |ends: &[DecimalPoint]| {
                densify::deviation(Decimal::nearest_point(&ends[0]), Decimal::nearest_point(&ends[1]))
            };
            let long_edges = written.windows(2).filter(|ends| deviation(ends) > MIN_NOTED_DEVIATION);
            collector.counts.straight_edges += long_edges.count();
            Ok(written)
        }
        Interpolation::Geodesic => {
            let followed = densify::along_geodesics(&written, name(node) == "LinearRing", &mut collector.parts);
            let (dense, changed_edges) = followed.map_err(|problem| at(node).error(problem))?;
            collector.counts.geodesic_edges += changed_edges;
            Ok(dense)
        }
    }
}

/// Tuples `longitude,latitude` or `longitude,latitude,height`, parted by white space.
fn vertices(geometry: Node, collector: &mut Collector) -> Result<Vec<DecimalPoint>, ReadError> {
    let mut vertices = Vec::new();
    for node in children(geometry, "coordinates").flat_map(|list| list.children()).filter(Node::is_text) {
        let mut scanner = Scanner::new(node.text().unwrap_or_default());
        while scanner.peek().is_some() {
            collector.parts.count_vertex()?;
            vertices.push(tuple(&mut scanner).map_err(|error| at(node).rebased(error))?);
        }
    }
    Ok(vertices)
}

fn tuple(scanner: &mut Scanner) -> Result<DecimalPoint, ReadError> {
    let number = |scanner: &mut Scanner| {
        scanner.peek();
        let start = *scanner;
        decimal(scanner.take_while(|c| c != ',' && !c.is_whitespace())).map_err(|problem| start.error(problem))
    };
    let longitude = number(scanner)?;
    scanner.expect(',', "a comma and the latitude")?;
    let vertex = [longitude, number(scanner)?];
    if scanner.accept(',') {
        number(scanner)?;
    }
    match scanner.peek() {
        Some(',') => Err(scanner.error(TextProblem::Expected("white space after longitude,latitude,height"))),
        _ => Ok(vertex),
    }
}

/// The extended data, and then the name and the id. Where other data has their key, they get `placemark_` before it.
fn properties<'a>(placemark: Node<'a, '_>) -> Vec<Property<'a>> {
    let data = children(placemark, "ExtendedData").flat_map(|data| data.descendants()).filter_map(|node| {
        let value = match name(node) {
            "Data" => children(node, "value").next()?,
            "SimpleData" => node,
            _ => return None,
        };
        Some(Property::text(node.attribute("name")?, value.text().unwrap_or_default()))
    });
    let mut properties: Vec<_> = data.collect();
    let text_of = |element| children(placemark, element).next().map(|child| child.text().unwrap_or_default());
    let is_written = ["role", "index", "fixed"].iter().all(|key| properties.iter().any(|own| own.key == *key));
    let own = [("name", text_of("name")), ("id", placemark.attribute("id")), ("description", text_of("description"))];
    for (key, value) in own.into_iter().filter_map(|(key, value)| Some((key, value?))) {
        match properties.iter().find(|data| data.key == key) {
            _ if is_written && key == "name" && is_stand_in(value, &properties) => {}
            None => properties.push(Property::text(key, value)),
            Some(data) if data.value != value => properties.push(Property::text(format!("placemark_{key}"), value)),
            Some(_) => {}
        }
    }
    properties
}

/// Whether the name of a written feature is still the one that it was given: its role and index, or one of its columns.
fn is_stand_in(name: &str, data: &[Property]) -> bool {
    let value = |key: &str| data.iter().find(|own| own.key == key).map_or("", |own| &own.value);
    name == format!("{} {}", value("role"), value("index")) || data.iter().any(|own| own.value == name)
}

/// Before KML 2.1 the `Link` was named `Url`.
fn link<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    children(node, "Link").chain(children(node, "Url")).flat_map(|link| values(link, "href")).next()
}

fn has_coordinates(node: Node) -> bool {
    node.descendants().any(|inner| is_filled_list(&inner))
}

fn is_filled_list(node: &Node) -> bool {
    let is_filled = |text: Node| text.is_text() && !text.text().unwrap_or_default().trim().is_empty();
    name(*node) == "coordinates" && node.children().any(is_filled)
}

/// The value of a child that is an XML Schema boolean.
fn flag(node: Node, wanted: &'static str) -> Option<bool> {
    values(node, wanted).next().map(|value| value == "1" || value.eq_ignore_ascii_case("true"))
}

/// The text of each child of this name that has any.
fn values<'a>(node: Node<'a, '_>, wanted: &'static str) -> impl Iterator<Item = &'a str> {
    let texts = children(node, wanted).flat_map(|child| child.children()).filter(Node::is_text);
    texts.filter_map(|text| text.text()).map(str::trim).filter(|text| !text.is_empty())
}
