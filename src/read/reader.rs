//! `Reader`, the entry point for regions and centers in every format.

use std::str::FromStr;

use super::condition::Condition;
use super::length::Length;
use super::options::Options;
use super::read_as::ReadAs;
use super::request::AxisOrder;
use super::system::CoordinateSystem;
use super::unit::HeadingUnit;
use super::{ReadError, ReadNote, Source, point_reading, region_reading};
#[cfg(feature = "formats")]
use crate::document::RegionEntry;
use crate::proof::region::{Region, Window};
use crate::proof::{Centers, Sites, Surface};
use crate::properties::Properties;

/// Reads regions and centers in any format, which it tells by the content.
///
/// [`str::parse`] does the same for text, without options or notes.
///
/// ```
/// use diskcover::{Reader, ReadNote, Surface};
/// let (field, notes) = Reader::new().surface(Surface::Earth).region("POLYGON ((8 47, 9 47, 9 48))")?;
/// assert_eq!(field.surface(), Surface::Earth);
/// assert_eq!(notes, [ReadNote::RingsClosed(1)]);
/// # Ok::<(), diskcover::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    options: Options,
}

impl Reader {
    /// A reader that takes all of its input, as that describes itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Cuts a formula region to a box. Any other region is then refused.
    #[must_use]
    pub fn window(mut self, window: Window) -> Self {
        self.options.window = Some(window);
        self
    }

    /// Takes a region for points, lines or an area, whatever its format says.
    ///
    /// ```
    /// use diskcover::{ReadAs, Reader};
    /// let (edge, _) = Reader::new().read_as(ReadAs::Line).region("0 0\n4 0\n4 3")?;
    /// assert_eq!(edge.to_string(), "LINESTRING (0 0, 4 0, 4 3)");
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    #[must_use]
    pub fn read_as(mut self, kind: ReadAs) -> Self {
        self.options.kind = Some(kind);
        self
    }

    /// Reads coordinates without a heading each as latitude and then longitude.
    #[must_use]
    pub fn latitude_first(mut self, is_latitude_first: bool) -> Self {
        self.options.order = is_latitude_first.then_some(AxisOrder::LatitudeFirst);
        self
    }

    /// Reads coordinates without a heading each as longitude and then latitude. Two columns are read so anyway, but both
    /// coordinates in one cell, or the vertices of a fence, are refused where either order would fit.
    #[must_use]
    pub fn longitude_first(mut self) -> Self {
        self.options.order = Some(AxisOrder::LongitudeFirst);
        self
    }

    /// Reads x and y from the columns with these headings, in each table that has both. One heading given twice names a
    /// column that holds both. Without a header, columns go by their numbers from 1.
    ///
    /// ```
    /// let (centers, _) = diskcover::Reader::new().columns("across", "up").centers("up,across\n1,2")?;
    /// assert_eq!(centers, "2 1".parse()?);
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    #[must_use]
    pub fn columns(mut self, x: impl Into<String>, y: impl Into<String>) -> Self {
        self.options.columns = Some([x.into(), y.into()]);
        self
    }

    /// Takes input that states no coordinate system to be in this one.
    ///
    /// ```
    /// use diskcover::{Reader, Surface};
    /// let reader = Reader::new().crs("EPSG:32632".parse()?);
    /// assert_eq!(reader.centers_in(&Surface::Earth.into(), "500000 0")?.0, "9 0".parse()?);
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    #[must_use]
    pub fn crs(mut self, system: CoordinateSystem) -> Self {
        self.options.crs = Some(system);
        self
    }

    /// Tells the reader of a region what radius it is meant for. If that has a unit, as `30km` has, a table headed `lon`
    /// and `lat` lies on the Earth. So it does if the key of a [`range`](Self::range) has a unit.
    #[must_use]
    pub fn for_radius(mut self, radius: &str) -> Self {
        self.options.has_true_lengths |= Length::parse(radius).is_ok_and(|length| length.unit.is_some());
        self
    }

    /// Reads a region's coordinates as on this surface, whatever its format says. For the Earth, a region in a known
    /// projection is converted.
    #[must_use]
    pub fn surface(mut self, surface: Surface) -> Self {
        self.options.surface = Some(surface);
        self
    }

    /// Keeps only the features, rows or shapes whose property has this value. A feature must meet every key that
    /// is given, by any of that key's values. Input without features is then refused.
    #[must_use]
    pub fn filter(self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.filter_by(Condition::equal(key, value))
    }

    /// As [`filter`](Self::filter), with any comparison. A feature must meet each one that is not `=`.
    ///
    /// ```
    /// let reader = diskcover::Reader::new().filter_by("people>=5".parse()?);
    /// assert_eq!(reader.centers("x,y,people\n0,0,5\n3,0,2")?.0, "0 0".parse()?);
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    #[must_use]
    pub fn filter_by(mut self, condition: Condition) -> Self {
        self.options.filter.push(condition);
        self
    }

    /// Lets each point of a region count for the number in this column or property. A table is then read as points.
    ///
    /// ```
    /// let (towns, _) = diskcover::Reader::new().weight("people").region("x,y,people\n0,0,5\n3,0,2")?;
    /// assert_eq!(towns.weights(), Some(&[5.into(), 2.into()][..]));
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    #[must_use]
    pub fn weight(mut self, key: impl Into<String>) -> Self {
        self.options.weight = Some(key.into());
        self
    }

