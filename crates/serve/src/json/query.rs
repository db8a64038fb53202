//! A query for analysis, checked and turned into positions.

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use sodan_engine::Position;
use sodan_go::{Color, Game, Komi, Move, Rules, Setup, Size, Vertex};

use super::Settings;
use crate::katago::{Bonus, RuleSet};

const MAX_MOVES: usize = 2000;
const MAX_FENCES: usize = 64;
/// They tune KataGo's own search, or ask for figures that clients do without.
const PASSED_OVER: [&str; 6] = [
    "rootPolicyTemperature",
    "rootFpuReductionMax",
    "includeOwnershipStdev",
    "includeMovesOwnershipStdev",
    "includePVVisits",
    "includeNoResultValue",
];

/// An error or a warning, and the field that it is about.
pub(super) struct Complaint {
    pub field: String,
    pub text: String,
}

/// What is wanted of each turn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wishes {
    pub settings: Settings,
    pub has_ownership: bool,
    pub has_policy: bool,
    /// The time to the first report during the search, and between the later ones.
    pub reports: Option<(Duration, Duration)>,
}

pub(super) struct Turn {
    pub number: usize,
    pub position: Position,
    pub priority: i32,
}

pub(super) struct Query {
    pub turns: Vec<Turn>,
    pub wishes: Wishes,
    pub warnings: Vec<Complaint>,
}

/// The fields that have not been read yet.
pub(super) struct Fields(pub Map<String, Value>);

/// A move as GTP writes it, or as `(X,Y)` from the top left.
#[derive(serde::Deserialize)]
struct Place(String);

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Fence {
    player: Color,
    moves: Vec<Place>,
    until_depth: std::num::NonZeroU32,
}

pub(super) fn complaint(field: &str, text: impl ToString) -> Complaint {
    Complaint { field: field.to_owned(), text: text.to_string() }
}

impl Fields {
    pub fn optional<T: DeserializeOwned>(&mut self, field: &str) -> Result<Option<T>, Complaint> {
        let value = self.0.remove(field).unwrap_or_default();
        serde_json::from_value(value)
            .map_err(|error| complaint(field, format_args!("{:.200}", error.to_string())))
    }

    pub fn required<T: DeserializeOwned>(&mut self, field: &str) -> Result<T, Complaint> {
        self.optional(field)?.ok_or_else(|| complaint(field, "Must be specified"))
    }

    fn seconds(&mut self, field: &str) -> Result<Option<Duration>, Complaint> {
        let time = |it: f64| (0.001..=1e6).contains(&it).then(|| Duration::from_secs_f64(it));
        let wrong = || complaint(field, "Must be from 0.001 to 1000000 seconds");
        self.optional(field)?.map(|it| time(it).ok_or_else(wrong)).transpose()
    }

    fn stones(&mut self, field: &str, size: Size) -> Result<Option<Vec<(Color, Move)>>, Complaint> {
        let pairs = self.optional::<Vec<(Color, Place)>>(field)?;
        let read = |(color, place): (Color, Place)| Ok((color, place.on(size, field)?));
        pairs.map(|it| it.into_iter().map(read).collect()).transpose()
    }
}

impl Place {
    fn on(&self, size: Size, field: &str) -> Result<Move, Complaint> {
        let pair = || {
            let (x, y) = self.0.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
            Vertex::new(x.trim().parse().ok()?, (size.lines() - 1).checked_sub(y.trim().parse().ok()?)?)
                .map(Move::Play)
        };
        let played = self
            .0
            .parse()
            .ok()
            .or_else(pair)
            .filter(|it: &Move| it.vertex().is_none_or(|it| size.contains(it)));
        played.ok_or_else(|| complaint(field, format_args!("Could not parse board location: {:.40}", self.0)))
    }
}

