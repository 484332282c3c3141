//! How unknown values move through parameters, which no recording of zsh can show.

use crate::state::{Attributes, Presence, State, Type, Value};

fn state() -> State {
    let mut state = State::default();
    state.install_specials();
    state
}

/// Runs `change` as part of a command that has read something unknown.
fn with_unknown_input(state: &mut State, change: impl FnOnce(&mut State)) {
    state.taint.note_unknown_read();
    change(state);
    state.taint.start_command();
}

fn is_unknown(state: &mut State, name: &str) -> bool {
    let mark = state.taint.mark();
    state.get(name);
    state.taint.start_command();
    state.taint.read_unknown_since(mark)
}

#[test]
fn only_a_whole_assignment_makes_a_parameter_known_again() {
    let mut state = state();
    with_unknown_input(&mut state, |state| state.set("table", Value::empty(Type::Assoc)).unwrap());
    state.set_element("table", b"key", Some("value".into())).unwrap();
    assert!(is_unknown(&mut state, "table"));
    state.set("table", Value::empty(Type::Assoc)).unwrap();
    assert!(!is_unknown(&mut state, "table"));
}

#[test]
fn the_mark_reaches_tied_parameters_and_other_names() {
    let mut state = state();
    with_unknown_input(&mut state, |state| {
        for name in ["CDPATH", "PROMPT", "2"] {
            state.set(name, Value::scalar("x")).unwrap();
        }
    });
    for name in ["cdpath", "PS1", "prompt", "1", "#", "@", "argv"] {
        assert!(is_unknown(&mut state, name), "{name}");
    }
}

#[test]
fn the_mark_ends_with_its_scope() {
    let mut state = state();
    with_unknown_input(&mut state, |state| {
        state.enter_function(vec!["x".into()]);
        state.localise_special("CDPATH", Attributes::NONE, true).unwrap();
        state.declare("plain", Type::Scalar, Attributes::NONE, true, Presence::Set);
        state.set("CDPATH", Value::scalar("x")).unwrap();
        state.set("plain", Value::scalar("x")).unwrap();
    });
    let names = ["1", "cdpath", "plain"];
    assert_eq!(names.map(|name| is_unknown(&mut state, name)), [true; 3]);
    state.leave_function();
    assert_eq!(names.map(|name| is_unknown(&mut state, name)), [false; 3]);
}

#[test]
fn what_an_optional_word_unsets_may_still_be_set() {
    let mut state = state();
    state.set("name", Value::scalar("x")).unwrap();
    state.taint.optional_words = 1;
    state.unset("name").unwrap();
    state.taint.optional_words = 0;
    assert!(is_unknown(&mut state, "name"));
}
