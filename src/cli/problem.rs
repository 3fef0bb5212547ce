//! Reads the problem that the arguments state.

use diskcover::{
    Centers, CoordinateSystem, Decimal, Objective, OutputFile, Placement, Problem, Properties, ReadError, Reader,
    Region,
};

use super::args::{Common, Constraints, Sizes};
use super::failure::Failure;
use super::{input, output};

pub struct Stated {
    pub problem: Problem,
    pub system: CoordinateSystem,
    /// Of the sites and of the region's points.
    pub properties: Properties,
}

/// What a search is for, given any radius.
pub fn objective(
    radius: Option<Decimal>,
    count: Option<usize>,
    share: Option<Decimal>,
    sizes: Option<Sizes>,
) -> Objective {
    match (radius, count, share, sizes) {
        (Some(radius), Some(count), ..) => Objective::LargestShare(count, radius),
        (Some(radius), _, Some(share), _) => Objective::FewestForShare(radius, share),
        (Some(radius), ..) => Objective::FewestDisks(radius),
        (.., Some(sizes)) => Objective::LeastScale(sizes.0),
        (_, count, ..) => Objective::LeastRadius(count.unwrap_or_default()),
    }
}

/// The reader of a region that is told of any radius and any column of ranges, whose units may put it on the Earth.
pub fn for_lengths(mut reader: Reader, radius: Option<&str>, range: Option<&str>) -> Reader {
    if let Some(radius) = radius {
        reader = reader.for_radius(radius);
    }
    if let Some(key) = range {
        reader = reader.range(key);
    }
    reader
}

/// The problem without its fixed centers.
pub fn read(
    region: &str,
    radius: Option<&str>,
    objective: impl FnOnce(Option<Decimal>) -> Objective,
    (constraints, common): (&Constraints, &Common),
    outputs: &[OutputFile],
) -> Result<Stated, Failure> {
    let reader = for_lengths(common.reading.reader(), radius, constraints.range.as_deref());
    let (region, system, of_region) = input::region(region, &reader)?;
    output::check_formats(outputs, region.surface())?;
    let objective = objective(input::radius(radius, &region, &system)?);
    let sites = constraints
        .sites
        .as_ref()
        .map(|sites| input::sites(sites, &constraints.sites_reader(&common.reading), &system));
    let (placement, properties) = match sites.transpose()? {
        Some((sites, properties)) => (Placement::Sites(sites), properties),
        None => (constraints.placement(), Properties::default()),
    };
    let problem = Problem::new(region, objective).with_placement(placement).with_fold(constraints.fold.unwrap_or(1));
    Ok(Stated { problem, system, properties: properties.with_region(&of_region) })
}

/// The note for a start with records that the other inputs do not have, since the search will move its centers.
pub fn start_note(problem: &Problem, others: &Properties, start: &Properties) -> Option<&'static str> {
    let is_free = !matches!(problem.placement(), Placement::Sites(_));
    (is_free && !others.includes(start)).then_some(
        "the search may move the centers that it starts from; the columns of each go to the nearest new center",
    )
}

/// Given centers, with their ranges if a key is given. If `may_lack` them, a list without that column has none.
pub fn given_centers(
    argument: &str,
    reader: Reader,
    (key, may_lack): (Option<&String>, bool),
    region: &Region,
    system: &CoordinateSystem,
) -> Result<(Centers, Properties), Failure> {
    match input::centers(argument, &key.into_iter().fold(reader.clone(), Reader::range), region, system) {
        Err(Failure::InFile(_, ReadError::NoColumn { .. })) if may_lack && argument != "-" => {
            input::centers(argument, &reader, region, system)
        }
        read => read,
    }
}
