//! Compares the names in the record with those that the source exports. Both are read as text, so the features of the
//! build play no part. What a macro of the library declares is not seen, and a trait is known only by its name.

use std::collections::BTreeSet;

use super::outline::{Declaration, items, members, outside_angle_brackets};
use crate::architecture::imports::{Crate, Module, Path};
use crate::architecture::{block, library};

/// The re-exported crates, each of which has a function of its own in `types.rs`.
const OTHER_CRATES: [&str; 1] = ["geo_types"];

/// The macro that lists something, and its name there, such as `("variants", "Surface { Earth }")`.
type Entry = (&'static str, String);

/// Each macro of the record, and the name and the text of the file that uses it.
const LISTS: [(&str, &str, &str); 5] = [
    ("items", "items.rs", include_str!("items.rs")),
    ("variants", "variants.rs", include_str!("variants.rs")),
    ("fields", "fields.rs", include_str!("fields.rs")),
    ("traits", "types.rs", include_str!("types.rs")),
    ("aliases", "types.rs", include_str!("types.rs")),
];

fn member_entry(list: &'static str, owner: &str, member: &str) -> Entry {
    (list, format!("{owner} {{ {member} }}"))
}

fn recorded() -> BTreeSet<Entry> {
    let mut entries = BTreeSet::new();
    for (list, _, text) in LISTS {
        let tokens = Module::new(text).tokens;
        for start in 0..tokens.len() {
            if tokens[start..].iter().take(3).eq([list, "!", "{"]) {
                for line in items(&block(&tokens[start + 2..])[1..]) {
                    entries.extend(recorded_by(list, &line));
                }
            }
        }
    }
    entries
}

/// The entries of one line of the record, which is `name: Type;` or `Owner { member, member }`.
fn recorded_by(list: &'static str, line: &Declaration) -> Vec<Entry> {
    let name: String = line.head.iter().copied().take_while(|token| *token != ":").collect();
    let mut entries = Vec::new();
    if line.body.is_empty() || list == "traits" {
        entries.push((list, name.clone()));
    }
    // A comma between generic arguments does not start a member.
    let body: Vec<_> = outside_angle_brackets(line.body).into_iter().map(str::to_owned).collect();
    for member in members(&body) {
        entries.push(member_entry(list, &name, member.name()));
    }
    entries
}

/// Adds all that a public module declares or re-exports.
fn add_module(library: &Crate, module: &Path, entries: &mut BTreeSet<Entry>) {
    let prefix: String = module.iter().map(|name| format!("{name}::")).collect();
    // For each export: the module that declares it, its name there, and its name here. `*` is every public name.
    let mut sources = vec![(module.clone(), "*", "*")];
    for (name, path) in &library.0[module].re_exports {
        let (declared_name, parents) = path.split_last().unwrap();
        let path = if name == "*" { parents } else { path };
        match library.resolve(module, path) {
            Some(home) => sources.push((home, declared_name, name)),
            None => assert!(OTHER_CRATES.contains(&name.as_str()), "record the re-export `{name}` as `geo_types` is"),
        }
    }
    for (home, declared_name, exported_name) in sources {
        let mut declared = items(&library.0[&home].tokens);
        declared.retain(|item| item.is_public && item.keyword().is_some());
        if declared_name != "*" {
            declared.retain(|item| item.name() == declared_name);
            assert!(!declared.is_empty(), "the declaration of `{exported_name}` was not found in {home:?}");
        }
        for item in declared {
            let name = format!("{prefix}{}", if exported_name == "*" { item.name() } else { exported_name });
            match item.keyword() {
                Some("mod") => add_module(library, &[&home[..], &[item.name().to_owned()]].concat(), entries),
                Some("type") => entries.extend([("aliases", name)]),
                Some("struct" | "enum") => {
                    add_type(&item, &name, entries);
                    add_impl_blocks(library, &home, item.name(), &name, entries);
                }
                _ => entries.extend([("items", name)]),
            }
        }
    }
}

/// Adds a struct or an enum, with its derived traits, its variants and its public fields.
fn add_type(declaration: &Declaration, name: &str, entries: &mut BTreeSet<Entry>) {
    entries.insert(("traits", name.to_owned()));
    for derived in declaration.derived_traits() {
        entries.insert(member_entry("traits", name, derived));
    }
    for member in members(declaration.body) {
        if declaration.keyword() == Some("enum") {
            let variant = format!("{name}::{}", member.name());
            for field in members(member.body).iter().filter(|field| field.is_field()) {
                entries.insert(member_entry("fields", &variant, field.name()));
            }
            if member.body.is_empty() {
                entries.insert(member_entry("variants", name, member.name()));
            }
        } else if member.is_public {
            entries.insert(member_entry("fields", name, member.name()));
        }
    }
}

/// Adds the public methods and the implemented traits of a type, from every module.
fn add_impl_blocks(library: &Crate, home: &Path, declared_name: &str, name: &str, entries: &mut BTreeSet<Entry>) {
    for (module, source) in &library.0 {
        if !source.tokens.iter().any(|token| token == declared_name) {
            continue;
        }
        for item in items(&source.tokens).iter().filter(|item| item.keyword() == Some("impl")) {
            let head: Vec<_> = item.head[1..].iter().copied().take_while(|token| *token != "where").collect();
            let (trait_name, target) = match head.iter().position(|token| *token == "for") {
                Some(at) => (Some(head[at - 1]), &head[at + 1..]),
                None => (None, &head[..]),
            };
            let target: Path = target.concat().split("::").map(str::to_owned).collect();
            // Some private types have the name of an exported one.
            if target.last().unwrap() != declared_name
                || library.resolve(module, &target).as_ref().unwrap_or(module) != home
            {
                continue;
            }
            if let Some(trait_name) = trait_name {
                entries.insert(member_entry("traits", name, trait_name));
            }
            for method in items(item.body).iter().filter(|method| method.is_public) {
                entries.insert(("items", format!("{name}::{}", method.name())));
            }
        }
    }
}

#[test]
fn every_public_name_is_recorded() {
    let recorded = recorded();
    let mut exported = BTreeSet::new();
    add_module(&library(), &Path::new(), &mut exported);

    let mut advice = String::new();
    for (list, file, _) in LISTS {
        for (_, name) in exported.difference(&recorded).filter(|entry| entry.0 == list) {
            advice += &format!("\n  add `{name}` to `{list}!` in tests/suite/released/api/{file}");
        }
    }
    assert!(advice.is_empty(), "Make these private, or record them with their types:{advice}");

    // The compiler has shown that all of the record exists, so a name that was not found is a fault in the reading.
    // Traits are left out, since the compiler and macros implement many.
    let overlooked: Vec<_> = recorded.difference(&exported).filter(|entry| entry.0 != "traits").collect();
    assert!(overlooked.is_empty(), "this test no longer finds these in the source: {overlooked:?}");
}
