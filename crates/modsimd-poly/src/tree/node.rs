//! The three products at one node of a tree, which share the spectra of its two children.
//!
//! The children are `x^m + a` and `x^n + b`. Each product here takes `a` and `b`, and then adds
//! what their leading ones contribute.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::context::Context;
use crate::error::Error;
use crate::mul::spectra::{Domain, Spectrum};
use crate::part::Part;
use crate::tuning::LEAST_SPECTRUM;

/// The degrees of two children, and the domain for them. Most nodes of a level share both.
#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    lens: [usize; 2],
    domain: Option<Domain>,
}

impl Shape {
    pub fn new<W: IntLane>(context: &Context<W>, [a, b]: [&[W]; 2]) -> Result<Self, Error> {
        let degree = a.len() + b.len();
        let shorter = a.len().min(b.len());
        let is_plain =
            shorter < LEAST_SPECTRUM || (shorter <= 2 * LEAST_SPECTRUM && 4 * shorter < degree);
        let domain = || Domain::wrapped(context, [degree, degree - shorter], degree, 2);
        Ok(Self {
            lens: [a.len(), b.len()],
            domain: (!is_plain).then(domain).transpose()?,
        })
    }
}

/// The spectra of `a` and `b`, in a domain that may wrap at `m + n`.
#[derive(Clone, Debug)]
pub(super) struct Spectra<W: IntLane> {
    domain: Domain,
    a: Spectrum<W>,
    b: Spectrum<W>,
}

impl<W: IntLane> Spectra<W> {
    /// `None` if a child is so short that plain products are faster. `shape` spares the planning if
    /// it is that of these children.
    pub fn new(
        context: &mut Context<W>,
        [a, b]: [&[W]; 2],
        shape: &Shape,
    ) -> Result<Option<Self>, Error> {
        let domain = if shape.lens == [a.len(), b.len()] {
            shape.domain.clone()
        } else {
            Shape::new(context, [a, b])?.domain
        };
        let Some(domain) = domain else {
            return Ok(None);
        };
        Ok(Some(Self {
            a: domain.forward(context, a)?,
            b: domain.forward(context, b)?,
            domain,
        }))
    }
}

/// The two children of a node.
pub(super) struct Node<'a, W: IntLane> {
    pub children: [&'a [W]; 2],
    pub spectra: Option<&'a Spectra<W>>,
}

impl<W: IntLane> Node<'_, W> {
    /// The product of the children, without its leading 1.
    pub fn product(&self, context: &mut Context<W>, out: &mut [W]) -> Result<(), Error> {
        let [a, b] = self.children;
        match self.spectra {
            Some(kept) => kept
                .domain
                .sum(context, out, 0, &[(false, &kept.a, &kept.b)])?,
            None => context.mul_part(out, Part::From(0), a, b)?,
        }
        context.base.add_assign(&mut out[b.len()..], a);
        context.base.add_assign(&mut out[a.len()..], b);
        Ok(())
    }

    /// The children's fractions, end to end. Each is the node's fraction times the other child.
    pub fn split(
        &self,
        context: &mut Context<W>,
        out: &mut [W],
        fraction: &[W],
    ) -> Result<(), Error> {
        let [a, b] = self.children;
        let (left, right) = out.split_at_mut(a.len());
        if let Some(kept) = self.spectra {
            let fraction = kept.domain.forward(context, fraction)?;
            kept.domain
                .sum(context, left, b.len(), &[(false, &fraction, &kept.b)])?;
            kept.domain
                .sum(context, right, a.len(), &[(false, &fraction, &kept.a)])?;
        } else {
            context.mul_part(left, Part::From(b.len()), fraction, b)?;
            context.mul_part(right, Part::From(a.len()), fraction, a)?;
        }
        context.base.add_assign(left, fraction);
        context.base.add_assign(right, fraction);
        Ok(())
    }

    /// The numerator of the sum of two fractions over the children. Theirs lie end to end.
    pub fn join(
        &self,
        context: &mut Context<W>,
        out: &mut [W],
        numerators: &[W],
    ) -> Result<(), Error> {
        let [a, b] = self.children;
        let (left, right) = numerators.split_at(a.len());
        if let Some(kept) = self.spectra {
            let left = kept.domain.forward(context, left)?;
            let right = kept.domain.forward(context, right)?;
            let terms = [(false, &left, &kept.b), (false, &right, &kept.a)];
            kept.domain.sum(context, out, 0, &terms)?;
        } else {
            let mut term = zeroed(out.len())?;
            context.mul_part(out, Part::From(0), left, b)?;
            context.mul_part(&mut term, Part::From(0), right, a)?;
            context.base.add_assign(out, &term);
        }
        context.base.add_assign(&mut out[b.len()..], left);
        context.base.add_assign(&mut out[a.len()..], right);
        Ok(())
    }
}
