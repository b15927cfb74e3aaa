package app

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/analysis/breathing"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/recording"
)

// Trials returns those of an MSLT or an MWT, and none for any other study.
func (s *Study) Trials() []rules.Trial {
	if _, has := s.Protocol().Kind.Naps(); !has {
		return nil
	}
	stages := annotations.NewHypnogram(annotations.Filter{ReviewedOnly: true}.Apply(s.Scoring.All(annotations.StageTypes...)))
	return rules.Trials(s.Scoring.All(annotations.LightsOff, annotations.LightsOn), stages)
}

// JoinTrials lays the scorings of one trial each on one clock. Those that do not say when they start follow 2 h apart, in their order.
func JoinTrials(files []formats.File) formats.File {
	const apart, epoch = 2 * time.Hour, annotations.DefaultEpoch
	starts := map[time.Time]bool{{}: true}
	for _, file := range files {
		starts[file.Start] = true
	}
	dated := len(starts) == len(files)+1
	if dated {
		files = slices.SortedFunc(slices.Values(files), func(a, b formats.File) int { return a.Start.Compare(b.Start) })
	}
	joined := formats.File{Start: files[0].Start}
	for i, file := range files {
		stages := annotations.NewHypnogram(file.Marks)
		shift := time.Duration(i) * apart
		if dated {
			shift = file.Start.Sub(joined.Start)
		}
		shift = (shift + stages.Start).Round(cmp.Or(stages.Epoch, epoch)) - stages.Start // one grid for all
		marks := slices.Clone(file.Marks)
		if len(annotations.OfTypes(marks, annotations.LightsOff)) == 0 {
			marks = append(marks, annotations.Mark{Type: annotations.LightsOff, Onset: stages.Start, State: annotations.Manual})
		}
		if len(annotations.OfTypes(marks, annotations.LightsOn)) == 0 {
			marks = append(marks, annotations.Mark{Type: annotations.LightsOn, Onset: stages.Span().End, State: annotations.Manual})
		}
		for _, m := range marks {
			m.Onset += shift
			joined.Marks = append(joined.Marks, m)
		}
		joined.Synthetic = joined.Synthetic || file.Synthetic
	}
	slices.SortStableFunc(joined.Marks, annotations.ByOnset)
	return joined
}

// PressureSteps returns a person's pressures, each until the next, and before the first of them the channel's. A pressure of 0 is none.
func PressureSteps(marks []annotations.Mark, sensed []breathing.Step, end time.Duration) (steps []breathing.Step) {
	marks = annotations.OfTypes(marks, annotations.PAPPressure)
	for _, step := range sensed {
		if len(marks) > 0 {
			step.End = min(step.End, marks[0].Onset)
		}
		if step.End > step.Start {
			steps = append(steps, step)
		}
	}
	for i, m := range marks {
		step := breathing.Step{
			Span:     recording.Span{Start: m.Onset, End: end},
			Pressure: breathing.Pressure{Upper: m.Amplitude.Value, Lower: m.Nadir.Value},
		}
		if i+1 < len(marks) {
			step.End = marks[i+1].Onset
		}
		if step.Upper > 0 && step.End > step.Start {
			steps = append(steps, step)
		}
	}
	return steps
}

// ParsePressure reads cmH2O such as 8 or 12/8. 0 is for no pressure.
func ParsePressure(text string) (p breathing.Pressure, err error) {
	upper, lower, isPair := strings.Cut(strings.ReplaceAll(strings.ReplaceAll(text, ",", "."), " ", ""), "/")
	if p.Upper, err = strconv.ParseFloat(upper, 64); err == nil && isPair {
		p.Lower, err = strconv.ParseFloat(lower, 64)
	}
	if err != nil || !(p.Upper >= 0 && p.Upper <= 35) || isPair && !(p.Lower > 0 && p.Lower < p.Upper) {
		return p, fmt.Errorf("%q is not a pressure: give cmH2O up to 35, such as 8, or 12/8 for a pair", text)
	}
	return p, nil
}

// ChinForAtonia returns the first chin EMG that is in µV and fast enough for the REM atonia index.
func ChinForAtonia(r *recording.Recording) (recording.Signal, bool) {
	for _, chin := range r.WithRole(recording.Chin) {
		if chin.Calibrated && chin.Rate >= 100 {
			return chin, true
		}
	}
	return recording.Signal{}, false
}
