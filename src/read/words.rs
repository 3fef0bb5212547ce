//! The words of a heading, however they are joined.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// In lower case and without accents. A capital after a small letter starts a word, as in `decimalLatitude`.
pub fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut is_after_small = false;
    for letter in heading.nfd().filter(|letter| !is_combining_mark(*letter)) {
        if is_after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        is_after_small = letter.is_lowercase();
    }
    spaced.split(|c| " \n\r_.-/()[]°+@:".contains(c)).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether a word is one of a list that blanks part.
pub fn is_listed(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// Whether a cell is empty, or has what programs and people write for a value that is missing.
pub fn is_missing(cell: &str) -> bool {
    const MARKS: [&str; 14] =
        ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "<null>", "none", "\\n", "unknown", "-", "–", "?"];
    MARKS.iter().any(|mark| cell.trim().eq_ignore_ascii_case(mark))
}
