package arousal

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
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

var chinBands = [][2]float64{{10, 45}}

// In steps: how far back a power is held against, and how often that level is renewed.
const lookBack, levelEvery = 60, 4

// risesOf returns, for each signal, what its powers say at each Step; NaN where it is dead.
// The first eegs are EEG signals, which give their shift. Any other is a chin, which gives its rise.
func risesOf(ctx context.Context, signals []recording.Signal, eegs int) ([][]float64, error) {
	all := make([][]float64, len(signals))
	rates := make([]float64, len(signals))
	for k, s := range signals {
		all[k] = slices.Repeat([]float64{math.NaN()}, int(s.Duration/Step))
		if rates[k] = min(s.Rate, 128); k >= eegs {
			rates[k] = min(s.Rate, 256)
		}
	}
	plan := analysis.Plan{Length: 10 * time.Minute, Margin: lookBack*Step + 6*time.Second}
	_, err := analysis.BlocksOfEach(ctx, signals, plan, rates, func(_ *struct{}, k int, b analysis.Block) (done struct{}) {
		own := int((b.Core.Start + Step - 1) / Step)
		first := max(0, own-own%levelEvery-lookBack)
		var rises []float64
		if k < eegs {
			rises = shiftOf(powersIn(b, first, eegBands))
		} else {
			rises = rise(powersIn(b, first, chinBands)[0])
		}
		if own-first < len(rises) {
			copy(all[k][own:], rises[own-first:])
		}
		return done
	})
	return all, err
}

// powersIn returns the power in some bands at each Step, from one in a block's margin to the end of its core.
func powersIn(b analysis.Block, first int, bands [][2]float64) (powers [][]float32) {
	steps := stepsIn(b, first)
	x := b.Copy()[:b.Index(b.Core.End+Step)] // the filters look only back
	for _, band := range bands {
		power := slices.Repeat([]float32{float32(math.NaN())}, max(0, int(b.Core.End/Step)-first))
		copy(x, b.X)
		filter.NarrowBand(4, band[0], min(band[1], 0.47*b.Rate), b.Rate).Forward(x)
		for _, step := range steps {
			part := x[step.from:step.to]
			power[step.number-first] = float32(simd.Dot(part, part) / float64(len(part)))
		}
		powers = append(powers, power)
	}
	return powers
}

// stepSamples are the samples of a block that one Step is measured on.
type stepSamples struct{ number, from, to int }

func stepsIn(b analysis.Block, first int) []stepSamples {
	steps := make([]stepSamples, 0, max(0, int(b.Core.End/Step)-first))
	const delay = Step / 4 // of the filters
	for i := max(first, int((b.Time(0)+Step-1)/Step)); time.Duration(i+1)*Step <= b.Core.End; i++ {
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
	past  []float32 // the known powers that the level is taken from, in rising order
}

// at returns the log of a power over the median of the 25 s that end 5 s before it. It is called for each step in turn.
func (r *riser) at(i int) float64 {
	const to, fewest = 10, 16 // steps
	if leaving := i - lookBack - 1; leaving >= 0 && !math.IsNaN(float64(r.power[leaving])) {
		k := countBelow(r.past, r.power[leaving])
		r.past = append(r.past[:k], r.past[k+1:]...)
	}
	if entering := i - to - 1; entering >= 0 && !math.IsNaN(float64(r.power[entering])) {
		r.past = slices.Insert(r.past, countBelow(r.past, r.power[entering]), r.power[entering])
	}
	if n := len(r.past); i%levelEvery == 0 {
		r.level = math.NaN()
		if n >= fewest {
			r.level = (float64(r.past[(n-1)/2]) + float64(r.past[n/2])) / 2
		}
	}
	return math.Log((float64(r.power[i]) + 1e-30) / (r.level + 1e-30))
}

// countBelow is for a few values in rising order, among which a search would mispredict more than it saves.
func countBelow(sorted []float32, v float32) (below int) {
	for below < len(sorted) && sorted[below] < v {
		below++
	}
	return below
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
	rises, err := risesOf(ctx, signals, len(eeg))
	if err != nil {
		return Night{}, err
	}
	shift := meanOfKnown(rises[:len(eeg)])
	n := Night{Shift: held(shift, 3), sharp: held(shift, 1)}
	n.Evidence = slices.Clone(n.Shift)
	if chin != nil {
		n.Chin = rises[len(eeg)]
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
