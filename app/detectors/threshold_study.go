package detectors

import (
	"context"
	"maps"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/annotations"
	"huso/app/detectors/internal/experiments"
)

// studyThreshold counts a rule's marks in each of the scorer's stages as its threshold rises.
func (d *Detector) studyThreshold(ctx context.Context, method Method, examples []Example) (Insights, error) {
	const steps = 8
	settings := method.Settings()
	setting := settings[slices.IndexFunc(settings, func(s analysis.Setting) bool { return s.Key == method.threshold })]
	values := floats.Span(make([]float64, steps), setting.Min, min(setting.Max, 2**setting.Value))

	curves := map[annotations.Stage][]float64{}
	for i, value := range values {
		request := Request{Settings: maps.Collect(maps.All(examples[0].Settings))}
		request.Settings[setting.Key] = value
		found, err := method.detectEach(analysis.Part(ctx, i, steps), withRequest(examples, request))
		if err != nil {
			return Insights{}, err
		}
		for stage, count := range d.per100Epochs(examples, found) {
			curves[stage] = append(curves[stage], count)
		}
	}

	return experiments.CountsAgainstThreshold(setting.Label, values, curves), nil
}

func (d *Detector) per100Epochs(examples []Example, found [][]annotations.Mark) map[annotations.Stage]float64 {
	counts := map[annotations.Stage]float64{}
	seconds := map[annotations.Stage]float64{}
	for i, e := range examples {
		stages := annotations.NewHypnogram(e.Truth)
		for t := e.Scored.Start; t < e.Scored.End; t += time.Second {
			seconds[stages.At(t)]++
		}
		for _, m := range annotations.Starting(d.sound(found[i], e.Input), e.Scored) {
			counts[stages.At(m.Onset)]++
		}
	}
	rates := map[annotations.Stage]float64{}
	for stage, time := range seconds {
		rates[stage] = 100 * counts[stage] / (time / annotations.DefaultEpoch.Seconds())
	}
	return rates
}
