package breathing

import (
	"sort"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// reras returns the runs of flattened or ever harder breaths, of 10 s or more, that end in an arousal and are no other event.
func (n Night) reras(others []recording.Span, o Options) (events []Event) {
	usual := map[*Track][2]float64{}
	for _, arousal := range n.Arousals {
		before := recording.Span{Start: arousal.Start - shortest, End: arousal.Start}
		t := Best(n.ForHypopneas, before)
		if t == nil {
			continue
		}
		if _, known := usual[t]; !known {
			usual[t] = t.usualFlatness()
		}
		start := arousal.Start
		if t.Sensor != recording.Thermal && !t.standsIn { // a thermal sensor is too slow to show it
			start = t.flattenedSince(arousal.Start, usual[t])
		}
		for _, belt := range n.Belts {
			if !analysis.Touches(belt.Lost, before) && t.Share(before) < 1.1 { // or the sleeper just breathes more
				start = min(start, belt.risingSince(arousal.Start))
			}
		}
		span := recording.Span{Start: start, End: arousal.Start}
		if span.Length() >= t.shortestBefore(t.lastBreathBy(start)+1, nil, o) &&
			!analysis.Touches(others, recording.Span{Start: start, End: ArousalWindow(span).End}) {
			found := analysis.Event{Span: span, Confidence: 0.4 + 0.3*arousal.Confidence}
			events = append(events, Event{Event: found, Kind: RERA, Sensor: t.Name, Aroused: true})
		}
	}
	return events
}

// flatness is the share of a breath's time that lies in the top sixth of its swing, and the same for the bottom sixth,
// since a recording does not say which way is in. A sine has 0.27.
func (t *Track) flatness(b breath) (shares [2]float64) {
	x := t.X[b.from:b.to]
	lo, hi := series.Range(x)
	for _, v := range x {
		if v > hi-(hi-lo)/6 {
			shares[0] += 1 / float64(len(x))
		} else if v < lo+(hi-lo)/6 {
			shares[1] += 1 / float64(len(x))
		}
	}
	return shares
}

func (t *Track) usualFlatness() (usual [2]float64) {
	const most = 2000
	var shares [2][]float64
	for k := 0; k < len(t.breaths); k += len(t.breaths)/most + 1 {
		for side, share := range t.flatness(t.breaths[k]) {
			shares[side] = append(shares[side], share)
		}
	}
	return [2]float64{series.Median(shares[0]), series.Median(shares[1])}
}

// lastBreathBy returns the breath that ends last before an instant, or −1.
func (t *Track) lastBreathBy(end time.Duration) int {
	const slack = time.Second // an arousal starts within the last breath
	return sort.Search(len(t.breaths), func(k int) bool { return t.breaths[k].to > indexOf(end+slack) }) - 1
}

func (t *Track) flattenedSince(end time.Duration, usual [2]float64) time.Duration {
	const leastFlatness, leastRise = 0.33, 0.07
	start := end
	for side := range usual {
		for k := t.lastBreathBy(end); k >= 0 && spanOf(t.breaths[k].from, indexOf(end)).Length() < longest; k-- {
			if t.flatness(t.breaths[k])[side] < max(leastFlatness, usual[side]+leastRise) {
				break
			}
			start = min(start, spanOf(t.breaths[k].from, 0).Start)
		}
	}
	return start
}

// risingSince returns when a belt's breaths began to grow, if each is larger than the last and they gain a half in all.
func (t *Track) risingSince(end time.Duration) time.Duration {
	const leastGain, fewestSteps = 1.5, 3
	last := t.lastBreathBy(end)
	first := last
	for first > 0 && t.breaths[first-1].size < 0.98*t.breaths[first].size && t.breaths[first-1].to == t.breaths[first].from {
		first--
	}
	if last-first < fewestSteps || t.breaths[last].size < leastGain*t.breaths[first].size {
		return end
	}
	return spanOf(t.breaths[first].from, 0).Start
}
