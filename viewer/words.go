package viewer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"huso/annotations"
	"huso/annotations/rules"
	"huso/internal/i18n"
	"huso/recording"
)

// TypeName returns a mark type as a person reads it, on one short line.
func TypeName(t annotations.Type) string {
	if name := t.Traits().Name; name != "" {
		return i18n.T(name)
	}
	if t.IsStage() {
		return t.Stage().String()
	}
	return OneLine(string(t), 32)
}

var stateNames = map[annotations.State]string{
	annotations.Candidate: i18n.Later("candidate"), annotations.Accepted: i18n.Later("accepted"), annotations.Edited: i18n.Later("edited"),
	annotations.Rejected: i18n.Later("rejected"), annotations.Manual: i18n.Later("manual"),
}

// StateName returns a state as a person reads it.
func StateName(s annotations.State) string { return i18n.T(stateNames[s]) }

// UnitName returns a signal's unit as a person reads it, also where it has none.
func UnitName(s recording.Signal) string { return cmp.Or(s.Unit, i18n.T("a.u.")) }

// OneLine folds white space and cuts text to at most limit characters.
func OneLine(text string, limit int) string {
	runes := []rune(strings.Join(strings.Fields(text[:min(len(text), 8*limit)]), " "))
	if len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return string(runes)
}

// Elapsed writes a time as h:mm:ss.
func Elapsed(t time.Duration) string {
	if t < 0 {
		return "–" + Elapsed(-t)
	}
	return fmt.Sprintf("%d:%02d:%02d", t/time.Hour, t/time.Minute%60, t/time.Second%60)
}

// Clock writes the wall clock at t, or the elapsed time if the start is unknown.
func Clock(start time.Time, t time.Duration) string {
	if start.IsZero() {
		return Elapsed(t)
	}
	return start.Add(t).Format(time.TimeOnly)
}

var causeNames = map[annotations.Cause]string{
	annotations.ByBreathing: i18n.Later("after a breathing event"), annotations.ByEffort: i18n.Later("after a RERA"),
	annotations.ByLimb: i18n.Later("with a leg movement"), annotations.Spontaneous: i18n.Later("spontaneous"),
	annotations.ByOther: i18n.Later("other cause"),
}

// CauseName returns an arousal's cause as a person reads it.
func CauseName(c annotations.Cause) string {
	return cmp.Or(i18n.T(causeNames[c]), OneLine(string(c), 32))
}

// RulesName returns a rule set for leg movements as a person reads it.
//
// Deprecated: use rules.PLMRules.Name.
func RulesName(id string) string {
	if chosen := rules.PLMRules(id); slices.Contains(rules.AllPLMRules, chosen) {
		return chosen.Name()
	}
	return id
}

// ShortName returns a type's abbreviation, or else its name.
func ShortName(t annotations.Type) string { return cmp.Or(i18n.T(t.Traits().Short), TypeName(t)) }

var faultNames = map[annotations.Kind]string{
	"flat":         i18n.Later("flat"),
	"clipped":      i18n.Later("clipped"),
	"mains":        i18n.Later("mains only"),
	"noise":        i18n.Later("noise only"),
	"pop":          i18n.Later("pop"),
	"movement":     i18n.Later("movement"),
	"no_breathing": i18n.Later("sensor lost"),
	"no_value":     i18n.Later("no value"),
}

// FaultName returns an artifact's kind as a person reads it.
func FaultName(k annotations.Kind) string {
	return cmp.Or(i18n.T(faultNames[k]), OneLine(string(k), 20))
}
