//! The gaps that the command proves, against their targets. Each result is saved and re-checked.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde::Deserialize;
use serde_json::Value;

use super::{Outcome, Table};

#[derive(Deserialize)]
struct MapRow {
    kind: String,
    region: String,
    #[serde(rename = "where")]
    filter: Option<String>,
    radius: f64,
    inside: Option<String>,
    relaxation: Option<f64>,
}

#[derive(Deserialize)]
struct PaperRow {
    region: String,
    n: usize,
}

/// A count with its bound, or else a radius with its bound.
struct Measured {
    found: f64,
    bound: f64,
    seconds: f64,
}

impl Measured {
    fn percent(&self) -> f64 {
        100.0 * (self.found / self.bound - 1.0)
    }
}

struct Bench<'a> {
    data: &'a Path,
    /// The factor on each time for the gap.
    effort: f64,
    misses: usize,
}

/// Returns the number of targets that were missed.
pub fn run(table: Table, data: &Path, effort: f64) -> Outcome<usize> {
    println!("| region | options | found | bound | gap % | proof | solve s | re-check s | kB |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    let mut bench = Bench { data, effort, misses: 0 };
    let tables: [(Table, fn(&mut _) -> _); 5] = [
        (Table::Points, Bench::points),
        (Table::Thin, Bench::thin),
        (Table::Wide, Bench::wide),
        (Table::Paper, Bench::paper),
        (Table::Few, Bench::few),
    ];
    for (_, measure) in tables.into_iter().filter(|(own, _)| [*own, Table::All].contains(&table)) {
        measure(&mut bench)?;
    }
    Ok(bench.misses)
}

/// The seconds that a run of the command takes.
fn timed(command: &mut Command) -> Outcome<f64> {
    let started = Instant::now();
    let output = command.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into());
    }
    Ok(started.elapsed().as_secs_f64())
}

impl Bench<'_> {
    fn require(&mut self, is_met: bool, target: &str) {
        if !is_met {
            println!("MISSED: {target}");
            self.misses += 1;
        }
    }

    fn gap_time(&self, seconds: f64) -> String {
        format!("--gap-time {}", seconds * self.effort)
    }

    /// Solves, with options that hold no spaces, and prints the row.
    fn solve(&self, region: &[String], options: &str) -> Outcome<Measured> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join("result.json");
        let command = || Command::new(env!("CARGO_BIN_EXE_diskcover"));
        let words = options.split_whitespace();
        let seconds =
            timed(command().current_dir(self.data).arg("solve").args(region).args(words).arg("-o").arg(&file))?;
        let check = timed(command().arg("verify").arg(&file))?;
        let text = std::fs::read_to_string(&file)?;
        let result: Value = serde_json::from_str(&text)?;
        let number = |value: &Value| value.to_string().trim_matches('"').parse::<f64>();
        let (found, entry) = match (result.get("fewest"), result["centers"].as_array()) {
            (Some(fewest), Some(centers)) => (centers.len() as f64, fewest),
            _ => (number(&result["radius"]["upper"])?, &result["optimum"]),
        };
        let measured = Measured { found, bound: number(&entry["lower"])?, seconds };
        let proof = entry["proof"].as_object().and_then(|kinds| kinds.keys().next()).map_or("none", String::as_str);
        println!(
            "| {} | {options} | {found} | {} | {:.5} | {proof} | {seconds:.1} | {check:.2} | {} |",
            region.join(" "),
            measured.bound,
            measured.percent(),
            text.len().div_ceil(1000)
        );
        Ok(measured)
    }

    fn count(&self, row: &MapRow, options: &str) -> Outcome<Measured> {
        let filter = row.filter.iter().map(|filter| format!("--where={filter}"));
        let inside = row.inside.iter().map(|_| "--inside".to_owned());
        let region: Vec<_> = [row.region.clone()].into_iter().chain(filter).chain(inside).collect();
        self.solve(&region, &format!("--radius {} {options}", row.radius))
    }

    /// Requires the gap for the least radius to be at most this many percent.
    fn radius(&mut self, region: &str, count: usize, seconds: f64, percent: f64) -> Outcome<()> {
        let measured = self.solve(&[region.to_owned()], &format!("-n {count} {}", self.gap_time(seconds)))?;
        self.require(measured.percent() <= percent, &format!("a gap of {percent}%"));
        Ok(())
    }

    fn rows(&self, kind: &str) -> Outcome<Vec<MapRow>> {
        let rows: Vec<MapRow> =
            csv::Reader::from_path(self.data.join("maps.csv"))?.deserialize().collect::<Result<_, _>>()?;
        Ok(rows.into_iter().filter(|row| row.kind == kind).collect())
    }

    fn points(&mut self) -> Outcome<()> {
        for row in self.rows("points")? {
            let Measured { bound, seconds, .. } = self.count(&row, "--gap")?;
            self.require(bound >= row.relaxation.unwrap_or(0.0) && seconds <= 20.0, "the linear program in 20 s");
        }
        [40, 70, 100].into_iter().try_for_each(|count| self.radius("maps/pr439.wkt", count, 60.0, 1e-4))
    }

    fn thin(&mut self) -> Outcome<()> {
        let mut gaps = Vec::new();
        for row in self.rows("thin")? {
            let quick = self.count(&row, "")?;
            let long = self.count(&row, &self.gap_time(60.0))?;
            self.require(long.percent() <= 12.0, "a gap of 12%");
            self.require(quick.bound >= 0.95 * long.bound, "95% of that bound without the gap");
            gaps.push(long.percent());
        }
        let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
        println!("the mean gap is {mean:.2}%");
        self.require(mean <= 6.0, "a mean gap of 6%");
        Ok(())
    }

    fn wide(&mut self) -> Outcome<()> {
        for row in self.rows("wide")? {
            let measured = self.count(&row, "--gap")?;
            self.require(row.filter.as_deref() != Some("name=Germany") || measured.percent() <= 10.0, "a gap of 10%");
        }
        self.radius("disk", 100, 10.0, 4.0)?;
        self.radius("square", 1000, 10.0, 3.0)
    }

    fn paper(&mut self) -> Outcome<()> {
        for row in csv::Reader::from_path(self.data.join("paper.csv"))?.deserialize() {
            let PaperRow { region, n } = row?;
            self.radius(&region, n, 300.0, 3.0)?;
        }
        Ok(())
    }

    fn few(&mut self) -> Outcome<()> {
        let heptagon = "POLYGON ((0 0, 5 -1, 9 1, 10 4, 7 8, 2 7, -1 3, 0 0))";
        let cases = [("square", 6), ("square", 8), ("triangle", 8), ("ellipse:2,1", 9), (heptagon, 8)];
        cases.into_iter().try_for_each(|(region, count)| self.radius(region, count, 300.0, 0.1))
    }
}
