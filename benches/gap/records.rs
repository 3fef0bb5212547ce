//! The bounds against published radii, which none may exceed.

use std::path::Path;
use std::time::Instant;

use diskcover::{Centers, Decimal, GapSearch, Precision, Region, Report, SavedResult, verify};
use serde::Deserialize;

use super::Outcome;

#[derive(Deserialize)]
struct Row {
    region: String,
    n: usize,
    radius: f64,
    status: String,
}

/// Returns the number of bounds that are too high or fail their re-check.
pub fn run(data: &Path, only_proved: bool, effort: f64) -> Outcome<usize> {
    println!("| region | n | radius | bound | share | search s | check s | kB |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    let mut misses = 0;
    for row in csv::Reader::from_path(data.join("records.csv"))?.deserialize() {
        let Row { region: text, n, radius, status } = row?;
        if only_proved && status != "proved" {
            continue;
        }
        // Good centers would keep the search from even trying a bound that is too high.
        let centers = Centers::from_floats(vec![(-1.0, -1.0); n])?;
        let covering = verify(&text.parse::<Region>()?, &centers, Precision::default())?;
        let started = Instant::now();
        let covering = GapSearch::new().effort(effort).bound_radius(&covering);
        let search = started.elapsed().as_secs_f64();
        let json = Report::new(&covering).to_json();
        let holds = json.parse::<SavedResult>()?.recheck(None)?.holds();
        let check = started.elapsed().as_secs_f64() - search;
        let lower = covering.radius_needed().map_or(0.0, Decimal::to_f64);
        let is_met = holds && lower <= radius;
        misses += usize::from(!is_met);
        println!(
            "| {text} | {n} | {radius:.9} | {lower:.9} | {:.6} | {search:.1} | {check:.2} | {} |{}",
            lower / radius,
            json.len().div_ceil(1000),
            if is_met { "" } else { " MISSED" }
        );
    }
    Ok(misses)
}
