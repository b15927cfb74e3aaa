package detectors

import (
	"cmp"
	"context"
	"slices"

	"huso/analysis"
	"huso/analysis/learn"
	"huso/analysis/spindle"
	"huso/analysis/waves"
	"huso/annotations"
	"huso/app/detectors/internal/experiments"
	"huso/internal/i18n"
	"huso/recording"
)

var spindles = Detector{
	Name:       "spindles",
	Title:      i18n.Later("Spindles"),
	Types:      []annotations.Type{annotations.Spindle},
	round:      lastRound,
	Adapts:     true,
	PerChannel: true,
	Roles:      []recording.Role{recording.EEG},
	channels:   eegOver(recording.Central, recording.Frontal),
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
		if o.OwnPeak > 0 {
			var err error
			if o, err = spindle.OwnBand(unreported(ctx), in.Signals[0], o); err != nil {
				return spindle.Night{}, nil, err
			}
		}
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

func adaptSpindles[M spindle.Adaptable[M]](m M, reviews []reviewed[spindle.Night]) (M, error) {
	// Under its threshold a detector shows nothing to reject. At full weight, what is drawn there would teach it to propose everything.
	const drawnWeight = 0.1
	var pooled learn.Data
	var nights []learn.Data
	var all []spindle.Candidate
	for _, r := range reviews {
		n, first := r.extracted, len(pooled.Y)
		spans := func(passes func(annotations.State) bool) []recording.Span {
			return spansOf(r.Review, n.Signal.Name, passes, annotations.Spindle)
		}
		confirmed, rejected := spans(annotations.State.Confirmed), spans(isRejected)
		proposed := analysis.Union(
			spans(func(s annotations.State) bool { return s != annotations.Manual && s != annotations.Candidate }),
			0,
		)
		decided := analysis.Union(slices.Concat(confirmed, rejected), 0)
		for _, c := range n.Candidates {
			no, weight := rejected, 1.0
			switch {
			case r.inFullAt(c.Span):
				no = []recording.Span{c.Span}
			case !analysis.Touches(decided, c.Span):
				continue
			case !analysis.Touches(proposed, c.Span):
				weight = drawnWeight
			}
			if one := spindle.Reviewed([]spindle.Candidate{c}, confirmed, no); len(one.Y) > 0 {
				pooled.Add(one.X[0], one.Y[0])
				pooled.Weights = append(pooled.Weights, weight)
			}
		}
		if own := pooled.Where(func(i int) bool { return i >= first }); len(own.Y) > 0 {
			nights = append(nights, own)
		}
		all = append(all, n.Candidates...)
	}
	if len(pooled.Y) < leastDecisions {
		return m, ErrTooLittleReview
	}
	if across, can := any(m).(interface{ AdaptAcross([]learn.Data) M }); can && len(nights) > 1 {
		return across.AdaptAcross(nights), nil
	}
	return m.Adapt(pooled, all), nil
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
