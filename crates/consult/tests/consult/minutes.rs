//! The minutes, in memory and on file.

use std::path::Path;
use std::{fs, io};

use sodan_consult::{
    Candidate, Council, Entry, MinutesError, MinutesReader, MinutesWriter, MoveNumber, Opinion, Played, Rule,
    RuleName, Ruling, Sitting, Terms, WinProbability,
};

use crate::toy::{Letters, Step, World, finish, opinions, vote};

const FIXTURE: &str = include_str!("../fixtures/minutes-v1.jsonl");

fn read(text: &str) -> Vec<Result<Entry, MinutesError>> {
    MinutesReader::new(text.as_bytes()).collect()
}

fn council_writing_to(path: &Path, step: Step) -> Council<Letters> {
    let world = World::default();
    let mut council = world.council();
    council.seat(world.panel("PQR", [vec![(1250, step)]]));
    council.write_minutes_to(MinutesWriter::open(path).unwrap());
    council
}

fn play(council: &mut Council<Letters>, number: u32) {
    let minute = vote(council, number, Terms::default());
    council.record(&number, minute).unwrap();
}

#[test]
fn the_fixture_is_read_and_replays_under_another_rule() {
    let entries: Vec<Entry> = read(FIXTURE).into_iter().map(Result::unwrap).collect();
    let [first, second] = [entries[0].minute(), entries[1].minute()];
    assert_eq!((entries[1].game(), entries[1].game_number(), second.rounds().len()), ("go", 2, 2));
    assert_eq!(
        first.summary(String::clone),
        "move 1: a (a 1, b 1), win 4.0%, 1.25 s; resigned; R proposed the illegal move X"
    );
    assert_eq!(
        second.summary(String::clone),
        "move 8: D4 (D4 2.5), 0.04 s; played pass; 2 did not answer in time; 3 failed: crash"
    );
    let replay = |rule: RuleName| first.replay(&*rule.rule(), &[]).unwrap().decision;
    assert_eq!(replay(RuleName::Majority), first.decision());
    assert_eq!(replay(RuleName::MajorityPooled).mv(), "b");
}

#[test]
fn a_vote_is_written_as_in_the_fixture() {
    let visited = |mv, visits| Candidate::new(mv).with_visits(visits);
    let choice = visited('a', 90).with_value(WinProbability::clamped(0.04)).with_variation(vec!['a', 'c']);
    let mut given = opinions("--X");
    given[0] = Some(Opinion::new(choice).with_runners_up(vec![visited('b', 40)]));
    given[1] = Some(Opinion::new(visited('b', 60)));
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut council = council_writing_to(file.path(), Step::Final(given));
    let mut minute = vote(&mut council, 1, Terms::default());
    minute.amend(Played::Resign);
    council.record(&1, minute).unwrap();
    assert_eq!(fs::read_to_string(file.path()).unwrap(), format!("{}\n", FIXTURE.lines().next().unwrap()));
}

/// Adopts the digit that counts the earlier minutes.
struct Remembers;

impl Rule<char> for Remembers {
    fn name(&self) -> String {
        "remembers".to_owned()
    }

    fn weigh(&self, sitting: &Sitting<'_, char>) -> Option<Ruling<char>> {
        let counted = opinions(&sitting.earlier.len().to_string());
        RuleName::Majority.rule().weigh(&Sitting::new(sitting.move_number, &counted))
    }
}

#[test]
fn a_rule_sees_only_the_minutes_that_still_stand() {
    let world = World::default();
    let mut council = world.council_with(Box::new(Remembers));
    council.seat(world.panel("P", [vec![(1, finish("a"))]]));
    let seen = |council: &mut Council<Letters>, number| *vote(council, number, Terms::default()).adopted();
    for number in [1, 3, 5, 7] {
        play(&mut council, number);
    }
    assert_eq!([seen(&mut council, 9), seen(&mut council, 5), seen(&mut council, 9)], ['4', '2', '4']);
    council.undo_to(MoveNumber(7));
    assert_eq!(seen(&mut council, 9), '3');
    play(&mut council, 3);
    assert_eq!(seen(&mut council, 9), '2');
    council.new_game();
    assert_eq!(seen(&mut council, 9), '0');
}

#[test]
fn games_are_numbered_across_runs_and_a_torn_line_harms_no_other() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(file.path(), format!("{FIXTURE}{}", &FIXTURE[..50])).unwrap();
    let mut council = council_writing_to(file.path(), finish("abc"));
    for _ in 0..2 {
        council.new_game();
        council.new_game();
        play(&mut council, 1);
        play(&mut council, 3);
    }
    let entries = read(&fs::read_to_string(file.path()).unwrap());
    let games: Vec<u64> = entries.iter().map(|it| it.as_ref().map_or(0, Entry::game_number)).collect();
    assert_eq!(games, [1, 2, 0, 3, 3, 4, 4]);
}

#[test]
fn another_kind_of_file_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for text in ["(;SZ[9])", r#"{"version":1,"name":"a package"}"#] {
        fs::write(file.path(), text).unwrap();
        assert!(matches!(MinutesWriter::open(file.path()), Err(MinutesError::Open(_))));
        assert_eq!(fs::read_to_string(file.path()).unwrap(), text);
    }
}

#[test]
fn councils_that_share_a_file_number_their_games_apart() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut councils = [(); 2].map(|()| council_writing_to(file.path(), finish("abc")));
    for (index, number) in [(0, 1), (1, 1), (0, 2), (0, 1), (1, 2)] {
        let council = &mut councils[index];
        if number == 1 {
            council.new_game();
        }
        let minute = vote(council, number, Terms::default());
        council.record(&number, minute).unwrap();
    }
    let entries = read(&fs::read_to_string(file.path()).unwrap());
    assert_eq!(entries.into_iter().map(|it| it.unwrap().game_number()).collect::<Vec<_>>(), [1, 2, 1, 3, 2]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_but_the_vote_is_remembered() {
    let mut council = council_writing_to(Path::new("/dev/full"), finish("abc"));
    let minute = vote(&mut council, 1, Terms::default());
    assert!(matches!(council.record(&1, minute), Err(MinutesError::Io(_))));
    assert_eq!(council.minutes().len(), 1);
}

#[test]
fn a_bad_line_is_named_with_its_cause() {
    let deep = format!("\"extra\":{}0{},\"seed\"", "[".repeat(9999), "]".repeat(9999));
    for (from, to, message) in [
        ("\"version\":1", "\"version\":2", "line 2 is in version 2 of the minutes format"),
        ("\"version\":1,", "", "line 2 is not a minute: missing field `version`"),
        ("0.5", "1.5", "line 2 is not a minute: a win probability must be between 0 and 1"),
        (",null,null]", "]", "line 2 is not a minute: a round does not have one entry"),
        ("\"seed\"", &deep, "line 2 is not a minute: recursion limit exceeded"),
    ] {
        let line = FIXTURE.lines().nth(1).unwrap().replace(from, to);
        let error = read(&format!("\r\n{line}")).remove(0).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn every_cut_of_a_line_is_an_error() {
    let line = FIXTURE.lines().next().unwrap();
    assert!((1..line.len()).all(|end| read(&line[..end])[0].is_err()));
}

#[test]
fn an_endless_line_ends_the_reading() {
    let entries: Vec<_> = MinutesReader::new(io::repeat(b'x')).collect();
    assert!(matches!(entries[..], [Err(MinutesError::LineTooLong { line: 1 })]));
}
