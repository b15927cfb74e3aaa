package cli

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app/apptest"
	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func detected(t *testing.T, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "found.tsv")
	succeed(t, append([]string{"detect", "-o", path}, args...)...)
	return path
}

func marksIn(t *testing.T, path string, widen time.Duration, types ...annotations.Type) (spans []recording.Span) {
	t.Helper()
	file, err := formats.Read(path, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range annotations.OfTypes(file.Marks, types...) {
		spans = append(spans, m.Span().Widen(widen))
	}
	return spans
}

func TestBeatsAgreeWithCardiologistsWithin150ms(t *testing.T) {
	for record, least := range map[string]float64{"100": 0.999, "105": 0.994, "106": 0.995, "108": 0.994, "201": 0.995, "208": 0.995} {
		found := marksIn(
			t,
			detected(t, publicdata.Path(t, "ecg/"+record+".hea"), "--only", "beats"),
			75*time.Millisecond,
			annotations.Heartbeat,
		)
		_, c := metrics.Match(marksIn(t, publicdata.Path(t, "ecg/"+record+".atr"), 75*time.Millisecond, annotations.Heartbeat), found, 0)
		t.Logf("%s: sensitivity %.4f, precision %.4f", record, c.Recall(), c.Precision())
		if !(min(c.Recall(), c.Precision()) >= least) {
			t.Fail()
		}
	}
}

func TestApneaMinutesOnTheOfficialTestSet(t *testing.T) {
	publicdata.Path(t, "apnea-ecg")
	manifest, _ := exec.Command("../../scripts/apnea-manifest", "^x").Output()
	for method, least := range map[string]float64{"default": 0.88, "relevance": 0.78, "heuristic": 0.78} {
		a := decode[agreement](
			t,
			"evaluate",
			"apnea-minutes",
			"--manifest",
			apptest.File(t, "x.tsv", string(manifest)),
			"--model",
			"../../assets/models/apnea-minutes-"+method+".json",
		)
		t.Log(method, a.Study)
		if a.Study["accuracy"] < least {
			t.Fail()
		}
	}
}

func TestTheRawECGAndItsBeatFileAgree(t *testing.T) {
	raw := detected(t, publicdata.Path(t, "apnea-ecg/x22.hea"), "--only", "apnea-minutes")
	a := decode[agreement](
		t,
		"compare",
		detected(t, publicdata.Path(t, "apnea-ecg/x22.qrs"), "--only", "apnea-minutes"),
		raw,
		"--type",
		"apnea_minute",
		"--to",
		"19800",
	)
	// x22 has next to no apnea, so equal marks prove little: the beats beneath them must agree too.
	beats := decode[agreement](
		t,
		"compare",
		publicdata.Path(t, "apnea-ecg/x22.qrs"),
		detected(t, publicdata.Path(t, "apnea-ecg/x22.hea"), "--only", "beats"),
		"--to",
		"19800",
	)
	t.Logf("%+v, beats %+v", a, beats)
	if a.FP+a.FN > 3 || beats.F1 < 0.99 {
		t.Fail()
	}
}

func TestTheExpertsApneasAreFound(t *testing.T) {
	found := marksIn(
		t,
		detected(t, publicdata.Path(t, "psg/Female57yrs_APSG.edf"), "--only", "breathing"),
		0,
		annotations.RespiratoryTypes...)
	_, c := metrics.Match(marksIn(t, publicdata.Path(t, "psg/Female57yrs_scoring.edf"), 0, annotations.ObstructiveApnea), found, 0.2)
	t.Log(c)
	if c.TP < 8 || c.FP > 2 {
		t.Fail()
	}
}

func TestLostSensorsNeverBecomeApnea(t *testing.T) {
	flow := waveform.Sine(0.25, 100, 1200, 8)
	oxygen := waveform.Sine(0, 0, 1200, 8)
	copy(flow[300*8:], waveform.Noise(1, 1, 400, 8))
	clear(flow[1000*8 : 1020*8])
	for i := range oxygen {
		if i < 300*8 || i > 500*8 {
			oxygen[i] = 96
		}
	}
	for only, c := range map[string]struct {
		x     []float64
		rate  string
		marks int
		cause string
	}{
		"breathing": {flow, "8", 1, "sensor is probably lost"}, "desaturations": {oxygen, "8", 0, "is lost"},
		"apnea-minutes": {waveform.Noise(1, 50, 900, 100), "100", 0, "heartbeats"},
	} {
		o := run("detect", textSignal(t, c.x, 1), "--rate", c.rate, "--only", only)
		if strings.Count(o.out, "candidate") != c.marks ||
			!strings.Contains(o.log, c.cause) {
			t.Errorf("%s: %+v", only, o)
		}
	}
}
