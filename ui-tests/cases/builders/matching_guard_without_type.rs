pub struct User {
    id: u64,
}

#[mockgen::automock]
trait Repo {
    fn find(&self, user: &User);
}

fn main() {
    let mut repo = MockRepo::new();
    repo.expect_find().with(mockgen::matching!(u if u.id == 1));
}
