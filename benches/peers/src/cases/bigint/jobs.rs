//! The targets beyond the product: division, roots, text, gcd, powers, and two whole computations.

#[allow(dead_code, reason = "only the computation is timed")]
#[path = "../../../../../crates/modsimd-bigint/examples/fibonacci.rs"]
mod fibonacci;
#[allow(dead_code, reason = "likewise")]
#[path = "../../../../../crates/modsimd-bigint/examples/pi.rs"]
mod pi;

use std::ffi::CString;

use modsimd_benches::{Benchmark, Comparison, Contender, Goal, Unit, input, sizes};
use modsimd_bigint::Integers;
use modsimd_simd::Isa;
use rug::integer::Order;
use rug::ops::Pow;
use rug::{Assign, Integer};

use crate::flint::Int;
use crate::gmp::{set_decimal, to_text};
use crate::native::{IntegerWork as Work, Job, Task};

const C_PEERS: &[&str] = &["FLINT", "GMP"];

pub(super) fn all() -> Vec<Benchmark> {
    let works = [
        (Work::DivRem, "div", "Division of 2n limbs by n", 2.3),
        (Work::SqrtRem, "sqrt", "Square root of 2n limbs", 3.5),
        (Work::ToDecimal, "print", "n limbs to decimal", 1.6),
        (Work::FromDecimal, "parse", "n limbs from decimal", 1.6),
        (Work::Gcd, "gcd", "GCD of two numbers of n limbs", 2.2),
        (Work::PowMod, "pow", "Exponentiation modulo n limbs", 1.6),
    ];
    let long = works.map(|(work, name, title, ratio)| {
        let exponents = if work == Work::PowMod {
            9..=13
        } else {
            12..=17
        };
        let name = format!("bigint-long-{name}");
        rows(Comparison::target(&name, title, Unit::Milliseconds), work)
            .sizes("n", sizes::lengths(exponents))
            .goal(Goal::mean(C_PEERS, ratio))
    });
    let short = works.map(|(work, name, title, _)| {
        let name = format!("bigint-small-{name}");
        let lens = [1, 2, 3].into_iter().chain(sizes::dense(2..=12, 2));
        rows(Comparison::target(&name, title, Unit::Microseconds), work)
            .peer("num-bigint", move |n| {
                (n <= 1 << 12).then(|| rust_peer(Task::NumBigint(work), work, n))
            })
            .sizes("n", lens)
            .goal(Goal::mean(C_PEERS, 0.7))
            .goal_where(|n| n >= 4, Goal::each(&["num-bigint"], 1.0))
    });
    let whole = [fibonacci_in_decimal(), digits_of_pi()];
    let all = long.into_iter().chain(short).chain(whole);
    let ten_times = works.map(|(work, name, title, _)| ten_times(work, name, title));
    all.chain(ten_times).map(Benchmark::from).collect()
}

fn ten_times(work: Work, name: &str, title: &str) -> Comparison {
    let exponents = if work == Work::PowMod {
        9..=13
    } else {
        12..=17
    };
    Comparison::target(
        &format!("bigint-ten-times-{name}"),
        title,
        Unit::Nanoseconds,
    )
    .sizes("n", sizes::powers(exponents))
    .ours("10n", move |n, isa| {
        ours(work, 10 * n, isa).per(10 * n).incomparable()
    })
    .ours("n", move |n, isa| ours(work, n, isa).per(n))
    .goal(Goal::each(&["n"], 10.0 / 16.0))
    .note("Times are per limb. A ratio of 10/16 means that 10n limbs cost 16 times as much.")
}

fn rows(comparison: Comparison, work: Work) -> Comparison {
    let comparison = comparison
        .ours("modsimd", move |n, isa| ours(work, n, isa))
        .peer("FLINT", move |n| flint(work, n))
        .peer("GMP", move |n| gmp(work, n))
        .peer("malachite", move |n| {
            rust_peer(Task::Malachite(work), work, n)
        })
        .note("FLINT and GMP write into preallocated results. The others allocate theirs.");
    if work != Work::PowMod {
        return comparison;
    }
    comparison.note(
        "The modulus is odd. The exponent has n limbs up to n = 32, then 1024 / n, and at least 2.",
    )
}

/// The two operands, and the exponent of a power. No top limb is full, as few real ones are.
fn operands(work: Work, n: usize) -> [Vec<u64>; 3] {
    let is_double = matches!(work, Work::DivRem | Work::SqrtRem);
    let a = input::integer(64 * if is_double { 2 * n } else { n } - 7, 1);
    let mut b = input::integer(64 * n - 5, 2);
    b[0] |= 1;
    [a, b, input::integer(64 * n.min((1024 / n).max(2)), 3)]
}

fn ours(work: Work, n: usize, isa: Isa) -> Contender {
    let integers = Integers::new().with_isa(isa);
    let [a, b, exponent] = operands(work, n);
    match work {
        Work::DivRem => returning_two(move || integers.div_rem(&a, &b).unwrap()),
        Work::SqrtRem => returning_two(move || integers.sqrt_rem(&a).unwrap()),
        Work::ToDecimal => returning_text(move || integers.to_str_radix(&a, 10).unwrap()),
        Work::FromDecimal => {
            let text = decimal(&a);
            Contender::returning(move || integers.from_str_radix(&text, 10).unwrap())
        }
        Work::Gcd => Contender::returning(move || integers.gcd(&a, &b).unwrap()),
        Work::PowMod => Contender::returning(move || integers.pow_mod(&a, &exponent, &b).unwrap()),
    }
}

