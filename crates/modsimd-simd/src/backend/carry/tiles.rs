//! Schoolbook products by tiles: up to eight limbs of one operand meet every limb of the other
//! while the running sum stays in registers.

/// The limbs in a full tile.
pub(super) const TILE: usize = 8;

/// Below this many limbs, doubling and adding the diagonal costs more than [`square`] saves.
pub(super) const SHORTEST_SQUARE: usize = 10;

/// The running sum. A tile of `K` limbs uses the first `K` and leaves the rest alone.
pub(super) type Window = [u64; TILE];

/// The one step that differs between instruction sets.
pub(super) trait CarryRow: Copy {
    /// # Safety
    /// The CPU has the instructions that [`row`](Self::row) uses.
    unsafe fn assume() -> Self;

    /// Computes `window + tile · factor + addend`, which always fits `K + 1` limbs. Returns the
    /// lowest limb and leaves the others in `window`.
    fn row<const K: usize>(
        self,
        window: &mut Window,
        tile: &[u64; K],
        factor: u64,
        addend: u64,
    ) -> u64;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl CarryRow for Portable {
    unsafe fn assume() -> Self {
        Self
    }

    #[inline(always)]
    fn row<const K: usize>(
        self,
        window: &mut Window,
        tile: &[u64; K],
        factor: u64,
        addend: u64,
    ) -> u64 {
        let (lowest, mut carry) = tile[0].carrying_mul_add(factor, addend, window[0]);
        for k in 1..K {
            (window[k - 1], carry) = tile[k].carrying_mul_add(factor, carry, window[k]);
        }
        window[K - 1] = carry;
        lowest
    }
}

/// Sets `out` to `long · short`.
#[inline(always)]
pub(super) fn mul(row: impl CarryRow, out: &mut [u64], long: &[u64], short: &[u64]) {
    // The first tile takes the odd limbs, and writes `out` where the later ones add to it.
    let first = short.len().wrapping_sub(1) % TILE + 1;
    let Some((head, rest)) = short.split_at_checked(first) else {
        return out.fill(0);
    };
    match first {
        1 => sweep::<1, false>(row, [0; TILE], out, head, long),
        2 => sweep::<2, false>(row, [0; TILE], out, head, long),
        3 => sweep::<3, false>(row, [0; TILE], out, head, long),
        4 => sweep::<4, false>(row, [0; TILE], out, head, long),
        5 => sweep::<5, false>(row, [0; TILE], out, head, long),
        6 => sweep::<6, false>(row, [0; TILE], out, head, long),
        7 => sweep::<7, false>(row, [0; TILE], out, head, long),
        _ => sweep::<TILE, false>(row, [0; TILE], out, head, long),
    }
    for (i, tile) in rest.chunks_exact(TILE).enumerate() {
        sweep::<TILE, true>(row, [0; TILE], &mut out[first + i * TILE..], tile, long);
    }
}

/// [`mul`] for operands of `N` and `K` limbs, with no loop and no branch on a length.
#[inline(always)]
pub(super) fn mul_fixed<const N: usize, const K: usize>(
    row: impl CarryRow,
    out: &mut [u64],
    long: &[u64; N],
    short: &[u64; K],
) {
    let mut window = [0; TILE];
    let out = &mut out[..N + K];
    macro_rules! rows {
        ($($i:literal)*) => {$(
            if let Some(&factor) = long.get($i) {
                out[$i] = row.row(&mut window, short, factor, 0);
            }
        )*};
    }
    rows!(0 1 2 3 4 5 6 7);
    for (limb, &top) in out[N..].iter_mut().zip(&window) {
        *limb = top;
    }
}

/// Sets `out` to `a²`: twice the products `a[i] · a[j]` with `i < j`, and the squares.
#[inline(always)]
pub(super) fn square(row: impl CarryRow, out: &mut [u64], a: &[u64]) {
    out[..a.len()].fill(0);
    for start in (0..a.len()).step_by(TILE) {
        triangle(row, &mut out[2 * start..], &a[start..]);
    }
    let (mut shifted_out, mut carry) = (0, false);
    for (pair, &limb) in out.as_chunks_mut::<2>().0.iter_mut().zip(a) {
        let half = u128::from(pair[0]) | u128::from(pair[1]) << 64;
        let sum;
        (sum, carry) = (half << 1 | shifted_out).carrying_add(u128::from(limb).pow(2), carry);
        shifted_out = half >> 127;
        *pair = [sum as u64, (sum >> 64) as u64];
    }
}

/// Adds the products `a[i] · a[j]` with `i < j` and `i < TILE` to the first `a.len()` limbs of
/// `out`, and writes the limbs that follow. Row `j` meets `j` limbs, so the window grows.
#[inline(always)]
fn triangle(row: impl CarryRow, out: &mut [u64], a: &[u64]) {
    let mut window = [0; TILE];
    macro_rules! growing_rows {
        ($($j:literal)*) => {$(
            match a.split_first_chunk::<$j>() {
                Some((tile, [factor, ..])) => out[$j] = row.row(&mut window, tile, *factor, out[$j]),
                _ => return out[$j..2 * $j].copy_from_slice(&window[..$j]),
            }
        )*};
    }
    growing_rows!(1 2 3 4 5 6 7);
    sweep::<TILE, true>(row, window, &mut out[TILE..], a, &a[TILE..]);
}

/// Writes `window + tile[..K] · factors` to `out`, plus its first `factors.len()` limbs if `ADD`.
#[inline(always)]
fn sweep<const K: usize, const ADD: bool>(
    row: impl CarryRow,
    mut window: Window,
    out: &mut [u64],
    tile: &[u64],
    factors: &[u64],
) {
    let tile = tile.first_chunk::<K>().expect("a whole tile");
    let (body, top) = out.split_at_mut(factors.len());
    for (limb, &factor) in body.iter_mut().zip(factors) {
        *limb = row.row(&mut window, tile, factor, if ADD { *limb } else { 0 });
    }
    top[..K].copy_from_slice(&window[..K]);
}
