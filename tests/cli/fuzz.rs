//! Random and malformed commands. `SODAN_FUZZ_COMMANDS` sets how many.

use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use sodan_search::{Settings, SettingsError};

use crate::engine::sodan;
use crate::gtp::{Engine, SEKI, WALLS};

/// Well-formed commands, in which `C` is a colour, `V` a point, `N` a small number and `X` anything.
const FORMS: &str = "play C V/play C V/play C V/play C V/play C V/play C V/play C V/play C V/play C pass/\
    gogui-play_sequence C V C V C V/gogui-setup C V C V/gogui-setup_player C/genmove C/genmove C/undo/gg-undo N/\
    kgs-genmove_cleanup C/komi N/komi X/kgs-rules japanese/kgs-rules chinese/kgs-rules tromp-taylor/\
    time_settings N N N/time_settings X X X/time_left C X N/kgs-time_settings byoyomi X X N/\
    kgs-time_settings canadian X X X/kata-time_settings fischer-capped X X X X/kgs-time_settings none/\
    set_free_handicap V V V/place_free_handicap N/final_status_list seki/lz-analyze C N avoid C V N/\
    kata-genmove_analyze C N ownership true/sodan-variation N/sodan-param ponder N/sodan-param lag X/\
    sodan-param courtesy N/sodan-param live_graphics N";
const ODDITIES: &str = "0 1 -1 19 20 0.5 -0 1e-300 1e308 NaN inf 4294967295 18446744073709551616 pass resign \
    I5 T19 A0 Z99 é1 \u{0} \u{202e} b white true interval avoid allow a1:t19 , # dead walls.sgf seki.sgf %s \" =";

fn word(rng: &mut Pcg32, symbol: &str) -> String {
    match symbol {
        _ if rng.random_ratio(1, 100) => word(rng, "X"),
        "C" => ["b", "w"].choose(rng).unwrap().to_string(),
        "V" => format!("{}{}", rng.random_range('A'..='G'), rng.random_range(1..=7)),
        "N" => rng.random_range(0..10).to_string(),
        "X" => ODDITIES.split(' ').collect::<Vec<_>>().choose(rng).unwrap().to_string(),
        literal => literal.to_owned(),
    }
}

/// A line without its id.
fn line(rng: &mut Pcg32, names: &[&str]) -> Vec<u8> {
    let form = match rng.random_range(0..200) {
        0 => format!("boardsize {}", rng.random_range(1..=20)),
        1 => format!("boardsize {}", rng.random_range(2..=7)),
        2 => format!("loadsgf {}.sgf", ["walls", "seki"].choose(rng).unwrap()),
        3 => {
            let mut settings = Settings::default();
            let (name, _) = *settings.values("9".parse().unwrap()).choose(rng).unwrap();
            let Err(SettingsError::OutOfRange { least, most, .. }) = settings.set(name, "?") else {
                panic!("{name} has no range");
            };
            format!("sodan-param_search {name} {}", [least, most].choose(rng).unwrap())
        }
        4..20 => {
            return (0..rng.random_range(0..40)).map(|_| rng.random()).filter(|&it| it != b'\n').collect();
        }
        20..90 => {
            let arguments = (0..rng.random_range(0..4)).map(|_| *["C", "V", "N", "X"].choose(rng).unwrap());
            let arguments = arguments.collect::<Vec<_>>().join(" ");
            format!("{} {arguments}", names.choose(rng).unwrap())
        }
        _ => FORMS.split('/').collect::<Vec<_>>().choose(rng).unwrap().to_string(),
    };
    form.split(' ').map(|symbol| word(rng, symbol)).collect::<Vec<_>>().join(" ").into_bytes()
}

#[test]
fn every_line_gets_its_reply_and_nothing_panics() {
    let count: u64 = std::env::var("SODAN_FUZZ_COMMANDS").map_or(2000, |count| count.parse().unwrap());
    let listed = Engine::sodan("").ask("list_commands");
    let names: Vec<_> = listed.lines().filter(|&name| name != "quit").collect();
    let mut rng = Pcg32::seed_from_u64(1);
    let numbered = |id| [format!("{id} ").into_bytes(), line(&mut rng, &names), b"\n".to_vec()].concat();
    let script: Vec<u8> = (0..count).flat_map(numbered).collect();

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("walls.sgf"), WALLS).unwrap();
    std::fs::write(folder.path().join("seki.sgf"), SEKI).unwrap();
    let mut engine = sodan("--seed 1 --members 3 --playouts 8 --threads 1 --memory 128");
    engine.current_dir(folder.path()).write_stdin(script).timeout(Duration::from_secs(120 + count / 50));
    let output = engine.output().unwrap();
    let (replies, log) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8_lossy(&output.stderr));
    assert_eq!(log.split_once("panicked").map(|(_, cause)| format!("{cause:.400}")), None);
    let replies: Vec<_> = replies.split_terminator("\n\n").collect();
    assert!(output.status.success() && replies.len() as u64 == count, "ended after {:?}", replies.last());
    for (id, reply) in replies.iter().enumerate() {
        assert!(reply.starts_with(['=', '?']) && reply[1..].starts_with(&format!("{id} ")), "{id}: {reply}");
    }
    let refused = replies.iter().filter(|reply| reply.starts_with('?')).count() as u64;
    assert!((count / 4..3 * count / 4).contains(&refused), "{refused} were refused");
    println!("{refused} of {count} were refused");
}
