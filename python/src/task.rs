//! A call in two steps: reading its input, and then the long work. Python gives the notes in between.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use diskcover::{
    Centers, Covering, Decimal, Method, Objective, OutputFile, Placement, Precision, Problem, Properties, Reader,
    SavedResult, Solver, Surface,
};
use pyo3::prelude::*;

use crate::clearance::with_clear_centers;
use crate::cli::{args, input, problem, twins};
use crate::facts::Facts;
use crate::floats::{self, Floats};
use crate::plan::Plan;
use crate::reading::{self, Reading};
use crate::refusal::Refusal;
use crate::request::{Input, Number, Request};
use crate::worker::{self, Observer};

#[pyclass(frozen, module = "diskcover._native")]
pub struct Task {
    request: Request,
    solver: Solver<'static>,
    problem: Problem,
    work: Work,
    properties: Properties,
    reading: Reading,
}

enum Work {
    Solve,
    Verify(Centers),
    /// With any further claim.
    Recheck(Box<SavedResult>, Option<Decimal>),
}

#[pymethods]
impl Task {
    #[new]
    fn new(py: Python, request: Request) -> PyResult<Self> {
        worker::run(py, request.threads, || Self::read(request))
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.reading.notes.clone()
    }

    #[getter]
    fn map_code(&self) -> Option<u32> {
        self.reading.system.map_code()
    }

    #[getter]
    fn is_converted(&self) -> bool {
        self.reading.is_converted
    }

    /// The plan, what is proved about it, and any exception that ended the work early.
    fn run(&self, py: Python, on_progress: Option<Py<PyAny>>) -> PyResult<(Plan, Facts, Option<PyErr>)> {
        let work = |observer: Observer| self.finish(observer);
        let ((plan, facts), stop) = worker::run_observed(py, self.request.threads, on_progress.as_ref(), work)?;
        Ok((plan, facts, stop))
    }
}

impl Task {
    fn read(mut request: Request) -> Result<Self, Refusal> {
        let started = Instant::now();
        let mut solver = solver_of(&request)?;
        let time = parsed("time", &request.time, args::seconds)?;
        let open = |path| OutputFile::new(path).map_err(|error| Refusal::of_output(path, error));
        let outputs: Vec<_> = request.outputs.iter().map(|path| open(path.as_path())).collect::<Result<_, _>>()?;
        let mut reading = Reading::new(&request)?;
        let read = if request.is_saved { read_saved } else { read_problem };
        let (problem, work, mut properties) = read(&mut request, &mut reading)?;
        outputs.iter().try_for_each(|output| output.format().check(problem.surface()))?;
        solver = input::for_claim(solver, request.radius.as_ref().map(|radius| &radius.text[..]), &reading.system);
        let given = properties.clone();
        for start in &mut request.starts {
            let (centers, records) = reading.centers("from_", start, problem.region(), false)?;
            solver = solver.start_from(centers);
            reading.notes.extend(problem::start_note(&problem, &given, &records).map(str::to_owned));
            properties = properties.with_start(&records);
        }
        if matches!(work, Work::Solve) {
            reading.notes.extend(twins::of_sites(&problem));
        }
        let time_left = time.map(|time: Duration| time.saturating_sub(started.elapsed()));
        let solver = time_left.into_iter().fold(solver, Solver::time);
        Ok(Self { request, solver, problem, work, properties, reading })
    }

    fn finish(&self, observer: Observer) -> Result<(Plan, Facts), Refusal> {
        let solver = self.solver.clone().observe(observer);
        let mut note = None;
        let (covering, recheck) = match &self.work {
            Work::Solve => {
                let found = solver.solve(&self.problem)?;
                let set = self.request.sites.as_ref().unwrap_or(&self.request.region);
                (with_clear_centers(&found, set.has_floats).unwrap_or(found), None)
            }
            Work::Verify(centers) => {
                let checked = solver.verify(&self.problem, centers);
                note = twins::of_centers(&self.problem, centers, checked.as_ref().ok(), &solver);
                match (checked, &note) {
                    (Err(error), Some(note)) => return Err(Refusal::Input(format!("{error}: {note}"))),
                    (checked, _) => (checked?, None),
                }
            }
            Work::Recheck(saved, claim) => {
                let recheck = solver.recheck(saved, claim.as_ref())?;
                (recheck.covering.clone(), Some(recheck))
            }
        };
        let floats = self.floats(&covering);
        let rounding = floats::rounding(&covering, self.problem.placement(), floats);
        // The best of an interrupted search is proved in full, and so it is for the floats.
        let observer: Observer =
            if matches!(self.work, Work::Solve) { &|_| ControlFlow::Continue(()) } else { observer };
        let in_floats = floats::needs_second_proof(&covering, self.problem.placement(), rounding)
            .then(|| floats::prove(&covering, self.problem.placement(), floats, observer))
            .transpose()?;
        let Request { route, points, zones, .. } = self.request;
        let has_route = route || matches!(&self.work, Work::Recheck(saved, _) if saved.has_route());
        let plan = Plan { covering, properties: self.properties.clone(), has_route, points, zones };
        let facts = Facts::of(&plan, &self.problem, rounding, in_floats.as_ref(), recheck.as_ref(), note);
        Ok((plan, facts))
    }

