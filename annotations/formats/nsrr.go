package formats

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"huso/annotations"
)

// readScoredEvents reads Compumedics Profusion XML and both NSRR dialects, which grew out of it.
func readScoredEvents(root *element) (*draft, error) {
	d := &draft{File: File{Format: "NSRR XML", Synthetic: strings.Contains(root.value("softwareversion"), syntheticWord)}}
	var err error
	if d.epoch, err = root.time("epochlength"); err != nil || d.epoch < time.Second {
		d.epoch = annotations.DefaultEpoch
	}
	for _, event := range root.all("scoredevents", "scoredevent") {
		onset, onsetErr := event.time("start")
		duration, durationErr := event.time("duration")
		if err := cmp.Or(onsetErr, durationErr); err != nil {
			return nil, err
		}
		label, state := cutRejected(event.value("eventconcept", "name"))
		if label == "Recording Start Time" {
			words := strings.Fields("? " + event.value("clocktime"))
			if clock, ok := parseStamp(words[len(words)-1]); ok {
				d.Start, d.clockOnly = unknownStart.Add(clock.ofDay), true
			}
			d.Duration = duration
			continue
		}
		e := d.add(onset, max(duration, 0), label, event.value("signallocation", "input"))
		e.State, e.Note, e.stageColumn = state, event.value("notes"), state == "" && strings.HasPrefix(event.value("eventtype"), "Stages")
	}
	for i, stage := range root.all("sleepstages", "sleepstage") {
		d.Format, d.codes = "Profusion XML", "rk"
		d.add(time.Duration(i)*d.epoch, d.epoch, strings.TrimSpace(string(stage.text)), "").stageColumn = true
	}
	return d, nil
}

type scoredEvent struct {
	EventType, EventConcept string
	Start, Duration         string
	ClockTime               string `xml:",omitempty"`
	SignalLocation          string `xml:",omitempty"`
	Notes                   string `xml:",omitempty"`
}

var (
	nsrrStages   = [...]string{"Unscored|9", "Wake|0", "Stage 1 sleep|1", "Stage 2 sleep|2", "Stage 3 sleep|3", "REM sleep|5"}
	nsrrConcepts = map[annotations.Type][2]string{
		annotations.ObstructiveApnea: {"Respiratory|Respiratory", "Obstructive apnea|Obstructive Apnea"},
		annotations.CentralApnea:     {"Respiratory|Respiratory", "Central apnea|Central Apnea"},
		annotations.MixedApnea:       {"Respiratory|Respiratory", "Mixed apnea|Mixed Apnea"},
		annotations.Hypopnea:         {"Respiratory|Respiratory", "Hypopnea|Hypopnea"},
		annotations.Desaturation:     {"Respiratory|Respiratory", "SpO2 desaturation|SpO2 desaturation"},
		annotations.Arousal:          {"Arousals|Arousals", "Arousal|Arousal ()"},
		annotations.LegMovement:      {"Limb Movement|Limb Movement", "Limb movement|Limb Movement"},
	}
)

func writeNSRR(w io.Writer, file File) error {
	decimal := func(t time.Duration) string { return fmt.Sprintf("%.3f", t.Seconds()) }
	doc := struct {
		XMLName         xml.Name `xml:"PSGAnnotation"`
		SoftwareVersion string
		EpochLength     float64
		Events          []scoredEvent `xml:"ScoredEvents>ScoredEvent"`
	}{SoftwareVersion: "Huso", EpochLength: annotations.NewHypnogram(file.Marks).Epoch.Seconds()}
	if file.Synthetic {
		doc.SoftwareVersion += ", " + syntheticWord
	}
	doc.Events = []scoredEvent{{EventConcept: "Recording Start Time", Start: "0", Duration: decimal(file.Duration)}}
	if !file.Start.IsZero() {
		doc.Events[0].ClockTime = "00.00.00 " + file.Start.Format("15.04.05.999") // NSRR blanks the date
	}
	for _, m := range file.Marks {
		e := scoredEvent{Start: decimal(m.Onset), Duration: decimal(m.Duration), SignalLocation: m.Channel, Notes: m.Note}
		e.EventConcept = statelessLabel(m, func(stage annotations.Stage) string { return nsrrStages[stage] })
		if concept, known := nsrrConcepts[m.Type]; known && m.State != annotations.Rejected {
			e.EventType, e.EventConcept = concept[0], concept[1]
		} else if m.Type.IsStage() {
			e.EventType = "Stages|Stages"
		}
		doc.Events = append(doc.Events, e)
	}
	text, err := xml.MarshalIndent(doc, "", " ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}
