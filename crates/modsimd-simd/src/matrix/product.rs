//! The entry point, and the choice of a scheme.

use super::blocks::{Operands, multiply};
use super::folded::Folded;
use super::schemes::{DEPTH, Ifma, Limbs};
use crate::error::Error;
use crate::isa::Isa;
use crate::lane::{IntLane, kind};
use crate::memory::allocate::{OutOfMemory, zeroed};
use crate::memory::scratch::Scratch;
use crate::slices::Slices;
use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_core::{Modulus, ProductSum};

/// Up to this many multiplications, packing costs more than vectors save.
const SCALAR_WORK: usize = 512;

impl<W: IntLane> Slices<W> {
    /// The product of a `rows × inner` and an `inner × cols` matrix of residues, all three row by
    /// row. Any dimension may be 0.
    ///
    /// ```
    /// let slices = modsimd_simd::Slices::new(11_u32)?;
    /// assert_eq!(slices.mul_matrices([2, 2, 1], &[1, 2, 3, 4], &[5, 6])?, [6, 6]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the length of a slice does not match its shape, or if memory cannot be had.
    #[track_caller]
    pub fn mul_matrices(
        &self,
        shape @ [rows, _, cols]: [usize; 3],
        a: &[W],
        b: &[W],
    ) -> Result<Vec<W>, Error> {
        check_factors(shape, a.len(), b.len())?;
        let mut out = zeroed(rows.saturating_mul(cols))?;
        self.mul_matrices_into(&mut out, shape, a, b, &mut Scratch::new())?;
        Ok(out)
    }

    /// [`mul_matrices`](Self::mul_matrices) into `out`, with at most 3 MiB of `scratch`.
    ///
    /// # Errors
    /// As [`mul_matrices`](Self::mul_matrices). Nothing is written then.
    #[track_caller]
    pub fn mul_matrices_into(
        &self,
        out: &mut [W],
        shape @ [rows, inner, cols]: [usize; 3],
        a: &[W],
        b: &[W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        check_factors(shape, a.len(), b.len())?;
        Error::check_shape("the output", out.len(), [rows, cols])?;
        self.debug_check(a);
        self.debug_check(b);
        if cols == 1 && inner > 0 {
            out.iter_mut()
                .zip(a.chunks(inner))
                .for_each(|(entry, row)| *entry = self.dot(row, b));
            return Ok(());
        }
        // One compiled copy for each word, so that users do not instantiate the kernels.
        macro_rules! compiled {
            ($word:ty) => {{
                #[inline(never)]
                fn compiled(
                    isa: Isa,
                    max: u64,
                    operands: Operands<$word>,
                ) -> Result<(), OutOfMemory> {
                    choose(isa, max, operands)
                }
                let (out, a, b) = (cast_slice_mut(out), cast_slice(a), cast_slice(b));
                compiled(
                    self.isa(),
                    self.modulus().max_residue().to_u64(),
                    Operands {
                        out,
                        a,
                        b,
                        shape,
                        scratch,
                    },
                )?
            }};
        }
        match W::KIND {
            kind::U8 => compiled!(u8),
            kind::U16 => compiled!(u16),
            kind::U32 => compiled!(u32),
            _ => compiled!(u64),
        }
        Ok(())
    }
}

#[inline]
fn check_factors([rows, inner, cols]: [usize; 3], a_len: usize, b_len: usize) -> Result<(), Error> {
    Error::check_shape("the left matrix", a_len, [rows, inner])?;
    Error::check_shape("the right matrix", b_len, [inner, cols])
}

/// Multiplies modulo `max + 1`.
fn choose<W: IntLane>(isa: Isa, max: u64, operands: Operands<W>) -> Result<(), OutOfMemory> {
    let modulus = Modulus::from_max_residue(max);
    let (bits, has_ifma) = (64 - max.leading_zeros(), isa.level().has_ifma());
    if operands.out.len().saturating_mul(operands.shape[1]) <= SCALAR_WORK {
        entry_by_entry(&modulus, operands);
        Ok(())
    } else if const { W::BITS < 32 } || bits <= if has_ifma { 30 } else { 32 } {
        multiply(isa, &Folded::new(&modulus, DEPTH), operands)
    } else if const { W::BITS == 32 } || (bits <= 52 && has_ifma) {
        multiply(isa, &Ifma(modulus), operands)
    } else if bits <= 56 {
        multiply(isa, &Limbs::<2, 28, 28>::new(&modulus), operands)
    } else {
        multiply(isa, &Limbs::<3, 22, 32>::new(&modulus), operands)
    }
}

fn entry_by_entry<W: IntLane>(modulus: &Modulus<u64>, operands: Operands<W>) {
    let Operands {
        out,
        a,
        b,
        shape: [_, inner, cols],
        ..
    } = operands;
    for (row, entries) in out.chunks_mut(cols.max(1)).enumerate() {
        for (col, entry) in entries.iter_mut().enumerate() {
            let mut sum = ProductSum::default();
            for (k, x) in a[row * inner..][..inner].iter().enumerate() {
                sum.add_product(x.to_u64(), b[k * cols + col].to_u64());
            }
            *entry = W::from_u64(sum.reduce(modulus));
        }
    }
}
