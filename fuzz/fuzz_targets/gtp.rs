//! Any input gets well-formed replies from the server, whatever is echoed in them.
#![no_main]

use std::io::Cursor;

use sodan_go::{Color, Komi, Move, Rules, Size};
use sodan_gtp::{Command, Engine, Exchange, serve};

/// Reads each argument as every type that a command can take, and sends the command back.
#[derive(Default)]
struct Echo {
    commands: usize,
}

impl Engine for Echo {
    fn execute(&mut self, command: &Command, exchange: &mut Exchange<'_>) -> Result<String, String> {
        self.commands += 1;
        assert!(!command.name().is_empty() && !command.name().contains([' ', '#']));
        for word in command.args() {
            if let Ok(played) = word.parse::<Move>() {
                assert_eq!(played.to_string().parse(), Ok(played));
            }
            if let Ok(komi) = word.parse::<Komi>() {
                assert_eq!(komi.to_string().parse(), Ok(komi));
            }
            _ = (word.parse::<Color>(), word.parse::<Size>(), word.parse::<Rules>());
        }
        let text = command.raw_rest().replace('/', "\n");
        if command.name().contains('s') {
            exchange.stream(&text);
        }
        if command.name().contains('x') { Err(text) } else { Ok(text) }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut engine, mut output) = (Echo::default(), Vec::new());
    serve(&mut engine, Cursor::new(bytes.to_vec()), &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    assert!(output.is_empty() || output.ends_with("\n\n"));
    let replies: Vec<_> = output.split_terminator("\n\n").collect();
    assert!(replies.iter().all(|reply| reply.starts_with(['=', '?'])), "{replies:?}");
    assert!((engine.commands..=bytes.split(|&byte| byte == b'\n').count()).contains(&replies.len()));
});
