//! GoGui's analyze commands, which show the council at work.

use sodan_go::Color;
use sodan_gtp::{Command, Exchange};

use super::{Reply, arguments, graphics, is_called_off, joined, optional};
use crate::Player;
use crate::analysis::Analysis;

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
string/Score/final_score
param/Engine Parameters/sodan-param
param/Search Parameters/sodan-param_search";

/// The vote on the present position. It is held once, so that all views agree.
fn analysis(player: &mut Player, exchange: &Exchange<'_>) -> Result<Analysis, String> {
    let game = player.game.clone();
    if let Some((shown, analysis)) = &player.shown
        && (shown.setup(), shown.moves()) == (game.setup(), game.moves())
    {
        return Ok(analysis.clone());
    }
    let analysis = player.analyze(&game, game.to_move(), &mut || is_called_off(exchange));
    let analysis = analysis.map_err(|error| error.to_string())?;
    player.shown = Some((game, analysis.clone()));
    Ok(analysis)
}

/// The seat of the member whose number, from 1, is the only argument, if there is one.
fn seat(player: &Player, command: &Command) -> Result<Option<usize>, String> {
    let members = player.council.seats().len();
    let seat = |number: &str| {
        let seat =
            number.parse().ok().filter(|number| (1..=members).contains(number)).map(|it: usize| it - 1);
        seat.ok_or_else(|| format!("syntax error: the members are numbered from 1 to {members}"))
    };
    optional(command)?.map(seat).transpose()
}

pub(super) fn ballots(player: &mut Player, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let [] = arguments(command)?;
    Ok(graphics::vote(&analysis(player, exchange)?))
}

pub(super) fn last_ballots(player: &Player, command: &Command) -> Reply {
    let [] = arguments(command)?;
    let minute = player.council.minutes().last().ok_or("the council has not moved in this game")?;
    Ok(format!("{}; move {}", graphics::ballots(&minute.decision()), minute.move_number()))
}

/// A line for the council, then one for each member: its choice, value, playouts and variation.
pub(super) fn opinions(player: &mut Player, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let [] = arguments(command)?;
    let analysis = analysis(player, exchange)?;
    let width = player.council.seats().iter().map(String::len).max().unwrap_or(0);
    let members = player.council.seats().iter().zip(&analysis.opinions).map(|(name, opinion)| {
        let Some(choice) = opinion.as_ref().map(|opinion| opinion.choice()) else {
            return format!("{name:width$}  no opinion");
        };
        let value = choice.value().map_or_else(String::new, |value| format!("{:.1}%", value.get() * 100.0));
        let (played, visits, variation) = (choice.mv(), choice.visits(), joined(choice.variation(), " "));
        format!("{name:width$}  {played:4} {value:>6} {visits:7}  {variation}")
    });
    Ok(format!("{}: {}\n{}", analysis.decision.mv(), graphics::summary(&analysis), joined(members, "\n")))
}

pub(super) fn variation(player: &mut Player, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let seat = seat(player, command)?;
    let analysis = analysis(player, exchange)?;
    let moves = match seat {
        Some(seat) => analysis.opinions[seat].as_ref().map(|opinion| opinion.choice().variation()),
        None => analysis.line(*analysis.decision.mv()).map(|line| &line.variation[..]),
    };
    let picture = graphics::variation(analysis.color, moves.ok_or("that member gave no opinion")?);
    Ok(format!("{picture}\nTEXT {}", graphics::summary(&analysis)))
}

pub(super) fn heat_map(player: &Player, command: &Command) -> Reply {
    let (seat, game) = (seat(player, command)?, &player.game);
    let priors = player.seating.priors(game, game.to_move(), seat, &player.options.settings);
    Ok(graphics::heat_map(&priors.map_err(|error| error.to_string())?))
}

pub(super) fn ownership(player: &mut Player, command: &Command, exchange: &mut Exchange<'_>) -> Reply {
    let [] = arguments(command)?;
    let analysis = analysis(player, exchange)?;
    let rows = graphics::ownership_rows(player.game.size(), analysis.outlook(), Color::Black);
    Ok(format!("\n{}", rows.join("\n")))
}
