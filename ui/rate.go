package ui

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2/widget"

	"huso/app/cli"
	"huso/recording"
	"huso/viewer"
)

// rateItems ask for a text recording's rate, and show the duration that follows from it.
func rateItems(rate *entry, samples int64, hint string) []*widget.FormItem {
	lasts := widget.NewLabel("")
	rate.OnChanged = func(string) {
		text := "–"
		if seconds := float64(samples) / numberIn(rate); rate.Validate() == nil && seconds <= recording.MaxDuration.Seconds() {
			text = viewer.Elapsed(recording.Seconds(seconds))
		}
		lasts.SetText(trf("%s, from %d samples", text, samples))
	}
	rate.OnChanged("")
	return []*widget.FormItem{{Text: tr("Sampling rate (Hz)"), Widget: rate, HintText: hint}, {Text: tr("Duration"), Widget: lasts}}
}

func rateEntry(rate float64) *entry { return numberEntry(rate, 1e-3, recording.MaxRate) }

// askRate asks for what a text recording does not say.
func (w *window) askRate(launch cli.Launch) {
	r, err := recording.Open(launch.Path, recording.Options{Rate: recording.MaxRate})
	if err != nil {
		w.showError(tr("This file cannot be opened"), err)
		return
	}
	defer r.Close()
	rate, unit := rateEntry(0), widget.NewSelectEntry([]string{"µV", "mV", "V"})
	rate.SetText("")
	unit.SetPlaceHolder("µV")
	items := append(rateItems(rate, r.Channels[0].Samples, tr("A text recording does not state it.")), widget.NewFormItem(tr("Unit"), unit))
	w.showForm(filepath.Base(launch.Path), tr("Open"), items, func() {
		launch.Options.Rate, launch.Options.Unit = numberIn(rate), strings.TrimSpace(unit.Text)
		w.open(launch)
	})
}
