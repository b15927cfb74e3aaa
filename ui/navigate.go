package ui

import (
	"errors"

	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
)

func (d *room) askGoTo() {
	where := look.NewEntry("")
	where.Validator = func(text string) error {
		if _, ok := d.Study.ParsePlace(text); !ok {
			return errors.New(i18n.Tf("an epoch from 1 to %d, or a time within the recording", d.Study.Grid().Count()))
		}
		return nil
	}
	d.window.showForm(i18n.T("Go to"), i18n.T("Go"), []*widget.FormItem{
		{Text: i18n.T("Epoch or time"), Widget: where, HintText: i18n.T("412, a clock time such as 01:26, or +2:30 from the start")},
	}, func() {
		t, _ := d.Study.ParsePlace(where.Text)
		d.GoToEpoch(d.Study.Grid().Index(t))
	})
}
