package inspect

import (
	"context"
	"fmt"
	"time"

	"huso/analysis"
	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
)

// explainer shows a mark beside the thresholds of the detector that proposes its kind.
type explainer func(ctx context.Context, in detectors.Input, m annotations.Mark) (Explanation, error)

// explainers is keyed by the first type of a kin.
var explainers = map[annotations.Type]explainer{
	annotations.Apnea: explainBreathing, annotations.Desaturation: explainDesaturation,
	annotations.Arousal: explainArousal, annotations.EyeMovement: explainEyes, annotations.Artifact: explainArtifact,
	annotations.KComplex: explainWave, annotations.VertexWave: explainWave, annotations.SlowWave: explainWave,
}

func prepareRule(study *app.Study, m annotations.Mark) Work {
	d, r := detectors.ForType(m.Type), study.Recording
	request := study.InView(study.UsualRequest(d))
	if m.Origin.Detector != "" {
		request.Settings = detectors.SettingsOf(m.Origin)
	}
	verdict := ruleVerdict(study, &m)
	var named []string
	if s, err := r.Signal(m.Channel); err == nil && (s.Role == recording.EEG && d.PerChannel || m.Type == annotations.Artifact) {
		named = []string{s.Name}
	}
	return func(ctx context.Context) (Explanation, error) {
		groups, err := d.Signals(r, named)
		if err != nil {
			return Explanation{}, err
		}
		in, err := d.Prepare(ctx, r, groups[0], request)
		if err != nil {
			return Explanation{}, err
		}
		e, err := explainers[m.Type.Kin()[0]](ctx, in, m)
		e.Text = verdict + " " + e.Text
		for i := range e.Figure.Panels {
			panel := &e.Figure.Panels[i]
			panel.XLabel = i18n.T("Time (s)")
			panel.Bands = append(panel.Bands, band(m.Span(), figure.Blue))
		}
		return e, err
	}
}

// excerpt cuts a view from values that start at the recording's first sample.
func excerpt(name string, values []float64, rate float64, view recording.Span, colour figure.Colour) figure.Series {
	from := max(0, min(len(values), int(view.Start.Seconds()*rate)))
	to := max(from, min(len(values), int(view.End.Seconds()*rate)))
	return figure.Series{Name: name, X: figure.Steps(to-from, float64(from)/rate, 1/rate), Y: values[from:to], Colour: colour}
}

// within cuts a view from values that lie as a block's do.
func within(name string, b analysis.Block, values []float64, view recording.Span, colour figure.Colour) figure.Series {
	from, to := b.Index(view.Start), b.Index(view.End)
	return figure.Series{
		Name:   name,
		X:      figure.Steps(to-from, b.Time(float64(from)).Seconds(), 1/b.Rate),
		Y:      values[from:to],
		Colour: colour,
	}
}

func threshold(name string, value float64, view recording.Span, colour figure.Colour) figure.Series {
	x := []float64{max(0, view.Start.Seconds()), view.End.Seconds()}
	return figure.Series{Name: name, X: x, Y: []float64{value, value}, Colour: colour, Style: figure.Dashed}
}

// readAround fails where there is no signal.
func readAround(s recording.Signal, span recording.Span, margin time.Duration, rate float64) (analysis.Block, error) {
	b, err := new(analysis.Reader).Read(s, span, margin, rate)
	if err == nil && len(b.X) < int(2*b.Rate)+2 {
		err = fmt.Errorf("there is no signal at %.1f s", span.Middle().Seconds())
	}
	return b, err
}

// optionsOf returns a detector's defaults with an input's settings, which were checked when they were stored.
func optionsOf[O any, P interface {
	*O
	Settings() []analysis.Setting
}](options O, in detectors.Input) O {
	_ = analysis.Apply(P(&options).Settings(), in.Settings)
	return options
}
