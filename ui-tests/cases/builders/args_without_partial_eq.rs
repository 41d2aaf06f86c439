use mockgen::{args, automock};

#[derive(Debug)]
pub enum Kind {
    A,
    B,
}

#[automock]
pub trait Port {
    fn f(&self, kind: Kind);
}

fn main() {
    let mut port = MockPort::new();
    port.expect_f().when(args!(Kind::A));
}
