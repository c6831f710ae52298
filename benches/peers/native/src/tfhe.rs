//! tfhe-ntt.

use aligned_vec::AVec;
use tfhe_ntt::{prime32, prime64};

use crate::job::Job;
use crate::task::Task;

pub fn job(task: Task, prime: u64, a: &[u64], b: &[u64]) -> Option<Job> {
    // The two plans have the same methods and no common trait.
    macro_rules! job {
        ($plan:ty, $word:ty) => {{
            let plan = <$plan>::try_new(a.len(), prime as $word)?;
            let words = |x: &[u64]| AVec::<$word>::from_iter(64, x.iter().map(|&x| x as $word));
            let read = |out: &AVec<$word>| out.iter().map(|&x| x as u64).collect();
            let zeros = words(&vec![0; a.len()]);
            let (a, mut b) = (words(a), words(b));
            Some(match task {
                Task::TfheForward => Job::new(a, move |a| plan.fwd(a), read),
                Task::TfheInverse => Job::new(a, move |a| plan.inv(a), read),
                Task::TfheNormalize => Job::new(a, move |a| plan.normalize(a), read),
                Task::TfheMulNormalize => {
                    Job::new(a, move |a| plan.mul_assign_normalize(a, &b), read)
                }
                Task::TfheMulAccumulate => {
                    Job::new(zeros, move |out| plan.mul_accumulate(out, &a, &b), read)
                }
                Task::TfheNegacyclic => {
                    let run = move |a: &mut AVec<$word>| {
                        plan.fwd(a);
                        plan.fwd(&mut b);
                        plan.mul_assign_normalize(a, &b);
                        plan.inv(a);
                    };
                    Job::new(a, run, read)
                }
                _ => return None,
            })
        }};
    }
    match u32::try_from(prime) {
        Ok(_) => job!(prime32::Plan, u32),
        Err(_) => job!(prime64::Plan, u64),
    }
}
