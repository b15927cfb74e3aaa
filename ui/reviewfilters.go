package ui

import (
	"fmt"
	"slices"
	"strings"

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

func stageChoices() []annotations.StageSet {
	sets := []annotations.StageSet{0, annotations.SetOf(annotations.N2, annotations.N3), asleep}
	for _, stage := range annotations.Stages {
		sets = append(sets, annotations.SetOf(stage))
	}
	return sets
}

var asleep = annotations.SetOf(annotations.N1, annotations.N2, annotations.N3, annotations.REM)

func stageLabel(set annotations.StageSet) string {
	switch set {
	case 0:
		return tr("Any stage")
	case asleep:
		return tr("In sleep")
	}
	var names []string
	for _, stage := range annotations.Stages {
		if set.Has(stage) {
			names = append(names, stage.String())
		}
	}
	return trf("In %s", strings.Join(names, "+"))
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
