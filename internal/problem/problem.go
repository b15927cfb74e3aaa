// Package problem holds the errors and warnings that have a remedy, with their facts.
package problem

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"huso/internal/i18n"
)

// Remedy is what a user can do about a problem. The commands word it with a flag, and the window with a menu.
type Remedy int

// The remedies.
const (
	GiveUnit Remedy = iota
	CorrectUnit
	CorrectStart
	GiveOffset
	MapLabels
	NameChannel
	GiveModel
	ChooseLeads
	AddNetworks
)

var wordings = map[Remedy]struct{ command, window string }{
	GiveUnit:    {": give one with --unit", i18n.Later("give one under View, Channel roles")},
	CorrectUnit: {"; correct it with --unit", i18n.Later("correct it under View, Channel roles")},
	CorrectStart: {
		"; if the recording's start is wrong, correct it with --start",
		i18n.Later("if the recording's start is wrong, correct it under View, Channel roles"),
	},
	GiveOffset: {
		": if that is not the first sample, give it with --offset",
		i18n.Later("if that is not the first sample, give it in the import's preview"),
	},
	MapLabels:   {"; give their labels a type with --labels", i18n.Later("give their labels a type in the import's preview")},
	NameChannel: {": name another with --channel", i18n.Later("choose another in the detector's settings")},
	ChooseLeads: {": choose its leads with --lead, such as --lead central=B22-D32", i18n.Later("choose its leads under View, Leads")},
	AddNetworks: {"; add them with 'huso models add PATH'", i18n.Later("add them under Detect, Published networks")},
	GiveModel:   {"; pass it with --model", i18n.Later("choose it in the detector's settings")},
}

// Problem is an error or a warning that a user can do something about.
type Problem struct {
	Remedy Remedy
	format string
	facts  []any
}

// Newf returns a problem with its facts.
func (r Remedy) Newf(format string, facts ...any) *Problem { return &Problem{r, format, facts} }

// Error words the problem for the commands, in English.
func (p *Problem) Error() string {
	return fmt.Sprintf(p.format, p.facts...) + wordings[p.Remedy].command
}

// ForWindow words it for the window, in the user's language.
func (p *Problem) ForWindow() string {
	facts := slices.Clone(p.facts)
	for i, fact := range facts {
		if list, isText := fact.(fmt.Stringer); isText {
			facts[i] = i18n.Message(list.String())
		}
	}
	return i18n.Tf(p.format, facts...) + "; " + i18n.T(wordings[p.Remedy].window)
}

// ForWindow returns warnings with each of those that is one of some problems in the window's words.
func ForWindow(warnings []string, problems []*Problem) []string {
	worded := slices.Clone(warnings)
	for _, p := range problems {
		if i := slices.Index(warnings, p.Error()); i >= 0 {
			worded[i] = p.ForWindow()
		}
	}
	return worded
}

type collectorKey struct{}

type collector struct {
	mu       sync.Mutex
	problems []*Problem
}

// Collect returns a context in which Warn keeps each problem, and a function that returns them.
// The analyses return their warnings as text, so this is how the facts travel beside it.
func Collect(ctx context.Context) (context.Context, func() []*Problem) {
	c := &collector{}
	return context.WithValue(ctx, collectorKey{}, c), func() []*Problem {
		c.mu.Lock()
		defer c.mu.Unlock()
		return slices.Clone(c.problems)
	}
}

// Warn returns a problem as a warning, and hands it to whoever collects them.
func Warn(ctx context.Context, p *Problem) string {
	if c, collecting := ctx.Value(collectorKey{}).(*collector); collecting {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.problems = append(c.problems, p)
	}
	return p.Error()
}
