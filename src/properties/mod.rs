//! What the inputs say of their points besides where they are, such as their names. No bound is about it.

mod moved;
mod table;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

pub use self::table::{Cell, Kind, Table};
use crate::proof::Covering;
use crate::proof::number::DecimalPoint;

/// A result gives its centers columns of these names, so a column of the user's with such a name gets a prefix.
const CENTER_COLUMNS: [&str; 10] = ["x", "y", "lon", "lat", "role", "index", "fixed", "radius", "fid", "geom"];

/// The columns that a result gives the uncovered points of a region.
const POINT_COLUMNS: [&str; 4] = ["role", "weight", "fid", "geom"];

const PREFIX: &str = "site_";

/// The names and other columns of the points that were read, which a [`Reader`](crate::Reader) gives beside them.
///
/// Those of one list belong to the new centers that stand on its points. The `with_` methods add the other inputs of
/// a problem, and a report then gives each feature the record that it came with.
///
/// ```
/// use diskcover::{CoordinateSystem, Properties, Reader};
/// let (_, old, _) = Reader::new().centers_with_properties(&CoordinateSystem::default(), "x,y,name\n0,0,Mill")?;
/// assert_eq!(Properties::default().with_fixed(&old).names(), ["name"]);
/// # Ok::<(), diskcover::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Properties {
    /// The columns of all the lists.
    names: Vec<String>,
    lists: Vec<List>,
    /// A row for each point of the region, in order.
    region: Arc<Table>,
}

/// Which centers the records of a list belong to. A center may have one record of each kind, and gets them in this
/// order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Owners {
    /// The new centers on its points.
    New,
    /// The fixed centers on its points.
    Fixed,
    /// Any centers on its points.
    Given,
    /// The new centers that its points have become in a search, unless those have a record.
    Moved,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct List {
    owners: Owners,
    places: Arc<Vec<DecimalPoint>>,
    /// A row for each place.
    table: Arc<Table>,
    /// The index of each of its columns among those of all the lists.
    columns: Vec<usize>,
}

impl Properties {
    /// The records of new centers at these places, with one row for each.
    pub(crate) fn of_places(places: &[DecimalPoint], table: Table) -> Self {
        let mut properties = Self::default();
        if !table.names().is_empty() {
            properties.add(Owners::New, &places.to_vec().into(), &table.into());
        }
        properties
    }

    /// The records of a region's points, with one row for each.
    pub(crate) fn of_region(table: Table) -> Self {
        let names = distinct_names(table.names(), &POINT_COLUMNS);
        Self { region: table.renamed(&names).into(), ..Self::default() }
    }

    /// With the records of the fixed centers.
    #[must_use]
    pub fn with_fixed(self, fixed: &Self) -> Self {
        self.with_lists(Owners::Fixed, fixed)
    }

    /// With the records of the centers that are checked, which may have the fixed ones among them.
    #[must_use]
    pub fn with_centers(self, centers: &Self) -> Self {
        self.with_lists(Owners::Given, centers)
    }

    /// With the records of the centers that a search starts from. Each goes to the nearest new center that has none.
    /// On listed sites, it goes only to a center that has not moved.
    #[must_use]
    pub fn with_start(self, start: &Self) -> Self {
        self.with_lists(Owners::Moved, start)
    }

    /// With the records of the region's points, from
    /// [`Reader::region_with_properties`](crate::Reader::region_with_properties).
    #[must_use]
    pub fn with_region(self, region: &Self) -> Self {
        Self { region: region.region.clone(), ..self }
    }

    /// The names of the centers' columns.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether each cell of `other` is here too, at the same place and under the same name.
    pub fn includes(&self, other: &Self) -> bool {
        let cells: BTreeSet<_> = self.cells().collect();
        other.cells().all(|cell| cells.contains(&cell))
    }

    fn cells(&self) -> impl Iterator<Item = (&DecimalPoint, &str, &str)> {
        self.lists.iter().flat_map(move |list| {
            list.places.iter().enumerate().flat_map(move |(row, place)| {
                list.table.row(row).map(move |(column, cell)| (place, &self.names[list.columns[column]][..], cell.text))
            })
        })
    }

    fn with_lists(mut self, owners: Owners, other: &Self) -> Self {
        for list in &other.lists {
            self.add(owners, &list.places, &list.table);
        }
        self
    }

    /// Lists share a column if they spell its name alike, but for letter case.
    fn add(&mut self, owners: Owners, places: &Arc<Vec<DecimalPoint>>, table: &Arc<Table>) {
        let known: HashMap<_, _> = self.names.iter().map(|name| name.to_lowercase()).zip(0..).collect();
        let mut columns = Vec::new();
        for name in distinct_names(table.names(), &CENTER_COLUMNS) {
            match known.get(&name.to_lowercase()) {
                Some(column) => columns.push(*column),
                None => {
                    columns.push(self.names.len());
                    self.names.push(name);
                }
            }
        }
        self.lists.push(List { owners, places: places.clone(), table: table.clone(), columns });
    }

    /// A row for each of the region's points, or a table without columns.
    pub(crate) fn of_points(&self) -> &Arc<Table> {
        &self.region
    }

