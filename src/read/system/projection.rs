//! A map projection by its method and parameters, in one form for all the ways that they are written.

/// The methods whose parameters are brought to one form: PROJ's name, then WKT's without case or punctuation.
const METHODS: [(&str, &[&str]); 22] = [
    ("aea", &["albers", "albersconicequalarea", "albersequalarea"]),
    ("aeqd", &["azimuthalequidistant"]),
    ("cass", &["cassini", "cassinisoldner"]),
    ("cea", &["behrmann", "cylindricalequalarea", "lambertcylindricalequalarea"]),
    ("eqc", &["equidistantcylindrical", "equidistantcylindricalellipsoidal", "equirectangular", "platecarree"]),
    ("eqdc", &["equidistantconic"]),
    ("eqearth", &["equalearth"]),
    ("krovak", &["krovak", "krovaknorthorientated"]),
    ("laea", &["lambertazimuthalequalarea"]),
    ("lcc", &["lambertconformalconic", "lambertconicconformal"]),
    ("merc", &["mercator"]),
    ("mill", &["millercylindrical"]),
    ("moll", &["mollweide"]),
    ("nzmg", &["newzealandmapgrid"]),
    (
        "omerc",
        &[
            "somerc",
            "hotineobliquemercator",
            "hotineobliquemercatorazimuthcenter",
            "hotineobliquemercatorazimuthnaturalorigin",
            "rectifiedskeworthomorphicnaturalorigin",
        ],
    ),
    ("poly", &["americanpolyconic", "polyconic"]),
    ("robin", &["robinson"]),
    ("sinu", &["sinusoidal"]),
    ("stere", &["polarstereographic", "stereographic", "stereographicnorthpole", "stereographicsouthpole"]),
    ("sterea", &["doublestereographic", "obliquestereographic"]),
    ("tmerc", &["etmerc", "gausskruger", "transversemercator", "transversemercatorsouthorientated"]),
    ("webmerc", &["mercatorauxiliarysphere", "popularvisualisationpseudomercator"]),
];

/// What EPSG adds to a method's name to tell its sets of parameters apart.
const VARIANTS: [&str; 6] = ["spherical", "1sp", "2sp", "varianta", "variantb", "variantc"];

/// The square of the eccentricity of WGS 84. The Earth's other ellipsoids differ from it by under 2%.
const ECCENTRICITY_SQUARED: f64 = 0.006_694_38;

/// Files round their parameters, so angles within this many degrees are equal. That is about 0.1 m on the Earth.
const MAX_ANGLE_ROUNDING: f64 = 1e-6;

/// Scale factors and units within this much are equal. That moves a point of a usual map by under a metre.
const MAX_FACTOR_ROUNDING: f64 = 2e-7;

/// False eastings and northings within this many metres are equal, which allows for their conversion from feet.
const MAX_LENGTH_ROUNDING: f64 = 0.1;

/// Angles are in degrees and lengths in metres. A parameter that is not given is zero.
#[derive(Clone, Debug, Default)]
pub struct Projection {
    pub method: String,
    pub origin_latitude: f64,
    /// East of Greenwich.
    pub central_meridian: f64,
    pub standard_parallels: [f64; 2],
    /// Negative if the axes point west and south.
    pub scale_factor: f64,
    pub false_origin: [f64; 2],
    /// The length of the coordinates' unit.
    pub unit: f64,
}

