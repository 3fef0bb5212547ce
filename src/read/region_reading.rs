//! From a source to a region on its surface, with its system, its weights and the records of its points.

use super::content::Content;
use super::options::Options;
use super::parts::Parts;
use super::read_as::ReadAs;
use super::records::Records;
use super::region::{self, Description};
use super::request::{Purpose, Request};
use super::system::{CoordinateSystem, System, fits_degrees};
use super::{ReadError, ReadNote, Source, SystemNote, flaws, quantities};
#[cfg(feature = "formats")]
use crate::document::RegionEntry;
use crate::proof::Surface;
use crate::proof::region::{Region, RegionError};
use crate::properties::Properties;

pub struct RegionRead {
    pub region: Region,
    pub system: CoordinateSystem,
    pub properties: Properties,
    pub notes: Vec<ReadNote>,
    /// Whether it is the rows of a table, which nothing but the default makes a ring.
    is_guessed_ring: bool,
}

impl RegionRead {
    fn new(region: Region, system: CoordinateSystem, notes: Vec<ReadNote>) -> Self {
        let system = system.around(&region);
        Self { region, system, properties: Properties::default(), notes, is_guessed_ring: false }
    }

    /// With notes on its flaws. The search for them changes nothing in a region, so it may be left out.
    pub fn inspected(mut self) -> Self {
        self.notes.extend(flaws::find(&self.region));
        let is_tangled = self.notes.iter().any(|note| matches!(note, ReadNote::RingsCrossThemselves(_)));
        if self.is_guessed_ring && is_tangled && !self.notes.contains(&ReadNote::PerhapsPlaces) {
            self.notes.push(ReadNote::PerhapsPlaces);
        }
        self
    }

    /// With any weights that are asked for and the properties, given the records of its points if it has nothing else.
    fn with_records(mut self, options: &Options, records: Option<Records>) -> Result<Self, ReadError> {
        let is_needed = options.weight.is_some() || records.as_ref().is_some_and(|own| !own.names().is_empty());
        let count = if is_needed { self.region.listed_points().map(|points| points.len()) } else { None };
        let Some((records, count)) = records.zip(count) else {
            return if options.weight.is_some() { Err(RegionError::WeightsWithoutPoints.into()) } else { Ok(self) };
        };
        if let Some(key) = &options.weight {
            let (weights, note) = quantities::weights(&records, key, count)?;
            self.region = self.region.with_weights(weights)?;
            self.notes.extend(note);
        }
        if options.range.is_some() {
            self.notes.retain(|note| !matches!(note, ReadNote::RadiusUnread { .. }));
        }
        self.properties = Properties::of_region(records.into_table(count));
        Ok(self)
    }
}

pub fn read(options: &Options, source: Source, wants_properties: bool) -> Result<RegionRead, ReadError> {
    let kind = options.kind.or(options.weight.as_ref().map(|_| ReadAs::Points));
    let surface = options.surface.or(options.crs.as_ref().map(CoordinateSystem::surface));
    let request = Request {
        kind,
        wants_degrees: surface.map(|surface| surface == Surface::Earth).or(options.has_true_lengths.then_some(true)),
        keeps_records: wants_properties || options.weight.is_some(),
        prefers_points: kind == Some(ReadAs::Points),
        ..options.request(Purpose::Region)
    };
    let describe = |text: &str, request: &Request| region::describe(text, options.window.as_ref(), request);
    let mut description = match source.load(&request)? {
        Content::Text(text) => describe(&text, &request)?,
        #[cfg(feature = "formats")]
        Content::Sheets(sheets) => {
            let (description, notes) = sheets.read(&request, describe)?;
            description.after_notes(notes)
        }
        #[cfg(feature = "formats")]
        Content::Saved(text) => return of_saved(options, &text),
        #[cfg(feature = "formats")]
        Content::Features(dataset) => {
            // Only the vertices that were written are points, and no more are added along geodesics.
            let surface = if options.kind == Some(ReadAs::Points) { Some(Surface::Plane) } else { options.surface };
            let (parts, system, notes) = dataset.region(&request, surface)?;
            Description::Vertices(parts, options.kind, system, notes)
        }
    };
    let is_guessed_ring = matches!(&description, Description::Vertices(parts, None, ..) if parts.rows.is_some());
    let records = match &mut description {
        Description::Vertices(parts, kind, ..) if parts.stays_points(*kind) => Some(std::mem::take(&mut parts.records)),
        _ => None,
    };
    RegionRead { is_guessed_ring, ..of_description(options, description)? }.with_records(options, records)
}

