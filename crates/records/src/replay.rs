//! Plays a record's main line on a board, which makes it a checked game.

use std::collections::BTreeMap;
use std::iter::Peekable;

use encoding_rs::Encoding;
use sodan_go::{ByColor, Color, Game};

use crate::conditions::{self, Clues, Margin};
use crate::damage::{Flaw, quote};
use crate::header::Header;
use crate::lexer::Value;
use crate::main_line::MainLine;
use crate::property::Property;
use crate::record::Information;
use crate::split::RawGame;
use crate::start::{Start, read_color};
use crate::{Conditions, Record, Skipped, Stated, Warning, encoding, limits, point, rule_names, value};

pub(crate) fn read(raw: &RawGame, given: impl FnOnce(Stated) -> Stated) -> Result<Record, Skipped> {
    let line = MainLine::of(raw)?;
    let header = Header(&line.values);
    let size = header.size()?;
    let (encoding, wrong_label) = encoding::of(&raw.bytes);

    let mut warnings = Vec::new();
    let mut warn = |flaw| warnings.push(Warning { move_number: None, flaw });
    wrong_label.into_iter().chain(line.stray.clone()).for_each(&mut warn);
    let Start { setup, handicap_moves } = Start::of(&line, size, &mut warn)?;
    let komi = header.komi(encoding, &mut warn);
    let one_line = |property| Some(decode(header.first(property)?, encoding).replace(['\n', '\t'], " "));
    let information = Information {
        players: ByColor::from_fn(|color| one_line(Property::Player(color))),
        ranks: ByColor::from_fn(|color| one_line(Property::Rank(color))),
        result: one_line(Property::Result),
        date: one_line(Property::Date),
        event: one_line(Property::Event),
    };
    let rules = one_line(Property::Rules).and_then(|name| rule_names::read(&name));
    let recorded = Stated { rules, komi: komi.map(|(komi, _)| komi) };
    let mut game = Game::from_setup(setup).map_err(Skipped::Setup)?;
    let clues = Clues {
        has_handicap: game.handicap() > 0,
        is_komi_in_stones: komi.is_some_and(|(_, is_in_stones)| is_in_stones),
        margin: information.result.as_deref().and_then(Margin::of),
        year: information.date.as_deref().and_then(conditions::year),
    };
    let conditions = Conditions::settle(given(recorded), recorded, clues);
    game.set_rules(conditions.rules);
    game.set_komi(conditions.komi);
    let comments = BTreeMap::new();
    let record = Record { game, recorded, conditions, handicap_moves, information, comments, warnings };
    let movers = line.values.iter().filter_map(mover).peekable();
    let mut replay = Replay { record, encoding, handicap_moves, started: false, movers };
    let stop = line.nodes().try_for_each(|node| replay.node(node)).err();

    let mut record = replay.record;
    let move_number = Some(record.game.moves().len() + 1);
    record.warnings.extend(stop.or(line.damage).map(|flaw| Warning { move_number, flaw }));
    Ok(record)
}

fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    value::unescape(&encoding.decode_without_bom_handling(bytes).0)
}

fn mover(value: &Value) -> Option<Color> {
    if let Property::Move(color) = value.property { Some(color) } else { None }
}

struct Replay<I: Iterator> {
    record: Record,
    encoding: &'static Encoding,
    /// The moves still to come that are in the setup already.
    handicap_moves: usize,
    /// Whether a node with a move has gone by, after which setup stones are not in the setup.
    started: bool,
    /// Who plays each move that is still to come.
    movers: Peekable<I>,
}

impl<I: Iterator<Item = Color>> Replay<I> {
    /// Fails with what ends the game here.
    fn node(&mut self, node: &[Value]) -> Result<(), Flaw> {
        if self.started {
            self.edit(node)?;
        }
        let mut last = None;
        for value in node {
            let Some(color) = mover(value) else { continue };
            self.movers.next();
            self.started = true;
            if self.handicap_moves > 0 {
                self.handicap_moves -= 1;
                continue;
            }
            self.play(color, value.bytes)?;
            if last.replace(color).is_some() {
                self.warn(Flaw::SharedNode);
            }
        }
        for value in node {
            if value.repaired {
                self.warn(Flaw::Bracket(quote(value.name)));
            }
            if value.property == Property::Comment && !value.bytes.is_empty() {
                let comment = self.record.comments.entry(self.record.game.moves().len()).or_default();
                if !comment.is_empty() {
                    comment.push('\n');
                }
                comment.push_str(&decode(value.bytes, self.encoding));
            }
        }
        Ok(())
    }

    fn edit(&mut self, node: &[Value]) -> Result<(), Flaw> {
        let (game, mut changes) = (&mut self.record.game, BTreeMap::new());
        for value in node {
            let Property::Setup(stone) = value.property else { continue };
            let points = point::read_points(value.bytes, game.size());
            let points = points.ok_or_else(|| Flaw::LateSetup(Skipped::SetupPoint(quote(value.bytes))))?;
            changes.extend(points.into_iter().map(|vertex| (vertex, stone)));
        }
        // Some editors write the whole board again, which must not lift a ko.
        if changes.iter().all(|(&vertex, &stone)| game.stone(vertex) == stone) {
            changes.clear();
        }
        let named =
            node.iter().find(|it| it.property == Property::ToMove).and_then(|it| read_color(it.bytes));
        let named = named.filter(|_| node.iter().all(|it| mover(it).is_none()));
        let next = self.movers.peek().copied().filter(|_| !changes.is_empty());
        let to_move = named.or(next).unwrap_or(game.to_move());
        if changes.is_empty() && to_move == game.to_move() {
            return Ok(());
        }
        game.edit(changes, to_move).map_err(|why| Flaw::LateSetup(Skipped::Setup(why)))
    }

    fn play(&mut self, color: Color, value: &[u8]) -> Result<(), Flaw> {
        let game = &mut self.record.game;
        let played =
            point::read_move(value, game.size()).ok_or_else(|| Flaw::BadMove(color, quote(value)))?;
        let in_turn = game.to_move() == color;
        game.replay(color, played).map_err(|why| Flaw::Illegal(color, played, why))?;
        if !in_turn {
            self.warn(Flaw::OutOfTurn(color));
        }
        Ok(())
    }

    /// Warns about the move just played.
    fn warn(&mut self, flaw: Flaw) {
        if self.record.warnings.len() < limits::WARNINGS {
            let move_number = Some(self.record.game.moves().len()).filter(|&number| number > 0);
            self.record.warnings.push(Warning { move_number, flaw });
        }
    }
}
