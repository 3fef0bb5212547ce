//! Measures the lower bounds: `cargo bench --bench gap -- TABLE DATA`.

mod records;
mod targets;

use std::error::Error;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    /// The point sets of maps.csv, against their linear program, and the least radius for pr439
    Points,
    /// The islands, fjords, rivers and streets of maps.csv, with and without the gap
    Thin,
    /// The other rows of maps.csv, the disk and the square
    Wide,
    /// The four regions of paper.csv
    Paper,
    /// A few disks on convex regions
    Few,
    /// All of those
    All,
    /// The proved rows of records.csv, from poor centers: no bound may be above the radius
    Proved,
    /// All of records.csv, likewise
    Records,
}

#[derive(Parser)]
struct Arguments {
    table: Option<Table>,
    /// The folder of reference data
    #[arg(default_value = ".")]
    data: PathBuf,
    /// Times the default work for the records, and times each `--gap-time` for the other tables
    #[arg(long, default_value_t = 1.0)]
    effort: f64,
    /// Cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Outcome<()> {
    let Arguments { table, data, effort, .. } = Arguments::parse();
    let misses = match table {
        None => 0,
        Some(table @ (Table::Proved | Table::Records)) => records::run(&data, table == Table::Proved, effort)?,
        Some(table) => targets::run(table, &data, effort)?,
    };
    if misses == 0 { Ok(()) } else { Err(format!("{misses} targets were missed").into()) }
}
