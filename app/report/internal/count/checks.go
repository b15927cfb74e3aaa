package count

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/breathing"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app/internal/number"
	"huso/internal/i18n"
	"huso/recording"
	"huso/viewer"
)

// Check is something that two sides of a night disagree on, or that makes a figure less sure. It changes no figure.
type Check struct {
	ID   string `json:"id"`
	Text string `json:"text"` // in English
	// Figure is the JSON path of the figure that it stands beside.
	Figure string `json:"figure"`

	format string
	facts  []any
}

// Words returns the text in the user's language.
func (c Check) Words() string {
	facts := slices.Clone(c.facts)
	for i, fact := range facts {
		if name, isName := fact.(string); isName {
			facts[i] = i18n.T(name)
		}
	}
	return i18n.Tf(c.format, facts...)
}

// newCheck takes a translatable format. Facts that are strings are translatable too.
func newCheck(id, figure, format string, facts ...any) Check {
	return Check{ID: id, Text: fmt.Sprintf(format, facts...), Figure: figure, format: format, facts: facts}
}

// BandEdges are the usual limits of a mild, a moderate and a severe AHI or REI.
var BandEdges = []float64{5, 15, 30}

// UsualPLMS is the most periodic movements an hour that are usual in an adult.
const UsualPLMS = 15

// Band returns how many of some edges an index has reached, as it is printed.
func Band(index number.Figure, edges []float64) int {
	return floats.Count(func(edge float64) bool { return math.Round(10*float64(index)) >= 10*edge }, edges)
}

// mainFigure is one of the indices that have an account.
type mainFigure struct {
	path, name string
	value      number.Figure
	edges      []float64
	account    Account
}

// The paths by which a check names a main figure.
const (
	OfBreathing = "breathing"
	OfOxygen    = "oxygen.odi3"
	OfLowest    = "oxygen.min_pct"
	OfSleep     = "sleep.tst_min"
	OfArousals  = "arousals.index"
	OfLegs      = "legs.plms_index"
	OfSpindles  = "spindles.density"
)

// IndexName is never AHI for a study without stages. It is translatable.
func (s Summary) IndexName() string {
	if s.Staged() {
		return i18n.Later("AHI")
	}
	return i18n.Later("REI")
}

func (s Summary) mainFigures() []mainFigure {
	edges, plms := s.Limits()
	return []mainFigure{
		{OfBreathing, s.IndexName(), s.Index(), edges, s.Ledger.Breathing},
		{OfOxygen, i18n.Later("ODI 3%"), s.Oxygen.ODI3, nil, s.Ledger.Oxygen},
		{OfArousals, i18n.Later("Arousal index"), s.Arousals.Index, nil, s.Ledger.Arousals},
		{OfLegs, i18n.Later("PLMS index"), s.Legs.Index, []float64{plms}, s.Ledger.Legs},
		{OfSpindles, i18n.Later("Spindle density"), s.Spindles.Density, nil, s.Ledger.Spindles},
	}
}

// differs reports whether another value lies a tenth away from the figure, or in another band.
func (f mainFigure) differs(other number.Figure) bool {
	const leastPrinted = 0.05
	if !f.value.Known() || !other.Known() {
		return other.Known()
	}
	moved := math.Abs(float64(other - f.value))
	return moved >= max(leastPrinted, float64(f.value)/10) || Band(other, f.edges) != Band(f.value, f.edges)
}

func (s Summary) check() []Check {
	if _, naps := s.Protocol.Kind.Naps(); naps {
		return s.checkTrials()
	}
	checks := []Check{}
	for _, find := range []func() []Check{s.leftOut, s.littleTime, s.oxygenDisagrees, s.unsupported, s.oximeterMissed, s.flowClipped, s.oxygenSteps, s.severalPeriods, s.polarity, s.byOtherRules} {
		checks = append(checks, find()...)
	}
	return checks
}

func (s Summary) leftOut() (checks []Check) {
	const id = "left_out"
	n := s.night
	compare := func(other Summary, format string) {
		others := other.mainFigures()
		for i, f := range s.mainFigures() {
			if f.differs(others[i].value) {
				checks = append(checks, newCheck(id, f.path, format, f.name, float64(others[i].value)))
			}
		}
	}
	hidden := func(m annotations.Mark) bool { return m.State == annotations.Candidate && !n.imported[m.Type] }
	if slices.ContainsFunc(n.file.LeftOut, hidden) {
		all := figuresOf(putBack(n.file, Unreviewed, UnderConfidence), n.options)
		compare(all, i18n.Later("%s would be %.1f with the candidates that nobody has looked at."))
	}
	if whole := n.options; s.Basis.SleepOutside > 0 || !n.staged && s.Ledger.Breathing.Minutes[OutsideLights] > 0 {
		whole.WholeFile = true
		compare(figuresOf(n.file, whole), i18n.Later("%s would be %.1f with the time outside the lights."))
	}
	if counted := len(s.Breathing.events.marks); n.staged && s.Basis.Unstaged > 0 && 10*s.Basis.Unstaged >= counted {
		format := i18n.Later("Breathing events outside the staged time are not counted: %d, beside %d that are.")
		checks = append(checks, newCheck(id, OfBreathing, format, s.Basis.Unstaged, counted))
	}
	return checks
}

