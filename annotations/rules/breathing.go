package rules

import "huso/internal/i18n"

// Hypopneas is a rule for what bears a hypopnea out.
type Hypopneas struct {
	// Points is the least fall of the SpO2 that does. It names the rule in flags and files.
	Points int
	// OrArousal says that an arousal does too.
	OrArousal bool
	name      string // translatable
}

// The hypopnea rules.
var (
	ThreePercentOrArousal = Hypopneas{Points: 3, OrArousal: true, name: i18n.Later("3% or arousal")}
	FourPercent           = Hypopneas{Points: 4, name: i18n.Later("4% desaturation")}

	// HypopneaRules lists them from the most lenient, which is the default, to the strictest.
	HypopneaRules = []Hypopneas{ThreePercentOrArousal, FourPercent}
)

// HypopneasBy returns the strictest rule that a fall of some points meets, or else the default.
func HypopneasBy(points float64) Hypopneas {
	met := HypopneaRules[0]
	for _, rule := range HypopneaRules {
		if points >= float64(rule.Points) {
			met = rule
		}
	}
	return met
}

// Name returns the rule as a person reads it.
func (h Hypopneas) Name() string { return i18n.T(h.name) }
