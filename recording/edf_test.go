package recording

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"huso/internal/testkit/property"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

// ramps returns an EDF+ file of 1 s records at 4 Hz, in which sample k of channel c is (c + 1)·k.
func ramps(t testing.TB, records int, notes []Annotation, labels ...string) []byte {
	t.Helper()
	file := EDFPlus{
		Start: time.Date(2020, 2, 29, 23, 0, 0, 0, time.UTC), Equipment: "X", Records: records, Record: time.Second, Annotations: notes,
		Fill: func(record int, signals [][]float64) {
			for c, values := range signals {
				for k := range values {
					values[k] = float64((c + 1) * (4*record + k))
				}
			}
		},
	}
	for _, label := range labels {
		file.Signals = append(file.Signals, EDFSignal{Label: label, Unit: "uV", Range: 32767, Samples: 4})
	}
	var data bytes.Buffer
	if err := file.Write(&data); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func openBytes(t testing.TB, name string, data []byte, options Options) (*Recording, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	r, err := Open(path, options)
	if err == nil {
		t.Cleanup(func() { _ = r.Close() })
	}
	return r, err
}

func mustOpen(t testing.TB, data []byte) *Recording {
	t.Helper()
	r, err := openBytes(t, "night.EDF", data, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func patched(data []byte, at int, text string) []byte {
	data = bytes.Clone(data)
	copy(data[at:], text)
	return data
}

func TestAnyRangeReadsTheSameSamples(t *testing.T) {
	r := mustOpen(t, ramps(t, 50, nil, "a", "b"))
	property.Check(t, func(t *rapid.T) {
		first := rapid.Int64Range(-20, 220).Draw(t, "first")
		got := make([]float64, rapid.IntRange(0, 240).Draw(t, "count"))
		if err := r.Read(got, 1, first); err != nil {
			t.Fatal(err)
		}
		for k, v := range got {
			i := first + int64(k)
			if inside := i >= 0 && i < 200; inside && v != float64(2*i) || !inside && !math.IsNaN(v) {
				t.Fatalf("sample %d is %v", i, v)
			}
		}
	})
}

func TestDiscontinuousRecordsLeaveGaps(t *testing.T) {
	data := patched(ramps(t, 3, nil, "a"), 192, "EDF+D")
	r := mustOpen(t, bytes.Replace(data, []byte("+2\x14\x14"), []byte("+3\x14\x14"), 1))
	got := make([]float64, 7)
	if err := r.Read(got, 0, 7); err != nil {
		t.Fatal(err)
	}
	nan := math.NaN()
	if diff := cmp.Diff([]float64{7, nan, nan, nan, nan, 8, 9}, got, cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]Span{{2 * time.Second, 3 * time.Second}}, r.Gaps()); diff != "" || r.Duration != 4*time.Second {
		t.Error(diff, r.Duration)
	}
}

func TestAnnotationsRoundTrip(t *testing.T) {
	want := []Annotation{{-time.Second, 0, "before"}, {1250 * time.Millisecond, 870 * time.Millisecond, "época\n中"}}
	got, err := mustOpen(t, ramps(t, 3, want, "a")).Annotations()
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Fatal(diff, err)
	}
}

func TestNoZeroByteAfterTheTimeKeepingAnnotation(t *testing.T) {
	got, err := appendTALs(nil, []byte("+0\x14\x14+2.5\x151\x14Arousal\x14\x00\x00"), 0)
	if diff := cmp.Diff([]Annotation{{2500 * time.Millisecond, time.Second, "Arousal"}}, got); diff != "" || err != nil {
		t.Fatal(diff, err)
	}
}

func TestBrokenFilesAreRefusedByCause(t *testing.T) {
	good := ramps(t, 3, nil, "a")
	for cause, data := range map[string][]byte{
		"empty":                      {},
		"not a recording":            []byte("%PDF-1.4\n"),
		"cut off inside its header":  good[:300],
		"only 2 follow":              good[:770],
		"the limit is 2048":          patched(good, 252, "9999"),
		"record duration":            patched(good, 244, "-1      "),
		"days; the limit is 60":      patched(good, 244, "99999999"),
		"number of samples a record": patched(good, 256+2*216, "many    "),
		"Hz; the limit is":           patched(good, 256+2*216, "99999999"),
	} {
		if _, err := openBytes(t, "night.edf", data, Options{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}

func TestCutOffFileKeepsItsWholeRecords(t *testing.T) {
	data := ramps(t, 3, nil, "a")
	r := mustOpen(t, data[:len(data)-1])
	if r.Duration != 2*time.Second || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "cut off") {
		t.Fatal(r.Duration, r.Warnings)
	}
}

func TestFingerprintFollowsSamplesNotTheHeader(t *testing.T) {
	data := ramps(t, 3, nil, "a")
	original, _ := mustOpen(t, data).Fingerprint()
	anonymised, _ := mustOpen(t, patched(data, 8, "someone")).Fingerprint()
	other, _ := mustOpen(t, patched(data, 768, "zz")).Fingerprint()
	if original != anonymised || original == other {
		t.Fatal(original, anonymised, other)
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(ramps(f, 2, []Annotation{{0, 0, "note"}}, "a"))
	f.Add(patched(ramps(f, 4, nil, "a", "b"), 192, "EDF+D"))
	f.Add([]byte("C3;C4\n1,5;2\n"))
	f.Add([]byte("night 2 360 9\nnight.eeg 212 200(3)/mV 11 1024 0 0 0 I\nnight.eeg 212+2\n"))
	f.Add([]byte("Brain Vision Header File\n[Common Infos]\nNumberOfChannels=2\nSamplingInterval=1000\n[Channel Infos]\nCh1=C3,,0.5\n"))
	dir := f.TempDir()
	_ = os.WriteFile(filepath.Join(dir, "night.eeg"), make([]byte, 96), 0o644)
	f.Fuzz(func(t *testing.T, data []byte) {
		path := filepath.Join(dir, "night")
		if bytes.HasPrefix(data, []byte("night")) {
			path += ".hea"
		}
		_ = os.WriteFile(path, data, 0o644)
		r, err := Open(path, Options{Rate: 100})
		if err != nil {
			return
		}
		defer r.Close()
		_, _ = r.Annotations()
		for i := range r.Channels {
			if err := r.Read(make([]float64, 64), i, -3); err != nil {
				t.Fatalf("opened, but cannot be read: %v", err)
			}
		}
	})
}
