package count

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"huso/analysis/eegstats"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/recording"
)

// ContextTypes are those of the marks that ContextOf reads.
var ContextTypes = slices.Concat(annotations.StageTypes, annotations.BreathingTypes, []annotations.Type{
	annotations.LightsOff, annotations.LightsOn, annotations.Artifact, annotations.Arousal, annotations.LegMovement, annotations.Spindle,
})

// ContextOf works out each event's stage, each leg movement's series and, if r is not nil, each spindle's phase.
func ContextOf(ctx context.Context, file formats.File, r *recording.Recording, o Options) (formats.Context, error) {
	n := newNight(file, o)
	all := formats.Context{
		Stages: annotations.NewHypnogram(annotations.Filter{}.Apply(annotations.OfTypes(file.Marks, annotations.StageTypes...))),
		Events: map[formats.EventKey]formats.Circumstances{},
	}
	for i := 0; i < len(file.Marks) && n.staged; i++ {
		if m := &file.Marks[i]; m.Type.Kin()[0] == annotations.Apnea {
			all.Note(*m, func(c *formats.Circumstances) { c.Stage = n.stageOf(m) })
		}
	}
	n.addSeries(all, cmp.Or(o.PLMRules, app.PLMRulesIn(file.Settings)))
	if r == nil {
		return all, nil
	}
	return all, addPhases(ctx, all, annotations.OfTypes(file.Marks, annotations.Spindle), r)
}

// addSeries builds them as the report does. A mark that the report leaves out is in none.
func (n *night) addSeries(all formats.Context, r rules.PLMRules) {
	if r.SleepOnly() && !n.staged {
		return
	}
	for _, m := range n.byType[annotations.LegMovement] {
		all.Note(m, func(c *formats.Circumstances) { c.Periodic = new(false) })
	}
	_, marks := n.judgedMovements(r)
	plm := n.findPLM(marks, r)
	for _, movement := range plm.Movements {
		begun := sort.Search(len(plm.Series), func(i int) bool { return plm.Series[i].Start > movement.Start })
		for _, place := range movement.Marks {
			all.Note(marks[place], func(c *formats.Circumstances) {
				c.Periodic = new(movement.Periodic())
				c.Interval = annotations.Measure{Value: movement.Interval.Seconds(), Known: movement.Interval > 0}
				c.Series = annotations.Measure{Value: float64(begun), Known: movement.Periodic()}
			})
		}
	}
}

func addPhases(ctx context.Context, all formats.Context, spindles []annotations.Mark, r *recording.Recording) error {
	byChannel := map[string][]annotations.Mark{}
	for _, m := range spindles {
		byChannel[m.Channel] = append(byChannel[m.Channel], m)
	}
	for channel, marks := range byChannel {
		eeg, found := eegNamed(r, channel)
		if !found || eeg.Rate < 32 {
			continue
		}
		peaks, err := eegstats.Peaks(ctx, eeg, annotations.Spans(marks))
		if err != nil {
			return err
		}
		for i, peak := range peaks {
			if peak == nil {
				continue
			}
			all.Note(marks[i], func(c *formats.Circumstances) {
				c.Phase = annotations.Known(math.Mod(math.Round(peak.Phase*180/math.Pi)+360, 360))
				if eeg.Calibrated {
					c.InSlowWave = &peak.InSlowWave
				}
			})
		}
	}
	return nil
}
