//! How a file of weights or judges was made, as the commands print it.

use std::io::{self, Write};

use sodan_knowledge::{Checksum, Provenance};
use sodan_output::one_line;

pub fn write(out: &mut impl Write, checksum: Checksum, members: usize, made: &Provenance) -> io::Result<()> {
    writeln!(out, "checksum: {checksum}\nmembers: {members}")?;
    made.notes().try_for_each(|(name, value)| writeln!(out, "{}: {}", one_line(name), one_line(value)))
}
