package systems

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/recording"
)

// isResMed knows a ResMed event file by its checksum channel, which is read or left out with a warning, and its first note.
func isResMed(r *recording.Recording, notes []recording.Annotation) bool {
	const checksum = "Crc16"
	_, hasChecksum := r.Find(checksum)
	hasChecksum = hasChecksum ||
		slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, strconv.Quote(checksum)) })
	return hasChecksum && slices.ContainsFunc(notes, func(n recording.Annotation) bool { return n.Text == "Recording starts" })
}

// fromTheirEnds moves back events that were stamped when they had ended.
func fromTheirEnds(notes []recording.Annotation) []recording.Annotation {
	for i := range notes {
		notes[i].Onset -= notes[i].Duration
	}
	return notes
}

// EventChannels returns the channels that are named for a breathing event, as an ApneaLink keeps its scoring, with each one's type.
func EventChannels(r *recording.Recording) map[int]annotations.Type {
	const edfLabelBytes = 16
	types := map[int]annotations.Type{}
	for i, c := range r.Channels {
		endings := []string{""}
		if len(c.Label) >= edfLabelBytes-1 { // it may be cut short
			endings = append(endings, "e", "a", "ea", "oe", "noe", "nea")
		}
		for _, ending := range endings {
			if t := draft.TypeNamed(
				c.Label + ending,
			); c.Role == recording.Other && len(c.Label) > 4 &&
				(t.IsRespiratory() || t == annotations.Desaturation) {
				types[i] = cmp.Or(types[i], t)
			}
		}
	}
	return types
}

// eventsInChannels returns an event for each stretch in which such a channel is raised.
func eventsInChannels(r *recording.Recording) (notes []recording.Annotation, _ error) {
	types := EventChannels(r)
	for _, i := range slices.Sorted(maps.Keys(types)) {
		s := r.Channel(i)
		x, _, err := s.Samples(nil, recording.Span{End: r.Duration})
		if err != nil {
			return nil, err
		}
		for _, span := range raisedIn(x, s.Rate) {
			notes = append(notes, recording.Annotation{Onset: span.Start, Duration: span.Length(), Text: string(types[i])})
		}
	}
	return notes, nil
}

// raisedIn returns nothing for a signal that is no flag, since it does not rest on two levels.
func raisedIn(x []float64, rate float64) (spans []recording.Span) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range x {
		if !math.IsNaN(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	margin := (high - low) / 10
	if between := floats.Count(func(v float64) bool { return v > low+margin && v < high-margin }, x); 100*between > len(x) {
		return nil
	}
	for i, v := range x {
		switch {
		case !(v > (low+high)/2):
		case i > 0 && x[i-1] > (low+high)/2:
			spans[len(spans)-1].End = recording.Time(int64(i+1), rate)
		default:
			spans = append(spans, recording.Span{Start: recording.Time(int64(i), rate), End: recording.Time(int64(i+1), rate)})
		}
	}
	return spans
}
