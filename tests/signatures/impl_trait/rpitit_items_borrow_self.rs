//! A returned `impl Iterator` whose items are elided mutable borrows of `self`.
use mockgen::*;

#[automock]
pub trait Mixer {
    fn faders(&mut self) -> impl Iterator<Item = &mut u8>;
}

#[test]
fn items_are_writable() {
    let mut mixer = MockMixer::new();
    mixer.expect_faders().returning(|| Box::new(vec![1u8, 2].leak().iter_mut()));
    let mut total = 0;
    for fader in mixer.faders() {
        *fader *= 10;
        total += *fader;
    }
    assert_eq!(total, 30);
}
