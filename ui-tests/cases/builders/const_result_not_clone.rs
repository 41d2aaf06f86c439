#[mockgen::automock]
trait Repo {
    fn find(&self) -> std::io::Result<()>;
}

fn main() {
    let mut repo = MockRepo::new();
    repo.expect_find().return_const(Ok(()));
}
