use mockgen::automock;

#[automock]
pub trait Port {
    fn f(&self) -> std::io::Result<Option<String>>;
}

fn main() {
    let mut port = MockPort::new();
    port.expect_f().return_ok(Some("a"));
    assert_eq!(port.f().unwrap().as_deref(), Some("a"));
}
