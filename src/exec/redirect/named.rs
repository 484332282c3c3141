//! `{name}>file` and `{name}>&-`: descriptors whose numbers the shell chooses.

use crate::{
    error::{Error, Result},
    exec::{Shell, descriptors::Handle},
    options::Opt,
    state::Value,
};

impl Shell {
    /// Whether `name` may be given a new descriptor.
    pub(super) fn check_named(&self, name: &str) -> Result<()> {
        if self.is_read_only(name) {
            return Err(Error::new(format!("can't allocate file descriptor to readonly parameter {name}")));
        }
        let in_use = self.descriptor_in(name).filter(|number| self.descriptors.named.contains(number));
        if let (Some(number), false) = (in_use, self.on(Opt::Clobber)) {
            return Err(Error::new(format!(
                "can't clobber parameter {name} containing file descriptor {number}"
            )));
        }
        Ok(())
    }

    pub(super) fn open_named(&mut self, name: &str, handle: Handle) -> Result<i32> {
        self.check_named(name)?;
        let number = self.publish(handle);
        self.descriptors.named.insert(number);
        self.state.set(name, Value::Integer(number.into())).map(|()| number)
    }

    pub(super) fn close_named(&mut self, name: &str) -> Result<i32> {
        let number = self.descriptor_in(name);
        let number = number
            .ok_or_else(|| Error::new(format!("parameter {name} does not contain a file descriptor")))?;
        if self.is_read_only(name) {
            return Err(Error::new(format!("can't close file descriptor from readonly parameter {name}")));
        }
        if self.is_private(number) {
            return Err(Error::new(format!("file descriptor {number} used by shell, not closed")));
        }
        if !self.is_open(number) {
            return Err(Error::new(format!("failed to close file descriptor {number}: bad file descriptor")));
        }
        self.descriptors.named.remove(&number);
        self.close(number);
        Ok(number)
    }

    fn descriptor_in(&self, name: &str) -> Option<i32> {
        self.integer_parameter(name)?.try_into().ok()
    }

    fn is_read_only(&self, name: &str) -> bool {
        self.state.describe(name).is_some_and(|(_, attributes)| attributes.readonly)
    }
}
