//! Writes GPX 1.1, with a waypoint for each center, and any route.

use super::text::{escaped, joined};
use crate::proof::number::Decimal;
use crate::proof::region::turned_exactly;
use crate::report::content::Report;

pub fn write_gpx(report: &Report) -> String {
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <gpx version=\"1.1\" creator=\"diskcover\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n\
         <metadata><name>{}</name></metadata>\n",
        report.caption()
    );
    let point = |element: &str, index: usize| {
        let center = &report.covering.centers().decimals()[index];
        // GPX has longitudes from -180 up to, but without, 180.
        let turns = f64::from(center[0] < Decimal::shortest(-180.0)) - f64::from(center[0] >= 180.into());
        let [x, y] = turned_exactly(center, turns).each_ref().map(without_exponent);
        let name = report.center_records.name_of(index).map_or(format!("center {index}"), escaped);
        let records = &report.center_records.table;
        let cells = joined(records.row(index), "; ", |(column, cell)| {
            escaped(&format!("{}: {}", records.names()[column], cell.text))
        });
        let description = if cells.is_empty() { cells } else { format!("<desc>{cells}</desc>") };
        let kind = if index < report.covering.fixed_count() { "fixed center" } else { "center" };
        format!("<{element} lat=\"{y}\" lon=\"{x}\"><name>{name}</name>{description}<type>{kind}</type></{element}>\n")
    };
    let new = report.covering.fixed_count()..report.covering.centers().count();
    text.extend((0..new.end).map(|index| point("wpt", index)));
    if !report.route().is_empty() {
        let stops = joined(new.clone().chain([new.start]), "", |index| point("rtept", index));
        text += &format!("<rte><name>round trip</name>\n{stops}</rte>\n");
    }
    text + "</gpx>\n"
}

/// XML Schema's decimals have no exponent. Only an angle near zero is printed with one.
fn without_exponent(angle: &Decimal) -> String {
    let text = angle.to_string();
    let Some((mantissa, zeros)) = text.split_once("e-") else { return text };
    let sign = if mantissa.starts_with('-') { "-" } else { "" };
    format!("{sign}0.{}{}", "0".repeat(zeros.parse::<usize>().unwrap_or(1) - 1), mantissa.replace(['-', '.'], ""))
}
