//! Functions in arithmetic: those of `functions -M`, and those of modules.

use std::{cell::Cell, ops::Range};

use bstr::{BString, ByteSlice};

use super::{evaluate::Evaluation, format::OutputFormat, parse, scan::Settings, tree::FunctionCall};
use crate::{
    error::{Error, Result},
    expand::assign::Assigned,
    os::{gate, low_level, numbers as c, system},
    state::{
        MathFunction,
        Number::{self, Float, Integer},
    },
    trace::arithmetic::NodeKind,
};

thread_local! {
    /// The sign of the gamma function at the last argument of `lgamma`.
    static GAMMA_SIGN: Cell<i64> = const { Cell::new(0) };
}

/// A function of a module, by what it takes.
enum Library {
    Nothing(fn() -> Number),
    Float(fn(f64) -> f64),
    Number(fn(Number) -> Number),
    TwoFloats(fn(f64, f64) -> f64),
    OneOrTwoFloats(fn(f64) -> f64, fn(f64, f64) -> f64),
    SeedName,
    Descriptor,
}

fn library(name: &[u8]) -> Option<Library> {
    Some(match name {
        b"abs" => Library::Number(|x| {
            if let Integer(x) = x { Integer(x.wrapping_abs()) } else { Float(x.to_float().abs()) }
        }),
        b"atan" => Library::OneOrTwoFloats(f64::atan, f64::atan2),
        b"copysign" => Library::TwoFloats(f64::copysign),
        b"float" => Library::Float(|x| x),
        b"fmod" => Library::TwoFloats(|x, y| x % y),
        b"hypot" => Library::TwoFloats(f64::hypot),
        b"ilogb" => Library::Number(|x| Integer(c::ilogb(x.to_float()).into())),
        b"int" => Library::Number(|x| Integer(x.to_integer())),
        b"jn" => Library::TwoFloats(|order, x| c::jn(order as i32, x)),
        b"ldexp" | b"scalb" => Library::TwoFloats(|x, exponent| c::ldexp(x, exponent as i32)),
        b"nextafter" => Library::TwoFloats(|x, towards| c::nextafter(x, towards)),
        b"rand48" => Library::SeedName,
        b"signgam" => Library::Nothing(|| Integer(GAMMA_SIGN.get())),
        b"systell" => Library::Descriptor,
        b"yn" => Library::TwoFloats(|order, x| c::yn(order as i32, x)),
        _ => Library::Float(float_function(name)?),
    })
}

fn float_function(name: &[u8]) -> Option<fn(f64) -> f64> {
    Some(match name {
        b"acos" => f64::acos,
        b"acosh" => |x| c::acosh(x),
        b"asin" => f64::asin,
        b"asinh" => |x| c::asinh(x),
        b"atanh" => |x| c::atanh(x),
        b"cbrt" => |x| c::cbrt(x),
        b"ceil" => f64::ceil,
        b"cos" => f64::cos,
        b"cosh" => f64::cosh,
        b"erf" => |x| c::erf(x),
        b"erfc" => |x| c::erfc(x),
        b"exp" => f64::exp,
        b"expm1" => f64::exp_m1,
        b"fabs" => f64::abs,
        b"floor" => f64::floor,
        b"gamma" => |x| c::tgamma(x),
        b"j0" => |x| c::j0(x),
        b"j1" => |x| c::j1(x),
        b"lgamma" => log_gamma,
        b"log" => f64::ln,
        b"log10" => f64::log10,
        b"log1p" => f64::ln_1p,
        b"log2" => f64::log2,
        b"logb" => |x| c::logb(x),
        b"rint" => f64::round_ties_even,
        b"sin" => f64::sin,
        b"sinh" => f64::sinh,
        b"sqrt" => f64::sqrt,
        b"tan" => f64::tan,
        b"tanh" => f64::tanh,
        b"y0" => |x| c::y0(x),
        b"y1" => |x| c::y1(x),
        _ => return None,
    })
}

fn log_gamma(x: f64) -> f64 {
    GAMMA_SIGN.set(if c::tgamma(x) < 0.0 { -1 } else { 1 });
    c::lgamma(x)
}

impl Evaluation<'_, '_> {
    pub fn call(&mut self, call: &FunctionCall, range: &Range<usize>) -> Result<Number> {
        let state = self.shell.state();
        let (value, operands) = if let Some(function) = state.math_functions.get(&call.name) {
            self.call_shell_function(&function.clone(), call)?
        } else {
            let module = if call.name == "systell" { "zsh/system" } else { "zsh/mathfunc" };
            match library(&call.name) {
                Some(function) if state.modules.use_feature(module, &format!("f:{}", call.name)) => {
                    self.call_library(function, call)?
                }
                found => {
                    let reason = match found {
                        Some(_) => format!("This function exists only after zmodload {module}."),
                        None => {
                            "A name before a parenthesis is a call, and functions -M has declared no such name.".into()
                        }
                    };
                    return Err(Error::about("unknown function", &call.name).because(reason));
                }
            }
        };
        self.record(range, value, operands, || NodeKind::Function);
        Ok(value)
    }

