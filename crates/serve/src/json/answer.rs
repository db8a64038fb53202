//! An analysis as KataGo writes it, with the ballots added.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use serde_json::{Value, json};
use sodan_consult::{Analysis, Line};
use sodan_engine::Position;
use sodan_go::{Move, Symmetry, Vertex};

use super::query::Wishes;
use crate::katago::score_deviation;

pub(super) fn of(analysis: &Analysis<Move>, position: &Position, wishes: &Wishes) -> Value {
    let (Position { game, color, .. }, settings) = (position, wishes.settings);
    let (sign, lines) = (if settings.side == Some(!*color) { -1.0 } else { 1.0 }, game.size().lines());
    let from_the_top = |values: &[f32], sign: f32| {
        values.chunks(lines).rev().flatten().map(|&it| rounded(sign * it)).collect::<Vec<_>>()
    };
    let figures = |value: f32, lead: f32, visits: u64| {
        let utility = sign * (2.0 * value - 1.0);
        let least = utility - sign * 4.0 * (value * (1.0 - value) / visits.max(1) as f32).sqrt();
        let lead = rounded(sign * lead);
        json!({
            "visits": visits, "weight": visits, "winrate": rounded(0.5 + utility / 2.0), "lcb": rounded(0.5 + least / 2.0),
            "utility": rounded(utility), "utilityLcb": rounded(least), "scoreLead": lead, "scoreMean": lead,
            "scoreSelfplay": lead, "scoreStdev": rounded(score_deviation(&analysis.ownership)),
        })
    };
    let info = |(order, line): (usize, &Line<Move>)| {
        let mut info = figures(line.value, line.lead, line.visits);
        let variation = &line.variation
            [..line.variation.len().min(settings.sequel.unwrap_or(usize::MAX).saturating_add(1))];
        (info["move"], info["order"], info["pv"]) = (json!(line.first), order.into(), json!(variation));
        (info["prior"], info["edgeVisits"]) = (rounded(line.prior).into(), line.visits.into());
        info["votes"] = analysis.votes(&line.first).into();
        if !line.ownership.is_empty() {
            info["ownership"] = from_the_top(&line.ownership, sign).into();
        }
        info
    };
    // An outside engine knows nothing of what is allowed.
    let searched = analysis.lines.iter().filter(|it| it.visits > 0 && position.admits(it.first));
    let ballot = |member: &sodan_consult::Member<Move>| {
        let ballot = member.ballot.as_ref()?;
        Some(json!({"member": member.name, "move": ballot.mv(), "weight": ballot.weight()}))
    };
    let mut answer = json!({
        "moveInfos": searched.enumerate().map(info).collect::<Vec<_>>(),
        "rootInfo": figures(analysis.value, analysis.lead, analysis.visits),
        "ballots": analysis.members.iter().filter_map(ballot).collect::<Vec<_>>(),
    });
    let (hashes, root) = (Symmetry::ALL.map(|it| hash(position, it)), &mut answer["rootInfo"]);
    (root["currentPlayer"], root["thisHash"], root["symHash"]) =
        (json!(color), json!(hashes[0]), json!(hashes.iter().min()));
    if wishes.has_ownership {
        answer["ownership"] = from_the_top(&analysis.ownership, sign).into();
    }
    if wishes.has_policy {
        let prior = |played: Move| match game.check(*color, played) {
            Ok(()) => analysis.lines.iter().find(|it| it.first == played).map_or(0.0, |it| it.prior),
            Err(_) => -1.0,
        };
        let points: Vec<_> = game.size().vertices().map(Move::Play).map(prior).collect();
        answer["policy"] = [from_the_top(&points, 1.0), vec![rounded(prior(Move::Pass))]].concat().into();
    }
    answer
}

/// Of the stones, the turn and the ko.
fn hash(Position { game, color, .. }: &Position, symmetry: Symmetry) -> String {
    let (place, mut stones) = (|it: Vertex| symmetry.place(it, game.size()), vec![None; game.size().area()]);
    game.size().vertices().for_each(|it| stones[place(it)] = game.stone(it));
    let position = (stones, color, game.board().ko(*color).map(|it| place(it.vertex())));
    let half = |half: u8| BuildHasherDefault::<DefaultHasher>::default().hash_one((half, &position));
    format!("{:016X}{:016X}", half(0), half(1))
}

fn rounded(number: f32) -> f64 {
    (f64::from(number) * 1e8).round() / 1e8 + 0.0
}
