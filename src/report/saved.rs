//! A result document that was read back, and the re-check of all that it states. The trusted core tests the bounds and
//! their proofs, and `estimates` tests the rest.

use std::ops::Range;
use std::str::FromStr;

use super::estimates::test_estimates;
use crate::document::{Document, Number};
use crate::proof::number::Truth;
use crate::proof::region::Region;
use crate::proof::{Centers, Covering, Interrupt, NEVER, Outcome, Precision, Problem, Stated, Statement, VerifyError};
use crate::properties::Properties;
use crate::read::{ReadError, Reader, Source};

/// The order in which statements are listed.
const LISTED: [Statement; 14] = {
    use Statement::{
        Claim, Covered, Fewest, Inside, Lower, Most, Optimum, Points, Route, Sites, Unreachable, Upper, Witness, Zones,
    };
    [Upper, Lower, Witness, Inside, Sites, Claim, Covered, Points, Zones, Route, Optimum, Fewest, Most, Unreachable]
};

/// A result document that was read back. Nothing in it is trusted until it is re-checked.
///
/// ```
/// use diskcover::{Precision, Report, SavedResult, verify};
/// let covering = verify(&"square".parse()?, &"0.5 0.5".parse()?, Precision::default())?;
/// let json = Report::new(&covering).to_json();
/// assert!(json.parse::<SavedResult>()?.recheck(None)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SavedResult {
    stated: Stated,
    /// The document without its centers, which `stated` holds.
    document: Document,
}

/// The outcome of re-checking a saved result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recheck {
    /// What is proved afresh about its region, centers and claim, with those of its lower bounds whose proofs hold.
    pub covering: Covering,
    /// The statements that are false.
    pub refuted: Vec<Statement>,
    /// The statements that could be neither proved nor refuted.
    pub undecided: Vec<Statement>,
}

impl Recheck {
    /// Whether every statement was confirmed.
    pub fn holds(&self) -> bool {
        self.refuted.is_empty() && self.undecided.is_empty()
    }

    /// The outcome of its statements and of its claim together.
    pub fn outcome(&self) -> Outcome {
        let of_statements = if !self.refuted.is_empty() {
            Outcome::Refuted
        } else if self.undecided.is_empty() {
            Outcome::Proved
        } else {
            Outcome::Undecided
        };
        of_statements.max(self.covering.outcome())
    }
}

impl FromStr for SavedResult {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        Self::of(Document::parse(text)?)
    }
}

impl SavedResult {
    /// Reads one from a file, from bytes or from standard input. [`str::parse`] reads text.
    ///
    /// # Errors
    /// If the source cannot be read, or is no whole result document.
    pub fn read<'a>(source: impl Into<Source<'a>>) -> Result<Self, ReadError> {
        Self::of(source.into().document()?)
    }

    fn of(mut document: Document) -> Result<Self, ReadError> {
        let centers = Centers::new(document.take_centers())?;
        let region = Reader::new().saved_region(&document.region)?;
        let sites = document.sites.as_ref().map(|sites| Reader::new().saved_region(sites)).transpose()?;
        Ok(Self { stated: document.stated(region, sites, centers)?, document })
    }

    /// The names and other columns that it gives its centers and the points of its region.
    pub fn properties(&self) -> Properties {
        let centers = self.centers().decimals();
        let of_centers =
            |range: Range<usize>| Properties::of_places(&centers[range.clone()], self.document.center_records(range));
        of_centers(self.document.fixed..centers.len())
            .with_fixed(&of_centers(0..self.document.fixed))
            .with_region(&Properties::of_region(self.document.region_records()))
    }

    /// Whether it states a round trip through its new centers.
    pub fn has_route(&self) -> bool {
        self.document.route.is_some()
    }

    /// The problem that it says it answers.
    pub fn problem(&self) -> &Problem {
        &self.stated.problem
    }

    /// The region that it carries.
    pub fn region(&self) -> &Region {
        self.problem().region()
    }

    /// Its centers.
    pub fn centers(&self) -> &Centers {
        &self.stated.centers
    }

    /// Proves its bracket afresh, and tests each statement against that.
    ///
    /// Without a precision, the one that the result was made with is used, if this build has it.
    ///
    /// # Errors
    /// As for [`verify`](crate::verify).
    pub fn recheck(&self, precision: Option<Precision>) -> Result<Recheck, VerifyError> {
        self.recheck_until(precision, NEVER)
    }

    /// As `recheck`. If that is interrupted, the statements that are not yet settled stay undecided.
    pub(crate) fn recheck_until(
        &self,
        precision: Option<Precision>,
        interrupt: Interrupt,
    ) -> Result<Recheck, VerifyError> {
        let precision = precision.or_else(|| self.own_precision()).unwrap_or_default();
        let (covering, mut findings) = self.stated.recheck(precision, interrupt)?;
        findings.extend(test_estimates(&self.stated, &self.document, interrupt));
        findings.sort_by_key(|finding| LISTED.iter().position(|listed| *listed == finding.0));
        let those = |truth| findings.iter().filter(|finding| finding.1 == truth).map(|finding| finding.0).collect();
        Ok(Recheck { covering, refuted: those(Truth::False), undecided: those(Truth::Unknown) })
    }

    /// The result document, with all that it states.
    pub(super) fn to_json(&self) -> String {
        let mut document = self.document.clone();
        document.centers = self.centers().decimals().iter().map(|center| center.clone().map(Number)).collect();
        document.to_json()
    }

    fn own_precision(&self) -> Option<Precision> {
        let stated = &self.document.precision;
        stated.digits.map(Precision::exact).or(stated.tolerance.map(Precision::relative))?.ok()
    }
}
