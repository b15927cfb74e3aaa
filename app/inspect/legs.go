package inspect

import (
	"context"
	"slices"
	"strings"
	"time"

	"huso/analysis"
	"huso/analysis/legs"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
)

// WhyPeriodic says why the movement that a mark belongs to is, or is not, in a series.
func WhyPeriodic(plm rules.PLM, mark *annotations.Mark) string {
	i := slices.IndexFunc(plm.Movements, func(m rules.Movement) bool { return slices.Contains(m.Marks, mark.ID) })
	switch {
	case mark.State == annotations.Rejected:
		return i18n.T("Rejected, so it is not counted.")
	case i < 0:
		return i18n.Tf("It lasts %.1f s, which under these rules is no leg movement.", mark.Duration.Seconds())
	}
	m := plm.Movements[i]
	var said []string
	switch after := m.Interval.Seconds(); {
	case !m.Candidate:
		return i18n.Tf("At %.1f s it is too long, or has too many parts, to be periodic; it ends any series.", m.Length().Seconds())
	case !m.Counted && m.Respiratory:
		return i18n.T("Related to a breathing event, so these rules leave it out.")
	case !m.Counted:
		return i18n.T("Not in scored sleep, so these rules leave it out.")
	case m.Interval == 0:
		said = append(said, i18n.T("The first movement."))
	case m.Interval < plm.Rules.ShortestInterval():
		said = append(said, i18n.Tf("%.1f s after the last: too soon.", after))
	case m.Interval > rules.LongestInterval:
		said = append(said, i18n.Tf("%.1f s after the last: too late.", after))
	default:
		said = append(said, i18n.Tf("%.1f s after the last: in range.", after))
	}
	if m.Periodic() {
		said = append(said, i18n.Tf("Periodic: one of a series of %d.", m.Run))
	} else {
		said = append(said, i18n.Tf("Not periodic: its run has %d, and a series needs %d.", m.Run, rules.ShortestSeries))
	}
	if m.Bilateral {
		said = append(said, i18n.T("Both legs count as one."))
	}
	if m.Respiratory {
		said = append(said, i18n.T("Related to a breathing event."))
	}
	return strings.Join(said, " ")
}

func prepareLeg(study *app.Study, subject Subject, signal recording.Signal, display app.Display) Work {
	text := ""
	if subject.Mark != nil && subject.Mark.Type == annotations.LegMovement {
		text = ruleVerdict(study, subject.Mark) + " " + WhyPeriodic(study.PLM(display), subject.Mark)
	}
	d := detectors.ForType(annotations.LegMovement)
	options := legs.DefaultOptions()
	_ = analysis.Apply(options.Settings(), study.UsualRequest(d).Settings) // checked when they were stored
	groups, err := d.Signals(study.Recording, []string{signal.Name})
	return func(ctx context.Context) (Explanation, error) {
		if err != nil {
			return Explanation{}, err
		}
		span := recording.Span{Start: subject.Span.Start, End: min(subject.Span.End, subject.Span.Start+time.Minute)}
		view, err := legs.Look(ctx, detectors.LegChannels(groups[0]), span, options)
		if err != nil {
			return Explanation{}, err
		}
		return Explanation{Text: text, Figure: legFigure(view, span)}, nil
	}
}

func legFigure(v legs.View, span recording.Span) figure.Figure {
	b, around := v.Block, span.Widen(3*time.Second)
	from, to := b.Index(around.Start), b.Index(around.End)
	t := figure.Steps(to-from, b.Time(float64(from)).Seconds(), 1/b.Rate)
	level := func(name string, at func(int) float64, colour figure.Colour) figure.Series {
		s := figure.Series{Name: name, X: t, Colour: colour, Style: figure.Dashed}
		for i := from; i < to; i++ {
			s.Y = append(s.Y, at(i))
		}
		return s
	}
	s := v.Shannon
	window := figure.Steps(len(s.Energy), b.Time(float64(s.First)).Seconds(), 1/b.Rate)
	panels := []figure.Panel{
		{
			Title:   i18n.T("EMG"),
			Caption: i18n.T("10 to 100 Hz, with mains and heartbeat removed."),
			YLabel:  "µV",
			Series:  []figure.Series{{X: t, Y: b.X[from:to]}},
		},
		{
			Title:   i18n.T("The amplitude rule"),
			Caption: i18n.T("It starts over one threshold, and ends after 0.5 s under the other."),
			YLabel:  "µV",
			Series: []figure.Series{
				{Name: i18n.T("envelope"), X: t, Y: v.Envelope[from:to]},
				level(i18n.T("start"), v.Start, figure.Red),
				level(i18n.T("end"), v.End, figure.Amber),
				level(i18n.T("rest"), v.Rest, figure.Green),
			},
		},
		{
			Title:   i18n.T("Shannon energy"),
			Caption: i18n.T("Over its 30 s window. Candidates are where the envelope tops the threshold."),
			YLabel:  "z",
			Series: []figure.Series{
				{Name: i18n.T("energy"), X: window, Y: s.Energy, Colour: figure.Faint},
				{Name: i18n.T("envelope"), X: window, Y: s.Envelope, Colour: figure.Blue},
				{
					Name:   i18n.T("threshold"),
					X:      window,
					Y:      slices.Repeat([]float64{s.Threshold}, len(window)),
					Colour: figure.Red,
					Style:  figure.Dashed,
				},
			},
		},
	}
	for i := range panels {
		panels[i].XLabel = i18n.T("Time (s)")
		panels[i].Bands = []figure.Band{band(span, figure.Blue)}
	}
	return figure.Figure{Panels: panels}
}