    fn floats(&self, covering: &Covering) -> Floats {
        let request = &self.request;
        let is_float = |number: &Option<Number>| number.as_ref().is_some_and(|number| number.is_float);
        let has_floats = |input: &Input| input.has_floats || input.values.is_some();
        let radius = is_float(&request.radius);
        // A disk without a range of its own has the radius for one.
        let ranges = |centers: Option<&Centers>, input: &Option<Input>| {
            if centers.and_then(Centers::ranges).is_some() { input.as_ref().is_some_and(has_floats) } else { radius }
        };
        let given = if let Work::Verify(centers) = &self.work { Some(centers) } else { None };
        Floats {
            region: request.region.has_floats,
            weights: has_floats(&request.region),
            sites: request.sites.as_ref().is_some_and(|sites| sites.has_floats),
            radius,
            sizes: is_float(&request.sizes),
            fixed_ranges: covering.fixed_count() > 0 && ranges(self.problem.fixed_centers(), &request.fixed),
            new_ranges: ranges(given, &request.centers),
        }
    }
}

/// A number as the command reads it.
fn parsed<T, E: std::fmt::Display>(
    keyword: &str,
    number: &Option<Number>,
    parse: fn(&str) -> Result<T, E>,
) -> Result<Option<T>, Refusal> {
    number.as_ref().map(|number| parse(&number.text).map_err(|cause| Refusal::of(keyword, cause))).transpose()
}

fn solver_of(request: &Request) -> Result<Solver<'static>, Refusal> {
    let digits = request.digits.or(request.exact.then_some(args::DEFAULT_DIGITS));
    let precision = digits.map(Precision::exact).or(request.tolerance.map(Precision::relative)).transpose()?;
    let solver = Solver::new()
        .seed(request.seed)
        .method(if request.paper { Method::Paper } else { Method::default() })
        .route(request.route)
        .covered(request.covered)
        .gap(request.gap);
    let solver = parsed("gap_time", &request.gap_time, args::seconds)?.into_iter().fold(solver, Solver::gap_time);
    Ok(precision.into_iter().fold(solver, Solver::precision))
}

fn objective_of(request: &Request, radius: Option<Decimal>) -> Result<Objective, Refusal> {
    let share = parsed("share", &request.share, args::share)?;
    let sizes = parsed("sizes", &request.sizes, args::sizes)?;
    Ok(problem::objective(radius, request.count, share, sizes))
}

fn read_problem(request: &mut Request, reading: &mut Reading) -> Result<(Problem, Work, Properties), Refusal> {
    let surface = request.geographic.then_some(Surface::Earth).or(request.planar.then_some(Surface::Plane));
    let reader = surface.into_iter().fold(reading.reader(&request.region)?, Reader::surface);
    let reader = parsed("window", &request.window, args::window)?.into_iter().fold(reader, Reader::window);
    let range = request.centers.iter().chain(&request.fixed).find_map(|given| given.key.as_deref());
    let reader = problem::for_lengths(reader, request.radius.as_ref().map(|radius| &radius.text[..]), range);
    let (region, of_region) = reading.region(&mut request.region, reader)?;
    let radius = request.radius.as_ref().map(|radius| reading.radius(&radius.text, region.surface())).transpose()?;
    let (placement, properties) = match request.sites.as_mut().map(|sites| reading.sites(sites)).transpose()? {
        Some((sites, properties)) => (Placement::Sites(sites), properties),
        None => (if request.inside { Placement::Inside } else { Placement::Anywhere }, Properties::default()),
    };
    let mut properties = properties.with_region(&of_region);
    // In a check with a radius, either list may do without ranges, as long as the other has them.
    let may_lack = radius.is_some() && request.centers.is_some();
    let mut problem =
        Problem::new(region, objective_of(request, radius)?).with_placement(placement).with_fold(request.fold);
    if let Some(fixed) = &mut request.fixed {
        let (fixed, records) = reading.centers("fixed", fixed, problem.region(), may_lack)?;
        problem = problem.with_fixed(fixed);
        properties = properties.with_fixed(&records);
    }
    let Some(centers) = &mut request.centers else { return Ok((problem, Work::Solve, properties)) };
    let may_lack = may_lack && problem.fixed_centers().is_some_and(|fixed| fixed.ranges().is_some());
    let (centers, records) = reading.centers("centers", centers, problem.region(), may_lack)?;
    Ok((problem, Work::Verify(centers), properties.with_centers(&records)))
}

fn read_saved(request: &mut Request, reading: &mut Reading) -> Result<(Problem, Work, Properties), Refusal> {
    let saved = reading::saved(&mut request.region)?;
    if request.radius.is_some() && saved.centers().ranges().is_some() {
        return Err(Refusal::of("radius", "the result's disks have their own ranges"));
    }
    let surface = saved.problem().surface();
    reading.system = surface.into();
    let claim = request.radius.as_ref().map(|radius| reading.radius(&radius.text, surface)).transpose()?;
    let problem = saved.problem().clone();
    let properties = saved.properties();
    Ok((problem, Work::Recheck(saved.into(), claim), properties))
}
