package detectors

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"huso/analysis"
	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/resample"
	"huso/annotations"
	"huso/internal/testkit/made"
	"huso/internal/testkit/property"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// trial is one method of one detector, with its body.
type trial struct {
	*testing.T
	body
	detector *Detector
	method   string
}

// outcome is what a run found, and what it warned of or failed with.
type outcome struct {
	spans []recording.Span
	said  []string
}

// unheld are the methods that cannot run until a user has trained or added a model, and the four that scale
// their maps by the whole night. The manual says that those break the laws.
var unheld = []string{
	"stages/robustsleepnet", "stages/network-dft", "stages/network-wpt",
	"apnea-minutes/relevance", "apnea-minutes/heuristic", "apnea-minutes/relevance-published", "apnea-minutes/heuristic-published",
}

func forEveryMethod(t *testing.T, law func(trial)) {
	if testing.Short() {
		t.Skip("hundreds of runs, which take minutes under the race detector")
	}
	for _, d := range All {
		for _, method := range d.MethodNames() {
			name := d.Name + "/" + method
			if slices.Contains(unheld, name) {
				continue
			}
			t.Run(name, func(t *testing.T) {
				b, described := bodies[d.Name]
				if !described {
					t.Fatal("the detector has no body in bodies_test.go")
				}
				law(trial{t, b, d, method})
			})
		}
	}
}

func (t trial) illness() illness { return illness{amounts: maps.Clone(t.usual), asleep: 1800} }

// atRandom goes on from the ends of the ranges, if those hold.
func (t trial) atRandom(cases int, holds func(*rapid.T)) {
	if !t.Failed() {
		property.CheckFew(t.T, cases, holds)
	}
}

