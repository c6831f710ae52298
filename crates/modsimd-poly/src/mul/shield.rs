//! What stands between a user's slices and a multiplier that the user chose.

use std::ptr;

use modsimd_fft::internal::all_or_nothing;
use modsimd_simd::IntLane;

use crate::context::{Call, Context, Output};
use crate::error::Error;
use crate::mul::multiplier::Multiplier;
use crate::mul::prepared::Prepared;
use crate::part::Part;

/// Gives a multiplier what the trait promises it: reduced operands, and an output that it may spoil.
/// [`Auto`](crate::Auto) needs neither.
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
        with_reduced([a, b], context, &mut |[a, b], context| {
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
type Reader<'a, W> = dyn FnMut([&[W]; 2], &mut Context<W>) -> Result<(), Error> + 'a;

fn guarded<W: IntLane>(
    out: &mut [&mut [W]],
    context: &mut Context<W>,
    write: &Writer<W>,
) -> Result<(), Error> {
    if context.call.output == Output::Fresh {
        return write(out, context);
    }
    let base = context.base;
    let call = Call {
        output: Output::Fresh,
        ..context.call
    };
    all_or_nothing(out, context.scratch, &mut |out, scratch| {
        write(
            out,
            &mut Context {
                base,
                call,
                scratch,
            },
        )
    })
}

/// Calls `body` on the operands, or on reduced copies of those that need it. A square stays one.
pub(super) fn with_reduced<W: IntLane>(
    [a, b]: [&[W]; 2],
    context: &mut Context<W>,
    body: &mut Reader<W>,
) -> Result<(), Error> {
    if context.call.is_reduced {
        return body([a, b], context);
    }
    let base = context.base;
    let call = Call {
        is_reduced: true,
        ..context.call
    };
    let is_square = ptr::eq(a, b);
    let copy_len = |x: &[W]| if base.is_reduced(x) { 0 } else { x.len() };
    let lens = [copy_len(a), if is_square { 0 } else { copy_len(b) }];
    let mut lease = context.scratch.lease(lens[0] + lens[1])?;
    let (copies, scratch) = lease.split();
    let (a_copy, b_copy) = copies.split_at_mut(lens[0]);
    let [a, b] = [(a, a_copy), (b, b_copy)].map(|(x, copy)| {
        if copy.is_empty() {
            return x;
        }
        base.slices.reduce_into(copy, x);
        copy
    });
    body(
        [a, if is_square { a } else { b }],
        &mut Context {
            base,
            call,
            scratch,
        },
    )
}