    fn arguments(&mut self, call: &FunctionCall) -> Result<Vec<Number>> {
        let settings = Settings::of(&self.shell.state().options);
        let Range { start, end } = call.argument_range;
        let arguments = call.arguments.get_or_init(|| parse::arguments(&self.text[..end], start, settings));
        arguments.iter().map(|argument| self.run(argument)).collect()
    }

    fn wrong_count(&self, call: &FunctionCall) -> Error {
        let Range { start, end } = call.argument_range;
        let written = &self.text[start - 1 - call.name.len()..self.text.len().min(end + 1)];
        Error::about("wrong number of arguments", written)
            .because("The function takes more arguments, or fewer.")
    }

    /// Gives the value and the number of arguments that were evaluated.
    fn call_library(&mut self, function: Library, call: &FunctionCall) -> Result<(Number, usize)> {
        if let Library::SeedName = function {
            return Ok((self.random(self.text[call.argument_range.clone()].trim())?, 0));
        }
        let arguments = self.arguments(call)?;
        let value = match (function, arguments.as_slice()) {
            (Library::Nothing(apply), []) => apply(),
            (Library::Number(apply), &[x]) => apply(x),
            (Library::Float(apply) | Library::OneOrTwoFloats(apply, _), [x]) => Float(apply(x.to_float())),
            (Library::TwoFloats(apply) | Library::OneOrTwoFloats(_, apply), [x, y]) => {
                Float(apply(x.to_float(), y.to_float()))
            }
            (Library::Descriptor, [number]) => Integer(self.offset_of(number.to_integer())?),
            _ => return Err(self.wrong_count(call)),
        };
        Ok((value, arguments.len()))
    }

    fn offset_of(&self, number: i64) -> Result<i64> {
        let number = i32::try_from(number).ok().filter(|&number| number >= 0);
        let offset = low_level::seek(
            number.ok_or_else(|| Error::new("file descriptor out of range"))?,
            0,
            libc::SEEK_CUR,
        );
        if offset.as_ref().is_err_and(gate::was_held) {
            self.shell.state().taint.note_unknown_number();
        }
        Ok(offset.unwrap_or(-1))
    }

    /// The value of a shell function is that of the last arithmetic evaluated in it.
    fn call_shell_function(
        &mut self,
        function: &MathFunction,
        call: &FunctionCall,
    ) -> Result<(Number, usize)> {
        let numbers = if function.takes_text { Vec::new() } else { self.arguments(call)? };
        let options = self.shell.state().options;
        let words: Vec<BString> = if function.takes_text {
            vec![self.text[call.argument_range.clone()].into()]
        } else {
            numbers.iter().map(|&number| OutputFormat::default().write(number, &options).into()).collect()
        };
        if words.len() < function.least_arguments
            || function.most_arguments.is_some_and(|most| words.len() > most)
        {
            return Err(self.wrong_count(call));
        }
        match self.shell.host.call_function_as(&function.shell_function, &call.name, words)? {
            Some(_) => Ok((self.shell.state().last_arithmetic.unwrap_or(Integer(0)), numbers.len())),
            None => Err(Error::about("no such function", &function.shell_function)
                .because("functions -M names a shell function that is not defined.")),
        }
    }

    /// `rand48`, with the seed in the parameter `name` if there is one, and else a fresh one at each call.
    fn random(&mut self, name: &[u8]) -> Result<Number> {
        let stored = match name {
            [] => None,
            _ => self.shell.value_of(name)?.and_then(|text| read_seed(&text)),
        };
        let seed = stored.unwrap_or_else(fresh_seed);
        // The generator that POSIX specifies for erand48.
        let next = seed.wrapping_mul(0x5_DEEC_E66D).wrapping_add(0xB) & ((1 << 48) - 1);
        if !name.is_empty() {
            let text = format!("{:012x}", swap_outer_words(next));
            self.shell.assign_to(name, Assigned::Scalar(text.into()), false)?;
        }
        Ok(Float(next as f64 / (1_u64 << 48) as f64))
    }
}

/// From the generator behind `$RANDOM`, so `RANDOM=1` makes it repeatable.
fn fresh_seed() -> u64 {
    (0..3).fold(0, |seed, word| seed | u64::from(system::random() as u16) << (16 * word))
}

fn read_seed(text: &[u8]) -> Option<u64> {
    u64::from_str_radix(text.get(..12)?.to_str().ok()?, 16).ok().map(swap_outer_words)
}

/// A seed is written as three 16-bit words, the lowest first.
fn swap_outer_words(seed: u64) -> u64 {
    (seed & 0xffff) << 32 | (seed & 0xffff_0000) | seed >> 32
}
