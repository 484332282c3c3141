//! MULTIOS: one descriptor that leads to several files, through a helper process that copies.

use std::os::fd::{AsRawFd, OwnedFd};

use crate::{
    error::{Error, Result},
    exec::{Shell, descriptors::Handle, messages::failed},
    options::Opt,
    os::{
        descriptor, process,
        signals::{self, Disposition},
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    In,
    Out,
}

/// The descriptors that one command has redirected so far.
#[derive(Default)]
pub(super) struct Multios(Vec<Group>);

struct Group {
    /// None once the descriptor has been closed; a copy of it may still lead here.
    number: Option<i32>,
    direction: Direction,
    members: Vec<Handle>,
    /// The helper's end of the pipe, once there are two members.
    helper_end: Option<OwnedFd>,
}

impl Multios {
    pub fn detach(&mut self, number: i32) {
        self.0.iter_mut().filter(|group| group.number == Some(number)).for_each(|group| group.number = None);
    }
}

impl Shell {
    /// Makes `number` lead to `handle`. True if it also still leads to its earlier targets.
    pub(super) fn attach(
        &mut self,
        number: i32,
        handle: Handle,
        direction: Direction,
        multios: &mut Multios,
    ) -> Result<bool> {
        let earlier = multios.0.iter_mut().find(|group| group.number == Some(number));
        let Some(group) = earlier.filter(|_| self.on(Opt::Multios)) else {
            self.keep_replaced(number);
            self.install(number, Some(&handle)).map_err(|error| failed("dup failed", &error))?;
            multios.0.push(Group {
                number: Some(number),
                direction,
                members: vec![handle],
                helper_end: None,
            });
            return Ok(false);
        };
        if group.direction != direction {
            return Err(Error::new(format!("file mode mismatch on fd {number}")));
        }
        group.members.push(handle);
        self.join_members(number, group)
            .map_err(|error| failed(&format!("multio failed for fd {number}"), &error))?;
        Ok(true)
    }

    fn join_members(&mut self, number: i32, group: &mut Group) -> std::io::Result<()> {
        if let Some(joined) = self.install_joined(number, &group.members) {
            return joined;
        }
        if group.helper_end.is_none() {
            let pipe = descriptor::pipe()?;
            let (ours, theirs) = if group.direction == Direction::In {
                (pipe.reader, pipe.writer)
            } else {
                (pipe.writer, pipe.reader)
            };
            descriptor::install(&ours, number)?;
            group.helper_end = Some(theirs);
        }
        Ok(())
    }

    /// For a fork that is about to wait for its helpers, which a copy of their pipe would keep alive: `{ exec 3>&1 } >a | cat`.
    pub(super) fn close_users_descriptors(&mut self) {
        descriptor::all_open()
            .into_iter()
            .filter(|&number| !descriptor::is_private(number))
            .for_each(descriptor::close);
    }

    /// Closes the pipes that no helper will read, so that a message cannot bring SIGPIPE.
    pub(super) fn abandon_multios(&mut self, multios: Multios) {
        let piped = multios.0.into_iter().filter(|group| group.helper_end.is_some());
        piped.filter_map(|group| group.number).for_each(|number| self.close(number));
    }

    pub(super) fn start_helpers(&mut self, multios: Multios) -> Result<()> {
        for group in multios.0 {
            let Some(end) = &group.helper_end else { continue };
            let members = group.members.iter().filter_map(|member| {
                // In `>a >b >&1` the last member is the helper's own pipe, which would feed it for ever.
                let real = member.as_real()?;
                (!descriptor::are_same_file(real, end)).then(|| real.as_raw_fd())
            });
            match process::fork().map_err(|error| failed("fork failed", &error))? {
                Some(helper) => self.descriptors.helpers.push(helper),
                None => serve(end.as_raw_fd(), &members.collect::<Vec<_>>(), group.direction),
            }
        }
        Ok(())
    }
}

/// The whole life of a helper.
fn serve(end: i32, members: &[i32], direction: Direction) -> ! {
    for signal in [signals::SIGHUP, signals::SIGINT, signals::SIGTERM, signals::SIGPIPE] {
        signals::set(signal, Disposition::Default);
    }
    descriptor::close_all_except(&[members, &[end]].concat());
    match direction {
        Direction::Out => copy(end, members),
        Direction::In => members.iter().for_each(|&member| copy(member, &[end])),
    }
    process::exit(0)
}

fn copy(source: i32, sinks: &[i32]) {
    let mut block = vec![0; 1 << 16];
    loop {
        match descriptor::read(source, &mut block) {
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
            Ok(0) | Err(_) => return,
            // One full disk does not stop the other copies.
            Ok(length) => sinks.iter().for_each(|&sink| drop(descriptor::write_all(sink, &block[..length]))),
        }
    }
}
