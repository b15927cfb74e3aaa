package arousal

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/internal/i18n"
	"huso/internal/simd"
	"huso/recording"
)

// Step is the time between two values of a Night.
const Step = time.Second / 2

// The EEG's bands, in Hz.
const (
	delta = iota
	theta
	alpha
	sigma
	beta
)

var eegBands = [][2]float64{delta: {0.7, 4}, theta: {4, 7.5}, alpha: {8, 11.5}, sigma: {12, 15}, beta: {17, 30}}

// powers returns the power in each band at each Step; NaN where the signal is dead.
var chinBands = [][2]float64{{10, 45}}

// powers returns, for each signal, the power in each of its bands at each Step; NaN where it is dead.
// The first eegs are EEG signals, and any other is a chin.
func powers(ctx context.Context, signals []recording.Signal, eegs int) ([][][]float32, error) {
	all := make([][][]float32, len(signals))
	rates := make([]float64, len(signals))
	bands := make([][][2]float64, len(signals))
	for k, s := range signals {
		rates[k], bands[k] = min(s.Rate, 128), eegBands
		if k >= eegs {
			rates[k], bands[k] = min(s.Rate, 256), chinBands
		}
		for range bands[k] {
			all[k] = append(all[k], slices.Repeat([]float32{float32(math.NaN())}, int(s.Duration/Step)))
		}
	}
	plan := analysis.Plan{Length: 5 * time.Minute, Margin: 3 * time.Second}
	_, err := analysis.BlocksOfEach(ctx, signals, plan, rates, func(x *[]float64, k int, b analysis.Block) (done struct{}) {
		steps := stepsIn(b)
		for j, band := range bands[k] {
			*x = append((*x)[:0], b.X...)
			filter.NarrowBand(4, band[0], min(band[1], 0.47*b.Rate), b.Rate).Forward(*x)
			for _, step := range steps {
				part := (*x)[step.from:step.to]
				all[k][j][step.number] = float32(simd.Dot(part, part) / float64(len(part)))
			}
		}
		return done
	})
	return all, err
}

// stepSamples are the samples of a block that one Step is measured on.
type stepSamples struct{ number, from, to int }

func stepsIn(b analysis.Block) (steps []stepSamples) {
	const delay = Step / 4 // of the filters
	for i := int((b.Core.Start + Step - 1) / Step); time.Duration(i+1)*Step <= b.Core.End; i++ {
		span := recording.Span{Start: time.Duration(i)*Step + delay, End: time.Duration(i+1)*Step + delay}
		if from, to := b.Index(span.Start), b.Index(span.End); from < to && !analysis.Touches(b.Dead, span.Widen(time.Second)) {
			steps = append(steps, stepSamples{i, from, to})
		}
	}
	return steps
}

// riser follows one band through the night, a step after another.
type riser struct {
	power []float32
	level float64
	past  []float64
}

// at returns the log of a power over the median of the 25 s that end 5 s before it.
func (r *riser) at(i int) float64 {
	const from, to, every, fewest = 60, 10, 4, 16 // steps
	if i%every == 0 {
		r.past, r.level = r.past[:0], math.NaN()
		for _, p := range r.power[max(0, i-from):max(0, i-to)] {
			if !math.IsNaN(float64(p)) {
				r.past = append(r.past, float64(p))
			}
		}
		if len(r.past) >= fewest {
			r.level = series.QuantileInPlace(r.past, 0.5)
		}
	}
	return math.Log((float64(r.power[i]) + 1e-30) / (r.level + 1e-30))
}

func rise(power []float32) []float64 {
	rises := make([]float64, len(power))
	r := riser{power: power}
	for i := range rises {
		rises[i] = r.at(i)
	}
	return rises
}

// held returns, around each step, the mean without the highest value: what lasts, and not a spike.
func held(x []float64, half int) []float64 {
	out := make([]float64, len(x))
	for i := range x {
		window := x[max(0, i-half):min(len(x), i+half+1)]
		out[i] = (floats.Sum(window) - slices.Max(window)) / float64(max(1, len(window)-1))
	}
	return out
}

