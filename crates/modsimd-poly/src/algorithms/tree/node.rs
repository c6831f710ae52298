//! The three products at one node of a subproduct tree, which share the transforms of its two children.
//!
//! The children are `x^m + a` and `x^n + b`. Each product here takes `a` and `b`, and then adds
//! what their leading ones contribute.

use crate::algorithms::domain::{Domain, Operand};
use crate::error::Error;
use crate::ops::{Element, PolyOps, Sign};
use crate::tuning::LEAST_SPECTRUM;

/// The domain for a node with these children. It may wrap at `m + n`.
pub(super) fn node_domain<E: Element>(
    context: &impl PolyOps<E>,
    [m, n]: [usize; 2],
) -> Result<Domain<E>, Error> {
    let (degree, shorter) = (m + n, m.min(n));
    if shorter < LEAST_SPECTRUM || (shorter <= 2 * LEAST_SPECTRUM && 4 * shorter < degree) {
        return Ok(Domain::uncached());
    }
    Domain::wrapped(context, [degree, degree - shorter], degree, 2)
}

/// The two children of a node.
pub(super) struct Node<'a, E: Element> {
    pub domain: &'a Domain<E>,
    pub children: [Operand<'a, E>; 2],
}

impl<E: Element> Node<'_, E> {
    /// The product of the children, without its leading 1.
    pub fn product(&self, context: &mut impl PolyOps<E>, out: &mut [E]) -> Result<(), Error> {
        let [a, b] = &self.children;
        self.domain.sum(context, out, 0, &[(Sign::Plus, a, b)])?;
        add_shifted(context, out, [a.coefficients, b.coefficients]);
        Ok(())
    }

    /// The children's fractions, end to end. Each is the node's fraction times the other child.
    pub fn split(
        &self,
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        fraction: &[E],
    ) -> Result<(), Error> {
        let [a, b] = &self.children;
        let (left, right) = out.split_at_mut(a.coefficients.len());
        let operand = self.domain.forward(context, fraction)?;
        for (out, other) in [(left, b), (right, a)] {
            let start = other.coefficients.len();
            self.domain
                .sum(context, out, start, &[(Sign::Plus, &operand, other)])?;
            context.add_assign(out, fraction);
        }
        Ok(())
    }

    /// The numerator of the sum of two fractions over the children. Theirs lie end to end.
    pub fn join(
        &self,
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        numerators: &[E],
    ) -> Result<(), Error> {
        let [a, b] = &self.children;
        let (left, right) = numerators.split_at(a.coefficients.len());
        let x = self.domain.forward(context, left)?;
        let y = self.domain.forward(context, right)?;
        self.domain
            .sum(context, out, 0, &[(Sign::Plus, &x, b), (Sign::Plus, &y, a)])?;
        add_shifted(context, out, [left, right]);
        Ok(())
    }
}

/// Adds `x^n · left + x^m · right`, where these have `m` and `n` coefficients.
fn add_shifted<E: Element>(context: &impl PolyOps<E>, out: &mut [E], [left, right]: [&[E]; 2]) {
    context.add_assign(&mut out[right.len()..], left);
    context.add_assign(&mut out[left.len()..], right);
}
