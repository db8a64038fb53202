//! What the engine should be doing now, and what is made of its findings.

use sodan_consult::Played;
use sodan_engine::Position;
use sodan_go::Vertex;
use sodan_records::NodeId;

use super::Table;
use super::play::PROPOSALS;
use super::shelf::Purpose;
use crate::contest::{Format, Phase};
use crate::error::Outcome;
use crate::protocol::Text;
use crate::work::{Deliberation, Finding, Order, Task, Work, solution_view};

/// Shown in an analysis, unless more have a ballot.
const CANDIDATES: usize = 6;

impl Table {
    pub fn wanted(&self) -> Option<Work> {
        let (node, task) =
            if self.open.study.under_way().is_some() { self.for_the_game() } else { self.for_study() }?;
        let work = Work { game: self.game, edition: self.open.study.edition, node, task };
        self.open.failure.as_ref().is_none_or(|it| it.0 != work).then_some(work)
    }

    fn for_the_game(&self) -> Option<(NodeId, Task)> {
        let ((contest, _, phase), study, consultation) =
            (self.contest()?, &self.open.study, &self.open.consultation);
        let wants_advice = consultation.wants_hint || contest.terms.format != Format::Alone;
        match phase {
            Phase::Counting if contest.count.is_none() => Some((study.tip, Task::Count)),
            Phase::Theirs => Some((study.tip, Task::Move(contest.terms.level.0))),
            Phase::Yours if wants_advice && consultation.advice.is_none() => Some((study.tip, Task::Advise)),
            // The graph is filled in while the person thinks.
            _ => {
                let is_missing = |id: &&NodeId| study.notes.get(id).is_none_or(|it| it.standing.is_none());
                study.line.iter().rfind(is_missing).filter(|_| self.tabs > 0).map(|&id| (id, Task::Assess))
            }
        }
    }

    /// First what the person is looking at, then the review, and then a deeper look.
    fn for_study(&self) -> Option<(NodeId, Task)> {
        let (open, cursor) = (&self.open, self.open.study.cursor);
        let is_analysing = open.is_analysing && self.tabs > 0;
        let shown = (is_analysing || open.tried == Some(cursor)).then(|| self.to_judge(cursor));
        let reviewed =
            || open.study.line.iter().filter(|_| open.is_reviewing).find_map(|&id| self.to_judge(id));
        let is_unsolved = open.shelf.get(cursor, Purpose::Solution).is_none();
        let tsumego = self.tsumego().filter(|_| is_unsolved).map(|stone| (cursor, Task::Solve(stone)));
        tsumego.or(shown.flatten()).or_else(reviewed).or(is_analysing.then_some((cursor, Task::Analyse)))
    }

    /// A stone of the group whose life is asked about, as long as it stands.
    pub(super) fn tsumego(&self) -> Option<Vertex> {
        let study = &self.open.study;
        let (color, stone) = self.open.tsumego.filter(|_| study.under_way().is_none())?;
        (study.position(study.cursor).ok()?.game.stone(stone) == Some(color)).then_some(stone)
    }

    /// The next step towards the verdict on a node's move, unless it has one or needs none.
    pub(super) fn to_judge(&self, id: NodeId) -> Option<(NodeId, Task)> {
        let study = &self.open.study;
        let assessment = |id| study.notes.get(&id).and_then(|it| it.assessment);
        if assessment(id).is_none() {
            return Some((id, Task::Assess));
        }
        let ((color, _), parent) =
            study.played(id).zip(study.tree.parent(id)).filter(|_| study.notes[&id].judgement.is_none())?;
        let Some((Text(choice), _)) = assessment(parent) else { return Some((parent, Task::Assess)) };
        // A record may have two moves of one side in a row.
        let before = study.position(parent).ok().filter(|it| it.color == color)?;
        before.game.check(color, choice).ok().map(|()| (id, Task::Judge(choice)))
    }

    pub fn order(&self, work: Work) -> Option<Order> {
        let position = self.open.study.position(work.node).ok()?;
        let timer = self
            .open
            .study
            .under_way()
            .and_then(|it| it.timer.as_ref())
            .filter(|_| work.task != Task::Advise);
        let clock = timer.map(|it| (it.times.control(), it.remaining_now(position.color)));
        Some(Order { work, position, clock })
    }

    pub fn take_in(&mut self, work: Work, finding: Finding) {
        if self.wanted() == Some(work)
            && let Err(why) = self.open.study.position(work.node).and_then(|it| self.note(work, &it, finding))
        {
            self.open.failure = Some((work, why));
        }
    }

    fn note(&mut self, Work { node, task, .. }: Work, position: &Position, finding: Finding) -> Outcome {
        let open = &mut self.open;
        match (task, finding) {
            (_, Finding::Failed(why)) => return Err(why),
            (_, Finding::Counted(count)) => {
                open.study.contest.iter_mut().for_each(|it| it.count = Some(count.clone()))
            }
            (_, Finding::Solved(solution)) => {
                open.shelf.put(node, Purpose::Solution, &solution_view(&solution, position));
                return Ok(());
            }
            (_, Finding::Judged(judgement)) => {
                open.study.notes.entry(node).or_default().judgement = Some(judgement)
            }
            (Task::Move(level), Finding::Decided(vote, played)) => {
                return self.answer(position, &vote, played, level);
            }
            (Task::Move(_) | Task::Advise, Finding::Interim(vote)) => {
                let purpose = if task == Task::Advise { Purpose::Advice } else { Purpose::Move };
                open.shelf.put(node, purpose, &vote.view(node, position, PROPOSALS, false));
                return Ok(());
            }
            (Task::Advise, Finding::Decided(vote, played)) => {
                let own = if let Played::Move(own) = played { own } else { vote.analysis.choice };
                let mut view = vote.view(node, position, PROPOSALS, true);
                view["vote"]["choice"] = sodan_engine::page::point(own, position.game.size());
                open.shelf.put(node, Purpose::Advice, &view);
                open.consultation.advice = Some((vote, own));
                return self.hold_vote();
            }
            (Task::Assess, Finding::Decided(vote, _)) => {
                self.show_analysis(node, position, &vote, true);
                let is_playing = self.open.study.under_way().is_some();
                let (shown, note) = (vote.vote(position, 0), self.open.study.notes.entry(node).or_default());
                note.assessment = Some((Text(shown.choice), shown.standing));
                if !is_playing {
                    note.tally = Some(vote.tally(position, None));
                }
            }
            (_, Finding::Interim(vote)) => {
                self.show_analysis(node, position, &vote, false);
                return Ok(());
            }
            // Seated engines may end a search that was to be endless.
            (_, Finding::Decided(..)) => return Err(String::new()),
        }
        self.open.touch();
        Ok(())
    }

    fn show_analysis(&mut self, node: NodeId, position: &Position, vote: &Deliberation, is_final: bool) {
        let open = &mut self.open;
        open.shelf.put(node, Purpose::Analysis, &vote.view(node, position, CANDIDATES, is_final));
        if open
            .study
            .notes
            .entry(node)
            .or_default()
            .refine(vote.vote(position, 0).standing, vote.analysis.visits)
        {
            open.touch();
        }
    }
}
