//! Results that a release has saved open and hold in every later one. Add files here, and never change one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use diskcover::{
    Covered, Covering, Decimal, Placement, ReadError, Recheck, Report, SavedResult, Statement, Surface, Verdict,
};
use serde_json::value::RawValue;
use serde_json::{Value, json};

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
    ("earth-fixed-sites-route", 0xfd5673b7c2454559),
    ("earth-fold-fewest", 0xbea03659ac57681e),
    ("earth-gap-area", 0x663bb0b85394ed44),
    ("earth-gap-groups", 0xdd527cdd1a725864),
    ("earth-gap-weights", 0x25ce6a8783965c8c),
    ("earth-line", 0xb03fbd27302835ad),
    ("earth-multipoint", 0x7f596db292c55c60),
    ("earth-points-zones", 0x4558cdea8b5ef921),
    ("earth-polar-ring", 0xb027ecb2df04c027),
    ("earth-ranges", 0x04b0ff8f3a70c465),
    ("earth-share-length-fails", 0x5c08b2631faa7596),
    ("earth-sites-lines", 0x51d652f8c1e7155b),
    ("earth-sites-unreachable-fails", 0x645676a90baab6d6),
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
    ("fixed-ranges-fewest", 0x7877000515591190),
    ("fixed-records-share", 0xffd8e8050b643254),
    ("fold", 0x4f632e1c8c4cea43),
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
    ("route", 0x35aaac8c9028c5a2),
    ("shape-ngon", 0xd7cf7a003f1c4432),
    ("shape-superellipse", 0x92fb8f7efa151900),
    ("share-area-fails", 0x0135a9ed97ade799),
    ("share-most-area", 0x9712bb5e1f470879),
    ("share-weighted-sites-most", 0x00d975f5271ca465),
    ("share-weighted-wanted-fewest", 0xee51ef2ea51fbbe5),
    ("sites-area", 0x5309e3814dab44df),
    ("sites-fewest-branch", 0xadef57e2d625e38c),
    ("sites-formula", 0x3199d721fbc66065),
    ("sites-gap", 0x9f43e48b9de71657),
    ("sites-lines", 0x5e7bccb077caa5ea),
    ("sites-listed-fewest", 0x6dc38ae0f1bbe964),
    ("sites-unreachable-fails", 0x5d9b37a134db0ae5),
    ("sizes", 0x88f10441184d7d4c),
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
    let saved: SavedResult = text.parse().unwrap();
    let report = Report::new(covering).with_properties(&saved.properties());
    let report = if saved.has_route() { report.with_route() } else { report };
    let report = if stated.contains_key("points") { report.with_points() } else { report };
    let report = if stated.contains_key("zones") { report.with_zones() } else { report };
    let rewritten = members(&report.to_json());
    for (name, before) in &stated {
        let after = rewritten.get(name).unwrap_or_else(|| panic!("{kind} loses its {name}"));
        match name.as_str() {
            // These are found afresh, and the re-check has compared them with what is stated.
            "radius" | "witness" | "points" | "zones" | "route" => {}
            // So is the bracket of a share.
            "covered" => {
                let after = members(after.get());
                for (name, before) in members(before.get()) {
                    let is_bracket = name == "lower" || name == "upper";
                    let is_kept = after.get(&name).is_some_and(|after| is_bracket || is_same(&before, after));
                    assert!(is_kept, "{kind} loses the {name} of its share");
                }
            }
            "precision" if kind == "exact" && !cfg!(feature = "exact") => {}
            // A later checker may decide more.
            "claim" if kind.contains("undecided") => {
                assert_eq!(covering.claim().unwrap().radius, bound(before, "radius"))
            }
            _ => assert!(is_same(before, after), "{kind}: {name} is {after}"),
        }
    }
}

fn is_same(before: &RawValue, after: &RawValue) -> bool {
    before.get().split_whitespace().eq(after.get().split_whitespace())
}

/// A number in an object.
fn bound(object: &RawValue, name: &str) -> Decimal {
    decimal(members(object.get())[name].get())
}

/// An object with the member at a place such as `/radius/upper` replaced. The other members keep every digit.
fn edited(object: &str, place: &str, value: &Value) -> String {
    let Some(name) = place.split('/').nth(1) else { return value.to_string() };
    let mut members = members(object);
    let member = edited(members[name].get(), &place[1 + name.len()..], value);
    members.insert(name.to_owned(), RawValue::from_string(member).unwrap());
    serde_json::to_string(&members).unwrap()
}

