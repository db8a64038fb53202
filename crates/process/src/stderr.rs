//! Drains a child's standard error, keeping its end for error messages.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const TAIL: usize = 4096;

#[derive(Debug)]
pub(crate) struct Stderr {
    tail: Arc<Mutex<Vec<u8>>>,
    /// Disconnects when the stream ends.
    open: Receiver<()>,
}

impl Stderr {
    pub fn drain(mut stream: impl Read + Send + 'static, mut log: Option<File>) -> io::Result<Self> {
        let tail = Arc::<Mutex<Vec<u8>>>::default();
        let shared = Arc::clone(&tail);
        let (alive, open) = mpsc::channel();
        crate::pipes::spawn("engine log", move || {
            let _alive = alive;
            let mut buffer = [0; TAIL];
            loop {
                let bytes = match stream.read(&mut buffer) {
                    Ok(length @ 1..) => &buffer[..length],
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    _ => break,
                };
                // A full disk must not stop the engine.
                log.take_if(|file| file.write_all(bytes).is_err());
                let mut tail = shared.lock().unwrap_or_else(PoisonError::into_inner);
                tail.extend(bytes);
                let excess = tail.len().saturating_sub(TAIL);
                tail.drain(..excess);
            }
        })?;
        Ok(Self { tail, open })
    }

    /// Waits for the last words of an engine that has ended.
    pub fn await_end(&self, timeout: Duration) {
        let _ = self.open.recv_timeout(timeout);
    }

    pub fn tail(&self) -> String {
        sodan_output::decode(&self.tail.lock().unwrap_or_else(PoisonError::into_inner)).into_owned()
    }
}