    /// A row for each center of a covering.
    pub(crate) fn of_centers(&self, covering: &Covering) -> Table {
        let mut table = Table::default();
        if self.lists.is_empty() {
            return table;
        }
        for name in &self.names {
            table.add_column(name);
        }
        // Where two records of a center disagree in a column, the later one gets a column of its own.
        let mut second_columns = HashMap::new();
        for records in self.records_of(covering) {
            table.add_row();
            let row = table.row_count() - 1;
            for (turn, (list, own_row)) in records.into_iter().enumerate() {
                for (own_column, cell) in list.table.row(own_row) {
                    let column = list.columns[own_column];
                    match if turn == 0 { None } else { table.cell(row, column) } {
                        None => table.fill(column, cell),
                        Some(first) if first.text == cell.text => {}
                        Some(_) => {
                            let second = *second_columns.entry((column, turn)).or_insert_with(|| {
                                let mut taken = table.names().iter().map(|name| name.to_lowercase()).collect();
                                table.add_column(&unused_name(&format!("given_{}", self.names[column]), &mut taken))
                            });
                            table.fill(second, cell);
                        }
                    }
                }
            }
        }
        table
    }

    /// For each center, the lists that have a record of it, and the rows of those records.
    fn records_of(&self, covering: &Covering) -> Vec<Vec<(&List, usize)>> {
        let centers = covering.centers().decimals();
        let fixed = covering.fixed_count();
        let mut records = vec![Vec::new(); centers.len()];
        let lists = |owners: Owners| self.lists.iter().filter(move |list| list.owners == owners);
        let count = centers.len();
        for (owners, range) in [(Owners::New, fixed..count), (Owners::Fixed, 0..fixed), (Owners::Given, 0..count)] {
            for list in lists(owners) {
                // A site that is listed once may still serve several centers.
                for (center, row) in list.rows_at(centers, range.clone(), true) {
                    records[center].push((list, row));
                }
            }
        }
        for list in lists(Owners::Moved) {
            for (center, row) in list.rows_after_search(covering) {
                if records[center].is_empty() {
                    records[center].push((list, row));
                }
            }
        }
        records
    }
}

impl List {
    /// Pairs of a center in a range and the row at its place. Centers at one place take its rows in turn, and start
    /// again if the list `repeats`.
    fn rows_at(&self, centers: &[DecimalPoint], range: std::ops::Range<usize>, repeats: bool) -> Vec<(usize, usize)> {
        // Checked and fixed centers are mostly just this list, which may have millions of rows.
        if centers[range.clone()] == self.places[..] {
            return range.zip(0..).collect();
        }
        let mut places: BTreeMap<_, (Vec<usize>, usize)> = BTreeMap::new();
        for (row, place) in self.places.iter().enumerate() {
            places.entry(place).or_default().0.push(row);
        }
        let mut pairs = Vec::new();
        for center in range {
            if let Some((rows, turn)) = places.get_mut(&centers[center]) {
                if repeats || *turn < rows.len() {
                    pairs.push((center, rows[*turn % rows.len()]));
                }
                *turn += 1;
            }
        }
        pairs
    }

    /// Pairs of a center and the row of the start that it has come from.
    fn rows_after_search(&self, covering: &Covering) -> Vec<(usize, usize)> {
        let centers = covering.centers().decimals();
        let mut pairs = self.rows_at(centers, 0..centers.len(), false);
        if covering.problem().has_listed_sites() {
            return pairs;
        }
        let (unmoved, used): (BTreeSet<_>, BTreeSet<_>) = pairs.iter().copied().unzip();
        let moved: Vec<_> =
            (covering.fixed_count()..centers.len()).filter(|center| !unmoved.contains(center)).collect();
        let is_left = |row: &usize| !used.contains(row) && self.table.row(*row).next().is_some();
        let rows: Vec<_> = (0..self.places.len()).filter(is_left).collect();
        let from: Vec<_> = rows.iter().map(|row| &self.places[*row]).collect();
        let to: Vec<_> = moved.iter().map(|center| &centers[*center]).collect();
        for (start, center) in moved::nearest_pairs(covering.problem().surface(), &from, &to) {
            pairs.push((moved[center], rows[start]));
        }
        pairs
    }
}

/// The names, with a prefix on each that is empty, reserved or repeated. A database does not tell names apart by their
/// letter case.
fn distinct_names(names: &[String], reserved: &[&str]) -> Vec<String> {
    let mut taken: BTreeSet<_> = reserved.iter().map(|name| (*name).to_owned()).collect();
    let mut names: Vec<_> = names.iter().map(|name| name.replace(char::is_control, " ")).collect();
    // Those that can keep their names come first, so that no prefix takes a name away.
    let clashes: Vec<_> = names.iter().map(|name| name.is_empty() || !taken.insert(name.to_lowercase())).collect();
    for (name, clashes) in names.iter_mut().zip(clashes) {
        if clashes {
            *name = unused_name(&format!("{PREFIX}{name}"), &mut taken);
        }
    }
    names
}

/// Takes the name, with as many prefixes as it needs to be unused.
fn unused_name(name: &str, taken: &mut BTreeSet<String>) -> String {
    /// Past this many prefixes a number is added, or a thousand columns of one name would get names of a thousand words.
    const MAX_PREFIXES: usize = 3;
    let mut unused = name.to_owned();
    let mut prefixes = 0;
    while !taken.insert(unused.to_lowercase()) {
        unused =
            if prefixes < MAX_PREFIXES { format!("{PREFIX}{unused}") } else { format!("{unused}_{}", taken.len()) };
        prefixes += 1;
    }
    unused
}
