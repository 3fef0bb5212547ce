//! Which files of the crate use which, read from the source.

use std::collections::{BTreeMap, BTreeSet};

/// The names from the crate's root down to a module, or to an item.
pub type Path = Vec<String>;

/// A module's source, without its comments, literals and tests.
pub struct Module {
    /// The paths that it uses, as written, with groups spelled out.
    pub paths: Vec<Path>,
    /// What each name that it imports stands for.
    imports: BTreeMap<String, Path>,
    /// The names that it exports with `pub use`, each with its path.
    pub re_exports: Vec<(String, Path)>,
    pub tokens: Vec<String>,
}

/// Words, `::`, and single signs.
fn tokenize(source: &str) -> Vec<String> {
    let mut rest = source.split("\n#[cfg(test)]\nmod tests {").next().unwrap_or_default();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let through = |from: usize, end: &str| rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len());
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let (length, is_kept) = match first {
            '/' if rest.starts_with("//") => (through(0, "\n"), false),
            'r' if rest.starts_with("r#\"") => (through(3, "\"#"), false),
            '"' => (string_length(rest), false),
            '\'' if rest.starts_with("'\\") => (through(3, "'"), false),
            '\'' if rest.chars().nth(2) == Some('\'') => (through(1, "'"), false),
            ':' if rest.starts_with("::") => (2, true),
            _ => (word.max(first.len_utf8()), !first.is_whitespace()),
        };
        tokens.extend(is_kept.then(|| rest[..length].to_owned()));
        rest = &rest[length..];
    }
    tokens
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.find(|c| {
        let is_end = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |end| end + 1)
}

/// Reads a path or a tree of them from `at` on. Each comes after the name that it would be imported as.
fn read_tree(tokens: &[String], at: &mut usize, mut path: Path, leaves: &mut Vec<(String, Path)>) {
    loop {
        *at += 1;
        if tokens[*at - 1] == "{" {
            while tokens[*at] != "}" {
                read_tree(tokens, at, path.clone(), leaves);
                *at += usize::from(tokens[*at] == ",");
            }
            *at += 1;
            return;
        }
        path.extend(Some(tokens[*at - 1].clone()).filter(|name| name != "self" || path.is_empty()));
        if tokens.get(*at).is_none_or(|next| next != "::") {
            let is_renamed = tokens.get(*at).is_some_and(|next| next == "as");
            *at += 2 * usize::from(is_renamed);
            return leaves.push((if is_renamed { &tokens[*at - 1] } else { &path[path.len() - 1] }.clone(), path));
        }
        *at += 1;
    }
}

impl Module {
    pub fn new(source: &str) -> Self {
        let tokens = tokenize(source);
        let mut module =
            Self { paths: Vec::new(), imports: BTreeMap::new(), re_exports: Vec::new(), tokens: Vec::new() };
        let mut at = 0;
        while at < tokens.len() {
            let mut leaves = Vec::new();
            if tokens[at] == "use" && tokens[at + 1] != "<" {
                // A re-export is a use only if the module's own code names it, and then it is found below.
                let is_public = at > 0 && ["pub", ")"].contains(&tokens[at - 1].as_str());
                let is_exported = at > 0 && tokens[at - 1] == "pub";
                at += 1;
                read_tree(&tokens, &mut at, Vec::new(), &mut leaves);
                if is_exported {
                    module.re_exports.extend(leaves.clone());
                }
                module.paths.extend(leaves.iter().filter(|_| !is_public).map(|leaf| leaf.1.clone()));
                module.imports.extend(leaves);
            } else {
                let start = at;
                if tokens[at].starts_with(char::is_alphabetic) {
                    read_tree(&tokens, &mut at, Vec::new(), &mut leaves);
                }
                at = at.max(start + 1);
                let is_member = start > 0 && [".", "mod", "::"].contains(&tokens[start - 1].as_str());
                module.paths.extend(leaves.into_iter().filter(|_| !is_member).map(|leaf| leaf.1));
                module.tokens.extend_from_slice(&tokens[start..at]);
            }
        }
        module
    }
}

pub struct Crate(pub BTreeMap<Path, Module>);

impl Crate {
    /// The module that defines what a path names, through any re-exports, unless it is of another crate or a local.
    pub fn resolve(&self, from: &[String], path: &[String]) -> Option<Path> {
        let mut module = from.to_vec();
        for (index, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            let import = self.0[&module].imports.get(name).filter(|import| import[0] != *name);
            match name.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                "*" => panic!("a glob import in {from:?} hides what it uses"),
                _ if self.0.contains_key(&child) && (index > 0 || path.len() > 1) => module = child,
                _ if import.is_some() => return self.resolve(&module, &[&import?[..], &path[index + 1..]].concat()),
                _ => return (index > 0).then_some(module),
            }
        }
        Some(module)
    }

    /// Each module with another that it uses.
    pub fn uses(&self) -> BTreeSet<(Path, Path)> {
        let mut uses = BTreeSet::new();
        for (user, module) in &self.0 {
            let is_visibility = |path: &&Path| path.len() == 1 && ["crate", "super"].contains(&path[0].as_str());
            let used =
                module.paths.iter().filter(|path| !is_visibility(path)).filter_map(|path| self.resolve(user, path));
            uses.extend(used.filter(|used| used != user).map(|used| (user.clone(), used)));
        }
        uses
    }
}
