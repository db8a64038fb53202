//! How much the reader takes. The figures are repeated in `docs/records.md`.

/// The bytes of one game, variations and comments included.
pub(crate) const GAME_BYTES: usize = 16 << 20;
/// The nodes of one game.
pub(crate) const NODES: usize = 1_000_000;
/// The values on one main line, each of which is held in memory.
pub(crate) const VALUES: usize = 2_000_000;
/// Variations inside variations. Some servers nest every move.
pub(crate) const DEPTH: usize = 100_000;
/// The unpacked bytes of one member of an archive.
pub(crate) const MEMBER_BYTES: u64 = 1 << 30;
/// Archives and compressions around one game; a `.tar.gz` is two.
pub(crate) const WRAPPINGS: usize = 6;
/// The largest that Zstandard has, as from `zstd --long=31`.
pub(crate) const ZSTD_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };
/// The warnings kept for one game, besides those that say where it ends.
pub(crate) const WARNINGS: usize = 20;
