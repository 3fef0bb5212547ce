//! Tables of fixed width, whose columns are lined up with blanks, so that a cell may hold blanks or be empty.

use std::ops::Range;

use crate::read::scanner::{Scanner, ends_line};

/// A line of more characters is no row of such a table.
const MAX_WIDTH: usize = 10_000;

/// The stretch of each column along a line, in characters.
pub type Spans = Vec<Range<usize>>;

/// Whether a line only underlines a header or frames a table.
pub fn is_ruler(line: &str) -> bool {
    line.chars().all(|c| "-=+|: \t".contains(c)) && line.matches(['-', '=']).count() >= 3
}

/// The columns that a ruler marks, one for each run of its dashes.
pub fn spans_of_ruler(ruler: &str) -> Spans {
    words(ruler).into_iter().map(|word| word.span).collect()
}

/// The columns that blanks part in every line. Under a header, a stretch without a heading belongs to the column at its left.
pub fn spans_of_lines(header: Option<&str>, rows: &[&str]) -> Option<Spans> {
    let mut is_filled = Vec::new();
    for word in rows.iter().flat_map(|line| words(line)).chain(headings_over(header.unwrap_or_default(), rows)) {
        if word.span.end > MAX_WIDTH {
            return None;
        }
        is_filled.resize(is_filled.len().max(word.span.end), false);
        is_filled[word.span].fill(true);
    }
    let headings = spans_of_ruler(header.unwrap_or_default());
    let mut spans = Spans::new();
    let mut start = 0;
    for run in is_filled.chunk_by(|a, b| a == b) {
        let span = start..start + run.len();
        start = span.end;
        let has_heading = header.is_none() || headings.iter().any(|heading| span.contains(&heading.start));
        match spans.last_mut() {
            _ if !run[0] => {}
            Some(left) if !has_heading => left.end = span.end,
            _ => spans.push(span),
        }
    }
    Some(spans)
}

/// The words of a header. One that stands over nothing, one blank after another, is part of that heading.
fn headings_over(header: &str, rows: &[&str]) -> Vec<Word> {
    let mut is_filled = vec![false; header.len()];
    for word in rows.iter().flat_map(|line| words(line)) {
        is_filled[word.span.start.min(header.len())..word.span.end.min(header.len())].fill(true);
    }
    let mut headings: Vec<Word> = Vec::new();
    for word in words(header) {
        match headings.last_mut() {
            Some(left) if left.span.end + 1 == word.span.start && !is_filled[word.span.clone()].contains(&true) => {
                left.span.end = word.span.end;
            }
            _ => headings.push(word),
        }
    }
    headings
}

/// Reads one line into a field for each column. No word is ever cut: each goes to the column that holds the most of
/// it, or else to the one at its left.
pub fn split<'a>(scanner: &mut Scanner<'a>, spans: &[Range<usize>], fields: &mut Vec<(Scanner<'a>, &'a str)>) {
    let start = *scanner;
    let line = scanner.take_while(|c| !ends_line(c));
    let mut cells: Vec<Option<Range<usize>>> = vec![None; spans.len()];
    for Word { span, bytes } in words(line) {
        let overlap =
            |column: &usize| span.end.min(spans[*column].end).saturating_sub(span.start.max(spans[*column].start));
        let leftmost = spans.partition_point(|own| own.start <= span.start).saturating_sub(1);
        let touched = (leftmost + 1..spans.len()).take_while(|column| spans[*column].start < span.end);
        let column = touched.fold(leftmost, |best, next| if overlap(&next) > overlap(&best) { next } else { best });
        if let Some(cell) = cells.get_mut(column) {
            cell.get_or_insert(bytes.clone()).end = bytes.end;
        }
    }
    for bytes in cells.into_iter().map(Option::unwrap_or_default) {
        fields.push((start.skipped(bytes.start), &line[bytes]));
    }
}

struct Word {
    /// In characters.
    span: Range<usize>,
    bytes: Range<usize>,
}

fn words(line: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    for (at, (byte, letter)) in line.char_indices().enumerate().filter(|(_, (_, letter))| !letter.is_whitespace()) {
        let end = byte + letter.len_utf8();
        match words.last_mut().filter(|word| word.span.end == at) {
            Some(word) => (word.span.end, word.bytes.end) = (at + 1, end),
            None => words.push(Word { span: at..at + 1, bytes: byte..end }),
        }
    }
    words
}
