package ui

import (
	"cmp"
	"context"
	"errors"

	"huso/annotations"
	"huso/app"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/ui/internal/dialogs"
	"huso/ui/internal/look"
	"huso/viewer"
)

func (d *room) askGoTo() {
	d.window.ask.Line(dialogs.Question{
		Title:   i18n.T("Go to"),
		Confirm: i18n.T("Go"),
		Name:    i18n.T("Epoch or time"),
		Hint:    i18n.T("412, a clock time such as 01:26, or +2:30 from the start"),
		Answer: func(text string) error {
			t, ok := d.Study.ParsePlace(text)
			if !ok {
				return errors.New(i18n.Tf("an epoch from 1 to %d, or a time within the recording", d.Study.Grid().Count()))
			}
			d.GoToEpoch(d.Study.Grid().Index(t))
			return nil
		},
	})
}

func (d *room) askNote() {
	d.window.ask.Line(
		dialogs.Question{Title: i18n.T("Leave a note"), Confirm: i18n.T("Save"), Name: i18n.T("Note"), Answer: func(text string) error {
			d.AddNote(text)
			return nil
		}},
	)
}

func (d *room) askPosition() {
	var choices []look.Action
	for _, position := range annotations.PositionTypes {
		choices = append(choices, look.Action{Label: viewer.TypeName(position), Do: func() { d.SetPosition(position) }})
	}
	d.window.ask.Pick(i18n.T("Body position from here on"), choices)
}

func (d *room) askPositionCodes() {
	sensor, err := app.ReadPositionSensor(context.Background(), d.Study.Recording)
	if err != nil {
		d.window.ask.Error(i18n.T("Position codes"), err)
		return
	}
	d.window.ask.PositionCodes(sensor.Times(), d.Study.PositionCodes(), func(codes app.PositionCodes) {
		d.notices.Hide(positionNotice)
		d.UsePositionCodes(codes)
	})
}

func (d *room) askDescription() {
	d.WithSelection(func(m *annotations.Mark) { d.window.ask.Description(*m, d.TypeChoices(), d.DescribeSelected) })
}

func (d *room) editChannels() {
	d.window.ask.Channels(d.Study.Recording, d.Study.Overrides(), d.applyOverrides)
}

func (d *room) applyOverrides(o app.Overrides) error {
	err := d.Correct(o)
	if w := d.window; err == nil && o.Rate > 0 {
		w.launch.Options.Rate = o.Rate
		w.remember(func(p *prefs.Preferences) {
			p.Remember(prefs.Recent{Path: d.Study.Recording.Path, Rate: o.Rate, Unit: w.launch.Options.Unit})
		})
	}
	d.window.buildMenus()
	return err
}

func (d *room) askScoringFile() {
	if question, asked := errors.AsType[*app.RivalFilesError](d.Study.SaveStatus().Problem); asked {
		d.window.ask.Rivals(question, d.reopen)
	}
}

// reopen opens a read-only study again, as it was launched, with a scoring file if one is named.
func (d *room) reopen(scoringFile string) {
	launch := d.window.launch
	launch.ScoringFile = cmp.Or(scoringFile, launch.ScoringFile)
	d.window.open(launch)
}

const leadsNotice = "leads"

func (d *room) editLeads() {
	d.window.ask.Leads(d.Study.Recording, d.Study.Overrides(), func(o app.Overrides) error {
		err := d.applyOverrides(o)
		if err == nil {
			d.notices.Hide(leadsNotice)
		}
		return err
	})
}
