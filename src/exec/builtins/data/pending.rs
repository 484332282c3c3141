//! What these builtins need of the executor, until it provides the same methods itself.

use bstr::{BString, ByteSlice};

use crate::{
    error::{Error, Result},
    exec::{Flow, Shell},
    source::Span,
};

pub trait Pending {
    fn has_held(&self) -> bool {
        false
    }
    fn run_hook(&mut self, _name: &str, _arguments: Vec<BString>) -> Result<i32> {
        Ok(0)
    }
    fn eval_text(&mut self, _code: &[u8], _span: &Span) -> Result<Flow> {
        Err(Error::unsupported("emulate -c"))
    }
    fn function_source(&self, _name: &[u8]) -> Option<Vec<u8>> {
        None
    }
    fn remove_function(&mut self, name: &[u8]) -> bool;
}

impl Pending for Shell {
    fn remove_function(&mut self, name: &[u8]) -> bool {
        self.state.functions.remove(name.as_bstr()).is_some()
    }
}
