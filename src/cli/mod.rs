//! Arguments, files, progress and the exit status. The Python package compiles this module too, for its own copy of the
//! command, and uses what is `pub` here.

pub mod args;
mod bare;
mod failure;
pub mod hint;
mod identity;
pub mod input;
mod loss;
mod output;
mod overwrite;
pub mod problem;
mod progress;
mod terminal;
pub mod twins;

use std::ffi::OsString;
use std::time::Instant;

use diskcover::{
    Covering, Objective, Outcome, OutputFile, Problem, Properties, Recheck, Report, SearchError, Solver, Stage,
    Statement, Summary, Surface, Verdict, VerifyError,
};

use self::args::{Arguments, Command, Common, Solve, Verify};
use self::failure::Failure;
use self::hint::Hint;
use self::overwrite::{Purpose, Run};
use self::problem::Stated;
use self::terminal::note;

/// Runs a command line, whose first word is the program, and returns its exit status.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match Arguments::of(words).command {
        Command::Solve(arguments) => solve(&arguments),
        Command::Verify(arguments) => match &arguments.centers {
            Some(centers) => verify_centers(&arguments, centers),
            None => verify_saved(&arguments),
        },
        Command::Completions { shell } => terminal::print(&Arguments::completions(shell)).map(|()| Outcome::Proved),
    };
    // Scripts rely on these statuses.
    match outcome {
        Ok(Outcome::Proved) => 0,
        Ok(Outcome::Refuted) => 1,
        Ok(Outcome::Undecided) => 3,
        Err(failure) => {
            terminal::error(format_args!("{failure}{}", failure.hint()));
            2
        }
    }
}

/// Checks all that can be checked before any input is read: the precision and the output files.
fn prepare(common: &Common) -> Result<(Solver<'static>, Vec<OutputFile>), Failure> {
    if let Some(threads) = common.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    let solver = common.precision()?.into_iter().fold(Solver::new().gap(common.wants_gap()), Solver::precision);
    let solver = common.gap_time.into_iter().fold(solver, Solver::gap_time);
    let outputs: Vec<_> = common.output.iter().map(|path| output::open(path)).collect::<Result<_, _>>()?;
    overwrite::check_distinct(&outputs)?;
    Ok((solver, outputs))
}

fn solve(arguments: &Solve) -> Result<Outcome, Failure> {
    let Solve { region, radius, count, constraints, common, from, .. } = arguments;
    let started = Instant::now();
    let (solver, outputs) = prepare(common)?;
    let mut inputs = vec![(Purpose::Region, region)];
    inputs.extend(constraints.files().map(|file| (Purpose::Kept, file)));
    inputs.extend(from.iter().map(|start| (Purpose::Start, start)));
    input::check_one_stream(inputs.iter().map(|input| input.1))?;

    if common.reading.filters_centers() && constraints.fixed.is_none() {
        return Err(Failure::NoCentersToPick);
    }

    match (&constraints.range, &constraints.fixed, radius) {
        (Some(_), None, _) => return Err(Failure::RangeWithoutCenters),
        (Some(_), _, None) => return Err(Failure::RangeWithoutRadius),
        _ => {}
    }
    let objective = |radius| problem::objective(radius, *count, arguments.share.clone(), arguments.sizes.clone());
    let Stated { mut problem, system, mut properties } =
        problem::read(region, radius.as_deref(), objective, (constraints, common), &outputs)?;
    if let Some(fixed) = &constraints.fixed {
        let range = (constraints.range.as_ref(), false);
        let (fixed, records) =
            problem::given_centers(fixed, common.reading.centers_reader(), range, problem.region(), &system)?;
        problem = problem.with_fixed(fixed);
        properties = properties.with_fixed(&records);
    }
    twins::of_sites(&problem).into_iter().for_each(note);
    let has_share = arguments.share.is_some() || count.is_some() && radius.is_some();
    note_unused_weights(common, has_share);
    let mut solver = solver.seed(arguments.seed).method(arguments.method.into()).route(arguments.route);
    let given = properties.clone();
    for start in from {
        let (centers, records) = input::centers(start, &common.reading.plain_reader(), problem.region(), &system)?;
        solver = solver.start_from(centers);
        problem::start_note(&problem, &given, &records).into_iter().for_each(note);
        properties = properties.with_start(&records);
    }
    Run {
        inputs,
        problem: &problem,
        properties: &given,
        is_search: true,
        has_share,
        has_route: arguments.route,
        common,
    }
    .check(&outputs)?;
    let time_left = arguments.time.map(|time| time.saturating_sub(started.elapsed()));
    let solver = time_left.into_iter().fold(solver, Solver::time);

    let covering =
        progress::watch(solver, Stage::Search, |solver| solver.solve(&problem)).map_err(|error| match error {
            SearchError::Start { index, .. } => Failure::Start(from[index].clone(), error),
            _ => Failure::Search(error),
        })?;
    let report = report_of(&covering, common, &properties, arguments.route);
    publish(&report, Summary::new(&report).named(region).with_centers(), &covering, common, &outputs)?;
    Ok(covering.outcome())
}

