//! The layers depend one way, no files form a cycle, and the trusted core stands alone.

pub mod imports;

use std::collections::{BTreeMap, BTreeSet};

use self::imports::{Crate, Module, Path};

/// From the ground up. A layer may use only those before it. The command is another crate, which sees only the public API.
const LAYERS: [&str; 11] = [
    "proof",
    "limits",
    "quote",
    "properties",
    "geometry",
    "document",
    "read",
    "search",
    "report",
    "solver",
    "shorthand",
];

/// The only other crates that the trusted core may use. `docs/guarantee.md` says what is assumed of each.
const VETTED: [&str; 14] = [
    "geo_types",
    "geographiclib_rs",
    "num_bigint",
    "num_integer",
    "num_traits",
    "pxfm",
    "rayon",
    "robust",
    "rstar",
    "rug",
    "smallvec",
    "spade",
    "strsim",
    "thiserror",
];

fn read_folder(folder: &std::path::Path, module: &Path, modules: &mut BTreeMap<Path, Module>) {
    for entry in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = entry.file_stem().unwrap().to_str().unwrap();
        let own =
            if ["mod", "lib"].contains(&name) { module.clone() } else { [&module[..], &[name.to_owned()]].concat() };
        if own == ["cli"] || own == ["main"] || own == ["testing"] {
            continue;
        } else if entry.is_dir() {
            read_folder(&entry, &own, modules);
        } else if entry.extension().is_some_and(|extension| extension == "rs") {
            modules.insert(own, Module::new(&std::fs::read_to_string(entry).unwrap()));
        }
    }
}

pub fn library() -> Crate {
    let mut modules = BTreeMap::new();
    read_folder(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut modules);
    Crate(modules)
}

fn made_up(files: &[(&str, &str)]) -> Crate {
    let path = |name: &str| name.split_terminator('/').map(str::to_owned).collect();
    Crate(files.iter().map(|(name, source)| (path(name), Module::new(source))).collect())
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let rank = |module: &Path| LAYERS.iter().position(|layer| *layer == module[0]).expect("each module is in a layer");
    for (user, used) in library().uses().into_iter().filter(|(user, _)| !user.is_empty()) {
        assert!(rank(&used) <= rank(&user), "{user:?} uses {used:?}");
    }
}

#[test]
fn the_trusted_core_uses_only_vetted_crates() {
    let manifest = include_str!("../../../Cargo.toml").replace('-', "_");
    let crates: BTreeSet<_> = manifest.lines().filter_map(|line| Some(line.split_once(" = ")?.0)).collect();
    for (name, module) in library().0.iter().filter(|(name, _)| is_trusted(name)) {
        for path in module.paths.iter().filter(|path| path.len() > 1 && crates.contains(path[0].as_str())) {
            assert!(VETTED.contains(&path[0].as_str()) || path[0] == "exact", "{name:?} uses {path:?}");
        }
    }
}

/// A method needs no import, so one that another layer adds to a type of the core would pass the test of layers.
#[test]
fn the_trusted_core_calls_no_method_of_another_layer() {
    let library = library();
    let (core, rest): (Vec<_>, Vec<_>) = library.0.iter().partition(|(name, _)| is_trusted(name));
    let named_after = |tokens: &[String], words: &[&str]| -> BTreeSet<String> {
        tokens.windows(2).filter(|pair| words.contains(&pair[0].as_str())).map(|pair| pair[1].clone()).collect()
    };
    let core: Vec<_> = core.iter().flat_map(|(_, module)| module.tokens.clone()).collect();
    let types = named_after(&core, &["struct", "enum"]);
    let foreign_calls = &named_after(&core, &[".", "::"]) - &named_after(&core, &["fn"]);
    let mut seen = 0;
    for (name, module) in rest {
        let own_types = named_after(&module.tokens, &["struct", "enum"]);
        for (start, head) in module.tokens.windows(3).enumerate() {
            if head[0] == "impl" && head[2] == "{" && types.contains(&head[1]) && !own_types.contains(&head[1]) {
                let methods = named_after(block(&module.tokens[start + 2..]), &["fn"]);
                assert_eq!(methods.intersection(&foreign_calls).next(), None, "{name:?} adds it to {}", head[1]);
                seen += methods.len();
            }
        }
    }
    assert!(seen > 0);
}

