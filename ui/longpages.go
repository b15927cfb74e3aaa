package ui

import (
	"slices"
	"time"

	"huso/annotations"
	"huso/recording"
	"huso/viewer"
)

// longPage is a page long enough to review slow events on, with more room for their channels.
type longPage struct {
	length time.Duration
	types  []annotations.Type
	roles  []recording.Role
}

var (
	legPage       = longPage{2 * time.Minute, []annotations.Type{annotations.LegMovement}, recording.LegRoles}
	breathingPage = longPage{5 * time.Minute, annotations.RespiratoryTypes, []recording.Role{recording.Flow, recording.Effort, recording.SpO2}}
)

func (d *desk) toggleLegPage()       { d.togglePage(legPage) }
func (d *desk) toggleBreathingPage() { d.togglePage(breathingPage) }

// togglePage goes to a long page and puts the commonest of its types under review, or goes back to one epoch.
func (d *desk) togglePage(p longPage) {
	d.batch(func() {
		if d.length == p.length {
			d.setPageLength(d.study.Grid().Epoch)
			return
		}
		if !slices.Contains(p.types, d.review.Type) {
			count := func(t annotations.Type) int { return len(d.study.Scoring.OfType(t)) }
			d.selected = 0
			d.review.setType(slices.MaxFunc(p.types, func(a, b annotations.Type) int { return count(a) - count(b) }))
		}
		d.setPageLength(p.length)
	})
}

// focusRoles follows the page's length alone, so that selecting a mark never moves a trace.
func (d *desk) focusRoles() []recording.Role {
	for _, p := range []longPage{legPage, breathingPage} {
		if d.length == p.length {
			return p.roles
		}
	}
	return nil
}

func (d *desk) hasChannelsFor(p longPage) bool {
	return slices.ContainsFunc(d.lanes, func(l viewer.Lane) bool { return slices.Contains(p.roles, l.Source.Role) })
}
