package report

import (
	"context"
	"io"
	"time"

	"huso/annotations/formats"
	"huso/app/detectors"
	"huso/app/report/internal/pdf"
	"huso/recording"
)

// Study is what a report is made from.
//
// Deprecated: use Assemble.
type Study struct {
	Title   string
	Scoring formats.File // already filtered
	Options Options
	SpO2    []float64 // evenly spread over the recording; drawn where Options has no signals
	Letter  bool      // US Letter paper, in place of A4
}

func (s Study) report() Report {
	step := s.Scoring.Duration / time.Duration(max(1, len(s.SpO2)))
	return Report{Summarise(s.Scoring, s.Options), pdf.Options{Title: s.Title, Letter: s.Letter, SpO2: s.SpO2, SpO2Step: step}}
}

// Save writes the report in the format that the path's extension picks. r, which may be nil, supplies the signals if Options has none.
func (s Study) Save(ctx context.Context, path string, r *recording.Recording, inputs []string) (err error) {
	if r != nil && s.Options.Signals == nil {
		if s.Options.Signals, err = Measure(ctx, detectors.NewNight(r)); err != nil {
			return err
		}
	}
	return s.report().Save(path, inputs)
}

// WritePDF writes the report.
func (s Study) WritePDF(w io.Writer) error {
	r := s.report()
	return pdf.Write(w, r.Summary.worded(), r.page)
}
