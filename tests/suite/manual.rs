//! The manual's commands work as printed, and its links lead somewhere. The README's Rust is a doctest.

use std::path::{Path, PathBuf};

use crate::common::command::Folder;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The fenced blocks of a page, each after its language.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// A folder with the example data under this prefix.
fn with_example_data(prefix: &str) -> Folder {
    let folder = Folder::new();
    for file in root().join("examples/data").read_dir().unwrap().map(Result::unwrap) {
        folder.write(&format!("{prefix}{}", file.file_name().display()), std::fs::read(file.path()).unwrap());
    }
    folder
}

/// Runs the commands in order. A comment names any status but 0, and a `text` block is lines of the last output,
/// digit for digit.
fn follow(page: &str) -> Folder {
    let folder = with_example_data("examples/data/");
    let text = std::fs::read_to_string(root().join(page)).unwrap();
    let mut last = None;
    for (language, line) in blocks(&text).flat_map(|(language, block)| block.lines().map(move |line| (language, line)))
    {
        let command = ["diskcover ", "cargo run --release -- "].iter().find_map(|start| line.strip_prefix(start));
        if let ("sh", Some(command)) = (language, command) {
            let words = shlex::split(command).unwrap();
            let run = folder.run(&words.iter().map(String::as_str).collect::<Vec<_>>(), "");
            let status = line.split_once("exit status ").map_or(0, |(_, rest)| rest[..1].parse().unwrap());
            assert_eq!(run.status, status, "{line}: {}", run.err);
            last = Some(run.out);
        } else if language == "text" {
            let out = last.as_ref().unwrap();
            assert!(out.lines().any(|printed| printed == line), "{page} has `{line}`, and the command prints\n{out}");
        }
    }
    assert!(last.is_some());
    folder
}

#[test]
fn the_readme_works_as_printed() {
    assert!(follow("README.md").read("cover.svg").contains("20 disks of radius 0.295055"));
    assert!(include_str!("../../README.md").lines().count() < 100);
}

#[test]
fn the_planning_guide_works_as_printed() {
    assert!(follow("docs/planning.md").read("plan.svg").contains("4 fixed"));
}

#[test]
fn the_usage_page_works_as_printed_and_has_every_option() {
    follow("docs/usage.md");
    for subcommand in ["solve", "verify"] {
        let help = Folder::new().run(&[subcommand, "--help"], "").out;
        let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(include_str!("../../docs/usage.md").contains(option), "{option}");
        }
    }
}

/// They run in order, in the folder of the example data. Those of `completions` are for a shell, and are run without it.
#[test]
fn every_example_of_the_help_works() {
    let folder = with_example_data("");
    for arguments in [&["--help"][..], &["solve", "--help"], &["verify", "--help"], &["completions", "--help"]] {
        let help = folder.run(arguments, "").out;
        let examples: Vec<_> =
            help.lines().skip_while(|line| *line != "Examples:").skip(1).take_while(|line| !line.is_empty()).collect();
        assert!(examples.len() > 1, "{help}");
        for example in examples {
            let (_, command) = example.split_once("diskcover ").unwrap_or_else(|| panic!("`{example}` is no command"));
            let command = command.split(" > ").next().unwrap();
            let words = shlex::split(command.strip_suffix(')').unwrap_or(command)).unwrap();
            let run = folder.run(&words.iter().map(String::as_str).collect::<Vec<_>>(), "");
            assert_eq!(run.status, 0, "{example}: {}", run.err);
        }
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    let pages = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_page = |page: &PathBuf| page.extension().is_some_and(|extension| extension == "md");
    for page in pages.filter(is_page).chain([root().join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let anchor =
                |line: &str| line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-").replace('\'', "");
            let has_heading = |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            let is_found = if heading.is_empty() {
                target.exists()
            } else {
                std::fs::read_to_string(target).is_ok_and(has_heading)
            };
            assert!(is_found, "{} links to {link}", page.display());
        }
    }
}
