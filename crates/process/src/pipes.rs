//! Threads that put deadlines on a child's blocking pipes. Each ends when its pipe closes.

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use sodan_output::Lines;

use crate::{LineError, MAX_LINE};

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
        let lines = Lines::new(BufReader::new(output), MAX_LINE).map_while(Result::ok);
        let mut lines = lines.map(|line| if line.is_cut { Err(LineError::TooLong) } else { Ok(line.text) });
        let _ = lines.try_for_each(|line| sender.send(line));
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
