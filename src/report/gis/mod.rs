//! Writes a covering for a GIS. The names and values of the users' columns are users' text, which each format escapes.

mod disk;
mod features;
mod geojson;
mod geopackage;
mod gpx;
mod kml;
mod line;
mod text;
mod wkt;

pub use self::features::{Shape, spelled};
pub use self::geojson::write_geojson;
pub use self::geopackage::write_geopackage;
pub use self::gpx::write_gpx;
pub use self::kml::write_kml;
pub use self::line::path_through;
pub use self::text::escaped;
pub use self::wkt::write_wkt;
