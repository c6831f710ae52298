//! How polynomials multiply as the entries of matrices, for the planner of `modsimd-fft`.

use modsimd_fft::internal::matrix::{self, Entries, Estimate, Tile, Tiles};
use modsimd_fft::internal::{Convolution, Primes, Recipe};
use modsimd_simd::{IntLane, Scratch};

use crate::error::Error;
use crate::part::{Part, product_len};
use crate::tuning::{
    MATRIX_CALL_TERMS, PACKED_WORD_BYTES, POINTWISE_TERM, SHARED_ENTRY_POINTS, SHARED_POINTS,
    WORD_MATRIX_ENTRY_TERMS,
};
use crate::words::base::BaseRing;
use crate::words::context::{Context, Output};
use crate::words::mul::multiplier::{Multiplier, add_product, check_shape};
use crate::words::mul::recipe::transform_request;

/// [`Multiplier::mul_matrices_into`], for a multiplier whose transforms take `primes`.
pub(crate) fn mul<W: IntLane>(
    multiplier: &dyn Multiplier<W>,
    primes: Primes,
    out: &mut [&mut [W]],
    part: Part,
    shape: [usize; 3],
    [a, b]: [&[&[W]]; 2],
    context: &mut Context<W>,
) -> Result<(), Error> {
    check_shape(shape, out.len(), a.len(), b.len())?;
    part.check()?;
    let mut lease = context.scratch.lease(a.len() + b.len())?;
    let (lens, scratch) = lease.split();
    for (len, entry) in lens.iter_mut().zip(a.iter().chain(b)) {
        *len = entry.len();
    }
    let request = matrix::MatrixRequest {
        shape,
        sizes: [&lens[..a.len()], &lens[a.len()..]],
        words: lens.iter().sum(),
        guards_output: context.output == Output::Guarded,
    };
    let polynomials = Polynomials {
        base: context.base,
        multiplier,
        is_reduced: context.is_reduced,
        primes,
        part,
        len: out.iter().map(|entry| entry.len()).max().unwrap_or(0),
        entries: [a, b],
    };
    matrix::mul(&polynomials, &request, out, scratch)
}

/// A way to multiply a whole block of entries at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// Each entry is transformed once, and the matrices are multiplied at each point.
    Transforms,
    /// One product of word matrices for each pair of degrees.
    Coefficients,
}

struct Polynomials<'a, W: IntLane> {
    base: &'a BaseRing<W>,
    /// For the terms that are multiplied one by one.
    multiplier: &'a dyn Multiplier<W>,
    is_reduced: bool,
    primes: Primes,
    part: Part,
    /// The longest entry of the output.
    len: usize,
    entries: [&'a [&'a [W]]; 2],
}

impl<W: IntLane> Entries for Polynomials<'_, W> {
    type Word = W;
    type Error = Error;
    type Method = Method;

    const METHODS: &'static [Method] = &[Method::Transforms, Method::Coefficients];

    fn term_cost(&self, lens: [usize; 2]) -> f64 {
        self.base
            .costs
            .product(lens, self.len.min(product_len(lens[0], lens[1])))
    }

    fn estimate(
        &self,
        method: Method,
        shape: [usize; 3],
        lens: [usize; 2],
        scratch: &Scratch,
    ) -> Option<Estimate> {
        if shape == [1; 3] {
            return None;
        }
        let [rows, inner, cols] = shape.map(|n| n as f64);
        let [left, right, product] = [rows * inner, inner * cols, rows * cols];
        let entries = left + right + product;
        let terms = rows * inner * cols;
        Some(match method {
            Method::Transforms => {
                let recipe = self.transforms(shape, lens, scratch)?;
                let points = recipe.points().next_multiple_of(SHARED_POINTS);
                let work = points as f64 * (entries + terms * POINTWISE_TERM)
                    + entries * SHARED_ENTRY_POINTS;
                Estimate {
                    cost: work * self.base.costs.point(points) + MATRIX_CALL_TERMS,
                    bytes: recipe.bytes(),
                }
            }
            Method::Coefficients => {
                let [a, b] = lens.map(|len| len as f64);
                let words = a * left + b * right + (a + b) * (product + 1.0);
                let packed = (((left + right) * 8.0) as usize).min(PACKED_WORD_BYTES);
                Estimate {
                    cost: a * b * (terms + entries * WORD_MATRIX_ENTRY_TERMS + MATRIX_CALL_TERMS),
                    bytes: (words as usize)
                        .saturating_mul(size_of::<W>())
                        .saturating_add(packed),
                }
            }
        })
    }

    fn mul_together(
        &self,
        method: Method,
        tiles: Tiles<'_, '_, W>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let lens = tiles.sizes;
        if method == Method::Coefficients {
            return tiles.each(scratch, &mut |tile, out, scratch| {
                self.by_coefficients(tile, lens, out, scratch)
            });
        }
        let recipe = self
            .transforms(tiles.shape, lens, scratch)
            .expect("it was estimated");
        let convolution = Convolution::new(&recipe)?;
        tiles.each(scratch, &mut |tile, out, scratch| {
            let entry = |side: usize, index| {
                tile.entry(side, index)
                    .map_or(&[][..], |index| self.entries[side][index])
            };
            Ok(convolution.mul_matrices(
                out,
                tile.shape(),
                [&|i| entry(0, i), &|i| entry(1, i)],
                scratch,
                |out, product| {
                    product.reduce_into(out, self.part.start(), &self.base.modulus);
                },
            )?)
        })
    }

    fn add_term(
        &self,
        out: &mut [W],
        is_first: bool,
        a: usize,
        b: usize,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let Self {
            base,
            multiplier,
            is_reduced,
            part,
            entries,
            ..
        } = *self;
        let context = &mut Context {
            is_reduced,
            ..Context::new(base, scratch)
        };
        let [a, b] = [entries[0][a], entries[1][b]];
        if is_first {
            multiplier.mul_part_into(out, part, a, b, context)
        } else {
            add_product(multiplier, out, part, a, b, context)
        }
    }
}

