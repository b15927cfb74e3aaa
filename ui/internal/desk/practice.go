package desk

import (
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/demo"
	"huso/app/practice"
	"huso/internal/i18n"
	"huso/viewer"
)

// Practice is a round of questions on a copy of a study that is never saved.
type Practice struct {
	*practice.Round
	// Feedback is nil until the question on the page is answered.
	Feedback *practice.Feedback
}

// Reference returns a scorer's confirmed marks or, for the empty name, what was planted in the demo.
func (d *Desk) Reference(scorer string) []annotations.Mark {
	if scorer != "" {
		return annotations.Filter{ReviewedOnly: true}.Apply(d.Study.Opinion(scorer).All())
	}
	r := d.Study.Recording
	file, _ := app.ReadScoring(r.Path, formats.Options{}, r) // without its stages, the round says that there is nothing to ask
	return append(file.Marks, demo.Planted(r, annotations.NewHypnogram(file.Marks))...)
}

// StartPractice is for the desk of a study that was opened read-only.
func (d *Desk) StartPractice(round *practice.Round) {
	d.Practice = &Practice{Round: round}
	d.Display = app.Display{}
	d.Batch(func() {
		d.enter(round.Pass)
		d.Ask()
	})
}

// Ask shows the next question with no mark in sight, and reports whether there is one.
func (d *Desk) Ask() bool {
	q, waits := d.Practice.Current()
	if !waits {
		return false
	}
	d.Practice.Feedback = nil
	d.Batch(func() {
		d.showOnly(nil)
		d.Reveal(q.Span)
		if d.Practice.Pass != app.StagesPass {
			lane := viewer.LaneOf(d.Lanes, &annotations.Mark{Type: d.Review.Type, Channel: q.Channel})
			d.Ruler = &viewer.Stretch{Span: q.Span, Lane: max(0, lane)}
		}
	})
	return true
}

func (d *Desk) showOnly(marks []annotations.Mark) {
	d.Study.Scoring = annotations.NewScoring(i18n.T("practice"), marks, nil)
	d.Selected, d.Ruler, d.marksChanged = 0, nil, true
}

// Answer meets an answer with the reference's, and draws the evidence.
func (d *Desk) Answer(given annotations.Type) {
	if _, waits := d.Practice.Current(); waits && d.Practice.Feedback == nil {
		d.Practice.Feedback = new(d.Practice.Answer(given))
		asked := d.Ruler
		d.showOnly(d.Practice.Feedback.Marks)
		d.Ruler = asked
		d.Refresh()
	}
}

// Answers returns the answer that each action gives in the pass.
func (p *Practice) Answers() map[string]annotations.Type {
	switch p.Pass {
	case app.StagesPass:
		stages := annotations.StageTypes
		return map[string]annotations.Type{
			"score-w":  stages[0],
			"score-n1": stages[1],
			"score-n2": stages[2],
			"score-n3": stages[3],
			"score-r":  stages[4],
		}
	case app.BreathingPass:
		return map[string]annotations.Type{
			"obstructive": annotations.ObstructiveApnea, "central": annotations.CentralApnea, "mixed": annotations.MixedApnea,
			"hypopnea": annotations.Hypopnea, "rera": annotations.RERA, "reject": "",
		}
	}
	return map[string]annotations.Type{"accept": p.Pass.Types[0], "reject": ""}
}
