//! Reads every layer of an archive or a folder, and of the archives in it, and lists the files that it leaves out.

use std::path::Path;

use super::bundle::{self, Bundle, Member};
use super::collector::{Collector, Layer};
use super::json::{self, Dialect};
use super::{encoding, geojson, geopackage, gpx, kml, shapefile, topojson};
use crate::document::is_document;
use crate::limits::MAX_ARCHIVE_NESTING;
use crate::read::{FileError, ReadError};

/// Extensions of files that hold no geometry of their own: a shapefile's indexes and styles, icons, and prose.
const WITHOUT_GEOMETRY: [&str; 31] = [
    "prj", "cpg", "qpj", "sbn", "sbx", "fbn", "fbx", "ain", "aih", "atx", "ixs", "mxs", "qix", "qmd", "qml", "sld",
    "lyr", "png", "jpg", "jpeg", "gif", "bmp", "ico", "md", "pdf", "htm", "html", "css", "xsl", "docx", "rtf",
];

/// Prefixes, in lower case, of the files that operating systems and version control leave in a folder.
const CLUTTER: [&str; 7] = ["._", ".ds_store", ".git", ".hg", ".svn", "thumbs.db", "desktop.ini"];

/// What the names of text files about the data are, or end with, before their extension.
const PROSE: [&str; 5] = ["readme", "license", "licence", "copying", "version"];

#[derive(Clone, Copy)]
enum Format {
    Shapefile,
    Kml,
    GeoJson,
    Zip,
    GeoPackage,
    Gpx,
    /// GeoJSON or TopoJSON, if its content says so.
    Json,
}

impl Format {
    /// Whether it is only read where no other format is. Beside those, it is often a copy of the same features.
    fn is_fallback(self) -> bool {
        matches!(self, Self::GeoPackage | Self::Gpx | Self::Json)
    }

    /// Hidden files are often old copies, so they are not read.
    fn of(member: &Member) -> Option<Self> {
        match extension(&member.name).as_str() {
            _ if !member.is_file() || bundle::is_hidden(&member.name) => None,
            "shp" => Some(Self::Shapefile),
            "kml" | "kmz" => Some(Self::Kml),
            "geojson" | "geojsonl" | "geojsons" | "geojsonseq" => Some(Self::GeoJson),
            "zip" => Some(Self::Zip),
            "gpkg" => Some(Self::GeoPackage),
            "gpx" => Some(Self::Gpx),
            "json" | "topojson" | "ndjson" | "jsonl" => Some(Self::Json),
            _ => None,
        }
    }
}

/// Reads the outermost archive or folder.
pub fn read(bundle: &Bundle, collector: &mut Collector) -> Result<(), ReadError> {
    for takes_fallbacks in [false, true] {
        collector.skipped_files.clear();
        if read_nested(bundle, Path::new(""), Depth { archives: 0, takes_fallbacks }, collector)? > 0 {
            return Ok(());
        }
    }
    Err(FileError::NoLayers.into())
}

/// The files that are read, or that deserve a note if they are not.
pub fn members_with_geometry<'a>(bundle: &'a Bundle) -> Vec<&'a Member<'a>> {
    bundle.members().filter(|member| may_hold_geometry(member, bundle)).collect()
}

/// Whether a file has the extension of a layer, or of an archive that may hold some.
pub fn is_layer(member: &Member) -> bool {
    Format::of(member).is_some()
}

/// Whether JSON that is no TopoJSON and holds no table is meant as GeoJSON.
pub fn has_features(text: &str) -> bool {
    ["\"features\"", "\"coordinates\""].iter().any(|key| text.contains(key)) && !is_document(text)
}

/// Within how many archives a bundle lies, and which formats are read.
#[derive(Clone, Copy)]
struct Depth {
    archives: usize,
    takes_fallbacks: bool,
}

/// Reads a bundle that lies at `path`, and counts its layers.
fn read_nested(bundle: &Bundle, path: &Path, depth: Depth, collector: &mut Collector) -> Result<usize, ReadError> {
    let mut layers = 0;
    for member in bundle.members() {
        let path = path.join(&member.name);
        match Format::of(member).filter(|format| depth.takes_fallbacks || !format.is_fallback()) {
            Some(format) => {
                let read = read_member(bundle, member, format, &path, depth, collector);
                layers += read.map_err(|error| member.blame(error))?;
            }
            None if may_hold_geometry(member, bundle) => collector.skipped_files.push(bundle::shown(&path)),
            None => {}
        }
    }
    Ok(layers)
}

fn read_member(
    bundle: &Bundle,
    member: &Member,
    format: Format,
    path: &Path,
    depth: Depth,
    collector: &mut Collector,
) -> Result<usize, ReadError> {
    let bytes = bundle.read(member)?;
    collector.links.add_target(path);
    // A KMZ is often named .kml, and the other way round.
    let format = if bundle::is_zip(&bytes) { Format::Zip } else { format };
    let layer = Some(Layer { name: layer_name(path), path: path.to_owned() });
    match format {
        Format::Zip if depth.archives == MAX_ARCHIVE_NESTING => return Err(FileError::NestedTooDeep.into()),
        Format::Zip => {
            let depth = Depth { archives: depth.archives + 1, ..depth };
            return Bundle::with_zip(&bytes, bundle.budget(), |inner| read_nested(inner, path, depth, collector));
        }
        Format::GeoPackage if geopackage::is_sqlite(&bytes) => geopackage::read(&bytes, path, collector),
        Format::GeoPackage => Err(FileError::Damaged("gpkg").into()),
        Format::Gpx => collector.layer(layer, |collector| gpx::read(&encoding::decode(bytes.into())?, collector)),
        Format::Json => {
            let text = geojson::with_finite_numbers(encoding::decode(bytes.into())?);
            match json::kind(&text)? {
                Dialect::TopoJson => topojson::read(&text, path, collector),
                Dialect::GeoJson if has_features(&text) => {
                    collector.layer(layer, |collector| geojson::read(&text, collector))
                }
                _ => {
                    collector.skipped_files.push(bundle::shown(path));
                    return Ok(0);
                }
            }
        }
        Format::Shapefile => {
            collector.layer(layer, |collector| shapefile::read(&bytes, &member.name, bundle, collector))
        }
        Format::Kml => collector.layer(layer, |collector| kml::read(&encoding::decode(bytes.into())?, path, collector)),
        Format::GeoJson => {
            let text = geojson::with_finite_numbers(encoding::decode(bytes.into())?);
            collector.layer(layer, |collector| geojson::read(&text, collector))
        }
    }?;
    Ok(1)
}

/// The main file of every KMZ is `doc.kml`, so that of an inner one goes by the name of its archive.
fn layer_name(path: &Path) -> String {
    let is_main = path.file_name().is_some_and(|name| name.eq_ignore_ascii_case("doc.kml"));
    let archive = path.parent().filter(|parent| is_main && extension(parent) == "kmz");
    archive.unwrap_or(path).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Whether a file that is not read deserves a note. One of an unknown kind does.
fn may_hold_geometry(member: &Member, bundle: &Bundle) -> bool {
    let name = member.name.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    match extension(&member.name).as_str() {
        _ if CLUTTER.iter().any(|start| name.starts_with(start)) => false,
        // Without their .shp, they are what is left of a layer.
        "shx" | "dbf" => bundle.find(&member.name.with_extension("shp")).is_none(),
        "xml" => !name.ends_with(".shp.xml"),
        "" | "txt" => !PROSE.iter().any(|word| name.trim_end_matches(".txt").rsplit('.').next() == Some(word)),
        other => !WITHOUT_GEOMETRY.contains(&other),
    }
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
