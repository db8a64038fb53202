//! The server, with an engine that says back what it is told.

use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::thread;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodan_gtp::{Command, Engine, Exchange, MAX_COMMAND_LINE, serve};

struct Parrot;

impl Engine for Parrot {
    fn execute(&mut self, command: &Command, exchange: &mut Exchange) -> Result<String, String> {
        let text = command.rest().replace('/', "\n").replace('^', "\r");
        match command.name() {
            "args" => Ok(command.args().join(",")),
            "raw" => Ok(command.raw_rest().to_owned()),
            "say" | "quit" => Ok(text),
            "refuse" => Err(text),
            "stream" => {
                exchange.stream(&text);
                Ok(text)
            }
            "analyze" => {
                exchange.stream("info");
                while !exchange.should_yield() {
                    thread::yield_now();
                }
                Ok(if exchange.interrupted() { "interrupted" } else { "" }.to_owned())
            }
            "poll" => {
                while !exchange.input_ended() {
                    thread::yield_now();
                }
                Ok(format!("{} {}", exchange.interrupted(), exchange.command_waiting()))
            }
            _ => Err("unknown command".to_owned()),
        }
    }
}

fn run(input: impl Into<Vec<u8>>) -> String {
    let mut output = Vec::new();
    serve(&mut Parrot, Cursor::new(input.into()), &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn input_is_cleaned_as_the_protocol_says() {
    let cases: [(&[u8], &str); 11] = [
        (b"007 ARGS\tb \t D4\r\n", "=007 b,D4\n\n"),
        (b"\n \t\r\n# note\nargs a#b c", "= a\n\n"),
        (b"ar\0gs \x1ba\x7f\n", "= a\n\n"),
        (b"\xef\xbb\xbfsay hi # \xff\n", "= hi\n\n"),
        (b"3 \xff\nsay \xff\n", "?3 unknown command\n\n= \u{fffd}\n\n"),
        (b"99999999999999999999999 say\n", "=99999999999999999999999 \n\n"),
        (b"12\n", "?12 missing command\n\n"),
        (b"say  My  Games.sgf 7 \n", "= My  Games.sgf 7\n\n"),
        (b"raw game #2.sgf\r\n", "= game #2.sgf\n\n"),
        (b"1 quit\n2 say late\n", "=1 \n\n"),
        (b"", ""),
    ];
    for (input, output) in cases {
        assert_eq!(run(input), output);
    }
}

#[test]
fn replies_keep_their_framing() {
    assert_eq!(run("say /a//^/ /b/"), "= \na\nb\n\n");
    assert_eq!(run("4 refuse no//way"), "?4 no\nway\n\n");
    assert_eq!(run("5 stream a//b"), "=5 \na\nb\na\nb\n\n");
    assert_eq!(run("stream"), "= \n\n");
}

#[test]
fn a_line_past_the_limit_is_refused_and_the_next_is_served() {
    let line = |length: usize| format!("8 args{}x\n", " ".repeat(length - 7));
    assert_eq!(run(line(MAX_COMMAND_LINE)), "=8 x\n\n");
    let refused = "?8 line longer than 65536 bytes\n\n= ok\n\n";
    assert_eq!(run(line(MAX_COMMAND_LINE + 1) + "say ok"), refused);
    assert_eq!(run(line(20 * MAX_COMMAND_LINE) + "say ok"), refused);
    assert_eq!(run(format!("#{}say ok", line(2 * MAX_COMMAND_LINE))), "= ok\n\n");
}

#[test]
fn an_engine_sees_what_waits_and_an_interrupt_spares_later_commands() {
    assert_eq!(run("poll\nquit\n"), "= false true\n\n= \n\n");
    assert_eq!(run("# interrupt\npoll\n# note\n"), "= false false\n\n");
    assert_eq!(run("poll\n# interrupt\npoll\n"), "= true true\n\n= false false\n\n");
}

#[test]
fn a_script_longer_than_the_queue_loses_nothing() {
    let script: String = (0..3000).map(|id| format!("{id} say\n")).collect();
    assert_eq!(run(script), (0..3000).map(|id| format!("={id} \n\n")).collect::<String>());
}

#[test]
fn analysis_streams_until_an_interrupt_a_command_or_the_end() {
    let (input, mut to_engine) = io::pipe().unwrap();
    let (from_engine, output) = io::pipe().unwrap();
    let server = thread::spawn(move || serve(&mut Parrot, input, output));
    let mut lines = BufReader::new(from_engine).lines().map(Result::unwrap);
    for (command, expected) in [
        ("analyze", &["= ", "info"][..]),
        ("# interrupt", &["interrupted", ""]),
        ("analyze", &["= ", "info"]),
        ("2 analyze", &["", "=2 ", "info"]),
    ] {
        writeln!(to_engine, "{command}").unwrap();
        assert_eq!(lines.by_ref().take(expected.len()).collect::<Vec<_>>(), expected);
    }
    drop(to_engine);
    assert_eq!(lines.collect::<Vec<_>>(), [""]);
    server.join().unwrap().unwrap();
}

/// A real pipe would not do: a child that another test is starting could hold it open.
struct Closed;

impl Write for Closed {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_closed_output_ends_analysis_and_the_server_quietly() {
    let (silence, _open) = io::pipe().unwrap();
    serve(&mut Parrot, Cursor::new("analyze\n").chain(silence), Closed).unwrap();
}

#[test]
fn other_output_errors_are_returned() {
    let error = serve(&mut Parrot, &b"say hello\n"[..], &mut [0; 3][..]).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::WriteZero);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_command_gets_exactly_one_reply(
        commands in prop::collection::vec(("(say|refuse|stream|x)? [a/^ \t\r#=?]{0,9}", any::<[u8; 3]>()), 0..9)
    ) {
        let mut input = Vec::new();
        for (id, (text, noise)) in commands.iter().enumerate() {
            write!(input, "{id} {text}").unwrap();
            input.extend(noise.iter().filter(|&&byte| byte != b'\n').chain(b"\n"));
        }
        let output = run(input);
        let replies: Vec<&str> = output.split_terminator("\n\n").collect();
        prop_assert_eq!(replies.len(), commands.len());
        for (id, reply) in replies.iter().enumerate() {
            let head = format!("{id} ");
            prop_assert!(reply.starts_with(['=', '?']) && reply[1..].starts_with(&head));
            prop_assert!(reply.split('\n').all(|line| !line.trim().is_empty()));
        }
    }
}
