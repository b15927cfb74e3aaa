package desk

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"huso/annotations"
	"huso/app"
	"huso/app/cli"
	"huso/app/detectors"
	"huso/app/report"
	"huso/internal/testkit/made"
	"huso/internal/testkit/sandbox"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

// sleeper is a made-up recording of evenly spread apneas or hypopneas, each with its desaturation.
type sleeper struct {
	made.Events
	flowLeft float64
	eeg      bool
	lost     map[string][2]int // seconds, by label
}

var breathingLabels = []string{"Nasal pressure", "Thorax", "Abdomen"}

func drawSleeper(t *rapid.T) sleeper {
	const seconds = 3600
	every := rapid.SampledFrom([]int{75, 90, 120, 180}).Draw(t, "every")
	return sleeper{
		Events:   made.Events{Seconds: seconds, First: 32, Every: every, Length: 20, Count: seconds / every},
		flowLeft: rapid.SampledFrom([]float64{0.03, 0.5}).Draw(t, "flow left"),
		eeg:      rapid.Bool().Draw(t, "EEG"),
		lost:     map[string][2]int{},
	}
}

func (s sleeper) perHour() float64 { return 3600 / float64(s.Every) }

func (s sleeper) write(t *testing.T) string {
	channels := []made.Channel{
		s.Breaths("Nasal pressure", s.flowLeft*s.flowLeft), s.Breaths("Thorax", 0.7), s.Breaths("Abdomen", 0.7), s.SpO2(5),
	}
	if s.eeg {
		channels = append(channels, made.Electrical("C4-M1", 100, waveform.Noise(1, 10, float64(s.Seconds), 100)))
	}
	for i, c := range channels {
		channels[i] = c.Lost(s.lost[c.Label][0], s.lost[c.Label][1])
	}
	return made.EDF(t, channels...)
}

var breathingDetectors = []string{"artifacts", "desaturations", "breathing"}

// scored opens a sleeper's recording, stages it as N2 if it has an EEG, and runs some detectors in their order.
func (s sleeper) scored(t *testing.T, names ...string) bench {
	sandbox.Home(t)
	b := open(t, s.write(t))
	b.Batch(func() {
		for range b.Study.Grid().Count() {
			if s.eeg {
				b.Score(annotations.N2)
			}
		}
	})
	b.detect(names...)
	b.SetPass(app.BreathingPass)
	return b
}

func (b bench) detect(names ...string) {
	for _, name := range names {
		detector, _ := detectors.Named(name)
		b.Detect(detector, b.Study.UsualRequest(detector), true)
		b.loop.Until(b.t, func() bool { return !b.Study.Busy() })
	}
}

// someEvent selects one of the breathing events, rejected or not.
func (b bench) someEvent(t *rapid.T) bool {
	events := b.Study.Snapshot(annotations.Filter{Rejected: true}).Marks
	events = annotations.OfTypes(events, annotations.RespiratoryTypes...)
	if len(events) > 0 {
		b.SelectMark(b.Study.Scoring.Mark(events[rapid.IntRange(0, len(events)-1).Draw(t, "event")].ID))
	}
	return b.SelectedMark() != nil
}

// fumble does some of what a tired scorer might.
func (b bench) fumble(t *rapid.T) {
	somewhere := func() recording.Span {
		start := rapid.Float64Range(0, b.Study.Recording.Duration.Seconds()-400).Draw(t, "start")
		return seconds(float64(int(start)), float64(int(start)+rapid.IntRange(5, 400).Draw(t, "length")))
	}
	add := func(kind annotations.Type, channel string, longest time.Duration) {
		span := somewhere()
		b.Study.AddMark(annotations.Mark{Type: kind, Channel: channel, Onset: span.Start, Duration: min(span.Length(), longest)})
	}
	slips := []func(){
		func() {
			b.GoTo(somewhere().Start)
			b.Score(rapid.SampledFrom(annotations.Stages).Draw(t, "stage"))
		},
		func() {
			if b.someEvent(t) {
				b.Decide(rapid.Bool().Draw(t, "accept"))
			}
		},
		func() { b.SetThreshold(rapid.Float64Range(0, 1).Draw(t, "slider"), true) },
		func() { b.DecideListed(true) },
		func() { add(annotations.Hypopnea, "Nasal pressure", time.Minute) },
		func() { add(annotations.Arousal, "", 10*time.Second) },
		func() { add(annotations.LegMovement, "", 2*time.Second) },
		func() {
			add(annotations.Artifact, rapid.SampledFrom([]string{"", "SpO2", "Nasal pressure"}).Draw(t, "channel"), time.Hour)
		},
		func() {
			b.SetLights(
				rapid.SampledFrom([]annotations.Type{annotations.LightsOff, annotations.LightsOn}).Draw(t, "lights"),
				somewhere().Start,
			)
		},
		b.Undo,
	}
	for range rapid.IntRange(1, 12).Draw(t, "slips") {
		slips[rapid.IntRange(0, len(slips)-1).Draw(t, "slip")]()
	}
}

// figures are a report's fields by their paths.
type figures map[string]string

func figuresOf(names, values []string) figures {
	f := figures{}
	for i, name := range names {
		f[name] = values[i]
	}
	return f
}

func (f figures) number(path string) (value float64, known bool) {
	value, err := strconv.ParseFloat(f[path], 64)
	return value, err == nil
}

// index returns the path of the AHI or REI.
func (f figures) index() string {
	if f["home_test"] == "true" {
		return "breathing.rei"
	}
	return "breathing.ahi"
}

// differences names the fields of some groups that differ in another report.
func (f figures) differences(other figures, groups ...string) (differing []string) {
	for path, value := range f {
		group, _, _ := strings.Cut(path, ".")
		if slices.Contains(groups, group) && other[path] != value {
			differing = append(differing, path+": "+value+", not "+other[path])
		}
	}
	slices.Sort(differing)
	return differing
}

func (b bench) summary() report.Summary {
	made, err := report.Assemble(b.t.Context(), b.Request())
	if err != nil {
		b.t.Fatal(err)
	}
	return made.Summary
}

func (b bench) figures() figures { return figuresOf(b.summary().Flat()) }

// command runs one that must succeed, and returns what it says on standard error.
func (b bench) command(args ...string) string {
	var out, log strings.Builder
	if status := cli.Run(args, &out, &log, nil); status != 0 {
		b.t.Fatalf("huso %v: status %d: %s", args, status, &log)
	}
	return log.String()
}

func (b bench) firstRow(table string) figures {
	text, _ := os.ReadFile(table)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != 2 {
		b.t.Fatal(err, rows)
	}
	return figuresOf(rows[0], rows[1])
}

func (b bench) reported(args ...string) figures {
	table := filepath.Join(b.t.TempDir(), "report.csv")
	b.command(append([]string{"report", "--recording", b.Study.Recording.Path, "-o", table}, args...)...)
	return b.firstRow(table)
}

// byEveryPath closes the study, and returns its figures in the window, from report and from batch.
func (b bench) byEveryPath(batchRuns ...string) map[string]figures {
	all := map[string]figures{"the desk": b.figures()}
	if err := b.Study.Close(); err != nil {
		b.t.Fatal(err)
	}
	all["report"] = b.reported()
	out := b.t.TempDir()
	b.command("batch", filepath.Dir(b.Study.Recording.Path), "-o", out, "--only", strings.Join(batchRuns, ","))
	all["batch"] = b.firstRow(filepath.Join(out, "cohort.csv"))
	return all
}
