package eegstats

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"huso/internal/testkit/needs"
	"huso/internal/testkit/waveform"
	"huso/recording"
)

func TestBandPowersAgreeWithSciPy(t *testing.T) {
	needs.PythonModule(t, "scipy")
	x := waveform.Add(waveform.Background(30, 128), waveform.Noise(1, 5, 30, 128), 0, 128)
	python := exec.Command(needs.Python, "-c", `import sys, numpy as np, scipy.signal as s, scipy.integrate as i
f, p = s.welch(np.array(sys.stdin.read().strip('[]').split(), float), 128, 'hamming', 512)
print(*[i.trapezoid(p[(f >= a) & (f <= b)], dx=f[1]) for a, b in ((.5, 4), (4, 8), (8, 12), (12, 16), (16, 30))])`)
	python.Stdin = strings.NewReader(fmt.Sprint(x))
	out, _ := python.Output()
	var want Powers
	if _, err := fmt.Sscan(string(out), &want[0], &want[1], &want[2], &want[3], &want[4]); err != nil {
		t.Fatal(err)
	}
	got, err := Measure(t.Context(), recording.FromSamples("C4", recording.EEG, 128, x), []recording.Span{{End: 30 * time.Second}})
	if err != nil || !floats.EqualApprox(got[0][:], want[:], 1e-9) {
		t.Error(got[0], want, err)
	}
}
