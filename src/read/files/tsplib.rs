//! The nodes of a TSPLIB file (G. Reinelt, "TSPLIB 95"), as points. Each has its `id`, and any `demand`.

use std::collections::HashMap;

use super::collector::Collector;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::quote::excerpt;
use crate::read::property::{Property, Typing};
use crate::read::scanner::{Scanner, decimal, ends_line};
use crate::read::system::System;
use crate::read::{ReadError, ReadNote, TextProblem};

/// The keywords that a file may start with.
const FIRST_KEYWORDS: [&str; 6] = ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", NODES];

const NODES: &str = "NODE_COORD_SECTION";

/// These round or scale the straight line in the plane.
const EUCLIDEAN: [&str; 6] = ["EUC_2D", "CEIL_2D", "FLOOR_2D", "EXACT_2D", "ATT", ""];

/// A sixtieth does not end in decimals, so an angle with minutes is rounded to this place.
const ANGLE_PLACE: i32 = -12;

pub fn is_tsplib(text: &str) -> bool {
    let start = text.trim_start_matches('\u{feff}').trim_start();
    FIRST_KEYWORDS.iter().any(|keyword| start.starts_with(keyword))
        && [NODES, "EDGE_WEIGHT_SECTION"].iter().any(|section| text.contains(section))
}

#[derive(Default)]
struct Instance<'a> {
    metric: &'a str,
    /// The stated number of nodes, and where it is stated.
    dimension: Option<(&'a str, Scanner<'a>)>,
    nodes: Vec<(&'a str, DecimalPoint)>,
    demands: HashMap<&'a str, &'a str>,
}

pub fn read(text: &str, collector: &mut Collector) -> Result<System, ReadError> {
    let Instance { metric, dimension, nodes, demands } = parse(text)?;
    if nodes.is_empty() {
        let wanted = "a NODE_COORD_SECTION; a table of distances gives no places";
        return Err(Scanner::new(text).error(TextProblem::Expected(wanted)));
    } else if let Some((_, place)) = dimension.filter(|(stated, _)| stated.parse() != Ok(nodes.len())) {
        return Err(place.error(TextProblem::Expected("the number of nodes that follow; the file may be cut short")));
    }
    let is_on_earth = ["GEO", "GEOM"].contains(&metric);
    if !is_on_earth && !EUCLIDEAN.contains(&metric) {
        collector.other_notes.push(ReadNote::OtherMetric(excerpt(metric)));
    }
    for (id, [first, second]) in nodes {
        let cells = [("id", Some(&id)), ("demand", demands.get(id))];
        let property = |(key, value): (&'static str, Option<&&str>)| {
            Some(Property { key: key.into(), value: (*value?).to_owned().into(), typing: Typing::Untyped })
        };
        if collector.admits(|| cells.into_iter().filter_map(property).collect()) {
            collector.parts.count_vertex()?;
            collector.parts.points.push(match metric {
                "GEO" => [degrees(&second), degrees(&first)],
                "GEOM" => [second, first],
                _ => [first, second],
            });
        }
    }
    Ok(if is_on_earth { System::WGS_84 } else { System::Plane })
}

fn parse(text: &str) -> Result<Instance<'_>, ReadError> {
    let mut instance = Instance::default();
    let mut scanner = Scanner::new(text);
    let mut section = "";
    while let Some(first) = scanner.peek() {
        let start = scanner;
        let line = scanner.take_while(|c| !ends_line(c));
        let words: Vec<_> = line.split_whitespace().collect();
        if first.is_ascii_alphabetic() {
            let (keyword, value) = line.split_once(':').unwrap_or((line, ""));
            section = keyword.trim();
            match section {
                "EOF" => break,
                "DIMENSION" => instance.dimension = Some((value.trim(), start)),
                "EDGE_WEIGHT_TYPE" => instance.metric = value.trim(),
                _ => {}
            }
        } else if section == NODES {
            let [id, x, y] = words[..] else {
                return Err(start.error(TextProblem::Expected("a node's number, x and y")));
            };
            let [x, y] = [x, y].map(|number| decimal(number).map_err(|problem| start.error(problem)));
            instance.nodes.push((id, [x?, y?]));
        } else if let ("DEMAND_SECTION", [id, demand]) = (section, &words[..]) {
            instance.demands.insert(id, demand);
        }
    }
    Ok(instance)
}

/// In `GEO`, the digits after the point are minutes, so 38.24 is 38 degrees and 24 minutes.
fn degrees(written: &Decimal) -> Decimal {
    let written = written.to_f64();
    Decimal::near(written.trunc() + written.fract() * 100.0 / 60.0, ANGLE_PLACE)
}
