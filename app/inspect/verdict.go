package inspect

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/spindle"
	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// featureWords say each feature that the Morlet model reads, in its order, with a blank for the value.
var featureWords = []string{
	i18n.Later("Zones: %.0f"), i18n.Later("Frequency: %.1f Hz"), i18n.Later("Zones' spread in frequency: %.1f Hz"),
	i18n.Later("Amplitude, scaled: %.1f µV"), i18n.Later("Zones' spread in amplitude: %.1f µV"),
	i18n.Later("Error e1: %.2f"), i18n.Later("Error e2: %.2f"), i18n.Later("Atoms a zone: %.1f"),
	i18n.Later("Share of it in zones: %.2f"), i18n.Later("Irregularity of its cycles: %.2f"), i18n.Later("Longest run of zones: %.2f s"),
	i18n.Later("Duration: %.2f s"), i18n.Later("Sigma's share of the power: %.2f"),
}

const durationFeature = 11 // the model reads its logarithm

// Weight is how much one feature speaks for a spindle: the probability, less what it would be with the experts' usual value.
type Weight struct {
	Feature      int
	Value, Usual float64
	Pull         float64
}

func shown(feature int, value float64) float64 {
	if feature == durationFeature {
		return math.Exp(value)
	}
	return value
}

// Words names the feature with its value.
func (w Weight) Words() string { return i18n.Tf(featureWords[w.Feature], shown(w.Feature, w.Value)) }

// usualOf returns the median among the experts' spindles.
func usualOf(h spindle.Histogram) float64 {
	width, below := (h.High-h.Low)/float64(len(h.Shares[1])), 0.0
	for k, share := range h.Shares[1] {
		if k == 0 && share >= 0.5 { // a count or a spread that is mostly at its least
			return h.Low
		}
		if below+share >= 0.5 {
			return h.Low + width*(float64(k)+(0.5-below)/share)
		}
		below += share
	}
	return h.High
}

// judge gives the probability and each feature's weight, the weightiest first. Far from all its examples
// the machine answers with one constant, which is no probability.
func (m *Morlet) judge(model spindle.MorletModel, features []float64) {
	const farOut, likeTheConstant = 3, 0.03 // standard deviations
	m.Probability = model.Probability(features)
	constant := model.SVM.Probability(slices.Repeat([]float64{1e6}, model.Width()))
	scaled := model.SVM.Scaler.Apply(features[:model.Width()])
	for j, h := range m.histograms[:min(len(m.histograms), model.Width())] {
		changed := slices.Clone(features)
		changed[j] = usualOf(h)
		m.Weights = append(m.Weights, Weight{j, features[j], changed[j], m.Probability - model.Probability(changed)})
	}
	rank := func(w Weight) float64 { return math.Abs(w.Pull) }
	if floats.Norm(scaled, math.Inf(1)) > farOut && math.Abs(model.SVM.Probability(features[:model.Width()])-constant) < likeTheConstant {
		m.Probability = math.NaN()
		rank = func(w Weight) float64 { return math.Abs(scaled[w.Feature]) }
	}
	slices.SortStableFunc(m.Weights, func(a, b Weight) int { return cmp.Compare(rank(b), rank(a)) })
}

// Against returns the feature that speaks most against a spindle, if any does by much.
func (m Morlet) Against() (Weight, bool) {
	const slight = 0.03
	i := slices.IndexFunc(m.Weights, func(w Weight) bool { return w.Pull < -slight })
	if i < 0 || math.IsNaN(m.Probability) {
		return Weight{}, false
	}
	return m.Weights[i], true
}

// Verdict says what the rule and the model make of the stretch.
func (m Morlet) Verdict() string {
	if m.Features == nil {
		return i18n.T("Not a spindle: it holds no run of sigma cycles, and so no zone.")
	}
	return m.byTheRule() + " " + m.byTheModel()
}

