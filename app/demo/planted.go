package demo

import (
	"slices"

	"huso/annotations"
	"huso/recording"
)

var plantedAs = map[kind]struct {
	annotations.Type
	channel int
}{
	spindle:    {annotations.Spindle, central},
	kComplex:   {annotations.KComplex, frontal},
	vertexWave: {annotations.VertexWave, central},
	leftLeg:    {annotations.LegMovement, legLeft},
	rightLeg:   {annotations.LegMovement, legRight},
	arousal:    {annotations.Arousal, central},
	obstructiveApnea: {
		annotations.ObstructiveApnea,
		flow,
	},
	centralApnea: {annotations.CentralApnea, flow},
	hypopnea:     {annotations.Hypopnea, flow},
}

// Planted returns the events that a demo was made with, if its stages are those of a demo of the usual seed.
func Planted(r *recording.Recording, stages annotations.Hypnogram) (marks []annotations.Mark) {
	signals := channels()
	for _, k := range Kinds {
		p := newPlan(k, DefaultSeed, max(1, len(stages.Stages)))
		own := append(channels(), k.furtherChannels()...)
		if !slices.Equal(p.stages, stages.Stages) || own[len(own)-1].Label != r.Channels[len(r.Channels)-1].Label {
			continue
		}
		for epoch, events := range p.events {
			for _, e := range events {
				if as, known := plantedAs[e.kind]; known && int(e.start/epochSeconds) == epoch {
					marks = append(marks, annotations.Mark{
						Type: as.Type, Channel: signals[as.channel].Label, State: annotations.Manual,
						Onset: recording.Seconds(e.start), Duration: recording.Seconds(e.length),
					})
				}
			}
		}
	}
	slices.SortStableFunc(marks, annotations.ByOnset)
	return marks
}
