//! The guard between a user's slices and a multiplier that the user chose.

use modsimd_fft::internal::all_or_nothing;
use modsimd_simd::IntLane;

use crate::error::Error;
use crate::part::Part;
use crate::words::context::{Context, Output};
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::prepared::Prepared;

/// Keeps the trait's promises to a multiplier: its operands are reduced, and it may leave anything in
/// its output when it fails. [`Auto`](crate::Auto) needs neither.
pub(crate) struct Shield<W: IntLane>(pub Box<dyn Multiplier<W>>);

impl<W: IntLane> Multiplier<W> for Shield<W> {
    /// Only algorithms call this, and their slices need no shield.
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        self.0.mul_into(out, a, b, context)
    }

    fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        context.with_reduced([a, b], &mut |[a, b], context| {
            guarded(&mut [&mut *out], context, &|out, context| {
                self.0.mul_part_into(out[0], part, a, b, context)
            })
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
        self.0.prepare(len, part, a_len, b, context)
    }

    /// The ring has reduced the entries, to learn their lengths.
    fn mul_matrices_into(
        &self,
        out: &mut [&mut [W]],
        part: Part,
        shape: [usize; 3],
        a: &[&[W]],
        b: &[&[W]],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        guarded(out, context, &|out, context| {
            self.0.mul_matrices_into(out, part, shape, a, b, context)
        })
    }
}

type Writer<'a, W> = dyn Fn(&mut [&mut [W]], &mut Context<W>) -> Result<(), Error> + 'a;

fn guarded<W: IntLane>(
    out: &mut [&mut [W]],
    context: &mut Context<W>,
    write: &Writer<W>,
) -> Result<(), Error> {
    if context.output == Output::Fresh {
        return write(out, context);
    }

    all_or_nothing(out, context.scratch, &mut |out, scratch| {
        write(
            out,
            &mut Context {
                output: Output::Fresh,
                scratch,
                ..*context
            },
        )
    })
}
