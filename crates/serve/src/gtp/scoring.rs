//! Commands that judge a finished game.

use sodan_engine::Status;
use sodan_gtp::Command;

use super::arguments::{Reply, arguments, joined};
use super::session::Session;

pub(super) fn final_score(session: &mut Session, command: &Command) -> Reply {
    let [] = arguments(command)?;
    Ok(session.engine.score().to_string())
}

/// One chain a line.
pub(super) fn final_status_list(session: &mut Session, command: &Command) -> Reply {
    let [status] = arguments(command)?;
    let status = match status.to_ascii_lowercase().as_str() {
        "alive" => Status::Alive,
        "dead" => Status::Dead,
        "seki" => Status::Seki,
        _ => return Err("syntax error: the status must be alive, dead or seki".into()),
    };
    Ok(joined(session.engine.chains(status).into_iter().map(|chain| joined(chain, " ")), "\n"))
}
