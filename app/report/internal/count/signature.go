package count

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
)

// signature returns the scoring's, which holds only for the figures that were signed. asked are the options that were given.
func (s Summary) signature(asked Options) *app.Signature {
	file := s.night.file
	signed := app.SignatureOf(file)
	if signed == nil || signed.Changed {
		return signed
	}
	if kept := app.SignedFigures(file); kept != "" {
		signed.Changed = !s.agreesWith([]byte(kept))
		return signed
	}
	// None were kept, so the signed figures are those that the scoring gives with no option.
	plain := Options{Signals: asked.Signals, Patient: asked.Patient, House: asked.House}
	if asked != plain || file.ReviewedOnly {
		text, _ := json.Marshal(figuresOf(putBack(file, Unreviewed), plain)) // a summary always encodes
		signed.Changed = !s.agreesWith(text)
	}
	return signed
}

// signedGroups are the fields that a signature is on.
var signedGroups = []string{
	"sleep",
	"arousals",
	"breathing",
	"oxygen",
	"heart",
	"position_min",
	"legs",
	"spindles",
	"parts",
	"co2",
	"snoring",
	"atonia",
	"naps",
	"titration",
}

// agreesWith reports whether a summary's JSON has these figures. Without the recording, some cannot be had, which is no disagreement.
func (s Summary) agreesWith(other []byte) bool {
	own, _ := json.Marshal(s) // a summary always encodes
	var mine, theirs map[string]json.RawMessage
	var signed struct {
		Protocol struct {
			Kind app.Kind
			Age  json.RawMessage
		}
	}
	if errors.Join(json.Unmarshal(own, &mine), json.Unmarshal(other, &theirs), json.Unmarshal(other, &signed)) != nil {
		return false
	}
	age, _ := s.Protocol.Age.MarshalJSON() // it cannot fail
	if signed.Protocol.Kind != s.Protocol.Kind || !bytes.Equal(signed.Protocol.Age, age) ||
		(mine["parts"] == nil) != (theirs["parts"] == nil) {
		return false
	}
	return !slices.ContainsFunc(
		signedGroups,
		func(group string) bool { return !sameFigures(mine[group], theirs[group], s.night.signals == nil) },
	)
}

// sameFigures passes over a field that only one side has, since a later release may add some.
func sameFigures(mine, signed json.RawMessage, mayLack bool) bool {
	if mine == nil || signed == nil || bytes.Equal(mine, signed) || mayLack && string(mine) == "null" {
		return true
	}
	var a, b map[string]json.RawMessage
	if mine[0] == '{' && json.Unmarshal(mine, &a) == nil && json.Unmarshal(signed, &b) == nil {
		for field := range a {
			if !sameFigures(a[field], b[field], mayLack) {
				return false
			}
		}
		return true
	}
	var first, second []json.RawMessage
	if mine[0] == '[' && json.Unmarshal(mine, &first) == nil && json.Unmarshal(signed, &second) == nil {
		return slices.EqualFunc(first, second, func(x, y json.RawMessage) bool { return sameFigures(x, y, mayLack) })
	}
	const rounding = 1e-3 // processors agree only so far
	x, xErr := strconv.ParseFloat(string(mine), 64)
	y, yErr := strconv.ParseFloat(string(signed), 64)
	return xErr == nil && yErr == nil && math.Abs(x-y) <= rounding
}

// putBack returns a scoring with the candidates that it left out for some reasons.
func putBack(file formats.File, reasons ...Heading) formats.File {
	filter := annotations.Filter{MinConfidence: file.Thresholds}
	if slices.Contains(reasons, UnderConfidence) {
		filter.MinConfidence = nil
	}
	file.Marks, file.LeftOut = filter.Part(slices.Concat(file.Marks, file.LeftOut))
	file.ReviewedOnly = false
	return file
}
