//! The file from which an interrupted training goes on.
//!
//! After the magic come a CRC-32 and, in postcard's format, the notes that identify the training and
//! then its state. The release is among the notes, so the state may change from one to the next.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use sodan_knowledge::Provenance;
use sodan_output::{Kind, Output};

use crate::Error;

/// The last byte is the version of the part up to the state.
const MAGIC: &[u8; 8] = b"SODANCP\x01";
const HEADER_BYTES: usize = MAGIC.len() + 4;
/// Above what the largest judges take.
const MAX_MEBIBYTES: u16 = 4096;

pub(crate) const KIND: Kind = Kind::new("checkpoint", |start| start.starts_with(&MAGIC[..MAGIC.len() - 1]));

/// All that the result depends on. The inputs' names do not count, since the digest covers the games.
fn notes(provenance: &Provenance) -> Vec<(String, String)> {
    let own = [("release", env!("CARGO_PKG_VERSION"))];
    let notes = own.into_iter().chain(provenance.notes()).filter(|&(name, _)| name != "inputs");
    notes.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}

pub(crate) fn save(path: &Path, provenance: &Provenance, state: &impl Serialize) -> Result<(), Error> {
    let header = [&MAGIC[..], &[0; 4]].concat();
    let mut bytes =
        postcard::to_extend(&(notes(provenance), state), header).expect("the state is plain data");
    let checksum = crc32fast::hash(&bytes[HEADER_BYTES..]);
    bytes[MAGIC.len()..HEADER_BYTES].copy_from_slice(&checksum.to_le_bytes());
    Output::claim(path, KIND, None::<&Path>)?.write(&bytes)?;
    Ok(())
}

pub(crate) fn load<T: DeserializeOwned>(path: &Path, provenance: &Provenance) -> Result<Option<T>, Error> {
    let state = match sodan_output::read_within(path, MAX_MEBIBYTES) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Err(error) => Err(error.to_string()),
        Ok(bytes) => decode(&bytes, provenance),
    };
    state.map(Some).map_err(|reason| Error::Resume(path.to_owned(), reason))
}

fn decode<T: DeserializeOwned>(bytes: &[u8], provenance: &Provenance) -> Result<T, String> {
    const DAMAGED: &str = "it is damaged";
    let rest = bytes.strip_prefix(MAGIC).ok_or("it is no checkpoint of this release")?;
    let whole = rest.split_first_chunk().filter(|(sum, body)| crc32fast::hash(body).to_le_bytes() == **sum);
    let (_, body) = whole.ok_or(DAMAGED)?;
    let (saved, state) = postcard::take_from_bytes::<Vec<(String, String)>>(body).map_err(|_| DAMAGED)?;
    let [then, now] = [saved, notes(provenance)].map(BTreeMap::from_iter);
    let show = |value: Option<&String>| value.map_or("not set".into(), |value| format!("{value:?}"));
    let names: BTreeSet<_> = then.keys().chain(now.keys()).collect();
    let differences: Vec<_> = (names.into_iter().filter(|&name| then.get(name) != now.get(name)))
        .map(|name| format!("{name} was {} and is {}", show(then.get(name)), show(now.get(name))))
        .collect();
    if !differences.is_empty() {
        return Err(format!("it is another training's: {}", differences.join(", ")));
    }
    Ok(postcard::from_bytes(state).map_err(|_| DAMAGED)?)
}
