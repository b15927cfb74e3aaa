package layout

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"huso/analysis/eegstats"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/internal/number"
	"huso/app/report/internal/count"
	"huso/internal/table"
)

// Flat returns the JSON fields as one row of a table, named by their path. An undefined figure is an empty cell.
// Every night has the same columns, so what varies in shape is one cell, and power is given for one channel.
func (s Report) Flat() (names, values []string) {
	add := func(name, value string) { names, values = append(names, name), append(values, value) }
	var walk func(path string, value json.RawMessage)
	walk = func(path string, value json.RawMessage) {
		var fields map[string]json.RawMessage
		switch name := strings.TrimPrefix(path, "."); {
		case name == "not_counted":
			add(name, formats.ListCounts(s.NotCounted, len(s.NotCounted)))
		case name == "parts" || name == "power" || name == "about.signed" || name == "about.patient" || name == "amendments":
		case strings.HasSuffix(name, "."+stageN):
		case name == "titration" || name == "naps.trials":
			add(name, strings.TrimPrefix(string(value), "[]"))
		case name == "checks":
			add(name, s.checkIDs())
		case name == "reasons" || name == "basis.sensors" || name == "spindle_density_by_channel":
			add(name, table.Guard(strings.NewReplacer(`,"`, "; ", `":`, ": ", `"`, "").Replace(string(value[1:len(value)-1]))))
		case value[0] == '{' && json.Unmarshal(value, &fields) == nil:
			for _, field := range slices.Sorted(maps.Keys(fields)) {
				walk(path+"."+field, fields[field])
			}
		default:
			add(name, cellOf(value))
		}
	}
	text, _ := json.Marshal(s) // a summary always encodes
	walk("", text)
	minutesInN, hasN := s.Sleep.StageMinutes[stageN]
	add("sleep.stage_min."+stageN, figureCell(minutesInN, hasN))
	s.flatPower(add)
	s.flatParts(add)
	s.flatPeople(add)
	return names, values
}

func (s Report) checkIDs() string {
	var ids []string
	for _, c := range s.Checks {
		ids = append(ids, c.ID)
	}
	return strings.Join(slices.Compact(ids), "; ")
}

func cellOf(value json.RawMessage) string {
	var words []string
	var word string
	if json.Unmarshal(value, &words) == nil { // null too
		return table.Guard(strings.Join(words, "; "))
	}
	if json.Unmarshal(value, &word) == nil {
		return table.Guard(word)
	}
	return strings.Trim(string(value), "[]")
}

func figureCell(f number.Figure, there bool) string {
	text, _ := number.KnownIf(there, float64(f)).MarshalJSON() // it cannot fail
	return cellOf(text)
}

func (s Report) flatPower(add func(name, value string)) {
	channel := s.MainEEG()
	add("power.channel", table.Guard(channel))
	for _, stage := range stageNames {
		for _, band := range eegstats.Bands {
			f, there := s.Power[channel][stage][band.Name]
			add("power."+stage+"."+band.Name, figureCell(f, there))
		}
	}
}

func (s Report) flatParts(add func(name, value string)) {
	for i, name := range []string{"before", "after"} {
		var p count.Part
		if s.Parts != nil {
			p = s.Parts[i]
		}
		figures := map[string]number.Figure{
			"from_s": p.From, "to_s": p.To, "tst_min": p.Sleep.TST, "ahi": p.Breathing.AHI, "rei": p.Breathing.REI, "odi3": p.Oxygen.ODI3,
			"min_pct": p.Oxygen.Lowest, "below_90_min": p.Oxygen.Below90, "arousal_index": p.Arousals.Index, "plms_index": p.Legs.Index,
		}
		for _, figure := range slices.Sorted(maps.Keys(figures)) {
			add("parts."+name+"."+figure, figureCell(figures[figure], s.Parts != nil))
		}
	}
}

func (s Report) flatPeople(add func(name, value string)) {
	by, at, changed := "", "", ""
	if signed := s.About.Signature; signed != nil {
		by = table.Guard(signed.By)
		at = signed.At.Format(time.RFC3339)
		changed = strconv.FormatBool(signed.Changed)
	}
	add("about.signed.by", by)
	add("about.signed.at", at)
	add("about.signed.changed", changed)
	physician := ""
	if signed := s.About.Signature; signed != nil && signed.Physician != nil {
		physician = table.Guard(signed.Physician.By)
	}
	add("about.signed.physician.by", physician)
	if s.Options().Patient {
		p := cmp.Or(s.About.Patient, &app.Patient{})
		add("about.patient.name", table.Guard(p.Name))
		add("about.patient.id", table.Guard(p.ID))
		add("about.patient.born", table.Guard(p.Born))
		add("about.patient.sex", table.Guard(p.Sex))
		add("about.patient.height", table.Guard(p.Height))
		add("about.patient.weight", table.Guard(p.Weight))
		add("about.patient.medication", table.Guard(p.Medication))
	}
}
