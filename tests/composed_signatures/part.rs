//! A type, with the code that puts text into a value of it and gets that text out again.
//!
//! A container of two shares the text out between them, so any part carries exactly one text.

/// An expression with holes, spelt `$`.
#[derive(Clone)]
pub struct Template(String);

impl Template {
    pub fn new(code: impl Into<String>) -> Self {
        Self(code.into())
    }

    pub fn fill(&self, expression: &str) -> String {
        self.0.replace('$', expression)
    }
}

#[derive(Clone)]
pub struct Part {
    pub declared: String,
    /// From a `&str`, the value as a caller passes it or a closure returns it.
    pub make: Template,
    /// From a `&str`, the owned form that a mock keeps in order to lend the value.
    pub make_owned: Template,
    /// From a reference to the value, its text. An iterator or an `FnOnce` cannot be read so.
    pub peek: Option<Template>,
    /// From the value, its text.
    pub take: Template,
}

impl Part {
    /// A type that has the `text` method of `Carrier`.
    pub fn carrier(declared: impl Into<String>, make: &str) -> Self {
        Self::peekable(declared, make, "($).text()")
    }

    pub fn peekable(declared: impl Into<String>, make: &str, peek: &str) -> Self {
        let peek = Template::new(peek);
        let take = peek.fill("&$");
        Self { peek: Some(peek), ..Self::consumable(declared, make, &take) }
    }

    pub fn consumable(declared: impl Into<String>, make: &str, take: &str) -> Self {
        Self {
            declared: declared.into(),
            make: Template::new(make),
            make_owned: Template::new(make),
            peek: None,
            take: Template::new(take),
        }
    }

    pub fn string() -> Self {
        Self::carrier("String", "String::from($)")
    }

    pub fn owned_as(self, make_owned: &str) -> Self {
        Self { make_owned: Template::new(make_owned), ..self }
    }

    pub fn in_option(self) -> Self {
        self.in_single("Option<$>", "Some($)", "Option::as_ref($).unwrap()", "($).unwrap()")
    }

    pub fn in_ok(self) -> Self {
        let peek = "Result::as_ref($).unwrap()";
        self.in_single("Result<$, u8>", "Ok::<_, u8>($)", peek, "($).unwrap()")
    }

    pub fn in_err(self) -> Self {
        let peek = "Result::as_ref($).unwrap_err()";
        self.in_single("Result<u8, $>", "Err::<u8, _>($)", peek, "($).unwrap_err()")
    }

    /// Peeking goes through boxes and references by auto-deref.
    pub fn in_box(self) -> Self {
        self.in_single("Box<$>", "Box::new($)", "$", "(*$)")
    }

    /// `reference` is the start of the type, such as `&'a mut `.
    pub fn behind(self, reference: &str) -> Self {
        let borrow = if reference.contains("mut") { "&mut $" } else { "&$" };
        self.in_single(&format!("{reference}$"), borrow, "$", "$").only_peeked()
    }

    pub fn in_vec(self) -> Self {
        self.in_sequence("Vec<$>", "Vec::from([$])")
    }

    pub fn in_array(self) -> Self {
        self.in_sequence("[$; 2]", "[$]").only_peeked()
    }

    pub fn in_slice(self, reference: &str) -> Self {
        let make = if reference.contains("mut") {
            "&mut Vec::from([$])[..]"
        } else {
            "&Vec::from([$])[..]"
        };
        self.in_sequence(&format!("{reference}[$]"), make).only_peeked()
    }

    pub fn paired_with(self, other: Self) -> Self {
        let make = |first: &Template, second: &Template| {
            Template(format!("({}, {})", first.fill("head($)"), second.fill("tail($)")))
        };
        let read = |first: String, second: String| {
            Template(format!("(match $ {{ pair => [{first}, {second}].concat() }})"))
        };
        let peeks = self.peek.zip(other.peek);
        Self {
            declared: format!("({}, {})", self.declared, other.declared),
            make: make(&self.make, &other.make),
            make_owned: make(&self.make_owned, &other.make_owned),
            peek: peeks.map(|(first, second)| read(first.fill("&pair.0"), second.fill("&pair.1"))),
            take: read(self.take.fill("pair.0"), other.take.fill("pair.1")),
        }
    }

    fn in_single(self, declared: &str, make: &str, peek: &str, take: &str) -> Self {
        let make = |inner: &Template| Template(make.replace('$', &inner.0));
        Self {
            declared: declared.replace('$', &self.declared),
            make: make(&self.make),
            make_owned: make(&self.make_owned),
            peek: self.peek.map(|inner| Template(inner.fill(peek))),
            take: Template(self.take.fill(take)),
        }
    }

    fn in_sequence(self, declared: &str, make: &str) -> Self {
        let make = |item: &Template| {
            let items = format!("{}, {}", item.fill("head($)"), item.fill("tail($)"));
            Template(make.replace('$', &items))
        };
        let read = |iterate: &str, item: &Template| {
            let text = item.fill("item");
            Template(format!("($).{iterate}().map(|mut item| {text}).collect::<String>()"))
        };
        Self {
            declared: declared.replace('$', &self.declared),
            make: make(&self.make),
            make_owned: make(&self.make_owned),
            peek: self.peek.map(|item| read("iter", &item)),
            take: read("into_iter", &self.take),
        }
    }

    fn only_peeked(self) -> Self {
        let peek = self.peek.as_ref().expect("only what can be peeked at is borrowed");
        Self { take: Template(peek.fill("&$")), ..self }
    }
}
