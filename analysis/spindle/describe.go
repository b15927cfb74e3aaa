package spindle

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/emd"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/pursuit"
	"huso/analysis/dsp/series"
	"huso/recording"
)

// MorletFeatures names the eight features, in order.
var MorletFeatures = []string{"zones", "frequency_mean", "frequency_sd", "amplitude_mean", "amplitude_sd", "e1", "e2", "atoms_mean"}

// FurtherFeatures names those that the source suggests, and the candidate's duration. They follow the eight in a model.
var FurtherFeatures = []string{"zone_coverage", "cycle_disorder", "joined_zone_s", "log_duration", "sigma_share"}

// LongestFit is the longest stretch that is described.
const LongestFit = 30 * time.Second

// Zone is a run of sigma cycles and its fit.
type Zone struct {
	recording.Span
	pursuit.Fit
	Frequency float64 // its cycles' median, which its dictionary is centred on
}

// Description is a stretch of EEG as the Morlet method sees it.
type Description struct {
	Span     recording.Span
	Block    analysis.Block // the signal in µV, with its margins
	Modes    [][]float64
	Mode     int     // the one with most power in the sigma band
	Cycles   []Cycle // of that mode, within the span
	Zones    []Zone
	TooShort []recording.Span // runs of sigma cycles under the shortest zone
	Features []float64        // nil if there is no zone
	Further  []float64        // likewise
}

// Describer holds the work space of descriptions: one is valid until the next. Its zero value is ready to use.
type Describer struct {
	// KeepSteps records each zone's fit after every atom.
	KeepSteps bool

	reader  analysis.Reader
	emd     emd.Decomposer
	pursuer pursuit.Pursuer
	scratch []float64
}

// Describe decomposes a stretch, finds its zones and fits each. The signal is multiplied by gain first.
func (w *Describer) Describe(s recording.Signal, span recording.Span, gain float64, o MorletOptions) (Description, error) {
	if span.Length() > LongestFit {
		return Description{}, fmt.Errorf("a fit covers at most %s, and this stretch lasts %.1f s", LongestFit, span.Length().Seconds())
	}
	b, err := w.reader.Read(s, span, time.Second, MorletRate)
	if err != nil {
		return Description{}, err
	}
	if b.Core.Length() <= 0 {
		return Description{}, fmt.Errorf("there is no signal at %.1f s: it lies in a gap or outside the recording", span.Start.Seconds())
	}
	floats.Scale(gain, b.X)
	d := Description{Span: b.Core, Block: b}
	w.scratch = append(w.scratch[:0], b.X...)
	filter.LowPass(4, o.LowPass, b.Rate).ZeroPhase(w.scratch)
	d.Modes, _ = w.emd.Decompose(w.scratch, modeCount)
	from, to := b.Index(d.Span.Start), b.Index(d.Span.End)
	sigma := filter.NarrowBand(2, o.SigmaLow, o.SigmaHigh, b.Rate)
	most := 0.0
	for k, mode := range d.Modes {
		w.scratch = append(w.scratch[:0], mode...)
		sigma.ZeroPhase(w.scratch)
		if power := floats.Norm(w.scratch[from:to], 2); power > most {
			d.Mode, most = k, power
		}
	}
	d.Cycles = slices.DeleteFunc(appendCycles(nil, d.Modes[d.Mode], b.Rate), func(c Cycle) bool {
		middle := (c.From + c.To) / 2
		return middle < float64(from) || middle >= float64(to)
	})
	w.fitZones(&d, o)
	if d.Features != nil {
		d.Further = furtherFeatures(d)
	}
	return d, nil
}

func (w *Describer) fitZones(d *Description, o MorletOptions) {
	b, mode, cycles := d.Block, d.Modes[d.Mode], d.Cycles
	options := pursuit.Options{Error: o.StopError, MaxAtoms: 500, Orthogonal: o.Orthogonal > 0, KeepSteps: w.KeepSteps}
	for from, to := range series.Runs(len(cycles), func(i int) bool {
		strayBetweenSigma := i > 0 && i < len(cycles)-1 && o.inSigma(cycles[i-1]) && o.inSigma(cycles[i+1])
		return o.inSigma(cycles[i]) || strayBetweenSigma
	}) {
		span := b.Span(int(math.Round(cycles[from].From)), int(math.Round(cycles[to-1].To))+1).Intersect(d.Span)
		if span.Length().Seconds() < o.MinZone {
			d.TooShort = append(d.TooShort, span)
		} else if fit := w.pursuer.Fit(mode[b.Index(span.Start):b.Index(span.End)], medianOf(cycles[from:to], frequencyOf), b.Rate, options); len(fit.Atoms) > 0 {
			d.Zones = append(d.Zones, Zone{span, fit, medianOf(cycles[from:to], frequencyOf)})
		}
	}
	if len(d.Zones) == 0 {
		return
	}
	var frequencies, amplitudes, atoms []float64
	offset := b.Index(d.Span.Start)
	whole := mode[offset:b.Index(d.Span.End)]
	afterFirst := slices.Clone(whole)
	afterAll := slices.Clone(whole)
	for _, z := range d.Zones {
		frequencies = append(frequencies, z.Atoms[0].Frequency)
		amplitudes = append(amplitudes, math.Abs(z.Atoms[0].Amplitude))
		atoms = append(atoms, float64(len(z.Atoms)))
		floats.Sub(afterFirst[b.Index(z.Start)-offset:][:len(z.First)], z.First)
		floats.Sub(afterAll[b.Index(z.Start)-offset:][:len(z.Full)], z.Full)
	}
	frequency, frequencySD := series.MeanSD(frequencies)
	amplitude, amplitudeSD := series.MeanSD(amplitudes)
	norm := floats.Norm(whole, 2)
	d.Features = []float64{
		float64(len(d.Zones)), frequency, frequencySD, amplitude, amplitudeSD,
		floats.Norm(afterFirst, 2) / norm, floats.Norm(afterAll, 2) / norm, series.Mean(atoms),
	}
}
