package cli

import (
	"cmp"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"huso/analysis"
	"huso/analysis/spindle"
	"huso/app"
	"huso/app/figure"
	"huso/app/inspect"
	"huso/recording"
)

type zoneInfo struct {
	Start     app.Figure `json:"start_s"`
	End       app.Figure `json:"end_s"`
	Frequency app.Figure `json:"frequency_hz"`
	Amplitude app.Figure `json:"amplitude_uv"`
	Beta      app.Figure `json:"beta"`
	Shift     app.Figure `json:"shift_s"`
	Atoms     int        `json:"atoms"`
}

type fitInfo struct {
	Channel     string                `json:"channel"`
	IMF         int                   `json:"imf"` // from 1
	Zones       []zoneInfo            `json:"zones"`
	Features    map[string]app.Figure `json:"features"`
	Probability app.Figure            `json:"probability"`
}

type fitFlags struct {
	methodFlags
	channel, output    string
	at, duration       float64
	orthogonal, asJSON bool
}

func (s *session) fitCommand() *cobra.Command {
	f := fitFlags{methodFlags: methodFlags{method: "morlet"}}
	cmd := &cobra.Command{
		Use:   "fit RECORDING --at S --duration S",
		Short: "Fit Morlet atoms to a stretch of EEG, as the inspector does",
		Args:  cobra.ExactArgs(1),
		RunE:  func(cmd *cobra.Command, args []string) error { return s.fit(cmd, args[0], f) },
	}
	cmd.Flags().StringVar(&f.channel, "channel", "", "a label, #N, or a derivation (default: the central EEG)")
	cmd.Flags().Float64Var(&f.at, "at", 0, "start, in `SECONDS` from the first sample")
	cmd.Flags().Float64Var(&f.duration, "duration", 0, "length in `SECONDS`, at most 30")
	cmd.Flags().BoolVar(&f.orthogonal, "omp", false, "use orthogonal pursuit")
	cmd.Flags().StringArrayVar(&f.settings, "set", nil, "change a setting of the morlet method, as `KEY=VALUE`")
	cmd.Flags().StringVar(&f.model, "model", "", "a morlet model `FILE` in place of the embedded one")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "draw the fit to `FILE`.png or .svg")
	require(cmd, "at", "duration")
	return cmd
}

func (s *session) fit(cmd *cobra.Command, path string, f fitFlags) error {
	if !(f.at >= 0 && f.at < recording.MaxDuration.Seconds() && f.duration > 0 && f.duration <= spindle.LongestFit.Seconds()) {
		return usagef("--at must be 0 or more, and --duration more than 0 and at most %g", spindle.LongestFit.Seconds())
	}
	if f.orthogonal {
		f.settings = append(f.settings, "omp=1")
	}
	plan, err := f.plan("spindles")
	options := spindle.DefaultMorletOptions()
	err = cmp.Or(err, analysis.Apply(options.Settings(), plan.Request.Settings), asUsage(figure.CheckPath(cmp.Or(f.output, ".png"))))
	if err != nil {
		return err
	}
	study, err := s.open(path)
	if err != nil {
		return err
	}
	defer study.Close()
	r := study.Recording
	var named []string
	if f.channel != "" {
		named = append(named, f.channel)
	}
	signals, err := plan.Only[0].Signals(r, named)
	if err != nil {
		return err
	}
	span := recording.Span{Start: recording.Seconds(f.at), End: recording.Seconds(f.at + f.duration)}
	m, err := inspect.FitMorlet(cmd.Context(), signals[0][0], span, options, plan.Request.Model)
	if err := cmp.Or(s.checkRecordings(), err); err != nil {
		return err
	}
	s.warn(m.Warnings...)
	if f.output != "" {
		drawn := m.Figure(0)
		drawn.Columns = 2
		if err := drawn.Save(f.output, study.Inputs()); err != nil || !f.asJSON {
			return err
		}
	}
	info := describeFit(signals[0][0].Name, m)
	if f.asJSON {
		return printJSON(s.out, info)
	}
	text := fmt.Sprintf(
		"%s, mode %d. %s\n\nStart (s)\tEnd (s)\tf (Hz)\tAmplitude (µV)\tβ (1/s)\tShift (s)\tAtoms\n",
		info.Channel,
		info.IMF,
		m.Verdict(),
	)
	for _, z := range info.Zones {
		text += fmt.Sprintf("%s\t%s\t%s\t%s\t%s\t%s\t%d\n", z.Start, z.End, z.Frequency, z.Amplitude, z.Beta, z.Shift, z.Atoms)
	}
	text += "\n"
	for _, name := range spindle.MorletFeatures {
		text += fmt.Sprintf("%s\t%s\n", name, info.Features[name])
	}
	return printAligned(s.out, text)
}

func describeFit(channel string, m inspect.Morlet) fitInfo {
	info := fitInfo{
		Channel:     channel,
		IMF:         m.Mode + 1,
		Zones:       []zoneInfo{},
		Features:    map[string]app.Figure{},
		Probability: app.Figure(m.Probability),
	}
	for _, z := range m.Zones {
		a := z.Atoms[0]
		info.Zones = append(info.Zones, zoneInfo{
			app.Figure(z.Start.Seconds()), app.Figure(z.End.Seconds()), app.Figure(a.Frequency), app.Figure(math.Abs(a.Amplitude)),
			app.Figure(a.Beta), app.Figure(float64(a.Shift) / spindle.MorletRate), len(z.Atoms),
		})
	}
	for i, name := range spindle.MorletFeatures {
		info.Features[name] = app.Figure(math.NaN())
		if m.Features != nil {
			info.Features[name] = app.Figure(m.Features[i])
		}
	}
	info.Features["zones"] = app.Figure(len(m.Zones))
	return info
}
