//! Polygons, lines and points as a file gives them, and what is made of them.

use super::enclosure::{Network, Stroke};
use super::read_as::ReadAs;
use super::records::Records;
use super::request::Purpose;
use super::{FileError, ReadError, ReadNote, rings};
use crate::limits::{MAX_CENTERS, MAX_VERTICES};
use crate::proof::CentersError;
use crate::proof::number::{Decimal, DecimalPoint, Planar};
use crate::proof::region::{Geometry, RegionError};

/// More lines than this are a network rather than an outline, and get no note on their loops.
const MAX_INSPECTED_LINES: usize = 10_000;

pub struct Parts {
    purpose: Purpose,
    vertices: usize,
    /// Each is its outer ring and then its holes, closed or not.
    pub polygons: Vec<Vec<Vec<DecimalPoint>>>,
    pub lines: Vec<Vec<DecimalPoint>>,
    pub points: Vec<DecimalPoint>,
    /// It is there if the points are the rows of a table or a list.
    pub rows: Option<Rows>,
    /// Where the points come from, if that was asked for.
    pub records: Records,
}

/// What a table's other columns say of its rows.
#[derive(Default)]
pub struct Rows {
    /// Each way in which they fall into runs, as the bounds of those runs.
    pub partitions: Vec<Vec<usize>>,
    pub has_names: bool,
}

impl Parts {
    pub fn new(purpose: Purpose) -> Self {
        Self {
            purpose,
            vertices: 0,
            polygons: Vec::new(),
            lines: Vec::new(),
            points: Vec::new(),
            rows: None,
            records: Records::default(),
        }
    }

    /// Counts a vertex that is about to be stored, so that a file past the limit cannot fill the memory.
    pub fn count_vertex(&mut self) -> Result<(), ReadError> {
        self.vertices += 1;
        match self.purpose {
            Purpose::Region if self.vertices > MAX_VERTICES => Err(RegionError::TooManyVertices.into()),
            Purpose::Centers if self.vertices > MAX_CENTERS => Err(CentersError::TooMany.into()),
            _ => Ok(()),
        }
    }

    pub fn vertices(&self) -> usize {
        self.vertices
    }

    pub fn all_vertices(&self) -> impl Iterator<Item = &DecimalPoint> {
        self.polygons.iter().flatten().chain(&self.lines).flatten().chain(&self.points)
    }

    pub fn vertices_mut(&mut self) -> impl Iterator<Item = &mut DecimalPoint> {
        self.polygons.iter_mut().flatten().chain(&mut self.lines).flatten().chain(&mut self.points)
    }

    /// How many lines and how many polygons it has.
    pub fn shape_counts(&self) -> [usize; 2] {
        let lines = self.lines.iter().filter(|line| !line.is_empty()).count();
        [lines, self.polygons.iter().filter(|rings| rings.iter().any(|ring| !ring.is_empty())).count()]
    }

    /// Adds the lists of vertices of one fence or route, which do not say whether they are areas or lines. As the rows
    /// of a table, they are areas unless something else is asked for.
    pub fn add_paths(&mut self, paths: Vec<Vec<DecimalPoint>>, kind: Option<ReadAs>) -> Result<(), ReadError> {
        for _ in paths.iter().flatten() {
            self.count_vertex()?;
        }
        if self.purpose == Purpose::Centers || kind == Some(ReadAs::Line) {
            self.lines.extend(paths);
        } else {
            self.add_rings(paths)?;
        }
        Ok(())
    }

    /// The note for lists of vertices that were taken for areas unasked. One list alone may be centers, whereas several
    /// may each be a plan of its own.
    pub fn finish_paths(&mut self, kind: Option<ReadAs>) -> Option<ReadNote> {
        if self.purpose == Purpose::Centers && self.lines.len() == 1 {
            self.points.extend(self.lines.drain(..).flatten());
        }
        ReadNote::counted(ReadNote::PathsFilled, self.polygons.len()).filter(|_| kind.is_none())
    }

    /// A ring within a larger one that winds the other way is a hole. A ring need not repeat its first vertex.
    fn add_rings(&mut self, mut rings: Vec<Vec<DecimalPoint>>) -> Result<(), ReadError> {
        for ring in rings.iter_mut().filter(|ring| ring.first() != ring.last()) {
            ring.push(ring[0].clone());
        }
        let (polygons, _) = rings::group(&rings, false).ok_or(FileError::TooManyRings)?;
        self.polygons.extend(polygons.iter().map(|own| own.iter().map(|&ring| rings[ring].clone()).collect()));
        Ok(())
    }

    /// Whether it is only points, and these are not joined to a line or a ring if it is read so.
    pub fn stays_points(&self, kind: Option<ReadAs>) -> bool {
        self.shape_counts() == [0, 0] && kind.map_or(self.rows.is_none(), |kind| kind == ReadAs::Points)
    }

    /// The same parts, unless they are more than points.
    pub fn only_points(self) -> Result<Self, ReadError> {
        let [lines, polygons] = self.shape_counts();
        if lines + polygons == 0 { Ok(self) } else { Err(ReadError::NotPoints { lines, polygons }) }
    }

    /// The region that the parts stand for, as they are asked to be read.
    pub fn into_geometry(mut self, kind: Option<ReadAs>, notes: &mut Vec<ReadNote>) -> Result<Geometry, ReadError> {
        let has_shapes = self.shape_counts() != [0, 0];
        match (kind, self.rows.take()) {
            (Some(ReadAs::Points), _) => return Ok(self.into_vertices()),
            (None, None) => {}
            (_, None) if has_shapes => {
                notes.extend(ReadNote::counted(ReadNote::PointsLeftOut, std::mem::take(&mut self.points).len()));
            }
            (_, rows) => self.join_rows(rows.unwrap_or_default(), kind, notes)?,
        }
        match kind {
            Some(ReadAs::Line) => Ok(self.into_lines()),
            Some(_) => self.into_enclosed(notes),
            None => Ok(self.into_union(notes)),
        }
    }

