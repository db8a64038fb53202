//! GoGui's analyze commands, which show the council at work.

use sodan_consult::{Analysis, Job, Seat};
use sodan_engine::Position;
use sodan_go::Move;
use sodan_gtp::{Command, Exchange};

use super::arguments::{Reply, arguments, joined, optional};
use super::graphics;
use super::session::{Session, is_called_off};

pub(super) const ANALYZE_COMMANDS: &str = "\
gfx/Ballots/sodan-ballots
gfx/Ballots on the Last Move/sodan-last_ballots
string/Members' Opinions/sodan-opinions
gfx/Council's Variation/sodan-variation
gfx/One Member's Variation/sodan-variation %s
gfx/Pattern Weights/sodan-heat_map
gfx/One Member's Pattern Weights/sodan-heat_map %s
dboard/Ownership/sodan-ownership
plist/Dead Stones/final_status_list dead
plist/Stones in Seki/final_status_list seki
string/Life and Death/sodan-solve %p
string/Score/final_score
param/Engine Parameters/sodan-param
param/Search Parameters/sodan-param_search";

/// The vote on the present position. It is held once, so that all views agree.
fn analysis(session: &mut Session, exchange: &Exchange<'_>) -> Result<Analysis<Move>, String> {
    let game = session.engine.game().clone();
    if let Some((shown, analysis)) = &session.shown
        && (shown.setup(), shown.moves(), shown.edits()) == (game.setup(), game.moves(), game.edits())
    {
        return Ok(analysis.clone());
    }
    let job = Job::new(Position::from(&game), session.engine.options().council.budget);
    let analysis = session.engine.analyze(job, &mut || is_called_off(exchange));
    let analysis = analysis.map_err(|error| error.to_string())?;
    session.shown = Some((game, analysis.clone()));
    Ok(analysis)
}

/// The seat of the member whose number, from 1, is the only argument, if there is one.
fn seat(session: &Session, command: &Command) -> Result<Option<usize>, String> {
    let members = session.engine.seats().len();
    let seat = |number: &str| {
        let seat =
            number.parse().ok().filter(|number| (1..=members).contains(number)).map(|it: usize| it - 1);
        seat.ok_or_else(|| format!("syntax error: the members are numbered from 1 to {members}"))
    };
    optional(command)?.map(seat).transpose()
}

pub(super) fn ballots(session: &mut Session, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let [] = arguments(command)?;
    Ok(graphics::vote(session.engine.game().to_move(), &analysis(session, exchange)?))
}

pub(super) fn last_ballots(session: &Session, command: &Command) -> Reply {
    let [] = arguments(command)?;
    let minute = session.engine.minutes().last().ok_or("the council has not moved in this game")?;
    Ok(format!("{}; move {}", graphics::ballots(&minute.decision()), minute.move_number()))
}

/// A line for the council, then one for each member: its choice, value, playouts and variation.
pub(super) fn opinions(session: &mut Session, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let [] = arguments(command)?;
    let analysis = analysis(session, exchange)?;
    let width = session.engine.seats().iter().map(String::len).max().unwrap_or(0);
    let members = analysis.members.iter().map(|sodan_consult::Member { name, opinion, .. }| {
        let Some(choice) = opinion.as_ref().map(|opinion| opinion.choice()) else {
            return format!("{name:width$}  no opinion");
        };
        let value = choice.value().map_or_else(String::new, |value| format!("{:.1}%", value.get() * 100.0));
        let (played, visits, variation) = (choice.mv(), choice.visits(), joined(choice.variation(), " "));
        format!("{name:width$}  {played:4} {value:>6} {visits:7}  {variation}")
    });
    Ok(format!(
        "{}: {}\n{}",
        analysis.choice,
        graphics::summary(session.engine.game().to_move(), &analysis),
        joined(members, "\n")
    ))
}

pub(super) fn variation(session: &mut Session, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let seat = seat(session, command)?;
    let analysis = analysis(session, exchange)?;
    let moves = match seat {
        Some(seat) => analysis.members[seat].opinion.as_ref().map(|opinion| opinion.choice().variation()),
        None => analysis.lines.first().map(|line| &line.variation[..]),
    };
    let picture =
        graphics::variation(session.engine.game().to_move(), moves.ok_or("that member gave no opinion")?);
    Ok(format!("{picture}\nTEXT {}", graphics::summary(session.engine.game().to_move(), &analysis)))
}

pub(super) fn heat_map(session: &Session, command: &Command) -> Reply {
    let priors = session.engine.priors(&session.engine.game().into(), seat(session, command)?.map(Seat));
    Ok(graphics::heat_map(&priors.ok_or("there is no heat map of an outside engine")?))
}

pub(super) fn ownership(session: &mut Session, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let [] = arguments(command)?;
    let analysis = analysis(session, exchange)?;
    let sign = session.engine.game().to_move().sign();
    let rows = graphics::ownership_rows(session.engine.game().size(), &analysis.ownership, sign);
    Ok(format!("\n{}", rows.join("\n")))
}
