//! Why input cannot be read.

use std::io;

use super::read_as::ReadAs;
#[cfg(feature = "formats")]
use crate::document::Unreadable;
use crate::limits::{MAX_ARCHIVE_NESTING, MAX_BUNDLED_FILES, MAX_FILE_BYTES, MAX_NESTING, MAX_VERTICES};
use crate::proof::CentersError;
use crate::proof::number::DecimalError;
use crate::proof::region::RegionError;
use crate::quote::listed;

/// Why input is no region, no list of centers or no saved result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// Something is wrong at a place in the text.
    #[error("line {line}, column {column}: {problem}")]
    #[non_exhaustive]
    Text {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// The cause.
        problem: TextProblem,
    },
    /// The text was read, but is no usable region.
    #[error(transparent)]
    Region(#[from] RegionError),
    /// The text was read, but is no usable list of centers.
    #[error(transparent)]
    Centers(#[from] CentersError),
    /// The text is no kind of region at all.
    #[error("`{text}` is no shape, formula, curve or known format{}", suggestion.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default())]
    #[non_exhaustive]
    UnknownRegion {
        /// The start of the text.
        text: String,
        /// A shape whose name is close to it.
        suggestion: Option<&'static str>,
    },
    /// A window was given with a region that is no formula.
    #[error("a window cuts only a region given by a formula")]
    WindowWithoutFormula,
    /// Centers were wanted, and the input has more than points.
    #[error(
        "centers must be points, and this has {lines} line(s) and {polygons} polygon(s); the region goes before the centers"
    )]
    #[non_exhaustive]
    NotPoints {
        /// How many lines it has.
        lines: usize,
        /// How many polygons it has.
        polygons: usize,
    },
    /// Weights or ranges were asked for in a column or property that no point has.
    #[error("no point has a column or property `{key}`{}", if keys.is_empty() { String::new() } else { format!("; there are {}", listed(keys)) })]
    #[non_exhaustive]
    NoColumn {
        /// Its name.
        key: String,
        /// The names that there are.
        keys: Vec<String>,
    },
    /// A point's weight or range is missing or unusable.
    #[error("{place}: `{key}` is {problem}")]
    #[non_exhaustive]
    Cell {
        /// Its line or feature.
        place: String,
        /// Its column or property.
        key: String,
        /// What it is, and what is wrong with that.
        problem: String,
    },
    /// Something is wrong in a cell of a workbook, or in an item of a list in JSON.
    #[error("{place}: {problem}")]
    #[non_exhaustive]
    InCell {
        /// Such as `cell B2` or `item 3`.
        place: String,
        /// The cause.
        problem: TextProblem,
    },
    /// The system that was given for the input is not known.
    #[error("`{0}` is no coordinate system that is known; give a code such as EPSG:2272, or a .prj file")]
    UnknownSystem(String),
    /// A shape, a formula, a curve or a drawing is on a map, and was to lie on the Earth.
    #[error("a shape or a formula cannot be converted from its map to longitude and latitude; write it as WKT")]
    ShapeOnMap,
    /// A file cannot be opened, or is damaged.
    #[error(transparent)]
    File(#[from] FileError),
    /// Something is wrong in one file of an archive or a folder, or beside a shapefile.
    #[error("{name}: {error}")]
    #[non_exhaustive]
    InMember {
        /// That file's name.
        name: String,
        /// The cause.
        error: Box<ReadError>,
    },
    /// The filter picks nothing.
    #[error(transparent)]
    Filter(#[from] FilterError),
    /// The coordinates are neither planar nor degrees on the Earth.
    #[error("{0}; convert the file to WGS 84 or a projection")]
    System(SystemError),
    /// Centers are in another coordinate system than their region.
    #[error("the centers are in `{centers}` and the region is in `{region}`; convert one to the system of the other")]
    #[non_exhaustive]
    SystemsDiffer {
        /// The system of the centers.
        centers: String,
        /// The system of the region.
        region: String,
    },
    /// A region in this system was to lie on the Earth, and cannot be converted.
    #[error(
        "the projection `{0}` is not known well enough to convert it; `ogr2ogr -t_srs EPSG:4326 out.gpkg FILE` does that"
    )]
    Unconvertible(String),
    /// A point has no place on the map that it is converted from or to.
    #[error("({}, {}) is off the map of `{system}`, so it cannot be converted", point.x, point.y)]
    #[non_exhaustive]
    OffMap {
        /// The point as it was given.
        point: geo_types::Coord,
        /// The name of the map's system.
        system: String,
    },
    /// This kind of region cannot be read as was asked.
    #[error("{0} cannot be read as {kind}", kind = if *.1 == ReadAs::Points { "points" } else { "a line; write its outline as a curve or as WKT" })]
    NotReadAs(&'static str, ReadAs),
    /// The input has a format that is not read.
    #[error("this is {format}, which is not read; {remedy}")]
    #[non_exhaustive]
    Foreign {
        /// The format's name.
        format: &'static str,
        /// How to get one that is read.
        remedy: &'static str,
    },
    /// A saved result was wanted, and the input is something else.
    #[error("not a saved result")]
    NotSaved,
    /// A saved result is damaged. The message is that of the JSON reader, with the place.
    #[error("not a whole result document: {0}")]
    Document(String),
    /// A saved result has a format that this release does not know.
    #[error("the result has format {0:?}, and this release reads \"diskcover/1\"; a newer release may read it")]
    Format(String),
}

