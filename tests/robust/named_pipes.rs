//! Signals end the waits for a named pipe that zsh itself sits out.

use crate::scratch::{Scratch, text};

#[test]
fn a_trap_ends_the_wait_to_read_a_whole_file() {
    for (flags, waits) in [("-fs", "x=$(<pipe)"), ("-fs", ". ./pipe"), ("-fsi", "fc -R pipe")] {
        let code = format!(
            "mkfifo pipe
            ( trap ': >trapped; exit' USR1; : >ready; {waits}; print went on ) &
            until [[ -e ready ]] {{ sleep 0.05 }}
            repeat 100 {{ sleep 0.2; [[ -e trapped ]] && break; kill -USR1 $! }}
            [[ -e trapped ]] || kill -KILL $!
            wait; print trapped(N)"
        );
        assert_eq!(text(&Scratch::new().feed(&["run", flags, "+m"], &code).stdout), "trapped\n", "{waits}");
    }
}
