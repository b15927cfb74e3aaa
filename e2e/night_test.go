package e2e

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/internal/testkit/publicdata"
)

func TestANightIsScoredInPassesFromStagesToReport(t *testing.T) {
	path := publicdata.Copy(t, "psg/Female57yrs_APSG.edf")
	s := newScreen(t)
	s.open(path, "--scorer", "ana")
	s.focus()
	holds := func(what string, matches func(annotations.Mark) bool) {
		t.Helper()
		s.until(what, func() bool { return slices.ContainsFunc(sheetOf(path).Marks, matches) })
	}
	s.until("the detectors", func() bool { return slices.Contains(annotations.DetectorsIn(sheetOf(path).Log), "apnea-minutes") })

	s.keys("Tab", "3", "3", "Tab", "2", "q", "2")
	s.keys("F3", "n", "a")
	s.keys("F4", "Home", "n", "n", "n", "c")
	retyped := func(m annotations.Mark) bool {
		return m.Type == annotations.CentralApnea && m.State == annotations.Edited
	}
	holds("the retyped apnea", retyped)

	// The lower pane shows 0 to 300 s. The drag starts near its end, on the flow, and is held beyond the edge.
	s.keys("Home", "F9")
	s.xdotool(
		strings.Fields(
			"sleep 1 mousemove 1500 600 sleep 0.3 mousedown 1 sleep 0.3 mousemove 1540 600 sleep 0.3 mousemove 1599 600 sleep 0.15 mousemove 1500 600 sleep 0.3 mouseup 1",
		)...)
	across := func(m annotations.Mark) bool {
		return m.Type == annotations.ObstructiveApnea && m.State == annotations.Manual && m.Onset < 300*time.Second &&
			m.End() > 300*time.Second
	}
	holds("an apnea across the page's edge", across)

	// The first Return is refused, and puts the focus on the box that says that the warnings were read.
	for _, key := range []string{"f", "Return", "space", "Return", "Return", "ctrl+e", "Return"} {
		s.keys(key)
		s.xdotool("sleep", "1.5")
	}
	base := strings.TrimSuffix(path, ".edf")
	for _, suffix := range []string{"_report.pdf", "_events.tsv"} {
		s.until(suffix, func() bool { _, err := os.Stat(base + suffix); return err == nil })
	}
	file, err := formats.Read(base+"_events.tsv", formats.Options{})
	if stages := annotations.NewHypnogram(annotations.Filter{ReviewedOnly: true}.Apply(file.Marks)).Stages; err != nil ||
		fmt.Sprintf("%v", stages) != "[N3 N3 N2]" {
		t.Error(stages, err)
	}
	for what, matches := range map[string]func(annotations.Mark) bool{
		"the retyped apnea": retyped, "the drawn one": across,
		"the arousal":  func(m annotations.Mark) bool { return m.Type == annotations.Arousal && m.State == annotations.Accepted },
		"the position": func(m annotations.Mark) bool { return m.Type == annotations.LeftSide && m.Onset == 90*time.Second },
	} {
		if !slices.ContainsFunc(file.Marks, matches) {
			t.Errorf("%s is not in the export", what)
		}
	}
	if out, _, _ := huso("report", path+".huso", "--json"); !strings.Contains(out, `"by": "ana"`) ||
		!strings.Contains(out, `"changed": false`) {
		t.Error("the scoring is not signed as it stands")
	}
}
