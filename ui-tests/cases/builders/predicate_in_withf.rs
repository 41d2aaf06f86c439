use mockgen::predicate::*;

#[mockgen::automock]
trait Repo {
    fn find(&self, id: u64);
}

fn main() {
    let mut repo = MockRepo::new();
    repo.expect_find().withf(eq(1));
}
