#[mockgen::automock]
trait Pantry {
    fn restocked<T: Default>(&self) -> impl std::future::Future<Output = T> + '_ {
        async { T::default() }
    }
}

fn main() {
    MockPantry::new().expect_restocked::<u8>();
}
