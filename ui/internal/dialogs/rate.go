package dialogs

import (
	"strings"

	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
	"huso/viewer"
)

// rateFields ask for a text recording's rate, and show the duration that follows from it.
func rateFields(rate *look.Entry, samples int64, hint string) []field {
	lasts := widget.NewLabel("")
	rate.OnChanged = func(string) {
		text := "–"
		if seconds := float64(samples) / look.NumberIn(rate); rate.Validate() == nil && seconds <= recording.MaxDuration.Seconds() {
			text = viewer.Elapsed(recording.Seconds(seconds))
		}
		lasts.SetText(i18n.Tf("%s, from %d samples", text, samples))
	}
	rate.OnChanged("")
	return []field{textField(i18n.T("Sampling rate (Hz)"), rate, hint), {name: i18n.T("Duration"), control: lasts}}
}

func rateEntry(rate float64) *look.Entry { return look.NumberEntry(rate, 1e-3, recording.MaxRate) }

// Rate asks for what a text recording does not say.
func (h *Host) Rate(name string, samples int64, open func(rate float64, unit string)) {
	rate, unit := rateEntry(0), look.NewEntry("")
	rate.SetText("")
	unit.SetPlaceHolder("µV")
	fields := append(
		rateFields(rate, samples, i18n.T("A text recording does not state it.")),
		field{name: i18n.T("Unit"), control: unit.WithChoices([]string{"µV", "mV", "V"})},
	)
	h.form(name, i18n.T("Open"), fields, func() error {
		open(look.NumberIn(rate), strings.TrimSpace(unit.Text))
		return nil
	})
}
