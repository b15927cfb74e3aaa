//go:build linux

package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"huso/app/apptest"
	"huso/app/detectors"
	"huso/app/prefs"
	"huso/internal/testkit/needs"
	"huso/recording"
)

func configure(t *testing.T, folder, detector string, command ...string) {
	text, _ := json.Marshal(struct {
		Detector string   `json:"detector"`
		Command  []string `json:"command"`
	}{detector, command})
	folder = filepath.Join(folder, "detectors")
	if err := errors.Join(os.MkdirAll(folder, 0o755), os.WriteFile(filepath.Join(folder, "mine.json"), text, 0o644)); err != nil {
		t.Fatal(err)
	}
}

func TestTheManualsOutsideDetectorFindsTheDemosSpindles(t *testing.T) {
	needs.PythonModule(t, "mne")
	night := apptest.Night(t)
	page, _ := os.ReadFile("../../docs/extending.md")
	_, example, _ := strings.Cut(string(page), "```python")
	example, _, _ = strings.Cut(example, "```")
	script := apptest.File(t, "find_spindles.py", example)
	configure(t, prefs.Dir(), "spindles", needs.Python, script)
	c := cohort{t, filepath.Dir(night)}
	own := apptest.File(t, "own.tsv", strings.ReplaceAll(succeed(t, "detect", night, "--only", "spindles"), "candidate", "accepted"))
	manifest := apptest.File(t, "m.csv", "recording,scoring,subject\n"+night+","+own+",1\n")
	if a := decode[agreement](t, "evaluate", "spindles", "--method", "mine", "--manifest", manifest); a.F1 < 0.7 {
		t.Error(a)
	}
	c.batch(".", "--method", "mine")
	expect(t, c.read("out/cohort.csv"), "spindles (mine")
}

func TestAnOutsideStagersProbabilitiesBecomeSuggestions(t *testing.T) {
	night := apptest.Night(t)
	const table = `onset,duration,trial_type,p_W,p_N1,p_N2,p_N3,p_R\n0,60,n/a,0.1,0,0.7,0.2,0\n60,30,REM,0,0,0,0,1\n`
	configure(t, prefs.Dir(), "stages", "sh", "-c", "printf '"+table+"'")
	expect(
		t,
		succeed(t, "detect", night, "--method", "mine"),
		"30.000\t30.000\tstage_N2\tn/a\tcandidate\t0.7",
		"60.000\t30.000\tstage_R",
		"!90.000",
	)
}

func TestAProgramThatFailsIsQuotedAndChangesNoMark(t *testing.T) {
	night := apptest.Night(t)
	succeed(t, "detect", night, "--only", "spindles", "--save")
	saved := succeed(t, "convert", night+".huso")
	const header = `printf 'onset\tduration\ttrial_type\n`
	for script, cause := range map[string]string{
		"echo first >&2; echo no module named yasa >&2; exit 3": "exit status 3\n  first\n  no module named yasa",
		"yes":                              "more than the limit",
		"yes >&2":                          "more than the limit",
		"true":                             "printed no table",
		"echo Loading":                     "is no header",
		header + `1\tlong\tspindle\n'`:     `line 2: the duration is "long"`,
		header + `99999\t1\tspindle\n'`:    "the onset is",
		header + `1\t20\thypopnea\n'`:      "not one of [spindle]",
		header + `1\t1\tspindle\n'; false`: "exit status 1",
	} {
		configure(t, prefs.Dir(), "spindles", "sh", "-c", script)
		expect(
			t,
			run("detect", night, "--only", "spindles", "--method", "mine", "--save").log,
			"the program of the method mine failed",
			cause,
		)
	}
	expect(t, succeed(t, "convert", night+".huso"), saved)
}

func TestCommandsComeOnlyFromTheConfigurationFolderAndMeetNoShell(t *testing.T) {
	night := apptest.Night(t)
	t.Chdir(filepath.Dir(night))
	configure(t, ".", "spindles", "true")
	configure(t, "huso", "spindles", "true")
	expect(t, run("detect", night, "--only", "spindles", "--method", "mine").log, `no method "mine"`)
	configure(t, prefs.Dir(), "spindles", "echo", "$((6*7))")
	expect(t, run("detect", night, "--only", "spindles", "--method", "mine").log, "$((6*7))")
	configure(t, prefs.Dir(), "spindles")
	expect(t, run("detect", night, "--only", "spindles", "--method", "mine").log, "mine.json: it gives no command")
}

func TestCancellingEndsTheProgramAndItsChildren(t *testing.T) {
	r, _ := recording.Open(apptest.Night(t), recording.Options{})
	note := filepath.Join(t.TempDir(), "child")
	configure(t, prefs.Dir(), "spindles", "sh", "-c", "sleep 600 & echo $! >"+note+"; wait")
	ctx, cancel := context.WithCancel(t.Context())
	child := make(chan string, 1)
	go func() {
		defer cancel()
		for ctx.Err() == nil {
			if text, _ := os.ReadFile(note); strings.HasSuffix(string(text), "\n") {
				child <- strings.TrimSpace(string(text))
				return
			}
			time.Sleep(time.Millisecond)
		}
	}()
	spindles, _ := detectors.Named("spindles")
	if _, err := spindles.Run(ctx, r, detectors.Request{Method: "mine"}); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	if state, _ := os.ReadFile("/proc/" + <-child + "/stat"); bytes.Contains(state, []byte("(sleep) S")) {
		t.Error("its child sleeps on")
	}
}