    /// Gives each center the [range](Centers::with_ranges) in this column or property. A value may have a unit, and so
    /// may the key, as in `reach_km`.
    #[must_use]
    pub fn range(mut self, key: impl Into<String>) -> Self {
        let key = key.into();
        self.options.has_true_lengths |= matches!(HeadingUnit::of(&key), HeadingUnit::Known(_));
        self.options.range = Some(key);
        self
    }

    /// Reads a region, and reports the choices made on the way.
    ///
    /// # Errors
    /// If the source cannot be read, is no bounded, non-empty region within the limits, or does not suit an option.
    pub fn region<'a>(&self, source: impl Into<Source<'a>>) -> Result<(Region, Vec<ReadNote>), ReadError> {
        self.region_and_system(source).map(|(region, _, notes)| (region, notes))
    }

    /// Reads a region as [`region`](Self::region) does, with the system to check its centers against.
    ///
    /// # Errors
    /// As for [`region`](Self::region).
    pub fn region_and_system<'a>(
        &self,
        source: impl Into<Source<'a>>,
    ) -> Result<(Region, CoordinateSystem, Vec<ReadNote>), ReadError> {
        let read = region_reading::read(&self.options, source.into(), false)?.inspected();
        Ok((read.region, read.system, read.notes))
    }

    /// Reads a region as [`region_and_system`](Self::region_and_system) does. If it is only points, their names and
    /// other columns come too, for [`Properties::with_region`].
    ///
    /// # Errors
    /// As for [`region`](Self::region).
    pub fn region_with_properties<'a>(
        &self,
        source: impl Into<Source<'a>>,
    ) -> Result<(Region, CoordinateSystem, Properties, Vec<ReadNote>), ReadError> {
        let read = region_reading::read(&self.options, source.into(), true)?.inspected();
        Ok((read.region, read.system, read.properties, read.notes))
    }

    /// Reads centers, in their order, and reports what may not be as it was meant.
    ///
    /// They are taken to be in their region's coordinates, which [`centers_in`](Self::centers_in) checks.
    ///
    /// # Errors
    /// If the source cannot be read, holds more than points, or is no list of centers within the limits.
    pub fn centers<'a>(&self, source: impl Into<Source<'a>>) -> Result<(Centers, Vec<ReadNote>), ReadError> {
        let (centers, _, notes) = point_reading::centers(&self.options, None, source.into(), false)?;
        Ok((centers, notes))
    }

    /// Reads centers for a region in this system. Those that state another known system are converted, with a note.
    ///
    /// ```
    /// use diskcover::Reader;
    /// let reader = Reader::new();
    /// let (_road, system, _notes) = reader.region_and_system("SRID=4326;LINESTRING (8 47, 9 47)")?;
    /// assert!(reader.centers_in(&system, "SRID=4326;POINT (8.5 47)").is_ok());
    /// let (converted, _notes) = reader.centers_in(&system, "SRID=32632;POINT (500000 0)")?;
    /// assert_eq!(converted, "9 0".parse()?);
    /// # Ok::<(), diskcover::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// As for [`centers`](Self::centers), and if the source states another system that cannot be converted.
    pub fn centers_in<'a>(
        &self,
        system: &CoordinateSystem,
        source: impl Into<Source<'a>>,
    ) -> Result<(Centers, Vec<ReadNote>), ReadError> {
        let (centers, _, notes) = point_reading::centers(&self.options, Some(system), source.into(), false)?;
        Ok((centers, notes))
    }

    /// Reads centers as [`centers_in`](Self::centers_in) does, with their names and other columns.
    ///
    /// # Errors
    /// As for [`centers_in`](Self::centers_in).
    pub fn centers_with_properties<'a>(
        &self,
        system: &CoordinateSystem,
        source: impl Into<Source<'a>>,
    ) -> Result<(Centers, Properties, Vec<ReadNote>), ReadError> {
        point_reading::centers(&self.options, Some(system), source.into(), true)
    }

    /// Reads the sites for a region in this system, with the other columns of those that are points. They may be any
    /// region, but a table or a list is points. Those that state another known system are converted, with a note.
    ///
    /// # Errors
    /// As for [`region`](Self::region), and if the source states another system that cannot be converted.
    pub fn sites_in<'a>(
        &self,
        system: &CoordinateSystem,
        source: impl Into<Source<'a>>,
    ) -> Result<(Sites, Properties, Vec<ReadNote>), ReadError> {
        point_reading::sites(&self.options, system, source.into())
    }

    /// The region of a saved result, whose own window and surface hold unless others are set.
    #[cfg(feature = "formats")]
    pub(crate) fn saved_region(&self, entry: &RegionEntry) -> Result<Region, ReadError> {
        region_reading::of_entry(&self.options, entry)
    }
}

impl FromStr for Region {
    type Err = ReadError;

    /// Reads the text of any region, as [`Reader::region`] does.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(region_reading::read(&Options::default(), text.into(), false)?.region)
    }
}

impl FromStr for Centers {
    type Err = ReadError;

    /// Reads a table, which is two columns or has a header that names x and y; pairs in brackets,
    /// such as `{(0.1, 0.2), (0.3, 0.4)}`; the points of WKT, GeoJSON or KML; or a saved result.
    fn from_str(text: &str) -> Result<Self, ReadError> {
        Ok(Reader::new().centers(text)?.0)
    }
}
