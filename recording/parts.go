package recording

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/internal/table"
)

// partName is a file's name that ends in a number: a[001].edf, a_part2.edf, a-3.edf.
var partName = regexp.MustCompile(
	`(?i)^(.*?)([ _.-]*(?:\[|(?:part|parte|partie|teil|seg|segment)[ _-]?)|[ _.(-]*)(\d{1,4})([\])]?)(\.(?:edf|bdf|rec))$`,
)

// part is a numbered name, which may be one of a night's consecutive files.
type part struct {
	folder string
	pieces []string // as partName gives them
}

func partAt(path string) (part, bool) {
	pieces := partName.FindStringSubmatch(filepath.Base(path))
	return part{filepath.Dir(path), pieces}, pieces != nil
}

// saysSo reports whether the name calls the file a part. A bare number may as well count nights or people.
func (p part) saysSo() bool { return strings.Trim(p.pieces[2], " _.(-") != "" }

func (p part) neighbour(step int) string {
	number, _ := strconv.Atoi(p.pieces[3]) // at most four digits
	var path string
	for _, width := range []int{len(p.pieces[3]), 1} {
		name := fmt.Sprintf("%s%s%0*d%s%s", p.pieces[1], p.pieces[2], width, number+step, p.pieces[4], p.pieces[5])
		path = filepath.Join(p.folder, name)
		if number+step >= 0 && table.Exists(path) {
			return path
		}
	}
	return ""
}

// NightName returns a first part's name without its number, as the night's scoring is likely to be named.
func (r *Recording) NightName() string {
	if p, numbered := partAt(r.Path); numbered && (len(r.Parts()) > 1 || p.saysSo()) && p.pieces[1] != "" {
		return p.pieces[1] + p.pieces[5]
	}
	return filepath.Base(r.Path)
}

// Parts returns the files of a night that is stored in several, in order, and else nothing.
func (r *Recording) Parts() []string {
	if _, joined := r.source.(joinedParts); joined {
		return r.Files
	}
	return nil
}

// follows says why next cannot be the part after r, or returns nil.
func (r *Recording) follows(next *Recording, named bool) error {
	longestPause := time.Minute
	if named {
		longestPause = 4 * time.Hour
	}
	sameChannel := func(a, b Channel) bool { return a.Label == b.Label && a.Unit == b.Unit && a.Rate == b.Rate }
	switch pause := next.Start.Sub(r.Start) - r.Duration; {
	case !slices.EqualFunc(r.Channels, next.Channels, sameChannel):
		return errors.New("its channels differ from this file's")
	case r.Start.IsZero() || next.Start.IsZero() || pause < -time.Second || pause > longestPause:
		return errors.New("the one does not start where the other ends")
	}
	return nil
}

// partsFrom opens the parts that lie on one side of r, the nearest first.
func (r *Recording) partsFrom(step int) (parts []*Recording) {
	const most = 500
	for last := r; len(parts) < most; {
		name, _ := partAt(last.Path)
		path := name.neighbour(step)
		if path == "" {
			if beyond := name.neighbour(2 * step); beyond != "" && name.saysSo() {
				r.warnf(
					"%s may be a part of this night, and is left out: %v",
					filepath.Base(beyond),
					errors.New("a part between them is missing"),
				)
			}
			break
		}
		other := &Recording{Path: path, Files: []string{path}}
		err := other.open(Options{})
		if err == nil && step > 0 {
			err = last.follows(other, name.saysSo())
		} else if err == nil {
			err = other.follows(last, name.saysSo())
		}
		if err != nil {
			if other.source != nil {
				_ = other.Close() // only ever read
			}
			if name.saysSo() {
				r.warnf("%s may be a part of this night, and is left out: %v", filepath.Base(path), err)
			}
			break
		}
		parts, last = append(parts, other), other
	}
	return parts
}

// joinParts makes r the whole night, if it is one of several files that follow each other with the same channels.
func (r *Recording) joinParts() error {
	_, numbered := partAt(r.Path)
	if _, isEDF := r.source.(*edfFile); !numbered || !isEDF || len(r.Channels) == 0 {
		return nil
	}
	before, after := r.partsFrom(-1), r.partsFrom(1)
	if len(before)+len(after) == 0 {
		return nil
	}
	slices.Reverse(before)
	parts := slices.Concat(before, []*Recording{new(*r)}, after)
	first := parts[0]
	*r = Recording{
		Path:      first.Path,
		Format:    first.Format,
		Start:     first.Start,
		Channels:  slices.Clone(first.Channels),
		Synthetic: first.Synthetic,
	}
	r.warnf(
		"the night is stored in %d parts, from %s to %s, and is opened as one",
		len(parts),
		filepath.Base(first.Path),
		filepath.Base(parts[len(parts)-1].Path),
	)
	var joined joinedParts
	var runs []Span
	for _, p := range parts {
		offset := p.Start.Sub(first.Start)
		if last := len(runs) - 1; last >= 0 && offset-runs[last].End < time.Second { // headers give whole seconds
			offset = runs[last].End
		}
		joined = append(joined, placedPart{p, offset})
		runs = appendRuns(runs, p.Runs, offset)
		r.Files = append(r.Files, p.Path)
		for _, warning := range p.Warnings {
			r.Warnings = append(r.Warnings, filepath.Base(p.Path)+": "+warning)
		}
		for i := 0; i < len(r.Channels) && p != first; i++ {
			r.Channels[i].Samples += p.Channels[i].Samples
		}
	}
	r.source = joined
	return r.setRuns(runs...)
}

func appendRuns(runs, more []Span, offset time.Duration) []Span {
	for _, run := range more {
		run = Span{run.Start + offset, run.End + offset}
		if last := len(runs) - 1; last >= 0 && runs[last].End == run.Start {
			runs[last].End = run.End
		} else {
			runs = append(runs, run)
		}
	}
	return runs
}
