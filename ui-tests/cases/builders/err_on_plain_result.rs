#[mockgen::automock]
pub trait Disk {
    fn size(&self) -> u64;
}

fn main() {
    MockDisk::new().expect_size().return_err("busy");
}
