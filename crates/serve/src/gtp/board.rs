//! Commands that set up a game.

use std::path::Path;

use sodan_engine::place_freely;
use sodan_go::{Color, Game, Setup, Size, Vertex};
use sodan_gtp::Command;
use sodan_output::{Kind, Output, shown};
use sodan_records::{Stated, Writer};

use super::arguments::{Reply, arguments, colored, done, joined, parse};
use super::session::Session;
use crate::katago::RuleSet;

/// Who entered a record that `printsgf` wrote.
const PRINTED: &str = "Sodan's printsgf";
const PRINTOUT: Kind = Kind::new("record that printsgf wrote", |start| {
    sodan_output::decode(start).contains(&format!("US[{PRINTED}]"))
})
.kept();

pub(super) fn boardsize(session: &mut Session, command: &Command) -> Reply {
    let [lines] = arguments(command)?;
    let size = Size::new(parse(lines)?).map_err(|_| "unacceptable size")?;
    session.begin_afresh(size);
    done()
}

pub(super) fn clear_board(session: &mut Session, command: &Command) -> Reply {
    let [] = arguments(command)?;
    session.begin_afresh(session.engine.game().size());
    done()
}

pub(super) fn komi(session: &mut Session, command: &Command) -> Reply {
    let [komi] = arguments(command)?;
    session.set_komi(parse(komi)?);
    done()
}

pub(super) fn rules(session: &mut Session, command: &Command) -> Reply {
    let [rules] = arguments(command)?;
    session.set_rules(parse(rules)?);
    done()
}

pub(super) fn kata_rules(session: &mut Session, command: &Command) -> Reply {
    let set = RuleSet::read(&command.rest().into())?;
    if set.is_taxed {
        return Err("rules with a group tax are not played".into());
    }
    session.set_rules(set.rules);
    session.bonus = set.bonus;
    done()
}

/// `printsgf [FILE]`, as GNU Go's: with no file, or `-`, the record is the reply.
pub(super) fn printsgf(session: &Session, command: &Command) -> Reply {
    let record = Writer::new(session.engine.game()).property(0, "US", PRINTED).to_string();
    // A `#` within a name, as in `game #2.sgf`, starts no comment.
    let is_whole = matches!(command.rest(), "" | "-")
        || command.rest().to_lowercase().trim_end_matches('"').ends_with(".sgf");
    match if is_whole { command.rest() } else { command.raw_rest() }.trim_matches('"') {
        "" | "-" => Ok(record),
        name => {
            let output = Output::claim(Path::new(name), PRINTOUT, None::<&Path>);
            let written =
                output.and_then(|it| it.write(record.as_bytes())).map_err(|error| error.to_string())?;
            log::info!("{written}");
            done()
        }
    }
}

/// Adds stones to the board.
pub(super) fn setup(session: &mut Session, command: &Command) -> Reply {
    edit(session, &colored(command)?, session.engine.game().to_move())
}

pub(super) fn setup_player(session: &mut Session, command: &Command) -> Reply {
    let [color] = arguments(command)?;
    edit(session, &[], parse(color)?)
}

/// Before the first move this is the game's start. Later the prisoners and the handicap stay.
fn edit(session: &mut Session, stones: &[(Color, Vertex)], to_move: Color) -> Reply {
    let mut game = session.engine.game().clone();
    let mut setup = Setup { to_move, ..game.as_it_stands() };
    stones.iter().for_each(|&(color, vertex)| setup.stones[color].push(vertex));
    let start = Game::from_setup(setup).map_err(|error| error.to_string())?;
    let changes = stones.iter().map(|&(color, vertex)| (vertex, Some(color)));
    game.edit(changes, to_move).expect("the stones are a position");
    session.engine.set_position(if game.moves().is_empty() { start } else { game });
    done()
}

fn start_from(session: &mut Session, setup: Setup) -> Reply {
    session.engine.set_position(Game::from_setup(setup).map_err(|error| error.to_string())?);
    done()
}

pub(super) fn fixed_handicap(session: &mut Session, command: &Command) -> Reply {
    let [count] = arguments(command)?;
    let stones =
        session.engine.game().size().fixed_handicap(parse(count)?).ok_or("invalid number of stones")?;
    place(session, &stones, true).map(|()| joined(stones, " "))
}

pub(super) fn place_free_handicap(session: &mut Session, command: &Command) -> Reply {
    let [count] = arguments(command)?;
    let (count, size) = (parse(count)?, session.engine.game().size());
    if !(2..size.area()).contains(&count) {
        return Err("invalid number of stones".into());
    }
    let stones = place_freely(size, count);
    place(session, &stones, true).map(|()| joined(stones, " "))
}

pub(super) fn set_free_handicap(session: &mut Session, command: &Command) -> Reply {
    let stones: Result<Vec<_>, _> = command.args().into_iter().map(str::parse).collect();
    let stones = stones.ok().filter(|stones| stones.len() >= 2).ok_or("bad vertex list")?;
    // Sabaki sends any black setup stones so, and the white ones as moves.
    place(session, &stones, false).and(done())
}

fn place(session: &mut Session, stones: &[Vertex], is_handicap: bool) -> Result<(), String> {
    if session.engine.game().board().stone_total() > 0 {
        return Err("board not empty".into());
    }
    let mut setup = session.engine.game().as_it_stands();
    (setup.stones[Color::Black], setup.to_move) = (stones.to_vec(), Color::White);
    setup.is_handicap = is_handicap;
    start_from(session, setup).map(drop).map_err(|_| "bad vertex list".into())
}

/// `loadsgf FILE [MOVE]` sets up the position before that move. The name may hold spaces and `#`.
pub(super) fn loadsgf(session: &mut Session, command: &Command) -> Reply {
    let readings = [command.raw_rest(), command.rest()].into_iter().flat_map(|text| {
        let numbered =
            text.rsplit_once(' ').and_then(|(name, number)| Some((name.trim_end(), number.parse().ok()?)));
        std::iter::once((text, usize::MAX)).chain(numbered)
    });
    let readings: Vec<_> =
        readings.map(|(name, number)| (Path::new(name.trim_matches('"')), number)).collect();
    let found = readings.iter().find(|(path, _)| path.exists()).or(readings.last());
    let &(path, before) =
        found.filter(|_| !command.raw_rest().is_empty()).ok_or("syntax error: no file name")?;

    let entry = sodan_records::first_entry(path).map_err(|error| format!("cannot load file: {error}"))?;
    let client = session.by_client;
    let in_the_gaps = |recorded: Stated| Stated {
        rules: client.rules.filter(|_| recorded.rules.is_none()),
        komi: client.komi.filter(|_| recorded.komi.is_none()),
    };
    let name = shown(path);
    let record = entry.parse_with(in_the_gaps).map_err(|why| format!("cannot load file: {name}: {why}"))?;
    log::info!("loaded {name}: {}", record.conditions());
    for warning in record.warnings() {
        log::warn!("{name}: {warning}");
    }
    session.bonus.take_if(|_| record.recorded().rules.is_some());
    session.last = record.recorded().or(session.last);
    let mut game = record.into_game();
    game.truncate(before.saturating_sub(1));
    session.begin(game);
    done()
}
