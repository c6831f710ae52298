//! Large products and long jobs on two threads beside one, and the products beside FLINT on two.
//!
//! Every thread is pinned to a core. Some kernels keep a process's short bursts on one core, and two
//! threads that only spin then gain nothing.

mod jobs;

use std::sync::LazyLock;
use std::thread;

use core_affinity::CoreId;
use modsimd_benches::cases::bigint::rows;
use modsimd_benches::cases::bigint::table_17::BITS;
use modsimd_benches::cases::poly::{PRIME, table_15};
use modsimd_benches::cases::products::{Call, Product};
use modsimd_benches::{Benchmark, Comparison, Contender, Goal, Unit};
use modsimd_bigint::Integers;
use modsimd_poly::Ring;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::{bigint, poly, products};
use crate::flint;

const ONE_THREAD: &str = "one thread";

#[derive(Clone, Copy)]
enum Threads {
    One,
    Two,
    /// Each core makes a whole product of its own, which shows what the shared memory allows.
    TwoApart,
}

/// Read before any thread is pinned.
static CORES: LazyLock<[usize; 2]> = LazyLock::new(|| {
    let cores = core_affinity::get_core_ids().unwrap_or_default();
    assert!(cores.len() >= 2, "these benchmarks need two cores");
    // Neighbouring numbers are sometimes the two halves of one core.
    [cores[0].id, cores[2.min(cores.len() - 1)].id]
});

pub(super) fn all() -> Vec<Benchmark> {
    // Every other benchmark is on one thread. The release's cases come second, and share the pool.
    if cfg!(not(released)) {
        let global = ThreadPoolBuilder::new().num_threads(1).build_global();
        global.expect("nothing has started the global pool");
    }

    let mut all = Vec::from(Product::ALL.map(product));
    all.extend([polynomial_matrices(), integer_matrices()]);
    all.extend(jobs::all());
    all.into_iter().map(Into::into).collect()
}

fn product(product: Product) -> Comparison {
    let ours = move |len, threads| match product.call(len) {
        Call::Narrow(call) => in_pool(threads, call, Vec::clone),
        Call::Wide(call) => in_pool(threads, call, Vec::clone),
    };
    let flint = move |len| products::with_flint(product, len);
    target(&product.name("threads"), &product.to_string(), ours, flint)
        .sizes(product.axis(), [1 << 20, 3 << 19, 1 << 21])
        .long_sizes([1 << 22, 1 << 23])
}

fn polynomial_matrices() -> Comparison {
    let ours = |n, threads| {
        let (ring, [a, b]) = (Ring::new(PRIME).unwrap(), table_15::operands(n));
        let call = move || ring.mul_matrices(&a, &b).unwrap();
        in_pool(threads, call, |product| table_15::digest(product.entries()))
    };
    target(
        "threads-table-15",
        "the matrices of Table 15",
        ours,
        poly::matrices::flint,
    )
    .sizes("n", [8])
    .long_sizes([16, 32])
}

fn integer_matrices() -> Comparison {
    let ours = |n, threads| {
        let [a, b] = rows::matrices(n, BITS);
        let call = move || {
            let (a, b) = (rows::entries(&a), rows::entries(&b));
            Integers::new().mul_matrices([n; 3], &a, &b).unwrap()
        };
        in_pool(threads, call, |product| rows::digest(product.entries()))
    };
    let flint = |n| bigint::matrices::flint(n, BITS);
    target("threads-table-17", "the matrices of Table 17", ours, flint)
        .sizes("n", [8])
        .long_sizes([16, 32])
}

/// `ours` takes a size.
fn target(
    name: &str,
    subject: &str,
    ours: impl Fn(usize, Threads) -> Contender + Copy + 'static,
    flint: impl Fn(usize) -> Contender + 'static,
) -> Comparison {
    beside_one_thread(name, subject, ours)
        .peer("FLINT, two threads", move |size| {
            flint(size).holding(flint::Threads::on(&*CORES))
        })
        .goal(Goal::mean(&[ONE_THREAD], 1.6))
}

fn beside_one_thread(
    name: &str,
    subject: &str,
    ours: impl Fn(usize, Threads) -> Contender + Copy + 'static,
) -> Comparison {
    Comparison::target(name, &format!("Two threads, {subject}"), Unit::Milliseconds)
        .one_call("two threads", move |size| ours(size, Threads::Two))
        .one_call(ONE_THREAD, move |size| ours(size, Threads::One))
        .one_call("each of two at once", move |size| {
            ours(size, Threads::TwoApart)
        })
}

fn in_pool<T: Send + 'static, W: Into<u128>>(
    threads: Threads,
    call: impl Fn() -> T + Sync + 'static,
    result: impl Fn(&T) -> Vec<W> + 'static,
) -> Contender {
    let (pool, other) = match threads {
        Threads::One => (pool_on(&CORES[..1]), None),
        Threads::Two => (pool_on(&*CORES), None),
        Threads::TwoApart => (pool_on(&CORES[..1]), Some(pool_on(&CORES[1..]))),
    };
    let products = 1 + usize::from(other.is_some());
    let run = move |last: &mut Option<T>| {
        *last = None;
        thread::scope(|scope| {
            if let Some(other) = &other {
                scope.spawn(|| other.install(&call));
            }
            *last = Some(pool.install(&call));
        });
    };
    Contender::new(None, run, move |last| result(last.as_ref().unwrap())).per(products)
}

fn pool_on(cores: &'static [usize]) -> ThreadPool {
    let pin = |index: usize| assert!(core_affinity::set_for_current(CoreId { id: cores[index] }));
    let builder = ThreadPoolBuilder::new().num_threads(cores.len());
    builder.start_handler(pin).build().unwrap()
}