/// For each member of a document that a statement rests on: the statement, the member's place, and a value that the
/// rest of the document shows to be false.
fn falsehoods(text: &str) -> Vec<(Statement, &'static str, Value)> {
    let document: Value = serde_json::from_str(text).unwrap();
    let number = |place| document.pointer(place).and_then(Value::as_f64).unwrap_or_default();
    let list = |name| document[name].as_array().into_iter().flatten().map(|item: &Value| item.as_f64().unwrap());
    let too_large = 2.0 * number("/radius/upper") + 1.0;
    let too_small = number("/radius/lower") / 2.0 - 1e-3;
    let count = document["centers"].as_array().unwrap().len();
    let verdict = if document["claim"]["verdict"] == "fails" { "covers" } else { "fails" };
    let mut all = vec![
        (Statement::Upper, "/radius/upper", too_small.into()),
        (Statement::Lower, "/radius/lower", too_large.into()),
        (Statement::Claim, "/claim/verdict", verdict.into()),
        (Statement::Optimum, "/optimum/lower", too_large.into()),
        (Statement::Fewest, "/fewest/lower", (count + 1).into()),
        (Statement::Sites, "/sites/text", "POINT (77 77)".into()),
        (Statement::Upper, "/fold", count.into()),
        (Statement::Upper, "/sizes", list("sizes").map(|size| size / 2.0).collect()),
        (Statement::Upper, "/ranges", list("ranges").map(|range| range / 2.0).collect()),
        (Statement::Covered, "/weights", list("weights").map(|_| 1).collect()),
        (Statement::Covered, "/covered/radius", (number("/covered/radius") / 100.0).into()),
        (Statement::Covered, "/covered/lower", number("/covered/upper").midpoint(1.0).into()),
        (Statement::Covered, "/covered/upper", (number("/covered/lower") / 2.0).into()),
        (Statement::Most, "/covered/most", (number("/covered/lower") / 2.0).into()),
        (Statement::Fewest, "/covered/wanted", 0.001.into()),
        (Statement::Unreachable, "/unreachable/remote/point", document["centers"][0].clone()),
        (Statement::Route, "/route/length", (number("/route/length") / 2.0).into()),
    ];
    all.retain(|(_, place, _)| document.pointer(place).is_some());
    all
}

/// Adds the path and the place of each object and each string within a value. The place is a JSON pointer, and the path
/// is that without the indices of lists.
fn add_places(value: &Value, path: String, place: String, places: &mut Vec<(String, String)>) {
    match value {
        Value::Object(members) => {
            for (name, member) in members {
                add_places(member, format!("{path}/{name}"), format!("{place}/{name}"), places);
            }
            places.push((path, place));
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                add_places(item, path.clone(), format!("{place}/{index}"), places);
            }
        }
        Value::String(_) => places.push((path, place)),
        _ => {}
    }
}

/// The members or the words that the reader accepts at a place. It lists them when it refuses an unknown one there.
fn accepted_names(document: &Value, place: &str) -> Vec<String> {
    let mut probe = document.clone();
    match probe.pointer_mut(place).unwrap() {
        // This name sorts first, so the reader meets it before any other.
        Value::Object(members) => drop(members.insert("!".to_owned(), Value::Null)),
        word => *word = json!("!"),
    }
    let Err(ReadError::Document(message)) = probe.to_string().parse::<SavedResult>() else { return Vec::new() };
    let Some((_, list)) = message.split_once("`!`, expected") else { return Vec::new() };
    list.split('`').skip(1).step_by(2).map(str::to_owned).collect()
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
        assert_eq!(matches!(covering.problem().placement(), Placement::Sites(_)), kind.contains("sites"), "{kind}");
        assert_eq!(covering.problem().fold() > 1, kind.contains("fold"), "{kind}");
        assert_eq!(covering.centers().sizes().is_some(), kind.contains("sizes"), "{kind}");
        assert_eq!(covering.centers().ranges().is_some(), kind.contains("ranges"), "{kind}");
        assert_eq!(covering.region().weights().is_some(), kind.contains("weighted"), "{kind}");
        assert_eq!(covering.covered().is_some(), kind.contains("share"), "{kind}");
        assert_eq!(covering.covered().and_then(Covered::most).is_some(), kind.contains("most"), "{kind}");
        assert_eq!(covering.is_impossible(), kind.contains("unreachable"), "{kind}");
    }
}

#[test]
fn every_member_of_the_document_is_saved() {
    let mut accepted_at = BTreeMap::new();
    // Places that accept the same names have the same type, as the proofs of two bounds do. One of them will do.
    let mut saved_names: BTreeMap<Vec<String>, BTreeSet<String>> = BTreeMap::new();
    for (_, text) in saved() {
        let document: Value = serde_json::from_str(&text).unwrap();
        let mut places = Vec::new();
        add_places(&document, String::new(), String::new(), &mut places);
        for (path, place) in places {
            let accepted = accepted_at.entry(path).or_insert_with(|| accepted_names(&document, &place));
            let names = saved_names.entry(accepted.clone()).or_default();
            match document.pointer(&place).unwrap() {
                Value::Object(members) => names.extend(members.keys().cloned()),
                word => names.extend(word.as_str().map(str::to_owned)),
            }
        }
    }
    assert!(accepted_at[""].contains(&"centers".to_owned()), "the reader no longer lists the members that it accepts");
    let mut missing = Vec::new();
    for (path, accepted) in &accepted_at {
        let unsaved = accepted.iter().filter(|name| !saved_names[accepted].contains(*name));
        missing.extend(unsaved.map(|name| format!("{path}/{name}")));
    }
    assert!(
        missing.is_empty(),
        "no saved result has {missing:?}: write a small one into tests/data/saved with the command, \
         and add any statement that it makes to `falsehoods` in tests/suite/saved.rs"
    );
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
            assert!(is_caught, "{kind} keeps its {statement} with {value} at {place}");
        }
    }
}

#[test]
fn every_kind_keeps_the_invariant_of_the_fuzz_target() {
    for (_, text) in saved() {
        crate::common::invariants::document(&text);
    }
}

#[test]
fn the_records_hold() {
    let texts = files_in("docs/records").map(|file| std::fs::read_to_string(file).unwrap());
    let records: Vec<_> = texts.map(|text| confirmed("a record", &text)).collect();
    assert!(records.len() >= 3);
}