func (s Summary) littleTime() (checks []Check) {
	const id = "little_time"
	least := 2 * time.Hour
	if !s.Staged() {
		least = 4 * time.Hour
	}
	add := func(path, name string, index number.Figure, spans []recording.Span, least time.Duration) bool {
		total := analysis.Total(spans)
		if index.Known() && total < least {
			checks = append(
				checks,
				newCheck(
					id,
					path,
					i18n.Later("%s rests on only %.0f min; %.0f are usual."),
					name,
					math.Floor(total.Minutes()),
					least.Minutes(),
				),
			)
		}
		return index.Known() && total < least
	}
	var said []number.Figure
	for _, f := range s.mainFigures() {
		minutes := number.Figure(math.Round(float64(f.account.Minutes[Counted]) / 10))
		// Spindles have only N2 and N3, and a short night is said once.
		if f.path != OfSpindles && !slices.Contains(said, minutes) && add(f.path, f.name, f.value, f.account.books.counted(), least) {
			said = append(said, minutes)
		}
	}
	n, b := s.night, s.Breathing
	if s.Parts != nil {
		before := s.Parts[0].Breathing
		add("parts", i18n.Later("The index before the split"), MainIndex(before), before.events.time, 2*time.Hour)
	}
	for _, part := range []struct {
		path, name string
		index      number.Figure
		time       []recording.Span
	}{
		{"breathing.ahi_rem", i18n.Later("The index in R"), b.InREM, n.timeIn(annotations.REM)},
		{"breathing.ahi_nrem", i18n.Later("The index outside R"), b.InNREM, n.timeIn(outsideR...)},
		{"breathing.ahi_supine", i18n.Later("The supine index"), either(b.Supine, b.REISupine), n.timeInPositions(annotations.Supine)},
		{"breathing.ahi_nonsupine", i18n.Later("The index in other positions"), either(b.NotSupine, b.REINotSupine), n.timeInPositions(notSupine...)},
	} {
		add(part.path, part.name, part.index, analysis.Common(b.events.time, part.time), 30*time.Minute)
	}
	return checks
}

func either(a, b number.Figure) number.Figure {
	if a.Known() {
		return a
	}
	return b
}

func (s Summary) oxygenDisagrees() []Check {
	index, falls := s.Index(), s.Oxygen.ODI3
	if !(falls > 2*index && falls >= index+5) {
		return nil
	}
	format := i18n.Later("The SpO2 falls %.1f times an hour, but the %s is only %.1f: events may have been missed.")
	return []Check{newCheck("oxygen_disagrees", OfBreathing, format, float64(falls), s.IndexName(), float64(index))}
}

func (s Summary) unsupported() []Check {
	const id = "unsupported"
	n, e := s.night, s.Breathing.events
	showsFalls := n.saturation != nil || n.scored(annotations.Desaturation) || slices.ContainsFunc(e.marks, hasFall)
	showsArousals := n.scored(annotations.Arousal)
	couldShowArousals := showsArousals || n.signals == nil || n.signals.hasEEG()
	switch {
	case !s.Index().Known():
		return nil
	case !showsFalls && !couldShowArousals && (s.Breathing.Hypopneas > 0 || !n.imported[annotations.Hypopnea]):
		format := i18n.Later("No channel could show a desaturation or an arousal, so nothing bears out the hypopneas of the %s.")
		return []Check{newCheck(id, OfBreathing, format, s.IndexName())}
	case !showsFalls && n.signals == nil, couldShowArousals && !showsArousals: // what bears them out may be there, unseen
		return nil
	}
	var checks []Check
	arousals := n.byType[annotations.Arousal]
	alone := countWhere(e.marks, func(m *annotations.Mark) bool {
		window := breathing.ArousalWindow(m.Span())
		i := sort.Search(len(arousals), func(i int) bool { return arousals[i].Onset >= window.Start })
		return isHypopnea(*m) && !hasFall(*m) && !n.followedByFall(m) && (i == len(arousals) || arousals[i].Onset >= window.End)
	})
	if without := hourly(number.Figure(len(e.marks)-alone), e.time); alone > 0 && s.mainFigures()[0].differs(without) {
		format := i18n.Later("%d of %d hypopneas have neither a desaturation nor an arousal; without them the %s is %.1f.")
		if !couldShowArousals {
			format = i18n.Later(
				"%d of %d hypopneas have no desaturation, and no channel could show an arousal; without them the %s is %.1f.",
			)
		}
		checks = append(checks, newCheck(id, OfBreathing, format, alone, s.Breathing.Hypopneas, s.IndexName(), float64(without)))
	}
	return checks
}

