//! The Helmert transformations from a datum to WGS 84, each with the area where it applies.

use std::collections::HashMap;
use std::sync::LazyLock;

use geo_types::Coord;

use super::tables;

pub struct Shift {
    /// As PROJ's `towgs84` takes them. It is empty if the datums are taken to coincide.
    pub parameters: &'static str,
    /// In metres. It is not known outside the shift's area, nor for every shift.
    pub accuracy: Option<f64>,
}

/// The shift that PROJ chooses at a place for the datum with this code, or else the one for its widest area.
pub fn at(datum: u32, place: Coord) -> Option<Shift> {
    let rows = ROWS.get(&datum)?;
    let mut candidates = rows.iter().filter(|row| row.holds(place));
    let Some(mut best) = candidates.next() else {
        return Some(Shift { parameters: rows.first()?.parameters, accuracy: None });
    };
    for row in candidates {
        // The box around an offshore area often holds land, where its shift does not apply.
        if !row.is_offshore && row.is_better_than(best) {
            best = row;
        }
    }
    Some(Shift { parameters: best.parameters, accuracy: best.accuracy })
}

struct Row {
    /// West, south, east and north, in degrees.
    area: [f64; 4],
    accuracy: Option<f64>,
    parameters: &'static str,
    is_offshore: bool,
}

impl Row {
    fn width(&self) -> f64 {
        let [west, _, east, _] = self.area;
        if west < east { east - west } else { east - west + 360.0 }
    }

    fn holds(&self, place: Coord) -> bool {
        let [west, south, _, north] = self.area;
        (place.x - west).rem_euclid(360.0) <= self.width() && (south..=north).contains(&place.y)
    }

    /// A number that is proportional to the area on a sphere.
    fn size(&self) -> f64 {
        let [_, south, _, north] = self.area;
        self.width() * (north.to_radians().sin() - south.to_radians().sin())
    }

    /// Of two that are equally accurate, the one for the smaller area is better.
    fn is_better_than(&self, other: &Self) -> bool {
        let rank = |row: &Self| (row.accuracy.unwrap_or(f64::INFINITY), row.size());
        rank(self) < rank(other)
    }
}

/// The rows of each datum, by its code. The one for the widest area comes first.
static ROWS: LazyLock<HashMap<u32, Vec<Row>>> = LazyLock::new(|| {
    let mut rows: HashMap<u32, Vec<Row>> = HashMap::new();
    for [datum, area, accuracy, parameters, offshore] in tables::rows(tables::SHIFTS) {
        let sides: Vec<f64> = area.split(' ').filter_map(|side| side.parse().ok()).collect();
        if let (Ok(datum), Ok(area)) = (datum.parse(), sides.try_into()) {
            let row = Row { area, accuracy: accuracy.parse().ok(), parameters, is_offshore: !offshore.is_empty() };
            rows.entry(datum).or_default().push(row);
        }
    }
    rows
});
