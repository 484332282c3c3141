//! The operators of arithmetic: their spelling, their precedence and what they compute.

use crate::{
    error::{Error, Result},
    state::Number::{self, Float, Integer},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Power,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    And,
    Or,
    Xor,
    Comma,
}

/// Higher binds tighter.
pub type Precedence = u8;
pub const COMMA: Precedence = 0;
pub const ASSIGNMENT: Precedence = 1;
pub const TERNARY: Precedence = 2;
pub const UNARY: Precedence = 15;

impl Unary {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "!",
            Self::Complement => "~",
        }
    }

    pub fn apply(self, operand: Number) -> Number {
        match (self, operand) {
            (Self::Plus, _) => operand,
            (Self::Minus, Integer(value)) => Integer(value.wrapping_neg()),
            (Self::Minus, Float(value)) => Float(-value),
            (Self::Not, _) => Integer((!is_true(operand)).into()),
            (Self::Complement, _) => Integer(!operand.to_integer()),
        }
    }
}

impl Binary {
    /// The operator with the longest symbol that `text` starts with.
    pub fn at_start_of(text: &[u8]) -> Option<Self> {
        Some(match text {
            [b'<', b'<', ..] => Self::ShiftLeft,
            [b'>', b'>', ..] => Self::ShiftRight,
            [b'*', b'*', ..] => Self::Power,
            [b'&', b'&', ..] => Self::And,
            [b'|', b'|', ..] => Self::Or,
            [b'^', b'^', ..] => Self::Xor,
            [b'<', b'=', ..] => Self::AtMost,
            [b'>', b'=', ..] => Self::AtLeast,
            [b'=', b'=', ..] => Self::Equal,
            [b'!', b'=', ..] => Self::Unequal,
            [b'&', ..] => Self::BitAnd,
            [b'^', ..] => Self::BitXor,
            [b'|', ..] => Self::BitOr,
            [b'*', ..] => Self::Multiply,
            [b'/', ..] => Self::Divide,
            [b'%', ..] => Self::Remainder,
            [b'+', ..] => Self::Add,
            [b'-', ..] => Self::Subtract,
            [b'<', ..] => Self::Less,
            [b'>', ..] => Self::Greater,
            [b',', ..] => Self::Comma,
            _ => return None,
        })
    }

    /// The symbol, the precedence in zsh, and the precedence under C_PRECEDENCES.
    fn facts(self) -> (&'static str, Precedence, Precedence) {
        match self {
            Self::ShiftLeft => ("<<", 14, 11),
            Self::ShiftRight => (">>", 14, 11),
            Self::BitAnd => ("&", 13, 8),
            Self::BitXor => ("^", 12, 7),
            Self::BitOr => ("|", 11, 6),
            Self::Power => ("**", 10, 14),
            Self::Multiply => ("*", 9, 13),
            Self::Divide => ("/", 9, 13),
            Self::Remainder => ("%", 9, 13),
            Self::Add => ("+", 8, 12),
            Self::Subtract => ("-", 8, 12),
            Self::Less => ("<", 7, 10),
            Self::Greater => (">", 7, 10),
            Self::AtMost => ("<=", 7, 10),
            Self::AtLeast => (">=", 7, 10),
            Self::Equal => ("==", 6, 9),
            Self::Unequal => ("!=", 6, 9),
            Self::And => ("&&", 5, 5),
            Self::Xor => ("^^", 3, 4),
            Self::Or => ("||", 3, 3),
            Self::Comma => (",", COMMA, COMMA),
        }
    }

