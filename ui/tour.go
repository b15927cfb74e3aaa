package ui

import (
	"fmt"

	"huso/app"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/bars"
	"huso/ui/internal/look"
)

const tourNotice = "tour"

func (w *window) openTour() { w.openDemo(func(d *room) { d.tour(0) }) }

// offerTour is for a first start on the demo.
func (d *room) offerTour() {
	d.notices.ShowOnce(tourNotice, bars.Notice{
		Text:    i18n.T("This night is synthetic, and yours to try things on."),
		Actions: []look.Action{{Label: i18n.T("Take a short tour"), Do: func() { d.tour(0) }}},
	})
}

// tour shows one step, in a bar that leaves the keys free to try.
func (d *room) tour(step int) {
	key := d.KeyOf
	steps := []struct {
		pass *app.Pass
		text string
	}{
		{app.StagesPass, i18n.Tf("A night is scored in passes. %s, %s, %s, %s or %s stages this epoch; %s goes to the next doubtful one.",
			key("score-w"), key("score-n1"), key("score-n2"), key("score-n3"), key("score-r"), key("next-candidate"))},
		{
			app.ArousalsPass,
			i18n.Tf(
				"Dashed blue marks are a detector's. %s accepts this arousal, %s rejects it, and the queue goes on.",
				key("accept"),
				key("reject"),
			),
		},
		{app.BreathingPass, i18n.Tf("Breathing has two linked panes. %s, %s or %s changes an event's kind. Drag on a trace to draw one.",
			key("obstructive"), key("central"), key("hypopnea"))},
		{
			app.WavesPass,
			i18n.Tf("%s shows why a mark was proposed; for a spindle, its Morlet fit. %s undoes anything.", key("inspect"), key("undo")),
		},
		{
			app.StagesPass,
			i18n.Tf(
				"All is saved as you go. %s lists what is left, then signs and reports. %s shows every key.",
				key("finish"),
				key("keys"),
			),
		},
	}
	d.window.remember(func(p *prefs.Preferences) { p.TourSeen = true })
	d.SetPass(steps[step].pass)
	d.NextCandidate(true)
	next := look.Action{Label: i18n.T("Next"), Do: func() { d.tour(step + 1) }}
	if step == len(steps)-1 {
		next = look.Action{Label: i18n.T("Close"), Do: func() { d.notices.Hide(tourNotice) }}
	}
	d.notices.Show(
		tourNotice,
		bars.Notice{Text: fmt.Sprintf("%d/%d  %s", step+1, len(steps), steps[step].text), Actions: []look.Action{next}},
	)
}
