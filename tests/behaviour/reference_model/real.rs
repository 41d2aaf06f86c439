//! The same script, played on a real mock.

use super::model::{Answer, Caller, Expectation, Model, Outcome, Placement, Step, REAL};
use futures::FutureExt;
use mockgen::doubles::{Captured, Property};
use mockgen::{automock, matching, predicate, Sequence};
use std::panic::{catch_unwind, AssertUnwindSafe};

#[automock]
pub trait Subject {
    async fn call(&self, _key: u32) -> u32 {
        REAL
    }
}

pub struct Real {
    pub mock: MockSubject,
    pub sequence: Sequence,
    pub stored: Property<u32>,
    pub inspected: Property<Vec<(usize, u32)>>,
    pub captures: Vec<(usize, Captured<u32>)>,
}

impl Real {
    pub fn add(&mut self, expectation: &Expectation) {
        let &Expectation { id, limit, ref steps, placement, is_ordered, is_observed, asserts } =
            expectation;
        let builder = self.mock.expect_call();
        match (limit, id % 3) {
            (4, _) => &mut *builder,
            (_, 0) => builder.with(predicate::lt(limit)),
            (_, 1) => builder.with(matching!(key if *key < limit)),
            _ => builder.withf(move |key| *key < limit),
        };
        match placement {
            Placement::Last => &mut *builder,
            Placement::Overriding => builder.overriding(),
            Placement::Replacing => builder.replacing(),
        };
        for (index, &Step { answer, value, times, stores, .. }) in steps.iter().enumerate() {
            if index > 0 {
                builder.then();
            }
            match times {
                None => &mut *builder,
                Some((0, 0)) => builder.never(),
                Some((1, 1)) => builder.once(),
                Some((min, max)) => builder.times(min as usize..=max as usize),
            };
            if stores {
                builder.store_in(&self.stored);
            }
            match answer {
                Answer::Const => builder.return_const(value),
                Answer::Closure => builder.returning(move |key| value + key),
                Answer::SingleThreaded => builder.returning_st(move |key| value + key),
                Answer::Concurrent => builder.returning_concurrent(move |key| value + key),
                Answer::Async => builder.returning_async(move |key| async move { value + key }),
                Answer::FromProperty => builder.return_from(&self.stored),
                Answer::Once => builder.return_once(move |key| value + key),
                Answer::Each(count) => builder.return_each(value..value + count),
                Answer::Default => builder.return_default(),
                Answer::Real => builder.call_real(),
                Answer::Pending => builder.return_pending(),
                Answer::Panicking => builder.panicking("scripted"),
            };
        }
        if is_ordered {
            builder.in_sequence(&mut self.sequence);
        }
        if asserts {
            builder.inspect(|key| assert_ne!(*key, 0));
        }
        if !is_observed {
            return;
        }
        let inspected = self.inspected.clone();
        builder.inspect(move |key| inspected.update(|calls| calls.push((id, *key))));
        self.captures.push((id, builder.capture(|key| *key)));
    }

    /// A method whose history is full takes a shorter way through the engine.
    pub fn fill_history(&mut self, model: &mut Model) {
        const CALLS: u32 = 40;
        let step = Step { answer: Answer::Const, value: 0, times: None, stores: false, calls: 0 };
        let filler = Expectation {
            id: 0,
            limit: 4,
            steps: vec![Step { times: Some((CALLS, CALLS)), ..step }],
            placement: Placement::Overriding,
            is_ordered: false,
            is_observed: false,
            asserts: false,
        };
        self.add(&filler);
        model.add(filler);
        (0..CALLS).for_each(|_| {
            assert_eq!(self.call(0, Caller::Test), model.call(0, Caller::Test, false))
        });
    }

    /// Adds a step of another mock to the sequence, and drops that mock.
    pub fn break_sequence(&mut self) {
        MockSubject::new().expect_call().once().in_sequence(&mut self.sequence);
    }

    /// Makes a call, and swallows its panic.
    pub fn try_call(&self, key: u32, caller: Caller) -> std::thread::Result<Option<u32>> {
        let share = self.mock.share();
        match caller {
            Caller::Test => catch_unwind(AssertUnwindSafe(|| self.mock.call(key).now_or_never())),
            Caller::Worker => std::thread::spawn(move || share.call(key).now_or_never()).join(),
        }
    }

    pub fn call(&self, key: u32, caller: Caller) -> Outcome {
        match (self.try_call(key, caller), self.mock.control().take_failures().len()) {
            (Ok(value), 0) => value.map_or(Outcome::Pending, Outcome::Value),
            (Err(_), 0) => Outcome::Panic,
            (Err(_), 1) => Outcome::Failure,
            (outcome, count) => panic!("{outcome:?} with {count} failures"),
        }
    }
}
