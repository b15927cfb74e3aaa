package cli

import (
	"slices"
	"strings"
	"testing"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/apptest"
	"huso/app/detectors"
	"huso/internal/testkit/publicdata"
	"huso/recording"
)

// excerpt is one DREAMS subject, with a model that has never seen them.
type excerpt struct {
	*recording.Recording
	request detectors.Request
	experts [2][]annotations.Mark // the second is nil for the last subject
	stages  []annotations.Mark
}

var spindleDetector = detectors.ForType(annotations.Spindle)

func heldOutExcerpts(t *testing.T) (excerpts []excerpt) {
	manifest, err := app.OpenManifest(dreamsManifest(t), spindleDetector, recording.Options{}, scoringFlags{}.Options)
	if err != nil {
		t.Fatal(err)
	}
	defer manifest.Close()
	for i, example := range manifest.Examples {
		var e excerpt
		path := publicdata.Path(t, "spindles/dreams/excerpt"+example.Subject+".txt")
		e.request.Model, _ = spindleDetector.Train(t.Context(), detectors.Request{}, slices.Delete(slices.Clone(manifest.Examples), i, i+1))
		if e.Recording, err = recording.Open(path, recording.Options{Rate: example.Signals[0].Rate}); err != nil {
			t.Fatal(err)
		}
		second, _ := app.ReadScoring(strings.Replace(path, "excerpt", "Visual_scoring2_excerpt", 1), formats.Options{}, e.Recording)
		e.experts = [2][]annotations.Mark{annotations.OfTypes(example.Truth, annotations.Spindle), second.Marks}
		hypnogram, _ := app.ReadScoring(
			strings.Replace(path, "excerpt", "Hypnogram_excerpt", 1),
			formats.Options{StageCodes: "dreams"},
			e.Recording,
		)
		e.stages = hypnogram.Marks
		excerpts = append(excerpts, e)
	}
	return excerpts
}

func (e excerpt) detect(t *testing.T, marks []annotations.Mark) []annotations.Mark {
	e.request.Marks = marks
	found, err := spindleDetector.Run(t.Context(), e.Recording, e.request)
	if err != nil {
		t.Fatal(err)
	}
	return found.Marks
}

func agreementIn(from, to float64, truth, found []annotations.Mark) app.EventAgreement {
	span := recording.Span{Start: recording.Seconds(from), End: recording.Seconds(to)}
	return app.CompareEvents(annotations.Starting(truth, span), annotations.Starting(found, span), app.DefaultIoU)
}

func TestDefaultSpindlesMatchTheSecondExpertAtTheFirstsThreshold(t *testing.T) {
	var alone, staged [2]app.EventAgreement
	for _, e := range heldOutExcerpts(t) {
		for k, end := range []float64{1000, 1800} {
			if e.experts[k] != nil {
				alone[k] = alone[k].Plus(agreementIn(0, end, e.experts[k], e.detect(t, nil)))
				staged[k] = staged[k].Plus(agreementIn(0, end, e.experts[k], e.detect(t, e.stages)))
			}
		}
	}
	t.Logf("F1 against experts 1 and 2: %s and %s; with the night staged %s and %s", alone[0].F1, alone[1].F1, staged[0].F1, staged[1].F1)
	if alone[1].F1 < 0.64 || staged[1].F1 < alone[1].F1 {
		t.Fail()
	}
}

// Expert 1 decides on twenty candidates offered in the first 500 s of each excerpt, and the next 500 s are scored.
func TestLearningFromTwentyDecisionsHelpsOnTheUnreviewedTime(t *testing.T) {
	var before, after app.EventAgreement
	for _, e := range heldOutExcerpts(t) {
		truth := e.experts[0]
		before = before.Plus(agreementIn(500, 1000, truth, e.detect(t, nil)))
		notOffered := annotations.Mark{
			Onset:    500 * time.Second,
			Duration: e.Duration,
			Type:     annotations.Spindle,
			State:    annotations.Rejected,
		}
		e.request.Marks = []annotations.Mark{notOffered}
		offered, err := spindleDetector.Lessons(t.Context(), e.Recording, e.request, app.Lessons)
		if err != nil {
			t.Fatal(err)
		}
		e.request.Marks = decide(offered, truth)
		learnt, _, err := spindleDetector.Learn(t.Context(), e.Recording, e.request)
		if err != nil {
			t.Fatal(err)
		}
		after = after.Plus(agreementIn(500, 1000, truth, learnt.Marks))
	}
	t.Logf("F1 %s before, %s after", before.F1, after.F1)
	if after.F1 < before.F1+0.01 {
		t.Fail()
	}
}

func TestTwentyDecisionsMoveTheThresholdToAStrictOrALenientScorer(t *testing.T) {
	e := heldOutExcerpts(t)[0]
	offered, _ := spindleDetector.Lessons(t.Context(), e.Recording, e.request, app.Lessons)
	usual := len(e.detect(t, nil))
	for _, line := range []float64{0.12, 0.65} {
		strict := e
		strict.request.Settings = map[string]float64{"threshold": line}
		wanted := strict.detect(t, nil)
		e.request.Marks = decide(offered, wanted)
		learnt, _, err := spindleDetector.Learn(t.Context(), e.Recording, e.request)
		way := float64(len(learnt.Marks)-usual) / float64(len(wanted)-usual)
		t.Logf("%d proposed, %d wanted, %d after learning", usual, len(wanted), len(learnt.Marks))
		if err != nil || way < 0.5 || way > 1.5 {
			t.Errorf("a scorer whose line is at %g: %.2f of the way, %v", line, way, err)
		}
	}
}

func TestSpindlesDoNotDependOnTheNumberOfWorkers(t *testing.T) {
	r, err := recording.Open(publicdata.Path(t, "spindles/dreams/excerpt1.txt"), recording.Options{Rate: 100})
	if err != nil {
		t.Fatal(err)
	}
	shared, _ := spindleDetector.Run(analysis.WithWorkers(t.Context(), 4), r, detectors.Request{})
	alone, _ := spindleDetector.Run(analysis.WithWorkers(t.Context(), 1), r, detectors.Request{})
	if len(alone.Marks) == 0 || !slices.Equal(alone.Marks, shared.Marks) {
		t.Errorf("%d marks alone, %d shared", len(alone.Marks), len(shared.Marks))
	}
}

func decide(candidates, truth []annotations.Mark) []annotations.Mark {
	decided := slices.Clone(candidates)
	for i, m := range decided {
		decided[i].State = annotations.Rejected
		if app.CompareEvents(truth, []annotations.Mark{m}, app.DefaultIoU).TP > 0 {
			decided[i].State = annotations.Accepted
		}
	}
	return decided
}

func TestFewSpindlesOfAWholeNightLieInWake(t *testing.T) {
	expert, err := app.ReadScoring(publicdata.Path(t, "staging/ucddb/ucddb022_stage.txt"), formats.Options{StageCodes: "ucddb"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	table := succeed(t, "detect", publicdata.Path(t, "staging/ucddb/ucddb022.edf"), "--only", "spindles")
	found, _ := app.ReadScoring(apptest.File(t, "found.tsv", table), formats.Options{}, nil)
	stages := annotations.NewHypnogram(expert.Marks)
	awake := 0.0
	for _, m := range found.Marks {
		if stages.At(m.Onset) == annotations.Wake {
			awake++
		}
	}
	share := awake / float64(len(found.Marks))
	t.Logf("%.3f of %d in wake", share, len(found.Marks))
	if !(share <= 0.09) {
		t.Fail()
	}
}
