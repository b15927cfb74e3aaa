package recording

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

var tenAtNight = time.Date(2024, 5, 30, 22, 0, 0, 0, time.UTC)

// partFile is ten seconds of one channel that holds the value of its first second.
func partFile(startsAfter int, label string, notes ...Annotation) []byte {
	var data bytes.Buffer
	_ = EDFPlus{
		Start: tenAtNight.Add(time.Duration(startsAfter) * time.Second), Records: 10, Record: time.Second, Annotations: notes,
		Signals: []EDFSignal{{Label: label, Range: math.MaxInt16, Samples: 1}},
		Fill:    func(record int, signals [][]float64) { signals[0][0] = float64(startsAfter + record) },
	}.Write(&data)
	return data.Bytes()
}

func openAmong(t *testing.T, name string, files map[string][]byte) *Recording {
	folder := t.TempDir()
	for other, data := range files {
		_ = os.WriteFile(filepath.Join(folder, other), data, 0o644)
	}
	r, err := Open(filepath.Join(folder, name), Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func TestConsecutivePartsOpenAsOneNight(t *testing.T) {
	r := openAmong(t, "a[002].edf", map[string][]byte{
		"a[001].edf": partFile(0, "Aux"),
		"a[002].edf": partFile(10, "Aux"),
		"a[003].edf": partFile(22, "Aux", Annotation{Onset: time.Second, Text: "late"}),
	})
	values := make([]float64, 15)
	notes, _ := r.Annotations()
	if err := r.Read(values, 0, 9); err != nil || fmt.Sprint(values) != "[9 10 11 12 13 14 15 16 17 18 19 NaN NaN 22 23]" {
		t.Error(values, err)
	}
	if r.NightName() != "a.edf" || r.Duration != 32*time.Second || !r.Start.Equal(tenAtNight) || notes[0].Onset != 23*time.Second {
		t.Error(r.NightName(), r.Duration, r.Start, notes)
	}
}

func TestNumberedFilesThatDoNotFollowEachOtherStayApart(t *testing.T) {
	for second, c := range map[string]struct {
		data     []byte
		warnings int
	}{"n2.edf": {partFile(0, "Aux"), 0}, "nap2.edf": {partFile(5400, "Aux"), 0}, "a_part2.edf": {partFile(10, "Other"), 1}} {
		first := strings.Replace(second, "2", "1", 1)
		r := openAmong(t, first, map[string][]byte{first: partFile(0, "Aux"), second: c.data})
		if r.Duration != 10*time.Second || len(r.Warnings) != c.warnings {
			t.Error(second, r.Duration, r.Warnings)
		}
	}
}

func TestAnOddVersionFieldIsAWarning(t *testing.T) {
	data := partFile(0, "Aux")
	data[1] = 0xa0
	if r := openAmong(t, "a.edf", map[string][]byte{"a.edf": data}); len(r.Warnings) != 1 || r.Duration != 10*time.Second {
		t.Error(r.Warnings, r.Duration)
	}
}

func TestChecksumsAreNoAnnotationsButTriggersAre(t *testing.T) {
	var checksums, triggers []Annotation
	for i := range 100 {
		checksums = append(checksums, Annotation{Text: fmt.Sprintf("%04X", i*617)})
		triggers = append(triggers, Annotation{Text: strconv.Itoa(i % 4)})
	}
	if kept := withoutChecksums(append(checksums, Annotation{Text: "Lights off"}), 100); len(kept) != 1 ||
		len(withoutChecksums(triggers, 100)) != 100 {
		t.Error(kept)
	}
}

func FuzzParts(f *testing.F) {
	f.Add(partFile(10, "Aux"))
	f.Fuzz(func(t *testing.T, second []byte) {
		r := openAmong(t, "a[1].edf", map[string][]byte{"a[1].edf": partFile(0, "Aux"), "a[2].edf": second})
		if err := r.Read(make([]float64, 40), 0, 0); err != nil || r.Duration < 10*time.Second {
			t.Fatal(r.Duration, err)
		}
	})
}