    /// Makes the points one line or ring, or several rings if each run of rows ends where it starts.
    fn join_rows(&mut self, rows: Rows, kind: Option<ReadAs>, notes: &mut Vec<ReadNote>) -> Result<(), ReadError> {
        let mut points = std::mem::take(&mut self.points);
        let is_closed = |run: &[usize]| points[run[0]] == points[run[1] - 1];
        if let Some(bounds) = rows.partitions.iter().find(|bounds| bounds.windows(2).all(is_closed)) {
            return self.add_rings(bounds.windows(2).map(|run| points[run[0]..run[1]].to_vec()).collect());
        }
        let is_open = points.first() != points.last();
        notes.extend((kind.is_none() && rows.has_names && is_open).then_some(ReadNote::PerhapsPlaces));
        notes.extend((!rows.partitions.is_empty()).then_some(ReadNote::RunsJoined));
        if kind == Some(ReadAs::Line) {
            self.lines.push(points);
        } else {
            // A list of vertices need not repeat its first, so closing it is worth no note.
            points.extend(points.first().filter(|_| is_open).cloned());
            self.polygons.push(vec![points]);
        }
        Ok(())
    }

    fn into_vertices(self) -> Geometry {
        let mut geometry = Geometry::default();
        for mut chain in self.polygons.into_iter().flatten().chain(self.lines) {
            chain.truncate(chain.len() - usize::from(chain.len() > 1 && chain.first() == chain.last()));
            chain.into_iter().for_each(|vertex| geometry.add_line(vec![vertex]));
        }
        self.points.into_iter().for_each(|point| geometry.add_line(vec![point]));
        geometry
    }

    fn into_lines(self) -> Geometry {
        let mut closed = Geometry::default();
        self.polygons.into_iter().for_each(|rings| closed.add_polygon(rings));
        let mut geometry = Geometry::default();
        closed.polygons.into_iter().flatten().chain(self.lines).for_each(|line| geometry.add_line(line));
        geometry
    }

    /// The polygons and the loops of the lines. A line that is in no loop stays as it is.
    fn into_enclosed(mut self, notes: &mut Vec<ReadNote>) -> Result<Geometry, ReadError> {
        let mut lines = std::mem::take(&mut self.lines);
        lines.retain(|line| !line.is_empty());
        let mut network = Network::new(&strokes(&lines));
        network.close();
        notes.extend(ReadNote::counted(ReadNote::EndsJoined, network.added_edges()));
        let mut is_used = vec![false; lines.len()];
        let mut vertices = 0;
        for steps in network.loops() {
            let mut ring = Vec::new();
            for (line, is_reversed) in steps {
                let start = ring.len();
                ring.extend_from_slice(&lines[line]);
                if is_reversed {
                    ring[start..].reverse();
                }
                is_used[line] = true;
            }
            vertices += ring.len();
            if vertices > MAX_VERTICES {
                return Err(RegionError::TooManyVertices.into());
            }
            ring.extend(ring.first().cloned());
            ring.dedup();
            self.polygons.push(vec![ring]);
        }
        self.lines = lines.into_iter().zip(is_used).filter(|(_, is_used)| !is_used).map(|(line, _)| line).collect();
        Ok(self.into_union(notes))
    }

    /// Closes the open rings and fills the closed lines.
    fn into_union(self, notes: &mut Vec<ReadNote>) -> Geometry {
        let rings = || self.polygons.iter().flatten();
        let is_repeat = |ends: &&[DecimalPoint]| Decimal::nearest_point(&ends[0]) == Decimal::nearest_point(&ends[1]);
        let repeats = rings().chain(&self.lines).flat_map(|chain| chain.windows(2)).filter(is_repeat).count();
        let open = rings().filter(|ring| ring.first() != ring.last()).count();
        let (closed, lines): (Vec<_>, Vec<_>) =
            self.lines.into_iter().partition(|line| line.len() > 3 && line.first() == line.last());
        notes.extend(ReadNote::counted(ReadNote::ClosedLinesFilled, closed.len()));
        notes.extend(ReadNote::counted(ReadNote::RingsClosed, open));
        notes.extend(ReadNote::counted(ReadNote::RepeatedVertices, repeats));
        let encloses = lines.len() <= MAX_INSPECTED_LINES && {
            let mut strokes = strokes(&lines);
            strokes.retain(|stroke| stroke.ends[0] != stroke.ends[1]);
            Network::new(&strokes).has_loop()
        };
        notes.extend(encloses.then_some(ReadNote::LinesEnclose));

        let mut geometry = Geometry::default();
        let filled = closed.into_iter().map(|ring| vec![ring]);
        self.polygons.into_iter().chain(filled).for_each(|rings| geometry.add_polygon(rings));
        let points = self.points.into_iter().map(|point| vec![point]);
        lines.into_iter().chain(points).for_each(|line| geometry.add_line(line));
        geometry
    }
}

/// The ends and the length of each line that has a vertex.
fn strokes(lines: &[Vec<DecimalPoint>]) -> Vec<Stroke> {
    let stroke = |line: &Vec<DecimalPoint>| {
        let edges = line.windows(2).map(|ends| Decimal::nearest_point(&ends[1]) - Decimal::nearest_point(&ends[0]));
        Some(Stroke {
            ends: [line.first()?, line.last()?].map(Decimal::nearest_point),
            length: edges.map(Planar::norm).sum(),
        })
    };
    lines.iter().filter_map(stroke).collect()
}
