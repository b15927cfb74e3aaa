package desk

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"huso/analysis/breathing"
	"huso/annotations"
	"huso/annotations/rules"
	"huso/app"
	"huso/app/detectors"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/words"
	"huso/viewer"
)

// Describe words what a row is beyond its time and state.
func (d *Desk) Describe(m *annotations.Mark) string {
	parts := []string{fmt.Sprintf("%.1f s", m.Duration.Seconds())}
	together := d.Together(m)
	switch kin := m.Type.Kin()[0]; {
	case m.Type == "":
		return i18n.Tf("Epoch %d", d.Study.Grid().Index(m.Span().Middle())+1)
	case m.Type.IsStage():
		return i18n.Tf("Epoch %d", d.Study.Grid().Index(m.Span().Middle())+1) + ", " + m.Type.Stage().String() + "?"
	case kin == annotations.Apnea:
		parts = d.describeBreathing(m)
	case kin == annotations.Arousal:
		parts = append(parts, viewer.CauseName(d.causeOf(m)))
	case kin == annotations.LegMovement:
		parts = append(parts, sideOf(together))
	case kin == annotations.Desaturation && m.Amplitude.Known:
		parts = append(parts, fmt.Sprintf("–%.0f %%", m.Amplitude.Value))
	case kin == annotations.Artifact:
		parts = append(parts, viewer.FaultName(m.Kind), m.Channel)
	case m.Frequency.Known:
		parts = append(parts, fmt.Sprintf("%.1f Hz", m.Frequency.Value))
		if len(together) > 1 {
			parts = append(parts, fmt.Sprintf("×%d", len(together)))
		}
	case m.Duration == 0:
		parts = nil
	}
	if d.Study.Scoring.Cover().SecondOpinion(m) {
		parts = append(parts, i18n.T("not counted"))
	}
	return strings.Join(slices.DeleteFunc(append(parts, viewer.OneLine(m.Note, 24)), func(part string) bool { return part == "" }), ", ")
}

func (d *Desk) countedNear(span recording.Span, types ...annotations.Type) (marks []annotations.Mark) {
	for m := range d.Study.Scoring.Within(span, types...) {
		if m.State != annotations.Rejected && d.Study.Shown(d.Display).Keeps(m) {
			marks = append(marks, *m)
		}
	}
	return marks
}

func (d *Desk) describeBreathing(m *annotations.Mark) []string {
	parts := []string{fmt.Sprintf("%s %.0f s", viewer.ShortName(m.Type), math.Floor(m.Duration.Seconds()))}
	depth := m.Amplitude
	if !depth.Known && m.State != annotations.Candidate {
		const lag = 30 * time.Second
		for _, fall := range d.countedNear(recording.Span{Start: m.End(), End: m.End() + lag}, annotations.Desaturation) {
			if fall.Onset >= m.Onset {
				depth = cmp.Or(depth, fall.Amplitude)
			}
		}
	}
	if depth.Known {
		parts = append(parts, fmt.Sprintf("–%.0f %%", depth.Value))
	}
	window := breathing.ArousalWindow(m.Span())
	if len(annotations.Starting(d.countedNear(window, annotations.Arousal), window)) > 0 {
		parts = append(parts, i18n.T("arousal"))
	}
	return parts
}

func (d *Desk) causeOf(m *annotations.Mark) annotations.Cause {
	if m.Cause != "" && m.Origin.Detector == "" {
		return m.Cause
	}
	return rules.Causes(d.countedNear(m.Span().Widen(2*rules.CauseReach), disturbances...))(m.Span())
}

func sideOf(together []*annotations.Mark) string {
	m := together[0]
	switch role := recording.GuessRole(m.Channel, "", ""); {
	case len(together) > 1 || m.Side == annotations.BothSides:
		return i18n.T("both legs")
	case role == recording.LegLeft || m.Side == annotations.Left:
		return i18n.T("left")
	case role == recording.LegRight || m.Side == annotations.Right:
		return i18n.T("right")
	}
	return m.Channel
}

// WhyEmpty says why the queue has no row.
func (d *Desk) WhyEmpty() string {
	detector := detectors.ForType(d.Review.Type)
	switch {
	case d.Review.Type.IsStage() && d.Queue.Sure > 0:
		return i18n.Tf("No doubtful epoch is left. “Accept the rest” takes the other %d.", d.Queue.Sure)
	case d.Review.Type.IsStage():
		return i18n.T("Every epoch is scored.")
	case d.Display.Blind:
		return i18n.T("Suggestions are hidden for blind scoring. Drag on a trace to draw a mark.")
	case len(d.Study.Scoring.All(d.Review.Types()...)) > 0:
		return i18n.T("No mark passes these filters and this confidence.")
	case detector == nil:
		return i18n.T("No detector proposes these. Drag on a trace to draw one.")
	}
	if _, err := detector.Signals(d.Study.Recording, nil); err != nil {
		return words.Error(err)
	}
	if slices.Contains(d.Study.NotYetRun(), detector) || detector.OnRequest {
		return i18n.T("The detector has not finished yet; the Detect menu runs it. Drag on a trace to draw a mark.")
	}
	return i18n.T("The detector found none. Drag on a trace to draw one.")
}

// Hint names what a drag draws and the pass's main keys.
func (d *Desk) Hint() string {
	keys := func(actions ...string) string {
		for i, action := range actions {
			actions[i] = d.KeyOf(action)
		}
		return strings.Join(actions, " ")
	}
	if d.Practice != nil {
		return i18n.T("Practice changes no scoring.")
	}
	if d.Gallery.Open {
		return i18n.T(
			"a click or a tile's letter turns it down · Space turns all over · Enter accepts the rest · a right click opens its page · Esc leaves",
		)
	}
	hints := []string{i18n.Tf("drawing: %s", viewer.TypeName(d.DrawingType(d.usualLane())))}
	if d.Review.Type.IsStage() {
		hints = append(hints, i18n.Tf("%s score", keys("score-w", "score-n1", "score-n2", "score-n3", "score-r")),
			i18n.Tf("%s take", keys("take")), i18n.Tf("%s doubtful", keys("next-candidate")))
	} else {
		hints = append(
			hints,
			i18n.Tf("%s next", keys("next-candidate")),
			i18n.Tf("%s accept", keys("accept")),
			i18n.Tf("%s reject", keys("reject")),
		)
	}
	if d.Pass == app.BreathingPass {
		hints = append(hints, i18n.Tf("%s kind", keys("obstructive", "central", "mixed", "hypopnea", "rera")))
	}
	return strings.Join(append(hints, i18n.Tf("%s keys", keys("keys"))), " · ")
}

// Legend returns the types whose tints the pass shows.
func (d *Desk) Legend() []annotations.Type {
	return slices.DeleteFunc(slices.Clone(settings[d.Pass].draws), func(t annotations.Type) bool {
		return len(d.Study.Scoring.OfType(t)) == 0
	})
}
