package detectors

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/analysis/cardiac"
	"huso/annotations"
	"huso/internal/i18n"
	"huso/recording"
)

var snores = Detector{
	Name: "snores", Title: i18n.Later("Snores"), Types: []annotations.Type{annotations.Snore}, PerChannel: true,
	Roles: []recording.Role{recording.Snore}, channels: snoreChannels, round: lastRound,
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Bursts of vibration, in a microphone or else in the nasal pressure"),
		engine: rule(func(ctx context.Context, in Input) (Findings, error) {
			events, err := breathing.Snores(ctx, in.Signals[0])
			return Findings{Marks: marksOf(events, annotations.Snore, in.Signals[0].Name)}, err
		}),
	}},
}

func snoreChannels(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
	for _, s := range slices.Concat(r.WithRole(recording.Snore), r.WithRole(recording.Flow)) {
		vibrates := s.Role == recording.Snore || s.Sensor == recording.NasalPressure
		if len(named) == 0 && vibrates && s.Rate >= breathing.SnoreRate {
			named = append(named, s)
		}
	}
	return each(named, i18n.Later("snore"))
}

var periodicBreathing = Detector{
	Name: "periodic-breathing", Title: i18n.Later("Periodic breathing"), Roles: []recording.Role{recording.Flow}, coversArtifacts: true,
	Types: []annotations.Type{annotations.CheyneStokes, annotations.PeriodicBreathing}, needs: []*Detector{&breathingEvents},
	round: breathingRound,
	channels: func(r *recording.Recording, named []recording.Signal) ([][]recording.Signal, error) {
		if len(r.WithRole(recording.Effort)) == 0 { // no event is known to be central
			return nil, MissingChannel(i18n.Later("effort"))
		}
		return breathingChannels(r, named)
	},
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Cheyne-Stokes breathing over an adult's central events; a child's runs of central pauses"),
		Settings: childrenSetting, engine: rule(findPeriodicBreathing),
	}},
}

var childrenSetting = only(settingsOf(breathing.DefaultOptions), breathing.ChildrenKey)

func findPeriodicBreathing(ctx context.Context, in Input) (Findings, error) {
	night, err := in.breathingNight(ctx, in.Signals)
	if err != nil {
		return Findings{}, err
	}
	sensor := night.ForApneas[0].Name
	if options := optionsFrom(breathing.DefaultOptions, in); options.Children > 0 {
		return Findings{Marks: marksOf(night.Periodic(options), annotations.PeriodicBreathing, sensor)}, nil
	}
	events, err := in.needed(ctx, &breathingEvents)
	central := slices.DeleteFunc(annotations.Filter{}.Apply(events), func(m annotations.Mark) bool {
		return m.Type != annotations.CentralApnea && m.Kind != annotations.Central
	})
	episodes := night.CheyneStokes(annotations.Spans(central))
	return Findings{Marks: marksOf(episodes, annotations.CheyneStokes, sensor)}, err
}

var heartEvents = Detector{
	Name: "heart-events", Title: i18n.Later("Heart events"), TakesBeats: true, Roles: []recording.Role{recording.ECG}, PerChannel: true,
	Types:    []annotations.Type{annotations.Asystole, annotations.Bradycardia, annotations.Tachycardia},
	channels: firstOf(recording.ECG, "ECG"),
	Methods: []Method{{
		Name: "default", Summary: i18n.Later("Pauses over 3 s, and an adult's 30 s under 40 or over 90 a minute; no diagnosis of rhythm"),
		Settings: childrenSetting, engine: rule(findHeartEvents),
	}},
}

func findHeartEvents(ctx context.Context, in Input) (found Findings, _ error) {
	ecg := in.Signals[0]
	beats := foundBeats{times: ecg.Beats}
	pauses := cardiac.PausesBetween(ecg.Beats)
	var err error
	if ecg.Beats == nil && in.spliced != nil {
		beats.times, beats.warnings, err = cardiac.Beats(ctx, ecg)
	} else if ecg.Beats == nil {
		beats, err = in.night.beatsOf(ctx, ecg)
	}
	if err = cmp.Or(err, beats.failure); err == nil && ecg.Beats == nil {
		pauses, err = cardiac.Pauses(ctx, ecg)
	}
	add := func(t annotations.Type, spans []recording.Span) {
		for _, span := range spans {
			found.Marks = append(found.Marks, marksOf([]analysis.Event{{Span: span}}, t, ecg.Name)...)
		}
	}
	add(annotations.Asystole, pauses)
	if in.Settings[breathing.ChildrenKey] == 0 { // a child's heart is faster than an adult's limit
		slow, fast := cardiac.Rates(beats.times)
		add(annotations.Bradycardia, slow)
		add(annotations.Tachycardia, fast)
	}
	found.Warnings = slices.Clone(beats.warnings)
	return found, err
}

// ForAChild returns the request with the children's rules, if the detector's method has any and it does not say otherwise.
func (d *Detector) ForAChild(request Request) Request {
	chosen := map[string]float64{breathing.ChildrenKey: 1}
	name := request.Method
	if request.Model != nil && request.Model.Detector == d.Name {
		name = cmp.Or(name, request.Model.Method)
	}
	if method, err := d.Method(name); err == nil && len(method.own(chosen)) > 0 {
		maps.Copy(chosen, request.Settings)
		request.Settings = chosen
	}
	return request
}
