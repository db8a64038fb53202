//! Windows: an engine lives in a job object, which the system ends when our handle to it closes.
//!
//! The engine joins the job just after it starts, so a child that it starts sooner escapes.
#![allow(unsafe_code)]

use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;
use std::{io, ptr};

use windows_sys::Win32::Foundation::FILETIME;
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_BASIC_ACCOUNTING_INFORMATION, JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
    JobObjectBasicAccountingInformation, JobObjectExtendedLimitInformation, QueryInformationJobObject,
    SetInformationJobObject,
};
use windows_sys::Win32::System::Threading::{CREATE_NO_WINDOW, GetCurrentProcess, GetProcessTimes};

/// An engine and its descendants.
#[derive(Debug)]
pub(crate) struct Family {
    pub engine: Child,
    /// `None` if the system refused one; then only the engine itself can be killed.
    job: Option<OwnedHandle>,
}

impl Family {
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let engine = command.creation_flags(CREATE_NO_WINDOW).spawn()?;
        Ok(Self { job: job_for(&engine), engine })
    }

    pub fn has_exited(&mut self) -> bool {
        !matches!(self.engine.try_wait(), Ok(None))
    }

    pub fn cpu_time(&self) -> Option<Duration> {
        let mut account = JOBOBJECT_BASIC_ACCOUNTING_INFORMATION::default();
        // SAFETY: the handle is open, and the buffer has the type and size that the class asks for.
        let done = unsafe {
            QueryInformationJobObject(
                self.job.as_ref()?.as_raw_handle(),
                JobObjectBasicAccountingInformation,
                (&raw mut account).cast(),
                size_of_val(&account) as u32,
                ptr::null_mut(),
            )
        };
        let ticks = u64::try_from(account.TotalUserTime + account.TotalKernelTime).ok()?;
        (done != 0).then(|| from_ticks(ticks))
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

fn job_for(engine: &Child) -> Option<OwnedHandle> {
    // SAFETY: null asks for default attributes and no name.
    let raw = unsafe { CreateJobObjectW(ptr::null(), ptr::null()) };
    // SAFETY: a handle that is not null is open, and ours alone.
    let job = (!raw.is_null()).then(|| unsafe { OwnedHandle::from_raw_handle(raw) })?;
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    let size = size_of_val(&limits) as u32;
    // SAFETY: both handles are open, and the buffer has the type and size that the class asks for.
    let joined = unsafe {
        SetInformationJobObject(raw, JobObjectExtendedLimitInformation, (&raw const limits).cast(), size) != 0
            && AssignProcessToJobObject(raw, engine.as_raw_handle()) != 0
    };
    joined.then_some(job)
}

pub(crate) fn own_cpu_time() -> Option<Duration> {
    let [mut created, mut exited, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: the current process's handle is always valid, and the pointers are to live values.
    let done =
        unsafe { GetProcessTimes(GetCurrentProcess(), &mut created, &mut exited, &mut kernel, &mut user) };
    let ticks = |time: FILETIME| u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime);
    (done != 0).then(|| from_ticks(ticks(kernel) + ticks(user)))
}

/// Windows counts in steps of 100 ns.
fn from_ticks(ticks: u64) -> Duration {
    Duration::from_micros(ticks / 10)
}
