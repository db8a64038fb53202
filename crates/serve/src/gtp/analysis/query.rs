//! The arguments of the analysis commands: `[COLOR] [INTERVAL] [KEY VALUE...]...`.

use std::time::Duration;

use sodan_engine::Position;
use sodan_go::{Color, Game, Move, Vertex};
use sodan_gtp::Command;

use crate::gtp::arguments::parse;

const DEFAULT_INTERVAL: Duration = Duration::from_secs(1);
/// KataGo's switches for figures that we do not have. Clients do without them.
const IGNORED: [&str; 6] =
    ["ownershipstdev", "movesownership", "movesownershipstdev", "pvvisits", "pvedgevisits", "noresultvalue"];

pub(super) struct Query {
    /// With what is allowed in it.
    pub position: Position,
    pub interval: Duration,
    pub min_moves: usize,
    pub max_moves: usize,
    pub ownership: bool,
    pub root_info: bool,
}

impl Query {
    pub fn parse(command: &Command, game: &Game) -> Result<Self, String> {
        let text = command.rest().to_ascii_lowercase();
        let mut words = text.split_ascii_whitespace().peekable();
        let color = words.next_if(|word| word.parse::<Color>().is_ok()).map_or(Ok(game.to_move()), parse)?;
        let bare = words.next_if(|word| !word.starts_with(|c: char| c.is_ascii_alphabetic()));
        let mut query = Self {
            position: Position::new(game, color),
            interval: bare.map_or(Ok(DEFAULT_INTERVAL), interval)?,
            min_moves: 0,
            max_moves: usize::MAX,
            ownership: false,
            root_info: false,
        };
        while let Some(key) = words.next() {
            let mut value = || words.next().ok_or_else(|| format!("syntax error: {key:.40} needs a value"));
            match key {
                "interval" => query.interval = interval(value()?)?,
                "minmoves" => query.min_moves = parse(value()?)?,
                "maxmoves" => query.max_moves = parse(value()?)?,
                "ownership" => query.ownership = parse(value()?)?,
                "rootinfo" => query.root_info = parse(value()?)?,
                "avoid" | "allow" => {
                    let (side, listed, depth): (Color, _, u32) =
                        (parse(value()?)?, points(value()?, game)?, parse(value()?)?);
                    query.position.fence(side, &listed, key == "allow", depth.try_into().unwrap_or(u16::MAX));
                }
                "region" => {
                    let region: Vec<_> =
                        points(value()?, game)?.into_iter().filter_map(Move::vertex).collect();
                    query.position.confine(&region);
                }
                _ if IGNORED.contains(&key) => drop(parse::<bool>(value()?)?),
                _ => return Err(format!("syntax error: unknown argument {key:.40}")),
            }
        }
        Ok(query)
    }
}

fn interval(centiseconds: &str) -> Result<Duration, String> {
    let centiseconds: u32 = parse(centiseconds)?;
    Ok(if centiseconds == 0 { DEFAULT_INTERVAL } else { Duration::from_millis(10) * centiseconds })
}

/// The moves of a list such as `d4,pass,q16:r17`, where a colon joins a rectangle's corners.
fn points(list: &str, game: &Game) -> Result<Vec<Move>, String> {
    let mut rectangles = Vec::new();
    for item in list.split(',').filter(|item| !["", "resign"].contains(item)) {
        let (from, to) = item.split_once(':').unwrap_or((item, item));
        rectangles.extend(parse::<Move>(from)?.vertex().zip(parse::<Move>(to)?.vertex()));
    }
    let is_between = |it: usize, a: usize, b: usize| (a.min(b)..=a.max(b)).contains(&it);
    let is_listed = |it: &Vertex| {
        rectangles.iter().any(|(a, b)| {
            is_between(it.column(), a.column(), b.column()) && is_between(it.row(), a.row(), b.row())
        })
    };
    let pass = list.split(',').any(|item| item == "pass").then_some(Move::Pass);
    Ok(game.size().vertices().filter(is_listed).map(Move::Play).chain(pass).collect())
}
