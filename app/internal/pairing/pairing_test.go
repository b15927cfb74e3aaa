package pairing

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"huso/annotations"
	"huso/recording"
)

func TestAScoringBelongsToTheOneRecordingWhoseNameFitsBest(t *testing.T) {
	for _, c := range []struct{ recordings, scoring, owner string }{
		{"P01.edf P01_night2.edf", "P01_night2_scoring.tsv", "P01_night2.edf"},
		{"P01.edf P02.edf", "P01_night2_scoring.tsv", ""},
		{"P01.edf P011.edf", "P011.tsv", "P011.edf"},
		{"1.edf 2.edf", "2_scorer_1.tsv", "2.edf"},
		{"1.edf 3.edf", "2_scorer_1.tsv", ""},
		{"1.edf 3.edf", "scorer_1.tsv", ""},
		{"excerpt1.txt excerpt2.txt", "Visual_scoring2_excerpt1.txt", "excerpt1.txt"},
		{"SC4001E0-PSG.edf SC4002E0-PSG.edf", "SC4002EC-Hypnogram.edf", "SC4002E0-PSG.edf"},
		{"Female57yrs_APSG.edf x.edf", "Female57yrs_scoring.edf", "Female57yrs_APSG.edf"},
		{"a.edf a.bdf", "a.tsv", ""},
		{"a.edf a.bdf", "a.bdf.events.tsv", "a.bdf"},
		{"a.edf", "Flow Events.txt", "a.edf"},
		{"a.edf", "b_events.tsv", ""},
		{"a.edf b.edf", "Schlafprofil.txt", ""},
	} {
		f := &Folder{recordings: strings.Fields(c.recordings), claims: map[string][]claim{}}
		f.share([]string{c.scoring})
		owner := ""
		for name, claims := range f.claims {
			if claims[0].doubt == "" {
				owner += name
			}
		}
		if named := len(f.claims)+len(f.strays) > 0; owner != c.owner || !named {
			t.Errorf("%+v: %q", c, owner)
		}
	}
}

// source reads marks written as "onset duration type channel; …".
func source(name, marks string) Source {
	s := Source{Path: name}
	for text := range strings.SplitSeq(marks, ";") {
		var onset, duration float64
		m := annotations.Mark{State: annotations.Manual}
		_, _ = fmt.Sscan(text, &onset, &duration, &m.Type, &m.Channel)
		m.Onset = recording.Seconds(onset)
		m.Duration = recording.Seconds(duration)
		s.Marks = append(s.Marks, m)
	}
	return s
}

func TestFilesCompleteEachOtherOrRepeatOrAreAChoice(t *testing.T) {
	const choice = -1
	for _, c := range []struct {
		ana, bob, scorer string
		marks            int
	}{
		{"0 30 stage_W", "5 10 hypopnea; 1 0 lights_off", "", 3},
		{"0 30 stage_W; 5.04 10 hypopnea Flow", "0 30 stage_W; 5 10 hypopnea", "", 2},
		{"0 30 stage_W", "30 30 stage_N1", "", 2},
		{"0 30 stage_W", "0 30 stage_N1", "", choice},
		{"100 15 central_apnea", "101 15 central_apnea", "", choice},
		{"100 15 central_apnea", "500 15 mixed_apnea", "", choice},
		{"100 15 central_apnea", "100 15 hypopnea", "", choice},
		{"100 15 central_apnea", "500 15 hypopnea", "", 2},
		{"1 1 spindle", "1 1 spindle; 5 1 spindle", "", choice},
		{"1 1 spindle", "1 1 spindle; 5 1 spindle", "ana", 1},
		{"1 1 spindle", "1 1 spindle; 5 1 spindle; 9 3 arousal", "bob", 3},
		{"1 1 leg_movement LAT", "1 1 leg_movement RAT", "", 2},
		{"1 0 lights_off", "90 0 lights_off", "", choice},
	} {
		joined, unused, err := Join([]Source{source("a_ana.tsv", c.ana), source("a_bob.tsv", c.bob)}, c.scorer)
		marks := 0
		for _, s := range joined {
			marks += len(s.Marks)
		}
		if _, asked := errors.AsType[*RivalsError](err); asked {
			marks = choice
		} else if len(joined)+len(unused) != 2 {
			t.Errorf("%+v: a file is neither used nor named", c)
		}
		if marks != c.marks {
			t.Errorf("%+v: %d marks, %v", c, marks, err)
		}
	}
}
