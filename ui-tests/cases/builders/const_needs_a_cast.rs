use mockgen::automock;

#[automock(inject)]
pub trait Inner: Send + Sync {
    fn n(&self) -> u8;
}

#[automock]
pub trait Port {
    fn f(&self) -> std::sync::Arc<dyn Inner>;
}

fn main() {
    let mut port = MockPort::new();
    port.expect_f().return_const(std::sync::Arc::new(MockInner::loose()));
    assert_eq!(port.f().n(), 0);
}
