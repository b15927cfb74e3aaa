package made

import (
	"math"
	"slices"
)

// Events are breathing events at even intervals. All times are in seconds.
type Events struct {
	Seconds       int // of the whole recording
	First, Every  int
	Length, Count int
}

// At returns the time since the latest event began, or −1 before the first and after the last one's interval.
func (e Events) At(t float64) float64 {
	if t < float64(e.First) || t >= float64(e.First+e.Count*e.Every) {
		return -1
	}
	return math.Mod(t-float64(e.First), float64(e.Every))
}

// Breaths returns 15 breaths a minute, of which a share is left during the events.
func (e Events) Breaths(label string, left float64) Channel {
	const rate = 16
	c := Channel{Label: label, Unit: "mbar", Rate: rate, Range: 2, X: make([]float64, e.Seconds*rate)}
	for i := range c.X {
		t := float64(i) / rate
		c.X[i] = math.Sin(math.Pi * t / 2)
		if since := e.At(t); since >= 0 && since < float64(e.Length) {
			c.X[i] *= left
		}
	}
	return c
}

// SpO2 returns 96%, which falls by some points towards the end of each event and is back 20 s after it.
func (e Events) SpO2(fall float64) Channel {
	c := Channel{Label: "SpO2", Unit: "%", Rate: 1, Range: 128, X: make([]float64, e.Seconds)}
	for i := range c.X {
		c.X[i] = 96
		if since := e.At(float64(i)); since >= 0 {
			afterEnd := since - float64(e.Length)
			c.X[i] -= math.Round(fall * max(0, min(1, (afterEnd+5)/13, (19-afterEnd)/8)))
		}
	}
	return c
}

// Lost returns a channel that is flat between two seconds.
func (c Channel) Lost(from, to int) Channel {
	c.X = slices.Clone(c.X)
	clear(c.X[from*c.Rate : min(len(c.X), to*c.Rate)])
	return c
}
