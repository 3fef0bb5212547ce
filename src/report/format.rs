//! The formats that a covering is written in.

use std::path::Path;

use super::content::Report;
use super::csv::write_csv;
use super::error::WriteError;
use super::gis::{write_geojson, write_geopackage, write_gpx, write_kml, write_wkt};
use super::html::write_html;
use super::picture::draw_svg;
use crate::document::{Document, RouteEntry};
use crate::proof::Surface;

/// A format of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The result document.
    Json,
    /// A table of the centers.
    Csv,
    /// Features for a GIS.
    GeoJson,
    /// The same features with styles, on the Earth only.
    Kml,
    /// Their shapes as well-known text.
    Wkt,
    /// A picture in vectors.
    Svg,
    /// A picture in pixels.
    #[cfg(feature = "png")]
    Png,
    /// The centers as waypoints, on the Earth only.
    Gpx,
    /// The features for a GIS, with a layer for each role.
    GeoPackage,
    /// A map for a browser, in one file. On the Earth it fetches a street map when it is opened.
    Html,
}

impl Format {
    /// The format that a file's extension names, in any letter case.
    ///
    /// # Errors
    /// If it names none.
    pub fn of_path(path: &Path) -> Result<Self, WriteError> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => Self::Json,
            Some("csv") => Self::Csv,
            Some("geojson") => Self::GeoJson,
            Some("kml") => Self::Kml,
            Some("gpx") => Self::Gpx,
            Some("gpkg") => Self::GeoPackage,
            Some("html") => Self::Html,
            Some("wkt") => Self::Wkt,
            Some("svg") => Self::Svg,
            #[cfg(feature = "png")]
            Some("png") => Self::Png,
            _ => return Err(WriteError::Extension),
        })
    }

    /// Tells before any long work whether a result on this surface can be written.
    ///
    /// # Errors
    /// If it cannot.
    pub fn check(self, surface: Surface) -> Result<(), WriteError> {
        match (self, surface) {
            (Self::Kml, Surface::Plane) => Err(WriteError::PlanarKml),
            (Self::Gpx, Surface::Plane) => Err(WriteError::PlanarGpx),
            _ => Ok(()),
        }
    }
}

impl Report<'_> {
    /// The content of a file in any format.
    ///
    /// # Errors
    /// As for [`Format::check`].
    pub fn to_bytes(&self, format: Format) -> Result<Vec<u8>, WriteError> {
        Ok(match format {
            Format::Json => self.to_json().into(),
            Format::Csv => self.to_csv().into(),
            Format::GeoJson => self.to_geojson().into(),
            Format::Kml => self.to_kml()?.into(),
            Format::Gpx => format.check(self.covering.problem().surface()).map(|()| write_gpx(self))?.into(),
            Format::GeoPackage => write_geopackage(self).map_err(|_| WriteError::TooLarge)?,
            Format::Html => write_html(self).into(),
            Format::Wkt => self.to_wkt().into(),
            Format::Svg => self.to_svg().into(),
            #[cfg(feature = "png")]
            Format::Png => self.to_png(),
        })
    }

    /// The result document, which [`SavedResult`](crate::SavedResult) reads and re-checks.
    pub fn to_json(&self) -> String {
        let mut document = Document::of(self.covering, self.points(), self.zones());
        document.set_records(&self.center_records.table, &self.point_records.table);
        document.route = self.route_length().map(|length| RouteEntry { length });
        document.to_json()
    }

    /// The centers, under the header `x,y`, or `lon,lat` on the Earth. Any unequal radii and properties follow, and
    /// then `fixed`, if any center is.
    pub fn to_csv(&self) -> String {
        write_csv(self)
    }

    /// GeoJSON features for the centers, the disks and the witness, and any points and zones, told apart by `role`.
    ///
    /// A disk's polygon holds the true disk of the upper bound, so the polygons cover the region. On
    /// the Earth it is geodesic, and cut at the antimeridian. A planar result has a `crs` that says so.
    pub fn to_geojson(&self) -> String {
        write_geojson(self)
    }

    /// The features of [`to_geojson`](Self::to_geojson) as KML placemarks, with styles.
    ///
    /// # Errors
    /// If the region is not on the Earth.
    pub fn to_kml(&self) -> Result<String, WriteError> {
        Format::Kml.check(self.covering.problem().surface()).map(|()| write_kml(self))
    }

    /// The shapes of [`to_geojson`](Self::to_geojson) as WKT: a collection of the centers, and of
    /// a collection of the disks, the zones, the points and the witness.
    pub fn to_wkt(&self) -> String {
        write_wkt(self)
    }

    /// A picture of the region, the disks, the centers and the witness, with any points and zones.
    pub fn to_svg(&self) -> String {
        draw_svg(self)
    }

    /// The picture of [`to_svg`](Self::to_svg) as a PNG file, with two pixels for each of its own.
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Vec<u8> {
        super::picture::draw_png(self)
    }
}
