//! Splits a table's text into rows and fields: CSV (RFC 4180), and the variants that spreadsheets and programs save.

use std::borrow::Cow;

use super::aligned::{self, Spans, is_ruler};
use super::angle;
use crate::read::scanner::{Scanner, ends_line};
use crate::read::{ReadError, TextProblem};

const SPREADSHEET_ERRORS: [&str; 9] =
    ["#N/A", "#DIV/", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#ERROR!"];

/// The delimiters of fields, in order of precedence. A blank stands for any run of white space.
pub const DELIMITERS: [u8; 5] = *b";\t,| ";

#[derive(Clone, PartialEq, Eq)]
pub enum Delimiter {
    /// One of the `DELIMITERS`.
    Byte(u8),
    /// A row is two angles, which may hold blanks and commas themselves.
    BetweenAngles,
    /// The columns have fixed widths, which a ruler marks or else the blanks that all lines share.
    Aligned { spans: Spans, is_ruled: bool },
}

/// A field's position in the text, and its content.
pub type Field<'a> = (Scanner<'a>, &'a str);

/// Skips comments, empty rows, rulers, Excel's `sep=` and the fences of pasted code, and says whether a row follows. A
/// spreadsheet's error is no comment: skipping it would lose a center.
pub fn skip_to_content(scanner: &mut Scanner) -> bool {
    skip_comments(scanner, |_| {})
}

/// As `skip_to_content`, and calls `visit` with a scanner at the start of each comment.
pub fn skip_comments<'a>(scanner: &mut Scanner<'a>, mut visit: impl FnMut(Scanner<'a>)) -> bool {
    let is_filler = |c: char| matches!(c, ',' | ';' | '"') || (c.is_whitespace() && !ends_line(c));
    loop {
        let rest = scanner.rest();
        let content = rest.trim_start_matches(is_filler);
        let is_overflow = content.starts_with("###") && content.trim_start_matches('#').starts_with([',', ';', '\t']);
        let is_error = is_overflow || SPREADSHEET_ERRORS.iter().any(|error| content.starts_with(error));
        let is_comment = rest.trim_start_matches([' ', '\t']).starts_with('#') && !is_error;
        let is_markup = rest.starts_with("```") || rest.starts_with("sep=") || starts_with_ruler(rest);
        if content.is_empty() || !(content.starts_with(ends_line) || is_comment || is_markup) {
            return !content.is_empty();
        }
        if is_comment {
            visit(*scanner);
        }
        scanner.take_while(|c| !ends_line(c));
        scanner.take_while(ends_line);
    }
}

fn starts_with_ruler(text: &str) -> bool {
    let end = text.find(|c| !"-=+|: \t".contains(c)).unwrap_or(text.len());
    text[end..].chars().next().is_none_or(ends_line) && is_ruler(&text[..end])
}

/// The text of a field that was in quotes, within which a quote is doubled.
pub fn unquoted(field: &str) -> Cow<'_, str> {
    if field.contains("\"\"") { field.replace("\"\"", "\"").into() } else { field.into() }
}

pub fn texts<'a>(fields: &[Field<'a>]) -> Vec<&'a str> {
    fields.iter().map(|field| field.1).collect()
}

/// Reads one row into its fields, without the empty ones at its end.
pub fn split_row<'a>(
    scanner: &mut Scanner<'a>,
    delimiter: &Delimiter,
    fields: &mut Vec<Field<'a>>,
) -> Result<(), ReadError> {
    fields.clear();
    match delimiter {
        Delimiter::Byte(byte) => split_at_byte(scanner, *byte, fields)?,
        Delimiter::Aligned { spans, .. } => aligned::split(scanner, spans, fields),
        Delimiter::BetweenAngles => {
            let start = *scanner;
            let pair = angle::split_pair(scanner.take_while(|c| !ends_line(c)));
            fields.extend(
                pair.ok_or_else(|| start.error(TextProblem::Expected("two angles")))?.map(|angle| (start, angle)),
            );
        }
    }
    while fields.last().is_some_and(|field| field.1.is_empty()) {
        fields.pop();
    }
    Ok(())
}

/// Quotes may hold delimiters and line breaks, as in RFC 4180.
fn split_at_byte<'a>(scanner: &mut Scanner<'a>, delimiter: u8, fields: &mut Vec<Field<'a>>) -> Result<(), ReadError> {
    let is_padding = |c: char| c.is_whitespace() && !ends_line(c) && (delimiter == b' ' || c != char::from(delimiter));
    let ends_field =
        |byte: u8| byte == delimiter || matches!(byte, b'\n' | b'\r') || (delimiter == b' ' && byte == b'\t');
    loop {
        scanner.take_while(is_padding);
        let start = *scanner;
        let field = if scanner.rest().starts_with('"') {
            // A doubled quote ends one quoted stretch and begins the next.
            while scanner.rest().starts_with('"') {
                scanner.advance();
                scanner.take_until_byte(|byte| byte == b'"');
                if !scanner.accept('"') {
                    return Err(start.error(TextProblem::Expected("a closing quote for this one")));
                }
            }
            let quoted = &start.rest()[1..start.rest().len() - scanner.rest().len() - 1];
            scanner.take_while(is_padding);
            quoted
        } else {
            scanner.take_until_byte(ends_field)
        };
        fields.push((start, field.trim()));
        match scanner.rest().bytes().next() {
            None | Some(b'\n' | b'\r') => return Ok(()),
            Some(next) if next == delimiter => scanner.advance(),
            Some(_) if delimiter == b' ' => {}
            Some(_) => return Err(scanner.error(TextProblem::Expected("the end of the field after its closing quote"))),
        }
    }
}
