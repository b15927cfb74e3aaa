package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/viewer"
)

// toolbar says where the scorer is and what is running.
type toolbar struct {
	desk                    *desk
	content                 *fyne.Container
	epoch, clock, stage     *caption
	length, montage, scorer *widget.Button
	legs, breathing, ruler  *widget.Button
	job                     *fyne.Container
	jobTitle                *caption
	jobTrack, jobBar        *canvas.Rectangle
}

const jobBarWidth = 70

func newToolbar(d *desk) *toolbar {
	t := &toolbar{
		desk: d, epoch: newCaption("", plainTone).bold().fixed(140), clock: newCaption("", plainTone).fixed(72),
		stage: newCaption("", accentTone).bold().fixed(34), jobTitle: newCaption("", faintTone),
		jobTrack: &canvas.Rectangle{}, jobBar: &canvas.Rectangle{},
	}
	t.length = dropdown("", func() (items []*fyne.MenuItem) {
		for _, length := range pageLengths {
			items = append(items, choiceItem(lengthName(length), length == d.length, func() { d.setPageLength(length) }))
		}
		return items
	})
	t.montage, t.scorer = dropdown("", d.montageItems), dropdown("", d.scorerItems)
	t.legs, t.breathing = widget.NewButton(tr("Legs"), d.toggleLegPage), widget.NewButton(tr("Breathing"), d.toggleBreathingPage)
	t.ruler = widget.NewButton(tr("Ruler"), d.toggleRuler)
	t.jobTrack.Resize(fyne.NewSize(jobBarWidth, 5))
	bar := container.NewCenter(container.NewStack(gap(jobBarWidth, 5), container.NewWithoutLayout(t.jobTrack, t.jobBar)))
	t.job = container.NewHBox(t.jobTitle, bar, iconButton(theme.CancelIcon(), d.study.Jobs.CancelAll))
	t.job.Hide()
	t.content = container.NewHBox(
		iconButton(theme.NavigateBackIcon(), func() { d.turn(-1) }), iconButton(theme.NavigateNextIcon(), func() { d.turn(1) }),
		t.epoch, t.clock, t.stage, widget.NewSeparator(), t.length,
		t.legs, t.breathing, t.montage, t.ruler, widget.NewSeparator(), t.scorer,
		layout.NewSpacer(), t.job, iconButton(theme.ListIcon(), d.togglePanel))
	return t
}

func (t *toolbar) update() {
	d := t.desk
	grid := d.study.Grid()
	t.epoch.set(trf("Epoch %d / %d", d.epoch+1, grid.Count()), plainTone)
	t.clock.set(viewer.Clock(d.study.Recording.Start, max(0, d.position)), plainTone)
	if scored, _ := d.study.Scoring.StageAt(grid.Span(d.epoch).Middle()); scored != nil {
		t.stage.set(scored.Type.Stage().String(), accentTone)
	} else {
		t.stage.set("–", faintTone)
	}
	setText(t.length, lengthName(d.length))
	setText(t.montage, trf("Montage: %s", viewer.OneLine(tr(d.montage.Name), 14)))
	setText(t.scorer, trf("Scorer: %s", viewer.OneLine(d.study.Scoring.Scorer, 14)))
	setVisible(t.legs, d.hasChannelsFor(legPage))
	setVisible(t.breathing, d.hasChannelsFor(breathingPage))
	setLit(t.legs, d.length == legPage.length)
	setLit(t.breathing, d.length == breathingPage.length)
	setLit(t.ruler, d.rulerOn)
}

func (t *toolbar) showJobs() {
	jobs := t.desk.study.Jobs.Active()
	if setVisible(t.job, len(jobs) > 0); len(jobs) == 0 {
		return
	}
	title := jobs[0].Title
	if len(jobs) > 1 {
		title += fmt.Sprintf(" +%d", len(jobs)-1)
	}
	t.jobTitle.set(title, faintTone)
	t.jobTrack.FillColor, t.jobBar.FillColor = palette().StrongGrid, palette().Accent
	t.jobBar.Resize(fyne.NewSize(jobBarWidth*float32(jobs[0].Progress()), 5))
	t.content.Layout.Layout(t.content.Objects, t.content.Size())
}
