package count

import (
	"time"

	"huso/annotations"
	"huso/app/internal/number"
	"huso/recording"
)

// Landmarks are where the figures lie that come from single moments of a night. A value may be reached several times.
type Landmarks struct {
	LightsOff, LightsOn       []Place
	SleepOnset, FirstREM      []Place
	LowestSpO2, HighestCO2    []Place
	LowestHeart, HighestHeart []Place
	// Longest has the longest counted breathing event of each kind, and the longest pause of the heart.
	Longest map[annotations.Type][]Place
}

// Landmarks looks in the time and among the marks that the figures were counted from.
func (s Summary) Landmarks() Landmarks {
	n := s.night
	l := Landmarks{
		LightsOff:  instant(s.Sleep.LightsOff),
		LightsOn:   instant(s.Sleep.LightsOn),
		SleepOnset: firstOf(n.timeIn(annotations.SleepStages...)),
		FirstREM:   firstOf(n.timeIn(annotations.REM)),
		LowestSpO2: whereItIs(s.Oxygen.Lowest, n.saturation, s.Ledger.Oxygen.books.counted()),
		Longest:    map[annotations.Type][]Place{annotations.Asystole: longestOf(n.inBase(annotations.Asystole))},
	}
	for _, kind := range EventKinds {
		l.Longest[kind] = longestOf(annotations.OfTypes(s.Breathing.events.marks, kind))
	}
	if n.signals != nil {
		l.HighestCO2 = whereItIs(s.CO2.Highest, n.signals.further.co2, n.withoutArtifacts(n.base, recording.CO2))
		l.LowestHeart = whereItIs(s.Heart.Lowest, n.signals.heartRate, n.base)
		l.HighestHeart = whereItIs(s.Heart.Highest, n.signals.heartRate, n.base)
	}
	return l
}

func instant(seconds number.Figure) []Place {
	if !seconds.Known() {
		return nil
	}
	return firstOf([]recording.Span{{Start: recording.Seconds(float64(seconds))}})
}

// firstOf returns the instant at which the first span starts.
func firstOf(spans []recording.Span) []Place {
	if len(spans) == 0 {
		return nil
	}
	return []Place{{Span: recording.Span{Start: spans[0].Start, End: spans[0].Start}}}
}

func longestOf(marks []annotations.Mark) (places []Place) {
	var longest time.Duration
	for _, m := range marks {
		longest = max(longest, m.Duration)
	}
	for _, m := range marks {
		if m.Duration == longest {
			places = append(places, Place{m.Span(), m.ID})
		}
	}
	return places
}

// whereItIs returns the runs of seconds, within some spans, in which a value a second equals a figure.
func whereItIs(figure number.Figure, perSecond []float64, spans []recording.Span) (places []Place) {
	for i := range secondsIn(spans, len(perSecond)) {
		if perSecond[i] == float64(figure) {
			second := recording.Span{Start: time.Duration(i) * time.Second, End: time.Duration(i+1) * time.Second}
			if last := len(places) - 1; last >= 0 && places[last].End == second.Start {
				places[last].End = second.End
			} else {
				places = append(places, Place{Span: second})
			}
		}
	}
	return places
}
