//! The n-th term of a linear recurrence, by Bostan and Mori's algorithm.
//!
//! The terms are the coefficients of a series `p / q`. Graeffe's step multiplies both by `q(-x)`, which
//! makes the denominator even. Only the even or the odd half of the numerator then reaches the wanted term,
//! and the index is halved.

use modsimd_simd::internal::allocate::collected;

use crate::algorithms::division::inv_leading;
use crate::algorithms::domain::Domain;
use crate::algorithms::natural::{bit, bit_len};
use crate::algorithms::series::quotient::divide_series;
use crate::error::{Error, check_len};
use crate::ops::{Element, PolyOps, Sign};
use crate::part::Part;
use crate::trim::trimmed;

/// The highest order whose steps run term by term.
const TERMS: usize = 20;

pub(crate) fn nth_term<E: Element>(
    context: &mut impl PolyOps<E>,
    characteristic: &[E],
    initial: &[E],
    index: &[u64],
) -> Result<E, Error> {
    if context.one() == E::ZERO {
        return Ok(E::ZERO);
    }
    let characteristic = trimmed(characteristic);
    let factor = inv_leading(context, characteristic)?;
    let order = characteristic.len() - 1;
    check_len(
        "the slice of initial terms",
        initial.len().min(order),
        order,
    )?;

    // Once the index is about the order, a quotient of series is cheaper than more steps.
    let bits = bit_len(index);
    let steps = bits.saturating_sub((order | 1).ilog2().into());
    let rest = (steps..bits)
        .rev()
        .fold(0, |rest, i| 2 * rest + bit(index, i));
    if order == 0 {
        return Ok(E::ZERO);
    } else if steps == 0 {
        return Ok(initial[rest]);
    }

    let mut q = collected(characteristic.iter().rev().copied())?;
    context.scale_assign(&mut q, factor);
    let mut p = E::zeroed(order)?;
    context.mul_part(&mut p, Part::From(0), &initial[..order], &q)?;
    if order <= TERMS {
        for i in 0..steps {
            context.poll(order)?;
            step_by_terms(context, &mut p, &mut q, bit(index, i));
        }
    } else {
        let domain = Domain::wrapped(context, [order / 2 + 1, order.div_ceil(2) + 1], order, 2)?;
        let mut spare = E::zeroed(2 * order + 3)?;
        for i in 0..steps {
            step(
                context,
                &domain,
                [&mut p, &mut q],
                bit(index, i),
                &mut spare,
            )?;
        }
    }
    divide_series(context, &mut p[..=rest], &q, E::ONE)?;
    Ok(p[rest])
}

fn step_by_terms<E: Element>(context: &impl PolyOps<E>, p: &mut [E], q: &mut [E], parity: usize) {
    let mut mirrored = [E::ZERO; TERMS + 1];
    for (i, (to, &from)) in mirrored.iter_mut().zip(&*q).enumerate() {
        *to = if i % 2 == 0 { from } else { context.neg(from) };
    }
    let order = p.len();
    for (f, parity) in [(p, parity), (q, 0)] {
        let mut half = [E::ZERO; TERMS + 1];
        for (i, term) in half[..f.len()].iter_mut().enumerate() {
            let degree = 2 * i + parity;
            let first = degree.saturating_sub(order);
            let last = degree.min(f.len() - 1);
            *term =
                context.middle_term(&f[first..=last], &mirrored[degree - last..=degree - first]);
        }
        f.copy_from_slice(&half[..f.len()]);
    }
}

/// With `q = e(x²) + x·o(x²)`, and `p` split likewise, every product has half the length.
fn step<E: Element>(
    context: &mut impl PolyOps<E>,
    domain: &Domain<E>,
    [p, q]: [&mut [E]; 2],
    parity: usize,
    spare: &mut [E],
) -> Result<(), Error> {
    let (q_spare, p_spare) = spare.split_at_mut(q.len() + 1);
    let [even, odd] = unzip(q_spare, q);
    let e = domain.forward(context, even)?;
    let o = domain.forward(context, &odd[1..])?;
    let shifted_o = domain.forward(context, odd)?;
    let [even, odd] = unzip(p_spare, p);
    let p_even = domain.forward(context, even)?;
    let p_odd = domain.forward(context, &odd[1..])?;

    let terms = if parity == 0 {
        [(Sign::Plus, &p_even, &e), (Sign::Minus, &p_odd, &shifted_o)]
    } else {
        [(Sign::Plus, &p_odd, &e), (Sign::Minus, &p_even, &o)]
    };
    domain.sum(context, p, 0, &terms)?;
    domain.sum(
        context,
        q,
        0,
        &[(Sign::Plus, &e, &e), (Sign::Minus, &o, &shifted_o)],
    )?;
    if domain.len() < q.len() {
        // The leading coefficient has wrapped onto the constant term, which is always 1.
        q[domain.len()] = context.sub(q[0], E::ONE);
        q[0] = E::ONE;
    }
    Ok(())
}

/// The even coefficients of `f`, and the odd ones after a zero.
fn unzip<'a, E: Element>(spare: &'a mut [E], f: &[E]) -> [&'a [E]; 2] {
    let (even, odd) = spare[..=f.len()].split_at_mut(f.len().div_ceil(2));
    let (pairs, last) = f.as_chunks::<2>();
    odd[0] = E::ZERO;
    for ((x, y), pair) in even.iter_mut().zip(&mut odd[1..]).zip(pairs) {
        [*x, *y] = *pair;
    }
    even[pairs.len()..].copy_from_slice(last);
    [even, odd]
}