impl Projection {
    /// The form in which equal maps have equal members.
    pub fn normalized(mut self) -> Self {
        let is_polar = self.method.starts_with("polar") || self.method.ends_with("pole");
        let stem = VARIANTS.iter().fold(self.method.as_str(), |name, variant| name.trim_end_matches(variant));
        if let Some((method, _)) = METHODS.iter().find(|(_, names)| names.contains(&stem)) {
            self.method = (*method).to_owned();
        }
        if self.scale_factor == 0.0 {
            self.scale_factor = 1.0;
        }
        let [first, second] = self.standard_parallels;
        match self.method.as_str() {
            // A tangent cone states its one parallel as the origin's, as the first, or as both.
            "lcc" if second == 0.0 => {
                self.standard_parallels = [if first == 0.0 { self.origin_latitude } else { first }; 2];
            }
            "aea" | "lcc" => self.standard_parallels = [first.min(second), first.max(second)],
            "merc" => {
                let (sine, cosine) = first.to_radians().sin_cos();
                self.scale_factor *= cosine / (1.0 - ECCENTRICITY_SQUARED * sine * sine).sqrt();
                self.standard_parallels = [0.0; 2];
            }
            // GDAL writes the parallel of true scale as the origin's.
            "stere" if is_polar || self.origin_latitude.abs() == 90.0 => {
                let parallel = if first == 0.0 { self.origin_latitude } else { first };
                self.origin_latitude = 90_f64.copysign(parallel);
                self.standard_parallels = [parallel, 0.0];
            }
            // Only Esri states its pseudo standard parallel, which is always the same.
            "krovak" => self.standard_parallels = [0.0; 2],
            _ => {}
        }
        self
    }

    /// The map as a PROJ string, if its method is one that is converted. `more` are options that only some methods have.
    pub fn to_proj(&self, ellipsoid: &str, more: &str) -> Option<String> {
        let Self { origin_latitude, central_meridian, standard_parallels: [first, second], scale_factor, .. } = *self;
        let method = self.method.as_str();
        let is_turned = scale_factor < 0.0;
        let own = match method {
            _ if more.contains("+axis") || is_turned && method != "tmerc" => return None,
            "aea" | "lcc" | "eqdc" => format!("{method} +lat_1={first} +lat_2={second}"),
            "cea" | "eqc" => format!("{method} +lat_ts={first}"),
            "stere" if origin_latitude.abs() == 90.0 => format!("stere +lat_ts={first}"),
            // The Swiss grid is the oblique Mercator whose line runs due east through its center.
            "omerc" if more == "+alpha=90 +gamma=90" => "somerc".to_owned(),
            "omerc" if more.contains("+alpha") => format!("omerc +lonc={central_meridian}"),
            "tmerc" if is_turned => "tmerc +axis=wsu".to_owned(),
            "aeqd" | "cass" | "eqearth" | "krovak" | "laea" | "merc" | "mill" | "moll" | "poly" | "robin" | "sinu"
            | "stere" | "sterea" | "tmerc" | "webmerc" => method.to_owned(),
            _ => return None,
        };
        let (ellipsoid, more) = match method {
            "webmerc" => ("+ellps=WGS84", ""),
            // A few deprecated maps have another ellipsoid than their datum has today.
            _ if more.contains("+a=") => ("", more),
            _ => (ellipsoid, more),
        };
        let [x, y] = self.false_origin;
        Some(format!(
            "+proj={own} +lat_0={origin_latitude} +lon_0={central_meridian} +k={} +x_0={x} +y_0={y} +to_meter={} \
             {more} {ellipsoid}",
            scale_factor.abs(),
            self.unit
        ))
    }

    /// Whether two are one map, or `None` if a method's parameters are not understood well enough to tell.
    pub fn is_same(&self, other: &Self) -> Option<bool> {
        let angles = |map: &Self| [map.origin_latitude, map.standard_parallels[0], map.standard_parallels[1]];
        let factors = |map: &Self| [map.scale_factor, map.unit];
        let turn = (self.central_meridian - other.central_meridian + 180.0).rem_euclid(360.0) - 180.0;
        let is_same = self.method == other.method
            && turn.abs() <= MAX_ANGLE_ROUNDING
            && are_close(angles(self), angles(other), MAX_ANGLE_ROUNDING)
            && are_close(factors(self), factors(other), MAX_FACTOR_ROUNDING)
            && are_close(self.false_origin, other.false_origin, MAX_LENGTH_ROUNDING);
        let is_understood = |map: &Self| METHODS.iter().any(|(method, _)| *method == map.method);
        (is_understood(self) && is_understood(other)).then_some(is_same)
    }
}

fn are_close<const N: usize>(these: [f64; N], those: [f64; N], tolerance: f64) -> bool {
    these.iter().zip(those).all(|(this, that)| (this - that).abs() <= tolerance)
}
