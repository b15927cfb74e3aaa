package count

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Oxygen is measured in sleep, or in a home test in the whole period, where the oximeter has a value.
// A lost flow sensor hides none of it.
type Oxygen struct {
	Mean        number.Figure `json:"mean_pct"`
	Lowest      number.Figure `json:"min_pct"`
	Below90     number.Figure `json:"below_90_min"`
	AtOrBelow88 number.Figure `json:"at_or_below_88_min"`
	ODI3        number.Figure `json:"odi3"`
	ODI4        number.Figure `json:"odi4"`
	Burden      number.Figure `json:"hypoxic_burden"` // %·min an hour
	Minutes     number.Figure `json:"measured_min"`

	marked, shallow int
	// noDip says that the SpO2 hardly dips after the average event, so that the burden has the usual window.
	noDip bool
}

// Heart is in beats a minute, over the same time.
type Heart struct {
	Mean    number.Figure `json:"mean_bpm"`
	Lowest  number.Figure `json:"min_bpm"`
	Highest number.Figure `json:"max_bpm"`
	Minutes number.Figure `json:"measured_min"`
	// These are of the marks in sleep. The longest pause is 0 where there is none over 3 s.
	LongestPause number.Figure `json:"longest_pause_s"`
	Pauses       number.Figure `json:"pauses"`
	Slow         number.Figure `json:"bradycardias"`
	Fast         number.Figure `json:"tachycardias"`
}

var needsRecording = i18n.Later("it is measured on the recording, which is not at hand")

// findFalls settles the SpO2 that can be trusted, and the desaturations: an imported scoring's, or else the
// detector's as people have corrected them. What no detector has looked for is taken from the signal.
func (n *night) findFalls() {
	n.falls = n.all(annotations.Desaturation)
	if n.signals == nil || n.signals.oxygen == nil {
		return
	}
	n.saturation = n.signals.oxygen
	own := n.signals.falls
	if marked := n.losses[annotations.OfOxygen].artifact; len(marked) > 0 {
		n.saturation = without(n.saturation, marked)
		own = n.saturation.Falls(annotations.SmallestFall)
	}
	for i, m := range n.falls {
		if fall, found := n.saturation.Within(m.Span()); found && !m.Amplitude.Known {
			// The scorer's word stands that it is one.
			n.falls[i].Amplitude = annotations.Known(max(fall.Depth, annotations.SmallestFall))
		}
	}
	sought := n.soughtFalls()
	taken := union(annotations.Spans(n.falls), n.overruledFalls())
	for _, f := range own {
		m := detectors.WithFall(
			annotations.Mark{Onset: f.Start, Duration: f.Length(), Type: annotations.Desaturation, State: annotations.Candidate},
			f,
		)
		if !sought(&m) && !analysis.Touches(taken, f.Span) {
			n.falls = append(n.falls, m)
		}
	}
	slices.SortStableFunc(n.falls, byStart)
}

// soughtFalls returns whether somebody has looked for a fall of the signal, so that having no mark, it is none.
func (n *night) soughtFalls() func(*annotations.Mark) bool {
	const t = annotations.Desaturation
	if n.imported[t] {
		return func(*annotations.Mark) bool { return true }
	}
	least, detected := n.leastFallSought()
	return func(m *annotations.Mark) bool {
		isNew := n.file.GrownFrom > 0 && !n.detected(t) && m.End() > n.file.GrownFrom
		return detected && m.FallsBy(least) && !isNew
	}
}

// leastFallSought returns the depth from which the detector has marked desaturations, and whether it has.
func (n *night) leastFallSought() (points float64, detected bool) {
	points = annotations.SmallestFall
	for _, m := range n.byType[annotations.Desaturation] {
		points = max(points, m.Origin.LeastFall)
		detected = detected || m.State == annotations.Candidate
	}
	return points, detected
}

// overruledFalls returns the time of the desaturations that people have rejected, or moved away from.
func (n *night) overruledFalls() (spans []recording.Span) {
	for _, m := range n.setAsideAs(annotations.Desaturation, Rejected) {
		spans = append(spans, m.Span())
	}
	for _, m := range n.byType[annotations.Desaturation] {
		if m.ProposedDuration > 0 {
			spans = append(spans, m.Proposed())
		}
	}
	return union(spans)
}

func (n *night) oxygen(e events) (Oxygen, Account) {
	b := n.openBooks(annotations.Desaturation)
	all := b.once(n.falls)
	b.lose(n.losses[annotations.OfOxygen], SensorLost, all)
	inSleep := b.keep(all, OutsideTime, func(m *annotations.Mark) bool {
		return b.inTime(m) && n.asleepAt(m.Onset)
	})
	falls := b.keep(inSleep, OtherRule, func(m *annotations.Mark) bool { return m.FallsBy(annotations.SmallestFall) })

	hasSignal := n.saturation != nil
	scored := n.scored(annotations.Desaturation) || hasSignal
	least, _ := n.leastFallSought()
	indexOf := func(points float64) number.Figure {
		counted := countWhere(falls, func(m *annotations.Mark) bool { return m.FallsBy(points) })
		return hourly(number.KnownIf(scored && (hasSignal || least <= points), counted), b.counted())
	}
	depthsKnown := hasSignal || !slices.ContainsFunc(falls, func(m annotations.Mark) bool { return !m.Amplitude.Known })
	values := valuesIn(n.saturation, b.counted())
	const rounding = 0.05 // stored percentages are seldom whole
	below := floats.Count(func(v float64) bool { return v < 90-rounding }, values)
	o := Oxygen{
		Mean:        meanOf(values),
		Below90:     number.KnownIf(len(values) > 0, float64(below)/60),
		AtOrBelow88: number.KnownIf(len(values) > 0, float64(floats.Count(func(v float64) bool { return v <= 88+rounding }, values))/60),
		Minutes:     number.KnownIf(len(values) > 0, float64(len(values))/60),
		ODI3:        indexOf(3),
		ODI4:        number.KnownIf(depthsKnown, indexOf(4)),
		Burden:      unknown,
		marked:      len(falls), shallow: len(inSleep) - len(falls),
	}
	o.Lowest, _ = extremesOf(values)
	if len(values) > 0 && n.scored(annotations.Apnea) {
		area, dips := hypoxicArea(n.saturation, annotations.Spans(e.marks))
		o.Burden = hourly(number.Figure(area), analysis.Common(e.time, b.counted()))
		o.noDip = !dips
	}

	n.because("oxygen", n.signals == nil, needsRecording)
	n.because("oxygen", !hasSignal, i18n.Later("no oximeter has a value"))
	n.explainTime("oxygen", b.counted())
	n.because("oxygen.odi3", scored && !hasSignal && least > 3, i18n.Later("the desaturations were detected from 4 points"))
	n.because("oxygen.odi4", scored && !depthsKnown, i18n.Later("the desaturations' depths are not known"))
	n.because("oxygen.hypoxic_burden", len(values) > 0 && !n.scored(annotations.Apnea), i18n.Later("breathing has not been scored"))
	return o, b.close(falls)
}

func (n *night) heart() Heart {
	var rates []float64
	if n.signals != nil {
		rates = valuesIn(n.signals.heartRate, n.base)
	}
	h := Heart{Mean: meanOf(rates), Minutes: number.KnownIf(len(rates) > 0, float64(len(rates))/60)}
	h.Lowest, h.Highest = extremesOf(rates)
	n.addHeartEvents(&h)
	n.because("heart", n.signals == nil, needsRecording)
	n.explainTime("heart", n.base)
	n.because("heart", len(rates) == 0, i18n.Later("no ECG or pulse has a value"))
	return h
}
