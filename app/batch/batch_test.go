package batch

import (
	"bytes"
	"encoding/csv"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"huso/annotations"
	"huso/app/apptest"
	"huso/app/detectors"
)

// cohort is a folder with two copies of the demo, a damaged night, and a scoring beside the second copy.
func cohort(t *testing.T) Options {
	night, err := os.ReadFile(apptest.Night(t))
	o := Options{Input: t.TempDir(), Output: t.TempDir(), Shard: 1, Shards: 1}
	o.Plan.Only = []*detectors.Detector{detectors.ForType(annotations.Spindle)}
	for name, content := range map[string]string{
		"a.edf": string(night), "deep/b.edf": string(night), "c.edf": string(night[:300]),
		"deep/b_events.tsv": "onset\tduration\ttrial_type\n100\t20\tobstructive_apnea\n",
	} {
		path := filepath.Join(o.Input, name)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644))
	}
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// column runs a batch, and returns one column of its table by recording.
func column(t *testing.T, o Options, name string) map[string]string {
	t.Helper()
	_, path, err := Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\ufeff")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	cells := map[string]string{}
	for _, row := range rows[1:] {
		cells[filepath.ToSlash(row[0])] = row[slices.Index(rows[0], name)]
	}
	return cells
}

func TestADamagedNightIsARowAndEachNightHasOnlyItsOwnScoring(t *testing.T) {
	o := cohort(t)
	if got := column(t, o, "status"); !maps.Equal(got, map[string]string{"a.edf": "ok", "c.edf": "failed", "deep/b.edf": "ok"}) {
		t.Error(got)
	}
	if got := column(t, o, "breathing.obstructive"); got["deep/b.edf"] != "1" || got["a.edf"] == "1" {
		t.Error(got)
	}
}

func TestShardsShareTheNightsOut(t *testing.T) {
	o := cohort(t)
	var done []string
	for o.Shard, o.Shards = 1, 2; o.Shard <= 2; o.Shard++ {
		done = slices.AppendSeq(done, maps.Keys(column(t, o, "status")))
	}
	slices.Sort(done)
	if !slices.Equal(done, []string{"a.edf", "c.edf", "deep/b.edf"}) {
		t.Error(done)
	}
}

func TestANightIsDoneAgainOnlyUnderAnotherRecipe(t *testing.T) {
	o := cohort(t)
	usual := column(t, o, "unreviewed")["a.edf"]
	o.Plan.Request.Settings = map[string]float64{"threshold": 1}
	if again := column(t, o, "unreviewed")["a.edf"]; again != usual || usual == "0" {
		t.Errorf("%s spindles, then %s under the same recipe", usual, again)
	}
	o.Recipe = "threshold=1"
	if strict := column(t, o, "unreviewed")["a.edf"]; strict != "0" {
		t.Errorf("%s spindles under the new recipe", strict)
	}
}
