//! Refuses an output that would replace an input, unless no more is lost than the centers that are being improved.

use std::collections::BTreeSet;
use std::path::Path;

use diskcover::{
    Centers, CoordinateSystem, Format, Objective, OutputFile, Placement, Problem, Properties, Reader, SavedResult,
};
use serde_json::Value;

use super::args::{Common, Constraints};
use super::bare;
use super::failure::Failure;
use super::identity::{self, FileId};
use super::loss::Loss;

/// What is taken from an input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Region,
    /// Centers or a constraint that the result has too.
    Kept,
    /// Centers to improve.
    Start,
    /// All of a saved result, which is written again with its statements.
    Recheck,
}

/// What a run reads, and what its result will state.
pub struct Run<'a> {
    pub inputs: Vec<(Purpose, &'a String)>,
    pub problem: &'a Problem,
    /// The records that its result will have, which are not those of a start.
    pub properties: &'a Properties,
    pub is_search: bool,
    pub has_share: bool,
    pub has_route: bool,
    pub common: &'a Common,
}

impl Run<'_> {
    pub fn check(&self, outputs: &[OutputFile]) -> Result<(), Failure> {
        for output in outputs.iter().filter(|output| output.path().is_file()) {
            self.check_one(output).map_err(|loss| Failure::OverInput(output.path().to_owned(), loss))?;
        }
        Ok(())
    }

    fn check_one(&self, output: &OutputFile) -> Result<(), Loss> {
        let target = FileId::of(output.path());
        let mut purposes = Vec::new();
        for &(purpose, argument) in &self.inputs {
            if FileId::of_argument(argument).as_ref() == Some(&target) {
                purposes.push(purpose);
            } else if identity::members(Path::new(argument)).iter().any(|member| FileId::of(member) == target) {
                return Err(Loss::Member(argument.clone()));
            }
        }
        if purposes.is_empty() {
            return Ok(());
        }
        let text = std::fs::read_to_string(output.path()).map_err(|_| Loss::Whole)?;
        let text = text.trim_start_matches('\u{feff}');
        match text.parse() {
            Ok(saved) if output.format() == Format::Json => self.check_saved(&saved, text, &purposes),
            _ if purposes.iter().all(|purpose| *purpose == Purpose::Start) => self.check_start(text),
            _ => Err(Loss::Whole),
        }
    }

    /// A file of centers may hold nothing else, but for records that another input has too.
    fn check_start(&self, text: &str) -> Result<(), Loss> {
        let read = Reader::new().centers_with_properties(&CoordinateSystem::default(), text);
        let (centers, records, notes) = read.map_err(|_| Loss::Whole)?;
        if !self.properties.includes(&records) {
            return Err(Loss::OtherContent);
        }
        let kept = records.names();
        // With a note, the first row may be no center.
        let is_plain = notes.is_empty() && bare::is_bare_table(text, centers.count()) || bare::is_bare_wkt(text);
        let fixed = is_plain
            .then_some(0)
            .or_else(|| bare::fixed_in_written_table(text, kept))
            .or_else(|| bare::fixed_in_bare_geojson(text, kept))
            .or_else(|| bare::fixed_in_bare_kml(text, kept));
        self.check_fixed(&centers, fixed.ok_or(Loss::OtherContent)?)
    }

    /// The first `count` of these centers were fixed, and must stay so.
    fn check_fixed(&self, centers: &Centers, count: usize) -> Result<(), Loss> {
        let kept: BTreeSet<_> = self.problem.fixed().iter().collect();
        let are_kept = centers.decimals().iter().take(count).all(|center| kept.contains(center));
        if are_kept { Ok(()) } else { Err(Loss::Statement("fixed centers", "them to --fixed")) }
    }

    /// A saved result may give way to one for the same region that states as much.
    fn check_saved(&self, saved: &SavedResult, text: &str, purposes: &[Purpose]) -> Result<(), Loss> {
        let document: Value = serde_json::from_str(text).map_err(|_| Loss::Whole)?;
        let states = |member: &str| !matches!(document[member], Value::Null | Value::Bool(false));
        let is_recheck = purposes.contains(&Purpose::Recheck);
        if !self.has_region_of(saved, &document, purposes) {
            return Err(Loss::OtherRegion);
        } else if purposes.iter().all(|purpose| *purpose == Purpose::Region) {
            return Err(Loss::Centers);
        }
        let radius = self.problem.objective().radius();
        let mut needs = Vec::new();
        // A search moves the centers, and their zones and points go with them.
        if !self.is_search {
            needs.push((states("zones") && !self.common.zones, "zones", "--zones"));
            needs.push((states("points") && !self.common.points, "characteristic points", "--points"));
        }
        if is_recheck {
            let is_other_claim = radius != saved.problem().objective().radius();
            needs.push((states("fewest") && is_other_claim, "proof of the fewest disks", "no other --radius"));
            needs.push((states("covered") && is_other_claim, "covered share", "no other --radius"));
        } else {
            self.check_fixed(saved.centers(), saved.problem().fixed().len())?;
            let placement = saved.problem().placement();
            let drops_placement = ![&Placement::Anywhere, self.problem.placement()].contains(&placement);
            let counts_disks =
                self.is_search && radius.is_some() && !matches!(self.problem.objective(), Objective::LargestShare(..));
            let is_exact = !document["precision"]["digits"].is_null();
            needs.extend([
                (drops_placement, "proof of where the centers are", Constraints::flag_for(placement)),
                (states("fewest") && !counts_disks, "proof of the fewest disks", "`solve --radius`"),
                (states("claim") && radius.is_none(), "claim", "--radius"),
                (states("covered") && !self.has_share, "covered share", "the options that ask for it"),
                (
                    !document["covered"]["most"].is_null() && !self.common.wants_gap(),
                    "proof of the largest share",
                    "--gap",
                ),
                (
                    states("weights") && saved.region().weights() != self.problem.region().weights(),
                    "weights",
                    "the same --weight",
                ),
                (states("fold") && saved.problem().fold() != self.problem.fold(), "backup cover", "the same --fold"),
                (states("sizes") && !matches!(self.problem.objective(), Objective::LeastScale(_)), "sizes", "--sizes"),
                (states("ranges") && !self.keeps_ranges(saved), "ranges", "--fixed and --range"),
                (states("route") && !self.has_route, "route", "--route"),
                (states("optimum") && !self.common.wants_gap(), "proof of the gap", "--gap"),
                (is_exact && matches!(self.common.precision(), Ok(None)), "exact bracket", "--exact"),
            ]);
        }
        needs.into_iter().find(|need| need.0).map_or(Ok(()), |(_, what, option)| Err(Loss::Statement(what, option)))
    }

    /// Whether the fixed centers are the saved ones, with their ranges.
    fn keeps_ranges(&self, saved: &SavedResult) -> bool {
        self.is_search
            && self.problem.fixed_centers().is_some()
            && self.problem.fixed_centers() == saved.problem().fixed_centers()
    }

    fn has_region_of(&self, saved: &SavedResult, document: &Value, purposes: &[Purpose]) -> bool {
        let region = saved.region();
        // A window is no part of a region's text. One that is not given comes with the result that the region is from.
        let window = document["region"]["window"].as_array().map(|sides| sides.iter().map(Value::as_f64).collect());
        let has_same_window = match self.common.reading.window() {
            Some(given) => window == Some(given.iter().map(|side| Some(side.to_f64())).collect::<Vec<_>>()),
            None if purposes.contains(&Purpose::Region) || purposes.contains(&Purpose::Recheck) => true,
            None => region.bounding_rect() == self.problem.region().bounding_rect(),
        };
        has_same_window
            && region.surface() == self.problem.region().surface()
            && region.to_string() == self.problem.region().to_string()
    }
}

/// Refuses to replace a saved result whose statements did not all hold, as only those that did are written.
pub fn check_unconfirmed(outputs: &[OutputFile], argument: &str) -> Result<(), Failure> {
    let input = FileId::of_argument(argument);
    let output = outputs.iter().find(|output| output.path().is_file() && Some(FileId::of(output.path())) == input);
    output.map_or(Ok(()), |output| Err(Failure::OverInput(output.path().to_owned(), Loss::Unconfirmed)))
}

/// Refuses two outputs to one file, of which only the last would stay.
pub fn check_distinct(outputs: &[OutputFile]) -> Result<(), Failure> {
    let files: Vec<_> = outputs.iter().map(|output| FileId::of(output.path())).collect();
    for (later, output) in outputs.iter().enumerate() {
        let is_device = output.path().exists() && !output.path().is_file();
        if let Some(earlier) = files[..later].iter().position(|file| *file == files[later]).filter(|_| !is_device) {
            return Err(Failure::OutputTwice(outputs[earlier].path().to_owned(), output.path().to_owned()));
        }
    }
    Ok(())
}
