//! Keys, pastes and clicks as the bytes that a terminal would send to the running program.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;
use vt100::{MouseProtocolEncoding, MouseProtocolMode, Screen};

/// The numbers that F5 to F12 send.
const HIGH_FUNCTION_KEYS: [u8; 8] = [15, 17, 18, 19, 20, 21, 23, 24];

pub fn key(event: KeyEvent, screen: &Screen) -> Vec<u8> {
    bytes(event, screen.application_cursor())
}

pub fn bytes(event: KeyEvent, application_cursor: bool) -> Vec<u8> {
    let has = |modifier| u8::from(event.modifiers.contains(modifier));
    let modifiers = has(KeyModifiers::SHIFT) + 2 * has(KeyModifiers::ALT) + 4 * has(KeyModifiers::CONTROL);
    let lettered = |letter: char, application: bool| match modifiers {
        0 => format!("\x1b{}{letter}", if application { 'O' } else { '[' }),
        _ => format!("\x1b[1;{}{letter}", modifiers + 1),
    };
    let numbered = |number: u8| match modifiers {
        0 => format!("\x1b[{number}~"),
        _ => format!("\x1b[{number};{}~", modifiers + 1),
    };
    let plain = |character: char| "\x1b".repeat(has(KeyModifiers::ALT).into()) + &character.to_string();
    let text = match event.code {
        KeyCode::Char(character) if has(KeyModifiers::CONTROL) == 1 => plain(control(character)),
        KeyCode::Char(character) => plain(character),
        KeyCode::Enter => plain('\r'),
        KeyCode::Tab => plain('\t'),
        KeyCode::Backspace => plain('\x7f'),
        KeyCode::Esc => plain('\x1b'),
        KeyCode::BackTab => "\x1b[Z".into(),
        KeyCode::Up => lettered('A', application_cursor),
        KeyCode::Down => lettered('B', application_cursor),
        KeyCode::Right => lettered('C', application_cursor),
        KeyCode::Left => lettered('D', application_cursor),
        KeyCode::Home => numbered(1),
        KeyCode::Insert => numbered(2),
        KeyCode::Delete => numbered(3),
        KeyCode::End => numbered(4),
        KeyCode::PageUp => numbered(5),
        KeyCode::PageDown => numbered(6),
        KeyCode::F(number @ 1..=4) => lettered(char::from(b'P' + number - 1), true),
        KeyCode::F(number @ 5..=12) => numbered(HIGH_FUNCTION_KEYS[usize::from(number - 5)]),
        _ => String::new(),
    };
    text.into_bytes()
}

fn control(character: char) -> char {
    match u8::try_from(character) {
        // crossterm reports Ctrl-\, Ctrl-], Ctrl-^ and Ctrl-_ as these digits.
        Ok(digit @ b'4'..=b'7') => char::from(digit - b'4' + 0x1c),
        Ok(byte) => char::from(byte & 0x1f),
        Err(_) => character,
    }
}

pub fn paste(text: &str, screen: &Screen) -> Vec<u8> {
    // Without its escapes, the text cannot end the paste early and have the rest taken as typed.
    let bracketed = || format!("\x1b[200~{}\x1b[201~", text.replace('\x1b', ""));
    if screen.bracketed_paste() { bracketed().into_bytes() } else { text.into() }
}

/// Nothing unless the program asked for the mouse. `at` counts from the corner of its screen.
pub fn mouse(kind: MouseEventKind, at: Position, screen: &Screen) -> Option<Vec<u8>> {
    let number = |button| match button {
        MouseButton::Left => 0,
        MouseButton::Middle => 1,
        MouseButton::Right => 2,
    };
    let (button, pressed): (u8, _) = match (kind, screen.mouse_protocol_mode()) {
        (_, MouseProtocolMode::None) | (MouseEventKind::Up(_), MouseProtocolMode::Press) => return None,
        (MouseEventKind::Down(button), _) => (number(button), true),
        (MouseEventKind::Up(button), _) => (number(button), false),
        (MouseEventKind::ScrollUp, _) => (64, true),
        (MouseEventKind::ScrollDown, _) => (65, true),
        _ => return None,
    };
    if screen.mouse_protocol_encoding() == MouseProtocolEncoding::Sgr {
        return Some(
            format!("\x1b[<{button};{};{}{}", at.x + 1, at.y + 1, if pressed { 'M' } else { 'm' }).into(),
        );
    }
    let place = |cell: u16| u8::try_from(cell).ok()?.checked_add(33);
    Some(vec![0x1b, b'[', b'M', 32 + if pressed { button } else { 3 }, place(at.x)?, place(at.y)?])
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroU16;

    use super::*;

    fn after(modes: &str) -> Screen {
        let side = NonZeroU16::new(9).unwrap();
        let mut parser = vt100::Parser::new(side, side, 0);
        parser.process(modes.as_bytes());
        parser.screen().clone()
    }

    #[test]
    fn keys_follow_the_modes_that_the_program_set() {
        assert_eq!(key(KeyCode::Up.into(), &after("")), b"\x1b[A");
        assert_eq!(key(KeyCode::Up.into(), &after("\x1b[?1h")), b"\x1bOA");
        assert_eq!(key(KeyEvent::new(KeyCode::Char('4'), KeyModifiers::CONTROL), &after("")), b"\x1c");
        assert_eq!(paste("a\x1b[201~b", &after("\x1b[?2004h")), b"\x1b[200~a[201~b\x1b[201~");
    }

    #[test]
    fn the_mouse_is_reported_only_on_request() {
        let wheel = |modes| mouse(MouseEventKind::ScrollUp, Position::new(2, 0), &after(modes));
        assert_eq!(wheel(""), None);
        assert_eq!(wheel("\x1b[?1000h\x1b[?1006h").unwrap(), b"\x1b[<64;3;1M");
    }
}
