//! A peer's work with its state, whatever their types.

pub struct Job(Box<dyn Work>);

impl Job {
    pub fn new<S: 'static>(
        state: S,
        run: impl FnMut(&mut S) + 'static,
        result: impl Fn(&S) -> Vec<u64> + 'static,
    ) -> Self {
        Self(Box::new((state, run, result)))
    }

    pub fn run(&mut self) {
        self.0.run();
    }

    pub fn result(&self) -> Vec<u64> {
        self.0.result()
    }
}

trait Work {
    fn run(&mut self);
    fn result(&self) -> Vec<u64>;
}

impl<S, R: FnMut(&mut S), O: Fn(&S) -> Vec<u64>> Work for (S, R, O) {
    fn run(&mut self) {
        (self.1)(&mut self.0);
    }

    fn result(&self) -> Vec<u64> {
        (self.2)(&self.0)
    }
}