#[cfg(feature = "formats")]
impl From<Unreadable> for ReadError {
    fn from(error: Unreadable) -> Self {
        match error {
            Unreadable::Damaged(message) => Self::Document(message),
            Unreadable::Format(format) => Self::Format(format),
        }
    }
}

/// The cause of a [`ReadError::Text`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextProblem {
    /// Something else belongs here.
    #[error("expected {0}")]
    Expected(&'static str),
    /// A number cannot be read.
    #[error("`{0}` {1}")]
    Number(String, DecimalError),
    /// A row has too many or too few fields.
    #[error("expected {wanted} fields and found {found}; a table is two columns, or has a header that names x and y")]
    #[non_exhaustive]
    Arity {
        /// The fields up to the last that is filled.
        found: usize,
        /// The fields of the header, or two.
        wanted: usize,
    },
    /// A table starts with words, and they do not name its coordinates.
    #[error("expected numbers, or a header with x and y, lon and lat, or easting and northing")]
    UnknownHeader,
    /// These two headings name the same coordinate.
    #[error("the columns `{0}` and `{1}` name the same coordinate")]
    TwoColumns(String, String),
    /// An angle has a minus, and its heading or its hemisphere says south or west too.
    #[error("this has a minus and is marked south or west too, so its side is in doubt; leave one of them out")]
    UnsignedDegrees,
    /// An angle cannot be read.
    #[error("expected an angle such as 47°21'05\"N or -8° 27.5', with N, S, E or W for its hemisphere")]
    Angle,
    /// Angles have neither hemispheres nor a header.
    #[error("these angles could be longitude and latitude, or latitude and longitude; add a header or hemispheres")]
    AngleOrder,
    /// A table has these two pairs of coordinates.
    #[error("the coordinates could be `{}` and `{}`, or `{}` and `{}`", .0[0][0], .0[0][1], .0[1][0], .0[1][1])]
    TwoPairs(Box<[[String; 2]; 2]>),
    /// A table has several columns of each coordinate, or several of pairs, with these headings.
    #[error("the coordinates could be in any of the columns {}", listed(.0))]
    ManyColumns(Vec<String>),
    /// The columns that were given as x and y have these headings, of a latitude and of a longitude.
    #[error("`{0}` is given as x and `{1}` as y, but x is the longitude; give them the other way round")]
    ColumnsSwapped(String, String),
    /// A row has nothing in the columns that are read, and has a place in others.
    #[error("this row has a place, but not in the columns that are read; fill those in")]
    PlaceElsewhere,
    /// Nothing tells which number of each pair is the latitude.
    #[error("these pairs could be longitude and latitude, or latitude and longitude")]
    PairOrder,
    /// A cell of a workbook holds a formula, and no program has worked it out.
    #[error("this formula has no computed value; open the workbook in a spreadsheet and save it first")]
    Uncomputed,
    /// Either pair of these columns, counted from 1, could be x and y.
    #[error(
        "x and y could be the columns {} and {}, before a radius, or {} and {}, after an index; add a header such as `x y r`",
        .0[0], .0[1], .1[0], .1[1]
    )]
    TwoReadings([usize; 2], [usize; 2]),
    /// A matrix has two rows, which need not be two points.
    #[error("these two rows could be two points, or else the x and then the y; write each point in its own brackets")]
    TwoRows,
    /// A line starts with `#`, and has all that a row has.
    #[error("this could be a comment or a row; delete it, or take away its `#`")]
    CommentOrRow,
    /// A comma may be a decimal mark or stand between thousands.
    #[error("this comma could be a decimal mark or part thousands; write the numbers with a decimal point alone")]
    DecimalMark,
    /// The last row of a table is labelled as a sum or a mean.
    #[error("this row seems to sum up the others; delete it, or rename it if it is a point")]
    SummaryRow,
    /// Collections are nested too deeply.
    #[error("past the limit of {MAX_NESTING} levels of nesting")]
    TooDeep,
    /// The text is no JSON. The message is that of the JSON reader.
    #[error("broken JSON: {0}")]
    Json(String),
    /// The text is no XML. The message is that of the XML reader.
    #[error("broken XML: {0}")]
    Xml(String),
    /// An object has this type where a geometry belongs.
    #[error("`{0}` is no type of GeoJSON geometry")]
    GeometryType(String),
    /// An SVG file asks for what cannot be done.
    #[cfg(feature = "formats")]
    #[error(transparent)]
    Drawing(#[from] super::DrawingProblem),
    /// This edge, counted from 1, should follow a geodesic, and no one geodesic is the shortest.
    #[error(
        "the ends of edge {0} are antipodes, or nearly so, and no one geodesic joins them; add a vertex between them"
    )]
    Antipodal(usize),
    /// The vertices that are added along geodesics are too many.
    #[error("following the geodesics passes the limit of {MAX_VERTICES} vertices here; pick fewer features")]
    TooManyGeodesicVertices,
}

