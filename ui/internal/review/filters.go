package review

import (
	"cmp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/ui/internal/look"
	"huso/ui/internal/words"
	"huso/viewer"
)

func (p *Panel) makeFilters() {
	states := func() []annotations.State { return append([]annotations.State{""}, annotations.States...) }
	p.state = filterMenu(p, func(r *app.Review) *annotations.State { return &r.State }, stateLabel, states)
	p.stage = filterMenu(p, func(r *app.Review) *annotations.StageSet { return &r.Stages }, stageLabel, stageChoices)
	p.channel = filterMenu(p, func(r *app.Review) *string { return &r.Channel }, channelLabel, p.source.Channels)
	p.order = filterMenu(p, func(r *app.Review) *bool { return &r.ByDoubt }, orderLabel, func() []bool { return []bool{false, true} })
}

func (p *Panel) showFilters() {
	q := p.queue
	look.SetText(p.order, orderLabel(q.ByDoubt))
	for button, label := range map[*look.Button]string{p.state: stateLabel(q.State), p.stage: stageLabel(q.Stages), p.channel: channelLabel(q.Channel)} {
		look.SetText(button, label)
		look.SetVisible(button, !q.Type.IsStage())
	}
}

func filterMenu[T comparable](p *Panel, of func(*app.Review) *T, label func(T) string, choices func() []T) *look.Button {
	button := look.Dropdown("", func() (items []*fyne.MenuItem) {
		for _, choice := range choices() {
			items = append(items, look.ChoiceItem(label(choice), choice == *of(&p.queue.Review), func() {
				p.source.OnFilter(func(r *app.Review) { *of(r) = choice })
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

var asleep = annotations.SetOf(annotations.SleepStages...)

func stageChoices() []annotations.StageSet {
	sets := []annotations.StageSet{0, annotations.SetOf(annotations.N2, annotations.N3), asleep}
	for _, stage := range annotations.Stages {
		sets = append(sets, annotations.SetOf(stage))
	}
	return sets
}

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
	return cmp.Or(viewer.OneLine(channel, 14), i18n.T("Any channel"))
}

func orderLabel(byDoubt bool) string {
	if byDoubt {
		return i18n.T("By doubt")
	}
	return i18n.T("By time")
}
