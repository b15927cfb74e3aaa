package breathing

import (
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
	if len(belts) >= 2 && (len(flows) == 0 || len(n.Unjudged()) > 0) {
		sum := sumOf(belts[0], belts[1])
		n.ForApneas = append(n.ForApneas, sum)
		n.ForHypopneas = append(n.ForHypopneas, sum)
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
		waiting := analysis.Common(sensors[0].Lost, first.runs)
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
	return slices.Compact(warnings), nil
}
