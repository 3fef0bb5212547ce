//! Gathers the features that pass the filter, layer by layer.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::bundle::shown;
use super::links::Links;
use crate::proof::Surface;
use crate::quote::excerpt;
use crate::read::filter::Filter;
use crate::read::parts::Parts;
use crate::read::property::Property;
use crate::read::records::Origin;
use crate::read::request::Request;
use crate::read::system::System;
use crate::read::table::names_radius;
use crate::read::unit::HeadingUnit;
use crate::read::{FileError, ReadError, ReadNote};

/// The property that names a feature's layer in an archive or a folder, unless the feature has its own.
const LAYER: &str = "layer";

/// The property that tells layers of one name apart, unless the feature has its own.
const PATH: &str = "layer_path";

/// This many features are searched for a radius. Reading the properties of all would slow down a large file.
const MAX_INSPECTED: usize = 1000;

/// A file of features in an archive or a folder, or a table of them in a file.
pub struct Layer {
    pub name: String,
    /// From the outermost archive or folder.
    pub path: PathBuf,
}

/// How often each choice that gets a note was made.
#[derive(Default)]
pub struct Counts {
    pub empty_features: usize,
    pub hidden_features: usize,
    pub deleted_rows: usize,
    pub miswound_rings: usize,
    pub geodesic_edges: usize,
    pub straight_edges: usize,
}

pub struct Collector<'a> {
    pub filter: Filter<'a>,
    pub parts: Parts,
    pub counts: Counts,
    /// How many elements of each name were left out.
    pub skipped: BTreeMap<&'static str, usize>,
    /// The files and addresses that may hold geometry, and were not read.
    pub skipped_files: Vec<String>,
    /// The code pages that tables state, and that are not known.
    pub unknown_code_pages: Vec<String>,
    pub links: Links,
    /// The surface that was asked for, if any was.
    surface: Option<Surface>,
    /// The layer that is being read.
    layer: Option<Layer>,
    /// The layers that gave any vertex.
    layers: Vec<(String, System)>,
    /// How many features were searched for a radius.
    inspected: usize,
    /// The key and the value of a radius, and how many points there were before its feature.
    radius: Option<(String, String, usize)>,
    /// If records are wanted, how many features have been seen.
    features: Option<usize>,
    /// The record of the feature that is being read, with the index of its first point. It is kept if it has a point.
    record: Option<(usize, Origin, Vec<Property<'static>>)>,
    pub request: Request<'a>,
    /// What a reader has to say beside its counts.
    pub other_notes: Vec<ReadNote>,
}

impl<'a> Collector<'a> {
    pub fn new(request: &Request<'a>, surface: Option<Surface>) -> Self {
        Self {
            filter: Filter::new(request.filter),
            parts: Parts::new(request.purpose),
            counts: Counts::default(),
            skipped: BTreeMap::new(),
            skipped_files: Vec::new(),
            unknown_code_pages: Vec::new(),
            links: Links::default(),
            surface,
            layer: None,
            layers: Vec::new(),
            inspected: 0,
            radius: None,
            features: request.keeps_records.then_some(0),
            record: None,
            request: *request,
            other_notes: Vec::new(),
        }
    }

    /// Runs the reader of one layer, which returns that layer's system.
    pub fn layer(
        &mut self,
        layer: Option<Layer>,
        read: impl FnOnce(&mut Self) -> Result<System, ReadError>,
    ) -> Result<(), ReadError> {
        self.layer = layer;
        let before = self.parts.vertices();
        let system = read(self)?;
        self.keep_record();
        if self.parts.vertices() > before {
            self.layers.push((excerpt(self.layer.as_ref().map_or("", |layer| &layer.name)), system));
        }
        Ok(())
    }

    /// Whether a layer in this system will be read as longitude and latitude.
    pub fn is_on_earth(&self, system: &System) -> bool {
        // A projected layer is converted only once it is read.
        !matches!(system, System::Planar(grid) if grid.map.is_some())
            && system.surface(self.surface, std::iter::empty(), &mut Vec::new()).ok() == Some(Surface::Earth)
    }

    /// Once every layer is read, it is known which links lead to none of them.
    pub fn skip_unresolved_links(&mut self) {
        for address in self.links.unresolved() {
            *self.skipped.entry("NetworkLink").or_default() += 1;
            self.skipped_files.push(shown(Path::new(address)));
        }
    }

