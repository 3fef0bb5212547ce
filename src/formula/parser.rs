//! Reads formulas by recursive descent, and states the domain of each operation as a guard.
//!
//! ```text
//! any        = all { "or" all }
//! all        = comparison { "and" comparison }
//! comparison = sum { ("<=" | ">=") sum }
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/" | nothing, after a number) signed }
//! signed     = ("+" | "-") signed | primary [ "^" signed ]
//! primary    = number | name | function "(" sum { "," sum } ")" | "(" any ")"
//! ```

use std::cmp::Ordering;

use super::lexer::{Located, Token, tokenize};
use super::{Atom, Binary, Condition, Expr, FormulaError, FormulaProblem, Unary};
use crate::limits::MAX_NESTING;
use crate::num::{Fraction, Interval, Truth};

const NAMES: [&str; 9] = ["abs", "sqrt", "sin", "cos", "exp", "ln", "min", "max", "pi"];

/// Whole exponents stay far from overflow when differentiated.
const MAX_WHOLE_EXPONENT: u32 = 1 << 30;

/// An expression, and the inequalities that hold exactly where it is defined, inner ones first.
#[derive(Clone, Debug)]
pub struct Guarded {
    pub value: Expr,
    pub guards: Vec<Atom>,
}

/// Reads inequalities in x and y.
pub fn parse_condition(text: &str) -> Result<Condition, FormulaError> {
    parse(text, &["x", "y"], |parser| parser.any().and_then(|phrase| parser.as_condition(phrase)))
}

/// Reads an expression in the given variables.
pub fn parse_expression(text: &str, variables: &'static [&'static str]) -> Result<Guarded, FormulaError> {
    parse(text, variables, |parser| parser.value_of(Parser::sum))
}

/// Whether a formula in x and y could start with this word.
pub fn is_known_name(word: &str) -> bool {
    ["x", "y"].iter().chain(&NAMES).any(|name| name.eq_ignore_ascii_case(word))
}

fn parse<T>(
    text: &str,
    variables: &'static [&'static str],
    rule: impl FnOnce(&mut Parser) -> Result<T, Located>,
) -> Result<T, FormulaError> {
    let whole = tokenize(text).and_then(|tokens| {
        let mut parser = Parser { tokens, next: 0, depth: 0, variables };
        let parsed = rule(&mut parser)?;
        parser.expect(&Token::End, "an operator or the end")?;
        Ok(parsed)
    });
    whole.map_err(|(offset, problem)| FormulaError { text: text.to_owned(), offset, problem })
}

/// Parentheses may hold either kind, so the kind is checked where a phrase is used.
enum Phrase {
    Value(Guarded),
    Condition(Condition),
}

type Rule = fn(&mut Parser) -> Result<Phrase, Located>;

