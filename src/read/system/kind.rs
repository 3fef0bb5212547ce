//! The kinds of coordinate system that input can state.

use super::projection::Projection;
use crate::read::SystemError;
use crate::read::epsg::datum::Datum;

#[derive(Clone, Debug, PartialEq)]
pub enum System {
    /// The format has no system.
    Plane,
    /// No system is stated, but degrees are likely if the coordinates fit them.
    Unstated,
    /// Degrees from Greenwich, on WGS 84 unless another datum is named.
    Degrees(Option<Datum>),
    /// Degrees by their headings. Centers are on the datum of whichever region they were made for.
    RegionDegrees,
    /// A projection, a local grid, or a name that is not known to mean degrees.
    Planar(Box<Grid>),
    /// Neither degrees from Greenwich on the Earth nor a plane: why not, and the code or the text that states it.
    Unusable(SystemError, String),
}

impl System {
    pub const WGS_84: Self = Self::Degrees(None);

    /// The system of a written covering, whose format says WGS 84 for the degrees of any region.
    pub fn of_covering(self) -> Self {
        if self == Self::WGS_84 { Self::RegionDegrees } else { self }
    }

    /// An unusable system whose definition is not at hand.
    pub fn unusable(error: SystemError) -> Self {
        Self::Unusable(error, String::new())
    }

    pub(super) fn degrees(datum: Datum) -> Self {
        Self::Degrees((!datum.is_wgs_84()).then_some(datum))
    }

    /// A system of which only the name is known, and perhaps the code.
    pub(super) fn unknown(name: String, code: Option<u32>) -> Self {
        Self::Planar(Box::new(Grid {
            definition: name.clone(),
            name,
            code,
            unit: None,
            metres: None,
            map: None,
            proj: None,
        }))
    }
}

/// Planar coordinates. Two grids are equal if they are known to be one, in whichever words.
#[derive(Clone, Debug)]
pub struct Grid {
    pub name: String,
    /// The text that states it, without blanks.
    pub definition: String,
    pub code: Option<u32>,
    /// The name of its unit, if the input gives one.
    pub unit: Option<String>,
    /// The length of its unit, if that is known.
    pub metres: Option<f64>,
    /// How it lies on the Earth, if that is known.
    pub map: Option<(Projection, Datum)>,
    /// The projection and its ellipsoid as a PROJ string, if all of its parameters are understood.
    pub proj: Option<String>,
}

impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        let has_same_code = self.code.is_some() && self.code == other.code;
        // A code may be left over in a definition that was edited, so the parameters come first.
        self.definition == other.definition
            || match (&self.map, &other.map) {
                (Some(this), Some(that)) => this
                    .0
                    .is_same(&that.0)
                    .map_or(has_same_code, |is_same| is_same && (has_same_code || this.1 == that.1)),
                _ => has_same_code,
            }
    }
}