fn flint(work: Work, n: usize) -> Contender {
    let limbs = operands(work, n);
    let [a, b, exponent] = limbs.each_ref().map(|limbs| Int::new(limbs));
    let out = [Int::new(&[]), Int::new(&[])];
    let result = |out: &[Int; 2]| out.iter().flat_map(Int::limbs).collect();
    match work {
        Work::DivRem => Contender::new(out, move |[q, r]| a.div_rem_into(&b, q, r), result),
        Work::SqrtRem => Contender::new(out, move |[s, r]| a.sqrt_rem_into(s, r), result),
        Work::ToDecimal => Contender::returning(move || a.decimal()),
        Work::FromDecimal => {
            let text = CString::new(decimal(&limbs[0])).unwrap();
            Contender::new(out, move |[x, _]| x.set_decimal(&text), result)
        }
        Work::Gcd => Contender::new(out, move |[g, _]| g.set_gcd(&a, &b), result),
        Work::PowMod => Contender::new(out, move |[x, _]| x.set_pow_mod(&a, &exponent, &b), result),
    }
}

fn gmp(work: Work, n: usize) -> Contender {
    let [a, b, exponent] = operands(work, n).map(|limbs| Integer::from_digits(&limbs, Order::Lsf));
    let out = (Integer::new(), Integer::new());
    let result = |(x, y): &(Integer, Integer)| [x.as_limbs(), y.as_limbs()].concat();
    match work {
        Work::DivRem => Contender::new(out, move |(q, r)| (q, r).assign(a.div_rem_ref(&b)), result),
        Work::SqrtRem => Contender::new(out, move |(s, r)| (s, r).assign(a.sqrt_rem_ref()), result),
        Work::ToDecimal => Contender::returning(move || to_text(&a, 10)),
        Work::FromDecimal => {
            let text = CString::new(to_text(&a, 10)).unwrap();
            Contender::new(out, move |(x, _)| set_decimal(x, &text), result)
        }
        Work::Gcd => Contender::new(out, move |(g, _)| g.assign(a.gcd_ref(&b)), result),
        Work::PowMod => {
            let run = move |(x, _): &mut (Integer, _)| {
                x.assign(a.pow_mod_ref(&exponent, &b).unwrap());
            };
            Contender::new(out, run, result)
        }
    }
}

fn rust_peer(task: Task, work: Work, n: usize) -> Contender {
    let [a, mut b, exponent] = operands(work, n);
    if work == Work::PowMod {
        b.extend(exponent);
    }
    Job::new(task, 0, &a, &b).unwrap().contender()
}

fn decimal(limbs: &[u64]) -> String {
    String::from_utf8(to_text(&Integer::from_digits(limbs, Order::Lsf), 10)).unwrap()
}

fn returning_two(mut call: impl FnMut() -> (Vec<u64>, Vec<u64>) + 'static) -> Contender {
    let run = move |last: &mut (Vec<u64>, Vec<u64>)| {
        // Freed first, as in a loop that drops each result.
        *last = Default::default();
        *last = call();
    };
    Contender::new(Default::default(), run, |(x, y)| [&x[..], y].concat())
}

fn returning_text(mut call: impl FnMut() -> String + 'static) -> Contender {
    Contender::returning(move || call().into_bytes())
}

fn fibonacci_in_decimal() -> Comparison {
    let title = "A Fibonacci number in decimal";
    Comparison::target("bigint-whole-fibonacci", title, Unit::Milliseconds)
        .sizes("index", [10_000_000])
        .one_call("modsimd", |n| {
            returning_text(move || {
                let number = fibonacci::fibonacci(n as u32).unwrap();
                modsimd_bigint::to_str_radix(&number, 10).unwrap()
            })
        })
        .peer("GMP", |n| {
            Contender::returning(move || to_text(&Integer::fibonacci(n as u32).into(), 10))
        })
        .goal(Goal::each(&["GMP"], 3.0))
        .note("Ours is the example `fibonacci`, by powers of a matrix. GMP has its own function.")
}

fn digits_of_pi() -> Comparison {
    Comparison::target("bigint-whole-pi", "Digits of π", Unit::Milliseconds)
        .sizes("digits", [1_000_000])
        .one_call("modsimd", |digits| {
            returning_text(move || pi::pi(digits as u32).unwrap())
        })
        .peer("GMP", |digits| {
            Contender::returning(move || pi_by_gmp(digits as u32))
        })
        .goal(Goal::each(&["GMP"], 3.0))
        .note("Ours is the example `pi`, on num-bigint values. GMP takes the same steps.")
}

fn pi_by_gmp(digits: u32) -> Vec<u8> {
    fn sum(start: u32, end: u32, needs_p: bool) -> [Integer; 3] {
        if end - start == 1 {
            let k = i128::from(start);
            if k == 0 {
                return [1, 1, 13_591_409].map(Integer::from);
            }
            let p = Integer::from(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1));
            let t = Integer::from(&p * (13_591_409 + 545_140_134 * k as i64));
            return [p, Integer::from(k.pow(3)) * (640_320_u64.pow(3) / 24), t];
        }
        let middle = start.midpoint(end);
        let [p, q, t] = sum(start, middle, true);
        let [right_p, right_q, right_t] = sum(middle, end, needs_p);
        let t = t * &right_q + right_t * &p;
        let p = if needs_p { p * right_p } else { Integer::new() };
        [p, q * right_q, t]
    }
    let precision = digits + 20;
    let [_, q, t] = sum(0, precision * 100 / 1418 + 2, false);
    let excess = q.significant_bits().saturating_sub(precision * 10 / 3 + 64);
    let root = (Integer::from(100).pow(precision) * 10_005_u32).sqrt();
    let scaled = (q >> excess) * 426_880_u32 * root / (t >> excess);
    let mut text = to_text(&scaled, 10);
    text.truncate(text.len() - 20);
    text
}
