package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"huso/annotations"
	"huso/internal/testkit/property"
)

func checkAccount(t interface{ Errorf(string, ...any) }, file File) {
	a := file.Account
	if a.Rows != a.Count(Counted)+a.Count(Noted)+a.Count(Reported) || a.Count(Reported) > 0 && len(file.Warnings) == 0 {
		t.Errorf("the account does not add up, or is silent: %+v %v", a, file.Warnings)
	}
}

// madeRow is a row of a made-up scoring, with the fate that it must have.
type madeRow struct {
	onset, seconds int
	label          string
	fate           Fate
}

func (r madeRow) clock(layout string, after int) string {
	return time.Date(2024, 5, 30, 23, 58, r.onset+after, 0, time.UTC).Format(layout)
}

// layoutWriter writes rows as one system does. A layout that cannot hold events or stages is given none.
type layoutWriter struct {
	head, between, tail string
	row                 func(madeRow) string
	stages, events      bool
}

func rowsOf(format string, values func(madeRow) []any) func(madeRow) string {
	return func(r madeRow) string { return fmt.Sprintf(format, values(r)...) }
}

func inSeconds(r madeRow) []any { return []any{r.onset, r.seconds, r.label, r.onset + r.seconds} }

func byClock(layout string) func(madeRow) []any {
	return func(r madeRow) []any {
		return []any{r.clock(layout, 0), r.seconds, r.label, r.clock(layout, r.seconds)}
	}
}

var layoutWriters = map[string]layoutWriter{
	"table": {head: "onset,duration,event\n", row: rowsOf("%[1]v,%[2]v,%[3]v\n", inSeconds), stages: true, events: true},
	"clock": {
		head:   "Start Time;End Time;Event\n",
		row:    rowsOf("%[1]v;%[4]v;%[3]v\n", byClock(time.TimeOnly)),
		stages: true,
		events: true,
	},
	"Twin":      {row: rowsOf("%[1]v\t%[3]v - DUR: %[2]v SEC.\n", byClock(time.TimeOnly)), head: "23:58:00\tLIGHTS OUT\n", events: true},
	"Luna":      {head: "class\tstart\tstop\n", row: rowsOf("%[3]v\t%[1]v\t%[4]v\n", inSeconds), stages: true, events: true},
	"U-Sleep":   {head: "0,30,W\n", row: rowsOf("%[1]v,%[2]v,%[3]v\n", inSeconds), stages: true},
	"hypnogram": {head: "W\n", row: rowsOf("%[3]v\n", inSeconds), stages: true},
	"YASA": {
		head:   ",Stage,Confidence\n0,W,1\n",
		row:    func(r madeRow) string { return fmt.Sprintf("%d,%s,1\n", r.onset/30, r.label) },
		stages: true,
	},
	"Visbrain": {head: "*Duration_sec\t900\nW\t30\n", row: rowsOf("%[3]v\t%[4]v\n", inSeconds), stages: true},
	"vis": {
		head:   "0\n1 0\n",
		tail:   "98 0\n99 e\n",
		row:    func(r madeRow) string { return fmt.Sprintf("%d %s\n", r.onset/30+1, r.label) },
		stages: true,
	},
	"Domino": {
		head:   "Signal ID: x\nStart Time: 30.05.2024 23:58:00\n",
		row:    rowsOf("%[1]v-%[4]v; %[2]v;%[3]v\n", byClock(time.TimeOnly)),
		events: true,
	},
	"UCDDB": {
		head:   "Respiratory Event List\nTime Type PB/CS Duration\n",
		row:    rowsOf("%[1]v %[3]v %[2]v\n", byClock(time.TimeOnly)),
		events: true,
	},
	"JSON": {
		head:    "[",
		between: ",",
		tail:    "]",
		row:     rowsOf(`{"start":%[1]v,"end":%[4]v,"event":%[3]q}`, inSeconds),
		stages:  true,
		events:  true,
	},
	"NSRR": {
		head:   "<PSGAnnotation><ScoredEvents>",
		tail:   "</ScoredEvents></PSGAnnotation>",
		stages: true,
		events: true,
		row: rowsOf(
			"<ScoredEvent><EventConcept>%[3]v</EventConcept><Start>%[1]v</Start><Duration>%[2]v</Duration></ScoredEvent>",
			inSeconds,
		),
	},
	"Alice": {
		head: "<PatientStudy><ScoringData><Events>", tail: "</Events></ScoringData></PatientStudy>", events: true,
		row: rowsOf(`<Event Type="%[3]v" Start="%[1]v" Duration="%[2]v"/>`, inSeconds),
	},
	"RemLogic": {
		head:   "<EventExport><Events>",
		tail:   "</Events></EventExport>",
		stages: true,
		events: true,
		row: rowsOf(
			"<Event><Type>%[3]v</Type><StartTime>%[1]v</StartTime><StopTime>%[4]v</StopTime></Event>",
			byClock("2006-01-02T15:04:05"),
		),
	},
	"Wonambi": {
		head:   `<annotations><rater name="a"><bookmarks>`,
		tail:   "</bookmarks></rater></annotations>",
		events: true,
		row: rowsOf(
			"<bookmark><bookmark_name>%[3]v</bookmark_name><bookmark_start>%[1]v</bookmark_start><bookmark_end>%[4]v</bookmark_end></bookmark>",
			inSeconds,
		),
	},
	"EDF":  {stages: true, events: true},
	"WFDB": {stages: true, events: true},
}

