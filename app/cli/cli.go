// Package cli is the command line, one file a command.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"huso/analysis"
	"huso/app"
	"huso/internal/release"
	"huso/recording"
)

// Version, if it is not empty, stands in for the release in --version.
var Version = ""

// Launch says what the window opens with.
type Launch struct {
	Path    string // a recording or a folder; empty for the last folder, or the welcome page
	Options recording.Options
	Scorer  string
	Montage string
	// ScoringFile chooses among several that hold work for the recording.
	ScoringFile string
}

// Window runs the window until it is closed. It is nil in a build without one.
type Window func(Launch) error

// usageError is a mistake in the command line, as opposed to a failure of the work.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func asUsage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

// session is one run of the program.
type session struct {
	out, log  io.Writer
	window    Window
	recording recordingFlags
	studies   []*app.Study // that the command has opened
	// releaseSignals leaves them to the window, which saves before it ends.
	releaseSignals func()
}

// Run carries out a command line and returns the exit status: 0, 1 for a failure, 2 for wrong usage.
func Run(args []string, stdout, stderr io.Writer, window Window) int {
	s := &session{out: stdout, log: stderr, window: window}
	root := s.rootCommand()
	root.AddCommand(
		s.demoCommand(),
		s.infoCommand(),
		s.samplesCommand(),
		s.detectCommand(),
		s.convertCommand(),
		s.batchCommand(),
		s.classifyCommand(),
		s.fitCommand(),
		s.reportCommand(),
		s.compareCommand(),
		s.trainCommand(),
		s.evaluateCommand(),
		s.modelsCommand(),
		s.listCommand(),
		s.methodsCommand(),
		gatherCommand(),
	)
	started := false
	for _, command := range withThoseBelow(root) {
		work := command.RunE
		command.RunE = func(cmd *cobra.Command, args []string) (err error) {
			defer analysis.Recover(&err)
			started = true
			return work(cmd, args)
		}
	}
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	ctx, release := s.watchSignals()
	defer release()
	s.out = untilCanceled{ctx, stdout}
	s.releaseSignals = release
	command, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) || errors.Is(err, os.ErrClosed) {
		err = errors.New("interrupted")
	}
	s.say("huso: %v", err)
	if _, misused := errors.AsType[usageError](err); misused || !started || errors.Is(err, recording.ErrNeedsRate) {
		s.say("See '%s --help'.", command.CommandPath())
		return 2
	}
	return 1
}

// VersionName returns the release, or "development" outside one.
func VersionName() string { return cmp.Or(Version, release.Name()) }

func (s *session) rootCommand() *cobra.Command {
	var launch Launch
	root := &cobra.Command{
		Use:   "huso [RECORDING|FOLDER]",
		Short: "A workstation for scoring sleep",
		Long: "Huso shows a polysomnogram by epoch, proposes marks, and exports the corrected scoring.\n" +
			"With no command it opens the window. It is research and teaching software, not a medical device.",
		Version: VersionName(), Args: cobra.MaximumNArgs(1), SilenceErrors: true, SilenceUsage: true, SuggestionsMinimumDistance: 2,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if len(args) == 1 {
				launch.Path = args[0]
				if _, err := os.Stat(launch.Path); err != nil && !strings.ContainsAny(launch.Path, `./\`) {
					hint := ""
					if similar := cmd.SuggestionsFor(launch.Path); len(similar) > 0 {
						hint = fmt.Sprintf("; did you mean %q?", similar[0])
					}
					return usagef("%q is neither a command nor a file%s", launch.Path, hint)
				}
			}
			if launch.Options, err = s.recording.options(); err != nil {
				return err
			}
			launch.ScoringFile = s.recording.scoringFile
			return s.openWindow(launch)
		},
	}
	s.recording.register(root)
	root.Flags().StringVar(&launch.Scorer, "scorer", "", "score under this `NAME`")
	root.Flags().StringVar(&launch.Montage, "montage", "", "start with the montage of this `NAME`, such as \"As recorded\"")
	return root
}

func (s *session) openWindow(launch Launch) error {
	if s.window == nil {
		return errors.New("this build has the commands only and no window; see 'huso --help'")
	}
	s.releaseSignals()
	return s.window(launch)
}

func withThoseBelow(command *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{command}
	for _, below := range command.Commands() {
		all = append(all, withThoseBelow(below)...)
	}
	return all
}
