//! `#[concretize]` may stand on a method with no type parameter, as it may in mockall.

#[async_trait::async_trait]
trait Plans {
    async fn search(&self, text: Option<&str>) -> u8;
}

mockgen::mock! {
    Repo {}
    #[async_trait::async_trait]
    impl Plans for Repo { #[mockgen::concretize] async fn search(&self, text: Option<&str>) -> u8; }
}

#[tokio::test]
async fn it_changes_nothing() {
    let mut repo = MockRepo::new();
    repo.expect_search().withf(|text| text.is_some()).returning(|text| text.unwrap().len() as u8);
    assert_eq!(repo.search(Some("ab")).await, 2);
}
