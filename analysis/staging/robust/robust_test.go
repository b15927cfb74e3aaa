package robust

import (
	"archive/tar"
	"bytes"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"huso/internal/testkit/publicdata"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func asCheckpoint(state []byte) []byte {
	var file bytes.Buffer
	w := tar.NewWriter(&file)
	_ = w.WriteHeader(&tar.Header{Name: "state.torch", Size: int64(len(state))})
	_, _ = w.Write(state)
	_ = w.Close()
	return file.Bytes()
}

// oneTensor is a state with the tensor "w", of two values.
const oneTensor = "N.N.N." +
	"}X\x01\x00\x00\x00w" + "ctorch._utils\n_rebuild_tensor_v2\n" +
	"((Nctorch\nFloatStorage\nX\x01\x00\x00\x00stQK\x00K\x02\x85K\x01\x85tRs." +
	"]X\x01\x00\x00\x00sa." + "\x02\x00\x00\x00\x00\x00\x00\x00" + "\x00\x00\x80\x3f\x00\x00\x00\x40"

func TestOnlyTheNetworksOwnTensorsMakeACheckpoint(t *testing.T) {
	w, err := readWeights(asCheckpoint([]byte(oneTensor)))
	if err != nil || !slices.Equal(w.get("w", 2), []float32{1, 2}) {
		t.Fatal(w, err)
	}
	for state, cause := range map[string]string{
		oneTensor:                    "has no tensor",
		oneTensor[:len(oneTensor)-1]: "cut off",
		"PK\x03\x04":                 "older format",
		"cos\nsystem\n(X\x02\x00\x00\x00lstR." + oneTensor[2:]: "has no tensor",
	} {
		if _, err := Load(asCheckpoint([]byte(state))); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %v", state, err)
		}
	}
}

func FuzzState(f *testing.F) {
	f.Add([]byte(oneTensor))
	f.Fuzz(func(t *testing.T, state []byte) {
		w, err := readWeights(asCheckpoint(state))
		if err != nil {
			return
		}
		for name, tensor := range w.tensors {
			if len(tensor.values) > len(state) {
				t.Errorf("%q has more values than the file has bytes", name)
			}
		}
	})
}

func epochsOf(count int) (epochs []recording.Span) {
	for i := range time.Duration(count) {
		epochs = append(epochs, recording.Span{Start: i * Epoch, End: (i + 1) * Epoch})
	}
	return epochs
}

func TestNoWindowCrossesAGapOrALostEpoch(t *testing.T) {
	runs := []recording.Span{{End: 30 * Epoch}, {Start: 31 * Epoch, End: 51 * Epoch}, {Start: 51*Epoch + time.Second, End: 100 * Epoch}}
	c := Channel{recording.Signal{Runs: runs}, []recording.Span{{Start: 73 * Epoch, End: 79 * Epoch}}}
	if starts := slices.Concat(windowStarts([]Channel{c}, epochsOf(100))...); !slices.Equal(starts, []int{0, 7, 9, 52, 79}) {
		t.Error(starts)
	}
}

func published(t testing.TB) *Network {
	data, _ := os.ReadFile(publicdata.Path(t, "robustsleepnet/pretrained_model/0dfcee73-055a-4c4d-929c-8fdf630e14f1/best_model.gz"))
	network, err := Load(data)
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func noisy(seed uint64, epochs int) Channel {
	return Channel{Signal: recording.FromSamples("eeg", recording.EEG, 200, waveform.Noise(seed, 20, 30*float64(epochs), 200))}
}

func TestALostChannelAndACopyOfOneChangeNothing(t *testing.T) {
	networks, sound, lost := []*Network{published(t)}, noisy(1, 25), noisy(2, 25)
	lost.Lost = lost.Runs
	want, _ := Stage(t.Context(), networks, []Channel{sound}, epochsOf(25))
	got, err := Stage(t.Context(), networks, []Channel{sound, lost, sound}, epochsOf(25))
	if err != nil ||
		!slices.EqualFunc(slices.Concat(got...), slices.Concat(want...), func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
		t.Error(got, want, err)
	}
}

func BenchmarkEightNetworksOnEightHours(b *testing.B) {
	networks, night := slices.Repeat([]*Network{published(b)}, 8), []Channel{noisy(1, 960)}
	for b.Loop() {
		if _, err := Stage(b.Context(), networks, night, epochsOf(960)); err != nil {
			b.Fatal(err)
		}
	}
}
