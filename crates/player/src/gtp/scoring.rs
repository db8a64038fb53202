//! Commands that judge a finished game.

use sodan_gtp::Command;

use super::{Reply, arguments, joined};
use crate::Player;
use crate::ending::{Reckoning, Status};

pub(super) fn final_score(player: &mut Player, command: &Command) -> Reply {
    let [] = arguments(command)?;
    let ownership = player.survey();
    let counted = Reckoning::new(&player.game, ownership).score();
    Ok(counted.unwrap_or_else(|| player.estimate()).to_string())
}

/// One chain a line.
pub(super) fn final_status_list(player: &mut Player, command: &Command) -> Reply {
    let [status] = arguments(command)?;
    let status = match status.to_ascii_lowercase().as_str() {
        "alive" => Status::Alive,
        "dead" => Status::Dead,
        "seki" => Status::Seki,
        _ => return Err("syntax error: the status must be alive, dead or seki".into()),
    };
    let ownership = player.survey();
    let reckoning = Reckoning::new(&player.game, ownership);
    Ok(joined(reckoning.chains(status).map(|chain| joined(chain, " ")), "\n"))
}
