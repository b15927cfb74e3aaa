package inspect

import (
	"context"
	"slices"
	"strings"
	"time"

	"huso/analysis/breathing"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/figure"
	"huso/internal/i18n"
	"huso/recording"
)

func breathingView(m annotations.Mark) recording.Span {
	return recording.Span{Start: m.Onset - time.Minute, End: m.End() + 45*time.Second}
}

func explainBreathing(ctx context.Context, in detectors.Input, m annotations.Mark) (Explanation, error) {
	night, oxygen, _, err := in.BreathingEvidence(ctx)
	if err != nil {
		return Explanation{}, err
	}
	o := optionsOf(breathing.DefaultOptions(), in)
	view := breathingView(m)
	sensors := night.ForApneas
	if m.Type == annotations.Hypopnea || m.Type == annotations.RERA {
		sensors = night.ForHypopneas
	}
	flow := breathing.Best(sensors, m.Span())
	if flow == nil {
		return Explanation{Text: i18n.T("No flow sensor is sound here, so the detector cannot judge this time.")}, nil
	}
	lasts := i18n.T("An event stays under its line for 10 s or more.")
	if o.Children > 0 {
		lasts = i18n.T("A child's event stays under its line for two breaths or more.")
	}
	baseline := flow.BaselineOf(m.Span(), o)
	said := []string{
		i18n.Tf(
			"On %s the breaths fall by %.0f %% for %.1f s.",
			flow.Name,
			max(0, 100*(1-flow.Least(m.Span())/baseline)),
			m.Duration.Seconds(),
		),
	}
	panels := []figure.Panel{
		{Title: flow.Name, Series: []figure.Series{excerpt("", flow.X, breathing.Rate, view, figure.Ink)}},
		{
			Title: i18n.T("Size of the breaths"), Caption: lasts,
			Series: []figure.Series{
				excerpt("", flow.Swing(), breathing.Rate, view, figure.Ink),
				threshold(i18n.T("baseline"), baseline, view, figure.Green),
				threshold(i18n.T("hypopnea"), baseline*(1-o.HypopneaDrop/100), view, figure.Amber),
				threshold(i18n.T("apnea"), baseline*flow.ApneaCeiling(o), view, figure.Red),
			},
		},
	}
	for _, belt := range night.Belts {
		panels = append(panels, figure.Panel{
			Title: belt.Name, Caption: i18n.T("Over the line, effort goes on."),
			Series: []figure.Series{
				excerpt("", belt.Swing(), breathing.Rate, view, figure.Ink),
				threshold(i18n.T("effort"), breathing.EffortGoesOn*belt.Usual(m.Onset), view, figure.Red),
			},
		})
	}
	if m.Amplitude.Known {
		said = append(said, i18n.Tf("The SpO2 falls by %.0f points after it.", m.Amplitude.Value))
	}
	if slices.ContainsFunc(night.Arousals, func(a breathing.Arousal) bool { return breathing.ArousalWindow(m.Span()).Contains(a.Start) }) {
		said = append(said, i18n.T("It ends in an arousal."))
	}
	if oxygen != nil {
		panels = append(panels, figure.Panel{Title: "SpO2", YLabel: "%", Series: []figure.Series{excerpt("", oxygen, 1, view, figure.Ink)}})
	}
	return Explanation{Text: strings.Join(said, " "), Figure: figure.Figure{Panels: panels}}, nil
}

func explainDesaturation(ctx context.Context, in detectors.Input, m annotations.Mark) (Explanation, error) {
	oxygen, err := in.Saturation(ctx)
	if err != nil {
		return Explanation{}, err
	}
	fall, measured := oxygen.Within(m.Span())
	if !measured {
		return Explanation{Text: i18n.T("The oximeter has no value here.")}, nil
	}
	least := optionsOf(breathing.DefaultOptions(), in).Desaturation
	view := breathingView(m)
	peak := fall.Nadir + fall.Depth
	panel := figure.Panel{Title: "SpO2", YLabel: "%", Series: []figure.Series{
		excerpt("", oxygen, 1, view, figure.Ink),
		threshold(i18n.T("peak"), peak, view, figure.Green),
		threshold(i18n.Tf("%g points under it", least), peak-least, view, figure.Red),
	}}
	text := i18n.Tf("From %.0f %% to %.0f %%: %.0f points, where the rule asks for %g.", peak, fall.Nadir, fall.Depth, least)
	return Explanation{Text: text, Figure: figure.Figure{Panels: []figure.Panel{panel}}}, nil
}
