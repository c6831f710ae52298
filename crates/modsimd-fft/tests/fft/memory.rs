//! What the planners do about the bounds on memory. Most of these tests only plan, so they can
//! afford the sizes at which the bounds apply.

use crate::oracle::{self, horner, residues};
use crate::pipeline::product;
use modsimd_fft::internal::matrix::{self, Entries, Estimate, MatrixRequest, Tiles};
use modsimd_fft::internal::{Primes, Recipe, Request};
use modsimd_fft::{Error, Isa, Scratch};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const MIB: usize = 1 << 20;

#[test]
fn a_product_takes_64_mib_or_four_times_its_operands_and_result() {
    let most_bits = if usize::BITS >= 64 { 27 } else { 22 };
    let lens = (16..most_bits).flat_map(|bits| [16, 17, 20, 28].map(|n| n << (bits - 4)));
    for (len, isa) in lens.flat_map(|len| Isa::available().map(move |isa| (len, isa))) {
        for (m, word_bytes) in [(251, 4), (1_000_000_007, 4), (u64::MAX - 58, 8)] {
            for short in [len, len / 5] {
                let request = Request::new(len, short, m - 1).modulo(m).with_isa(isa);
                let recipe = Recipe::new(&request).unwrap();
                let bound = (64 * MIB).max(4 * 2 * (len + short) * word_bytes);
                assert!(recipe.fits() && recipe.bytes() <= bound, "{recipe:?}");
            }
        }
    }
}

/// Without FMA the tables of the 50-bit primes are large, and the product needs over four times its size.
#[test]
fn only_a_product_of_over_64_mib_is_cut_to_save_memory() {
    for (len, is_cut) in [(1 << 16, false), (1 << 18, false), (1 << 20, true)] {
        let request = Request::new(len, len, u64::MAX).with_primes(Primes::Bits50);
        let recipe = Recipe::new(&request.with_isa(Isa::portable())).unwrap();
        let is_within_four_times = recipe.bytes() <= 4 * 4 * len * 8;
        assert_eq!(recipe.pieces() != [1, 1], is_cut, "{recipe:?}");
        assert_eq!(is_within_four_times, is_cut, "{recipe:?}");
    }
}

#[test]
fn both_operands_are_cut_if_memory_is_short() {
    let (m, len) = (u64::MAX - 58, 33_000);
    let (a, b) = (residues(len, m, 3), residues(len, m, 4));
    let scratch = &mut Scratch::new();
    let request = Request::new(len, len, m - 1).within(scratch.limited(0).scratch());
    let recipe = Recipe::new(&request).unwrap();
    assert!(
        recipe.fits() && recipe.pieces().iter().all(|&count| count > 1),
        "{recipe:?}"
    );
    assert_eq!(
        horner(&product(&recipe, &a, &b, m), 3, m),
        oracle::mul(horner(&a, 3, m), horner(&b, 3, m), m)
    );
}

#[test]
fn long_products_of_bytes_are_not_cut() {
    for isa in Isa::available() {
        let recipe = Recipe::new(
            &Request::new(1 << 20, 1 << 20, 250)
                .modulo(251)
                .with_isa(isa),
        )
        .unwrap();
        assert_eq!(recipe.pieces(), [1, 1], "{recipe:?}");
    }
}

/// Outer products of words, by a method that claims `entry_bytes` for each entry of its tile.
struct OuterProduct {
    factors: [Vec<u64>; 2],
    entry_bytes: usize,
    tiles: AtomicUsize,
}

impl Entries for OuterProduct {
    type Word = u64;
    type Error = Error;
    type Method = ();

    const METHODS: &'static [()] = &[()];

    fn term_cost(&self, _: [usize; 2]) -> f64 {
        100.0
    }

    fn estimate(
        &self,
        (): (),
        [rows, _, cols]: [usize; 3],
        _: [usize; 2],
        _: &Scratch,
    ) -> Option<Estimate> {
        Some(Estimate {
            cost: (rows + cols) as f64,
            bytes: rows * cols * self.entry_bytes,
        })
    }

    fn mul_together(
        &self,
        (): (),
        tiles: Tiles<'_, '_, u64>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        tiles.each(scratch, &mut |tile, out, _| {
            self.tiles.fetch_add(1, Relaxed);
            let factors = |side: usize| {
                tile.entries(side)
                    .flatten()
                    .map(move |i| self.factors[side][i])
            };
            let products = factors(0).flat_map(|x| factors(1).map(move |y| x * y));
            out.iter_mut()
                .zip(products)
                .for_each(|(out, product)| out[0] = product);
            Ok(())
        })
    }

    fn add_term(
        &self,
        _: &mut [u64],
        _: bool,
        _: usize,
        _: usize,
        _: &mut Scratch,
    ) -> Result<(), Error> {
        unreachable!("tiles are cheaper")
    }
}

#[test]
fn a_matrix_product_goes_in_tiles_past_64_mib_and_three_times_its_size() {
    // The operands' size and the memory for each of the 35 entries, in MiB, and the number of tiles.
    for (operands, entry, tiles) in [(0, 1, 1), (0, 2, 2), (23, 2, 2), (24, 2, 1), (0, 6, 8)] {
        let entries = OuterProduct {
            factors: [(1..=7).collect(), (11..=15).collect()],
            entry_bytes: entry * MIB,
            tiles: AtomicUsize::new(0),
        };
        let request = MatrixRequest {
            shape: [7, 1, 5],
            sizes: [&[1; 7], &[1; 5]],
            words: operands * MIB / 8,
            guards_output: false,
        };
        let mut words = [0; 35];
        let mut out: Vec<_> = words.chunks_mut(1).collect();
        matrix::mul(&entries, &request, &mut out, &mut Scratch::new()).unwrap();
        assert_eq!(
            words,
            std::array::from_fn(|i| ((i / 5 + 1) * (i % 5 + 11)) as u64)
        );
        assert_eq!(entries.tiles.into_inner(), tiles, "{operands}, {entry}");
    }
}