fn verify_centers(arguments: &Verify, centers: &String) -> Result<Outcome, Failure> {
    let Verify { region, radius, constraints, common, .. } = arguments;
    let (solver, outputs) = prepare(common)?;
    let mut inputs = vec![(Purpose::Region, region), (Purpose::Kept, centers)];
    inputs.extend(constraints.files().map(|file| (Purpose::Kept, file)));
    input::check_one_stream(inputs.iter().map(|input| input.1))?;

    if arguments.covered && radius.is_none() && constraints.range.is_none() {
        return Err(VerifyError::ShareWithoutRadius.into());
    }
    let objective = |radius: Option<_>| radius.map_or(Objective::LeastRadius(0), Objective::FewestDisks);
    let Stated { mut problem, system, mut properties } =
        problem::read(region, radius.as_deref(), objective, (constraints, common), &outputs)?;
    // With a radius, either list may do without ranges, as long as the other has them.
    let key = constraints.range.as_ref();
    let mut may_lack = false;
    if let Some(fixed) = &constraints.fixed {
        let (fixed, records) = problem::given_centers(
            fixed,
            common.reading.plain_reader(),
            (key, radius.is_some()),
            problem.region(),
            &system,
        )?;
        may_lack = radius.is_some() && fixed.ranges().is_some();
        problem = problem.with_fixed(fixed);
        properties = properties.with_fixed(&records);
    }
    let (centers, records) =
        problem::given_centers(centers, common.reading.centers_reader(), (key, may_lack), problem.region(), &system)?;
    properties = properties.with_centers(&records);
    if radius.is_some() && centers.ranges().is_some() && (may_lack || constraints.fixed.is_none()) {
        note(format_args!("every center has its own range, so no disk takes --radius"));
    }
    note_unused_weights(common, arguments.covered);
    Run {
        inputs,
        problem: &problem,
        properties: &properties,
        is_search: false,
        has_share: arguments.covered,
        has_route: false,
        common,
    }
    .check(&outputs)?;

    let solver = input::for_claim(solver.covered(arguments.covered), radius.as_deref(), &system);
    let (checked, twins) = progress::watch(solver, Stage::Proof, |solver| {
        let checked = solver.verify(&problem, &centers);
        let twins = twins::of_centers(&problem, &centers, checked.as_ref().ok(), solver);
        (checked, twins)
    });
    twins.into_iter().for_each(note);
    let covering = checked?;
    let report = report_of(&covering, common, &properties, false);
    publish(&report, Summary::new(&report).named(region), &covering, common, &outputs)?;
    if let Some(misplaced) = covering.misplaced().filter(|_| common.json) {
        let verb = if misplaced.is_proved { "is not" } else { "could not be proved to be" };
        note(format_args!(
            "center {} {verb} where centers must be, so the result does not say that they are",
            misplaced.index + 1
        ));
    }
    Ok(covering.outcome())
}

