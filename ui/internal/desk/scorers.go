package desk

import (
	"slices"
	"strings"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/viewer"
)

// Overlay lays some scorers' work over the page; the first is the one to compare with.
func (d *Desk) Overlay(scorers ...string) {
	d.Display.Second = ""
	d.Display.Others = ""
	d.disagreement, d.Theirs = -1, nil
	if len(scorers) > 0 {
		d.Display.Second = scorers[0]
		d.Display.Others = strings.Join(scorers[1:], "\n")
	}
	d.Reload()
}

// ToggleOverlay adds a scorer to those who are laid over, or takes them away.
func (d *Desk) ToggleOverlay(scorer string) {
	shown := d.Display.Overlaid()
	if i := slices.Index(shown, scorer); i >= 0 {
		d.Overlay(slices.Delete(shown, i, i+1)...)
	} else {
		d.Overlay(append(shown, scorer)...)
	}
}

// Rename gives a scorer another name.
func (d *Desk) Rename(from, to string) error {
	if err := d.Study.RenameScorer(from, to); err != nil {
		return err
	}
	shown := d.Display.Overlaid()
	if i := slices.Index(shown, from); i >= 0 {
		shown[i] = strings.TrimSpace(to)
	}
	d.Overlay(shown...)
	return nil
}

// Vote makes a consensus of the current scorer and those who are laid over, and goes to it.
func (d *Desk) Vote() {
	if !d.HasOverlay() {
		return
	}
	voters := append([]string{d.Study.Scoring.Scorer}, d.Display.Overlaid()...)
	name, disputes := d.Study.AddConsensus(i18n.T("consensus"), voters)
	d.SwitchScorer(name)
	d.Overlay(slices.DeleteFunc(voters, func(voter string) bool { return voter == annotations.AutoScorer })...)
	d.Say(i18n.Tf("Disputes: %d. They are the passes' queues; %s goes to the next.", disputes, d.KeyOf("next-candidate")))
}

func (d *Desk) HasOverlay() bool {
	if d.Display.Second == "" {
		d.Say(i18n.T("Overlay a second scoring first, from the Scorer menu."))
	}
	return d.Display.Second != ""
}

func (d *Desk) NextDisagreement() {
	if !d.HasOverlay() {
		return
	}
	all, from := d.Study.Compare(d.Display.Second).Disagreements, d.Position
	if d.Span().Contains(d.disagreement) {
		from = d.disagreement + 1
	}
	if len(all) == 0 {
		d.Say(i18n.T("The two scorings agree wherever both have scored."))
		return
	}
	i := max(0, slices.IndexFunc(all, func(m annotations.Mark) bool { return m.Onset >= from }))
	d.disagreement = all[i].Onset
	d.Batch(func() { d.showDisagreement(all[i]) })
	d.Say(
		i18n.Tf(
			"Disagreement %d of %d: %s at %s",
			i+1,
			len(all),
			viewer.TypeName(all[i].Type),
			viewer.Clock(d.Study.Recording.Start, all[i].Onset),
		),
	)
}

// showDisagreement selects it, whichever of the two scorers has marked it.
func (d *Desk) showDisagreement(m annotations.Mark) {
	switch own := d.Study.Scoring.Mark(m.ID); {
	case m.Type.IsStage():
		d.SelectMark(nil)
		d.Reveal(m.Span())
	case own != nil && *own == m:
		d.ShowMark(own)
	default:
		m.Scorer = d.Display.Second // as the page has it
		d.SelectTheirs(&m)
		d.revealInContext(&m)
	}
}

func (d *Desk) SwitchScorer(name string) {
	d.Batch(func() {
		shown := d.Display.Overlaid()
		if i := slices.Index(shown, name); i >= 0 {
			shown[i] = d.Study.Scoring.Scorer
		}
		d.Selected = 0
		d.Overlay(shown...)
		d.Study.Jobs.CancelAll()
		d.Study.SwitchScorer(name)
		d.GoToEpoch(d.Epoch)
	})
	d.detectWhatIsMissing()
}
