//! The client, against shell scripts that misbehave and against GNU Go.

use std::time::Duration;

use sodan_gtp::{Client, ClientError};
use sodan_process::Launch;

/// Long enough never to pass in a test that succeeds.
const PATIENCE: Duration = Duration::from_secs(60);

/// An engine that runs `script` for each command.
fn engine(script: &str) -> Client {
    let script = format!("while read line; do {script}; done");
    Client::start(&Launch::new("sh").args(["-c", &script])).unwrap()
}

#[test]
fn replies_are_read_in_the_forms_that_engines_write() {
    for (written, text) in [
        (r"= D4 \n\n", "D4"),
        (r"\r\n=D4\r\n\r\n", "D4"),
        (r"=\n\n\n", ""),
        (r"= \n a\n \n b\n\n", "\n a\n \n b"),
    ] {
        let mut client = engine(&format!("printf '{written}'"));
        for _ in 0..2 {
            assert_eq!(client.ask("name", PATIENCE).unwrap(), text);
        }
    }
}

#[test]
fn the_engine_goes_on_after_a_refusal_and_never_sees_a_non_command() {
    let mut client = engine(r#"printf '? %s\n\n' "$line""#);
    for text in ["", "# note", "name\nquit", "5 name"] {
        assert_eq!(client.ask(text, PATIENCE), Err(ClientError::NotACommand(text.to_owned())));
        assert_eq!(client.ask("fly", PATIENCE), Err(ClientError::Refused("fly".to_owned())));
    }
}

#[test]
fn half_a_reply_is_a_crash() {
    let error = engine("echo '= D'; echo 'out of memory' >&2; exit 9").ask("genmove b", PATIENCE);
    let Err(ClientError::Crashed(ending)) = error else { panic!("{error:?}") };
    assert_eq!(ending.status.unwrap().code(), Some(9));
}

#[test]
fn a_hang_garbage_and_floods_are_told_apart_and_final() {
    let moment = Duration::from_millis(20);
    for (script, timeout, error) in [
        ("echo '= D4'; sleep 600", moment, ClientError::Hung(moment)),
        (r"printf 'Welcome\n= D4\n\n'", PATIENCE, ClientError::Garbage),
        (&format!("yes '= {}'", "x".repeat(999)), PATIENCE, ClientError::Flooded),
        (&format!("yes '{}'", " ".repeat(999)), PATIENCE, ClientError::Flooded),
        ("cat /dev/zero", PATIENCE, ClientError::Flooded),
    ] {
        let mut client = engine(script);
        assert_eq!(client.ask("genmove b", timeout), Err(error.clone()));
        assert_eq!(client.ask("name", PATIENCE), Err(error));
    }
}

#[test]
#[ignore = "needs gnugo"]
fn gnu_go_plays_refuses_and_quits() {
    let mut client = Client::start(&"gnugo --mode gtp --level 0".parse().unwrap()).unwrap();
    let mut ask = |command: &str| client.ask(command, PATIENCE);
    assert_eq!(ask("name").unwrap(), "GNU Go");
    ask("boardsize 9").unwrap();
    let vertex = ask("genmove b").unwrap();
    assert_eq!(ask(&format!("play w {vertex}")), Err(ClientError::Refused("illegal move".to_owned())));
    assert!(ask("showboard").unwrap().lines().count() > 9);
    client.quit(PATIENCE);
    assert!(client.process().close(PATIENCE).unwrap().success());
}
