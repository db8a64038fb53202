//! Unix: an engine lives in a process group, whose leader kills it should we die.
//!
//! Linux's parent-death signal would not do: it fires when the spawning *thread* ends, and it
//! misses grandchildren. The leader instead reads a pipe that only we hold, which the kernel closes
//! however we end. It starts before the engine, so the engine is never unwatched.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};

/// Only built-in commands, and no text of the user's. Process 0 is the shell's own group.
const WATCH: &str = "trap '' HUP INT QUIT TERM TSTP TTIN TTOU; read line; kill -s KILL 0";

/// An engine and its descendants.
#[derive(Debug)]
pub(crate) struct Family {
    pub engine: Child,
    /// `None` once they are killed.
    watcher: Option<Watcher>,
}

impl Family {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let watcher = Watcher::start()?;
        command.process_group(watcher.group().as_raw_nonzero().get());
        Ok(Self { engine: command.spawn()?, watcher: Some(watcher) })
    }

    /// Does not reap the engine, so that its CPU time can still be read.
    pub fn has_exited(&mut self) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        !matches!(waitid(WaitId::Pid(Pid::from_child(&self.engine)), options), Ok(None))
    }

    /// Counts the engine, its group (where orphans stay), and their descendants in other groups (such
    /// as the seats of a council), each with the children that it has reaped.
    #[cfg(target_os = "linux")]
    pub fn cpu_time(&self) -> Option<Duration> {
        let (engine, group) = (self.engine.id() as i32, self.watcher.as_ref()?.0.id() as i32);
        let processes = procfs::process::all_processes().ok()?;
        let mut others: Vec<_> = processes.filter_map(|process| process.ok()?.stat().ok()).collect();
        let (mut family, mut ticks) = (Vec::new(), 0);
        while let Some(index) =
            others.iter().position(|it| it.pid == engine || it.pgrp == group || family.contains(&it.ppid))
        {
            let stat = others.swap_remove(index);
            family.push(stat.pid);
            ticks += (stat.utime + stat.stime).saturating_add_signed(stat.cutime + stat.cstime);
        }
        family.contains(&engine).then(|| Duration::from_millis(ticks * 1000 / procfs::ticks_per_second()))
    }

    #[cfg(not(target_os = "linux"))]
    pub fn cpu_time(&self) -> Option<Duration> {
        None
    }

    pub fn kill(&mut self) -> Option<ExitStatus> {
        self.watcher = None;
        // The engine may have left the group. Waiting for one that we may not kill would hang.
        match self.engine.kill() {
            Ok(()) => self.engine.wait().ok(),
            Err(_) => self.engine.try_wait().ok().flatten(),
        }
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.kill();
    }
}

/// The leader of a group, which is killed when this is dropped. It is reaped only then, so the
/// group's id cannot have passed to a stranger.
#[derive(Debug)]
struct Watcher(Child);

impl Watcher {
    fn start() -> io::Result<Self> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", WATCH, "sodan-watcher"]).env_clear().current_dir("/").process_group(0);
        let child = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        child.map(Self).map_err(|error| io::Error::other(format!("/bin/sh, which watches it: {error}")))
    }

    fn group(&self) -> Pid {
        Pid::from_child(&self.0)
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = kill_process_group(self.group(), Signal::KILL);
        let _ = self.0.wait();
    }
}
