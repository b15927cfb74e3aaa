package desk

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
)

// layout is a pass's page lengths. A zero length is one epoch, and a zero lower one means a single pane.
type layout struct{ length, lower time.Duration }

// setting is what a pass shows.
type setting struct {
	layout
	roles []recording.Role // the lanes of the sleep montage that it shows
	focus []recording.Role // these are taller
	draws []annotations.Type
}

var (
	headRoles      = []recording.Role{recording.EEG, recording.EOG, recording.Chin}
	breathingRoles = []recording.Role{recording.Flow, recording.Effort, recording.SpO2}
	waveTypes      = annotations.WavesPass.Shown()
	disturbances   = slices.Concat(annotations.ArousalsPass.Shown(), annotations.LegsPass.Shown(), annotations.BreathingPass.Queued())
	bodyRoles      = append([]recording.Role{recording.ECG, recording.Flow}, recording.LegRoles...)
)

var settings = map[*app.Pass]setting{
	app.StagesPass: {
		roles: slices.Concat(headRoles, bodyRoles),
		draws: append([]annotations.Type{annotations.Arousal}, waveTypes...),
	},
	app.ArousalsPass: {
		roles: slices.Concat(headRoles, bodyRoles, []recording.Role{recording.Snore, recording.Effort}),
		draws: disturbances,
	},
	app.BreathingPass: {
		layout: layout{lower: 5 * time.Minute},
		focus:  []recording.Role{recording.Flow},
		roles: slices.Concat(
			headRoles,
			breathingRoles,
			[]recording.Role{recording.Snore, recording.Pulse, recording.Position, recording.CO2, recording.PAP, recording.Leak},
		),
		draws: append([]annotations.Type{annotations.Arousal}, annotations.BreathingPass.Shown()...),
	},
	app.LegsPass: {
		layout: layout{length: 2 * time.Minute}, focus: recording.LegRoles, draws: disturbances,
		roles: slices.Concat(bodyRoles, []recording.Role{recording.EEG, recording.Chin, recording.Movement}),
	},
	app.WavesPass: {roles: headRoles, draws: waveTypes},
}

// firstPass returns the one that was left if it has work, and else the first that has.
func (d *Desk) firstPass(left string) *app.Pass {
	allowed := slices.DeleteFunc(slices.Clone(app.Passes), func(p *app.Pass) bool { return !d.Study.Allows(p) })
	hasWork := func(p *app.Pass) bool { return d.Study.HasWork(p, d.Progress(p)) }
	for _, wanted := range []func(*app.Pass) bool{
		func(p *app.Pass) bool { return p.ID == left && hasWork(p) },
		func(p *app.Pass) bool { return !d.Study.Skips(p) && hasWork(p) },
		func(p *app.Pass) bool { return p.ID == left },
		func(*app.Pass) bool { return true },
	} {
		if i := slices.IndexFunc(allowed, wanted); i >= 0 {
			return allowed[i]
		}
	}
	return app.BreathingPass
}

// SetPass goes to a pass, at the same place in the night.
func (d *Desk) SetPass(p *app.Pass) {
	if !d.Study.Allows(p) {
		d.Say(i18n.Tf("This recording has no channel for the pass %s.", i18n.T(p.Title)))
		return
	}
	d.Batch(func() {
		d.left[d.Pass] = layout{d.Length, d.Lower.Length()}
		d.enter(p)
		d.fitPage(d.Length)
	})
	d.OnModes()
}

// TogglePass goes to a pass, or from it back to the stages.
func (d *Desk) TogglePass(p *app.Pass) {
	if d.Pass == p && d.Study.Allows(app.StagesPass) {
		p = app.StagesPass
	}
	d.SetPass(p)
}

func (d *Desk) enter(p *app.Pass) {
	chosen, seen := d.left[p]
	if !seen {
		chosen = settings[p].layout
		if head, rest := d.divide(d.lanesOf(p)); chosen.lower > 0 && (len(head) == 0 || len(rest) == 0) {
			chosen = layout{length: chosen.lower} // a home test has nothing for the upper pane
		}
	}
	d.Pass = p
	d.Review = p.UsualReview()
	d.Selected, d.Theirs = 0, nil
	d.marksChanged = true
	d.following = false
	d.lessons = nil
	d.Length = cmp.Or(chosen.length, d.Study.Grid().Epoch)
	d.Lower = recording.Span{End: chosen.lower}
	d.arrangeLanes()
}

// passOf returns the pass in which a type is reviewed: its own, or the current one if it has none.
func (d *Desk) passOf(t annotations.Type) *app.Pass {
	for _, p := range app.Passes {
		if slices.Contains(p.Types, t) || p.ID == string(t.Traits().Pass) {
			return p
		}
	}
	return d.Pass
}

// SetType puts a type under review, in the pass that it belongs to.
func (d *Desk) SetType(t annotations.Type) {
	d.Batch(func() {
		d.closeGallery()
		if p := d.passOf(t); p != d.Pass && d.Study.Allows(p) {
			d.SetPass(p)
		}
		d.Review = d.Pass.UsualReview()
		d.marksChanged = true
		d.lessons = nil
		if !slices.Contains(d.Pass.Types, t) {
			d.Review = app.Review{Type: t}
		}
	})
}

// Filter changes which marks are listed.
func (d *Desk) Filter(change func(*app.Review)) {
	change(&d.Review)
	d.Reload()
}

// Follow takes up the work of another study's desk: its pass, its queue and its gallery.
func (d *Desk) Follow(before *Desk) {
	d.Batch(func() {
		if before.Pass != d.Pass && d.Study.Allows(before.Pass) {
			d.SetPass(before.Pass)
		}
		if before.Gallery.Open {
			d.Gallery.Order = before.Gallery.Order
			d.OpenGallery(before.Review.Type)
		}
	})
}
