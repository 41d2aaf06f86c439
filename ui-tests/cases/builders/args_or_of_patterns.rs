use mockgen::{args, automock};

#[automock]
pub trait Disk {
    fn seek(&self, to: Option<u64>);
}

fn main() {
    MockDisk::new().expect_seek().when(args!(Some(_) | None));
}
