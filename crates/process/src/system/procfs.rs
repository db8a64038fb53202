//! Linux: the CPU time of a tree of processes, from `/proc`.

use std::collections::HashSet;
use std::fs;
use std::time::Duration;

/// What `/proc/PID/stat` says of a process.
#[derive(Debug, PartialEq)]
struct Stat {
    id: u32,
    parent: u32,
    group: u32,
    /// User and system time, its own and that of the children that it has reaped.
    ticks: u64,
}

impl Stat {
    fn parse(text: &str) -> Option<Self> {
        // The name between the brackets may hold anything, brackets too.
        let fields: Vec<&str> = text.rsplit_once(')')?.1.split_ascii_whitespace().collect();
        Some(Self {
            id: text.split_once(' ')?.0.parse().ok()?,
            parent: fields.get(1)?.parse().ok()?,
            group: fields.get(2)?.parse().ok()?,
            ticks: fields.get(11..15)?.iter().map(|it| it.parse::<u64>().ok()).sum::<Option<_>>()?,
        })
    }
}

/// Counts the engine, its group (where orphans stay), and their descendants in other groups (such
/// as the seats of a council).
pub(super) fn cpu_time(engine: u32, group: Option<u32>) -> Option<Duration> {
    let mut others: Vec<Stat> = fs::read_dir("/proc")
        .ok()?
        .filter_map(|entry| entry.ok()?.file_name().to_str()?.parse::<u32>().ok())
        .filter_map(|id| fs::read(format!("/proc/{id}/stat")).ok())
        .filter_map(|bytes| Stat::parse(&String::from_utf8_lossy(&bytes)))
        .collect();
    let mut family = HashSet::new();
    let mut ticks = 0;
    while let Some(index) = others
        .iter()
        .position(|stat| stat.id == engine || Some(stat.group) == group || family.contains(&stat.parent))
    {
        let stat = others.swap_remove(index);
        family.insert(stat.id);
        ticks += stat.ticks;
    }
    let milliseconds = (ticks * 1000).checked_div(rustix::param::clock_ticks_per_second())?;
    family.contains(&engine).then(|| Duration::from_millis(milliseconds))
}

#[cfg(test)]
mod tests {
    use super::Stat;

    #[test]
    fn a_name_cannot_shift_the_fields() {
        let text = "42 (a) R 1 (b) S 7 9 9 0 -1 4194304 90 0 0 0 1 20 300 4000 20 0 1 0 5";
        assert_eq!(Stat::parse(text), Some(Stat { id: 42, parent: 7, group: 9, ticks: 4321 }));
        assert_eq!(Stat::parse("42 (a) S 7 9"), None);
    }
}
