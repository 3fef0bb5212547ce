//! The result as text for people.

use std::fmt::{self, Display, Write};

use geo_types::Coord;

use super::content::Report;
use super::extent;
use super::labels::{Labels, exact_percent, in_full, labels, measure_name, rounded, spell_length};
use super::saved::Recheck;
use crate::geometry::CharacteristicPoint;
use crate::proof::number::Decimal;
use crate::proof::optimum::Proof;
use crate::proof::{Covered, Covering, Misplaced, Objective, Outcome, Placement, Radii, Statement, Surface, Verdict};

/// A list is cut after this many lines, so that it does not flood a terminal. The files hold all of it.
const MAX_LINES: usize = 200;

/// A region's name is cut after this many characters, so that its line fits in 80 columns.
const NAME_LENGTH: usize = 68;

/// Why a part of a [`Summary`] stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emphasis {
    /// A main figure.
    Strong,
    /// What is proved.
    Good,
    /// What is undecided.
    Doubtful,
    /// What is refuted.
    Bad,
    /// The count of the lines that a list leaves out.
    Omission,
}

/// A report as lines of text: what is proved, and then any lists. [`Display`] gives it without emphasis.
///
/// ```
/// use diskcover::{Report, Summary};
/// let covering = diskcover::solve(&"rect:6,8".parse()?, 1)?;
/// let text = Summary::new(&Report::new(&covering)).with_centers().to_string();
/// assert!(text.starts_with("region   rect:6,8\nread as  1 area of size 48, in the plane, 6 by 8\ndisks    1\n"));
/// assert!(text.ends_with("centers\n   3   4\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Summary<'a> {
    report: &'a Report<'a>,
    name: Option<&'a str>,
    lists_centers: bool,
    recheck: Option<&'a Recheck>,
}

/// Marks up a part of the text.
type Marker<'a> = &'a dyn Fn(Emphasis, &str) -> String;

impl<'a> Summary<'a> {
    /// A summary that lists the report's points and zones, if it has them.
    pub fn new(report: &'a Report<'a>) -> Self {
        Self { report, name: None, lists_centers: false, recheck: None }
    }

    /// Calls the region by this name, such as its file's, in place of its text.
    pub fn named(self, name: &'a str) -> Self {
        Self { name: Some(name), ..self }
    }

    /// Also lists the first 200 centers.
    pub fn with_centers(self) -> Self {
        Self { lists_centers: true, ..self }
    }

    /// Also says how a saved result fared.
    pub fn with_recheck(self, recheck: &'a Recheck) -> Self {
        Self { recheck: Some(recheck), ..self }
    }

    /// The text, with each part that stands out passed through `mark`.
    pub fn marked(&self, mark: impl Fn(Emphasis, &str) -> String) -> String {
        let covering = self.report.covering;
        let name = self.name.map_or_else(|| shortened(&covering.region().to_string()), shortened);
        let mut text = format!("region   {name}\nread as  {}\n", extent::describe(covering.region()))
            + &proved_lines(covering, &mark);
        if let Some(length) = self.report.route_length() {
            let unit = labels(covering.problem().surface()).unit;
            let _ = writeln!(text, "route    {}{unit} round the new centers, in their order", rounded(length, 7));
        }
        for (emphasis, finding) in self.recheck.iter().flat_map(|recheck| recheck.findings()) {
            let _ = writeln!(text, "file     {}", mark(emphasis, &finding));
        }
        if self.lists_centers {
            text += &center_lists(self.report, &mark);
        }
        text + &tables(self.report, &mark)
    }
}

impl Display for Summary<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.marked(|_, text| text.to_owned()))
    }
}

impl Recheck {
    /// How the saved result fared, in phrases such as `is wrong in its upper bound, verdict`.
    pub fn findings(&self) -> Vec<(Emphasis, String)> {
        if self.holds() {
            return vec![(Emphasis::Good, "holds in all that it states".to_owned())];
        }
        let findings = [(&self.refuted, Emphasis::Bad, "wrong"), (&self.undecided, Emphasis::Doubtful, "undecided")];
        let phrase = |(statements, emphasis, finding): (&Vec<Statement>, _, _)| {
            let list = statements.iter().map(Statement::to_string).collect::<Vec<_>>().join(", ");
            (emphasis, format!("is {finding} in its {list}"))
        };
        findings.into_iter().filter(|finding| !finding.0.is_empty()).map(phrase).collect()
    }
}

