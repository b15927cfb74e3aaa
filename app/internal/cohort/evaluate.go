// Package cohort is work on many scored recordings at once: their manifest, and a detector's evaluation on them.
package cohort

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/app/internal/agreement"
	"huso/app/internal/number"
	"huso/recording"
)

// Evaluation is a detector's agreement with a manifest's scorings, pooled and by subject.
// One of the two agreements is set.
type Evaluation struct {
	Detector string `json:"detector"`
	Protocol string `json:"protocol"`
	*agreement.EventAgreement
	*agreement.StageAgreement
	// ByType and Kinds are there for a detector of several kinds of event.
	ByType   map[annotations.Type]agreement.EventAgreement `json:"by_type,omitempty"`
	Kinds    KindConfusion                                 `json:"kinds,omitempty"`
	Subjects []SubjectResult                               `json:"subjects"`
	Study    map[string]number.Figure                      `json:"study,omitempty"`

	figures map[string]figure.Figure
	found   [][]annotations.Mark
}

// SubjectResult is one subject's part of an evaluation.
type SubjectResult struct {
	Subject string `json:"subject"`
	*agreement.EventAgreement
	*agreement.StageAgreement
	// Hours is the scored time, which turns the counts into indices.
	Hours number.Figure `json:"hours"`
}

// Evaluate tests a detector. With study it also runs the detector's study tools, for SavePlots.
func Evaluate(
	ctx context.Context,
	d *detectors.Detector,
	request detectors.Request,
	examples []detectors.Example,
	study bool,
) (Evaluation, error) {
	found, insights, err := d.Test(ctx, request, examples, study)
	if err != nil {
		return Evaluation{}, err
	}
	e := Evaluation{
		Detector: d.Name,
		Protocol: "cross-validated by subject",
		Study:    map[string]number.Figure{},
		figures:  map[string]figure.Figure{},
	}
	if method, _ := d.Method(request.Method); request.Model != nil {
		e.Protocol = "a given model, which may have been fitted on these subjects"
	} else if !method.Learns() {
		e.Protocol = "fixed rules"
	}
	if !slices.ContainsFunc(examples, func(x detectors.Example) bool { return len(annotations.OfTypes(x.Truth, annotations.RERA)) > 0 }) {
		for i := range found { // scoring them is optional, and these scorers did not
			found[i] = slices.DeleteFunc(found[i], func(m annotations.Mark) bool { return m.Type == annotations.RERA })
		}
	}
	e.found = found
	e.count(d, examples, found, agreement.DefaultIoU)
	for name, value := range insights.Numbers {
		e.Study[name] = number.Figure(value)
	}
	for name, f := range insights.Figures {
		e.figures[name] = f
	}
	e.figures["subjects"] = e.bySubject()
	return e, nil
}

func (e *Evaluation) count(d *detectors.Detector, examples []detectors.Example, found [][]annotations.Mark, iou float64) {
	var pooled SubjectResult
	places := map[string]int{}
	e.Subjects, e.ByType, e.Kinds = nil, nil, nil
	for i, example := range examples {
		if _, seen := places[example.Subject]; !seen {
			places[example.Subject] = len(e.Subjects)
			e.Subjects = append(e.Subjects, SubjectResult{Subject: example.Subject})
		}
		truth := annotations.OfTypes(example.Truth, d.Types...)
		pooled.add(d, truth, found[i], iou)
		e.Subjects[places[example.Subject]].add(d, truth, found[i], iou)
		e.Subjects[places[example.Subject]].Hours += number.Figure(example.Scored.Length().Hours())
		if len(d.Types) > 1 && !d.Types[0].IsStage() {
			e.addKinds(d.Types, truth, found[i], iou)
		}
	}
	e.EventAgreement, e.StageAgreement = pooled.EventAgreement, pooled.StageAgreement
}

// Lenient counts again, by the protocol that the Shannon-energy method was published with.
func (e Evaluation) Lenient(d *detectors.Detector, examples []detectors.Example) Evaluation {
	examples, found := slices.Clone(examples), make([][]annotations.Mark, len(examples))
	for i := range examples {
		kept := recording.Span{Start: 300 * time.Second, End: examples[i].Signals[0].Duration - 1000*time.Second}
		examples[i].Truth = annotations.Starting(examples[i].Truth, kept)
		found[i] = annotations.Starting(e.found[i], kept)
		for k := range found[i] {
			found[i][k].Onset = found[i][k].Onset - 2*time.Second
			found[i][k].Duration = found[i][k].Duration + 4*time.Second
		}
	}
	e.count(d, examples, found, 0)
	e.Protocol += "; any overlap after widening by 2 s, without the first 300 s and last 1000 s"
	return e
}

func (r *SubjectResult) add(d *detectors.Detector, truth, found []annotations.Mark, iou float64) {
	if d.Types[0].IsStage() {
		c := metrics.NewConfusion(len(annotations.Stages))
		c.Add(agreement.CompareStages(truth, found).Confusion)
		if r.StageAgreement != nil {
			c.Add(r.Confusion)
		}
		r.StageAgreement = new(agreement.NewStageAgreement(c))
		return
	}
	a := agreement.CompareEvents(truth, found, iou)
	if r.EventAgreement != nil {
		a = a.Plus(*r.EventAgreement)
	}
	r.EventAgreement = &a
}

func (e Evaluation) bySubject() figure.Figure {
	bars := figure.Series{X: figure.Steps(len(e.Subjects), 0, 1), Style: figure.Bars, Colour: figure.Blue}
	panel := figure.Panel{Title: "Agreement by subject", Caption: e.Protocol, XLabel: "Subject", YLabel: "F1", Y: [2]float64{0, 1}}
	for _, s := range e.Subjects {
		panel.XNames = append(panel.XNames, s.Subject)
		if s.EventAgreement != nil {
			bars.Y = append(bars.Y, float64(s.F1))
		} else {
			bars.Y = append(bars.Y, float64(s.Kappa))
			panel.YLabel = "Kappa"
		}
	}
	panel.Series = []figure.Series{bars}
	return figure.Figure{Panels: []figure.Panel{panel}}
}

// SavePlots writes each figure into a folder as a PNG.
func (e Evaluation) SavePlots(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, f := range e.figures {
		if err := f.Save(filepath.Join(folder, name+".png"), nil); err != nil {
			return err
		}
	}
	return nil
}

// Scores returns the headline figures, for a model's card.
func (e Evaluation) Scores() map[string]float64 {
	figures := map[string]number.Figure{}
	if e.EventAgreement != nil {
		figures["precision"], figures["recall"], figures["f1"] = e.Precision, e.Recall, e.F1
	} else {
		figures["accuracy"], figures["kappa"] = e.Accuracy, e.Kappa
	}
	scores := map[string]float64{}
	for name, f := range figures {
		if f >= -1 { // not NaN
			scores[name] = float64(int(1000*f+0.5)) / 1000
		}
	}
	return scores
}
