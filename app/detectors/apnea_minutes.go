package detectors

import (
	"context"
	"fmt"
	"time"

	"huso/analysis"
	"huso/analysis/cardiac"
	"huso/analysis/learn"
	"huso/annotations"
	"huso/app/detectors/internal/experiments"
	"huso/internal/i18n"
	"huso/recording"
)

var apneaMinutes = Detector{
	Name:       "apnea-minutes",
	round:      lastRound,
	Title:      i18n.Later("Apnea screening from heart rate"),
	Types:      []annotations.Type{annotations.ApneaMinute},
	TakesBeats: true,
	Roles:      []recording.Role{recording.ECG},
	channels:   firstOf(recording.ECG, "ECG"),
	Methods: []Method{
		{
			Name: "default", Summary: i18n.Later("The slow cycle of the heart rate, in boosted trees"),
			engine: minuteLearner(cardiac.Features, cardiac.MinuteFeatures, cardiac.Fit),
		},
		{
			Name:    "relevance",
			Summary: i18n.Later("Cepstrum of filters placed by relevance, and nearest neighbours"),
			engine:  cepstralLearner(true),
		},
		{
			Name:    "heuristic",
			Summary: i18n.Later("Cepstrum of evenly placed filters, and nearest neighbours"),
			engine:  cepstralLearner(false),
		},
		{
			Name:    "relevance-published",
			Summary: i18n.Later("Relevance as its source has it: one minute, variability and PCA"),
			engine:  publishedLearner(true),
		},
		{
			Name:    "heuristic-published",
			Summary: i18n.Later("Even filters as their source has them: one minute and PCA"),
			engine:  publishedLearner(false),
		},
	},
}

// SuspectMinutes is how many apnea minutes a night may have before it is called suspect.
const SuspectMinutes = 30

// CepstralModel returns the embedded model of the relevance method.
func CepstralModel() (cardiac.CepstralModel, error) {
	file, err := embeddedModel(apneaMinutes.Name, "relevance")
	if err != nil {
		return cardiac.CepstralModel{}, err
	}
	return decodeModel[cardiac.CepstralModel](file, cardiac.CepstralFeatures)
}

func cepstralLearner(byRelevance bool) engine {
	return mapLearner(cardiac.CepstralFeatures, cardiac.Maps, cardiac.FitCepstral, byRelevance)
}

func publishedLearner(byRelevance bool) engine {
	return mapLearner(cardiac.PublishedFeatures, cardiac.PublishedMaps, cardiac.FitPublished, byRelevance)
}

type mapNights = []cardiac.Scored[cardiac.Map]

func mapLearner(
	features []string,
	maps func(cardiac.Rhythm) []cardiac.Map,
	fit func(mapNights, bool) (cardiac.CepstralModel, error),
	byRelevance bool,
) engine {
	l := minuteLearner(features, maps, func(_ context.Context, nights mapNights) (cardiac.CepstralModel, error) {
		return fit(nights, byRelevance)
	})
	if !byRelevance {
		l.study = studyFilterCounts
	}
	return l
}

func scoredMinutes[E any](examples []labelled[cardiac.Scored[E]]) (nights []cardiac.Scored[E]) {
	for _, e := range examples {
		e.extracted.Classes = minuteClasses(e.Example, len(e.extracted.Minutes))
		nights = append(nights, e.extracted)
	}
	return nights
}

func minuteSpan(i int) recording.Span {
	return recording.Span{Start: time.Duration(i) * time.Minute, End: time.Duration(i+1) * time.Minute}
}

func minuteClasses(e Example, minutes int) []int {
	apneas := analysis.Union(spansOf(e.Truth, "", notRejected, annotations.ApneaMinute), 0)
	classes := make([]int, minutes)
	for i := range classes {
		classes[i] = learn.Class(analysis.Shared(apneas, minuteSpan(i)) > time.Minute/2)
		if !e.Scored.Contains(minuteSpan(i).Start) {
			classes[i] = -1
		}
	}
	return classes
}

// minuteModel judges minutes described by E.
type minuteModel[E any] interface {
	parameters
	Chances(minutes []E) []float64
}

func minuteLearner[E any, M minuteModel[E]](
	features []string,
	describe func(cardiac.Rhythm) []E,
	fit func(context.Context, []cardiac.Scored[E]) (M, error),
) learner[cardiac.Scored[E], M] {
	return learner[cardiac.Scored[E], M]{
		features: features,
		extract: func(ctx context.Context, in Input) (night cardiac.Scored[E], _ []string, _ error) {
			rhythm, warnings, err := in.rhythm(ctx)
			if err != nil {
				return night, nil, err
			}
			judged := 0
			for minute := range rhythm.Minutes() {
				judged += learn.Class(rhythm.Judged(minute))
			}
			if judged < 5 {
				return night, nil, fmt.Errorf("screening needs five minutes of heartbeats, and there are %d", judged)
			} else if judged < rhythm.Minutes()-1 {
				warnings = append(
					warnings,
					fmt.Sprintf("%d minutes have too few heartbeats and are left unjudged", rhythm.Minutes()-judged),
				)
			}
			return cardiac.Scored[E]{Rhythm: rhythm, Minutes: describe(rhythm)}, warnings, nil
		},
		fit: func(ctx context.Context, examples []labelled[cardiac.Scored[E]]) (M, error) {
			return fit(ctx, scoredMinutes(examples))
		},
		predict: func(m M, night cardiac.Scored[E], in Input) []annotations.Mark {
			var events []analysis.Event
			for i, chance := range m.Chances(night.Minutes) {
				if chance > 0.5 {
					events = append(
						events,
						analysis.Event{Span: minuteSpan(i).Intersect(recording.Span{End: in.Signals[0].Duration}), Confidence: chance},
					)
				}
			}
			return marksOf(events, annotations.ApneaMinute, in.Signals[0].Name)
		},
		assess: assessMinutes[E, M],
	}
}

func assessMinutes[E any, M minuteModel[E]](examples []labelled[cardiac.Scored[E]], models []M) Insights {
	var chances [][]float64
	for i, e := range examples {
		chances = append(chances, models[i].Chances(e.extracted.Minutes))
	}
	return experiments.Minutes(scoredMinutes(examples), chances, SuspectMinutes)
}

func studyFilterCounts(ctx context.Context, examples []labelled[cardiac.Scored[cardiac.Map]], _ []cardiac.CepstralModel) (Insights, error) {
	var halves [2]mapNights
	folds, _ := subjectFolds(examples)
	for i, night := range scoredMinutes(examples) {
		halves[folds[i]%2] = append(halves[folds[i]%2], night)
	}
	return experiments.FilterCounts(ctx, halves)
}
