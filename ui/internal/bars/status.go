package bars

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/viewer"
)

// Status says whether the work is saved, one remark or the main keys, and what is running.
type Status struct {
	Content *fyne.Container

	saved, remark, jobTitle *look.Caption
	montage, scorer, warned *look.Button
	job                     *fyne.Container
	track, bar              *canvas.Rectangle
}

// StatusTools are what its buttons do.
type StatusTools struct {
	Montages, Scorers func() []*fyne.MenuItem
	Stop, Warnings    func()
}

const jobBarWidth = 60

// NewStatus returns an empty status bar.
func NewStatus(tools StatusTools) *Status {
	s := &Status{
		saved: look.NewCaption("", look.Faint).
			Fixed(96),
		remark:   look.NewCaption("", look.Faint).Fixed(10),
		jobTitle: look.NewCaption("", look.Faint).Fixed(130),
		montage:  look.Dropdown("", tools.Montages),
		scorer:   look.Dropdown("", tools.Scorers),
		warned:   look.IconButton(theme.WarningIcon(), tools.Warnings),
		track:    &canvas.Rectangle{},
		bar:      &canvas.Rectangle{},
	}
	s.track.Resize(fyne.NewSize(jobBarWidth, 5))
	progress := container.NewCenter(container.NewStack(look.Gap(jobBarWidth, 5), container.NewWithoutLayout(s.track, s.bar)))
	s.job = container.NewHBox(s.jobTitle, progress, look.IconButton(theme.CancelIcon(), tools.Stop))
	s.job.Hide()
	s.warned.Hide()
	s.Content = container.NewBorder(nil, nil, s.saved, container.NewHBox(s.job, s.warned, s.montage, s.scorer), s.remark)
	return s
}

// ShowSaved says whether the work is saved.
func (s *Status) ShowSaved(text string, tone look.Tone) { s.saved.Set(text, tone) }

// ShowRemark shows a remark, or without one the hint. One that starts with an exclamation mark is of a broken rule.
func (s *Status) ShowRemark(remark, hint string) {
	switch {
	case remark == "":
		s.remark.Set(hint, look.Faint)
	case remark[0] == '!':
		s.remark.Set(remark, look.Alarm)
	default:
		s.remark.Set(remark, look.Accent)
	}
}

// ShowChoices names the montage and the scorer, and counts the recording's warnings.
func (s *Status) ShowChoices(montage, scorer string, warnings int) {
	look.SetText(s.montage, i18n.Tf("Montage: %s", viewer.OneLine(montage, 14)))
	look.SetText(s.scorer, i18n.Tf("Scorer: %s", viewer.OneLine(scorer, 14)))
	look.SetText(s.warned, strconv.Itoa(warnings))
	look.SetVisible(s.warned, warnings > 0)
}

// ShowJobs shows the first job's progress.
func (s *Status) ShowJobs(jobs []*app.Job) {
	if len(jobs) > 0 != s.job.Visible() {
		look.SetVisible(s.job, len(jobs) > 0)
		s.Content.Refresh()
	}
	if len(jobs) == 0 {
		return
	}
	title := jobs[0].Title
	if len(jobs) > 1 {
		title += fmt.Sprintf(" +%d", len(jobs)-1)
	}
	s.jobTitle.Set(title, look.Faint)
	s.track.FillColor, s.bar.FillColor = look.Palette().StrongGrid, look.Palette().Accent
	s.bar.Resize(fyne.NewSize(jobBarWidth*float32(jobs[0].Progress()), 5))
}
