package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/recording"
)

// recordingFlags supply or overrule what a recording says. Every command takes them.
type recordingFlags struct {
	rate            float64
	units, roles    []string
	inverted, leads []string
	start           string
	scoringFile     string
}

func (f *recordingFlags) register(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.Float64Var(&f.rate, "rate", 0, "sampling rate of a text recording, in `HZ`")
	flags.StringArrayVar(
		&f.units,
		"unit",
		nil,
		"`UNIT` of a text recording (default µV) or of the EEG, EOG, EMG and ECG; CHANNEL=UNIT for one channel",
	)
	flags.StringArrayVar(&f.roles, "role", nil, "correct a guessed role, as `CHANNEL=ROLE`")
	flags.StringArrayVar(&f.inverted, "invert", nil, "turn over a `CHANNEL` that was recorded upside down, or all of a role such as eeg")
	flags.StringArrayVar(
		&f.leads,
		"lead",
		nil,
		"say which signal is frontal, central, occipital, left_eye or right_eye, as `PLACE=CHANNEL`",
	)
	flags.StringVar(&f.scoringFile, "scoring-file", "", "the recording's `FILE`.huso, where several hold work for it")
	flags.StringVar(&f.start, "start", "", "correct the recording's start, as `YYYY-MM-DDThh:mm:ss`")
}

func (f *recordingFlags) options() (recording.Options, error) {
	o := recording.Options{Rate: f.rate, Units: map[string]string{}, Roles: map[string]recording.Role{}}
	if !(f.rate >= 0) || math.IsInf(f.rate, 0) {
		return o, usagef("--rate must be a positive number of Hz")
	}
	for _, pair := range f.units {
		if at := strings.LastIndexByte(pair, '='); at >= 0 {
			o.Units[pair[:at]] = pair[at+1:]
		} else {
			o.Unit = pair
		}
	}
	for _, pair := range f.roles {
		at := strings.LastIndexByte(pair, '=')
		role, err := recording.ParseRole(pair[at+1:])
		if err != nil || at < 0 {
			return o, usagef("--role takes CHANNEL=ROLE, with one of the roles %v", recording.Roles)
		}
		o.Roles[pair[:at]] = role
	}
	o.Inverted, o.Leads = f.inverted, map[recording.Place]string{}
	for _, pair := range f.leads {
		name, channel, _ := strings.Cut(pair, "=")
		place, err := recording.ParsePlace(name)
		if err != nil || channel == "" {
			return o, usagef("--lead takes PLACE=CHANNEL, with one of the places %v", recording.Places)
		}
		o.Leads[place] = channel
	}
	var err error
	if f.start != "" {
		o.Start, err = recording.ParseStart(f.start)
	}
	return o, asUsage(err)
}

// scoringFlags settle what a scoring file leaves open.
type scoringFlags struct {
	formats.Options
	epoch, offset float64
	labels        string
}

func (f *scoringFlags) register(cmd *cobra.Command) {
	cmd.Flags().
		StringVar(&f.StageCodes, "stage-codes", "", "what stage digits mean: `NAME` is aasm, rk, ucddb, dreams, or a list such as 0=W,1=R")
	cmd.Flags().
		StringVar(&f.Scorer, "scorer", "", "the `NAME` of one of several scorers or runs; of a list such as ana,luis, the first that the night has")
	cmd.Flags().Float64Var(&f.epoch, "epoch", 0, "`SECONDS` an epoch lasts where a file does not say: 30 or 20 (default 30)")
	cmd.Flags().Float64Var(&f.offset, "offset", 0, "`SECONDS` from the first sample to a plain hypnogram's first epoch")
	cmd.Flags().StringVar(&f.labels, "labels", "", "a table `FILE` of labels and their types (default: those mapped in the window)")
	complete(cmd, "stage-codes", "aasm", "rk", "ucddb", "dreams")
}

func (f *scoringFlags) options() (formats.Options, error) {
	o := f.Options
	if f.epoch != 0 && f.epoch != 20 && f.epoch != 30 {
		return o, usagef("--epoch is 30 or 20")
	}
	if !(math.Abs(f.offset) <= recording.MaxDuration.Seconds()) {
		return o, usagef("--offset is a number of seconds")
	}
	o.Epoch = recording.Seconds(f.epoch)
	o.Offset = recording.Seconds(f.offset)
	var err error
	if f.labels != "" {
		o.Labels, err = formats.ReadLabelMap(f.labels)
	} else {
		o.Labels, err = app.Labels()
	}
	if err != nil || o.StageCodes == "" {
		return o, err
	}
	_, err = formats.ParseCodes(o.StageCodes)
	return o, asUsage(err)
}

func registerPLMRules(cmd *cobra.Command, name *string) {
	var names []string
	for _, r := range rules.AllPLMRules {
		names = append(names, string(r))
	}
	help := fmt.Sprintf(
		"the `NAME` of the rules for leg movements: %s (default: the scoring file's, else the first)",
		strings.Join(names, ", "),
	)
	cmd.Flags().StringVar(name, "plm-rules", "", help)
	complete(cmd, "plm-rules", names...)
}

// parsePLMRules leaves the choice to the scoring file if no name is given.
func parsePLMRules(name string) (rules.PLMRules, error) {
	if name == "" {
		return "", nil
	}
	chosen, err := rules.ParsePLMRules(name)
	return chosen, asUsage(err)
}

// timeRange reads --from and --to; an unset --to is the end of time.
func timeRange(cmd *cobra.Command, from, to float64) (recording.Span, error) {
	limit := 2 * recording.MaxDuration.Seconds()
	if !cmd.Flags().Changed("to") {
		to = limit
	}
	if !(from >= 0 && to > from) {
		return recording.Span{}, usagef("--from must be 0 or more, and --to later than --from")
	}
	return recording.Span{Start: recording.Seconds(min(from, limit)), End: recording.Seconds(min(to, limit))}, nil
}

func complete(cmd *cobra.Command, flag string, choices ...string) {
	// Fails only for an unknown flag.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

func require(cmd *cobra.Command, flags ...string) {
	for _, flag := range flags {
		_ = cmd.MarkFlagRequired(flag) // fails only for an unknown flag
	}
}
