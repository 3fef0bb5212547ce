//! The command's hints, with keywords in place of its flags.

/// Each phrase comes before any that is a part of it.
const SPELLINGS: [(&str, &str); 20] = [
    ("install m4, then repeat `cargo install` with `--features exact`", "build it with the cargo feature `exact`"),
    ("--where layer=NAME", r#"where={"layer": NAME}"#),
    ("--where sheet=NAME", r#"where={"sheet": NAME}"#),
    ("--window X0,Y0,X1,Y1", "window=(X0, Y0, X1, Y1)"),
    ("--as points", r#"as_="points""#),
    ("--as line", r#"as_="line""#),
    ("--as area", r#"as_="area""#),
    ("--as", "as_"),
    ("--sites-as points", r#"sites_as="points""#),
    ("--sites-as line", r#"sites_as="line""#),
    ("--sites-as area", r#"sites_as="area""#),
    ("--sites-where layer=NAME", r#"sites_where={"layer": NAME}"#),
    ("--sites-where sheet=NAME", r#"sites_where={"sheet": NAME}"#),
    ("--geographic", "geographic=True"),
    ("--planar", "planar=True"),
    ("--lat-lon", "lat_lon=True"),
    ("--lon-lat", "lon_lat=True"),
    ("--columns X,Y", "columns=(X, Y)"),
    ("--crs EPSG:CODE", r#"crs="EPSG:CODE""#),
    ("--exact", "exact=True"),
];

pub fn in_keywords(hint: &str) -> String {
    let spelled = SPELLINGS.iter().fold(hint.to_owned(), |hint, (flag, keyword)| hint.replace(flag, keyword));
    let word = |word: &str| word.strip_prefix("--").map_or(word.to_owned(), |flag| flag.replace('-', "_"));
    spelled.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
