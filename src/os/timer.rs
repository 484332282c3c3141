//! A hangup that a process orders for itself. It needs no right to send signals, and forks do not inherit it.

use std::time::Duration;

/// A signal that comes just before a wait does not end that wait, so it is repeated.
#[cfg(target_os = "linux")]
pub fn hang_up_after(delay: Duration) {
    use nix::{
        sys::{
            signal::{SigEvent, SigevNotify, Signal},
            timer::{Expiration, Timer, TimerSetTimeFlags},
        },
        time::ClockId,
    };

    let event = SigEvent::new(SigevNotify::SigevSignal { signal: Signal::SIGHUP, si_value: 0 });
    let Ok(mut timer) = Timer::new(ClockId::CLOCK_MONOTONIC, event) else { return };
    let times = Expiration::IntervalDelayed(delay.into(), Duration::from_millis(50).into());
    let _ = timer.set(times, TimerSetTimeFlags::empty());
    std::mem::forget(timer);
}

/// Only trials need it.
#[cfg(not(target_os = "linux"))]
pub fn hang_up_after(_delay: Duration) {}
