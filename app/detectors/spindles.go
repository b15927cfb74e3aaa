package detectors

import (
	"cmp"
	"context"
	"slices"

	"huso/analysis"
	"huso/analysis/spindle"
	"huso/analysis/waves"
	"huso/annotations"
	"huso/app/detectors/internal/experiments"
	"huso/internal/i18n"
	"huso/recording"
)

var spindles = Detector{
	Name: "spindles", Title: i18n.Later("Spindles"), Types: []annotations.Type{annotations.Spindle},
	Adapts: true, PerChannel: true, Roles: []recording.Role{recording.EEG}, channels: eegOver(recording.Central, recording.Frontal),
	Methods: []Method{
		{
			Name: "default", Summary: i18n.Later("Sigma bursts, judged against the night, their surroundings and the other bands"),
			Settings: settingsOf(spindle.DefaultSigmaOptions), engine: sigmaSpindles,
		},
		{
			Name: "morlet", Summary: i18n.Later("Empirical modes, Morlet matching pursuit and a support vector machine"),
			Settings: settingsOf(spindle.DefaultMorletOptions), engine: morletSpindles,
		},
		{
			Name: "wavelet", Summary: i18n.Later("Morlet wavelet power over a multiple of the night's mean"),
			Settings: settingsOf(spindle.DefaultWaveletOptions), engine: rule(waveletSpindles), threshold: "core",
		},
		waveMethod(
			"fuzzy",
			i18n.Later("Sigma rebuilt from wavelet packets, then six fuzzy features"),
			annotations.Spindle,
			waves.Spindles,
			"certainty",
		),
	},
}

var sigmaSpindles = learner[spindle.Night, spindle.SigmaModel]{
	features: spindle.SigmaFeatures,
	extract: func(ctx context.Context, in Input) (spindle.Night, []string, error) {
		o := optionsFrom(spindle.DefaultSigmaOptions, in)
		night, warnings, err := spindle.SigmaCandidates(ctx, in.Signals[0], in.artifacts(), o)
		spindle.DoubtAwake(night.Candidates, in.scoredAwake(), o)
		return night, warnings, err
	},
	fit: func(_ context.Context, examples []labelled[spindle.Night]) (spindle.SigmaModel, error) {
		return spindle.FitSigma(scoredNights(examples))
	},
	predict: func(m spindle.SigmaModel, n spindle.Night, in Input) []annotations.Mark {
		threshold := cmp.Or(optionsFrom(spindle.DefaultSigmaOptions, in).Threshold, m.Threshold)
		return marksOf(spindle.Select(n.Candidates, m, threshold), annotations.Spindle, n.Signal.Name)
	},
	adapt: adaptSpindles[spindle.SigmaModel],
	study: func(_ context.Context, examples []labelled[spindle.Night], models []spindle.SigmaModel) (Insights, error) {
		return experiments.Sigma(casesOf(examples, scoredNights(examples)), models), nil
	},
}

var morletFeatures = slices.Concat(spindle.MorletFeatures, spindle.FurtherFeatures)

var morletSpindles = learner[spindle.Night, spindle.MorletModel]{
	features: morletFeatures, format: LatestModelVersion,
	extract: func(ctx context.Context, in Input) (spindle.Night, []string, error) {
		return spindle.MorletCandidates(ctx, in.Signals[0], optionsFrom(spindle.DefaultMorletOptions, in))
	},
	fit: func(ctx context.Context, examples []labelled[spindle.Night]) (spindle.MorletModel, error) {
		return spindle.FitMorlet(ctx, scoredNights(examples), optionsFrom(spindle.DefaultMorletOptions, examples[0].Input))
	},
	predict: func(m spindle.MorletModel, n spindle.Night, in Input) []annotations.Mark {
		threshold := cmp.Or(optionsFrom(spindle.DefaultMorletOptions, in).Threshold, m.Threshold)
		return marksOf(spindle.Select(n.Candidates, m, threshold), annotations.Spindle, n.Signal.Name)
	},
	adapt: adaptSpindles[spindle.MorletModel],
	study: func(ctx context.Context, examples []labelled[spindle.Night], models []spindle.MorletModel) (Insights, error) {
		options := optionsFrom(spindle.DefaultMorletOptions, examples[0].Input)
		return experiments.Morlet(ctx, casesOf(examples, scoredNights(examples)), models, options)
	},
}

func scoredNights(examples []labelled[spindle.Night]) []spindle.Night {
	var nights []spindle.Night
	for _, e := range examples {
		n := e.extracted
		n.Truth = spansOf(e.Truth, "", notRejected, annotations.Spindle)
		n.Scored = e.Scored
		nights = append(nights, n)
	}
	return nights
}

func adaptSpindles[M spindle.Adaptable[M]](_ context.Context, m M, n spindle.Night, in Input) (M, error) {
	confirmed := spansOf(in.Marks, n.Signal.Name, annotations.State.Confirmed, annotations.Spindle)
	reviewed := spindle.Reviewed(n.Candidates, confirmed, spansOf(in.Marks, n.Signal.Name, isRejected, annotations.Spindle))
	if len(reviewed.Y) < leastDecisions {
		return m, ErrTooLittleReview
	}
	// Where every spindle was proposed before it was confirmed, the decisions are a fair sample at any confidence.
	drawn := func(mark annotations.Mark) bool {
		return mark.Type == annotations.Spindle && mark.Origin.Detector == ""
	}
	if !slices.ContainsFunc(in.Marks, drawn) {
		reviewed.Weights = slices.Repeat([]float64{1}, len(reviewed.Y))
	}
	return m.Adapt(reviewed, n.Candidates), nil
}

// MorletModel returns the classifier in a model file, or the embedded one for nil.
func MorletModel(file *Model) (spindle.MorletModel, error) {
	file, err := spindles.modelFor("morlet", file)
	if err != nil {
		return spindle.MorletModel{}, err
	}
	return decodeModel[spindle.MorletModel](file, morletFeatures)
}

func waveletSpindles(ctx context.Context, in Input) (Findings, error) {
	skip := analysis.Union(slices.Concat(in.artifacts(), in.scoredAwake()), 0)
	events, warnings, err := spindle.ByWavelet(ctx, in.Signals[0], skip, optionsFrom(spindle.DefaultWaveletOptions, in))
	return Findings{marksOf(events, annotations.Spindle, in.Signals[0].Name), warnings}, err
}

// scoredAwake returns the time that a person has staged as wake, sorted and disjoint.
func (in Input) scoredAwake() []recording.Span {
	return annotations.NewHypnogram(annotations.Filter{ReviewedOnly: true}.Apply(in.Marks)).TimeIn(annotations.Wake)
}
