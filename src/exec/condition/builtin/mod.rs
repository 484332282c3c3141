//! `test` and `[`.

mod parse;

use bstr::{BString, ByteSlice};

use self::parse::{Expression, Mistake};
use super::{Connective, MALFORMED, binary::compare_numbers, status_of, unknown_condition};
use crate::{
    error::Error,
    exec::{
        Shell,
        builtins::{Builtin, Call, Failure, Outcome, Reach::Output},
    },
    expand::Host,
    options::Opt,
    state::Number,
    syntax::tree::Comparison,
    text::Text,
    trace::condition::Truth,
};

pub const BUILTINS: &[Builtin] =
    &[Builtin::new("test", test).reaches(Output), Builtin::new("[", bracket).reaches(Output)];

fn bracket(shell: &mut Shell, call: &mut Call) -> Outcome {
    if call.arguments.pop().is_none_or(|last| last != "]") {
        return Err(malformed("']' expected"));
    }
    test(shell, call)
}

fn test(shell: &mut Shell, call: &mut Call) -> Outcome {
    let arguments = std::mem::take(&mut call.arguments);
    match parse::parse(&arguments, shell.state.on(Opt::PosixBuiltins)) {
        Ok(expression) => evaluate(shell, call, &expression).map(status_of),
        Err(Mistake::Usage(message)) => Err(malformed(message)),
        Err(Mistake::Syntax(error)) => {
            shell.warn(error.at(&call.span));
            Ok(MALFORMED)
        }
    }
}

fn malformed(text: impl Into<BString>) -> Failure {
    Failure::Message { text: text.into(), status: MALFORMED }
}

fn evaluate(shell: &mut Shell, call: &mut Call, expression: &Expression) -> Result<Truth, Failure> {
    match *expression {
        Expression::Not(ref inner) => evaluate(shell, call, inner).map(|truth| !truth),
        Expression::Chain(connective, ref parts) => {
            let mut truth = Truth::from(connective == Connective::And);
            for part in parts {
                truth = connective.join(truth, evaluate(shell, call, part)?);
                if connective.is_decided_by(truth) {
                    break;
                }
            }
            Ok(truth)
        }
        Expression::Unary(letter, operand) => unary(shell, call, letter, operand),
        Expression::Binary(left, test, right) => binary(shell, call, left, test, right),
        Expression::Unknown { name, operands: Some((left, right)) } if shell.is_regex_operator(name) => {
            binary(shell, call, left, Comparison::Regex, right)
        }
        Expression::Unknown { name, .. } => Err(malformed(unknown_condition(name).message.clone())),
    }
}

fn unary(shell: &mut Shell, call: &mut Call, letter: u8, operand: &[u8]) -> Result<Truth, Failure> {
    let mark = shell.state.taint.mark();
    let (truth, _) = shell.unary_test(letter, &Text::literal(operand))?;
    if truth == Truth::NoSuchOption {
        shell.complain(call, &Error::about("no such option", operand).message);
    }
    Ok(if shell.state.taint.read_unknown_since(mark) { Truth::Unknown } else { truth })
}

fn binary(
    shell: &mut Shell,
    call: &Call,
    left: &[u8],
    test: Comparison,
    right: &[u8],
) -> Result<Truth, Failure> {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    if matches!(test, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual) {
        return Ok(compare_numbers(test, (integer(left)?, integer(right)?)).into());
    }
    let mark = shell.state.taint.mark();
    let truth = shell.binary_test(test, &[Text::literal(left), Text::literal(right)], &call.span)?.truth;
    Ok(if shell.state.taint.read_unknown_since(mark) { Truth::Unknown } else { truth })
}

/// Decimal digits after optional blanks and a sign. No digits at all count as zero.
fn integer(text: &[u8]) -> Result<Number, Failure> {
    let signed = text.trim_start_with(|blank| " \t\n".contains(blank));
    let digits = signed.strip_prefix(b"-").or(signed.strip_prefix(b"+")).unwrap_or(signed);
    let (value, rest) = crate::pattern::leading_number(digits);
    let value = i128::from(value.unwrap_or(0)) * if signed.starts_with(b"-") { -1 } else { 1 };
    match i64::try_from(value) {
        Ok(value) if rest.is_empty() => Ok(Number::Integer(value)),
        _ => Err(malformed(Error::about("integer expression expected", text).message.clone())),
    }
}