struct Parser {
    tokens: Vec<(usize, Token)>,
    next: usize,
    depth: usize,
    variables: &'static [&'static str],
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].1
    }

    fn offset(&self) -> usize {
        self.tokens[self.next].0
    }

    fn accept(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, token: &Token, wanted: &'static str) -> Result<(), Located> {
        if self.accept(token) { Ok(()) } else { Err((self.offset(), FormulaProblem::Expected(wanted))) }
    }

    fn as_condition(&self, phrase: Phrase) -> Result<Condition, Located> {
        match phrase {
            Phrase::Condition(condition) => Ok(condition),
            Phrase::Value(_) => Err((self.offset(), FormulaProblem::Expected("`<=` or `>=`"))),
        }
    }

    fn value_of(&mut self, rule: Rule) -> Result<Guarded, Located> {
        let start = self.offset();
        match rule(self)? {
            Phrase::Value(value) => Ok(value),
            Phrase::Condition(_) => Err((start, FormulaProblem::Expected("a value, not an inequality"))),
        }
    }

    fn any(&mut self) -> Result<Phrase, Located> {
        self.joined(&Token::Or, Self::all, Condition::Any)
    }

    fn all(&mut self) -> Result<Phrase, Located> {
        self.joined(&Token::And, Self::comparison, Condition::All)
    }

    fn joined(&mut self, word: &Token, part: Rule, join: fn(Vec<Condition>) -> Condition) -> Result<Phrase, Located> {
        let first = part(self)?;
        if self.peek() != word {
            return Ok(first);
        }
        let mut parts = vec![self.as_condition(first)?];
        while self.accept(word) {
            let next = part(self)?;
            parts.push(self.as_condition(next)?);
        }
        Ok(Phrase::Condition(join(parts)))
    }

    fn comparison(&mut self) -> Result<Phrase, Located> {
        let Guarded { value: mut left, guards: mut atoms } = match self.sum()? {
            Phrase::Value(value) if matches!(self.peek(), Token::AtMost | Token::AtLeast) => value,
            other => return Ok(other),
        };
        while matches!(self.peek(), Token::AtMost | Token::AtLeast) {
            let rising = *self.peek() == Token::AtMost;
            self.next += 1;
            let Guarded { value: right, guards } = self.value_of(Self::sum)?;
            atoms.extend(guards);
            atoms.push(if rising { Atom::at_most(left, right.clone()) } else { Atom::at_most(right.clone(), left) });
            left = right;
        }
        Ok(Phrase::Condition(Condition::All(atoms.into_iter().map(Condition::Atom).collect())))
    }

    fn sum(&mut self) -> Result<Phrase, Located> {
        let mut left = match self.product()? {
            Phrase::Value(value) => value,
            condition => return Ok(condition),
        };
        loop {
            let op = match self.peek() {
                Token::Plus => Binary::Add,
                Token::Minus => Binary::Sub,
                _ => return Ok(Phrase::Value(left)),
            };
            self.next += 1;
            left = left.binary(op, self.value_of(Self::product)?);
        }
    }

    fn product(&mut self) -> Result<Phrase, Located> {
        let mut left = match self.signed()? {
            Phrase::Value(value) => value,
            condition => return Ok(condition),
        };
        let mut op = Binary::Mul;
        loop {
            let follows_number = matches!(self.tokens[self.next - 1].1, Token::Number(_));
            if self.accept(&Token::Times) {
                op = Binary::Mul;
            } else if self.accept(&Token::Over) {
                op = Binary::Div;
            } else if !follows_number || !matches!(self.peek(), Token::Name(_) | Token::Open) {
                return Ok(Phrase::Value(left));
            } else if op == Binary::Div {
                return Err((self.offset(), FormulaProblem::Ambiguous));
            }
            let mut right = self.value_of(Self::signed)?;
            if op == Binary::Div {
                right = right.guarded_by(Atom::non_zero);
            }
            left = left.binary(op, right);
        }
    }

    /// Every cycle of the grammar passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Result<Phrase, Located> {
        if self.depth > MAX_NESTING {
            return Err((self.offset(), FormulaProblem::TooDeep));
        }
        self.depth += 1;
        let phrase = if self.accept(&Token::Minus) {
            Phrase::Value(self.value_of(Self::signed)?.unary(Unary::Neg))
        } else if self.accept(&Token::Plus) {
            Phrase::Value(self.value_of(Self::signed)?)
        } else {
            match self.primary()? {
                Phrase::Value(base) if self.accept(&Token::Power) => {
                    let start = self.offset();
                    Phrase::Value(base.power(self.value_of(Self::signed)?).ok_or((start, FormulaProblem::Exponent))?)
                }
                other => other,
            }
        };
        self.depth -= 1;
        Ok(phrase)
    }

    fn primary(&mut self) -> Result<Phrase, Located> {
        let (start, token) = self.tokens[self.next].clone();
        self.next += 1;
        match token {
            Token::Number(value) => Ok(Phrase::Value(Expr::number(value).into())),
            Token::Name(name) => self.named(start, name).map(Phrase::Value),
            Token::Open => {
                let inner = self.any()?;
                self.expect(&Token::Close, "`)`")?;
                Ok(inner)
            }
            _ => Err((start, FormulaProblem::Expected("a number, a name or `(`"))),
        }
    }

    fn named(&mut self, start: usize, name: String) -> Result<Guarded, Located> {
        if let Some(index) = self.variables.iter().position(|variable| *variable == name) {
            return Ok(Expr::variable(index).into());
        }
        if name == "pi" {
            return Ok(Expr::pi().into());
        }
        if !NAMES.contains(&name.as_str()) {
            let suggestion = self.suggestion(&name);
            return Err((start, FormulaProblem::Name { name, suggestion }));
        }
        self.expect(&Token::Open, "`(`")?;
        let first = self.value_of(Self::sum)?;
        let call = match name.as_str() {
            "abs" => first.unary(Unary::Abs),
            "sqrt" => first.guarded_by(Atom::non_negative).unary(Unary::Sqrt),
            "sin" => first.unary(Unary::Sin),
            "cos" => first.unary(Unary::Cos),
            "exp" => first.unary(Unary::Exp),
            "ln" => first.guarded_by(Atom::positive).unary(Unary::Ln),
            "min" => self.further_arguments(first, Binary::Min)?,
            _ => self.further_arguments(first, Binary::Max)?,
        };
        self.expect(&Token::Close, "`)`")?;
        Ok(call)
    }

    fn further_arguments(&mut self, mut folded: Guarded, op: Binary) -> Result<Guarded, Located> {
        self.expect(&Token::Comma, "`,` and a second argument")?;
        loop {
            folded = folded.binary(op, self.value_of(Self::sum)?);
            if !self.accept(&Token::Comma) {
                return Ok(folded);
            }
        }
    }

    fn suggestion(&self, name: &str) -> Option<&'static str> {
        match name {
            "log" => Some("ln"),
            "e" => Some("exp(1)"),
            "xy" | "yx" => Some("x*y"),
            _ if name.len() == 1 => self.variables.first().copied(),
            _ => NAMES.into_iter().find(|known| strsim::damerau_levenshtein(known, name) == 1),
        }
    }
}

