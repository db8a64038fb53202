//! A study as SGF: from anywhere, for export, and as it is stored, with the board's own properties.

use serde::{Deserialize, Serialize};
use sodan_go::Rules;
use sodan_records::{Entry, GameTree, Node, Source, Stated, Value};

use super::{MAX_NODES, Study};
use crate::contest::Contest;
use crate::error::{Outcome, require};

/// How the remark on inferred rules and komi starts.
pub(super) const COUNTED: &str = "Counted by";
const VERSION: u32 = 1;
/// The root's property, which holds a [`State`].
const STATE: &str = "SODANBOARD";
/// Any node's, which holds a note.
const NOTE: &str = "SODANNOTE";

/// Nodes go by their place in the file.
#[derive(Serialize, Deserialize)]
struct State {
    version: u32,
    cursor: usize,
    tip: usize,
    contest: Option<Contest>,
}

/// Whether the board wrote this record.
pub(crate) fn is_stored(tree: &GameTree) -> bool {
    !tree[GameTree::ROOT].values(STATE).is_empty()
}

impl Study {
    /// `rules` hold if the record names none.
    pub fn read(entry: &Entry, rules: Option<Rules>) -> Outcome<Self> {
        let unreadable = |why| format!("The record cannot be read: {why}.");
        let record = entry
            .parse_with(|own| Stated { rules: rules.filter(|_| own.rules.is_none()), komi: None })
            .map_err(unreadable)?;
        let (mut tree, game) = (entry.tree().map_err(unreadable)?, record.game());
        record.set_up_handicap(&mut tree);
        let nodes: Vec<_> = tree.descendants(GameTree::ROOT).collect();
        require(nodes.len() <= MAX_NODES, &format!("A record may have {MAX_NODES} nodes."))?;
        let mut study = Self::of_tree(tree, game);
        let conditions = record.conditions();
        if [conditions.rules_source, conditions.komi_source] != [Source::Record; 2] {
            study.remarks.push(format!("{COUNTED} {conditions}."));
        }
        // The line itself tells of the moves that it cannot play.
        study.show(GameTree::ROOT);
        let warnings = record.warnings().iter().filter(|it| !it.is_in_the_moves());
        study.remarks.extend(warnings.map(|it| format!("Warning: {it}.")));

        let state = study.tree[GameTree::ROOT].text(STATE).map(|it| State::read(&it)).transpose()?;
        study.tree[GameTree::ROOT].remove(STATE);
        for &id in &nodes {
            // A note that is damaged is found again.
            study.notes.extend(
                study.tree[id].text(NOTE).and_then(|it| serde_json::from_str(&it).ok()).map(|it| (id, it)),
            );
            study.tree[id].remove(NOTE);
        }
        if let Some(State { cursor, tip, contest, .. }) = state {
            let node = |place: usize| nodes.get(place).copied().filter(|&it| study.position(it).is_ok());
            let (cursor, tip) = (node(cursor).unwrap_or(GameTree::ROOT), node(tip));
            (study.contest, study.tip) = (contest.filter(|_| tip.is_some()), tip.unwrap_or(GameTree::ROOT));
            let is_end = |&id: &_| {
                study.contest.is_some()
                    && study.tree[id] == Node::default()
                    && study.tree.children(id).is_empty()
            };
            study
                .tree
                .children(study.tip)
                .first()
                .copied()
                .filter(is_end)
                .into_iter()
                .for_each(|it| study.tree.remove(it));
            let cursor = study.tree.node(cursor.number()).unwrap_or(study.tip);
            study.show(if study.under_way().is_some() { study.tip } else { cursor });
            let _ = study.go(cursor);
        }
        study.position(GameTree::ROOT).map_err(|why| format!("The record cannot be read: {why}."))?;
        Ok(study)
    }

    /// For other programs.
    pub fn exported(&self) -> String {
        self.as_played().to_string()
    }

    /// The tree, with the contest's moves alone as its main line, which an empty node ends if
    /// others were tried or taken back after them.
    fn as_played(&self) -> GameTree {
        let mut tree = self.tree.clone();
        let end = (self.contest.is_some() && !tree.children(self.tip).is_empty())
            .then(|| tree.add_child(self.tip, Node::default()));
        self.contest.iter().for_each(|_| tree.promote(end.unwrap_or(self.tip)));
        tree
    }

    pub fn stored(&self) -> String {
        fn json(value: &impl Serialize) -> [Value; 1] {
            [Value::new(serde_json::to_string(value).expect("it is plain data"))]
        }
        let mut tree = self.as_played();
        let place = |id| tree.descendants(GameTree::ROOT).position(|it| it == id).unwrap_or(0);
        let state = State {
            version: VERSION,
            cursor: place(self.cursor),
            tip: place(self.tip),
            contest: self.contest.clone(),
        };
        tree[GameTree::ROOT].set(STATE, json(&state));
        self.notes.iter().for_each(|(&id, note)| tree[id].set(NOTE, json(note)));
        tree.to_string()
    }
}

impl State {
    fn read(text: &str) -> Outcome<Self> {
        let damaged = |why| format!("The record's {STATE} is damaged: {why}.");
        let value: serde_json::Value = serde_json::from_str(text).map_err(damaged)?;
        require(value["version"] == VERSION, "A later release of Sodan stored this game.")?;
        let state: Self = serde_json::from_value(value).map_err(damaged)?;
        let timer = state.contest.as_ref().and_then(|it| it.timer.as_ref());
        require(timer.is_none_or(|it| it.times.is_playable()), "The record's clock is damaged.")?;
        Ok(state)
    }
}
