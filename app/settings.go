package app

import (
	"encoding/json"
	"maps"
	"time"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/annotations/rules"
	"huso/annotations/store"
	"huso/app/internal/scoringfile"
	"huso/app/prefs"
	"huso/viewer"
)

// Filter returns what counts: no rejected marks, and no candidates under their type's threshold.
func (s *Study) Filter() annotations.Filter { return annotations.Filter{MinConfidence: s.thresholds} }

// SetThreshold hides the candidates of a type under a confidence. It is stored only if final,
// so that a slider can be dragged without a write at every step.
func (s *Study) SetThreshold(t annotations.Type, confidence float64, final bool) {
	s.thresholds = maps.Clone(s.thresholds) // a job may hold the old one
	s.thresholds[t] = confidence
	s.plm = plmCache{}
	if final {
		s.setSettings(formats.ThresholdsSetting(s.Scoring.Scorer, s.thresholds))
	}
	s.OnMarks()
}

// Keys of the scoring file's settings.
const (
	lastScorerKey = "last_scorer"
	overridesKey  = scoringfile.CorrectionsKey
	viewKey       = "view"
	epochKey      = "epoch"
	declinedKey   = "declined/"
	comparedKey   = "compared/" // before a scorer whose marks were imported to compare with
)

func (s *Study) setSettings(values map[string]string) {
	maps.DeleteFunc(values, func(key, value string) bool { return s.settings[key] == value })
	if len(values) == 0 {
		return
	}
	maps.Copy(values, scoringfile.Superseded(s.settings, values))
	maps.Copy(s.settings, values)
	incidental := len(values) == 1 && (values[viewKey] != "" || values[lastScorerKey] != "" || values[store.FingerprintKey] != "")
	s.write(store.Update{Settings: values, Incidental: incidental})
}

// setLater changes a setting now, and stores it with the next change, so that a mere look leaves a file as it is.
func (s *Study) setLater(key, value string) {
	s.settings[key] = value
	s.unstored = append(s.unstored, key)
}

// stored is what a setting can hold as JSON.
type stored interface {
	View | Overrides | Particulars | Choice | seal | []Amendment | prefs.DetectorUse | Samples | keptWarnings | viewer.Montage | Video
}

func decoded[T stored](text string) (value T) {
	if text != "" {
		_ = json.Unmarshal([]byte(text), &value) // damaged: the zero value serves
	}
	return value
}

func encoded[T stored](value T) string {
	text, _ := json.Marshal(value) // these types always encode
	return string(text)
}

func setting[T stored](s *Study, key string) T { return decoded[T](s.settings[key]) }

func setSetting[T stored](s *Study, key string, value T) {
	s.setSettings(map[string]string{key: encoded(value)})
}

// View is where the scorer was.
type View struct {
	Position time.Duration `json:"position"`
	Page     time.Duration `json:"page"`
	Blind    bool          `json:"blind,omitempty"`
	Pass     string        `json:"pass,omitempty"`
}

// View returns where the study was left.
func (s *Study) View() View { return setting[View](s, viewKey) }

// SetView remembers where the scorer is.
func (s *Study) SetView(v View) { setSetting(s, viewKey, v) }

const plmRulesKey = "plm_rules"

// PLMRules returns the rule set that this study is counted by.
func (s *Study) PLMRules() rules.PLMRules { return PLMRulesIn(s.settings) }

// PLMRulesIn returns the rule set that a scoring file's settings choose.
func PLMRulesIn(settings map[string]string) rules.PLMRules {
	r, _ := rules.ParsePLMRules(settings[plmRulesKey]) // an unknown name gives the default
	return r
}

// SetPLMRules changes the rule set.
func (s *Study) SetPLMRules(r rules.PLMRules) {
	s.setSettings(map[string]string{plmRulesKey: string(r)})
	s.OnMarks()
}

// Video is a file that a person has chosen, and when it starts from the first sample.
type Video struct {
	Path  string        `json:"path"`
	Start time.Duration `json:"start"`
}

const videoKey = "video"

// Video returns the study's, which has no path unless one was chosen.
func (s *Study) Video() Video { return setting[Video](s, videoKey) }

// SetVideo stores it.
func (s *Study) SetVideo(v Video) { setSetting(s, videoKey, v) }
