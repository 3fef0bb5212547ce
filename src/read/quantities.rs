//! Reads the weights and the ranges of points from a column of their records.

use super::length::Length;
use super::property::{is_same_key, may_part_thousands};
use super::records::Records;
use super::system::CoordinateSystem;
use super::unit::{HeadingUnit, Unit, is_any_unit, speaks_of_range};
use super::words::{is_listed, words};
use super::{LengthError, ReadError, ReadNote};
use crate::proof::Surface;
use crate::proof::limits::{DISK_SIZES, WEIGHTS};
use crate::proof::number::Decimal;
use crate::quote::excerpt;

/// The weight of each of so many points, and any note.
pub fn weights(records: &Records, key: &str, count: usize) -> Result<(Vec<Decimal>, Option<ReadNote>), ReadError> {
    let weight = |_, text: &str| match text.parse::<Decimal>().map_err(|error| error.to_string())? {
        weight if weight < 0.into() => Err("is negative, and a weight cannot be".to_owned()),
        weight if weight.is_zero() || WEIGHTS.contains(&weight.to_f64()) => Ok(weight),
        _ => Err("is past the limits of 1e-100 and 1e100 on a weight".to_owned()),
    };
    let weights = Column::find(records, key)?.numbers(count, weight)?;
    Ok((weights, ReadNote::counted(ReadNote::MultipointsWeighted, records.multipoint_count(count))))
}

/// The range of each of so many points, in the region's unit, and any note. A bare number is in the unit of its heading
/// or of a column of units, or else in the region's own.
pub fn ranges(
    records: &Records,
    key: &str,
    count: usize,
    system: &CoordinateSystem,
) -> Result<(Vec<Decimal>, Option<ReadNote>), ReadError> {
    let column = Column::find(records, key)?;
    let heading = &records.names()[column.indices[0]];
    let of_heading = HeadingUnit::of(heading);
    let unit_column = unit_column(records, heading, count);
    let mut is_unit_unused = false;
    let ranges = column.numbers(count, |point, text| {
        let mut length = Length::parse(text).map_err(|error| error.to_string())?;
        if length.unit.is_none() {
            let beside = unit_column.and_then(|column| records.cell(point, column)).map(|cell| cell.text);
            length.unit = unit_of_bare_number(&of_heading, beside)?;
            // A plane without a system has no unit to convert to.
            if length.unit.is_some() && system.convert(&length) == Err(LengthError::UnitInPlane) {
                length.unit = None;
                is_unit_unused = true;
            }
            is_unit_unused |= length.unit.is_none() && of_heading == HeadingUnit::Unknown;
        }
        match system.convert(&length).map_err(|error| error.to_string())? {
            range if DISK_SIZES.contains(&range.to_f64()) => Ok(range),
            _ => Err("is no range from 1e-50 to 1e50".to_owned()),
        }
    })?;
    let note = ReadNote::RangesUnconverted { key: excerpt(heading), is_on_earth: system.surface() == Surface::Earth };
    Ok((ranges, is_unit_unused.then_some(note)))
}

/// The column that gives the unit of another: `buff_unit` beside `buff_dist`, or one such as `unit` or `range_uom` that
/// holds a unit. A station may also be a `unit`, and `height_unit` is about something else.
fn unit_column(records: &Records, heading: &str, count: usize) -> Option<usize> {
    const UNIT_WORDS: &str = "unit units uom einheit unite unidad unidade unita eenheid";
    let own = words(heading);
    let holds_unit =
        |column: usize| (0..count).filter_map(|point| records.cell(point, column)).any(|cell| is_any_unit(cell.text));
    let mut general = None;
    for (column, name) in records.names().iter().enumerate().filter(|(_, name)| *name != heading) {
        let (units, subject): (Vec<_>, Vec<_>) = words(&name.replace("unit", " unit").replace("UNIT", " UNIT"))
            .into_iter()
            .partition(|word| is_listed(word, UNIT_WORDS));
        if units.is_empty() {
            continue;
        } else if subject.iter().any(|word| own.contains(word) || *word == own.concat()) {
            return Some(column);
        }
        let is_general = |word: &String| speaks_of_range(word) || is_listed(word, "measure code type name");
        let is_about = |other: &String| other != name && subject.iter().any(|word| words(other).contains(word));
        let is_of_other = records.names().iter().any(is_about);
        if general.is_none() && !is_of_other && subject.iter().all(is_general) && holds_unit(column) {
            general = Some(column);
        }
    }
    general
}

