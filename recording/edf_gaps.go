package recording

import (
	"strings"
	"time"
)

// placeRecords finds the gaps of a discontinuous file.
func (r *Recording) placeRecords(f *edfFile, recordSeconds float64) error {
	length := func(records int64) time.Duration { return Seconds(float64(records) * recordSeconds) }
	whole := Span{0, length(f.records)}
	discontinuous := strings.HasSuffix(r.Format, "+D")
	if len(f.notes) == 0 {
		if discontinuous {
			r.warnf("the file is marked discontinuous but has no annotation channel to time its records; they are read as continuous")
		}
		return r.setRuns(whole)
	}
	tolerance := min(time.Millisecond, length(1)/2) // writers round their time stamps
	last, err := f.recordOnset(f.records - 1)
	if !discontinuous {
		if err == nil && (last-f.firstOnset-length(f.records-1)).Abs() > max(length(1), time.Second) {
			r.warnf("the file is marked continuous but its last record is stamped %.1f s; it is read as continuous", last.Seconds())
		}
		return r.setRuns(whole)
	}
	if err != nil {
		return err
	}
	var runs []Span
	runStart, runRecord := time.Duration(0), int64(0)
	// Time stamps only grow, so a stretch whose ends agree with its length hides no gap.
	var bisect func(lo, hi int64, atLo, atHi time.Duration) error
	bisect = func(lo, hi int64, atLo, atHi time.Duration) error {
		excess := atHi - atLo - length(hi-lo)
		if excess.Abs() <= tolerance {
			return nil
		}
		if hi == lo+1 {
			if excess < 0 {
				r.warnf(
					"record %d is stamped %.3f s before the end of the one before; it is placed right after it",
					hi+1,
					-excess.Seconds(),
				)
			} else if end := runStart + length(hi-runRecord); atHi-f.firstOnset > end {
				runs = append(runs, Span{runStart, end})
				runStart, runRecord = atHi-f.firstOnset, hi
			}
			return nil
		}
		middle := (lo + hi) / 2
		atMiddle, err := f.recordOnset(middle)
		if err == nil {
			err = bisect(lo, middle, atLo, atMiddle)
		}
		if err == nil {
			err = bisect(middle, hi, atMiddle, atHi)
		}
		return err
	}
	if err := bisect(0, f.records-1, f.firstOnset, last); err != nil {
		return err
	}
	return r.setRuns(append(runs, Span{runStart, runStart + length(f.records-runRecord)})...)
}
