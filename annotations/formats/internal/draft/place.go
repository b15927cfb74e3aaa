package draft

import (
	"cmp"
	"slices"
	"time"

	"huso/annotations"
	"huso/internal/clock"
	"huso/internal/problem"
	"huso/recording"
)

const stampLayout = "2006-01-02 15:04:05"

func (f *File) ShiftStart(by time.Duration) {
	f.Start = f.Start.Add(by)
	if !f.OtherStart.IsZero() {
		f.OtherStart = f.OtherStart.Add(by)
	}
}

// Place moves the marks onto a recording's clock, by the file's own start time.
// A mismatch in length becomes a warning; nothing is trimmed or stretched.
func (f *File) Place(start time.Time, duration time.Duration) error {
	whole := recording.Span{End: duration}
	var offset time.Duration
	if !f.Start.IsZero() && start.IsZero() {
		f.Warnf("the recording has no start time, so the scoring is taken to start with it")
	} else if !f.Start.IsZero() && len(f.Marks) > 0 {
		var err error
		if offset, err = f.offsetFrom(start, whole); err != nil {
			return err
		}
	}
	f.closeOpenMark(duration - offset)
	outside := 0
	for i := range f.Marks {
		m := &f.Marks[i]
		m.Onset += offset
		if m.ProposedDuration > 0 {
			m.ProposedOnset += offset
		}
		if !m.Type.IsStage() && duration > 0 && (m.End() < 0 || m.Onset > duration) {
			outside++
		}
	}
	for i := range f.LeftOut {
		f.LeftOut[i].Onset += offset
	}
	for i := range f.Unread {
		f.Unread[i].Onset += offset
	}
	f.Start = start
	f.Duration = duration
	f.ClockOnly = false
	f.OtherStart = time.Time{}
	if outside > 0 {
		f.Warnf("%d marks lie outside the recording's %s; they are kept, and enter no index", outside, duration.Round(time.Second))
	}
	if h := annotations.NewHypnogram(f.Marks); len(h.Stages) > 0 && duration > 0 {
		staged := h.Span()
		if staged.Start <= -time.Second || (staged.End-duration).Abs() >= h.Epoch {
			f.Warnf("the stages run from %.0f s to %.0f s but the recording lasts %.0f s; nothing is trimmed or stretched",
				staged.Start.Seconds(), staged.End.Seconds(), duration.Seconds())
			if f.Account.Untimed && staged.Start == 0 && staged.End < duration {
				f.Warn(problem.GiveOffset.Newf("the file does not say when its first epoch starts"))
			}
		}
	}
	return nil
}

// closeOpenMark lets the mark that lasts until the recording ends do so.
func (f *File) closeOpenMark(end time.Duration) {
	if f.Open == nil || end <= f.Open.Onset {
		return
	}
	i := slices.IndexFunc(f.Marks, func(m annotations.Mark) bool { return m.Onset == f.Open.Onset && m.Type == f.Open.Type })
	f.Open = nil
	if i < 0 {
		return
	}
	last := f.Marks[i]
	if !last.Type.IsStage() {
		f.Marks[i].Duration = end - last.Onset
		return
	}
	for last.Onset += last.Duration; last.Span().Middle() < end; last.Onset += last.Duration {
		f.Marks = append(f.Marks, last)
	}
	slices.SortStableFunc(f.Marks, annotations.ByOnset)
}

// offsetFrom returns the time from the recording's start to the file's.
func (f *File) offsetFrom(start time.Time, whole recording.Span) (time.Duration, error) {
	marked := recording.Span{Start: f.Marks[0].Onset}
	for _, m := range f.Marks {
		marked.End = max(marked.End, m.End()+1)
	}
	shared := func(offset time.Duration) time.Duration {
		if offset.Abs() > 2*recording.MaxDuration {
			return 0
		}
		return recording.Span{Start: marked.Start + offset, End: marked.End + offset}.Intersect(whole).Length()
	}
	if !f.ClockOnly {
		for _, own := range []time.Time{f.Start, f.OtherStart} {
			if offset := own.Sub(start); !own.IsZero() && (shared(offset) > 0 || offset == 0 || whole.End == 0 && offset.Abs() < Day) {
				return offset, nil
			}
		}
	}
	// Dates are often blanked or shifted to hide a patient; the time of day is left alone.
	offset := clock.OfDay(f.Start) - clock.OfDay(start)
	offset -= offset.Round(Day)
	for _, other := range []time.Duration{offset + Day, offset - Day} {
		if shared(other) > shared(offset) {
			offset = other
		}
	}
	if shared(offset) == 0 && offset != 0 && whole.End > 0 {
		layout := stampLayout
		if f.ClockOnly {
			layout = time.TimeOnly
		}
		return 0, problem.CorrectStart.Newf(
			"the scoring starts at %s and the recording at %s, and they share no time: it may belong to another recording",
			f.Start.Format(layout), start.Format(stampLayout))
	}
	if !f.ClockOnly {
		f.Warnf(
			"the scoring is dated %s and the recording %s; it is placed by the time of day alone",
			f.Start.Format(stampLayout),
			start.Format(stampLayout),
		)
	}
	return offset, nil
}

// CompareStarts orders two files of one night by their starts, whether or not they are dated.
func CompareStarts(a, b *File) int {
	lead := a.Start.Sub(b.Start)
	return cmp.Compare(lead-lead.Round(Day), 0)
}
