package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"huso/recording"
)

func (s *session) samplesCommand() *cobra.Command {
	var channel string
	var from, to float64
	cmd := &cobra.Command{
		Use: "samples RECORDING --channel C", Short: "Print a channel's values, unfiltered, in the file's unit", Args: cobra.ExactArgs(1),
		Long: "Print a channel's physical values, one a line, unfiltered and in the file's unit. A gap has no samples and prints none.",
		RunE: func(cmd *cobra.Command, args []string) error {
			span, err := timeRange(cmd, from, to)
			if err != nil {
				return err
			}
			study, err := s.open(args[0])
			if err != nil {
				return err
			}
			defer study.Close()
			r := study.Recording
			signal, err := r.Signal(channel)
			if err != nil {
				return err
			}
			if span.Start >= r.Duration {
				return fmt.Errorf("--from %g is past the end: the recording lasts %g s", from, r.Duration.Seconds())
			}
			return s.printSamples(cmd, signal, span.Intersect(recording.Span{End: r.Duration}))
		},
	}
	cmd.Flags().StringVar(&channel, "channel", "", "a label, #N, or a derivation such as C4-M1")
	cmd.Flags().Float64Var(&from, "from", 0, "start, in `SECONDS` from the first sample")
	cmd.Flags().Float64Var(&to, "to", 0, "end, in `SECONDS`, not included (default: the end)")
	require(cmd, "channel")
	return cmd
}

func (s *session) printSamples(cmd *cobra.Command, signal recording.Signal, span recording.Span) error {
	out := bufio.NewWriter(s.out)
	buffer, absent := make([]float64, 1<<15), 0
	var line []byte
	for first, end := recording.Index(span.Start, signal.Rate), recording.Index(span.End, signal.Rate); first < end; first += int64(len(buffer)) {
		values := buffer[:min(int64(len(buffer)), end-first)]
		if err := signal.Read(values, first); err != nil {
			return err
		}
		for _, v := range values {
			if math.IsNaN(v) {
				absent++
				continue
			}
			line = append(strconv.AppendFloat(line[:0], v/signal.PerUnit, 'g', 12, 64), '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
		if err := cmd.Context().Err(); err != nil {
			return err
		}
	}
	if absent > 0 {
		s.warn(fmt.Sprintf("%g s of the range has no samples; the printed ones are not evenly spaced", float64(absent)/signal.Rate))
	}
	return cmp.Or(out.Flush(), s.checkRecordings())
}
