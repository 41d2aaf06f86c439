//! Traits in macros and functions, under conditions, and among names like mockgen's.
use mockgen::*;

macro_rules! service {
    ($vis:vis $name:ident { $($method:ident($arg:ty) -> $output:ty;)* } $provided:item) => {
        #[automock]
        $vis trait $name {
            $(fn $method(&self, input: $arg) -> $output;)*
            $provided
        }
    };
}

service! {
    pub Made { text(&str) -> &str; shown(&dyn std::fmt::Display) -> Option<&u8>; unit(u8) -> (); }
    fn provided(&self, input: u8) -> u8 { input + self.text("").len() as u8 }
}

macro_rules! whole {
    ($item:item) => {
        #[automock]
        $item
    };
}

whole!(
    trait Whole {
        fn get(&self) -> u8;
    }
);

#[test]
fn fragments_of_macro_rules() {
    let (mut made, mut whole) = (MockMade::partial(), MockWhole::new());
    made.expect_text().with(predicate::eq("")).return_const("ab".into());
    made.expect_shown().return_const(Some(1));
    made.expect_unit().once();
    whole.expect_get().return_const(2);
    made.unit(0);
    assert_eq!((made.provided(1), made.shown(&0), whole.get()), (3, Some(&1), 2));
}

#[test]
fn inside_a_function() {
    struct Local(u8);

    #[automock]
    trait Base {
        fn make() -> Local;
    }

    #[automock(extends(Base))]
    trait Inner: Base {
        fn get(&self, local: &Local) -> Local;
    }

    let (mut inner, make) = (MockInner::new(), MockInner::make_context());
    inner.expect_get().returning(|local| Local(local.0 + 1));
    make.expect().returning(|| Local(1));
    assert_eq!(inner.get(&MockInner::make()).0, 2);
}

#[automock(type Here = u8; type Gone = u8; const SIZE: usize = 2; name = Conditional)]
trait Switched {
    #[cfg(test)]
    type Here;
    #[cfg(any())]
    type Gone;
    #[cfg(any())]
    type GoneAndUnset;
    const SIZE: usize;

    fn take(&self, #[cfg(any())] gone: Undefined, #[cfg(test)] here: u8, always: u8) -> Self::Here;
    #[cfg_attr(test, cfg(any()))]
    fn gone(&self) -> Undefined;
    #[cfg(any())]
    fn gone_static() -> Undefined;
}

#[test]
fn conditions_on_anything() {
    let mut mock = Conditional::new();
    mock.expect_take().returning(|here, always| here + always);
    assert_eq!((mock.take(1, 2), Conditional::SIZE), (3, 2));
}

mod namesakes {
    pub struct Expectation(pub u8);
    pub struct Context(pub u8);
    pub struct Method(pub u8);
    pub struct Sequence;
    pub struct Box;
    pub struct Option;
    pub struct Result;
    pub struct Path(pub u8);

    #[mockgen::automock]
    #[allow(clippy::wrong_self_convention, clippy::new_ret_no_self)]
    pub trait Mock<F, R> {
        fn new(&self, expectation: Expectation, ticket: Context, result: Method) -> Expectation;
        fn loose(&self, mock: Sequence, default: Box, value: Option) -> Result;
        fn control(&self, f: F) -> R;
        fn checkpoint(&self) -> &Path;
    }

    #[mockgen::automock]
    pub trait MockMethods {}

    #[test]
    fn the_users_names_win() {
        let mut mock: MockMock<u8, u8> = mockgen::doubles::new();
        mock.expect_new().returning(|a, b, c| Expectation(a.0 + b.0 + c.0));
        mock.expect_control().returning(|f| f);
        mock.expect_checkpoint().return_const(Path(2));
        assert_eq!(
            (
                mock.new(Expectation(1), Context(2), Method(3)).0,
                mock.control(1),
                Mock::checkpoint(&mock).0
            ),
            (6, 1, 2)
        );
        mockgen::doubles::control(&mock).verify();
    }
}

pub struct Buffer<'a, T>(&'a [T]);

#[automock]
impl<T> Buffer<'_, T> {
    pub const fn len(&self) -> usize {
        self.0.len()
    }
}

pub struct Wrapper<T>(T);

#[automock]
impl Wrapper<u8> {
    pub fn get(&self) -> u8 {
        self.0
    }
}

#[test]
fn impl_blocks_with_elided_or_concrete_arguments() {
    let (mut buffer, mut wrapper) = (MockBuffer::<u8>::new(), MockWrapper::new());
    buffer.expect_len().return_const(1usize);
    wrapper.expect_get().return_const(2);
    assert_eq!((buffer.len(), wrapper.get()), (1, 2));
}

pub struct Block;

#[automock]
impl Block {
    pub const SIZE: usize = 2;

    pub fn pad(&self, _: [u8; Self::SIZE]) -> [u8; Self::SIZE * 2] {
        [0; 4]
    }
}

#[test]
fn an_associated_const_as_a_length() {
    let mut block = MockBlock::new();
    block.expect_pad().returning(|[a, b]| [a, b, b, a]);
    assert_eq!(block.pad([1, 2]), [1, 2, 2, 1]);
}
