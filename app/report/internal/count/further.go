package count

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/analysis/dsp/series"
	"huso/analysis/legs"
	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/app/internal/number"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/recording"
)

// further is what the signals give beyond oxygen and heart. Each is nil without its channel.
type further struct {
	co2       []float64 // mmHg, a value a second
	co2Err    error
	tones     []legs.Tone
	pressures []breathing.Step
	leak      []float64
}

func (f *further) measure(ctx context.Context, r *recording.Recording) error {
	var errs [3]error
	if all := r.WithRole(recording.CO2); len(all) > 0 {
		f.co2, f.co2Err = breathing.ReadCO2(ctx, all[0])
	}
	if chin, fit := app.ChinForAtonia(r); fit {
		f.tones, errs[0] = legs.ChinTones(ctx, chin)
	}
	if all := r.WithRole(recording.PAP); len(all) > 0 {
		f.pressures, errs[1] = breathing.ReadPressures(ctx, all[0])
	}
	if all := r.WithRole(recording.Leak); len(all) > 0 {
		f.leak, errs[2] = analysis.EverySecond(ctx, all[0])
	}
	return errors.Join(errs[:]...)
}

// CO2 is measured in sleep, where it has a value.
type CO2 struct {
	Mean    number.Figure `json:"mean_mmhg"`
	Highest number.Figure `json:"max_mmhg"`
	Above50 number.Figure `json:"above_50_pct"`
	Minutes number.Figure `json:"measured_min"`
	// Hypoventilation is nil where the CO2 is missing for half of the sleep and the rest does not show it.
	Hypoventilation *bool `json:"hypoventilation"`
}

// withoutArtifacts returns some time, less what people have marked as artifact on a role's channels.
func (n *night) withoutArtifacts(spans []recording.Span, role recording.Role) []recording.Span {
	marked := slices.DeleteFunc(slices.Clone(n.standing), func(m annotations.Mark) bool {
		return m.Channel == "" && m.Unjudged != "" || m.Channel != "" && n.signals.roleOf(m.Channel) != role
	})
	return analysis.Without(spans, union(annotations.Spans(marked)))
}

func (n *night) co2() CO2 {
	c := CO2{unknown, unknown, unknown, unknown, nil}
	if n.signals == nil || len(n.signals.recording.WithRole(recording.CO2)) == 0 {
		return c
	}
	f := n.signals.further
	values := valuesIn(f.co2, n.withoutArtifacts(n.base, recording.CO2))
	n.because("co2", errors.Is(f.co2Err, breathing.ErrNoCO2Unit), breathing.ErrNoCO2Unit.Error())
	n.explainTime("co2", n.base)
	n.because("co2", len(values) == 0, i18n.Later("the CO2 has no value"))
	if len(values) == 0 {
		return c
	}
	const rounding = 0.05
	secondsOver := func(limit float64) float64 {
		return float64(floats.Count(func(v float64) bool { return v > limit+rounding }, values))
	}
	c.Mean, c.Minutes = meanOf(values), number.Figure(len(values))/60
	_, c.Highest = extremesOf(values)
	c.Above50 = ratio(100*secondsOver(50), float64(len(values)))
	const tenMinutes = 600
	raised := secondsOver(55) >= tenMinutes
	if awake := valuesIn(f.co2, n.timeIn(annotations.Wake)); len(awake) > 0 {
		raised = raised || secondsOver(max(50, series.Median(awake)+10-2*rounding)) >= tenMinutes
	}
	if n.protocol.Child() {
		raised = c.Above50 > 25
	}
	enough := 2*float64(len(values)) >= analysis.Total(n.base).Seconds()
	n.because("co2.hypoventilation", !enough && (!raised || n.protocol.Child()), i18n.Later("the CO2 is missing for half of the sleep"))
	if n.reasons["co2.hypoventilation"] == "" {
		c.Hypoventilation = &raised
	}
	return c
}

// Snoring is counted in sleep, where the flow could be judged. Nobody reviews it.
type Snoring struct {
	Count    number.Figure `json:"count"`
	Index    number.Figure `json:"index"`
	Episodes number.Figure `json:"episodes_pct"` // of that time
}

func (n *night) snoring() Snoring {
	if !n.scored(annotations.Snore) {
		return Snoring{unknown, unknown, unknown}
	}
	b := n.openBooks(annotations.Snore)
	all := n.all(annotations.Snore)
	var lost []recording.Span
	for _, m := range n.standing {
		if m.Channel == "" && m.Unjudged == "" || len(all) > 0 && m.Channel == all[0].Channel {
			lost = append(lost, m.Span())
		}
	}
	b.spoil(SensorLost, union(lost))
	snores := annotations.Spans(b.inSleep(all))
	inEpisodes := analysis.Common(union(breathing.SnoringEpisodes(snores)), b.counted())
	count := number.Figure(len(snores))
	return Snoring{
		count,
		hourly(count, b.counted()),
		ratio(100*analysis.Total(inEpisodes).Seconds(), analysis.Total(b.counted()).Seconds()),
	}
}

// Atonia is Ferri's index: of the seconds of R that are atonic or active, the share that is atonic.
type Atonia struct {
	Index   number.Figure `json:"index"`
	Seconds number.Figure `json:"seconds"` // of R with a chin signal
}