impl From<Expr> for Guarded {
    fn from(value: Expr) -> Self {
        Self { value, guards: Vec::new() }
    }
}

impl Guarded {
    fn unary(self, op: Unary) -> Self {
        Self { value: self.value.unary(op), ..self }
    }

    fn binary(mut self, op: Binary, right: Self) -> Self {
        self.guards.extend(right.guards);
        Self { value: self.value.binary(op, right.value), ..self }
    }

    /// Adds a guard on the present value, unless it holds everywhere.
    fn guarded_by(mut self, guard: impl FnOnce(Expr) -> Atom) -> Self {
        let guard = guard(self.value.clone());
        if guard.truth(guard.expr.evaluate(&[Interval::ENTIRE; 2])) != Truth::True {
            self.guards.push(guard);
        }
        self
    }

    /// `self^exponent`, or `None` for a constant exponent that is too large, or may or may not be whole.
    ///
    /// The domain goes by the exponent's value, not its spelling. A negative base needs a constant
    /// fraction with an odd denominator, and a base of zero needs a positive exponent.
    fn power(mut self, exponent: Self) -> Option<Self> {
        let exact = exponent.value.evaluate(&[None::<Fraction>, None]);
        if let Some(whole) = exact.as_ref().filter(|exact| exact.is_integer()) {
            let whole = whole.to_i32().filter(|whole| whole.unsigned_abs() <= MAX_WHOLE_EXPONENT)?;
            self.guards.extend(exponent.guards);
            self = if whole < 0 { self.guarded_by(Atom::non_zero) } else { self };
            return Some(self.unary(Unary::PowInt(whole)));
        }
        let range = exponent.value.evaluate(&[Interval::ENTIRE; 2]);
        if exact.is_none() && exponent.value.is_constant() && range.lo.ceil() <= range.hi {
            return None;
        }
        let evenness = exact.map_or(Ordering::Less, |exact| exact.evenness());
        let size = if evenness.is_lt() { self.value.clone() } else { self.value.clone().unary(Unary::Abs) };
        self = if evenness.is_lt() { self.guarded_by(Atom::non_negative) } else { self };
        self = self.guarded_by(|_| Atom::positive(size.binary(Binary::Max, exponent.value.clone())));
        Some(match evenness {
            Ordering::Less => self.binary(Binary::Pow, exponent),
            Ordering::Equal => self.binary(Binary::SignedPow, exponent),
            Ordering::Greater => self.unary(Unary::Abs).binary(Binary::Pow, exponent),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds_at(text: &str, x: f64, y: f64) -> Truth {
        parse_condition(text).unwrap().truth(&|atom| atom.truth(atom.expr.evaluate(&[x, y].map(Interval::point))))
    }

    #[test]
    fn precedence_is_that_of_mathematics() {
        for (text, expected) in [
            ("-t^2", -9.0),
            ("2^t^2", 512.0),
            ("2^-t", 0.125),
            ("1 - t - 1", -3.0),
            ("12 / t / 2", 2.0),
            ("2t^2 + 2(t + 1)", 26.0),
            ("min(5, t, 4) * max(1, 2)", 6.0),
            ("(-8)^(1/3) + (-8)^(2/3)", 2.0),
            ("2exp(0) + 1e1 + cos(PI)", 11.0),
        ] {
            let value = parse_expression(text, &["t"]).unwrap().value.evaluate(&[Interval::point(3.0)]);
            assert!(value.contains(expected) && value.width() < 1e-10, "{text} gave {value:?}");
        }
    }

    #[test]
    fn and_binds_tighter_than_or_and_chains_link() {
        assert_eq!(holds_at("x <= 0 and y <= 0 or x >= 5", 6.0, 1.0), Truth::True);
        assert_eq!(holds_at("x <= 0 and (y <= 0 or x >= 5)", 6.0, 1.0), Truth::False);
        assert_eq!(holds_at("1 <= (x + y) <= 4", 3.0, 2.0), Truth::False);
        assert_eq!(holds_at("4 >= x + y > 1", 1.0, 2.0), Truth::True);
    }

    #[test]
    fn an_undefined_side_satisfies_nothing() {
        for text in ["sqrt(x) <= 9", "ln(x) <= 9", "x^1.5 <= 9", "0 / y <= 9", "y^-2 >= 0", "0 * sqrt(x) <= 1"] {
            assert_eq!(holds_at(text, -1.0, 0.0), Truth::False, "{text}");
        }
        assert_eq!(holds_at("sqrt(x) <= 9 or y <= 0", -1.0, 0.0), Truth::True);
    }

    #[test]
    fn the_domain_of_a_power_goes_by_the_exponents_value() {
        for text in [
            "max(x, 0)^y <= 1",
            "max(x, 0)^(y^2 - 2y + 2) <= 1",
            "x^(4/6) >= 0.9",
            "x^(1/3 + 1/3) >= 0.9",
            "x^0.2 <= -0.9",
        ] {
            assert_eq!(holds_at(text, -1.0, 1.5), Truth::True, "{text}");
        }
        assert_eq!(holds_at("x^y <= 9", 0.0, -1.0), Truth::False);
        assert_eq!(holds_at("x^(-1/3) <= 9", 0.0, 1.0), Truth::False);
        assert_eq!(parse_condition("x^(4^0.5) <= 1").unwrap_err().problem, FormulaProblem::Exponent);
    }

    #[test]
    fn errors_point_at_their_place() {
        for (text, offset) in [
            ("x^2 + <= 1", 6),
            ("x + y", 5),
            ("sqr(x) <= 1", 0),
            ("(x <= 1", 7),
            ("x = 1", 2),
            ("1/2x <= y", 3),
            ("", 0),
        ] {
            assert_eq!(parse_condition(text).unwrap_err().offset, offset, "{text}");
        }
        assert_eq!(parse_condition(&"(".repeat(5000)).unwrap_err().problem, FormulaProblem::TooDeep);
        assert_eq!(parse_condition(&"x+".repeat(6000)).unwrap_err().problem, FormulaProblem::TooLong);
    }
}
