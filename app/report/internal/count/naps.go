package count

import (
	"slices"

	"huso/analysis/learn"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
)

// Naps are the figures of an MSLT or an MWT.
type Naps struct {
	MeanLatency number.Figure `json:"mean_latency_min"`
	SOREMPs     number.Figure `json:"soremps"`
	Trials      []Trial       `json:"trials"`
}

// Trial is one nap. Without sleep, its latency is what it enters the mean as.
type Trial struct {
	From       number.Figure `json:"lights_off_s"`
	To         number.Figure `json:"lights_on_s"`
	Latency    number.Figure `json:"latency_min"`
	REMLatency number.Figure `json:"rem_latency_min"`
	TST        number.Figure `json:"tst_min"`
	Slept      bool          `json:"slept"`
	SOREMP     bool          `json:"soremp"`
}

// OfNaps is the path by which a check names the mean latency.
const OfNaps = "naps.mean_latency_min"

// keepToTrials drops the stages between them, which enter no figure.
func (n *night) keepToTrials() {
	if _, has := n.protocol.Kind.Naps(); !has {
		return
	}
	n.trials = rules.Trials(n.all(annotations.LightsOff, annotations.LightsOn), n.stages)
	for i := range n.stages.Stages {
		if !slices.ContainsFunc(n.trials, func(t rules.Trial) bool { return t.Overlaps(n.stages.EpochSpan(i)) }) {
			n.stages.Stages[i] = annotations.Unscored
		}
	}
}

func (n *night) betweenTrials() (spans []recording.Span) {
	for i := 1; i < len(n.trials); i++ {
		spans = append(spans, recording.Span{Start: n.trials[i-1].End, End: n.trials[i].Start})
	}
	return spans
}

func (s *Summary) addNaps() {
	n := s.night
	s.Naps = Naps{unknown, unknown, []Trial{}}
	r, has := n.protocol.Kind.Naps()
	if !has {
		return
	}
	var latencies []float64
	soremps := 0
	for _, trial := range n.trials {
		nap := r.Measure(n.stages, trial.Span)
		latencies = append(latencies, nap.Latency)
		soremps += learn.Class(nap.SleepOnsetREM)
		s.Naps.Trials = append(s.Naps.Trials, Trial{
			From: number.Figure(trial.Start.Seconds()), To: number.KnownIf(!trial.Unended, trial.End.Seconds()),
			Latency: number.Figure(nap.Latency), REMLatency: number.Figure(nap.REMLatency), TST: number.Figure(nap.TST),
			Slept: nap.Slept, SOREMP: nap.SleepOnsetREM,
		})
	}
	s.Naps.MeanLatency = meanOf(latencies)
	s.Naps.SOREMPs = number.KnownIf(r.CountsREM && s.Naps.MeanLatency.Known(), soremps)
	n.because("naps", len(n.trials) == 0, i18n.Later("no trial is marked: each runs from a lights off to a lights on"))
	n.because("naps", !s.Naps.MeanLatency.Known(), i18n.Later("a trial has unscored epochs before sleep onset"))
	f := &s.Sleep // a night's figures do not apply
	f.TRT, f.Latency, f.PersistentLatency, f.REMLatency = unknown, unknown, unknown, unknown
	f.WASO, f.Efficiency, f.Awakenings, f.Unscored = unknown, unknown, unknown, unknown
}

func (s Summary) checkTrials() []Check {
	const id, usual = "trials", 4
	checks := []Check{}
	add := func(holds bool, format string, facts ...any) {
		if holds {
			checks = append(checks, newCheck(id, OfNaps, format, facts...))
		}
	}
	r, _ := s.Protocol.Kind.Naps()
	trials := s.night.trials
	add(len(trials) < usual || len(trials) > usual+1, i18n.Later("Trials: %d, where four or five are usual."), len(trials))
	for i, trial := range trials {
		nap := s.Naps.Trials[i]
		watched := trial.Length().Minutes() - float64(nap.Latency)
		const slack = 0.5 // min
		add(trial.Unended, i18n.Later("Trial %d has no lights on, and is taken to end with its staged epochs."), i+1)
		add(
			!nap.Slept && watched < -slack,
			i18n.Later("Trial %d ends awake after %.1f min, and enters the mean as %.0f."),
			i+1,
			trial.Length().Minutes(),
			r.Longest.Minutes(),
		)
		add(r.CountsREM && nap.Slept && !nap.SOREMP && watched < rules.SleepOnsetREM.Minutes()-slack,
			i18n.Later("Trial %d ends %.1f min after sleep onset, so R may have been missed."), i+1, watched)
	}
	return checks
}
