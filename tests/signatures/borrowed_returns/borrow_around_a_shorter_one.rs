//! A result may borrow from the mock around something that lives less long than `'static`.

use mockgen::automock;

pub struct Entry<'a>(&'a str);
pub struct Scope<'s, 'n>(&'s [&'n str]);

#[automock]
trait Index {
    fn get<'a>(&self, key: &'a str) -> &Entry<'a>;
    fn find<'a>(&self, key: &'a str) -> Option<&Entry<'a>>;
    fn list<'a>(&self, key: &'a str) -> &[&'a str];
    fn scope<'a>(&self, key: &'a str) -> Scope<'_, 'a>;
}

#[test]
fn around_an_arguments_lifetime() {
    let (mut index, key) = (MockIndex::new(), String::from("oak"));
    index.expect_get().return_const(Entry("elm"));
    index.expect_find().returning(|_| Some(&Entry("fir")));
    index.expect_list().return_const(vec!["ash"]);
    index.expect_scope().returning(|_| Scope(&["yew"]));
    assert_eq!((index.get(&key).0, index.find(&key).unwrap().0), ("elm", "fir"));
    assert_eq!((index.list(&key), index.scope(&key).0), (&["ash"][..], &["yew"][..]));
}

#[automock]
trait Store<'m, T> {
    fn put<'a>(&self, name: &'a str, item: T) -> (&'a str, Option<&T>);
    fn items<'a>(&self, name: &'a str) -> (&'a str, std::slice::Iter<'_, T>);
    fn level<'a>(&self, name: &'a str) -> (&'a str, &'m u8);
    fn top<'a>(&self, name: &'a str) -> Result<&'a str, &&'m u8>;
    fn scope<'a>(&self, name: &'a str) -> Scope<'m, 'a>;
    fn last(&self) -> Option<&T>;
}

#[test]
fn around_a_parameter_of_the_mock_beside_a_borrowed_argument() {
    let text = String::from("oak");
    let mut store = MockStore::<&str>::new();
    store.expect_put().returning(|name, _| (name, None));
    store.expect_items().returning(|name| (name, [].iter()));
    store.expect_level().returning(|name| (name, &3));
    store.expect_top().returning(|name| Ok(name));
    assert_eq!(store.put(&text, &text), ("oak", None));
    assert_eq!((store.items(&text).0, store.level(&text)), ("oak", ("oak", &3)));
    assert_eq!(store.top(&text), Ok("oak"));
}

#[test]
fn counts_and_loose_mocks_take_a_short_lived_parameter() {
    let text = String::from("oak");
    let mut store = MockStore::<&str>::loose();
    store.expect_last().once();
    assert_eq!((store.last(), store.put(&text, &text)), (None, ("", None)));
}
