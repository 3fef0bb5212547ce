//! GPX 1.0 and 1.1: waypoints are points, and routes and the segments of tracks are lines.

use roxmltree::Node;

use super::collector::Collector;
use crate::proof::number::DecimalPoint;
use crate::read::property::Property;
use crate::read::scanner::decimal;
use crate::read::system::System;
use crate::read::xml::{self, at, children, name};
use crate::read::{ReadError, TextProblem};

/// The property that says whether a feature is a `wpt`, a `rte` or a `trk`.
const ELEMENT: &str = "element";

pub fn read(text: &str, collector: &mut Collector) -> Result<System, ReadError> {
    xml::with_document(text, |document| {
        let features = document.root_element().children().filter(|node| ["wpt", "rte", "trk"].contains(&name(*node)));
        let is_written = document.root_element().attribute("creator") == Some("diskcover");
        for feature in features {
            if !collector.admits(|| properties(feature)) {
                continue;
            }
            collector.forget(ELEMENT);
            if is_written {
                collector.forget("type");
                if children(feature, "name").filter_map(|name| name.text()).any(is_stand_in_name) {
                    collector.forget("name");
                }
            }
            let before = collector.parts.vertices();
            let lines = match name(feature) {
                "wpt" => {
                    let point = position(feature, collector)?;
                    collector.parts.points.push(point);
                    continue;
                }
                "rte" => vec![(feature, "rtept")],
                _ => children(feature, "trkseg").map(|segment| (segment, "trkpt")).collect(),
            };
            for (parent, vertex) in lines {
                let line = children(parent, vertex).map(|node| position(node, collector)).collect::<Result<_, _>>()?;
                collector.parts.lines.push(line);
            }
            collector.counts.empty_features += usize::from(collector.parts.vertices() == before);
        }
        Ok(System::WGS_84)
    })
}

/// Whether a name is the one that a written center gets if it has none.
fn is_stand_in_name(name: &str) -> bool {
    name.strip_prefix("center ").is_some_and(|index| index.parse::<usize>().is_ok())
}

fn position(node: Node, collector: &mut Collector) -> Result<DecimalPoint, ReadError> {
    collector.parts.count_vertex()?;
    let [x, y] = ["lon", "lat"].map(|axis| {
        let written = node.attribute(axis).ok_or(TextProblem::Expected("`lat` and `lon` on this point"));
        written.and_then(|number| decimal(number.trim())).map_err(|problem| at(node).error(problem))
    });
    Ok([x?, y?])
}

/// The children that hold only text, such as `name` and `type`.
fn properties<'a>(feature: Node<'a, '_>) -> Vec<Property<'a>> {
    let simple = feature.children().filter(|child| child.is_element() && child.first_element_child().is_none());
    let texts = simple.filter_map(|child| Some(Property::text(name(child), child.text()?)));
    texts.chain([Property::text(ELEMENT, name(feature))]).collect()
}
