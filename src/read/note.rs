//! The choices made in reading a region or centers.

use std::fmt;

use super::epsg::datum::shift_clause;
use crate::proof::Surface;
use crate::proof::region::Region;

/// The edges that stand for a geodesic stay within this many metres of it. One across an ocean then takes a few
/// thousand edges.
pub(super) const MAX_GEODESIC_DEVIATION: f64 = 0.1;

/// A choice made in reading a region or centers, which its author should hear of.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadNote {
    /// This many closed lines were read as the area inside them.
    ClosedLinesFilled(usize),
    /// This many rings did not end at their start, and were closed.
    RingsClosed(usize),
    /// This many vertices repeat the one before them.
    RepeatedVertices(usize),
    /// This many rings cross themselves. Each holds every point that it winds around.
    RingsCrossThemselves(usize),
    /// This many polygons have holes that overlap each other, or fill or leave the outer ring.
    StrayHoles(usize),
    /// This many polygons overlap another.
    PolygonsOverlap(usize),
    /// This many outer rings of a shapefile wind as holes do.
    RingsMiswound(usize),
    /// This many features have no geometry.
    EmptyFeatures(usize),
    /// KML elements of this name, and this many, were left out.
    ElementsSkipped(&'static str, usize),
    /// The region is the union of these layers.
    LayersJoined(Vec<String>),
    /// The coordinates were read as planar, though they may be degrees.
    PerhapsDegrees,
    /// Degrees on this datum were read as on WGS 84.
    OtherDatum(String),
    /// The system of this name is not known to be degrees, and was read as planar.
    TakenAsProjected(String),
    /// The file is projected, so lengths are those of its map.
    #[non_exhaustive]
    Projected {
        /// The name of the system.
        name: String,
        /// The name of its unit.
        unit: String,
    },
    /// The coordinate system leaves something in doubt.
    System(super::SystemNote),
    /// The first row was read as a point, though it may number the columns or count the rows.
    PerhapsHeader,
    /// The centers are in the system of this name, and were not reprojected.
    CentersIn(String),
    /// This many edges were read the short way, across the antimeridian.
    EdgesAcrossAntimeridian(usize),
    /// This many rings go around the Earth, and were read as holding a pole.
    RingsAroundPole(usize),
    /// This many edges span over 180 degrees of longitude, and were read as written.
    WideEdges(usize),
    /// These files of an archive or a folder, or addresses that KML links to, may hold geometry and were not read.
    FilesSkipped(Vec<String>),
    /// This many KML placemarks are hidden in a viewer, and were read all the same.
    HiddenFeatures(usize),
    /// This many shapes were left out, as their rows are marked as deleted.
    DeletedRows(usize),
    /// A shapefile's table states this code page, which is not known.
    UnknownCodePage(String),
    /// This many KML edges follow geodesics, and were replaced by shorter edges within 0.1 m of them.
    GeodesicEdges(usize),
    /// This many long KML edges were read as straight in degrees, though a viewer may draw geodesics.
    StraightEdges(usize),
    /// A viewer shows another area for this SVG file than the region.
    #[cfg(feature = "formats")]
    #[non_exhaustive]
    Drawing {
        /// The cause.
        feature: super::DrawingFeature,
        /// Where it first occurs, counted from 1.
        line: usize,
    },
    /// All the centers lie far from a region on this surface.
    CentersAstray(Surface),
    /// The centers lie off the region, and would lie on it with their coordinates swapped.
    CentersSwapped,
    /// The rows of a table were read as a ring, though they have names or the ring crosses itself.
    PerhapsPlaces,
    /// The rows of a table fall into runs that are not all closed, and were read as one chain.
    RunsJoined,
    /// Lines meet, or nearly meet, in a loop, and what they enclose is no part of the region.
    LinesEnclose,
    /// This many straight edges were added between open ends.
    EndsJoined(usize),
    /// This many separate points are no part of the lines or the area that were asked for.
    PointsLeftOut(usize),
    /// This many lines and polygons beside the centers were passed over.
    ShapesLeftOut(usize),
    /// The column with this heading holds shapes, and x and y were read in its place.
    ShapesUnread(String),
    /// A table has more columns that could be coordinates, and these were read.
    #[non_exhaustive]
    ColumnsPicked {
        /// The heading of x, or its number from 1.
        x: String,
        /// The same for y.
        y: String,
    },
    /// This many fractions do not end in decimals, and were cut after 40 places.
    FractionsCut(usize),
    /// Points have a radius, which was not read.
    #[non_exhaustive]
    RadiusUnread {
        /// Its column or property.
        key: String,
        /// The first such point as a region, if it is on the Earth and a region was being read.
        circle: Option<String>,
    },
    /// Of these sheets of a workbook, or tables of an archive or of JSON, only the one that is listed first was read.
    SheetsLeftOut(Vec<String>),
    /// Rows have no coordinates, and were left out.
    #[non_exhaustive]
    RowsWithoutPlace {
        /// How many there are.
        count: usize,
        /// Where the first one is, such as `line 7`.
        first: String,
    },
    /// This many rows are at longitude and latitude zero, far from all others, and were read.
    RowsAtZero(usize),
    /// A table has x and y too, and the shapes in the column with this heading were read.
    ShapesRead(String),
    /// Pairs of numbers do not say which is the latitude, and only one order fits the Earth or the region.
    #[non_exhaustive]
    OrderInferred {
        /// The order that they were read in.
        is_latitude_first: bool,
    },
    /// This many lists of vertices were read as the areas inside them.
    PathsFilled(usize),
    /// This many features have several points, and each point got the whole weight.
    MultipointsWeighted(usize),
    /// The numbers of a column of ranges were taken as they are, though its heading may mean another unit.
    #[non_exhaustive]
    RangesUnconverted {
        /// The heading.
        key: String,
        /// Whether they were taken for metres, and not for the unit of a plane.
        is_on_earth: bool,
    },
    /// This many cells of a workbook hold a formula without a computed value, and were kept as text.
    FormulasUncomputed(usize),
    /// A TSPLIB file measures distances in this way, which is not the straight line.
    OtherMetric(String),
}

