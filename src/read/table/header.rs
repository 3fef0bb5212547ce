//! Finds the columns of x and y among the headings of a table.

use super::angle::{self, DIRECTIONS};
use crate::quote::excerpt;
use crate::read::TextProblem;
use crate::read::words::words;

/// For x and for y, the words that name it. They have no capitals or accents.
type Names = [&'static [&'static str]; 2];

const PLANAR_NAMES: Names = [&["x", "cx", "easting"], &["y", "cy", "northing"]];

const DEGREE_NAMES: Names = [&["lon", "lng", "long", "longitude"], &["lat", "latitude"]];

/// Words that name the axes within any longer heading, such as `stop_lat`, if no heading is plainer.
const NAMES_WITHIN: Names = [&["lon", "lng", "longitude"], &["lat", "latitude"]];

/// Names in other languages. Some also mean a length or a width, so they count only if there is no other pair.
const OTHER_DEGREE_NAMES: Names = [
    &["langengrad", "laengengrad", "lange", "laenge", "longitud", "longitudine", "долгота", "经度", "經度", "経度"],
    &["breitengrad", "breite", "latitud", "latitudine", "широта", "纬度", "緯度"],
];

/// More names of planar axes, and those that R and MATLAB give to columns without any.
const OTHER_PLANAR_NAMES: Names = [
    &[
        "east",
        "e",
        "rechtswert",
        "ostwert",
        "ost",
        "est",
        "este",
        "leste",
        "abscisse",
        "x坐标",
        "横坐标",
        "v1",
        "var1",
        "x1",
        "xcoord",
    ],
    &[
        "north",
        "n",
        "hochwert",
        "nordwert",
        "nord",
        "norte",
        "ordonnee",
        "y坐标",
        "纵坐标",
        "v2",
        "var2",
        "x2",
        "ycoord",
    ],
];

/// Words that may accompany an axis's name in a heading, as in `center_x`.
const BESIDE: [&str; 8] = ["center", "centre", "coord", "coordinate", "point", "pos", "deg", "i"];

/// More of them, which count only with the other names.
const OTHER_BESIDE: [&str; 16] = [
    "koordinate",
    "koord",
    "coordonnee",
    "coordenada",
    "coordinata",
    "координата",
    "geographische",
    "geografische",
    "geografica",
    "geographique",
    "географическая",
    "wgs84",
    "gps",
    "dd",
    "decimal",
    "utm",
];

const GEOMETRY_NAMES: [&str; 6] = ["wkt", "geometry", "geom", "geometrie", "geometria", "wkb"];

const RADIUS_NAMES: [&str; 10] =
    ["radius", "range", "reach", "rayon", "radio", "raggio", "raio", "reichweite", "радиус", "半径"];

/// A line with one of these words is prose, and no header.
const LINKS: [&str; 7] = ["and", "then", "of", "in", "by", "vs", "versus"];

/// What marks the columns of degrees, of minutes and of seconds.
const SEXAGESIMAL: [&[&str]; 3] = [&["d", "deg", "degrees"], &["m", "min", "minutes"], &["s", "sec", "seconds"]];

/// The columns that hold one coordinate.
#[derive(Clone, Default)]
pub struct Axis {
    /// One column, or those of degrees, minutes and perhaps seconds.
    pub columns: Vec<usize>,
    /// Whether the heading says that it counts west or south.
    pub is_reversed: bool,
}

#[derive(Clone)]
pub struct Pair {
    pub axes: [Axis; 2],
    /// Whether the header speaks of latitude.
    pub names_degrees: bool,
    /// Whether its columns were given by their numbers, so that their order is settled without a header.
    pub is_given: bool,
}

pub enum Header {
    Pair(Pair),
    /// Planar coordinates beside longitude and latitude.
    TwoPairs {
        planar: Pair,
        degrees: Pair,
        /// Whether the planar pair is named more plainly, and so is read unless it cannot be meant.
        prefers_planar: bool,
    },
}

impl Pair {
    pub fn plain(columns: [usize; 2]) -> Self {
        Self {
            axes: columns.map(|column| Axis { columns: vec![column], is_reversed: false }),
            names_degrees: false,
            is_given: false,
        }
    }

    pub fn numbered(columns: [usize; 2]) -> Self {
        Self { is_given: true, ..Self::plain(columns) }
    }

