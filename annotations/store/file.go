package store

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"huso/annotations"
	"huso/internal/atomicfile"
	"huso/internal/table"
)

// Reasons why a scoring file cannot be written.
var (
	ErrInUse   = errors.New("the study is open in another window")
	ErrChanged = errors.New("another program has changed the scoring file")
	ErrGone    = errors.New("the scoring file has been removed or replaced")
)

// File is a scoring file that this process alone may write.
type File struct {
	path     string
	lock     lock
	db       *sql.DB
	identity os.FileInfo
	revision int64
	version  int
}

// Open takes the file for writing and returns its content. A file that does
// not exist, or is empty, is created with the content of fresh.
func Open(path string, fresh Document) (*File, Document, error) {
	held, err := acquire(path + ".lock")
	if errors.Is(err, ErrInUse) {
		return nil, Document{}, ErrInUse
	} else if err != nil {
		return nil, Document{}, fmt.Errorf("cannot write %s: %w", path, table.WithoutPath(err))
	}
	f := &File{path: path, lock: held}
	doc, err := f.open(fresh)
	if err != nil {
		_ = f.Close()
		return nil, Document{}, err
	}
	return f, doc, nil
}

func (f *File) open(fresh Document) (Document, error) {
	doc := fresh
	doc.revision, doc.version = 0, currentFormat // fresh may have been read from another file
	info, err := os.Stat(f.path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		if err = create(f.path, fresh); err != nil {
			return doc, fmt.Errorf("cannot write %s: %w", f.path, table.WithoutPath(err))
		}
	} else if doc, err = readUnlessKnown(f.path, info, fresh); err != nil {
		return doc, err
	}
	// SQLite falls back to reading in silence; find out now whether writing is allowed.
	probe, err := os.OpenFile(f.path, os.O_RDWR, 0)
	if err != nil {
		return doc, fmt.Errorf("cannot write %s: %w", f.path, table.WithoutPath(err))
	}
	f.identity, err = probe.Stat()
	if err := errors.Join(err, probe.Close()); err != nil {
		return doc, err
	}
	f.revision, f.version = doc.revision, doc.version
	f.db, err = connect(f.path)
	return doc, err
}

// create builds the file under another name, so that a crash leaves none half made.
func create(path string, doc Document) error {
	temporary := path + ".new"
	_ = os.Remove(temporary + "-journal") // left by a crash during an earlier attempt
	if err := os.WriteFile(temporary, nil, 0o666); err != nil {
		return err
	}
	defer func() { _ = os.Remove(temporary) }()
	db, err := connect(temporary)
	if err != nil {
		return err
	}
	err = inTransaction(db, func(tx *sql.Tx) error { return fill(tx, doc) })
	if err := errors.Join(err, db.Close()); err != nil {
		return err
	}
	_ = os.Remove(path + "-journal") // left by a file that is gone; it would be rolled into this one
	if err := os.Rename(temporary, path); err != nil {
		return err
	}
	atomicfile.SyncFolder(filepath.Dir(path))
	return nil
}

func fill(tx *sql.Tx, doc Document) error {
	pragmas := fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d;", applicationID, currentFormat)
	if _, err := tx.Exec(pragmas + schema); err != nil {
		return err
	}
	if _, err := tx.Exec(`INSERT INTO study VALUES (?, ?, ?, 0)`, doc.Fingerprint, formatStart(doc.Start), doc.Duration); err != nil {
		return err
	}
	if err := (Update{Settings: doc.Settings}).write(tx); err != nil {
		return err
	}
	return writeSheets(tx, doc.Sheets)
}

func writeSheets(tx *sql.Tx, sheets []Sheet) error {
	for _, sheet := range sheets {
		changes := make([]annotations.Change, len(sheet.Marks))
		for i := range sheet.Marks {
			changes[i].After = &sheet.Marks[i]
		}
		if err := errors.Join(Update{Scorer: sheet.Scorer}.write(tx), writeMarks(tx, sheet.Scorer, changes)); err != nil {
			return err
		}
		for _, entry := range sheet.Log {
			if err := writeEntry(tx, sheet.Scorer, entry); err != nil {
				return err
			}
		}
	}
	return nil
}

// Path returns where the file is.
func (f *File) Path() string { return f.path }

// Apply writes an update whole or not at all.
func (f *File) Apply(u Update) error {
	if info, err := os.Stat(f.path); err != nil || !os.SameFile(info, f.identity) {
		return ErrGone
	}
	migrates := f.version < currentFormat && !u.Incidental
	err := inTransaction(f.db, func(tx *sql.Tx) error {
		result, err := tx.Exec(`UPDATE study SET revision = revision + 1 WHERE revision = ?`, f.revision)
		if err != nil {
			return err
		}
		if rows, _ := result.RowsAffected(); rows != 1 {
			return ErrChanged
		}
		if migrates {
			if err := migrate(tx); err != nil {
				return err
			}
		}
		return u.write(tx)
	})
	if err == nil && migrates {
		f.version = currentFormat
	}
	if err == nil {
		f.revision++
	} else if isBusy(err) {
		return ErrBusy
	}
	return err
}

// Close lets another window take the file.
func (f *File) Close() error {
	var err error
	if f.db != nil {
		err = f.db.Close()
	}
	return errors.Join(err, f.lock.release())
}
