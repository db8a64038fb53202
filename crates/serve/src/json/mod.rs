//! KataGo's JSON analysis protocol: queries in and results out, a line each and in any order.

mod answer;
mod dispatcher;
mod query;
mod settings;

use std::io::{self, BufReader, Read, Write};
use std::sync::Arc;
use std::thread;

use sodan_engine::Engine;
use sodan_output::Lines;

use self::dispatcher::Dispatcher;
pub use self::settings::Settings;

/// The longest query, in bytes. That of the longest game takes a twentieth of it.
const MAX_QUERY: usize = 1 << 20;

/// Answers queries until the input has ended and all are answered, or the output is closed. If it is to
/// `quit_at_once`, the end of the input ends the open queries too.
///
/// # Errors
/// If reading or writing fails in any other way.
pub fn serve(
    engine: &mut Engine,
    settings: Settings,
    quit_at_once: bool,
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
) -> io::Result<()> {
    let dispatcher = Arc::new(Dispatcher::new(engine, settings, Box::new(output)));
    let clerk = Arc::clone(&dispatcher);
    // It is never joined: nothing portable can wake it from a read.
    thread::Builder::new().name("queries".into()).spawn(move || {
        let read =
            Lines::new(BufReader::new(input), MAX_QUERY).try_for_each(|line| line.map(|it| clerk.take(&it)));
        clerk.close(read.err(), quit_at_once);
    })?;
    // Ogatak and KaTrain wait for these words.
    log::info!("Started, ready to begin handling requests");
    while dispatcher.awaits_work() {
        engine.work(|| dispatcher.has_failed());
    }
    dispatcher.failure().filter(|error| error.kind() != io::ErrorKind::BrokenPipe).map_or(Ok(()), Err)
}
