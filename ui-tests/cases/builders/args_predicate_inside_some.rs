use mockgen::{args, automock, predicate::gt};

#[automock]
pub trait Disk {
    fn seek(&self, to: Option<u64>);
}

fn main() {
    MockDisk::new().expect_seek().when(args!(Some(gt(2))));
}
