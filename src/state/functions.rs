//! Shell functions, and the arithmetic functions made from them.

use std::{collections::BTreeMap, rc::Rc};

use bstr::BString;

use crate::syntax::tree::FunctionBody;

pub type Functions = BTreeMap<BString, Function>;
pub type MathFunctions = BTreeMap<BString, MathFunction>;

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// None until an autoloaded function is first called.
    pub body: Option<Rc<FunctionBody>>,
    pub disabled: bool,
}

/// Declared by `functions -M`.
#[derive(Clone, Debug)]
pub struct MathFunction {
    pub shell_function: BString,
    pub least_arguments: usize,
    pub most_arguments: Option<usize>,
    /// `-s`: the text between the parentheses is passed as it is.
    pub takes_text: bool,
}