func (m Morlet) byTheRule() string {
	const shortest, longest, slowest, fastest = 0.5, 5, 11, 16
	seconds, hz := math.Round(100*m.Span.Length().Seconds())/100, math.Round(10*m.Features[1])/10
	switch {
	case hz < slowest || hz > fastest:
		return i18n.Tf("Not a spindle by the rule: its frequency is %.1f Hz, outside 11 to 16.", hz)
	case seconds < shortest:
		return i18n.Tf("Not a spindle by the rule: it lasts %.2f s, under 0.5. Its frequency would pass.", seconds)
	case seconds > longest:
		return i18n.Tf("Too long for one spindle: it lasts %.1f s.", seconds)
	}
	return i18n.Tf("By the rule it could be a spindle: %.2f s, with sigma cycles at %.1f Hz.", seconds, hz)
}

func (m Morlet) byTheModel() string {
	if math.IsNaN(m.Probability) {
		return i18n.Tf("It is unlike anything that the Morlet model was fitted on (%s), so it gets no probability.", m.Weights[0].Words())
	}
	if m.Probability >= m.Threshold {
		return i18n.Tf("The Morlet model marks it: probability %.2f, where it needs %.2f.", m.Probability, m.Threshold)
	}
	text := i18n.Tf("The Morlet model does not mark it: probability %.2f, where it needs %.2f.", m.Probability, m.Threshold)
	if w, found := m.Against(); found {
		text += " " + i18n.Tf("Most against it is “%s”; the experts' spindles have about %.2g.", w.Words(), shown(w.Feature, w.Usual))
	}
	return text
}

// ruleVerdict leads the explanation of any mark that a rule gives a length or a depth.
func ruleVerdict(study *app.Study, m *annotations.Mark) string {
	if broken := study.Broken(m, study.Filter()); broken != "" {
		return i18n.Tf("%s: it breaks a rule.", viewer.TypeName(m.Type)) + " " + i18n.T(string(broken))
	}
	if m.State == annotations.Candidate {
		return i18n.Tf("%s: it met the detector's rule.", viewer.TypeName(m.Type))
	}
	return viewer.TypeName(m.Type) + "."
}

var stageRules = map[annotations.Stage]string{
	annotations.Wake: i18n.Later("W has alpha, blinks or a high chin tone for most of the epoch."),
	annotations.N1:   i18n.Later("N1 has low, mixed waves in place of alpha, and no spindle or K-complex."),
	annotations.N2:   i18n.Later("N2 starts with a spindle or a K-complex, and goes on until an arousal or another stage."),
	annotations.N3:   i18n.Later("N3 has slow waves over 75 µV in a fifth of the epoch or more."),
	annotations.REM:  i18n.Later("R has low, mixed waves, the lowest chin tone and rapid eye movements."),
}

// WhyStage gives a stage's rule, and what some marks show of it in an epoch.
func WhyStage(stage annotations.Stage, epoch recording.Span, marks []annotations.Mark) string {
	count := func(t annotations.Type) int { return len(annotations.Starting(annotations.OfTypes(marks, t), epoch)) }
	var seen []string
	for _, t := range []annotations.Type{annotations.Spindle, annotations.KComplex, annotations.VertexWave, annotations.EyeMovement, annotations.Arousal} {
		if n := count(t); n > 0 {
			seen = append(seen, fmt.Sprintf("%s ×%d", viewer.TypeName(t), n))
		}
	}
	slow := analysis.Union(annotations.Spans(annotations.OfTypes(marks, annotations.SlowWave)), 0)
	if share := analysis.Shared(slow, epoch).Seconds() / epoch.Length().Seconds(); share > 0 {
		seen = append(seen, i18n.Tf("slow waves %.0f %%", 100*share))
	}
	if len(seen) == 0 {
		return i18n.T(stageRules[stage]) + " " + i18n.T("No wave is marked here.")
	}
	return i18n.T(stageRules[stage]) + " " + i18n.Tf("Marked here: %s.", strings.Join(seen, ", "))
}
