//! From options to the built-in members and their search, within the memory allowed.

use sodan_consult::{RuleName, SeatingError, Worker};
use sodan_knowledge::MemberWeights;
use sodan_knowledge::judge::{Judge, Judges, MemberJudges};
use sodan_search::{Member, Resources, Settings};

use crate::{Go, Options, Profile, panel};

/// Memory that is not the trees'. First the program itself.
const BASE_BYTES: usize = 16 << 20;
/// Each distinct member's playout tables.
const TABLE_BYTES: usize = 3 << 19;
/// Each member's counters, its opinions on their way and in a long game's minutes, and its least tree.
const MEMBER_BYTES: usize = 320 << 10;
/// Each thread's stack, streams and share of the allocator.
const THREAD_BYTES: usize = 256 << 10;
/// What each thread needs besides to run the widest judge.
const WORKSPACE_BYTES: usize = 3 << 20;
/// What members share grows with the weights file, which is held as it was read and as it is used.
const FILE_COPIES: usize = 3;

/// The built-in members.
pub(crate) struct Roster {
    pub members: Vec<Member>,
    pub names: Vec<String>,
    pub weights: Vec<f64>,
    /// Those that count games and guide proofs.
    pub judges: Option<MemberJudges>,
    resources: Resources,
}

impl Roster {
    /// Under 2-Hirn, if they sit `alone`, the last of them is the sub.
    pub fn new(options: &Options, alone: bool) -> Result<Self, SeatingError> {
        let (count, council) = (options.members, &options.council);
        let refusal = |reason: String| SeatingError::Members(reason);
        if count > Options::MAX_MEMBERS {
            return Err(refusal(format!(
                "{count} members are more than the limit of {}",
                Options::MAX_MEMBERS
            )));
        }
        let has_sub = council.vote.rule == RuleName::TwoHirn && alone && count > 1;
        let plain = [Profile::default()];
        let profiles = if options.profiles.is_empty() { &plain[..] } else { &options.profiles };
        let mut distinct: Vec<(&MemberWeights, Settings, Member)> = Vec::new();
        let mut judges = Vec::new();
        let (mut members, mut names, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for (seat, profile) in profiles.iter().cycle().take(count).enumerate() {
            let is_sub = has_sub && seat + 1 == count;
            let name = if is_sub { "sub".to_owned() } else { format!("member {}", seat + 1) };
            let (own, judge, settings) =
                resolve(options, profile, seat, is_sub).map_err(|it| refusal(format!("{name}: {it}")))?;
            let member = match distinct.iter().find(|it| it.1 == settings && it.0 == own) {
                Some((.., known)) => known,
                None => &distinct.push_mut((own, settings, Member::new(own, &settings))).2,
            };
            judges.push(judge);
            // A profile that is used again must not give the same stream again.
            let turn = (seat / profiles.len()) as u64;
            members.push(member.clone().seeded(profile.seed.map(|seed| seed ^ turn << 56)));
            names.push(
                profile
                    .name
                    .clone()
                    .map_or(name, |it| if turn == 0 { it } else { format!("{it} {}", turn + 1) }),
            );
            weights.push(profile.weight.unwrap_or(1.0));
        }

        let files = options.files().into_iter().map(|file| FILE_COPIES * file.file_length());
        let judges_files = options.judges_files().into_iter().map(|file| file.bytes());
        let least = BASE_BYTES
            + files.chain(judges_files).sum::<usize>()
            + (distinct.len() + 1) * TABLE_BYTES
            + count * MEMBER_BYTES
            + council.threads.get() * THREAD_BYTES;
        let room = council.memory.checked_sub(least);
        let room = room.ok_or_else(|| {
            refusal(format!("these members need at least {} MB of memory", least.div_ceil(1 << 20)))
        })?;
        if count == 0 {
            judges.push(options.judges.as_ref().map(|file| &file.members()[0]));
        }
        let room = room - fit(&mut judges, room / 4 * 3, (council.threads.get() + 1) * WORKSPACE_BYTES);
        let asked: Vec<_> =
            judges.iter().map(|own| Some(asked_by((*own)?, &judges, &options.judges_files()))).collect();
        let judges = asked.iter().flatten().next().cloned();
        let members = members.into_iter().zip(asked).map(|(member, it)| member.judging(it)).collect();
        // Pruning needs a little room beside the tree.
        let resources = Resources { threads: council.threads, tree_bytes: room / 8 * 7, seed: council.seed };
        Ok(Self { members, names, weights, judges, resources })
    }

    /// What a proof may take. The trees are idle meanwhile, but may have used their share.
    pub fn proof_bytes(&self) -> usize {
        self.resources.tree_bytes / 7
    }

    /// Their panel, with fresh trees.
    pub fn start(&self) -> Result<Worker<Go>, SeatingError> {
        panel::start(self.names.clone(), self.members.clone(), self.resources)
    }

    /// A panel of one other member, in as much memory as a proof has.
    pub fn start_alone(&self, member: Member) -> Result<Worker<Go>, SeatingError> {
        let resources = Resources { tree_bytes: self.proof_bytes(), ..self.resources };
        panel::start(vec!["member 1".into()], vec![member], resources)
    }
}

/// A member asks its `own` judge, and those that are `seated` from the same file.
fn asked_by(own: &Judge, seated: &[Option<&Judge>], files: &[&Judges]) -> MemberJudges {
    let file = files.iter().map(|it| it.members()).find(|it| it.contains(own)).unwrap_or_default();
    MemberJudges::new(own, seated.iter().flatten().copied().filter(|it| file.contains(it)))
}

/// Gives the members whose own judges do not fit in `room` those that do, or none, and tells what is
/// taken of it. The first judge needs `workspaces` besides.
fn fit(judges: &mut [Option<&Judge>], room: usize, workspaces: usize) -> usize {
    let (mut kept, mut taken, mut others) = (Vec::<&Judge>::new(), 0, 0);
    for seat in judges {
        let Some(judge) = seat.filter(|judge| !kept.contains(judge)) else { continue };
        let needed = judge.bytes() + if kept.is_empty() { workspaces } else { 0 };
        if taken + needed <= room {
            kept.push(judge);
            taken += needed;
        } else {
            *seat = kept.get(others % kept.len().max(1)).copied();
            others += 1;
        }
    }
    match (kept.len(), others) {
        (_, 0) => {}
        (0, _) => log::warn!("the memory has no room for a judge, so the members go by playouts alone"),
        (kept, _) => {
            log::warn!("the memory has room for {kept} of the judges, so {others} members share another's")
        }
    }
    taken
}

fn resolve<'a>(
    options: &'a Options,
    profile: &'a Profile,
    seat: usize,
    is_sub: bool,
) -> Result<(&'a MemberWeights, Option<&'a Judge>, Settings), String> {
    let file = profile.weights.as_ref().unwrap_or(&options.weights).members();
    let slot = profile.slot.unwrap_or(seat % file.len());
    let weights = file
        .get(slot)
        .ok_or_else(|| format!("its weights have {} members, and no slot {}", file.len(), slot + 1))?;
    let judges = profile.judges.as_ref().unwrap_or(&options.judges).as_ref();
    let judge = judges.map(|file| &file.members()[profile.slot.unwrap_or(seat) % file.members().len()]);
    let mut settings = if is_sub { options.settings.narrowed() } else { options.settings };
    for (name, value) in &profile.set {
        settings.set_for_member(name, value).map_err(|error| error.to_string())?;
    }
    Ok((weights, judge, settings))
}
