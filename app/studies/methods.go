package studies

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"huso/analysis/learn"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/annotations/store"
	"huso/app"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/release"
)

// Methods words, in English and for a paper, what was done to the named studies. It also returns those that it leaves out.
func (f *Folder) Methods(ctx context.Context, names []string) (paragraph string, leftOut []string, _ error) {
	var listings listings
	var mu sync.Mutex
	done := newDeeds()
	all, err := each(ctx, names, func(_ context.Context, name string) (bool, error) {
		study, _, err := f.gathered(name, &listings)
		if err != nil {
			return false, err
		}
		defer study.Close()
		if study.Scoring.Len() == 0 {
			return false, errors.New("nothing is scored in it")
		}
		mu.Lock()
		defer mu.Unlock()
		done.add(study)
		return true, nil
	})
	for _, o := range all {
		if o.err != nil {
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: %s", o.name, f.why(o.err)))
		}
	}
	if err == nil && done.recordings == 0 {
		err = errors.New("nothing has been scored or detected, so there are no methods to describe")
	}
	if err != nil {
		return "", leftOut, err
	}
	return done.paragraph(), leftOut, nil
}

// choices counts the recordings in which each of some alternatives was used.
type choices map[string]int

// String names the only one, or each with its count.
func (c choices) String() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(c)) {
		if len(c) == 1 {
			return name
		}
		parts = append(parts, fmt.Sprintf("%s in %s", name, counted(c[name], "recording")))
	}
	return listed(parts)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func listed(parts []string) string {
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return strings.Join(parts, "")
}

// deeds is what was done to some studies.
type deeds struct {
	recordings, synthetic, signed  int
	kinds, epochs, hypopneas, legs choices
	scorers                        map[string]bool
	marks                          map[*detectors.Detector]*fates
}

// fates is what became of one detector's marks.
type fates struct {
	setups                                                                                 choices
	accepted, rejected, moved, renamed, added, imported, unreviewed, hidden, secondOpinion int
	sampled                                                                                app.Sampled
}

func newDeeds() *deeds {
	return &deeds{
		kinds: choices{}, epochs: choices{}, hypopneas: choices{}, legs: choices{},
		scorers: map[string]bool{}, marks: map[*detectors.Detector]*fates{},
	}
}

func (d *deeds) add(study *app.Study) {
	file := study.Snapshot(annotations.Filter{Rejected: true})
	summary := report.Summarise(file, report.Options{})
	d.recordings++
	d.synthetic += learn.Class(file.Synthetic)
	d.signed += learn.Class(study.Locked())
	d.kinds[string(study.Protocol().Kind)]++
	for _, scorer := range summary.Scorers {
		d.scorers[scorer] = true
	}
	for _, pass := range summary.Protocol.Passes {
		switch pass {
		case app.StagesPass.ID:
			d.epochs[fmt.Sprintf("%.0f s", study.Grid().Epoch.Seconds())]++
		case app.BreathingPass.ID:
			d.hypopneas[hypopneaWords(summary)]++
		case app.LegsPass.ID:
			d.legs[study.PLMRules().Name()]++
		}
	}
	for _, detector := range detectors.All {
		if marks := study.Scoring.All(detector.Types...); isPartOf(study, detector, marks) {
			if d.marks[detector] == nil {
				d.marks[detector] = &fates{setups: choices{}}
			}
			d.marks[detector].add(study, marks, app.SampledIn(file, detector.Types[0]))
		}
	}
}

func hypopneaWords(s report.Summary) string {
	rule := rules.HypopneasBy(float64(s.Breathing.Rule))
	words := fmt.Sprintf("a desaturation of %d%%", rule.Points)
	if rule.OrArousal {
		words += " or an arousal"
	}
	return words
}

// isPartOf leaves out the marks that enter no figure and that nobody has worked on.
func isPartOf(study *app.Study, d *detectors.Detector, marks []annotations.Mark) bool {
	for _, p := range app.Passes {
		if slices.Contains(p.Types, d.Types[0]) {
			return len(marks) > 0 && (p == app.WavesPass || !study.Skips(p))
		}
	}
	entersFigures := d.Types[0] == annotations.Desaturation || d.Types[0] == annotations.Artifact
	return len(marks) > 0 && entersFigures || store.Sheet{Marks: marks}.HoldsDecisions()
}

