//! Evaluation and interpolation at points.

use modsimd_simd::IntLane;

use crate::algorithms::engine::Engine;
use crate::algorithms::tree::Tree;
use crate::buffer::{copied, trim, trimmed, zeroed};
use crate::context::Context;
use crate::error::Error;
use crate::thresholds::{TREE_LEN, TREE_POINTS};

/// The values of `f` at `points`.
pub(crate) fn evaluate<W: IntLane>(
    engine: &mut Engine<W>,
    f: &[W],
    points: &[W],
) -> Result<Vec<W>, Error> {
    let f = trimmed(f);
    let mut values = zeroed(points.len())?;
    // A tree much larger than `f` would spend its upper levels on nothing.
    let group = f.len().max(TREE_LEN).next_power_of_two();
    for (values, points) in values.chunks_mut(group).zip(points.chunks(group)) {
        if f.len() < TREE_LEN || points.len() < TREE_POINTS {
            horner(&engine.context, values, f, points);
        } else {
            let tree = Tree::from_points(engine, points)?;
            values.copy_from_slice(&tree.remainders(engine, f)?);
        }
    }
    Ok(values)
}

/// Horner's rule at all the points at once, on `values` that start as zeros.
fn horner<W: IntLane>(context: &Context<W>, values: &mut [W], f: &[W], points: &[W]) {
    let modulus = context.modulus();
    for &coefficient in f.iter().rev() {
        context.base.slices.mul_assign(values, points);
        for value in values.iter_mut() {
            *value = modulus.add(*value, coefficient);
        }
    }
}

/// Lagrange's weights `1 / root'(point)`, for a tree of points.
pub(crate) fn weights<W: IntLane>(engine: &mut Engine<W>, tree: &Tree<W>) -> Result<Vec<W>, Error> {
    let modulus = engine.context.modulus();
    let mut derivative = copied(&tree.root[1..])?;
    let mut exponent = W::ZERO;
    for coefficient in &mut derivative {
        exponent = modulus.add(exponent, modulus.one());
        *coefficient = modulus.mul(*coefficient, exponent);
    }
    let values = tree.remainders(engine, &derivative)?;

    // One inversion serves all: 1/v[i] = (v[0]···v[i-1]) / (v[0]···v[i]).
    let (mut weights, mut product) = (derivative, modulus.one());
    for (weight, &value) in weights.iter_mut().zip(&values) {
        *weight = product;
        product = modulus.mul(product, value);
    }
    let Ok(mut inverse) = modulus.inv(product) else {
        return Err(blame(&engine.context, tree.negated_points(), &values));
    };
    for (weight, &value) in weights.iter_mut().zip(&values).rev() {
        *weight = modulus.mul(*weight, inverse);
        inverse = modulus.mul(inverse, value);
    }
    Ok(weights)
}

/// The polynomial of least degree with the given values, trimmed.
pub(crate) fn interpolate<W: IntLane>(
    engine: &mut Engine<W>,
    tree: &Tree<W>,
    weights: &[W],
    values: &[W],
) -> Result<Vec<W>, Error> {
    let mut numerators = copied(values)?;
    engine
        .context
        .base
        .slices
        .mul_assign(&mut numerators, weights);
    let mut result = tree.sum_fractions(engine, numerators)?;
    trim(&mut result);
    Ok(result)
}

/// Names two points whose difference has no inverse. `products[i]` is the product of the
/// differences between point `i` and the others, and one of these products has none.
#[cold]
fn blame<W: IntLane>(context: &Context<W>, points: &[W], products: &[W]) -> Error {
    let modulus = context.modulus();
    let is_bad = |x: W| modulus.inv(x).is_err();
    let first = products.iter().position(|&x| is_bad(x)).unwrap_or(0);
    let clashes = |&i: &usize| is_bad(modulus.sub(points[i], points[first]));
    let second = (first + 1..points.len()).find(clashes).unwrap_or(first);
    if points[first] == points[second] {
        Error::RepeatedPoint { first, second }
    } else {
        Error::DifferenceNotInvertible { first, second }
    }
}
