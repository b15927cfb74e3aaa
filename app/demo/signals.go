package demo

import (
	"math"

	"gonum.org/v1/gonum/floats"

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
	position
)

func channels() []recording.EDFSignal {
	var signals []recording.EDFSignal
	add := func(unit string, limit float64, rate int, labels ...string) {
		for _, label := range labels {
			signals = append(
				signals,
				recording.EDFSignal{Label: label, Unit: unit, Transducer: "synthetic", Range: limit, Samples: rate * epochSeconds},
			)
		}
	}
	add("uV", 800, fastRate, "EEG F4-M1", "EEG C4-M1", "EEG O2-M1", "EOG E1-M2", "EOG E2-M2", "EMG chin")
	add("uV", 2400, fastRate, "ECG")
	add("uV", 800, fastRate, "EMG LAT", "EMG RAT")
	add("", 1000, breathRate, "Resp airflow", "Resp chest", "Resp abdomen")
	add("%", 100, oxygenRate, "SpO2")
	add("", 10, 1, "Position")
	return signals
}

var (
	chinTone  = [6]float64{0, 11, 6, 4, 3.5, 1.1} // µV
	heartRate = [6]float64{0, 70, 63, 58, 56, 65} // a minute
)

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
	floats.AddConst(float64(s.positions[epoch]), out[position])
	if len(out) > position+1 {
		s.addFurther(epoch, out[position+1])
	}
	s.spoil(epoch, out)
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
			out[leftEye][i] -= lift
			out[rightEye][i] += 0.7 * lift
			out[frontal][i] += 0.25 * lift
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
