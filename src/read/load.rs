//! Loads a source within the limit on files, and tells its format by its content.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use super::files::bundle::{self, Bundle, UnpackBudget};
use super::files::json::{self, Dialect};
use super::files::stream::{read_all, read_file};
use super::files::{
    Dataset, bundled_tables, encoding, geojson, geopackage, kml, layers, poly, sections, shapefile, tsplib, workbook,
};
use crate::document::is_document;
use crate::limits::MAX_FILE_BYTES;
use crate::read::content::Content;
use crate::read::request::Request;
use crate::read::{FileError, ReadError, foreign, xml};

/// The parts of a shapefile that stand for the .shp beside them.
const SIDECARS: [&str; 4] = ["shx", "dbf", "prj", "cpg"];

/// The extensions of a file that is read as itself if it is alone in an archive.
const LONE: [&str; 9] = ["csv", "tsv", "txt", "wkt", "svg", "poly", "tsp", "vrp", "dat"];

pub fn of_text(text: Cow<str>) -> Result<Content, ReadError> {
    let root = xml::root_name(&text).map(|root| root.0);
    Ok(if is_document(&text) {
        Content::Saved(text)
    } else if geojson::is_json(&text) {
        let text = geojson::with_finite_numbers(text);
        match json::kind(&text)? {
            Dialect::GeoJson => Content::Features(Dataset::GeoJson(text)),
            Dialect::TopoJson => Content::Features(Dataset::TopoJson(text)),
            Dialect::Plain(sheets) => Content::Sheets(sheets),
        }
    } else if let Some(sheets) = json::nested_lists(&text) {
        Content::Sheets(sheets)
    } else if root == Some("gpx") {
        Content::Features(Dataset::Gpx(text))
    } else if root == Some("svg") {
        Content::Text(text)
    } else if kml::is_kml(&text) {
        Content::Features(Dataset::Kml(text))
    } else if poly::is_poly(&text) {
        Content::Features(Dataset::Poly(text))
    } else if tsplib::is_tsplib(&text) {
        Content::Features(Dataset::Tsplib(text))
    } else if sections::is_sections(&text) {
        Content::Features(Dataset::Sections(text))
    } else {
        foreign::check_text(&text, root)?;
        Content::Text(text)
    })
}

pub fn of_bytes<'a>(bytes: Cow<'a, [u8]>, path: Option<&Path>, request: &Request) -> Result<Content<'a>, ReadError> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        Err(FileError::TooLarge.into())
    } else if bundle::is_zip(&bytes) {
        let table = Bundle::with_zip(&bytes, &UnpackBudget::new(), |archive| zipped_table(&bytes, archive, request))?;
        Ok(table.unwrap_or(Content::Features(Dataset::Zip(bytes))))
    } else if shapefile::is_shapefile(&bytes) {
        Ok(Content::Features(Dataset::Shapefile(bytes, path.map(Path::to_owned))))
    } else if geopackage::is_sqlite(&bytes) {
        Ok(Content::Features(Dataset::GeoPackage(bytes, path.map(Path::to_owned))))
    } else {
        foreign::check_bytes(&bytes)?;
        of_text(encoding::decode(bytes)?)
    }
}

/// The content of an archive that is a workbook, or that holds tables and no layers.
fn zipped_table(bytes: &[u8], archive: &Bundle, request: &Request) -> Result<Option<Content<'static>>, ReadError> {
    if workbook::is_workbook(archive) {
        return workbook::read(bytes, archive).map(|sheets| Some(Content::Sheets(sheets)));
    } else if ["mimetype", "content.xml"].iter().all(|name| archive.find(Path::new(name)).is_some()) {
        return Err(foreign::OPEN_DOCUMENT);
    }
    let member = match layers::members_with_geometry(archive)[..] {
        [member] if LONE.contains(&layers::extension(&member.name).as_str()) => member,
        _ => return Ok(bundled_tables::read(archive, request)?.map(Content::Sheets)),
    };
    let text = archive.read(member).and_then(|bytes| encoding::decode(bytes.into()));
    text.map_err(ReadError::from).and_then(of_text).map(Some).map_err(|error| member.blame(error))
}

pub fn of_path<'a>(path: &'a Path, request: &Request) -> Result<Content<'a>, ReadError> {
    if path.is_dir() {
        let tables = bundled_tables::read(&Bundle::of_folder(path, &UnpackBudget::new())?, request)?;
        return Ok(tables.map_or(Content::Features(Dataset::Folder(path)), Content::Sheets));
    }
    let is_sidecar = path.extension().is_some_and(|own| SIDECARS.iter().any(|known| own.eq_ignore_ascii_case(known)));
    let shp = ["shp", "SHP"].map(|shp| path.with_extension(shp)).into_iter().find(|shp| is_sidecar && shp.is_file());
    let path = shp.as_deref().unwrap_or(path);
    of_bytes(read_file(path, MAX_FILE_BYTES)?.into(), Some(path), request)
}

pub fn of_standard_input(request: &Request) -> Result<Content<'static>, ReadError> {
    of_bytes(read_all(io::stdin(), 0, MAX_FILE_BYTES)?.into(), None, request)
}
