//! The table as the page is told of it, in the shapes of `types.d.ts`.

use std::sync::Arc;

use serde_json::{Value, json};
use sodan_engine::{Position, page};
use sodan_go::{Color, Move, Size, Vertex};
use sodan_records::{GameTree, Node, NodeId};

use super::shelf::Purpose;
use super::{Table, Views};
use crate::contest::{Contest, Format, Phase};
use crate::line;
use crate::note::Tally;
use crate::study::Study;

/// More than a position has moves.
const MAX_SIBLINGS: usize = 400;
const MARKS: [(&str, &str); 4] = [("TR", "△"), ("SQ", "□"), ("CR", "○"), ("MA", "×")];

impl Table {
    pub fn views(&mut self) -> Views {
        let record =
            self.open.record.get_or_insert_with(|| record(self.game, &self.open.study).to_string().into());
        [
            Arc::clone(record),
            self.status().to_string().into(),
            self.council().unwrap_or_else(|| "null".into()),
        ]
    }

    fn status(&self) -> Value {
        let (open, line) = (&self.open, &self.open.study.line);
        let failure = open.failure.as_ref().map(|it| &it.1).filter(|it| !it.is_empty());
        let left = open.is_reviewing.then(|| line.iter().filter(|&&id| self.to_judge(id).is_some()).count());
        let tsumego = self.tsumego().map(|stone| {
            let solution = open.shelf.get(open.study.cursor, Purpose::Solution);
            let solution = solution.and_then(|it| serde_json::from_str::<Value>(&it).ok());
            json!({"point": page::point(Move::Play(stone), open.study.size()), "solution": solution})
        });
        json!({
            "tsumego": tsumego,
            "cursor": open.study.cursor.number(),
            "contest": self.contest().map(|(contest, tip, phase)| self.contest_view(contest, &tip, phase)),
            "analysing": self.open.is_analysing,
            "unreviewed": left.filter(|&it| it > 0),
            "trouble": open.save_error.as_ref().or(failure),
            "usual": {"level": self.level.to_string(), "rules": self.rules.map(|it| it.to_string())},
        })
    }

    fn contest_view(&self, contest: &Contest, tip: &Position, phase: Phase) -> Value {
        let (size, consultation) = (tip.game.size(), &self.open.consultation);
        let points = |all: &mut dyn Iterator<Item = Vertex>| {
            all.map(|it| page::point(Move::Play(it), size)).collect::<Vec<_>>()
        };
        let count = contest.count.as_ref().map(|count| {
            let tally = count.tally(&tip.game);
            let [black, white] = Color::ALL.map(|color| points(&mut tally.territory(color).iter().copied()));
            json!({"dead": points(&mut count.dead.iter().map(|it| it.0)), "territory": {"B": black, "W": white}, "score": tally.score().to_string()})
        });
        let clocks = contest.timer.as_ref().map(|timer| {
            let [black, white] =
                Color::ALL.map(|color| timer.face(color, color == tip.color).unwrap_or_default());
            json!({"B": black, "W": white})
        });
        json!({
            "terms": contest.terms,
            "phase": phase,
            "tip": self.open.study.tip.number(),
            "mover": tip.color.to_string(),
            "clocks": clocks,
            "running": self.is_clock_running(),
            "count": count,
            "hint": consultation.wants_hint,
            "ballot": consultation.ballot.map(|it| [page::point(it, size)]),
        })
    }

    /// The vote on what to play at the cursor if there is one to show, or else that on the move before.
    fn council(&self) -> Option<Arc<str>> {
        let (shelf, study) = (&self.open.shelf, &self.open.study);
        let purpose = match self.contest().filter(|_| study.under_way().is_some()) {
            None => self.open.is_analysing.then_some(Purpose::Analysis),
            Some(_) if study.cursor != study.tip => None,
            Some((_, _, Phase::Theirs)) => Some(Purpose::Move),
            Some((contest, _, Phase::Yours)) => (self.open.consultation.wants_hint
                || contest.terms.format == Format::ThreeHirn)
                .then_some(Purpose::Advice),
            Some(_) => None,
        };
        let before = || shelf.get(study.cursor, Purpose::Decision);
        purpose.and_then(|it| shelf.get(study.cursor, it)).or_else(before)
    }
}

