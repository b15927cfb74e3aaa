package store

import (
	"database/sql"
	"fmt"
	"strconv"
	"strings"

	"huso/annotations"
)

// upgrade gives the marks of a sheet of format 1, and those in its history, what format 2 stores.
func (s *Sheet) upgrade() {
	imported := s.importedIDs()
	upgradeMark := func(m *annotations.Mark) {
		if m != nil {
			m.Imported = imported[m.ID]
			m.Origin.LeastFall = leastFallIn(m.Origin.Settings)
		}
	}
	for i := range s.Marks {
		upgradeMark(&s.Marks[i])
	}
	for _, entry := range s.Log {
		for _, c := range entry.Changes {
			upgradeMark(c.Before)
			upgradeMark(c.After)
		}
	}
}

// importedIDs finds in the history the marks that came from a person's file.
func (s *Sheet) importedIDs() map[int64]bool {
	ids := map[int64]bool{}
	for _, entry := range s.Log {
		if entry.Action != annotations.ActImport || entry.Detail == "vote" {
			continue
		}
		var added []annotations.Mark
		for _, c := range entry.Changes {
			if c.After != nil {
				added = append(added, *c.After)
			}
		}
		annotations.FlagImported(added)
		for _, m := range added {
			ids[m.ID] = m.Imported
		}
	}
	return ids
}

// leastFallIn reads what format 1 kept only in the text of a detector's settings.
func leastFallIn(settings string) float64 {
	for pair := range strings.FieldsSeq(settings) {
		text, isFall := strings.CutPrefix(pair, "desaturation=")
		if points, err := strconv.ParseFloat(text, 64); isFall && err == nil && points > annotations.SmallestFall {
			return points
		}
	}
	return 0
}

// migrate writes a file of an earlier format again as it is read, within the transaction of its first change.
func migrate(tx *sql.Tx) error {
	doc, err := loadFrom(tx)
	if err != nil {
		return err
	}
	if _, err := tx.Exec(fmt.Sprintf(`DELETE FROM history; PRAGMA user_version = %d`, currentFormat)); err != nil {
		return err
	}
	return writeSheets(tx, doc.Sheets)
}
