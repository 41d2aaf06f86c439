#[mockgen::automock]
pub trait Disk {
    fn size(&self) -> impl std::future::Future<Output = u64>;
}

fn main() {
    MockDisk::new().expect_size().return_const("big");
}