    /// Whether a feature is wanted. Its properties are only read if they may matter.
    pub fn admits<'p>(&mut self, properties: impl FnOnce() -> Vec<Property<'p>>) -> bool {
        self.keep_record();
        self.radius.take_if(|(.., before)| *before == self.parts.points.len());
        let inspects = self.radius.is_none() && self.inspected < MAX_INSPECTED;
        if self.filter.is_empty() && !inspects && self.features.is_none() {
            return true;
        }
        let mut properties: Vec<Property> = properties();
        let own = properties.len();
        let places = self
            .layer
            .iter()
            .flat_map(|layer| [Property::text(LAYER, &layer.name), Property::text(PATH, layer.path.to_string_lossy())]);
        for place in places {
            if !properties.iter().any(|property| property.key == place.key) {
                properties.push(place);
            }
        }
        let is_admitted = self.filter.is_empty() || self.filter.admits(&properties);
        if let Some(features) = &mut self.features {
            *features += 1;
            let kept = properties[..own].iter().filter(|_| is_admitted).map(Property::to_owned).collect();
            self.record = Some((self.parts.points.len(), Origin::Feature(*features), kept));
        }
        if is_admitted && inspects {
            self.inspected += 1;
            let is_size = |value: &str| value.trim().parse::<f64>().is_ok_and(|size| size > 0.0);
            let radius = properties.iter().find(|property| is_size(&property.value) && names_radius(&property.key));
            self.radius = radius.map(|own| (excerpt(&own.key), excerpt(own.value.trim()), self.parts.points.len()));
        }
        is_admitted
    }

    /// Takes a key out of the record of the feature that is being read, where it serves only to pick features.
    pub fn forget(&mut self, key: &str) {
        if let Some((.., properties)) = &mut self.record {
            properties.retain(|property| property.key != key);
        }
    }

    fn keep_record(&mut self) {
        if let Some((first, origin, properties)) = self.record.take()
            && self.parts.points.len() > first
        {
            self.parts.records.add(first, origin, &properties);
        }
    }

    /// The note for the first point that has a radius.
    fn radius_note(&self, is_region_on_earth: bool) -> Option<ReadNote> {
        let (key, radius, index) = self.radius.clone()?;
        let [x, y] = self.parts.points.get(index)?;
        let unit = match HeadingUnit::of(&key) {
            HeadingUnit::Known(unit) => Some(unit.symbol()),
            HeadingUnit::None => Some("m"),
            HeadingUnit::Unknown | HeadingUnit::Doubtful => None,
        };
        let circle = unit.filter(|_| is_region_on_earth).map(|unit| format!("circle:{x},{y},{radius}{unit}"));
        Some(ReadNote::RadiusUnread { key, circle })
    }

    pub fn into_region(self) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
        let system = self.system()?;
        if let (Some(name), 0) = (self.skipped.keys().next(), self.parts.vertices()) {
            return Err(FileError::Unread(name).into());
        }
        let mut notes = self.notes();
        notes.extend(self.radius_note(matches!(system, System::Degrees(_))));
        Ok((self.parts, system, notes))
    }

    /// An element that may have been a center is an error. So are lines and polygons, unless they may
    /// stand beside the points.
    pub fn into_points(mut self, allows_shapes: bool) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
        let system = self.system()?;
        let mut notes = self.notes();
        // That note speaks of a region.
        notes.retain(|note| !matches!(note, ReadNote::LayersJoined(_)));
        notes.extend(self.radius_note(false));
        if allows_shapes && !self.parts.points.is_empty() {
            notes.extend(ReadNote::counted(ReadNote::ShapesLeftOut, self.parts.shape_counts().iter().sum()));
            self.parts.lines.clear();
            self.parts.polygons.clear();
        }
        match self.skipped.keys().next() {
            Some(name) => Err(FileError::Unread(name).into()),
            None if self.counts.empty_features > 0 && self.parts.vertices() == 0 => {
                Err(FileError::EmptyFeatures(self.counts.empty_features).into())
            }
            None => Ok((self.parts.only_points()?, system, notes)),
        }
    }

    fn notes(&self) -> Vec<ReadNote> {
        let names: Vec<_> = self.layers.iter().map(|layer| layer.0.clone()).collect();
        let mut notes = Vec::from_iter((names.len() > 1).then_some(ReadNote::LayersJoined(names)));
        notes.extend(self.skipped.iter().map(|(name, count)| ReadNote::ElementsSkipped(name, *count)));
        let files: BTreeSet<_> = self.skipped_files.iter().cloned().collect();
        notes.extend((!files.is_empty()).then(|| ReadNote::FilesSkipped(files.into_iter().collect())));
        // Only a filter and the records of points use the text of a table.
        if !self.filter.is_empty() || !self.parts.records.names().is_empty() {
            notes.extend(
                BTreeSet::from_iter(&self.unknown_code_pages).into_iter().cloned().map(ReadNote::UnknownCodePage),
            );
        }
        notes.extend(self.other_notes.iter().cloned());
        notes.extend(ReadNote::counted(ReadNote::EmptyFeatures, self.counts.empty_features));
        notes.extend(ReadNote::counted(ReadNote::HiddenFeatures, self.counts.hidden_features));
        notes.extend(ReadNote::counted(ReadNote::DeletedRows, self.counts.deleted_rows));
        notes.extend(ReadNote::counted(ReadNote::RingsMiswound, self.counts.miswound_rings));
        notes.extend(ReadNote::counted(ReadNote::GeodesicEdges, self.counts.geodesic_edges));
        notes.extend(ReadNote::counted(ReadNote::StraightEdges, self.counts.straight_edges));
        notes
    }

    /// The system of all that was gathered, if the filter was met and the layers agree.
    fn system(&self) -> Result<System, ReadError> {
        self.filter.check()?;
        match self.layers.windows(2).find(|pair| pair[0].1 != pair[1].1) {
            Some(pair) => Err(FileError::MixedSystems(pair[0].0.clone(), pair[1].0.clone()).into()),
            None => Ok(self.layers.first().map_or(System::Plane, |layer| layer.1.clone())),
        }
    }
}