/// The cause of a [`ReadError::File`]. Shapes are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// The system cannot read the file. The message is its own.
    #[error("{1}")]
    Io(io::ErrorKind, String),
    /// A file, or all that is read of an archive or a folder, is too large.
    #[error("past the limit of {MAX_FILE_BYTES} bytes in a file")]
    TooLarge,
    /// UTF-16 breaks off in this line.
    #[error("line {0} is broken UTF-16")]
    BrokenUtf16(usize),
    /// The file is in no format that is read.
    #[error("this is neither text, a shapefile, a GeoPackage nor a zip archive")]
    Binary,
    /// An archive is damaged. The message is that of the zip reader.
    #[error("a damaged zip archive: {0}")]
    Zip(String),
    /// A file in an archive does not unpack to its stated size and checksum.
    #[error("it is damaged: it does not unpack to its stated size and checksum")]
    Checksum,
    /// A file in an archive is encrypted, or packed by a method other than Deflate.
    #[error("it is encrypted, or packed by a method other than Deflate; unpack the archive first")]
    Packing,
    /// An archive or a folder has no file that is read.
    #[error("it holds no .shp, .kml, .geojson, .gpkg, .gpx or .topojson file, and no table of coordinates")]
    NoLayers,
    /// These two layers have different coordinate systems, or one system in different words.
    #[error("the layers `{0}` and `{1}` state their coordinate systems differently")]
    MixedSystems(String, String),
    /// The file with this extension, such as a part of a shapefile, has a wrong header or length.
    #[error("the .{0} is damaged or cut short")]
    Damaged(&'static str),
    /// This shape cannot be read.
    #[error("shape {0} is damaged or cut short")]
    Shape(usize),
    /// A coordinate of this shape is no usable number.
    #[error("a coordinate of shape {0} {1}")]
    Coordinate(usize, DecimalError),
    /// A shapefile's table does not belong to its shapes.
    #[error("the .dbf has {rows} rows for {shapes} shapes")]
    #[non_exhaustive]
    RowCount {
        /// In the .dbf.
        rows: usize,
        /// In the .shp.
        shapes: usize,
    },
    /// What is wanted may be in an element or a shape of this kind, which is not read.
    #[error("it has a {0}, which is not read; convert that to points, lines or polygons")]
    Unread(&'static str),
    /// All of this many features or rows have no place.
    #[error("none of its {0} feature(s) or row(s) has a place")]
    EmptyFeatures(usize),
    /// A workbook is damaged. The message is that of its reader.
    #[error("a damaged workbook: {0}")]
    Workbook(String),
    /// A GeoPackage is damaged, or too costly to read. The message is that of SQLite.
    #[error("a damaged GeoPackage: {0}")]
    GeoPackage(String),
    /// An archive or a folder has too many files.
    #[error("past the limit of {MAX_BUNDLED_FILES} files in an archive or a folder")]
    TooManyFiles,
    /// Archives are nested too deeply.
    #[error("past the limit of {MAX_ARCHIVE_NESTING} archives within one another")]
    NestedTooDeep,
    /// The rings of a shape overlap so much that its holes cannot be placed within the cap on work.
    #[error("a shape has too many overlapping rings to tell which are holes; split it into single parts")]
    TooManyRings,
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        Self::Io(error.kind(), error.to_string())
    }
}

