//! The certifier: brackets the covering radius of given centers, and decides claims about it.
//!
//! The greatest distance to the centers is reached on the region's boundary (`rim`) or at a Voronoi
//! vertex inside it (`interior`). `docs/guarantee.md` has the whole argument.

mod certificate;
#[cfg(feature = "exact")]
mod exact;
mod fast;
mod interior;
mod options;
mod rim;
mod sites;

pub use certificate::{Bracket, Certificate, Claim, Verdict, Witness};
pub use options::{Precision, PrecisionError};

use crate::dirichlet::{Centers, PointType};
use crate::num::Decimal;
use crate::region::{Region, with_boundary};

/// Proves a bracket around the covering radius: the least radius at which disks on these centers cover the region.
///
/// The bracket holds for the decimals of the region and the centers as written. It is as narrow as
/// `precision` asks unless work or floats run out, which [`Certificate::is_tight`] tells. Takes
/// O((n + m) log(n + m)) for n centers and m vertices in all but contrived cases.
///
/// ```
/// use diskcover::{Precision, verify};
/// let certificate = verify(&"rect:6,8".parse()?, &"3 4".parse()?, Precision::default());
/// assert!(certificate.radius().contains(&"5".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(region: &Region, centers: &Centers, precision: Precision) -> Certificate {
    certify(region, centers, precision, &[])
}

/// As [`verify`], and decides whether disks of this radius cover the region. The bracket is
/// narrowed past `precision` if that decides the claim.
pub fn verify_claim(region: &Region, centers: &Centers, radius: &Decimal, precision: Precision) -> Certificate {
    certify(region, centers, precision, std::slice::from_ref(radius)).with_claim(radius)
}

/// A certificate whose bracket is narrowed, as far as it can be, until each mark is outside it or at its top.
pub(crate) fn certify(region: &Region, centers: &Centers, precision: Precision, marks: &[Decimal]) -> Certificate {
    if let Some(points) = region.isolated_points()
        && points.is_subset(&centers.decimals().iter().collect())
        && let Some(point) = points.first()
    {
        // No width is narrow enough beside a radius of zero, so it is told from the decimals.
        let radius = Bracket { lower: Decimal::default(), upper: Decimal::default() };
        return Certificate::new(
            radius,
            Witness { point: Decimal::nearest_point(point), point_type: PointType::I },
            precision,
        );
    }
    #[cfg(feature = "exact")]
    if let Some(digits) = precision.digits() {
        let (radius, witness) =
            exact::bracket(region.definition(), region.world_bounds(), centers.decimals(), digits, marks);
        return Certificate::new(radius, witness, precision);
    }
    let (radius, witness) =
        with_boundary!(region, |boundary| fast::bracket(region, boundary, centers, precision.tolerance(), marks));
    Certificate::new(radius, witness, precision)
}
