//! The command line.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgGroup, Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use diskcover::limits::MAX_SEARCH_CENTERS;
use diskcover::{
    Condition, CoordinateSystem, Decimal, Method, Placement, Precision, PrecisionError, ReadAs, ReadError, Reader,
    Surface, Window,
};

const NAME: &str = "diskcover";

pub const DEFAULT_DIGITS: u32 = 30;

/// No definition of a coordinate system is longer.
const MAX_DEFINITION_BYTES: u64 = 1 << 20;

const OVERVIEW: &str = "\
Cover a region of the plane or the Earth with the smallest or fewest disks, and prove the result.

Examples:
  diskcover solve \"x^4 + y^4 <= 1\" -n 20 -o cover.png -o cover.json
  diskcover solve island.geojson --radius 60km --inside -o cover.geojson
  diskcover verify square \"(0.25, 0.5), (0.75, 0.5)\" --radius 0.56
  diskcover verify cover.json";

/// The help of a subcommand, whose own line of description is for the list of commands.
const EXAMPLES_FIRST: &str = "{before-help}{usage-heading} {usage}\n\n{all-args}{after-help}";

const SOLVE: &str = "\
Find a covering and certify it.

Examples:
  diskcover solve ellipse:2,1 -n 3 --gap -o cover.png -o cover.json
  diskcover solve ellipse:2,1 -n 3 --time 1 --from cover.json -o better.json
  diskcover solve island.geojson --fixed stations.csv -n 5 --inside -o cover.kml
  diskcover solve towns.csv --weight people --sites towns.csv -n 10 --radius 30km
  diskcover solve towns.csv --as points --where \"people>=2000\" --radius 40km";

const VERIFY: &str = "\
Certify given centers, decide a claimed radius, or re-check a saved result.

Examples:
  diskcover verify disk \"{(0.5, 0), (-0.25, 0.433), (-0.25, -0.433)}\"
  diskcover verify island.geojson stations.csv --radius 150km -o map.html
  diskcover verify cover.json";

const COMPLETIONS: &str = "\
Print a script that completes the options in a shell.

Examples:
  source <(diskcover completions bash)
  diskcover completions fish > ~/.config/fish/completions/diskcover.fish";

const REFERENCE: &str = "\
A REGION is one of:
  a shape     disk[:R]  square[:SIDE]  rect:W,H  triangle[:SIDE]  ngon:K[,R]
              ellipse:A,B  superellipse:P[,A,B]
  a place     circle:8.54,47.37,15km  box:WEST,SOUTH,EAST,NORTH
  a formula   \"1 <= x^2 + y^2 <= 4 or |x| + |y| <= 0.5\"  \"r <= 1 + cos(theta)\"
  a curve     \"curve:cos(t)^3;sin(t)^3\", over 0..2pi or \"curve:X;Y;T0;T1\"
  WKT         \"POLYGON ((0 0, 1 0, 0 1, 0 0))\"
  a file      any of these, GeoJSON, TopoJSON, KML, GPX, GeoPackage, a shapefile, SVG,
              a table (CSV, .xlsx, JSON), TSPLIB, a zip, a folder, or a result; - is standard input

Exit status: 0 done, and any claim is proved; 1 refuted; 2 bad input; 3 undecided.";

#[derive(Parser)]
#[command(name = NAME, version, about = OVERVIEW, after_help = REFERENCE)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find a covering and certify it
    #[command(before_help = SOLVE, help_template = EXAMPLES_FIRST, after_help = REFERENCE)]
    Solve(Solve),
    /// Certify given centers, decide a claimed radius, or re-check a saved result
    #[command(before_help = VERIFY, help_template = EXAMPLES_FIRST, after_help = REFERENCE)]
    Verify(Verify),
    /// Print a script that completes the options in a shell
    #[command(before_help = COMPLETIONS, help_template = EXAMPLES_FIRST)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Args)]