func hasFall(m annotations.Mark) bool {
	return m.Amplitude.Known && m.FallsBy(annotations.SmallestFall)
}

// followedByFall is more lenient than the tie of one fall to one event, since a check must not cry wolf.
func (n *night) followedByFall(m *annotations.Mark) bool {
	const longestDelay = 45 * time.Second
	after := recording.Span{Start: m.Onset, End: m.End() + longestDelay}
	if fall, measured := n.saturation.Within(after); measured && hasFall(annotations.Mark{Amplitude: annotations.Known(fall.Depth)}) {
		return true
	}
	i := sort.Search(len(n.falls), func(i int) bool { return n.falls[i].End() > m.Span().Middle() })
	return i < len(n.falls) && n.falls[i].Onset < after.End
}

func (s Summary) oxygenSteps() (checks []Check) {
	n := s.night
	if n.signals == nil {
		return nil
	}
	for _, step := range n.signals.steps {
		if counted := analysis.Shared(s.Ledger.Oxygen.books.counted(), step.Span); counted >= 2*time.Minute {
			format := i18n.Later(
				"The SpO2 steps down to %.0f%% at %v, stays there for %.0f min and steps back: the probe may have slipped.",
			)
			checks = append(
				checks,
				newCheck(
					"oxygen_step",
					OfLowest,
					format,
					step.level,
					clockTime(viewer.Clock(s.Start(), step.Start)),
					step.Length().Minutes(),
				),
			)
		}
	}
	return checks
}

// clockTime is a fact that is not translated.
type clockTime string

func (s Summary) severalPeriods() []Check {
	n := s.night
	periods := analysis.Union(rules.DarkPeriods(n.all(annotations.LightsOff, annotations.LightsOn), n.period.End), time.Hour-1)
	if len(periods) < 3 {
		return nil
	}
	format := i18n.Later("The lights are off for %d periods, an hour or more apart. If these are naps, a night's figures do not apply.")
	return []Check{newCheck("several_periods", OfSleep, format, len(periods))}
}

// oximeterMissed is for an index that keeps time in which only an arousal could bear a hypopnea out.
func (s Summary) oximeterMissed() []Check {
	n, counted := s.night, s.Breathing.events.time
	if n.signals == nil || n.imported[annotations.Hypopnea] || !s.Index().Known() || n.saturation == nil && !n.signals.hasEEG() {
		return nil
	}
	blind := counted
	if n.saturation != nil {
		blind = analysis.Common(counted, n.oximeterLoss().all())
	}
	if 10*analysis.Total(blind) < analysis.Total(counted) {
		return nil
	}
	format := i18n.Later("For %.0f min no oximeter could bear a hypopnea out, so the %s may be too low.")
	return []Check{newCheck("unsupported", OfBreathing, format, analysis.Total(blind).Minutes(), s.IndexName())}
}

func (s Summary) flowClipped() []Check {
	n, counted := s.night, s.Breathing.events.time
	if n.signals == nil || n.imported[annotations.Hypopnea] || !s.Index().Known() {
		return nil
	}
	clipped := analysis.Total(analysis.Common(counted, n.signals.clippedFlow))
	if 10*clipped < analysis.Total(counted) {
		return nil
	}
	format := i18n.Later("The flow is clipped for %.0f min, where hypopneas may not show, so the %s may be too low.")
	return []Check{newCheck("flow_clipped", OfBreathing, format, clipped.Minutes(), s.IndexName())}
}

// polarity goes by spindles' peaking near a slow wave's positive peak.
func (s Summary) polarity() []Check {
	const nearTheTrough, beyondChance = 60, 3 // degrees; Rayleigh's statistic at p = 0.05
	c := s.Coupling
	if !(math.Abs(float64(c.Phase)-180) < nearTheTrough && float64(len(*c.phases))*float64(c.Strength*c.Strength) > beyondChance) {
		return nil
	}
	format := i18n.Later("Spindles peak at %.0f°, in the slow waves' troughs: the EEG may be upside down. If so, invert it.")
	return []Check{newCheck("polarity", "coupling.phase_deg", format, float64(c.Phase))}
}
