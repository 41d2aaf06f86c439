//! A key is said to fix a marker, though it leaves the marker's type argument out.
struct Put<T>(T);
struct Tag;

impl<T> mockgen::__private::MethodOf<(), ()> for Tag {
    type Method = Put<T>;
}

fn main() {}
