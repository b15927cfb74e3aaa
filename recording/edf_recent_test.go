package recording

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// counting opens a file of six chunks, whose every sample is its record's number plus some offset.
func counting(t *testing.T, offset float64) *Recording {
	t.Helper()
	night := EDFPlus{
		Start: time.Date(2020, 1, 1, 23, 0, 0, 0, time.UTC), Records: 700, Record: time.Second,
		Signals: []EDFSignal{{Label: "C3", Unit: "uV", Range: 2000, Samples: 1000}},
		Fill: func(record int, out [][]float64) {
			copy(out[0], slices.Repeat([]float64{float64(record) + offset}, 1000))
		},
	}
	var data bytes.Buffer
	path := filepath.Join(t.TempDir(), "night.edf")
	if err := errors.Join(night.Write(&data), os.WriteFile(path, data.Bytes(), 0o644)); err != nil {
		t.Fatal(err)
	}
	r, err := Open(path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func TestManyFilesReadAtOnceEachGiveTheirOwnSamples(t *testing.T) {
	var reading sync.WaitGroup
	for file := range 2 * len(shelves) {
		r := counting(t, 100*float64(file))
		reading.Go(func() {
			x := make([]float64, 2000)
			for i := range 300 {
				record := i * 97 % 698
				err := r.Read(x, 0, int64(1000*record+500))
				if want := float64(record + 100*file); err != nil || math.Abs(x[0]-want) > 0.1 || math.Abs(x[1999]-want-2) > 0.1 {
					t.Errorf("file %d, record %d: %g to %g, %v", file, record, x[0], x[1999], err)
					return
				}
			}
		})
	}
	reading.Wait()
}

func TestOnceAReadHasFailedRecentRecordsHideNothing(t *testing.T) {
	r, x := counting(t, 0), make([]float64, 1)
	const last = 699_999
	if err := errors.Join(r.Read(x, 0, last), os.Truncate(r.Path, 1000)); err != nil {
		t.Fatal(err)
	}
	for _, sample := range []int64{5000, last} {
		if err := r.Read(x, 0, sample); err == nil || !strings.Contains(err.Error(), "has become shorter") {
			t.Errorf("sample %d: %v", sample, err)
		}
	}
}
