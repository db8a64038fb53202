//! Threads that put deadlines on a child's blocking pipes. Each ends when its pipe closes.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use crate::LineError;

/// The longest line that is read from an engine, in bytes, without its line feed.
pub const MAX_LINE: usize = 1 << 20;

/// Lines read ahead. Past this a flooding engine waits, and our memory stays bounded.
const QUEUE: usize = 16;

pub(crate) fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().name(name.to_owned()).spawn(work).map(drop)
}

/// The lines of `output`. The channel disconnects at its end.
pub(crate) fn read_lines(
    output: impl Read + Send + 'static,
) -> io::Result<Receiver<Result<String, LineError>>> {
    let (sender, lines) = mpsc::sync_channel(QUEUE);
    spawn("engine output", move || {
        let mut output = BufReader::new(output);
        let mut bytes = Vec::new();
        while let Ok(1..) = output.by_ref().take(MAX_LINE as u64 + 1).read_until(b'\n', &mut bytes) {
            bytes.pop_if(|byte| *byte == b'\n');
            let goes_on = if bytes.len() > MAX_LINE {
                // Said first, since the line may never end.
                sender.send(Err(LineError::TooLong)).is_ok() && output.skip_until(b'\n').is_ok()
            } else {
                sender.send(Ok(String::from_utf8_lossy(&bytes).trim_end_matches('\r').to_owned())).is_ok()
            };
            if !goes_on {
                break;
            }
            bytes.clear();
        }
    })?;
    Ok(lines)
}

/// Writes one text at a time. Dropping it closes the pipe.
#[derive(Debug)]
pub(crate) struct Writer {
    texts: Sender<String>,
    written: Receiver<()>,
    busy: bool,
}

impl Writer {
    pub fn new(mut input: impl Write + Send + 'static) -> io::Result<Self> {
        let (texts, queue) = mpsc::channel::<String>();
        let (done, written) = mpsc::channel();
        spawn("engine input", move || {
            for text in queue {
                if input.write_all(text.as_bytes()).is_err() || done.send(()).is_err() {
                    break;
                }
            }
        })?;
        Ok(Self { texts, written, busy: false })
    }

    /// Starts on a text. The one before must have been flushed.
    pub fn begin(&mut self, text: String) {
        self.busy = true;
        // If the thread has ended, `flush` finds that out.
        let _ = self.texts.send(text);
    }

    /// Waits until the pipe has taken the last text.
    pub fn flush(&mut self, timeout: Duration) -> Result<(), RecvTimeoutError> {
        if self.busy {
            self.written.recv_timeout(timeout)?;
            self.busy = false;
        }
        Ok(())
    }
}
