//! Every long operation polls its ring's `Stop`, and ends as soon as that says so.

use std::cell::Cell;

use modsimd_poly::{Coefficient, Error, Poly, ProductTree, QuotientRing, Ring, Schoolbook};
use modsimd_simd::internal::Stop;

use crate::oracle::{Oracle, P30, Random};

thread_local! {
    static POLLS: Cell<usize> = const { Cell::new(0) };
    static WORDS: Cell<usize> = const { Cell::new(0) };
    static LAST_POLL: Cell<usize> = const { Cell::new(usize::MAX) };
}

pub fn polling<W: Coefficient>(ring: Ring<W>) -> Ring<W> {
    ring.with_stop(Stop::new(|words| {
        POLLS.set(POLLS.get() + 1);
        WORDS.set(WORDS.get() + words);
        POLLS.get() >= LAST_POLL.get()
    }))
}

/// The result of `job` on a [`polling`] ring, and the sizes of its steps, summed.
pub fn work<T>(job: impl FnOnce() -> Result<T, Error>) -> (T, usize) {
    WORDS.set(0);
    (job().unwrap(), WORDS.get())
}

#[track_caller]
fn check<T>(job: impl Fn() -> Result<T, Error>) {
    POLLS.set(0);
    job().unwrap();
    let polls = POLLS.get();
    assert!(polls >= 3, "{polls} polls");
    for last in [1, polls / 2, polls] {
        POLLS.set(0);
        LAST_POLL.set(last);
        let error = job().err();
        LAST_POLL.set(usize::MAX);
        assert_eq!((error, POLLS.get()), (Some(Error::Stopped), last));
    }
}

#[test]
fn each_operation_can_be_stopped() {
    let (oracle, mut random) = (Oracle::new(P30), Random(1));
    let [mut a, mut b] = [1500, 700].map(|len| random.poly::<u32>(oracle, len));
    (a[0], b[0]) = (1, 0);
    let points: Vec<u32> = (0..700).collect();
    for ring in [oracle.ring(), oracle.ring().with_multiplier(Schoolbook)].map(polling) {
        check(|| ring.inv_series(&a, 1000));
        check(|| ring.div_series(&b, &a, 1000));
        check(|| ring.log_series(&a, 1000));
        check(|| ring.exp_series(&b, 1000));
        check(|| ring.sqrt_series(&a, 1000));
        check(|| ring.pow_series(&a, 1 << 20, 1000));
        check(|| ring.compose_series(&a, &b, 200));
        check(|| ring.compose(&a[..9], &b[..9]));
        check(|| ring.div_rem(&a, &b));
        check(|| ring.gcd(&a, &b));
        check(|| ring.extended_gcd(&a, &b));
        check(|| ring.resultant(&a, &b));
        check(|| ring.subresultants(&a[..50], &b[..50]));
        check(|| ring.principal_subresultants(&a, &b));
        check(|| ring.shortest_recurrence(&a));
        check(|| ring.recurrence_term(&a[..5], &b, &[1; 3]));
        check(|| ring.recurrence_term(&a[..200], &b, &[1 << 12]));
        check(|| ring.evaluate_many(&a, &points));
        check(|| ring.evaluate_many(&a[..5], &[7; 7000]));
        check(|| ring.interpolate(&points, &b));
        check(|| ring.roots(&a[..30]));
        check(|| ring.factor(&a[..30]));
        check(|| ring.factor_square_free(&ring.square(&a[..30])?));
        check(|| ring.is_irreducible(&a[..30]));

        let tree = ProductTree::from_moduli(&ring, &[&a[..300], &b[..200], &a[..9]]).unwrap();
        check(|| tree.remainders(&a));
        check(|| tree.clone().chinese_remainder(&[[1], [2], [3]]));
        let quotient = QuotientRing::new(&ring, &a[..300]).unwrap();
        check(|| quotient.pow(&b, &[99]));
        check(|| quotient.inv(&b));
        check(|| quotient.compose(&b[..99], &a));
        check(|| Poly::new(&ring, &b[..]).inv_mod(&Poly::new(&ring, &a[..])));
    }
    let ring = polling(Ring::new(1_u32 << 20).unwrap());
    let [a, b] = [&a[..60], &b[..50]].map(|f| [f, &[2]].concat());
    check(|| ring.resultant(&a, &b));
    check(|| ring.extended_gcd(&ring.add(&ring.mul(&a, &b)?, &[1])?, &a));
}
