package bars

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// Toolbar says where the scorer is, and how far each pass has come.
type Toolbar struct {
	Content fyne.CanvasObject

	epoch, clock, stage *look.Caption
	passes              []*look.Button
	length, kind        *look.Button
}

// Tools are what a toolbar's buttons do.
type Tools struct {
	Turn           func(pages int)
	Passes         []func()
	Finish, Panel  func()
	Lengths, Kinds func() []*fyne.MenuItem
}

// Place is what a toolbar shows.
type Place struct {
	Epoch, Clock, Stage, Length, Kind string
	Passes                            []Pass
}

// Pass is one pass's button.
type Pass struct {
	Title            string
	Done, All        int
	Allowed, Current bool
}

// NewToolbar returns an empty toolbar.
func NewToolbar(tools Tools) *Toolbar {
	t := &Toolbar{
		epoch: look.NewCaption("", look.Plain).Bold().Fixed(126), clock: look.NewCaption("", look.Plain).Fixed(68),
		stage: look.NewCaption("", look.Accent).Bold().Fixed(32), length: look.Dropdown("", tools.Lengths),
		kind: look.Dropdown("", tools.Kinds),
	}
	passes := container.NewHBox()
	for _, enter := range tools.Passes {
		t.passes = append(t.passes, look.FlatButton("", enter))
		passes.Add(t.passes[len(t.passes)-1])
	}
	passes.Objects = append(passes.Objects, widget.NewSeparator(), look.NewButton(i18n.T("Finish…"), tools.Finish))
	place := container.NewHBox(look.IconButton(theme.NavigateBackIcon(), func() { tools.Turn(-1) }),
		look.IconButton(theme.NavigateNextIcon(), func() { tools.Turn(1) }), t.epoch, t.clock, t.stage, widget.NewSeparator())
	t.Content = container.NewBorder(
		nil,
		nil,
		place,
		container.NewHBox(t.kind, t.length, look.IconButton(theme.ListIcon(), tools.Panel)),
		container.NewHScroll(passes),
	)
	return t
}

// Show brings the toolbar up to date.
func (t *Toolbar) Show(p Place) {
	t.epoch.Set(p.Epoch, look.Plain)
	t.clock.Set(p.Clock, look.Plain)
	t.stage.Set(p.Stage, look.Accent)
	look.SetText(t.length, p.Length)
	look.SetText(t.kind, p.Kind)
	for i, pass := range p.Passes {
		button := t.passes[i]
		label := pass.Title
		icon := fyne.Resource(nil)
		if pass.All > 0 && pass.Done == pass.All {
			icon = theme.ConfirmIcon()
		} else if pass.All > 0 {
			label += fmt.Sprintf(" %d/%d", pass.Done, pass.All)
		}
		if (button.Icon == nil) != (icon == nil) {
			button.IconPlacement = widget.ButtonIconTrailingText
			button.SetIcon(icon)
		}
		look.SetText(button, label)
		look.SetVisible(button, pass.Allowed)
		look.SetLit(button, pass.Current)
	}
}
