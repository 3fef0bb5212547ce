//! Reads the layers of a file, an archive or a folder as one region or one list of centers.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::bundle::{Bundle, UnpackBudget, shown};
use super::collector::Collector;
use super::features::{self, Features};
use super::{geojson, geopackage, gpx, kml, layers, poly, sections, shapefile, topojson, tsplib};
use crate::document::{ROLE, Role};
use crate::proof::Surface;
use crate::read::condition::Condition;
use crate::read::parts::Parts;
use crate::read::request::Request;
use crate::read::system::System;
use crate::read::{ReadError, ReadNote};

pub enum Dataset<'a> {
    GeoJson(Cow<'a, str>),
    TopoJson(Cow<'a, str>),
    Kml(Cow<'a, str>),
    Gpx(Cow<'a, str>),
    Poly(Cow<'a, str>),
    Sections(Cow<'a, str>),
    Tsplib(Cow<'a, str>),
    /// A GeoPackage, and where it lies if it is a file.
    GeoPackage(Cow<'a, [u8]>, Option<PathBuf>),
    /// A .shp, and where it lies if it is a file.
    Shapefile(Cow<'a, [u8]>, Option<PathBuf>),
    Zip(Cow<'a, [u8]>),
    Folder(&'a Path),
    InMemory(&'a Features),
}

impl Dataset<'_> {
    /// `surface` is the one that the region is to lie on, whatever its layers state.
    pub fn region(
        &self,
        request: &Request,
        surface: Option<Surface>,
    ) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
        self.collect(Collector::new(request, surface))?.into_region()
    }

    /// The centers of a written covering, or else all the points and the system that they state.
    pub fn centers(&self, request: &Request) -> Result<(Parts, System, Vec<ReadNote>), ReadError> {
        // Centers have no edges, so none is worth following on the Earth.
        let collect = |filter| self.collect(Collector::new(&Request { filter, ..*request }, Some(Surface::Plane)));
        let only_centers = [Condition::equal(ROLE, Role::Center.name())];
        let mut has_roles = false;
        if request.filter.is_empty() && !matches!(self, Self::Sections(_) | Self::Tsplib(_)) {
            let covering = collect(&only_centers)?;
            has_roles = covering.parts.vertices() > 0;
            if has_roles && covering.filter.saw_only(&Role::ALL.map(Role::name)) {
                let (mut points, system, mut notes) = covering.into_points(false)?;
                points.records.written_columns = [ROLE, "index", "fixed", "radius", "fid"].map(str::to_owned).into();
                notes.retain(|note| !matches!(note, ReadNote::RadiusUnread { .. }));
                return Ok((points, system.of_covering(), notes));
            }
        }
        // The points of a covering that was edited are not all centers, as one is its witness.
        collect(request.filter)?.into_points(!has_roles)
    }

    fn collect<'f>(&self, mut collector: Collector<'f>) -> Result<Collector<'f>, ReadError> {
        let budget = UnpackBudget::new();
        let nowhere = Path::new("");
        match self {
            Self::GeoJson(text) => collector.layer(None, |collector| geojson::read(text, collector)),
            Self::Kml(text) => collector.layer(None, |collector| kml::read(text, nowhere, collector)),
            Self::TopoJson(text) => topojson::read(text, nowhere, &mut collector),
            Self::Gpx(text) => collector.layer(None, |collector| gpx::read(text, collector)),
            Self::Poly(text) => collector.layer(None, |collector| poly::read(text, collector)),
            Self::Sections(text) => collector.layer(None, |collector| sections::read(text, collector)),
            Self::Tsplib(text) => collector.layer(None, |collector| tsplib::read(text, collector)),
            Self::GeoPackage(bytes, path) => {
                // A program that has the file open keeps its last edits in a log beside it, and not beside a link to it.
                let log = path.as_ref().and_then(|path| path.canonicalize().ok()).map(|path| {
                    let mut name = path.into_os_string();
                    name.push("-wal");
                    PathBuf::from(name)
                });
                let log = log.filter(|log| log.metadata().is_ok_and(|log| log.len() > 0));
                collector.skipped_files.extend(log.as_deref().map(shown));
                geopackage::read(bytes, nowhere, &mut collector)
            }
            Self::Shapefile(shp, None) => {
                collector.layer(None, |collector| shapefile::read(shp, nowhere, &Bundle::empty(&budget), collector))
            }
            Self::Shapefile(shp, Some(path)) => {
                let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
                let others = Bundle::beside(folder, &budget)?;
                let name = Path::new(path.file_name().unwrap_or_default());
                collector.layer(None, |collector| shapefile::read(shp, name, &others, collector))
            }
            Self::Zip(bytes) => Bundle::with_zip(bytes, &budget, |bundle| layers::read(bundle, &mut collector)),
            Self::Folder(path) => layers::read(&Bundle::of_folder(path, &budget)?, &mut collector),
            Self::InMemory(given) => collector.layer(None, |collector| features::read(given, collector)),
        }?;
        collector.skip_unresolved_links();
        Ok(collector)
    }
}
