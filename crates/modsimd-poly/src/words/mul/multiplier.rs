//! The trait behind every multiplication algorithm.

use std::sync::Arc;

use modsimd_simd::IntLane;

use crate::error::{Error, check_len};
use crate::part::{Part, product_len};
use crate::words::context::{Context, CustomProduct};
use crate::words::mul::prepared::Prepared;
use crate::words::mul::request::PolyRequest;
use crate::words::mul::wrapped::{self, CyclicTransforms};

/// A multiplication algorithm. A [`Ring`](crate::Ring) does all of its products through one.
///
/// Only [`mul_into`](Self::mul_into) must be written. The other methods are built on it, and are
/// worth overriding where an algorithm has a shortcut: Newton's iteration, the half-GCD and the
/// subproduct tree ask for no more of a product than they need.
///
/// Operands are reduced, and results must be. An operand may have leading zeros. A method that fails
/// may leave anything in `out`: the ring shields its caller from that.
///
/// ```
/// use modsimd_poly::{Context, Error, Multiplier, Ring};
///
/// struct Plain;
///
/// impl Multiplier<u32> for Plain {
///     fn mul_into(&self, out: &mut [u32], a: &[u32], b: &[u32], context: &mut Context<u32>)
///         -> Result<(), Error>
///     {
///         let m = context.modulus();
///         out.fill(0);
///         for (i, &x) in a.iter().enumerate() {
///             for (j, &y) in b.iter().enumerate() {
///                 out[i + j] = m.add(out[i + j], m.mul(x, y));
///             }
///         }
///         Ok(())
///     }
/// }
///
/// let ring = Ring::new(7_u32)?.with_multiplier(Plain);
/// assert_eq!(ring.mul(&[1, 2], &[3, 4])?, [3, 3, 1]);
/// # Ok::<(), Error>(())
/// ```
pub trait Multiplier<W: IntLane>: Send + Sync {
    /// Overwrites `out` with `a · b`. A ring passes operands that are not empty, and an output of
    /// `a.len() + b.len() - 1` coefficients. For a square it passes the same slice twice.
    ///
    /// # Errors
    /// If the algorithm does not serve this modulus or size, or memory runs out.
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error>;

    /// Overwrites `out` with a part of `a · b`. Any of the slices may be empty.
    ///
    /// # Errors
    /// As for [`mul_into`](Self::mul_into), and [`Error::ZeroPeriod`].
    fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        by_windows(self, out, part, [a, b], context, |request, context| {
            let PolyRequest {
                out,
                start,
                long,
                short,
            } = request;
            let len = product_len(long.len(), short.len());
            if out.len() == len {
                return self.mul_into(out, long, short, context);
            }
            context.with_buffer(len, |whole, context| {
                self.mul_into(whole, long, short, context)?;
                out.copy_from_slice(&whole[start..][..out.len()]);
                Ok(())
            })
        })
    }

    /// Prepares `b` for many products. The other arguments describe the largest of them: `len`
    /// coefficients of `part`, with another operand of `a_len` coefficients.
    ///
    /// By default it only keeps a copy, and each product goes to
    /// [`mul_part_into`](Self::mul_part_into). Override it to pass the call to a multiplier of this crate.
    ///
    /// # Errors
    /// As for [`mul_part_into`](Self::mul_part_into).
    fn prepare(
        &self,
        len: usize,
        part: Part,
        a_len: usize,
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<Prepared<W>, Error> {
        let _ = (len, part, a_len);
        Prepared::plain(b, context)
    }

    /// Overwrites each of `out` with a part of that entry of a matrix product. `shape` is
    /// `[rows, inner, cols]`, and all three matrices are given by rows.
    ///
    /// By default it multiplies entry by entry.
    ///
    /// # Errors
    /// As for [`mul_part_into`](Self::mul_part_into), and [`Error::WrongLength`] if a matrix does
    /// not have the given shape.
    fn mul_matrices_into(
        &self,
        out: &mut [&mut [W]],
        part: Part,
        shape: [usize; 3],
        a: &[&[W]],
        b: &[&[W]],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        by_entries(self, out, part, shape, a, b, context)
    }

    /// Whether this is [`Auto`](crate::Auto), perhaps behind a pointer.
    #[doc(hidden)]
    fn is_auto(&self) -> bool {
        false
    }
}

