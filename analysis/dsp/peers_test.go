package dsp_test

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"slices"
	"testing"

	"huso/analysis/dsp/filter"
	"huso/analysis/dsp/wavelet"
	"huso/internal/testkit/needs"
	"huso/internal/testkit/waveform"
)

// agree compares got with a Python expression of x.
func agree(t *testing.T, module, expression string, x, got []float64) {
	t.Helper()
	needs.PythonModule(t, module)
	data, _ := json.Marshal(x)
	python := exec.Command(
		needs.Python,
		"-c",
		"import json, sys, numpy as np, "+module+" as m\nx = np.array(json.load(sys.stdin))\nprint(list("+expression+"))",
	)
	python.Stdin = bytes.NewReader(data)
	out, _ := python.CombinedOutput()
	var want []float64
	if err := json.Unmarshal(out, &want); err != nil || len(want) != len(got) {
		t.Fatalf("%s: %.300s", expression, out)
	}
	if worst := waveform.Distance(got, want, 0); worst > 1e-7 {
		t.Errorf("%s: off by %g", expression, worst)
	}
}

func TestFiltersAgreeWithSciPy(t *testing.T) {
	x := append([]float64{0}, waveform.Noise(1, 1, 10, 100)...)
	for design, cascade := range map[string]filter.Cascade{
		"cheby2(8, 40, [0.35, 25], 'band'": filter.ChebyshevII(8, 40, 0.35, 25, 100),
		"butter(4, [11, 16], 'band'":       filter.NarrowBand(4, 11, 16, 100),
		"butter(4, 10, 'high'":             filter.HighPass(4, 10, 100),
	} {
		got := slices.Clone(x)
		cascade.Forward(got)
		agree(t, "scipy.signal", "m.sosfilt(m."+design+", fs=100, output='sos'), x)", x, got)
	}
}

// PyWavelets starts its periodic window seven samples earlier.
func TestWaveletsAgreeWithPyWavelets(t *testing.T) {
	x := waveform.Noise(1, 1, 1, 256)
	agree(
		t,
		"pywt",
		"np.concatenate(m.dwt(np.roll(x, -7), 'db8', 'periodization'))",
		x,
		slices.Concat(wavelet.Daubechies(8).Packets(x, 1)...),
	)
}

func TestPacketsKeepABandAndDropTheRest(t *testing.T) {
	sigma := waveform.Sine(13.671875, 1, 10.24, 100)
	x := waveform.Add(waveform.Sine(3.125, 1, 10.24, 100), sigma, 0, 100)
	if worst := waveform.Distance(wavelet.Daubechies(8).Rebuild(x, 7, 11.0/50, 16.0/50), sigma, 0); worst > 0.25 {
		t.Fatal(worst)
	}
}
