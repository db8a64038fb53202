//! The engine's GTP commands, in one table.

mod analysis;
mod arguments;
mod board;
mod chat;
mod gogui;
mod graphics;
mod journal;
mod moves;
mod parameters;
mod scoring;
mod session;
mod time;

use sodan_engine::Purpose;
use sodan_gtp::{Command, Exchange};

use self::analysis::Dialect;
use self::arguments::{Reply, arguments, done, joined};
pub use self::session::{Client, Session};

type Handler = fn(&mut Session, &Command, &mut Exchange<'_>) -> Reply;

const COMMANDS: &[(&str, Handler)] = &[
    ("protocol_version", |_, _, _| Ok("2".into())),
    ("name", |session, _, _| Ok(session.name().into())),
    ("version", |session, _, _| Ok(session.engine.version())),
    ("known_command", |_, command, _| known_command(command)),
    ("list_commands", |_, _, _| Ok(joined(COMMANDS.iter().map(|(name, _)| name), "\n"))),
    ("help", |_, _, _| Ok(chat::HELP.into())),
    ("quit", |_, _, _| done()),
    ("boardsize", |session, command, _| board::boardsize(session, command)),
    ("clear_board", |session, command, _| board::clear_board(session, command)),
    ("komi", |session, command, _| board::komi(session, command)),
    ("get_komi", |session, _, _| Ok(session.komi().to_string())),
    ("fixed_handicap", |session, command, _| board::fixed_handicap(session, command)),
    ("place_free_handicap", |session, command, _| board::place_free_handicap(session, command)),
    ("set_free_handicap", |session, command, _| board::set_free_handicap(session, command)),
    ("loadsgf", |session, command, _| board::loadsgf(session, command)),
    ("printsgf", |session, command, _| board::printsgf(session, command)),
    ("showboard", |session, _, _| Ok(format!("\n{}", session.engine.game()))),
    ("play", |session, command, _| moves::play(session, command)),
    ("undo", |session, command, _| moves::undo(session, command)),
    ("genmove", |session, command, exchange| moves::genmove(session, command, exchange, Purpose::Play)),
    ("reg_genmove", |session, command, exchange| moves::genmove(session, command, exchange, Purpose::Advise)),
    ("time_settings", |session, command, _| time::time_settings(session, command)),
    ("time_left", |session, command, _| time::time_left(session, command)),
    ("cputime", |_, _, _| time::cputime()),
    ("final_score", |session, command, _| scoring::final_score(session, command)),
    ("final_status_list", |session, command, _| scoring::final_status_list(session, command)),
    ("kgs-rules", |session, command, _| board::rules(session, command)),
    ("kgs-time_settings", |session, command, _| time::named_settings(session, command)),
    ("kgs-genmove_cleanup", |session, command, exchange| {
        moves::genmove(session, command, exchange, Purpose::CleanUp)
    }),
    ("kgs-game_over", |session, _, _| moves::game_over(session)),
    ("kgs-chat", |session, command, _| chat::kgs(session, command)),
    ("kata-set-rules", |session, command, _| board::kata_rules(session, command)),
    ("kata-get-rules", |session, _, _| {
        Ok(crate::katago::describe(session.engine.game().rules(), session.bonus).to_string())
    }),
    ("kata-time_settings", |session, command, _| time::named_settings(session, command)),
    ("kata-list_time_settings", |_, _, _| Ok(time::SYSTEMS.into())),
    ("lz-analyze", |session, command, exchange| Dialect::Leela.analyze(session, command, exchange)),
    ("kata-analyze", |session, command, exchange| Dialect::Kata.analyze(session, command, exchange)),
    ("lz-genmove_analyze", |session, command, exchange| Dialect::Leela.genmove(session, command, exchange)),
    ("kata-genmove_analyze", |session, command, exchange| Dialect::Kata.genmove(session, command, exchange)),
    ("gogui-analyze_commands", |_, _, _| Ok(gogui::ANALYZE_COMMANDS.into())),
    ("gogui-interrupt", |_, _, _| done()),
    ("gogui-setup", |session, command, _| board::setup(session, command)),
    ("gogui-setup_player", |session, command, _| board::setup_player(session, command)),
    ("gogui-play_sequence", |session, command, _| moves::play_sequence(session, command)),
    ("gg-undo", |session, command, _| moves::undo_several(session, command)),
    ("sodan-ballots", gogui::ballots),
    ("sodan-last_ballots", |session, command, _| gogui::last_ballots(session, command)),
    ("sodan-opinions", gogui::opinions),
    ("sodan-variation", gogui::variation),
    ("sodan-heat_map", |session, command, _| gogui::heat_map(session, command)),
    ("sodan-ownership", gogui::ownership),
    ("sodan-solve", scoring::solve),
    ("sodan-param", |session, command, _| parameters::of_player(session, command)),
    ("sodan-param_search", |session, command, _| parameters::of_search(session, command)),
];

/// With the votes, these let a game be rebuilt from the log.
const LOGGED: [&str; 20] = [
    "boardsize",
    "clear_board",
    "komi",
    "fixed_handicap",
    "place_free_handicap",
    "set_free_handicap",
    "play",
    "undo",
    "gg-undo",
    "gogui-play_sequence",
    "gogui-setup",
    "gogui-setup_player",
    "kgs-rules",
    "kata-set-rules",
    "time_settings",
    "kgs-time_settings",
    "kata-time_settings",
    "time_left",
    "kgs-game_over",
    "sodan-param",
];

impl sodan_gtp::Engine for Session {
    fn execute(&mut self, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
        let reply = match handler(command.name()) {
            Some(handler) => handler(self, command, exchange),
            None => Err(chat::unknown(self, command)),
        };
        self.grant_bonus();
        match &reply {
            Err(refusal) => log::info!("refused {:.40} {:.100}: {refusal}", command.name(), command.rest()),
            Ok(_) if LOGGED.contains(&command.name()) => {
                log::debug!("told: {} {:.2000}", command.name(), command.rest())
            }
            Ok(_) => {}
        }
        reply
    }

    fn idle(&mut self, is_over: &dyn Fn() -> bool) {
        self.journal.follow(&mut self.engine);
        self.engine.work(is_over);
    }
}

fn handler(name: &str) -> Option<Handler> {
    COMMANDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, handler)| handler)
}

fn known_command(command: &Command) -> Reply {
    let [name] = arguments(command)?;
    Ok(handler(name).is_some().to_string())
}
