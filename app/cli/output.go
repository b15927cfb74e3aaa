package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"text/tabwriter"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"huso/analysis"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/internal/output"
)

// checkExport refuses a bad -o before any long work is done.
func checkExport(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	if err := output.Check(path, output.Scoring, inputs); err != nil {
		return err
	}
	_, err := formats.ForPath(path)
	return asUsage(err)
}

// emit writes a scoring to a file, or as an events table to standard output.
func (s *session) emit(file formats.File, path string, inputs []string) error {
	if err := s.checkRecordings(); err != nil {
		return err
	}
	if path == "" {
		return formats.Exports[0].Write(s.out, file)
	}
	losses, err := app.Export(path, file, inputs)
	if err == nil {
		s.warn(losses...)
	}
	return err
}

// progress shows a bar on a terminal, and nothing elsewhere. The returned function removes it.
func (s *session) progress(ctx context.Context, title string) (context.Context, func()) {
	if file, ok := s.log.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return ctx, func() {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(s.log), progressbar.OptionSetDescription(title),
		progressbar.OptionClearOnFinish(), progressbar.OptionThrottle(100*time.Millisecond))
	return analysis.WithProgress(ctx, func(done float64) { _ = bar.Set(min(steps-1, int(done*steps))) }), func() { _ = bar.Finish() }
}

// say writes a line to standard error, where a failure to write has nowhere to be reported.
func (s *session) say(format string, args ...any) { _, _ = fmt.Fprintf(s.log, format+"\n", args...) }

func (s *session) warn(warnings ...string) {
	for _, warning := range warnings {
		s.say("warning: %s", warning)
	}
}

func printJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// printAligned lines up tab-separated columns.
func printAligned(w io.Writer, text string) error {
	aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(aligned, text); err != nil {
		return err
	}
	return aligned.Flush()
}