/// The unit that a heading and any cell beside a number give it, or what is wrong with them.
fn unit_of_bare_number(heading: &HeadingUnit, beside: Option<&str>) -> Result<Option<&'static Unit>, String> {
    let Some(beside) = beside else {
        return match heading {
            HeadingUnit::Known(unit) => Ok(Some(unit)),
            HeadingUnit::None | HeadingUnit::Unknown => Ok(None),
            HeadingUnit::Doubtful => Err("has a heading that leaves its unit in doubt; rename the column, as to \
                                          `range_m` or `range_mi`, or write the unit after each number"
                .to_owned()),
        };
    };
    match (Unit::named(beside), heading) {
        (None, _) => Err(format!("has the unknown unit `{}` beside it", excerpt(beside))),
        (Some(unit), HeadingUnit::Known(other)) if unit != *other => {
            Err(format!("is in {} by its heading, and in {} by the cell beside it", other.symbol(), unit.symbol()))
        }
        (unit, _) => Ok(unit),
    }
}

/// The columns that a key stands for. There is at least one.
struct Column<'a> {
    records: &'a Records,
    key: &'a str,
    indices: Vec<usize>,
}

impl<'a> Column<'a> {
    fn find(records: &'a Records, key: &'a str) -> Result<Self, ReadError> {
        let key = key.trim();
        let names = records.names();
        // Layers may spell one key in different letter cases, so each spelling counts, and the one that was given first.
        let mut indices: Vec<_> = (0..names.len()).filter(|column| is_same_key(&names[*column], key)).collect();
        indices.sort_by_key(|column| names[*column] != key);
        if indices.is_empty() {
            return Err(ReadError::NoColumn { key: excerpt(key), keys: records.shown_names() });
        }
        Ok(Self { records, key, indices })
    }

    /// A number for each of so many points. `read` gives it from a point and its text, or says what is wrong.
    fn numbers(
        &self,
        count: usize,
        mut read: impl FnMut(usize, &str) -> Result<Decimal, String>,
    ) -> Result<Vec<Decimal>, ReadError> {
        let mut numbers = Vec::with_capacity(count);
        for point in 0..count {
            let number = self.text(point).and_then(|text| {
                let number = self.spelled_plainly(text).and_then(|plain| read(point, &plain));
                number.map_err(|cause| format!("`{}`, which {cause}", excerpt(text)))
            });
            numbers.push(number.map_err(|problem| ReadError::Cell {
                place: self.records.place(point, self.indices[0]),
                key: excerpt(self.key),
                problem,
            })?);
        }
        Ok(numbers)
    }

    fn text(&self, point: usize) -> Result<&'a str, String> {
        let is_exact = |column: usize| self.records.names()[column] == self.key;
        let mut filled = self.indices.iter().filter_map(|column| Some((*column, self.records.cell(point, *column)?)));
        let (column, first) = filled.next().ok_or("empty")?;
        match filled.find(|other| is_exact(other.0) == is_exact(column) && other.1.text != first.text) {
            Some((_, other)) => Err(format!(
                "the name of two columns, which hold `{}` and `{}`; rename one of them",
                excerpt(first.text),
                excerpt(other.text)
            )),
            None => Ok(first.text.trim()),
        }
    }

    /// With a decimal point. Where commas are the decimal mark, a point before three digits may part thousands.
    fn spelled_plainly(&self, text: &str) -> Result<String, String> {
        if text.starts_with('=') {
            Err("is a formula with no computed value; open the file in a spreadsheet and save it first".to_owned())
        } else if !self.records.has_decimal_commas {
            Ok(text.to_owned())
        } else if may_part_thousands(text) {
            Err("may have a point between thousands; write it without, or with a decimal comma".to_owned())
        } else {
            Ok(text.replace(',', "."))
        }
    }
}
