//! References to an unsized type of the user's own.
use mockgen::*;

#[repr(transparent)]
struct Strip([u8]);

fn leaked(bytes: Vec<u8>) -> &'static mut Strip {
    // SAFETY: `Strip` is a transparent wrapper of `[u8]`.
    unsafe { &mut *(Box::into_raw(bytes.into_boxed_slice()) as *mut Strip) }
}

#[automock]
trait Loom {
    fn spare(&mut self) -> &mut Strip;
    fn current(&self) -> &Strip;
    fn measure(&self, strip: &Strip) -> usize;
}

#[test]
fn a_mutable_result() {
    let mut loom = MockLoom::new();
    loom.expect_spare().returning(|| leaked(vec![1, 2, 3]));
    assert_eq!(loom.spare().0.len(), 3);
}

#[test]
fn a_shared_result() {
    let mut loom = MockLoom::new();
    loom.expect_current().returning(|| &*leaked(vec![1, 2]));
    assert_eq!(loom.current().0, [1, 2]);
}

#[test]
fn an_argument() {
    let mut loom = MockLoom::new();
    loom.expect_measure().withf(|strip| strip.0[0] == 1).returning(|strip| strip.0.len());
    assert_eq!(loom.measure(leaked(vec![1, 2])), 2);
}
