//! Picks features by their properties, and says what is near when a value matches none.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::FilterError;
use super::condition::{Comparison, Condition, compare};
use super::property::{Property, Typing, is_same_key, named};
use super::words::is_missing;
use crate::quote::excerpt;

/// How many near values are shown.
const NEAR_VALUES: usize = 5;

/// A value of fewer letters is too short to tell a slip from another value.
const MIN_MISSPELT_LENGTH: usize = 4;

pub struct Filter<'a> {
    tests: Vec<Test<'a>>,
    /// Those of all features.
    keys: BTreeSet<String>,
    has_admitted: bool,
}

/// One comparison, or all the conditions with `=` on one key, of which a feature must meet any.
struct Test<'a> {
    key: &'a str,
    comparison: Comparison,
    /// Each with whether any feature has it.
    values: Vec<(&'a str, bool)>,
    seen: BTreeSet<String>,
    is_ever_missing: bool,
    /// Why it could not be decided for some feature.
    fault: Option<FilterError>,
}

impl<'a> Filter<'a> {
    pub fn new(conditions: &'a [Condition]) -> Self {
        let mut tests: Vec<Test> = Vec::new();
        for Condition { key, comparison, value } in conditions {
            let key = key.trim();
            let is_alternative = |test: &&mut Test| {
                [test.comparison, *comparison] == [Comparison::Equal; 2] && is_same_key(test.key, key)
            };
            match tests.iter_mut().find(is_alternative) {
                Some(test) => test.values.push((value, false)),
                None => tests.push(Test {
                    key,
                    comparison: *comparison,
                    values: vec![(value, false)],
                    seen: BTreeSet::new(),
                    is_ever_missing: false,
                    fault: None,
                }),
            }
        }
        Self { tests, keys: BTreeSet::new(), has_admitted: false }
    }

    pub fn is_empty(&self) -> bool {
        self.tests.is_empty()
    }

    pub fn asks_about(&self, key: &str) -> bool {
        self.tests.iter().any(|test| is_same_key(test.key, key))
    }

    pub fn admits(&mut self, properties: &[Property]) -> bool {
        self.admits_by_any(&[properties])
    }

    /// Whether each key is met in one of several sets of properties, such as those of a shape and its groups. A value
    /// after `!=` must be in none of them.
    pub fn admits_by_any(&mut self, sets: &[&[Property]]) -> bool {
        for property in sets.iter().copied().flatten() {
            remember(&mut self.keys, &property.key);
        }
        let mut is_admitted = true;
        // Every test sees every feature, to know which values exist.
        for test in &mut self.tests {
            let met = sets.iter().filter(|properties| test.holds(properties)).count();
            is_admitted &= if test.comparison == Comparison::Unequal { met == sets.len() } else { met > 0 };
        }
        self.has_admitted |= is_admitted;
        is_admitted
    }

    /// Whether every feature has had every key, and always with one of these values.
    pub fn saw_only(&self, values: &[&str]) -> bool {
        let is_listed = |seen: &String| values.contains(&seen.as_str());
        self.tests.iter().all(|test| !test.is_ever_missing && test.seen.iter().all(is_listed))
    }

    /// A value that matched nothing is an error even if others did: a slip would shrink the region unseen. After `!=`
    /// there may well be nothing to leave out, so there it is an error only if it looks like a slip.
    pub fn check(&self) -> Result<(), FilterError> {
        for Test { key, comparison, values, seen, fault, .. } in &self.tests {
            let key = excerpt(key);
            if let Some(fault) = fault {
                return Err(fault.clone());
            } else if seen.is_empty() {
                let keys = nearest(&key, &self.keys).collect();
                return Err(FilterError::UnknownKey { key, keys });
            }
            let is_slip = |value: &str| match comparison {
                Comparison::Equal => true,
                Comparison::Unequal => seen.iter().any(|seen| may_be_misspelt(value.trim(), seen)),
                Comparison::Beyond(_) | Comparison::NotBeyond(_) => false,
            };
            if let Some((value, _)) = values.iter().find(|(value, is_met)| !is_met && is_slip(value)) {
                let near = nearest(value, seen).take(NEAR_VALUES).collect();
                return Err(FilterError::UnknownValue { key, value: excerpt(value), near });
            }
        }
        if self.is_empty() || self.has_admitted { Ok(()) } else { Err(FilterError::NeverTogether) }
    }
}

impl Test<'_> {
    /// A feature that lacks a value is unequal to all but the empty one, and neither under nor over any.
    fn holds(&mut self, properties: &[Property]) -> bool {
        let mut alike = named(self.key, properties);
        let Some(property) = alike.next() else {
            self.is_ever_missing = true;
            return self.comparison == Comparison::Unequal && !self.values[0].0.trim().is_empty();
        };
        if alike.any(|other| other.value != property.value) {
            self.fault.get_or_insert(FilterError::TwoKeys(excerpt(self.key)));
        }
        remember(
            &mut self.seen,
            &property.number().map_or(property.value.trim().into(), |own| Cow::from(own.to_string())),
        );
        let (side, is_wanted) = match self.comparison {
            Comparison::Equal => return self.has_value(property),
            Comparison::Unequal => return !self.has_value(property),
            _ if is_missing(&property.value) => return false,
            Comparison::Beyond(side) => (side, true),
            Comparison::NotBeyond(side) => (side, false),
        };
        let value = self.values[0].0;
        let Some(ordering) = compare(&property.value, value).filter(|_| property.typing != Typing::Doubtful) else {
            let [key, cell, value] = [self.key, &property.value, value].map(excerpt);
            self.fault.get_or_insert(FilterError::Incomparable { key, cell, value });
            return false;
        };
        (ordering == side) == is_wanted
    }

    fn has_value(&mut self, property: &Property) -> bool {
        let mut has_value = false;
        for (_, is_met) in self.values.iter_mut().filter(|wanted| property.has(wanted.0)) {
            *is_met = true;
            has_value = true;
        }
        has_value
    }
}

/// Whether two words differ only in letter case, or by one letter. Codes that differ by a digit are no slip.
fn may_be_misspelt(written: &str, seen: &str) -> bool {
    let [written, seen] = [written, seen].map(|text| excerpt(text).to_lowercase());
    let is_word = written.chars().count() >= MIN_MISSPELT_LENGTH && !written.contains(char::is_numeric);
    written == seen || is_word && strsim::damerau_levenshtein(&written, &seen) == 1
}

fn remember(known: &mut BTreeSet<String>, text: &str) {
    if !known.contains(text) {
        known.insert(text.to_owned());
    }
}

/// The candidates, fit for a message: first those that hold the wanted text, and then by likeness.
fn nearest(wanted: &str, candidates: &BTreeSet<String>) -> impl Iterator<Item = String> + use<> {
    let wanted = excerpt(wanted).to_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&wanted, candidate) + f64::from(candidate.contains(&wanted));
    let mut ranked: Vec<_> =
        candidates.iter().map(|text| excerpt(text)).map(|shown| (likeness(&shown.to_lowercase()), shown)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().map(|(_, shown)| shown)
}
