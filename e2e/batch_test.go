package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"huso/internal/testkit/needs"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/sandbox"
)

func TestShardsMergeToTheWholeAndABatchResumes(t *testing.T) {
	needs.Programs(t, "parallel")
	sandbox.Home(t)
	cohort := t.TempDir()
	whole := t.TempDir()
	sharded := t.TempDir()
	for seed := range 3 {
		_, _, _ = huso(
			"demo",
			"--hours",
			"0.1",
			"--seed",
			fmt.Sprint(seed),
			"--write",
			filepath.Join(cohort, fmt.Sprintf("night%d.edf", seed)),
		)
	}
	_ = os.WriteFile(filepath.Join(cohort, "broken.edf"), []byte("0       cut"), 0o644)
	_ = os.WriteFile(filepath.Join(cohort, "night1_stages.txt"), []byte(strings.Repeat("N2\n", 12)), 0o644)
	rows := func(paths ...string) (rows []string) {
		for _, path := range paths {
			text, _ := os.ReadFile(path)
			rows = append(rows, strings.Split(strings.TrimSpace(string(text)), "\n")[1:]...)
		}
		return slices.Sorted(slices.Values(rows))
	}
	if _, log, err := huso("batch", cohort, "-o", whole, "--save"); err != nil || !strings.Contains(log, "4 nights, 1 failed") {
		t.Fatal(log, err)
	}
	want := rows(filepath.Join(whole, "cohort.csv"))
	saved, _, _ := huso("convert", filepath.Join(cohort, "night1.edf.huso"))
	if strings.Count(saved, "stage_N2\tn/a\tmanual") != 12 ||
		!strings.Contains(saved, "candidate") {
		t.Error("--save must leave the night ready for review", saved)
	}
	kept, _ := os.Stat(filepath.Join(whole, "night0.edf.report.pdf"))
	_ = os.Remove(filepath.Join(whole, "night2.edf.done"))
	_, _, _ = huso("batch", cohort, "-o", whole, "--save")
	if now, _ := os.Stat(filepath.Join(whole, "night0.edf.report.pdf")); !os.SameFile(kept, now) ||
		!slices.Equal(want, rows(filepath.Join(whole, "cohort.csv"))) {
		t.Error("a finished night was done again, or the table changed")
	}
	stores, _ := filepath.Glob(filepath.Join(cohort, "*.huso"))
	for _, path := range stores {
		_ = os.Remove(path)
	}
	if out, err := exec.Command("parallel", binary, "batch", cohort, "-o", sharded, "--shard", "{}/3", ":::", "1", "2", "3").
		CombinedOutput(); err != nil {
		t.Fatal(string(out), err)
	}
	tables, _ := filepath.Glob(filepath.Join(sharded, "cohort-*.csv"))
	if got := rows(tables...); !slices.Equal(want, got) {
		t.Errorf("want %v\ngot %v", want, got)
	}
}

func TestKappaAndF1AgreeWithScikitLearn(t *testing.T) {
	needs.PythonModule(t, "sklearn")
	path := publicdata.Path(t, "formats/bids/sub-1_task-Sleep_acq-psg_events.tsv")
	out, _, _ := huso(
		"compare",
		path,
		path,
		"--type",
		"stages",
		"--stage-codes",
		"aasm",
		"--scorer",
		"stage_hum",
		"--other-scorer",
		"stage_ai",
		"--json",
	)
	var stages, events struct{ Kappa, F1 float64 }
	_ = json.Unmarshal([]byte(out), &stages)
	// REM epochs as events either match whole or not at all, so the F1 by event is the F1 by epoch.
	script := `import csv, sys, sklearn.metrics as m
rows = [r for r in csv.DictReader(open(sys.argv[1]), delimiter='\t') if r['stage_hum'] != '8']
a, b = ([r[c] for r in rows] for c in ('stage_hum', 'stage_ai'))
for name, x in (('a', a), ('b', b)):
    open(sys.argv[2] + '/' + name, 'w').write('onset,duration,trial_type\n' + ''.join('%d,30,spindle\n' % (30 * i) for i, s in enumerate(x) if s == '4'))
print(m.cohen_kappa_score(a, b), m.f1_score([s == '4' for s in a], [s == '4' for s in b]))`
	dir := t.TempDir()
	reference, _ := exec.Command(needs.Python, "-c", script, path, dir).Output()
	out, _, _ = huso("compare", filepath.Join(dir, "a"), filepath.Join(dir, "b"), "--json")
	_ = json.Unmarshal([]byte(out), &events)
	var kappa, f1 float64
	if _, err := fmt.Sscan(string(reference), &kappa, &f1); err != nil || math.Abs(stages.Kappa-kappa) > 1e-6 ||
		math.Abs(events.F1-f1) > 1e-6 {
		t.Fatal(stages, events, string(reference), err)
	}
}
