//! A reference into the mock, to something that holds the trait's or the struct's own lifetime.
use futures::executor::block_on;
use mockgen::*;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Token<'t>(&'t str);

#[automock(type Word = &'t str;)]
pub trait Lexer<'t> {
    type Word;

    fn token(&self) -> &Token<'t>;
    fn words(&self) -> &[&'t str];
    fn word(&self) -> &Self::Word;
    fn ahead(&mut self) -> &Token<'t>;
    fn named<'s>(&'s self, skipped: usize) -> &'s Token<'t>;
    #[allow(async_fn_in_trait)]
    async fn later<'s>(&'s self) -> &'s Token<'t>
    where
        't: 's;
}

#[allow(dead_code)]
pub struct Cursor<'t, T>(Token<'t>, T);

#[automock]
#[allow(dead_code)]
impl<'t, T> Cursor<'t, T> {
    pub fn token(&self) -> &Token<'t> {
        &self.0
    }

    pub fn itself(&self) -> &Self {
        self
    }
}

/// Its lifetime is that of `source`, and so is not `'static`.
fn loose_over<'t, M: doubles::Mock + Lexer<'t>>(_source: &'t str) -> M {
    doubles::loose()
}

#[test]
fn a_constant_or_a_closures_value_is_lent() {
    let source = String::from("let x");
    let mut lexer: MockLexer<'_> = loose_over(&source);
    lexer.expect_token().return_const(Token("let"));
    lexer.expect_words().return_const(vec!["let", "x"]);
    lexer.expect_word().return_const("x");
    lexer.expect_ahead().returning(|| Token("="));
    lexer.expect_named().returning(|skipped| Token(&"abc"[skipped..]));
    lexer.expect_later().return_const(Token(";"));

    assert_eq!(lexer.token(), &Token("let"));
    assert_eq!(lexer.words(), ["let", "x"]);
    assert_eq!(*lexer.word(), "x");
    assert_eq!(lexer.ahead(), &Token("="));
    assert_eq!(lexer.named(1), &Token("bc"));
    assert_eq!(block_on(lexer.later()), &Token(";"));
}

#[test]
fn a_loose_mock_lends_a_default() {
    let source = String::from("let x");
    let lexer: MockLexer<'_> = loose_over(&source);
    assert_eq!(lexer.token(), &Token(""));
    assert!(lexer.words().is_empty());
}

#[test]
fn what_the_loan_holds_outlives_the_mock() {
    let mut cursor = MockCursor::<u8>::new();
    cursor.expect_token().return_const(Token("let"));
    cursor.expect_itself().once();
    let text = cursor.itself().token().0;
    drop(cursor);
    assert_eq!(text, "let");
}