/// The cause of a [`ReadError::Filter`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FilterError {
    /// The format has no features.
    #[error("features can be picked from a GIS file, a table or a drawing, and this is none of them")]
    NoFeatures,
    /// No feature has a key.
    #[error("no feature has the key `{key}`; {}", if keys.is_empty() { "there are no keys".to_owned() } else { format!("the keys are {}", listed(keys)) })]
    #[non_exhaustive]
    UnknownKey {
        /// The key that was asked for.
        key: String,
        /// Those that features have, the nearest first.
        keys: Vec<String>,
    },
    /// No feature has a value.
    #[error("no feature has `{key}` = `{value}`; the nearest values are {}", listed(near))]
    #[non_exhaustive]
    UnknownValue {
        /// The key that was asked for.
        key: String,
        /// The value that was asked for.
        value: String,
        /// A few values that features have, the nearest first.
        near: Vec<String>,
    },
    /// Each key is met by some feature, but all by none.
    #[error("no feature meets every key and comparison at once")]
    NeverTogether,
    /// The text is no condition.
    #[error("expected KEY=VALUE, or the same with !=, <, <=, > or >=")]
    Malformed,
    /// This value follows `<` or `>`, and has no order.
    #[error("`{0}` is neither a number nor a date such as 2024-05-31, so nothing is under or over it")]
    Unordered(String),
    /// A feature has a value that is neither under nor over the one in a condition, nor equal to it.
    #[error("a feature has `{key}` = `{cell}`, which cannot be compared with `{value}`")]
    #[non_exhaustive]
    Incomparable {
        /// The key of the condition.
        key: String,
        /// The feature's value.
        cell: String,
        /// The value of the condition.
        value: String,
    },
    /// A feature has different values under this key.
    #[error("two columns are named `{0}`, and they differ; rename one of them")]
    TwoKeys(String),
}

/// The cause of a [`ReadError::System`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SystemError {
    /// The .prj is not understood.
    #[error("the .prj is the WKT of no geographic or projected system")]
    Unknown,
    /// Angles are in this unit.
    #[error("the coordinate system measures in `{0}`, not in degrees")]
    Unit(String),
    /// Longitudes count from this meridian.
    #[error("the coordinate system counts longitude from `{0}`, not from Greenwich")]
    Meridian(String),
    /// This ellipsoid has not the size of the Earth.
    #[error("the coordinate system has the ellipsoid `{0}`, which is not the Earth's")]
    Ellipsoid(String),
    /// The system of this name is derived from a geographic one.
    #[error(
        "the coordinate system `{0}` has a rotated pole or is otherwise derived, so its angles are not longitude and latitude"
    )]
    Derived(String),
    /// An axis has this direction.
    #[error("the coordinate system has an axis `{0}`, where longitude counts east and latitude north")]
    Axis(String),
    /// Coordinates are lengths or angles at the center of the Earth.
    #[error("the coordinate system is geocentric")]
    Geocentric,
}
