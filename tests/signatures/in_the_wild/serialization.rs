//! serde's traits, which lean on associated types, `Self` and a lifetime that outlives the call.
use mockgen::*;
use std::fmt::{self, Display};

#[automock]
pub trait Serialize {
    fn serialize<S>(&self, serializer: S) -> Result<S::Ok, S::Error>
    where
        S: Serializer;
}

#[automock(type Ok = String; type Error = fmt::Error;)]
pub trait SerializeSeq {
    type Ok;
    type Error: std::error::Error;

    fn serialize_element<T>(&mut self, value: &T) -> Result<(), Self::Error>
    where
        T: ?Sized + Serialize;
    fn end(self) -> Result<Self::Ok, Self::Error>;
}

#[automock(type Ok = String; type Error = fmt::Error; type SerializeSeq = MockSerializeSeq;)]
pub trait Serializer: Sized {
    type Ok;
    type Error: std::error::Error;
    type SerializeSeq: SerializeSeq<Ok = Self::Ok, Error = Self::Error>;

    fn serialize_str(self, v: &str) -> Result<Self::Ok, Self::Error>;
    fn serialize_newtype_struct<T>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<Self::Ok, Self::Error>
    where
        T: ?Sized + Serialize;
    fn serialize_seq(self, len: Option<usize>) -> Result<Self::SerializeSeq, Self::Error>;
    fn collect_seq<I>(self, iter: I) -> Result<Self::Ok, Self::Error>
    where
        I: IntoIterator,
        <I as IntoIterator>::Item: Serialize,
    {
        let mut seq = self.serialize_seq(None)?;
        iter.into_iter().try_for_each(|item| seq.serialize_element(&item))?;
        seq.end()
    }
    fn collect_str<T>(self, value: &T) -> Result<Self::Ok, Self::Error>
    where
        T: ?Sized + Display,
    {
        self.serialize_str(&value.to_string())
    }
}

#[rustversion::attr(before(1.91), should_panic(expected = "Rust 1.91 or later"))]
#[test]
fn serializing() {
    let (mut value, mut serializer) = (MockSerialize::new(), MockSerializer::partial());
    value.expect_serialize::<MockSerializer>().returning(|serializer| serializer.collect_str(&7));
    serializer.expect_serialize_str().returning(|text| Ok(format!("'{text}'")));
    serializer.expect_serialize_seq().returning(|_| {
        let mut seq = MockSerializeSeq::new();
        seq.expect_serialize_element::<MockSerialize>().once().return_const(Ok(()));
        seq.expect_end().return_const(Ok("[..]".into()));
        Ok(seq)
    });
    assert_eq!(value.serialize(serializer.share()), Ok("'7'".into()));
    assert_eq!(serializer.collect_seq([value]), Ok("[..]".into()));
}

#[automock(type Value = usize;)]
pub trait Visitor<'de>: Sized {
    type Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result;
    fn visit_borrowed_str<E>(self, v: &'de str) -> Result<Self::Value, E>
    where
        E: std::error::Error;
    fn visit_some<D>(self, deserializer: D) -> Result<Self::Value, D::Error>
    where
        D: Deserializer<'de>;
}

#[automock(type Error = fmt::Error;)]
pub trait Deserializer<'de>: Sized {
    type Error: std::error::Error;

    fn deserialize_u8<V>(self, visitor: V) -> Result<V::Value, Self::Error>
    where
        V: Visitor<'de>;
    fn is_human_readable(&self) -> bool {
        true
    }
}

#[automock]
pub trait Deserialize<'de>: Sized {
    fn deserialize<D>(deserializer: D) -> Result<Self, D::Error>
    where
        D: Deserializer<'de>;
}

struct Length;

impl<'de> Visitor<'de> for Length {
    type Value = usize;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("text")
    }
    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<usize, E> {
        Ok(text.len())
    }
    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_u8(self)
    }
}

#[rustversion::attr(before(1.91), should_panic(expected = "Rust 1.91 or later"))]
#[test]
fn deserializing() {
    let input = String::from("abc");
    let (mut visitor, mut deserializer, deserialize) =
        (MockVisitor::new(), MockDeserializer::new(), MockDeserialize::deserialize_context());
    visitor.expect_visit_borrowed_str::<fmt::Error>().returning(|text| Ok(text.len()));
    deserializer
        .expect_deserialize_u8::<Length>()
        .returning(|visitor| visitor.visit_borrowed_str("ab"));
    deserialize.expect::<MockDeserializer>().panicking("asked");
    assert_eq!(visitor.visit_borrowed_str::<fmt::Error>(&input), Ok(3));
    assert_eq!(Length.visit_some(deserializer), Ok(2));
    assert!(
        std::panic::catch_unwind(|| MockDeserialize::deserialize(MockDeserializer::new())).is_err()
    );
}
