package recording

import (
	"regexp"
	"slices"
)

var electrodeNumber = regexp.MustCompile(`(?i)[ _]?(?:[12+-]|[ _-][ab])$`)

// Legs returns a signal for each leg. Two electrodes on one leg, such as L-Leg1 and L-Leg2, give their difference.
func (r *Recording) Legs() []Signal {
	var legs []Signal
	for _, side := range []Role{LegLeft, LegRight} {
		own := r.WithRole(side)
		if len(own) == 2 && electrodeStem(own[0].Name) == electrodeStem(own[1].Name) && electrodeStem(own[0].Name) != own[0].Name {
			if pair, err := r.Signal(own[0].Name + "-" + own[1].Name); err == nil {
				own = []Signal{pair}
			}
		}
		legs = append(legs, own...)
	}
	if len(legs) == 0 {
		return r.WithRole(Leg)
	}
	return legs
}

// Chins returns the chin's signals: first the difference of two electrodes that share a reference, then the stored ones.
func (r *Recording) Chins() []Signal {
	chins := r.WithRole(Chin)
	if len(chins) < 2 {
		return chins
	}
	_, first := Electrodes(chins[0].Name)
	_, second := Electrodes(chins[1].Name)
	if pair, err := r.Signal(chins[0].Name + "-" + chins[1].Name); err == nil && first == second {
		return slices.Insert(chins, 0, pair)
	}
	return chins
}

func electrodeStem(name string) string {
	if plus, minus := Electrodes(name); minus == "ref" {
		name = plus
	}
	return electrodeNumber.ReplaceAllString(name, "")
}
