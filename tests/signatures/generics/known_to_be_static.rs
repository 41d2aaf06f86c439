//! A type that holds no borrow is not taken for one that does.
use mockgen::*;
use serde::{de::DeserializeOwned, Deserialize};
use std::{borrow::Cow, fmt::Debug, sync::Arc};

#[automock]
pub trait Client {
    fn get<T: DeserializeOwned>(&self) -> T;
}

#[rustversion::attr(before(1.91), should_panic(expected = "Rust 1.91 or later"))]
#[tokio::test]
async fn a_type_declared_in_an_async_test_takes_a_closure() {
    #[derive(Deserialize)]
    struct User {
        age: u8,
    }

    let mut client = MockClient::new();
    client.expect_get::<User>().returning(|| User { age: 3 });
    assert_eq!(client.get::<User>().age, 3);
}

#[rustversion::attr(before(1.91), should_panic(expected = "Rust 1.91 or later"))]
#[tokio::test]
async fn a_container_of_a_type_declared_in_an_async_test_takes_a_closure() {
    #[derive(Deserialize)]
    struct User {
        age: u8,
    }

    let mut client = MockClient::new();
    client.expect_get::<Vec<User>>().returning(|| vec![User { age: 3 }]);
    assert_eq!(client.get::<Vec<User>>()[0].age, 3);
}

#[automock(record)]
trait Hub {
    fn attach(&self, peer: Arc<dyn Debug + Send + Sync>);
    fn label(&self, text: Cow<'static, str>);
    fn tag(&self, tag: Option<&'static str>);
}

#[test]
fn a_shared_object_is_recorded() {
    let (hub, peer) = (MockHub::loose(), Arc::new(1u8) as Arc<dyn Debug + Send + Sync>);
    hub.attach(peer.clone());
    hub.received_attach().withf(|seen| Arc::ptr_eq(seen, &peer)).once();
}

#[test]
fn a_static_cow_is_recorded() {
    let hub = MockHub::loose();
    hub.label("north".into());
    hub.received_label().withf(|text| text == "north").once();
}

#[test]
fn an_optional_static_reference_is_recorded() {
    let hub = MockHub::loose();
    hub.tag(Some("red"));
    hub.received_tag().withf(|tag| *tag == Some("red")).once();
}
