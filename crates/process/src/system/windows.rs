//! Windows: an engine lives in a job object, which the system ends when our handle to it closes.
//!
//! The engine joins the job just after it starts, so a child that it starts sooner escapes.

use std::io;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

use win32job::{ExtendedLimitInfo, Job};

const CREATE_NO_WINDOW: u32 = 0x0800_0000;

/// An engine and its descendants.
#[derive(Debug)]
pub(crate) struct Family {
    pub engine: Child,
    /// `None` once they are killed.
    job: Option<Job>,
}

impl Family {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close());
        let job = job.map_err(io::Error::other)?;
        let mut family = Self { engine: command.creation_flags(CREATE_NO_WINDOW).spawn()?, job: None };
        job.assign_process(family.engine.as_raw_handle() as isize).map_err(io::Error::other)?;
        family.job = Some(job);
        Ok(family)
    }

    pub fn has_exited(&mut self) -> bool {
        !matches!(self.engine.try_wait(), Ok(None))
    }

    pub fn cpu_time(&self) -> Option<Duration> {
        let account = self.job.as_ref()?.query_basic_and_io_accounting_info().ok()?;
        Some(account.total_user_time + account.total_kernel_time)
    }

    pub fn kill(&mut self) -> Option<ExitStatus> {
        let _ = self.engine.kill();
        self.job = None;
        self.engine.wait().ok()
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.kill();
    }
}
