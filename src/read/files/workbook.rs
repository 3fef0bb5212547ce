//! Excel's workbooks (Office Open XML), through `calamine`. A number means the shortest decimal that rounds to it.

use std::collections::HashMap;
use std::io::Cursor;
use std::path::Path;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Style, Xlsx, XlsxError, XlsxFormulaMetadata};

use super::bundle::Bundle;
use super::sheets::{Sheet, Sheets, quoted};
use crate::limits::MAX_FILE_BYTES;
use crate::read::request::TableForm;
use crate::read::{FileError, ReadError};

/// The most rows and columns that Excel has.
const MAX_POSITION: (u32, u32) = (1 << 20, 1 << 14);

/// The serial number of the year 10000, which Excel does not reach.
const MAX_DAYS: f64 = 2_958_466.0;

/// No code is padded to more digits than this.
const MAX_PADDED_DIGITS: usize = 40;

const SECONDS_PER_DAY: f64 = 86_400.0;

/// What would end a cell that is not in quotes.
const BREAKS: [char; 4] = [';', '"', '\n', '\r'];

const WORKBOOK: &str = "xl/workbook.xml";

impl From<XlsxError> for FileError {
    fn from(error: XlsxError) -> Self {
        Self::Workbook(error.to_string().replace(char::is_control, " "))
    }
}

pub fn is_workbook(archive: &Bundle) -> bool {
    archive.find(Path::new(WORKBOOK)).is_some()
}

/// The visible sheets that hold anything.
pub fn read(bytes: &[u8], archive: &Bundle) -> Result<Sheets, ReadError> {
    // `calamine` sets no limit on what a member unpacks to, so each is first unpacked within ours.
    for member in archive.members() {
        archive.read(member).map_err(|error| member.blame(error.into()))?;
    }
    let has_placeholders = asks_to_be_computed(archive);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(FileError::from)?;
    let mut room = MAX_FILE_BYTES as usize;
    let mut sheets = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
            let sheet = table(&mut workbook, sheet.name, has_placeholders, room)?;
            room = room.saturating_sub(sheet.text.len());
            sheets.extend((!sheet.text.is_empty()).then_some(sheet));
        }
    }
    if sheets.is_empty() { Err(FileError::Workbook("it has no cells".to_owned()).into()) } else { Ok(Sheets(sheets)) }
}

/// Whether the program that wrote the workbook left its formulas to be computed on opening. Some write 0 for each value.
fn asks_to_be_computed(archive: &Bundle) -> bool {
    let bytes = archive.find(Path::new(WORKBOOK)).and_then(|member| archive.read(member).ok()).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    let setting = text.split_once("fullCalcOnLoad").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    matches!(setting, Some("1" | "true"))
}

/// A sheet's cells between semicolons, with a line for each row. Empty columns at its left are dropped.
fn table(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: String,
    has_placeholders: bool,
    room: usize,
) -> Result<Sheet, FileError> {
    let padded = padded_cells(workbook, &name)?;
    let mut reader = workbook.worksheet_cells_reader(&name)?;
    let mut rows: Vec<String> = Vec::new();
    let mut size = 0;
    let mut last = None;
    let mut margin = MAX_POSITION.1;
    let mut uncomputed = Vec::new();
    while let Some(cell) = reader.next_cell_with_formula_metadata()? {
        let (row, column) = cell.pos;
        let has_no_value = cell.value == DataRef::Empty || has_placeholders && is_placeholder(&cell.value);
        let content = match (&cell.formula, spelled(&cell.value)) {
            (Some(formula), _) if has_no_value => {
                uncomputed.push(cell.pos);
                spelled_formula(formula)
            }
            (_, Some(content)) => match padded.get(&cell.pos) {
                Some(&width) if content.len() < width && content.bytes().all(|byte| byte.is_ascii_digit()) => {
                    quoted(&format!("{content:0>width$}"))
                }
                _ => content,
            },
            (_, None) => continue,
        };
        if last >= Some(cell.pos) || row >= MAX_POSITION.0 || column >= MAX_POSITION.1 {
            return Err(FileError::Workbook(format!("a cell of row {} is out of place", u64::from(row) + 1)));
        }
        let skipped = column - last.filter(|last| last.0 == row).map_or(0, |last| last.1);
        size += content.len() + skipped as usize + (row as usize + 1 - rows.len());
        if size > room {
            return Err(FileError::TooLarge);
        }
        rows.resize(row as usize + 1, String::new());
        rows[row as usize] += &(";".repeat(skipped as usize) + &content);
        last = Some(cell.pos);
        margin = margin.min(column);
    }
    let margin = margin as usize;
    let text = rows.iter().flat_map(|row| [row.get(margin..).unwrap_or_default(), "\n"]).collect();
    let uncomputed = uncomputed.into_iter().map(|(row, column)| (row as usize, column as usize - margin)).collect();
    Ok(Sheet { uncomputed, ..Sheet::new(name, text, TableForm::Workbook { margin }) })
}

/// The cells with a format such as `00000`, which keeps the zeros in front of a postcode, and its number of digits.
fn padded_cells(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<HashMap<(u32, u32), usize>, FileError> {
    let mut reader = workbook.worksheet_cells_reader(name)?;
    let width = |style: &Style| {
        let code = &style.number_format.as_ref()?.format_code;
        ((2..=MAX_PADDED_DIGITS).contains(&code.len()) && code.bytes().all(|byte| byte == b'0')).then_some(code.len())
    };
    let widths: Vec<_> = reader.styles().iter().map(width).collect();
    let mut cells = HashMap::new();
    if widths.iter().any(Option::is_some) {
        while let Some((row, column, style)) = reader.next_style_id()? {
            cells.extend(widths[style].map(|width| ((row, column), width)));
        }
    }
    Ok(cells)
}

fn is_placeholder(value: &DataRef) -> bool {
    matches!(value, DataRef::Int(0) | DataRef::Float(0.0))
        || matches!(value, DataRef::DateTime(date) if date.as_f64() == 0.0)
}

fn spelled(value: &DataRef) -> Option<String> {
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        DataRef::SharedString(text) => quoted(text),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::DateTime(date) => quoted(&spelled_date(date)),
        DataRef::Error(error) => error.to_string().replace(BREAKS, " "),
    })
}

/// It starts with `=` and has no quotes, which tells it from text.
fn spelled_formula(formula: &XlsxFormulaMetadata) -> String {
    match formula {
        XlsxFormulaMetadata::Normal { formula } | XlsxFormulaMetadata::Shared { formula, .. } => {
            format!("={}", formula.replace('"', "'").replace(BREAKS, " "))
        }
        _ => "=".to_owned(),
    }
}

/// As in ISO 8601, so that a coordinate that Excel took for a date does not pass as its serial number.
fn spelled_date(date: &ExcelDateTime) -> String {
    let days = date.as_f64();
    if !(0.0..MAX_DAYS).contains(&days) {
        return format!("date {days}");
    } else if date.is_duration() || days < 1.0 {
        let seconds = (days * SECONDS_PER_DAY).round() as u64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    match date.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
        }
    }
}
