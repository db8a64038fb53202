//! Go game records in and out of SGF files and archives.
