//! Results that a release has saved open and hold in every later one. Add files here, and never change one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use diskcover::{Covering, Decimal, Recheck, Report, SavedResult, Statement, Surface, Verdict};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::common::decimal;

/// Each file of `tests/data/saved`, and the fingerprint of the bytes that its release wrote.
const SAVED: &[(&str, u64)] = &[
    ("claim-covers", 0x92000e17271b29fa),
    ("claim-fails", 0x899560915ae4bde0),
    ("claim-undecided", 0x6a776ac3c9aa7e13),
    ("collection", 0x2b5cc0f502bfc028),
    ("curve", 0x7b61d36187c95808),
    ("curve-range", 0x9a55d7a0c6703533),
    ("drawing", 0x6ea89de75b475d64),
    ("earth", 0xe2fd310b367f6572),
    ("earth-band", 0x111a99d1ba6fb2d5),
    ("earth-claim-fails", 0x9bb8fa56e3043208),
    ("earth-fewest-cells", 0xd397ebeb69fc4a10),
    ("earth-fewest-hexagons", 0x08dbfe67b9d12c15),
    ("earth-fewest-trees", 0xdf943150d3d322af),
    ("earth-fixed-inside-fewest", 0x3e3fe6ce363f539d),
    ("earth-gap-area", 0x663bb0b85394ed44),
    ("earth-gap-groups", 0xdd527cdd1a725864),
    ("earth-gap-weights", 0x25ce6a8783965c8c),
    ("earth-line", 0xb03fbd27302835ad),
    ("earth-multipoint", 0x7f596db292c55c60),
    ("earth-points-zones", 0x4558cdea8b5ef921),
    ("earth-polar-ring", 0xb027ecb2df04c027),
    ("exact", 0x1f686e85d2c2eb0b),
    ("far-out", 0x8173340429714822),
    ("fewest-area", 0xbb9600d2129ed560),
    ("fewest-gap", 0x241ac87b9f988597),
    ("fewest-gap-trees", 0x6259a10289eb5941),
    ("fewest-groups", 0x56101aa4591ed476),
    ("fewest-hexagons", 0x749d266209517a34),
    ("fewest-weights", 0x98ba51259da6b859),
    ("fixed", 0x3b5c353a4c730905),
    ("fixed-fewest-none", 0x32873eda3ba4fd22),
    ("fixed-gap", 0x9099e712b93f4917),
    ("formula", 0xdabed6e9a6aa6fb5),
    ("formula-odd-power", 0x007d942ec9e88548),
    ("formula-union", 0x68de2292c034ef1c),
    ("gap-cells", 0x068c287e7c59d54c),
    ("gap-diagrams", 0xf8d1824bcb76651d),
    ("gap-groups", 0x6f98fad7568a1598),
    ("gap-hexagons", 0xfda4027efc4aff7a),
    ("gap-none", 0xc10efc25a989a134),
    ("gap-weights", 0xce0634256bd8c4c2),
    ("inside", 0x892f0b2dd24314c0),
    ("inside-gap-step", 0x8a53f615e2a0e73e),
    ("line", 0xc6a21a65f2afad95),
    ("multipoint", 0x7375bd601824cd9f),
    ("points-zones", 0xf40bf1df776e9f63),
    ("polygon", 0x227bc793259cbd72),
    ("shape-ngon", 0xd7cf7a003f1c4432),
    ("shape-superellipse", 0x92fb8f7efa151900),
    ("tolerance", 0xd855350974a049fd),
];

/// The members of a document as text, which keeps every digit.
type Members = BTreeMap<String, Box<RawValue>>;

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path())
}

/// The kind and the text of each saved result.
fn saved() -> impl Iterator<Item = (String, String)> {
    files_in("tests/data/saved")
        .map(|file| (file.file_stem().unwrap().to_str().unwrap().to_owned(), std::fs::read_to_string(file).unwrap()))
}

