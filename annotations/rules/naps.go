package rules

import (
	"math"
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
)

// NapRules are those of a test of several trials.
type NapRules struct {
	// Longest is how long a trial without sleep lasts, and what it enters the mean as.
	Longest time.Duration
	// CountsREM says that R soon after sleep onset is counted.
	CountsREM bool
}

// The two tests.
var (
	MSLT = NapRules{20 * time.Minute, true}
	MWT  = NapRules{40 * time.Minute, false}
)

// SleepOnsetREM is the longest REM latency of a sleep-onset REM period.
const SleepOnsetREM = 15 * time.Minute

// Trial is the time from a lights off to its lights on.
type Trial struct {
	recording.Span
	// Unended says that no lights on is marked, so that it ends with its staged epochs.
	Unended bool
}

// Trials pairs the lights marks, which are sorted by onset. Without a lights off, each run of staged epochs is a trial.
func Trials(marks []annotations.Mark, stages annotations.Hypnogram) (trials []Trial) {
	lights := annotations.OfTypes(marks, annotations.LightsOff, annotations.LightsOn)
	staged := stagedRuns(stages)
	for i, m := range lights {
		if m.Type != annotations.LightsOff {
			continue
		}
		trial := Trial{recording.Span{Start: m.Onset, End: m.Onset + MWT.Longest}, true}
		if k := slices.IndexFunc(staged, func(run recording.Span) bool { return run.Overlaps(trial.Span) }); k >= 0 {
			trial.End = min(trial.End, staged[k].End)
		}
		if i+1 < len(lights) && lights[i+1].Type == annotations.LightsOn && lights[i+1].Onset-m.Onset < 2*MWT.Longest {
			trial.End, trial.Unended = lights[i+1].Onset, false
		} else if i+1 < len(lights) {
			trial.End = min(trial.End, lights[i+1].Onset)
		}
		trials = append(trials, trial)
	}
	for i := 0; i < len(staged) && len(annotations.OfTypes(lights, annotations.LightsOff)) == 0; i++ {
		trials = append(trials, Trial{staged[i], true})
	}
	return trials
}

func stagedRuns(stages annotations.Hypnogram) (runs []recording.Span) {
	const shortestBreak = 10 * time.Minute
	for i, stage := range stages.Stages {
		switch last, epoch := len(runs)-1, stages.EpochSpan(i); {
		case stage == annotations.Unscored:
		case last >= 0 && epoch.Start-runs[last].End < shortestBreak:
			runs[last].End = epoch.End
		default:
			runs = append(runs, epoch)
		}
	}
	return runs
}

// Nap is a trial's figures, in minutes. One that cannot be had is NaN.
type Nap struct {
	// Latency is what enters the mean.
	Latency, REMLatency, TST float64
	Slept, SleepOnsetREM     bool
}

// Measure gives no latency where an epoch before sleep onset, or before the end of a sleepless trial, is unscored.
func (r NapRules) Measure(stages annotations.Hypnogram, trial recording.Span) Nap {
	s := Measure(stages, trial)
	nap := Nap{Latency: r.Longest.Minutes(), REMLatency: math.NaN(), TST: s.TST, Slept: s.Latency < r.Longest.Minutes()}
	if nap.Slept {
		nap.Latency, nap.REMLatency = s.Latency, s.REMLatency
		nap.SleepOnsetREM = r.CountsREM && s.REMLatency <= SleepOnsetREM.Minutes()
	}
	awake := trial.Intersect(recording.Span{Start: trial.Start, End: trial.Start + recording.Seconds(60*nap.Latency)})
	for t := awake.Start + stages.Epoch/2; t < awake.End-stages.Epoch/2; t += stages.Epoch {
		if stages.At(t) == annotations.Unscored {
			nap.Latency = math.NaN()
		}
	}
	return nap
}
