//! Small binary files, written from their formats' specifications.

use std::io::Write;

use rawzip::{CompressionMethod, ZipArchiveWriter};

pub type Ring<'a> = &'a [(f64, f64)];

pub const WGS_84: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;

fn doubles(values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    values.into_iter().flat_map(f64::to_le_bytes).collect()
}

pub fn point(x: f64, y: f64) -> Vec<u8> {
    [1_u32.to_le_bytes().to_vec(), doubles([x, y])].concat()
}

/// A record of type 3 (lines) or 5 (rings), plus 10 with heights or 20 with measures.
pub fn shape(kind: u32, parts: &[Ring]) -> Vec<u8> {
    let starts = (0..parts.len()).map(|part| parts[..part].concat().len());
    let vertices = parts.concat();
    let counts = [parts.len(), vertices.len()].into_iter().chain(starts).flat_map(|count| (count as u32).to_le_bytes());
    let third = doubles(vec![7.0; if kind > 10 { 2 + vertices.len() } else { 0 }]);
    let plane = doubles(vertices.iter().flat_map(|&(x, y)| [x, y]));
    [kind.to_le_bytes().to_vec(), doubles([0.0; 4]), counts.collect(), plane, third].concat()
}

fn words(bytes: usize) -> [u8; 4] {
    (bytes as u32 / 2).to_be_bytes()
}

fn with_header(body: Vec<u8>) -> Vec<u8> {
    [&9994_u32.to_be_bytes()[..], &[0; 20], &words(100 + body.len()), &1000_u32.to_le_bytes(), &[0; 68], &body].concat()
}

pub fn shp(records: &[Vec<u8>]) -> Vec<u8> {
    let record =
        |(number, content): (u32, &Vec<u8>)| [&number.to_be_bytes()[..], &words(content.len()), content].concat();
    with_header((1..).zip(records).flat_map(record).collect())
}

/// An index of those records, in this order.
pub fn shx(records: &[Vec<u8>], order: &[usize]) -> Vec<u8> {
    let entry = |&index: &usize| [words(shp(&records[..index]).len()), words(records[index].len())].concat();
    with_header(order.iter().flat_map(entry).collect())
}

/// A table of the columns NAME and SIZE. A name that starts with `*` marks a deleted row.
pub fn dbf(language_driver: u8, rows: &[(&[u8], &str)]) -> Vec<u8> {
    let padded = |bytes: &[u8], length, filler| [bytes, &vec![filler; length - bytes.len()]].concat();
    let mut table = [&[3, 124, 1, 1][..], &(rows.len() as u32).to_le_bytes(), &[97, 0, 21, 0], &[0; 20]].concat();
    table[29] = language_driver;
    table.extend(padded(b"NAME\0\0\0\0\0\0\0C\0\0\0\0\x0c", 32, 0));
    table.extend(padded(b"SIZE\0\0\0\0\0\0\0N\0\0\0\0\x08\x03", 32, 0));
    table.push(0x0d);
    for (name, size) in rows {
        let marked = if name.starts_with(b"*") { name.to_vec() } else { [b" ", *name].concat() };
        table.extend(padded(&marked, 13, b' ').into_iter().chain(format!("{size:>8}").bytes()));
    }
    table
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, content) in members {
        let (mut entry, config) =
            archive.new_file(*name).compression_method(CompressionMethod::DEFLATE).start().unwrap();
        let mut measure = config.wrap(std::io::sink());
        measure.write_all(content).unwrap();
        entry.write_all(&miniz_oxide::deflate::compress_to_vec(content, 1)).unwrap();
        entry.finish(measure.finish().unwrap().1).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// The five parts of a shapefile: a square with a hole, and a line.
pub fn whole_shapefile() -> [(&'static str, Vec<u8>); 5] {
    let square = [(0.0, 0.0), (0.0, 9.0), (9.0, 9.0), (9.0, 0.0), (0.0, 0.0)];
    let hole = [(1.0, 1.0), (2.0, 1.0), (2.0, 2.0), (1.0, 1.0)];
    let records = [shape(15, &[&square, &hole]), shape(3, &[&hole[..2]])];
    [
        ("a.shp", shp(&records)),
        ("a.shx", shx(&records, &[0, 1])),
        ("a.dbf", dbf(0, &[(b"a", "1"), (b"b", "2")])),
        ("a.prj", WGS_84.into()),
        ("a.cpg", b"UTF-8".into()),
    ]
}

/// An .xlsx file, from the name and the `row` elements of each sheet.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let parts = workbook_parts(sheets);
    zip(&parts.iter().map(|(name, content)| (&name[..], content.as_bytes())).collect::<Vec<_>>())
}

pub fn workbook_parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link =
        |id: usize, kind: &str, to: &str| format!(r#"<Relationship Id="r{id}" Type="{TYPES}/{kind}" Target="{to}"/>"#);
    let mut parts = Vec::new();
    let mut names = String::new();
    let mut links = String::new();
    for (id, (name, rows)) in (1..).zip(sheets) {
        let path = format!("worksheets/sheet{id}.xml");
        parts.push((format!("xl/{path}"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
        names += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        links += &link(id, "worksheet", &path);
    }
    let root = link(1, "officeDocument", "xl/workbook.xml");
    let fixed = [
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{TYPES}"><sheets>{names}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/sharedStrings.xml", "<sst><si><t>x</t></si><si><t>y</t></si></sst>".to_owned()),
        (
            "xl/styles.xml",
            r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>"#
                .to_owned(),
        ),
    ];
    parts.extend(fixed.map(|(name, content)| (name.to_owned(), content)));
    parts
}
