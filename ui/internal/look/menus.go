package look

import "fyne.io/fyne/v2"

func ChoiceItem(label string, chosen bool, choose func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: chosen, Action: choose}
}

func Submenu(label string, items []*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...), Disabled: len(items) == 0}
}