    /// The pair of the columns that were given by their headings.
    pub fn given(headings: &[&str], columns: [usize; 2]) -> Result<Self, TextProblem> {
        let [x, y] = columns.map(|column| headings[column]);
        let names =
            |heading: &str, axis: usize| has(heading, DEGREE_NAMES[axis]) || has(heading, OTHER_DEGREE_NAMES[axis]);
        if names(x, 1) && !names(x, 0) && names(y, 0) && !names(y, 1) {
            return Err(TextProblem::ColumnsSwapped(excerpt(x), excerpt(y)));
        }
        Ok(Self::named(headings, columns, names(y, 1)))
    }

    /// The angles of a row in which each hemisphere has a field of its own, after the degrees and any minutes and
    /// seconds. It is `None` if the row has no such fields, and an error if they are laid out in another way.
    pub fn before_hemispheres(row: &[&str]) -> Option<Result<Self, TextProblem>> {
        let column = |axis| row.iter().rposition(|field| angle::hemisphere(field).is_some_and(|own| own.0 == axis));
        let ends = [column(0)?, column(1)?];
        let is_number = |field: &str| angle::size(field).is_some();
        let numbers_before = |end: usize| row[..end].iter().rev().take_while(|field| is_number(field)).count();
        let [first, last] = [ends[0].min(ends[1]), ends[0].max(ends[1])];
        let parts = numbers_before(last);
        // With a number after the last one, each hemisphere may stand before its angle.
        let is_clear = (1..=SEXAGESIMAL.len()).contains(&parts)
            && numbers_before(first) >= parts
            && !row.get(last + 1).is_some_and(|field| is_number(field));
        let axis = |end: usize| Axis { columns: (end - parts..end).collect(), is_reversed: false };
        let pair = is_clear.then(|| Self { axes: ends.map(axis), names_degrees: true, is_given: false });
        Some(pair.ok_or(TextProblem::Expected("a header with lat and lon, to tell the angles from the other fields")))
    }

    /// The first column of each axis.
    pub fn columns(&self) -> [usize; 2] {
        self.axes.each_ref().map(|axis| axis.columns[0])
    }

    fn named(headings: &[&str], columns: [usize; 2], names_degrees: bool) -> Self {
        let axis = |axis: usize| {
            let own = headings[columns[axis]];
            let is_part =
                |part: usize, heading: &&str| has(heading, NAMES_WITHIN[axis]) && has(heading, SEXAGESIMAL[part]);
            let smaller = (1..3).map_while(|part| headings.iter().position(|heading| is_part(part, heading)));
            let smaller = smaller.filter(|_| names_degrees && has(own, SEXAGESIMAL[0]));
            Axis {
                columns: [columns[axis]].into_iter().chain(smaller).collect(),
                is_reversed: names_degrees && DIRECTIONS[axis].map(|words| has(own, words)) == [false, true],
            }
        };
        Self { axes: [0, 1].map(axis), names_degrees, is_given: false }
    }
}

impl Header {
    /// `None` if these headings name no coordinates.
    pub fn of(headings: &[&str]) -> Result<Option<Self>, TextProblem> {
        if !may_be_header(headings) {
            return Ok(None);
        }
        let all =
            |fits: &dyn Fn(&str) -> bool| (0..headings.len()).filter(|&at| fits(headings[at])).collect::<Vec<_>>();
        let plain = |names: &[Names], beside: &[&str]| {
            [0, 1].map(|axis| all(&|heading| names.iter().any(|names| is_named(heading, names[axis], beside))))
        };
        // With blanks, it may be a piece of a title.
        let within =
            [0, 1].map(|axis| all(&|own| !own.contains([' ', '\t', ',', ';']) && has(own, NAMES_WITHIN[axis])));
        let pair = |found: &[Vec<usize>; 2], names_degrees: bool| match found.each_ref().map(Vec::as_slice) {
            [[x], [y]] if x != y => Ok(Some(Pair::named(headings, [*x, *y], names_degrees))),
            [[_, _, ..], [_, _, ..]] => {
                Err(TextProblem::ManyColumns(found.iter().flatten().map(|column| excerpt(headings[*column])).collect()))
            }
            [[first, second, ..], [_, ..]] | [[_, ..], [first, second, ..]] => {
                Err(TextProblem::TwoColumns(excerpt(headings[*first]), excerpt(headings[*second])))
            }
            _ => Ok(None),
        };
        let mut usual = plain(&[PLANAR_NAMES, DEGREE_NAMES], &[]);
        usual
            .iter_mut()
            .zip(&within)
            .filter(|(plain, _)| plain.is_empty())
            .for_each(|(plain, own)| plain.clone_from(own));
        let names_degrees = usual[1].iter().any(|&column| has(headings[column], NAMES_WITHIN[1]));
        let planar = pair(&plain(&[PLANAR_NAMES], &[]), false).ok().flatten();
        let any_degrees = || {
            let named = pair(&plain(&[DEGREE_NAMES, OTHER_DEGREE_NAMES], &OTHER_BESIDE), true);
            named.map(|named| named.or(pair(&within, true).ok().flatten()))
        };
        Ok(match (pair(&usual, names_degrees), planar.zip(any_degrees().ok().flatten())) {
            (usual, Some((planar, degrees))) => Some(Self::TwoPairs { planar, degrees, prefers_planar: usual.is_ok() }),
            (Ok(None), _) => {
                let other_planar = pair(&plain(&[PLANAR_NAMES, OTHER_PLANAR_NAMES], &OTHER_BESIDE), false);
                match (other_planar.ok().flatten(), any_degrees()?) {
                    (Some(planar), Some(degrees)) => Some(Self::TwoPairs { planar, degrees, prefers_planar: false }),
                    (planar, degrees) => planar.or(degrees).map(Self::Pair),
                }
            }
            (usual, None) => usual?.map(Self::Pair),
        })
    }
}

