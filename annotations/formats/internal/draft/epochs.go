package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"huso/annotations"
	"huso/internal/problem"
	"huso/internal/table"
	"huso/recording"
)

const (
	ShortEpoch   = 20 * time.Second
	longestStage = 24 * time.Hour
)

// stretch is a stage before it is cut into epochs.
type stretch struct {
	recording.Span
	*Entry
}

func (s stretch) length() time.Duration { return s.Length() }

// keepStages adds one mark for each epoch. A person's stages, suggested ones and rejected ones are separate lists.
func (d *Draft) keepStages(epoch time.Duration) error {
	lists := map[annotations.State][]stretch{}
	for i := range d.Entries {
		e := &d.Entries[i]
		if state := e.State; e.isStage {
			if state.Confirmed() {
				state = annotations.Manual
			}
			lists[state] = append(lists[state], stretch{e.Span(), e})
		}
	}
	var unknown concern
	for _, state := range annotations.States {
		stretches := lists[state]
		slices.SortStableFunc(stretches, func(a, b stretch) int { return cmp.Compare(a.Start, b.Start) })
		length := cmp.Or(epoch, likelyEpoch(joinShort(stretches)))
		if err := d.giveEnds(stretches, length); err != nil {
			return err
		}
		for _, s := range stretches {
			if s.fate == Reported {
				unknown.add(s.Entry)
				d.Unread = append(d.Unread, annotations.Mark{Onset: s.Start, Duration: s.length(), Type: annotations.Type(s.label)})
			}
		}
		if err := d.cutIntoEpochs(joinShort(d.partOverlaps(stretches)), length); err != nil {
			return err
		}
	}
	if unknown.rows > 0 {
		d.Warn(problem.MapLabels.Newf("%d stages have no known meaning and are left unscored: %v", unknown.rows, &unknown))
	}
	return nil
}

// giveEnds lets each stage of a list of changes hold until the next, and the last until the file's end.
func (d *Draft) giveEnds(stretches []stretch, epoch time.Duration) error {
	changes := !listsEpochs(stretches, epoch, d.Duration > 0)
	for i := range stretches {
		s := &stretches[i]
		switch last := i == len(stretches)-1; {
		case s.length() > 0:
		case s.ToTheEnd:
			s.End = s.Start + epoch
			d.Open = &annotations.Mark{Onset: s.Start, Type: s.Type}
		case !changes:
			s.End = s.Start + epoch
		case !last:
			s.End = stretches[i+1].Start
		default:
			s.End = d.endOfLast(*s, epoch)
		}
		if s.length() > longestStage && s.Type != NoStage {
			return fmt.Errorf("%s: the stage %q lasts %.1f days, which cannot be true: check its date, its duration and their unit",
				s.where(), table.Excerpt(s.label), s.length().Hours()/24)
		}
	}
	return nil
}

func (d *Draft) endOfLast(last stretch, epoch time.Duration) time.Duration {
	end := d.Duration
	for i := 0; i < len(d.Entries) && d.Duration == 0; i++ {
		end = max(end, d.Entries[i].End())
	}
	if end >= last.Start+epoch {
		return last.Start + (end - last.Start).Round(epoch)
	}
	if last.Type.Stage().Asleep() && d.Duration == 0 {
		d.Warnf("%s: the file does not say when its last stage ends, so it lasts one epoch", last.where())
	}
	return last.Start + epoch
}

