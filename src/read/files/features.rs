//! Features that a program holds in memory, so that its geometry need not be written as text.

use super::collector::Collector;
use crate::read::property::{Property, Typing};
use crate::read::system::System;
use crate::read::{FileError, ReadError, wkb};

/// Shapes in well-known binary, with a coordinate system and properties. They are read as a layer of a file is.
///
/// ```
/// use diskcover::{Features, Reader, Source, Surface};
/// let point = |x: f64, y: f64| [&[1, 1, 0, 0, 0][..], &x.to_le_bytes(), &y.to_le_bytes()].concat();
/// let towns = Features::new(vec![point(8.5, 47.4), point(7.4, 46.9)])
///     .with_system("EPSG:4326")
///     .with_column("people", vec!["400".into(), "130".into()], true);
/// let (region, _) = Reader::new().weight("people").region(Source::Features(&towns))?;
/// assert_eq!(region.surface(), Surface::Earth);
/// assert_eq!(region.weights(), Some(&[400.into(), 130.into()][..]));
/// # Ok::<(), diskcover::ReadError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Features {
    shapes: Vec<Vec<u8>>,
    system: Option<String>,
    columns: Vec<Column>,
}

#[derive(Clone, Debug)]
struct Column {
    key: String,
    values: Vec<String>,
    is_numeric: bool,
}

impl Features {
    /// One feature for each shape, in the plane. No bytes stand for no geometry.
    pub fn new(shapes: Vec<Vec<u8>>) -> Self {
        Self { shapes, system: None, columns: Vec::new() }
    }

    /// In the system of a code, WKT or a PROJ string. Empty text says that it is not known.
    pub fn with_system(self, system: impl Into<String>) -> Self {
        Self { system: Some(system.into()), ..self }
    }

    /// With one value for each feature, of which an empty one is missing. A numeric column may hold `true` and `false`.
    pub fn with_column(mut self, key: impl Into<String>, values: Vec<String>, is_numeric: bool) -> Self {
        self.columns.push(Column { key: key.into(), values, is_numeric });
        self
    }

    fn properties(&self, index: usize) -> Vec<Property<'_>> {
        let properties = self.columns.iter().map(|column| Property {
            key: column.key.as_str().into(),
            value: column.values.get(index).map_or("", String::as_str).into(),
            typing: Typing::literal_if(column.is_numeric),
        });
        properties.collect()
    }
}

pub fn read(features: &Features, collector: &mut Collector) -> Result<System, ReadError> {
    for (index, shape) in features.shapes.iter().enumerate() {
        if !collector.admits(|| features.properties(index)) {
            continue;
        }
        let before = collector.parts.vertices();
        if !shape.is_empty() {
            wkb::read(shape, &mut collector.parts).map_err(|error| match error {
                ReadError::File(FileError::Damaged(_)) => FileError::Shape(index + 1).into(),
                _ => error,
            })?;
        }
        collector.counts.empty_features += usize::from(collector.parts.vertices() == before);
    }
    Ok(match features.system.as_deref() {
        None => System::Plane,
        Some("") => System::Unstated,
        Some(name) => System::named(name),
    })
}