/// A boxed multiplier is chosen at run time, and the caller can still read counts from a shared one.
macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        impl<W: IntLane, M: Multiplier<W> + ?Sized> Multiplier<W> for $pointer<M> {
            fn mul_into(
                &self,
                out: &mut [W],
                a: &[W],
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<(), Error> {
                M::mul_into(self, out, a, b, context)
            }

            fn mul_part_into(
                &self,
                out: &mut [W],
                part: Part,
                a: &[W],
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<(), Error> {
                M::mul_part_into(self, out, part, a, b, context)
            }

            fn prepare(
                &self,
                len: usize,
                part: Part,
                a_len: usize,
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<Prepared<W>, Error> {
                M::prepare(self, len, part, a_len, b, context)
            }

            fn mul_matrices_into(
                &self,
                out: &mut [&mut [W]],
                part: Part,
                shape: [usize; 3],
                a: &[&[W]],
                b: &[&[W]],
                context: &mut Context<W>,
            ) -> Result<(), Error> {
                M::mul_matrices_into(self, out, part, shape, a, b, context)
            }

            fn is_auto(&self) -> bool {
                M::is_auto(self)
            }
        }
    )*};
}

pointers!(Box, Arc);

impl<W: IntLane> CustomProduct<W> for Arc<dyn Multiplier<W>> {
    fn whole(
        &self,
        out: &mut [W],
        [a, b]: [&[W]; 2],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        self.mul_into(out, a, b, context)
    }

    fn part(
        &self,
        out: &mut [W],
        part: Part,
        [a, b]: [&[W]; 2],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        self.mul_part_into(out, part, a, b, context)
    }
}

/// Computes any part of a product, given in `mul` an algorithm for a range of its coefficients.
#[inline(always)]
pub(super) fn by_windows<W: IntLane>(
    multiplier: &(impl Multiplier<W> + ?Sized),
    out: &mut [W],
    part: Part,
    [a, b]: [&[W]; 2],
    context: &mut Context<W>,
    mul: impl FnOnce(PolyRequest<W>, &mut Context<W>) -> Result<(), Error>,
) -> Result<(), Error> {
    let Part::From(start) = part else {
        let window: &wrapped::Window<W> = &|out, start, a, b, context| {
            multiplier.mul_part_into(out, Part::From(start), a, b, context)
        };
        return wrapped::mul(window, CyclicTransforms::Never, out, part, [a, b], context);
    };
    let (request, zeros) = PolyRequest::new(out, start, a, b);
    if !request.out.is_empty() {
        mul(request, context)?;
    }
    zeros.clear();
    Ok(())
}

/// The matrix product as sums of single products.
fn by_entries<W: IntLane>(
    multiplier: &(impl Multiplier<W> + ?Sized),
    out: &mut [&mut [W]],
    part: Part,
    shape: [usize; 3],
    a: &[&[W]],
    b: &[&[W]],
    context: &mut Context<W>,
) -> Result<(), Error> {
    check_shape(shape, out.len(), a.len(), b.len())?;
    let [_, inner, cols] = shape;
    for (i, row) in out.chunks_mut(cols.max(1)).enumerate() {
        for (j, out) in row.iter_mut().enumerate() {
            let mut terms = (0..inner).map(|k| (a[i * inner + k], b[k * cols + j]));
            let (x, y) = terms.next().unwrap_or_default();
            multiplier.mul_part_into(out, part, x, y, context)?;
            for (x, y) in terms {
                add_product(multiplier, out, part, x, y, context)?;
            }
        }
    }
    Ok(())
}

/// Adds a part of `a · b` to `acc`, at a cost that does not grow with `acc`.
pub(crate) fn add_product<W: IntLane>(
    multiplier: &(impl Multiplier<W> + ?Sized),
    acc: &mut [W],
    part: Part,
    a: &[W],
    b: &[W],
    context: &mut Context<W>,
) -> Result<(), Error> {
    let len = acc.len().min(product_len(a.len(), b.len()));
    context.with_buffer(len, |term, context| {
        multiplier.mul_part_into(term, part, a, b, context)?;
        context.base.add_assign(acc, term);
        Ok(())
    })
}

#[inline]
pub(crate) fn check_shape(
    [rows, inner, cols]: [usize; 3],
    out: usize,
    a: usize,
    b: usize,
) -> Result<(), Error> {
    check_len("the left matrix", a, rows.saturating_mul(inner))?;
    check_len("the right matrix", b, inner.saturating_mul(cols))?;
    check_len("the output matrix", out, rows.saturating_mul(cols))
}
