package staging

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/series"
	"huso/analysis/learn"
	"huso/analysis/learn/network"
	"huso/analysis/waves"
	"huso/internal/i18n"
	"huso/recording"
)

// Transform is the two-channel method's way of measuring bands.
type Transform int

// The transforms.
const (
	DFT Transform = iota
	Packets
)

var networkBands = [5][2]float64{{0.4, 1.5}, {1.5, 4}, {4, 8}, {8, 13}, {13, 25}}

// Features names the network's inputs.
func (t Transform) Features() (names []string) {
	for _, channel := range []string{"front", "back"} {
		for _, measure := range []string{"power", "share"} {
			for _, band := range networkBands {
				names = append(names, fmt.Sprintf("%s_%s_%g_%g", channel, measure, band[0], band[1]))
			}
		}
		for _, measure := range [][]string{DFT: {"deviation", "area"}, Packets: {"deviation", "theta_over_delta", "theta_over_alpha"}}[t] {
			names = append(names, channel+"_"+measure)
		}
	}
	return append(names, "delta_leads", "theta_leads", "alpha_leads", "k_complexes", "vertex_waves", "spindles")
}

const transformSize = 4096

type networkWork struct {
	reader analysis.Reader
	fft    *fourier.FFT
}

// bands returns each band's mean power (with entropy, its mean c²·ln c²), and the spectrum's area over 2.5–6 Hz.
func (w *networkWork) bands(t Transform, x []float64, entropy bool) (means []float64, area float64) {
	var cells []float64 // by rising frequency, up to Nyquist
	if t == DFT {
		if w.fft == nil {
			w.fft = fourier.NewFFT(transformSize)
		}
		for _, c := range w.fft.Coefficients(nil, append(slices.Clone(x), make([]float64, transformSize-len(x))...))[:transformSize/2] {
			cells = append(cells, math.Pow(cmplx.Abs(c), 2)/float64(len(x)))
		}
	} else {
		for _, packet := range waves.Db8().Packets(waves.Padded(x), 7) {
			sum := 0.0
			for _, c := range packet {
				if entropy {
					sum += c * c * math.Log(c*c+1e-300)
				} else {
					sum += c * c
				}
			}
			cells = append(cells, sum/float64(len(packet)))
		}
	}
	between := func(low, high float64) []float64 {
		return cells[int(math.Round(low*2/rate*float64(len(cells)))):int(math.Round(high*2/rate*float64(len(cells))))]
	}
	for _, band := range networkBands {
		means = append(means, series.Mean(between(band[0], band[1])))
	}
	return means, 3.5 * series.Mean(between(2.5, 6))
}

func (w *networkWork) channelFeatures(t Transform, x []float64) []float64 {
	means, area := w.bands(t, x, true)
	powers, _ := w.bands(t, x, false)
	features := slices.Clone(means)
	for _, mean := range means {
		features = append(features, mean/(floats.Norm(means, 1)+1e-12))
	}
	features = append(features, floats.Norm(x, 1)/float64(len(x)))
	if t == DFT {
		return append(features, area)
	}
	return append(features, powers[2]/(powers[0]+powers[1]+1e-12), powers[2]/(powers[3]+1e-12))
}

// leads returns the share of an epoch's five pieces in which delta, theta and alpha are strongest.
func (w *networkWork) leads(t Transform, x []float64) []float64 {
	shares := make([]float64, 3)
	for k := range 5 {
		means, _ := w.bands(t, x[k*len(x)/5:(k+1)*len(x)/5], false)
		shares[floats.MaxIdx([]float64{(1.1*means[0] + 2.5*means[1]) / 3.6, means[2], means[3]})] += 0.2
	}
	return shares
}