func (n *night) atonia() Atonia {
	if n.signals == nil || len(n.signals.recording.WithRole(recording.Chin)) == 0 {
		return Atonia{unknown, unknown}
	}
	tones := n.signals.further.tones
	counts := map[legs.Tone]float64{}
	for i := range secondsIn(n.withoutArtifacts(n.timeIn(annotations.REM), recording.Chin), len(tones)) {
		counts[tones[i]]++
	}
	a := Atonia{Index: ratio(counts[legs.Atonic], counts[legs.Atonic]+counts[legs.Active])}
	a.Seconds = number.KnownIf(a.Index.Known(), counts[legs.Atonic]+counts[legs.Between]+counts[legs.Active])
	n.because("atonia", tones == nil, i18n.Later("the chin has no unit, or is sampled under 100 Hz"))
	n.because("atonia", len(n.timeIn(annotations.REM)) == 0, i18n.Later("there is no R sleep"))
	n.because("atonia", !a.Index.Known(), i18n.Later("its sensors are lost throughout"))
	return a
}

// inBase returns the marks of a type that touch the time that indices are per hour of.
func (n *night) inBase(t annotations.Type) []annotations.Mark {
	return slices.DeleteFunc(n.marks(t), func(m annotations.Mark) bool { return !analysis.Touches(n.base, m.Span().Widen(1)) })
}

func (n *night) addHeartEvents(h *Heart) {
	looked := n.scored(annotations.Asystole) || n.scored(annotations.Bradycardia) || n.scored(annotations.Tachycardia)
	h.LongestPause = number.KnownIf(looked, 0)
	for _, m := range n.inBase(annotations.Asystole) {
		h.LongestPause = max(h.LongestPause, number.Figure(m.Duration.Seconds()))
	}
	h.Pauses = number.KnownIf(looked, len(n.inBase(annotations.Asystole)))
	h.Slow = number.KnownIf(looked && !n.protocol.Child(), len(n.inBase(annotations.Bradycardia)))
	h.Fast = number.KnownIf(looked && !n.protocol.Child(), len(n.inBase(annotations.Tachycardia)))
}

func isCentral(m *annotations.Mark) bool {
	return m.Type == annotations.CentralApnea || m.Kind == annotations.Central
}

// addByCause gives no index of a cause where an apnea's kind is not known.
func (n *night) addByCause(b *Breathing) {
	e := b.events
	told := n.scored(annotations.Apnea) && b.Kinds[annotations.CentralApnea].Count.Known()
	b.CentralIndex = b.Kinds[annotations.CentralApnea].Index
	obstructive := countWhere(e.marks, func(m *annotations.Mark) bool { return !isCentral(m) && m.Type != annotations.Apnea })
	b.ObstructiveAHI = hourly(number.KnownIf(told, obstructive), e.time)
	minutesOf := func(t annotations.Type, applies bool) (number.Figure, []recording.Span) {
		spans := analysis.Common(union(annotations.Spans(n.all(t))), e.time)
		return number.KnownIf(len(n.byType[t]) > 0 || applies && told && n.scored(t), analysis.Total(spans).Minutes()), spans
	}
	b.Periodic, _ = minutesOf(annotations.PeriodicBreathing, n.protocol.Child())
	var episodes []recording.Span
	b.CheyneStokes, episodes = minutesOf(annotations.CheyneStokes, !n.protocol.Child())
	var cycles []float64
	for i := 1; i < len(e.marks); i++ {
		cycle := recording.Span{Start: e.marks[i-1].Onset, End: e.marks[i].Onset}
		if analysis.Shared(episodes, cycle) == cycle.Length() {
			cycles = append(cycles, cycle.Length().Seconds())
		}
	}
	b.CheyneStokesCycle = meanOf(cycles)
}

// byOtherRules is for marks that were detected before the age was given, or taken back.
func (s Summary) byOtherRules() []Check {
	child := s.Protocol.Children
	if !slices.ContainsFunc(s.night.all(annotations.BreathingTypes...), func(m annotations.Mark) bool {
		return m.State == annotations.Candidate && m.Origin.Detector != "" &&
			(detectors.SettingsOf(m.Origin)[breathing.ChildrenKey] > 0) != child
	}) {
		return nil
	}
	format := i18n.Later("The events of the %s were detected by the rules of another age: detect them again.")
	return []Check{newCheck("other_age", OfBreathing, format, s.IndexName())}
}

// Limits returns the edges of the bands and the usual PLMS an hour, by the age and the laboratory. An infant has no bands.
func (s Summary) Limits() (edges []float64, plms float64) {
	const childPLMS = 5
	house := cmp.Or(s.night.options.House, &prefs.House{})
	edges, own, plms := BandEdges, house.AdultBands, cmp.Or(house.AdultPLMS, UsualPLMS)
	if s.Protocol.Children {
		edges, own, plms = []float64{1, 5, 10}, house.ChildBands, cmp.Or(house.ChildPLMS, childPLMS)
	}
	if len(own) == len(edges) {
		edges = own
	}
	if s.Protocol.Age < 1 {
		edges = nil
	}
	return edges, plms
}
