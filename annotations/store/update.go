package store

import (
	"database/sql"
	"encoding/json"
	"time"

	"huso/annotations"
)

func formatStart(start time.Time) string {
	if start.IsZero() {
		return ""
	}
	return start.Format(time.RFC3339Nano)
}

// Update is one transaction. Every field is optional.
type Update struct {
	Scorer string // whose sheet; it is created if need be
	// Formerly is the name that Scorer's sheet has had until now.
	Formerly string
	Entry    *annotations.Entry
	Settings map[string]string
	Start    time.Time
	Duration time.Duration
	// Also are further updates in the same transaction.
	Also []Update
	// Incidental says that every release can read the update, so that it leaves a file in its format.
	Incidental bool
}

func (u Update) write(tx *sql.Tx) error {
	for _, part := range u.Also {
		if err := part.write(tx); err != nil {
			return err
		}
	}
	for key, value := range u.Settings {
		if _, err := tx.Exec(`INSERT OR REPLACE INTO settings VALUES (?, ?)`, key, value); err != nil {
			return err
		}
	}
	if !u.Start.IsZero() {
		if _, err := tx.Exec(`UPDATE study SET start = ?`, formatStart(u.Start)); err != nil {
			return err
		}
	}
	if u.Duration > 0 {
		if _, err := tx.Exec(`UPDATE study SET duration_ns = ?`, u.Duration); err != nil {
			return err
		}
	}
	if u.Scorer == "" {
		return nil
	}
	if u.Formerly != "" {
		return rename(tx, u.Formerly, u.Scorer)
	}
	if _, err := tx.Exec(`INSERT OR IGNORE INTO scorers VALUES (?)`, u.Scorer); err != nil || u.Entry == nil {
		return err
	}
	if err := writeMarks(tx, u.Scorer, u.Entry.Changes); err != nil {
		return err
	}
	return writeEntry(tx, u.Scorer, *u.Entry)
}

func writeMarks(tx *sql.Tx, owner string, changes []annotations.Change) error {
	put, err := tx.Prepare(`INSERT OR REPLACE INTO marks (owner, id, mark) VALUES (?, ?, ?)`)
	if err != nil {
		return err
	}
	defer put.Close()
	for _, c := range changes {
		if c.After == nil {
			_, err = tx.Exec(`DELETE FROM marks WHERE owner = ? AND id = ?`, owner, c.Before.ID)
		} else if text, jsonErr := json.Marshal(c.After); jsonErr != nil {
			err = jsonErr
		} else {
			_, err = put.Exec(owner, c.After.ID, string(text))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func writeEntry(tx *sql.Tx, owner string, e annotations.Entry) error {
	if e.Action == annotations.ActDetect {
		e.Changes = nil
	}
	changes, err := json.Marshal(e.Changes)
	if err != nil {
		return err
	}
	_, err = tx.Exec(`INSERT INTO history (owner, at, scorer, action, detail, changes) VALUES (?, ?, ?, ?, ?, ?)`,
		owner, e.At.Format(time.RFC3339Nano), e.Scorer, string(e.Action), e.Detail, string(changes))
	return err
}

func inTransaction(db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	if err := work(tx); err != nil {
		_ = tx.Rollback()
		return err
	}
	return tx.Commit()
}

// rename leaves the history's signatures as they were made.
func rename(tx *sql.Tx, from, to string) error {
	for _, statement := range []string{
		`UPDATE scorers SET name = ?2 WHERE name = ?1`,
		`UPDATE marks SET mark = json_set(mark, '$.scorer', ?2) WHERE owner = ?1 AND json_extract(mark, '$.scorer') = ?1`,
		`UPDATE marks SET owner = ?2 WHERE owner = ?1`,
		`UPDATE history SET owner = ?2 WHERE owner = ?1`,
	} {
		if _, err := tx.Exec(statement, from, to); err != nil {
			return err
		}
	}
	return nil
}
