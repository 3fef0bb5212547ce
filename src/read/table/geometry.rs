//! Gathers the geometry of a table's rows, from whichever columns hold it.

use super::angle;
use super::cell::{self, Pairs};
use super::columns::Columns;
use super::fields::Field;
use super::header::{Axis, Pair};
use super::layout::Layout;
use super::number::Numbers;
use crate::proof::number::{Decimal, DecimalPoint};
use crate::read::axis_order::orient;
use crate::read::parts::Parts;
use crate::read::request::{Purpose, Request};
use crate::read::scanner::Scanner;
use crate::read::system::System;
use crate::read::{ReadError, ReadNote, TextProblem};

/// What has been read of a table.
pub struct Gathered<'a, 'r> {
    layout: &'r Layout<'a>,
    request: &'r Request<'r>,
    pub parts: Parts,
    pub numbers: Numbers<'a>,
    /// The system that its shapes state.
    system: Option<System>,
    /// The first cell with both coordinates, and whether its hemispheres told their order.
    first_joined: Option<(Scanner<'a>, bool)>,
}

impl<'a, 'r> Gathered<'a, 'r> {
    pub fn new(layout: &'r Layout<'a>, request: &'r Request<'r>) -> Self {
        let parts = Parts::new(request.purpose);
        Self { layout, request, parts, numbers: Numbers::default(), system: None, first_joined: None }
    }

    pub fn add_row(&mut self, fields: &[Field<'a>]) -> Result<(), ReadError> {
        match &self.layout.columns {
            Columns::Pair(pair) => self.add_point(fields, pair),
            Columns::Shapes(column) => self.add_shape(fields[*column]),
            Columns::Joined(columns) => {
                let mut filled = columns.iter().filter_map(|column| fields.get(*column));
                filled.try_for_each(|field| if cell::has_no_place(field.1) { Ok(()) } else { self.add_joined(*field) })
            }
        }
    }

    fn add_point(&mut self, fields: &[Field<'a>], pair: &Pair) -> Result<(), ReadError> {
        let is_unnamed = self.layout.headings.is_empty() && !pair.names_degrees && !pair.is_given;
        // A hemisphere may have the column after its angle.
        let next_word = |axis: &Axis| angle::hemisphere(fields.get(axis.columns.last()? + 1)?.1);
        let signs = match pair.axes.each_ref().map(|axis| next_word(axis).filter(|_| pair.names_degrees)) {
            [Some((0, is_west)), Some((1, is_south))] => [is_west, is_south],
            _ => [false; 2],
        };
        let [x, y] = [0, 1].map(|axis| self.coordinate(fields, &pair.axes[axis], signs[axis]));
        let [(x, x_axis), (y, y_axis)] = [x?, y?];
        let place = fields[pair.columns()[0]].0;
        let is_swapped = match [x_axis, y_axis] {
            [None, None] if is_unnamed && self.numbers.has_angles && self.request.order.is_none() => {
                return Err(place.error(TextProblem::AngleOrder));
            }
            [None, None] => is_unnamed && self.request.is_latitude_first(),
            [Some(0) | None, Some(1) | None] => false,
            [Some(1) | None, Some(0) | None] if is_unnamed => true,
            _ => {
                return Err(
                    place.error(TextProblem::Expected("E or W with the longitude, and N or S with the latitude"))
                );
            }
        };
        self.parts.count_vertex()?;
        let point: DecimalPoint = if is_swapped { [y, x] } else { [x, y] };
        self.parts.points.push(point);
        Ok(())
    }

    /// A coordinate, and the axis of any hemisphere that is written with it.
    fn coordinate(
        &mut self,
        fields: &[Field<'a>],
        axis: &Axis,
        is_negative: bool,
    ) -> Result<(Decimal, Option<usize>), ReadError> {
        let (place, text) = fields[axis.columns[0]];
        let (value, own_axis) = match &axis.columns[1..] {
            [] => self.numbers.read((place, text))?,
            smaller => {
                let smaller: Vec<_> = smaller.iter().map(|&column| fields[column].1).collect();
                self.numbers.read((place, &format!("{text}° {}", smaller.join(" "))))?
            }
        };
        if !(is_negative || axis.is_reversed) || own_axis.is_some() {
            Ok((value, own_axis))
        } else if value < Decimal::default() {
            Err(place.error(TextProblem::UnsignedDegrees))
        } else {
            Ok((value.negated(), None))
        }
    }

    fn add_shape(&mut self, field: Field) -> Result<(), ReadError> {
        let system = cell::add_shape(field, &mut self.parts)?;
        if *self.system.get_or_insert_with(|| system.clone()) == system {
            Ok(())
        } else {
            Err(field.0.error(TextProblem::Expected("the same SRID for every geometry")))
        }
    }

    fn add_joined(&mut self, (place, text): Field<'a>) -> Result<(), ReadError> {
        let misfit = || place.error(TextProblem::Expected("two coordinates in this cell, written as in the first row"));
        let pairs = Pairs::parse(text).ok_or_else(misfit)?;
        let has_hemispheres = matches!(pairs, Pairs::Place(_));
        if self.first_joined.get_or_insert((place, has_hemispheres)).1 != has_hemispheres {
            return Err(misfit());
        }
        match pairs {
            Pairs::Point(point) | Pairs::Place(point) => {
                self.parts.count_vertex()?;
                self.parts.points.push(point);
                Ok(())
            }
            Pairs::Paths(paths) => self.parts.add_paths(paths, self.request.kind),
        }
    }

    /// The system that the table suggests. Pairs without headings are put in order here.
    pub fn finish(&mut self, notes: &mut Vec<ReadNote>) -> Result<System, ReadError> {
        let is_region = self.request.purpose == Purpose::Region;
        let has_angles = self.numbers.has_angles || self.first_joined.is_some_and(|first| first.1);
        let is_unnamed = self.layout.headings.is_empty();
        Ok(match (&self.layout.columns, self.system.take(), self.first_joined) {
            (_, Some(System::Plane), _) if is_region => System::Unstated,
            (_, Some(stated), _) => stated,
            _ if has_angles && is_region => System::WGS_84,
            _ if has_angles => System::RegionDegrees,
            (Columns::Joined(columns), _, Some((place, _))) => {
                let heading = self.layout.headings[columns[0]];
                let stated = cell::order_in(heading);
                let (system, note) =
                    orient(&mut self.parts, stated, self.request).map_err(|problem| place.error(problem))?;
                notes.extend(note);
                notes.extend(self.parts.finish_paths(self.request.kind));
                let is_planar = stated.is_some() && cell::names_plane(heading);
                if is_planar { System::Plane } else { system }
            }
            (Columns::Pair(Pair { names_degrees: true, .. }), ..) => System::RegionDegrees,
            _ if is_unnamed && self.request.is_latitude_first() => System::RegionDegrees,
            _ => System::Plane,
        })
    }
}
