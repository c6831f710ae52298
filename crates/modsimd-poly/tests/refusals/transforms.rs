//! The plans of `modsimd-fft`, and their calls.

use modsimd_fft::{
    Complex64, ComplexFft, CosetLde, Direction, Error, Isa, Ntt, NttRing, Order, Scratch, Split,
    SplitNtt,
};

use crate::{changes, returns, words};

const PRIME: u32 = 998_244_353;
const LEN: usize = 2048;

#[test]
fn plans_of_transforms() {
    let a = words::<u32>(LEN, 1);
    let ends = |ntt: Ntt<u32>| {
        let mut data: [u32; LEN] = a[..].try_into().unwrap();
        ntt.forward(&mut data).map(|()| data)
    };
    returns(|| ends(Ntt::new(PRIME, LEN)?));
    returns(|| ends(Ntt::negacyclic(PRIME, LEN)?));
    returns(|| ends(Ntt::new(PRIME, LEN)?.with_order(Order::Natural)?));
    returns(|| ends(Ntt::new(PRIME, LEN)?.with_isa(Isa::portable())?));
    let root = u128::from(Ntt::new(PRIME, LEN).unwrap().root());
    let cube = (root.pow(3) % u128::from(PRIME)) as u32;
    returns(|| ends(Ntt::new(PRIME, LEN)?.with_root(cube)?));
    let ntt = Ntt::new(PRIME, LEN).unwrap();
    returns(|| SplitNtt::new(&ntt, Split::SquareRoot).map(|split| split.width()));
}

#[test]
fn transforms() {
    let plans = [
        Ntt::new(PRIME, LEN),
        Ntt::new(PRIME, LEN - 300),
        Ntt::negacyclic(PRIME, LEN),
        Ntt::new(PRIME, LEN).and_then(|ntt| ntt.with_order(Order::Natural)),
    ];
    for ntt in plans.map(Result::unwrap) {
        let [one, three] = [1, 3].map(|count| words::<u32>(count * ntt.len(), 2));
        changes(&one, |data| ntt.forward(data));
        changes(&one, |data| ntt.inverse(data));
        for way in [Direction::Forward, Direction::Inverse] {
            changes(&one, |data| ntt.transform(way, data, &mut Scratch::new()));
            changes(&three, |data| {
                ntt.transform_many(way, data, &mut Scratch::new())
            });
            changes(&three, |data| {
                ntt.transform_vectors(way, data, 3, &mut Scratch::new())
            });
        }
    }
    let split = SplitNtt::new(&Ntt::new(PRIME, LEN).unwrap(), Split::SquareRoot).unwrap();
    let a = words::<u32>(LEN, 3);
    // Short transforms are gathered in the scratch.
    let short = Ntt::new(PRIME, 8).unwrap();
    changes(&a, |data| {
        short.transform_many(Direction::Forward, data, &mut Scratch::new())
    });
    changes(&a, |data| split.forward(data));
    changes(&a, |data| split.inverse(data));
    changes(&a, |data| {
        split.transform(Direction::Forward, data, &mut Scratch::new())
    });
}

#[test]
fn complex_transforms() {
    let point = |x: u32| Complex64::new((x >> 16).into(), (x & 0xffff).into());
    let a: Vec<_> = words(LEN, 4).into_iter().map(point).collect();
    returns(|| Ok::<_, Error>(ComplexFft::new(LEN)?.with_isa(Isa::portable())?.len()));
    let fft = ComplexFft::new(LEN).unwrap();
    changes(&a, |values| fft.forward(values));
    changes(&a, |values| fft.inverse(values));
    changes(&a, |values| {
        fft.transform(Direction::Forward, values, &mut Scratch::new())
    });
}

#[test]
fn extensions() {
    let (new, a) = (|| CosetLde::new(PRIME, 512, 4, 3), words::<u32>(3 * 512, 5));
    returns(|| new()?.with_isa(Isa::portable())?.extend(&a, 3));
    let lde = new().unwrap();
    for width in [1, 3] {
        let values = &a[..512 * width];
        returns(|| lde.extend(values, width));
        changes(&vec![9; 4 * values.len()], |out| {
            lde.extend_into(out, values, width, &mut Scratch::new())
        });
    }
}

#[test]
fn rings_and_spectra() {
    // The last prime has too few roots to split its ring into points.
    for (prime, len, is_cyclic) in [
        (PRIME, LEN, true),
        (PRIME, LEN, false),
        (12_289, 4096, false),
    ] {
        let new = || {
            if is_cyclic {
                NttRing::cyclic(prime, len)
            } else {
                NttRing::negacyclic(prime, len)
            }
        };
        let [a, b] = [6, 7].map(|seed| words::<u32>(len, seed));
        returns(|| new()?.with_isa(Isa::portable())?.mul(&a, &b));
        let ring = new().unwrap();
        let [x, y] = [&a, &b].map(|f| ring.forward(f).unwrap());
        returns(|| ring.mul(&a, &b));
        returns(|| ring.zero());
        returns(|| ring.forward(&a));
        returns(|| ring.inverse(&x));
        returns(|| ring.spectrum(&a));
        returns(|| ring.values(&x));
        changes(&a, |out| ring.mul_into(out, &a, &b, &mut Scratch::new()));
        changes(&a, |out| ring.inverse_into(out, &y, &mut Scratch::new()));
        changes(&x, |out| ring.forward_into(out, &b));
        changes(&x, |acc| ring.add_assign(acc, &y));
        changes(&x, |acc| ring.sub_assign(acc, &y));
        changes(&x, |acc| ring.mul_assign(acc, &y));
        changes(&x, |acc| ring.mul_add_assign(acc, &x, &y));
    }
}
