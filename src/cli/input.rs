//! Turns an argument into a region, centers or a saved result: it is text, a file's name, or `-`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use diskcover::limits::MAX_FILE_BYTES;
use diskcover::{Centers, ReadError, Region, SavedResult, Window};

use super::{Failure, tell};

/// The text of a file or of standard input, and what to call it.
struct Source {
    name: String,
    text: String,
}

impl Source {
    fn read(argument: &str) -> Result<Self, Failure> {
        let name = if argument == "-" { "standard input" } else { argument }.to_owned();
        let unreadable = |error| Failure::Open(name.clone(), error);
        let (reader, size): (Box<dyn Read>, u64) = if argument == "-" {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(argument).map_err(unreadable)?;
            let size = file.metadata().map_err(unreadable)?.len();
            (Box::new(file), size)
        };
        if size > MAX_FILE_BYTES {
            return Err(Failure::TooLarge(name));
        }
        let mut bytes = Vec::with_capacity(size as usize);
        if reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > MAX_FILE_BYTES {
            return Err(Failure::TooLarge(name));
        }
        match decoded(bytes) {
            Ok(text) => Ok(Self { name, text }),
            Err(line) => Err(Failure::Encoding(name, line)),
        }
    }

    fn parse<T>(self, parse: impl FnOnce(&str) -> Result<T, ReadError>) -> Result<T, Failure> {
        parse(&self.text).map_err(|error| Failure::InFile(self.name, error))
    }
}

/// UTF-8, or UTF-16 behind a byte-order mark, whose error is the line at which it breaks. All that is
/// read is ASCII, so the letters of a legacy code page are only marked as unknown.
fn decoded(bytes: Vec<u8>) -> Result<String, usize> {
    let line_after = |bytes: &[u8]| bytes.split(|byte| *byte == b'\n').count();
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            return Ok(
                String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
            );
        }
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| line_after(text.as_bytes()))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(line_after(text.as_bytes())) }
}

fn is_file(argument: &str) -> bool {
    argument == "-" || Path::new(argument).exists()
}

/// Whether an argument that is no file was surely meant as one.
fn looks_like_path(argument: &str) -> bool {
    let has_extension = Path::new(argument)
        .extension()
        .and_then(|extension| extension.to_str())
        .is_some_and(|extension| extension.len() > 1 && extension.chars().all(char::is_alphabetic));
    !argument.contains(['<', '>', '=', '^', ';'])
        && (has_extension
            || argument.starts_with(['/', '~'])
            || argument.starts_with("./")
            || argument.starts_with("../"))
}

/// Text that reads as a region is one, even if a file has that name; `./disk` is the file.
pub fn region(argument: &str, window: Option<Window>) -> Result<Region, Failure> {
    let (region, notes) = match Region::read(argument, window.clone()) {
        Ok(read) => read,
        Err(_) if is_file(argument) || looks_like_path(argument) => Source::read(argument)?.parse(|text| {
            if SavedResult::is_likely(text) && window.is_none() {
                Ok((text.parse::<SavedResult>()?.region().clone(), Vec::new()))
            } else {
                Region::read(text, window)
            }
        })?,
        Err(error) => return Err(error.into()),
    };
    notes.into_iter().for_each(|note| tell("note", note));
    Ok(region)
}

pub fn centers(argument: &str) -> Result<Centers, Failure> {
    let is_text = argument.contains(['(', '[', '{', ',', ' ', '\t', '\n']) && !looks_like_path(argument);
    if is_text && !is_file(argument) {
        argument.parse().map_err(|error| Failure::InFile("the centers".to_owned(), error))
    } else {
        Source::read(argument)?.parse(str::parse)
    }
}

pub fn saved(argument: &str) -> Result<SavedResult, Failure> {
    if !is_file(argument) && !looks_like_path(argument) {
        return Err(Failure::NotSaved(format!("`{argument}`")));
    }
    let source = Source::read(argument)?;
    if SavedResult::is_likely(&source.text) || argument.ends_with(".json") {
        source.parse(str::parse)
    } else {
        Err(Failure::NotSaved(source.name))
    }
}
