//! Hands the inputs of a call to the library's `Reader`, and keeps its notes.

use std::mem::take;
use std::path::Path;

use diskcover::{
    Centers, CoordinateSystem, Decimal, Features, Properties, ReadAs, ReadError, ReadNote, Reader, Region, SavedResult,
    Sites, Source, Surface, SystemNote,
};
use pyo3::prelude::*;

use crate::cli::args;
use crate::cli::hint::{Hint, for_sites};
use crate::cli::input::{is_file, looks_like_path, radius_note};
use crate::facts::packed;
use crate::keywords::in_keywords;
use crate::refusal::{Refusal, hinted};
use crate::request::{Input, Request};
use crate::worker;

/// The inputs of one call, which are all brought into the system of its region.
#[derive(Default)]
pub struct Reading {
    /// With the options that hold for every input.
    reader: Reader,
    pub system: CoordinateSystem,
    /// Whether the region was converted from a map to longitude and latitude.
    pub is_converted: bool,
    pub notes: Vec<String>,
}

impl Reading {
    pub fn new(request: &Request) -> Result<Self, Refusal> {
        let mut reader = Reader::new().latitude_first(request.lat_lon);
        if request.lon_lat {
            reader = reader.longitude_first();
        }
        if let Some([x, y]) = &request.columns {
            reader = reader.columns(x, y);
        }
        if let Some(crs) = &request.crs {
            reader = reader.crs(args::system(crs).map_err(|cause| Refusal::of("crs", cause))?);
        }
        Ok(Self { reader, ..Self::default() })
    }

    pub fn reader(&self, input: &Input) -> Result<Reader, Refusal> {
        let mut reader = self.reader.clone();
        for (key, value) in &input.conditions {
            reader = reader.filter(key, value);
        }
        for text in &input.comparisons {
            reader = reader.filter_by(text.parse().map_err(|error| Refusal::of(&format!("`{text}`"), error))?);
        }
        Ok(match input.kind.as_deref() {
            Some("points") => reader.read_as(ReadAs::Points),
            Some("line") => reader.read_as(ReadAs::Line),
            Some(_) => reader.read_as(ReadAs::Area),
            None => reader,
        })
    }

    pub fn region(&mut self, input: &mut Input, reader: Reader) -> Result<(Region, Properties), Refusal> {
        let reader = input.key.iter().fold(reader, Reader::weight);
        let weights = numbers(input, "weight")?;
        let (mut region, system, properties, notes) =
            read("region", input, |source| reader.region_with_properties(source), str::to_owned)?;
        self.system = system;
        self.is_converted =
            notes.iter().any(|note| matches!(note, ReadNote::System(SystemNote::RegionConverted { .. })));
        self.notes.extend(notes.iter().map(hinted));
        if let Some(weights) = weights {
            region = region.with_weights(weights).map_err(|error| Refusal::of("weight", error))?;
        }
        Ok((region, properties))
    }

    pub fn sites(&mut self, input: &mut Input) -> Result<(Sites, Properties), Refusal> {
        let reader = self.reader(input)?;
        let (sites, properties, notes) =
            read("sites", input, |source| reader.sites_in(&self.system, source), for_sites)?;
        self.notes.extend(notes.iter().map(|note| format!("sites: {note}{}", in_keywords(&for_sites(note.hint())))));
        Ok((sites, properties))
    }

    /// Centers with any ranges. If they `may_lack` those, a list without that column has none.
    pub fn centers(
        &mut self,
        keyword: &str,
        input: &mut Input,
        region: &Region,
        may_lack: bool,
    ) -> Result<(Centers, Properties), Refusal> {
        let plain = self.reader(input)?;
        let ranged = input.key.iter().fold(plain.clone(), Reader::range);
        let ranges = numbers(input, "range")?;
        let centers_of = |source: Source| match ranged.centers_with_properties(&self.system, source) {
            Err(ReadError::NoColumn { .. }) if may_lack => plain.centers_with_properties(&self.system, source),
            read => read,
        };
        let (mut centers, properties, mut notes) = read(keyword, input, centers_of, str::to_owned)?;
        // Whoever gives an array of ranges has not overlooked a column of them.
        notes.retain(|note| ranges.is_none() || !matches!(note, ReadNote::RadiusUnread { .. }));
        self.notes.extend(notes.iter().chain(&ReadNote::of_centers(&centers, region)).map(hinted));
        if let Some(ranges) = ranges {
            centers = centers.with_ranges(ranges).map_err(|error| Refusal::of("range", error))?;
        }
        Ok((centers, properties))
    }

    pub fn radius(&mut self, text: &str, surface: Surface) -> Result<Decimal, Refusal> {
        let radius = self.system.parse_length(text);
        let radius = radius.map_err(|error| Refusal::Input(format!("the radius `{text}` {}", hinted(&error))))?;
        self.notes.extend(radius_note(text, &radius, surface));
        Ok(radius)
    }
}

pub fn saved(input: &mut Input) -> Result<SavedResult, Refusal> {
    read("result", input, |source| SavedResult::read(source), str::to_owned)
}

/// As in the command, text that can be read is not taken for the name of a file.
fn read<T>(
    keyword: &str,
    input: &mut Input,
    read: impl Fn(Source) -> Result<T, ReadError>,
    adapt_hint: fn(&str) -> String,
) -> Result<T, Refusal> {
    let refusal =
        |name: &str, error: ReadError| Refusal::of(name, format!("{error}{}", in_keywords(&adapt_hint(error.hint()))));
    let of_file = |path: &Path| read(path.into()).map_err(|error| refusal(&path.display().to_string(), error));
    match (&input.text, &input.path) {
        (Some(text), _) => match read(text.as_str().into()) {
            Err(_) if !text.contains('\n') && (is_file(text) || looks_like_path(text)) => of_file(Path::new(text)),
            read => read.map_err(|error| refusal(keyword, error)),
        },
        (_, Some(path)) => of_file(path),
        _ => {
            let features = input.system.iter().fold(Features::new(take(&mut input.shapes)), Features::with_system);
            let features = take(&mut input.columns)
                .into_iter()
                .fold(features, |features, (key, values, is_numeric)| features.with_column(key, values, is_numeric));
            read(Source::Features(&features)).map_err(|error| refusal(keyword, error))
        }
    }
}

/// The weights or ranges that were given as an array.
fn numbers(input: &Input, keyword: &str) -> Result<Option<Vec<Decimal>>, Refusal> {
    let decimal = |(index, bytes): (usize, &[u8; 8])| {
        Decimal::try_from(f64::from_le_bytes(*bytes))
            .map_err(|error| Refusal::of(keyword, format!("number {} {error}", index + 1)))
    };
    input.values.as_ref().map(|bytes| bytes.as_chunks().0.iter().enumerate().map(decimal).collect()).transpose()
}

/// Converts places, given in well-known binary, to a map. This undoes the library's own conversion, whereas PROJ might
/// shift the datum in another way.
#[pyfunction]
pub fn project(py: Python, places: Vec<u8>, system: String) -> PyResult<Vec<u8>> {
    worker::run(py, None, || {
        let places = Features::new(vec![places]);
        // Only a region gives a `CoordinateSystem`, and any region will do.
        let on_map = places.clone().with_system(system);
        let (_, map, _) = Reader::new().surface(Surface::Plane).region_and_system(Source::Features(&on_map))?;
        let (points, _) = Reader::new().centers_in(&map, Source::Features(&places.with_system("EPSG:4326")))?;
        Ok(packed(points.to_floats()))
    })
}
