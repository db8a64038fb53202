//! Any bytes give games that can be written and read again unchanged, or reasons why they give none.
#![no_main]

use sodan_records::{Rank, Writer, fingerprint, read_bytes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for outcome in read_bytes(bytes) {
        let record = match outcome {
            Ok(record) => record,
            Err(reason) => {
                assert!(!reason.to_string().is_empty());
                continue;
            }
        };
        assert!(record.warnings().iter().all(|warning| !warning.to_string().is_empty()));
        _ = sodan_go::Color::ALL.map(|color| record.rank(color).map(str::parse::<Rank>));
        let (game, text) = (record.game(), Writer::new(record.game()).to_string());
        let [Ok(again)] = &read_bytes(text.as_bytes())[..] else { panic!("{text} is not one game") };
        let again = again.game();
        assert_eq!((again.moves(), again.komi()), (game.moves(), game.komi()), "{text}");
        assert_eq!(fingerprint(again), fingerprint(game), "{text}");
    }
});
