//! The term of a recurrence at a far index, after Bostan and Mori.
//!
//! The terms are the coefficients of a series `p / q`. Multiplying both by `q(-x)` makes the
//! denominator even. Only the even or the odd half of the numerator then reaches the wanted term,
//! and the index is halved.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, zeroed};

use crate::base::Base;
use crate::context::Context;
use crate::division::inv_leading;
use crate::error::{Error, check_len};
use crate::mul::spectra::Domain;
use crate::part::Part;
use crate::series::quotient::divide;
use crate::terms::middle_term;
use crate::trim::trimmed;

/// The highest order whose halvings run term by term.
const TERMS: usize = 20;

pub(crate) fn term<W: IntLane>(
    context: &mut Context<W>,
    characteristic: &[W],
    initial: &[W],
    index: &[u64],
) -> Result<W, Error> {
    if context.modulus().one() == W::ZERO {
        return Ok(W::ZERO);
    }
    let characteristic = trimmed(characteristic);
    let factor = inv_leading(context, characteristic)?;
    let order = characteristic.len() - 1;
    check_len(
        "the slice of initial terms",
        initial.len().min(order),
        order,
    )?;

    // Once the index is about the order, a quotient of series is cheaper than more halvings.
    let index = trimmed(index);
    let bits = index
        .last()
        .map_or(0, |top| 64 * index.len() - top.leading_zeros() as usize);
    let bit = |i: usize| (index[i / 64] >> (i % 64)) as usize & 1;
    let halvings = bits.saturating_sub((order | 1).ilog2() as usize);
    let rest = (halvings..bits).rev().fold(0, |rest, i| 2 * rest + bit(i));
    if order == 0 {
        return Ok(W::ZERO);
    } else if halvings == 0 {
        return Ok(initial[rest]);
    }

    let mut q = collected(characteristic.iter().rev().copied())?;
    context.base.slices.scale_assign(&mut q, factor);
    let mut p = zeroed(order)?;
    context.mul_part(&mut p, Part::From(0), &initial[..order], &q)?;
    if order <= TERMS {
        (0..halvings).for_each(|i| halve_by_terms(context.base, &mut p, &mut q, bit(i)));
    } else {
        let domain = Domain::wrapped(context, [order / 2 + 1, order.div_ceil(2) + 1], order, 2)?;
        let mut spare = zeroed(order + 2)?;
        for i in 0..halvings {
            halve(context, &domain, [&mut p, &mut q], bit(i), &mut spare)?;
        }
    }
    divide(context, &mut p[..=rest], &q, W::ONE)?;
    Ok(p[rest])
}

fn halve_by_terms<W: IntLane>(base: &Base<W>, p: &mut [W], q: &mut [W], parity: usize) {
    let modulus = &base.modulus;
    let mut mirrored = [W::ZERO; TERMS + 1];
    for (i, (to, &from)) in mirrored.iter_mut().zip(&*q).enumerate() {
        *to = if i % 2 == 0 { from } else { modulus.neg(from) };
    }
    let order = p.len();
    for (f, parity) in [(p, parity), (q, 0)] {
        let mut half = [W::ZERO; TERMS + 1];
        for (i, term) in half[..f.len()].iter_mut().enumerate() {
            let degree = 2 * i + parity;
            let first = degree.saturating_sub(order);
            let last = degree.min(f.len() - 1);
            *term = middle_term(
                modulus,
                &f[first..=last],
                &mirrored[degree - last..=degree - first],
            );
        }
        f.copy_from_slice(&half[..f.len()]);
    }
}

/// With `q = e(x²) + x·o(x²)`, and `p` split likewise, every product has half the length.
fn halve<W: IntLane>(
    context: &mut Context<W>,
    domain: &Domain,
    [p, q]: [&mut [W]; 2],
    parity: usize,
    spare: &mut [W],
) -> Result<(), Error> {
    let [even, odd] = unzip(spare, q);
    let e = domain.forward(context, even)?;
    let o = domain.forward(context, &odd[1..])?;
    let shifted_o = domain.forward(context, odd)?;
    let [even, odd] = unzip(spare, p);
    let p_even = domain.forward(context, even)?;
    let p_odd = domain.forward(context, &odd[1..])?;

    let terms = if parity == 0 {
        [(false, &p_even, &e), (true, &p_odd, &shifted_o)]
    } else {
        [(false, &p_odd, &e), (true, &p_even, &o)]
    };
    domain.sum(context, p, 0, &terms)?;
    domain.sum(context, q, 0, &[(false, &e, &e), (true, &o, &shifted_o)])?;
    if domain.len() < q.len() {
        // The leading coefficient has wrapped onto the constant term, which is always 1.
        q[domain.len()] = context.modulus().sub(q[0], W::ONE);
        q[0] = W::ONE;
    }
    Ok(())
}

/// The even coefficients of `f`, and the odd ones after a zero.
fn unzip<'a, W: IntLane>(spare: &'a mut [W], f: &[W]) -> [&'a [W]; 2] {
    let (even, odd) = spare[..=f.len()].split_at_mut(f.len().div_ceil(2));
    let (pairs, last) = f.as_chunks::<2>();
    odd[0] = W::ZERO;
    for ((x, y), pair) in even.iter_mut().zip(&mut odd[1..]).zip(pairs) {
        [*x, *y] = *pair;
    }
    even[pairs.len()..].copy_from_slice(last);
    [even, odd]
}
