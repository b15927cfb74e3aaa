package recording

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"huso/internal/testkit/publicdata"
)

type expectedRecording struct {
	Start    string
	Duration float64 `json:"duration_s"`
	Span     float64 `json:"span_s"`
	Gaps     []struct {
		Start float64 `json:"start_s"`
		End   float64 `json:"end_s"`
	}
	Count int `json:"annotation_count"`
	First []struct {
		Onset float64 `json:"onset_s"`
		Text  string
	} `json:"first3_annotations"`
	Channels []struct {
		Label, Unit string
		Rate        float64 `json:"rate_hz"`
		Samples     int64
		First3      []float64
		Mean        float64
	}
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-8+1e-6*math.Abs(want) }

func TestFilesFromRealSystems(t *testing.T) {
	data, err := os.ReadFile(publicdata.Path(t, "formats/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var expected struct{ Recordings map[string]expectedRecording }
	if err := json.Unmarshal(data, &expected); err != nil {
		t.Fatal(err)
	}
	for name, want := range expected.Recordings {
		t.Run(name, func(t *testing.T) {
			r, err := Open(publicdata.Path(t, "formats/"+name), Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer r.Close()
			checkTimes(t, r, want)
			checkChannels(t, r, want)
		})
	}
}

func checkTimes(t *testing.T, r *Recording, want expectedRecording) {
	start, _ := time.Parse("2006-01-02T15:04:05.999999", want.Start)
	if r.Start.Sub(start).Abs() > time.Microsecond || !near(r.Duration.Seconds(), max(want.Span, want.Duration)) {
		t.Errorf("start %v, duration %v", r.Start, r.Duration)
	}
	notes, err := r.Annotations()
	if err != nil || len(notes) != want.Count || len(r.Gaps()) != len(want.Gaps) {
		t.Fatalf("%d annotations, %d gaps, %v", len(notes), len(r.Gaps()), err)
	}
	for i, gap := range r.Gaps() {
		if gap != (Span{Seconds(want.Gaps[i].Start), Seconds(want.Gaps[i].End)}) {
			t.Errorf("gap %d is %v", i, gap)
		}
	}
	for i, note := range want.First {
		if !near(notes[i].Onset.Seconds(), note.Onset) || notes[i].Text != note.Text {
			t.Errorf("annotation %d is %v, want %v", i, notes[i], note)
		}
	}
}

func checkChannels(t *testing.T, r *Recording, want expectedRecording) {
	if len(r.Channels) != len(want.Channels) {
		t.Fatalf("%d channels", len(r.Channels))
	}
	for i, c := range want.Channels {
		got := r.Channels[i]
		if got.Label != c.Label || got.Unit != c.Unit || !near(got.Rate, c.Rate) || got.Samples != c.Samples {
			t.Errorf("channel %+v, want %+v", got, c)
		}
		if c.First3 == nil {
			if !strings.Contains(strings.Join(r.Warnings, " "), c.Label) {
				t.Errorf("no warning names %q", c.Label)
			}
			continue
		}
		values := make([]float64, Index(r.Duration, got.Rate))
		if err := r.Read(values, i, 0); err != nil {
			t.Fatal(err)
		}
		sum := 0.0
		for k, v := range values {
			if k < len(c.First3) && !near(v, c.First3[k]) {
				t.Errorf("%s sample %d is %v, want %v", c.Label, k, v, c.First3[k])
			}
			if !math.IsNaN(v) {
				sum += v
			}
		}
		if !near(sum/float64(c.Samples), c.Mean) {
			t.Errorf("%s has mean %v, want %v", c.Label, sum/float64(c.Samples), c.Mean)
		}
	}
}

// The reference reads every record's time stamp in turn, where Open bisects.
func TestGapsOfARealNight(t *testing.T) {
	r, err := Open(publicdata.Path(t, "staging/ucddb/ucddb022.edf"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	file := r.source.(*edfFile)
	if len(r.Gaps()) != 46 {
		t.Fatalf("%d gaps", len(r.Gaps()))
	}
	for record := range file.records {
		onset, _ := file.recordOnset(record)
		got, want := []float64{0}, []float64{0}
		_ = r.Read(got, 0, Index(onset, 128))
		_ = file.read(want, 0, record*3840)
		if got[0] != want[0] {
			t.Fatalf("record %d is not at %v", record, onset)
		}
	}
}