// How much each sign weighs beside a rise over 16 Hz, and the most that counts of it.
const (
	alphaWeight             = 0.5
	deltaPenalty            = 0.6
	chinWeight, chinLimit   = 0.5, 1.5
	heartWeight, heartLimit = 3, 0.2
)

// shiftOf weighs one EEG's bands. A rise that the sigma band leads is a spindle's, and one that delta leads is a slow wave's.
func shiftOf(bands [][]float32) []float64 {
	risers := make([]riser, len(bands))
	rises := make([]float64, len(bands))
	for k := range bands {
		risers[k].power = bands[k]
	}
	const sigmaLeak = 0.1
	shift := make([]float64, len(bands[0]))
	for i := range shift {
		for k := range risers {
			rises[k] = risers[k].at(i)
		}
		fast, rhythm := rises[beta], rises[alpha]
		if bands[sigma][i] > bands[alpha][i] && rises[sigma] > rhythm {
			rhythm = min(rhythm, 0)
		}
		if sigmaLeak*bands[sigma][i] > bands[beta][i] && rises[sigma] > fast {
			fast = min(fast, 0)
		}
		slow := max(0, rises[delta])
		rhythm = max(rhythm-deltaPenalty*slow, rises[theta]-slow-1)
		shift[i] = max(fast+alphaWeight*max(0, rhythm), 0.7*rhythm)
	}
	return shift
}

// Measure reads some EEG signals, a chin EMG if it is not nil, and the heart's beats if there are any.
func Measure(ctx context.Context, eeg []recording.Signal, chin *recording.Signal, beats []time.Duration) (Night, error) {
	for _, s := range eeg {
		if err := analysis.NeedRate(s, 50, i18n.Later("arousals")); err != nil {
			return Night{}, err
		}
	}
	signals := slices.Clone(eeg)
	if chin != nil {
		signals = append(signals, *chin)
	}
	bands, err := powers(analysis.Part(ctx, 0, 2), signals, len(eeg))
	if err != nil {
		return Night{}, err
	}
	shifts, err := analysis.Each(
		analysis.Part(ctx, 1, 2),
		len(eeg),
		func(_ context.Context, k int) ([]float64, error) { return shiftOf(bands[k]), nil },
	)
	if err != nil {
		return Night{}, err
	}
	shift := meanOfKnown(shifts)
	n := Night{Shift: held(shift, 3), sharp: held(shift, 1)}
	n.Evidence = slices.Clone(n.Shift)
	if chin != nil {
		n.Chin = rise(bands[len(eeg)][0])
		n.add(held(n.Chin, 3), chinWeight, chinLimit)
	}
	n.add(quickening(beats, len(shift)), heartWeight, heartLimit)
	return n, nil
}

// add lets a sign that often comes with an arousal weigh in, up to a limit: it is never enough by itself.
func (n *Night) add(sign []float64, weight, limit float64) {
	for i, v := range sign {
		if v > 0 {
			n.Evidence[i] += weight * min(v, limit)
		}
	}
}

func meanOfKnown(lists [][]float64) []float64 {
	mean := make([]float64, len(lists[0]))
	for i := range mean {
		count := 0.0
		for _, list := range lists {
			if !math.IsNaN(list[i]) {
				mean[i], count = mean[i]+list[i], count+1
			}
		}
		mean[i] /= count
	}
	return mean
}

// quickening returns the log of the heart's rate 2 to 8 s after each step, over that in the 10 s before.
func quickening(beats []time.Duration, steps int) []float64 {
	if len(beats) == 0 {
		return nil
	}
	rateIn := func(from, to time.Duration) float64 {
		first, _ := slices.BinarySearch(beats, from)
		end, _ := slices.BinarySearch(beats, to)
		if end-first < 3 {
			return math.NaN()
		}
		return float64(end-1-first) / (beats[end-1] - beats[first]).Seconds()
	}
	ratios := make([]float64, steps)
	for i := range ratios {
		t := time.Duration(i) * Step
		ratios[i] = math.Log(rateIn(t+2*time.Second, t+8*time.Second) / rateIn(t-12*time.Second, t-2*time.Second))
	}
	return ratios
}
