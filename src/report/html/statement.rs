//! What is proved about a covering, in sentences for a reader who has not seen the command. A bound is given whole, or
//! rounded to the side on which it still holds.

use crate::proof::number::{Decimal, Rounding};
use crate::proof::{Covered, Covering, Misplaced, Objective, Outcome, Radii, Verdict};
use crate::report::labels::{exact_percent, measure_name, percent, spell_length};
use crate::report::summary::optimal_sense;

/// A radius that was computed is rounded up to this many digits, which is a metre in some hundred kilometres.
const RADIUS_DIGITS: usize = 6;

/// A covered share is cut off after this many decimals, which are hundredths of a percent.
const SHARE_DECIMALS: i32 = 4;

/// How the result stands, in a word and a colour.
#[derive(Clone, Copy)]
pub enum Standing {
    Covered,
    /// All that was asked is proved, but that is only a share.
    Partial,
    Undecided,
    Fails,
}

impl Standing {
    pub fn label(self) -> &'static str {
        match self {
            Self::Covered => "Proved",
            Self::Partial => "Partial cover",
            Self::Undecided => "Undecided",
            Self::Fails => "Fails",
        }
    }

    /// Its class in the style sheet.
    pub fn class(self) -> &'static str {
        match self {
            Self::Covered => "covered",
            Self::Partial => "partial",
            Self::Undecided => "undecided",
            Self::Fails => "fails",
        }
    }
}

pub struct Statement {
    pub standing: Standing,
    /// The reason for the standing.
    pub headline: String,
    pub remarks: Vec<String>,
}

impl Statement {
    pub fn of(covering: &Covering) -> Self {
        let given = covering.problem().objective().radius();
        let radius = given.cloned().unwrap_or_else(|| rounded_up(covering.radius().upper()));
        let verdict = covering.radius().verdict(&radius);
        let standing = match covering.outcome() {
            Outcome::Refuted => Standing::Fails,
            Outcome::Undecided => Standing::Undecided,
            Outcome::Proved if verdict == Verdict::Covers => Standing::Covered,
            Outcome::Proved => Standing::Partial,
        };
        let wording = Wording { covering, radius };
        let whole = Some(wording.of_whole(verdict));
        let share = covering.covered().filter(|_| verdict != Verdict::Covers).map(|covered| wording.of_share(covered));
        let mut sentences = Vec::from_iter(covering.misplaced().map(|center| of_misplaced(covering, center)));
        sentences.extend(of_missed_share(covering));
        // What was asked comes first: a claim is about the whole region.
        sentences
            .extend(if covering.claim().is_some() { [whole, share] } else { [share, whole] }.into_iter().flatten());
        sentences.extend(of_other_plans(covering));
        Self { standing, headline: sentences.remove(0), remarks: sentences }
    }
}

/// Sentences about the disks at one common radius.
struct Wording<'a> {
    covering: &'a Covering,
    radius: Decimal,
}

impl Wording<'_> {
    /// The disks and a verb that agrees with them, such as `12 disks of radius 48.5 km cover`.
    fn disks(&self, [singular, plural]: [&str; 2]) -> String {
        let count = self.covering.centers().count();
        let (disks, their, ending, verb) =
            if count == 1 { ("disk", "its", "", singular) } else { ("disks", "their", "s", plural) };
        let radius = spell_length(self.covering.region().surface(), &self.radius);
        match self.covering.centers().radii() {
            None => format!("{count} {disks} of radius {radius} {verb}"),
            Some((Radii::Sizes, _)) => format!("{count} {disks} of {their} size{ending} times {radius} {verb}"),
            Some((Radii::Ranges, _)) => format!("{count} {disks} of {their} own range{ending} {verb}"),
        }
    }

    fn times_over(&self) -> String {
        match self.covering.problem().fold() {
            1 => String::new(),
            fold => format!(" {fold} times over"),
        }
    }

    fn of_whole(&self, verdict: Verdict) -> String {
        let times = self.times_over();
        match verdict {
            Verdict::Covers => format!("{} the whole region{times}.", self.disks(["covers", "cover"])),
            Verdict::Fails => format!("{} cover the whole region{times}.", self.disks(["does not", "do not"])),
            Verdict::Undecided => {
                format!("It is not known whether {} the whole region{times}.", self.disks(["covers", "cover"]))
            }
        }
    }

    fn of_share(&self, covered: &Covered) -> String {
        format!(
            "{} at least {} of the region's {}{}.",
            self.disks(["covers", "cover"]),
            percent(covered.share().lower(), SHARE_DECIMALS),
            measure_name(self.covering.region()),
            self.times_over()
        )
    }
}

fn of_misplaced(covering: &Covering, Misplaced { index, is_proved }: Misplaced) -> String {
    let [x, y] = &covering.centers().decimals()[index];
    let finding = if is_proved { "is not" } else { "could not be proved to be" };
    format!("The center at ({x}, {y}) {finding} where centers must be.")
}

fn of_missed_share(covering: &Covering) -> Option<String> {
    let Objective::FewestForShare(_, wanted) = covering.problem().objective() else { return None };
    let wanted = exact_percent(wanted);
    match covering.reaches_share()? {
        Outcome::Proved => None,
        Outcome::Refuted => Some(format!("The wanted share of {wanted} is not reached.")),
        Outcome::Undecided => Some(format!("It is not known whether the wanted share of {wanted} is reached.")),
    }
}

/// What is proved of all plans under the same rules.
fn of_other_plans(covering: &Covering) -> impl Iterator<Item = String> {
    let new = if covering.fixed_count() > 0 { " new" } else { "" };
    let goal = match covering.problem().objective() {
        Objective::FewestForShare(_, wanted) => exact_percent(wanted),
        _ => "all of it".to_owned(),
    };
    let needed = covering.count_needed().filter(|needed| *needed > 1);
    let most = covering.covered().and_then(Covered::most).map(exact_percent);
    let sentences = [
        covering.is_impossible().then(|| "No choice of the sites covers it at this radius.".to_owned()),
        needed.map(|needed| format!("At least {needed}{new} disks are needed to cover {goal} under these rules.")),
        covering
            .gap_percent()
            .map(|gap| format!("The least radius for these centers is at most {gap}% above optimal.")),
        most.map(|most| format!("No plan with as many disks under these rules covers more than {most}.")),
        covering.is_optimal().then(|| format!("This plan is optimal (proved){}.", optimal_sense(covering))),
    ];
    sentences.into_iter().flatten()
}

/// A short decimal that is no less than `bound`. Rounding down is tried first, since a bound that is already short may
/// lie just under its float.
fn rounded_up(bound: &Decimal) -> Decimal {
    let float = bound.enclosure().hi();
    let sides = [Rounding::Down, Rounding::Up].into_iter().filter(|_| float.is_normal());
    let mut candidates = sides.map(|side| Decimal::rounded(float, RADIUS_DIGITS, side));
    candidates.find(|short| short >= bound).unwrap_or_else(|| bound.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_radius_is_never_rounded_down() {
        for (bound, short) in [("0.1", "0.1"), ("0", "0"), ("1.0000000000000000000001", "1.00001"), ("9.9999991", "10")]
        {
            assert_eq!(rounded_up(&bound.parse().unwrap()), short.parse().unwrap());
        }
    }
}
