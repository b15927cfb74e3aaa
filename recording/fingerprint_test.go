package recording

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func openContent(t *testing.T, name string, content []byte, options Options) *Recording {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	_ = os.WriteFile(path, content, 0o644)
	r, err := Open(path, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func TestTheFingerprintFollowsTheSamplesAndNothingElse(t *testing.T) {
	fingerprint := func(remark string, level float64) string {
		var data bytes.Buffer
		_ = EDFPlus{
			Signals: []EDFSignal{{Label: "a", Range: 9, Samples: 7}, {Label: "b", Range: 9, Samples: 3}},
			Records: 40,
			Record:  time.Second,
			Annotations: []Annotation{
				{Text: remark},
			},
			Fill: func(record int, signals [][]float64) { signals[1][2] = level + float64(record%5) },
		}.Write(&data)
		got, _ := openContent(t, "a.edf", data.Bytes(), Options{}).Fingerprint()
		return got
	}
	if fingerprint("x", 1) != fingerprint("a much longer remark", 1) || fingerprint("x", 1) == fingerprint("x", 2) {
		t.Error(fingerprint("x", 1), fingerprint("a much longer remark", 1), fingerprint("x", 2))
	}
}

func TestEmptyCellsOfATextRecordingKeepTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"C3\n1\n2\n\"\"\n\"\"\n5\n":    "C3 [1 2 NaN NaN 5]",
		"C3\n1\n2\n\n4\n5\n\n":         "C3 [1 2 NaN 4 5]",
		"C3\nNaN\n2\n":                 "C3 [NaN 2]",
		"C3\n\n1\n\n2\n\n3\n\n4\n":     "C3 [1 2 3 4]",
		"C3,EOG\n1,2\n,\n3,4\n\n5,6\n": "EOG [2 NaN 4 6]",
		"C3,EOG,Chin\n1.5,2,\n2,3,4\n": "Chin [NaN 4]",
	} {
		r := openContent(t, "a.csv", []byte(text), Options{Rate: 1})
		last := r.Channel(len(r.Channels) - 1)
		if values, _, _ := last.Samples(nil, Span{End: r.Duration}); fmt.Sprint(last.Name, " ", values) != want {
			t.Errorf("%q: %s %v", text, last.Name, values)
		}
	}
}

func TestATextRecordingWithEmptyRowsKeepsItsFormerFingerprint(t *testing.T) {
	former, _ := openContent(t, "a.txt", []byte("1\n2\n\n4\n5\n"), Options{Rate: 1}).FormerFingerprint()
	if without, _ := openContent(t, "a.txt", []byte("1\n2\n4\n5\n"), Options{Rate: 1}).Fingerprint(); former != without {
		t.Error(former, without)
	}
}

func TestBrainVisionMarkersGoOnAfterADeletedOne(t *testing.T) {
	values := map[string]string{"marker infos/mk1": "a", "marker infos/mk10": "c", "marker infos/mk4": "b", "common infos/codepage": "x"}
	if got := numberedMarkers(values); !slices.Equal(got, []string{"a", "b", "c"}) {
		t.Error(got)
	}
}