/// The 64-bit FNV-1a hash, without the carriage returns that a checkout may add.
fn fingerprint(text: &str) -> u64 {
    let bytes = text.bytes().filter(|byte| *byte != b'\r');
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn members(object: &str) -> Members {
    serde_json::from_str(object).unwrap()
}

fn recheck(text: &str) -> Recheck {
    text.parse::<SavedResult>().unwrap().recheck(None).unwrap()
}

fn confirmed(kind: &str, text: &str) -> Covering {
    let recheck = recheck(text);
    // Floats cannot confirm thirty digits.
    let is_too_fine = !cfg!(feature = "exact") && kind == "exact";
    let undecided: &[_] = if is_too_fine { &[Statement::Upper, Statement::Lower] } else { &[] };
    assert_eq!((&recheck.refuted[..], &recheck.undecided[..]), (&[][..], undecided), "{kind}");
    recheck.covering
}

/// Asserts that a result states all that it did once it is opened and written again.
fn assert_survives(kind: &str, text: &str, covering: &Covering) {
    let stated = members(text);
    let report = Report::new(covering);
    let report = if stated.contains_key("points") { report.with_points() } else { report };
    let report = if stated.contains_key("zones") { report.with_zones() } else { report };
    let rewritten = members(&report.to_json());
    for (name, before) in &stated {
        let after = rewritten.get(name).unwrap_or_else(|| panic!("{kind} loses its {name}"));
        match name.as_str() {
            // These are found afresh, and the re-check has compared them with what is stated.
            "radius" | "witness" | "points" | "zones" => {}
            "precision" if kind == "exact" && !cfg!(feature = "exact") => {}
            // A later checker may decide more.
            "claim" if kind.contains("undecided") => {
                assert_eq!(covering.claim().unwrap().radius, bound(before, "radius"))
            }
            _ => {
                assert!(before.get().split_whitespace().eq(after.get().split_whitespace()), "{kind}: {name} is {after}")
            }
        }
    }
}

/// A number in an object.
fn bound(object: &RawValue, name: &str) -> Decimal {
    decimal(members(object.get())[name].get())
}

/// A document with one member of one of its objects replaced.
fn edited(text: &str, [object, name]: [&str; 2], value: &Value) -> String {
    let mut document = members(text);
    let mut inner = members(document[object].get());
    inner.insert(name.to_owned(), serde_json::value::to_raw_value(value).unwrap());
    document.insert(object.to_owned(), serde_json::value::to_raw_value(&inner).unwrap());
    serde_json::to_string(&document).unwrap()
}

/// For each bound and verdict of a document, its place, and a value that the rest of the document shows to be false.
fn falsehoods(text: &str) -> Vec<(Statement, [&'static str; 2], Value)> {
    let document: Value = serde_json::from_str(text).unwrap();
    let too_large = 2.0 * document["radius"]["upper"].as_f64().unwrap() + 1.0;
    let too_small = document["radius"]["lower"].as_f64().unwrap() / 2.0 - 1e-3;
    let too_many = document["centers"].as_array().unwrap().len() + 1;
    let verdict = if document["claim"]["verdict"] == "fails" { "covers" } else { "fails" };
    let all = [
        (Statement::Upper, ["radius", "upper"], too_small.into()),
        (Statement::Lower, ["radius", "lower"], too_large.into()),
        (Statement::Claim, ["claim", "verdict"], verdict.into()),
        (Statement::Optimum, ["optimum", "lower"], too_large.into()),
        (Statement::Fewest, ["fewest", "lower"], too_many.into()),
    ];
    all.into_iter().filter(|(_, [object, _], _)| document.get(object).is_some()).collect()
}

#[test]
fn no_saved_file_is_changed_or_removed() {
    let found: BTreeMap<_, _> = saved().map(|(kind, text)| (kind, fingerprint(&text))).collect();
    for (kind, recorded) in SAVED {
        assert_eq!(found.get(*kind), Some(recorded), "{kind} is not as its release wrote it");
    }
    for (kind, fingerprint) in &found {
        assert!(SAVED.iter().any(|known| known.0 == kind), "add ({kind:?}, {fingerprint:#018x}) to `SAVED`");
    }
}

#[test]
fn every_kind_opens_whole() {
    for (kind, text) in saved() {
        let covering = confirmed(&kind, &text);
        assert_survives(&kind, &text, &covering);
        assert_eq!(covering.region().surface() == Surface::Earth, kind.contains("earth"), "{kind}");
        assert_eq!(covering.fixed_count() > 0, kind.contains("fixed"), "{kind}");
        assert_eq!(covering.is_inside(), kind.contains("inside"), "{kind}");
        assert_eq!(covering.count_needed().is_some(), kind.contains("fewest"), "{kind}");
        assert_eq!(covering.radius_needed().is_some(), kind.contains("gap"), "{kind}");
        let fails = covering.claim().is_some_and(|claim| claim.verdict == Verdict::Fails);
        assert_eq!(fails, kind.contains("fails"), "{kind}");
    }
}

#[test]
fn every_proof_is_saved_for_both_bounds_and_on_both_surfaces() {
    let mut found = BTreeSet::new();
    for (kind, text) in saved() {
        let document: Value = serde_json::from_str(&text).unwrap();
        let surface = if kind.contains("earth") { "earth" } else { "plane" };
        for bound in ["optimum", "fewest"] {
            let proofs = document[bound]["proof"].as_object().into_iter().flat_map(|proof| proof.keys());
            found.extend(proofs.flat_map(|proof| [(proof.clone(), bound), (proof.clone(), surface)]));
        }
    }
    for proof in ["area", "hexagons", "weights", "groups"] {
        for setting in ["optimum", "fewest", "plane", "earth"] {
            assert!(found.contains(&(proof.to_owned(), setting)), "no {proof} for {setting}");
        }
    }
}

#[test]
fn a_false_bound_in_any_kind_is_not_confirmed() {
    for (kind, text) in saved() {
        for (statement, place, value) in falsehoods(&text) {
            let Recheck { refuted, undecided, .. } = recheck(&edited(&text, place, &value));
            // The opposite of a tie cannot be refuted in floats.
            let is_tie = statement == Statement::Claim && kind.contains("undecided");
            let is_caught = refuted.contains(&statement) || is_tie && undecided.contains(&statement);
            assert!(is_caught, "{kind} with {value} as its {statement}");
        }
    }
}

#[test]
fn the_records_hold() {
    let texts = files_in("docs/records").map(|file| std::fs::read_to_string(file).unwrap());
    let records: Vec<_> = texts.map(|text| confirmed("a record", &text)).collect();
    assert!(records.len() >= 3);
}