#[command(group = ArgGroup::new("goal").required(true).multiple(true))]
pub struct Solve {
    /// The region to cover
    #[arg(value_hint = ValueHint::AnyPath)]
    pub region: String,
    /// Find the least radius for this many disks; with --radius, the largest share that they cover
    #[arg(short = 'n', value_name = "N", allow_negative_numbers = true, group = "goal")]
    pub count: Option<usize>,
    /// Find the fewest disks of this radius; on a map, such as 500m, 10km or 3mi
    #[arg(long, value_name = "R", allow_negative_numbers = true, group = "goal")]
    pub radius: Option<String>,
    /// With --radius: the fewest disks that cover this share, such as 0.95 or 95%
    #[arg(long, value_name = "S", value_parser = share, allow_negative_numbers = true, requires = "radius", conflicts_with_all = ["count", "sizes"])]
    pub share: Option<Decimal>,
    /// Find the least r for one disk of each of these multiples of r; 3x2 is three of size 2
    #[arg(long, value_name = "A,B,...", value_parser = sizes, allow_negative_numbers = true, group = "goal", conflicts_with_all = ["count", "radius"])]
    pub sizes: Option<Sizes>,
    /// List the new centers in the order of a short round trip
    #[arg(long)]
    pub route: bool,
    #[command(flatten)]
    pub constraints: Constraints,
    /// Without --time, a seed gives the same centers on any number of threads
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Search this long [default: a fixed amount of work, a few seconds]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time: Option<Duration>,
    /// `paper` is Ushakov and Lebedev's iteration; `auto` finds better coverings
    #[arg(long, value_enum, default_value_t = MethodName::Auto)]
    pub method: MethodName,
    /// Start from these centers or results, and return nothing worse (repeatable)
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub from: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Verify {
    /// The region, or a saved result to re-check
    #[arg(value_name = "REGION|RESULT.json", value_hint = ValueHint::AnyPath)]
    pub region: String,
    /// A table, a list of pairs, points in a GIS format, or a result: a file, the text, or -
    #[arg(value_hint = ValueHint::FilePath)]
    pub centers: Option<String>,
    /// Decide whether disks of this radius cover the region, such as 0.36 or 363/1024; on a map, 500m, 10km or 3mi
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub radius: Option<String>,
    /// Also prove the share that is covered at --radius, or with --range
    #[arg(long)]
    pub covered: bool,
    #[command(flatten)]
    pub constraints: Constraints,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone)]
pub struct Sizes(pub Vec<Decimal>);

#[derive(Args)]
pub struct Constraints {
    /// Centers that stay, first in the result; counts and --gap are about the new ones
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub fixed: Option<String>,
    /// The new centers must lie in the region, which is proved
    #[arg(long)]
    inside: bool,
    /// The new centers must lie in this set: listed points, lines or an area; a table is points
    #[arg(long, value_name = "REGION", value_hint = ValueHint::AnyPath, conflicts_with = "inside")]
    pub sites: Option<String>,
    /// Keep only these features or rows of --sites (repeatable)
    #[arg(long, value_name = "KEY=VALUE", requires = "sites")]
    sites_where: Vec<Condition>,
    /// Take --sites for their vertices, their outlines, or what their lines enclose
    #[arg(long, value_name = "KIND", value_enum, requires = "sites")]
    sites_as: Option<KindName>,
    /// Every point needs this many disks
    #[arg(long, value_name = "K", value_parser = fold, allow_negative_numbers = true)]
    pub fold: Option<usize>,
    /// Each given center has its own radius, in this column or property
    #[arg(long, value_name = "KEY")]
    pub range: Option<String>,
}

impl Constraints {
    pub fn sites_reader(&self, reading: &Reading) -> Reader {
        self.sites_as.map(ReadAs::from).into_iter().fold(reading.filtered(&self.sites_where), Reader::read_as)
    }

    /// The placement without any sites.
    pub fn placement(&self) -> Placement {
        if self.inside { Placement::Inside } else { Placement::Anywhere }
    }

    /// The arguments that are read as input, so that no output replaces them.
    pub fn files(&self) -> impl Iterator<Item = &String> {
        self.fixed.iter().chain(&self.sites)
    }

    pub fn is_given(&self) -> bool {
        self.files().next().is_some() || self.inside || self.fold.is_some() || self.range.is_some()
    }

    /// The flag that asks for a placement.
    pub fn flag_for(placement: &Placement) -> &'static str {
        if *placement == Placement::Inside { "--inside" } else { "the same --sites" }
    }
}

