package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"huso/internal/i18n"
	"huso/recording"
)

// PLMRules names a rule set for periodic leg movements.
type PLMRules string

// The rule sets.
const (
	WASM2016 PLMRules = "wasm2016"
	AASM     PLMRules = "aasm"
	Classic  PLMRules = "classic"
)

// legRules is all in which the rule sets differ.
type legRules struct {
	id   PLMRules
	name string // translatable
	// joinsUnder is the gap under which two marks on one leg are one movement.
	joinsUnder time.Duration
	// keepsLong makes a movement that is too long end a series. Otherwise it is left out.
	keepsLong bool
	// bothLegs says whether a movement and the next, on the other leg, are one.
	bothLegs func(first, next recording.Span) bool
	// A movement of both legs with more parts, or a longer one, is no candidate. Zero sets no limit.
	mostParts        int
	longestBilateral time.Duration
	shortestInterval time.Duration
	// soonEndsSeries makes a shorter interval end a series. Otherwise that movement is skipped.
	soonEndsSeries bool
	// respiratory returns the time around a breathing event in which a movement belongs to it; nil if none does.
	respiratory func(event recording.Span) recording.Span
	// sleepOnly leaves out the movements in wake, and the respiratory ones.
	sleepOnly bool
	// perHourRecorded counts every periodic movement, over the time recorded.
	perHourRecorded bool
}

func underHalfASecondApart(first, next recording.Span) bool { return next.Start-first.End < half }

// touching widens a span by a nanosecond, so that what touches it overlaps it.
func touching(s recording.Span) recording.Span { return s.Widen(1) }

// legRuleSets has the default first.
var legRuleSets = []legRules{
	{
		id: WASM2016, name: "WASM 2016", joinsUnder: half, keepsLong: true,
		bothLegs: underHalfASecondApart, mostParts: 4, longestBilateral: 15 * time.Second,
		shortestInterval: 10 * time.Second, soonEndsSeries: true,
		respiratory: func(event recording.Span) recording.Span {
			return touching(recording.Span{Start: event.End - 2*time.Second, End: event.End + 10250*time.Millisecond})
		},
	},
	{
		id: AASM, name: "AASM", shortestInterval: 5 * time.Second, sleepOnly: true,
		bothLegs:    func(first, next recording.Span) bool { return next.Start-first.Start < 5*time.Second },
		respiratory: func(event recording.Span) recording.Span { return touching(event.Widen(half)) },
	},
	{id: Classic, name: i18n.Later("Classic"), bothLegs: underHalfASecondApart, shortestInterval: 5 * time.Second, perHourRecorded: true},
}

// AllPLMRules lists the rule sets; the first is the default.
var AllPLMRules = func() (ids []PLMRules) {
	for _, set := range legRuleSets {
		ids = append(ids, set.id)
	}
	return ids
}()

// ParsePLMRules reads a rule set's name; the empty one is the default.
func ParsePLMRules(name string) (PLMRules, error) {
	r := cmp.Or(PLMRules(strings.ToLower(name)), AllPLMRules[0])
	if !slices.Contains(AllPLMRules, r) {
		return AllPLMRules[0], fmt.Errorf("no PLM rules %q: choose from %v", name, AllPLMRules)
	}
	return r, nil
}

// set returns the default for a name that is not known.
func (r PLMRules) set() legRules { return legRuleSets[max(0, slices.Index(AllPLMRules, r))] }

// Name returns the rule set as a person reads it.
func (r PLMRules) Name() string { return i18n.T(r.set().name) }

// ShortestInterval returns the least time between two onsets of a series.
func (r PLMRules) ShortestInterval() time.Duration { return r.set().shortestInterval }

// SleepOnly reports whether movements in wake are left out.
func (r PLMRules) SleepOnly() bool { return r.set().sleepOnly }

// PerHourRecorded reports whether the index is of all periodic movements, asleep or not.
func (r PLMRules) PerHourRecorded() bool { return r.set().perHourRecorded }