// NetworkFeatures returns a row for each epoch, nil where it cannot be judged. With one channel, it is both front and back.
func NetworkFeatures(
	ctx context.Context,
	t Transform,
	front, back recording.Signal,
	epochs []recording.Span,
) ([][]float64, []string, error) {
	signals := []recording.Signal{front, back}
	band := filter.ChebyshevII(8, 40, 0.35, 25, rate)
	var rms, gain [2]float64
	var warnings []string
	for c, s := range signals {
		if err := analysis.NeedRate(s, 50, i18n.Later("staging")); err != nil {
			return nil, nil, err
		}
		plan := analysis.Plan{Length: 5 * time.Minute, Margin: 20 * time.Second, Rate: rate}
		energies, quality, err := analysis.Blocks(analysis.Part(ctx, c, 4), s, plan, func(_ *struct{}, b analysis.Block) float64 {
			band.ZeroPhase(b.X)
			return floats.Dot(b.Slice(b.Core), b.Slice(b.Core))
		})
		if err == nil {
			warnings, err = quality.Check(s, 0)
		}
		if err != nil {
			return nil, nil, err
		}
		rms[c] = math.Sqrt(floats.Sum(energies) / (quality.Recorded.Seconds() * rate))
		gain[c] = quality.Gain(s, 20)
	}
	rows, err := analysis.Map(
		analysis.Part(ctx, 1, 2),
		len(epochs),
		func(_ context.Context, w *networkWork, i int) (row []float64, _ error) {
			var counts []float64
			for c, s := range signals {
				part, ok := usable(s, epochs[i])
				b, err := w.reader.Read(s, part, 10*time.Second, rate)
				if err != nil || !ok || spoilt(b) {
					return nil, err
				}
				floats.AddConst(-series.Mean(b.X), b.X)
				floats.Scale(gain[c], b.X)
				if c == 0 {
					for _, find := range []waves.Finder{waves.KComplexes, waves.VertexWaves, waves.Spindles} {
						counts = append(
							counts,
							float64(
								len(
									slices.DeleteFunc(
										find(b, countedWaves()),
										func(e analysis.Event) bool { return !b.Owns(e.Span) },
									),
								),
							),
						)
					}
				}
				band.ZeroPhase(b.X)
				floats.Scale(1/(gain[c]*rms[c]), b.X)
				row = append(row, w.channelFeatures(t, b.Slice(b.Core))...)
				if c == 1 {
					row = append(row, w.leads(t, b.Slice(b.Core))...)
				}
			}
			for j, v := range row {
				row[j] = math.Asinh(30 * v) // powers span decades, which would saturate the tanh units
			}
			return append(row, counts...), nil
		},
	)
	return rows, warnings, err
}

// NetworkModel is the two-channel method's classifier.
type NetworkModel struct {
	network.Network
	Bias Bias `json:"bias,omitzero"`
}

// Valid reports whether a model read from a file is whole.
func (m NetworkModel) Valid() bool {
	return m.Fits(len(DFT.Features()), Classes) || m.Fits(len(Packets.Features()), Classes)
}

// All returns each epoch's stage probabilities; nil for a nil row.
func (m NetworkModel) All(rows [][]float64) [][]float64 {
	probabilities := make([][]float64, len(rows))
	for i, row := range rows {
		if len(row) == len(m.Scaler.Mean) {
			probabilities[i] = m.Probabilities(row)
		}
	}
	return m.Bias.Apply(probabilities)
}

// FitNetwork trains 14 hidden units on one data set for each subject. Every fourth subject is held back to stop
// the training; with under four subjects, every fourth block of 20 epochs is.
func FitNetwork(ctx context.Context, subjects []learn.Data) (NetworkModel, error) {
	var parts [2]learn.Data
	for s, d := range subjects {
		for i, x := range d.X {
			parts[learn.Class(len(subjects) >= 4 && s%4 == 3 || len(subjects) < 4 && i/20%4 == 3)].Add(x, d.Y[i])
		}
	}
	const mostEpochs = 4000 // each step costs their number times the square of the weights
	n, err := network.Fit(ctx, parts[0].Thinned(mostEpochs), parts[1], 14, Classes)
	return NetworkModel{Network: n}, err
}

func countedWaves() waves.Options {
	o := waves.DefaultOptions()
	o.Narrow = true
	return o
}
