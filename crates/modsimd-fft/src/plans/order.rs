//! The order of an NTT's values, and the bit-reversal permutation.

/// Where a transform of length `2^k` puts the value at `ω^i`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias("bit reversal"))]
pub enum Order {
    /// At the `k`-bit reversal of `i`. This needs no permutation, and is the only order of a
    /// truncated transform.
    #[default]
    BitReversed,
    /// At `i`.
    Natural,
}

/// The side of the square tiles in which single elements are moved: a cache line of 32-bit words.
const SIDE: usize = 16;

pub(crate) fn reverse_index(index: usize, bits: u32) -> usize {
    index.reverse_bits().unbounded_shr(usize::BITS - bits)
}

/// Moves each row of `width` elements to its bit-reversed index. The number of rows is a power of
/// two.
pub(crate) fn bit_reverse<T: Copy + Default>(data: &mut [T], width: usize) {
    let bits = (data.len() / width).ilog2();
    if width == 1 && data.len() >= SIDE * SIDE {
        return in_squares(data, bits - 2 * SIDE.ilog2());
    }
    for (i, j) in (0..1 << bits)
        .map(|i| (i, reverse_index(i, bits)))
        .filter(|(i, j)| i < j)
    {
        let (before, after) = data.split_at_mut(j * width);
        before[i * width..][..width].swap_with_slice(&mut after[..width]);
    }
}

/// A cache-blocked bit reversal. It reads an index as (row, middle, column), and moves the tile of
/// each middle, transposed, to the reversed middle. So memory is accessed in whole cache lines.
fn in_squares<T: Copy + Default>(data: &mut [T], middle_bits: u32) {
    let stride = data.len() / SIDE;
    let start =
        |middle: usize, row: usize| reverse_index(row, SIDE.ilog2()) * stride + middle * SIDE;
    let mut squares = [[[T::default(); SIDE]; SIDE]; 2];
    for (i, j) in (0..1 << middle_bits)
        .map(|i| (i, reverse_index(i, middle_bits)))
        .filter(|(i, j)| i <= j)
    {
        for (square, middle) in squares.iter_mut().zip([i, j]) {
            for (row, values) in square.iter_mut().enumerate() {
                values.copy_from_slice(&data[start(middle, row)..][..SIDE]);
            }
        }
        for (square, middle) in squares.iter().zip([j, i]) {
            for row in 0..SIDE {
                for (value, source) in data[start(middle, row)..][..SIDE].iter_mut().zip(square) {
                    *value = source[row];
                }
            }
        }
    }
}