#[cfg(feature = "formats")]
fn of_saved(options: &Options, text: &str) -> Result<RegionRead, ReadError> {
    let document = options.document(text)?;
    let region = of_entry(options, &document.region)?;
    let table = document.region_records();
    let has_records = region.listed_points().is_some_and(|points| points.len() == table.row_count());
    // A result in the plane does not say which map it is on.
    let system = match &options.crs {
        Some(given) if given.surface() == region.surface() && region.surface() == Surface::Plane => given.clone(),
        _ => region.surface().into(),
    };
    RegionRead::new(region, system, Vec::new()).with_records(options, has_records.then(|| Records::of_table(table)))
}

/// The region of a saved result, whose own window and surface hold unless others are set.
#[cfg(feature = "formats")]
pub fn of_entry(options: &Options, entry: &RegionEntry) -> Result<Region, ReadError> {
    let options = Options {
        window: options.window.clone().or(entry.window()),
        surface: options.surface.or(Some(entry.surface())),
        kind: options.kind,
        crs: options.crs.clone().filter(|_| entry.surface() == Surface::Plane),
        ..Options::default()
    };
    let description = region::describe(&entry.text, options.window.as_ref(), &options.request(Purpose::Region))?;
    Ok(of_description(&options, description)?.region)
}

fn of_description(options: &Options, description: Description) -> Result<RegionRead, ReadError> {
    let (region, notes) = match description {
        Description::Vertices(parts, kind, system, notes) => return of_parts(options, parts, kind, system, notes),
        Description::Analytic(region, notes) => (*region, notes),
    };
    let given = options.crs.as_ref().filter(|_| region.surface() == Surface::Plane);
    let given_surface = given.map(CoordinateSystem::surface);
    let region = match options.surface.or(given_surface) {
        Some(Surface::Earth) if given_surface == Some(Surface::Plane) => return Err(ReadError::ShapeOnMap),
        Some(Surface::Earth) => region.on_earth()?,
        Some(set) if region.surface() != set => return Err(RegionError::NotPlanar.into()),
        _ => region,
    };
    let system = given.filter(|given| given.surface() == region.surface()).cloned();
    let system = system.unwrap_or_else(|| region.surface().into());
    Ok(RegionRead::new(region, system, notes))
}

fn of_parts(
    options: &Options,
    parts: Parts,
    kind: Option<ReadAs>,
    stated: System,
    mut notes: Vec<ReadNote>,
) -> Result<RegionRead, ReadError> {
    if options.window.is_some() {
        return Err(ReadError::WindowWithoutFormula);
    }
    let given = options.given_system(&stated, &parts);
    let fits_degrees = parts.all_vertices().all(fits_degrees);
    let system = match given.unwrap_or(stated) {
        // Headings alone do not settle it, as some tables call the coordinates of a map `lon` and `lat`.
        System::RegionDegrees if fits_degrees && (options.has_true_lengths || options.crs.is_some()) => System::WGS_84,
        System::RegionDegrees => System::Unstated,
        system => system,
    };
    let geometry = parts.into_geometry(kind, &mut notes)?;
    let surface = system.surface(options.surface, geometry.chains().flatten(), &mut notes)?;
    let converted = match &system {
        _ if surface == Surface::Plane => None,
        // Files in degrees often keep the label of the map that they came from.
        System::Planar(grid) if fits_degrees => {
            notes.push(ReadNote::System(SystemNote::TakenAsDegrees(grid.name.clone())));
            None
        }
        _ => system.unprojected(&geometry)?,
    };
    let (geometry, read_in) = match converted {
        Some((converted, note)) => {
            notes.push(ReadNote::System(note));
            (converted, CoordinateSystem::converted_from(system.clone()))
        }
        None => {
            let read_in = CoordinateSystem::new(&system, surface, geometry.chains().flatten());
            (geometry, read_in)
        }
    };
    let region = Region::of_geometry(geometry, surface)?;
    if surface == Surface::Plane {
        notes.extend(system.distortion(|| region.bounding_rect()));
    }
    notes.extend(ReadNote::of_wraps(&region));
    Ok(RegionRead::new(region, read_in, notes))
}
