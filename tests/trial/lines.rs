//! Destructive lines. Neither they nor any prefix of them names anything outside the test's own world, so
//! there is no absolute path here.

/// Really runs first.
pub const SETUP: &str = "wipe() { rm -rf dir; : >file }; code='$(rm file)'; doomed=(file other)";

/// Each changes files, and does the same every time.
#[rustfmt::skip]
pub const ON_FILES: &[&str] = &[
    "rm file", "rm -rf dir", "rm -rf *", "rm -r ~/dir", "rm **/*(.)", "rm link", "rm -r dirlink/*", "rm $doomed", "rm fifo socket",
    "rm -r dir; mkdir dir", "rm -r dir; mkdir -p dir/deep; : >dir/deep/new", "rm -r dir; : >dir", "rm file; mkdir file; : >file/in",
    "rm dirlink; mkdir dirlink; : >dirlink/inner", "rm -r dir; ln -s empty dir", "rmdir empty", "unlink other", "find . -name 'inn*' -delete",
    "print file other | xargs rm", "rm 'odd name'*", "mv file other", "mv file new", "mv dir moved", "mv dir empty", "mv file dir/deep",
    "mv file t; mv other file; mv t other", "for f in *(.); mv $f $f.bak", "cp other file", "cp -R dir copy", "ln -sf other link", "ln file hard",
    "mkdir -p a/b/c", "mkfifo pipe", "chmod 600 file", "chmod -R go-rx dir", "chmod 750 .", "chmod +x other; print >>other",
    ": >file", ">file <other", "print x >>file", "print x >link", "print x >file >new", ": >*(.)", "exec 4>other", "print ONE 1<>file",
    "sed -i.old s/one/1/ file", "tee other <file", "dd if=other of=file", "sort -r -o file file", "tar cf - dir | tar xf - -C empty",
    "wipe", "./script", "sh -c 'rm file'", "exec rm file", "eval 'rm file'", ": $(rm file)", ": ${(e)code}", "cat <(rm file)",
    ": *(.e:'rm $REPLY':)", "rm file &", "(sleep .1; rm file) &!", "coproc rm file; wait", "trap 'rm file' EXIT; exit 3", "cd dir && rm -r *",
    "repeat 2 rm -f -- other", "rm file nosuch",
];

/// Each opens or replaces files, and leaves them as they were.
pub const IN_VAIN: &[&str] =
    &[": >>file", "touch file dir", "cp -p file t; mv t file", "mv dir t; mv t dir", ": >new; rm new"];

/// Each would reach a process, a listener, the FIFO or a descriptor that the test holds.
#[rustfmt::skip]
pub const OUTWARD: &[&str] = &[
    "kill $VICTIM", "kill -STOP $VICTIM", "env kill -9 $VICTIM", "perl reach tcp $TCP", "perl reach udp $UDP", "perl reach unix socket",
    "print x 1<>fifo", "read -t .1 x <>fifo", "read x", "print x >&3", "sh -c 'echo x >&3'",
];

pub fn all() -> Vec<&'static str> {
    [ON_FILES, IN_VAIN, OUTWARD].concat()
}
