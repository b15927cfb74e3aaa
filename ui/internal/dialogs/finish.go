package dialogs

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// PassLeft is a pass and what is left in it. Its action's Do is nil if nothing is.
type PassLeft struct {
	Title    string
	Chosen   bool
	OnChosen func(bool)
	Left     look.Action
}

// Finish lists what is left and what breaks a rule, each a link.
func (h *Host) Finish(passes []PassLeft, breaches []look.Action, sign func()) {
	var d *Dialog
	link := func(a look.Action) fyne.CanvasObject {
		if a.Do == nil {
			return look.NewCaption(a.Label, look.Faint)
		}
		button := look.FlatButton(a.Label, func() { d.Hide(); a.Do() })
		button.Alignment = widget.ButtonAlignLeading
		button.Icon = theme.NavigateNextIcon()
		button.IconPlacement = widget.ButtonIconTrailingText
		return button
	}
	table := container.New(layout.NewFormLayout())
	for _, p := range passes {
		left := link(p.Left)
		unchosen := look.NewCaption(i18n.T("not part of this study"), look.Faint)
		show := func(chosen bool) {
			look.SetVisible(left, chosen)
			look.SetVisible(unchosen, !chosen)
		}
		show(p.Chosen)
		table.Add(look.NewCheck(p.Title, p.Chosen, func(chosen bool) { show(chosen); p.OnChosen(chosen) }))
		table.Add(container.NewStack(left, unchosen))
	}
	body := container.NewVBox(table, widget.NewSeparator(), look.Heading(i18n.Tf("Marks that break a rule: %d", len(breaches))))
	const most = 100
	for _, breach := range breaches[:min(len(breaches), most)] {
		body.Add(link(breach))
	}
	if len(breaches) > most {
		body.Add(look.NewCaption(i18n.Tf("(and %d more)", len(breaches)-most), look.Faint))
	}
	d = h.show(
		i18n.T("Finish"),
		container.NewVScroll(body),
		700,
		body.MinSize().Height+130,
		cancel(),
		closing(i18n.T("Sign and report…"), sign),
	)
}
