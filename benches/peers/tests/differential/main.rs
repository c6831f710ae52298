//! The first seeds of every differential check, and the tests that need a peer's own types.

#[cfg(feature = "bigint")]
mod interop;

use modsimd_peers::differential::{self, BATCH, Class, Draw};

fn assert_passes(class: Class, seeds: impl Iterator<Item = u64> + Clone) {
    let first_failure = |check| {
        seeds
            .clone()
            .find_map(|seed| differential::run(check, class, seed).err())
    };
    let failures: Vec<String> = differential::all()
        .into_iter()
        .filter_map(first_failure)
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_check_passes_its_first_long_cases() {
    assert_passes(Class::Long, 0..300);
}

#[test]
fn every_check_passes_short_cases_of_its_first_batches() {
    assert_passes(Class::Short, (0..32 * BATCH).step_by(16));
}

#[test]
fn every_check_has_a_weight_and_can_be_selected_alone() {
    for (name, weight, _) in differential::all() {
        assert!((1..=BATCH).contains(&weight), "{name}");
        let full_name = format!("short/{name}");
        let selected = differential::select(Class::Short, &full_name);
        assert!(matches!(selected[..], [(only, ..)] if only == name));
        assert!(differential::select(Class::Long, &full_name).is_empty());
    }
}

#[test]
fn a_class_can_be_selected_alone() {
    let count = |class| differential::select(class, "long").len();
    assert_eq!(Class::ALL.map(count), [0, differential::all().len()]);
}

#[test]
fn a_short_case_does_not_depend_on_those_before_it() {
    let prime = |seed| Draw::new(Class::Short, seed).prime(64);
    let seeds = || (0..4 * BATCH).step_by(100).collect::<Vec<_>>().into_iter();
    let mut backwards: Vec<u64> = seeds().rev().map(prime).collect();
    backwards.reverse();
    assert_eq!(seeds().map(prime).collect::<Vec<_>>(), backwards);
}

#[test]
fn a_failing_check_names_its_class_and_seed() {
    let check = |_: &mut _| differential::assert_same(&[1, 2], &[1, 3], "on purpose");
    let error = differential::run(("wrong", 1, check), Class::Short, 17).unwrap_err();
    assert!(error.contains("--check short/wrong --seed 17"));
}
