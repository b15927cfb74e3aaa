package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"huso/app/detectors"
)

// methodFlags choose how a detector works.
type methodFlags struct {
	method, model string
	settings      []string
}

func (f *methodFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.method, "method", "", "the detector's `METHOD` (default \"default\")")
	cmd.Flags().StringArrayVar(&f.settings, "set", nil, "change a setting, as `KEY=VALUE`; 'huso detect --help' lists them")
	cmd.Flags().StringVar(&f.model, "model", "", "a model `FILE` in place of the embedded one")
	var methods []string
	for _, d := range detectors.All {
		methods = append(methods, d.MethodNames()...)
	}
	complete(cmd, "method", slices.Compact(slices.Sorted(slices.Values(methods)))...)
}

// plan reads the flags for the named detectors.
func (f *methodFlags) plan(only ...string) (detectors.Plan, error) {
	plan := detectors.Plan{Request: detectors.Request{Method: f.method, Settings: map[string]float64{}}}
	for _, name := range only {
		d, err := detectors.Named(name)
		if err != nil {
			return plan, asUsage(err)
		}
		plan.Only = append(plan.Only, d)
	}
	for _, pair := range f.settings {
		key, text, _ := strings.Cut(pair, "=")
		value, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return plan, usagef("--set takes KEY=NUMBER, not %q", pair)
		}
		plan.Request.Settings[key] = value
	}
	if f.model != "" {
		var err error
		if plan.Request.Model, err = detectors.ReadModel(f.model); err != nil {
			return plan, err
		}
		if len(plan.Only) > 0 &&
			!slices.ContainsFunc(plan.Only, func(d *detectors.Detector) bool { return d.Name == plan.Request.Model.Detector }) {
			return plan, fmt.Errorf("%s is a model for %s", f.model, plan.Request.Model.Detector)
		}
	}
	return plan, asUsage(plan.Check())
}

func detectorHelp() string {
	var help strings.Builder
	for _, d := range detectors.All {
		fmt.Fprintf(&help, "\n%s\n", d.Name)
		for _, m := range d.AllMethods() {
			fmt.Fprintf(&help, "  --method %-12s %s\n", m.Name, m.Summary)
			if m.Settings == nil {
				continue
			}
			for _, s := range m.Settings() {
				fmt.Fprintf(&help, "      --set %-24s %s\n", fmt.Sprintf("%s=%g", s.Key, *s.Value), s.Label)
			}
		}
	}
	return help.String()
}
