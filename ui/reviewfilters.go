package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

func filterMenu[T comparable](p *reviewPanel, value *T, label func(T) string, choices func() []T) *widget.Button {
	button := look.Dropdown("", func() (items []*fyne.MenuItem) {
		for _, choice := range choices() {
			items = append(items, look.ChoiceItem(label(choice), choice == *value, func() {
				*value = choice
				p.desk.Reload()
			}))
		}
		return items
	})
	button.Alignment = widget.ButtonAlignLeading
	return button
}

func stateLabel(state annotations.State) string {
	if state == "" {
		return i18n.T("Any state")
	}
	return words.Sentence(viewer.StateName(state))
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
		return i18n.T("Any stage")
	case asleep:
		return i18n.T("In sleep")
	}
	var names []string
	for _, stage := range annotations.Stages {
		if set.Has(stage) {
			names = append(names, stage.String())
		}
	}
	return i18n.Tf("In %s", strings.Join(names, "+"))
}

func channelLabel(channel string) string {
	if channel == "" {
		return i18n.T("Any channel")
	}
	return viewer.OneLine(channel, 14)
}

func orderLabel(byDoubt bool) string {
	if byDoubt {
		return i18n.T("By doubt")
	}
	return i18n.T("By time")
}

func (p *reviewPanel) channels() []string {
	channels := []string{""}
	for _, m := range p.desk.Study.Scoring.OfType(p.Type) {
		if !slices.Contains(channels, m.Channel) && len(channels) < 40 {
			channels = append(channels, m.Channel)
		}
	}
	return channels
}

func (p *reviewPanel) typeItems() (items []*fyne.MenuItem) {
	for _, t := range p.desk.TypeChoices() {
		label := viewer.TypeName(t)
		if count := len(p.desk.Study.Scoring.OfType(t)); count > 0 && !p.desk.Display.Blind {
			label += fmt.Sprintf("  (%d)", count)
		}
		items = append(items, look.ChoiceItem(label, t == p.Type, func() {
			p.desk.Batch(func() {
				p.desk.Selected = 0
				p.desk.SetType(t)
			})
		}))
	}
	return items
}
