package desk

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

// longPage is a page long enough to review slow events on, with more room for their channels.
type longPage struct {
	Length time.Duration
	types  []annotations.Type
	roles  []recording.Role
}

var (
	LegPage       = longPage{2 * time.Minute, []annotations.Type{annotations.LegMovement}, recording.LegRoles}
	BreathingPage = longPage{5 * time.Minute, annotations.RespiratoryTypes, []recording.Role{recording.Flow, recording.Effort, recording.SpO2}}
)

func (d *Desk) ToggleLegPage() { d.togglePage(LegPage) }

func (d *Desk) ToggleBreathingPage() { d.togglePage(BreathingPage) }

// togglePage goes to a long page and puts the commonest of its types under review, or goes back to one epoch.
func (d *Desk) togglePage(p longPage) {
	d.Batch(func() {
		if d.Length == p.Length {
			d.SetPageLength(d.Study.Grid().Epoch)
			return
		}
		if !slices.Contains(p.types, d.Review.Type) {
			count := func(t annotations.Type) int { return len(d.Study.Scoring.OfType(t)) }
			d.Selected = 0
			d.SetType(slices.MaxFunc(p.types, func(a, b annotations.Type) int { return count(a) - count(b) }))
		}
		d.SetPageLength(p.Length)
	})
}

// FocusRoles follows the page's length alone, so that selecting a mark never moves a trace.
func (d *Desk) FocusRoles() []recording.Role {
	for _, p := range []longPage{LegPage, BreathingPage} {
		if d.Length == p.Length {
			return p.roles
		}
	}
	return nil
}

func (d *Desk) HasChannelsFor(p longPage) bool {
	return slices.ContainsFunc(d.Lanes, func(l viewer.Lane) bool { return slices.Contains(p.roles, l.Source.Role) })
}
