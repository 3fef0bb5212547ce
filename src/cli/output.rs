//! Writes results. A file is replaced whole or not at all.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use diskcover::Report;
use tempfile::NamedTempFile;

use super::Failure;

/// A file that is known to be writable, and how to render it.
pub struct Output {
    path: PathBuf,
    render: fn(&Report) -> String,
}

impl Output {
    /// Tries the place now, so that a long search does not end in a typo.
    pub fn check(path: &Path) -> Result<Self, Failure> {
        let render: fn(&Report) -> String = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("json") => |report| report.to_json(),
            Some("csv") => |report| report.to_csv(),
            Some("svg") => |report| report.to_svg(),
            _ => return Err(Failure::Extension(path.to_owned())),
        };
        let output = Self { path: path.to_owned(), render };
        let tried = if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { draft_beside(&output.target()) };
        tried.map_err(|error| Failure::Write(path.to_owned(), error.kind().into()))?;
        Ok(output)
    }

    /// The file itself, so that a link to it stays a link.
    fn target(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }

    pub fn write(&self, report: &Report) -> Result<(), Failure> {
        replace(&self.target(), (self.render)(report).as_bytes())
            .map_err(|error| Failure::Write(self.path.clone(), error))
    }
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made as any new file is, rather than for its owner alone.
    tempfile::Builder::new().prefix(".diskcover").make_in(folder, |path| std::fs::File::create_new(path))
}

fn replace(target: &Path, content: &[u8]) -> io::Result<()> {
    let existing = target.metadata().ok();
    // A pipe or a device is written to, not replaced.
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return std::fs::write(target, content);
    }
    let mut draft = draft_beside(target)?;
    draft.as_file_mut().write_all(content)?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

/// A reader that has stopped listening, as `head` does, is no error.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Print(error)),
        _ => Ok(()),
    }
}
