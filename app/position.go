package app

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/analysis"
	"huso/analysis/dsp/series"
	"huso/annotations"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/recording"
)

// PositionCodes says what a position sensor's values mean. Makers differ, so they are never guessed.
type PositionCodes map[int]annotations.Type

// PositionName returns a position's name in flags and JSON, such as "supine".
func PositionName(t annotations.Type) string { return strings.TrimPrefix(string(t), "position_") }

// ParsePositionCodes reads a list such as 3=supine,4=supine,1=left, or one of ranges such as -45..45=supine.
// Two ranges may meet in one code, which is then the first's.
func ParsePositionCodes(text string) (PositionCodes, error) {
	codes := PositionCodes{}
	for _, pair := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' }) {
		numbers, name, _ := strings.Cut(pair, "=")
		named, err := codesIn(numbers)
		position := annotations.Type("position_" + strings.ToLower(strings.TrimSpace(name)))
		if err != nil || !position.IsPosition() {
			return nil, fmt.Errorf(
				"%q is not CODE=POSITION or FROM..TO=POSITION, with whole numbers and supine, left, right, prone or upright",
				pair,
			)
		}
		for i, code := range named {
			isEnd := len(named) > 1 && (i == 0 || i == len(named)-1)
			if before := codes[code]; before != "" && before != position && !isEnd {
				return nil, fmt.Errorf("the position code %d is given two meanings", code)
			}
			codes[code] = cmp.Or(codes[code], position)
		}
	}
	return codes, nil
}

// codesIn reads a code or a range. One that runs backward is of an angle, and goes round: 135..-135, or 315..45.
func codesIn(text string) (codes []int, _ error) {
	const widest = 1 << 17
	first, last, isRange := strings.Cut(text, "..")
	if !isRange {
		last = first
	}
	from, fromErr := strconv.ParseInt(strings.TrimSpace(first), 10, 32)
	to, toErr := strconv.ParseInt(strings.TrimSpace(last), 10, 32)
	if fromErr != nil || toErr != nil || to-from > widest || from > to && (from > 360 || to < -180) {
		return nil, strconv.ErrRange
	}
	stretches := [][2]int64{{from, to}}
	if from > to && to < 0 {
		stretches = [][2]int64{{from, 180}, {-180, to}}
	} else if from > to {
		stretches = [][2]int64{{from, 360}, {0, to}}
	}
	for _, stretch := range stretches {
		for code := stretch[0]; code <= stretch[1]; code++ {
			codes = append(codes, int(code))
		}
	}
	return codes, nil
}

func (c PositionCodes) String() string {
	const shortestRange = 4
	var pairs []string
	for codes := slices.Sorted(maps.Keys(c)); len(codes) > 0; {
		first, count := codes[0], 1
		for c[first+count] == c[first] && count < len(codes) {
			count++
		}
		if count >= shortestRange {
			pairs = append(pairs, fmt.Sprintf("%d..%d=%s", first, first+count-1, PositionName(c[first])))
		} else {
			count = 1
			pairs = append(pairs, fmt.Sprintf("%d=%s", first, PositionName(c[first])))
		}
		codes = codes[count:]
	}
	return strings.Join(pairs, ",")
}

// PositionSensor is a position channel's value at each second, to the nearest whole number; NaN in a gap.
type PositionSensor struct {
	Name   string
	values []float64
}

// ReadPositionSensor reads a recording's first position channel.
func ReadPositionSensor(ctx context.Context, r *recording.Recording) (PositionSensor, error) {
	sensors := r.WithRole(recording.Position)
	if len(sensors) == 0 {
		return PositionSensor{}, detectors.MissingChannel(i18n.Later("position"))
	}
	values, err := analysis.EverySecond(ctx, sensors[0])
	for i, v := range values {
		values[i] = math.Round(v)
	}
	return PositionSensor{sensors[0].Name, values}, err
}

// Times returns how long the sensor shows each code.
func (p PositionSensor) Times() map[int]time.Duration {
	times := map[int]time.Duration{}
	for _, v := range p.values {
		if !math.IsNaN(v) {
			times[int(v)] += time.Second
		}
	}
	return times
}

const positionDetector = "position"

// Read returns a mark for each stretch in one position, and names the codes that have no meaning.
func (p PositionSensor) Read(codes PositionCodes) (found annotations.Detection, warnings []string) {
	found = annotations.Detection{Detector: positionDetector, Types: annotations.PositionTypes}
	for _, position := range annotations.PositionTypes {
		for from, to := range series.Runs(len(p.values), func(i int) bool { return !math.IsNaN(p.values[i]) && codes[int(p.values[i])] == position }) {
			found.Marks = append(found.Marks, annotations.Mark{
				Onset:    time.Duration(from) * time.Second,
				Duration: time.Duration(to-from) * time.Second,
				Type:     position,
				Channel:  p.Name,
				State:    annotations.Candidate,
				Scorer:   annotations.AutoScorer,
				Origin:   annotations.Origin{Detector: positionDetector, Settings: codes.String()},
			})
		}
	}
	unknown := p.Times()
	maps.DeleteFunc(unknown, func(code int, _ time.Duration) bool { return codes[code] != "" })
	if len(unknown) > 0 && len(codes) > 0 {
		var total time.Duration
		for _, lasting := range unknown {
			total += lasting
		}
		listed := slices.Sorted(maps.Keys(unknown))
		warnings = append(
			warnings,
			fmt.Sprintf(
				"channel %q shows codes with no meaning for %s, which have no position: %v",
				p.Name,
				total,
				listed[:min(len(listed), 12)],
			),
		)
	}
	return found, warnings
}

// WithPositions returns marks with a sensor's positions in place of any read before.
func WithPositions(marks []annotations.Mark, sensed annotations.Detection) []annotations.Mark {
	marks = slices.DeleteFunc(
		slices.Clone(marks),
		func(m annotations.Mark) bool { return m.Type.IsPosition() && m.State == annotations.Candidate },
	)
	marks = append(marks, sensed.Marks...)
	slices.SortStableFunc(marks, annotations.ByOnset)
	return marks
}

const positionCodesKey = "position_codes"

// PositionCodes returns this study's codes, or else those last given for a recording with the same channels.
func (s *Study) PositionCodes() PositionCodes {
	text := cmp.Or(s.settings[positionCodesKey], s.Prefs.Setups[prefs.SetupKey(s.Recording)].PositionCodes)
	if text == "" && s.Recording.Synthetic {
		text = SyntheticPositionCodes
	}
	codes, _ := ParsePositionCodes(text) // they were checked when stored
	return codes
}

// SyntheticPositionCodes are those of the demo's sensor.
const SyntheticPositionCodes = "1=supine,2=left,3=right,4=prone,5=upright"

// UsePositionCodes reads the position channel by these codes, and keeps them with the study.
func (s *Study) UsePositionCodes(ctx context.Context, codes PositionCodes) (warnings []string, _ error) {
	sensor, err := ReadPositionSensor(ctx, s.Recording)
	if err != nil {
		return nil, err
	}
	found, warnings := sensor.Read(codes)
	s.setSettings(map[string]string{positionCodesKey: codes.String()})
	s.Scoring.Revise(found)
	return warnings, nil
}

// RememberPositionCodes keeps codes for every recording with these channels.
func (s *Study) RememberPositionCodes(codes PositionCodes) error {
	return s.updateSetup(func(setup *prefs.Setup) { setup.PositionCodes = codes.String() })
}
