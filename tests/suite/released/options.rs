//! The names of the subcommands and their options, compared with the command's help. `command.rs` tests their effects.

use std::collections::BTreeSet;

use crate::common::command::Folder;

const HELP: &str = "-h --help";

/// The options that both `solve` and `verify` have.
const SHARED: &str = "
    --radius --fixed --inside --sites --sites-where --sites-as --fold --range
    -o --output --json --gap --gap-time --points --zones --tolerance --exact --digits --threads
    --as --where --centers-where --weight --lat-lon --geographic --planar --window --columns --crs --lon-lat";

/// Each command, and the subcommands and options that its help lists.
const OPTIONS: [(&str, &[&str]); 4] = [
    ("diskcover", &[HELP, "-V --version solve verify completions help"]),
    ("diskcover solve", &[HELP, SHARED, "-n --share --sizes --route --seed --time --method --from"]),
    ("diskcover verify", &[HELP, SHARED, "--covered"]),
    ("diskcover completions", &[HELP]),
];

fn recorded(lists: &[&str]) -> BTreeSet<String> {
    lists.iter().flat_map(|list| list.split_whitespace()).map(str::to_owned).collect()
}

/// The subcommands and the options in the help of a command.
fn listed_in_help(command: &str) -> BTreeSet<String> {
    let arguments: Vec<_> = command.split(' ').skip(1).chain(["--help"]).collect();
    let help = Folder::new().run(&arguments, "").out;
    let mut names = BTreeSet::new();
    let mut heading = "";
    for line in help.lines() {
        let words = line.split_whitespace().map(|word| word.trim_end_matches(',').to_owned());
        // A description that runs over into another line is indented further than any name.
        match line.len() - line.trim_start().len() {
            0 => heading = line,
            2 if heading == "Commands:" => names.extend(words.take(1)),
            2 | 6 => names.extend(words.take_while(|word| word.starts_with('-'))),
            _ => {}
        }
    }
    names
}

#[test]
fn every_subcommand_and_option_is_recorded() {
    for (command, lists) in OPTIONS {
        let recorded = recorded(lists);
        let listed = listed_in_help(command);
        let removed = &recorded - &listed;
        assert!(removed.is_empty(), "{removed:?} of `{command}` were released, and must stay");
        let added = &listed - &recorded;
        assert!(
            added.is_empty(),
            "add {added:?} to `{command}` in `OPTIONS` of tests/suite/released/options.rs, \
             and test the effect in command.rs"
        );
        for subcommand in listed.iter().filter(|name| !name.starts_with('-') && *name != "help") {
            let name = format!("{command} {subcommand}");
            let has_row = OPTIONS.iter().any(|row| row.0 == name);
            assert!(has_row, "add a row for `{name}` to `OPTIONS` of tests/suite/released/options.rs");
        }
    }
}

#[test]
fn every_recorded_option_has_a_test_of_its_effect() {
    let code = include_str!("command.rs").lines().filter(|line| !line.trim_start().starts_with("//"));
    let words: BTreeSet<_> = code.flat_map(|line| line.split([' ', '"'])).collect();
    for name in OPTIONS.iter().flat_map(|(_, lists)| recorded(lists)) {
        assert!(words.contains(name.as_str()), "test the effect of `{name}` in tests/suite/released/command.rs");
    }
}
