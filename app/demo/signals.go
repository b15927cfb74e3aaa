package demo

import (
	"math"
	"math/rand/v2"

	"huso/analysis/dsp/filter"
	"huso/annotations"
	"huso/recording"
)

// Rates in Hz.
const (
	fastRate   = 128
	breathRate = 32
	oxygenRate = 2
)

// The channels, in file order.
const (
	frontal = iota
	central
	occipital
	leftEye
	rightEye
	chin
	heart
	legLeft
	legRight
	flow
	chest
	abdomen
	oxygen
)

func channels() []recording.EDFSignal {
	var signals []recording.EDFSignal
	add := func(unit string, limit float64, rate int, labels ...string) {
		for _, label := range labels {
			signals = append(signals, recording.EDFSignal{Label: label, Unit: unit, Transducer: "synthetic", Range: limit, Samples: rate * epochSeconds})
		}
	}
	add("uV", 800, fastRate, "EEG F4-M1", "EEG C4-M1", "EEG O2-M1", "EOG E1-M2", "EOG E2-M2", "EMG chin")
	add("uV", 2400, fastRate, "ECG")
	add("uV", 800, fastRate, "EMG LAT", "EMG RAT")
	add("", 1000, breathRate, "Resp airflow", "Resp chest", "Resp abdomen")
	add("%", 100, oxygenRate, "SpO2")
	return signals
}

// rhythm is band-limited noise, with its root mean square in µV by stage and its weight by electrode.
type rhythm struct {
	low, high float64
	byStage   [6]float64 // unscored, W, N1, N2, N3, R
	spread    [3]float64 // frontal, central, occipital
}

var rhythms = []rhythm{
	{0.5, 1.8, [6]float64{0, 4, 6, 11, 42, 5.5}, [3]float64{1.15, 1, 0.6}},
	{1.6, 4, [6]float64{0, 3, 5, 7.5, 12, 5}, [3]float64{1.1, 1, 0.75}},
	{4, 7.5, [6]float64{0, 2.6, 5.5, 5.2, 5.8, 4.8}, [3]float64{1, 1, 0.9}},
	{9, 10.8, [6]float64{0, 8, 2.4, 2, 2, 2.2}, [3]float64{0.5, 0.85, 1.9}},
	{7, 17, [6]float64{0, 3, 2.4, 2.5, 2.2, 1.9}, [3]float64{1, 1, 0.9}},
	{16, 34, [6]float64{0, 4.2, 2.2, 1.3, 0.9, 1.6}, [3]float64{1.1, 1, 0.9}},
}

var (
	chinTone  = [6]float64{0, 11, 6, 4, 3.5, 1.1} // µV
	heartRate = [6]float64{0, 70, 63, 58, 56, 65} // a minute
)

// bandNoise gives endless noise of unit power within a band.
type bandNoise struct {
	band   filter.Cascade
	gain   float64
	random *rand.Rand
	tail   []float64 // the last inputs, run again so that epochs join without a seam
	work   []float64
}

func newBandNoise(low, high float64, random *rand.Rand) *bandNoise {
	band := filter.NarrowBand(2, low, high, fastRate)
	return &bandNoise{band: band, gain: math.Sqrt(fastRate / 2 / (1.11 * (high - low))), random: random, tail: make([]float64, band.Settling())}
}

func (n *bandNoise) next(count int) []float64 {
	n.work = append(n.work[:0], n.tail...)
	for range count {
		n.work = append(n.work, n.gain*n.random.NormFloat64())
	}
	copy(n.tail, n.work[count:])
	n.work[0] = 0
	n.band.Forward(n.work)
	return n.work[len(n.tail):]
}

// synthesiser turns a plan into samples, an epoch at a time.
type synthesiser struct {
	*plan
	sources         [][4]*bandNoise // for each rhythm: one an electrode, and one that they share
	rolling         *bandNoise
	beat, breath    float64 // phases, in cycles
	interval, depth float64 // of the current heartbeat and breath
}