impl ReadNote {
    /// The note, unless it would count nothing.
    pub(super) fn counted(note: fn(usize) -> Self, count: usize) -> Option<Self> {
        (count > 0).then(|| note(count))
    }

    pub(super) fn of_wraps(region: &Region) -> impl Iterator<Item = Self> + use<> {
        let wraps = region.wraps();
        [
            Self::counted(Self::EdgesAcrossAntimeridian, wraps.jumps),
            Self::counted(Self::RingsAroundPole, wraps.polar_rings),
            Self::counted(Self::WideEdges, wraps.wide_edges),
        ]
        .into_iter()
        .flatten()
    }
}

impl fmt::Display for ReadNote {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let some = |count: &usize, one: &str, many: &str| {
            if *count == 1 { one.to_owned() } else { format!("{count} {many}") }
        };
        formatter.write_str(&match self {
            #[cfg(feature = "formats")]
            Self::Drawing { feature, line } => format!("{feature} (first in line {line})"),
            Self::ClosedLinesFilled(count) => some(
                count,
                "a closed LINESTRING is read as the area inside it",
                "closed LINESTRINGs are read as the areas inside them",
            ),
            Self::RingsClosed(count) => some(count, "an open ring is", "open rings are") + " closed by a straight edge",
            Self::RepeatedVertices(count) => {
                some(count, "a vertex repeats", "vertices repeat") + " the one before, which changes nothing"
            }
            Self::RingsCrossThemselves(count) => {
                some(count, "a ring crosses itself", "rings cross themselves")
                    + "; every point that a ring winds around is inside it"
            }
            Self::StrayHoles(count) => {
                some(count, "a polygon has", "polygons have")
                    + " holes that overlap, or fill or leave the outer ring; a point inside an odd number of the rings is covered"
            }
            Self::PolygonsOverlap(count) => format!("{count} polygons overlap; their union is covered"),
            Self::RingsMiswound(count) => {
                some(count, "a ring winds as a hole but lies", "rings wind as holes but lie")
                    + " in no outer ring; what is inside is covered"
            }
            Self::EmptyFeatures(count) => some(count, "a feature has", "features have") + " no geometry, and " + if *count == 1 { "is left out" } else { "are left out" },
            Self::ElementsSkipped(name, count) => {
                some(count, &format!("a {name} is"), &format!("{name} elements are")) + " left out of the region"
            }
            Self::LayersJoined(layers) => format!(
                "the region is the union of the layers {}",
                crate::quote::listed(layers)
            ),
            Self::PerhapsDegrees => {
                "the coordinates are read as planar"
                    .to_owned()
            }
            Self::OtherDatum(datum) => {
                format!("degrees on the datum `{datum}` are read as on WGS 84, with no shift")
                    + &shift_clause(datum)
            }
            Self::System(note) => note.to_string(),
            Self::TakenAsProjected(name) => format!(
                "`{name}` is read as a projected system, with lengths in its own unit"
            ),
            Self::Projected { name, unit } => format!("lengths are in `{unit}`, on the map of `{name}`"),
            Self::CentersAstray(surface) => {
                let order = if *surface == Surface::Earth { "longitude and then latitude" } else { "its x and y" };
                format!("all the centers lie far from the region; they are read as {order}")
            }
            Self::CentersSwapped => {
                "the centers lie off the region, and would lie on it with their two coordinates swapped".to_owned()
            }
            Self::PerhapsPlaces => "the rows are read as the vertices of one ring, though they look like places".to_owned(),
            Self::RunsJoined => "blank rows or a column part the rows, but they are read as one chain; for separate \
                                 rings, end each with its first vertex"
                .to_owned(),
            Self::LinesEnclose => "the lines close, or nearly close, but only the lines themselves are covered".to_owned(),
            Self::EndsJoined(count) => some(count, "a straight edge is", "straight edges are") + " added between open ends",
            Self::PointsLeftOut(count) => some(count, "a separate point is", "separate points are") + " left out of the region",
            Self::ShapesLeftOut(count) => {
                format!("the centers are the points alone; {} passed over", some(count, "a line or polygon is", "lines and polygons are"))
            }
            Self::ShapesUnread(heading) => {
                format!("the rows are read by their coordinates, and not by the shapes in `{heading}`")
            }
            Self::ColumnsPicked { x, y } => format!("the coordinates are read from the columns `{x}` and `{y}`"),
            Self::FractionsCut(count) => {
                some(count, "a fraction is", "fractions are") + " cut after 40 decimals; the proof is about those decimals"
            }
            Self::RadiusUnread { key, circle: None } => format!("the radius in `{key}` is not read"),
            Self::RadiusUnread { key, circle: Some(circle) } => {
                format!("the radius in `{key}` is not read, so a circle is only its center; for its area, give the region `{circle}`")
            }
            Self::SheetsLeftOut(names) => {
                let first = names.first().map_or("", String::as_str);
                format!("of the sheets or tables {}, only `{first}` is read", crate::quote::listed(names))
            },
            Self::PerhapsHeader => "the first row is read as a point; if it is a header or a count, delete it".to_owned(),
            Self::CentersIn(name) => format!("the centers are in `{name}` and are not reprojected, so the region must be too"),
            Self::EdgesAcrossAntimeridian(count) => {
                some(count, "an edge is", "edges are") + " read the short way, across the antimeridian"
            }
            Self::RingsAroundPole(count) => {
                some(count, "a ring goes around the Earth, and is", "rings go around the Earth, and are")
                    + " read as holding a pole"
            }
            Self::FilesSkipped(names) => {
                format!("not read, so any geometry there is left out: {}", crate::quote::listed(names))
            }
            Self::HiddenFeatures(count) => some(count, "a hidden placemark is", "hidden placemarks are") + " read too",
            Self::DeletedRows(count) => {
                some(count, "a shape is", "shapes are") + " marked as deleted in the .dbf, and left out"
            }
            Self::UnknownCodePage(name) => {
                format!("the code page `{name}` is not known, so text beyond ASCII in the .dbf may not match")
            }
            Self::GeodesicEdges(count) => format!(
                "{}, by `tessellate` or `altitudeMode`; the region has vertices added, and keeps within \
                 {MAX_GEODESIC_DEVIATION} m of that",
                some(count, "an edge follows its geodesic", "edges follow their geodesics")
            ),
            Self::StraightEdges(count) => {
                some(count, "a long edge is", "long edges are")
                    + " read as straight in longitude and latitude, though a viewer may draw geodesics; \
                       `tessellate` gives those to a line, but not to a Polygon"
            }
            Self::RowsWithoutPlace { count: 1, first } => format!("a row without coordinates is left out, at {first}"),
            Self::RowsWithoutPlace { count, first } => {
                format!("{count} rows without coordinates are left out; the first is at {first}")
            }
            Self::RowsAtZero(count) => {
                some(count, "a row is", "rows are")
                    + " at (0, 0), far from the others, and read so; many lists write that for a place that is not known"
            }
            Self::ShapesRead(heading) => format!("the shapes in `{heading}` are read, and not the coordinates beside them"),
            Self::OrderInferred { is_latitude_first } => format!(
                "each pair of numbers is read with the {} first, as only that order fits",
                if *is_latitude_first { "latitude" } else { "longitude" }
            ),
            Self::PathsFilled(count) => some(
                count,
                "a list of vertices is read as the area inside it",
                "lists of vertices are read as the areas inside them",
            ),
            Self::MultipointsWeighted(count) => {
                some(count, "a feature is a MultiPoint, and each of its", "features are MultiPoints, and each of their")
                    + " points counts for the feature's whole weight"
            }
            Self::RangesUnconverted { key, is_on_earth: true } => {
                format!("`{key}` names no unit that is known, so its ranges are read as metres")
            }
            Self::RangesUnconverted { key, is_on_earth: false } => {
                format!("the ranges in `{key}` are not converted, and count in the unit of the region's coordinates")
            }
            Self::FormulasUncomputed(count) => {
                some(count, "a formula has", "formulas have")
                    + " no computed value, so the text is kept; open the workbook in a spreadsheet and save it first"
            }
            Self::OtherMetric(name) => format!("the file measures distances by `{name}`, and here they are straight lines"),
            Self::WideEdges(count) => {
                some(count, "an edge spans", "edges span")
                    + " over 180 degrees of longitude as written, and not across the antimeridian"
            }
        })
    }
}
