//! How far judges are from the labels, alone and together.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sodan_go::{Size, Symmetry};
use sodan_knowledge::judge::{Field, Verdict};
use sodan_net::{Batch, Evaluator, Outputs, Workspace};

use crate::judges::Sample;
use crate::judges::example::Example;
use crate::judges::loss::Answer;

/// Means over positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Errors {
    /// The squared error of the chance of winning.
    pub win: f32,
    /// The absolute error of the lead, in points.
    pub lead: f32,
    /// The squared error of a point's ownership.
    pub ownership: f32,
    /// The divergence of the move probabilities from the label's, in nats.
    pub moves: f32,
    /// How often the likeliest move is the label's.
    pub top1: f32,
}

/// The errors on the positions of one board size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    /// The board's lines.
    pub lines: usize,
    /// How many positions there are.
    pub positions: usize,
    /// The mean of those of the judges who know a position best, each under its own symmetry.
    pub alone: Errors,
    /// That of the mean of their answers.
    pub mean: Errors,
}

impl Evaluation {
    /// One for each size in the `sample`, the one with most positions first.
    pub fn all(judges: &[(Field, &Evaluator)], Sample(sample): &Sample) -> Vec<Self> {
        let measure = |scratch: &mut _, example| errors(judges, example, scratch);
        let rows: Vec<_> = sample.par_iter().map_init(Default::default, measure).collect();
        let mut by_size = BTreeMap::<Size, Vec<_>>::new();
        sample
            .iter()
            .zip(rows)
            .for_each(|(example, row)| by_size.entry(example.size()).or_default().push(row));
        let of_size = |(size, rows): (Size, Vec<[Errors; 2]>)| {
            let [alone, mean] =
                [0, 1].map(|it| Errors::mean(&rows.iter().map(|row| row[it]).collect::<Vec<_>>()));
            Self { lines: size.lines(), positions: rows.len(), alone, mean }
        };
        let mut all: Vec<_> = by_size.into_iter().map(of_size).collect();
        all.sort_by_key(|it| std::cmp::Reverse(it.positions));
        all
    }

    /// A table of the judges' errors, and of those of their mean where several know the same positions.
    pub fn table(all: &[Self]) -> Vec<Vec<String>> {
        let mut lines = vec![
            ["board", "judge", "positions", "win", "lead", "ownership", "moves", "top-1"]
                .map(String::from)
                .to_vec(),
        ];
        for Self { lines: side, positions, alone, mean } in all {
            let rows = [("each alone", *alone), ("their mean", *mean)];
            for (who, Errors { win, lead, ownership, moves, top1 }) in
                rows.into_iter().take(1 + usize::from(alone != mean))
            {
                let figures =
                    format!("{positions} {win:.4} {lead:.2} {ownership:.4} {moves:.3} {:.1}%", 100.0 * top1);
                lines.push(
                    [&*format!("{side}x{side}"), who]
                        .into_iter()
                        .chain(figures.split(' '))
                        .map(String::from)
                        .collect(),
                );
            }
        }
        lines
    }
}

impl Errors {
    fn new(answer: &Answer, Example { label, .. }: &Example) -> Self {
        let likeliest = |policy: &[f32]| (0..policy.len()).max_by(|&a, &b| policy[a].total_cmp(&policy[b]));
        let squares = answer.ownership.iter().zip(&label.ownership).map(|(a, b)| (a - b).powi(2));
        let moves = label.policy.iter().zip(&answer.policy).filter(|(wanted, _)| **wanted > 0.0);
        Self {
            win: (answer.win - label.win).powi(2),
            lead: (answer.lead - label.lead).abs(),
            ownership: squares.sum::<f32>() / label.ownership.len() as f32,
            moves: moves.map(|(wanted, found)| wanted * libm::logf(wanted / found.max(1e-9))).sum(),
            top1: f32::from(likeliest(&answer.policy) == likeliest(&label.policy)),
        }
    }

    fn mean(all: &[Self]) -> Self {
        let mean = |figure: fn(&Self) -> f32| all.iter().map(figure).sum::<f32>() / all.len() as f32;
        Self {
            win: mean(|it| it.win),
            lead: mean(|it| it.lead),
            ownership: mean(|it| it.ownership),
            moves: mean(|it| it.moves),
            top1: mean(|it| it.top1),
        }
    }
}

/// Those of the best judges for it alone, and of their mean.
fn errors(
    judges: &[(Field, &Evaluator)],
    example: &Example,
    (batch, workspace, outputs): &mut (Batch, Workspace, Outputs),
) -> [Errors; 2] {
    let answer = |(judge, symmetry): (&Evaluator, Symmetry)| {
        batch.reset(example.size().lines());
        example.add_to(batch, symmetry);
        judge.run(batch, workspace, outputs);
        Answer::new(&Verdict::new(outputs.of(0), example.size()), example, symmetry)
    };
    let best = Field::best(judges.iter().map(|it| it.0), example.phase).map(|it| judges[it].1);
    let answers: Vec<_> = best.zip(Symmetry::ALL.into_iter().cycle()).map(answer).collect();
    let mean =
        |figure: &dyn Fn(&Answer) -> f32| answers.iter().map(figure).sum::<f32>() / answers.len() as f32;
    let together = Answer {
        win: mean(&|it| it.win),
        lead: mean(&|it| it.lead),
        policy: (0..=example.size().area()).map(|place| mean(&|it| it.policy[place])).collect(),
        ownership: (0..example.size().area()).map(|place| mean(&|it| it.ownership[place])).collect(),
    };
    let alone: Vec<_> = answers.iter().map(|answer| Errors::new(answer, example)).collect();
    [Errors::mean(&alone), Errors::new(&together, example)]
}
