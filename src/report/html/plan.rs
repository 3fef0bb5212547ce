//! All that the page's scripts know of a result.

use serde::Serialize;

use super::figure::{Figure, Point};
use crate::document::Role;
use crate::proof::Surface;
use crate::proof::number::DecimalPoint;
use crate::report::content::{Records, Report};
use crate::report::csv::write_csv;
use crate::report::labels::{in_full, spell_length};
use crate::report::uncovered;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Plan<'a> {
    is_on_earth: bool,
    is_y_down: bool,
    tile_host: Option<&'a str>,
    region: Figure,
    sites: Figure,
    zones: Figure,
    uncovered: Figure,
    route: Figure,
    characteristic_points: Figure,
    witness: Witness,
    /// The names of the centers' own columns.
    columns: &'a [String],
    centers: Vec<Center<'a>>,
    /// The names of the own columns of the region's points, and the uncovered points if there are such columns.
    point_columns: &'a [String],
    uncovered_points: Vec<UncoveredPoint<'a>>,
    csv: String,
}

/// The floats are for drawing. What is shown as a number comes as text, so that it keeps its digits.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Center<'a> {
    at: Point,
    radius: f64,
    is_fixed: bool,
    name: Option<&'a str>,
    coordinates: [String; 2],
    range: String,
    cells: Vec<Option<&'a str>>,
}

#[derive(Serialize)]
struct UncoveredPoint<'a> {
    name: Option<&'a str>,
    coordinates: [String; 2],
    cells: Vec<Option<&'a str>>,
}

#[derive(Serialize)]
struct Witness {
    figure: Figure,
    coordinates: [String; 2],
}

impl<'a> Plan<'a> {
    pub fn of(report: &'a Report, tile_host: Option<&'a str>) -> Self {
        let covering = report.covering;
        let region = covering.region();
        let sites = covering.problem().sites();
        Self {
            is_on_earth: region.surface() == Surface::Earth,
            is_y_down: region.is_y_down(),
            tile_host,
            region: Figure::of_set(region, region),
            sites: sites.map(|sites| Figure::of_set(sites.region(), region)).unwrap_or_default(),
            zones: Figure::of_role(report, Role::Zone),
            uncovered: Figure::of_role(report, Role::Uncovered),
            route: Figure::of_role(report, Role::Route),
            characteristic_points: Figure::of_role(report, Role::Point),
            witness: Witness {
                figure: Figure::of_role(report, Role::Witness),
                coordinates: Point::from(covering.witness().point).map(in_full),
            },
            columns: report.center_records.table.names(),
            centers: centers(report),
            point_columns: report.point_records.table.names(),
            uncovered_points: uncovered_points(report),
            csv: write_csv(report),
        }
    }
}

/// The disks are those that the statement speaks of. So a radius that fails is drawn, and the gap can be seen.
fn centers<'a>(report: &'a Report) -> Vec<Center<'a>> {
    let covering = report.covering;
    let common = covering.problem().objective().radius().unwrap_or(covering.radius().upper());
    let decimals = covering.centers().decimals();
    let center = |(index, at)| {
        let radius = covering.centers().radius_of(index, common);
        Center {
            at: Point::from(at),
            radius: radius.to_f64().clamp(0.0, f64::MAX),
            is_fixed: index < covering.fixed_count(),
            name: report.center_records.name_of(index),
            coordinates: decimals[index].each_ref().map(ToString::to_string),
            range: spell_length(covering.region().surface(), &radius),
            cells: cells(&report.center_records, index),
        }
    };
    covering.region().to_local(decimals).into_iter().enumerate().map(center).collect()
}

/// They are in the order of the points in the figure of what is uncovered.
fn uncovered_points<'a>(report: &'a Report) -> Vec<UncoveredPoint<'a>> {
    let records = &report.point_records;
    if records.table.names().is_empty() {
        return Vec::new();
    }
    let point = |(index, point): (usize, DecimalPoint)| UncoveredPoint {
        name: records.name_of(index),
        coordinates: point.map(|coordinate| coordinate.to_string()),
        cells: cells(records, index),
    };
    uncovered::points(report).into_iter().map(point).collect()
}

fn cells(records: &Records, row: usize) -> Vec<Option<&str>> {
    records.table.full_row(row).into_iter().map(|cell| Some(cell?.text)).collect()
}
