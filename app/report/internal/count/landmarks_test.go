package count_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"huso/annotations"
	"huso/app/report"
	"huso/app/report/internal/count"
)

func seconds(places []report.Place) string {
	var words []string
	for _, p := range places {
		words = append(words, fmt.Sprint(p.Start.Seconds(), "-", p.End.Seconds()))
	}
	return strings.Join(words, " ")
}

func TestAFigureOfOneMomentKnowsItsPlace(t *testing.T) {
	file := madeNight()
	file.Marks = append(
		file.Marks,
		mark(annotations.Asystole, 4100, 4),
		mark(annotations.Asystole, 4200, 5),
		mark(annotations.Asystole, 5000, 9),
	)
	signals := signalsOf(t, 1, channels{
		"SpO2":  levels(95, 100, 88, 120, 95, 720, 89, 740, 95, 1040, 89, 1041, 95), // the first dip is in wake
		"Pulse": levels(60, 900, 50, 910, 60, 3000, 75, 3002, 60),
		"EtCO2": levels(40, 300, 70, 310, 40, 800, 52, 830, 40),
	})
	l := count.Summarise(file, report.Options{Signals: signals}).Landmarks()
	for want, places := range map[string][]report.Place{
		"300-300": l.LightsOff, "5100-5100": l.LightsOn, "600-600": l.SleepOnset, "3600-3600": l.FirstREM,
		"720-740 1040-1041": l.LowestSpO2, "800-830": l.HighestCO2, "900-910": l.LowestHeart, "3000-3002": l.HighestHeart,
		"1000-1040": l.Longest[annotations.ObstructiveApnea], "4200-4205": l.Longest[annotations.Asystole], "": l.Longest[annotations.Apnea],
	} {
		if got := seconds(places); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
	bare := count.Summarise(unstaged(), report.Options{}).Landmarks()
	if got := slices.Concat(bare.LightsOff, bare.SleepOnset, bare.LowestSpO2, bare.LowestHeart); got != nil {
		t.Errorf("an empty scoring has landmarks: %v", got)
	}
}

func TestEveryLeadStartsFromALineOfTheReport(t *testing.T) {
	file := madeNight()
	file.Marks = append(file.Marks, mark(annotations.Asystole, 4100, 4))
	s := report.Summarise(
		file,
		report.Options{Signals: signalsOf(t, 1, channels{"SpO2": levels(95), "Pulse": levels(60), "EtCO2": levels(40)})},
	)
	leads := s.Leads()
	if len(leads) != 14 {
		t.Errorf("%d lines lead somewhere", len(leads))
	}
	for _, h := range s.Headlines() {
		delete(leads, report.Line{Name: h.Name})
	}
	for _, section := range s.Sections() {
		for _, row := range section.Rows {
			delete(leads, report.Line{Title: section.Title, Name: row[0]})
		}
	}
	for _, table := range s.Tables() {
		for _, row := range table.Rows {
			delete(leads, report.Line{Title: table.Title, Name: row[0]})
		}
	}
	if len(leads) > 0 {
		t.Errorf("no line has these names: %v", leads)
	}
}
