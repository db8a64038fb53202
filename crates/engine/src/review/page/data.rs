//! The review as the page's script reads it; `data.js` and `go.js` describe the shape. Captures are spelled
//! out, so that the script needs no rules.

use serde_json::{Value, json};
use sodan_go::{Color, Game, Move, Vertex};
use sodan_records::Source;

use crate::review::loss::Mark;
use crate::review::verdicts::{Review, Verdict};
use crate::review::vote::Vote;
use crate::review::words;

pub(super) fn of(review: &Review) -> Value {
    let (record, game) = (&review.plan.record, review.plan.game());
    let mut position = review.plan.position(0);
    let setup: Vec<_> = game.size().vertices().map(|vertex| position.stone(vertex).map(name)).collect();
    let mut nodes = vec![node(review, 0, &position)];
    for (number, &played) in (1..).zip(game.moves()) {
        let verdict = review.verdict(number).map(|it| verdict(&it));
        let vote = review.votes[number - 1].as_ref().map(|it| vote(it, &position));
        let ply = ply(&mut position, played);
        let mut node = node(review, number, &position);
        (node["ply"], node["verdict"], node["vote"]) = (ply, verdict.into(), vote.into());
        nodes.push(node);
    }
    let player = |color| {
        let account = review.account(color).map(
            |it| json!({"moves": it.moves, "agreed": it.agreed, "points": it.mean_points, "marks": it.marks}),
        );
        json!({"name": record.player(color), "rank": record.rank(color), "account": account})
    };
    let threshold = |mark: Mark| {
        let loss = mark.threshold();
        format!("{} from {} points or {}", mark.name(), loss.points, words::percent(loss.chance))
    };
    let (conditions, is_inferred) = (record.conditions(), |source| matches!(source, Source::Inferred(_)));
    json!({
        "size": game.size().lines(),
        "komi": game.komi().to_string(),
        "rules": game.rules().to_string(),
        "inferred": {"rules": is_inferred(conditions.rules_source), "komi": is_inferred(conditions.komi_source)},
        "handicap": game.handicap(),
        "result": record.result(),
        "date": record.date(),
        "event": record.event(),
        "players": {"B": player(Color::Black), "W": player(Color::White)},
        "warnings": review.plan.warnings(),
        "method": words::method(review),
        "thresholds": Mark::ALL.map(threshold).join(", "),
        "setup": setup,
        "nodes": nodes,
        "next": review.next().map(|next| vote(next, &position)),
        "biggest": review.biggest_mistakes().iter().map(|verdict| verdict.number).collect::<Vec<_>>(),
    })
}

/// What holds for the position after so many moves.
fn node(review: &Review, number: usize, position: &Game) -> Value {
    let standing = review.votes[number].as_ref().map(|vote| {
        // One letter a point, from `a` for White's through `k` for nobody's to `u` for Black's.
        let letter = |share: &f32| char::from(b'a' + (10.0 * (share + 1.0)).round() as u8);
        let ownership: String = vote.ownership.iter().map(letter).collect();
        json!({"chance": round(vote.standing.chance), "lead": round(vote.standing.lead), "ownership": ownership})
    });
    json!({
        "comment": review.plan.record.comment(number),
        "prisoners": {"B": position.prisoners(Color::Black), "W": position.prisoners(Color::White)},
        "standing": standing,
    })
}

fn verdict(verdict: &Verdict<'_>) -> Value {
    let loss = verdict.looks.loss();
    json!({
        "mark": verdict.mark.map(Mark::name),
        "points": loss.points,
        "chance": loss.chance,
        "text": words::verdict(verdict),
        "looks": words::looks(verdict.looks),
    })
}

fn vote(vote: &Vote, position: &Game) -> Value {
    let candidates = vote.candidates.iter().filter(|it| !vote.is_over() && !it.variation.is_empty());
    let candidates = candidates.map(|it| {
        let mut game = position.clone();
        let line: Vec<_> = it.variation.iter().map(|&played| ply(&mut game, played)).collect();
        json!({"voters": it.voters, "visits": it.visits, "chance": round(it.chance), "line": line})
    });
    json!({
        "color": name(vote.color),
        "choice": vote.choice.vertex().map(|vertex| index(vertex, position)),
        "split": vote.is_split,
        "candidates": candidates.collect::<Vec<_>>(),
    })
}

/// Plays a move, and tells what it did: its colour, its point, then the points that it emptied.
fn ply(game: &mut Game, (color, played): (Color, Move)) -> Value {
    let mut stones: Vec<_> = game.size().vertices().filter(|&vertex| game.stone(vertex).is_some()).collect();
    stones.extend(played.vertex());
    game.replay(color, played).expect("the move was played under these rules before");
    let mut ply = vec![name(color).into(), played.vertex().map(|vertex| index(vertex, game)).into()];
    ply.extend(stones.into_iter().filter(|&it| game.stone(it).is_none()).map(|it| index(it, game).into()));
    Value::Array(ply)
}

fn index(vertex: Vertex, game: &Game) -> usize {
    vertex.row() * game.size().lines() + vertex.column()
}

fn name(color: Color) -> String {
    color.to_string()
}

fn round(number: f32) -> f64 {
    (f64::from(number) * 1000.0).round() / 1000.0
}