func (f *fates) add(study *app.Study, marks []annotations.Mark, sampled app.Sampled) {
	f.sampled.Decided += sampled.Decided
	f.sampled.Confirmed += sampled.Confirmed
	setups := map[string]bool{}
	for i := range marks {
		m := &marks[i]
		if m.Origin.Detector != "" {
			setups[setupWords(m.Origin)] = true
		}
		switch scored, _ := study.Scoring.StageAt(m.Span().Middle()); {
		case m.Imported:
			f.imported++
		case m.State == annotations.Manual:
			f.added++
		case m.State == annotations.Accepted:
			f.accepted++
		case m.State == annotations.Rejected:
			f.rejected++
		case m.State == annotations.Edited && m.Proposed() != m.Span() && m.ProposedDuration > 0:
			f.moved++
		case m.State == annotations.Edited:
			f.renamed++
		case study.Scoring.Cover().SecondOpinion(m):
			f.secondOpinion++
		case m.Type.IsStage() && scored != nil: // the person's stage is counted in its place
		case !study.Filter().Keeps(m):
			f.hidden++
		default:
			f.unreviewed++
		}
	}
	for setup := range setups {
		f.setups[setup]++
	}
}

func setupWords(o annotations.Origin) string {
	words := "the " + o.Method + " method"
	switch {
	case strings.HasPrefix(o.Model, "embedded"):
		words += " with the " + strings.Replace(o.Model, "embedded", "embedded model", 1)
	case o.Model != "":
		words += " with the model " + o.Model
	}
	if o.Settings != "" {
		words += " (" + o.Settings + ")"
	}
	return words
}

func (d *deeds) paragraph() string {
	first := fmt.Sprintf("Huso %s was used to score %s (kind of study: %v)", release.Name(), counted(d.recordings, "recording"), d.kinds)
	if len(d.scorers) > 0 {
		first += fmt.Sprintf(", with the work of %s; %d signed", counted(len(d.scorers), "scorer"), d.signed)
	}
	said := []string{first + "."}
	if d.synthetic > 0 {
		said = append(said, fmt.Sprintf("Synthetic recordings, of no person: %d.", d.synthetic))
	}
	for _, rule := range []struct {
		format string
		used   choices
	}{
		{"Sleep was staged in epochs of %v.", d.epochs},
		{"A hypopnea needed %v.", d.hypopneas},
		{"Periodic leg movements followed the rules %v.", d.legs},
	} {
		if len(rule.used) > 0 {
			said = append(said, fmt.Sprintf(rule.format, rule.used))
		}
	}
	for _, detector := range detectors.All {
		if f := d.marks[detector]; f != nil {
			said = append(said, f.sentences(detector))
		}
	}
	return strings.Join(said, " ")
}

func (f *fates) sentences(d *detectors.Detector) string {
	var parts []string
	addIf := func(holds bool, count int, fate string) {
		if holds {
			parts = append(parts, fmt.Sprintf("%d %s", count, fate))
		}
	}
	proposed, isStage := len(f.setups) > 0, d.Types[0].IsStage()
	reviewed := f.accepted+f.rejected+f.moved+f.renamed+f.added > 0
	addIf(reviewed, f.accepted, "accepted")
	addIf(reviewed && !isStage, f.rejected, "rejected")
	addIf(reviewed && !isStage, f.moved, "moved")
	addIf(f.renamed > 0, f.renamed, "given another kind or a note")
	addIf(reviewed && !isStage, f.added, "added")
	addIf(reviewed && isStage, f.added, "scored by a person")
	addIf(f.imported > 0, f.imported, "imported")
	addIf(f.unreviewed > 0, f.unreviewed, "used without review")
	addIf(f.hidden > 0, f.hidden, "left out unseen under a confidence threshold")
	addIf(f.secondOpinion > 0, f.secondOpinion, "left out beside an imported scoring")
	text := d.Title
	if proposed {
		text += fmt.Sprintf(", proposed by %v", f.setups)
	}
	text += ": " + listed(parts) + "."
	if share, low, high := f.sampled.Precision(); f.sampled.Decided > 0 {
		text += fmt.Sprintf(" In random samples of %d in all, the detector's precision was %.2f (95%% interval %.2f to %.2f).",
			f.sampled.Decided, share, low, high)
	}
	return text
}
