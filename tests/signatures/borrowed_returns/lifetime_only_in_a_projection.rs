//! A result may have a lifetime that the arguments have only inside an associated type.

trait Dialect: 'static {
    type Token<'t>;
}

struct Plain;
impl Dialect for Plain {
    type Token<'t> = &'t str;
}

#[mockgen::automock]
trait FromToken<'t, D: Dialect>: Sized {
    fn from_token(token: D::Token<'t>) -> Result<Self, usize>;
}

#[rustversion::attr(before(1.91), should_panic(expected = "Rust 1.91 or later"))]
#[test]
fn the_constructor_takes_a_closure() {
    let from_token = MockFromToken::<Plain>::from_token_context();
    from_token.expect().returning(|token| Err(token.len()));
    assert_eq!(MockFromToken::<Plain>::from_token("abc").err(), Some(3));
}

#[mockgen::automock]
trait Lexer<D: Dialect> {
    fn text<'t>(&self, token: D::Token<'t>) -> &'t str;
}

#[test]
fn a_method_returns_what_it_borrows_from_such_an_argument() {
    let mut lexer = MockLexer::<Plain>::new();
    lexer.expect_text().returning(|token| &token[1..]);
    assert_eq!(lexer.text(&String::from("abc")), "bc");
}
