package recording

import "slices"

// oximeterGain looks at a few values of an oximeter for a saturation that is stored as 0.96, or as 96 µV in volts.
func (r *Recording) oximeterGain(channel int) float64 {
	const probes = 24
	plausible := map[float64]bool{}
	gains := []float64{1, 100, 1e3, 1e6}
	value := make([]float64, 1)
	for i := range int64(probes) {
		if r.source.read(value, channel, r.Channels[channel].Samples*i/probes) != nil {
			return 1
		}
		for _, gain := range gains {
			plausible[gain] = plausible[gain] || gain*value[0] >= 50 && gain*value[0] <= 100.5
		}
	}
	if _, inVolts := Microvolts(r.Channels[channel].Unit); !inVolts {
		gains = gains[:2]
	}
	return gains[max(0, slices.IndexFunc(gains, func(gain float64) bool { return plausible[gain] }))]
}