/// The pair that longer headings name among other words, as `Site Latitude` does. A title may do so too, so this
/// counts only right above rows of numbers.
pub fn compound_pair(headings: &[&str]) -> Option<Pair> {
    let only = |names: &[&str]| {
        let mut columns = (0..headings.len()).filter(|&at| has(headings[at], names));
        columns.next().filter(|_| columns.next().is_none())
    };
    let pair = |(names, names_degrees): (Names, bool)| {
        let columns = [only(names[0])?, only(names[1])?];
        (columns[0] != columns[1]).then(|| Pair::named(headings, columns, names_degrees))
    };
    let mut pairs =
        [(DEGREE_NAMES, true), (OTHER_DEGREE_NAMES, true), (PLANAR_NAMES, false)].into_iter().filter_map(pair);
    pairs.next().filter(|_| pairs.next().is_none() && may_be_header(headings))
}

/// The columns that name a coordinate among other words, if each coordinate has several.
pub fn rival_headings(headings: &[&str]) -> Vec<usize> {
    for names in [DEGREE_NAMES, OTHER_DEGREE_NAMES, PLANAR_NAMES] {
        let count = |axis: usize| headings.iter().filter(|heading| has(heading, names[axis])).count();
        if count(0) > 1 && count(1) > 1 && may_be_header(headings) {
            return (0..headings.len()).filter(|&at| names.iter().any(|names| has(headings[at], names))).collect();
        }
    }
    Vec::new()
}

/// The indices of x and y among the keys of an object, and whether they are degrees.
pub fn axis_keys(keys: &[&str]) -> Option<([usize; 2], bool)> {
    match Header::of(keys) {
        Ok(Some(Header::Pair(pair))) => Some((pair.columns(), pair.names_degrees)),
        _ => None,
    }
}

/// Prose is no header, and nor is a row of angles, whose hemispheres E and N look like headings.
fn may_be_header(headings: &[&str]) -> bool {
    let count = |fits: fn(&str) -> bool| headings.iter().filter(|heading| fits(heading)).count();
    let has_angles =
        count(|word| angle::hemisphere(word).is_some()) >= 2 && count(|word| angle::size(word).is_some()) >= 2;
    !has_angles && count(|word| LINKS.contains(&word)) == 0
}

/// Whether a heading speaks of a coordinate.
pub fn names_coordinate(heading: &str) -> bool {
    [PLANAR_NAMES, DEGREE_NAMES].iter().flatten().any(|names| has(heading, names))
}

/// Whether a heading may be that of WKT.
pub fn names_geometry(heading: &str) -> bool {
    has(heading, &GEOMETRY_NAMES)
}

/// Whether a heading or a key names the radius of a circle.
pub fn names_radius(heading: &str) -> bool {
    has(heading, &RADIUS_NAMES) || is_named(heading, &["r"], &[])
}

fn is_named(heading: &str, names: &[&str], beside: &[&str]) -> bool {
    let mut words = words(heading.split(['(', '[', '（']).next().unwrap_or_default());
    words.retain(|word| !BESIDE.contains(&word.as_str()) && !beside.contains(&word.as_str()));
    matches!(&words[..], [word] if names.contains(&word.as_str()))
}

fn has(heading: &str, wanted: &[&str]) -> bool {
    words(heading).iter().any(|word| wanted.contains(&word.as_str()))
}
