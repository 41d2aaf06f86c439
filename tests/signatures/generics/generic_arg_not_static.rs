//! A generic argument with no `'static` bound.
use mockgen::*;
use std::path::{Path, PathBuf};

#[automock]
pub trait Disk {
    fn size_of<P: AsRef<Path>>(&self, path: P) -> u64;
}

#[test]
fn matches_on_the_concrete_type() {
    let mut disk = MockDisk::new();
    disk.expect_size_of::<PathBuf>().withf(|path| path.ends_with("notes.txt")).return_const(512u64);
    assert_eq!(disk.size_of(PathBuf::from("home/notes.txt")), 512);
}
