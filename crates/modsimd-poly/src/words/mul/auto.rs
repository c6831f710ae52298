//! The default multiplier, which plans each product and runs its recipe.

use std::ptr;

use modsimd_core::Modulus;
use modsimd_fft::internal::{Primes, Second};
use modsimd_simd::{IntLane, Isa};

use crate::error::Error;
use crate::part::{Part, check_output, product_len};
use crate::tuning::Tuning;
use crate::words::context::Context;
use crate::words::costs::{Costs, Direct};
use crate::words::mul::entries;
use crate::words::mul::execute::run_transform;
use crate::words::mul::karatsuba::Karatsuba;
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::prepared::Prepared;
use crate::words::mul::recipe::{Plan, PolyRecipe};
use crate::words::mul::request::PolyRequest;
use crate::words::mul::schoolbook::{self, Schoolbook};
use crate::words::mul::{thin, wrapped};

/// The default multiplier, which serves every modulus and takes the fastest algorithm for each size.
///
/// It trims the operands first, so zeros at their ends cost next to nothing, and neither do
/// coefficients that do not affect the wanted part. Naming it in
/// [`Ring::with_multiplier`](crate::Ring::with_multiplier) gives the default ring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Auto;

impl Auto {
    /// The algorithm for a whole product of `a_len` by `b_len` coefficients.
    ///
    /// ```
    /// use modsimd_poly::{Plan, Auto, Isa, Modulus};
    ///
    /// let modulus = Modulus::new(1_000_000_007_u32).unwrap();
    /// assert_eq!(Auto::plan(modulus, Isa::best(), 3, 5000), Plan::Schoolbook);
    /// assert_eq!(Auto::plan(modulus, Isa::best(), 5000, 5000), Plan::Transform);
    /// ```
    pub fn plan<W: IntLane>(modulus: Modulus<W>, isa: Isa, a_len: usize, b_len: usize) -> Plan {
        let costs = Costs::new(modulus.max_residue().to_u64(), Tuning::of(isa.level()));
        match costs.direct(
            [a_len.max(b_len), a_len.min(b_len)],
            product_len(a_len, b_len),
        ) {
            Some(Direct::Schoolbook | Direct::Scaled | Direct::Dots) => Plan::Schoolbook,
            Some(Direct::Karatsuba(_)) => Plan::Karatsuba,
            None => Plan::Transform,
        }
    }
}

impl<W: IntLane> Multiplier<W> for Auto {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        check_output(out, a, b)?;
        self.mul_part_into(out, Part::From(0), a, b, context)
    }

    #[inline(never)]
    fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        mul_part(self, None, out, part, [a, b], context)
    }

    fn prepare(
        &self,
        _: usize,
        _: Part,
        a_len: usize,
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<Prepared<W>, Error> {
        Prepared::transformed(a_len, b, None, context)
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
        entries::mul(self, Primes::Auto, out, part, shape, [a, b], context)
    }

    fn is_auto(&self) -> bool {
        true
    }
}

/// States the request, plans it and runs the recipe. With `primes` that is always a transform.
///
/// The operands may be unreduced. Each algorithm takes its memory first, so a failure writes nothing.
#[inline(always)]
pub(super) fn mul_part<W: IntLane>(
    multiplier: &dyn Multiplier<W>,
    primes: Option<Primes>,
    out: &mut [W],
    part: Part,
    [a, b]: [&[W]; 2],
    context: &mut Context<W>,
) -> Result<(), Error> {
    let Part::From(start) = part else {
        let window: &wrapped::Window<W> = &|out, start, a, b, context| {
            multiplier.mul_part_into(out, Part::From(start), a, b, context)
        };
        return wrapped::mul(
            window,
            wrapped::CyclicTransforms::Allowed(primes),
            out,
            part,
            [a, b],
            context,
        );
    };
    let (request, zeros) = PolyRequest::new(out, start, a, b);
    // The recipe is matched in place, since moving it would cost as much as a short product.
    match PolyRecipe::new(&request, primes, context.base, context.scratch) {
        Ok(PolyRecipe::Nothing) => {}
        Ok(PolyRecipe::Direct(direct)) => run_direct(direct, request, context)?,
        Ok(PolyRecipe::Transform(ref recipe)) => {
            let PolyRequest {
                out, long, short, ..
            } = request;
            let second = if ptr::eq(long, short) {
                Second::Same
            } else {
                Second::Fresh(&short)
            };
            run_transform(recipe, out, long, second, context)?;
        }
        Err(error) => return Err(error),
    }
    zeros.clear();
    Ok(())
}

/// Unlike a transform, which reduces its input as it loads it, most of these need reduced operands.
#[inline(always)]
fn run_direct<W: IntLane>(
    direct: Direct,
    request: PolyRequest<W>,
    context: &mut Context<W>,
) -> Result<(), Error> {
    let base = context.base;
    if direct == Direct::Dots {
        thin::dots(request, base);
    } else if !(context.is_reduced
        || base.is_reduced(request.long) && base.is_reduced(request.short))
    {
        return reduce_and_run(direct, request, context);
    } else if let Direct::Karatsuba(from) = direct {
        return Karatsuba::new(from, Schoolbook).mul_into(
            request.out,
            request.long,
            request.short,
            context,
        );
    } else if direct == Direct::Scaled {
        thin::scaled(request, base);
    } else {
        schoolbook::mul(request, base);
    }
    Ok(())
}

#[inline(never)]
fn reduce_and_run<W: IntLane>(
    direct: Direct,
    request: PolyRequest<W>,
    context: &mut Context<W>,
) -> Result<(), Error> {
    let PolyRequest {
        out,
        start,
        long,
        short,
    } = request;
    context.with_reduced([long, short], &mut |[long, short], context| {
        run_direct(
            direct,
            PolyRequest {
                out,
                start,
                long,
                short,
            },
            context,
        )
    })
}
