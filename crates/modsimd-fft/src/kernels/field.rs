//! An NTT prime with its kernels and twiddle tables.

use crate::error::Error;
use crate::kernels::buffer::check_available;
use crate::kernels::cache::{self, Key};
use crate::kernels::passes::{PrimePasses, TransformWord, Way, WordReduction};
use crate::kernels::twiddles::{Prime, Root, Table};
use modsimd_core::{Modulus, root_of_unity};
use modsimd_simd::Isa;
use modsimd_simd::internal::allocate::{Shared, shared};
use std::ops::Deref;

/// Tables hold a multiple of this, since a group of vectors reads its twiddles whole.
const TABLE_STEP: usize = 128;

/// Immutable: a plan that needs longer tables gets a new field.
pub(crate) struct Field<W: TransformWord> {
    prime_passes: PrimePasses<W>,
    pub root: Root<W>,
    pub reduction: WordReduction<W>,
    /// The inverse twiddles of the cyclic and of the negacyclic block, as residues.
    pub root_twiddles: [W; 2],
    forward: Table<W>,
    inverse: Table<W>,
}

impl<W: TransformWord> Field<W> {
    /// The field of `prime`, with twiddles for `blocks` blocks in the last layer. The default `root`
    /// is the power of the least primitive root whose order is the largest power of two that divides
    /// `prime - 1`.
    pub fn get(
        prime: W,
        root: Option<Root<W>>,
        isa: Isa,
        blocks: usize,
    ) -> Result<Shared<Self>, Error> {
        let key = Key::Prime {
            bits: W::BITS,
            prime: prime.to_u64(),
            root: root.map(|root| root.value.to_u64()),
            isa,
        };
        let entries = blocks.div_ceil(2);
        if let Some(field) = cache::find(key, entries) {
            return Ok(field);
        }
        // Built outside the lock: threads may repeat the work, but never wait for one another.
        let len = table_len(entries);
        let field = shared(Self::new(prime, root, isa, [len; 2], Table::new)?)?;
        let entries = field.forward.len();
        cache::insert(key, entries, 4 * entries * size_of::<W>(), field.clone());
        Ok(field)
    }

    /// A field for a low-degree extension: its inverse NTT is the usual one of `from` points, and its
    /// forward NTT evaluates on a coset of `to` points, block 1 of [`Table::of_coset`]. It is not
    /// cached.
    pub fn for_coset(prime: W, isa: Isa, [from, to]: [usize; 2], shift: W) -> Result<Self, Error> {
        let lens = [table_len(to), table_len(from / 2)];
        Self::new(prime, None, isa, lens, |prime, root, len| {
            Table::of_coset(prime, root, shift, to, len)
        })
    }

    fn new(
        prime: W,
        root: Option<Root<W>>,
        isa: Isa,
        [forward_len, inverse_len]: [usize; 2],
        forward: impl FnOnce(&Prime<W>, Root<W>, usize) -> Result<Table<W>, Error>,
    ) -> Result<Self, Error> {
        let not_prime = |_| Error::not_prime(prime.to_u64());
        let modulus = Modulus::new(prime).map_err(not_prime)?;
        let log_order = (prime - W::ONE).trailing_zeros().min(63);
        let root = match root {
            Some(root) => root,
            None => Root {
                value: W::from_u64(
                    root_of_unity(1 << log_order, prime.to_u64()).map_err(not_prime)?,
                ),
                log_order,
            },
        };
        check_available((forward_len + inverse_len).saturating_mul(2 * size_of::<W>()))?;
        let prime_passes = W::passes(modulus, isa)?;
        let forward = forward(&prime_passes.prime, root, forward_len)?;
        let inverse_root = root.inverse(&modulus);
        let inverse = Table::new(&prime_passes.prime, inverse_root, inverse_len)?;
        Ok(Self {
            root_twiddles: [W::ONE, inverse_root.point(&modulus, 2)],
            reduction: WordReduction::new(&prime_passes.prime),
            prime_passes,
            root,
            forward,
            inverse,
        })
    }

    pub fn table(&self, way: Way) -> &Table<W> {
        match way {
            Way::Forward => &self.forward,
            Way::Inverse => &self.inverse,
        }
    }
}

impl<W: TransformWord> Deref for Field<W> {
    type Target = PrimePasses<W>;

    fn deref(&self) -> &PrimePasses<W> {
        &self.prime_passes
    }
}

/// Rounds up by at most an eighth, so that slowly growing lengths seldom rebuild a table.
fn table_len(entries: usize) -> usize {
    entries
        .max(1)
        .next_multiple_of((entries.next_power_of_two() / 16).max(TABLE_STEP))
}
