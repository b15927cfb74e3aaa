package app

import (
	"fmt"
	"strings"
	"time"
)

// Particulars are what a person types for a report, and how they want it counted. They live in the scoring file.
type Particulars struct {
	Laboratory string  `json:"laboratory,omitempty"`
	Study      string  `json:"study,omitempty"` // its kind, its indication, who referred it
	Comments   string  `json:"comments,omitempty"`
	Patient    Patient `json:"patient,omitzero"`
	// HypopneaRule is 3 (3% or an arousal) or 4; 0 leaves it as scored.
	HypopneaRule int `json:"hypopnea_rule,omitempty"`
	// Split is where the night's second part starts, or 0.
	Split time.Duration `json:"split,omitempty"`
}

// Patient is only what a user has typed. It is in no export unless asked for.
type Patient struct {
	Name       string `json:"name,omitempty"`
	ID         string `json:"id,omitempty"`
	Born       string `json:"born,omitempty"`
	Sex        string `json:"sex,omitempty"`
	Height     string `json:"height,omitempty"`
	Weight     string `json:"weight,omitempty"`
	Medication string `json:"medication,omitempty"`
}

const particularsKey = "particulars"

// ParticularsIn returns those that a scoring file's settings hold.
func ParticularsIn(settings map[string]string) Particulars {
	return decoded[Particulars](settings[particularsKey])
}

// Particulars returns this study's.
func (s *Study) Particulars() Particulars { return ParticularsIn(s.settings) }

// SetParticulars stores them.
func (s *Study) SetParticulars(p Particulars) {
	setSetting(s, particularsKey, p)
	s.OnMarks()
}

// CheckBorn tells whether some text can be a living person's date of birth. It may be empty.
func CheckBorn(text string, today time.Time) error {
	born, err := time.Parse(time.DateOnly, strings.TrimSpace(text))
	switch {
	case strings.TrimSpace(text) == "":
		return nil
	case err != nil:
		return fmt.Errorf("%q is not a date: write it as 1970-12-31", text)
	case born.After(today) || born.AddDate(OldestAge+1, 0, 0).Before(today):
		return fmt.Errorf("nobody alive was born on %s", born.Format(time.DateOnly))
	}
	return nil
}
