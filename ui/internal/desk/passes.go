package desk

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
)

// layout is a pass's page lengths. A zero length is one epoch, and a zero lower one means a single pane.
type layout struct{ length, lower time.Duration }

// setting is what a pass shows.
type setting struct {
	layout
	needs []recording.Role // one of these allows the pass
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
		needs: []recording.Role{recording.EEG},
		roles: slices.Concat(headRoles, bodyRoles),
		draws: append([]annotations.Type{annotations.Arousal}, waveTypes...),
	},
	app.ArousalsPass: {
		needs: []recording.Role{recording.EEG},
		roles: slices.Concat(headRoles, bodyRoles, []recording.Role{recording.Snore, recording.Effort}),
		draws: disturbances,
	},
	app.BreathingPass: {
		layout: layout{lower: 5 * time.Minute}, needs: breathingRoles, focus: []recording.Role{recording.Flow},
		roles: slices.Concat(headRoles, breathingRoles, []recording.Role{recording.Snore, recording.Pulse, recording.Position}),
		draws: append([]annotations.Type{annotations.Arousal}, annotations.BreathingPass.Shown()...),
	},
	app.LegsPass: {
		layout: layout{length: 2 * time.Minute}, needs: recording.LegRoles, focus: recording.LegRoles, draws: disturbances,
		roles: slices.Concat(bodyRoles, []recording.Role{recording.EEG, recording.Chin, recording.Movement}),
	},
	app.WavesPass: {needs: []recording.Role{recording.EEG}, roles: headRoles, draws: waveTypes},
}

// Allows reports whether the recording has the channels for a pass, or the scoring its marks. Stages go by the kind of study.
func (d *Desk) Allows(p *app.Pass) bool {
	if p == app.StagesPass {
		return d.Study.Protocol().Kind.Staged()
	}
	r := d.Study.Recording
	unknown := !slices.ContainsFunc(r.Channels, func(c recording.Channel) bool { return c.Role != recording.Other })
	has := func(c recording.Channel) bool { return slices.Contains(settings[p].needs, c.Role) }
	marked := slices.ContainsFunc(p.Types, func(t annotations.Type) bool { return len(d.Study.Scoring.OfType(t)) > 0 })
	return unknown || marked || slices.ContainsFunc(r.Channels, has)
}

// firstPass returns the one that was left if it has work, and else the first that has.
func (d *Desk) firstPass(left string) *app.Pass {
	allowed := slices.DeleteFunc(slices.Clone(app.Passes), func(p *app.Pass) bool { return !d.Allows(p) })
	hasWork := func(p *app.Pass) bool {
		progress := d.Progress(p)
		return progress.Done < progress.All || progress.All == 0 && slices.Contains(d.Study.NotYetRun(), detectors.ForType(p.Types[0]))
	}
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
	if !d.Allows(p) {
		d.Say(i18n.Tf("This recording has no channel for the pass %s.", i18n.T(p.Title)))
		return
	}
	d.Batch(func() {
		d.left[d.Pass] = layout{d.Length, d.Lower.Length()}
		d.enter(p)
		d.SetPageLength(d.Length)
	})
	d.OnModes()
}

// TogglePass goes to a pass, or from it back to the stages.
func (d *Desk) TogglePass(p *app.Pass) {
	if d.Pass == p && d.Allows(app.StagesPass) {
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
	d.Review = usualReview(p)
	d.Selected = 0
	d.marksChanged = true
	d.following = false
	d.lessons = nil
	d.Length = cmp.Or(chosen.length, d.Study.Grid().Epoch)
	d.Lower = recording.Span{End: chosen.lower}
	d.arrangeLanes()
}

func usualReview(p *app.Pass) app.Review {
	review := app.Review{Type: p.Types[0], WithKin: len(p.Types) > 1}
	if p == app.WavesPass {
		review.Stages = annotations.SetOf(annotations.N2, annotations.N3)
		review.Unstaged = true
	}
	return review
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
		if p := d.passOf(t); p != d.Pass && d.Allows(p) {
			d.SetPass(p)
		}
		d.Review = usualReview(d.Pass)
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
