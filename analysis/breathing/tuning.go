package breathing

import "time"

// tuning holds the thresholds that the rules leave open. They were chosen on scored nights;
// TestThresholdsChosenWithoutTheNight repeats the choice with each night left out.
type tuning struct {
	// stableQuantile is the breath that stands for stable breathing.
	stableQuantile float64
	// pressureShare scales an apnea's ceiling on nasal pressure, which goes with the square of the flow.
	pressureShare float64
	// restless is how long a body movement spoils the baseline and the oximeter.
	restless time.Duration
	// fallLead is how long before a hypopnea its desaturation may start.
	fallLead time.Duration
}

var usualTuning = tuning{stableQuantile: 0.75, pressureShare: 0.55, restless: time.Minute}
