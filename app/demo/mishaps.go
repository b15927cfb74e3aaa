package demo

import "huso/annotations"

// planPositions turns the sleeper at awakenings, by the codes of app.SyntheticPositionCodes.
func (p *plan) planPositions() {
	turns, turn := []int{1, 2, 1, 3}, 0
	for i, stage := range p.stages {
		if i > 0 && stage == annotations.Wake && p.stages[i-1] != annotations.Wake {
			turn++
		}
		p.positions = append(p.positions, turns[turn%len(turns)])
	}
}

// spoil loosens the occipital electrode and then the oximeter, late in the night, as real nights do.
func (s *synthesiser) spoil(epoch int, out [][]float64) {
	const shortestNight, lasting = 24, 2 // epochs
	switch since := epoch - len(s.stages)*3/4; {
	case len(s.stages) < shortestNight || since < 0:
	case since < lasting:
		clear(out[occipital])
	case since < 2*lasting:
		clear(out[oxygen])
	}
}
