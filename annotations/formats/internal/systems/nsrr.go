package systems

import (
	"cmp"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/clock"
)

// readScoredEvents reads Compumedics Profusion XML and both NSRR dialects, which grew out of it.
func readScoredEvents(root *element) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "NSRR XML", Synthetic: strings.Contains(root.value("softwareversion"), draft.SyntheticWord)}}
	if epoch, err := root.time("epochlength"); err == nil && epoch >= time.Second {
		d.Epoch = epoch
	}
	events := root.all("scoredevents", "scoredevent")
	stages := root.all("sleepstages", "sleepstage")
	d.Entries = make([]draft.Entry, 0, len(events)+len(stages))
	for _, event := range events {
		if err := readScoredEvent(d, event); err != nil {
			return nil, err
		}
		event.children = nil // so that a long file's tree and its entries are not both held whole
	}
	step := cmp.Or(d.Epoch, annotations.DefaultEpoch)
	for i, stage := range stages {
		d.Format, d.Codes = "Profusion XML", "rk"
		d.AddAt(stage.line, time.Duration(i)*step, step, strings.TrimSpace(stage.text), "").StageColumn = true
	}
	return d, nil
}

func readScoredEvent(d *draft.Draft, event *element) error {
	onset, onsetErr := event.time("start")
	duration, durationErr := event.time("duration")
	if err := cmp.Or(onsetErr, durationErr); err != nil {
		return err
	}
	label, state := draft.CutRejected(event.value("eventconcept", "name"))
	if label == "Recording Start Time" {
		words := strings.Fields("? " + event.value("clocktime"))
		if start, ok := clock.Parse(words[len(words)-1]); ok {
			d.Start, d.ClockOnly = draft.UnknownStart.Add(start.OfDay), true
		}
		d.Duration = duration
		return nil
	}
	e := d.AddAt(event.line, onset, max(duration, 0), label, event.value("signallocation", "input"))
	e.State, e.Note = state, event.value("notes")
	tabular.ReadOxygen(e, event.value("desaturation"), event.value("spo2nadir", "lowestspo2"), event.value("spo2baseline"))
	switch family := event.value("eventtype"); {
	case strings.HasPrefix(family, "Stages"):
		e.StageColumn = state == ""
	case strings.HasPrefix(family, "Arousal"):
		e.Presumed = annotations.Arousal
	case strings.HasPrefix(family, "Respiratory") && strings.HasPrefix(label, "Unsure"):
		e.Presumed = annotations.Hypopnea // MESA and other cohorts tag one with a fall of over 50% so
	}
	return nil
}