fn record(game: u32, study: &Study) -> Value {
    let (root, mut position) = (&study.tree[GameTree::ROOT], Position::from(&study.blank));
    let mut number = 0;
    let mut step = |&id: &NodeId| {
        let mut view = node(study, id);
        match study.played(id).filter(|_| id != GameTree::ROOT) {
            Some(played) => {
                (view["ply"], position.color) = (page::ply(&mut position.game, played), !played.0)
            }
            None => {
                line::advance(&mut position, &study.tree, id).expect("the line has been played");
                view["stones"] = page::stones(&position.game);
            }
        }
        number += study.tree[id].played(study.size()).count();
        (view["number"], view["mover"], view["prisoners"]) =
            (number.into(), position.color.to_string().into(), page::prisoners(&position.game));
        view
    };
    let player = |name, rank| json!({"name": root.text(name), "rank": root.text(rank)});
    json!({
        "game": game,
        "size": study.size().lines(),
        "komi": study.blank.komi().to_string(),
        "rules": study.blank.rules().to_string(),
        "handicap": study.position(GameTree::ROOT).map_or(0, |it| it.game.handicap()),
        "players": {"B": player("PB", "BR"), "W": player("PW", "WR")},
        "result": root.text("RE"),
        "date": root.text("DT"),
        "event": root.text("EV"),
        "remarks": study.remarks.iter().chain(&study.damage).collect::<Vec<_>>(),
        "nodes": study.line.iter().map(&mut step).collect::<Vec<_>>(),
    })
}

fn node(study: &Study, id: NodeId) -> Value {
    let (tree, size, parent) = (&study.tree, study.size(), study.tree.parent(id));
    let sibling = |&it: &NodeId| {
        let played =
            study.played(it).map(|(color, played)| json!([color.to_string(), page::point(played, size)]));
        json!({"id": it.number(), "move": played, "length": if it == id { 0 } else { tree.line(it).count() }})
    };
    let siblings = parent.map(|it| tree.children(it)).filter(|it| it.len() > 1).unwrap_or_default();
    let (note, before) = (study.notes.get(&id), parent.and_then(|it| study.notes.get(&it)));
    json!({
        "id": id.number(),
        "siblings": siblings.iter().take(MAX_SIBLINGS).map(sibling).collect::<Vec<_>>(),
        "comment": tree[id].text("C"),
        "marks": marks(&tree[id], size),
        "standing": note.and_then(|it| it.standing).map(|it| page::standing(it.0)),
        "verdict": note.and_then(|it| it.judgement.as_ref()),
        "tally": note.and_then(|it| it.decided_by.as_ref()).or(before.and_then(|it| it.tally.as_ref())).map(|it| tally(it, size)),
    })
}

fn tally(Tally { ballots, others, yours }: &Tally, size: Size) -> Value {
    json!({
        "ballots": ballots.iter().map(|(it, weight)| json!([page::point(it.0, size), weight])).collect::<Vec<_>>(),
        "others": others.iter().map(|(rule, it)| json!([rule, page::point(it.0, size)])).collect::<Vec<_>>(),
        "yours": yours.map(|it| [page::point(it.0, size)]),
    })
}

/// The record's own shapes and labels, each as a point and a text.
fn marks(node: &Node, size: Size) -> Vec<Value> {
    let shapes = MARKS
        .iter()
        .flat_map(|&(name, shape)| node.values(name).iter().map(move |it| (it.clone(), shape.to_owned())));
    let labels =
        node.values("LB").iter().filter_map(|it| it.parts()).map(|(points, text)| (points, text.text()));
    let points = |(points, text): (sodan_records::Value, String)| {
        let text: String = text.chars().take(4).collect();
        points
            .to_points(size)
            .into_iter()
            .flatten()
            .map(move |it| json!([page::point(Move::Play(it), size), text]))
    };
    shapes.chain(labels).flat_map(points).take(2 * size.area()).collect()
}
