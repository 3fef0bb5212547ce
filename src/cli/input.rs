//! Turns an argument into a radius, a region, centers or a saved result: it is text, a file's name, or `-`.

use std::path::Path;

use diskcover::{
    Centers, CoordinateSystem, Decimal, FileError, Properties, ReadError, ReadNote, Reader, Region, SavedResult, Sites,
    Solver, Source, Surface,
};

use super::failure::Failure;
use super::hint::{Hint, for_sites};
use super::terminal::note;

/// Reads the file that an argument names, or standard input, and names it in any failure.
fn from_file<T>(argument: &str, read: impl FnOnce(Source) -> Result<T, ReadError>) -> Result<T, Failure> {
    let (name, source) = match argument {
        "-" => ("standard input", Source::StandardInput),
        path => (path, Source::Path(Path::new(path))),
    };
    read(source).map_err(|error| match error {
        ReadError::File(error @ FileError::Io(..)) => Failure::Open(name.to_owned(), error),
        ReadError::NotSaved => Failure::NotSaved(name.to_owned()),
        _ => Failure::InFile(name.to_owned(), error),
    })
}

pub fn is_file(argument: &str) -> bool {
    argument == "-" || Path::new(argument).exists()
}

/// Whether an argument that is no file was surely meant as one.
pub fn looks_like_path(argument: &str) -> bool {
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
pub fn region(argument: &str, reader: &Reader) -> Result<(Region, CoordinateSystem, Properties), Failure> {
    let (region, system, properties, notes) = match reader.region_with_properties(argument) {
        Ok(read) => read,
        Err(_) if is_file(argument) || looks_like_path(argument) => {
            from_file(argument, |file| reader.region_with_properties(file))?
        }
        Err(error) => return Err(error.into()),
    };
    notes.into_iter().for_each(tell);
    Ok((region, system, properties))
}

/// As `region`, text comes before a file of that name.
pub fn sites(argument: &str, reader: &Reader, system: &CoordinateSystem) -> Result<(Sites, Properties), Failure> {
    let (sites, properties, notes) = match reader.sites_in(system, argument) {
        Ok(read) => read,
        Err(_) if is_file(argument) || looks_like_path(argument) => {
            from_file(argument, |file| reader.sites_in(system, file))
                .map_err(|failure| Failure::Sites(failure.into()))?
        }
        Err(error) => return Err(Failure::Sites(Failure::from(error).into())),
    };
    notes.into_iter().for_each(|choice| note(format_args!("the sites: {choice}{}", for_sites(choice.hint()))));
    Ok((sites, properties))
}

pub fn centers(
    argument: &str,
    reader: &Reader,
    region: &Region,
    system: &CoordinateSystem,
) -> Result<(Centers, Properties), Failure> {
    let is_text = argument.contains(['(', '[', '{', ',', ' ', '\t', '\n']) && !looks_like_path(argument);
    let (centers, properties, notes) = if is_text && !is_file(argument) {
        reader
            .centers_with_properties(system, argument)
            .map_err(|error| Failure::InFile("the centers".to_owned(), error))
    } else {
        from_file(argument, |file| reader.centers_with_properties(system, file))
    }?;
    notes.into_iter().chain(ReadNote::of_centers(&centers, region)).for_each(tell);
    Ok((centers, properties))
}

pub fn radius(text: Option<&str>, region: &Region, system: &CoordinateSystem) -> Result<Option<Decimal>, Failure> {
    let Some(text) = text else { return Ok(None) };
    let radius = system.parse_length(text).map_err(|error| Failure::Radius(text.to_owned(), error))?;
    radius_note(text, &radius, region.surface()).into_iter().for_each(note);
    Ok(Some(radius))
}

/// What a radius was taken for, unless that is what was written.
pub fn radius_note(text: &str, radius: &Decimal, surface: Surface) -> Option<String> {
    let text = text.trim();
    if surface.parse_length(text).is_err() {
        Some(format!("the radius {text} is {radius} in the unit of the region's map"))
    } else if CoordinateSystem::from(surface).parse_fraction(text).is_some() {
        Some(format!(
            "the radius {text} is rounded to {radius}, which shares and counts are about; `verify` decides its claim for the fraction itself"
        ))
    } else {
        None
    }
}

/// The solver for a claimed radius, which is decided as a fraction if it does not end in decimals.
pub fn for_claim<'a>(solver: Solver<'a>, radius: Option<&str>, system: &CoordinateSystem) -> Solver<'a> {
    match radius.and_then(|text| system.parse_fraction(text)) {
        Some((numerator, denominator)) => solver.fraction(numerator, denominator),
        None => solver,
    }
}

/// Standard input can be read only once.
pub fn check_one_stream<'a>(arguments: impl IntoIterator<Item = &'a String>) -> Result<(), Failure> {
    if arguments.into_iter().filter(|argument| *argument == "-").count() > 1 {
        Err(Failure::InputTwice)
    } else {
        Ok(())
    }
}

pub fn saved(argument: &str) -> Result<SavedResult, Failure> {
    if !is_file(argument) && !looks_like_path(argument) {
        return Err(Failure::NotSaved(format!("`{argument}`")));
    }
    from_file(argument, |file| SavedResult::read(file))
}

fn tell(choice: ReadNote) {
    note(format_args!("{choice}{}", choice.hint()));
}
