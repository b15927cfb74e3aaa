package formats

import (
	"cmp"
	"strings"
	"time"

	"huso/annotations"
	"huso/internal/clock"
)

// readScoredEvents reads Compumedics Profusion XML and both NSRR dialects, which grew out of it.
func readScoredEvents(root *element) (*draft, error) {
	d := &draft{File: File{Format: "NSRR XML", Synthetic: strings.Contains(root.value("softwareversion"), syntheticWord)}}
	if epoch, err := root.time("epochlength"); err == nil && epoch >= time.Second {
		d.epoch = epoch
	}
	events := root.all("scoredevents", "scoredevent")
	stages := root.all("sleepstages", "sleepstage")
	d.entries = make([]entry, 0, len(events)+len(stages))
	for _, event := range events {
		if err := d.readScoredEvent(event); err != nil {
			return nil, err
		}
		event.children = nil // so that a long file's tree and its entries are not both held whole
	}
	step := cmp.Or(d.epoch, annotations.DefaultEpoch)
	for i, stage := range stages {
		d.Format, d.codes = "Profusion XML", "rk"
		d.addAt(stage.line, time.Duration(i)*step, step, strings.TrimSpace(stage.text), "").stageColumn = true
	}
	return d, nil
}

func (d *draft) readScoredEvent(event *element) error {
	onset, onsetErr := event.time("start")
	duration, durationErr := event.time("duration")
	if err := cmp.Or(onsetErr, durationErr); err != nil {
		return err
	}
	label, state := cutRejected(event.value("eventconcept", "name"))
	if label == "Recording Start Time" {
		words := strings.Fields("? " + event.value("clocktime"))
		if start, ok := clock.Parse(words[len(words)-1]); ok {
			d.Start, d.clockOnly = unknownStart.Add(start.OfDay), true
		}
		d.Duration = duration
		return nil
	}
	e := d.addAt(event.line, onset, max(duration, 0), label, event.value("signallocation", "input"))
	e.State, e.Note = state, event.value("notes")
	e.readOxygen(event.value("desaturation"), event.value("spo2nadir", "lowestspo2"), event.value("spo2baseline"))
	switch family := event.value("eventtype"); {
	case strings.HasPrefix(family, "Stages"):
		e.stageColumn = state == ""
	case strings.HasPrefix(family, "Arousal"):
		e.presumed = annotations.Arousal
	case strings.HasPrefix(family, "Respiratory") && strings.HasPrefix(label, "Unsure"):
		e.presumed = annotations.Hypopnea // MESA and other cohorts tag one with a fall of over 50% so
	}
	return nil
}