/// The command adds them, and another front end has its own.
#[test]
fn the_library_names_no_flag() {
    fn check(path: &std::path::Path) {
        if path.is_dir() && !path.ends_with("cli") {
            path.read_dir().unwrap().for_each(|entry| check(&entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = std::fs::read_to_string(path).unwrap();
            let flag = source.split(" --").skip(1).find(|rest| rest.starts_with(char::is_alphabetic));
            assert_eq!(flag.and_then(|rest| rest.lines().next()), None, "{}", path.display());
        }
    }
    check(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
}

fn is_trusted(module: &Path) -> bool {
    module.first().is_some_and(|layer| layer == "proof")
}

/// The tokens from an opening brace up to its match.
pub fn block(tokens: &[String]) -> &[String] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(token == "{") - i32::from(token == "}");
        depth == 0
    });
    &tokens[..end.unwrap()]
}

#[test]
fn the_search_and_the_lower_bounds_do_not_ask_which_surface_they_are_on() {
    for (name, module) in library().0.into_iter().map(|(name, module)| (name.join("/"), module)) {
        let asks = module.tokens.iter().any(|token| ["Earth", "Plane", "chart"].contains(&token.as_str()));
        assert!(!asks || !["search", "proof/optimum"].iter().any(|folder| name.starts_with(folder)), "{name}");
    }
}

#[test]
fn a_use_is_seen_however_it_is_written() {
    let user = "/// [x](crate::doc)\nuse crate::{a::{self, A}, b::{\n B as C,\n}};\nfn f() { super::super::c::g(\"crate::doc\", '\"'); }";
    let files = [
        ("", ""),
        ("doc", ""),
        ("a", ""),
        ("b", "pub use inner::B;"),
        ("b/inner", ""),
        ("c", ""),
        ("d", ""),
        ("d/user", user),
    ];
    let uses =
        made_up(&files).uses().into_iter().map(|(user, used)| format!("{} > {}", user.join("/"), used.join("/")));
    assert_eq!(Vec::from_iter(uses), ["d/user > a", "d/user > b/inner", "d/user > c"]);
}

/// `docs/exact.md` lists these.
#[test]
fn the_exact_checker_shares_only_definitions_with_the_fast_one() {
    const SHARED: [&str; 10] = [
        "limits",
        "number/decimal",
        "number/bounding_box",
        "formula/expr",
        "formula/condition",
        "region/definition",
        "region/drawing",
        "bracket",
        "budget",
        "exact",
    ];
    for (user, used) in library().uses().into_iter().map(|(user, used)| (user.join("/"), used.join("/"))) {
        assert!(
            !user.starts_with("proof/exact")
                || SHARED.iter().any(|shared| used.starts_with(&format!("proof/{shared}"))),
            "{user} uses {used}"
        );
    }
}

/// The files and subfolders of each folder that are on a cycle, or between two, as `user > used`.
fn cycles(library: &Crate) -> BTreeSet<String> {
    // Two modules meet in the deepest folder that holds both. There each counts as the entry that it is in.
    let as_neighbours = |(user, used): (Path, Path)| {
        let depth = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
        [user, used].map(|module| module[..module.len().min(depth + 1)].join("/"))
    };
    let mut uses: BTreeSet<_> = library.uses().into_iter().map(as_neighbours).collect();
    let folder = |[user, used]: &[String; 2]| user.matches('/').count().max(used.matches('/').count());
    loop {
        let before = uses.clone();
        uses.retain(|own| {
            let others = || before.iter().filter(|other| folder(other) == folder(own));
            others().any(|other| other[1] == own[0]) && others().any(|other| other[0] == own[1])
        });
        if uses == before {
            return uses.iter().map(|pair| pair.join(" > ")).collect();
        }
    }
}

#[test]
fn no_files_use_each_other_in_a_cycle() {
    let cycles = cycles(&library());
    assert!(cycles.is_empty(), "{cycles:#?}");
}

#[test]
fn a_cycle_is_seen_through_a_folder_and_a_re_export() {
    let files = [
        ("", ""),
        ("a", "pub use x::X;"),
        ("a/x", "use super::y::Y;"),
        ("a/y", "use super::X;"),
        ("b", "use crate::a::X;"),
    ];
    assert_eq!(Vec::from_iter(cycles(&made_up(&files))), ["a/x > a/y", "a/y > a/x"]);
}
