//! The files of a zip archive or of a folder. They and all archives nested in them share one limit on unpacked size.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use miniz_oxide::inflate::decompress_to_vec_with_limit;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord, ZipSliceArchive};

use super::encoding::CodePage;
use super::stream::read_file;
use crate::limits::{MAX_BUNDLED_FILES, MAX_FILE_BYTES};
use crate::read::{FileError, ReadError};

/// How a zip archive starts: with a member, or with its end if it has none.
const ZIP_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"PK\x05\x06"];

/// The code page of the names in a zip archive that are not UTF-8.
const ZIP_CODE_PAGE: u16 = 437;

/// A message shows this many characters of a path.
const MAX_SHOWN_PATH: usize = 80;

type Archive<'a> = ZipSliceArchive<&'a [u8]>;

pub struct Member<'a> {
    pub name: PathBuf,
    place: Place<'a>,
}

enum Place<'a> {
    File(PathBuf),
    Zipped(&'a Archive<'a>, ZipFileHeaderRecord<'a>),
    /// A folder that is not entered, or a pipe or a device, whose reading might never end.
    Closed,
}

/// What is left of the limits. A zip bomb passes them long before it fills the memory.
pub struct UnpackBudget {
    bytes: Cell<u64>,
    files: Cell<usize>,
}

pub struct Bundle<'a> {
    /// By name in lower case.
    members: BTreeMap<OsString, Vec<Member<'a>>>,
    budget: &'a UnpackBudget,
}

impl From<rawzip::Error> for FileError {
    fn from(error: rawzip::Error) -> Self {
        Self::Zip(error.to_string())
    }
}

impl UnpackBudget {
    pub fn new() -> Self {
        Self { bytes: Cell::new(MAX_FILE_BYTES), files: Cell::new(MAX_BUNDLED_FILES) }
    }

    fn spend(&self, bytes: u64) -> Result<(), FileError> {
        self.bytes.get().checked_sub(bytes).map(|left| self.bytes.set(left)).ok_or(FileError::TooLarge)
    }

    fn count_file(&self) -> Result<(), FileError> {
        self.files.get().checked_sub(1).map(|left| self.files.set(left)).ok_or(FileError::TooManyFiles)
    }
}

impl<'a> Bundle<'a> {
    pub fn empty(budget: &'a UnpackBudget) -> Self {
        Self { members: BTreeMap::new(), budget }
    }

    fn add(&mut self, name: PathBuf, place: Place<'a>) {
        self.members.entry(name.as_os_str().to_ascii_lowercase()).or_default().push(Member { name, place });
    }

    pub fn with_zip<T>(
        bytes: &[u8],
        budget: &UnpackBudget,
        work: impl FnOnce(&Bundle) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let archive = ZipArchive::from_slice(bytes).map_err(FileError::from)?;
        let mut bundle = Bundle::empty(budget);
        for record in archive.entries() {
            let record = record.map_err(FileError::from)?;
            budget.count_file()?;
            let name = zipped_name(record.file_path().as_bytes());
            if !name.ends_with('/') {
                bundle.add(name.trim_start_matches('/').into(), Place::Zipped(&archive, record));
            }
        }
        work(&bundle)
    }

    /// The files of a folder itself, without its subfolders.
    pub fn beside(folder: &Path, budget: &'a UnpackBudget) -> Result<Self, FileError> {
        let mut bundle = Self::empty(budget);
        for entry in folder.read_dir()? {
            let entry = entry?;
            bundle.add(entry.file_name().into(), Place::File(entry.path()));
        }
        Ok(bundle)
    }

    /// The files of a folder, at any depth. Links to folders are not followed, so none can loop.
    pub fn of_folder(root: &Path, budget: &'a UnpackBudget) -> Result<Self, ReadError> {
        let root = root.canonicalize().map_err(FileError::from)?;
        let mut bundle = Self::empty(budget);
        let mut unlisted = bundle.list(&root, Path::new(""))?;
        while let Some(folder) = unlisted.pop() {
            unlisted.extend(bundle.list(&root, &folder).map_err(|error| blame(&folder, error.into()))?);
        }
        Ok(bundle)
    }

    /// Adds the files of one folder under the root, and returns its subfolders.
    fn list(&mut self, root: &Path, folder: &Path) -> Result<Vec<PathBuf>, FileError> {
        let mut subfolders = Vec::new();
        for entry in root.join(folder).read_dir()? {
            let entry = entry?;
            self.budget.count_file()?;
            let name = folder.join(entry.file_name());
            let path = entry.path();
            let is_link = entry.file_type()?.is_symlink();
            match path.metadata() {
                Ok(target) if target.is_dir() && !is_link && !is_hidden(&name) => subfolders.push(name),
                // What it leads to is listed under its own name.
                Ok(target) if target.is_dir() && is_link && path.canonicalize()?.starts_with(root) => {}
                Ok(target) if !target.is_file() => self.add(name, Place::Closed),
                // A broken link is an error once it is read.
                _ => self.add(name, Place::File(path)),
            }
        }
        Ok(subfolders)
    }

