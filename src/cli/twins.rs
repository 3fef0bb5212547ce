//! Notes for a center or a site that stands on a fixed center. The two are taken for one station, which matters only
//! where a point needs several disks.

use std::collections::BTreeSet;

use diskcover::geo_types::Geometry;
use diskcover::{Centers, Covering, Placement, Problem, Solver};

/// The note for given centers, if counting them beside the fixed ones gives another answer. `once` is the answer as it
/// is, unless there was none.
pub fn of_centers(problem: &Problem, centers: &Centers, once: Option<&Covering>, solver: &Solver) -> Option<String> {
    if problem.fold() == 1 || problem.fixed().is_empty() {
        return None;
    }
    let twins = problem.fixed_among(centers);
    let [x, y] = &centers.decimals()[*twins.first()?];
    let indices = || (0..centers.count()).chain(twins.iter().copied());
    let mut doubled = Centers::new(indices().map(|index| centers.decimals()[index].clone()).collect()).ok()?;
    if let Some(ranges) = centers.ranges() {
        doubled = doubled.with_ranges(indices().map(|index| ranges[index].clone()).collect()).ok()?;
    }
    let anywhere = problem.clone().with_placement(Placement::Anywhere);
    let twice = solver.clone().gap(false).verify(&anywhere, &doubled).ok()?;
    let covers_more = |once: &Covering| match (once.covered(), twice.covered()) {
        (Some(once), Some(twice)) => twice.share().lower() > once.share().upper(),
        _ => false,
    };
    if once.is_some_and(|once| twice.radius().upper() >= once.radius().lower() && !covers_more(once)) {
        return None;
    }
    let which = match twins.len() {
        1 => format!("the center at ({x}, {y}) stands on a fixed one, and is taken for the same station"),
        count => format!(
            "{count} centers, the first at ({x}, {y}), stand on fixed ones, and are taken for the same stations"
        ),
    };
    Some(format!(
        "{which}; that changes the answer, so to count a second station there, list it twice among the centers"
    ))
}

/// The note for a search among listed sites, if fixed centers use some of them up.
pub fn of_sites(problem: &Problem) -> Option<String> {
    let Placement::Sites(sites) = problem.placement() else { return None };
    let fixed = problem.fixed_centers().filter(|_| problem.fold() > 1)?;
    let fixed: BTreeSet<_> = fixed.to_floats().iter().map(|center| [center.x, center.y].map(f64::to_bits)).collect();
    let is_taken = |site: &&Geometry| match site {
        Geometry::Point(point) => fixed.contains(&[point.x(), point.y()].map(f64::to_bits)),
        _ => false,
    };
    let taken = sites.region().to_geometry().iter().filter(is_taken).count();
    (taken > 0).then(|| {
        format!(
            "a fixed center stands on {taken} of the sites, and uses each up; to allow a second station \
             there, list the site twice"
        )
    })
}
