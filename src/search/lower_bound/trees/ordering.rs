//! Orders the rows of a program so that its normal equations have a low skyline.
//!
//! Two rows are neighbours if they share a set. The *front* is the rows that have a neighbour earlier in the order and are
//! not yet in it themselves. The next row is one that adds few rows to the front and is far from the last row, as in S. W.
//! Sloan, "An algorithm for profile and wavefront reduction of sparse matrices", 1986.

/// A step farther from the last row counts as much as this share of a row's neighbours. Much more would give the order
/// of a breadth-first search, which goes down all the arms of a region at once.
const PULL: f64 = 0.1;

/// An entry of the factor costs as much as this many multiplications, beside those of its own product.
const ENTRY_COST: usize = 20;

pub struct Ordering {
    /// For each row, its place.
    pub places: Vec<u32>,
    /// For each place, the first place of a neighbour, or its own.
    pub first_columns: Vec<usize>,
    /// The multiplications of a Cholesky factorization.
    pub cost: usize,
}

/// The number of steps from one row to each, which is 0 where there is no way.
fn distances(neighbours: &[Vec<u32>], start: usize) -> Vec<u32> {
    let mut distances = vec![0; neighbours.len()];
    let mut queue = std::collections::VecDeque::from([start]);
    while let Some(row) = queue.pop_front() {
        for other in neighbours[row].iter().map(|other| *other as usize) {
            if distances[other] == 0 && other != start {
                distances[other] = distances[row] + 1;
                queue.push_back(other);
            }
        }
    }
    distances
}

impl Ordering {
    /// Each row must be among its own neighbours.
    pub fn new(neighbours: &[Vec<u32>]) -> Self {
        let count = neighbours.len();
        let farthest = |distances: &[u32]| (0..count).max_by_key(|row| distances[*row]).unwrap_or(0);
        let start = farthest(&distances(neighbours, 0));
        let to_end = distances(neighbours, farthest(&distances(neighbours, start)));
        let pull = PULL * neighbours.iter().map(Vec::len).sum::<usize>() as f64 / count as f64;
        let priority = |(near, distance): (&Vec<u32>, &u32)| (pull * f64::from(*distance)) as i64 - near.len() as i64;
        let mut priorities: Vec<_> = neighbours.iter().zip(&to_end).map(priority).collect();
        let mut own = Self { places: vec![0; count], first_columns: Vec::new(), cost: 0 };
        // For each row, the place at which it came into the front.
        let mut entered = vec![None; count];
        let mut front: Vec<usize> = Vec::new();
        let mut unreached = (start..count).chain(0..start);
        for place in 0..count {
            let best = (0..front.len()).max_by_key(|index| priorities[front[*index]]);
            let row = best.map(|index| front[index]).or_else(|| unreached.find(|row| entered[*row].is_none()));
            let Some(row) = row else { break };
            for other in neighbours[row].iter().map(|other| *other as usize) {
                if entered[other].is_none() {
                    entered[other] = Some(place);
                    front.push(other);
                    neighbours[other].iter().for_each(|near| priorities[*near as usize] += 1);
                }
            }
            front.retain(|other| *other != row);
            own.places[row] = place as u32;
            own.first_columns.push(entered[row].unwrap_or(place));
            own.cost += front.len() * (front.len() / 2 + ENTRY_COST);
        }
        own
    }
}
