//! Commands that judge life and death, and count.

use sodan_engine::{Status, Tsumego};
use sodan_gtp::{Command, Exchange};

use super::arguments::{Reply, arguments, joined, parse};
use super::session::{Session, is_called_off};

pub(super) fn final_score(session: &mut Session, command: &Command) -> Reply {
    let [] = arguments(command)?;
    session.journal.note_count(&mut session.engine);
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

/// `sodan-solve [STONE [MOVE]...]`. The first line is the fate, the move or `none`, and how sure that is.
pub(super) fn solve(session: &mut Session, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let words = command.args();
    let (stone, tries) = words.split_at(words.len().min(1));
    let tsumego = Tsumego {
        position: session.engine.game().into(),
        group: stone.iter().copied().map(parse).collect::<Result<_, _>>()?,
        tries: tries.iter().copied().map(parse).collect::<Result<_, _>>()?,
    };
    let solution =
        session.engine.solve(&tsumego, &|| is_called_off(exchange)).map_err(|error| error.to_string())?;
    let key = solution.key_move().map_or("none".into(), |it| it.to_string());
    let basis = if solution.best.is_proven { "proven" } else { "estimated" };
    Ok(format!("{} {key} {basis}\n{solution}", solution.best.fate))
}