func (t trial) run(channels []made.Channel) (o outcome) {
	r, err := recording.Open(made.EDF(t, channels...), recording.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	// Made-up EEG need not look like sleep to the stager, which other detectors would ask.
	asleep := []annotations.Mark{{Type: annotations.N2.Type(), Duration: r.Duration, State: annotations.Manual}}
	if t.detector == &stages {
		asleep = nil
	}
	result, err := t.detector.Run(t.Context(), r, Request{Method: t.method, Marks: asleep})
	if err != nil {
		return outcome{said: []string{err.Error()}}
	}
	for _, m := range result.Marks {
		if t.counts == nil || slices.Contains(t.counts, m.Type) {
			o.spans = append(o.spans, m.Span().Widen(time.Second/10))
		}
	}
	slices.SortFunc(o.spans, func(a, b recording.Span) int { return cmp.Compare(a.Start, b.Start) })
	o.said = result.Warnings
	return o
}

var particulars = regexp.MustCompile(`"[^"]*"|[\d.]+`)

// namesACause reports whether a run warns of something that another did not.
func (o outcome) namesACause(usual outcome) bool {
	return slices.ContainsFunc(o.said, func(warning string) bool {
		return !slices.ContainsFunc(usual.said, func(known string) bool {
			return particulars.ReplaceAllString(known, "") == particulars.ReplaceAllString(warning, "")
		})
	})
}

// shareFound returns the share of some spans that others touch.
func shareFound(wanted, found []recording.Span) float64 {
	found = analysis.Union(slices.Clone(found), 0)
	missed := slices.DeleteFunc(slices.Clone(wanted), func(s recording.Span) bool { return analysis.Touches(found, s) })
	return 1 - float64(len(missed))/float64(max(1, len(wanted)))
}

func withinATenth(usual, now []recording.Span) bool {
	const share = 0.9
	return float64(min(len(usual), len(now))) >= share*float64(max(len(usual), len(now))) && shareFound(usual, now) >= share
}

func TestWorseNeverCountsForLess(t *testing.T) {
	forEveryMethod(t, func(t trial) {
		usual := t.run(t.channels(t.illness()))
		usualShare := shareFound(t.illness().spans(), usual.spans)
		if usualShare < 0.85 {
			t.Fatalf("of the usual events it finds %.2f: %q", usualShare, usual.said)
		}
		holds := func(ill illness, fail func(format string, args ...any)) {
			o := t.run(t.channels(ill))
			if share := shareFound(ill.spans(), o.spans); share < 0.9*usualShare && !o.namesACause(usual) {
				fail("at %v it finds %.2f, and %.2f of the usual", ill.amounts, share, usualShare)
			}
		}
		quantities := slices.Sorted(maps.Keys(t.worst))
		for _, q := range quantities {
			for _, end := range t.worst[q] {
				ill := t.illness()
				ill.amounts[q] = end
				holds(ill, t.Errorf)
			}
		}
		t.atRandom(severitiesTried, func(rt *rapid.T) {
			ill := t.illness()
			for _, q := range quantities {
				end := rapid.SampledFrom(t.worst[q]).Draw(rt, "end")
				ill.amounts[q] *= math.Pow(end/ill.amounts[q], float64(rapid.IntRange(0, 4).Draw(rt, string(q)))/4)
			}
			holds(ill, rt.Errorf)
		})
	})
}

const severitiesTried = 6

// harmless returns the changes to one channel that leave a body's events as they are.
func (b body) harmless() map[string]func(*made.Channel) {
	atRate := func(rate int) func(*made.Channel) {
		return func(c *made.Channel) {
			x := make([]float64, len(c.X)/c.Rate*rate)
			resample.New(float64(c.Rate), float64(rate)).Convert(x, c.X, 0)
			c.X, c.Rate = x, rate
		}
	}
	scaled := func(gain float64) func(*made.Channel) {
		return func(c *made.Channel) { floats.Scale(gain, c.X); c.Range *= math.Abs(gain) }
	}
	changes := map[string]func(*made.Channel){
		"the slowest rate": atRate(b.slowestRate),
		"a coarser range":  func(c *made.Channel) { c.Range *= 4 },
		"a notch":          func(c *made.Channel) { filter.Notch(50, float64(c.Rate)).Forward(c.X) },
		"a drift": func(c *made.Channel) {
			floats.Add(c.X, waveform.Sine(b.drift[0], b.drift[1], float64(len(c.X)/c.Rate), float64(c.Rate)))
		},
		"a high-pass":        func(c *made.Channel) { filter.HighPass(1, b.drift[0]/2, float64(c.Rate)).Forward(c.X) },
		"an offset":          func(c *made.Channel) { floats.AddConst(c.Range/3, c.X) },
		"a fast, uneven one": atRate(512),
	}
	if b.drift[0] == 0 {
		changes = map[string]func(*made.Channel){
			"a coarser range":  changes["a coarser range"],
			"the slowest rate": changes["the slowest rate"],
		}
	}
	if !b.inMicrovolts {
		changes["half the gain"], changes["three times the gain"] = scaled(0.5), scaled(3)
	}
	if !b.signed {
		changes["the other polarity"] = scaled(-1)
	}
	return changes
}

var inOtherWords = map[string]string{
	"C4-M1": "EEG C4:A1", "Thermistor": "Termopar", "Thorax": "Borst", "Abdomen": "Buik", "SpO2": "SatO2",
	"Left leg": "Gamba sx", "Right leg": "Perna Dir", "E1-M2": "EOG 5-A2", "E2-M2": "EOG 6-A2", "ECG": "EKG", "Snore": "Ronquido",
}

func TestWhatLeavesTheEventLeavesTheMarks(t *testing.T) {
	forEveryMethod(t, func(t trial) {
		usual := t.run(t.channels(t.illness()))
		holds := func(names []string, fail func(format string, args ...any)) {
			channels := t.channels(t.illness())
			slices.Reverse(channels)
			for i := range channels {
				for _, name := range names {
					if channels[i].Label != "SpO2" {
						t.harmless()[name](&channels[i])
					}
				}
				channels[i].Label = inOtherWords[channels[i].Label]
			}
			if o := t.run(channels); !withinATenth(usual.spans, o.spans) && !o.namesACause(usual) {
				fail(
					"with %q, %d marks become %d, which keep %.2f",
					names,
					len(usual.spans),
					len(o.spans),
					shareFound(usual.spans, o.spans),
				)
			}
		}
		names := slices.Sorted(maps.Keys(t.harmless()))
		for _, name := range names {
			holds([]string{name}, t.Errorf)
		}
		t.atRandom(2, func(rt *rapid.T) {
			holds(rapid.SliceOfNDistinct(rapid.SampledFrom(names), 2, 3, rapid.ID).Draw(rt, "changes"), rt.Errorf)
		})
	})
}

func within(spans []recording.Span, from, to float64) (moved []recording.Span) {
	for _, s := range spans {
		if start := recording.Seconds(from); s.Start >= start && s.End < recording.Seconds(to) {
			moved = append(moved, recording.Span{Start: s.Start - start, End: s.End - start})
		}
	}
	return moved
}

func TestWhatLiesFarAwayDoesNotMatter(t *testing.T) {
	forEveryMethod(t, func(t trial) {
		ill := t.illness()
		usual := t.run(t.channels(ill))
		compare := func(what string, o outcome, at, from, to float64) {
			was, now := within(usual.spans, from, to), within(o.spans, at+from, at+to)
			if !withinATenth(was, now) && !o.namesACause(usual) {
				t.Errorf("%s, %d marks become %d, which keep %.2f", what, len(was), len(now), shareFound(was, now))
			}
		}
		const cut = 600
		channels := t.channels(ill)
		for i, c := range channels {
			channels[i].X = c.X[cut*c.Rate:]
		}
		compare("with its beginning cut off", t.run(channels), -cut, cut+settling, ill.asleep)
		ill.wake = 2 * ill.asleep
		compare("in four times as much wake", t.run(t.channels(ill)), ill.wake, settling, ill.asleep-settling)
	})
}

func TestNothingComesFromNothing(t *testing.T) {
	forEveryMethod(t, func(t trial) {
		well := t.illness()
		well.none = true
		usual := t.run(t.channels(t.illness()))
		nothings := map[string][]made.Channel{}
		if t.detector != &beats {
			nothings["a quiet night"] = t.channels(well)
		}
		for seed, name := range []string{"a flat line", "noise", "loud noise"} {
			channels := t.channels(well)
			for i, c := range channels {
				channels[i].X = waveform.Noise(
					uint64(seed+3*i),
					c.Range*[]float64{0, 0.003, 0.03}[seed],
					float64(len(c.X)/c.Rate),
					float64(c.Rate),
				)
			}
			if t.detector != &artifacts {
				nothings[name] = channels
			}
		}
		for name, channels := range nothings {
			if o := t.run(channels); 20*len(o.spans) > len(usual.spans) && !o.namesACause(usual) {
				t.Errorf("%s gives %d marks, and an ill night %d", name, len(o.spans), len(usual.spans))
			}
		}
	})
}