func newSynthesiser(p *plan) *synthesiser {
	s := &synthesiser{plan: p, rolling: newBandNoise(0.15, 0.45, p.random), interval: 1, depth: 1}
	for _, r := range rhythms {
		var sources [4]*bandNoise
		for i := range sources {
			sources[i] = newBandNoise(r.low, r.high, p.random)
		}
		s.sources = append(s.sources, sources)
	}
	return s
}

// level returns a stage-dependent value at sample i of an epoch, easing in from the epoch before.
func (s *synthesiser) level(byStage *[6]float64, epoch, i int) float64 {
	const easing = 4 * fastRate
	now := byStage[s.stages[epoch]]
	if i >= easing || epoch == 0 {
		return now
	}
	return now + (byStage[s.stages[epoch-1]]-now)*float64(easing-i)/easing
}

func (s *synthesiser) fill(epoch int, out [][]float64) {
	for _, x := range out {
		clear(x)
	}
	s.addBackground(epoch, out)
	for _, e := range s.events[epoch] {
		s.addEvent(e, float64(epoch*epochSeconds), out)
	}
	s.addHeart(epoch, out[heart])
	s.addBreathing(epoch, out)
}

func (s *synthesiser) addBackground(epoch int, out [][]float64) {
	count := len(out[frontal])
	for k := range rhythms {
		r, shared := &rhythms[k], s.sources[k][3].next(count)
		for electrode, weight := range r.spread {
			for i, own := range s.sources[k][electrode].next(count) {
				out[electrode][i] += weight * s.level(&r.byStage, epoch, i) * (0.7*shared[i] + 0.7*own)
			}
		}
	}
	slowEyes := [6]float64{annotations.Wake: 10, annotations.N1: 26, annotations.N2: 3, annotations.REM: 8}
	for i, roll := range s.rolling.next(count) {
		roll *= s.level(&slowEyes, epoch, i)
		out[leftEye][i] = 0.35*out[frontal][i] + roll + 1.5*s.random.NormFloat64()
		out[rightEye][i] = 0.35*out[frontal][i] - roll + 1.5*s.random.NormFloat64()
		out[chin][i] = s.level(&chinTone, epoch, i) * s.random.NormFloat64()
		out[legLeft][i], out[legRight][i] = 1.3*s.random.NormFloat64(), 1.3*s.random.NormFloat64()
	}
}

func bell(x, centre, width float64) float64 {
	return math.Exp(-(x - centre) * (x - centre) / (2 * width * width))
}

func (s *synthesiser) addEvent(e event, epochStart float64, out [][]float64) {
	from := max(0, int(math.Ceil((e.start-epochStart)*fastRate)))
	for i := from; i < len(out[frontal]) && epochStart+float64(i)/fastRate < e.start+e.length; i++ {
		t := epochStart + float64(i)/fastRate - e.start
		u := t / e.length
		scalp := func(value, f, c, o float64) {
			out[frontal][i] += f * value
			out[central][i] += c * value
			out[occipital][i] += o * value
			out[leftEye][i] += 0.35 * f * value
			out[rightEye][i] += 0.35 * f * value
		}
		switch e.kind {
		case spindle:
			scalp(e.amplitude*math.Sin(math.Pi*u)*math.Sin(2*math.Pi*t*(e.rate-0.25*u)), 0.8, 1, 0.35)
		case kComplex:
			scalp(e.amplitude*(0.7*bell(u, 0.62, 0.14)-bell(u, 0.25, 0.085)), 1, 0.85, 0.35)
		case vertexWave:
			scalp(e.amplitude*(0.25*bell(u, 0.78, 0.09)-bell(u, 0.42, 0.13)), 0.6, 1, 0.3)
		case saccade:
			shift := e.amplitude * (1 - math.Exp(-t/0.05)) * math.Exp(-t/0.55) * (1 - u)
			out[leftEye][i], out[rightEye][i] = out[leftEye][i]+shift, out[rightEye][i]-shift
		case blink:
			lift := e.amplitude * bell(u, 0.45, 0.16)
			out[leftEye][i], out[rightEye][i], out[frontal][i] = out[leftEye][i]-lift, out[rightEye][i]+0.7*lift, out[frontal][i]+0.25*lift
		case leftLeg, rightLeg:
			out[legLeft+int(e.kind-leftLeg)][i] += e.amplitude * min(1, t/0.08, 3*(1-u)) * (1 - 0.4*u) * s.random.NormFloat64()
		case arousal:
			strength := min(1, 8*u, 3*(1-u))
			scalp(strength*(5*s.random.NormFloat64()+7*math.Sin(2*math.Pi*9.5*t)), 0.8, 1, 1.3)
			out[chin][i] += 14 * strength * s.random.NormFloat64()
		default:
			return
		}
	}
}

