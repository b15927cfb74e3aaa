package store

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	_ "modernc.org/sqlite" // the driver

	"huso/annotations"
	"huso/internal/table"
	"huso/recording"
)

// Extension is added to a recording's name to name its scoring file.
const Extension = ".huso"

// Reasons why a scoring file is left untouched.
var (
	ErrNewer   = errors.New("written by a newer Huso")
	ErrDamaged = errors.New("the scoring file is damaged")
	ErrBusy    = errors.New("the scoring file is busy: another program is using it, so try again in a moment")
)

// Document is everything in a scoring file.
type Document struct {
	Fingerprint string
	Start       time.Time
	Duration    time.Duration
	Settings    map[string]string
	Sheets      []Sheet

	revision int64
	version  int
	source   os.FileInfo // the file that it was read from, as it was before; nil if there is none
}

// Sheet is one scorer's work.
type Sheet struct {
	Scorer string
	Marks  []annotations.Mark
	Log    []annotations.Entry
}

// Is reports whether head is the beginning of an SQLite file.
func Is(head []byte) bool { return bytes.HasPrefix(head, []byte("SQLite format 3\x00")) }

// connect opens an existing file. The rollback journal is used because a
// write-ahead log is unsafe on network shares. Removing the journal is the commit,
// and only EXTRA syncs that; fullfsync makes macOS flush the disk's own cache.
func connect(path string) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	address := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: fmt.Sprintf("mode=rw&_pragma=busy_timeout(%d)", patience.Milliseconds()) +
			"&_pragma=synchronous(EXTRA)&_pragma=fullfsync(ON)&_pragma=trusted_schema(OFF)",
	}
	db, err := sql.Open("sqlite", address.String())
	if err == nil {
		db.SetMaxOpenConns(1)
	}
	return db, err
}

// Read loads a scoring file. It may be open in a window meanwhile.
func Read(path string) (Document, error) {
	head, _, err := table.Head(path)
	if err != nil {
		return Document{}, fmt.Errorf("%s: %w", path, err)
	}
	if !Is(head) {
		return Document{}, fmt.Errorf("%s: %w: it is not an SQLite file", path, ErrDamaged)
	}
	db, err := connect(path)
	if err != nil {
		return Document{}, fmt.Errorf("%s: %w", path, err)
	}
	defer db.Close()
	source, _ := os.Stat(path) // without it, the file is only read again
	doc, err := load(db)
	switch {
	case err == nil:
		doc.source = source
		return doc, nil
	case isBusy(err):
		return Document{}, fmt.Errorf("%s: %w", path, ErrBusy)
	case errors.Is(err, ErrNewer) || isSystemFailure(err):
		return Document{}, fmt.Errorf("%s: %w", path, err)
	}
	return Document{}, fmt.Errorf("%s: %w: %w", path, ErrDamaged, err)
}

func load(db *sql.DB) (Document, error) {
	tx, err := db.Begin()
	if err != nil {
		return Document{}, err
	}
	defer func() { _ = tx.Rollback() }()
	return loadFrom(tx)
}

func loadFrom(tx *sql.Tx) (Document, error) {
	doc := Document{Settings: map[string]string{}}
	var id, version int
	if err := tx.QueryRow(`SELECT * FROM pragma_application_id, pragma_user_version`).Scan(&id, &version); err != nil {
		return doc, err
	}
	if id != applicationID {
		return doc, errors.New("it is another program's database")
	}
	if version > currentFormat {
		return doc, fmt.Errorf("%w (format %d; this one reads up to %d): upgrade to open it", ErrNewer, version, currentFormat)
	}
	doc.version = version
	var start string
	err := tx.QueryRow(`SELECT fingerprint, start, duration_ns, revision FROM study`).
		Scan(&doc.Fingerprint, &start, &doc.Duration, &doc.revision)
	if err != nil {
		return doc, err
	}
	doc.Start, _ = time.Parse(time.RFC3339Nano, start) // empty when unknown
	err = each(tx, `SELECT key, value FROM settings`, 2, func(cells []string) error {
		doc.Settings[cells[0]] = cells[1]
		return nil
	})
	if err != nil {
		return doc, err
	}
	err = each(tx, `SELECT name FROM scorers ORDER BY rowid`, 1, func(cells []string) error {
		doc.Sheets = append(doc.Sheets, Sheet{Scorer: cells[0]})
		return nil
	})
	if err != nil {
		return doc, err
	}
	if err := errors.Join(doc.loadMarks(tx), doc.loadHistory(tx)); err != nil {
		return doc, err
	}
	for i := 0; i < len(doc.Sheets) && version < currentFormat; i++ {
		doc.Sheets[i].upgrade()
	}
	return doc, nil
}

