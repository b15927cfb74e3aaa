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
	r := Report{Summarise(s.Scoring, s.Options), pdf.Options{Title: s.Title, Letter: s.Letter, SpO2: s.SpO2, SpO2Step: step}}
	if patient := r.Summary.About.Patient; patient != nil {
		r.page.Patient = *patient
	}
	return r
}

// Save writes the report in the format that the path's extension picks. r, which may be nil, supplies the signals if Options has none.
func (s Study) Save(ctx context.Context, path string, r *recording.Recording, inputs []string) (err error) {
	if r != nil && s.Options.Signals == nil {
		if s.Options.Signals, err = Measure(ctx, detectors.NewNight(r)); err != nil {
			return err
		}
	}
	_, err = s.report().Save(path, inputs)
	return err
}

// WritePDF writes the report.
func (s Study) WritePDF(w io.Writer) error {
	r := s.report()
	_, err := pdf.Write(w, r.Summary.worded(), r.page)
	return err
}