    pub fn budget(&self) -> &'a UnpackBudget {
        self.budget
    }

    /// In the order of their names.
    pub fn members(&self) -> impl Iterator<Item = &Member<'a>> {
        self.members.values().flatten()
    }

    /// The member of this name in any letter case, but of the same stem if there is one.
    pub fn find(&self, name: &Path) -> Option<&Member<'a>> {
        let alike = self.members.get(&name.as_os_str().to_ascii_lowercase())?;
        alike.iter().min_by_key(|member| member.name.file_stem() != name.file_stem())
    }

    /// The content of the member that differs from a name by its extension, if there is one.
    pub fn sibling(&self, name: &Path, extension: &str) -> Result<Option<Vec<u8>>, ReadError> {
        let member = self.find(&name.with_extension(extension));
        member.map(|member| self.read(member).map_err(|error| member.blame(error.into()))).transpose()
    }

    /// Up to so many of a member's first bytes, unchecked. There are none if it cannot be read.
    pub fn head(&self, member: &Member, count: usize) -> Vec<u8> {
        let mut head = Vec::new();
        match &member.place {
            Place::File(path) => _ = File::open(path).and_then(|file| file.take(count as u64).read_to_end(&mut head)),
            Place::Zipped(archive, record) => {
                let packed = archive.get_entry(record.wayfinder()).map_or(&[][..], |entry| entry.data());
                head = match record.compression_method() {
                    CompressionMethod::STORE => packed[..packed.len().min(count)].to_vec(),
                    _ => decompress_to_vec_with_limit(packed, count).unwrap_or_else(|unfinished| unfinished.output),
                };
            }
            Place::Closed => {}
        }
        // Members may share their packed bytes, so heads count too.
        if self.budget.spend(head.len() as u64).is_ok() { head } else { Vec::new() }
    }

    pub fn read(&self, member: &Member) -> Result<Vec<u8>, FileError> {
        match &member.place {
            Place::File(path) => {
                let bytes = read_file(path, self.budget.bytes.get())?;
                self.budget.spend(bytes.len() as u64).map(|()| bytes)
            }
            Place::Zipped(archive, record) => {
                // Members may share their packed bytes, so those count too.
                self.budget.spend(record.uncompressed_size_hint().max(record.compressed_size_hint()))?;
                unpack(archive, record)
            }
            Place::Closed => Err(io::Error::other("it is no regular file").into()),
        }
    }
}

impl Member<'_> {
    pub fn is_file(&self) -> bool {
        !matches!(self.place, Place::Closed)
    }

    pub fn blame(&self, error: ReadError) -> ReadError {
        blame(&self.name, error)
    }
}

/// Names the file that an error is in, after any archive that holds that file.
fn blame(path: &Path, error: ReadError) -> ReadError {
    match error {
        ReadError::Region(_) | ReadError::Centers(_) => error,
        ReadError::InMember { .. } if path.extension().is_some_and(|own| own.eq_ignore_ascii_case("shp")) => error,
        _ => ReadError::InMember { name: shown(path), error: Box::new(error) },
    }
}

pub fn is_zip(bytes: &[u8]) -> bool {
    ZIP_SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_none_or(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// A path, short and safe enough for a message. Its end is kept, as that names the file.
pub fn shown(path: &Path) -> String {
    let text = path.to_string_lossy().replace(char::is_control, "\u{fffd}");
    match text.char_indices().nth_back(MAX_SHOWN_PATH - 1) {
        Some((start, _)) if start > 0 => format!("...{}", &text[start..]),
        _ => text,
    }
}

/// Many archives hold UTF-8 without the flag that says so, and Windows may part folders by backslashes.
fn zipped_name(bytes: &[u8]) -> String {
    let code_page = CodePage::numbered(ZIP_CODE_PAGE).filter(|_| str::from_utf8(bytes).is_err());
    code_page.unwrap_or(CodePage::Unstated).decode(bytes).replace('\\', "/")
}

/// Never yields more than the size that the record states.
fn unpack(archive: &Archive, record: &ZipFileHeaderRecord) -> Result<Vec<u8>, FileError> {
    let packed = archive.get_entry(record.wayfinder())?.data();
    let size = record.uncompressed_size_hint() as usize;
    let bytes = match record.compression_method() {
        _ if record.flags().is_encrypted() => return Err(FileError::Packing),
        CompressionMethod::STORE => Some(packed.to_vec()),
        CompressionMethod::DEFLATE => decompress_to_vec_with_limit(packed, size).ok(),
        _ => return Err(FileError::Packing),
    };
    bytes.filter(|bytes| bytes.len() == size && rawzip::crc32(bytes) == record.crc32()).ok_or(FileError::Checksum)
}
