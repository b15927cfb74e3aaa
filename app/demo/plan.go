// Package demo generates a seeded night that looks like sleep. It is for
// learning the program; no accuracy figure comes from it.
package demo

import (
	"math"
	"math/rand/v2"

	"huso/annotations"
	"huso/recording"
)

const epochSeconds = 30

type kind int

const (
	spindle kind = iota
	kComplex
	vertexWave
	saccade
	blink
	leftLeg
	rightLeg
	arousal
	obstructiveApnea
	centralApnea
	hypopnea
)

// event is one planted feature. Times are seconds.
type event struct {
	kind            kind
	start, length   float64
	amplitude, rate float64
}

// plan is a night before it is turned into samples.
type plan struct {
	stages    []annotations.Stage
	events    [][]event // for each epoch, those that reach into it
	positions []int     // for each epoch, the sensor's code
	random    *rand.Rand
	study     Kind
	lights    []recording.Annotation
}

func (p *plan) between(lo, hi float64) float64 { return lo + (hi-lo)*p.random.Float64() }

func newPlan(study Kind, seed uint64, epochs int) *plan {
	p := &plan{random: rand.New(rand.NewPCG(seed, 1)), study: study}
	if study == Naps {
		p.lights = p.planNaps()
	} else {
		p.planStages(epochs)
	}
	p.events = make([][]event, len(p.stages))
	for i, stage := range p.stages {
		p.planWaves(float64(i*epochSeconds), stage)
	}
	p.planLegs()
	p.planBreathing()
	p.planPositions()
	return p
}

// planStages lays cycles of about 90 minutes: deep sleep shrinks through the night and REM grows.
// A short night is squeezed, so that it still shows every stage.
func (p *plan) planStages(epochs int) {
	squeeze := min(1, float64(epochs)/220)
	add := func(stage annotations.Stage, lo, hi float64) {
		for range int(math.Ceil(p.between(lo, hi) * squeeze)) {
			p.stages = append(p.stages, stage)
		}
	}
	add(annotations.Wake, 16, 24)
	for cycle := 0.0; len(p.stages) < epochs; cycle++ {
		deep := math.Max(0, 1-cycle/3.4)
		add(annotations.N1, 4, 9)
		add(annotations.N2, 28+6*cycle, 42+6*cycle)
		add(annotations.N3, 55*deep, 75*deep)
		add(annotations.N2, 12, 22)
		add(annotations.Wake, 1, 3)
		add(annotations.N1, 1, 4)
		add(annotations.N2, 18, 34)
		add(annotations.REM, 18+8*min(cycle, 4), 26+10*min(cycle, 4))
		add(annotations.Wake, 1, 7)
	}
	p.stages = p.stages[:epochs]
	for i := epochs - int(10*squeeze); i < epochs; i++ {
		p.stages[i] = annotations.Wake
	}
}

func (p *plan) stageAt(t float64) annotations.Stage {
	return p.stages[max(0, min(len(p.stages)-1, int(t/epochSeconds)))]
}

func (p *plan) add(e event) {
	const aftermath = 50 // s: the oximeter follows a breathing event late
	for i := int(e.start / epochSeconds); i <= int((e.start+e.length+aftermath)/epochSeconds) && i < len(p.events); i++ {
		p.events[i] = append(p.events[i], e)
	}
}

// scatter plants about count events in an epoch, one at most in each of its equal slots.
func (p *plan) scatter(start, count float64, slots int, plant func(at float64) event) {
	for slot := range slots {
		if p.random.Float64() < count/float64(slots) {
			p.add(plant(start + (float64(slot)+p.between(0, 0.6))*epochSeconds/float64(slots)))
		}
	}
}

func (p *plan) planWaves(start float64, stage annotations.Stage) {
	perEpoch := func(counts map[annotations.Stage]float64) float64 { return counts[stage] }
	p.scatter(start, perEpoch(map[annotations.Stage]float64{annotations.N2: 1.9, annotations.N3: 0.5}), 5, func(at float64) event {
		return event{spindle, at, p.between(0.7, 1.7), p.between(12, 30), p.between(12, 14.2)}
	})
	p.scatter(start, perEpoch(map[annotations.Stage]float64{annotations.N2: 0.7}), 3, func(at float64) event {
		return event{kComplex, at, p.between(0.85, 1.3), p.between(75, 115), 0}
	})
	p.scatter(start, perEpoch(map[annotations.Stage]float64{annotations.N1: 0.7}), 3, func(at float64) event {
		return event{vertexWave, at, p.between(0.22, 0.36), p.between(60, 85), 0}
	})
	p.scatter(start, perEpoch(map[annotations.Stage]float64{annotations.REM: 5, annotations.Wake: 3}), 14, func(at float64) event {
		return event{saccade, at, 2.5, p.between(45, 120) * float64(2*p.random.IntN(2)-1), 0}
	})
	p.scatter(start, perEpoch(map[annotations.Stage]float64{annotations.Wake: 3}), 8, func(at float64) event {
		return event{blink, at, 0.4, p.between(60, 110), 0}
	})
}

func (p *plan) planLegs() {
	end := float64(len(p.stages) * epochSeconds)
	for t := min(p.between(900, 1200), end/5); t < end; t += p.between(900, 3000) {
		interval := p.between(20, 34)
		for range 6 + p.random.IntN(30) {
			t += interval * p.between(0.85, 1.15)
			if p.stageAt(t) == annotations.REM {
				break
			}
			length, side := p.between(1, 3.5), p.random.Float64()
			if side < 0.75 {
				p.add(event{leftLeg, t, length, p.between(22, 60), 0})
			}
			if side > 0.4 {
				p.add(event{rightLeg, t + p.between(0, 0.3), length * p.between(0.7, 1.1), p.between(22, 60), 0})
			}
		}
	}
}

func (p *plan) planBreathing() {
	end := float64(len(p.stages) * epochSeconds)
	for t := 200.0; t < end-60; t += p.between(50, 80) {
		chance := map[annotations.Stage]float64{annotations.REM: 0.5, annotations.N1: 0.2, annotations.N2: 0.05}[p.stageAt(t)]
		if p.study == Titration && p.stageAt(t).Asleep() {
			chance = (10.4 - p.pressureAt(t)) / 8
		}
		if p.random.Float64() >= chance {
			continue
		}
		e := event{
			kind:   []kind{obstructiveApnea, obstructiveApnea, hypopnea, hypopnea, centralApnea}[p.random.IntN(5)],
			start:  t,
			length: p.between(14, 30),
		}
		e.amplitude = 2.5 + e.length/5 // points of desaturation
		if p.study == Child {
			e.length /= 2.5
		}
		p.add(e)
		if p.random.Float64() < 0.6 {
			p.add(event{kind: arousal, start: t + e.length, length: p.between(4, 8)})
		}
	}
}
