package formats

import (
	"encoding/json"
	"slices"
	"time"

	"huso/annotations"
	"huso/annotations/formats/internal/draft"
	"huso/annotations/store"
)

// Keys of a scoring file's settings that decide what is exported.
const (
	syntheticKey  = "synthetic"
	thresholdsKey = "min_confidence/"
	unreadKey     = "unread_stages/"
	growthKey     = "grown"
)

// SyntheticSetting marks the scoring file of a generated recording.
func SyntheticSetting() map[string]string { return map[string]string{syntheticKey: "true"} }

// ThresholdsSetting stores the confidence under which a scorer hides candidates.
func ThresholdsSetting(scorer string, thresholds map[annotations.Type]float64) map[string]string {
	text, _ := json.Marshal(thresholds) // finite numbers always encode
	return map[string]string{thresholdsKey + scorer: string(text)}
}

// Thresholds reads what ThresholdsSetting stored.
func Thresholds(settings map[string]string, scorer string) map[annotations.Type]float64 {
	thresholds := map[annotations.Type]float64{}
	if json.Unmarshal([]byte(settings[thresholdsKey+scorer]), &thresholds) != nil || thresholds == nil {
		return map[annotations.Type]float64{}
	}
	return thresholds
}

// UnreadSetting stores the epochs of a scorer's imports whose stage was not understood.
func UnreadSetting(scorer string, unread []annotations.Mark) map[string]string {
	text, _ := json.Marshal(unread) // marks always encode
	return map[string]string{unreadKey + scorer: string(text)}
}

// Unread reads what UnreadSetting stored.
func Unread(settings map[string]string, scorer string) (unread []annotations.Mark) {
	_ = json.Unmarshal([]byte(settings[unreadKey+scorer]), &unread) // most studies have none
	return unread
}

// Growth says that a recording was found to be longer than when it was scored. Its zero value says that it never was.
type Growth struct {
	From time.Duration `json:"from"`
	At   time.Time     `json:"at"`
}

// GrowthIn reads what Setting stored.
func GrowthIn(settings map[string]string) (g Growth) {
	_ = json.Unmarshal([]byte(settings[growthKey]), &g) // most recordings have not grown
	return g
}

// Setting stores the growth.
func (g Growth) Setting() map[string]string {
	text, _ := json.Marshal(g) // a length and a time always encode
	return map[string]string{growthKey: string(text)}
}

// DetectorsSince returns those that a history says have run on the whole recording, sorted.
func (g Growth) DetectorsSince(log []annotations.Entry) []string {
	since := slices.IndexFunc(log, func(e annotations.Entry) bool { return !e.At.Before(g.At) })
	if since < 0 {
		return nil
	}
	return annotations.DetectorsIn(log[since:])
}

// readHuso returns one scorer's marks, without the candidates hidden in the window.
func readHuso(path string, options Options) (File, error) {
	doc, err := store.Read(path)
	if err != nil {
		return File{}, err
	}
	file := File{
		Format: "Huso", Start: doc.Start, Duration: doc.Duration, Synthetic: doc.Settings[syntheticKey] != "",
		Settings: doc.Settings, Fingerprint: doc.SamplesFingerprint(), FormerFingerprint: doc.Fingerprint,
	}
	if len(doc.Sheets) == 0 {
		return file, nil
	}
	sheet, err := ChooseSheet(doc.Sheets, options.Scorer)
	if err != nil {
		return file, err
	}
	file.Unread = Unread(doc.Settings, sheet.Scorer)
	file.Scorer = sheet.Scorer
	growth := GrowthIn(doc.Settings)
	file.GrownFrom = growth.From
	file.Ran = growth.DetectorsSince(sheet.Log)
	file.Marks = sheet.Marks
	return file.Filtered(annotations.Filter{Rejected: true, MinConfidence: Thresholds(doc.Settings, sheet.Scorer)}), nil
}

// ChooseSheet returns the wanted scorer's sheet or, with no name, the only one that
// a person has worked on. There must be a sheet.
func ChooseSheet(sheets []store.Sheet, wanted string) (store.Sheet, error) {
	if wanted == "" {
		// Whoever only opened the study has nothing to choose between.
		worked := slices.DeleteFunc(slices.Clone(sheets), func(s store.Sheet) bool { return !s.HoldsDecisions() })
		if len(worked) == 0 {
			return slices.MaxFunc(sheets, func(a, b store.Sheet) int { return len(a.Marks) - len(b.Marks) }), nil
		}
		sheets = worked
	}
	var names []string
	for _, sheet := range sheets {
		names = append(names, sheet.Scorer)
	}
	i, err := draft.ChooseScorer(names, wanted)
	return sheets[i], err
}