// restriction returns what share of airflow and of effort is left at t, and the change in heart rate.
func (s *synthesiser) restriction(epoch int, t float64) (air, effort, pulse float64) {
	air, effort = 1, 1
	for _, e := range s.events[epoch] {
		if e.kind < obstructiveApnea {
			continue
		}
		since := t - e.start
		inside := max(0, min(1, since+0.5, e.length-since+0.5))
		rebound := bell(since, e.length+4, 3)
		air *= 1 - inside*map[kind]float64{obstructiveApnea: 0.97, centralApnea: 0.98, hypopnea: 0.58}[e.kind] + 0.45*rebound*(1-inside)
		effort *= 1 - inside*map[kind]float64{obstructiveApnea: 0.3, centralApnea: 0.98, hypopnea: 0.3}[e.kind] + 0.3*rebound*(1-inside)
		pulse += 14*rebound - 5*inside*since/e.length
	}
	return air, effort, pulse
}

func (s *synthesiser) addHeart(epoch int, out []float64) {
	for i := range out {
		if s.beat += 1 / (s.interval * fastRate); s.beat >= 1 {
			now := float64(epoch*epochSeconds) + float64(i)/fastRate
			_, _, pulse := s.restriction(epoch, now)
			s.beat--
			s.interval = 60 / (s.level(&heartRate, epoch, i) + pulse + 2*math.Sin(2*math.Pi*now/4.2) + 0.8*s.random.NormFloat64())
		}
		if t := s.beat * s.interval; t < 0.7 { // P, Q, R, S and T
			out[i] = 90*bell(t, 0.09, 0.022) - 110*bell(t, 0.222, 0.009) + 1000*bell(t, 0.25, 0.011) - 220*bell(t, 0.28, 0.01) + 230*bell(t, 0.51, 0.045)
		}
		out[i] += 6 * s.random.NormFloat64()
	}
}

func (s *synthesiser) addBreathing(epoch int, out [][]float64) {
	start := float64(epoch * epochSeconds)
	irregularity := map[annotations.Stage]float64{annotations.Wake: 0.12, annotations.REM: 0.1}[s.stages[epoch]] + 0.03
	for i := range out[flow] {
		if s.breath += 1 / (4.2 * s.depth * breathRate); s.breath >= 1 {
			s.breath, s.depth = s.breath-1, 1+irregularity*s.between(-1.5, 1.5)
		}
		air, effort, _ := s.restriction(epoch, start+float64(i)/breathRate)
		angle := 2 * math.Pi * s.breath
		out[flow][i] = 300*air*s.depth*(math.Sin(angle)+0.12*math.Sin(2*angle)) + 1.5*s.random.NormFloat64()
		out[chest][i] = 200*effort*(0.5+s.depth/2)*math.Sin(angle-1.2+1.6*max(0, effort-air)) + s.random.NormFloat64()
		out[abdomen][i] = 240*effort*(0.5+s.depth/2)*math.Sin(angle-1) + s.random.NormFloat64()
	}
	for i := range out[oxygen] {
		t := start + float64(i)/oxygenRate
		saturation := 96.2 + 0.6*math.Sin(t/170)
		for _, e := range s.events[epoch] {
			if nadir := e.start + e.length + 12; e.kind >= obstructiveApnea && t < nadir {
				saturation -= e.amplitude * bell(t, nadir, e.length/2.6)
			} else if e.kind >= obstructiveApnea {
				saturation -= e.amplitude * bell(t, nadir, 5)
			}
		}
		out[oxygen][i] = math.Round(saturation)
	}
}
