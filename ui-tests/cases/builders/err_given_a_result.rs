#[mockgen::automock]
pub trait Disk {
    fn size(&self) -> Result<u64, String>;
}

fn main() {
    MockDisk::new().expect_size().return_err(Err("busy"));
}
