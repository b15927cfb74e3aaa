package demo

import (
	"math"
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
)

// Kind is a study that the demo can make.
type Kind string

// The kinds.
const (
	Adult     Kind = "night"
	Child     Kind = "child"
	Naps      Kind = "mslt"
	Titration Kind = "titration"
)

// Kinds lists them.
var Kinds = []Kind{Adult, Child, Naps, Titration}

// breathPeriod is in seconds.
func (k Kind) breathPeriod() float64 {
	if k == Child {
		return 2.2
	}
	return 4.2
}

func (k Kind) furtherChannels() []recording.EDFSignal {
	signal := map[Kind]recording.EDFSignal{Child: {Label: "EtCO2", Unit: "mmHg", Range: 100}, Titration: {Label: "CPAP pressure", Unit: "cmH2O", Range: 30}}[k]
	if signal.Label == "" {
		return nil
	}
	signal.Transducer, signal.Samples = "synthetic", epochSeconds
	return []recording.EDFSignal{signal}
}

// pressureAt rises from 4 to 10 cmH2O in four steps.
func (p *plan) pressureAt(t float64) float64 {
	return 4 + 2*math.Floor(4*t/float64(len(p.stages)*epochSeconds))
}

func (s *synthesiser) addFurther(epoch int, out []float64) {
	for i := range out {
		t := float64(epoch*epochSeconds + i)
		out[i] = s.pressureAt(t) + 0.3*math.Sin(t/200)
		if s.study == Child {
			out[i] = [6]float64{0, 39, 43, 46, 47, 52}[s.stages[epoch]] + math.Sin(t/90)
		}
	}
}

// Five trials start 2 h apart, after 10 min. Their latencies are in epochs, and −1 is no sleep.
const firstTrial, trialsApart = 20, 240

var trialLatencies = []int{8, 12, 6, -1, 10}

// planNaps returns the lights. The first and third trials have R.
func (p *plan) planNaps() (lights []recording.Annotation) {
	const asleep, sleepless = 30, 40
	p.stages = slices.Repeat([]annotations.Stage{annotations.Wake}, 2*firstTrial+trialsApart*(len(trialLatencies)-1)+sleepless)
	for k, latency := range trialLatencies {
		start := firstTrial + k*trialsApart
		end := start + sleepless
		for i := 0; i < asleep && latency >= 0; i++ {
			stage := annotations.N2
			if i < 4 {
				stage = annotations.N1
			} else if i >= 14 && (k == 0 || k == 2) {
				stage = annotations.REM
			}
			p.stages[start+latency+i], end = stage, start+latency+asleep
		}
		const epoch = epochSeconds * time.Second
		lights = append(lights, recording.Annotation{Onset: time.Duration(start) * epoch, Text: "Lights off"},
			recording.Annotation{Onset: time.Duration(end) * epoch, Text: "Lights on"})
	}
	return lights
}
