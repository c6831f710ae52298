//! Table 15 beside FLINT.

use modsimd_benches::cases::poly::{PRIME, table_15};
use modsimd_benches::{Comparison, Contender, Goal};

use crate::flint::PolyMat;

pub(super) fn all() -> Vec<Comparison> {
    let goals = [(4, 6.0), (8, 9.0), (16, 13.0), (32, 15.0)];
    let with_goal = |table: Comparison, (size, ratio)| {
        table.goal_where(move |n| n == size, Goal::each(&["FLINT"], ratio))
    };
    let table = table_15::table().peer("FLINT", flint);
    vec![goals.into_iter().fold(table, with_goal)]
}

pub(crate) fn flint(n: usize) -> Contender {
    let [a, b] = table_15::operands(n).map(|x| PolyMat::new(n, n, x.entries(), PRIME.into()));
    let run = move |out: &mut PolyMat| out.set_mul(&a, &b);
    let out = PolyMat::new(n, n, table_15::touched_output(n).entries(), PRIME.into());
    Contender::new(out, run, |out| table_15::digest(&out.entries()))
}
