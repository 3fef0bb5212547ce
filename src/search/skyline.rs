//! Cholesky factorization of a symmetric matrix in skyline storage: each row is kept from its first nonzero column to
//! the diagonal, and the factor has no entry outside that.
//!
//! A. Jennings, "A compact storage scheme for the solution of symmetric linear simultaneous equations", The Computer
//! Journal 9, 1966.

/// A pivot under this share of its diagonal entry is all rounding. Dividing by it would give a huge step, so its
/// unknown is set to zero instead.
const LOST_PIVOT: f64 = 1e-15;

/// A pivot below minus this share of its diagonal entry shows that the matrix is not positive definite. A much smaller
/// share would take accumulated rounding for that.
const NEGATIVE_PIVOT: f64 = 1e-11;

/// The dot product, in four partial sums so that it vectorizes.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a_blocks, a_rest) = a.as_chunks::<4>();
    let (b_blocks, b_rest) = b.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        (0..4).for_each(|index| sums[index] += a[index] * b[index]);
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// The lower triangle, row by row.
pub struct Skyline {
    first_columns: Vec<usize>,
    /// The most entries left of the diagonal in any row but the last.
    band: usize,
    /// Where each row starts in `entries`.
    starts: Vec<usize>,
    /// Once factored, the diagonal holds the reciprocals of the factor's.
    entries: Vec<f64>,
}

impl Skyline {
    /// The multiplications that factoring such a matrix takes, about.
    pub fn cost(first_columns: &[usize]) -> usize {
        Self::banded_widths(first_columns).map(Self::row_cost).sum()
    }

    /// The entries left of the diagonal in each row but the last. That one may be full, yet costs little, since each of
    /// its entries is found from one short row above.
    fn banded_widths(first_columns: &[usize]) -> impl Iterator<Item = usize> {
        first_columns.iter().enumerate().map(|(row, first)| row - first).rev().skip(1)
    }

    /// The multiplications in a row of this width, with the overhead of each entry counted as six.
    fn row_cost(width: usize) -> usize {
        width * (width + 12) / 2
    }

    pub fn new(first_columns: Vec<usize>) -> Self {
        let mut starts = vec![0];
        for (row, first) in first_columns.iter().enumerate() {
            starts.push(starts[row] + row + 1 - first);
        }
        let band = Self::banded_widths(&first_columns).max().unwrap_or(0);
        Self { entries: vec![0.0; starts[first_columns.len()]], first_columns, band, starts }
    }

    pub fn clear(&mut self) {
        self.entries.fill(0.0);
    }

    /// Adds to an entry and its mirror image.
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        let (row, column) = (row.max(column), row.min(column));
        self.entries[self.starts[row] + column - self.first_columns[row]] += value;
    }

    /// For each row, its first column and its entries from there to the diagonal.
    pub fn rows_mut(&mut self) -> Vec<(usize, &mut [f64])> {
        let mut rest = self.entries.as_mut_slice();
        let rows = self.first_columns.iter().enumerate();
        rows.filter_map(|(row, first)| Some((*first, rest.split_off_mut(..row + 1 - first)?))).collect()
    }

    /// Factors in place, and says whether the matrix was positive definite to rounding. Asks `go_on`
    /// after each row's work, and gives up if it says no.
    pub fn factor(&mut self, mut go_on: impl FnMut(usize) -> bool) -> bool {
        for (row, &first) in self.first_columns.iter().enumerate() {
            let (above, own) = self.entries[..self.starts[row + 1]].split_at_mut(self.starts[row]);
            for column in first..row {
                let shared = column - first.max(self.first_columns[column]);
                let diagonal = self.starts[column + 1] - 1;
                let at = column - first;
                own[at] = (own[at] - dot(&own[at - shared..at], &above[diagonal - shared..diagonal])) * above[diagonal];
            }
            let diagonal = own[row - first];
            let left = &own[..row - first];
            let pivot = diagonal - dot(left, left);
            if pivot < -NEGATIVE_PIVOT * diagonal.abs()
                || pivot.is_nan()
                || !go_on(Self::row_cost(left.len().min(self.band)))
            {
                return false;
            }
            own[row - first] = if pivot > LOST_PIVOT * diagonal { pivot.sqrt().recip() } else { 0.0 };
        }
        true
    }

    /// Solves with the factor, in place.
    pub fn solve(&self, values: &mut [f64]) {
        let parts = |row: usize| {
            (&self.entries[self.starts[row]..self.starts[row + 1] - 1], self.entries[self.starts[row + 1] - 1])
        };
        for (row, &first) in self.first_columns.iter().enumerate() {
            let (left, per_diagonal) = parts(row);
            values[row] = (values[row] - dot(left, &values[first..row])) * per_diagonal;
        }
        for (row, &first) in self.first_columns.iter().enumerate().rev() {
            let (left, per_diagonal) = parts(row);
            values[row] *= per_diagonal;
            let solved = values[row];
            values[first..row].iter_mut().zip(left).for_each(|(value, entry)| *value -= entry * solved);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_banded_system_with_a_full_last_row() {
        let dense = [[4.0, 1.0, 0.0, 1.0], [1.0, 5.0, 2.0, 1.0], [0.0, 2.0, 6.0, 1.0], [1.0, 1.0, 1.0, 7.0]];
        let first_columns = [0, 0, 1, 0];
        let mut matrix = Skyline::new(first_columns.to_vec());
        for (row, entries) in dense.iter().enumerate() {
            (first_columns[row]..=row).for_each(|column| matrix.add(row, column, entries[column]));
        }
        let solution = [1.0, -2.0, 3.0, 0.5];
        let mut values = dense.map(|row| dot(&row, &solution));
        assert!(matrix.factor(|_| true));
        matrix.solve(&mut values);
        assert!(values.iter().zip(solution).all(|(found, expected)| (found - expected).abs() < 1e-14));
    }

    #[test]
    fn notices_an_indefinite_matrix() {
        let mut matrix = Skyline::new(vec![0, 0]);
        [(0, 0, 1.0), (1, 0, 2.0), (1, 1, 1.0)]
            .into_iter()
            .for_each(|(row, column, value)| matrix.add(row, column, value));
        assert!(!matrix.factor(|_| true));
    }
}
