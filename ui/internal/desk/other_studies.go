package desk

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"huso/analysis/breathing"
	"huso/analysis/legs"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/words"
	"huso/viewer"
)

// trends is what the strip and the chin show of the slow channels. Each part is nil without its channel.
type trends struct {
	pressures []breathing.Step
	co2       []float64
	tones     []legs.Tone // only while they are shown
}

func (d *Desk) computeTrends() {
	r := d.Study.Recording
	if len(r.WithRole(recording.PAP, recording.CO2)) == 0 {
		return
	}
	app.Aside(d.Study.Jobs, func(ctx context.Context) (t trends, err error) {
		if all := r.WithRole(recording.PAP); len(all) > 0 {
			t.pressures, _ = breathing.ReadPressures(ctx, all[0]) // the page says what cannot be read
		}
		if all := r.WithRole(recording.CO2); len(all) > 0 {
			t.co2, err = breathing.ReadCO2(ctx, all[0])
		}
		return t, err
	}, func(t trends, err error) {
		if d.trends.pressures, d.trends.co2 = t.pressures, t.co2; err != nil {
			d.warn([]string{err.Error()}, false)
		}
		d.Reload()
	})
}

func (d *Desk) addTrends(night *viewer.Night) {
	night.CO2, night.BandsName = d.trends.co2, i18n.T("Trials")
	for i, trial := range d.Study.Trials() {
		night.Bands = append(night.Bands, viewer.Bar{Span: trial.Span, Label: strconv.Itoa(i + 1)})
	}
	if d.Study.Protocol().Kind.Titrates() {
		night.BandsName = "cmH2O"
		for _, step := range app.PressureSteps(d.Study.Scoring.All(annotations.PAPPressure), d.trends.pressures, night.Span.End) {
			night.Bands = append(night.Bands, viewer.Bar{Span: step.Span, Label: step.String()})
		}
	}
}

// NextTrial goes to the next lights off, or round to the first.
func (d *Desk) NextTrial() {
	trials, grid := d.Study.Trials(), d.Study.Grid()
	if len(trials) == 0 {
		d.Say(i18n.T("No trial is marked. In an MSLT or an MWT, each runs from a lights off to a lights on."))
		return
	}
	i := max(0, slices.IndexFunc(trials, func(t rules.Trial) bool { return grid.Index(t.Start) > d.Epoch }))
	d.GoToEpoch(grid.Index(trials[i].Start))
	d.Say(i18n.Tf("Trial %d", i+1))
}

// SetPressure marks the pressure, as it was typed, from the current epoch on.
func (d *Desk) SetPressure(text string) error {
	p, err := app.ParsePressure(text)
	if err == nil && d.Editable() {
		d.Study.Scoring.Add(annotations.Mark{
			Type: annotations.PAPPressure, Onset: max(0, d.Study.Grid().Span(d.Epoch).Start), Amplitude: annotations.Known(p.Upper),
			Details: annotations.Details{Nadir: annotations.Measure{Value: p.Lower, Known: p.Lower > 0}},
		})
		d.Say(i18n.Tf("From this epoch on: %s.", p.String()+" cmH2O"))
	}
	return err
}

// ShowsAtonia reports whether the chin shows the seconds that the REM atonia index counts.
func (d *Desk) ShowsAtonia() bool { return d.trends.tones != nil }

// ToggleAtonia shows them, or hides them.
func (d *Desk) ToggleAtonia() {
	chin, fit := app.ChinForAtonia(d.Study.Recording)
	show := func(tones []legs.Tone, err error) {
		d.OnReadError(err)
		d.trends.tones = tones
		d.OnModes()
		d.Refresh()
	}
	switch {
	case d.ShowsAtonia():
		show(nil, nil)
	case !fit:
		d.Say(words.Sentence(i18n.T("the chin has no unit, or is sampled under 100 Hz")))
	default:
		app.Aside(d.Study.Jobs, func(ctx context.Context) ([]legs.Tone, error) { return legs.ChinTones(ctx, chin) }, show)
		d.Say(i18n.T("In R, the chin's atonic seconds are green and its active ones amber."))
	}
}

func (d *Desk) addTones(page *viewer.Page) {
	for _, epoch := range page.Epochs {
		inR := cmp.Or(epoch.Scored, epoch.Suggested) == annotations.REM
		for i := max(0, epoch.Start/time.Second); inR && i < epoch.End/time.Second && int(i) < len(d.trends.tones); i++ {
			switch second := (recording.Span{Start: i * time.Second, End: (i + 1) * time.Second}); d.trends.tones[i] {
			case legs.Atonic:
				page.Atonic = append(page.Atonic, second)
			case legs.Active:
				page.Active = append(page.Active, second)
			}
		}
	}
}
