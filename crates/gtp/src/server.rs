//! The server loop, and what an engine sees of it.

use std::io::{self, Read, Write};

use crate::Command;
use crate::inbox::Inbox;
use crate::reply::Reply;

/// Whatever answers commands. Every command comes here, `quit` and `list_commands` too.
pub trait Engine {
    /// Carries out a command.
    ///
    /// # Errors
    /// The text of a `?` reply. After [`Exchange::stream`] it is too late for that, and the text
    /// becomes the reply's last line; so check the arguments first.
    fn execute(&mut self, command: &Command, exchange: &mut Exchange<'_>) -> Result<String, String>;

    /// May use the time between a reply and the next command, and must return once `is_over`.
    fn idle(&mut self, is_over: &dyn Fn() -> bool) {
        let _ = is_over;
    }
}

/// The line to the client while one command runs.
///
/// Nothing here stops an engine: it polls, cheaply, for whatever should stop this command. A piped
/// script has sent `quit` and closed its end long before its `genmove` is done.
pub struct Exchange<'a> {
    inbox: &'a Inbox,
    reply: Reply<'a>,
}

impl Exchange<'_> {
    /// Sends lines of a successful reply at once. The first call sends the `=` line before them,
    /// and with an empty text only that.
    pub fn stream(&mut self, text: &str) {
        self.reply.stream(text);
    }

    /// Whether `# interrupt` has arrived since this command did.
    pub fn interrupted(&self) -> bool {
        self.inbox.interrupted()
    }

    /// Whether the client has left while this command runs: `quit` or the end of the input came
    /// next, and after a silence of 0.2 s or more, which a piped script does not leave.
    pub fn abandoned(&self) -> bool {
        self.inbox.abandoned()
    }

    /// Whether another command has arrived.
    pub fn command_waiting(&self) -> bool {
        self.inbox.command_waiting()
    }

    /// Whether the input has ended. Commands may still be waiting.
    pub fn input_ended(&self) -> bool {
        self.inbox.ended()
    }

    /// Whether streaming has failed, so that nobody will read the reply.
    pub fn output_closed(&self) -> bool {
        self.reply.has_failed()
    }

    /// Whether any of the above holds, which is what ends `lz-analyze`.
    pub fn should_yield(&self) -> bool {
        self.interrupted() || self.command_waiting() || self.input_ended() || self.output_closed()
    }
}

/// Answers commands until `quit`, the end of the input, or a closed output pipe.
///
/// ```
/// use sodan_gtp::{Command, Engine, Exchange, serve};
///
/// struct Named;
///
/// impl Engine for Named {
///     fn execute(&mut self, command: &Command, _: &mut Exchange) -> Result<String, String> {
///         match command.name() {
///             "name" => Ok("Toy".into()),
///             _ => Err("unknown command".into()),
///         }
///     }
/// }
///
/// let mut output = Vec::new();
/// serve(&mut Named, &b"1 name\nfly\n"[..], &mut output)?;
/// assert_eq!(output, b"=1 Toy\n\n? unknown command\n\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// If reading or writing fails in any other way.
pub fn serve(
    engine: &mut impl Engine,
    input: impl Read + Send + 'static,
    mut output: impl Write,
) -> io::Result<()> {
    let mut inbox = Inbox::open(input)?;
    while let Some(request) = inbox.take()? {
        let quits = request.command.as_ref().is_ok_and(|command| command.name() == "quit");
        let mut exchange = Exchange { inbox: &inbox, reply: Reply::new(&mut output, &request.id) };
        let result = request.command.and_then(|command| engine.execute(&command, &mut exchange));
        match exchange.reply.finish(result) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            result => result?,
        }
        if quits {
            break;
        }
        engine.idle(&|| inbox.command_waiting() || inbox.ended());
    }
    Ok(())
}
