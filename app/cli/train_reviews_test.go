package cli

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/recording"
)

func TestReviewsOfOtherNightsTeachAndDoNoHarm(t *testing.T) {
	excerpts := heldOutExcerpts(t)
	manifest, err := app.OpenManifest(dreamsManifest(t), spindleDetector, recording.Options{}, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer manifest.Close()
	firstPart := recording.Span{End: 1000 * time.Second}
	agreed := func(e excerpt) []annotations.Mark { // a stricter laboratory: what both experts marked
		return slices.DeleteFunc(slices.Clone(e.experts[0]), func(m annotations.Mark) bool {
			return app.CompareEvents(e.experts[1], []annotations.Mark{m}, app.DefaultIoU).TP == 0
		})
	}
	for _, c := range []struct {
		name              string
		nights, decisions int
		until, leastGain  float64
		truth             func(excerpt) []annotations.Mark
	}{
		{"twenty of expert 1", 6, 20, 1000, -0.02, func(e excerpt) []annotations.Mark { return e.experts[0] }},
		{"expert 2", 5, math.MaxInt, 1800, 0.001, func(e excerpt) []annotations.Mark { return e.experts[1] }},
		{"both experts", 5, math.MaxInt, firstPart.End.Seconds(), 0.001, agreed},
	} {
		var before, after app.EventAgreement
		for i, e := range excerpts[:c.nights] {
			var reviews []detectors.Example
			for k, other := range excerpts[:c.nights] {
				other.request.Model = e.request.Model
				found := annotations.Starting(other.detect(t, nil), recording.Span{End: recording.Seconds(c.until)})
				if example := manifest.Examples[k]; k != i {
					example.Complete, example.Review = false, decide(found[:min(len(found), c.decisions)], c.truth(other))
					reviews = append(reviews, example)
				}
			}
			learnt, err := spindleDetector.LearnFrom(t.Context(), e.request, reviews)
			if err != nil {
				t.Fatal(err)
			}
			was := agreementIn(0, c.until, c.truth(e), e.detect(t, nil))
			e.request.Model = learnt.Model
			is := agreementIn(0, c.until, c.truth(e), e.detect(t, nil))
			t.Logf("%s, %s: %v to %v", c.name, filepath.Base(e.Path), was.F1, is.F1)
			before, after = before.Plus(was), after.Plus(is)
		}
		t.Logf("%s: pooled F1 %v to %v", c.name, before.F1, after.F1)
		if float64(after.F1-before.F1) < c.leastGain {
			t.Errorf("%s: pooled F1 %v to %v", c.name, before.F1, after.F1)
		}
	}
}

func TestAManifestWithReviewStatesTeachesOnlyItsDecisions(t *testing.T) {
	night := apptest.Night(t)
	lines := strings.Split(succeed(t, "detect", night, "--only", "spindles"), "\n")
	for i := 1; i <= 5; i++ {
		lines[i] = strings.Replace(lines[i], "candidate", "accepted", 1)
	}
	scoring := apptest.File(t, "reviewed.tsv", strings.Join(lines, "\n"))
	manifest := apptest.File(t, "manifest.csv", "recording,scoring,subject\n"+night+","+scoring+",one\n")
	model := filepath.Join(t.TempDir(), "model.json")
	expect(t, run("train", "spindles", "--manifest", manifest, "-o", model).log, "Decisions: 5", "No night can be left out")
	if found := strings.Count(succeed(t, "detect", night, "--only", "spindles", "--model", model), "\n"); found < len(lines)-1 {
		t.Errorf("five acceptances left %d of %d candidates", found-1, len(lines)-2)
	}
}
