package breathing

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"huso/analysis"
	"huso/recording"
)

// Each kind of event has its own sensor; under positive pressure the device's flow serves for both.
var (
	apneaSensors    = []recording.FlowSensor{recording.PAPFlow, recording.Thermal, recording.UnknownSensor, recording.NasalPressure}
	hypopneaSensors = []recording.FlowSensor{recording.PAPFlow, recording.NasalPressure, recording.UnknownSensor, recording.Thermal}
)

// NewNight puts the sensors in the order of the rules. The belts' sum comes last, where there are two.
func NewNight(flows, belts []*Track) Night {
	ranked := func(order []recording.FlowSensor) []*Track {
		return slices.SortedStableFunc(slices.Values(flows), func(a, b *Track) int {
			return slices.Index(order, a.Sensor) - slices.Index(order, b.Sensor)
		})
	}
	n := Night{ForApneas: ranked(apneaSensors), ForHypopneas: ranked(hypopneaSensors), Belts: belts}
	clipped := slices.ContainsFunc(flows, func(t *Track) bool { return len(t.Clipped) > 0 })
	if len(belts) >= 2 && (len(flows) == 0 || len(n.Unjudged()) > 0 || clipped) {
		sum := sumOf(belts[0], belts[1])
		n.ForApneas = append(n.ForApneas, sum)
		n.ForHypopneas = append(n.ForHypopneas, sum)
	}
	for i, t := range n.ForHypopneas {
		if handedOver := n.shownByLater(i); len(handedOver) > 0 {
			unclipped := *t
			unclipped.Lost, unclipped.whole = analysis.Union(slices.Concat(t.Lost, handedOver), 0), t
			n.ForHypopneas[i] = &unclipped
		}
	}
	return n
}

// Unjudged returns the time in which every sensor is lost.
func (n Night) Unjudged() []recording.Span {
	lost := n.ForApneas[0].Lost
	for _, t := range n.ForApneas[1:] {
		lost = analysis.Common(lost, t.Lost)
	}
	return lost
}

// Account says which sensors stood in and what time is unjudged. It fails if all of it is.
func (n Night) Account() (warnings []string, _ error) {
	first := n.ForApneas[0]
	unjudged := analysis.Common(n.Unjudged(), first.runs)
	if float64(analysis.Total(unjudged)) > 0.98*float64(analysis.Total(first.runs)) {
		return nil, fmt.Errorf("channel %q shows no breathing at any time, and no other sensor does: choose another channel", first.Name)
	}
	for _, sensors := range [][]*Track{n.ForApneas, n.ForHypopneas} {
		waiting := analysis.Common(cmp.Or(sensors[0].whole, sensors[0]).Lost, first.runs)
		for _, t := range sensors[1:] {
			if taken := analysis.Without(waiting, t.Lost); analysis.Total(taken) >= time.Minute {
				warnings = append(warnings, fmt.Sprintf("channel %q shows no breathing for %s, first near %.0f s; %q stands in for it",
					sensors[0].Name, analysis.Total(taken).Round(time.Second), taken[0].Start.Seconds(), t.Name))
			}
			waiting = analysis.Common(waiting, t.Lost)
		}
	}
	if first.standsIn {
		warnings = append(warnings, fmt.Sprintf("there is no airflow channel, so breathing is scored on %q", first.Name))
	}
	if len(unjudged) > 0 {
		warnings = append(
			warnings,
			fmt.Sprintf(
				"channel %q shows no breathing for %s, first near %.0f s: the sensor is probably lost, and that time is left unjudged",
				first.Name,
				analysis.Total(unjudged).Round(time.Second),
				unjudged[0].Start.Seconds(),
			),
		)
	}
	return append(slices.Compact(warnings), n.accountForClipping()...), nil
}

// shownByLater returns the time in which a sensor for hypopneas is clipped, and a later one is sound.
func (n Night) shownByLater(i int) (shown []recording.Span) {
	for _, later := range n.ForHypopneas[i+1:] {
		shown = append(shown, analysis.Without(analysis.Without(n.ForHypopneas[i].Clipped, later.Clipped), later.Lost)...)
	}
	return analysis.Union(shown, 0)
}

// Clipped returns the time in which hypopneas are sought on a clipped sensor, for want of another.
func (n Night) Clipped() (clipped []recording.Span) {
	waiting := n.ForHypopneas[0].runs
	for _, t := range n.ForHypopneas {
		clipped = append(clipped, analysis.Common(analysis.Without(waiting, t.Lost), t.Clipped)...)
		waiting = analysis.Common(waiting, t.Lost)
	}
	return analysis.Union(clipped, 0)
}

func (n Night) accountForClipping() (warnings []string) {
	first := n.ForHypopneas[0]
	if first.whole != nil {
		warnings = append(warnings, fmt.Sprintf("channel %q is clipped for %s, first near %.0f s; %q stands in for it for hypopneas",
			first.Name, analysis.Total(first.Clipped).Round(time.Second), first.Clipped[0].Start.Seconds(), n.ForHypopneas[1].Name))
	}
	if clipped := n.Clipped(); len(clipped) > 0 {
		warnings = append(
			warnings,
			fmt.Sprintf("the flow is clipped for %s, first near %.0f s, and no other sensor stands in: hypopneas may be missed",
				analysis.Total(clipped).Round(time.Second), clipped[0].Start.Seconds()),
		)
	}
	return warnings
}
