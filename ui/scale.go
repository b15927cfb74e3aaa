package ui

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/desk"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

// measurePane tells the desk how wide its traces are.
func (d *room) measurePane() {
	w := d.window
	screen := desk.Screen{Width: viewer.PlotWidth(float64(d.upper.Size().Width))}
	if inches := w.prefs.Window.ScreenInches; inches > 0 {
		const millimetresPerInch = 25.4
		screen.Millimetre = math.Hypot(float64(w.screen.Width), float64(w.screen.Height)) / (inches * millimetresPerInch)
	}
	d.SetScreen(screen)
}

// toScale returns an action that needs the screen's size, and asks for it the first time.
func (d *room) toScale(do func()) func() {
	return func() {
		if d.window.prefs.Window.ScreenInches > 0 {
			do()
		} else {
			d.askScreenSize(do)
		}
	}
}

func (d *room) askScreenSize(then func()) {
	const smallest, largest = 7, 100
	q := dialogs.Question{
		Title: i18n.T("The screen's size"), Confirm: i18n.T("Save"), Name: i18n.T("Inches"),
		Hint: i18n.T("The main screen's diagonal, such as 23.8"),
		Answer: func(text string) error {
			inches, err := strconv.ParseFloat(strings.Replace(strings.TrimRight(text, `" `), ",", ".", 1), 64)
			if err != nil || !(inches >= smallest && inches <= largest) {
				return errors.New(i18n.Tf("give the diagonal in inches, from %d to %d", smallest, largest))
			}
			d.window.remember(func(p *prefs.Preferences) { p.Window.ScreenInches = inches })
			d.measurePane()
			then()
			return nil
		},
	}
	if inches := d.window.prefs.Window.ScreenInches; inches > 0 {
		q.Text = words.Number(inches)
	}
	d.window.ask.Line(q)
}

func speedName(speed float64) string { return words.Number(speed) + " mm/s" }

func (d *room) speedMenu() *fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, speed := range desk.PaperSpeeds {
		items = append(items, look.ChoiceItem(speedName(speed), speed == d.Speed(), d.toScale(func() { d.SetSpeed(speed) })))
	}
	size := fyne.NewMenuItem(i18n.T("The screen's size…"), func() { d.askScreenSize(d.Refresh) })
	return look.Submenu(i18n.T("In mm/s"), append(items, fyne.NewMenuItemSeparator(), size))
}

func (d *room) sensitivityMenu(lane int) *fyne.MenuItem {
	current := d.Lanes[lane].PerMM
	items := []*fyne.MenuItem{look.ChoiceItem(i18n.T("By the lane's height"), current == 0, func() { d.SetSensitivity(lane, 0) })}
	for _, perMM := range viewer.Sensitivities {
		items = append(
			items,
			look.ChoiceItem(words.Sensitivity(perMM), perMM == current, d.toScale(func() { d.SetSensitivity(lane, perMM) })),
		)
	}
	menu := look.Submenu(i18n.T("In µV/mm"), items)
	menu.Disabled = !d.Lanes[lane].InMicrovolts()
	return menu
}
