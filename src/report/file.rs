//! Writes a report to a file atomically: a temporary file beside it is written in full, and then renamed.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::content::Report;
use super::error::WriteError;
use super::format::Format;

/// A place that is known to be writable, and the format that its extension names.
///
/// ```no_run
/// let file = diskcover::OutputFile::new("cover.svg")?;
/// let covering = diskcover::solve(&"triangle".parse()?, 6)?;
/// file.write(&diskcover::Report::new(&covering))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct OutputFile {
    path: PathBuf,
    format: Format,
}

impl OutputFile {
    /// Tries the place now, so that a long search does not end in a typo. The file is not touched.
    ///
    /// # Errors
    /// If no file can be made there, or the one that is there is read-only. An unknown extension is [`ErrorKind::InvalidInput`], around a [`WriteError`].
    pub fn new(path: impl Into<PathBuf>) -> io::Result<Self> {
        let path = path.into();
        let file = Self { format: Format::of_path(&path).map_err(invalid)?, path };
        if file.path.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        check_writable(&file.target())?;
        // Only the error's kind is kept, since its message names the temporary file, which the user never asked for.
        draft_beside(&file.target()).map_err(|error| error.kind())?;
        Ok(file)
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Writes a report, in place of any file that is there.
    ///
    /// # Errors
    /// If the system refuses, or the format cannot hold the report.
    pub fn write(&self, report: &Report) -> io::Result<()> {
        replace(&self.target(), &report.to_bytes(self.format).map_err(invalid)?)
    }

    /// The path with symbolic links resolved, so that writing replaces the file and not a link to it.
    fn target(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }
}

fn invalid(error: WriteError) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, error)
}

/// Renaming a draft needs no right to the file that it replaces, so that right is tested here.
fn check_writable(target: &Path) -> io::Result<()> {
    let Ok(existing) = target.metadata() else { return Ok(()) };
    if existing.permissions().readonly() {
        Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"))
    } else if existing.is_file() {
        std::fs::File::options().append(true).open(target).map(drop)
    } else {
        Ok(())
    }
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // `File::create_new` gives the usual permissions, whereas `tempfile` would let only the owner read the file.
    tempfile::Builder::new().prefix(".diskcover").make_in(folder, |path| std::fs::File::create_new(path))
}

fn replace(target: &Path, content: &[u8]) -> io::Result<()> {
    let existing = target.metadata().ok();
    // A pipe or a device is written to, not replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return std::fs::write(target, content);
    }
    check_writable(target)?;
    let mut draft = draft_beside(target)?;
    draft.as_file_mut().write_all(content)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}
