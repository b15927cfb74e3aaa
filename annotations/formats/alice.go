package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"huso/internal/clock"
	"huso/internal/table"
)

// readAlice reads the RML of Philips Alice. Its times are seconds, and its stages a list of changes.
func readAlice(root *element) (*draft, error) {
	d := &draft{File: File{Format: "Alice RML"}}
	sessions := root.all("acquisition", "sessions", "session")
	if len(sessions) > 1 {
		d.warnf("it holds %d sessions, and its times are taken to count from the first", len(sessions))
	}
	for _, session := range sessions[:min(1, len(sessions))] {
		if err := d.readAliceSession(session, len(sessions) == 1); err != nil {
			return nil, err
		}
	}
	events := root.all("scoringdata", "events", "event")
	d.entries = slices.Grow(d.entries, len(events)+maxPreamble)
	for _, event := range events {
		e, err := d.addAlice(event, event.attribute("type"))
		if err != nil {
			return nil, err
		}
		e.detail = event.value("legtype")
		e.Note = event.value("comment")
		e.readOxygen("", event.value("o2min"), event.value("o2before"))
	}
	for _, stage := range d.aliceStages(root) {
		e, err := d.addAlice(stage, stage.attribute("type"))
		if err != nil {
			return nil, err
		}
		e.stageColumn = true
	}
	for _, position := range root.all("bodypositionstate", "bodypositionitem") {
		if _, err := d.addAlice(position, "Position "+position.attribute("position")); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *draft) readAliceSession(session *element, only bool) (err error) {
	if start, ok := clock.Parse(session.value("recordingstart")); ok {
		d.Start, _ = start.At(true)
	}
	if only {
		d.Duration, err = session.time("duration")
	}
	for _, name := range []string{"lightsoff", "lightson"} {
		if at, err := typedSeconds(session.value(name)); err == nil && at > 0 {
			d.addAt(session.line, at, 0, name, "")
		}
	}
	return err
}

func (d *draft) addAlice(e *element, label string) (*entry, error) {
	if e.attribute("start") == "" {
		return nil, fmt.Errorf("line %d: %q has no start", e.line, table.Excerpt(label))
	}
	onset, onsetErr := e.time("start")
	duration, durationErr := e.time("duration")
	return d.addAt(e.line, onset, max(0, duration), label, ""), cmp.Or(onsetErr, durationErr)
}

// aliceStages returns a person's staging by the rules on display. The machine's serves only where there is none.
func (d *draft) aliceStages(root *element) []*element {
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
				d.warnf("it holds no person's stages, so the machine's are read")
			}
			if scored {
				return stages
			}
		}
	}
	return nil
}