func (d *Document) sheet(scorer string) *Sheet {
	i := slices.IndexFunc(d.Sheets, func(s Sheet) bool { return s.Scorer == scorer })
	if i < 0 {
		i = len(d.Sheets)
		d.Sheets = append(d.Sheets, Sheet{Scorer: scorer})
	}
	return &d.Sheets[i]
}

func (d *Document) loadMarks(tx *sql.Tx) error {
	return each(tx, `SELECT owner, mark FROM marks`, 2, func(cells []string) error {
		var m annotations.Mark
		if err := json.Unmarshal([]byte(cells[1]), &m); err != nil {
			return err
		}
		if m.Onset.Abs() > 2*recording.MaxDuration || m.Duration < 0 || m.Duration > 2*recording.MaxDuration {
			return fmt.Errorf("mark %d has impossible times", m.ID)
		}
		sheet := d.sheet(cells[0])
		sheet.Marks = append(sheet.Marks, m)
		return nil
	})
}

func (d *Document) loadHistory(tx *sql.Tx) error {
	return each(tx, `SELECT owner, at, scorer, action, detail, changes FROM history ORDER BY seq`, 6, func(cells []string) error {
		at, err := time.Parse(time.RFC3339Nano, cells[1])
		if err != nil {
			return err
		}
		entry := annotations.Entry{At: at, Scorer: cells[2], Action: annotations.Action(cells[3]), Detail: cells[4]}
		if err := json.Unmarshal([]byte(cells[5]), &entry.Changes); err != nil {
			return err
		}
		if slices.ContainsFunc(entry.Changes, func(c annotations.Change) bool { return c.Mark() == nil }) {
			return errors.New("the history holds an empty change")
		}
		sheet := d.sheet(cells[0])
		sheet.Log = append(sheet.Log, entry)
		return nil
	})
}

// each runs a query whose columns are all text.
func each(tx *sql.Tx, query string, columns int, use func(cells []string) error) error {
	rows, err := tx.Query(query)
	if err != nil {
		return err
	}
	defer rows.Close()
	cells := make([]string, columns)
	targets := make([]any, columns)
	for i := range cells {
		targets[i] = &cells[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := use(cells); err != nil {
			return err
		}
	}
	return rows.Err()
}

// RecordingOf returns the recording that a scoring file lies beside; any other path is returned as it is.
func RecordingOf(path string) string { return strings.TrimSuffix(path, Extension) }

// readUnlessKnown spares decoding a file again that has not changed since known was read from it.
func readUnlessKnown(path string, now os.FileInfo, known Document) (Document, error) {
	if was := known.source; was == nil || !os.SameFile(was, now) || !was.ModTime().Equal(now.ModTime()) || was.Size() != now.Size() {
		return Read(path)
	}
	db, err := connect(path)
	if err != nil {
		return Read(path)
	}
	var revision int64 // a network share's clock is too coarse to go by
	err = db.QueryRow(`SELECT revision FROM study`).Scan(&revision)
	if errors.Join(err, db.Close()) != nil || revision != known.revision {
		return Read(path)
	}
	return known, nil
}
