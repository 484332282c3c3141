//! Announcing mail before a prompt: `$MAIL`, `$mailpath`, `$MAILCHECK` and MAIL_WARNING.

use std::os::unix::fs::MetadataExt;

use bstr::{BString, ByteSlice};

use super::{Shell, resolve::in_directory};
use crate::{
    options::Opt,
    os::{files, time::Moment},
};

/// How far down the directories of a mailbox are searched.
const DEEPEST: usize = 8;

impl Shell {
    pub(super) fn check_mail(&mut self) {
        let now = Moment::now().seconds;
        let since = *self.last_mail_check.get_or_insert(now);
        if self.integer_parameter("MAILCHECK").is_none_or(|pause| pause == 0 || now - since <= pause) {
            return;
        }
        self.last_mail_check = Some(now);
        for mailbox in self.mailboxes() {
            match mailbox.split_once_str("?") {
                Some((path, message)) => self.check_mailbox(path, Some(message), since, 0),
                None => self.check_mailbox(&mailbox, None, since, 0),
            }
        }
    }

    fn mailboxes(&self) -> Vec<BString> {
        let listed = self.state.special_array("mailpath");
        match listed.first() {
            Some(first) if !first.is_empty() => listed.to_vec(),
            _ => self.state.scalar("MAIL").into_iter().collect(),
        }
    }

    fn check_mailbox(&mut self, path: &[u8], message: Option<&[u8]>, since: i64, depth: usize) {
        let Ok(found) = files::stat(path) else { return };
        let is_read = found.atime() > found.mtime();
        if found.is_dir() {
            // Links inside a mailbox could lead back to it.
            let is_searched =
                depth == 0 || (depth < DEEPEST && files::lstat(path).is_ok_and(|own| own.is_dir()));
            for name in files::names_in(path).unwrap_or_default().iter().filter(|_| is_searched) {
                self.check_mailbox(&in_directory(path, name), message, since, depth + 1);
            }
        } else if found.size() > 0 && !is_read && found.mtime() >= since {
            self.announce_mail(path, message);
        } else if found.size() > 0 && is_read && found.atime() > since && self.on(Opt::MailWarning) {
            self.print_error_text(&[b"The mail in ", path, b" has been read.\n"].concat());
        }
    }

    /// In the message, `$_` is the file.
    fn announce_mail(&mut self, path: &[u8], message: Option<&[u8]>) {
        let Some(message) = message else { return self.print_error_text(b"You have new mail.\n") };
        let outer = std::mem::replace(&mut self.state.last_argument.text, path.into());
        self.aside(|shell| {
            let text = shell.expander().substitute_in(message, None)?;
            shell.print_error_text(&[text.as_slice(), b"\n"].concat());
            Ok(())
        });
        self.state.last_argument.text = outer;
    }
}
