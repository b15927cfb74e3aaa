package systems

import (
	"encoding/xml"
	"fmt"
	"io"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
)

type scoredEvent struct {
	EventType, EventConcept string
	Start, Duration         string
	ClockTime               string `xml:",omitempty"`
	SignalLocation          string `xml:",omitempty"`
	SpO2Nadir               string `xml:",omitempty"`
	SpO2Baseline            string `xml:",omitempty"`
	Desaturation            string `xml:",omitempty"`
	Notes                   string `xml:",omitempty"`
}

var nsrrStages = [...]string{
	"Unscored|9",
	"Wake|0",
	"Stage 1 sleep|1",
	"Stage 2 sleep|2",
	"Stage 3 sleep|3",
	"REM sleep|5",
	"NREM sleep|NREM",
}

func WriteNSRR(w io.Writer, file draft.File) error {
	decimal := func(t time.Duration) string { return fmt.Sprintf("%.3f", t.Seconds()) }
	doc := struct {
		XMLName         xml.Name `xml:"PSGAnnotation"`
		SoftwareVersion string
		EpochLength     float64
		Events          []scoredEvent `xml:"ScoredEvents>ScoredEvent"`
	}{SoftwareVersion: "Huso", EpochLength: annotations.NewHypnogram(file.Marks).Epoch.Seconds()}
	if file.Synthetic {
		doc.SoftwareVersion += ", " + draft.SyntheticWord
	}
	doc.Events = []scoredEvent{{EventConcept: "Recording Start Time", Start: "0", Duration: decimal(file.Duration)}}
	if !file.Start.IsZero() {
		doc.Events[0].ClockTime = "00.00.00 " + file.Start.Format("15.04.05.999") // NSRR blanks the date
	}
	for _, m := range file.Marks {
		e := scoredEvent{Start: decimal(m.Onset), Duration: decimal(m.Duration), SignalLocation: m.Channel, Notes: m.Note}
		e.EventConcept = draft.StatelessLabel(m, func(stage annotations.Stage) string { return nsrrStages[stage] })
		if concept, known := draft.NSRRConcepts[m.Type]; known && m.State != annotations.Rejected {
			e.EventType, e.EventConcept = concept[0], concept[1]
		} else if m.Type.IsStage() {
			e.EventType = "Stages|Stages"
		}
		if m.Type == annotations.Desaturation {
			e.describeFall(m)
		}
		doc.Events = append(doc.Events, e)
	}
	text, err := xml.MarshalIndent(doc, "", " ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func (e *scoredEvent) describeFall(m annotations.Mark) {
	if m.Nadir.Known {
		e.SpO2Nadir = fmt.Sprintf("%.1f", m.Nadir.Value)
	}
	if m.Nadir.Known && m.Amplitude.Known {
		e.SpO2Baseline = fmt.Sprintf("%.1f", m.Nadir.Value+m.Amplitude.Value)
	} else if m.Amplitude.Known {
		e.Desaturation = fmt.Sprintf("%.1f", m.Amplitude.Value)
	}
}
