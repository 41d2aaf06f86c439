//! Supertraits from std, from other modules, and with parameters of their own.
use mockgen::*;
use std::collections::HashSet;
use std::error::Error;
use std::hash::Hash;
use std::io::{self, Read};

mod base {
    use mockgen::automock;

    #[derive(Debug, PartialEq)]
    pub struct Id(pub u8);

    #[automock]
    pub trait Named {
        fn name(&self) -> &str;
        fn shout(&self) -> String {
            self.name().to_uppercase()
        }
    }

    #[automock(type Error = String; extends(Named))]
    pub(crate) trait Entity<K: 'static>: Named {
        type Error;

        fn id(&self, key: K) -> Result<Id, Self::Error>;
        fn reset(&self) -> u8;
        fn share(&self) -> u8;
        fn table() -> &'static str;
    }
}

#[automock(extends(base::Entity<u16>), type Error = u8;)]
trait User: base::Entity<u16> {
    fn check(&self) -> Result<(), Self::Error>;
    fn reset(&self) -> u8;
}

#[test]
fn a_chain_of_supertraits_from_another_module() {
    use base::{Entity, Named};
    let (mut user, table) = (MockUser::partial(), MockUser::table_context());
    user.expect_name().return_const("ann".into());
    user.expect_id().returning(|key| Ok(base::Id(key as u8)));
    user.expect_check().return_const(Err(2));
    user.expect_reset().return_const(3);
    user.expect_entity_reset().return_const(4);
    user.expect_share().return_const(5);
    table.expect().return_const("users");
    assert_eq!(
        (user.shout(), user.id(1), user.check(), MockUser::table()),
        ("ANN".into(), Ok(base::Id(1)), Err(2), "users")
    );
    assert_eq!(
        (User::reset(&user), Entity::reset(&user), doubles::share(&user).share()),
        (3, 4, 5)
    );
}

mod imported {
    use super::base::Named;

    #[mockgen::automock(extends(Named))]
    pub trait Pet: Named {}

    #[test]
    fn an_imported_supertrait() {
        let mut pet = MockPet::new();
        pet.expect_name().return_const("rex".into());
        assert_eq!((&pet as &dyn Pet).name(), "rex");
    }
}

#[automock(extends(Clone, Ord, Hash, Error, Send, Default))]
trait Token: Clone + Ord + Hash + Error + Send + Default {}

#[test]
#[allow(clippy::mutable_key_type)]
fn handles_on_one_mock_are_equal() {
    fn distinct(tokens: [impl Token; 3]) -> usize {
        HashSet::from(tokens).len()
    }
    let token = MockToken::new();
    assert_eq!(
        (token.to_string(), token.cmp(&token.share())),
        ("MockToken".into(), std::cmp::Ordering::Equal)
    );
    assert_eq!(distinct([token.clone(), token, MockToken::new()]), 2);
}

#[automock(extends(Read, io::Write, Iterator<Item = u8>, AsRef<str>))]
trait Pipe: Read + io::Write + Iterator<Item = u8> + AsRef<str> {}

#[test]
fn std_traits_with_methods_get_expectations() {
    fn drive(mut pipe: impl Pipe) -> (usize, usize, Option<u8>, usize) {
        (pipe.read(&mut [0]).unwrap(), pipe.write(b"ab").unwrap(), pipe.next(), pipe.as_ref().len())
    }
    let mut pipe = MockPipe::new();
    pipe.expect_read().returning(|_| Ok(1));
    pipe.expect_write().returning(|buf| Ok(buf.len()));
    pipe.expect_next().return_const(3);
    pipe.expect_as_ref().return_const("four".into());
    assert_eq!(drive(pipe), (1, 2, Some(3), 4));
}

trait ErrorType {
    type Error;
}

#[automock]
trait Pin: ErrorType {
    fn set(&mut self) -> Result<(), Self::Error>;
    fn cloned(&self) -> Self
    where
        Self: Clone,
    {
        self.clone()
    }
}

impl ErrorType for MockPin {
    type Error = u8;
}

#[test]
fn a_hand_written_supertraits_type_and_a_bound_that_the_mock_does_not_meet() {
    let mut pin = MockPin::new();
    pin.expect_set().return_const(Err(1));
    assert_eq!(pin.set(), Err(1));
}

mock! {
    Value {}

    impl From<u8> for Value {
        fn from(value: u8) -> Self;
    }

    impl From<&str> for Value {
        fn from(value: &str) -> Self;
    }

    impl AsRef<str> for Value {
        fn as_ref(&self) -> &str;
    }

    impl AsRef<[u8]> for Value {
        fn as_ref(&self) -> &[u8];
    }

    impl std::fmt::Display for Value {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result;
    }

    impl std::fmt::Debug for Value {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result;
    }
}

#[test]
fn one_method_name_in_several_impls() {
    let from = MockValue::from_context();
    from.expect::<u8>().never();
    from.expect::<&str>().returning(|text| {
        let mut value = MockValue::new();
        value.expect_as_ref::<str>().return_const(text.into());
        value.expect_as_ref::<[u8]>().return_const(vec![1]);
        value.expect_display_fmt().returning(|f| f.write_str("shown"));
        value.expect_debug_fmt().returning(|f| f.write_str("debugged"));
        value
    });
    let value = MockValue::from(String::from("ab").as_str());
    assert_eq!((AsRef::<str>::as_ref(&value), AsRef::<[u8]>::as_ref(&value)), ("ab", &[1][..]));
    assert_eq!(format!("{value} {value:?}"), "shown debugged");
}
