//! The entry point, and the choice of a scheme.

use super::blocks::multiply;
use super::folded::Folded;
use super::operands::Operands;
use super::schemes::{DEPTH, IfmaScheme, LimbScheme, fits_folded};
use super::small::{Doubles, InVectors, MOST_TERMS, entry_by_entry};
use super::thin::{ThinMethod, by_columns, by_rows, by_vector};
use crate::error::Error;
use crate::lane::{IntLane, kind};
use crate::level::Level;
use crate::memory::allocate::{OutOfMemory, zeroed};
use crate::memory::scratch::Scratch;
use crate::slices::Slices;
use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_core::Modulus;
use std::any::Any;

/// Up to this many multiplications, preparing any vector code costs more than it saves. Small rows
/// need partial loads and stores, which only AVX-512 makes cheap.
const fn scalar_work(level: Level) -> usize {
    match level {
        Level::Avx512 => 3 * 3 * 3,
        Level::Portable | Level::Sse42 | Level::Avx2 | Level::Neon => 5 * 5 * 5,
    }
}

/// Dot products of up to this many terms are faster in scalar code.
const SCALAR_DOT_TERMS: usize = 4;
/// Up to this many multiplications, packing costs more than it saves.
const UNPACKED_WORK: usize = 16 * 16 * 16;
/// The same against scalar code, where a tile would take each entry as one limb.
const UNPACKED_WORK_IN_ONE_LIMB: usize = 12 * 12 * 12;

impl<W: IntLane> Slices<W> {
    /// The product of a `rows × inner` and an `inner × cols` matrix, all three row by row.
    /// Entries may be unreduced, and any dimension may be 0.
    ///
    /// ```
    /// let slices = modsimd_simd::Slices::new(11_u32)?;
    /// assert_eq!(slices.mul_matrices([2, 2, 1], &[1, 2, 3, 4], &[5, 6])?, [6, 6]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the length of a slice does not match its shape, or if memory cannot be had.
    #[doc(alias("nmod_mat_mul", "mat_zz_p", "matmul", "gemm"))]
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
        shape @ [rows, _, cols]: [usize; 3],
        a: &[W],
        b: &[W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        check_factors(shape, a.len(), b.len())?;
        Error::check_shape("the output", out.len(), [rows, cols])?;
        // One compiled copy for each word, so that users do not instantiate the kernels.
        macro_rules! compiled {
            ($word:ty) => {{
                #[inline(never)]
                fn compiled(
                    slices: &Slices<$word>,
                    operands: Operands<$word>,
                    scratch: &mut Scratch,
                ) -> Result<(), OutOfMemory> {
                    choose(slices, operands, scratch)
                }
                let slices: &Slices<$word> = (self as &dyn Any)
                    .downcast_ref()
                    .expect("this is the word of `W`");
                let operands = Operands {
                    out: cast_slice_mut(out),
                    a: cast_slice(a),
                    b: cast_slice(b),
                    shape,
                    modulus: slices.modulus_ref(),
                };
                compiled(slices, operands, scratch)?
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

#[inline(always)]
fn choose<W: IntLane>(
    slices: &Slices<W>,
    operands: Operands<W>,
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    let (isa, [_, inner, cols]) = (slices.isa(), operands.shape);
    let work = operands.out.len().saturating_mul(inner);
    if work == 0 {
        operands.out.fill(W::ZERO);
    } else if cols == 1 && inner > SCALAR_DOT_TERMS {
        by_vector(isa, operands);
    } else if cols == 1 || work <= scalar_work(isa.level()) {
        entry_by_entry(operands);
    } else {
        return choose_scheme(slices, operands, work, scratch);
    }
    Ok(())
}

#[inline(never)]
fn choose_scheme<W: IntLane>(
    slices: &Slices<W>,
    operands: Operands<W>,
    work: usize,
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    let isa = slices.isa();
    let max = operands.modulus.max_residue().to_u64();
    let bits = 64 - max.leading_zeros();
    let modulus = || Modulus::from_max_residue(max);
    let has_ifma = isa.level().has_ifma();
    let is_one_limb = bits <= if has_ifma { 52 } else { 32 };
    let [_, inner, cols] = operands.shape;
    let is_small = work <= UNPACKED_WORK && inner <= MOST_TERMS && cols <= 2 * MOST_TERMS;
    if is_small && bits <= 32 {
        let sums = &Folded::new(&modulus(), MOST_TERMS);
        isa.run(InVectors { operands, sums });
        Ok(())
    } else if const { W::BITS == 64 } && is_small && bits <= 50 && isa.level().has_fma() {
        let sums = &Doubles::new(operands.modulus);
        isa.run(InVectors { operands, sums });
        Ok(())
    } else if work <= UNPACKED_WORK_IN_ONE_LIMB || (work <= UNPACKED_WORK && !is_one_limb) {
        entry_by_entry(operands);
        Ok(())
    } else if let Some(method) = ThinMethod::choose::<W>(isa.level(), bits, operands.shape) {
        match method {
            ThinMethod::Rows => by_rows(slices, operands, scratch)?,
            ThinMethod::Columns => by_columns(isa, operands, scratch)?,
            ThinMethod::Entries => entry_by_entry(operands),
        }
        Ok(())
    } else if const { W::BITS < 32 } || fits_folded(isa.level(), bits) {
        multiply(isa, &Folded::new(&modulus(), DEPTH), operands, scratch)
    } else if const { W::BITS == 32 } || is_one_limb {
        multiply(isa, &IfmaScheme(modulus()), operands, scratch)
    } else if bits <= 56 {
        multiply(
            isa,
            &LimbScheme::<2, 28, 28>::new(&modulus()),
            operands,
            scratch,
        )
    } else {
        multiply(
            isa,
            &LimbScheme::<3, 22, 32>::new(&modulus()),
            operands,
            scratch,
        )
    }
}
