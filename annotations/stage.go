package annotations

import (
	"slices"
	"time"

	"huso/recording"
)

// Stage is a sleep stage. The zero value is an unscored epoch.
type Stage uint8

// The stages.
const (
	Unscored Stage = iota
	Wake
	N1
	N2
	N3
	REM
	// NREM is stage N: sleep that is not R, and whose depth is not known.
	NREM
)

// DefaultEpoch is the length of an epoch unless a study says otherwise.
const DefaultEpoch = 30 * time.Second

// Stages lists the five that an adult's night is scored in. StageTypes has their mark types, and then stage N's.
var (
	Stages     = []Stage{Wake, N1, N2, N3, REM}
	StageTypes = []Type{"stage_W", "stage_N1", "stage_N2", "stage_N3", "stage_R", "stage_N"}
	// SleepStages lists every stage that is sleep.
	SleepStages = []Stage{N1, N2, N3, REM, NREM}
)

func (s Stage) String() string { return [...]string{"?", "W", "N1", "N2", "N3", "R", "N"}[s] }

// Index returns a scored stage's place in StageTypes, and −1 for Unscored.
func (s Stage) Index() int { return int(s) - 1 }

// Type returns the mark type of a scored stage.
func (s Stage) Type() Type { return StageTypes[s.Index()] }

// DrawnAs returns the stage whose row and colour this one takes: its own, or N2's for stage N.
func (s Stage) DrawnAs() Stage {
	if s == NREM {
		return N2
	}
	return s
}

// Asleep reports whether the stage is any kind of sleep.
func (s Stage) Asleep() bool { return s > Wake }

// Stage returns the stage that the type stands for, or Unscored for an event.
func (t Type) Stage() Stage { return Stage(slices.Index(StageTypes, t) + 1) }

// IsStage reports whether marks of this type are epochs.
func (t Type) IsStage() bool { return t.Stage() != Unscored }

// StageSet is some of the stages.
type StageSet uint8

// SetOf returns the set of these stages.
func SetOf(stages ...Stage) (set StageSet) {
	for _, s := range stages {
		set |= 1 << s
	}
	return set
}

// Has reports whether a stage is in the set.
func (set StageSet) Has(s Stage) bool { return set&SetOf(s) != 0 }

// Hypnogram is one stage an epoch.
type Hypnogram struct {
	Start  time.Duration // of the first epoch
	Epoch  time.Duration
	Stages []Stage
}

// NewHypnogram lays stage marks on the grid of the first of them. A person's
// stage takes precedence over a suggested one.
func NewHypnogram(marks []Mark) Hypnogram {
	h := Hypnogram{Epoch: DefaultEpoch}
	var stages []*Mark
	lengths := map[time.Duration]int{}
	for i := range marks {
		m := &marks[i]
		if m.Type.IsStage() && m.State != Rejected && m.Duration > 0 {
			stages = append(stages, m)
			lengths[m.Duration]++
			if lengths[m.Duration] > lengths[h.Epoch] {
				h.Epoch = m.Duration
			}
		}
	}
	if len(stages) == 0 {
		return h
	}
	h.Epoch = max(h.Epoch, time.Second)
	h.Start = slices.MinFunc(stages, storedOrder).Onset
	for _, confirmed := range []bool{false, true} {
		for _, m := range stages {
			if m.State.Confirmed() != confirmed {
				continue
			}
			// An epoch takes the stage at its middle; a short last epoch still counts.
			first := int((m.Onset - h.Start + h.Epoch/2) / h.Epoch)
			end := max(first+1, int((m.Onset+m.Duration-h.Start+h.Epoch/2)/h.Epoch))
			if end > len(h.Stages) {
				h.Stages = append(h.Stages, make([]Stage, end-len(h.Stages))...)
			}
			for i := first; i < end; i++ {
				h.Stages[i] = m.Type.Stage()
			}
		}
	}
	return h
}

// At returns the stage at an instant.
func (h Hypnogram) At(t time.Duration) Stage {
	if t < h.Start || t >= h.Span().End {
		return Unscored
	}
	return h.Stages[(t-h.Start)/h.Epoch]
}

// Span returns the time from the first scored epoch to the end of the last.
func (h Hypnogram) Span() recording.Span {
	return recording.Span{Start: h.Start, End: h.Start + time.Duration(len(h.Stages))*h.Epoch}
}

// EpochSpan returns the bounds of epoch i.
func (h Hypnogram) EpochSpan(i int) recording.Span {
	start := h.Start + time.Duration(i)*h.Epoch
	return recording.Span{Start: start, End: start + h.Epoch}
}

// TimeIn returns the runs of epochs in a stage, sorted and disjoint.
func (h Hypnogram) TimeIn(stage Stage) (runs []recording.Span) {
	for i, scored := range h.Stages {
		switch {
		case scored != stage:
		case i > 0 && h.Stages[i-1] == stage:
			runs[len(runs)-1].End = h.EpochSpan(i).End
		default:
			runs = append(runs, h.EpochSpan(i))
		}
	}
	return runs
}
