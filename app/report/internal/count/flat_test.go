package count_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/report"
	"huso/internal/table"
)

func TestEveryNightHasTheSameColumnsAndAUsersTextStaysText(t *testing.T) {
	file := madeNight()
	file.Settings = map[string]string{"particulars": `{"laboratory":"=1+1","patient":{"name":"Zoe"}}`}
	empty, _ := report.Summarise(formats.File{}, report.Options{}).Flat()
	names, values := report.Summarise(file, report.Options{Split: time.Hour, Signals: madeSignals(t)}).Flat()
	if !slices.Equal(empty, names) || values[slices.Index(names, "about.laboratory")] != table.Guard("=1+1") ||
		slices.Contains(values, "Zoe") {
		t.Error(names, values)
	}
	if _, asked := report.Summarise(file, report.Options{Patient: true}).Flat(); !slices.Contains(asked, "Zoe") {
		t.Error("the patient was asked for")
	}
}

// cell returns a column of the flat table.
func cell(s report.Summary, name string) string {
	names, values := s.Flat()
	if i := slices.Index(names, name); i >= 0 {
		return values[i]
	}
	return "no such column"
}

func TestWhatVariesInShapeIsOneCell(t *testing.T) {
	spindle := mark(annotations.Spindle, 700, 1)
	spindle.Channel, spindle.Scorer = "C4-M1", "=Ana"
	other := mark(annotations.Spindle, 800, 1)
	other.Channel, other.Scorer = "F4-M1", "Bea"
	s := report.Summarise(staged(spindle, other, mark("Apnoe xyz", 900, 20)), report.Options{})
	for name, want := range map[string]string{
		"basis.sensors":               "waves: {C4-M1: 1; F4-M1: 1}",
		"scorers":                     table.Guard("=Ana; Bea"),
		"home_test":                   "false",
		"about.signed.by":             "",
		"about.signed":                "no such column",
		"parts":                       "no such column",
		"power":                       "no such column",
		"parts.before.from_s":         "",
		"breathing.screening_suspect": "",
	} {
		if got := cell(s, name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
	for name, part := range map[string]string{"not_counted": "Apnoe xyz", "spindle_density_by_channel": "; F4-M1: 0.02", "reasons": "; legs: they have"} {
		if got := cell(s, name); !strings.Contains(got, part) {
			t.Errorf("%s is %q", name, got)
		}
	}
	s.About.Signature = &app.Signature{By: "Bea", At: time.Date(2020, 1, 2, 8, 0, 0, 0, time.UTC), Changed: true}
	if got := cell(
		s,
		"about.signed.by",
	) + cell(
		s,
		"about.signed.at",
	) + cell(
		s,
		"about.signed.changed",
	); got != "Bea2020-01-02T08:00:00Ztrue" {
		t.Error(got)
	}
}
