//! An argument whose bound is named in `opaque(..)` needs no turbofish, and reaches closures as
//! `()`.

pub trait Runner<'c>: Send + Sized {
    type Db;
    fn run<Q: AsRef<str>>(self, query: Q) -> u64;
}

pub struct Link;
impl<'c> Runner<'c> for &'c mut Link {
    type Db = u8;
    fn run<Q: AsRef<str>>(self, _: Q) -> u64 {
        0
    }
}

#[mockgen::automock(opaque(Runner))]
trait Members {
    async fn name<'c, X: Runner<'c, Db = u8>>(&self, db: X, id: u32) -> Option<String>;
}

#[tokio::test]
async fn answers_by_id() {
    let mut members = MockMembers::new();
    members.expect_name().when(mockgen::args!(_, 2)).return_const(Some("bo".to_string()));
    assert_eq!(members.name(&mut Link, 2).await.as_deref(), Some("bo"));
}

#[mockgen::automock(extends(Members))]
trait Club: Members {
    fn close(&self);
}

#[tokio::test]
async fn a_mock_that_extends_the_trait_inherits_the_option() {
    let mut club = MockClub::new();
    club.expect_name().returning(|(), id| Some(id.to_string()));
    assert_eq!(club.name(&mut Link, 2).await.as_deref(), Some("2"));
}

#[test]
fn an_impl_trait_argument_is_opaque_too() {
    #[mockgen::automock(opaque(Runner))]
    trait Purge {
        fn purge<'c>(&self, db: impl Runner<'c>, days: u8) -> u8;
    }
    let mut purge = MockPurge::new();
    purge.expect_purge().returning(|(), days| days);
    assert_eq!(purge.purge(&mut Link, 3), 3);
}
