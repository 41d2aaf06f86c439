#[mockgen::automock]
trait Repo {
    async fn find(&self, name: &str) -> usize;
}

fn main() {
    let mut repo = MockRepo::new();
    repo.expect_find().returning_async(|name| async move { name.len() });
}
