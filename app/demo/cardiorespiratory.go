package demo

import (
	"math"

	"huso/annotations"
)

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
		s.beat += 1 / (s.interval * fastRate)
		if s.beat >= 1 {
			now := float64(epoch*epochSeconds) + float64(i)/fastRate
			_, _, pulse := s.restriction(epoch, now)
			s.beat--
			s.interval = 60 / (s.level(&heartRate, epoch, i) + pulse + 2*math.Sin(2*math.Pi*now/4.2) + 0.8*s.random.NormFloat64())
		}
		if t := s.beat * s.interval; t < 0.7 { // P, Q, R, S and T
			qrs := 1000*bell(t, 0.25, 0.011) - 110*bell(t, 0.222, 0.009) - 220*bell(t, 0.28, 0.01)
			out[i] = 90*bell(t, 0.09, 0.022) + qrs + 230*bell(t, 0.51, 0.045)
		}
		out[i] += 6 * s.random.NormFloat64()
	}
}

func (s *synthesiser) addBreathing(epoch int, out [][]float64) {
	start := float64(epoch * epochSeconds)
	irregularity := map[annotations.Stage]float64{annotations.Wake: 0.12, annotations.REM: 0.1}[s.stages[epoch]] + 0.03
	for i := range out[flow] {
		s.breath += 1 / (s.study.breathPeriod() * s.depth * breathRate)
		if s.breath >= 1 {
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
