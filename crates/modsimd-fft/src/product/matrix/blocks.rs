//! The independent blocks of a matrix product: the connected components of its sparsity pattern.
//!
//! An inner index `k` connects each row with an entry in column `k` of the left matrix to each column
//! with an entry in row `k` of the right one. Rows and columns in different components share no term.
//! So diagonal and block-diagonal matrices fall apart, in any order of their rows, and zero rows and
//! columns drop out.

use super::request::MatrixRequest;

/// The rows, inner indices and columns of one block, each in ascending order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lines<'a> {
    pub rows: &'a [usize],
    pub inner: &'a [usize],
    pub cols: &'a [usize],
}

impl Lines<'_> {
    pub fn shape(&self) -> [usize; 3] {
        [self.rows.len(), self.inner.len(), self.cols.len()]
    }
}

/// The sparsity pattern of two matrices.
pub(super) struct Pattern<'a> {
    /// For each inner index, the entries that are not zero in the left matrix and in the right one.
    pub counts: [&'a [usize]; 2],
    /// The block of each row, inner index and column. It is named by its first row.
    labels: [&'a [usize]; 3],
    /// The rows, the inner indices and the columns, each sorted by block.
    sorted: [&'a [usize]; 3],
}

impl<'a> Pattern<'a> {
    /// The memory that [`new`](Self::new) needs.
    pub fn memory_len([rows, inner, cols]: [usize; 3]) -> usize {
        2 * (rows + inner + cols) + 2 * inner
    }

    /// No dimension is 0.
    pub fn new(request: &MatrixRequest<'_>, memory: &'a mut [usize]) -> Self {
        let [rows, inner, cols] = request.shape;
        let [a, b] = request.sizes;
        let (counts, memory) = memory.split_at_mut(2 * inner);
        let (a_counts, b_counts) = counts.split_at_mut(inner);
        a_counts.fill(0);
        for row in a.chunks(inner) {
            for (count, &size) in a_counts.iter_mut().zip(row) {
                *count += usize::from(size > 0);
            }
        }
        for (count, row) in b_counts.iter_mut().zip(b.chunks(cols)) {
            *count = row.iter().filter(|&&size| size > 0).count();
        }

        let (labels, sorted) = memory.split_at_mut(rows + inner + cols);
        label(labels, request, [a_counts, b_counts]);
        let labels = three(labels, request.shape).map(|labels| &*labels);
        let mut sorted = three(sorted, request.shape);
        for (sorted, labels) in sorted.iter_mut().zip(labels) {
            sorted
                .iter_mut()
                .enumerate()
                .for_each(|(index, place)| *place = index);
            sorted.sort_unstable_by_key(|&index| (labels[index], index));
        }
        Self {
            counts: [a_counts, b_counts],
            labels,
            sorted: sorted.map(|sorted| &*sorted),
        }
    }

    /// The blocks that have a term, by their first row.
    pub fn blocks(&self) -> impl Iterator<Item = Lines<'a>> + Clone {
        let mut rest = self.sorted;
        let labels = self.labels;
        let all = std::iter::from_fn(move || {
            let label = labels[0][*rest[0].first()?];
            let [rows, inner, cols] = [0, 1, 2].map(|side| {
                let count = rest[side]
                    .iter()
                    .take_while(|&&index| labels[side][index] == label)
                    .count();
                rest[side].split_off(..count).unwrap_or_default()
            });
            Some(Lines { rows, inner, cols })
        });
        all.filter(|lines| !lines.inner.is_empty())
    }

    /// The first row of the block that holds `row`.
    pub fn first_row(&self, row: usize) -> usize {
        self.labels[0][row]
    }
}

fn three(all: &mut [usize], [rows, inner, _]: [usize; 3]) -> [&mut [usize]; 3] {
    let (first, rest) = all.split_at_mut(rows);
    let (second, third) = rest.split_at_mut(inner);
    [first, second, third]
}

/// Labels each row, then inner index, then column with the first that it is connected to, by union-find.
fn label(parents: &mut [usize], request: &MatrixRequest<'_>, [a_counts, b_counts]: [&[usize]; 2]) {
    let [rows, inner, cols] = request.shape;
    let [a, b] = request.sizes;
    if a_counts.iter().all(|&count| count == rows) && b_counts.iter().all(|&count| count == cols) {
        return parents.fill(0);
    }
    parents
        .iter_mut()
        .enumerate()
        .for_each(|(line, parent)| *parent = line);
    for (i, row) in a.chunks(inner).enumerate() {
        for k in (0..inner).filter(|&k| row[k] > 0 && b_counts[k] > 0) {
            join(parents, i, rows + k);
        }
    }
    for (k, row) in b.chunks(cols).enumerate().filter(|&(k, _)| a_counts[k] > 0) {
        for j in (0..cols).filter(|&j| row[j] > 0) {
            join(parents, rows + k, rows + inner + j);
        }
    }
    // A parent comes before its child, so it already has its label.
    for line in 0..parents.len() {
        parents[line] = parents[parents[line]];
    }
}

#[inline]
fn join(parents: &mut [usize], x: usize, y: usize) {
    if parents[x] == parents[y] {
        return;
    }
    let [x, y] = [x, y].map(|mut line| {
        while parents[line] != line {
            parents[line] = parents[parents[line]];
            line = parents[line];
        }
        line
    });
    parents[x.max(y)] = x.min(y);
}
