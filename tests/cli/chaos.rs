//! Councils of real engines, whose members are killed and frozen at random while they play.
//!
//! `SODAN_CHAOS_GAMES` sets the number of games, and `SODAN_CHAOS_SEATS` adds Go seats, a command a line.

use std::fs;
use std::process::Command;
use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::json;

use crate::arena::Arena;

/// A seat that notes the id of its latest process in `NAME.pid`, and of all in `pids`.
fn seat(name: &str, command: &str) -> String {
    format!("[[seats]]\nname = '{name}'\ncommand = 'sh noted {name} {command}'\n")
}

/// The process with this id, unless it has ended or is none of the arena's.
fn living<'a>(arena: &Arena, id: &'a str) -> Option<&'a str> {
    let mark = format!("SODAN_CHAOS={}", arena.path("").display());
    let environment = fs::read(format!("/proc/{id}/environ")).ok()?;
    environment.split(|&byte| byte == 0).any(|entry| entry == mark.as_bytes()).then_some(id)
}

fn survive(council: &str, victims: &[&str], arguments: &str) {
    let (arena, mut random) = (Arena::new(), Pcg32::seed_from_u64(1));
    arena.write("noted", "echo $$ >$1.pid; echo $$ >>pids; shift; exec \"$@\"");
    arena.write(
        "council",
        &format!("[ -s log ] && echo starting >>log; exec '{}' \"$@\"", env!("CARGO_BIN_EXE_sodan")),
    );
    arena.write("council.toml", &format!("version = 1\n{council}"));
    let games = std::env::var("SODAN_CHAOS_GAMES").unwrap_or("1".into());
    let mut command = arena.command(&format!("match --games {games} --out out {arguments}"));
    let errors = fs::File::create(arena.path("errors")).unwrap();
    let mut child = command.env("SODAN_CHAOS", arena.path("")).stderr(errors).spawn().unwrap();
    let mut blows = [0; 2];
    while child.try_wait().unwrap().is_none() {
        let pause = if blows[0] == 0 { 10 } else { random.random_range(500..4000) };
        std::thread::sleep(Duration::from_millis(pause));
        let id = fs::read_to_string(arena.path(&format!("{}.pid", victims.choose(&mut random).unwrap())));
        // A seat that fails as the council starts is rightly an error, so blows wait for the first vote.
        let log = fs::read_to_string(arena.path("log")).unwrap_or_default();
        let is_playing = log.rsplit("starting\n").next().is_some_and(|since| since.contains("] move "));
        if let Some(id) = living(&arena, id.unwrap_or_default().trim()).filter(|_| is_playing) {
            let kind = usize::from(blows[0] > blows[1]);
            let sent =
                Command::new("sh").args(["-c", &format!("kill -{} {id}", ["KILL", "STOP"][kind])]).status();
            blows[kind] += usize::from(sent.unwrap().success());
        }
    }
    assert!(child.wait().unwrap().success(), "{}", arena.read("errors"));
    let row = arena.report("out")[0].take();
    let members = row["first"]["council"]["members"].as_array().unwrap();
    let faults: Vec<_> =
        members.iter().map(|it| (it["name"].as_str().unwrap(), it["faults"].as_u64().unwrap())).collect();
    println!(
        "{} games, {} votes; killed and frozen: {blows:?}; {faults:?}",
        row["games"], row["first"]["council"]["votes"]
    );
    assert_eq!((row["games"].to_string(), &row["first"]["forfeits"]), (games, &json!({})));
    assert!(faults.iter().any(|&(_, faults)| faults > 0));
    assert!(!arena.read("log").contains("no member gave an opinion"));
    assert_eq!(arena.read("pids").lines().find_map(|id| living(&arena, id)), None);
}

#[test]
#[ignore = "needs gnugo"]
fn a_mixed_go_council_forfeits_nothing() {
    const GNU_GO: &str = "gnugo --mode gtp --level 1 --chinese-rules --positional-superko";
    let more = std::env::var("SODAN_CHAOS_SEATS").unwrap_or_default();
    let commands: Vec<_> = [GNU_GO].into_iter().chain(more.lines()).collect();
    let names: Vec<_> = (1..=commands.len()).map(|number| format!("outside-{number}")).collect();
    let seats: String = names.iter().zip(commands).map(|(name, command)| seat(name, command)).collect();
    survive(
        &format!("members = 2\nplayouts = 50\nthreads = 1\nresign = 0\n{seats}"),
        &names.iter().map(String::as_str).collect::<Vec<_>>(),
        &format!(
            "--size 9 --time 0+60/1 --first 'sh council --config council.toml --minutes {{minutes}} --log-file log --move-time 2' \
             --second 'sodan --members 1 --playouts 300 --threads 1 --resign 0' --referee '{GNU_GO}'"
        ),
    );
}

#[test]
#[ignore = "needs fairy-stockfish and gpsusi"]
fn a_mixed_shogi_council_forfeits_nothing() {
    let gps = "startup = ['setoption name LimitDepth value 2', 'go btime 0 wtime 0 byoyomi 200']\n";
    let seats =
        [seat("steady", "fairy-stockfish"), seat("fairy", "fairy-stockfish"), seat("gps", "gpsusi -N 1")];
    survive(
        &(seats.concat() + gps),
        &["fairy", "fairy", "gps"],
        "--game shogi --time 0+60 --nodes 1000 --second fairy-stockfish \
         --first 'sh council usi --config council.toml --minutes {minutes} --log-file log --lag 59'",
    );
}
