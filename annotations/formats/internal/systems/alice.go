package systems

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/clock"
	"huso/internal/table"
)

// readAlice reads the RML of Philips Alice. Its times are seconds, and its stages a list of changes.
func readAlice(root *element) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "Alice RML"}}
	sessions := root.all("acquisition", "sessions", "session")
	if len(sessions) > 1 {
		d.Warnf("it holds %d sessions, and its times are taken to count from the first", len(sessions))
	}
	for _, session := range sessions[:min(1, len(sessions))] {
		if err := readAliceSession(d, session, len(sessions) == 1); err != nil {
			return nil, err
		}
	}
	events := root.all("scoringdata", "events", "event")
	d.Entries = slices.Grow(d.Entries, len(events)+draft.MaxPreamble)
	for _, event := range events {
		e, err := addAlice(d, event, event.attribute("type"))
		if err != nil {
			return nil, err
		}
		e.Detail = event.value("legtype")
		e.Note = event.value("comment")
		tabular.ReadOxygen(e, "", event.value("o2min"), event.value("o2before"))
	}
	for _, stage := range aliceStages(d, root) {
		e, err := addAlice(d, stage, stage.attribute("type"))
		if err != nil {
			return nil, err
		}
		e.StageColumn = true
	}
	for _, position := range root.all("bodypositionstate", "bodypositionitem") {
		if _, err := addAlice(d, position, "Position "+position.attribute("position")); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func readAliceSession(d *draft.Draft, session *element, only bool) (err error) {
	if start, ok := clock.Parse(session.value("recordingstart")); ok {
		d.Start, _ = start.At(true)
	}
	if only {
		d.Duration, err = session.time("duration")
	}
	for _, name := range []string{"lightsoff", "lightson"} {
		if at, err := tabular.TypedSeconds(session.value(name)); err == nil && at > 0 {
			d.AddAt(session.line, at, 0, name, "")
		}
	}
	return err
}

func addAlice(d *draft.Draft, e *element, label string) (*draft.Entry, error) {
	if e.attribute("start") == "" {
		return nil, fmt.Errorf("line %d: %q has no start", e.line, table.Excerpt(label))
	}
	onset, onsetErr := e.time("start")
	duration, durationErr := e.time("duration")
	return d.AddAt(e.line, onset, max(0, duration), label, ""), cmp.Or(onsetErr, durationErr)
}

// aliceStages returns a person's staging by the rules on display. The machine's serves only where there is none.
func aliceStages(d *draft.Draft, root *element) []*element {
	for _, data := range root.all("scoringdata", "stagingdata") {
		shown := strings.ToLower(data.attribute("stagingdisplay"))
		for _, author := range []string{"userstaging", "machinestaging"} {
			var stages []*element
			for _, by := range data.all(author) {
				for _, rules := range by.children {
					own := rules.all("stage")
					if len(own) > 1 && strings.HasPrefix(rules.name(), shown) || len(own) > len(stages) && len(stages) <= 1 {
						stages = own
					}
				}
			}
			scored := slices.ContainsFunc(stages, func(e *element) bool { return e.attribute("type") != "NotScored" })
			if scored && author == "machinestaging" {
				d.Warnf("it holds no person's stages, so the machine's are read")
			}
			if scored {
				return stages
			}
		}
	}
	return nil
}
