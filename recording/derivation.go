package recording

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

var typePrefix = regexp.MustCompile(`(?i)^(eeg|eog|emg|ecg|resp|raw)[ _:-]+`)

// Find returns the channel with this label in any letter case, with or without
// its type ("EEG C4-M1" or "C4-M1"), or the one numbered #N from 1.
func (r *Recording) Find(name string) (int, bool) {
	if number, found := strings.CutPrefix(name, "#"); found {
		if n, err := strconv.Atoi(number); err == nil {
			return n - 1, n >= 1 && n <= len(r.Channels)
		}
	}
	name = strings.TrimSpace(name)
	for _, same := range []func(c Channel) bool{
		func(c Channel) bool { return c.Label == name },
		func(c Channel) bool { return strings.EqualFold(c.Label, name) },
		func(c Channel) bool { return strings.EqualFold(typePrefix.ReplaceAllString(c.Label, ""), name) },
	} {
		if i := slices.IndexFunc(r.Channels, same); i >= 0 {
			return i, true
		}
	}
	return 0, false
}

// Signal returns a channel named as for Find, or a derivation: the difference
// of two channels, or of two electrodes that a chain of channels links.
func (r *Recording) Signal(name string) (Signal, error) {
	if i, ok := r.Find(name); ok {
		return r.Channel(i), nil
	}
	plain := strings.TrimSpace(strings.ReplaceAll(name, "−", "-"))
	for at, char := range plain {
		if char != '-' {
			continue
		}
		left := strings.TrimSpace(plain[:at])
		right := strings.TrimSpace(plain[at+1:])
		plus, foundPlus := r.Find(left)
		minus, foundMinus := r.Find(right)
		if foundPlus && foundMinus {
			return r.combine(r.Name(plus)+"-"+r.Name(minus), []term{{plus, 1}, {minus, -1}})
		}
		if terms := r.chain(electrode(left), electrode(right)); len(terms) == 1 && terms[0].weight == 1 {
			return r.Channel(terms[0].channel), nil
		} else if len(terms) > 0 {
			return r.combine(spelled(left)+"-"+spelled(right), terms)
		}
	}
	if plus, minus := Electrodes(plain); plus != "" && minus != "" && !strings.Contains(plain, "-") {
		if s, err := r.Signal(plus + "-" + minus); err == nil {
			return s, nil
		}
	}
	return Signal{}, r.unknownChannel(name)
}

func (r *Recording) unknownChannel(name string) error {
	const most = 40
	var labels []string
	for i := range min(len(r.Channels), most) {
		labels = append(labels, r.Name(i))
	}
	if len(r.Channels) > most {
		labels = append(labels, "…")
	}
	return fmt.Errorf("no channel %q; the channels are: %s", name, strings.Join(labels, ", "))
}

var (
	leftMastoidName  = regexp.MustCompile(`^(?:a1|lm|l ?mast\w*|mast\w*[ _]?[l1])$`)
	rightMastoidName = regexp.MustCompile(`^(?:a2|rm|r ?mast\w*|mast\w*[ _]?[r2])$`)
)

// electrode folds an electrode's name. The ear lobes A1 and A2 stand for the mastoids.
func electrode(name string) string {
	name = strings.ToLower(typePrefix.ReplaceAllString(strings.TrimSpace(name), ""))
	switch {
	case leftMastoidName.MatchString(name):
		return "m1"
	case rightMastoidName.MatchString(name):
		return "m2"
	}
	return name
}

// spelled writes an electrode the usual way, so that c4-m1 and C4-M1 name one signal.
func spelled(name string) string {
	return strings.NewReplacer("Z", "z", "FP", "Fp").Replace(strings.ToUpper(typePrefix.ReplaceAllString(name, "")))
}

const anyElectrode = scalpElectrode + `|[ame][12]|[lr]oc`

var electrodePair = regexp.MustCompile(`(?i)^(` + anyElectrode + `)[ _/.:,–−-]*(` + anyElectrode + `|ref)$`)

// Electrodes splits a name such as "EEG C4-A1", "C4_A1" or "C4A1" into folded electrodes, "c4" and "m1".
// The second is empty for a channel against the common reference.
func Electrodes(name string) (plus, minus string) {
	splitNames.Lock()
	defer splitNames.Unlock()
	pair, known := splitNames.pairs[name]
	if !known {
		if len(splitNames.pairs) > MaxChannels {
			clear(splitNames.pairs)
		}
		pair[0], pair[1] = splitElectrodes(name)
		splitNames.pairs[name] = pair
	}
	return pair[0], pair[1]
}

// splitNames spares the patterns: each page compares every mark's channel with every lane's.
var splitNames = struct {
	sync.Mutex
	pairs map[string][2]string
}{pairs: map[string][2]string{}}

func splitElectrodes(name string) (plus, minus string) {
	name = typePrefix.ReplaceAllString(name, "")
	plus, minus, found := strings.Cut(name, "-")
	if pair := electrodePair.FindStringSubmatch(strings.TrimSpace(name)); pair != nil {
		plus, minus = pair[1], pair[2]
	} else if !found {
		plus, minus, _ = strings.Cut(name, ":")
	}
	return electrode(plus), electrode(minus)
}

// chain searches breadth first for the fewest channels that add up to from − to.
func (r *Recording) chain(from, to string) []term {
	if from == "" || to == "" {
		return nil
	}
	type link struct {
		next string
		term term
	}
	links := map[string][]link{}
	for i, c := range r.Channels {
		if c.Role.Electrical() && !c.Unplaced {
			plus, minus := Electrodes(c.Label)
			links[plus] = append(links[plus], link{minus, term{i, 1}})
			links[minus] = append(links[minus], link{plus, term{i, -1}})
		}
	}
	paths := map[string][]term{from: nil}
	for queue := []string{from}; len(queue) > 0; queue = queue[1:] {
		for _, l := range links[queue[0]] {
			if _, seen := paths[l.next]; !seen {
				paths[l.next] = append(slices.Clone(paths[queue[0]]), l.term)
				queue = append(queue, l.next)
			}
		}
	}
	return paths[to]
}

// WithRole returns the stored channels that have one of the roles, in file order.
func (r *Recording) WithRole(roles ...Role) []Signal {
	var signals []Signal
	for i, c := range r.Channels {
		if slices.Contains(roles, c.Role) {
			signals = append(signals, r.Channel(i))
		}
	}
	return signals
}