impl<W: IntLane> Polynomials<'_, W> {
    /// `None` if no transform gives the part, or the primes do not serve it.
    fn transforms(&self, shape: [usize; 3], lens: [usize; 2], scratch: &Scratch) -> Option<Recipe> {
        let request = transform_request(self.base, lens, self.primes)
            .matrices(shape)
            .within(scratch);
        let request = match self.part {
            Part::Cyclic(n) if n < product_len(lens[0], lens[1]) => request.cyclic(n),
            Part::Negacyclic(n) if n < product_len(lens[0], lens[1]) => request.negacyclic(n),
            _ => request.window(self.part.start(), self.len),
        };
        Recipe::new(&request).ok()
    }

    /// The schoolbook product of two polynomials whose coefficients are matrices of words.
    fn by_coefficients(
        &self,
        tile: Tile<'_>,
        lens: [usize; 2],
        out: &mut [&mut [W]],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let shape @ [rows, inner, cols] = tile.shape();
        let [left, right, count] = [rows * inner, inner * cols, rows * cols];
        let len = product_len(lens[0], lens[1]);
        let sizes = [lens[0] * left, lens[1] * right, len * count, count, len];
        let mut lease = scratch.lease(sizes.iter().sum())?;
        let (mut buffer, scratch) = lease.split();
        buffer.fill(W::ZERO);
        let [a, b, sums, term, whole] =
            sizes.map(|size| buffer.split_off_mut(..size).unwrap_or_default());

        for (side, matrices, stride) in [(0, &mut *a, left), (1, &mut *b, right)] {
            for (place, index) in tile.entries(side).enumerate() {
                let entry = index.map_or(&[][..], |index| self.entries[side][index]);
                for (degree, &coefficient) in entry.iter().enumerate() {
                    matrices[degree * stride + place] = coefficient;
                }
            }
        }
        for (i, x) in a.chunks(left).enumerate() {
            for (y, sum) in b.chunks(right).zip(sums[i * count..].chunks_mut(count)) {
                let product = self
                    .base
                    .slices
                    .mul_matrices_into(term, shape, x, y, scratch);
                product.map_err(Error::of_word_matrices)?;
                self.base.add_assign(sum, term);
            }
        }
        for (place, out) in out.iter_mut().enumerate() {
            for (degree, coefficient) in whole.iter_mut().enumerate() {
                *coefficient = sums[degree * count + place];
            }
            self.base.take_part(out, self.part, whole);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tuning::Tuning;
    use crate::words::mul::auto::Auto;
    use modsimd_core::Modulus;
    use modsimd_simd::internal::Stop;
    use modsimd_simd::{Isa, Level};

    /// The shape of each block, the lengths that go together in it, and whether it has other terms.
    type Summary = Vec<([usize; 3], Option<[usize; 2]>, bool)>;

    /// The recipe for the square of an `n × n` matrix with entries of these lengths, by the costs of AVX2.
    fn recipe(n: usize, len: impl Fn(usize, usize) -> usize) -> Summary {
        let lens: Vec<usize> = (0..n * n).map(|index| len(index / n, index % n)).collect();
        let words = 2 * lens.iter().sum::<usize>();
        let request = matrix::MatrixRequest {
            shape: [n; 3],
            sizes: [&lens, &lens],
            words,
            guards_output: false,
        };
        let polynomials = Polynomials {
            base: &BaseRing::tuned(
                Modulus::new(998_244_353_u32).unwrap(),
                Isa::best(),
                Stop::NEVER,
                Tuning::of(Level::Avx2),
            ),
            multiplier: &Auto,
            is_reduced: true,
            primes: Primes::Auto,
            part: Part::From(0),
            len: usize::MAX,
            entries: [&[], &[]],
        };
        let mut summary = Vec::new();
        matrix::plan(&polynomials, &request, words, |blocks| {
            summary.extend(blocks.iter().map(|block| {
                (
                    block.lines.shape(),
                    block.together.map(|together| together.sizes),
                    block.has_terms,
                )
            }));
        })
        .unwrap();
        summary
    }

    #[test]
    fn zeros_are_not_paid_for() {
        assert_eq!(
            recipe(100, |i, j| if i == j { 10 } else { 0 }),
            [([1; 3], None, true); 100]
        );
        assert_eq!(
            recipe(64, |i, j| if i % 4 == j % 4 { 500 } else { 0 }),
            [([16; 3], Some([500; 2]), false); 4]
        );
        assert_eq!(
            recipe(64, |i, _| if i == 3 { 2000 } else { 0 })[0].0,
            [1, 1, 64]
        );
        assert_eq!(
            recipe(200, |i, j| if i.abs_diff(j) <= 1 { 64 } else { 0 }),
            [([200; 3], None, true)]
        );
    }

    #[test]
    fn uneven_entries_go_together_unless_they_are_few() {
        assert_eq!(
            recipe(128, |i, j| if i <= j { 64 } else { 0 }),
            [([128; 3], Some([64; 2]), false)]
        );
        assert_eq!(
            recipe(128, |i, j| 1 + (7 * i + 3 * j) % 64),
            [([128; 3], Some([64; 2]), false)]
        );
        assert_eq!(
            recipe(32, |i, j| if i + j == 0 { 50_000 } else { 300 }),
            [([32; 3], Some([300; 2]), true)]
        );
    }
}
