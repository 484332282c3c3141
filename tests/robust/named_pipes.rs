//! Signals end the waits for a named pipe that zsh itself sits out.

use crate::scratch::{Scratch, text};

#[test]
fn a_trap_ends_the_wait_of_a_substitution_or_a_sourced_file() {
    for waits in ["x=$(<pipe)", ". ./pipe"] {
        let code = format!(
            "mkfifo pipe
            ( trap ': >trapped; exit' USR1; : >ready; {waits}; print went on ) &
            until [[ -e ready ]] {{ sleep 0.05 }}
            repeat 100 {{ sleep 0.2; [[ -e trapped ]] && break; kill -USR1 $! }}
            [[ -e trapped ]] || kill -KILL $!
            wait; print trapped(N)"
        );
        assert_eq!(text(&Scratch::new().feed(&["run", "-fs"], &code).stdout), "trapped\n", "{waits}");
    }
}
