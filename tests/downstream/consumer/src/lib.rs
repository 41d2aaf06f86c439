//! Uses another crate's mocks, without depending on mockgen itself.
#![cfg(test)]

use provider::store::{mock_clock, MockStore, Page, Store};
use provider::testing::{automock, doubles::Fixture, predicate::eq};
use provider::User;

#[automock(crate = provider::testing, extends(provider::store::Store))]
trait Admin: Store {
    fn ban(&self, user: &User) -> bool;
}

#[test]
fn exported_mocks_work_here() {
    let (mut fixture, version, now) =
        (Fixture::new(), MockStore::version_context(), mock_clock::now_context());
    fixture.mock::<MockStore>().expect_load().with(eq(1)).return_const(User(1));
    version.expect().return_const(2);
    now.expect().return_const(3u64);
    assert_eq!(fixture.build(|store: Box<dyn Store>| store.load(1)), Some(User(1)));
    assert_eq!((MockStore::version(), mock_clock::now()), (2, 3));
}

#[test]
fn a_supertrait_from_another_crate() {
    let mut admin = MockAdmin::new();
    admin.expect_list().returning(|page| vec![User(7); page.0]);
    admin.expect_ban().with(eq(User(7))).return_const(true);
    assert!(admin.ban(&admin.list(Page(1))[0]));
}

#[test]
fn a_provided_body_from_another_crate_calls_what_is_private_there() {
    let mut admin = MockAdmin::partial();
    admin.expect_list().returning(|page| vec![User(7); page.0]);
    assert_eq!(admin.first_page().len(), 25);
}
