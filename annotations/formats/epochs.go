package formats

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
)

// stretch is a stage before it is cut into epochs.
type stretch struct {
	annotations.Mark
	stage annotations.Stage
}

// cutIntoEpochs adds one mark for each epoch of each stretch.
func (d *draft) cutIntoEpochs(stretches []stretch, epoch time.Duration) error {
	slices.SortStableFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.Onset, b.Onset) })
	stretches = d.joinShort(stretches)
	if epoch == 0 {
		epoch = likelyEpoch(stretches)
	}
	offGrid := 0
	for i, s := range stretches {
		if s.Duration == 0 { // the file lists changes, so a stage holds until the next
			if s.Duration = epoch; i+1 < len(stretches) && !listsEpochs(stretches, epoch) {
				s.Duration = stretches[i+1].Onset - s.Onset
			}
		}
		if s.stage == annotations.Unscored {
			continue
		}
		last := i == len(stretches)-1
		if rest := s.Duration % epoch; min(rest, epoch-rest) > time.Second && !last {
			offGrid++
		}
		if len(d.Marks)+int(s.Duration/epoch) > MaxMarks {
			return errTooManyMarks
		}
		for at := s.Onset; at < s.End() && (s.End()-at > time.Second || at == s.Onset); at += epoch {
			m := s.Mark
			m.Onset, m.Duration, m.Type, m.Channel = at, epoch, s.stage.Type(), ""
			if left := s.End() - at; left < epoch-time.Second {
				m.Duration = left
			}
			d.Marks = append(d.Marks, m)
		}
	}
	if offGrid > 0 {
		d.warnf("%d stages do not last a whole number of %g s epochs; they keep their own bounds", offGrid, epoch.Seconds())
	}
	return nil
}

// joinShort merges equal neighbours in a file that gives a stage every few seconds.
func (d *draft) joinShort(stretches []stretch) []stretch {
	if slices.ContainsFunc(stretches, func(s stretch) bool { return s.Duration == 0 || s.Duration > 10*time.Second }) {
		return stretches
	}
	var joined []stretch
	for _, s := range stretches {
		if last := len(joined) - 1; last >= 0 && joined[last].stage == s.stage && joined[last].End() == s.Onset {
			joined[last].Duration += s.Duration
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// likelyEpoch is 20 s if more stretches fit that than 30 s.
func likelyEpoch(stretches []stretch) time.Duration {
	const short = 20 * time.Second
	lead := 0
	for i, s := range stretches {
		if s.Duration == 0 && i+1 < len(stretches) {
			s.Duration = stretches[i+1].Onset - s.Onset
		}
		if s.Duration.Round(time.Second)%short == 0 {
			lead++
		}
		if s.Duration.Round(time.Second)%annotations.DefaultEpoch == 0 {
			lead--
		}
	}
	if lead > 0 {
		return short
	}
	return annotations.DefaultEpoch
}

// listsEpochs reports whether a stage is ever repeated one epoch later, which a list of changes never does.
func listsEpochs(stretches []stretch, epoch time.Duration) bool {
	for i := 1; i < min(len(stretches), 200); i++ {
		if stretches[i].stage == stretches[i-1].stage && (stretches[i].Onset-stretches[i-1].Onset-epoch).Abs() < time.Second {
			return true
		}
	}
	return false
}
