package store

import (
	"errors"
	"slices"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// patience is how long another program's lock is waited for.
const patience = 5 * time.Second

func hasCode(err error, codes ...int) bool {
	const primaryCode = 0xff
	failure, fromSQLite := errors.AsType[*sqlite.Error](err)
	return fromSQLite && slices.Contains(codes, failure.Code()&primaryCode)
}

func isBusy(err error) bool { return hasCode(err, sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED) }

// isSystemFailure reports whether an error is the disk's or the network's, and says nothing of the file's content.
func isSystemFailure(err error) bool {
	return hasCode(err, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY,
		sqlite3.SQLITE_PERM, sqlite3.SQLITE_NOMEM, sqlite3.SQLITE_FULL)
}
