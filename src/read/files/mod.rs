//! Files of features and of tables: GeoJSON, KML, shapefiles, GeoPackage and others, alone, zipped or in a folder.

pub mod bundle;
pub mod bundled_tables;
mod collector;
mod dataset;
mod dbase;
mod densify;
pub mod encoding;
mod features;
pub mod geojson;
pub mod geopackage;
mod gpx;
pub mod json;
mod json_tables;
pub mod kml;
pub mod layers;
mod links;
pub mod poly;
mod prj;
pub mod sections;
pub mod shapefile;
mod sheets;
pub mod stream;
mod topojson;
pub mod tsplib;
pub mod workbook;

pub use dataset::Dataset;
pub use features::Features;
pub use sheets::Sheets;
