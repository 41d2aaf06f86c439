#[mockgen::automock]
trait Repo {
    fn find(&self, body: String);
}

fn main() {
    let mut repo = MockRepo::new();
    repo.expect_find().with(mockgen::matching!("a"));
}
