package recording

import (
	"regexp"
	"slices"

	"huso/internal/table"
)

// holdsFractions looks at a few values of an oximeter for a saturation written as 0.96.
func (r *Recording) holdsFractions(channel int) bool {
	const probes = 24
	fractions, percentages := 0, 0
	value := make([]float64, 1)
	for i := range int64(probes) {
		if r.source.read(value, channel, r.Channels[channel].Samples*i/probes) != nil {
			return false
		}
		if value[0] >= 0.5 && value[0] <= 1.005 {
			fractions++
		} else if value[0] >= 50 && value[0] <= 100.5 {
			percentages++
		}
	}
	return fractions > 0 && percentages == 0
}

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

var (
	leftEye     = words(`e1|loc|l|left|leog|eog ?l|eog ?1|1|g|gauche|izq\w*|li|links|sx`)
	rightEye    = words(`e2|roc|r|right|reog|eog ?r|eog ?2|2|d|droite?|der\w*|re|rechts|dx`)
	verticalEye = words(`vert\w*|veog|eog ?v|v|upper|lower|up|down`)
	acrossEyes  = words(`horiz\w*|heog|eog ?h|h`)
)

// eyeOf returns −1 for an electrode beside the left eye, 1 for the right, and else 0.
func eyeOf(electrode string) int {
	switch folded := table.Fold(electrode); {
	case verticalEye.MatchString(folded):
		return 0
	case leftEye.MatchString(folded):
		return -1
	case rightEye.MatchString(folded):
		return 1
	}
	return 0
}

// eyeChannels returns the stored channels of the left and the right eye, with a like reference if two have one.
func (r *Recording) eyeChannels() (left, right Signal, alike, found bool) {
	channels := r.WithRole(EOG)
	for _, l := range channels {
		for _, other := range channels {
			leftPlus, leftMinus := Electrodes(l.Name)
			rightPlus, rightMinus := Electrodes(other.Name)
			if eyeOf(leftPlus) != -1 || eyeOf(rightPlus) != 1 || eyeOf(leftMinus) != 0 || eyeOf(rightMinus) != 0 {
				continue
			}
			if !found || !alike && leftMinus == rightMinus {
				left = l
				right = other
				alike = leftMinus == rightMinus
				found = true
			}
		}
	}
	return left, right, alike, found
}

// HorizontalEOG returns the left eye less the right, from whatever eye channels there are; failing that, any EOG.
func (r *Recording) HorizontalEOG() (Signal, bool) {
	channels := r.WithRole(EOG)
	for _, s := range channels {
		plus, minus := Electrodes(s.Name)
		if eyeOf(plus)*eyeOf(minus) == -1 || eyeOf(plus) == 0 && acrossEyes.MatchString(table.Fold(s.Name)) {
			return s, true
		}
	}
	left, right, alike, found := r.eyeChannels()
	leftPlus, _ := Electrodes(left.Name)
	rightPlus, _ := Electrodes(right.Name)
	names := []string{left.Name + "-" + right.Name}
	if !alike || leftPlus == "e1" {
		names = slices.Insert(names, 0, leftPlus+"-"+rightPlus) // other channels may link their references
	}
	if !found && len(channels) > 1 {
		names = []string{channels[0].Name + "-" + channels[1].Name}
	}
	for _, name := range names {
		if across, err := r.Signal(name); err == nil {
			return across, true
		}
	}
	if len(channels) == 0 {
		return Signal{}, false
	}
	return channels[0], true
}
