package count

import (
	"bytes"
	"encoding/json"
	"math"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/app"
	"huso/app/internal/number"
	"huso/recording"
)

var unknown = number.Figure(math.NaN())

// ratio is undefined, not infinite, over nothing.
func ratio(a, b float64) number.Figure {
	if !(b > 0) {
		return unknown
	}
	return number.Figure(a / b)
}

func hourly(count number.Figure, time []recording.Span) number.Figure {
	return ratio(float64(count), analysis.Total(time).Hours())
}

func meanOf(values []float64) number.Figure { return ratio(floats.Sum(values), float64(len(values))) }

func extremesOf(values []float64) (lowest, highest number.Figure) {
	lo, hi := series.Range(values)
	return number.KnownIf(len(values) > 0, lo), number.KnownIf(len(values) > 0, hi)
}

func byPosition(figure func(annotations.Type) number.Figure) ByPosition {
	figures := ByPosition{}
	for _, position := range annotations.PositionTypes {
		figures[app.PositionName(position)] = figure(position)
	}
	return figures
}

func countWhere(marks []annotations.Mark, holds func(*annotations.Mark) bool) (total int) {
	for i := range marks {
		if holds(&marks[i]) {
			total++
		}
	}
	return total
}

// byStage has stage N only in a night that has it.
func (n *night) byStage(figure func(annotations.Stage) number.Figure) ByStage {
	figures := ByStage{}
	for _, stage := range annotations.Stages {
		figures[stage.String()] = figure(stage)
	}
	if len(n.inStage[annotations.NREM]) > 0 {
		figures[annotations.NREM.String()] = figure(annotations.NREM)
	}
	return figures
}

// nullCounts encodes figures whose counts are integers in Go, with null for the named ones.
func nullCounts[T any](figures T, names ...string) ([]byte, error) {
	text, err := json.Marshal(figures)
	for _, name := range names {
		text = bytes.Replace(text, []byte(`"`+name+`":0`), []byte(`"`+name+`":null`), 1)
	}
	return text, err
}
