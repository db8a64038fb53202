//! The file of one batch: a mark, a version, and the games in postcard's encoding under zstd.

use std::io::{self, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sodan_go::{ByColor, Color, Game, Komi, Move, Setup, Size, Vertex};
use sodan_output::Kind;

use crate::labels::{Error, Label, LabelledGame};

pub(crate) const VERSION: u32 = 1;
pub(crate) const BATCH: Kind = Kind::new("file of labels", |start| start.starts_with(MARK));
const MARK: &[u8] = b"SODANLBL";
/// Packed or not. A batch of the longest games with every position labelled takes 140 MiB.
const MAX_MEBIBYTES: u16 = 256;
/// A probability is stored as -16 ln p, to within 3%, and as 255 if it is under about 1e-7.
const POLICY_STEPS: f32 = 16.0;

/// Points count row by row from A1, and the number after the last is a pass.
#[derive(Serialize, Deserialize)]
struct StoredGame {
    lines: u8,
    komi: f32,
    rules: String,
    /// Black's, then White's.
    stones: [Vec<u16>; 2],
    white_starts: bool,
    /// Whether White plays, and where.
    moves: Vec<(bool, u16)>,
    labels: Vec<StoredLabel>,
}

#[derive(Serialize, Deserialize)]
struct StoredLabel {
    played: u16,
    win: f32,
    lead: f32,
    policy: Vec<u8>,
    /// In 127ths.
    ownership: Vec<i8>,
}

pub(crate) fn encode(games: &[LabelledGame]) -> io::Result<Vec<u8>> {
    let games: Vec<_> = games.iter().map(StoredGame::from).collect();
    let mut packer = zstd::Encoder::new([MARK, &VERSION.to_le_bytes()].concat(), 9)?;
    packer.include_checksum(true)?;
    packer.write_all(&postcard::to_stdvec(&games).map_err(io::Error::other)?)?;
    packer.finish()
}

/// Reads the games of one batch. Every move is legal, and every label fits its board.
///
/// # Errors
/// If the file cannot be read, is damaged, or has a later version.
pub fn read_batch(path: &Path) -> Result<Vec<LabelledGame>, Error> {
    let bytes = sodan_output::read_within(path, MAX_MEBIBYTES).map_err(Error::io(path))?;
    decode(&bytes).map_err(|reason| Error::Content(path.to_owned(), reason))
}

fn decode(bytes: &[u8]) -> Result<Vec<LabelledGame>, String> {
    let damaged = |cause: &dyn std::fmt::Display| format!("it is damaged: {cause}");
    let body = bytes.strip_prefix(MARK).and_then(<[u8]>::split_first_chunk);
    let (version, packed) = body.ok_or("it is no file of labels")?;
    match u32::from_le_bytes(*version) {
        VERSION => {}
        other => return Err(format!("its format has version {other}; this release reads {VERSION}")),
    }
    let mut plain = Vec::new();
    let unpacker = zstd::Decoder::new(packed).map_err(|it| damaged(&it))?;
    unpacker.take(u64::from(MAX_MEBIBYTES) << 20).read_to_end(&mut plain).map_err(|it| damaged(&it))?;
    let games: Vec<StoredGame> = postcard::from_bytes(&plain).map_err(|it| damaged(&it))?;
    let checked = |(index, game): (usize, StoredGame)| {
        game.checked().ok_or_else(|| damaged(&format!("game {} is impossible", index + 1)))
    };
    games.into_iter().enumerate().map(checked).collect()
}

impl From<&LabelledGame> for StoredGame {
    fn from(LabelledGame { setup, moves, labels }: &LabelledGame) -> Self {
        let lines = setup.size.lines();
        let place = |it: Option<Vertex>| it.map_or(lines * lines, |it| it.row() * lines + it.column()) as u16;
        let label = |(played, label): &(usize, Label)| StoredLabel {
            played: *played as u16,
            win: label.win.clamp(0.0, 1.0),
            lead: label.lead,
            // Casts saturate.
            policy: label.policy.iter().map(|it| (-POLICY_STEPS * it.ln()).round() as u8).collect(),
            ownership: label.ownership.iter().map(|it| (127.0 * it.clamp(-1.0, 1.0)).round() as i8).collect(),
        };
        Self {
            lines: lines as u8,
            komi: setup.komi.points(),
            rules: setup.rules.to_string(),
            stones: Color::ALL.map(|color| setup.stones[color].iter().map(|&it| place(Some(it))).collect()),
            white_starts: setup.to_move == Color::White,
            moves: moves.iter().map(|(color, mv)| (*color == Color::White, place(mv.vertex()))).collect(),
            labels: labels.iter().map(label).collect(),
        }
    }
}

impl StoredGame {
    fn checked(self) -> Option<LabelledGame> {
        let size = Size::new(self.lines.into()).ok()?;
        let color = |is_white: bool| Color::ALL[usize::from(is_white)];
        let vertex =
            |place: u16| Vertex::new(usize::from(place) % size.lines(), usize::from(place) / size.lines());
        let [black, white] =
            self.stones.map(|places| places.into_iter().map(vertex).collect::<Option<Vec<_>>>());
        let stones = [black?, white?];
        let mut setup = Setup::new(size);
        (setup.komi, setup.rules) = (Komi::new(self.komi).ok()?, self.rules.parse().ok()?);
        (setup.stones, setup.to_move) =
            (ByColor::from_fn(|it| stones[it as usize].clone()), color(self.white_starts));
        let mut game = Game::from_setup(setup.clone()).ok()?;
        for (is_white, place) in self.moves {
            let played =
                if usize::from(place) == size.area() { Move::Pass } else { Move::Play(vertex(place)?) };
            game.replay(color(is_white), played).ok()?;
        }
        let label = |it: StoredLabel| {
            let fits = it.policy.len() == size.area() + 1 && it.ownership.len() == size.area();
            let is_sound = (0.0..=1.0).contains(&it.win) && it.lead.is_finite();
            let probability =
                |step| if step == u8::MAX { 0.0 } else { (-f32::from(step) / POLICY_STEPS).exp() };
            let policy = it.policy.into_iter().map(probability).collect();
            let ownership = it.ownership.into_iter().map(|it| f32::from(it) / 127.0).collect();
            let label = Label { win: it.win, lead: it.lead, policy, ownership };
            let played = usize::from(it.played);
            (fits && is_sound && played <= game.moves().len()).then_some((played, label))
        };
        let labels: Vec<_> = self.labels.into_iter().map(label).collect::<Option<_>>()?;
        labels.is_sorted_by_key(|it| it.0).then(|| LabelledGame {
            setup,
            moves: game.moves().to_vec(),
            labels,
        })
    }
}
