#[mockgen::automock(as_async(
    size, // mistake
    fecth, // mistake
))]
pub trait Store {
    fn size(&self) -> u8;
    fn fetch(&self) -> impl std::future::Future<Output = u8>;
}

fn main() {}
