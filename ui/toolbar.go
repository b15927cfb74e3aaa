package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/desk"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// toolbar says where the scorer is and what is running.
type toolbar struct {
	desk                    *room
	content                 *fyne.Container
	epoch, clock, stage     *look.Caption
	length, montage, scorer *widget.Button
	legs, breathing, ruler  *widget.Button
	job                     *fyne.Container
	jobTitle                *look.Caption
	jobTrack, jobBar        *canvas.Rectangle
}

const jobBarWidth = 70

func newToolbar(d *room) *toolbar {
	t := &toolbar{
		desk: d, epoch: look.NewCaption("", look.Plain).Bold().Fixed(140), clock: look.NewCaption("", look.Plain).Fixed(72),
		stage: look.NewCaption("", look.Accent).Bold().Fixed(34), jobTitle: look.NewCaption("", look.Faint),
		jobTrack: &canvas.Rectangle{}, jobBar: &canvas.Rectangle{},
	}
	t.length = look.Dropdown("", func() (items []*fyne.MenuItem) {
		for _, length := range desk.PageLengths {
			items = append(items, look.ChoiceItem(words.Length(length), length == d.Length, func() { d.SetPageLength(length) }))
		}
		return items
	})
	t.montage, t.scorer = look.Dropdown("", d.montageItems), look.Dropdown("", d.scorerItems)
	t.legs, t.breathing = widget.NewButton(i18n.T("Legs"), d.ToggleLegPage), widget.NewButton(i18n.T("Breathing"), d.ToggleBreathingPage)
	t.ruler = widget.NewButton(i18n.T("Ruler"), d.ToggleRuler)
	t.jobTrack.Resize(fyne.NewSize(jobBarWidth, 5))
	bar := container.NewCenter(container.NewStack(look.Gap(jobBarWidth, 5), container.NewWithoutLayout(t.jobTrack, t.jobBar)))
	t.job = container.NewHBox(t.jobTitle, bar, look.IconButton(theme.CancelIcon(), d.Study.Jobs.CancelAll))
	t.job.Hide()
	t.content = container.NewHBox(
		look.IconButton(theme.NavigateBackIcon(), func() { d.Turn(-1) }), look.IconButton(theme.NavigateNextIcon(), func() { d.Turn(1) }),
		t.epoch, t.clock, t.stage, widget.NewSeparator(), t.length,
		t.legs, t.breathing, t.montage, t.ruler, widget.NewSeparator(), t.scorer,
		layout.NewSpacer(), t.job, look.IconButton(theme.ListIcon(), d.togglePanel))
	return t
}

func (t *toolbar) update() {
	d := t.desk
	grid := d.Study.Grid()
	t.epoch.Set(i18n.Tf("Epoch %d / %d", d.Epoch+1, grid.Count()), look.Plain)
	t.clock.Set(viewer.Clock(d.Study.Recording.Start, max(0, d.Position)), look.Plain)
	if scored, _ := d.Study.Scoring.StageAt(grid.Span(d.Epoch).Middle()); scored != nil {
		t.stage.Set(scored.Type.Stage().String(), look.Accent)
	} else {
		t.stage.Set("–", look.Faint)
	}
	look.SetText(t.length, words.Length(d.Length))
	look.SetText(t.montage, i18n.Tf("Montage: %s", viewer.OneLine(i18n.T(d.Montage.Name), 14)))
	look.SetText(t.scorer, i18n.Tf("Scorer: %s", viewer.OneLine(d.Study.Scoring.Scorer, 14)))
	look.SetVisible(t.legs, d.HasChannelsFor(desk.LegPage))
	look.SetVisible(t.breathing, d.HasChannelsFor(desk.BreathingPage))
	look.SetLit(t.legs, d.Length == desk.LegPage.Length)
	look.SetLit(t.breathing, d.Length == desk.BreathingPage.Length)
	look.SetLit(t.ruler, d.RulerOn)
}

func (t *toolbar) showJobs() {
	jobs := t.desk.Study.Jobs.Active()
	if look.SetVisible(t.job, len(jobs) > 0); len(jobs) == 0 {
		return
	}
	title := jobs[0].Title
	if len(jobs) > 1 {
		title += fmt.Sprintf(" +%d", len(jobs)-1)
	}
	t.jobTitle.Set(title, look.Faint)
	t.jobTrack.FillColor, t.jobBar.FillColor = look.Palette().StrongGrid, look.Palette().Accent
	t.jobBar.Resize(fyne.NewSize(jobBarWidth*float32(jobs[0].Progress()), 5))
	t.content.Layout.Layout(t.content.Objects, t.content.Size())
}
