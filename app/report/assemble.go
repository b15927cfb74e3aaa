// Package report computes a night's figures once, for the Summary tab and for every output.
package report

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/detectors"
	"huso/app/internal/output"
	"huso/app/report/internal/count"
	"huso/app/report/internal/pdf"
	"huso/internal/table"
)

// Source gives a recording's signals, on any goroutine.
type Source func(context.Context) (*Signals, error)

// SourceOf returns a source that measures a recording on its first call that succeeds.
func SourceOf(channels *detectors.Night) Source {
	var mu sync.Mutex
	var signals *Signals
	return func(ctx context.Context) (_ *Signals, err error) {
		mu.Lock()
		defer mu.Unlock()
		if signals == nil {
			measured, err := Measure(ctx, channels)
			if err != nil {
				return nil, err
			}
			signals = measured
		}
		return signals, nil
	}
}

// Request says what to report on, and how.
type Request struct {
	Scoring      formats.File // with its rejected marks
	Source       Source       // nil where the recording is not at hand
	Options      Options
	ReviewedOnly bool
	Title        string
	Letter       bool // US Letter paper, in place of A4
	// PatientOnPages puts the patient's details in a PDF, and in nothing else. Options.Patient puts them in every format.
	PatientOnPages bool
}

// Report is a night that has been counted, ready to be shown or written.
type Report struct {
	Summary Summary
	page    pdf.Options
}

// Assemble is the one way to a report, for the window and for every command.
func Assemble(ctx context.Context, r Request) (_ Report, err error) {
	if r.Source != nil {
		if r.Options.Signals, err = r.Source(ctx); err != nil {
			return Report{}, err
		}
	}
	summary := Summarise(r.Scoring.Filtered(annotations.Filter{ReviewedOnly: r.ReviewedOnly}), r.Options)
	page := pdf.Options{Title: r.Title, Letter: r.Letter}
	if r.PatientOnPages || r.Options.Patient {
		page.Patient = app.ParticularsIn(r.Scoring.Settings).Patient
	}
	if r.Options.Signals != nil {
		err = count.CheckUnchanged(r.Options.Signals)
	}
	return Report{summary, page}, err
}

// Printer returns what makes the report that a signature keeps: this request's, on the scoring as it is signed.
func (r Request) Printer(ctx context.Context) app.Printer {
	return func(signed formats.File) (figures, paper []byte, _ error) {
		r.Scoring = signed
		made, err := Assemble(ctx, r)
		if err != nil {
			return nil, nil, err
		}
		if made.Summary.About.Signature.Changed {
			return nil, nil, errors.New("the figures are no longer those that the scorer signed: amend the study, and sign it again")
		}
		var page bytes.Buffer
		_, pageErr := pdf.Write(&page, made.Summary.worded(), made.page)
		figures, err = json.Marshal(made.Summary)
		return figures, page.Bytes(), cmp.Or(pageErr, err)
	}
}

// SaveSigned writes a report as it was signed, as PDF or JSON.
func SaveSigned(path string, kept app.SignedReport, inputs []string) error {
	content := map[string][]byte{".pdf": kept.PDF, ".json": kept.JSON}[strings.ToLower(filepath.Ext(path))]
	if content == nil {
		return fmt.Errorf("the extension of %s picks no format: use .pdf or .json", path)
	}
	return output.WriteBytes(path, output.Report, inputs, content)
}

// CheckPath tells whether a file name picks a format.
func CheckPath(path string) error {
	if !slices.Contains([]string{".pdf", ".csv", ".json"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("the extension of %s picks no format: use .pdf, .csv or .json", path)
	}
	return nil
}

// Save writes the report in the format that the path's extension picks, and over none of the inputs.
func (r Report) Save(path string, inputs []string) (warnings []string, _ error) {
	if err := CheckPath(path); err != nil {
		return nil, err
	}
	err := output.Write(path, output.Report, inputs, func(w io.Writer) (err error) {
		switch strings.ToLower(filepath.Ext(path)) {
		case ".json":
			return json.NewEncoder(w).Encode(r.Summary)
		case ".csv":
			names, values := r.Summary.Flat()
			return table.Write(w, ',', slices.Values([][]string{names, values}))
		}
		warnings, err = pdf.Write(w, r.Summary.worded(), r.page)
		return err
	})
	return warnings, err
}
