//! Reads the `info` lines of `lz-analyze` and its kin.

use sodan_consult::{Candidate, Line, Opinion, Overview, Report, WinProbability};
use sodan_go::{Move, Size};

/// The moves of an opinion.
const CANDIDATES: usize = 5;

/// How an engine writes its figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Dialect {
    /// Whether the command was one of KataGo's, whose chances run to 1. Leela Zero's run to 10000.
    pub is_kata: bool,
    /// Whether the figures are those of the mover's opponent.
    pub is_reversed: bool,
}

/// One line of a reply, with the mover's figures.
#[derive(Clone, Debug, Default)]
pub(super) struct Update {
    /// In the engine's order.
    lines: Vec<Line<Move>>,
    /// As the engine gives it, from the top left.
    ownership: Vec<f32>,
}

impl Update {
    /// `None` if the line is no update, or names no move.
    pub fn read(text: &str, dialect: Dialect) -> Option<Self> {
        let (moves, owners) = text.rsplit_once(" ownership ").unwrap_or((text, ""));
        let mut found: Vec<_> = moves.split("info ").skip(1).filter_map(|it| line(it, dialect)).collect();
        found.sort_by_key(|&(order, _)| order);
        let owners = owners.split_ascii_whitespace().map_while(|it| it.parse::<f32>().ok());
        let ownership = owners.filter(|it| it.abs() <= 1.0).map(|it| dialect.sign() * it).collect();
        let lines: Vec<_> = found.into_iter().map(|(_, line)| line).collect();
        (!lines.is_empty()).then_some(Self { lines, ownership })
    }

    /// Without the lines whose first move is not `wanted`.
    pub fn only(mut self, wanted: impl Fn(Move) -> bool) -> Self {
        self.lines.retain(|line| wanted(line.first));
        self
    }

    /// The move that it likes best, and its chance.
    pub fn favourite(&self) -> Option<(Move, f32)> {
        self.lines.first().map(|line| (line.first, line.value))
    }

    /// The opinion of an engine that plays `choice`, with an overview if it has told the ownership.
    pub fn report(&self, choice: Candidate<Move>, size: Size) -> Report<Move> {
        let candidate = |line: &Line<Move>| {
            let bare =
                Candidate::new(line.first).with_visits(line.visits).with_variation(line.variation.clone());
            bare.with_value(WinProbability::clamped(line.value))
        };
        let others = self.lines.iter().filter(|it| it.first != *choice.mv()).take(CANDIDATES - 1);
        let others = others.map(candidate).collect();
        let own = self.lines.iter().find(|it| it.first == *choice.mv()).map_or(choice.clone(), candidate);
        let opinion = Opinion::new(choice.value().into_iter().fold(own, Candidate::with_value));
        let overview =
            self.lines.first().filter(|_| self.ownership.len() == size.area()).map(|best| Overview {
                lines: self.lines.clone(),
                visits: self.lines.iter().map(|it| it.visits).fold(0, u64::saturating_add),
                value: best.value,
                lead: best.lead,
                ownership: self.ownership.chunks(size.lines()).rev().flatten().copied().collect(),
                margin: 0,
            });
        Report { opinions: vec![Some(opinion.with_runners_up(others))], overview }
    }
}

impl Dialect {
    fn sign(self) -> f32 {
        if self.is_reversed { -1.0 } else { 1.0 }
    }
}

fn line(text: &str, dialect: Dialect) -> Option<(u32, Line<Move>)> {
    let after = |key| text.split_ascii_whitespace().skip_while(move |word| *word != key).skip(1);
    let number = |key| after(key).next()?.parse::<f32>().ok().filter(|it| it.is_finite());
    let chance = |key| Some((number(key)? / if dialect.is_kata { 1.0 } else { 10_000.0 }).clamp(0.0, 1.0));
    let line = Line {
        first: after("move").next()?.parse().ok()?,
        visits: after("visits").next().and_then(|visits| visits.parse().ok()).unwrap_or(0),
        value: if dialect.is_reversed { 1.0 - chance("winrate")? } else { chance("winrate")? },
        lead: dialect.sign() * number("scoreLead").or_else(|| number("scoreMean")).unwrap_or(0.0),
        prior: chance("prior").unwrap_or(0.0),
        variation: after("pv").map_while(|word| word.parse().ok()).collect(),
        ownership: Vec::new(),
    };
    Some((after("order").next().and_then(|order| order.parse().ok()).unwrap_or(u32::MAX), line))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_follows_the_command_and_the_side_is_the_movers() {
        let cases = [("1", true, false, 1.0), ("1", false, false, 0.0001), ("2500.0", false, false, 0.25)];
        for (rate, is_kata, is_reversed, value) in cases.into_iter().chain([("2.5e-1", true, true, 0.75)]) {
            let update =
                Update::read(&format!("info move C3 winrate {rate} pv C3"), Dialect { is_kata, is_reversed });
            assert_eq!(update.unwrap().favourite().unwrap().1, value, "{rate}");
        }
    }

    #[test]
    fn damage_is_passed_over_and_ownership_makes_an_overview() {
        let text = "info move A1 visits 9 winrate 0.25 scoreLead 2 order 1 pv A1 pass info move Z9 winrate 1 \
            info move B2 visits 120 winrate 0.5 scoreLead 3 order 0 pv B2 A2 info move ownership 1 0.5 0 -1";
        let update = Update::read(text, Dialect { is_kata: true, is_reversed: true }).unwrap();
        let report = update.report(Candidate::new("A1".parse().unwrap()), Size::new(2).unwrap());
        let (opinion, overview) = (report.opinions[0].as_ref().unwrap(), report.overview.unwrap());
        assert_eq!((opinion.choice().visits(), opinion.runners_up().len()), (9, 1));
        assert_eq!(
            (overview.lead, overview.visits, overview.ownership),
            (-3.0, 129, vec![0.0, 1.0, -1.0, -0.5])
        );
    }
}
