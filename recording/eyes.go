package recording

import "slices"

// eyeOf returns −1 for an electrode beside the left eye, 1 for the right, and else 0.
func eyeOf(electrode string) int {
	switch folded := foldLabel(electrode); {
	case says(folded, "vertical"):
		return 0
	case says(folded, "left", "left_eye"):
		return -1
	case says(folded, "right", "right_eye"):
		return 1
	}
	return 0
}

// eyePair is the stored channels of the two eyes.
type eyePair struct {
	left, right Signal
	alike       bool // they have one reference
	guessed     bool // nothing says which is left
}

// eyeChannels prefers two with a like reference.
func (r *Recording) eyeChannels() (pair eyePair, found bool) {
	if left, right := r.leads[LeftEye], r.leads[RightEye]; left.Read != nil && right.Read != nil {
		return eyePair{left: left, right: right, alike: true}, true
	}
	channels := r.WithRole(EOG)
	for _, l := range channels {
		for _, other := range channels {
			leftPlus, leftMinus := Electrodes(l.Name)
			rightPlus, rightMinus := Electrodes(other.Name)
			if eyeOf(leftPlus) != -1 || eyeOf(rightPlus) != 1 || eyeOf(leftMinus) != 0 || eyeOf(rightMinus) != 0 {
				continue
			}
			if !found || !pair.alike && leftMinus == rightMinus {
				pair, found = eyePair{left: l, right: other, alike: leftMinus == rightMinus}, true
			}
		}
	}
	if found {
		return pair, true
	}
	return unsidedPair(channels)
}

// unsidedPair takes two single eyes against one reference, or against the mastoids. Which is left changes no mark.
func unsidedPair(channels []Signal) (pair eyePair, found bool) {
	channels = slices.DeleteFunc(channels, func(s Signal) bool {
		plus, minus := Electrodes(s.Name)
		return says(foldLabel(s.Name), "vertical", "horizontal") || eyeOf(plus)*eyeOf(minus) == -1
	})
	if len(channels) != 2 {
		return pair, false
	}
	slices.SortFunc(channels, byName)
	_, first := Electrodes(channels[0].Name)
	_, second := Electrodes(channels[1].Name)
	pair = eyePair{left: channels[0], right: channels[1], alike: first == second, guessed: true}
	return pair, pair.alike || isMastoid(first) && isMastoid(second)
}

// HorizontalEOG returns the left eye less the right, from whatever eye channels there are; failing that, any EOG.
func (r *Recording) HorizontalEOG() (Signal, bool) {
	channels := r.WithRole(EOG)
	for _, s := range channels {
		plus, minus := Electrodes(s.Name)
		if r.leads[LeftEye].Read == nil && (eyeOf(plus)*eyeOf(minus) == -1 || eyeOf(plus) == 0 && says(foldLabel(s.Name), "horizontal")) {
			return s, true
		}
	}
	pair, found := r.eyeChannels()
	leftPlus, _ := Electrodes(pair.left.Name)
	rightPlus, _ := Electrodes(pair.right.Name)
	names := []string{pair.left.Name + "-" + pair.right.Name}
	if !pair.alike || leftPlus == "e1" {
		names = slices.Insert(names, 0, leftPlus+"-"+rightPlus) // other channels may link their references
	}
	if !found && len(channels) > 1 {
		names = []string{channels[0].Name + "-" + channels[1].Name}
	}
	for _, name := range names {
		if across, err := r.Signal(name); err == nil {
			across.Role = EOG
			return across, true
		}
	}
	if len(channels) == 0 {
		return Signal{}, false
	}
	return channels[0], true
}

// ScoringEOG returns the left and right EOG, against a mastoid if they can be had so, else every EOG.
func (r *Recording) ScoringEOG() []Signal {
	if left, right, found := r.Eyes(); found {
		return []Signal{left, right}
	}
	return r.WithRole(EOG)
}

// Eyes returns a signal for each eye. One that is stored against no mastoid is derived against one, if it can be.
func (r *Recording) Eyes() (left, right Signal, found bool) {
	pair, found := r.eyeChannels()
	if !found || r.leads[LeftEye].Read != nil {
		return pair.left, pair.right, found
	}
	return r.againstMastoid(pair.left, rightMastoids), r.againstMastoid(pair.right, rightMastoids), true
}
