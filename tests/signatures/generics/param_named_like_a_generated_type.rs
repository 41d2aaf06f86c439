//! A type parameter may have the name of a type that the mock generates.

#[mockgen::automock]
trait Unpack<Context: 'static> {
    fn unpack(raw: u8, context: Context) -> u16;
}

#[test]
fn the_parameter_does_not_meet_a_generated_name() {
    let unpack = MockUnpack::<bool>::unpack_context();
    unpack.expect().returning(|raw, double| u16::from(raw) << u8::from(double));
    assert_eq!(MockUnpack::<bool>::unpack(4, true), 8);
}

#[mockgen::automock]
trait Judge<Expectation, Tag> {
    fn weigh<ExpectationGuard: 'static, Method: 'static>(
        hope: Expectation,
        guard: ExpectationGuard,
        by: Method,
    ) -> u8;
    fn label<Context>(&self, tag: Tag, context: Context) -> u8;
}

#[test]
fn nor_do_the_other_names() {
    let (weigh, mut judge) = (MockJudge::<u8, char>::weigh_context(), MockJudge::<u8, char>::new());
    weigh.expect::<u8, u8>().returning(|hope, guard, by| hope + guard + by);
    judge.expect_label::<u8>().returning(|_, context| context);
    assert_eq!((MockJudge::<u8, char>::weigh(1, 2u8, 3u8), judge.label('a', 4u8)), (6, 4));
}
