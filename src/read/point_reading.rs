//! From a source to centers or sites, in the system of their region and with their records.

use super::astray::count_near_on_earth;
use super::content::Content;
use super::options::Options;
use super::parts::Parts;
use super::read_as::ReadAs;
#[cfg(feature = "formats")]
use super::records::Records;
use super::region::{self, Description};
use super::request::{Purpose, Request};
use super::system::{CoordinateSystem, System, fits_degrees};
use super::{ReadError, ReadNote, Source, SystemNote, centers, quantities};
use crate::proof::number::Decimal;
use crate::proof::region::Region;
use crate::proof::{Centers, Sites, Surface};
use crate::properties::Properties;

pub fn centers(
    options: &Options,
    system: Option<&CoordinateSystem>,
    source: Source,
    wants_properties: bool,
) -> Result<(Centers, Properties, Vec<ReadNote>), ReadError> {
    let request = Request {
        wants_degrees: system.map(CoordinateSystem::is_in_degrees),
        region_bounds: system.and_then(CoordinateSystem::bounds),
        keeps_records: wants_properties || options.range.is_some(),
        ..options.request(Purpose::Centers)
    };
    let (mut parts, stated, mut notes) = match source.load(&request)? {
        Content::Text(text) => centers::read(&text, &request)?,
        #[cfg(feature = "formats")]
        Content::Sheets(sheets) => {
            let ((parts, stated, notes), of_sheets) = sheets.read(&request, centers::read)?;
            (parts, stated, [notes, of_sheets].concat())
        }
        #[cfg(feature = "formats")]
        Content::Saved(text) => saved_centers(options, &text).map(|(parts, stated)| (parts, stated, Vec::new()))?,
        #[cfg(feature = "formats")]
        Content::Features(dataset) => dataset.centers(&request)?,
    };
    let system = system.cloned().unwrap_or_default();
    let stated = system_beside(options, &system, stated, &parts, &mut notes);
    notes.extend(system.adopt(&stated, &mut parts.points)?);
    let mut centers = Centers::new(parts.points)?;
    if let Some(key) = &options.range {
        notes.retain(|note| !matches!(note, ReadNote::RadiusUnread { .. }));
        let (ranges, note) = quantities::ranges(&parts.records, key, centers.count(), &system)?;
        notes.extend(note);
        // A result has this column already, with these very numbers.
        if let Some(column) = parts.records.names().iter().position(|name| name == "radius") {
            let is_range = |(point, range): (usize, &Decimal)| {
                parts.records.cell(point, column).is_some_and(|cell| cell.text == range.to_string())
            };
            if ranges.iter().enumerate().all(is_range) {
                parts.records.written_columns.push("radius".to_owned());
            }
        }
        centers = centers.with_ranges(ranges)?;
    }
    let properties = Properties::of_places(centers.decimals(), parts.records.into_table(centers.count()));
    Ok((centers, properties, notes))
}

pub fn sites(
    options: &Options,
    system: &CoordinateSystem,
    source: Source,
) -> Result<(Sites, Properties, Vec<ReadNote>), ReadError> {
    let request = Request {
        wants_degrees: Some(system.is_in_degrees()),
        region_bounds: system.bounds(),
        keeps_records: true,
        prefers_points: matches!(options.kind, None | Some(ReadAs::Points)),
        ..options.request(Purpose::Region)
    };
    let surface = system.surface();
    let description = match source.load(&request)? {
        Content::Text(text) => describe_sites(&text, &request)?,
        #[cfg(feature = "formats")]
        Content::Sheets(sheets) => {
            let (description, notes) = sheets.read(&request, describe_sites)?;
            description.after_notes(notes)
        }
        #[cfg(feature = "formats")]
        Content::Saved(text) => {
            let (parts, stated) = saved_centers(options, &text)?;
            Description::Vertices(parts, options.kind, stated, Vec::new())
        }
        #[cfg(feature = "formats")]
        Content::Features(dataset) => {
            let (parts, stated, notes) = dataset.region(&request, (surface == Surface::Plane).then_some(surface))?;
            Description::Vertices(parts, options.kind, stated, notes)
        }
    };
    let (region, properties, mut notes) = match description {
        Description::Analytic(region, notes) => {
            (if surface == Surface::Earth { region.on_earth()? } else { *region }, Properties::default(), notes)
        }
        Description::Vertices(mut parts, kind, stated, mut notes) => {
            let stated = system_beside(options, system, stated, &parts, &mut notes);
            let mut vertices: Vec<_> = parts.vertices_mut().map(std::mem::take).collect();
            notes.extend(system.adopt(&stated, &mut vertices)?);
            for (old, new) in parts.vertices_mut().zip(vertices) {
                *old = new;
            }
            let table = std::mem::take(&mut parts.records).into_table(parts.points.len());
            let properties = Properties::of_places(&parts.points, table);
            (Region::of_geometry(parts.into_geometry(kind, &mut notes)?, surface)?, properties, notes)
        }
    };
    // Lines that meet are what roads do.
    notes.retain(|note| {
        !matches!(note, ReadNote::RadiusUnread { .. } | ReadNote::LinesEnclose | ReadNote::RepeatedVertices(_))
    });
    Ok((Sites::new(region), properties, notes))
}

/// The system of points for a region: their own, or the one that was given. Those that lie on the region as degrees are
/// degrees, since a map that was given for another input would put them far away.
fn system_beside(
    options: &Options,
    region: &CoordinateSystem,
    stated: System,
    parts: &Parts,
    notes: &mut Vec<ReadNote>,
) -> System {
    let Some(given) = options.given_system(&stated, parts) else { return stated };
    if let (System::Planar(grid), Some(bounds)) = (&given, region.bounds())
        && parts.all_vertices().all(fits_degrees)
        && count_near_on_earth(&Vec::from_iter(parts.all_vertices().map(Decimal::nearest_point)), bounds) > 0
    {
        notes.push(ReadNote::System(SystemNote::TakenAsDegrees(grid.name.clone())));
        return System::RegionDegrees;
    }
    given
}

/// Sites may be any region, but a table or a list is points.
fn describe_sites(text: &str, request: &Request) -> Result<Description, ReadError> {
    let described = region::describe(text, None, request);
    if matches!(&described, Ok(Description::Vertices(Parts { rows: Some(_), .. }, ..)) | Err(_))
        && let Ok((parts, stated, notes)) =
            centers::read(text, &Request { purpose: Purpose::Centers, kind: None, ..*request })
    {
        return Ok(Description::Vertices(parts, request.kind.or(Some(ReadAs::Points)), stated, notes));
    }
    described
}

#[cfg(feature = "formats")]
fn saved_centers(options: &Options, text: &str) -> Result<(Parts, System), ReadError> {
    let mut document = options.document(text)?;
    let mut parts = Parts::new(Purpose::Centers);
    parts.points = document.take_centers();
    parts.records = Records::of_table(document.center_records(0..parts.points.len()));
    Ok((parts, if document.region.surface() == Surface::Earth { System::RegionDegrees } else { System::Plane }))
}
