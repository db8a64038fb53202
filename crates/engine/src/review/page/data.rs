//! The review as the page's script reads it; `data.js` and `go.js` describe the shape.

use serde_json::{Value, json};
use sodan_go::{Color, Game};
use sodan_records::Source;

use crate::page::{self, ply, vote};
use crate::review::loss::Mark;
use crate::review::verdicts::{Review, Verdict};
use crate::review::words;

pub(super) fn of(review: &Review) -> Value {
    let (record, game) = (&review.plan.record, review.plan.game());
    let mut position = review.plan.position(0);
    let setup = page::stones(&position);
    let mut nodes = vec![node(review, 0, &position)];
    for (number, &played) in (1..).zip(game.moves()) {
        let judged = review.verdict(number);
        let vote =
            judged.map(|it| it.vote).or(review.votes[number - 1].as_ref()).map(|it| vote(it, &position));
        let verdict = judged.map(|it| verdict(&it));
        let ply = ply(&mut position, played);
        let edit = game.edits().iter().find(|it| it.after == number);
        edit.into_iter()
            .for_each(|it| position.edit(it.changes.clone(), it.to_move).expect("the edit was made before"));
        let mut node = node(review, number, &position);
        node["stones"] = edit.map(|_| page::stones(&position)).into();
        (node["ply"], node["verdict"], node["vote"]) = (ply, verdict.into(), vote.into());
        nodes.push(node);
    }
    let player = |color| {
        let account = review.account(color).map(
            |it| json!({"moves": it.moves, "agreed": it.agreed, "points": it.mean_points, "marks": it.marks}),
        );
        json!({"name": record.player(color), "rank": record.rank(color), "account": account})
    };
    let threshold = |mark: Mark| format!("{} from {}", mark.name(), mark.threshold());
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
        let mut standing = page::standing(vote.standing);
        standing["ownership"] = page::ownership(vote);
        standing
    });
    json!({
        "comment": review.plan.record.comment(number),
        "prisoners": page::prisoners(position),
        "standing": standing,
    })
}

fn verdict(verdict: &Verdict<'_>) -> Value {
    let loss = verdict.case.looks.loss();
    json!({
        "mark": verdict.mark.map(Mark::name),
        "points": loss.points,
        "chance": loss.chance,
        "text": words::verdict(verdict),
        "looks": words::looks(&verdict.case.looks),
    })
}
