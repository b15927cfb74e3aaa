package systems

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/recording"
)

// An annotation's text is: label [noteMark note] [channelMark channel].
const (
	channelMark = "@@"
	noteMark    = " // "
	// Readers that scan a line at a time drop an annotation with a line feed in it.
	lineSeparator = "\u2028"
)

// ReadEmbedded reads the annotations inside a recording, or a file of annotations alone.
func ReadEmbedded(path string) (*draft.Draft, error) {
	r, err := recording.Open(path, recording.Options{})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	notes, err := r.Annotations()
	if err != nil {
		return nil, err
	}
	if isResMed(r, notes) {
		notes = fromTheirEnds(notes)
	}
	flagged, err := eventsInChannels(r)
	if err != nil {
		return nil, err
	}
	notes = append(notes, flagged...)
	if len(notes) == 0 && len(r.Channels) > 0 {
		return nil, errors.New("it is a recording with no annotations in it")
	}
	d := &draft.Draft{File: draft.File{Format: r.Format, Duration: r.Duration, Synthetic: r.Synthetic}}
	if !r.Start.Equal(draft.UnknownStart) {
		d.Start = r.Start
	}
	for _, warning := range r.Warnings {
		if !strings.HasPrefix(warning, "channel ") {
			d.Warnings = append(d.Warnings, warning)
		}
	}
	d.Entries = make([]draft.Entry, 0, len(notes))
	for _, note := range notes {
		text := strings.ReplaceAll(note.Text, lineSeparator, "\n")
		channel := ""
		if at := strings.LastIndex(text, channelMark); at > 0 {
			text, channel = text[:at], text[at+len(channelMark):]
		}
		label, remark, _ := strings.Cut(text, noteMark)
		label, state := draft.CutRejected(strings.TrimSpace(label))
		if strings.HasPrefix(label, "<") {
			label, channel = readMASSLabel(label, channel)
		}
		e := d.Add(note.Onset, note.Duration, label, strings.TrimSpace(channel))
		e.Note, e.State = remark, state
	}
	return d, nil
}

// readMASSLabel reads the XML element that the Montreal archive writes for an event.
func readMASSLabel(text, channel string) (label, _ string) {
	event, err := parseXML(text)
	if err != nil || event.name() != "event" {
		return text, channel
	}
	return cmp.Or(event.attribute("groupName"), event.attribute("name"), text), cmp.Or(event.attribute("channel"), channel)
}

func WriteEDF(w io.Writer, file draft.File) error {
	edf := recording.EDFPlus{Start: file.Start, Equipment: "Huso"}
	if file.Synthetic {
		edf.Equipment = recording.SyntheticEquipment
	}
	for _, m := range file.Marks {
		text := draft.StatelessLabel(m, func(stage annotations.Stage) string { return "Sleep stage " + stage.String() })
		if m.Note != "" {
			text += noteMark + m.Note
		}
		if m.Channel != "" || strings.Contains(text, channelMark) {
			text += channelMark + m.Channel
		}
		edf.Annotations = append(edf.Annotations, recording.Annotation{
			Onset: m.Onset, Duration: m.Duration, Text: strings.ReplaceAll(text, "\n", lineSeparator),
		})
	}
	return edf.Write(w)
}
