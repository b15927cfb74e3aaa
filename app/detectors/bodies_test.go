package detectors

import (
	"math"
	"slices"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/annotations"
	"huso/internal/testkit/made"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// quantity is something about an event that can get worse.
type quantity string

const (
	size   quantity = "size"
	length quantity = "length" // s
	pause  quantity = "pause"  // s between two events
	pace   quantity = "pace"   // Hz, or breaths or beats a minute
	fall   quantity = "fall"   // points of the SpO2
	delay  quantity = "delay"  // s from an event's end to its nadir
)

// illness is evenly spread events in some seconds of sleep, with wake on either side.
type illness struct {
	amounts      map[quantity]float64
	asleep, wake float64
	none         bool
}

func (ill illness) seconds() float64 { return ill.asleep + 2*ill.wake }

func (ill illness) awakeAt(t float64) bool { return t < ill.wake || t >= ill.wake+ill.asleep }

const settling = 130 // s before the first event

func (ill illness) onsets() (all []float64) {
	for at := float64(settling); !ill.none && at+ill.amounts[length]+90 < ill.asleep; at += ill.amounts[length] + ill.amounts[pause] {
		all = append(all, ill.wake+at)
	}
	return all
}

func (ill illness) spans() (all []recording.Span) {
	for _, at := range ill.onsets() {
		all = append(all, recording.Span{Start: recording.Seconds(at), End: recording.Seconds(at + ill.amounts[length])})
	}
	return all
}

// each calls change for every sample from some seconds before each event to some after it, with the time since its onset.
func (ill illness) each(c made.Channel, before, after float64, change func(v *float64, since float64)) made.Channel {
	rate := float64(c.Rate)
	for _, at := range ill.onsets() {
		for i := int(math.Ceil((at - before) * rate)); i < min(len(c.X), int((at+ill.amounts[length]+after)*rate)); i++ {
			change(&c.X[i], float64(i)/rate-at)
		}
	}
	return c
}

// add lays a shape, given the time since the onset and the share of the event that is over, on each event.
func (ill illness) add(c made.Channel, shape func(since, share float64) float64) made.Channel {
	return ill.each(c, 0, 0, func(v *float64, since float64) { *v += ill.amounts[size] * shape(since, since/ill.amounts[length]) })
}

// noise is the same in the sleep however much wake lies around it.
func (ill illness) noise(seed uint64, rate int) []float64 {
	around := waveform.Noise(seed+100, 1, ill.wake, float64(rate))
	return slices.Concat(around, waveform.Noise(seed, 1, ill.asleep, float64(rate)), around)
}

const electricalRate = 200

// eeg falls with frequency in sleep, and has alpha and beta in wake.
func (ill illness) eeg(label string, seed uint64) made.Channel {
	x, alpha := ill.noise(seed, electricalRate), ill.noise(seed+1, electricalRate)
	filter.NarrowBand(2, 8.5, 11, electricalRate).Forward(alpha)
	level := 0.0
	for i, v := range x {
		level = 0.94*level + v
		x[i] = 3.2 * level
		if ill.awakeAt(float64(i) / electricalRate) {
			x[i] = 1.5*level + 5*v + 70*alpha[i]
		}
	}
	filter.LowPass(2, 35, electricalRate).Forward(x)
	return made.Channel{Label: label, Unit: "uV", Rate: electricalRate, Range: 3000, X: x}
}

func (ill illness) emg(label string, seed uint64) made.Channel {
	c := made.Channel{Label: label, Unit: "uV", Rate: electricalRate, Range: 5000, X: ill.noise(seed, electricalRate)}
	return ill.each(c, 0, 0, func(v *float64, _ float64) { *v *= ill.amounts[size] })
}

// breaths keeps a share of their size during the events.
func (ill illness) breaths(label string, left float64) made.Channel {
	const rate = 20
	c := made.Channel{Label: label, Unit: "mbar", Rate: rate, Range: 20, X: make([]float64, int(ill.seconds())*rate)}
	for i := range c.X {
		c.X[i] = math.Sin(2 * math.Pi * ill.amounts[pace] / 60 * (float64(i)/rate - ill.wake))
	}
	for i, v := range ill.noise(7, rate) {
		c.X[i] += 0.003 * v
	}
	return ill.each(c, 0, 0, func(v *float64, _ float64) { *v *= left })
}

// oximeter falls for as long as an event lasts, and comes back in the pause, or in 15 s.
func (ill illness) oximeter() made.Channel {
	c := made.Channel{Label: "SpO2", Unit: "%", Rate: 1, Range: 128, X: slices.Repeat([]float64{96}, int(ill.seconds()))}
	falling, rising := ill.amounts[length], min(15, ill.amounts[pause])
	return ill.each(c, 0, ill.amounts[delay]+rising, func(v *float64, since float64) {
		since -= ill.amounts[delay]
		*v -= math.Round(max(ill.amounts[fall], falling/10) * max(0, min(since/falling, 1-(since-falling)/rising)))
	})
}

// ecg beats at a rate a minute that is given the time.
func (ill illness) ecg(perMinute func(t float64) float64) made.Channel {
	c := made.Channel{Label: "ECG", Unit: "uV", Rate: electricalRate, Range: 20000, X: ill.noise(3, electricalRate)}
	for at := math.Mod(ill.wake, 60/perMinute(0)) + 0.5; at < ill.seconds()-1; at += 60 / perMinute(at) {
		for i := int((at - 0.1) * electricalRate); i < int((at+0.1)*electricalRate); i++ {
			t := (float64(i)/electricalRate - at) / 0.012
			c.X[i] += 1000 * (1 - t*t) * math.Exp(-t*t/2)
		}
	}
	return c
}

// body says how to hold one detector to its laws.
type body struct {
	channels func(illness) []made.Channel
	usual    map[quantity]float64
	// worst are the ends of what a body gives.
	worst map[quantity][]float64
	// counts are the types that stand for the event; all of the detector's if there are none.
	counts []annotations.Type
	// slowestRate is what a device may have, and drift is a sway's Hz and size outside the event's band.
	slowestRate int
	drift       [2]float64
	// inMicrovolts and signed say that the rule names a size, or a polarity.
	inMicrovolts, signed bool
}

func taper(share float64) float64 { return min(1, 4*share, 4*(1-share)) }

func oneEEG(shape func(ill illness, since, share float64) float64) func(illness) []made.Channel {
	return func(ill illness) []made.Channel {
		return []made.Channel{ill.add(ill.eeg("C4-M1", 1), func(since, share float64) float64 { return shape(ill, since, share) })}
	}
}

func rhythm(ill illness, since, share float64) float64 {
	return taper(share) * math.Sin(2*math.Pi*ill.amounts[pace]*since) / 2
}

func downThenUp(_ illness, _, share float64) float64 { return -math.Sin(2*math.Pi*share) / 2 }

var sweat = [2]float64{0.25, 100}

// bodies has one for each detector in the registry. Sizes are µV peak to peak, or the share of the flow that is lost.
var bodies = map[string]body{
	"snores": {
		channels: func(ill illness) []made.Channel { return []made.Channel{ill.emg("Snore", 1)} },
		usual:    map[quantity]float64{size: 15, length: 1, pause: 8}, worst: map[quantity][]float64{size: {300}, length: {3}, pause: {2}},
		slowestRate: 100, drift: sweat,
	},
	"periodic-breathing": {
		channels: func(ill illness) []made.Channel {
			waning := func(label string) made.Channel {
				rest := ill.amounts[pause]
				return ill.each(ill.breaths(label, 0.01), 0, rest, func(v *float64, since float64) {
					if since -= ill.amounts[length]; since > 0 {
						*v *= math.Sin(math.Pi * since / rest)
					}
				})
			}
			return []made.Channel{waning("Thermistor"), waning("Thorax")}
		},
		usual: map[quantity]float64{length: 20, pause: 40, pace: 15}, worst: map[quantity][]float64{length: {50}, pace: {24}},
		slowestRate: 10,
	},
	"heart-events": {
		channels: func(ill illness) []made.Channel {
			spans := ill.spans()
			return []made.Channel{ill.ecg(func(t float64) float64 {
				if at := recording.Seconds(t); analysis.Touches(spans, recording.Span{Start: at, End: at + 1}) {
					return ill.amounts[pace]
				}
				return 60
			})}
		},
		usual: map[quantity]float64{length: 50, pause: 120, pace: 110}, worst: map[quantity][]float64{length: {400}, pace: {160}},
		slowestRate: 128, drift: sweat,
	},
	"artifacts": {
		channels: func(ill illness) []made.Channel {
			return []made.Channel{ill.each(ill.eeg("C4-M1", 1), 0, 0, func(v *float64, _ float64) { *v = 0 })}
		},
		usual: map[quantity]float64{length: 10, pause: 60}, worst: map[quantity][]float64{length: {600}, pause: {5}},
		slowestRate: electricalRate,
	},
	"stages": {
		channels: func(ill illness) []made.Channel {
			asleep, awake := ill.eeg("C4-M1", 1), illness{wake: ill.seconds() / 2}.eeg("C4-M1", 1)
			return []made.Channel{ill.each(awake, 0, 0, func(v *float64, since float64) {
				*v = asleep.X[int((ill.wake+since)*electricalRate)] + ill.amounts[size]*math.Sin(2*math.Pi*since+3*math.Sin(since))/2
			})}
		},
		usual: map[quantity]float64{size: 60, length: 420, pause: 180}, worst: map[quantity][]float64{size: {600}, length: {1500}},
		counts:      []annotations.Type{annotations.N1.Type(), annotations.N2.Type(), annotations.N3.Type(), annotations.REM.Type()},
		slowestRate: 100, drift: sweat,
	},
	"spindles": {
		channels: oneEEG(rhythm), usual: map[quantity]float64{size: 50, length: 1.1, pause: 14, pace: 13},
		worst:       map[quantity][]float64{size: {200}, length: {2.8}, pause: {3}, pace: {11.5, 15}},
		slowestRate: 100, drift: sweat,
	},
	"arousals": {
		channels: oneEEG(func(_ illness, since, _ float64) float64 {
			return (math.Sin(2*math.Pi*9*since) + math.Sin(2*math.Pi*21*since+math.Sin(9*since))) / 4
		}),
		usual: map[quantity]float64{size: 80, length: 6, pause: 80}, worst: map[quantity][]float64{size: {400}, length: {28}, pause: {12}},
		slowestRate: 100, drift: sweat,
	},
	"breathing": {
		channels: func(ill illness) []made.Channel {
			left := 1 - ill.amounts[size]
			return []made.Channel{ill.breaths("Thermistor", left), ill.breaths("Thorax", 0.6), ill.breaths("Abdomen", 0.6), ill.oximeter()}
		},
		usual:       map[quantity]float64{size: 0.55, length: 20, pause: 70, pace: 15, fall: 5, delay: 20},
		worst:       map[quantity][]float64{size: {1}, length: {200}, pause: {10}, pace: {8, 45}, fall: {70}, delay: {5, 70}},
		slowestRate: 5, drift: [2]float64{0.01, 2},
	},
	"desaturations": {
		channels: func(ill illness) []made.Channel { return []made.Channel{ill.oximeter()} },
		usual: map[quantity]float64{
			length: 20,
			pause:  70,
			fall:   5,
		},
		worst:        map[quantity][]float64{length: {8, 55}, pause: {10}, fall: {70}},
		slowestRate:  1,
		inMicrovolts: true,
		signed:       true,
	},
	"legs": {
		channels: func(ill illness) []made.Channel {
			return []made.Channel{ill.emg("Left leg", 1), ill.emg("Right leg", 2)}
		},
		usual: map[quantity]float64{size: 25, length: 2, pause: 25}, worst: map[quantity][]float64{size: {1000}, length: {10}, pause: {3}},
		slowestRate: 100, drift: [2]float64{1, 200}, inMicrovolts: true,
	},
	"k-complexes": {
		channels: oneEEG(downThenUp), usual: map[quantity]float64{size: 170, length: 0.9, pause: 25},
		worst:       map[quantity][]float64{size: {900}, length: {1.4}, pause: {4}},
		slowestRate: 100, drift: sweat, inMicrovolts: true, signed: true,
	},
	"vertex-waves": {
		channels: oneEEG(func(_ illness, _, share float64) float64 { return -math.Sin(2*math.Pi*share) * (1 - 0.7*share) }),
		usual:    map[quantity]float64{size: 120, length: 0.3, pause: 25}, worst: map[quantity][]float64{size: {400}, pause: {3}},
		slowestRate: 100, drift: sweat, inMicrovolts: true, signed: true,
	},
	"slow-waves": {
		channels: oneEEG(func(_ illness, since, _ float64) float64 { return -math.Sin(2*math.Pi*since) / 2 }),
		usual: map[quantity]float64{
			size:   130,
			length: 5,
			pause:  20,
		},
		worst:        map[quantity][]float64{size: {900}, length: {60}, pause: {1}},
		slowestRate:  50,
		drift:        sweat,
		inMicrovolts: true,
	},
	"eye-movements": {
		channels: func(ill illness) []made.Channel {
			glance := func(sign float64) func(float64, float64) float64 {
				return func(since, share float64) float64 { return sign * min(1, since/0.1) * (1 - share) / 2 }
			}
			return []made.Channel{ill.add(ill.eeg("E1-M2", 1), glance(1)), ill.add(ill.eeg("E2-M2", 1), glance(-1))}
		},
		usual: map[quantity]float64{size: 200, length: 1.5, pause: 15}, worst: map[quantity][]float64{size: {1500}, pause: {0.5}},
		slowestRate: 50, drift: [2]float64{0.05, 100}, inMicrovolts: true,
	},
	"beats": {
		channels: func(ill illness) []made.Channel {
			return []made.Channel{ill.ecg(func(float64) float64 { return ill.amounts[pace] })}
		},
		usual: map[quantity]float64{length: 3, pause: 10, pace: 60}, worst: map[quantity][]float64{pace: {25, 220}},
		slowestRate: 100, drift: [2]float64{0.3, 1000},
	},
	"apnea-minutes": {
		channels: func(ill illness) []made.Channel {
			cycle := ill.amounts[length] + ill.amounts[pause]
			return []made.Channel{ill.ecg(func(t float64) float64 {
				rate := 60 + 1.5*math.Sin(2*math.Pi*t/4) + math.Sin(t*t)
				if !ill.none && !ill.awakeAt(t) {
					rate += 2 * ill.amounts[size] * (math.Pow(math.Sin(math.Pi*(t-ill.wake)/cycle), 8) - 0.3)
				}
				return rate
			})}
		},
		usual: map[quantity]float64{size: 8, length: 25, pause: 20}, worst: map[quantity][]float64{size: {20}, length: {60}},
		slowestRate: 100, drift: [2]float64{0.3, 1000},
	},
}