fn verify_saved(arguments: &Verify) -> Result<Outcome, Failure> {
    let Verify { region: file, radius, constraints, common, .. } = arguments;
    let (solver, outputs) = prepare(common)?;
    let saved = input::saved(file)?;
    if common.reading.is_given() {
        return Err(Failure::OptionOnSaved);
    } else if constraints.is_given() {
        return Err(Failure::ConstraintOnSaved);
    } else if radius.is_some() && saved.centers().ranges().is_some() {
        return Err(Failure::RadiusOnRanges);
    }
    output::check_formats(&outputs, saved.problem().surface())?;
    let system = saved.region().surface().into();
    let claim = input::radius(radius.as_deref(), saved.region(), &system)?;
    let problem =
        claim.clone().map(Objective::FewestDisks).into_iter().fold(saved.problem().clone(), Problem::with_objective);
    let properties = saved.properties();
    Run {
        inputs: vec![(Purpose::Recheck, file)],
        problem: &problem,
        properties: &properties,
        is_search: false,
        has_share: arguments.covered,
        has_route: true,
        common,
    }
    .check(&outputs)?;

    let solver = input::for_claim(solver.covered(arguments.covered), radius.as_deref(), &system);
    let recheck = progress::watch(solver, Stage::Proof, |solver| solver.recheck(&saved, claim.as_ref()))?;
    if !recheck.holds() {
        overwrite::check_unconfirmed(&outputs, file)?;
    }
    let report = report_of(&recheck.covering, common, &properties, saved.has_route());
    publish(&report, Summary::new(&report).with_recheck(&recheck), &recheck.covering, common, &outputs)?;
    note_findings(&recheck, common);
    Ok(recheck.outcome())
}

fn report_of<'a>(covering: &'a Covering, common: &Common, properties: &Properties, has_route: bool) -> Report<'a> {
    let report = Report::new(covering).with_properties(properties);
    let report = if has_route { report.with_route() } else { report };
    let report = if common.points { report.with_points() } else { report };
    if common.zones { report.with_zones() } else { report }
}

/// Prints the result and writes the files. One that fails does not keep the others from being tried.
fn publish(
    report: &Report,
    summary: Summary,
    covering: &Covering,
    common: &Common,
    outputs: &[OutputFile],
) -> Result<(), Failure> {
    let written: Vec<_> = outputs.iter().map(|file| output::write(file, report)).collect();
    if common.json { terminal::print(&report.to_json()) } else { terminal::print_summary(summary) }?;
    if !covering.is_tight() {
        let width = covering.radius().relative_width();
        note(format_args!(
            "the bracket holds, but its relative width is {width:.1e}, more than was asked: precision or work ran out"
        ));
    }
    if (common.zones || common.points) && !is_single_and_equal(covering) {
        note(format_args!(
            "zones and characteristic points are those of the nearest center, whatever the fold and the sizes"
        ));
    }
    if is_claim_undecided(covering) {
        note_undecided(covering);
    }
    written.into_iter().collect()
}

fn note_unused_weights(common: &Common, has_share: bool) {
    if common.reading.weight.is_some() && !has_share {
        note(format_args!("weights count only in a share, and every point is to be covered here"));
    }
}

fn is_single_and_equal(covering: &Covering) -> bool {
    covering.problem().fold() == 1 && covering.centers().sizes().or(covering.centers().ranges()).is_none()
}

fn is_claim_undecided(covering: &Covering) -> bool {
    covering.claim().is_some_and(|claim| claim.verdict == Verdict::Undecided)
}

fn note_findings(recheck: &Recheck, common: &Common) {
    if common.json && !recheck.holds() {
        recheck.findings().into_iter().for_each(|(_, finding)| note(format_args!("the file {finding}")));
    }
    let is_bound =
        |statement: &Statement| matches!(statement, Statement::Optimum | Statement::Fewest | Statement::Most);
    if recheck.undecided.iter().any(is_bound) && recheck.covering.misplaced().is_none() {
        note(format_args!("the proof of a bound on the optimum takes more work to check than is allowed"));
    }
    if !recheck.undecided.iter().all(is_bound) && !is_claim_undecided(&recheck.covering) {
        note_undecided(&recheck.covering);
    }
}

fn note_undecided(covering: &Covering) {
    let way_out = if covering.region().surface() == Surface::Earth {
        "distances on the Earth are known to about a micrometre"
    } else if !is_single_and_equal(covering) {
        "a tie cannot be decided for backup cover or unequal disks"
    } else if covering.precision().digits().is_none() {
        "--exact decides more, and every tie on a polygon"
    } else {
        "more --digits may decide it, unless it is a tie"
    };
    note(format_args!("that is too close to call at this precision; {way_out}"));
}
