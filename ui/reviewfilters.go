package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/viewer"
)

func filterMenu[T comparable](p *reviewPanel, value *T, label func(T) string, choices func() []T) *widget.Button {
	button := dropdown("", func() (items []*fyne.MenuItem) {
		for _, choice := range choices() {
			items = append(items, choiceItem(label(choice), choice == *value, func() {
				*value = choice
				p.reload()
			}))
		}
		return items
	})
	button.Alignment = widget.ButtonAlignLeading
	return button
}

func stateLabel(state annotations.State) string {
	if state == "" {
		return tr("Any state")
	}
	return sentence(viewer.StateName(state))
}

func stageLabel(stage annotations.Stage) string {
	if stage == annotations.Unscored {
		return tr("Any stage")
	}
	return trf("In %s", stage)
}

func channelLabel(channel string) string {
	if channel == "" {
		return tr("Any channel")
	}
	return viewer.OneLine(channel, 14)
}

func orderLabel(byDoubt bool) string {
	if byDoubt {
		return tr("By doubt")
	}
	return tr("By time")
}

func (p *reviewPanel) channels() []string {
	channels := []string{""}
	for _, m := range p.desk.study.Scoring.OfType(p.Type) {
		if !slices.Contains(channels, m.Channel) && len(channels) < 40 {
			channels = append(channels, m.Channel)
		}
	}
	return channels
}

func (p *reviewPanel) typeItems() (items []*fyne.MenuItem) {
	for _, t := range p.desk.typeChoices() {
		label := viewer.TypeName(t)
		if count := len(p.desk.study.Scoring.OfType(t)); count > 0 && !p.desk.display.Blind {
			label += fmt.Sprintf("  (%d)", count)
		}
		items = append(items, choiceItem(label, t == p.Type, func() {
			p.desk.batch(func() {
				p.desk.selected = 0
				p.setType(t)
			})
		}))
	}
	return items
}