/// Such as `12`, or `2 fixed + 10 new, centered in the region  (proved)`.
fn disks(covering: &Covering, mark: Marker) -> String {
    let fixed = covering.fixed_count();
    let new = covering.new_count();
    let counts =
        mark(Emphasis::Strong, &if fixed == 0 { new.to_string() } else { format!("{fixed} fixed + {new} new") });
    let unit = labels(covering.problem().surface()).unit;
    let place = match covering.problem().placement() {
        Placement::Anywhere => return counts,
        Placement::Inside => "in the region".to_owned(),
        Placement::Sites(sites) => match sites.tolerance() {
            Some(tolerance) => format!("within {tolerance}{unit} of the sites"),
            None if sites.listed().is_some() => "on listed sites".to_owned(),
            None => "in the set of sites".to_owned(),
        },
    };
    format!("{counts}, centered {place}  {}", mark(Emphasis::Good, "(proved)"))
}

/// The share, and whether it is the one that was asked for.
fn share_lines(covering: &Covering, covered: &Covered, mark: Marker) -> Vec<(&'static str, String)> {
    let measure = measure_name(covering.region());
    let [lower, upper] = [covered.share().lower(), covered.share().upper()].map(exact_percent);
    let share = mark(Emphasis::Strong, &if lower == upper { lower } else { format!("{lower} to {upper}") });
    let radius = match covering.centers().ranges() {
        Some(_) => "with their ranges".to_owned(),
        None => format!("at r = {}{}", covered.radius(), labels(covering.problem().surface()).unit),
    };
    let mut lines =
        vec![("covered", format!("{share} of the {measure}, {radius}  {}", mark(Emphasis::Good, "(proved)")))];
    if let (Objective::FewestForShare(_, wanted), Some(outcome)) =
        (covering.problem().objective(), covering.reaches_share())
    {
        let meaning = match outcome {
            Outcome::Proved => mark(Emphasis::Good, "is reached"),
            Outcome::Refuted => mark(Emphasis::Bad, "is not reached"),
            Outcome::Undecided => mark(Emphasis::Doubtful, "is undecided: it lies within the bracket"),
        };
        lines.push(("wanted", format!("{} {meaning}", exact_percent(wanted))));
    }
    lines
}

fn proved_lines(covering: &Covering, mark: Marker) -> String {
    let Labels { unit, metric, .. } = labels(covering.problem().surface());
    let proved = |how: &str| mark(Emphasis::Good, &format!("(proved{how})"));
    let mut text = String::new();
    let mut line = |title: &str, content: String| text += &format!("{title:<8} {content}\n");

    line("disks", disks(covering, mark));
    if let Some(Misplaced { index, is_proved }) = covering.misplaced() {
        let [x, y] = &covering.centers().decimals()[index];
        let finding = if is_proved {
            mark(Emphasis::Bad, "is not where centers must be")
        } else {
            mark(Emphasis::Doubtful, "is undecided: it could not be proved to be where centers must be")
        };
        line("center", format!("({x}, {y}) {finding}"));
    }
    let fold = covering.problem().fold();
    if fold > 1 {
        line("fold", format!("every point needs {fold} disks"));
    }
    for (title, content) in covering.covered().into_iter().flat_map(|covered| share_lines(covering, covered, mark)) {
        line(title, content);
    }
    // Where every disk has its range, r is the factor on them, and has no unit.
    let given = covering.problem().objective().radius();
    let is_factor = covering.centers().ranges().is_some() && given == Some(&1.into());
    let unit = if is_factor { "" } else { unit };
    match (covering.centers().radii(), given) {
        (Some((Radii::Sizes, _)), _) => line("sizes", "each disk has its size times r".to_owned()),
        (Some(_), _) if is_factor => line("ranges", "each disk has its range times r".to_owned()),
        (Some(_), Some(given)) => line("ranges", format!("each disk has its range times r / {given}{unit}")),
        _ => {}
    }
    if let Some(ranges) = covering.centers().ranges() {
        line("reach", range_extremes(covering.problem().surface(), ranges));
    }
    let bounds = format!("{}{unit} <= r <= {}{unit}", covering.radius().lower(), covering.radius().upper());
    let how = if covering.precision().digits().is_some() { " in arbitrary precision" } else { metric };
    let purpose = if covering.problem().objective().is_partial() { " would cover all" } else { "" };
    line("radius", format!("{}{purpose}  {}", mark(Emphasis::Strong, &bounds), proved(how)));
    line("witness", format!("{}, type {}", point(covering.witness().point), covering.witness().point_type));
    if let Some(claim) = covering.claim() {
        let meaning = match claim.verdict {
            Verdict::Covers => mark(Emphasis::Good, "covers the region"),
            Verdict::Fails => mark(Emphasis::Bad, "fails: the witness is not covered"),
            Verdict::Undecided => mark(Emphasis::Doubtful, "is undecided: it lies within the bracket"),
        };
        line("claim", format!("{}{}{unit} {meaning}", if is_factor { "r = " } else { "" }, claim.radius));
    }
    if let Some(Proof::Remote { point: [x, y], .. }) = covering.unreachable() {
        let finding = mark(Emphasis::Bad, "no choice of them covers");
        line("sites", format!("{finding}: they cannot serve ({x}, {y})  {}", proved("")));
    }
    if let Some(needed) = covering.count_needed() {
        let new = if covering.fixed_count() > 0 { " new" } else { "" };
        line("fewest", format!("at least {needed}{new} at this radius  {}", proved("")));
    }
    if let Some(needed) = covering.radius_needed() {
        let gap = match covering.gap_percent() {
            Some(percent) => {
                format!("at most {percent}% above optimal, which is at least {needed}{unit}  {}", proved(""))
            }
            None => "unknown: no bound on the optimal radius was found".to_owned(),
        };
        line("gap", gap);
    }
    if let Some(most) = covering.covered().and_then(Covered::most) {
        line("most", format!("no plan with as many disks covers more than {}  {}", exact_percent(most), proved("")));
    }
    if covering.is_optimal() {
        line("plan", format!("{}{}", mark(Emphasis::Good, "optimal (proved)"), optimal_sense(covering)));
    }
    text
}

