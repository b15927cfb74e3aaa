package recording

import (
	"fmt"
	"math"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"
)

// Signal is a channel or a derivation, ready to analyse or draw. Voltages are in µV.
type Signal struct {
	Name       string
	Unit       string
	Calibrated bool    // the values are µV
	PerUnit    float64 // the signal's value for one unit of the file
	Rate       float64
	Role       Role
	Sensor     FlowSensor // of a flow channel
	Unplaced   bool       // as in Channel
	Inverted   bool       // by a correction
	Duration   time.Duration
	Runs       []Span
	// Beats is set, in place of samples, for an ECG that is known only by its beats.
	Beats []time.Duration
	// Read fills dst from sample first on, with NaN where there is no sample.
	Read func(dst []float64, first int64) error
}

// FromSamples wraps values in µV that are already in memory.
func FromSamples(name string, role Role, rate float64, samples []float64) Signal {
	duration := Time(int64(len(samples)), rate)
	return Signal{
		Name: name, Unit: "µV", Calibrated: true, PerUnit: 1, Rate: rate, Role: role,
		Duration: duration, Runs: []Span{{0, duration}},
		Read: func(dst []float64, first int64) error {
			fillMissing(dst)
			if lo := max(first, 0); lo < int64(len(samples)) && lo-first < int64(len(dst)) {
				copy(dst[lo-first:], samples[lo:])
			}
			return nil
		},
	}
}

// Samples returns the values in span, reusing dst, and the index of the first.
func (s Signal) Samples(dst []float64, span Span) ([]float64, int64, error) {
	first := Index(span.Start, s.Rate)
	count := int(max(0, Index(span.End, s.Rate)-first))
	if cap(dst) < count {
		dst = make([]float64, count)
	}
	return dst[:count], first, s.Read(dst[:count], first)
}

// RunAt returns the unbroken stretch that holds t.
func (s Signal) RunAt(t time.Duration) (Span, bool) {
	for _, run := range s.Runs {
		if run.Contains(t) {
			return run, true
		}
	}
	return Span{}, false
}

var parts = sync.Pool{New: func() any { return new([4096]float64) }}

// term is one channel's part in a derivation.
type term struct {
	channel int
	weight  float64
}

// Channel returns stored channel i as a signal.
func (r *Recording) Channel(i int) Signal {
	s, _ := r.combine(r.Name(i), []term{{i, 1}}) // one term cannot disagree with itself
	return s
}

// Name returns the label of channel i, or #N where the label would not find it.
func (r *Recording) Name(i int) string {
	for k, c := range r.Channels {
		if c.Label == r.Channels[i].Label && c.Label != "" {
			if k == i {
				return c.Label
			}
			break
		}
	}
	return fmt.Sprintf("#%d", i+1)
}

func (r *Recording) combine(name string, terms []term) (Signal, error) {
	lead := r.Channels[terms[0].channel]
	s := Signal{Name: name, Unit: lead.Unit, Rate: lead.Rate, Role: lead.Role, Duration: r.Duration, Runs: r.Runs, Beats: r.beats}
	s.PerUnit, s.Calibrated = Microvolts(lead.Unit)
	if s.Calibrated {
		s.Unit = "µV"
	}
	if s.Role == Flow {
		s.Sensor = SensorOf(lead.Label, lead.Transducer)
	}
	s.Unplaced = lead.Unplaced
	for i, t := range terms {
		c := r.Channels[t.channel]
		scale, calibrated := Microvolts(c.Unit)
		if math.Abs(c.Rate-lead.Rate) > 1e-9 {
			return s, fmt.Errorf("cannot derive %s: %q is at %g Hz and %q at %g Hz", name, lead.Label, lead.Rate, c.Label, c.Rate)
		}
		if calibrated != s.Calibrated || !calibrated && c.Unit != lead.Unit {
			return s, fmt.Errorf("cannot derive %s: %q is in %q and %q in %q", name, lead.Label, lead.Unit, c.Label, c.Unit)
		}
		terms[i].weight *= scale
		if own := r.Name(t.channel); r.inverted[own] != (name != own && r.inverted[name]) {
			terms[i].weight *= -1
			s.Inverted = true
		}
	}
	if gain := r.toPercent[terms[0].channel]; len(terms) == 1 && gain != 0 && (gain != 1 || s.Calibrated) {
		s.Unit, s.PerUnit, s.Calibrated, terms[0].weight = "%", gain, false, gain
	}
	s.Read = func(dst []float64, first int64) error {
		if err := r.Read(dst, terms[0].channel, first); err != nil {
			return err
		}
		if weight := terms[0].weight; weight != 1 {
			floats.Scale(weight, dst)
		}
		part := parts.Get().(*[4096]float64)
		defer parts.Put(part)
		for _, t := range terms[1:] {
			for at := 0; at < len(dst); at += len(part) {
				piece := dst[at:min(len(dst), at+len(part))]
				values := part[:len(piece)]
				if err := r.Read(values, t.channel, first+int64(at)); err != nil {
					return err
				}
				floats.AddScaled(piece, t.weight, values)
			}
		}
		return nil
	}
	return s, nil
}