// fixedRows are the counted rows that a layout's head and tail hold.
var fixedRows = map[string]int{"Twin": 1, "U-Sleep": 1, "hypnogram": 1, "YASA": 1, "Visbrain": 1, "vis": 3}

func (w layoutWriter) save(t *testing.T, name string, rows []madeRow) string {
	var texts []string
	var marks []annotations.Mark
	var notes []madeAnnotation
	for _, r := range rows {
		marks = append(
			marks,
			annotations.Mark{
				Onset:    time.Duration(r.onset) * time.Second,
				Duration: time.Duration(r.seconds) * time.Second,
				Type:     annotations.Type(r.label),
			},
		)
		notes = append(notes, madeAnnotation{int64(r.onset), codeNote, strings.TrimSuffix(fmt.Sprint(r.label, " ", r.seconds), " 0")})
		if w.row != nil {
			texts = append(texts, w.row(r))
		}
	}
	switch name {
	case "EDF":
		return exported(t, ".edf", File{Marks: marks})
	case "WFDB":
		return wfdbFile(t, "record 0 1\n", notes...)
	}
	return saved(t, "scoring", []byte(w.head+strings.Join(texts, w.between)+w.tail))
}

func TestEveryRowIsCountedKeptAsANoteOrReported(t *testing.T) {
	stages := []madeRow{{0, 30, "N2", Counted}, {0, 30, "REM", Counted}, {0, 30, "MT", Counted}, {0, 30, "StageX", Reported}}
	events := []madeRow{
		{7, 12, "CentralApnea", Counted},
		{9, 3, "Arousal_Resp", Counted},
		{11, 8, "Blip", Reported},
		{13, 0, "bathroom", Noted},
	}
	for name, w := range layoutWriters {
		property.CheckFew(t, 15, func(rt *rapid.T) {
			var rows []madeRow
			want := map[Fate]int{Counted: fixedRows[name]}
			for epoch := range rapid.IntRange(1, 4).Draw(rt, "epochs") { // a remark made five times would look like an event
				for i, choices := range [][]madeRow{stages, events} {
					if r := rapid.SampledFrom(choices).Draw(rt, "row"); []bool{w.stages, w.events}[i] {
						r.onset += 30 * (epoch + 1)
						rows = append(rows, r)
						want[r.fate]++
					}
				}
			}
			file, err := Read(w.save(t, name, rows), Options{})
			a := file.Account
			if err != nil || a.Rows != len(rows)+fixedRows[name] || a.Count(Counted) != want[Counted] || a.Count(Noted) != want[Noted] {
				rt.Fatalf("%s: %+v, %v; want %v of %v", name, a, err, want, rows)
			}
			checkAccount(rt, file)
			listed := 0
			for _, count := range file.NotCounted() {
				listed += count
			}
			if listed != want[Reported] {
				rt.Fatalf("%s: %v are listed as not counted, of %v", name, file.NotCounted(), rows)
			}
		})
	}
}

// BenchmarkImport reads 200,000 marks, a third of them with a label of their own.
func BenchmarkImport(b *testing.B) {
	for _, name := range []string{"table", "NSRR", "JSON"} {
		w := layoutWriters[name]
		var rows []string
		for i := range 200_000 {
			labels := []string{
				"Spindle",
				"PLM - Periodic",
				fmt.Sprintf("Desaturation - Min %d.%d %% - Drop %d.%d %%", 60+i%37, i%10, i%23, i%7),
			}
			rows = append(rows, w.row(madeRow{onset: i, seconds: 1, label: labels[i%3]}))
		}
		path := filepath.Join(b.TempDir(), "scoring")
		_ = os.WriteFile(path, []byte(w.head+strings.Join(rows, w.between)+w.tail), 0o644)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if file, err := Read(path, Options{}); len(file.Marks) != len(rows) {
					b.Fatal(len(file.Marks), err)
				}
			}
		})
	}
}
