use mockgen::predicate::*;

#[mockgen::automock]
trait Repo {
    fn find<'a>(&self, name: Option<&'a str>);
}

fn main() {
    let mut repo = MockRepo::new();
    repo.expect_find().with(eq(Some("a")));
}
