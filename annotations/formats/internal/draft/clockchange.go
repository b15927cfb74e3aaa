package draft

import (
	"cmp"
	"math"
	"slices"
	"time"

	"huso/annotations"
	"huso/internal/clock"
	"huso/recording"
)

// mendClockChange takes out the hour that summer time puts between two consecutive epochs.
// Clocks change on the hour between midnight and four; at any other time such a step is only named.
func (d *Draft) mendClockChange() {
	if !d.ByClock || d.Start.IsZero() {
		return
	}
	var before *Entry
	for i := range d.Entries {
		e := &d.Entries[i]
		if !e.isStage {
			continue
		}
		if before != nil {
			epoch := cmp.Or(before.Duration, annotations.DefaultEpoch)
			if step := e.Onset - before.Onset - epoch; (step.Abs() - time.Hour).Abs() <= gridTolerance {
				d.takeOutStep(e, step > 0, epoch)
				return
			}
		}
		before = e
	}
	d.nameStepBack()
}

func (d *Draft) ofDay(t time.Duration) time.Duration { return clock.OfDay(d.Start.Add(t)) }

func (d *Draft) takeOutStep(after *Entry, forward bool, epoch time.Duration) {
	const lastHour = 4 * time.Hour
	ofDay := d.ofDay(after.Onset)
	if ofDay%time.Hour > epoch || ofDay > lastHour+epoch {
		d.Warnf("%s: the clock steps by one hour between two consecutive epochs; the times are taken as written", after.where())
		return
	}
	d.Warnf("%s: the clock steps by one hour between two consecutive epochs, as at a clock change; the step is taken out", after.where())
	change := after.Onset - ofDay%time.Hour
	if forward {
		for i := range d.Entries {
			if e := &d.Entries[i]; e.Onset >= change {
				e.Onset -= time.Hour
			}
		}
	} else {
		d.unfoldHour(recording.Span{Start: change, End: change + time.Hour})
	}
}

// unfoldHour tells the two passes through an hour apart by the order of the rows.
func (d *Draft) unfoldHour(hour recording.Span) {
	const leastStep = time.Minute // rows within an epoch come in any order
	earliest := func() time.Duration {
		return slices.MinFunc(d.Entries, func(a, b Entry) int { return cmp.Compare(a.Onset, b.Onset) }).Onset
	}
	lead := earliest()
	secondPass, last := false, time.Duration(math.MinInt64/2)
	for i := range d.Entries {
		e := &d.Entries[i]
		if e.Onset < last-leastStep { // the clock went back, or the file starts over with another type
			secondPass = !secondPass && hour.Contains(last) && hour.Contains(e.Onset)
		}
		last = e.Onset
		if e.Onset >= hour.End || secondPass {
			e.Onset += time.Hour
		}
	}
	shift := earliest() - lead
	d.ShiftStart(shift)
	for i := range d.Entries {
		d.Entries[i].Onset -= shift
	}
}

// nameStepBack warns of a list of events that is in order but for one step back within the hour when clocks change.
func (d *Draft) nameStepBack() {
	const leastStep = 10 * time.Minute
	var steps []int
	for i := 1; i < len(d.Entries); i++ {
		if d.Entries[i].Onset < d.Entries[i-1].Onset-leastStep {
			steps = append(steps, i)
		}
	}
	if len(steps) != 1 {
		return
	}
	before := &d.Entries[steps[0]-1]
	after := &d.Entries[steps[0]]
	hour := d.ofDay(after.Onset) / time.Hour
	if hour >= 1 && hour <= 3 && d.ofDay(before.Onset)/time.Hour == hour && before.Onset-after.Onset < time.Hour {
		d.Warnf(
			"%s: the time goes back within one hour, as at a clock change; if it is one, the later rows lie an hour early",
			after.where(),
		)
	}
}
