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
	if len(values) > 0 {
		maps.Copy(s.settings, values)
		s.write(store.Update{Settings: values})
	}
}

func setting[T View | Overrides | Particulars | seal](s *Study, key string) (value T) {
	_ = json.Unmarshal([]byte(s.settings[key]), &value) // absent or damaged: the zero value serves
	return value
}

func setSetting[T View | Overrides | Particulars | seal](s *Study, key string, value T) {
	text, _ := json.Marshal(value) // these types always encode
	s.setSettings(map[string]string{key: string(text)})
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
