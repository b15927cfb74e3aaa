package count

import (
	"slices"
	"time"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
)

// night is a scoring made ready for counting.
type night struct {
	file     formats.File
	options  Options
	protocol app.Protocol
	signals  *Signals // nil without the recording

	selection
	// staged says that the indices are per hour of sleep. Otherwise they are per hour of monitoring, and stages holds only wake.
	staged     bool
	stages     annotations.Hypnogram
	positions  map[annotations.Type][]recording.Span
	standing   []annotations.Mark // the artifacts
	losses     map[annotations.Subject]loss
	falls      []annotations.Mark   // the desaturations, by onset
	saturation breathing.Saturation // without what people have marked as artifact

	trials  []rules.Trial // of an MSLT or an MWT
	period  recording.Span
	lights  recording.Span                         // the period, open at an end that no mark sets
	inStage map[annotations.Stage][]recording.Span // within the period
	// base is what indices are per hour of, before any time is lost.
	base []recording.Span

	reasons map[string]string
}

// forever is longer than any night, at both ends.
var forever = recording.Span{Start: -4 * recording.MaxDuration, End: 4 * recording.MaxDuration}

func newNight(file formats.File, o Options) *night {
	n := &night{file: withImportsFlagged(file), options: o, signals: o.Signals}
	var r *recording.Recording
	if n.signals != nil {
		r = n.signals.recording
		n.file.Duration = r.Duration
	}
	n.protocol = app.ProtocolOf(n.file, r, o.Choice, o.Split)
	n.selection = selectMarks(n.file)
	n.readStages()
	n.keepToTrials()
	n.findLosses()
	n.findFalls()

	var lights []annotations.Mark
	if !o.WholeFile {
		lights = n.all(annotations.LightsOff, annotations.LightsOn)
	}
	whole := annotations.Hypnogram{}
	if n.staged {
		whole = n.stages
	}
	period, _ := rules.Period(lights, whole, false)
	if !n.staged && period.Length() == 0 {
		period.End = max(period.Start, n.file.Duration)
	}
	n.positions = rules.Positions(n.all(annotations.PositionTypes...), max(period.End, n.file.Duration))
	open := annotations.Hypnogram{Start: forever.Start, Epoch: forever.Length(), Stages: make([]annotations.Stage, 1)}
	between, _ := rules.Period(lights, open, false)
	return n.over(period, between)
}

func (n *night) readStages() {
	isStage := func(m annotations.Mark) bool { return m.Type.IsStage() && m.State != annotations.Rejected }
	n.stages = annotations.NewHypnogram(n.file.Marks)
	n.staged = n.protocol.Kind.Staged() && (len(n.stages.Stages) > 0 || slices.ContainsFunc(n.file.LeftOut, isStage))
	if !n.staged {
		wake := annotations.OfTypes(n.file.Marks, annotations.Wake.Type())
		n.stages = annotations.NewHypnogram(annotations.Filter{ReviewedOnly: true}.Apply(wake))
	}
}

// over returns the night as it is within a period.
func (n *night) over(period, lights recording.Span) *night {
	part := *n
	part.period, part.lights = period, lights
	part.reasons = map[string]string{}
	part.inStage = map[annotations.Stage][]recording.Span{}
	for _, t := range annotations.StageTypes {
		part.inStage[t.Stage()] = analysis.Common(n.stages.TimeIn(t.Stage()), []recording.Span{period})
	}
	part.base = part.timeIn(annotations.SleepStages...)
	if !n.staged {
		part.base = analysis.Without([]recording.Span{period}, part.inStage[annotations.Wake])
	}
	return &part
}

// timeIn is empty in a study that is not staged.
func (n *night) timeIn(stages ...annotations.Stage) (spans []recording.Span) {
	for i := 0; i < len(stages) && n.staged; i++ {
		spans = append(spans, n.inStage[stages[i]]...)
	}
	return analysis.Union(spans, 0)
}

// marks returns those of some types that start between the lights.
func (n *night) marks(types ...annotations.Type) []annotations.Mark {
	return slices.DeleteFunc(n.all(types...), func(m annotations.Mark) bool { return !n.lights.Contains(m.Onset) })
}

// asleepAt is true in sleep, and in a study that is not staged wherever no wake is marked.
func (n *night) asleepAt(t time.Duration) bool {
	stage := n.stages.At(t)
	return stage.Asleep() || !n.staged && stage != annotations.Wake
}

// because notes why a figure, named by its JSON path, cannot be had. The first reason stands.
func (n *night) because(figure string, holds bool, reason string) {
	if holds && n.reasons[figure] == "" {
		n.reasons[figure] = reason
	}
}

// explainUnscored gives the reason for which nobody's marks of a type are there to count.
func (n *night) explainUnscored(figure string, t annotations.Type, unscored string) {
	n.because(figure, n.excluded[t], i18n.Later("it is no part of this study"))
	n.because(figure, !n.scored(t) && n.awaitsReview(t), i18n.Later("no mark has been reviewed"))
	n.because(figure, !n.scored(t), unscored)
}

// explainTime gives the reasons for which an index has no hours to be counted over.
func (n *night) explainTime(figure string, counted []recording.Span) {
	unknownLength := !n.staged && n.period.Length() == 0
	n.because(figure, unknownLength, i18n.Later("the scoring does not say how long the recording is, and the recording is not at hand"))
	n.because(figure, len(n.base) == 0, i18n.Later("no sleep is scored"))
	n.because(figure, len(counted) == 0, i18n.Later("its sensors are lost throughout"))
}

var notStaged = i18n.Later("no stages are scored")