// partOverlaps gives shared time to the stage that starts later, or to the later row, and names the rows that disagree.
func (d *Draft) partOverlaps(stretches []stretch) []stretch {
	parted := make([]stretch, 0, len(stretches))
	var pending []stretch // begun and not over, the latest last
	var clashes concern
	at := time.Duration(math.MinInt64)
	flushUntil := func(t time.Duration) {
		for len(pending) > 0 && at < t {
			top := pending[len(pending)-1]
			end := min(top.End, t)
			if top.End-t <= gridTolerance { // rounding is no overlap
				end, pending = top.End, pending[:len(pending)-1]
			}
			if start := max(at, top.Start); end-start > gridTolerance || start == top.Start && end > start {
				parted = append(parted, stretch{recording.Span{Start: start, End: end}, top.Entry})
			}
			at = max(at, min(end, t))
		}
	}
	for _, s := range stretches {
		flushUntil(s.Start)
		pending = slices.DeleteFunc(pending, func(p stretch) bool { return p.End-s.Start <= gridTolerance })
		if n := len(pending); n > 0 && pending[n-1].Type != s.Type {
			under := pending[n-1]
			clashes.add(under.Entry)
			clashes.add(s.Entry)
			if under.Start == s.Start && under.End <= s.End {
				under.fate = Reported
			}
		}
		pending = append(slices.DeleteFunc(pending, func(p stretch) bool { return p.End <= s.End }), s)
		const deepest = 64 // only a hostile file nests further
		pending = pending[max(0, len(pending)-deepest):]
		at = s.Start
	}
	flushUntil(math.MaxInt64 / 2)
	if clashes.rows > 0 {
		d.Warnf("different stages overlap in %d places, where the later one is taken: %v", clashes.rows/2, &clashes)
	}
	return parted
}

// cutIntoEpochs adds one mark for each epoch of each stretch.
func (d *Draft) cutIntoEpochs(stretches []stretch, epoch time.Duration) error {
	var offGrid concern
	for i, s := range stretches {
		if s.Type == NoStage {
			continue
		}
		if rest := s.length() % epoch; min(rest, epoch-rest) > gridTolerance && i < len(stretches)-1 {
			offGrid.add(s.Entry)
		}
		if len(d.Marks)+int(s.length()/epoch) > MaxMarks {
			return ErrTooManyMarks
		}
		for at, end := s.Start, s.End; at < end && (end-at > gridTolerance || at == s.Start); at += epoch {
			m := s.Mark
			m.Onset, m.Duration, m.Channel = at, epoch, ""
			if end-at < epoch-gridTolerance {
				m.Duration = end - at
			}
			d.Marks = append(d.Marks, m)
		}
	}
	if offGrid.rows > 0 {
		d.Warnf(
			"%d stages do not last a whole number of %g s epochs, and keep their own bounds: %v",
			offGrid.rows,
			epoch.Seconds(),
			&offGrid,
		)
	}
	return nil
}

// joinShort merges equal neighbours in a file that gives a stage every few seconds.
func joinShort(stretches []stretch) []stretch {
	const longestStep = 10 * time.Second
	if slices.ContainsFunc(stretches, func(s stretch) bool { return s.length() == 0 || s.length() > longestStep }) {
		return stretches
	}
	var joined []stretch
	for _, s := range stretches {
		if last := len(joined) - 1; last >= 0 && joined[last].Type == s.Type && joined[last].End == s.Start {
			joined[last].End = s.End
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// likelyEpoch is 20 s if more stretches fit that than 30 s.
func likelyEpoch(stretches []stretch) time.Duration {
	lead := 0
	for i, s := range stretches {
		length := s.length()
		if length == 0 && i+1 < len(stretches) {
			length = stretches[i+1].Start - s.Start
		}
		if length.Round(time.Second)%ShortEpoch == 0 {
			lead++
		}
		if length.Round(time.Second)%annotations.DefaultEpoch == 0 {
			lead--
		}
	}
	if lead > 0 {
		return ShortEpoch
	}
	return annotations.DefaultEpoch
}

// listsEpochs reports whether the file gives every epoch: most stages then start one epoch after the last,
// or one is repeated so, which a list of changes seldom does.
func listsEpochs(stretches []stretch, epoch time.Duration, endStated bool) bool {
	consecutive, repeats := 0, 0
	for i := 1; i < len(stretches); i++ {
		if (stretches[i].Start - stretches[i-1].Start - epoch).Abs() < gridTolerance {
			consecutive++
			if stretches[i].label == stretches[i-1].label {
				repeats++
			}
		}
	}
	return repeats > 0 && 2*consecutive >= len(stretches)-1 || !endStated && consecutive > 0 && consecutive == len(stretches)-1
}