/// The least and the greatest range with their unit, so that a misread unit shows.
fn range_extremes(surface: Surface, ranges: &[Decimal]) -> String {
    let [least, greatest] =
        [ranges.iter().min(), ranges.iter().max()].map(|range| spell_length(surface, range.unwrap_or(&ranges[0])));
    let unit = if surface == Surface::Plane { ", in the unit of the region's coordinates" } else { "" };
    if least == greatest {
        format!("every range is {least}{unit}")
    } else {
        format!("the ranges are from {least} to {greatest}{unit}")
    }
}

/// In what respect an optimal plan is so.
pub(super) fn optimal_sense(covering: &Covering) -> &'static str {
    match covering.count_needed() {
        Some(_) => ": no fewer disks will do",
        None if covering.problem().objective().is_partial() => ", to a millionth of the whole",
        None => ", to a millionth of the radius",
    }
}

fn list(title: &str, lines: impl ExactSizeIterator<Item = String>, mark: Marker) -> String {
    let left_out = lines.len().saturating_sub(MAX_LINES);
    let omission = (left_out > 0).then(|| mark(Emphasis::Omission, &format!("and {left_out} more")));
    lines.take(MAX_LINES).chain(omission).fold(format!("\n{title}\n"), |text, line| text + "  " + &line + "\n")
}

fn center_lists(report: &Report, mark: Marker) -> String {
    let covering = report.covering;
    let centers = covering.centers().decimals();
    let width = centers.iter().take(MAX_LINES).map(|[x, _]| format!("{x:+}").len()).max().unwrap_or(0);
    // A blank stands where a plus would, so that the digits line up.
    let signed = |value: &Decimal| format!("{value:+}").replace('+', " ");
    let height = centers.iter().take(MAX_LINES).map(|[_, y]| signed(y).len()).max().unwrap_or(0);
    let row = |index: usize| {
        let [x, y] = centers[index].each_ref().map(signed);
        let radius = covering.centers().radii().map(|(kind, values)| match kind {
            Radii::Sizes => format!("  size {}", values[index]),
            Radii::Ranges => format!("  range {}{}", values[index], labels(covering.problem().surface()).unit),
        });
        let name = report.center_records.name_of(index).map(|name| format!("  {}", shortened(name)));
        format!("{x:<width$}  {y:<height$}{}{}", radius.unwrap_or_default(), name.unwrap_or_default())
            .trim_end()
            .to_owned()
    };
    let fixed = covering.fixed_count();
    let lists =
        [("fixed centers", 0..fixed), (if fixed == 0 { "centers" } else { "new centers" }, fixed..centers.len())];
    let filled = lists.into_iter().filter(|(_, indices)| !indices.is_empty());
    filled.map(|(title, indices)| list(title, indices.map(row), mark)).collect()
}

fn tables(report: &Report, mark: Marker) -> String {
    let points = report.points().map(|points| {
        let row = |found: &CharacteristicPoint| {
            let distance = rounded(found.distance, 10);
            format!("{:<3}  {distance:<13}  {}  {:?}", found.point_type, point(found.point), found.centers)
        };
        list("characteristic points: type, distance, place, nearest centers (from 0)", points.iter().map(row), mark)
    });
    let zones = report.zones().map(|zones| {
        let surface = report.covering.problem().surface();
        let (unit, size) = labels(surface).area_unit;
        let row = |(index, zone)| format!("{index:<3}  {}", rounded(surface.area(zone) / size, 5));
        list(&format!("zones: center (from 0), area{unit}"), zones.iter().enumerate().map(row), mark)
    });
    points.into_iter().chain(zones).collect()
}

fn point(Coord { x, y }: Coord) -> String {
    format!("({}, {})", in_full(x), in_full(y))
}

/// A region's text on one short line.
fn shortened(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    let mut name = words.take(NAME_LENGTH).collect::<Vec<_>>().join(" ");
    if let Some((cut, _)) = name.char_indices().nth(NAME_LENGTH) {
        name.replace_range(cut.., "...");
    }
    name
}
