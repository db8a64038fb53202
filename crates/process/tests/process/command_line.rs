//! Splitting a command line into words.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sodan_process::{CommandLineError, Launch};

#[test]
fn only_spaces_and_quotes_are_special() {
    let cases: [(&str, &[&str]); 5] = [
        ("  gnugo \t--mode gtp\n", &["gnugo", "--mode", "gtp"]),
        (r#"\\server\go\a.exe "C:\My Nets\" x"#, &[r"\\server\go\a.exe", r"C:\My Nets\", "x"]),
        (r#"sodan --seat='gnugo "a b"' """#, &["sodan", r#"--seat=gnugo "a b""#, ""]),
        (r#""C:\O'Neil\go.exe""#, &[r"C:\O'Neil\go.exe"]),
        ("a $HOME *; b|c {seed}", &["a", "$HOME", "*;", "b|c", "{seed}"]),
    ];
    for (line, words) in cases {
        assert_eq!(line.parse::<Launch>().unwrap().words(), words);
    }
}

#[test]
fn a_broken_command_line_is_named() {
    assert_eq!(" ".parse::<Launch>(), Err(CommandLineError::Empty));
    assert_eq!("'' x".parse::<Launch>(), Err(CommandLineError::Empty));
    assert_eq!("a \"b".parse::<Launch>(), Err(CommandLineError::UnclosedQuote('"')));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_displayed_command_parses_back(args in prop::collection::vec("[a碁 \t\n'\"\\\\]{0,6}", 0..5)) {
        let launch = Launch::new("my engine").args(args);
        prop_assert_eq!(launch.to_string().parse(), Ok(launch));
    }
}
