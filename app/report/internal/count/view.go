package count

import (
	"maps"
	"math"
	"slices"
	"time"

	"huso/analysis/breathing"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/recording"
)

// MainIndex returns the AHI, or in a home test the REI.
func MainIndex(b Breathing) number.Figure {
	if b.REI.Known() {
		return b.REI
	}
	return b.AHI
}

// Index returns the night's AHI or REI.
func (s Summary) Index() number.Figure { return MainIndex(s.Breathing) }

// Scored reports whether anyone looked for some types.
func (s Summary) Scored(types ...annotations.Type) bool { return s.night.scored(types[0]) }

// Staged reports whether the indices are per hour of sleep, and not of monitoring.
func (s Summary) Staged() bool { return s.night.staged }

// UsualBurdenWindow reports whether the night's average dip was too slight to set the hypoxic burden's window.
func (s Summary) UsualBurdenWindow() bool { return s.Oxygen.noDip }

// Threshold returns the confidence under which candidates of a type and its kin are left out.
func (s Summary) Threshold(t annotations.Type) float64 {
	highest := 0.0
	for _, kin := range t.Kin() {
		highest = max(highest, s.night.file.Thresholds[kin])
	}
	return highest
}

// Options returns those in force.
func (s Summary) Options() Options { return s.night.options }

// Start returns the wall clock at the first sample, which is zero if it is not known.
func (s Summary) Start() time.Time { return s.night.file.Start }

// Timeline is what the figures were counted from, for drawing.
type Timeline struct {
	Span      recording.Span
	Stages    annotations.Hypnogram
	Positions map[annotations.Type][]recording.Span
	Lost      map[annotations.Subject][]recording.Span
	// Marks are the whole recording's, by type. Breathing and Spindles are those that are counted.
	Marks               map[annotations.Type][]annotations.Mark
	Breathing, Spindles []annotations.Mark
	Notes               []annotations.Mark
	// SpO2 and HeartRate have a value a second, and are nil without the recording.
	SpO2, HeartRate, CO2 []float64
	Pressures            []breathing.Step
	Trials               []rules.Trial
}

// Timeline returns the night's.
func (s Summary) Timeline() Timeline {
	n := s.night
	t := Timeline{
		Span: s.Period, Stages: n.stages, Positions: n.positions, Lost: map[annotations.Subject][]recording.Span{},
		Marks: n.byType, Breathing: s.Breathing.events.marks, Notes: n.marks(annotations.Note),
	}
	t.Spindles, t.Pressures, t.Trials = s.spindles, n.pressureSteps(), n.trials
	for i := 0; s.Period.Length() == 0 && i < len(n.file.Marks); i++ {
		t.Span.End = max(t.Span.End, n.file.Marks[i].End())
	}
	for _, subject := range Subjects {
		t.Lost[subject] = n.lostTime(subject)
	}
	if n.signals != nil {
		t.SpO2, t.HeartRate, t.CO2 = n.saturation, n.signals.heartRate, n.signals.further.co2
	}
	return t
}

// MainEEG returns the central channel among those with powers, or else the first.
func (s Summary) MainEEG() string {
	if len(s.Power) == 0 {
		return ""
	}
	if central, _ := s.night.signals.recording.BestEEG(recording.Central, recording.Frontal); s.Power[central.Name] != nil {
		return central.Name
	}
	return slices.Min(slices.Collect(maps.Keys(s.Power)))
}

// PhaseCounts returns how many coupled spindles fall in each of some equal sectors, from 0° on.
func (c Coupling) PhaseCounts(sectors int) []float64 {
	counts := make([]float64, sectors)
	for _, phase := range *c.phases {
		counts[int((phase/(2*math.Pi)+1)*float64(sectors))%sectors]++
	}
	return counts
}
