//! Votes, pondering, endings and options, with members that behave.

use sodan_consult::{RuleName, SeatingError};
use sodan_usi::ServeError;

use crate::table::Table;

#[test]
fn weights_and_scales_decide() {
    let seats = ["moves=2g2f 'score=cp 100'", "'score=cp 200'", "'score=cp 50'"];
    assert_eq!(Table::new(&seats, |_| {}).best("go"), "7g7f");
    assert_eq!(Table::new(&seats, |it| it.seats[0].weight = 2.5).best("go"), "2g2f");
    let optimistic = "setoption name Vote value optimistic\ngo";
    assert_eq!(Table::new(&seats, |_| {}).best(optimistic), "7g7f");
    assert_eq!(Table::new(&seats, |it| it.seats[0].scale = Some(200.0)).best(optimistic), "2g2f");
}

#[test]
fn the_reply_to_ponder_on_is_voted_for() {
    let seats = ["reply=8c8d", "reply=3c3d", "reply=3c3d", "moves=2g2f reply=8c8d", "reply=9a9i"];
    assert_eq!(Table::new(&seats, |it| it.seats[4].weight = 9.0).best("go"), "7g7f ponder 3c3d");
}

#[test]
fn only_a_ponder_hit_is_recorded() {
    let mut table = Table::new(&["'moves=- - 2g2f'"], |_| {});
    let ponder = "position startpos moves 7g7f 3c3d\ngo ponder btime 9000000 wtime 9000000";
    assert!(!table.ask(ponder, "info depth").contains("bestmove"));
    assert_eq!((table.best("stop"), table.read("minutes")), ("2g2f".into(), String::new()));
    table.ask(ponder, "info depth");
    assert_eq!((table.best("ponderhit"), table.read("minutes").lines().count()), ("2g2f".into(), 1));
    assert!(
        table.read("a.log").contains("go infinite\nstop \nposition startpos moves 7g7f 3c3d\ngo nodes 100")
    );
}

#[test]
fn analysis_shows_the_vote_and_ends_with_the_input() {
    let mut table = Table::new(&["'score=mate 7' reply=3c3d"], |_| {});
    let info = table.ask("go infinite", "info depth");
    assert!(info.contains(" nodes 100 nps ") && info.ends_with(" score mate 7 pv 7g7f 3c3d\n"), "{info}");
    assert!(!table.ask("isready", "readyok").contains("bestmove"));
    table.close().unwrap();
}

#[test]
fn members_get_their_startup_and_budget_and_are_stopped() {
    let mut table = Table::new(&["slow=1", ""], |options| {
        options.engine.council.budget.work = None;
        options.seats[1].startup = vec!["setoption name Hash value 1".into(), "go depth 3".into()];
    });
    assert_eq!(table.best("go movetime 1000"), "7g7f");
    assert!(table.read("a.log").contains("go btime 0 wtime 0 byoyomi "));
    let log = "usi \nsetoption name Hash value 1\nisready \nusinewgame \nposition startpos\ngo depth 3\n";
    assert!(table.read("b.log").starts_with(log));
}

#[test]
fn two_hirn_searches_the_reply_to_the_subs_move() {
    for (reply_score, played) in [("cp -95", "2g2f"), ("cp 95", "7g7f")] {
        let main = format!("'moves=7g7f 3c3d' 'score=cp 100' 'after={reply_score}'");
        let mut table =
            Table::new(&[&main, "moves=2g2f"], |it| it.engine.council.vote.rule = RuleName::TwoHirn);
        assert_eq!(table.best("go"), played);
        assert!(table.read("a.log").contains("position startpos moves 2g2f"));
    }
}

#[test]
fn resignation_takes_a_majority_or_a_low_value() {
    assert_eq!(Table::new(&["moves=", "", "moves=2g2f"], |_| {}).best("go"), "7g7f");
    assert_eq!(Table::new(&["", "moves=", "moves="], |_| {}).best("go"), "resign");
    assert_eq!(Table::new(&["'score=cp -3000'"], |it| it.engine.council.resign = 0.01).best("go"), "resign");
}

#[test]
fn mates_and_declarations_need_no_vote() {
    let mut table = Table::new(&[""], |_| {});
    assert_eq!(table.best("position sfen +R+BGGKGGSS/SS7/9/9/9/9/9/9/4k4 b RB 1\ngo"), "win");
    assert_eq!(table.best("position sfen 4k/4G/4G/5/K4 w - 1\ngo"), "resign");
    assert!(!table.read("a.log").contains("go "));
}

#[test]
fn members_are_told_of_5x5() {
    for setup in ["setoption name UCI_Variant value minishogi", "position sfen rbsgk/4p/5/P4/KGSBR b - 1"] {
        let mut table = Table::new(&["", "moves=2e3d"], |_| {});
        let heard = table.ask(&format!("{setup}\ngo"), "bestmove");
        assert!(heard.contains("a proposed the illegal move 7g7f") && heard.ends_with("bestmove 2e3d\n"));
        assert!(table.read("b.log").contains("setoption name UCI_Variant value minishogi"));
    }
}

#[test]
fn bad_commands_are_named_and_survived() {
    let mut table = Table::new(&[""], |_| {});
    for (command, reason) in [
        ("dance", "unknown command dance"),
        ("setoption name Colour value red", "unknown option Colour"),
        ("setoption name Vote value dice", "unknown voting rule"),
        ("position startpos moves 1a1b", "move 1, 1a1b, is illegal"),
        (&"position ".repeat(40_000), "at most 262144 bytes"),
    ] {
        assert!(table.ask(command, "info string error").contains(reason), "{reason}");
    }
    assert_eq!(table.best("go"), "resign");
    table.ask("position startpos\ngo mate 100", "checkmate nomate");
    assert_eq!(table.best("go"), "7g7f");
}

#[test]
fn a_council_that_cannot_sit_says_why() {
    let mut table = Table::new(&[], |_| {});
    assert!(table.ask("usi\nisready", "info string error").contains("--seat COMMAND"));
    assert!(matches!(table.close(), Err(ServeError::Seating(SeatingError::NoMembers))));
    let mut table = Table::new(&["", ""], |it| it.seats[1].launch = "no-such-engine".parse().unwrap());
    assert!(table.ask("isready", "info string error").contains("cannot seat b: cannot start no-such-engine"));
}

#[test]
fn further_rounds_share_the_moves_time_under_every_kind_of_clock() {
    for go in ["movetime 800", "btime 20000", "btime 0 byoyomi 1000", "btime 2000 binc 500"] {
        for task in ["verify", "extend"] {
            // Each answers only when it is stopped.
            let mut table = Table::new(&["slow=1 'moves=7g7f 3c3d'", "slow=1 moves=2g2f"], |options| {
                let council = &mut options.engine.council;
                council.budget.work = None;
                match task {
                    "verify" => council.vote.rule = RuleName::TwoHirn,
                    _ => council.vote.quorum = 1.0,
                }
            });
            table.best(&format!("go {go}"));
            assert!(table.read("minutes").contains(task), "{go}: {task}");
        }
    }
}
