//! Reads points for `pyproj_peer.py`, so that one process serves every coordinate system.
//!
//! A line of input is `["region" or "centers", system, [[x, y], ...]]`. A line of output has, for each point,
//! `[longitude, latitude, notes]`, or `null` if the point is refused.

use std::error::Error;
use std::io::stdin;

use diskcover::{Reader, Surface};
use serde_json::{Value, json};

fn read(role: &str, system: &str, point: [f64; 2]) -> Option<Value> {
    let text = json!({"type": "Point", "coordinates": point, "crs": {"properties": {"name": system}}}).to_string();
    let (place, notes) = if role == "region" {
        let (region, notes) = Reader::new().surface(Surface::Earth).region(&text[..]).ok()?;
        (region.bounding_rect().center(), notes)
    } else {
        let (centers, notes) = Reader::new().centers_in(&Surface::Earth.into(), &text[..]).ok()?;
        (centers.to_floats()[0], notes)
    };
    let notes: Vec<String> = notes.iter().map(ToString::to_string).collect();
    Some(json!([place.x, place.y, notes.join("; ")]))
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in stdin().lines() {
        let (role, system, points): (String, String, Vec<[f64; 2]>) = serde_json::from_str(&line?)?;
        let answers: Vec<_> = points.into_iter().map(|point| read(&role, &system, point)).collect();
        println!("{}", json!(answers));
    }
    Ok(())
}
