use super::framework::*;

pub struct Id(u8);

#[automock]
mod storage {
    use super::Id;

    pub type Size = u64;
    pub const BLOCK: Size = 512;

    pub fn size(_id: Id) -> Size {
        BLOCK
    }

    pub(super) fn wrap<T: 'static>(value: T) -> Option<T> {
        Some(value)
    }

    pub async fn sync(_id: super::Id) -> bool {
        true
    }

    pub fn names() -> impl Iterator<Item = u8> {
        0..1
    }

    fn private() {}
}

#[test]
fn module_functions() {
    let size: mock_storage::__size::Context = mock_storage::size_context();
    let (wrap, sync, names) = (mock_storage::wrap_context(), mock_storage::sync_context(), mock_storage::names_context());
    size.expect().once().returning(|id| u64::from(id.0) * mock_storage::BLOCK);
    wrap.expect::<u8>().return_const(None);
    sync.expect().return_const(false);
    names.expect().returning(|| Box::new(1..4));
    assert_eq!((mock_storage::size(Id(2)), mock_storage::wrap(1u8), mock_storage::names().count()), (1024, None, 3));
    assert!(!futures::executor::block_on(mock_storage::sync(Id(0))));

    mock_storage::checkpoint();
    size.expect().return_const(1u64);
    assert_eq!(mock_storage::size(Id(2)), 1);
}
