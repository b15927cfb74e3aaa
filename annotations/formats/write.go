package formats

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"huso/annotations"
	"huso/annotations/formats/internal/systems"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/i18n"
)

// Format is a way to export a scoring. None holds a patient's name or birth date.
type Format struct {
	Name       string
	Extensions []string // the first is the usual one
	Write      func(io.Writer, File) error

	keepsState bool
	stagesOnly bool
	losses     func(File) []string // those of this format alone
}

// Exports lists the formats; the first is the default.
var Exports = []Format{
	{Name: i18n.Later("Events table (BIDS)"), Extensions: []string{".tsv"}, Write: tabular.WriteEventsTSV, keepsState: true},
	{Name: i18n.Later("EDF+ annotations"), Extensions: []string{".edf"}, Write: systems.WriteEDF},
	{Name: "CSV", Extensions: []string{".csv"}, Write: tabular.WriteEventsCSV, keepsState: true},
	{Name: "Excel", Extensions: []string{".xlsx"}, Write: tabular.WriteWorkbook, keepsState: true},
	{Name: "NSRR XML", Extensions: []string{".xml"}, Write: systems.WriteNSRR},
	{Name: "Luna", Extensions: []string{".annot"}, Write: systems.WriteLuna, losses: systems.LunaLosses},
	{Name: i18n.Later("Plain hypnogram"), Extensions: []string{".txt"}, Write: tabular.WriteHypnogram, stagesOnly: true},
	{
		Name:       i18n.Later("Luna epochs"),
		Extensions: []string{".eannot"},
		Write:      tabular.WriteLunaEpochs,
		stagesOnly: true,
		losses:     tabular.LunaEpochLosses,
	},
}

// ForPath returns the format that a file name's extension picks.
func ForPath(path string) (Format, error) {
	var known []string
	for _, format := range Exports {
		if slices.Contains(format.Extensions, strings.ToLower(filepath.Ext(path))) {
			return format, nil
		}
		known = append(known, format.Extensions...)
	}
	return Format{}, fmt.Errorf("the extension of %s picks no format: use one of %s", path, strings.Join(known, " "))
}

// Losses says what of a scoring the format cannot hold.
func (f Format) Losses(file File) []string {
	var losses []string
	candidates, events := 0, 0
	for _, m := range file.Marks {
		if f.stagesOnly && !m.Type.IsStage() {
			events++
		} else if m.State == annotations.Candidate {
			candidates++
		}
	}
	if candidates > 0 && !f.keepsState {
		losses = append(
			losses,
			fmt.Sprintf("this format has no review state: %d unreviewed candidates will look like a person's marks", candidates),
		)
	}
	if h := annotations.NewHypnogram(file.Marks); f.stagesOnly &&
		(h.Start < 0 || h.Start%h.Epoch != 0 || h.Epoch != annotations.DefaultEpoch) {
		losses = append(
			losses,
			fmt.Sprintf(
				"this format has no times: it counts epochs of %g s from the first sample, and these start at %g s",
				h.Epoch.Seconds(),
				h.Start.Seconds(),
			),
		)
	}
	if events > 0 {
		losses = append(losses, fmt.Sprintf("this format holds stages only: %d other marks are left out", events))
	}
	if !f.stagesOnly {
		losses = append(losses, f.lossesInCounting(file)...)
	}
	if f.losses != nil {
		losses = append(losses, f.losses(file)...)
	}
	return losses
}

// lossesInCounting says what would give the export other figures than the study's, when it is read with its recording.
func (f Format) lossesInCounting(file File) (losses []string) {
	overrulings, unreviewedFalls := 0, 0
	kept := annotations.CoveredBy(file.Marks)
	for _, m := range file.LeftOut {
		switch {
		case m.Type != annotations.Artifact && m.Type != annotations.Desaturation:
		case m.State == annotations.Rejected:
			overrulings++
		case m.Type == annotations.Desaturation && !kept.SecondOpinion(&m):
			unreviewedFalls++
		}
	}
	if overrulings > 0 {
		losses = append(
			losses,
			fmt.Sprintf(
				"rejected artifacts and desaturations are left out, so a report may take them from the signals again: %d",
				overrulings,
			),
		)
	}
	isFall := func(m annotations.Mark) bool { return m.Type == annotations.Desaturation }
	if unreviewedFalls > 0 && slices.ContainsFunc(file.Marks, isFall) {
		losses = append(
			losses,
			fmt.Sprintf("unreviewed desaturations are left out, so a report may take the rest for all: %d", unreviewedFalls),
		)
	}
	if !f.keepsState && slices.ContainsFunc(file.Marks, func(m annotations.Mark) bool { return m.Origin.LeastFall > 0 }) {
		losses = append(losses, i18n.Later("this format does not say which fall of the SpO2 the marks were detected by"))
	}
	return losses
}
