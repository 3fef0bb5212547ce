//! Fences as map scanners keep them: each is a name in square brackets, over one pair of coordinates a line.

use super::collector::Collector;
use crate::proof::number::DecimalPoint;
use crate::read::axis_order::orient;
use crate::read::property::Property;
use crate::read::scanner::{Scanner, decimal, ends_line};
use crate::read::system::System;
use crate::read::table::skip_to_content;
use crate::read::{ReadError, TextProblem};

pub fn is_sections(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    next_line(&mut scanner).and_then(|(_, line)| name_in(line)).is_some()
        && next_line(&mut scanner).is_some_and(|(_, line)| pair_in(line).is_some())
}

pub fn read(text: &str, collector: &mut Collector) -> Result<System, ReadError> {
    let mut scanner = Scanner::new(text);
    let mut sections: Vec<(&str, Vec<DecimalPoint>)> = Vec::new();
    while let Some((start, line)) = next_line(&mut scanner) {
        match (name_in(line), pair_in(line), sections.last_mut()) {
            (Some(name), ..) => sections.push((name, Vec::new())),
            (None, Some(pair), Some((_, path))) => path.push(pair),
            _ => return Err(start.error(TextProblem::Expected("a name in square brackets, or two coordinates"))),
        }
    }
    let request = collector.request;
    for (name, path) in sections {
        if !collector.admits(|| vec![Property::text("name", name)]) {
            continue;
        } else if path.is_empty() {
            collector.counts.empty_features += 1;
        } else {
            collector.parts.add_paths(vec![path], request.kind)?;
        }
    }
    if collector.parts.vertices() == 0 {
        return Ok(System::Plane);
    }
    let oriented = orient(&mut collector.parts, None, &request);
    let (system, note) = oriented.map_err(|problem| Scanner::new(text).error(problem))?;
    collector.other_notes.extend(note.into_iter().chain(collector.parts.finish_paths(request.kind)));
    Ok(system)
}

fn next_line<'a>(scanner: &mut Scanner<'a>) -> Option<(Scanner<'a>, &'a str)> {
    skip_to_content(scanner).then(|| (*scanner, scanner.take_while(|c| !ends_line(c)).trim()))
}

/// `[1, 2]` is a point, and no name.
fn name_in(line: &str) -> Option<&str> {
    let name = line.strip_prefix('[')?.strip_suffix(']')?.trim();
    (pair_in(name).is_none() && !name.starts_with('[')).then_some(name)
}

fn pair_in(line: &str) -> Option<DecimalPoint> {
    let mut numbers = line.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty());
    let pair = [decimal(numbers.next()?).ok()?, decimal(numbers.next()?).ok()?];
    numbers.next().is_none().then_some(pair)
}
