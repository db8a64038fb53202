//! What each of a page's commands does.

use serde_json::{Value, json};
use sodan_go::Move;

use super::shelf::{Purpose, Shelf};
use super::{Message, Table};
use crate::error::{Outcome, require};
use crate::protocol::{Command, Request};
use crate::study::Study;

impl Table {
    /// A change is on disk before this returns, or else the status says why not.
    pub fn obey(&mut self, message: Message) -> Outcome<Value> {
        self.open.failure = None;
        match message {
            Message::Record(bytes) => self.open_record(&bytes)?,
            Message::Request(Request { game, command }) => {
                let is_free = matches!(
                    command,
                    Command::New { start: Some(_), .. } | Command::List { .. } | Command::Load { .. }
                );
                require(is_free || game == self.game, "Another tab has opened another game.")?;
                if let Some(answer) = self.carry_out(command)? {
                    return Ok(answer);
                }
            }
        }
        self.open.touch();
        let _ = self.save();
        Ok(Value::Null)
    }

    /// Gives an answer, unless the command has changed the record.
    fn carry_out(&mut self, command: Command) -> Outcome<Option<Value>> {
        let (open, done) = (&mut self.open, Ok(Some(Value::Null)));
        let (study, size) = (&open.study, open.study.size());
        match command {
            Command::List { skip } => return Ok(Some(self.store.list(skip))),
            Command::Export => {
                return Ok(Some(json!({"name": open.name.as_str(), "text": study.exported()})));
            }
            Command::Go { node } => {
                let node = study.node(node)?;
                if open.study.go(node)? {
                    open.record = None;
                }
                open.unsaved.get_or_insert_default();
                return done;
            }
            Command::Analyse { on } => {
                open.is_analysing = on;
                return done;
            }
            Command::Review { on } => {
                open.is_reviewing = on;
                return done;
            }
            Command::Solve { point } => {
                require(study.under_way().is_none(), "Choose Study to ask about a group.")?;
                let game = study.position(study.cursor)?.game;
                let stone =
                    |it| game.stone(it).map(|color| (color, it)).ok_or("Choose one of the group's stones.");
                open.tsumego = point.on(size)?.vertex().map(stone).transpose()?;
                open.shelf.clear(Purpose::Solution);
                return done;
            }
            Command::Hint => {
                open.consultation.wants_hint = true;
                return done;
            }
            Command::New { start, terms } => self.start(start, terms)?,
            Command::Load { name } => self.load(&name)?,
            Command::Play { node, point } if study.under_way().is_some() => {
                require(
                    study.node(node)? == study.tip,
                    "Go to the last move to play, or pause the game to try moves here.",
                )?;
                self.propose(point.on(size)?)?;
            }
            Command::Play { node, point } => {
                let node = study.node(node)?;
                open.tried = Some(open.study.play(node, point.on(size)?)?);
            }
            Command::Undo => self.undo()?,
            Command::Resign => self.resign()?,
            Command::ToggleDead { point } => self.toggle_dead(point.on(size)?)?,
            Command::AcceptCount => self.accept_count()?,
            Command::PlayOn => self.play_on()?,
            Command::Pause => self.set_paused(true)?,
            Command::Resume => self.set_paused(false)?,
            Command::Comment { node, text } => {
                let node = study.node(node)?;
                open.study.comment(node, &text)?;
            }
            Command::Place { point, stone } => {
                let Move::Play(vertex) = point.on(size)? else { return Err("A stone needs a point.".into()) };
                self.edit(|study| study.place(vertex, stone.map(|it| it.0)))?;
            }
            Command::SetMover { color } => self.edit(|study| study.set_mover(color.0))?,
            Command::SetConditions { komi, rules } => {
                self.edit(|study| study.set_conditions(komi.0, rules.0))?
            }
            Command::Delete { node } => self.edit(|study| study.delete(study.node(node)?))?,
            Command::Promote { node } => self.edit(|study| study.promote(study.node(node)?))?,
        }
        Ok(None)
    }

    fn edit(&mut self, change: impl FnOnce(&mut Study) -> Outcome) -> Outcome {
        let (edition, study) = (self.open.study.edition, &mut self.open.study);
        require(study.under_way().is_none(), "Pause the game to edit its record.")?;
        change(study)?;
        if study.edition != edition {
            self.open.shelf = Shelf::default();
        }
        Ok(())
    }
}
