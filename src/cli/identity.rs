//! Tells whether two names lead to one file, and which files an argument is read from.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// The parts of a shapefile, each of which stands for the whole.
const SHAPEFILE_PARTS: [&str; 5] = ["shp", "shx", "dbf", "prj", "cpg"];

/// The other files of a folder that are read as its layers.
const LAYERS: [&str; 6] = ["geojson", "geojsonl", "geojsons", "geojsonseq", "kml", "kmz"];

/// The files that are read as its layers if it has none of those.
const FALLBACK_LAYERS: [&str; 6] = ["gpkg", "gpx", "json", "topojson", "ndjson", "jsonl"];

/// The files that are read as its tables if it has no layers at all.
const TABLES: [&str; 3] = ["csv", "tsv", "txt"];

/// What all the names of a file have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum FileId {
    /// The device and the number on it, which hard links share.
    #[cfg(unix)]
    Inode(u64, u64),
    /// The name without links or detours.
    Path(PathBuf),
}

impl FileId {
    /// Of a file that exists, or of the place where it would be made.
    pub fn of(path: &Path) -> Self {
        #[cfg(unix)]
        if let Ok(metadata) = path.metadata() {
            return Self::of_metadata(&metadata);
        }
        let in_real_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
        Self::Path(path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned()))
    }

    #[cfg(unix)]
    fn of_metadata(metadata: &std::fs::Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        Self::Inode(metadata.dev(), metadata.ino())
    }

    /// Of the file that an argument names. For `-` it is the file that standard input is redirected from.
    pub fn of_argument(argument: &str) -> Option<Self> {
        if argument == "-" { Self::of_standard_input() } else { Some(Self::of(Path::new(argument))) }
    }

    #[cfg(unix)]
    fn of_standard_input() -> Option<Self> {
        use std::os::fd::AsFd;
        let stream = std::fs::File::from(std::io::stdin().as_fd().try_clone_to_owned().ok()?);
        stream.metadata().ok().map(|metadata| Self::of_metadata(&metadata))
    }

    #[cfg(not(unix))]
    fn of_standard_input() -> Option<Self> {
        None
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The files that are read with the one that a path names: a folder's layers, or a shapefile's other parts.
pub fn members(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return layers_under(path);
    }
    let stem = |path: &Path| path.file_stem().map(|stem| stem.to_ascii_lowercase());
    let is_sibling = |other: &PathBuf| has_extension(other, &SHAPEFILE_PARTS) && stem(other) == stem(path);
    if has_extension(path, &SHAPEFILE_PARTS) {
        entries(folder_of(path)).filter(is_sibling).collect()
    } else {
        Vec::new()
    }
}

fn layers_under(folder: &Path) -> Vec<PathBuf> {
    let mut layers = Vec::new();
    let mut fallbacks = Vec::new();
    let mut tables = Vec::new();
    let mut open = vec![folder.to_owned()];
    // Links may lead round in a circle.
    let mut seen = HashSet::from([FileId::of(folder)]);
    while let Some(folder) = open.pop() {
        for path in entries(&folder) {
            if path.is_dir() && seen.insert(FileId::of(&path)) {
                open.push(path);
            } else if has_extension(&path, &LAYERS) || has_extension(&path, &SHAPEFILE_PARTS) {
                layers.push(path);
            } else if has_extension(&path, &FALLBACK_LAYERS) {
                fallbacks.push(path);
            } else if has_extension(&path, &TABLES) {
                tables.push(path);
            }
        }
    }
    let has_layers = layers.iter().any(|path| has_extension(path, &LAYERS) || has_extension(path, &["shp"]));
    if has_layers {
        layers
    } else if fallbacks.iter().any(|path| has_extension(path, &["gpkg", "gpx", "topojson"])) {
        [layers, fallbacks].concat()
    } else {
        [layers, fallbacks, tables].concat()
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path())
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}
