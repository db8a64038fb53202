//! What the council says to people: on a server's chat, and at a terminal.

use std::io::{self, Write};

use sodan_go::Move;
use sodan_gtp::Command;

use super::arguments::{Reply, joined};
use super::graphics;
use super::session::Session;

/// What is said in a game is answered only if it has one of these, so that onlookers can talk in peace.
const CUES: [&str; 7] = ["sodan", "vote", "ballot", "winrate", "win rate", "council", "help"];

pub(super) const HELP: &str = "\
This is Sodan's GTP interface, for programs. To play on a board, run `sodan play`.
boardsize 9      an empty board
play b D4        a move of yours, or a pass
genmove w        a move of the council's
showboard        the position
undo, final_score, printsgf FILE, loadsgf FILE, sodan-solve D4, list_commands, quit";

/// The refusal of a command that we do not have. Clients look for exactly the plain text.
pub(super) fn unknown(session: &Session, command: &Command) -> String {
    match command.name().parse::<Move>() {
        Ok(played) => {
            format!("unknown command; to play there: play {} {played}", session.engine.game().to_move())
        }
        Err(_) => "unknown command".into(),
    }
}

/// `kgs-chat game|private NAME MESSAGE`.
pub(super) fn kgs(session: &Session, command: &Command) -> Reply {
    let words: Vec<_> = command.raw_rest().split_ascii_whitespace().collect();
    let [place, _, message @ ..] = &words[..] else {
        return Err("syntax error: kgs-chat takes game or private, a name and a message".into());
    };
    let message = message.join(" ").to_lowercase();
    if !place.eq_ignore_ascii_case("private") && !CUES.iter().any(|cue| message.contains(cue)) {
        return Ok(String::new());
    }
    let (members, level) = (session.engine.seats().len(), session.engine.options().level);
    let introduction =
        format!("I am Sodan, a council of {members} players who vote on every move, at level {level}.");
    Ok(match last_vote(session) {
        Some(vote) if !message.contains("help") => vote,
        _ => format!("{introduction} Say \"vote\" to hear the ballots on my last move."),
    })
}

/// gtp2ogs passes this line on to the Malkovich log, which the opponent sees only after the game.
pub(super) fn tell_ogs(session: &Session) {
    if let Some(vote) = last_vote(session) {
        // A chat that fails is no reason to lose a game.
        let _ = io::stderr().write_all(format!("MALKOVICH: {vote}\n").as_bytes());
    }
}

/// It leaves out the seats' names and faults, which are the operator's business.
fn last_vote(session: &Session) -> Option<String> {
    let (vote, count) = (session.engine.minutes().last()?, |(played, weight)| {
        format!("{played} {}", graphics::votes(weight))
    });
    let ballots = joined(vote.decision().tally().into_iter().map(count), ", ");
    let chance =
        vote.value().map(|it| format!(" It gives itself {:.0}%.", 100.0 * it.get())).unwrap_or_default();
    Some(format!("On move {} the council voted {ballots}.{chance}", vote.move_number()))
}
