package detectors

import (
	"fmt"
	"slices"

	"huso/analysis"
)

// Check tells whether the method takes these settings.
func (m Method) Check(values map[string]float64) error {
	if m.Settings == nil && len(values) > 0 {
		return fmt.Errorf("the method %s has no settings", m.Name)
	} else if m.Settings == nil {
		return nil
	}
	return analysis.Apply(m.Settings(), values)
}

// configurable is an options struct whose pointer lists its settings.
type configurable[O any] interface {
	*O
	Settings() []analysis.Setting
}

func settingsOf[O any, P configurable[O]](defaults func() O) func() []analysis.Setting {
	return func() []analysis.Setting {
		options := defaults()
		return P(&options).Settings()
	}
}

// only narrows shared options to those that one method uses.
func only(all func() []analysis.Setting, keys ...string) func() []analysis.Setting {
	return func() []analysis.Setting {
		return slices.DeleteFunc(all(), func(s analysis.Setting) bool { return !slices.Contains(keys, s.Key) })
	}
}

// optionsFrom returns the defaults with the input's settings, which Method.Check has passed.
func optionsFrom[O any, P configurable[O]](defaults func() O, in Input) O {
	options := defaults()
	_ = analysis.Apply(P(&options).Settings(), in.Settings)
	return options
}

// own returns the settings that belong to the method.
func (m Method) own(values map[string]float64) map[string]float64 {
	own := map[string]float64{}
	if m.Settings != nil {
		for _, s := range m.Settings() {
			if value, given := values[s.Key]; given {
				own[s.Key] = value
			}
		}
	}
	return own
}