#[derive(Args)]
pub struct Common {
    /// Write a .json result, .csv centers, .geojson, .gpkg, .kml, .gpx or .wkt for a GIS, an .html map, or an .svg or .png picture (repeatable)
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Print the result document instead of the summary
    #[arg(long)]
    pub json: bool,
    /// Also prove how far from optimal the radius or the share is, which takes about ten seconds more
    #[arg(long)]
    gap: bool,
    /// The same, and search up to this long for the bound
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub gap_time: Option<Duration>,
    /// Add the characteristic points to results and pictures
    #[arg(long)]
    pub points: bool,
    /// Add the Dirichlet zones to results and pictures
    #[arg(long)]
    pub zones: bool,
    /// The wanted (upper - lower) / upper [default: 1e-9, on the Earth 1e-6]
    #[arg(long, value_name = "T", allow_negative_numbers = true, conflicts_with_all = ["exact", "digits"])]
    tolerance: Option<f64>,
    /// Check in arbitrary precision (needs a build with the `exact` feature)
    #[arg(long)]
    exact: bool,
    /// The digits of --exact, which this implies [default: 30]
    #[arg(long, value_name = "D")]
    digits: Option<u32>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the input")]
pub struct Reading {
    /// Take the region for its vertices, its outlines, or what its lines enclose
    #[arg(long = "as", value_name = "KIND", value_enum)]
    kind: Option<KindName>,
    /// Keep only these features or rows of the region; also with !=, <, <=, > or >= (repeatable: every key must match, by any of its = values)
    #[arg(long = "where", value_name = "KEY=VALUE")]
    conditions: Vec<Condition>,
    /// The same for CENTERS, or for --fixed where there are none
    #[arg(long, value_name = "KEY=VALUE")]
    centers_where: Vec<Condition>,
    /// In a share, each point counts for the number in this column or property
    #[arg(long, value_name = "KEY")]
    pub weight: Option<String>,
    /// The headings of the coordinates, in each table that has both
    #[arg(long, value_name = "X,Y", value_parser = columns)]
    columns: Option<[String; 2]>,
    /// Coordinates without a heading each give the latitude first
    #[arg(long)]
    lat_lon: bool,
    /// They give the longitude first, where either order would fit
    #[arg(long, conflicts_with = "lat_lon")]
    lon_lat: bool,
    /// The coordinate system of each input that states none: a code such as EPSG:2272, or a .prj file
    #[arg(long, value_name = "SYSTEM", value_parser = system)]
    crs: Option<CoordinateSystem>,
    /// Read coordinates as longitude and latitude on WGS 84, or convert a projected file, for radii in metres
    #[arg(long, conflicts_with = "planar")]
    geographic: bool,
    /// Read coordinates as planar, for radii in their own unit
    #[arg(long)]
    planar: bool,
    /// Cut a formula region to this box
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = window)]
    window: Option<Window>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MethodName {
    Auto,
    Paper,
}

#[derive(Clone, Copy, ValueEnum)]
enum KindName {
    Points,
    Line,
    Area,
}

impl From<KindName> for ReadAs {
    fn from(name: KindName) -> Self {
        match name {
            KindName::Points => Self::Points,
            KindName::Line => Self::Line,
            KindName::Area => Self::Area,
        }
    }
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Auto => Self::Auto,
            MethodName::Paper => Self::Paper,
        }
    }
}

impl Common {
    pub fn wants_gap(&self) -> bool {
        self.gap || self.gap_time.is_some()
    }

    /// The precision, if any was asked for.
    pub fn precision(&self) -> Result<Option<Precision>, PrecisionError> {
        let digits = self.digits.or(self.exact.then_some(DEFAULT_DIGITS));
        digits.map(Precision::exact).or(self.tolerance.map(Precision::relative)).transpose()
    }
}

impl Reading {
    pub fn reader(&self) -> Reader {
        let surface = self.geographic.then_some(Surface::Earth).or(self.planar.then_some(Surface::Plane));
        let reader = self.kind.map(ReadAs::from).into_iter().fold(self.filtered(&self.conditions), Reader::read_as);
        let reader = surface.into_iter().fold(reader, Reader::surface);
        let reader = self.weight.iter().fold(reader, Reader::weight);
        self.window.clone().into_iter().fold(reader, Reader::window)
    }

    /// The reader of any list of centers.
    pub fn plain_reader(&self) -> Reader {
        self.filtered(&[])
    }

    /// The reader of the centers that --centers-where is about.
    pub fn centers_reader(&self) -> Reader {
        self.filtered(&self.centers_where)
    }

    pub fn filters_centers(&self) -> bool {
        !self.centers_where.is_empty()
    }

    fn filtered(&self, conditions: &[Condition]) -> Reader {
        let mut reader = Reader::new().latitude_first(self.lat_lon);
        if self.lon_lat {
            reader = reader.longitude_first();
        }
        if let Some([x, y]) = &self.columns {
            reader = reader.columns(x, y);
        }
        if let Some(system) = &self.crs {
            reader = reader.crs(system.clone());
        }
        conditions.iter().cloned().fold(reader, Reader::filter_by)
    }

    pub fn window(&self) -> Option<&Window> {
        self.window.as_ref()
    }