impl Query {
    pub fn read(mut fields: Fields, settings: Settings) -> Result<Self, Complaint> {
        let mut warnings = Vec::new();
        let game = game(&mut fields, &mut warnings)?;
        let (size, last) = (game.size(), game.moves().len());
        let numbers: Vec<usize> = fields.optional("analyzeTurns")?.unwrap_or(vec![last]);
        if let Some(wrong) = numbers.iter().find(|&&it| it > last) {
            return Err(complaint("analyzeTurns", format_args!("Invalid turn number: {wrong}")));
        }
        let priority: i64 = fields.optional("priority")?.unwrap_or(0);
        let priorities: Vec<i64> =
            fields.optional("priorities")?.unwrap_or_else(|| vec![priority; numbers.len()]);
        if priorities.len() != numbers.len() {
            return Err(complaint("priorities", "Must be of the same length as analyzeTurns"));
        }
        let mut fences = Vec::new();
        for (field, is_allowed) in [("avoidMoves", false), ("allowMoves", true)] {
            for Fence { player, moves, until_depth } in fields.optional::<Vec<_>>(field)?.unwrap_or_default()
            {
                let moves = moves.iter().map(|it| it.on(size, field)).collect::<Result<Vec<_>, _>>()?;
                fences.push((player, moves, is_allowed, until_depth.get().try_into().unwrap_or(u16::MAX)));
                if fences.len() > MAX_FENCES {
                    return Err(complaint(field, format_args!("The limit is {MAX_FENCES} entries")));
                }
            }
        }
        let maps_each_move = fields.optional("includeMovesOwnership")?.unwrap_or(false);
        let wishes = wishes(&mut fields, settings)?;
        let unread = fields.0.keys().filter(|it| !PASSED_OVER.contains(&it.as_str())).take(MAX_FENCES);
        warnings.extend(unread.map(|it| complaint(it, "Unexpected or unused field, do you have a typo?")));

        // A turn that is named twice is analysed once.
        let turns: std::collections::BTreeMap<_, _> = numbers.into_iter().zip(priorities).collect();
        let turn = |(number, priority): (usize, i64)| {
            let mut then = game.clone();
            then.truncate(number);
            let color = game.moves().get(number).map_or(then.to_move(), |it| it.0);
            let mut position = Position { is_true_komi: true, maps_each_move, ..Position::new(&then, color) };
            fences.iter().for_each(|(side, moves, is_allowed, plies)| {
                position.fence(*side, moves, *is_allowed, *plies)
            });
            Turn { number, position, priority: priority.clamp(-(1 << 29), 1 << 29) as i32 }
        };
        Ok(Self { turns: turns.into_iter().map(turn).collect(), wishes, warnings })
    }
}

fn game(fields: &mut Fields, warnings: &mut Vec<Complaint>) -> Result<Game, Complaint> {
    let size = Size::new(fields.required("boardXSize")?).map_err(|it| complaint("boardXSize", it))?;
    if fields.required::<usize>("boardYSize")? != size.lines() {
        return Err(complaint("boardYSize", "Must equal boardXSize: only square boards are played"));
    }
    let RuleSet { rules, bonus, is_taxed } =
        RuleSet::read(&fields.required("rules")?).map_err(|it| complaint("rules", it))?;
    warnings.extend(
        is_taxed.then(|| complaint("rules", format_args!("No group tax is counted; using {rules} rules"))),
    );
    let stated = fields.optional::<Value>("whiteHandicapBonus")?;
    let stated = stated
        .map(|it| Bonus::read(&it).ok_or_else(|| complaint("whiteHandicapBonus", "Must be 0, N or N-1")));
    let bonus = stated.transpose()?.or(bonus);
    let komi: f32 = fields.optional("komi")?.unwrap_or(if rules.counts_territory() { 6.5 } else { 7.5 });
    let moves = fields.stones("moves", size)?.ok_or_else(|| complaint("moves", "Must be specified"))?;
    if moves.len() > MAX_MOVES {
        return Err(complaint("moves", format_args!("The limit is {MAX_MOVES} moves")));
    }

    // As in KataGo, a game may have suicides under any rules.
    let mut blank = Game::new(size);
    let stones = fields.stones("initialStones", size)?.unwrap_or_default();
    let stones = stones.into_iter().filter_map(|(color, place)| Some((place.vertex()?, Some(color))));
    blank.edit(stones, Color::Black).map_err(|it| complaint("initialStones", it))?;
    let setup = Setup { rules: Rules::TrompTaylor, ..blank.as_it_stands() };
    let is_handicap = setup.stones[Color::White].is_empty() && setup.stones[Color::Black].len() > 1;
    let usual = if is_handicap { Color::White } else { Color::Black };
    let named = fields.optional("initialPlayer")?;
    let to_move = moves.first().map(|it| it.0).or(named).unwrap_or(usual);
    let mut game =
        Game::from_setup(Setup { to_move, ..setup }).map_err(|it| complaint("initialStones", it))?;
    for (index, (color, played)) in moves.into_iter().enumerate() {
        game.replay(color, played)
            .map_err(|_| complaint("moves", format_args!("Illegal move {index}: {played}")))?;
    }
    game.set_rules(rules);
    let due = bonus.map_or(0.0, |it| it.beyond_the_rules(&game));
    game.set_komi(Komi::new(komi + due).map_err(|it| complaint("komi", it))?);
    Ok(game)
}

fn wishes(fields: &mut Fields, mut settings: Settings) -> Result<Wishes, Complaint> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    for (key, value) in fields.optional::<Map<_, _>>("overrideSettings")?.unwrap_or_default() {
        settings.set(&key, &text(&value)).map_err(|it| complaint("overrideSettings", it))?;
    }
    for field in ["maxVisits", "analysisPVLen"] {
        if let Some(number) = fields.optional::<u64>(field)? {
            settings.set(field, &number.to_string()).map_err(|it| complaint(field, it))?;
        }
    }
    let (every, first) =
        (fields.seconds("reportDuringSearchEvery")?, fields.seconds("firstReportDuringSearchAfter")?);
    Ok(Wishes {
        settings,
        has_ownership: fields.optional("includeOwnership")?.unwrap_or(false),
        has_policy: fields.optional("includePolicy")?.unwrap_or(false),
        reports: first.or(every).map(|first| (first, every.unwrap_or(Duration::MAX))),
    })
}
