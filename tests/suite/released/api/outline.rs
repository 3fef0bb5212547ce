//! Splits the tokens of Rust source into declarations. It knows just enough of the grammar to find their names.

use crate::architecture::block;

const KEYWORDS: [&str; 10] = ["async", "const", "enum", "fn", "impl", "mod", "static", "struct", "trait", "type"];

/// An item, a field, a variant, or an entry of the record.
pub struct Declaration<'a> {
    /// The tokens between the square brackets of each attribute.
    attributes: Vec<&'a [String]>,
    /// Whether it has a `pub` without a restriction.
    pub is_public: bool,
    /// The tokens after the visibility and before any brace, without those in angle brackets.
    pub head: Vec<&'a str>,
    /// The tokens between its braces.
    pub body: &'a [String],
}

/// The items of a module or an `impl` block.
pub fn items(tokens: &[String]) -> Vec<Declaration<'_>> {
    split_after(tokens, &[";", "}"]).into_iter().map(Declaration::new).collect()
}

/// The members of a list with commas, such as fields or variants.
pub fn members(tokens: &[String]) -> Vec<Declaration<'_>> {
    split_after(tokens, &[","]).into_iter().map(Declaration::new).collect()
}

impl<'a> Declaration<'a> {
    fn new(mut tokens: &'a [String]) -> Self {
        // An entry of the record may start with generic parameters in square brackets. They pass for an attribute.
        let mut attributes = Vec::new();
        while tokens.first().is_some_and(|first| first == "#" || first == "[") {
            let attribute = split_after(tokens, &["]"])[0];
            let opening = attribute.iter().position(|token| token == "[").unwrap();
            attributes.push(&attribute[opening + 1..attribute.len() - 1]);
            tokens = &tokens[attribute.len()..];
        }
        let mut is_public = false;
        match tokens {
            [first, second, ..] if first == "pub" && second == "(" => {
                tokens = &tokens[split_after(tokens, &[")"])[0].len()..];
            }
            [first, rest @ ..] if first == "pub" => {
                is_public = true;
                tokens = rest;
            }
            _ => {}
        }
        let (head, body) = match tokens.iter().position(|token| token == "{") {
            Some(brace) => (&tokens[..brace], &block(&tokens[brace..])[1..]),
            None => (tokens, &[][..]),
        };
        Self { attributes, is_public, head: outside_angle_brackets(head), body }
    }

    /// The keyword that it starts with, such as `fn` or `struct`.
    pub fn keyword(&self) -> Option<&'a str> {
        self.head.first().copied().filter(|first| KEYWORDS.contains(first))
    }

    /// The first token that is no keyword.
    pub fn name(&self) -> &'a str {
        self.head.iter().copied().find(|token| !KEYWORDS.contains(token)).unwrap_or_default()
    }

    /// Whether it has the form `name: Type`.
    pub fn is_field(&self) -> bool {
        self.head.get(1) == Some(&":")
    }

    /// The names of the traits that it derives, also under a `cfg_attr`.
    pub fn derived_traits(&self) -> Vec<&'a str> {
        let mut traits = Vec::new();
        for attribute in &self.attributes {
            let Some(start) = attribute.iter().position(|token| token == "derive") else { continue };
            for pair in split_after(&attribute[start..], &[")"])[0].windows(2) {
                if pair[0] != "," && (pair[1] == "," || pair[1] == ")") {
                    traits.push(pair[0].as_str());
                }
            }
        }
        traits
    }
}

/// Cuts the tokens after each of these ends that is outside all brackets.
fn split_after<'a>(tokens: &'a [String], ends: &[&str]) -> Vec<&'a [String]> {
    let mut depth = 0;
    let is_end = |token: &String| {
        match token.as_str() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        depth == 0 && ends.contains(&token.as_str())
    };
    tokens.split_inclusive(is_end).collect()
}

pub fn outside_angle_brackets(tokens: &[String]) -> Vec<&str> {
    let mut outside = Vec::new();
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        match token.as_str() {
            "<" => depth += 1,
            ">" if depth > 0 && tokens[at - 1] != "-" => depth -= 1,
            other if depth == 0 => outside.push(other),
            _ => {}
        }
    }
    outside
}
