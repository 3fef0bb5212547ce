//! Writes the centers as CSV (RFC 4180), with their radii if those differ, their own columns, and which are fixed.

use super::content::Report;
use super::labels::labels;
use crate::properties::Kind;

pub fn write_csv(report: &Report) -> String {
    let centers = report.covering.centers();
    let records = &report.center_records.table;
    let has_radii = centers.radii().is_some();
    let fixed = report.covering.fixed_count();
    let mut text = labels(report.covering.problem().surface()).csv_header.to_owned();
    if has_radii {
        text += ",radius";
    }
    for name in records.names() {
        text += &format!(",{}", quoted(name));
    }
    if fixed > 0 {
        text += ",fixed";
    }
    for (index, [x, y]) in centers.decimals().iter().enumerate() {
        text += &format!("\n{x},{y}");
        if has_radii {
            text += &format!(",{}", report.radius_of(index));
        }
        for cell in records.full_row(index) {
            text.push(',');
            match cell {
                Some(cell) if cell.kind == Kind::Text => text += &quoted(cell.text),
                Some(cell) => text += cell.text,
                None => {}
            }
        }
        if fixed > 0 {
            text += &format!(",{}", index < fixed);
        }
    }
    text + "\n"
}

/// A user's text as one cell. An apostrophe keeps a spreadsheet from running it.
fn quoted(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\r' | '\t'), " ");
    let guard = if is_formula(&text) { "'" } else { "" };
    if text.contains([',', ';', '"', '#', '\n', '\r', '\t']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// Whether a spreadsheet would compute something from a cell. A signed number or a phone number has nothing to compute.
fn is_formula(text: &str) -> bool {
    let text = text.trim_start();
    match text.strip_prefix(['+', '-']) {
        Some(rest) => {
            let is_phone_number = rest.chars().all(|c| c.is_ascii_digit() || " .,()".contains(c));
            !is_phone_number && !text.parse::<f64>().is_ok_and(f64::is_finite)
        }
        None => text.starts_with(['=', '@']),
    }
}
