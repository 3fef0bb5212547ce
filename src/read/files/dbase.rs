//! The dBASE table (.dbf) of a shapefile's attributes. Values stay text, and deleted rows keep their place among the
//! shapes.

use std::ops::Range;

use super::encoding::CodePage;
use crate::read::FileError;
use crate::read::property::{Property, Typing};

/// The length of the table's header, and of each column's description after it.
const BLOCK: usize = 32;

const END_OF_COLUMNS: u8 = 0x0d;

/// What a deleted row starts with.
const DELETED: u8 = b'*';

/// Code pages, each with the ids of the language drivers that mean it.
const LANGUAGE_DRIVERS: [(u16, &[u8]); 25] = [
    (437, &[1, 9, 11, 13, 15, 17, 21, 24, 25, 27]),
    (737, &[106, 134]),
    (850, &[2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]),
    (852, &[31, 34, 35, 64, 100, 135]),
    (857, &[107, 136]),
    (860, &[36]),
    (861, &[103]),
    (863, &[28, 108]),
    (865, &[8, 23, 102]),
    (866, &[38, 101]),
    (874, &[80, 124]),
    (932, &[19, 123]),
    (936, &[77, 122]),
    (949, &[78, 121]),
    (950, &[79, 120]),
    (1250, &[200]),
    (1251, &[201]),
    (1252, &[3, 88, 89]),
    (1253, &[203]),
    (1254, &[202]),
    (1255, &[125]),
    (1256, &[126]),
    (1257, &[204]),
    (10000, &[4]),
    (10007, &[150]),
];

/// The ids that state no code page: none at all, and that of whichever computer wrote the table.
const UNSTATED_DRIVERS: [u8; 2] = [0, 87];

struct Column {
    name: String,
    is_number: bool,
    bytes: Range<usize>,
}

pub struct Table<'a> {
    columns: Vec<Column>,
    rows: &'a [u8],
    row_length: usize,
    code_page: CodePage,
    driver: u8,
}

fn code_page_of(driver: u8) -> Option<CodePage> {
    CodePage::numbered(LANGUAGE_DRIVERS.iter().find(|page| page.1.contains(&driver))?.0)
}

impl<'a> Table<'a> {
    /// The code page of a .cpg goes before that of the table's own header.
    pub fn new(dbf: &'a [u8], code_page: Option<CodePage>) -> Result<Self, FileError> {
        Self::parse(dbf, code_page).ok_or(FileError::Damaged("dbf"))
    }

    fn parse(dbf: &'a [u8], code_page: Option<CodePage>) -> Option<Self> {
        let header: &[u8; BLOCK] = dbf.first_chunk()?;
        let number =
            |bytes: Range<usize>| header[bytes].iter().rev().fold(0, |sum, byte| sum << 8 | usize::from(*byte));
        let row_count = number(4..8);
        let header_length = number(8..10);
        let row_length = number(10..12);
        let driver = header[29];
        let code_page = code_page.or_else(|| code_page_of(driver)).unwrap_or(CodePage::Unstated);

        let blocks = dbf.get(BLOCK..header_length)?.chunks_exact(BLOCK).take_while(|block| block[0] != END_OF_COLUMNS);
        // Clipper and FoxPro keep the high byte of a text's length where a number has its decimals.
        let long_length = |column: &[u8]| {
            usize::from(u16::from_le_bytes([column[16], if column[11] == b'C' { column[17] } else { 0 }]))
        };
        // A row's first byte is its mark of deletion.
        let mut end = 1;
        let has_long_text = end + blocks.clone().map(long_length).sum::<usize>() == row_length;
        let mut columns = Vec::new();
        for column in blocks {
            let name = column[..11].split(|byte| *byte == 0).next()?;
            let kind = column[11];
            let bytes = end..end + if has_long_text { long_length(column) } else { column[16].into() };
            end = bytes.end;
            columns.push(Column {
                name: code_page.decode(name).trim().to_owned(),
                is_number: b"NF".contains(&kind),
                bytes,
            });
        }
        let rows = dbf[header_length..].get(..row_count.checked_mul(row_length)?)?;
        (end <= row_length).then_some(Self { columns, rows, row_length, code_page, driver })
    }

    /// The id of its language driver, if that states a code page which is not known.
    pub fn unknown_driver(&self) -> Option<u8> {
        Some(self.driver).filter(|driver| !UNSTATED_DRIVERS.contains(driver) && code_page_of(*driver).is_none())
    }

    pub fn rows(&self) -> usize {
        self.rows.len() / self.row_length
    }

    pub fn is_deleted(&self, row: usize) -> bool {
        self.rows[row * self.row_length] == DELETED
    }

    pub fn properties(&self, row: usize) -> Vec<Property<'_>> {
        let row = &self.rows[row * self.row_length..];
        let properties = self.columns.iter().map(|Column { name, is_number, bytes }| {
            let value = row[bytes.clone()].split(|byte| *byte == 0).next().unwrap_or_default().trim_ascii();
            Property { key: name.into(), value: self.code_page.decode(value), typing: Typing::literal_if(*is_number) }
        });
        properties.collect()
    }
}