    pub fn is_given(&self) -> bool {
        let has_values =
            !self.conditions.is_empty() || self.filters_centers() || self.window.is_some() || self.kind.is_some();
        let has_flags = self.geographic || self.planar || self.lat_lon || self.lon_lat;
        has_values || has_flags || self.weight.is_some() || self.columns.is_some() || self.crs.is_some()
    }
}

impl Arguments {
    pub fn of(words: impl IntoIterator<Item = OsString>) -> Self {
        Self::parse_from(words.into_iter().map(shielded))
    }

    pub fn completions(shell: Shell) -> String {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Self::command(), NAME, &mut script);
        String::from_utf8_lossy(&script).into_owned()
    }
}

/// A formula or a list of numbers may start with a minus. A blank before it keeps it from being taken for an option.
fn shielded(argument: OsString) -> OsString {
    let is_operand = |rest: &str| {
        let is_list =
            rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') && rest.contains([',', ';', ' ', '\t']);
        is_list || (!rest.starts_with('-') && (rest.contains(['<', '>', '≤', '≥', '^']) || rest.contains("\\le")))
    };
    match argument.to_str() {
        Some(text) if text.strip_prefix('-').is_some_and(is_operand) => format!(" {text}").into(),
        _ => argument,
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, zero or more")
}

fn decimal(text: &str) -> Result<Decimal, String> {
    text.trim().parse().map_err(|error| format!("`{text}` {error}"))
}

pub fn share(text: &str) -> Result<Decimal, String> {
    let share = match text.trim().strip_suffix('%') {
        Some(percent) => decimal(percent).and_then(|_| decimal(&format!("{}e-2", percent.trim())))?,
        None => decimal(text)?,
    };
    if share > 0.into() && share <= 1.into() {
        Ok(share)
    } else {
        Err("a share must be above 0 and at most 1, as in 0.95 or 95%".to_owned())
    }
}

fn fold(text: &str) -> Result<usize, &'static str> {
    text.trim().parse().ok().filter(|fold| *fold > 0).ok_or("expected a whole number of disks, 1 or more")
}

pub fn sizes(text: &str) -> Result<Sizes, String> {
    let mut sizes = Vec::new();
    for item in text.split(',').map(str::trim) {
        let (count, size) = item.split_once(['x', 'X', '×']).unwrap_or(("1", item));
        let count: usize = count
            .trim()
            .parse()
            .ok()
            .filter(|count| *count > 0)
            .ok_or(format!("`{item}` must start with a number of disks, as in 3x2"))?;
        let size = decimal(size)?;
        if size <= 0.into() {
            return Err(format!("the size in `{item}` must be above zero"));
        } else if count > MAX_SEARCH_CENTERS - sizes.len() {
            return Err(format!("past the limit of {MAX_SEARCH_CENTERS} disks"));
        }
        sizes.extend(vec![size; count]);
    }
    Ok(Sizes(sizes))
}

/// A code or a definition, or the name of a file that holds one.
pub fn system(text: &str) -> Result<CoordinateSystem, String> {
    let path = Path::new(text);
    let definition = if path.is_file() || path.extension().is_some_and(|own| own.eq_ignore_ascii_case("prj")) {
        let mut bytes = Vec::new();
        let read = File::open(path).and_then(|file| file.take(MAX_DEFINITION_BYTES).read_to_end(&mut bytes));
        read.map_err(|error| format!("cannot read it: {error}"))?;
        String::from_utf8_lossy(&bytes).into_owned()
    } else {
        text.to_owned()
    };
    definition.parse().map_err(|error: ReadError| error.to_string())
}

/// Two headings, of which one that holds a comma is in quotes. One heading alone is that of both coordinates.
pub fn columns(text: &str) -> Result<[String; 2], &'static str> {
    let mut is_quoted = false;
    let parts = |c: char| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    };
    let headings: Vec<_> = text.split(parts).map(|heading| heading.trim().trim_matches('"').to_owned()).collect();
    match &headings[..] {
        [x, y] if !x.is_empty() && !y.is_empty() => Ok([x.clone(), y.clone()]),
        [both] if !both.is_empty() => Ok([both.clone(), both.clone()]),
        _ => Err("expected the headings of x and y, as in Easting,Northing"),
    }
}

pub fn window(text: &str) -> Result<Window, String> {
    let sides: Vec<_> = text.split(',').map(decimal).collect::<Result<_, _>>()?;
    sides.try_into().map_err(|_| "expected four numbers".to_owned())
}
