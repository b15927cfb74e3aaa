// Package store keeps a study's scorings in one SQLite file, an action a transaction.
package store

// currentFormat is the format that this release writes, kept in user_version. Format 2 has the tables of
// format 1, and marks and settings that a release which reads only format 1 would misread or drop.
const currentFormat = 2

// Version is the first format. A file of it stays so until it is changed.
const Version = 1

// applicationID is "Huso" in ASCII.
const applicationID = 0x4875736f

// Marks are JSON, so that a new field needs no migration. The generated
// columns are for people who query the file.
const schema = `
CREATE TABLE study (
	fingerprint TEXT NOT NULL,
	start       TEXT NOT NULL,
	duration_ns INTEGER NOT NULL,
	revision    INTEGER NOT NULL
);
CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE scorers (name TEXT PRIMARY KEY);
CREATE TABLE marks (
	owner      TEXT NOT NULL,
	id         INTEGER NOT NULL,
	mark       TEXT NOT NULL,
	onset_s    REAL AS (json_extract(mark, '$.onset') / 1e9),
	duration_s REAL AS (json_extract(mark, '$.duration') / 1e9),
	type       TEXT AS (json_extract(mark, '$.type')),
	state      TEXT AS (json_extract(mark, '$.state')),
	PRIMARY KEY (owner, id)
) WITHOUT ROWID;
CREATE TABLE history (
	seq     INTEGER PRIMARY KEY,
	owner   TEXT NOT NULL,
	at      TEXT NOT NULL,
	scorer  TEXT NOT NULL,
	action  TEXT NOT NULL,
	detail  TEXT NOT NULL,
	changes TEXT NOT NULL
);`
