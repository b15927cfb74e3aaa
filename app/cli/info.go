package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"huso/app"
	"huso/recording"
	"huso/viewer"
)

type channelInfo struct {
	Label   string         `json:"label"`
	Unit    string         `json:"unit"`
	Rate    float64        `json:"rate_hz"`
	Samples int64          `json:"samples"`
	Role    recording.Role `json:"role"`
}

type recordingInfo struct {
	Format      string        `json:"format"`
	Start       *string       `json:"start"`
	Duration    float64       `json:"duration_s"`
	Gaps        [][2]float64  `json:"gaps"`
	Channels    []channelInfo `json:"channels"`
	Annotations int           `json:"annotations"`
	Synthetic   bool          `json:"synthetic"`
	Warnings    []string      `json:"warnings"`
}

func (s *session) infoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use: "info RECORDING", Short: "Describe a recording: start, gaps, channels and warnings", Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			r, release, err := s.openAnyRecording(args[0])
			if err != nil {
				return err
			}
			defer release()
			info := describeRecording(r)
			s.warn(info.Warnings...)
			if asJSON {
				return printJSON(s.out, info)
			}
			return info.print(s.out)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func describeRecording(r *recording.Recording) recordingInfo {
	info := recordingInfo{
		Format: r.Format, Duration: r.Duration.Seconds(), Synthetic: r.Synthetic,
		Gaps: [][2]float64{}, Channels: []channelInfo{}, Warnings: append([]string{}, r.Warnings...),
	}
	if !r.Start.IsZero() {
		info.Start = new(r.Start.Format("2006-01-02T15:04:05.999999"))
	}
	for _, gap := range r.Gaps() {
		info.Gaps = append(info.Gaps, [2]float64{gap.Start.Seconds(), gap.End.Seconds()})
	}
	for _, c := range r.Channels {
		info.Channels = append(info.Channels, channelInfo{c.Label, c.Unit, c.Rate, c.Samples, c.Role})
	}
	notes, err := r.Annotations()
	info.Annotations = len(notes)
	if err != nil {
		info.Warnings = append(info.Warnings, "the annotations cannot be read: "+err.Error())
	}
	return info
}

func (info recordingInfo) print(w io.Writer) error {
	var text strings.Builder
	start := "unknown"
	if info.Start != nil {
		start = strings.Replace(*info.Start, "T", " ", 1)
	}
	if info.Synthetic {
		info.Format += ", synthetic: no person was recorded"
	}
	fmt.Fprintf(
		&text,
		"Format\t%s\nStart\t%s\nDuration\t%s (%g s)\nGaps\t%d\nAnnotations\t%d\n\n#\tChannel\tRole\tRate (Hz)\tUnit\tSamples\n",
		info.Format,
		start,
		viewer.Elapsed(recording.Seconds(info.Duration)),
		info.Duration,
		len(info.Gaps),
		info.Annotations,
	)
	for i, c := range info.Channels {
		fmt.Fprintf(&text, "%d\t%s\t%s\t%.6g\t%s\t%d\n", i+1, c.Label, c.Role, c.Rate, c.Unit, c.Samples)
	}
	return printAligned(w, text.String())
}

// openAnyRecording opens a recording as corrected, or a file of annotations alone as it is.
func (s *session) openAnyRecording(path string) (_ *recording.Recording, release func(), _ error) {
	options, err := s.studyOptions()
	if err != nil {
		return nil, nil, err
	}
	study, err := app.OpenFor(path, options)
	if err == nil {
		return study.Recording, func() { _ = study.Close() }, nil
	}
	r, plainErr := recording.Open(path, options.Recording)
	if plainErr != nil {
		return nil, nil, err
	}
	if len(r.Channels) > 0 {
		return nil, nil, errors.Join(err, r.Close())
	}
	return r, func() { _ = r.Close() }, nil
}
