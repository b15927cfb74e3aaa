package rules

import (
	"math"
	"time"

	"huso/annotations"
	"huso/recording"
)

// Period runs from the first lights off to the last lights on, or to the end if the last mark is lights off.
// Where one is not marked, or wholeFile is set, the scored span stands in.
func Period(marks []annotations.Mark, stages annotations.Hypnogram, wholeFile bool) (period recording.Span, byLights bool) {
	period = stages.Span()
	if wholeFile {
		return period, false
	}
	off := annotations.OfTypes(marks, annotations.LightsOff)
	on := annotations.OfTypes(marks, annotations.LightsOn)
	darkFrom := period.Start
	if len(off) > 0 {
		period.Start, byLights = off[0].Onset, true
		darkFrom = off[len(off)-1].Onset
	}
	if len(on) > 0 && on[len(on)-1].Onset > darkFrom {
		period.End, byLights = on[len(on)-1].Onset, true
	}
	period.End = max(period.End, period.Start)
	return period, byLights
}

// DarkPeriods returns each stretch from a lights off to the next lights on, or to an end. The marks are sorted by onset.
func DarkPeriods(marks []annotations.Mark, end time.Duration) (periods []recording.Span) {
	dark := false
	for _, m := range marks {
		if m.Type == annotations.LightsOff && !dark {
			periods, dark = append(periods, recording.Span{Start: m.Onset, End: max(end, m.Onset)}), true
		} else if m.Type == annotations.LightsOn && dark {
			periods[len(periods)-1].End, dark = m.Onset, false
		}
	}
	return periods
}

// Sleep is a night's figures, in minutes. One that is undefined is NaN.
type Sleep struct {
	TRT, TST, WASO                         float64
	Latency, PersistentLatency, REMLatency float64
	InStage                                [6]float64 // by annotations.Stage, up to R; an epoch across the lights counts in part
	InN                                    float64
}

// Measure returns the figures of a period.
func Measure(stages annotations.Hypnogram, period recording.Span) Sleep {
	nan := math.NaN()
	s := Sleep{TRT: nan, TST: nan, WASO: nan, Latency: nan, PersistentLatency: nan, REMLatency: nan}
	if period.Length() > 0 {
		s.TRT = period.Length().Minutes()
	}
	if len(stages.Stages) == 0 {
		s.InStage = [6]float64{nan, nan, nan, nan, nan, nan}
		return s
	}
	s.TST = 0
	var unbroken time.Duration
	for i, stage := range stages.Stages {
		epoch := stages.EpochSpan(i).Intersect(period)
		if epoch.Length() == 0 {
			continue
		}
		minutes := epoch.Length().Minutes()
		since := (epoch.Start - period.Start).Minutes()
		if stage == annotations.NREM {
			s.InN += minutes
		} else {
			s.InStage[stage] += minutes
		}
		if !stage.Asleep() {
			unbroken = 0
			if stage == annotations.Wake {
				s.WASO += minutes // NaN until sleep has begun
			}
			continue
		}
		s.TST += minutes
		if math.IsNaN(s.Latency) {
			s.Latency, s.WASO = since, 0
		}
		if stage == annotations.REM && math.IsNaN(s.REMLatency) {
			s.REMLatency = since - s.Latency
		}
		unbroken += epoch.Length()
		if unbroken >= 10*time.Minute && math.IsNaN(s.PersistentLatency) {
			s.PersistentLatency = (epoch.End - unbroken - period.Start).Minutes()
		}
	}
	return s
}
