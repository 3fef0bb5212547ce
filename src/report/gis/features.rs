//! A covering as GIS features, each a shape with properties. GeoJSON, KML, GeoPackage and WKT are all written from these.

use geo::Orient;
use geo::orient::Direction;
use geo_types::{Coord, LineString, MultiPolygon};
use rayon::prelude::*;

use super::{disk, line};
use crate::document::{ROLE, Role};
use crate::geometry::dirichlet_zones;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::proof::share::Measure;
use crate::proof::{Centers, PointType};
use crate::properties::Kind;
use crate::report::content::{Records, Report};
use crate::report::uncovered;

pub enum Shape {
    Point(DecimalPoint),
    /// Not empty, with outer rings counterclockwise and holes clockwise.
    Area(MultiPolygon),
    /// Not empty.
    Lines(Vec<LineString>),
}

pub enum Value {
    /// A number that was computed, which may be rounded to a float.
    Number(String),
    /// A number of the user's, which must keep its value.
    OwnNumber(String),
    Word(String),
    Flag(bool),
    Indices(Vec<usize>),
    /// An empty cell.
    Missing,
}

pub struct Feature<'a> {
    pub role: Role,
    pub shape: Shape,
    /// The center that it is or belongs to, counted from 0, and whether that is fixed.
    pub center: Option<(usize, bool)>,
    /// The name that it came with.
    pub name: Option<&'a str>,
    details: Vec<(&'a str, Value)>,
}

impl<'a> Feature<'a> {
    pub fn into_parts(self) -> (Shape, Vec<(&'a str, Value)>) {
        let mut properties = vec![(ROLE, Value::Word(self.role.name().to_owned()))];
        if let Some((index, is_fixed)) = self.center {
            properties.extend([("index", Value::Number(index.to_string())), ("fixed", Value::Flag(is_fixed))]);
        }
        properties.extend(self.details);
        (self.shape, properties)
    }

    /// With the name and the other columns in a row of the user's.
    fn with_record(mut self, records: &'a Records, row: usize) -> Self {
        self.name = records.name_of(row);
        for (key, cell) in records.table.names().iter().zip(records.table.full_row(row)) {
            let value = match cell.map(|cell| (cell.kind, cell.text)) {
                Some((Kind::Text, text)) => Value::Word(text.to_owned()),
                Some((Kind::Number, text)) => Value::OwnNumber(text.to_owned()),
                Some((Kind::Flag, text)) => Value::Flag(text == "true"),
                None => Value::Missing,
            };
            self.details.push((key, value));
        }
        self
    }
}

/// The features with this role, in order, each as `spell` writes it.
pub fn spelled<'a, T: Send>(report: &'a Report, role: Role, spell: impl Fn(Feature<'a>) -> T + Sync) -> Vec<T> {
    let count = match role {
        Role::Zone => report.zones().map_or(0, <[_]>::len),
        Role::Disk | Role::Center => report.covering.centers().count(),
        Role::Point => report.points().map_or(0, <[_]>::len),
        Role::Witness | Role::Route => 1,
        Role::Uncovered => return uncovered_features(report).into_iter().map(spell).collect(),
    };
    (0..count).into_par_iter().filter_map(|index| feature(report, role, index).map(&spell)).collect()
}

/// The feature of a role at an index. `None` for the empty zone of a center that is nowhere nearest.
fn feature<'a>(report: &'a Report, role: Role, index: usize) -> Option<Feature<'a>> {
    let bracket = report.covering.radius();
    let surface = report.covering.region().surface();
    let number = |value: &Decimal| Value::Number(value.to_string());
    let of_center = |shape, detail| Feature {
        role,
        shape,
        center: Some((index, index < report.covering.fixed_count())),
        name: None,
        details: vec![detail],
    };
    let found = |point: Coord, point_type: PointType, distance: &Decimal| Feature {
        role,
        shape: Shape::Point(Decimal::shortest_point(point)),
        center: None,
        name: None,
        details: vec![("type", Value::Word(point_type.to_string())), ("distance", number(distance))],
    };
    Some(match role {
        Role::Zone => {
            let zone = report.zones()?.get(index).filter(|zone| !zone.0.is_empty())?;
            let area = number(&Decimal::shortest(surface.area(zone)));
            of_center(Shape::Area(zone.orient(Direction::Default)), ("area", area))
        }
        Role::Disk => of_center(Shape::Area(disk_of(report, index)), ("radius", number(&report.radius_of(index)))),
        Role::Center => {
            let point = Shape::Point(report.covering.centers().decimals()[index].clone());
            of_center(point, ("radius", number(&report.radius_of(index)))).with_record(&report.center_records, index)
        }
        Role::Uncovered => return None,
        Role::Route => {
            let stops: Vec<_> = report.route().iter().map(Decimal::nearest_point).collect();
            let length = number(&Decimal::shortest(report.route_length().filter(|_| !stops.is_empty())?));
            let shape = Shape::Lines(line::cut(surface, &line::path_through(surface, stops)));
            Feature { role, shape, center: None, name: None, details: vec![("length", length)] }
        }
        Role::Point => {
            let point = &report.points()?[index];
            let mut feature = found(point.point, point.point_type, &Decimal::shortest(point.distance));
            feature.details.push(("centers", Value::Indices(point.centers.clone())));
            feature
        }
        Role::Witness => {
            let witness = report.covering.witness();
            found(witness.point, witness.point_type, bracket.lower())
        }
    })
}

fn disk_of(report: &Report, index: usize) -> MultiPolygon {
    let center = Decimal::nearest_point(&report.covering.centers().decimals()[index]);
    disk::polygon(report.covering.region().surface(), center, report.radius_of(index).to_f64())
}

/// One feature for each uncovered point, stretch of a line, or part of the area.
fn uncovered_features<'a>(report: &'a Report) -> Vec<Feature<'a>> {
    let covering = report.covering;
    let region = covering.region();
    let feature = |shape, key, value: Decimal| Feature {
        role: Role::Uncovered,
        shape,
        center: None,
        name: None,
        details: vec![(key, Value::Number(value.to_string()))],
    };
    match uncovered::measure_left(report) {
        None => Vec::new(),
        Some(Measure::Weight) => {
            let weight = |index: usize| region.weights().map_or(1.into(), |weights| weights[index].clone());
            uncovered::points(report)
                .into_iter()
                .map(|(index, point)| {
                    feature(Shape::Point(point), "weight", weight(index)).with_record(&report.point_records, index)
                })
                .collect()
        }
        Some(Measure::Length) => {
            let stretch = |own: LineString| {
                let length = own.lines().map(|edge| region.surface().estimate_distance(edge.start, edge.end)).sum();
                let path: Vec<_> = own.into_iter().map(|vertex| region.to_world_roughly(vertex)).collect();
                feature(Shape::Lines(line::cut(region.surface(), &path)), "length", Decimal::shortest(length))
            };
            uncovered::lines(report).into_iter().map(stretch).collect()
        }
        Some(Measure::Area) => {
            let whole = dirichlet_zones(region, &Centers::found(covering.centers().decimals()[..1].to_vec()));
            let disks: Vec<_> =
                (0..covering.centers().count()).into_par_iter().map(|index| disk_of(report, index)).collect();
            let part = |own: MultiPolygon| {
                let area = Decimal::shortest(region.surface().area(&own));
                feature(Shape::Area(own.orient(Direction::Default)), "area", area)
            };
            uncovered::area(&whole[0], &disks, covering.problem().fold())
                .into_iter()
                .map(MultiPolygon::from)
                .map(part)
                .collect()
        }
    }
}
