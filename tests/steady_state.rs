//! A matched call keeps nothing, so memory stays flat. This counts allocations with its own
//! global allocator, which is why it is a program of its own.
use mockgen::{predicate::eq, *};

#[automock]
trait Cache {
    fn get(&self, key: &str) -> u32;
    fn name(&self) -> &str;
    fn slot(&mut self) -> &mut u32;
    fn fresh(&mut self) -> &mut Vec<u8>;
    fn size<T: 'static>(&self) -> usize;
    fn limit() -> u32;
    fn unarranged(&self) -> u32;
}

const WARM_UP: usize = 100;
const CALLS: usize = 10_000;

fn allocations(mut call: impl FnMut()) -> allocation_counter::AllocationInfo {
    (0..WARM_UP).for_each(|_| call());
    allocation_counter::measure(|| (0..CALLS).for_each(|_| call()))
}

#[test]
fn a_matched_call_keeps_nothing() {
    let (mut cache, limit) = (MockCache::loose(), MockCache::limit_context());
    cache.expect_get().with(eq("other")).return_const(0u32);
    cache.expect_get().withf(|key| key == "a").inspect(|_| ()).returning(|_| 1);
    cache.expect_name().return_const("name".into());
    cache.expect_slot().return_var(0);
    cache.expect_size::<u8>().return_each(0..);
    limit.expect().return_const(1u32);
    let counted = allocations(|| {
        *cache.slot() +=
            cache.get("a") + cache.name().len() as u32 + MockCache::limit() + cache.unarranged();
        cache.size::<u8>();
    });
    assert_eq!(counted.bytes_current, 0);
}

#[test]
fn handles_that_lend_one_value_in_turn_each_keep_it_once() {
    let mut cache = MockCache::new();
    cache.expect_name().return_const("name".into());
    let share = cache.share();
    assert_eq!(allocations(|| assert_eq!(cache.name(), share.name())).bytes_current, 0);
}

#[test]
fn a_fresh_value_lent_through_mut_is_freed_by_the_next_call() {
    let mut cache = MockCache::new();
    cache.expect_fresh().returning(|| vec![0; 100]);
    assert_eq!(allocations(|| cache.fresh().push(1)).bytes_current, 0);
}

#[test]
fn a_closure_whose_destructor_panics_is_freed() {
    struct Bomb([u8; 1000]);
    impl Drop for Bomb {
        fn drop(&mut self) {
            std::panic::resume_unwind(Box::new(self.0[0]));
        }
    }
    // A thread's first mock sets up what then stays for the thread.
    drop(MockCache::new());
    let counted = allocation_counter::measure(|| {
        let (mut cache, bomb) = (MockCache::new(), Bomb([0; 1000]));
        cache.expect_unarranged().returning(move || size_of_val(&bomb) as u32);
        assert!(std::panic::catch_unwind(|| cache.control().reset()).is_err());
    });
    assert_eq!(counted.bytes_current, 0);
}
