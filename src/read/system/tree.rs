//! The syntax of a coordinate system's WKT (ISO 19162): `KEYWORD["name", value, CHILD[...]]`, nested.

use crate::limits::MAX_NESTING;

/// No system needs a hundredth of this, and a longer text would only fill the memory with nodes.
const MAX_BYTES: usize = 1 << 20;

#[derive(Default)]
pub struct Node<'a> {
    /// In upper case.
    pub keyword: String,
    /// Its texts, numbers and words, without quotes.
    pub values: Vec<&'a str>,
    pub children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    /// The first node of a text. What follows it describes heights. Brackets that are left open count as closed.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut open: Vec<Self> = Vec::new();
        let mut rest = Some(text).filter(|text| text.len() <= MAX_BYTES)?;
        loop {
            let end = rest.find(['[', '(', ']', ')', ',', '"']).unwrap_or(rest.len());
            let word = rest[..end].trim();
            let mark = rest[end..].chars().next();
            rest = rest.get(end + 1..).unwrap_or_default();
            if matches!(mark, Some('[' | '(')) {
                let keyword =
                    word.rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()?.to_ascii_uppercase();
                (open.len() < MAX_NESTING).then(|| open.push(Self { keyword, ..Self::default() }))?;
                continue;
            }
            let node = open.last_mut()?;
            node.values.extend(Some(word).filter(|word| !word.is_empty()));
            match mark {
                Some(',') => {}
                Some('"') => {
                    let end = closing_quote(rest)?;
                    node.values.push(&rest[..end]);
                    rest = &rest[end + 1..];
                }
                _ => {
                    let closed = open.pop()?;
                    match open.last_mut() {
                        Some(parent) => parent.children.push(closed),
                        None => return Some(closed),
                    }
                }
            }
        }
    }

    pub fn is(&self, keywords: &[&str]) -> bool {
        keywords.contains(&self.keyword.as_str())
    }

    pub fn name(&self) -> &'a str {
        self.values.first().copied().unwrap_or_default()
    }

    /// The value at this place, where the name is at 0.
    pub fn number(&self, place: usize) -> Option<f64> {
        self.values.get(place)?.parse().ok()
    }

    pub fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    pub fn all<'n>(&'n self, keywords: &'n [&str]) -> impl Iterator<Item = &'n Self> {
        self.children.iter().filter(|child| child.is(keywords))
    }
}

/// A quote that is doubled stands for itself.
fn closing_quote(text: &str) -> Option<usize> {
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    Some(end)
}
