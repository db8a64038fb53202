//! The server's input, read ahead on its own thread so that a busy engine can see what is coming.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use sodan_output::Lines;

use crate::command::{Line, MAX_COMMAND_LINE, Request};

/// Requests read ahead. Past this the client's writes wait.
const QUEUE: usize = 256;
/// A script sends its `quit` with its last command. One that comes after this much silence is from
/// a client that has tired of waiting.
const PAUSE: Duration = Duration::from_millis(200);

/// What the reader has seen. Requests are numbered from 1 in the order read.
#[derive(Default)]
struct Seen {
    requests: AtomicU64,
    /// The request being answered, or waited for.
    taken: AtomicU64,
    /// The request during which the client left.
    abandoned: AtomicU64,
    /// The last request before the latest `# interrupt`, which cannot touch later ones.
    interrupted: AtomicU64,
    end: AtomicBool,
}

impl Seen {
    /// Notes a `quit` or the end of the input, which came after so much `silence`.
    fn farewell(&self, silence: Duration) {
        let last = self.requests.load(SeqCst);
        if silence >= PAUSE && self.taken.load(SeqCst) == last {
            self.abandoned.store(last, SeqCst);
        }
    }
}

pub(crate) struct Inbox {
    queue: Receiver<io::Result<Request>>,
    seen: Arc<Seen>,
    taken: u64,
}

impl Inbox {
    /// The thread is never joined: nothing portable can wake it from a read.
    pub fn open(input: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, queue) = mpsc::sync_channel(QUEUE);
        let seen = Arc::<Seen>::default();
        let shared = Arc::clone(&seen);
        thread::Builder::new().name("gtp input".to_owned()).spawn(move || {
            let result = read_ahead(BufReader::new(input), &sender, &shared);
            shared.end.store(true, SeqCst);
            if let Err(error) = result {
                let _ = sender.send(Err(error));
            }
        })?;
        Ok(Self { queue, seen, taken: 0 })
    }

    /// Waits for the next request; `None` at the end of input.
    pub fn take(&mut self) -> io::Result<Option<Request>> {
        self.taken += 1;
        self.seen.taken.store(self.taken, SeqCst);
        self.queue.recv().ok().transpose()
    }

    pub fn interrupted(&self) -> bool {
        self.seen.interrupted.load(SeqCst) >= self.taken
    }

    pub fn abandoned(&self) -> bool {
        self.seen.abandoned.load(SeqCst) == self.taken
    }

    pub fn command_waiting(&self) -> bool {
        self.seen.requests.load(SeqCst) > self.taken
    }

    pub fn ended(&self) -> bool {
        self.seen.end.load(SeqCst)
    }
}

fn read_ahead(input: impl BufRead, queue: &SyncSender<io::Result<Request>>, seen: &Seen) -> io::Result<()> {
    let mut lines = Lines::new(input, MAX_COMMAND_LINE);
    loop {
        let began = Instant::now();
        let Some(line) = lines.next().transpose()? else {
            seen.farewell(began.elapsed());
            return Ok(());
        };
        match Line::parse(&line.text, line.is_cut) {
            Line::Blank => {}
            Line::Interrupt => seen.interrupted.store(seen.requests.load(SeqCst), SeqCst),
            Line::Request(request) => {
                if request.command.as_ref().is_ok_and(|command| command.name() == "quit") {
                    seen.farewell(began.elapsed());
                }
                seen.requests.fetch_add(1, SeqCst);
                if queue.send(Ok(request)).is_err() {
                    return Ok(());
                }
            }
        }
    }
}
