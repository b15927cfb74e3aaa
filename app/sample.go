package app

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"huso/annotations"
	"huso/annotations/formats"
)

// GalleryTypes are those that can be judged from a few seconds of one channel.
var GalleryTypes = []annotations.Type{annotations.Spindle, annotations.KComplex, annotations.LegMovement}

// SampleSize is two screens of the gallery. It puts a precision within about 0.13 either way.
const SampleSize = 48

// Samples has, for each type, the IDs of some of a detector's marks in the order in which they were drawn by lot.
type Samples map[annotations.Type][]int64

const samplesKey = "samples/" // before a scorer

// Sample returns the current scorer's sample of a type. Unless one stands whole, it is drawn now from the
// detector's marks that the pass lists, decided or not: leaving the decided ones out would bias it.
func (s *Study) Sample(t annotations.Type) []int64 {
	key := samplesKey + s.Scoring.Scorer
	samples := maps.Collect(maps.All(setting[Samples](s, key)))
	if ids := samples[t]; len(ids) > 0 && !slices.ContainsFunc(ids, func(id int64) bool { return s.Scoring.Mark(id) == nil }) {
		return ids
	}
	review := Review{Type: t}
	if t == annotations.Spindle {
		review = WavesPass.UsualReview()
	}
	var l Listing
	s.Relist(&l, review, Display{})
	var ids []int64
	for _, m := range s.RowsOf(l, Display{}).Rows {
		if m.Origin.Detector != "" {
			ids = append(ids, m.ID)
		}
	}
	rand.Shuffle(len(ids), func(i, k int) { ids[i], ids[k] = ids[k], ids[i] })
	samples[t] = ids[:min(len(ids), SampleSize)]
	setSetting(s, key, Samples(samples))
	return samples[t]
}

// Sampled is what a person made of a random sample.
type Sampled struct{ Decided, Confirmed int }

// SampledIn counts a scoring's sample of a type up to the first mark that is undecided, since only so far is it random.
func SampledIn(file formats.File, t annotations.Type) (s Sampled) {
	ids := decoded[Samples](file.Settings[samplesKey+file.Scorer])[t]
	states := map[int64]annotations.State{}
	for _, marks := range [][]annotations.Mark{file.Marks, file.LeftOut} {
		for i := 0; i < len(marks) && len(ids) > 0; i++ {
			states[marks[i].ID] = marks[i].State
		}
	}
	for _, id := range ids {
		if states[id] == "" || states[id] == annotations.Candidate {
			break
		}
		s.Decided++
		if states[id].Confirmed() {
			s.Confirmed++
		}
	}
	return s
}

// Precision returns the share that was confirmed, and Wilson's 95% interval. They are NaN for no decision.
func (s Sampled) Precision() (share, low, high float64) {
	const z = 1.959964
	n := float64(s.Decided)
	share = float64(s.Confirmed) / n
	centre := (share + z*z/(2*n)) / (1 + z*z/n)
	reach := z * math.Sqrt(share*(1-share)/n+z*z/(4*n*n)) / (1 + z*z/n)
	return share, max(0, centre-reach), min(1, centre+reach)
}
