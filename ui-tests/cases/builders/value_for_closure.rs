#[mockgen::automock]
trait Repo {
    fn find(&self) -> usize;
}

fn main() {
    let mut repo = MockRepo::new();
    repo.expect_find().returning(3);
}
