//! The cases of `bench-tables` under criterion: `cargo bench -- "Table 11"`.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};

fn cases(criterion: &mut Criterion) {
    for benchmark in modsimd_benches::cases::all() {
        let mut group = criterion.benchmark_group(benchmark.heading());
        benchmark.for_each_cell(|row, column, setup| {
            let Some(mut contender) = setup() else { return };
            group.bench_function(BenchmarkId::new(row, column), |bencher| {
                bencher.iter_custom(|runs| Duration::from_secs_f64(contender.time(runs)));
            });
        });
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500));
    targets = cases
}
criterion_main!(benches);
