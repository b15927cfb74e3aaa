package ui

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/widget"

	"huso/app/cli"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/viewer"
)

// rateItems ask for a text recording's rate, and show the duration that follows from it.
func rateItems(rate *look.Entry, samples int64, hint string) []*widget.FormItem {
	lasts := widget.NewLabel("")
	rate.OnChanged = func(string) {
		text := "–"
		if seconds := float64(samples) / look.NumberIn(rate); rate.Validate() == nil && seconds <= recording.MaxDuration.Seconds() {
			text = viewer.Elapsed(recording.Seconds(seconds))
		}
		lasts.SetText(i18n.Tf("%s, from %d samples", text, samples))
	}
	rate.OnChanged("")
	return []*widget.FormItem{{Text: i18n.T("Sampling rate (Hz)"), Widget: rate, HintText: hint}, {Text: i18n.T("Duration"), Widget: lasts}}
}

func rateEntry(rate float64) *look.Entry { return look.NumberEntry(rate, 1e-3, recording.MaxRate) }

// askRate asks for what a text recording does not say.
func (w *window) askRate(launch cli.Launch) {
	r, err := recording.Open(launch.Path, recording.Options{Rate: recording.MaxRate})
	if err != nil {
		w.showError(i18n.T("This file cannot be opened"), err)
		return
	}
	defer r.Close()
	rate, unit := rateEntry(0), widget.NewSelectEntry([]string{"µV", "mV", "V"})
	rate.SetText("")
	unit.SetPlaceHolder("µV")
	items := append(rateItems(rate, r.Channels[0].Samples, i18n.T("A text recording does not state it.")), widget.NewFormItem(i18n.T("Unit"), unit))
	w.showForm(filepath.Base(launch.Path), i18n.T("Open"), items, func() {
		launch.Options.Rate, launch.Options.Unit = look.NumberIn(rate), strings.TrimSpace(unit.Text)
		w.open(launch)
	})
}
