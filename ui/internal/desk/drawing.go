package desk

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// drawingPlace is a kind of channel in a pass. Each has its own type to draw.
type drawingPlace struct {
	pass *app.Pass
	role recording.Role
}

func (d *Desk) placeOf(role recording.Role) drawingPlace {
	switch {
	case role == recording.Effort:
		role = recording.Flow
	case role.IsLeg():
		role = recording.Leg
	}
	return drawingPlace{d.Pass, role}
}

// What a drag draws at first on a channel that the type under review does not belong on. On any other it draws an artifact.
var usualTypes = map[recording.Role]annotations.Type{
	recording.EEG: annotations.Arousal, recording.EOG: annotations.Arousal, recording.Chin: annotations.Arousal,
	recording.Leg: annotations.LegMovement, recording.Flow: annotations.ObstructiveApnea, recording.SpO2: annotations.Desaturation,
}

// DrawingType returns what a drag on a lane draws.
func (d *Desk) DrawingType(lane int) annotations.Type {
	role := recording.Other
	if lane >= 0 && lane < len(d.Lanes) {
		role = d.Lanes[lane].Source.Role
	}
	place, reviewed := d.placeOf(role), d.Review.Type
	switch {
	case !slices.Contains(d.Pass.Types, reviewed) && viewer.SuitsRole(reviewed, role):
		return reviewed
	case d.drawn[place] != "":
		return d.drawn[place]
	case reviewed.IsStage() && role == recording.Other:
		return annotations.Arousal
	case !reviewed.IsStage() && viewer.SuitsRole(reviewed, role) && (!d.Review.WithKin || role == recording.Other):
		return reviewed
	}
	return cmp.Or(usualTypes[place.role], annotations.Artifact)
}

// usualLane returns the selected lane, or else the one that the type under review belongs on.
func (d *Desk) usualLane() int {
	if d.Lane >= 0 {
		return d.Lane
	}
	return max(viewer.LaneOf(d.Lanes, &annotations.Mark{Type: d.Review.Type}), min(0, len(d.Lanes)-1))
}

// ChooseDrawing makes a type the one that is drawn, in this pass, on every channel that it belongs on.
func (d *Desk) ChooseDrawing(t annotations.Type) {
	for _, role := range recording.Roles {
		if viewer.SuitsRole(t, role) {
			d.drawn[d.placeOf(role)] = t
		}
	}
	d.Say(i18n.Tf("A drag now draws: %s.", viewer.TypeName(t)))
	d.Refresh()
}

// Create draws a mark, and flags it if it breaks a rule.
func (d *Desk) Create(s viewer.Stretch) {
	span := s.Intersect(recording.Span{End: d.Study.Recording.Duration})
	m := annotations.Mark{Type: d.DrawingType(s.Lane), Onset: span.Start, Duration: span.Length()}
	if s.Lane >= 0 {
		m.Channel = d.Lanes[s.Lane].Source.Name
	}
	if m.Duration > 0 && d.Editable() {
		d.Batch(func() {
			d.SelectMark(d.Study.Scoring.Mark(d.Study.AddMark(m)))
			d.flag(d.Selected)
		})
	}
}

// AddInMiddle draws a mark without the mouse, of the least length that its rule allows, and a second at least.
func (d *Desk) AddInMiddle() {
	lane := d.usualLane()
	length := max(time.Second, d.DrawingType(lane).Traits().Length.Least)
	d.Create(viewer.Stretch{Span: recording.Span{Start: d.Span().Middle(), End: d.Span().Middle() + length}, Lane: lane})
}

// flag says which rule a mark breaks, and reports whether there is one.
func (d *Desk) flag(id int64) bool {
	var rule rules.Rule
	if m := d.Study.Scoring.Mark(id); m != nil {
		rule = d.Study.Broken(m, d.Study.Filter())
	}
	d.Say("")
	if rule != "" {
		d.Say("! " + i18n.T(string(rule)))
	}
	return rule != ""
}

// SetPosition marks the body position from the current epoch on.
func (d *Desk) SetPosition(position annotations.Type) {
	if !d.Editable() {
		return
	}
	d.Study.AddMark(annotations.Mark{Type: position, Onset: max(0, d.Study.Grid().Span(d.Epoch).Start)})
	d.Say(i18n.Tf("From this epoch on: %s.", viewer.TypeName(position)))
}

// AddNote leaves a note in the middle of the page.
func (d *Desk) AddNote(text string) {
	text = strings.TrimSpace(text)
	if text != "" && d.Editable() {
		d.Study.AddMark(
			annotations.Mark{Type: annotations.Note, Onset: max(0, min(d.Span().Middle(), d.Study.Recording.Duration-1)), Note: text},
		)
	}
}

// UseOwnType gives a laboratory's type to a mark that the scorer has just drawn, and makes it the one to draw.
func (d *Desk) UseOwnType(t annotations.Type) {
	if m := d.SelectedMark(); m != nil && !m.Automatic() {
		d.Study.Scoring.Describe(m.ID, t, m.Note)
	}
	d.ChooseDrawing(t)
}

// DescribeSelected gives the selection a type and a note.
func (d *Desk) DescribeSelected(t annotations.Type, note string) {
	d.WithSelection(func(m *annotations.Mark) {
		d.Batch(func() {
			if lane := viewer.LaneOf(d.Lanes, m); lane >= 0 && t != m.Type && !m.Automatic() {
				d.drawn[d.placeOf(d.Lanes[lane].Source.Role)] = t
			}
			d.Study.Scoring.Describe(m.ID, t, strings.TrimSpace(note))
			d.flag(m.ID)
		})
	})
}
