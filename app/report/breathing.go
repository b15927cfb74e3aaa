package report

import (
	"huso/annotations"
	"huso/app"
)

// Breathing counts the events that start in sleep. Indices are per hour of sleep.
type Breathing struct {
	Apneas        int `json:"apneas"`
	Hypopneas     int `json:"hypopneas"`
	Desaturations int `json:"desaturations"`
	// Shallow are the desaturations in sleep that state a fall under 3 points, and are not counted.
	Shallow           int        `json:"shallow_desaturations"`
	Arousals          int        `json:"arousals"`
	AHI               app.Figure `json:"ahi"`
	DesaturationIndex app.Figure `json:"desaturation_index"`
	ArousalIndex      app.Figure `json:"arousal_index"`
	IndexByStage      ByStage    `json:"index_by_stage"`
	ApneaMinutes      int        `json:"apnea_minutes"` // screening from the heart rate, asleep or not
}

func (n night) breathing() Breathing {
	n.marks = annotations.OfTypes(n.marks, append([]annotations.Type{annotations.Desaturation, annotations.Arousal, annotations.ApneaMinute}, annotations.RespiratoryTypes...)...)
	asleep := func(types ...annotations.Type) int { return len(n.inStages(types, annotations.Stages[1:]...)) }
	oxygenHours := n.judging(annotations.OfOxygen, annotations.Desaturation).sleep.TST / 60
	eegHours := n.judging(annotations.OfEEG, annotations.Arousal).sleep.TST / 60
	n = n.judging(annotations.OfBreathing, annotations.RespiratoryTypes...)
	events, hours := asleep(annotations.RespiratoryTypes...), n.sleep.TST/60
	b := Breathing{Hypopneas: asleep(annotations.Hypopnea), Desaturations: asleep(annotations.Desaturation), Arousals: asleep(annotations.Arousal)}
	for _, m := range n.inStages([]annotations.Type{annotations.Desaturation}, annotations.Stages[1:]...) {
		if !m.FallsBy(annotations.SmallestFall) {
			b.Desaturations, b.Shallow = b.Desaturations-1, b.Shallow+1
		}
	}
	b.Apneas, b.AHI = events-b.Hypopneas, n.rateOf(events, hours, annotations.RespiratoryTypes...)
	b.DesaturationIndex, b.ArousalIndex = n.rateOf(b.Desaturations, oxygenHours, annotations.Desaturation), n.rateOf(b.Arousals, eegHours, annotations.Arousal)
	b.ApneaMinutes = len(annotations.OfTypes(n.marks, annotations.ApneaMinute))
	b.IndexByStage = byStage(func(stage annotations.Stage) app.Figure {
		return n.rateOf(len(n.inStages(annotations.RespiratoryTypes, stage)), n.sleep.InStage[stage]/60, annotations.RespiratoryTypes...)
	})
	return b
}
