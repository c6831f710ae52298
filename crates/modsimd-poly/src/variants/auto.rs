//! The default multiplier.

use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa};

use crate::choice::single::{Costs, Plan};
use crate::context::Context;
use crate::error::Error;
use crate::layout::Job;
use crate::multiplier::{Multiplier, by_windows};
use crate::part::{Part, check_output, product_len};
use crate::prepared::Prepared;
use crate::transform::operands::Fields;
use crate::transform::single;
use crate::transform::spectrum::Spectrum;
use crate::variants::karatsuba::Karatsuba;
use crate::variants::matrices;
use crate::variants::schoolbook::Schoolbook;

/// The default multiplier, which serves every modulus and takes the fastest algorithm for each size.
///
/// It keeps the bound on working memory even where that costs time, which is for long operands in
/// `u8`. [`MultiPrime`](crate::MultiPrime) does not.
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
        let (len, part) = (product_len(a_len, b_len), Part::From(0));
        Costs::new(modulus.max_residue().to_u64(), isa.level()).choose(Job {
            len,
            part,
            a_len,
            b_len,
        })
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

    fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        let (job, costs) = (Job::new(out, part, a, b), &context.base.costs);
        if let Some(layout) = job.wrapping_layout()
            && costs.choose(job) == Plan::Transform
            && single::mul_wrapped(out, job, layout, [a, b], Fields::Cheapest, context)?
        {
            return Ok(());
        }
        by_windows(out, part, a, b, context, |window, context| {
            match costs.choose(Job::of_window(&window)) {
                Plan::Schoolbook => {
                    context.base.schoolbook(window);
                    Ok(())
                }
                Plan::Karatsuba => {
                    let karatsuba = Karatsuba::new(costs.karatsuba_from(), Schoolbook);
                    context.all_or_nothing(window.out, &|out, context| {
                        karatsuba.mul_into(out, window.long, window.short, context)
                    })
                }
                Plan::Transform => single::mul_window(window, Fields::Cheapest, context),
            }
        })
    }

    fn prepare(
        &self,
        len: usize,
        part: Part,
        a_len: usize,
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<Prepared<W>, Error> {
        let job = Job {
            len,
            part,
            a_len,
            b_len: b.len(),
        };
        let spectrum = match context.base.costs.choose(job) {
            Plan::Transform => Spectrum::new(job, b, Fields::Cheapest, context)?,
            _ => None,
        };
        Prepared::new(b, spectrum, context.modulus())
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
        matrices::mul(self, out, part, shape, [a, b], Fields::Cheapest, context)
    }
}