    pub fn symbol(self) -> &'static str {
        self.facts().0
    }

    pub fn precedence(self, as_in_c: bool) -> Precedence {
        if as_in_c { self.facts().2 } else { self.facts().1 }
    }

    /// Whether a following `=` makes an assignment of it.
    pub fn can_assign(self) -> bool {
        use Binary::*;
        !matches!(self, Less | Greater | AtMost | AtLeast | Equal | Unequal | Comma)
    }

    pub fn short_circuits(self) -> bool {
        matches!(self, Self::And | Self::Or)
    }

    /// Whether the right operand is left out. zsh looks at the low 32 bits of the left one, without its
    /// fraction: `0.5 && x` and `1<<32 && x` never read `x`.
    pub fn skips_after(self, left: Number) -> bool {
        self.short_circuits() && (left.to_integer() as u32 == 0) == (self == Self::And)
    }

    #[inline]
    pub fn apply(self, left: Number, right: Number) -> Result<Number> {
        match (left, right) {
            (Integer(left), Integer(right)) => self.on_integers(left, right),
            _ if self == Self::Comma => Ok(right),
            _ if self.needs_integers() => self.on_integers(left.to_integer(), right.to_integer()),
            _ => self.on_floats(left.to_float(), right.to_float()),
        }
    }

    fn on_integers(self, left: i64, right: i64) -> Result<Number> {
        match self.integer_result(left, right) {
            Some(value) => Ok(Integer(value)),
            None if self == Self::Power => self.on_floats(left as f64, right as f64),
            None => Err(division_by_zero()),
        }
    }

    /// Nothing for a division by zero or a negative power.
    #[inline(always)]
    pub fn integer_result(self, left: i64, right: i64) -> Option<i64> {
        Some(match self {
            Self::Divide | Self::Remainder if right == 0 => return None,
            Self::Power if right < 0 => return None,
            Self::Power => wrapping_power(left, right),
            Self::ShiftLeft => left.wrapping_shl(right as u32),
            Self::ShiftRight => left.wrapping_shr(right as u32),
            Self::BitAnd => left & right,
            Self::BitXor => left ^ right,
            Self::BitOr => left | right,
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Less => (left < right).into(),
            Self::Greater => (left > right).into(),
            Self::AtMost => (left <= right).into(),
            Self::AtLeast => (left >= right).into(),
            Self::Equal => (left == right).into(),
            Self::Unequal => (left != right).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::Or => (left != 0 || right != 0).into(),
            Self::Xor => ((left != 0) != (right != 0)).into(),
            Self::Comma => right,
        })
    }

    fn on_floats(self, left: f64, right: f64) -> Result<Number> {
        Ok(match self {
            Self::Power if left < 0.0 && right != right.trunc() => {
                let reason = "A negative number has no real power with a fraction in the exponent.";
                return Err(Error::new("bad math expression: imaginary power").because(reason));
            }
            Self::Power => Float(left.powf(right)),
            Self::Multiply => Float(left * right),
            Self::Divide => Float(left / right),
            Self::Remainder => Float(left % right),
            Self::Add => Float(left + right),
            Self::Subtract => Float(left - right),
            Self::Less => Integer((left < right).into()),
            Self::Greater => Integer((left > right).into()),
            Self::AtMost => Integer((left <= right).into()),
            Self::AtLeast => Integer((left >= right).into()),
            Self::Equal => Integer((left == right).into()),
            Self::Unequal => Integer((left != right).into()),
            _ => return self.on_integers(Float(left).to_integer(), Float(right).to_integer()),
        })
    }

    fn needs_integers(self) -> bool {
        use Binary::*;
        matches!(self, ShiftLeft | ShiftRight | BitAnd | BitXor | BitOr | And | Or | Xor)
    }

    pub fn overflows(self, left: i64, right: i64) -> bool {
        match self {
            Self::Add => left.checked_add(right).is_none(),
            Self::Subtract => left.checked_sub(right).is_none(),
            Self::Multiply => left.checked_mul(right).is_none(),
            Self::Power => right > 0 && left.checked_pow(right.min(64) as u32).is_none(),
            _ => false,
        }
    }
}

#[cold]
fn division_by_zero() -> Error {
    Error::new("division by zero")
        .because("Both sides are integers and the right one is 0. Only floats have an infinity.")
}

pub fn is_true(value: Number) -> bool {
    value.to_float() != 0.0
}

fn wrapping_power(base: i64, exponent: i64) -> i64 {
    let (high, low) = ((exponent >> 32) as u32, exponent as u32);
    if high == 0 {
        return base.wrapping_pow(low);
    }
    base.wrapping_pow(1 << 16).wrapping_pow(1 << 16).wrapping_pow(high).wrapping_mul(base.wrapping_pow(low))
}
